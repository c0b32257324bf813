"""``workbook open``: a student's own copy of the chapters, in JupyterLab."""

import argparse
import difflib
import os
import sys
from pathlib import Path
from typing import Any

from courseware.cli import jupyterlab
from courseware.copies import class_mode, copying, originals, student_notebooks

DEFAULT = "workbook"

TYPO_SIMILARITY = 0.75
"""A new folder's name counts as a typo if difflib finds it this similar to a handout's name."""


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "open",
        help="copy the chapters to a folder, and start JupyterLab there",
        description="Copy any chapters that FOLDER lacks, and start JupyterLab. Nothing in the "
        "folder is overwritten. Other options, written --name=value, go to JupyterLab.",
    )
    add = parser.add_argument
    where = f"by default ./{DEFAULT}, or the current folder if it holds a chapter, or your handout"
    add("folder", metavar="FOLDER", nargs="?", help=where)
    add("--copy-only", action="store_true", help="do not start JupyterLab")
    add("--no-browser", action="store_true", help="print JupyterLab's address, and open no browser")
    add("--port", type=int, help="JupyterLab's port")
    add("--ip", help="the address on which it listens; by default 127.0.0.1")
    class_mode.add_option(parser)
    parser.set_defaults(run=run, passed_on=[])


def run(options: argparse.Namespace) -> None:
    name = _default(options.with_solutions) if options.folder is None else options.folder
    folder = copying.require_folder(name)
    _require_writable(folder)
    if folder != originals.chapters()[0].parent:
        _fill(folder, name, options.with_solutions)
        _report(folder)
    elif class_mode.is_set():
        raise ValueError(f"{folder} has the teacher's originals; choose a folder of your own")
    if not options.copy_only:
        _start(folder, options)


def _default(with_solutions: bool) -> str:
    """The default folder: the handout that the user is in, the only one below, or their copy."""
    here = Path.cwd()
    if _present(here):
        return "."
    if with_solutions:
        return DEFAULT
    for folder in (here, *here.parents):
        if (folder / copying.LIBRARY).is_dir() and class_mode.handout_in(folder):
            return str(folder)
    if os.path.exists(DEFAULT):
        return DEFAULT
    if class_mode.handout_in(here):
        return "."
    below = [str(one.path.relative_to(here)) for one in class_mode.handouts_below(here)]
    if len(below) > 1:
        raise ValueError(
            f"there are handouts in {', '.join(below)}; say which, "
            f'as in: workbook open "{below[0]}"'
        )
    return below[0] if below else DEFAULT


def _reject_typo(folder: Path, in_class: class_mode.ClassMode) -> None:
    paths = {
        one.path.name.lower().removesuffix(".zip"): one.path for one in in_class.handouts[::-1]
    }
    for name in difflib.get_close_matches(folder.name.lower(), paths, 1, TYPO_SIMILARITY):
        if paths[name].is_file():
            raise ValueError(f"there is no folder {folder}; unpack {paths[name]} first")
        raise ValueError(
            f'there is no folder {folder}; did you mean: workbook open "{paths[name]}"'
        )


def _require_writable(folder: Path) -> None:
    own = Path.home() / (folder.name or DEFAULT)
    if os.path.exists(own) or own == folder:
        own = Path.home() / f"my-{own.name}"
    first = f'copy the folder to "{own}"' if _notebooks(folder) else "choose a folder of your own"
    copying.require_writable(folder, f'{first}, and run: workbook open "{own}"')


def _start(folder: Path, options: argparse.Namespace) -> None:
    if os.environ.get("JUPYTERHUB_SERVICE_PREFIX"):
        print(f"Your hub's JupyterLab is running already. Find {folder} in its list of files.")
        return
    given = [f"--{name}={value}" for name in ("port", "ip") if (value := getattr(options, name))]
    if options.no_browser:
        given.append("--no-browser")
    given += options.passed_on
    first = next((path.name for path in _present(folder) + _notebooks(folder)), "")
    if not jupyterlab.reuse(folder, first, given):
        sys.exit(
            jupyterlab.become(Path(sys.executable), jupyterlab.lab_arguments(folder, first, given))
        )


def _present(folder: Path) -> list[Path]:
    return [path for path in originals.chapters() if os.path.lexists(folder / path.name)]


def _notebooks(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.ipynb") if not path.name.startswith("."))


def _fill(folder: Path, name: str, with_solutions: bool) -> None:
    ours = originals.chapters()
    present = _present(folder)
    absent = [path for path in ours if path not in present]
    filled_here = (folder / class_mode.CLASS_MARKER).exists()
    handed_out = (folder / class_mode.HANDOUT_MARKER).exists()
    start_again = with_solutions and not _notebooks(folder)
    if handed_out or (class_mode.handout_in(folder) and not filled_here and not start_again):
        print(f"{folder} is a handout, so no chapters are added to it.")
        return
    if not absent:
        print(f"All the chapters are in {folder} already.")
        return
    in_class = class_mode.detect(folder, class_mode.is_relative(name), with_solutions)
    if in_class and not present and not filled_here and class_mode.handouts_below(folder):
        print(f"{folder} holds handouts, so no chapters are added to it.")
        return
    if in_class:
        if name != DEFAULT and not folder.exists():
            _reject_typo(folder, in_class)
        print(in_class)
        folder.mkdir(parents=True, exist_ok=True)
        class_mode.write_marker(folder, class_mode.CLASS_MARKER, in_class.assessed)
    copying.copy_chapters(absent, folder, not in_class, bool(in_class and in_class.assessed))
    print(f"Copied {len(absent)} of the {len(ours)} chapters to {folder}")


def _report(folder: Path) -> None:
    """Report old, damaged and read-only copies, and copy the files to which the chapters link."""
    chapters = {folder / path.name: path for path in _present(folder)}
    for copy in _notebooks(folder):
        if copy not in chapters and (path := _renamed_from(copy)):
            chapters[copy] = path
    newer = []
    for copy, path in chapters.items():
        stamp = copying.stamp_of(copy)
        if stamp is None:
            print(f"{copy.name} cannot be read as a notebook. {_how_to_replace(folder)}")
        elif not stamp.get("own") and copying.is_newer(originals.read(path), stamp):
            newer.append(copy.name)
    if newer:
        print("The workbook has a newer copy of:", *newer, sep="\n  ")
        print("Yours are left as they are. To move your answers into the new ones, run:")
        print(f'  workbook update "{folder}"')
    if locked := [copy.name for copy in _notebooks(folder) if not os.access(copy, os.W_OK)]:
        print("These are read-only:", *locked, sep="\n  ")
        print("To keep your work in one, use File > Save Notebook As.")
    library_differs = chapters and copying.copy_library(chapters.values(), folder)
    if library_differs and not newer:  # `workbook update` replaces those files too.
        print(
            f"The files for reading in {copying.LIBRARY}/ differ from the installed ones. "
            "To update them, rename that folder and run this again."
        )


def _renamed_from(copy: Path) -> Path | None:
    """The chapter of a renamed copy. A notebook with no stamp may be the student's own work."""
    try:
        return (
            student_notebooks.chapter_of(student_notebooks.read(copy))
            if copying.stamp_of(copy)
            else None
        )
    except (OSError, ValueError):
        return None


def _how_to_replace(folder: Path) -> str:
    if class_mode.handout_in(folder) and not (folder / class_mode.CLASS_MARKER).exists():
        return "Rename it, and take it from your teacher's handout again."
    return "Rename it to get a fresh copy."
