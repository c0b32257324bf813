"""Programs and files made with a release keep working.

Each folder here is the record of one release, made by tools/record_release.py. Its parameter file
and series table were written for that release and read by it. A record is never edited.
"""

import importlib
import json
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from book import CHAPTERS, ROOT, cells
from matplotlib import pyplot

import courseware
from course_lib.moon import Series, read_theory, working
from courseware.checks.exercise import EXERCISES
from courseware.explorers.figure import FIGURES
from tools.record_release import columns, find, flags, parameters

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/surface.json"))
ARCSEC = np.pi / 648000
CHAPTERS_CODE = "\n".join(source for path in CHAPTERS for _, _, source, _ in cells(path))
SHOWN_NOW = set(re.findall(r'^show\("([\w-]+)"\)', CHAPTERS_CODE, re.M))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def surface(request):
    return json.loads((request.param / "surface.json").read_text(encoding="utf-8"))


def chapters():
    for folder in RELEASES:
        text = (folder / "chapters.txt").read_text(encoding="utf-8")
        _, *pieces = re.split(r"^# %% (.*)\n", text, flags=re.M)
        for name, program in zip(pieces[::2], pieces[1::2], strict=True):
            yield pytest.param(program, id=f"{folder.name}-{name}")


def by_position(written):
    stars = [k for k, text in enumerate(written) if text[0] == "*"]
    return written[: stars[0]] if stars else written


def still_accepts(old, new):
    """Whether every call that suited the old parameters means the same with the new."""
    if old is None:
        return True
    if new is None:
        return False
    kept = {*new, *(text.split("=")[0] for text in new), "*"}
    added = {text for text in new if text not in old and text[0] != "*"}
    old_order = [text.split("=")[0] for text in by_position(old)]
    new_order = [text.split("=")[0] for text in by_position(new)]
    return (
        set(old) <= kept
        and all("=" in text for text in added)
        and new_order[: len(old_order)] == old_order
    )


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("a b=1 * c=2", True),
        ("a=0 b=1 d=3 * c=2 e=4", True),
        ("a b=1 c=2", True),
        ("a b=2 * c=2", False),
        ("a b * c=2", False),
        ("x b=1 * c=2", False),
        ("a d=3 b=1 * c=2", False),
        ("a * b=1 c=2", False),
        ("a b=1", False),
        ("a b=1 * c=2 e", False),
    ],
)
def test_what_counts_as_the_same_arguments(new, accepted):
    assert still_accepts(["a", "b=1", "*", "c=2"], new.split()) == accepted


def test_every_module_imports_and_exports_what_it_did(surface):
    for name, exported in surface["modules"].items():
        module = importlib.import_module(name)
        assert set(exported) <= set(getattr(module, "__all__", ())), name


def test_every_name_resolves_with_the_same_arguments(surface):
    now = {name: parameters(find(name)) for name in surface["names"]}
    changed = [name for name, old in surface["names"].items() if not still_accepts(old, now[name])]
    assert changed == []


@pytest.mark.parametrize(
    "program",
    [
        "from course_lib import moon; moon.harmonic_balance.Trial; moon.engine.equatorial",
        "from course_lib.moon import places; places.BLOCK = 7\n"
        "from course_lib.moon.almanac.places import BLOCK; assert BLOCK == 7",
        "from course_lib import satellite; satellite.series.Series.integrated",
        "from course_lib import classroom; classroom.figures.gauss; classroom.exercises.lunar",
        "from course_lib.moon import hill; from course_lib.moon.places import *; ephemeris",
        "from course_lib.satellite.mean_elements import mean_elements as f, synchronous_state\n"
        "from course_lib import satellite; assert satellite.mean_elements is f",
        "import course_lib, courseware; assert course_lib.classroom.grade is courseware.grade",
        "from course_lib.classroom import *; from course_lib.classroom.drawing.marks import arrow\n"
        "import courseware.drawing as new; assert new.__name__ == 'courseware.drawing'; check",
        "from course_lib.satellite.waves import WaveSum; from course_lib.cli import main",
        "from jupyter_server.extension.manager import ExtensionPackage as Package\n"
        "(point,) = Package(name='course_lib._server', enabled=True).extension_points.values()\n"
        "assert point.validate()",
    ],
)
def test_old_paths_in_a_fresh_interpreter(program):
    subprocess.run(
        [sys.executable, "-W", "error:::course_lib", "-c", program], cwd=ROOT, check=True
    )


