"""Open the workbook, installing it into .venv first if need be.

    python run.py [JupyterLab options]     open your own copy of the chapters, in workbook/
    python run.py update                   after `git pull`, move your answers into the new edition
    python run.py edit [NOTEBOOK]          for authors: open the originals, in notebooks/
    python run.py test [pytest options]    run the tests and the notebooks
    python run.py test --quick             only the physics and the checker, without the slow tests
    python run.py lint                     run ruff, mypy and the rules of style
    python run.py refresh [NOTEBOOK ...]   re-execute the notebooks and store their outputs

Needs Python 3.11 or later and nothing else. Only the first run needs a network.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

from course_lib._support.console import tolerate_any_console
from course_lib._version import RELEASE
from courseware.cli.jupyterlab import become, lab_arguments, reuse

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
ORIGINALS = "notebooks"
OWN_COPY = "workbook"
FIRST_CHAPTER = "00-start-here.ipynb"

QUICK_TESTS = "tests/course_lib tests/courseware/checks tests/test_imports.py"
LINTERS = ("-m ruff check", "-m ruff format --check", "-m mypy", "tools/check_style.py")


def runs(*arguments: str) -> bool:
    """Whether the environment's Python succeeds with these arguments."""
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    """Make .venv, unless it already has a working pip or can be given one."""
    if (VENV / "pyvenv.cfg").exists():
        if not runs("-m", "pip", "--version"):
            runs("-m", "ensurepip")
        if runs("-m", "pip", "--version"):
            return
    print(f"Making {VENV}", flush=True)
    try:
        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not make {VENV}: {error}\nCheck that the folder is writable. "
            "On Debian or Ubuntu, install the package python3-venv."
        )


def install(extra: str = "") -> None:
    """Install the project and one of its extras, unless a stamp says that this is done."""
    # An editable install records the checkout's path, so a moved checkout needs a new one.
    project = (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT) + RELEASE.encode()
    wanted = hashlib.sha256(project).hexdigest()
    stamp = VENV / f"installed-{extra or 'base'}"
    unfinished = VENV / "install-unfinished"
    interrupted = unfinished.exists()
    if not interrupted and stamp.exists() and stamp.read_text() == wanted and runs("-c", ""):
        return

    make_environment()
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if interrupted:
        # pip takes a half-copied package for a whole one, so every file is written again.
        print("The last installation did not finish; repairing it.", flush=True)
        command.append("--ignore-installed")
        for old in VENV.glob("installed-*"):
            old.unlink()
    print("Installing the workbook. This takes a few minutes, once.", flush=True)
    unfinished.touch()
    status = subprocess.call([*command, "-e", f".[{extra}]" if extra else "."], cwd=ROOT)
    if status != 0:
        if status == 1 and not interrupted and runs("-m", "pip", "check"):
            unfinished.unlink()  # A failed download: what worked offline before still works.
        sys.exit("The installation failed (see above). Check the network and run this again.")
    for done in (VENV / "installed-base", stamp):
        done.write_text(wanted)
    unfinished.unlink()


def named(option: str) -> Path | None:
    """The file or folder that an argument names, if it is not an option or an option's value."""
    exists = option and not option.startswith("-") and os.path.exists(ROOT / option)
    return (ROOT / option).resolve() if exists else None


def in_own_copy(option: str) -> str:
    """An argument that names an original stands for the copy of it."""
    path = named(option)
    if path and path.is_relative_to(ROOT / ORIGINALS):
        return str(ROOT / OWN_COPY / path.relative_to(ROOT / ORIGINALS))
    return option


def place(options: list[str], chapters: str) -> tuple[Path, str]:
    """The folder that JupyterLab shows, and the notebook that it opens there.

    A student is shown only their own copy, unless they ask for something outside it.
    """
    paths = [path for path in map(named, options) if path]
    own = (ROOT / OWN_COPY).resolve()
    rooted = any(option.startswith(("--notebook-dir", "--ServerApp.root")) for option in options)
    if chapters == OWN_COPY and not rooted and all(path.is_relative_to(own) for path in paths):
        folder, first = own, FIRST_CHAPTER
    else:
        folder, first = ROOT, f"{chapters}/{FIRST_CHAPTER}"
    files = [path for path in paths if path.is_file() and path.is_relative_to(folder)]
    return folder, files[0].relative_to(folder).as_posix() if files else first


def lab_command(options: list[str], chapters: str = OWN_COPY) -> list[str]:
    return lab_arguments(*place(options, chapters), options)


def open_lab(options: list[str], chapters: str) -> int:
    try:
        if reuse(*place(options, chapters), options):
            return 0
    except TimeoutError as error:
        sys.exit(f"run.py: {error}")
    return hand_over(lab_command(options, chapters))


def make_own_copy(*options: str) -> None:
    command = [str(PYTHON), "tools/make_own_copy.py", str(ROOT / OWN_COPY), *options]
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def pytest_command(options: list[str]) -> list[str]:
    quick = ["-o", f"testpaths={QUICK_TESTS}", "-m", "not (slow or browser or notebook)"]
    others = [option for option in options if option != "--quick"]
    return ["-m", "pytest", *(quick if "--quick" in options else []), *others]


def hand_over(arguments: list[str]) -> int:
    os.chdir(ROOT)
    return become(PYTHON, arguments)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an old Python meets first)
        sys.exit(f"The workbook needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    tolerate_any_console()
    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if task in ("-h", "--help"):
        print(__doc__)
        return 0
    if task == "test":
        install("test,book")
        return hand_over(pytest_command(rest))
    if task == "lint":
        install("lint")
        statuses = [subprocess.call([str(PYTHON), *line.split()], cwd=ROOT) for line in LINTERS]
        return int(any(statuses))
    if task == "refresh":
        install()
        return hand_over(["tools/refresh_notebooks.py", *(os.path.abspath(p) for p in rest)])
    if task == "edit":
        install()
        return open_lab(rest, ORIGINALS)
    if task == "update":
        install()
        make_own_copy("--quiet")
        return hand_over(["-m", "courseware.cli", "update", OWN_COPY, *rest])
    if task and not task.startswith("-") and not (ROOT / task).exists():
        sys.exit(f"{task!r} is neither a task nor a file of the workbook.\n\n{__doc__}")
    install()
    make_own_copy()
    return open_lab([in_own_copy(option) for option in arguments], OWN_COPY)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to continue.")
