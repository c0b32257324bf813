"""Whether somebody is in a class, where the solutions stay with the teacher.

A class is known by the teacher's setting, or by a handout near the folder that is asked for.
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
from courseware.copies import student_notebooks

VARIABLE = "WORKBOOK_CLASS"
SETTING = "workbook-class"
"""A file of this name in the Python environment's folder does what the variable does."""

HANDOUT_MARK = ".workbook-handout"
"""In a teacher's handout. It outlasts the notebooks, and holds ASSESSED if any of them is."""

OWN_MARK = ".workbook-class"
"""In a folder that ``workbook open`` filled in a class, and may fill again."""

HANDOUT = "handout"
ASSESSED = "assessed"
SOLVED = "solved"
OTHER = "other"
"""The kinds of file."""

LEVELS_BELOW = 3
MOST_FOLDERS = 2000
NOT_SEARCHED = {"AppData", "Library", "node_modules", "site-packages", "__pycache__"}
PARTS_OF_THE_LIBRARY = ("orbit", "gauss", "poisson", "satellite", "moon")


@dataclass(frozen=True)
class Handout:
    """``path`` is a folder, or a zip that has not been unpacked."""

    path: Path
    assessed: bool


@dataclass(frozen=True)
class Class:
    """``handouts`` are those nearby. With the teacher's setting there may be none."""

    handouts: list[Handout]

    @property
    def assessed(self) -> bool:
        return any(handout.assessed for handout in self.handouts)

    def __str__(self) -> str:
        left_out = "so the worked solutions are left out"
        if is_set():
            return f"The workbook is set up for a class, {left_out}."
        return f"There is a class's handout in {self.handouts[0].path}, {left_out}."


def add_option(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--with-solutions",
        action="store_true",
        help="for a teacher: include the solutions although there is a handout nearby",
    )


def is_set() -> bool:
    """Whether the teacher has made the setting. The variable overrules the file."""
    if value := os.environ.get(VARIABLE, "").strip(" \"'").lower():
        return value not in ("0", "no", "off", "false")
    return any(Path(sys.prefix, SETTING + ending).exists() for ending in ("", ".txt"))


def is_relative(name: str) -> bool:
    return not Path(name).expanduser().is_absolute()


def around(folder: Path, relative: bool = True, with_solutions: bool = False) -> Class | None:
    """The class of somebody who asks for this folder, or None for one who studies alone.

    A ``relative`` name may have been typed in the wrong place, so the search goes wider.
    """
    if with_solutions:
        if is_set():
            raise ValueError("the workbook is set up for a class, whose teacher has the solutions")
        return None
    here = Path.cwd().resolve()
    nearest = next((path for path in folder.parents if os.path.isdir(path)), folder)
    places = [folder, *folder.parents, here, *here.parents]
    places += _below(folder, LEVELS_BELOW) + _below(nearest, 1)
    if relative:
        places += _below(here, LEVELS_BELOW) + _below(here.parent, 1)
    handouts = _among(places)
    return Class(handouts) if handouts or is_set() else None


def handouts_below(folder: Path) -> list[Handout]:
    """The folders inside this one that are handouts, without those inside a handout."""
    found = [one for one in _among(_below(folder, LEVELS_BELOW)) if one.path.is_dir()]
    paths = {one.path for one in found}
    return [one for one in found if paths.isdisjoint(one.path.parents)]


def handout_in(folder: Path) -> Handout | None:
    """The folder as a handout, whatever has become of its notebooks; or None."""
    files = _entries(folder) + _entries(folder / ".ipynb_checkpoints")
    kinds = {_kind_of_file(path) for path in files}
    if SOLVED not in kinds and _may_be_an_unmarked_handout(folder):
        kinds.add(HANDOUT)
    return _as_handout(folder, kinds)


def mark(folder: Path, name: str, assessed: bool) -> None:
    # Appending keeps an earlier ASSESSED, and is the one way to open a hidden file on Windows.
    with (folder / name).open("a", encoding="utf-8") as file:
        file.write(f"{ASSESSED}\n" if assessed else "")


def _among(places: list[Path]) -> list[Handout]:
    looked_at = (
        _zipped(path) if os.path.isfile(path) else handout_in(path)
        for path in dict.fromkeys(places)
    )
    return [handout for handout in looked_at if handout]


def _as_handout(path: Path, kinds: set[str]) -> Handout | None:
    return Handout(path, ASSESSED in kinds) if kinds & {HANDOUT, ASSESSED} else None


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _below(folder: Path, levels: int) -> list[Path]:
    return list(islice(_walk(folder, levels), MOST_FOLDERS))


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


def _tells(name: str) -> bool:
    return name in (HANDOUT_MARK, OWN_MARK) or ".ipynb" in name.lower()


def _kind_of_file(path: Path) -> str:
    if not _tells(path.name) or not os.path.isfile(path):
        return OTHER
    try:
        return _kind(path.name, read_text(path, student_notebooks.LARGEST_NOTEBOOK))
    except (OSError, ValueError):
        return _kind(path.name, "")


def _kind(name: str, text: str) -> str:
    """The stamp is read as text, since the file may be damaged."""
    if name in (HANDOUT_MARK, OWN_MARK):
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
        return student_notebooks.chapter_of(json.loads(text)) is not None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return "course_lib" in text or "courseware" in text


def _may_be_an_unmarked_handout(folder: Path) -> bool:
    """Whether its library is a handout's, with only some parts, or the first edition's.

    That edition marked only the notebooks. Once they are gone, a handout is the safer guess.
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


def _zipped(path: Path) -> Handout | None:
    """It is judged by its marks and its first notebook."""
    try:
        with zipfile.ZipFile(path) as archive:
            names = {name: name.rpartition("/")[2] for name in archive.namelist()}
            marks = [name for name, last in names.items() if last in (HANDOUT_MARK, OWN_MARK)]
            notebooks = [name for name, last in names.items() if re.match(r"[^.].*\.ipynb$", last)]
            kinds = set()
            for name in marks + notebooks[:1]:
                with archive.open(name) as file:
                    kinds.add(
                        _kind(names[name], decoded(file.read(student_notebooks.LARGEST_NOTEBOOK)))
                    )
    except (OSError, ValueError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error):
        return None
    return _as_handout(path, kinds)
