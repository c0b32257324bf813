"""Stages 2 and 3 of project 19: the Earth's shadow, and eclipses of the Moon."""

from collections.abc import Callable
from functools import cache
from typing import Any

import erfa
import numpy as np

from course_lib._support.arrays import Array, dot, norm, unit
from course_lib.dates import calendar_date, julian_date
from course_lib.orbit import EARTH_RADIUS
from courseware.chapters.ch19.phases import FIRST_NEW_MOON, SYNODIC, phase
from courseware.chapters.ch19.sun_moon import DAY, MOON_RADIUS, SUN_RADIUS, moon, sun
from courseware.checks import parse_answer
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, trial
from courseware.checks.verdict import Verdict, wrong

# Exercise 19.2: the ecliptic limits

ATMOSPHERE = 1.01
"""Danjon's rule: the atmosphere enlarges the Earth by this factor in casting its shadow."""

DECADE = (2021, 2030)
SPANS = ((1958, 1959), DECADE)
"""The short span is tested first, so that a wrong answer is reported quickly."""
COLUMNS = ("the time", "the umbral magnitude", "the penumbral magnitude")
WITHIN = np.array([10 / DAY, 0.002, 0.002])
REFINE_THE_TIME = (
    "Close in on the least separation. A minimiser stops too soon on a number as large as a "
    "Julian date: let it vary the days from the full moon instead."
)
TIME_STEP = 0.01
"""In days. Over this time, the Moon's path relative to the shadow is taken as straight."""


def _limits(case: Case, **instead: float) -> tuple[float, ...]:
    c = case
    right = {
        "umbra": c.p + c.p_sun - c.s_sun,
        "penumbra": c.p + c.p_sun + c.s_sun,
        "solar": c.p - c.p_sun + c.s_sun + c.s,
        "limit": _limit(c, c.q),
    }
    return tuple((right | instead).values())


def _limit(case: Case, q: float) -> float:
    return float(case.d * np.hypot(1 / np.tan(case.i), 1 / (1 - q)))


derivation(
    "ecliptic-limits",
    _limits,
    symbols="p p_sun s s_sun d i q",
    cases=[
        {"p": 0.017, "p_sun": 0.0007, "s": 0.0045, "s_sun": 0.0052, "d": 0.02, "i": 0.3, "q": 0.2},
        {"p": 0.031, "p_sun": 0.0023, "s": 0.0071, "s_sun": 0.0034, "d": 0.05, "i": 0.7, "q": 0.4},
    ],
    parts=("umbra", "penumbra", "solar", "limit"),
    mistakes={
        "Your umbra is the larger. It narrows away from the Sun, and the penumbra widens.": (
            lambda c: _limits(c, umbra=_limits(c)[1], penumbra=_limits(c)[0])
        ),
        "Look at the sign of the Sun's parallax in the umbra. A Sun as small as the Earth would "
        "cast a cylinder, whose radius is p.": lambda c: _limits(c, umbra=c.p - c.p_sun - c.s_sun),
        "Your solar is for an observer at the Earth's centre. One at its edge sees the Moon, and "
        "the Sun, displaced.": lambda c: _limits(c, solar=c.s + c.s_sun),
        "In solar, the observer's place shifts the Sun and the Moon the same way: only the "
        "difference of their parallaxes counts.": lambda c: _limits(
            c, solar=c.p + c.p_sun + c.s_sun + c.s
        ),
        "Your limit makes the distance d at full moon. The path is slanted, and comes closer "
        "before or after.": lambda c: _limits(c, limit=c.d / np.tan(c.i)),
        "Your shadow stands still. Ride with it: the Moon's path is then steeper than i.": (
            lambda c: _limits(c, limit=_limit(c, 0))
        ),
        "Your shadow moves against the Moon. Both go eastward.": (
            lambda c: _limits(c, limit=_limit(c, -c.q))
        ),
    },
    remark="Put the numbers in. How many full moons can fall within the limits of one node?",
)


# Exercise 19.3: the lunar eclipses of a decade


def _offset(jd: Array) -> Array:
    """The vector from the centre of the shadow to the Moon, on a sphere of unit radius."""
    return unit(moon(jd)) + unit(sun(jd))


def _closest(full: Array) -> Array:
    """The time of closest approach to the shadow's centre, near each full moon."""
    jd = full
    for _ in range(2):
        before, after = _offset(jd - TIME_STEP), _offset(jd + TIME_STEP)
        step = after - before
        jd = jd - TIME_STEP * dot(before + after, step) / dot(step, step)
    return jd


def _times_and_magnitudes(
    jd: Array, atmosphere: float = ATMOSPHERE, edge: float = 1, width: float = 2
) -> Array:
    """A row of ``COLUMNS`` for each date, by Workbook (19.2). The keywords reproduce mistakes."""
    to_moon, to_sun = moon(jd), sun(jd)
    separation = erfa.sepp(to_moon, -to_sun)
    s = MOON_RADIUS / norm(to_moon)
    s_sun = SUN_RADIUS / norm(to_sun)
    parallaxes = EARTH_RADIUS * (atmosphere / norm(to_moon) + 1 / norm(to_sun))
    radii = parallaxes - s_sun, parallaxes + s_sun
    return np.column_stack(
        [jd, *((radius + edge * s - separation) / (width * s) for radius in radii)]
    )


