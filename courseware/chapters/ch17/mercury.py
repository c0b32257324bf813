"""Stages 7 and 8 of project 17: the planets as rings, and Mercury's perihelion."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.gauss import rates_rsw
from course_lib.orbit import Elements, frame_rsw, true_from_eccentric, true_from_mean
from courseware.chapters.ch17.rings import (
    ANOMALIES,
    DAY,
    MERCURY,
    PLANETS,
    acceleration,
    orbit_of,
    ring_acceleration,
)
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

MEASURED = 575.31
"""In arcseconds per century: Park and others, Astronomical Journal 153, 121."""
ARCSECONDS_A_CENTURY = np.degrees(1) * 3600 * 36525 * DAY
SAMPLES = ANOMALIES[::4]
WRONG_ANGLE = "That is the rate of {}. Add cos i times the rate of Ω to that of ω."

# Exercise 17.7: the attraction of a Gauss ring

RINGS = (
    (Elements(1.5, 0.3, 0.6, 0.8, 1.1, 1.0, 1.0), (0.3, -0.4, 0.2), 0.002),
    (Elements(2.0, 0.5, 2.2, 2.5, 0.3, 4.0, 3.0), (-2.5, 1.9, 2.2), 0.7),
    (Elements(0.8, 0.1, 0.2, 4.0, 1.2, 0.0, 2.0), (0.35, 0.3, 0.15), 5.0),
)


def _point_masses_at(case: Case, true_anomalies: Array) -> Array:
    return np.asarray(case.gm * acceleration(case.r, case.planet.at(true_anomalies).state()[0]))


def _with_squares(case: Case) -> Array:
    separations = case.planet.after(ANOMALIES / case.planet.mean_motion).state()[0] - case.r
    return np.asarray(
        case.gm * np.mean(separations / np.sum(separations**2, axis=1, keepdims=True), axis=0)
    )


exercise(
    "ring-force",
    lambda c: c.gm * ring_acceleration(c.r, c.planet),
    arguments="r planet gm",
    cases=[{"r": np.array(r), "planet": planet, "gm": gm} for planet, r, gm in RINGS],
    parts=("x", "y", "z"),
    tolerance=2e-4,
    mistakes={
        "Your beads are at equal steps of true anomaly, which crowds them at perihelion. Space "
        "them equally in time.": lambda c: _point_masses_at(c, ANOMALIES),
        "Your beads are at equal steps of eccentric anomaly. Space them equally in time, or "
        "weight each by dM/du.": lambda c: _point_masses_at(
            c, np.asarray(true_from_eccentric(ANOMALIES, c.planet.e))
        ),
        "Divide each gap by the cube of its length: one power makes it a unit vector, and two "
        "more the inverse square.": _with_squares,
        "You have divided by 2π once too often. The mean over the beads already does that.": (
            lambda c: c.gm * ring_acceleration(c.r, c.planet) / TURN
        ),
        "That is the integral over M′. Divide by 2π to make it a mean.": (
            lambda c: c.gm * ring_acceleration(c.r, c.planet) * TURN
        ),
        "Your ring is a circle. The planet's orbit is eccentric.": lambda c: (
            c.gm * ring_acceleration(c.r, replace(c.planet, e=0.0))
        ),
        "That is the pull of the planet where it is now. Average it round the orbit.": lambda c: (
            _point_masses_at(c, np.array([c.planet.true_anomaly]))
        ),
        "You have used the Sun's μ, which is in the planet's elements. The ring's is gm.": (
            lambda c: c.planet.mu * ring_acceleration(c.r, c.planet)
        ),
    },
    remark="A whole planet's orbit is now one steady force.",
)


# Exercise 17.8: the precession of Mercury's perihelion


def _precession(true_anomalies: Array, node_weight: float | None = None) -> Array:
    """Workbook (17.6), with a row for each ring. ``node_weight`` replaces cos i."""
    samples = orbit_of(MERCURY).at(true_anomalies)
    r, v = samples.state()
    weight = np.cos(orbit_of(MERCURY).i) if node_weight is None else node_weight
    rows = []
    for number, gm in PLANETS.values():
        force = gm * ring_acceleration(r, orbit_of(number))
        rates = rates_rsw(samples, *np.einsum("kij,kj->ik", frame_rsw(r, v), force))
        rows.append(rates.argp + weight * rates.raan)
    return np.asarray(ARCSECONDS_A_CENTURY * np.array(rows))


def _true_anomalies(mean_anomalies: Array) -> Array:
    return np.asarray(true_from_mean(mean_anomalies, orbit_of(MERCURY).e))


@cache
def _budget(over_time: bool = True) -> tuple[float, ...]:
    contributions = _precession(_true_anomalies(SAMPLES) if over_time else SAMPLES).mean(axis=1)
    return *contributions, MEASURED - contributions.sum()


def _total(node_weight: float | None = None, from_epoch: bool = False) -> Callable[[float], float]:
    @cache
    def at(degrees: float) -> float:
        first = orbit_of(MERCURY).mean_anomaly if from_epoch else 0.0
        return float(_precession(_true_anomalies(first + np.radians([degrees])), node_weight).sum())

    return at


def _remark(_: Case, budget: Array) -> str:
    return (
        f"Your rings turn the perihelion by {budget[:-1].sum():.1f}″ a century, and leave "
        f"{budget[-1]:.1f}″ that Newton cannot explain. Relativity gives 42.98″."
    )


finding(
    "mercury-budget",
    lambda _: _budget(),
    parts=(*PLANETS, "what is left"),
    within=0.1,
    unit="″ a century",
    asked="each to within 0.1",
    mistakes={
        "You have averaged over Mercury's true anomaly. It lingers near aphelion: average over "
        "the time.": lambda _: _budget(over_time=False),
        "The last number is the planets' total. Give what is left of the measured rate.": (
            lambda _: (*_budget()[:-1], sum(_budget()[:-1]))
        ),
    },
    evidence=Evidence(
        x="Mercury's mean anomaly (°)",
        y="the turning (″ a century)",
        measure=_total(),
        allowed=(0, 360),
        covers=(30, 330),
        least=12,
        within=1.0,
        mistakes={
            WRONG_ANGLE.format("ω alone, which is counted from a moving node"): _total(0.0),
            WRONG_ANGLE.format("ω + Ω, two angles in different planes"): _total(1.0),
            "Your angles are counted from where Mercury was in 2000. Count the mean anomaly from "
            "perihelion.": _total(from_epoch=True),
            "Your angles are true anomalies. Place Mercury by its mean anomaly.": lambda x: (
                _precession(np.radians([x])).sum()
            ),
        },
    ),
    remark=_remark,
)
