"""Stages 4 and 5 of project 19: continued fractions, and the saros."""

import math
from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from courseware.chapters.ch19.lunar_eclipses import DECADE, full_moon_number, lunar_eclipses
from courseware.chapters.ch19.phases import phase
from courseware.checks.exercise import exercise
from courseware.checks.finding import Evidence, finding

# Exercise 19.4: continued fractions

SAROS, INEX = 223, 358
"""In synodic months."""
MAX_MONTHS = 400


def _partial_quotients(x: float, count: int) -> list[int]:
    """The partial quotients of the continued fraction for x. Workbook (19.3)."""
    quotients = []
    for _ in range(count):
        quotients.append(math.floor(x))
        x = 1 / (x - quotients[-1])
    return quotients


def convergents(x: float, count: int, first: tuple[int, int] = (1, 0)) -> Array:
    """Rows of numerator and denominator. ``first`` starts the recurrence."""
    rows = [np.array(first[::-1]), np.array(first)]
    for quotient in _partial_quotients(x, count):
        rows.append(quotient * rows[-1] + rows[-2])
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


# Exercise 19.5: the best eclipse cycle


@cache
def _intervals(months: int) -> Array:
    """The days from the full moon of each eclipse of the decade to the one ``months`` later."""
    k = full_moon_number(lunar_eclipses(*DECADE)[:, 0])
    now, later = phase(np.array([k, k + months]), steps=5)
    return np.asarray(later - now)


def _scatter(months: float) -> float:
    if months != round(months):
        raise ValueError(f"N = {months:.6g} does not lead to a full moon. Use whole numbers.")
    return float(24 * _intervals(round(months)).std())


def _westward_shift(months: int) -> float:
    return float(360 * (_intervals(months).mean() % 1))


def _was_tried(found: Array, months: Array, _: Array) -> str | None:
    return None if round(found[0]) in months else "Your best N is not among those that you tried."


finding(
    "saros",
    lambda _: (SAROS, _westward_shift(SAROS)),
    parts=("N", "the shift"),
    within=(0.01, 3),
    asked="to within 3°",
    mistakes={
        "That cycle returns to the node best of all, but look at its scatter.": (
            lambda _: (INEX, _westward_shift(INEX))
        ),
        "That is the shift eastward. A later eclipse finds the Earth turned further to the east, "
        "so the Moon stands over a place further west.": lambda _: (
            SAROS,
            360 - _westward_shift(SAROS),
        ),
    },
    evidence=Evidence(
        x="N (months)",
        y="the scatter (hours)",
        measure=_scatter,
        allowed=(1, MAX_MONTHS),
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
    answer_unit=("", "°"),
)