def full_moon_number(jd: Array) -> Array:
    """The k of the full moon nearest to each date."""
    return np.floor((jd - FIRST_NEW_MOON) / SYNODIC) + 0.5


@cache
def lunar_eclipses(first: int, last: int) -> Array:
    """A row of COLUMNS for each eclipse of those years."""
    start, end = julian_date(f"{first}-01-01"), julian_date(f"{last + 1}-01-01")
    low, high = full_moon_number(np.array([start, end]))
    rows = _times_and_magnitudes(_closest(phase(np.arange(low, high + 1), steps=3)))
    jd, _, penumbral = rows.T
    return rows[(penumbral > 0) & (start <= jd) & (jd < end)]


def kinds(rows: Array) -> tuple[int, int, int]:
    """How many are penumbral, partial and total."""
    penumbral, partial, total = np.bincount(np.digitize(rows[:, 1], (0, 1)), minlength=3)
    return penumbral, partial, total


MISTAKES: dict[str, Callable[[Array], Array]] = {
    "Those are the instants of full moon. The Moon's path is slanted, and it is closest to the "
    "shadow's centre some minutes before or after.": lambda jd: _times_and_magnitudes(
        phase(full_moon_number(jd))
    ),
    "Your shadow is that of the bare Earth. Multiply the Moon's parallax by 1.01 for the air.": (
        lambda jd: _times_and_magnitudes(jd, atmosphere=1)
    ),
    "Your magnitudes measure the depth of the Moon's centre. Measure that of its inner edge.": (
        lambda jd: _times_and_magnitudes(jd, edge=0)
    ),
    "Your magnitudes are in the Moon's radii. Divide by its diameter.": (
        lambda jd: _times_and_magnitudes(jd, width=1)
    ),
    "The magnitudes are swapped: give the umbral one, and then the penumbral.": (
        lambda jd: _times_and_magnitudes(jd)[:, [0, 2, 1]]
    ),
}


def _day(jd: float) -> str:
    return str(calendar_date(jd))[:10]


def _read(answer: Any, first: int, last: int) -> Array:
    wanted = f"a row of three numbers for each eclipse: {', '.join(COLUMNS)}"
    subject = f"For {first} to {last} the result"
    rows = np.atleast_2d(parse_answer.numbers(answer, wanted, subject))
    if not rows.size:
        raise wrong(f"{subject} is empty, but every year has two eclipses of the Moon or more.")
    if rows.shape[1:] != (3,):
        hint = " Transpose it." if len(rows) == 3 else ""
        raise wrong(f"{subject} has shape {rows.shape}; wanted: {wanted}.{hint}")
    start, end = julian_date(f"{first}-01-01"), julian_date(f"{last + 1}-01-01")
    for jd in rows[:, 0]:
        if not start <= jd < end:
            raise wrong(f"{subject} has the time {jd:.9g}, not a Julian date in those years.")
    return rows


def _compare(given: Array, right: Array) -> None:
    """Reject a wrong list. Values are checked first, since wrong ones also add or lose eclipses."""
    same_day = abs(given[:, None, 0] - right[:, 0]) < 1
    yours, ours = np.nonzero(same_day)
    _compare_values(given[yours], right[ours])
    for jd in given[~same_day.any(axis=1), 0]:
        raise wrong(
            f"There is no eclipse of the Moon on {_day(jd)}. Keep only the full moons whose "
            "penumbral magnitude is above zero."
        )
    for (jd, umbral, penumbral), times in zip(right, same_day.sum(axis=0), strict=True):
        if times > 1:
            raise wrong(f"You have the eclipse of {_day(jd)} more than once.")
        if times == 0 and penumbral > WITHIN[2]:
            clue = "Penumbral ones count too." if umbral < 0 else "Both years are included."
            raise wrong(f"You have missed the eclipse of {_day(jd)}. {clue}")


def _compare_values(given: Array, right: Array) -> None:
    errors = abs(given - right) / WITHIN
    if np.all(errors <= 1):
        return
    for advice, faulty in MISTAKES.items():
        if np.all(abs(given - faulty(right[:, 0])) <= WITHIN):
            raise wrong(advice)
    column = int(np.argmax(errors.max(axis=0) > 1))
    row = np.argmax(errors[:, column])
    yours, ours = given[row, column], right[row, column]
    if column == 0:
        fault = f"is {abs(yours - ours) * DAY:.0f} s out. {REFINE_THE_TIME}"
    else:
        fault = f"is {yours:.4f}; it should be {ours:.4f}. Use the distances of that date."
    raise wrong(f"On {_day(right[row, 0])}, {COLUMNS[column]} {fault}")


def _grade_eclipses(find: Callable[..., Any]) -> Verdict:
    for first, last in SPANS:
        rows = _read(find(first, last), first, last)
        _compare(rows, lunar_eclipses(first, last))
    found = "From 2021 to 2030 you find {} penumbral, {} partial and {} total eclipses."
    return Verdict("correct", f"{found.format(*kinds(rows))} Which were the closest calls?")


trial("lunar-eclipses", _grade_eclipses, "first last")
