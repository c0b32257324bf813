"""Copying the chapters to a user's folder. No existing file is ever replaced.

In a copy, links to the library lead to ``library/``, which holds those files for reading.
"""

import errno
import json
import os
import re
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from courseware.copies import class_mode, originals, strip_solutions, student_notebooks
from courseware.copies.originals import Notebook
from courseware.files import ROOT, located

LIBRARY = "library"
CHAPTERS_HELP = "numbers or ranges, as in 0-5 8 16; default: all"

RENAMED_FILES = {
    "course_lib/dates.py": "course_lib/dates/__init__.py",
    "course_lib/moon/engine.py": "course_lib/moon/almanac/steps.py",
    "course_lib/moon/fitting/fit.py": "courseware/lunar_tables/fit.py",
    "course_lib/moon/series.py": "course_lib/moon/series/__init__.py",
    "course_lib/satellite/sky.py": "course_lib/satellite/environment/sun_moon.py",
}
"""Files to which earlier editions link. Any other that has moved has kept its file name."""


def require_folder(name: str) -> Path:
    folder = Path(name).expanduser().resolve()
    if not name.strip():
        raise ValueError("the folder's name is empty; give one, or . for the current folder")
    if os.path.exists(folder) and not folder.is_dir():
        raise ValueError(f"{name} is a file; give a folder, which need not exist yet")
    return folder


def require_writable(folder: Path, instead: str) -> None:
    """Raise ValueError if nothing can be saved in the folder. ``instead`` says what to do."""
    existing = next(path for path in (folder, *folder.parents) if os.path.exists(path))
    if not existing.is_dir():
        raise ValueError(f"{existing} is a file, so there can be no folder inside it")
    probe = existing / f".workbook-{uuid.uuid4().hex}"  # os.access is unreliable on Windows.
    try:
        probe.touch()
    except OSError as error:
        if not isinstance(error, PermissionError) and error.errno != errno.EROFS:
            raise
        raise ValueError(
            f"{existing} is read-only, so nothing can be saved there; {instead}"
        ) from None
    probe.unlink()


def chosen(words: list[str] | None) -> list[Path]:
    """The chapters that ``--chapters`` names, or all if it is not given."""
    if words is None:
        return originals.chapters()
    found = set()
    for word in " ".join(words).replace(",", " ").split():
        ends = re.fullmatch(r"(\d+)[-–](\d+)", word)
        first, last = map(originals.chapter, ends.groups() if ends else (word, word))
        if last < first:
            raise ValueError(f"the range {word} runs backward; put the smaller number first")
        found |= {path for path in originals.chapters() if first <= path <= last}
    if not found:
        raise ValueError("--chapters names no chapter; give numbers or ranges, as in 0-5 8 16")
    return sorted(found)


def copy_of(notebook: Notebook, solutions: bool, assessed: bool = False) -> Notebook:
    """Turn an original into a user's copy, in place, and record its origin in its stamp.

    The stamp is the entry "workbook" in the notebook's metadata. Links to other chapters are
    kept, so that each works as soon as that chapter is in the folder.
    """
    stamp = notebook["metadata"].setdefault("workbook", {})
    stamp["digest"] = originals.digest(notebook)
    if not solutions:
        stamp["handout"] = True
        strip_solutions.drop_solutions(notebook)
        originals.edit_prose(notebook, lambda text: strip_solutions.unlinked(text, assessed))
    if assessed:
        stamp["assessed"] = True
        strip_solutions.drop_advice(notebook)
    originals.edit_prose(notebook, _relinked)
    return notebook


def write_copy(path: Path, notebook: Notebook) -> None:
    _write_new(path, json.dumps(notebook, indent=1, ensure_ascii=False) + "\n")


def copy_chapters(
    chapters: Iterable[Path], folder: Path, solutions: bool, assessed: bool = False
) -> None:
    for path in chapters:
        write_copy(folder / path.name, copy_of(originals.read(path), solutions, assessed))


def copy_library(chapters: Iterable[Path], folder: Path) -> list[str]:
    """Copy the files that these chapters link to. Returns those that are there and differ.

    A handout gets the students' guides, and only the files to which its own notebooks link.
    Missing code that only an older copy links to is supplied too, but is never reported.
    """
    names = {name for path in chapters for name in originals.files_linked(originals.read(path))}
    guides = {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")}
    handout = class_mode.handout_in(folder)
    in_use = _linked_from(folder)
    for name in in_use - names:
        if not os.path.lexists(folder / LIBRARY / name) and (file := _present_file(name)):
            _write_new(folder / LIBRARY / name, file.read_text(encoding="utf-8"))
    if handout:
        names = (names & in_use) | guides
        names = {name for name in names if strip_solutions.is_for_students(name)}
    else:
        names |= guides
    differing = []
    for name in sorted(names):
        text = located(name).read_text(encoding="utf-8").replace("](../notebooks/", "](../../")
        if handout and name in guides:
            text = strip_solutions.guide_for_students(text)
        target = folder / LIBRARY / name
        if not os.path.lexists(target):
            _write_new(target, text)
        elif target.is_file() and target.read_text(encoding="utf-8", errors="replace") != text:
            differing.append(name)
    return differing


def stamp_of(copy: Path) -> dict[str, object] | None:
    """A copy's stamp: {} if it has none, and None if the file cannot be read."""
    try:
        return dict(originals.read(copy)["metadata"].get("workbook", {}))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def is_newer(ours: Notebook, stamp: dict[str, object]) -> bool:
    """Whether the installed chapter was revised after the copy was made. User edits are ignored."""
    revised = ours["metadata"].get("workbook", {}).get("revised", "")
    changed = originals.digest(ours) != stamp.get("digest")
    return changed and revised >= str(stamp.get("revised", ""))


def _relinked(text: str) -> str:
    """Point links at library/. A teacher's own notebook may have other ../ links, which stay."""
    return re.sub(r"\]\(\.\./(?=course_lib/|courseware/|data/|docs/)", f"]({LIBRARY}/", text)


def _linked_from(folder: Path) -> set[str]:
    names = set()
    for path in folder.glob("*.ipynb"):
        with suppress(OSError, ValueError):
            for cell in student_notebooks.read(path)["cells"]:
                names.update(re.findall(rf"\]\({LIBRARY}/([^)#]+)", cell["source"]))
    return names


def _present_file(name: str) -> Path | None:
    """The library file that a link means, even if the file has moved since the link was made."""
    if name in RENAMED_FILES:
        return located(RENAMED_FILES[name])
    if match := re.fullmatch(r"(course_lib/\w+)/(?:\w+/)*(\w+\.py)", name):
        candidates = [located(name), *sorted(located(match[1]).rglob(match[2]))]
        return next(filter(os.path.isfile, candidates), None)
    return None


def _write_new(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("x", encoding="utf-8", newline="\n")
    try:
        with file:
            file.write(text)
    except BaseException:
        path.unlink()  # A partial file would be mistaken for work, and never be replaced.
        raise
