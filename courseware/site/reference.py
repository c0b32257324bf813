"""The site's reference for ``course_lib``, made from the docstrings."""

import importlib
import itertools
import re
import sys
from typing import Any

PARTS = ("orbit", "gauss", "poisson", "satellite", "moon", "dates")
PACKAGES = {**{part: f"course_lib.{part}" for part in PARTS}, "courseware": "courseware"}
"""The name of each page, and its package."""


def reference_page(package: str) -> str:
    """reStructuredText for everything in the package's ``__all__``."""
    module = importlib.import_module(PACKAGES[package])
    title = module.__name__
    lines = [title, "=" * len(title), "", f".. automodule:: {title}"]
    lines += ["   :members:", "   :undoc-members:", "   :imported-members:"]
    lines += ["   :inherited-members: object, tuple", ""]
    for name in module.__all__:
        if name.isupper():  # autodoc passes over a constant that is imported
            lines += [f".. py:data:: {name}", ""]
            lines += [f"   {line}" for line in as_written(_said_of(name, title))] + [""]
    return "\n".join(lines)


def as_written(docstring: list[str]) -> list[str]:
    """Docstrings are plain text: their stars and bars are mathematics, and their columns matter."""
    lines = []
    for filled, group in itertools.groupby(docstring, key=lambda line: bool(line.strip())):
        paragraph = list(group)
        if filled and any("  " in line for line in paragraph):
            lines += [".. code-block:: text", "", *(f"   {line}" for line in paragraph), ""]
        elif filled and not paragraph[0].startswith("Alias for field"):
            lines += [*map(_escaped, paragraph), ""]
    return lines


def _escaped(line: str) -> str:
    pieces = re.split(r"(``.*?``)", line)
    pieces[::2] = [re.sub(r"([*|_])", r"\\\1", piece) for piece in pieces[::2]]
    return "".join(pieces)


def _said_of(constant: str, package: str) -> Any:
    """The lines of the string that follows a constant's definition."""
    from sphinx.pycode import ModuleAnalyzer

    inside = [name for name in sys.modules if name.startswith(f"{package}.")]
    found = (
        ModuleAnalyzer.for_module(name).find_attr_docs().get(("", constant)) for name in inside
    )
    return next(filter(None, found), [])
