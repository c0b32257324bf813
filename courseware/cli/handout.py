"""``workbook handout``: chapters for a class, without the worked solutions."""

import argparse
import os
import shutil
import warnings
from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying, originals, own_notebooks


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "handout",
        help="chapters for a class, without the worked solutions",
        description="Write chapters without their worked solutions. The hints and checks stay. "
        "If FOLDER already has one of those chapters, nothing is written.",
    )
    add = parser.add_argument
    add("folder", metavar="FOLDER")
    add("--chapters", nargs="+", metavar="N", help=copying.CHAPTERS_HELP)
    add(
        "--notebooks",
        nargs="+",
        default=[],
        metavar="FILE",
        help="your own notebooks; chapters are then included only if --chapters names them",
    )
    add("--assessed", action="store_true", help="the checks say only right or wrong")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    folder = copying.require_folder(options.folder)
    only_own = options.notebooks and not options.chapters
    chosen = [] if only_own else copying.chosen(options.chapters)
    own = [own_notebooks.read(path) for path in own_notebooks.named(options.notebooks)]
    _require_unused_names(folder, chosen, own)
    modules = own_notebooks.modules_to_copy(own, folder)
    copying.require_writable(folder, "choose a folder of your own")

    folder.mkdir(parents=True, exist_ok=True)
    class_mode.write_marker(folder, class_mode.HANDOUT_MARKER, options.assessed)
    copying.copy_chapters(chosen, folder, solutions=False, assessed=options.assessed)
    for name, module in modules.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(module, folder / name)
    for one in own:
        copy = copying.copy_of(one.notebook, solutions=False, assessed=options.assessed)
        copying.write_copy(folder / one.path.name, copy)
    copying.copy_library(originals.chapters(), folder)

    written = [f"{len(chosen)} of the {len(originals.chapters())} chapters"] if chosen else []
    written += [one.path.name for one in own]
    print(f"Wrote {', '.join(written)}, without solutions, to {folder}")
    for note in (note for one in own for note in one.notes):
        print(note)
    if options.assessed:
        print("The checks say only right or wrong. The installed library still holds the answers.")
    _warn_of_solutions(folder)


def _require_unused_names(
    folder: Path, chosen: list[Path], own: list[own_notebooks.OwnNotebook]
) -> None:
    names = [path.name for path in chosen] + [one.path.name for one in own]
    folded = [name.casefold() for name in names]  # as on Windows and macOS
    if twice := [name for name in names if folded.count(name.casefold()) > 1]:
        raise ValueError(f"two of the notebooks are called {twice[0]}; leave one out, or rename it")
    clashes = [name for name in names if os.path.lexists(folder / name)]
    if not clashes:
        return
    others = f" and {len(clashes) - 1} more" if len(clashes) > 1 else ""
    missing = [str(originals.number(path)) for path in chosen if path.name not in clashes]
    advice = f"add the rest with --chapters {' '.join(missing)}" if missing else "leave it out"
    raise ValueError(
        f"{folder} already has {clashes[0]}{others}, and nothing is overwritten; "
        f"choose another folder, or {advice}"
    )


def _warn_of_solutions(folder: Path) -> None:
    """Files that were already in the folder would go to the class too."""
    files = [*folder.glob("*.ipynb"), *folder.glob(".ipynb_checkpoints/*.ipynb")]
    found = [path for path in sorted(files) if own_notebooks.has_solutions(path)]
    found += folder.glob(f"{copying.LIBRARY}/docs/teaching.md")
    if found:
        names = ", ".join(str(path.relative_to(folder)) for path in found)
        warnings.warn(
            f"take these out before you give the folder to a class: {names}", stacklevel=1
        )
