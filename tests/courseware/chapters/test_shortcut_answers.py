"""No exercise can be passed without doing it."""

import functools
import itertools
import re

import numpy as np
import pytest
from answers import SHORTCUTS, now
from book import CHAPTERS, cells

from courseware import grade
from courseware.checks.derivation import Derivation
from courseware.checks.exercise import EXERCISES, Exercise, Trial
from courseware.checks.finding import Finding

each_exercise = pytest.mark.parametrize("name", list(EXERCISES.defined_in))
FUNCTIONS = [name for name in EXERCISES.defined_in if EXERCISES[name].arguments]
VALUES = [name for name in EXERCISES.defined_in if name not in FUNCTIONS]
NEEDING_MORE_THAN_A_VALUE = [
    name
    for name in EXERCISES.defined_in
    if isinstance(EXERCISES[name], Finding | Derivation)
    or (isinstance(EXERCISES[name], Exercise) and name in FUNCTIONS)
]
"""The rest either ask for just a value, or are trials, which have no single right value."""
CONSTANTS = (0.0, 1.0, -1.0, 1e20, -1e20, 1e300, 2.0**60 * np.pi, np.inf, np.nan)
NUMBER = re.compile(r"(\d+\.?\d*)(?:e([-+]?\d+)|\s*\\times\s*10\^\{?(-?\d+))?")


def first_truth(question):
    return first_value(question.truth, question.cases).copy()


@functools.cache
def first_value(formula, cases):
    return np.array(formula(cases()[0]), dtype=float)


def some_points(evidence):
    low, high = evidence.covers or np.clip(evidence.allowed, -1e3, 1e3)
    return np.linspace(low, high, max(evidence.least, 20))


def constant_answers(question, number):
    """The number, in each form that the exercise could take."""
    if isinstance(question, Trial):
        return [lambda *_: number, lambda *_: [number], lambda *_: []]
    if isinstance(question, Finding):
        x = some_points(question.evidence)
        return [number, (number, x, np.full_like(x, number)), (number, [number], [number])]
    filled = np.full(first_truth(question).shape, number).tolist()
    return [lambda *_: filled] if question.arguments else [filled]


@each_exercise
def test_a_constant_or_a_huge_value_fails(name):
    for number in CONSTANTS:
        for answer in constant_answers(EXERCISES[name], number):
            assert grade(name, answer).status == "wrong", number


@each_exercise
def test_text_fails(name):
    assert grade(name, "some text").status == "wrong"


@pytest.mark.parametrize("name", NEEDING_MORE_THAN_A_VALUE)
def test_the_right_value_alone_is_not_a_method_or_an_experiment(name):
    question = EXERCISES[name]
    if isinstance(question, Finding):
        found = first_truth(question.claim)
        x = some_points(question.evidence)
        answers = [found, (found, x, x), (found, x, 0 * x + found.flat[0]), (found, [], [])]
    else:
        value = first_truth(question).tolist()
        answers = [value, lambda *_: value]
    assert {grade(name, answer).status for answer in answers} == {"wrong"}


def test_each_exercise_that_takes_a_function_has_a_row_in_shortcuts():
    assert not set(FUNCTIONS) - set(SHORTCUTS), "add them to SHORTCUTS, in answers/"


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if SHORTCUTS.get(name) is not None])
def test_the_librarys_own_function_fails(name):
    verdict = grade(name, now(SHORTCUTS[name]))
    assert verdict.status == "wrong"
    assert re.search("build it yourself|your own", verdict.advice), verdict.advice


def pages_before_exercises():
    """For each exercise, the prose, code and printed output of its chapter, up to its own cell."""
    pages = {}
    for path in CHAPTERS:
        page = []
        for _, tags, source, outputs in cells(path):
            page.append(re.sub(r"\\tag\{.*?\}|\(\d+\.\d+\)|[Ee]xercises? \d+\.\d+", "", source))
            if "exercise" in tags:
                for name in VALUES:
                    if f'"{name}"' in source:
                        pages.setdefault(name, "\n".join(page))
            for output in outputs:
                page.append(
                    "".join(output.get("text", output.get("data", {}).get("text/plain", "")))
                )
    return pages


PAGE_BEFORE = pages_before_exercises()


def printed(page):
    """Each number in the text, in order, without its sign."""
    plain = re.sub(r"(?<=\d)(\{,\}|,|\\,)(?=\d{3}\b)|''(\\!)?(?=\.)|″(?=\.)", "", page)
    return [float(f"{m}e{e or latex or 0}") for m, e, latex in NUMBER.findall(plain)]


def test_numbers_are_read_as_the_chapters_print_them():
    page = r"42,164 km, $384{,}748$, −0″.20, $1''\!.298$, $4\times10^{-7}$, -2.21e-07 and (3, 2)."
    assert printed(page) == [42164, 384748, 0.2, 1.298, 4e-7, 2.21e-7, 3, 2]


@pytest.mark.parametrize("name", PAGE_BEFORE)
def test_no_number_printed_earlier_in_the_chapter_passes(name):
    question = EXERCISES[name]
    question = question.claim if isinstance(question, Finding) else question
    right = first_truth(question)
    numbers = printed(PAGE_BEFORE[name])
    if right.ndim and np.array_equal(right, right.round()):
        # Small whole numbers are on every page. What must not be there is the answer as a list.
        runs = re.findall(r"(?<![(\d])\d+(?:, \d+)+", PAGE_BEFORE[name])
        assert ", ".join(f"{abs(part):.0f}" for part in right) not in runs
        return
    near = [{x for x in numbers if abs(x - abs(part)) <= 0.2 * abs(part)} for part in right.flat]
    for copied in itertools.product(*near):
        answer = np.copysign(np.reshape(copied, right.shape), right).tolist()
        assert not question.grade(answer), f"{answer} is on the page"