def test_a_folder_that_git_leaves_behind_does_not_hide_an_old_path(tmp_path):
    shutil.copytree(ROOT / "course_lib", tmp_path / "course_lib")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    (tmp_path / "course_lib/satellite/keeping/__pycache__").mkdir(parents=True)
    program = "from course_lib.satellite.keeping.loop import keep_station"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


@pytest.mark.parametrize("module", ["course_lib.moon.regenerate", "course_lib.cli"])
def test_the_modules_that_run_as_programs(module):
    command = [sys.executable, "-W", "error::RuntimeWarning", "-m", module, "--help"]
    assert subprocess.check_output(command, cwd=ROOT).startswith(b"usage: ")


def test_the_commands_keep_their_flags(surface):
    for command, old in surface["commands"].items():
        assert set(old) <= set(flags(command)), command


def test_the_commands_keep_their_columns(surface):
    now = columns()
    for command, old in surface.get("columns", {}).items():
        assert [name for name in now[command] if name in old] == old, command


def test_figures_explorers_and_exercises_keep_their_names_and_what_they_take(surface):
    for name, old in surface["figures"].items():
        assert still_accepts(old, parameters(FIGURES[name].paint)), name
    for name, controls in surface["explorers"].items():
        assert set(controls) <= set(courseware.EXPLORERS[name].controls), name
    for name, arguments in surface["exercises"].items():
        assert EXERCISES[name].arguments == arguments, name


@pytest.mark.parametrize("program", list(chapters()))
def test_a_released_chapter_runs_and_its_solutions_pass(program, monkeypatch):
    statuses = defaultdict(list)

    def check(name, answer):
        statuses[name].append(courseware.grade(name, answer).status)

    def show(name, *data, **options):
        if data or options or name not in SHOWN_NOW:  # The chapters' tests draw the others.
            FIGURES[name].build(*data, **options)

    monkeypatch.setattr(courseware, "check", check)
    monkeypatch.setattr(courseware, "show", show)
    monkeypatch.setattr(courseware, "explore", lambda name: courseware.EXPLORERS[name])
    pyplot.switch_backend("agg")
    exec(program, {})
    pyplot.close("all")
    assert len(statuses) >= 3
    assert statuses == dict.fromkeys(statuses, ["unattempted", "correct"])


def numerical_answers():
    for path in sorted(HERE.glob("*/answers.json")):
        for chapter in json.loads(path.read_text(encoding="utf-8")).values():
            for name, answer in chapter.items():
                yield pytest.param(name, answer, id=f"{path.parent.name}-{name}")


@pytest.mark.parametrize(("name", "answer"), list(numerical_answers()))
def test_a_right_answer_that_was_typed_in_as_numbers_still_passes(name, answer):
    verdict = courseware.grade(name, answer)
    assert verdict.status == "correct", verdict.advice


def test_a_parameter_file_of_format_1():
    theory = read_theory(HERE / "0.1.0/parameters.toml", "j2")
    assert theory.parameters.sun_eccentricity == 0.0167
    assert theory.parameters.sine_parallax_arcsec == 3422.6
    longitude = theory.series["solar-longitude"]
    assert longitude.coefficient(l=1) == pytest.approx(22640.0, abs=1e-4)
    assert longitude.coefficient(D=1) == pytest.approx(-125.155, abs=0.002)
    assert longitude.coefficient(l=2, F=-2) == -1.298
    assert theory.series["solar-latitude"].coefficient(F=1) == pytest.approx(18461.0, abs=1e-4)
    planetary = theory.series["planetary-latitude"]
    assert planetary.coefficient(trig="cos", V=40, E=-41) == pytest.approx(0.125)
    moved = working(2442056, theory)["mean_Omega"] - working(2442056, "j2")["mean_Omega"]
    assert moved / ARCSEC == pytest.approx(10, abs=1e-5)


def test_a_series_table_as_text():
    path = HERE / "0.1.0/series.txt"
    series = Series.read(path)
    names = path.read_text(encoding="utf-8").splitlines()[1].split()[:-3]
    *multiples, power, amplitude, phase_deg = np.loadtxt(path, skiprows=2).T
    angles = np.linspace(0.3, 5.0, len(names))
    T = 0.7
    by_hand = amplitude * T**power * np.sin(angles @ multiples + np.radians(phase_deg))
    total = series.evaluate(dict(zip(names, angles, strict=True), T=T))
    assert len(series) == 6
    assert total == pytest.approx(by_hand.sum(), abs=1e-6)
