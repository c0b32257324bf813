"""``workbook book``: the whole workbook as a static site, which needs no network to be read."""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from courseware.copies import class_mode, copying
from courseware.files import OUR_PACKAGES
from courseware.site import explorers, frames, pages

NEEDED = ("sphinx", "myst_nb", "furo", pages.MATHJAX)
MARK = ".workbook-site"
WITHOUT_SOLUTIONS = ".workbook-no-solutions"
"""A marker file, so that a rebuild does not publish the solutions if the option is forgotten."""

REPLACED_WHOLE = ("_images", "_static/mathjax")
"""Folders that a rebuild deletes first, so that unused files do not accumulate."""

PAGES_IN = ("notebooks", "docs", *OUR_PACKAGES, "data", "reference")
"""A rebuild deletes the old pages in these folders, because they may contain solutions."""


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "book",
        help="the whole workbook as a static web site",
        description="Build the site from the stored chapters. FOLDER must be new, empty, or a site "
        "that this command built before. Needs the optional dependencies called book.",
    )
    parser.add_argument("folder", metavar="FOLDER")
    parser.add_argument("--chapters", nargs="+", metavar="N", help=copying.CHAPTERS_HELP)
    exclusive = parser.add_mutually_exclusive_group()
    exclusive.add_argument(
        "--no-solutions",
        action="store_true",
        help="leave out the solutions and the teacher's guide",
    )
    class_mode.add_option(exclusive)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    folder = copying.require_folder(options.folder)
    chapters = copying.chosen(options.chapters)
    if folder.exists() and any(folder.iterdir()) and not (folder / MARK).exists():
        raise ValueError(f"{folder} has other files in it; choose a new or empty folder")
    if missing := [name for name in NEEDED if not importlib.util.find_spec(name)]:
        raise ValueError(
            "the site needs the optional dependencies called book; install them with: "
            f'"{sys.executable}" -m pip install {" ".join(missing).replace("_", "-")}'
        )
    copying.require_writable(folder, "choose a folder of your own")
    solutions = _with_solutions(folder, options)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / MARK).touch()
    print("Building the site. The first time, this takes a few minutes.", flush=True)
    shown = explorers.shown(chapters)
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        with _start_sphinx(Path(scratch), site, chapters, solutions) as sphinx:
            try:
                frames.record_all(list(shown), folder / explorers.FOLDER)
                print("Finishing the pages.", flush=True)
                failed = sphinx.wait()
            finally:
                sphinx.kill()
        if failed:
            raise ValueError("Sphinx reported the errors above, so the pages were not written")
        for name in REPLACED_WHOLE:
            shutil.rmtree(folder / name, ignore_errors=True)
        for name in PAGES_IN:
            for page in list((folder / name).rglob("*.html")):
                page.unlink()
        shutil.copytree(site, folder, dirs_exist_ok=True)
    if solutions:
        (folder / WITHOUT_SOLUTIONS).unlink(missing_ok=True)
    else:
        (folder / WITHOUT_SOLUTIONS).touch()
    for one in shown.values():
        explorers.write_alone(one, folder / explorers.FOLDER)
    print(f"Open {folder / 'index.html'}")


def _with_solutions(folder: Path, options: argparse.Namespace) -> bool:
    if options.no_solutions:
        return False
    if in_class := class_mode.detect(
        folder, class_mode.is_relative(options.folder), options.with_solutions
    ):
        print(in_class)
        return False
    if (folder / WITHOUT_SOLUTIONS).exists() and not options.with_solutions:
        print("This site had no solutions, so none are added. To add them, use --with-solutions.")
        return False
    return True


def _start_sphinx(
    scratch: Path, site: Path, chapters: list[Path], solutions: bool
) -> subprocess.Popen[bytes]:
    """Start Sphinx, which writes the pages while the explorers are being recorded."""
    sources = scratch / "sources"
    pages.write_sources(sources, chapters, solutions)
    pages.copy_mathjax(sources)
    command = ["-P", "-m", "sphinx", "-q", "-W", "--keep-going", "-d", scratch / "trees"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    return subprocess.Popen([sys.executable, *map(str, [*command, sources, site])], env=environment)
