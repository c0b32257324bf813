"""Writing your own figures, explorers and exercises, and how the workbook's own are found."""

import json
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from book import ROOT

from courseware import (
    EXPLORERS,
    Choice,
    Slider,
    Toggle,
    exercise,
    explore,
    explorer,
    figure,
    grade,
    trial,
)
from courseware.checks import progress

pytestmark = pytest.mark.usefixtures("forget_what_the_test_registers")

GUIDE = "\n".join(
    re.findall(r"```python\n(.*?)```", (ROOT / "docs/writing.md").read_text("utf-8"), re.S)
)


def python(program, folder=ROOT):
    command = [sys.executable, "-X", "utf8", "-c", program]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


@pytest.mark.filterwarnings("error")
def test_the_guides_examples_work_and_can_be_run_again(capsys):
    for _ in range(2):
        exec(GUIDE, {"__name__": "__main__"})
    assert capsys.readouterr().out.count("That is the circular speed.") == 2
    assert grade("my-escape-speed", lambda r, mu: (2 * mu / r) ** 0.5).status == "correct"
    assert "Your code stopped" in grade("my-root", lambda x: 1 / 0).advice

    circling = EXPLORERS["my-circle"]()
    first = bytes(circling.image.value)
    circling.controls["f"].value = 200
    assert bytes(circling.image.value) != first
    circling.reset()
    assert bytes(circling.image.value) == first  # in the same colour, too


def test_running_a_cell_again_replaces_its_exercise():
    exercise("mine", lambda case: 1.0)
    exercise("mine", lambda case: 3.0)
    assert grade("mine", 3.0)
    assert not grade("mine", 1.0)


def test_a_teachers_formula_is_evaluated_at_every_check():
    variables = {"right": 1.0}
    exercise("mine", lambda case: variables["right"])
    assert grade("mine", 1.0)
    variables["right"] = 3.0
    assert grade("mine", 3.0)


def test_replacing_another_modules_name_is_not_silent():
    exercise("mine", lambda case: 1.0)
    with pytest.warns(UserWarning, match="'mine' of homework replaces"):
        exec("exercise('mine', lambda case: 3.0)", {"__name__": "homework", "exercise": exercise})


@pytest.mark.parametrize(
    "register",
    [
        lambda: figure("empty-focus"),
        lambda: explorer("pendulum"),
        lambda: exercise("own-controller", lambda case: 1.0),
        lambda: trial("period", bool, "a mu"),
    ],
)
def test_the_workbooks_names_cannot_be_taken(register):
    with pytest.raises(ValueError, match="the workbook has its own .* another name"):
        register()
    assert grade("period", lambda a, mu: 2 * np.pi * (a**3 / mu) ** 0.5).status == "correct"


def test_grade_displays_and_records_nothing(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_latest", {})
    verdicts = [grade("raise-apogee", answer) for answer in (1.65, 0.00165, ...)]
    assert [verdict.status for verdict in verdicts] == ["correct", "wrong", "unattempted"]
    assert list(map(bool, verdicts)) == [True, False, False]
    assert "kilometres" in verdicts[1].advice
    assert capsys.readouterr().out == ""
    assert progress._latest == {}


def test_a_judge_may_answer_true_or_false():
    trial("mine", lambda double: np.isclose(double(2), 4), "x")
    assert grade("mine", lambda x: x + x).status == "correct"
    assert grade("mine", lambda x: x).status == "wrong"


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: figure(print), "give the name first"),
        (lambda: figure("mine", (800, 600)), "in inches"),
        (lambda: explorer("mine", e=(0, 1)), "give a Slider"),
        (lambda: (explorer("mine", on=Toggle("on"))(lambda fig: None), explore("mine")), "draw"),
        (lambda: Slider("e", "", 0, 1, 0.1, 5), "low ≤ start ≤ high"),
        (lambda: Slider("e", "", 0, 1, 0, 0.5), "a step"),
        (lambda: Choice("planet", "Earth"), "give a list"),
        (lambda: exercise("mine", 42.0), "lambda case: 42.0"),
        (lambda: exercise("mine", abs, arguments="a mu"), 'cases=[{"a": 2.0, "mu": 2.0}]'),
        (lambda: exercise("mine", abs, arguments="a", cases={"a": 1}), "cases=[{"),
        (lambda: exercise("mine", abs, arguments=["a"]), "in one string"),
        (lambda: (trial("mine", lambda f: None, "x"), grade("mine", abs)), "must return True"),
        (lambda: grade("mine", 1), "choose from"),
    ],
)
def test_an_authors_mistake_gets_advice(mistake, advice):
    with pytest.raises(ValueError, match=re.escape(advice)):
        mistake()


def test_only_the_chapter_that_is_asked_for_is_loaded():
    loaded = python(
        "import sys\n"
        "from courseware import *\n"
        "exercise('mine', lambda case: 1.0)\n"
        "grade('raise-apogee', 1)\n"
        "assert 'pendulum' in EXPLORERS and len(EXPLORERS) > 20\n"
        "EXPLORERS['push-along']\n"
        "print(*sys.modules)"
    )
    assert set(re.findall(r"chapters\.(ch\d\d)", loaded)) == {"ch03"}
    assert not re.findall(r"course_lib\.(moon|satellite)", loaded)


CHAPTER_MODULE = """
from courseware import exercise, figure

exercise("the-answer", lambda case: 42.0)

@figure("a-blank")
def blank(fig):
    '''Nothing at all.'''
"""


@pytest.fixture
def checkout(tmp_path):
    """A copy of the workbook with one more chapter."""
    for name in ("course_lib", "courseware", "data", "docs", "notebooks"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "courseware/chapters/ch42.py").write_text(CHAPTER_MODULE)
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": "### Exercise 42.1 · Everything"},
        {
            "cell_type": "code",
            "metadata": {"tags": ["exercise"]},
            "source": 'check("the-answer", x)',
        },
    ]
    (tmp_path / "notebooks/42-more.ipynb").write_text(json.dumps({"cells": cells, "metadata": {}}))
    return tmp_path


def test_a_new_chapter_needs_only_a_notebook_and_a_module(checkout):
    printed = python(
        "from pathlib import Path\n"
        "from courseware import check, progress, show\n"
        "from courseware.site import pages\n"
        "show('a-blank'), check('the-answer', 42), progress(42)\n"
        "pages.write_sources(Path('site'))",
        checkout,
    )
    assert "Nothing at all." in printed
    assert "Passed: 1 of 1\n✓ 42.1 · Everything" in printed
    assert (
        "notebooks/42-more" in (checkout / "site/index.md").read_text("utf-8").split("Projects")[1]
    )


def test_two_chapters_cannot_register_the_same_name(checkout):
    (checkout / "courseware/chapters/ch43.py").write_text(CHAPTER_MODULE)
    printed = python(
        "from courseware import grade\n"
        "try: grade('the-answer', 42)\n"
        "except ValueError as error: print(error)",
        checkout,
    )
    assert re.search(r"ch42 and again in .*ch43", printed)
