"""The exercises of chapter 11, in the order of the notebook."""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements, true_from_mean
from course_lib.satellite import (
    EGM96,
    Field,
    Harmonic,
    equilibrium_longitudes,
    libration,
    libration_period,
    longitude_acceleration,
    mean_elements,
)
from course_lib.satellite.analytic import theory
from course_lib.satellite.coordinates import rotated
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.propagators import averaging, mean_orbit, propagation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 11.1: the period of a small libration


def j22_period() -> float:
    """The period of a small libration under J2 and J22, in days."""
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
    answer_unit="days",
)


# Exercise 11.2: the yearly east–west Δv

SYNCHRONOUS_RADIUS = EGM96.synchronous_radius


def acceleration_at(longitude_deg: float, *only: str) -> float:
    """The size of the acceleration in longitude, in rad/s². ``only`` can select harmonics."""
    field = EGM96.only(*only) if only else EGM96
    return abs(float(longitude_acceleration(np.radians(longitude_deg), field=field)))


J22_ALONE = "That is for J22 alone. J31 and J33 matter here: use longitude_acceleration."


exercise(
    "east-west-budget",
    lambda s: 1e3 * SYNCHRONOUS_RADIUS * acceleration_at(117.8) / 3 * 365.25 * DAY,
    tolerance=0.02,
    mistakes={
        "The force is a third of a times the acceleration in longitude, not the whole.": (
            lambda s: 1e3 * SYNCHRONOUS_RADIUS * acceleration_at(117.8) * 365.25 * DAY
        ),
        J22_ALONE: lambda s: (
            1e3 * SYNCHRONOUS_RADIUS * acceleration_at(117.8, "J22") / 3 * 365.25 * DAY
        ),
    },
    answer_unit="m/s",
)


# Exercise 11.3: the time between burns

exercise(
    "time-in-the-box",
    lambda s: 2 * np.sqrt(2 * np.radians(0.2) / acceleration_at(104.4)) / DAY,
    tolerance=0.01,
    mistakes={
        "That is one crossing. It goes over and comes back before the next burn.": (
            lambda s: np.sqrt(2 * np.radians(0.2) / acceleration_at(104.4)) / DAY
        ),
        "The acceleration is in rad/s², so the width of the box must be in radians.": (
            lambda s: 2 * np.sqrt(2 * 0.2 / acceleration_at(104.4)) / DAY
        ),
        "The box is 0.2° wide, from one edge to the other.": (
            lambda s: 2 * np.sqrt(2 * np.radians(0.1) / acceleration_at(104.4)) / DAY
        ),
        J22_ALONE: lambda s: 2 * np.sqrt(2 * np.radians(0.2) / acceleration_at(104.4, "J22")) / DAY,
        "That is in seconds; give days.": lambda s: (
            2 * np.sqrt(2 * np.radians(0.2) / acceleration_at(104.4))
        ),
    },
    answer_unit="days",
)


# Exercise 11.4: the daily average of da/dt

PHASES = TURN * np.arange(256) / 256
LIBRARY_SOLUTIONS = (averaging, libration, mean_orbit, propagation, theory)

SMALL_PLANET = Field(
    mu=43000.0,
    radius=3400.0,
    rotation_rate=7.1e-5,
    harmonics=[
        Harmonic.from_j(2, 0, 4e-4),
        Harmonic.from_j(2, 2, -5e-6, 1.3),
        Harmonic.from_j(3, 2, -2e-6, 0.4),
    ],
)
"""An invented planet, so that an answer with the Earth's constants built in fails."""


def synchronous_case(
    field: Field, e: float, i: float, angles: tuple[float, ...], theta: float
) -> Case:
    raan, argp, M = angles
    a = (field.mu / field.rotation_rate**2) ** (1 / 3)
    return Case(orbit=Elements(a, e, i, raan, argp, M, field.mu), theta=theta, field=field)


@cache
def near_circular_cases() -> list[Case]:
    return [
        synchronous_case(EGM96, 0.002, 0.6, (0.3, 1.0, 0.2), 2.4),
        synchronous_case(EGM96, 0.08, 0.9, (4.0, 2.2, 5.1), 0.7),
        synchronous_case(SMALL_PLANET, 0.05, 0.4, (2.0, 5.0, 1.4), 4.0),
    ]


def averaging_cases() -> list[Case]:
    return [*near_circular_cases(), synchronous_case(EGM96, 0.4, 1.1, (1.0, 4.7, 3.0), 5.5)]


