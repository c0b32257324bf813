"""``workbook update``: move a student's work into the installed edition of each chapter."""

import argparse
import os
import textwrap
from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying, originals, student_notebooks
from courseware.copies.updating import clone, notebook_update, saving
from courseware.copies.updating.merging import Merged
from courseware.copies.updating.notebook_update import Skipped

WIDTH = 96

OLD_LIBRARY = "for-reading"
"""The backup of library/. It has another name, because a partial library/ indicates a handout."""


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "update",
        help="update your copies to the installed edition, keeping your answers",
        description="Move the answers and the added cells of each chapter in FOLDER into the "
        f"installed edition. The old files are kept in FOLDER/{saving.BACKUP_FOLDER}.",
    )
    parser.add_argument("folder", metavar="FOLDER")
    parser.add_argument(
        "--anyway",
        action="store_true",
        help="update even if JupyterLab is running; close the chapters' tabs first",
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
        except (Skipped, OSError, ValueError) as error:
            _report_skipped(path, error)
    if not found:
        raise ValueError(f"{folder} has no chapter to update{_hint(folder)}")

    if old:
        copying.require_writable(folder, "copy it to a folder of your own, and update that")
        if not options.anyway:
            _require_no_server(folder)
    in_class = class_mode.detect(folder, relative=False, with_solutions=options.with_solutions)
    failed = [path.name for path, chapter in old.items() if not _update(path, chapter, in_class)]
    _update_library(folder)
    if done := len(old) - len(failed):
        print(f"Updated {done}. The old files are in {folder / saving.BACKUP_FOLDER}")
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
    """A JupyterLab that can reach the folder may have an old chapter open, and save it again."""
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


def _update(path: Path, chapter: Path, in_class: class_mode.ClassMode | None) -> bool:
    try:
        before = path.read_bytes()
        notebook, merged = notebook_update.updated(student_notebooks.read(path), chapter, in_class)
        saving.replace(path, before, notebook)
    except (OSError, ValueError) as error:
        _report_skipped(path, error)
        return False
    _report(path, merged)
    return True


def _report_skipped(path: Path, error: Exception) -> None:
    print(f"{path.name} is left as it is: {getattr(error, 'strerror', None) or error}", flush=True)


def _report(path: Path, merged: Merged) -> None:
    counts = {"answer": len(merged.answers), "other cell": merged.others}
    work = [f"{n} {thing}{'' if n == 1 else 's'}" for thing, n in counts.items() if n]
    carried = f", with {' and '.join(work)} of yours" if work else ""
    print(f"{path.name}: updated{carried}.", flush=True)
    for note in merged.notes:
        lines = textwrap.wrap(note, WIDTH, break_on_hyphens=False)
        print("  - " + "\n    ".join(lines), flush=True)


def _update_library(folder: Path) -> None:
    if (folder / copying.LIBRARY).is_symlink():
        return
    chapters = originals.chapters()
    if differing := copying.copy_library(chapters, folder):
        for name in differing:
            file = folder / copying.LIBRARY / name
            saving.keep(folder / saving.BACKUP_FOLDER / OLD_LIBRARY / name, file.read_bytes())
            file.unlink()
        copying.copy_library(chapters, folder)
        print(f"Updated the files for reading in {copying.LIBRARY}/.")
