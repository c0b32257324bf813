"""The exercises of chapter 10."""

import numpy as np

from course_lib import satellite
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, element_change, element_rate, longitude_acceleration
from course_lib.satellite.environment.sun_moon import DAY
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise

A = EGM96.synchronous_radius


def growth(longitude: float, i: float, name: str = "J22") -> float:
    """The long-period da/dt on a synchronous circle, km/s."""
    orbit = Elements(A, 0, i, 0, 0, longitude, EGM96.mu)
    return float(element_rate("a", name).part("long-period")(orbit))


exercise(
    "growth-of-a",
    lambda s: DAY * growth(s.longitude, s.i),
    arguments="longitude i",
    cases=lambda: [Case(longitude=x, i=i) for x, i in ((-0.96, 0.58), (0.5, 0.0), (2.1, 1.0))],
    tolerance=5e-3,
    without=(element_rate, element_change, longitude_acceleration),
    unit="km a day",
    constants="a",
    mistakes={
        "That is per second; give km per day.": lambda s: growth(s.longitude, s.i),
        "That is for an equatorial orbit. The factor (1 + cos i)² is not always 4.": (
            lambda s: DAY * growth(s.longitude, 0.0)
        ),
        "The longitude is counted from λ₂₂, not from Greenwich.": (
            lambda s: DAY * growth(s.longitude + EGM96["J22"].longitude, s.i)
        ),
    },
)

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


def secular_perigee(s: Case) -> float:
    return float(element_rate("argp", "J2").part("secular").series(0.0, 0.0, s.i))


exercise(
    "misprint-perigee",
    secular_perigee,
    arguments="i",
    cases=orbits,
    as_given=lambda s: (1.5 * (1 + 3 * np.cos(2 * s.i)) - (3 + 3 * np.cos(2 * s.i))) / 4,
    without=(satellite,),
    mistakes={
        "It is the sign of B16 that is wrong. At i = 0 the perigee advances.": (
            lambda s: -secular_perigee(s)
        )
    },
)


def half_day_swing() -> float:
    orbit = Elements(A, 0, np.radians(33), 0, 0, 0, EGM96.mu)
    return abs(float(element_change("a", "J2", 0, None)(orbit)))


exercise(
    "dropped-term",
    lambda s: half_day_swing(),
    tolerance=0.015,
    mistakes={
        "That is from crest to trough, or the frequency 2n is missing from the integral.": (
            lambda s: 2 * half_day_swing()
        )
    },
)
