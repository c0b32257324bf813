import math

import numpy as np
import pytest
import sympy
from answers import RIGHT, SLIPS, now
from book import LAST

from courseware import check, progress, table
from courseware.checks import progress as _progress
from courseware.checks.derivation import Derivation
from courseware.checks.exercise import EXERCISES, Trial
from courseware.checks.finding import Finding

COMPARED = [name for name in EXERCISES.defined_in if not isinstance(EXERCISES[name], Trial)]


def compared(name):
    """The part of a question that has one right answer."""
    question = EXERCISES[name]
    return question.claim if isinstance(question, Finding) else question


def as_student(exercise, formula):
    """The answer of a student who has this formula in mind."""
    cases = exercise.cases()
    if isinstance(exercise, Derivation):
        return as_expression(exercise, formula)
    if not exercise.arguments:
        return formula(cases[0])
    names = exercise.arguments.split()

    def function(*values):
        for case in cases:
            if all(same(getattr(case, n), v) for n, v in zip(names, values, strict=True)):
                return results[id(case)]

    results = {id(case): formula(case) for case in cases}
    return function


def same(ours, given):
    return ours is given or np.array_equal(ours, given)


def as_expression(exercise, formula):
    """A sympy expression that takes the formula's value in each case."""
    cases = exercise.cases()
    mix = sum(sympy.Symbol(n) * sympy.sqrt(k + 2) for k, n in enumerate(exercise.symbols))
    places = [float(mix.subs({n: getattr(case, n) for n in exercise.symbols})) for case in cases]
    columns = np.array([np.atleast_1d(formula(case)) for case in cases], dtype=float).T
    near = [abs(mix - place) < 1e-12 * abs(place) for place in places]
    return [sympy.Piecewise(*zip(column, near, strict=True)) for column in columns]


@pytest.mark.parametrize("name", COMPARED)
def test_each_known_mistake_earns_its_own_advice(name):
    exercise = compared(name)
    assert exercise.mistakes
    for advice, formula in exercise.mistakes.items():
        verdict = exercise.grade(as_student(exercise, formula))
        assert (verdict.status, verdict.advice) == ("wrong", advice)


@pytest.mark.parametrize("name", COMPARED)
@pytest.mark.parametrize("factor", [0, -1, 1.1])
def test_near_misses_fail(name, factor):
    exercise = compared(name)
    answer = as_student(exercise, lambda case: factor * np.asarray(exercise.truth(case)))
    assert exercise.grade(answer).status == "wrong"


@pytest.mark.parametrize(("name", "answer", "advice"), SLIPS, ids=[row[0] for row in SLIPS])
def test_typical_slips(name, answer, advice):
    verdict = EXERCISES[name].grade(now(answer))
    assert verdict.status == "wrong"
    assert advice in verdict.advice
    assert ("<img" in verdict._repr_html_()) == bool(verdict.panels)


@pytest.mark.parametrize(("name", "answer"), RIGHT, ids=[row[0] for row in RIGHT])
def test_right_answers_written_another_way(name, answer):
    verdict = EXERCISES[name].grade(now(answer))
    assert verdict.status == "correct", verdict.advice


def test_an_answer_cannot_spoil_the_next_check():
    def vandal(position, velocity, mu):
        position *= 0
        return 1.0

    before = EXERCISES["size-from-state"].cases()[0].position.copy()
    EXERCISES["size-from-state"].grade(vandal)
    assert np.array_equal(EXERCISES["size-from-state"].cases()[0].position, before)


def period(a, mu):
    return 2 * math.pi * math.sqrt(a**3 / mu)


def test_progress_shows_the_latest_verdicts(capsys, monkeypatch):
    monkeypatch.setattr(_progress, "_latest", {})
    for name, answer in (
        ("period", period),
        ("raise-apogee", 9),
        ("raise-apogee", 1.65),
        ("focus-after-burn", 0),
    ):
        check(name, answer)
    capsys.readouterr()
    progress("03")
    listed = capsys.readouterr().out
    assert listed.startswith("Passed: 1 of")
    assert (listed.count("✓"), listed.count("✗")) == (1, 1)
    with pytest.raises(ValueError, match=f"from 0 to {LAST}"):
        progress(LAST + 1)


def test_check_and_table_print_outside_a_notebook(capsys):
    check("ion-spiral", 207)
    table({"x": (-1e-9, 2)}, ["p", "q"], ".2f")
    assert capsys.readouterr().out.split()[-5:] == ["p", "q", "x", "0.00", "2.00"]
