"""A digest of all that can change an explorer's frames, which is found without drawing any."""

import hashlib
import platform
import re
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from courseware.explorers.explorer import EXPLORERS
from courseware.files import PACKAGE, located

PACKAGES = ("matplotlib", "numpy", "pillow", "pyerfa", "scipy", "sgp4", "sympy")
SHARED_CODE = (
    "course_lib",
    "courseware/checks",
    "courseware/drawing",
    "courseware/explorers",
    "courseware/site/replay",
)
HOMES = PACKAGE / "chapters"
HOME_PREFIX = "courseware.chapters."


def fingerprints(names: Iterable[str]) -> dict[str, str]:
    """Of the library, the data, the packages, and the homes of chapters that each one uses."""
    files = [path for folder in SHARED_CODE for path in _files(located(folder))]
    library = [path for path in files if path.suffix == ".py"] + sorted(PACKAGE.glob("*.py"))
    versions = " ".join([platform.python_version(), *map(version, PACKAGES)])
    common = _digest(versions, [*library, *_files(located("data"))])
    used_by_all = _homes_imported(library)
    found = {}
    for name in names:
        EXPLORERS.named(name)
        home = EXPLORERS.defined_in[name][0].removeprefix(HOME_PREFIX).split(".")[0]
        found[name] = _digest(common + name, _with_imports({home, *used_by_all}))
    return found


def _with_imports(defined_in: set[str]) -> list[Path]:
    """The files of these homes, and of all the homes that they lead to."""
    files = [path for path in _files(HOMES) if _home_of(path) in defined_in]
    more = _homes_imported(files) - defined_in
    return _with_imports(defined_in | more) if more else files


def _home_of(path: Path) -> str:
    return path.relative_to(HOMES).parts[0].removesuffix(".py")


def _homes_imported(files: list[Path]) -> set[str]:
    statement = rf"^\s*(?:from|import) {HOME_PREFIX[:-1]}(?:\.(\w+)| import (\([^)]*|.*))"
    text = "\n".join(path.read_text(encoding="utf-8") for path in files if path.suffix == ".py")
    named = " ".join(dotted + listed for dotted, listed in re.findall(statement, text, re.M))
    return set(re.findall(r"\w+", named))


def _files(folder: Path) -> list[Path]:
    """Without what Python and editors leave behind."""

    def is_ours(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        return not any(part.startswith(".") or part == "__pycache__" for part in parts)

    return sorted(path for path in folder.rglob("*") if path.is_file() and is_ours(path))


def _digest(beginning: str, files: list[Path]) -> str:
    digest = hashlib.sha256(beginning.encode())
    for path in files:
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()
