"""Exercises of chapter 12 that only older copies of the notebook use."""

import numpy as np

from course_lib.moon import variation_orbit
from courseware.chapters.ch12.perigee import MOON_M
from courseware.checks.exercise import Case, exercise

exercise(
    "hills-m",
    lambda s: (1 / s.year) / (1 / s.month - 1 / s.year),
    arguments="month year",
    cases=lambda: [Case(month=27.321661, year=365.25636), Case(month=259.6, year=4332.6)],
    mistakes={
        "That is n′/n. Hill divides by n − n′, the rate of the elongation.": lambda s: (
            s.month / s.year
        ),
        "That is the number of synodic months in a year, 1/m.": lambda s: s.year / s.month - 1,
    },
)


def radius_difference() -> float:
    """The variation orbit's radius at the quarters minus its radius at new moon, in km."""
    orbit = variation_orbit(MOON_M)
    return 384748 * float(abs(orbit.position(np.pi / 2)) - abs(orbit.position(0.0)))


exercise(
    "oval-size",
    lambda s: radius_difference(),
    answer_unit="km",
    tolerance=0.005,
    mistakes={
        "That is the lowest-order 2m²a. Use the exact orbit.": lambda s: 2 * MOON_M**2 * 384748,
        "That is in units of a; give km.": lambda s: radius_difference() / 384748,
    },
)


exercise(
    "perigee-two-terms",
    lambda s: s.ratio - abs(np.linalg.eigvals(s.matrix)[0]),
    arguments="ratio",
    cases=lambda: [
        Case(ratio=x, matrix=[[0, x + 3 * x * x], [4.5 * x * x - x, 0]])
        for x in (0.0748, 0.01, 0.1)
    ],
    as_given=lambda s: 0.75 * s.ratio**2,
    mistakes={
        "That is the start of the expansion. Keep the square root whole.": (
            lambda s: 0.75 * s.ratio**2 + 225 / 32 * s.ratio**3
        ),
        "That is κ, the rate at which the perigee falls back from the Sun. Subtract it from n′.": (
            lambda s: abs(np.linalg.eigvals(s.matrix)[0])
        ),
    },
)
