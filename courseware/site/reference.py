"""The site's reference for ``course_lib``, made from the docstrings."""

import importlib
import itertools
import re
import sys
from typing import Any

PARTS = ("orbit", "gauss", "poisson", "satellite", "moon", "dates")
PACKAGES = {**{part: f"course_lib.{part}" for part in PARTS}, "courseware": "courseware"}
"""The name of each page, and its package."""

LIST_SECTIONS = {"Attributes", "Other Parameters", "Parameters", "Raises", "Returns", "Yields"}
"""The numpydoc sections that are lists, with an indented description under each item."""


def reference_page(package: str) -> str:
    """reStructuredText for everything in the package's ``__all__``."""
    module = importlib.import_module(PACKAGES[package])
    title = module.__name__
    lines = [title, "=" * len(title), "", f".. automodule:: {title}"]
    lines += ["   :members:", "   :undoc-members:", "   :imported-members:"]
    lines += ["   :inherited-members: object, tuple", ""]
    for name in module.__all__:
        if name.isupper():  # autodoc skips imported constants
            lines += [f".. py:data:: {name}", ""]
            lines += [f"   {line}" for line in as_rst(_docstring_of(name, title))] + [""]
    return "\n".join(lines)


def as_rst(docstring: list[str]) -> list[str]:
    """Convert a numpydoc docstring whose prose is plain text to reStructuredText.

    Stars, bars and underscores in the prose are mathematics, so they are escaped.
    """
    # Napoleon's own hook is not used, because it reads a property's "text: more text" as a type.
    from sphinx.ext.napoleon import Config, NumpyDocstring

    prose, *sections = re.split(r"^([A-Z][A-Za-z ]+)\n-{3,}$", "\n".join(docstring), flags=re.M)
    lines = _paragraphs(prose.splitlines())
    for title, text in zip(sections[::2], sections[1::2], strict=True):
        body = text.strip("\n").splitlines()
        body = [*map(_escaped_item, body), ""] if title in LIST_SECTIONS else _paragraphs(body)
        lines += [title, "-" * len(title), *body]
    config: Any = Config(
        napoleon_use_param=False,  # so that parameters that are described together stay together
        napoleon_use_rtype=False,
        napoleon_custom_sections=[("Attributes", "params_style")],
    )
    converted = NumpyDocstring(lines, config).lines()
    return [re.sub(r"(\*\)?) --( |$)", r"\1 –\2", line, count=1) for line in converted]


def _paragraphs(docstring: list[str]) -> list[str]:
    """Examples stay as they are, and a paragraph with columns or indentation keeps its layout."""
    lines = []
    for filled, group in itertools.groupby(docstring, key=lambda line: bool(line.strip())):
        paragraph = list(group)
        if filled and paragraph[0].startswith(">>>"):
            lines += [*paragraph, ""]
        elif filled and any("  " in line for line in paragraph):
            lines += [".. code-block:: text", "", *(f"   {line}" for line in paragraph), ""]
        elif filled and not paragraph[0].startswith("Alias for field"):
            lines += [*map(_escaped, paragraph), ""]
    return lines


def _escaped_item(line: str) -> str:
    """Napoleon escapes the names in "name : type" itself."""
    names, colon, kind = line.partition(" : ")
    if line.startswith(("*", "_")) or (colon and not line.startswith(" ")):
        return names + colon + _escaped(kind)
    return _escaped(line)


def _escaped(line: str) -> str:
    pieces = re.split(r"(``.*?``)", line)
    pieces[::2] = [re.sub(r"([*|_])", r"\\\1", piece) for piece in pieces[::2]]
    return "".join(pieces)


def _docstring_of(constant: str, package: str) -> Any:
    """The lines of the string that follows a constant's definition."""
    from sphinx.pycode import ModuleAnalyzer

    inside = [name for name in sys.modules if name.startswith(f"{package}.")]
    found = (
        ModuleAnalyzer.for_module(name).find_attr_docs().get(("", constant)) for name in inside
    )
    return next(filter(None, found), [])