def rate_of_a(
    case: Case,
    earth_rate: float = 1,
    rotate_back: float = 1,
    phases: Array = PHASES,
    **changed: Any,
) -> Array:
    """da/dt at points round one revolution, from the work that the force does: 2a² v·g/μ.

    The keywords reproduce common mistakes. ``earth_rate`` multiplies the Earth's rate of rotation,
    and ``rotate_back`` multiplies the angle that turns the force into inertial axes.
    """
    case = Case(**vars(case) | changed)
    orbit = case.orbit
    r, v = orbit.after(phases / orbit.mean_motion).state()
    theta = case.theta + earth_rate * phases
    g = rotated(case.field.disturbing_acceleration(rotated(r, -theta)), rotate_back * theta)
    return np.asarray(2 * orbit.a**2 / orbit.mu * np.sum(v * g, axis=-1))


def averaged_over_f(case: Case) -> Any:
    orbit = case.orbit
    phases = orbit.at(PHASES).mean_anomaly - orbit.mean_anomaly
    return rate_of_a(case, phases=phases).mean()


exercise(
    "daily-average",
    lambda c: rate_of_a(c).mean(),
    arguments="orbit theta field",
    cases=averaging_cases,
    within=2e-9,
    unit="km/s",
    mistakes={
        "Your Earth stands still while the satellite goes round, and so there is no resonance. "
        "Let θ advance with M.": lambda c: rate_of_a(c, earth_rate=0).mean(),
        "You have the force in the Earth's axes. Turn it back through θ before you resolve it.": (
            lambda c: rate_of_a(c, rotate_back=0).mean()
        ),
        "Your Greenwich starts on the x axis. It starts at the angle theta.": (
            lambda c: rate_of_a(c, theta=0.0).mean()
        ),
        "That is the rate at this instant, nearly all of which is ripple. Average it.": (
            lambda c: rate_of_a(c)[0]
        ),
        "That is the mean over the true anomaly. Take equal steps of time.": averaged_over_f,
    },
    without=LIBRARY_SOLUTIONS,
    remark="No series, no inclination function, and good for any e. Keep it for the next two.",
)


# Exercise 11.5: from the osculating to the mean semi-major axis


def mean_a(case: Case) -> Any:
    r, v = case.orbit.state()
    return mean_elements(r, v, case.field, case.theta).a


exercise(
    "mean-from-osculating",
    mean_a,
    arguments="orbit theta field",
    cases=near_circular_cases,
    within=2e-3,
    unit="km",
    mistakes={
        "That is the osculating a. A ripple does not start from zero: choose its constant of "
        "integration so that its mean is zero.": lambda c: c.orbit.a,
        "You have added the ripple. The osculating value has it already: take it away.": (
            lambda c: 2 * c.orbit.a - mean_a(c)
        ),
        "That is the mean a of half a day later. Take the mean rate out before you integrate.": (
            lambda c: mean_a(c) + rate_of_a(c).mean() * c.orbit.period / 2
        ),
        "That is the ripple. Subtract it from the osculating a.": lambda c: c.orbit.a - mean_a(c),
    },
    without=LIBRARY_SOLUTIONS,
    remark="Now apply it along the chapter's path, and watch the ripple go.",
)


# Exercise 11.6: the resonance of a very eccentric orbit


def resonance_strength(e: float) -> float:
    """The factor ⟨(a/r)³ cos 2(f − M)⟩ in the resonant term of J22, for an equatorial orbit."""
    f = true_from_mean(PHASES, e)
    a_over_r = (1 + e * np.cos(f)) / (1 - e**2)
    return float(np.mean(a_over_r**3 * np.cos(2 * (f - PHASES))))


def series_to_e2(e: float) -> float:
    return 1 - 5 / 2 * e**2


finding(
    "eccentric-pendulum",
    lambda _: brentq(resonance_strength, 0.5, 0.8),
    within=0.002,
    asked="to within 0.002",
    mistakes={
        "That is the zero of the series cut at e², which cannot be trusted so far out.": (
            lambda _: brentq(series_to_e2, 0.5, 0.8)
        ),
    },
    evidence=Evidence(
        x="the eccentricity",
        y="the mean da/dt over a circle's",
        measure=resonance_strength,
        allowed=(0, 0.84),
        covers=(0.1, 0.75),
        least=8,
        within=0.005,
        mistakes={"Those come from the series cut at e². Average the force itself.": series_to_e2},
    ),
    remark="Beyond it, the valleys lie over the long axis of the equator.",
)
