"""Every exercise accepts right answers, and gives the intended advice on wrong ones."""

import functools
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


def evaluated(exercise, formula):
    """The formula's result in each of the exercise's cases."""
    return [formula(case) for case in exercise.cases()]


@functools.cache
def right_results(name):
    return evaluated(compared(name), compared(name).truth)


def as_student(exercise, results):
    """An answer, of the kind that the exercise takes, which gives these results in its cases."""
    if isinstance(exercise, Derivation):
        return as_expressions(exercise, results)
    if not exercise.arguments:
        return results[0]
    cases, names = exercise.cases(), exercise.arguments.split()

    def function(*values):
        for case, result in zip(cases, results, strict=True):
            if all(same(getattr(case, n), v) for n, v in zip(names, values, strict=True)):
                return result

    return function


def same(ours, given):
    return ours is given or np.array_equal(ours, given)


def as_expressions(exercise, results):
    """For each part of the answer, a sympy function that looks up its value in each case."""
    points = [[float(getattr(case, n)) for n in exercise.symbols] for case in exercise.cases()]

    def expression(column):
        class Lookup(sympy.Function):
            @classmethod
            def eval(cls, *values):
                if all(value.is_Number for value in values):
                    return sympy.Float(column[points.index(list(map(float, values)))])

        return Lookup(*map(sympy.Symbol, exercise.symbols))

    columns = np.array([np.atleast_1d(result) for result in results], dtype=float).T
    return [expression(column) for column in columns]


@pytest.mark.parametrize("name", COMPARED)
def test_each_listed_mistake_is_distinct_from_the_right_answer_and_from_the_others(name):
    """Submit each mistake's own formula, and expect the advice that is listed with it.

    This fails if a mistake is accepted as right, or gets the advice of another mistake. It cannot
    tell whether the advice describes the formula truly. ``test_typical_slips`` tests that, for the
    wrong answers that are written independently in answers/.
    """
    exercise = compared(name)
    assert exercise.mistakes
    for advice, formula in exercise.mistakes.items():
        verdict = exercise.grade(as_student(exercise, evaluated(exercise, formula)))
        assert (verdict.status, verdict.advice) == ("wrong", advice)


@pytest.mark.parametrize("name", COMPARED)
@pytest.mark.parametrize("factor", [0, -1, 1.1])
def test_near_misses_fail(name, factor):
    exercise = compared(name)
    answer = as_student(exercise, [factor * np.asarray(right) for right in right_results(name)])
    assert exercise.grade(answer).status == "wrong"


@pytest.mark.parametrize("name", COMPARED)
def test_the_right_values_pass_when_they_are_computed_again(name):
    """The checker caches its right values, so they must be the same at every evaluation."""
    exercise = compared(name)
    assert exercise.grade(as_student(exercise, right_results(name)))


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
    def changes_its_argument(position, velocity, mu):
        position *= 0
        return 1.0

    before = EXERCISES["size-from-state"].cases()[0].position.copy()
    EXERCISES["size-from-state"].grade(changes_its_argument)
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
