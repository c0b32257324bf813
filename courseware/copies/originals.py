"""The installed chapters, from which copies are made, read as plain JSON."""

import hashlib
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from courseware.files import ROOT

Notebook = dict[str, Any]

EXERCISE_HEADING = re.compile(r"^#+ Exercise (.+)", re.M)

PACKAGE_NAMES = ("courseware", "course_lib.classroom")
"""Where a chapter imports ``check`` from: now, and up to release 0.2.0. Both names work."""

SOLUTION_PLOT = "solution.png"
"""The attachment in which a worked solution keeps the picture that its code draws."""


def chapters() -> list[Path]:
    return sorted((ROOT / "notebooks").glob("[0-9][0-9]-*.ipynb"))


def chapter(name: int | str) -> Path:
    """One chapter, by its number or its file's name."""
    wanted = Path(str(name)).name.removesuffix(".ipynb").zfill(2)
    for path in chapters():
        if wanted in (path.stem, path.stem[:2]):
            return path
    last = number(chapters()[-1])
    raise ValueError(f"there is no chapter {name!r}; give a number from 0 to {last}")


def number(path: Path) -> int:
    return int(path.stem[:2])


def read(path: Path) -> Notebook:
    return json.loads(path.read_text(encoding="utf-8-sig"))


def source(cell: dict[str, Any]) -> str:
    return "".join(cell["source"])


def tagged(cell: dict[str, Any], tag: str) -> bool:
    return tag in cell["metadata"].get("tags", ())


def digest(notebook: Notebook) -> str:
    """A hash of the text and the code. Running the chapter does not change it."""
    text = json.dumps([source(cell) for cell in notebook["cells"]])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def in_each_spelling(text: str) -> list[str]:
    """The text with each of PACKAGE_NAMES in turn, in place of whichever it has."""
    either = "|".join(map(re.escape, PACKAGE_NAMES))
    return [re.sub(rf"\b(?:{either})\b", name, text) for name in PACKAGE_NAMES]


def exercises(notebook: Notebook) -> dict[str, str]:
    """The name that each exercise gives to ``check``, and its heading."""
    found = {}
    heading = ""
    for cell in notebook["cells"]:
        if headings := EXERCISE_HEADING.findall(source(cell)):
            heading = headings[-1]
        if tagged(cell, "exercise"):
            found[re.findall(r'\bcheck\(\s*"([\w-]+)"', source(cell))[-1]] = heading
    return found


def solution_code(cell: dict[str, Any]) -> str:
    """The one block of Python in a worked solution."""
    (code,) = re.findall(r"```python\n(.*?)```", source(cell), re.S)
    return code


def edit_prose(notebook: Notebook, edit: Callable[[str], str]) -> None:
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = edit(source(cell)).splitlines(keepends=True)


def files_linked(notebook: Notebook) -> set[str]:
    """The files outside notebooks/ to which a chapter links, by their paths in the repository."""
    return set(re.findall(r"\]\(\.\./([^)#]+)", "\n".join(map(source, notebook["cells"]))))
