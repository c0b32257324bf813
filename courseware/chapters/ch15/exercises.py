"""The exercises of chapter 15."""

from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, vector
from course_lib.dates import julian_date
from course_lib.moon import PARAMETERS, apparent_sun, ephemeris, solar_terms
from course_lib.moon.series import DELAUNAY
from course_lib.moon.solver.polynomials import POLYNOMIALS
from courseware.checks.exercise import Case, exercise

exercise(
    "error-in-seconds",
    lambda s: 0.23 / (POLYNOMIALS["L"][1] / 36525 / 86400),
    within=0.006,
    asked="to two figures",
    mistakes={
        "That uses the Earth's rotation. The clock is the Moon's own motion.": lambda s: (
            0.23 / 15.04
        ),
        "That uses the month of the phases. Longitude goes round in 27.32 days.": lambda s: (
            0.23 / (POLYNOMIALS["D"][1] / 36525 / 86400)
        ),
    },
)


exercise(
    "dropped-terms",
    lambda s: np.std(s.series.evaluate(dict(zip(DELAUNAY, s.grid, strict=True)))),
    arguments="amplitudes",
    cases=lambda: [_some_terms(first) for first in (3, 9)],
    tolerance=1e-4,
    mistakes={
        "That is the worst case, with every term at its crest at once.": lambda s: abs(
            s.amplitudes
        ).sum(),
        "That is the mean square. Take its root.": lambda s: np.sum(s.amplitudes**2) / 2,
        "The mean squares of the terms add. Sum them; do not average them.": lambda s: np.sqrt(
            np.mean(s.amplitudes**2) / 2
        ),
        "The mean square of a sine is a half.": lambda s: np.sqrt(np.sum(s.amplitudes**2)),
    },
)


def _some_terms(first: int) -> Case:
    series = solar_terms().longitude[first : first + 6]
    grid = np.meshgrid(*[np.arange(9) * 2 * np.pi / 9] * 4)
    return Case(series=series, amplitudes=series.amplitude, grid=grid)


ECLIPSES = {"2017-08-21": 18, "2027-08-02": 10, "2028-07-22": 2}
"""The hour of TT in which each is greatest."""


@cache
def eclipse(day: str) -> tuple[float, float]:
    """Hours (TT) of the greatest eclipse, and of the conjunction in longitude."""
    hours = ECLIPSES[day] + np.linspace(-0.5, 1.5, 25)
    jd = julian_date(day) + hours / 24
    moon, sun = ephemeris(jd), apparent_sun(jd)
    r, r_sun = in_space(moon), in_space(sun)
    miss = np.linalg.norm(np.cross(r, r_sun), axis=1) / np.linalg.norm(r_sun - r, axis=1)
    curvature, slope, _ = np.polyfit(hours, miss**2, 2)
    conjunction = np.interp(0, moon.longitude - sun.longitude, hours)
    return -slope / (2 * curvature), float(conjunction)


def in_space(body: Any) -> Array:
    across = body.distance * np.cos(body.latitude)
    up = body.distance * np.sin(body.latitude)
    return vector(across * np.cos(body.longitude), across * np.sin(body.longitude), up)


def greatest() -> Array:
    return np.array([eclipse(day)[0] for day in ECLIPSES])


def as_on_a_clock(hours: Array) -> Array:
    """18:26:40 written as 18.2640."""
    whole, minutes = np.divmod(60 * hours, 60)
    minutes, seconds = np.divmod(60 * minutes, 60)
    return whole + minutes / 100 + seconds / 10000


exercise(
    "time-an-eclipse",
    lambda s: greatest(),
    parts=("the eclipse of 2017", "that of 2027", "that of 2028"),
    optional=2,
    within=8e-4,
    asked="to three decimals",
    mistakes={
        "That is the new moon, when the longitudes are equal. The path is inclined, so the closest "
        "approach comes at another time.": lambda s: [eclipse(day)[1] for day in ECLIPSES],
        "That is in UTC. Give TT, which is 69 s ahead.": lambda s: greatest() - 69 / 3600,
        "Those are hours and minutes. Give decimal hours: half past six is 18.5.": (
            lambda s: as_on_a_clock(greatest())
        ),
    },
    remark="You have timed an eclipse from Newton's law and a table of sines.",
)


def parallactic_change() -> float:
    """The coefficient of sin D in j = 1 less that in j = 0, from the constants alone."""
    ratio = PARAMETERS["IAU 64"].alpha1 / PARAMETERS["ILE"].alpha1
    return solar_terms().longitude.coefficient(D=1) * (ratio - 1)


exercise(
    "name-the-wave",
    lambda s: parallactic_change(),
    within=0.002,
    asked="to three decimals",
    mistakes={
        "That is the wave in sin Ω, from the flattening. Take the quickest of the three.": (
            lambda s: -0.1886
        ),
        "That is term 182. Take the quickest of the three.": lambda s: -0.074,
        "That is its period, in days. Name the argument, and fit its coefficient.": lambda s: 29.53,
    },
    remark="You have found a change in the Sun's distance from two tables of the Moon.",
)


def recession(acceleration: float = -25.8) -> float:
    """Millimetres a year, from Kepler's third law at the two ends of a century."""
    n = POLYNOMIALS["L"][1]
    return 384748e6 * ((n / (n + acceleration)) ** (2 / 3) - 1) / 100


exercise(
    "moon-recedes",
    lambda s: recession(),
    tolerance=0.015,
    mistakes={
        "Kepler's third law brings in a factor of 2/3.": lambda s: 1.5 * recession(),
        "The factor is 2/3, not 3/2: a goes as n to the power −2/3.": lambda s: 2.25 * recession(),
        "That is the distance in a century.": lambda s: 100 * recession(),
        "That is in centimetres.": lambda s: recession() / 10,
        "The coefficient of T² is only half of the rate of change of n.": lambda s: recession() / 2,
    },
    remark="Laser ranging gives 38.1 mm a year.",
)
