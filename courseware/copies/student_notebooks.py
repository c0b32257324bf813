"""Reading students' notebooks, which may be renamed, edited, damaged or of an older edition."""

import json
import re
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from course_lib._support.text import read_text
from courseware.copies import originals
from courseware.copies.originals import Notebook

LARGEST_NOTEBOOK = 100_000_000  # bytes

CHECK = re.compile(r"""^[^#\n]*?\bcheck\(\s*(?:name\s*=\s*)?["']([^"'\n]+)["']""", re.M)


def read(path: Path) -> Notebook:
    """The notebook, with a source, a type and metadata in every cell. Raises ValueError."""
    try:
        notebook = json.loads(read_text(path, LARGEST_NOTEBOOK))
        notebook["metadata"] = dict(notebook.get("metadata") or {})
        for cell in notebook["cells"]:
            cell["source"] = originals.source(cell)
            cell["cell_type"] = str(cell["cell_type"])
            cell["metadata"] = dict(cell.get("metadata") or {})
    except (json.JSONDecodeError, RecursionError, LookupError, TypeError, AttributeError):
        raise ValueError(
            f"{path.name} cannot be read as a notebook; save it again from JupyterLab, as .ipynb"
        ) from None
    return notebook


def names_checked(cell: dict[str, Any]) -> list[str]:
    """The exercises that a cell of code gives to ``check``, even if it has a syntax error."""
    return CHECK.findall(originals.source(cell)) if cell["cell_type"] == "code" else []


def chapter_of(notebook: Notebook) -> Path | None:
    """The chapter of which this is a copy, whatever its file is called.

    It is recognised by its title, or else by its exercises, or else by the ids of its cells.
    """
    titles, defined_in = _signs()
    cells = notebook["cells"]
    lines = [line.strip() for cell in cells for line in originals.source(cell).splitlines()]
    by_title = [titles[line] for line in lines if line in titles]
    by_exercise = [
        defined_in[name] for cell in cells for name in names_checked(cell) if name in defined_in
    ]
    prefixes = {f"c{path.stem[:2]}-": path for path in originals.chapters()}
    by_id = [prefixes[key] for cell in cells if (key := str(cell.get("id"))[:4]) in prefixes]
    votes = by_title or by_exercise or by_id
    return Counter(votes).most_common(1)[0][0] if votes else None


@cache
def _signs() -> tuple[dict[str, Path], dict[str, Path]]:
    """The chapter of each title, and of each exercise."""
    titles = {}
    defined_in: dict[str, Path] = {}
    for path in originals.chapters():
        notebook = originals.read(path)
        titles[originals.source(notebook["cells"][0]).splitlines()[0]] = path
        defined_in |= dict.fromkeys(originals.exercises(notebook), path)
    return titles, defined_in
