"""Exercises of chapter 10 that only older copies of the notebook use."""

import numpy as np

from course_lib.orbit import Elements
from course_lib.satellite import EGM96, element_change
from courseware.chapters.ch10.exercises import SYNCHRONOUS_RADIUS
from courseware.checks.exercise import Case, exercise

exercise(
    "integrate-a-term",
    lambda s: (
        s.size * np.mean(np.sin(s.phase + s.frequency * s.t * (np.arange(4000) + 0.5) / 4000)) * s.t
    ),
    arguments="size phase frequency t",
    cases=lambda: [Case(size=0.7, phase=0.9, frequency=w, t=2.5) for w in (1.3, 0.0, -2.0)],
    tolerance=1e-5,
    mistakes={
        "Subtract the value at t = 0: the change must start from nothing.": lambda s: (
            -s.size * np.cos(s.phase + s.frequency * s.t) / s.frequency
            if s.frequency
            else s.size * np.sin(s.phase) * s.t
        ),
        "At zero frequency the rate is not zero: it stays at size × sin(phase).": lambda s: (
            s.size * (np.cos(s.phase) - np.cos(s.phase + s.frequency * s.t)) / (s.frequency or 1)
        ),
    },
)


def half_day_amplitude() -> float:
    orbit = Elements(SYNCHRONOUS_RADIUS, 0, np.radians(33), 0, 0, 0, EGM96.mu)
    return abs(float(element_change("a", "J2", 0, None)(orbit)))


exercise(
    "dropped-term",
    lambda s: half_day_amplitude(),
    answer_unit="km",
    tolerance=0.015,
    mistakes={
        "That is from crest to trough, or the frequency 2n is missing from the integral.": (
            lambda s: 2 * half_day_amplitude()
        )
    },
)
