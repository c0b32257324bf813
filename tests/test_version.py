"""pip replaces an installation only if the version differs, so every change must change it."""

import shutil
import tomllib

import pytest
from book import ROOT
from packaging.version import Version

import course_lib
import courseware
from course_lib._version import RELEASE, SHIPPED, shipped_files, version_of
from courseware.cli import main

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checkout")
    for name in ["pyproject.toml", *shipped_files(ROOT)]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / name, folder / name)
    return folder


def test_the_command_and_both_packages_give_the_same_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert stopped.value.code == 0
    assert capsys.readouterr().out == f"workbook {course_lib.__version__}\n"
    assert courseware.__version__ == course_lib.__version__ == str(Version(version_of(ROOT)))


def test_the_build_takes_its_version_from_the_folders_that_it_ships():
    assert "version" not in SETTINGS["project"]
    assert SETTINGS["tool"]["hatch"]["version"]["expression"] == "current_version()"
    assert SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"] == list(SHIPPED)


@pytest.mark.parametrize(
    "name",
    [
        "notebooks/03-a-push-along-the-path.ipynb",
        "notebooks/42-new.ipynb",
        "course_lib/gauss/rates.py",
        "courseware/site/static/book.css",
        "data/egm96.txt",
        "docs/teaching.md",
        "pyproject.toml",
    ],
)
def test_a_changed_or_added_file_changes_the_version(checkout, name):
    before = Version(version_of(checkout))
    with (checkout / name).open("a") as file:
        file.write("\n")
    assert Version(version_of(checkout)) != before


@pytest.mark.parametrize(
    "name",
    ["course_lib/__pycache__/a.pyc", "notebooks/.ipynb_checkpoints/a.ipynb", "data/.DS_Store"],
)
def test_what_programs_leave_behind_does_not(checkout, name):
    before = version_of(checkout)
    (checkout / name).parent.mkdir(exist_ok=True)
    (checkout / name).write_text("anything")
    assert version_of(checkout) == before


def test_the_release_number_is_past_every_recorded_release():
    recorded = [Version(path.parent.name) for path in ROOT.glob("tests/release/*/surface.json")]
    assert Version(RELEASE) > max(recorded), "raise RELEASE in course_lib/_version.py"
