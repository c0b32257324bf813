"""``workbook update``: a student's copies, brought up to the installed edition with their work."""

import argparse
import os
import textwrap
from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying, originals, student_notebooks
from courseware.copies.updating import clone, notebook_update, saving
from courseware.copies.updating.notebook_update import LeftAlone, Renewal

WIDTH = 96

OLD_LIBRARY = "for-reading"
"""Not "library", since a folder that has only part of one is taken for a handout."""


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "update",
        help="bring your copies up to the installed edition, with your answers",
        description="Move the answers and the added cells of each chapter in FOLDER into the "
        f"installed edition. The old files are kept in FOLDER/{saving.KEPT}.",
    )
    parser.add_argument("folder", metavar="FOLDER")
    parser.add_argument(
        "--anyway",
        action="store_true",
        help="although JupyterLab is running; close the chapters' tabs first",
    )
    class_mode.add_option(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    folder = _require_folder(options.folder)
    found = False
    old = {}
    for path in _notebooks(folder):
        try:
            notebook = student_notebooks.read(path)
            chapter = notebook_update.chapter_of(notebook)
            if notebook_update.is_old(notebook, chapter):
                old[path] = chapter
            found = True
        except (LeftAlone, OSError, ValueError) as fault:
            _say_left_alone(path, fault)
    if not found:
        raise ValueError(f"{folder} has no chapter to update{_hint(folder)}")

    if old:
        copying.require_writable(folder, "copy it to a folder of your own, and update that")
        if not options.anyway:
            _require_no_server(folder)
    lesson = class_mode.around(folder, relative=False, with_solutions=options.with_solutions)
    failed = [path.name for path, chapter in old.items() if not _update(path, chapter, lesson)]
    _renew_library(folder)
    if done := len(old) - len(failed):
        print(f"Updated {done}. The old files are in {folder / saving.KEPT}")
        print("In each new one, choose Kernel > Restart Kernel and Run All Cells.")
    if failed:
        raise ValueError(f"not updated: {', '.join(failed)}; see above, and run this again")
    if not old:
        print(f"The chapters in {folder} are up to date.")


def _require_folder(name: str) -> Path:
    if os.path.isfile(os.path.expanduser(name)):
        raise ValueError(f"{name} is a file; give the folder that it is in")
    folder = copying.require_folder(name)
    if not folder.is_dir():
        raise ValueError(f"there is no folder {folder}; give the one that has your notebooks")
    if folder == originals.chapters()[0].parent:
        raise ValueError(f"{folder} has the originals; give the folder that has your copies")
    clone.require_clean_originals(folder)
    return folder


def _notebooks(folder: Path) -> list[Path]:
    files = (path for path in folder.iterdir() if not path.name.startswith("."))
    return sorted(path for path in files if path.suffix.lower() == ".ipynb" and path.is_file())


def _hint(folder: Path) -> str:
    below = sorted(path.parent for path in folder.glob("[!.]*/*.ipynb"))
    return f'; try: workbook update "{below[0]}"' if below else "; `workbook open` makes them"


def _require_no_server(folder: Path) -> None:
    """Any JupyterLab from which the folder can be reached may hold a chapter's old text."""
    from jupyter_server.serverapp import list_running_servers

    try:
        roots = [Path(server["root_dir"]).resolve() for server in list_running_servers()]
    except (OSError, LookupError, TypeError):
        roots = []
    if os.environ.get("JUPYTERHUB_SERVICE_PREFIX") or any(map(folder.is_relative_to, roots)):
        raise ValueError(
            "JupyterLab is running, and a chapter that is open in it could be saved over the new "
            "one; save and close their tabs, then shut it down or else add --anyway"
        )


def _update(path: Path, chapter: Path, lesson: class_mode.Class | None) -> bool:
    try:
        before = path.read_bytes()
        renewed = notebook_update.renew(student_notebooks.read(path), chapter, lesson)
        saving.replace(path, before, renewed.notebook)
    except (OSError, ValueError) as fault:
        _say_left_alone(path, fault)
        return False
    _report(path, renewed)
    return True


def _say_left_alone(path: Path, fault: Exception) -> None:
    print(f"{path.name} is left as it is: {getattr(fault, 'strerror', None) or fault}", flush=True)


def _report(path: Path, renewed: Renewal) -> None:
    counts = {"answer": len(renewed.merged.answers), "other cell": renewed.merged.others}
    work = [f"{n} {thing}{'' if n == 1 else 's'}" for thing, n in counts.items() if n]
    carried = f", with {' and '.join(work)} of yours" if work else ""
    print(f"{path.name}: updated{carried}.", flush=True)
    for note in renewed.merged.notes:
        lines = textwrap.wrap(note, WIDTH, break_on_hyphens=False)
        print("  - " + "\n    ".join(lines), flush=True)


def _renew_library(folder: Path) -> None:
    if (folder / copying.LIBRARY).is_symlink():
        return
    chapters = originals.chapters()
    if differing := copying.copy_library(chapters, folder):
        for name in differing:
            file = folder / copying.LIBRARY / name
            saving.keep(folder / saving.KEPT / OLD_LIBRARY / name, file.read_bytes())
            file.unlink()
        copying.copy_library(chapters, folder)
        print(f"Renewed the files for reading in {copying.LIBRARY}/.")
