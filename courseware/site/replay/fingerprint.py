"""A hash of everything that can change an explorer's frames, computed without drawing any."""

import hashlib
import platform
import re
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from courseware.explorers.explorer import EXPLORERS
from courseware.files import PACKAGE, located

DEPENDENCIES = ("matplotlib", "numpy", "pillow", "pyerfa", "scipy", "sgp4", "sympy")
SHARED_CODE = (
    "course_lib",
    "courseware/checks",
    "courseware/drawing",
    "courseware/explorers",
    "courseware/site/replay",
)
CHAPTERS = PACKAGE / "chapters"
CHAPTER_PREFIX = "courseware.chapters."


def fingerprints(names: Iterable[str]) -> dict[str, str]:
    """For each explorer, a hash of the library, data, dependencies and chapter packages it uses."""
    files = [path for folder in SHARED_CODE for path in _files(located(folder))]
    library = [path for path in files if path.suffix == ".py"] + sorted(PACKAGE.glob("*.py"))
    versions = " ".join([platform.python_version(), *map(version, DEPENDENCIES)])
    common = _digest(versions, [*library, *_files(located("data"))])
    used_by_all = _chapters_imported(library)
    found = {}
    for name in names:
        EXPLORERS.named(name)
        chapter = EXPLORERS.defined_in[name][0].removeprefix(CHAPTER_PREFIX).split(".")[0]
        found[name] = _digest(common + name, _with_imports({chapter, *used_by_all}))
    return found


def _with_imports(chapters: set[str]) -> list[Path]:
    """The files of these chapter packages, and of all the chapter packages that they import."""
    files = [path for path in _files(CHAPTERS) if _chapter_of(path) in chapters]
    more = _chapters_imported(files) - chapters
    return _with_imports(chapters | more) if more else files


def _chapter_of(path: Path) -> str:
    return path.relative_to(CHAPTERS).parts[0].removesuffix(".py")


def _chapters_imported(files: list[Path]) -> set[str]:
    statement = rf"^\s*(?:from|import) {CHAPTER_PREFIX[:-1]}(?:\.(\w+)| import (\([^)]*|.*))"
    text = "\n".join(path.read_text(encoding="utf-8") for path in files if path.suffix == ".py")
    named = " ".join(dotted + listed for dotted, listed in re.findall(statement, text, re.M))
    return set(re.findall(r"\w+", named))


def _files(folder: Path) -> list[Path]:
    """The files in a folder, except caches and hidden files."""

    def is_source(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        return not any(part.startswith(".") or part == "__pycache__" for part in parts)

    return sorted(path for path in folder.rglob("*") if path.is_file() and is_source(path))


def _digest(beginning: str, files: list[Path]) -> str:
    digest = hashlib.sha256(beginning.encode())
    for path in files:
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()
