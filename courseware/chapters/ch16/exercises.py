"""Stage 1 of project 16: the Δv budget.

The later stages are in orbit_determination.py, controllers.py and lifetime.py.
"""

import numpy as np

from course_lib.satellite import EGM96
from course_lib.satellite.environment.sun_moon import YEAR
from courseware.checks.exercise import Case, exercise

# Exercise 16.1: the yearly Δv budget

A = EGM96.synchronous_radius
N = EGM96.rotation_rate
"""The radius and the mean motion of the geostationary orbit."""


def yearly_costs(s: Case) -> tuple[float, float]:
    """The yearly Δv east–west and north–south, in m/s.

    They come from the gravity field itself, and from turning the velocity through a finite angle.
    """
    cos, sin = np.cos(s.longitude), np.sin(s.longitude)
    S = EGM96.disturbing_acceleration([A * cos, A * sin, 0]) @ [-sin, cos, 0]
    return 1e3 * abs(S) * YEAR, 2e3 * A * N * np.sin(s.tilt / 2)


exercise(
    "pencil-budget",
    yearly_costs,
    arguments="longitude tilt",
    cases=lambda: [
        Case(longitude=x, tilt=t) for x, t in ((0.5, 0.0164), (2.1, 0.0131), (-1, 0.015))
    ],
    parts=("the east–west cost", "the north–south cost"),
    tolerance=5e-3,
    constants="a n v",
    unit="m/s",
    mistakes={
        "By (11.4) the force is a third of a times the acceleration in longitude.": (
            lambda s: np.multiply(yearly_costs(s), (3, 1))
        ),
        "Fuel is spent whichever way the satellite is pushed: take the absolute value.": (
            lambda s: np.multiply(yearly_costs(s), (1 if s.longitude == 0.5 else -1, 1))
        ),
    },
)
