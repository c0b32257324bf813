"""ClassMode mode, in which new copies of the chapters have no worked solutions.

It is on if the teacher has set it, or if there is a handout near the requested folder.
"""

import argparse
import json
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from course_lib._support.text import decoded, read_text
from courseware.copies.student_notebooks import LARGEST_NOTEBOOK, chapter_of

VARIABLE = "WORKBOOK_CLASS"
SETTING = "workbook-class"
"""A file of this name in the Python environment's folder has the same effect as the variable."""

HANDOUT_MARKER = ".workbook-handout"
"""A marker file in a teacher's handout. It contains ASSESSED if any notebook is assessed."""

CLASS_MARKER = ".workbook-class"
"""A marker file in a folder that ``workbook open`` filled in class mode, and may add to."""

HANDOUT = "handout"
ASSESSED = "assessed"
SOLVED = "solved"
OTHER = "other"
"""The kinds of file."""

LEVELS_BELOW = 3
MAX_FOLDERS = 2000
NOT_SEARCHED = {"AppData", "Library", "node_modules", "site-packages", "__pycache__"}
PARTS_OF_THE_LIBRARY = ("orbit", "gauss", "poisson", "satellite", "moon")


@dataclass(frozen=True)
class Handout:
    """``path`` is a folder, or a zip that has not been unpacked."""

    path: Path
    assessed: bool


@dataclass(frozen=True)
class ClassMode:
    """``handouts`` are the ones found nearby. There may be none if the teacher set class mode."""

    handouts: list[Handout]

    @property
    def assessed(self) -> bool:
        return any(handout.assessed for handout in self.handouts)

    def __str__(self) -> str:
        left_out = "so the worked solutions are left out"
        if is_set():
            return f"The workbook is set up for a class, {left_out}."
        return f"There is a class handout in {self.handouts[0].path}, {left_out}."


def add_option(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--with-solutions",
        action="store_true",
        help="for a teacher: include the solutions although there is a handout nearby",
    )


def is_set() -> bool:
    """Whether the teacher has set class mode. The variable overrides the file."""
    if value := os.environ.get(VARIABLE, "").strip(" \"'").lower():
        return value not in ("0", "no", "off", "false")
    return any(Path(sys.prefix, SETTING + ending).exists() for ending in ("", ".txt"))


def is_relative(name: str) -> bool:
    return not Path(name).expanduser().is_absolute()


def detect(folder: Path, relative: bool = True, with_solutions: bool = False) -> ClassMode | None:
    """The class mode that applies to this folder, or None for a reader who studies alone.

    A ``relative`` name may have been typed in the wrong folder, so more folders are searched.
    """
    if with_solutions:
        if is_set():
            raise ValueError(
                "the workbook is set up for a class, so --with-solutions is not allowed; "
                "ask your teacher for the solutions"
            )
        return None
    here = Path.cwd().resolve()
    nearest = next((path for path in folder.parents if os.path.isdir(path)), folder)
    places = [folder, *folder.parents, here, *here.parents]
    places += _below(folder, LEVELS_BELOW) + _below(nearest, 1)
    if relative:
        places += _below(here, LEVELS_BELOW) + _below(here.parent, 1)
    handouts = _handouts_among(places)
    return ClassMode(handouts) if handouts or is_set() else None


def handouts_below(folder: Path) -> list[Handout]:
    """The handouts inside this folder, except those that are inside another handout."""
    found = [one for one in _handouts_among(_below(folder, LEVELS_BELOW)) if one.path.is_dir()]
    paths = {one.path for one in found}
    return [one for one in found if paths.isdisjoint(one.path.parents)]


def handout_in(folder: Path) -> Handout | None:
    """The folder as a Handout, or None. Its notebooks may have been renamed or deleted."""
    files = _entries(folder) + _entries(folder / ".ipynb_checkpoints")
    kinds = {_kind_of_file(path) for path in files}
    if SOLVED not in kinds and _may_be_an_unmarked_handout(folder):
        kinds.add(HANDOUT)
    return _as_handout(folder, kinds)


