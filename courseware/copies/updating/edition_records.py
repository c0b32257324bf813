"""A record of the cells of every edition, used to tell a student's work from the original text.

``editions/NN.txt`` has a line for each edition of chapter NN: its digest, and then each cell's
fingerprint, with ``:name`` if the cell belongs to an exercise. Lines are added and never removed.
"""

import hashlib
import re
from pathlib import Path
from typing import Any

from courseware.copies import originals, strip_solutions, student_notebooks
from courseware.copies.originals import Notebook

Cell = dict[str, Any]

Edition = list[tuple[str, str]]
"""Each cell's fingerprint, and the name of its exercise or else ""."""

FOLDER = Path(__file__).parents[1] / "editions"

HEADING = re.compile(r"^(#+) Exercise ", re.M)
LINK = re.compile(r"\[([^\[\]]*)\]\((?:\.\./|library/|\d\d-[\w-]+\.ipynb)[^)]*\)")

AFTER_THE_ANSWER = ("words", "hint", "solution")


def fingerprint(cell: Cell) -> str:
    """A hash of a cell's text. It ignores what differs between copies, such as link targets."""
    text = strip_solutions.NO_ADVICE_IN_ANY_EDITION.sub("", originals.source(cell))
    text = LINK.sub(r"\1", text)
    text = "\n".join(line.rstrip() for line in text.strip().splitlines())
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:10]


def role(cell: Cell) -> str:
    """The part that a cell plays in an exercise, by its tag; or ""."""
    tags = cell["metadata"].get("tags")
    roles = ("exercise", *AFTER_THE_ANSWER)
    return next((name for name in roles if isinstance(tags, list) and name in tags), "")


def edition(cells: list[Cell]) -> Edition:
    """The record of these cells. An exercise runs from its heading to its solution."""
    names = [""] * len(cells)
    heading = None
    name = ""
    for k, cell in enumerate(cells):
        if HEADING.search(originals.source(cell)):
            heading = k
        if role(cell) == "exercise" and (checked := student_notebooks.names_checked(cell)):
            name = checked[-1]
            first = k if heading is None else heading
            names[first : k + 1] = [name] * (k + 1 - first)
            heading = None
        elif role(cell) in AFTER_THE_ANSWER:
            names[k] = name
    return list(zip(map(fingerprint, cells), names, strict=True))


def editions(chapter: Path) -> dict[str, Edition]:
    """A chapter's recorded editions, by their digests."""
    file = _file(chapter)
    lines = file.read_text(encoding="utf-8").splitlines() if file.exists() else []
    found = {}
    for digest, *entries in filter(None, map(str.split, lines)):
        found[digest] = [entry.partition(":")[::2] for entry in entries]
    return found


def add(chapter: Path, notebook: Notebook) -> bool:
    """Record an edition of a chapter. Returns whether it was new."""
    digest = originals.digest(notebook)
    if digest in editions(chapter):
        return False
    entries = [f"{mark}:{name}" if name else mark for mark, name in edition(notebook["cells"])]
    with _file(chapter).open("a", encoding="utf-8", newline="\n") as file:
        print(digest, *entries, file=file)
    return True


def _file(chapter: Path) -> Path:
    return FOLDER / f"{chapter.name[:2]}.txt"
