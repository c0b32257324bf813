"""Stages 4 and 5 of project 19: when eclipses repeat."""

import math
from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from courseware.chapters.ch19.lunar import DECADE, count_of, lunar_eclipses
from courseware.chapters.ch19.phases import phase
from courseware.checks.exercise import exercise
from courseware.checks.finding import Evidence, finding

SAROS, INEX = 223, 358
"""Months."""
MOST_MONTHS = 400


def _wholes(x: float, count: int) -> list[int]:
    """The a's of Workbook (19.3)."""
    wholes = []
    for _ in range(count):
        wholes.append(math.floor(x))
        x = 1 / (x - wholes[-1])
    return wholes


def convergents(x: float, count: int, first: tuple[int, int] = (1, 0)) -> Array:
    """Rows of numerator and denominator. ``first`` starts the recurrence."""
    rows = [np.array(first[::-1]), np.array(first)]
    for whole in _wholes(x, count):
        rows.append(whole * rows[-1] + rows[-2])
    return np.array(rows[2:])


exercise(
    "convergents",
    lambda c: convergents(c.x, c.count),
    arguments="x count",
    cases=[{"x": x, "count": 6} for x in (12.368266, math.e, 0.61519726)],
    within=0.01,
    mistakes={
        "Your fractions are upside down. Give the numerator first.": (
            lambda c: convergents(c.x, c.count, first=(0, 1))
        ),
        "You have skipped the first convergent, which is the whole part of x over 1.": (
            lambda c: convergents(c.x, c.count + 1)[1:]
        ),
        "Your list begins with 1/0, which only starts the recurrence. Leave it out.": (
            lambda c: [(1, 0), *convergents(c.x, c.count - 1)]
        ),
    },
    remark="Now hand it the two months. The denominators are your candidates for a cycle.",
)


@cache
def _intervals(months: int) -> Array:
    """Days from the full moon of each eclipse of the decade to that so many months later."""
    k = count_of(lunar_eclipses(*DECADE)[:, 0])
    now, later = phase(np.array([k, k + months]), steps=5)
    return np.asarray(later - now)


def _scatter(months: float) -> float:
    if months != round(months):
        raise ValueError(f"N = {months:.6g} does not lead to a full moon. Use whole numbers.")
    return float(24 * _intervals(round(months)).std())


def _westward(months: int) -> float:
    return float(360 * (_intervals(months).mean() % 1))


def _was_tried(found: Array, months: Array, _: Array) -> str | None:
    return None if round(found[0]) in months else "Your best N is not among those that you tried."


finding(
    "saros",
    lambda _: (SAROS, _westward(SAROS)),
    parts=("N", "the shift"),
    within=(0.01, 3),
    asked="to within 3°",
    mistakes={
        "That cycle returns to the node best of all, but look at its scatter.": (
            lambda _: (INEX, _westward(INEX))
        ),
        "That is the shift eastward. A later eclipse finds the Earth turned further to the east, "
        "so the Moon stands over a place further west.": lambda _: (SAROS, 360 - _westward(SAROS)),
    },
    evidence=Evidence(
        x="N (months)",
        y="the scatter (hours)",
        measure=_scatter,
        allowed=(1, MOST_MONTHS),
        covers=(10, 300),
        least=6,
        tried=8,
        within=0.25,
        mistakes={
            "Your scatter is in days. Give it in hours.": lambda months: _scatter(months) / 24,
            "Your intervals are all alike, so they are between mean phases. Use the true ones.": (
                lambda _: 0.0
            ),
        },
        supports=_was_tried,
    ),
    remark="This is the saros. With it and an old list, you can foretell eclipses by addition.",
)