def write_marker(folder: Path, name: str, assessed: bool) -> None:
    # Appending keeps an earlier ASSESSED. Also, Windows cannot open a hidden file in mode "w".
    with (folder / name).open("a", encoding="utf-8") as file:
        file.write(f"{ASSESSED}\n" if assessed else "")


def _handouts_among(places: list[Path]) -> list[Handout]:
    found = (
        _handout_in_zip(path) if os.path.isfile(path) else handout_in(path)
        for path in dict.fromkeys(places)
    )
    return [handout for handout in found if handout]


def _as_handout(path: Path, kinds: set[str]) -> Handout | None:
    return Handout(path, ASSESSED in kinds) if kinds & {HANDOUT, ASSESSED} else None


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _below(folder: Path, levels: int) -> list[Path]:
    return list(islice(_walk(folder, levels), MAX_FOLDERS))


def _walk(folder: Path, levels: int) -> Iterator[Path]:
    """Folders and zips, the nearest first."""
    level = [folder]
    for _ in range(levels):
        inside = (path for parent in level for path in _entries(parent))
        level = []
        for path in inside:
            if path.name.startswith(".") or path.name in NOT_SEARCHED:
                continue
            if os.path.isdir(path) or path.suffix.lower() == ".zip":
                level.append(path)
                yield path


def _may_show_kind(name: str) -> bool:
    return name in (HANDOUT_MARKER, CLASS_MARKER) or ".ipynb" in name.lower()


def _kind_of_file(path: Path) -> str:
    if not _may_show_kind(path.name) or not os.path.isfile(path):
        return OTHER
    try:
        return _kind(path.name, read_text(path, LARGEST_NOTEBOOK))
    except (OSError, ValueError):
        return _kind(path.name, "")


def _kind(name: str, text: str) -> str:
    """The kind of a file. Its stamp is searched for as text, because the file may be damaged."""
    if name in (HANDOUT_MARKER, CLASS_MARKER):
        return ASSESSED if ASSESSED in text else HANDOUT
    if re.search(r'"handout":\s*true', text):
        return ASSESSED if re.search(r'"assessed":\s*true', text) else HANDOUT
    if "summary>Worked solution" in text:
        return SOLVED
    return HANDOUT if _lost_its_stamp(text) else OTHER


def _lost_its_stamp(text: str) -> bool:
    """Whether a notebook without solutions is a chapter. Some editors drop the metadata."""
    if "summary>Hint" not in text or '"digest":' in text:
        return False
    try:
        return chapter_of(json.loads(text)) is not None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return "course_lib" in text or "courseware" in text


def _may_be_an_unmarked_handout(folder: Path) -> bool:
    """Whether library/ is incomplete, as in a handout, or comes from the first edition.

    That edition had no marker files. If its notebooks are gone, it is safer to assume a handout.
    """
    library = folder / "library"
    parts = [os.path.isdir(library / "course_lib" / part) for part in PARTS_OF_THE_LIBRARY]
    if not os.path.isfile(library / "docs/lunar-tables.md"):
        return False
    try:
        is_first_edition = b"workbook update" not in (library / "docs/command.md").read_bytes()
    except OSError:
        is_first_edition = False
    return is_first_edition or not all(parts)


def _handout_in_zip(path: Path) -> Handout | None:
    """A zip as a Handout, or None. Only its marker files and its first notebook are read."""
    try:
        with zipfile.ZipFile(path) as archive:
            names = {name: name.rpartition("/")[2] for name in archive.namelist()}
            markers = [
                name for name, last in names.items() if last in (HANDOUT_MARKER, CLASS_MARKER)
            ]
            notebooks = [name for name, last in names.items() if re.match(r"[^.].*\.ipynb$", last)]
            kinds = set()
            for name in markers + notebooks[:1]:
                with archive.open(name) as file:
                    kinds.add(_kind(names[name], decoded(file.read(LARGEST_NOTEBOOK))))
    except (OSError, ValueError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error):
        return None
    return _as_handout(path, kinds)
