import re
import tomllib

import pytest
import yaml
from book import ROOT

from tools import check_versions

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
CONDA = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
LOWEST = tuple(map(int, PROJECT["requires-python"].removeprefix(">=").split(".")))


def test_conda_and_pip_ask_for_the_same_things():
    tests = PROJECT["optional-dependencies"]["test"]
    for_nbval = [package for package in tests if package.startswith(("nbval", "pytest"))]
    _python, *packages, through_pip = CONDA
    assert set(packages) == {"pip", *PROJECT["dependencies"], *for_nbval}
    assert through_pip == {"pip": ["-e ."]}


def test_binder_is_given_a_supported_python_in_the_form_it_reads():
    pinned = re.fullmatch(r"python=(\d+)\.(\d+)", CONDA[0])
    assert pinned, "begin the dependencies in environment.yml with a line like python=3.12"
    assert tuple(map(int, pinned.groups())) >= LOWEST


def test_the_subset_for_the_lowest_and_newest_versions_names_real_paths():
    paths = [word for run in check_versions.SUBSET for word in run if "/" in word]
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_pythons_chosen_for_the_lowest_and_newest_versions():
    def build(version, implementation="cpython", variant="default"):
        return dict(version=version, path=version, implementation=implementation, variant=variant)

    lowest = f"3.{LOWEST[1]}.2"
    listing = [
        build("3.9.18"),
        build(lowest),
        build("3.40.1"),
        build("3.41.0rc1"),
        build("3.42.0", variant="freethreaded"),
        build("3.43.0", implementation="pypy"),
    ]
    pythons = check_versions.usable(listing)
    assert check_versions.choose("lowest", pythons) == lowest
    assert check_versions.choose("newest", pythons) == "3.40.1"
    with pytest.raises(SystemExit, match="need Python"):
        check_versions.choose("lowest", check_versions.usable([build("3.40.1")]))
