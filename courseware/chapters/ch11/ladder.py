"""Chapter 11's daily average: the mean rate of a, its mean value, and a very eccentric orbit."""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements, true_from_mean
from course_lib.satellite import EGM96, Field, Harmonic, libration, mean_elements
from course_lib.satellite.analytic import theory
from course_lib.satellite.coordinates import turned
from course_lib.satellite.propagators import averaging, mean_orbit, propagation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

ROUND = TURN * np.arange(256) / 256
THE_LIBRARYS_OWN = (averaging, libration, mean_orbit, propagation, theory)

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
"""An invented one, on which an answer that knows only the Earth fails."""


def _synchronous(field: Field, e: float, i: float, angles: tuple[float, ...], theta: float) -> Case:
    raan, argp, M = angles
    a = (field.mu / field.rotation_rate**2) ** (1 / 3)
    return Case(orbit=Elements(a, e, i, raan, argp, M, field.mu), theta=theta, field=field)


@cache
def _near_circles() -> list[Case]:
    return [
        _synchronous(EGM96, 0.002, 0.6, (0.3, 1.0, 0.2), 2.4),
        _synchronous(EGM96, 0.08, 0.9, (4.0, 2.2, 5.1), 0.7),
        _synchronous(SMALL_PLANET, 0.05, 0.4, (2.0, 5.0, 1.4), 4.0),
    ]


def _orbits() -> list[Case]:
    return [*_near_circles(), _synchronous(EGM96, 0.4, 1.1, (1.0, 4.7, 3.0), 5.5)]


def _growth(
    case: Case, turning: float = 1, back: float = 1, phases: Array = ROUND, **changed: Any
) -> Array:
    """da/dt round one revolution, from the work that the force does: 2a² v·g/μ.

    To make mistakes, ``turning`` multiplies the Earth's rate, and ``back`` the angle by which the
    force is turned into inertial axes.
    """
    case = Case(**vars(case) | changed)
    orbit = case.orbit
    r, v = orbit.after(phases / orbit.mean_motion).state()
    theta = case.theta + turning * phases
    g = turned(case.field.disturbing_acceleration(turned(r, -theta)), back * theta)
    return np.asarray(2 * orbit.a**2 / orbit.mu * np.sum(v * g, axis=-1))


def _by_true_anomaly(case: Case) -> Any:
    orbit = case.orbit
    phases = orbit.at(ROUND).mean_anomaly - orbit.mean_anomaly
    return _growth(case, phases=phases).mean()


exercise(
    "daily-average",
    lambda c: _growth(c).mean(),
    arguments="orbit theta field",
    cases=_orbits,
    within=2e-9,
    unit="km/s",
    mistakes={
        "Your Earth stands still while the satellite goes round, and so there is no resonance. "
        "Let θ advance with M.": lambda c: _growth(c, turning=0).mean(),
        "You have the force in the Earth's axes. Turn it back through θ before you resolve it.": (
            lambda c: _growth(c, back=0).mean()
        ),
        "Your Greenwich starts on the x axis. It starts at the angle theta.": (
            lambda c: _growth(c, theta=0.0).mean()
        ),
        "That is the rate at this instant, nearly all of which is ripple. Average it.": (
            lambda c: _growth(c)[0]
        ),
        "That is the mean over the true anomaly. Take equal steps of time.": _by_true_anomaly,
    },
    without=THE_LIBRARYS_OWN,
    remark="No series, no inclination function, and good for any e. Keep it for the next two.",
)


def _mean_a(case: Case) -> Any:
    r, v = case.orbit.state()
    return mean_elements(r, v, case.field, case.theta).a


exercise(
    "mean-from-osculating",
    _mean_a,
    arguments="orbit theta field",
    cases=_near_circles,
    within=2e-3,
    unit="km",
    mistakes={
        "That is the osculating a. A ripple does not start from zero: choose its constant of "
        "integration so that its mean is zero.": lambda c: c.orbit.a,
        "You have added the ripple. The osculating value has it already: take it away.": (
            lambda c: 2 * c.orbit.a - _mean_a(c)
        ),
        "That is the mean a of half a day later. Take the mean rate out before you integrate.": (
            lambda c: _mean_a(c) + _growth(c).mean() * c.orbit.period / 2
        ),
        "That is the ripple. Subtract it from the osculating a.": lambda c: c.orbit.a - _mean_a(c),
    },
    without=THE_LIBRARYS_OWN,
    remark="Now apply it along the chapter's path, and watch the ripple go.",
)


def _strength(e: float) -> float:
    """On the equator, the resonant part of J22's term has the factor ⟨(a/r)³ cos 2(f − M)⟩."""
    f = true_from_mean(ROUND, e)
    nearness = (1 + e * np.cos(f)) / (1 - e**2)
    return float(np.mean(nearness**3 * np.cos(2 * (f - ROUND))))


def _two_terms(e: float) -> float:
    return 1 - 5 / 2 * e**2


finding(
    "eccentric-pendulum",
    lambda _: brentq(_strength, 0.5, 0.8),
    within=0.002,
    asked="to within 0.002",
    mistakes={
        "That is the zero of the series cut at e², which cannot be trusted so far out.": (
            lambda _: brentq(_two_terms, 0.5, 0.8)
        ),
    },
    evidence=Evidence(
        x="the eccentricity",
        y="the mean da/dt over a circle's",
        measure=_strength,
        allowed=(0, 0.84),
        covers=(0.1, 0.75),
        least=8,
        within=0.005,
        mistakes={"Those come from the series cut at e². Average the force itself.": _two_terms},
    ),
    remark="Beyond it, the valleys lie over the long axis of the equator.",
)
