"""Run a quick subset of the tests at both ends of the versions that pyproject.toml allows.

    python tools/check_versions.py                       both ends
    python tools/check_versions.py lowest                the lowest Python and packages declared
    python tools/check_versions.py newest                the newest Python here, and newest packages
    python tools/check_versions.py lowest tests/release  other arguments go to pytest instead

Needs a network. Everything, uv included, is installed in a temporary folder. No Python is
downloaded. uv does not read pip's configuration, so give it a mirror in UV_DEFAULT_INDEX.
"""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RESOLUTIONS = {"lowest": "lowest-direct", "newest": "highest"}
UV = "uv>=0.8"

# Each is one run of pytest, which fails if a path is missing or if -k selects nothing.
SUBSET = [
    [
        "tests/course_lib/orbit",
        "tests/course_lib/gauss",
        "tests/course_lib/poisson/test_brackets.py",
        "tests/course_lib/satellite/test_field.py",
        "tests/course_lib/satellite/test_two_line.py",
        "tests/course_lib/test_dates.py",
        "tests/course_lib/test_units.py",
        "notebooks/03-a-push-along-the-path.ipynb",
        "notebooks/14-the-ephemeris-programme.ipynb",
    ],
    ["tests/course_lib/moon", "-k", "table_5 or table_6"],
    ["tests/courseware", "-k", "push-along"],
]

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
ENVIRONMENT["UV_PYTHON_DOWNLOADS"] = "never"


def run(*command: str | Path) -> None:
    print("+", *command, flush=True)
    subprocess.run(command, cwd=ROOT, env=ENVIRONMENT, check=True)


def program(environment: Path, name: str) -> Path:
    if os.name == "nt":
        return environment / "Scripts" / f"{name}.exe"
    return environment / "bin" / name


def install_uv(folder: Path) -> Path:
    venv.create(folder, with_pip=True)
    run(program(folder, "python"), "-m", "pip", "install", "-q", "--disable-pip-version-check", UV)
    return program(folder, "uv")


def installed_pythons(uv: Path) -> dict[tuple[int, ...], str]:
    """The path of each released CPython that uv knows, or that is on PATH or under pyenv."""
    # pyenv puts only the selected version on PATH; its shims for the others refuse to run.
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    folders = [str(folder) for folder in sorted(pyenv.glob("versions/*/bin"))]
    search_path = os.pathsep.join([*folders, *os.get_exec_path()])
    listing = subprocess.check_output(
        [uv, "python", "list", "--quiet", "--only-installed", "--output-format", "json"],
        cwd=ROOT,
        env={**ENVIRONMENT, "PATH": search_path},
    )
    return usable(json.loads(listing))


def usable(listing: list[dict[str, str]]) -> dict[tuple[int, ...], str]:
    """Leave out the builds for which numpy and scipy may have no wheels, such as 3.14.0rc1."""
    found: dict[tuple[int, ...], str] = {}
    for python in listing:
        parts = python["version"].split(".")
        released = all(part.isdigit() for part in parts)
        if released and python["implementation"] == "cpython" and python["variant"] == "default":
            found.setdefault(tuple(map(int, parts)), python["path"])
    return found


def choose(end: str, pythons: dict[tuple[int, ...], str]) -> str:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["requires-python"].removeprefix(">=")
    lowest = tuple(map(int, declared.split(".")))
    if end == "lowest":
        versions = [version for version in pythons if version[:2] == lowest]
    else:
        versions = [version for version in pythons if version >= lowest]
    if not versions:
        sys.exit(f"The {end} versions need Python {declared}; put it on PATH or under pyenv.")
    return pythons[max(versions)]


def check(end: str, uv: Path, base: str, folder: Path, runs: list[list[str]]) -> None:
    run(uv, "venv", "--python", base, folder)
    python = program(folder, "python")
    run(uv, "pip", "install", "--python", python, "--resolution", RESOLUTIONS[end], "-e", ".[test]")
    for tests in runs:
        run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests)


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    ends = list(RESOLUTIONS)
    if arguments and arguments[0] in RESOLUTIONS:
        ends = [arguments.pop(0)]
    runs = [arguments] if arguments else SUBSET

    failed = []
    with tempfile.TemporaryDirectory() as name:
        uv = install_uv(Path(name, "uv"))
        pythons = installed_pythons(uv)
        for end in ends:
            try:
                check(end, uv, choose(end, pythons), Path(name, end), runs)
            except subprocess.CalledProcessError:
                failed.append(end)
    for end in ends:
        print(f"The {end} versions {'FAIL' if end in failed else 'work'}.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
