"""The exercises of chapter 11."""

import numpy as np

from course_lib.satellite import (
    EGM96,
    equilibrium_longitudes,
    libration_period,
    longitude_acceleration,
)
from course_lib.satellite.environment.sun_moon import DAY
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise

A = EGM96.synchronous_radius

exercise(
    "missing-term",
    lambda s: np.trapezoid(
        np.sqrt(s.mu / (s.a + s.rate * np.linspace(0, s.t, 9)) ** 3) - s.n, dx=s.t / 8
    ),
    arguments="a n rate t",
    cases=lambda: [Case(**vars(s), rate=s.dv, t=3.0) for s in orbits()],
    tolerance=1e-3,
    mistakes={
        "That is the final change of n times t. It grew from zero, so halve it.": (
            lambda s: -1.5 * s.n / s.a * s.rate * s.t**2
        ),
        "That is the change of n. Integrate it over the time to get the change of M.": (
            lambda s: -1.5 * s.n / s.a * s.rate * s.t
        ),
        "A higher orbit is slower: the satellite falls behind.": (
            lambda s: 0.75 * s.n / s.a * s.rate * s.t**2
        ),
    },
)


def j22_period() -> float:
    field = EGM96.only("J2", "J22")
    return float(libration_period(equilibrium_longitudes(field=field).stable[0], field=field)) / DAY


exercise(
    "small-libration",
    lambda s: j22_period(),
    within=1.0,
    asked="to the nearest day",
    mistakes={
        "sin 2x is about 2x for a small swing: the stiffness has another factor of 2.": (
            lambda s: np.sqrt(2) * j22_period()
        ),
        "That is in years; give days.": lambda s: j22_period() / 365.25,
        "That is in seconds; give days.": lambda s: DAY * j22_period(),
    },
)


def push(longitude_deg: float, *only: str) -> float:
    field = EGM96.only(*only) if only else EGM96
    return abs(float(longitude_acceleration(np.radians(longitude_deg), field=field)))


J22_ALONE = "That is for J22 alone. J31 and J33 matter here: use longitude_acceleration."


exercise(
    "east-west-budget",
    lambda s: 1e3 * A * push(117.8) / 3 * 365.25 * DAY,
    tolerance=0.02,
    mistakes={
        "The force is a third of a times the acceleration in longitude, not the whole.": (
            lambda s: 1e3 * A * push(117.8) * 365.25 * DAY
        ),
        J22_ALONE: lambda s: 1e3 * A * push(117.8, "J22") / 3 * 365.25 * DAY,
    },
)

exercise(
    "time-in-the-box",
    lambda s: 2 * np.sqrt(2 * np.radians(0.2) / push(104.4)) / DAY,
    tolerance=0.01,
    mistakes={
        "That is one crossing. It goes over and comes back before the next burn.": (
            lambda s: np.sqrt(2 * np.radians(0.2) / push(104.4)) / DAY
        ),
        "The acceleration is in rad/s², so the width of the box must be in radians.": (
            lambda s: 2 * np.sqrt(2 * 0.2 / push(104.4)) / DAY
        ),
        "The box is 0.2° wide, from one edge to the other.": (
            lambda s: 2 * np.sqrt(2 * np.radians(0.1) / push(104.4)) / DAY
        ),
        J22_ALONE: lambda s: 2 * np.sqrt(2 * np.radians(0.2) / push(104.4, "J22")) / DAY,
        "That is in seconds; give days.": lambda s: 2 * np.sqrt(2 * np.radians(0.2) / push(104.4)),
    },
)


def j22_from_drift(i_deg: float = 33.0) -> float:
    """The J22 that, acting alone, gives the acceleration that Wagner measured."""
    known = longitude_acceleration(np.radians(-56), np.radians(i_deg), EGM96.only("J22"))
    return float(EGM96["J22"].J * np.radians(-1.27e-3) / DAY**2 / known)


exercise(
    "j22-from-drift",
    lambda s: j22_from_drift(),
    tolerance=4e-3,
    asked="to three figures",
    mistakes={
        "That lacks the factor sin 2(λ − λ₂₂), which is −0.99 here; or, if you have it, a third "
        "figure.": lambda s: j22_from_drift() * np.sin(np.radians(82)),
        "The factor sin 2(λ − λ₂₂) is missing, and it is negative here.": (
            lambda s: -j22_from_drift() * np.sin(np.radians(82))
        ),
        "That is for an equatorial orbit. Syncom II was inclined at 33°.": (
            lambda s: j22_from_drift(0.0)
        ),
        "That is EGM96's value. Work it out from the measured acceleration.": (
            lambda s: EGM96["J22"].J
        ),
        "Turn the measured acceleration from degrees into radians.": (
            lambda s: np.degrees(j22_from_drift())
        ),
        "The acceleration is per day², and n is per second. Use one unit of time.": (
            lambda s: j22_from_drift() * DAY**2
        ),
        "That is in millionths. Give the number itself, with its e-6.": (
            lambda s: 1e6 * j22_from_drift()
        ),
    },
)
