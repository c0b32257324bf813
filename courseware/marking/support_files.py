"""The files that a notebook needs beside it: the modules that it imports, and the data it names."""

import os
import re
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from course_lib._support.text import read_text
from courseware.copies.student_notebooks import LARGEST_NOTEBOOK
from courseware.files import OUR_PACKAGES

Finder = Callable[[str], dict[str, Path]]
"""Gives the file of that name, or the modules in the folder of that name, by their paths."""

IMPORT = re.compile(r"(?:^|;)[ \t]*(?:from|import|%run) ([^#;\n]+)", re.M)
QUOTED_FILE = re.compile(r"""["']([^"'\n]{1,200}\.\w{1,8})["']""")


def in_folder(folder: Path) -> Finder:
    def find(name: str) -> dict[str, Path]:
        if os.path.isfile(folder / name):
            return {name: folder / name}
        modules = (folder / name).rglob("*.py") if name.isidentifier() else ()
        return {path.relative_to(folder).as_posix(): path for path in modules}

    return find


def copy_needed(sources: Iterable[str], find: Finder, folder: Path) -> None:
    """Copy those files to the folder. If one cannot be copied, the cell that needs it will fail."""
    waiting = list(sources)
    seen = {*OUR_PACKAGES, *(f"{name}.py" for name in OUR_PACKAGES)}
    while waiting:
        wanted = _named_in(waiting.pop()) - seen
        seen |= wanted
        for name, path in (pair for one in wanted for pair in find(one).items()):
            with suppress(OSError, ValueError):
                if (folder / name).resolve().is_relative_to(folder.resolve()):
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, folder / name)
                    if name.endswith(".py"):
                        waiting.append(read_text(path, LARGEST_NOTEBOOK))


def _named_in(source: str) -> set[str]:
    words = {word for line in IMPORT.findall(source) for word in re.findall(r"\w+", line)}
    return {*words, *(f"{word}.py" for word in words), *QUOTED_FILE.findall(source)}
