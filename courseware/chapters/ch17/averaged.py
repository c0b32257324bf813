"""Stages 1, 2 and 4 of project 17: the mean tide, and what follows from it."""

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements, true_from_eccentric
from courseware.chapters.ch17.cycles import mean_tide
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case
from courseware.checks.finding import Evidence, finding

ROUND = TURN * np.arange(256) / 256
GROWN = 0.05
"""An eccentricity above this has certainly grown from a near-circle."""
LEAST_GROWN = 4
ROUGH_CIRCLE = 0.05
"""The eccentricity from which the explorer starts."""


def _tides() -> list[Case]:
    return [Case(**vars(case), n3=0.3 + 0.2 * k) for k, case in enumerate(orbits())]


def _mean(case: Case, places: Elements, third: Array = ROUND) -> float:
    """Workbook (17.3), over these places of the body and longitudes of the third body."""
    x, y, z = places.state()[0].T
    along = np.outer(np.cos(third), x) + np.outer(np.sin(third), y)
    return float(case.n3**2 / 2 * np.mean(3 * along**2 - x**2 - y**2 - z**2))


def _in_time(case: Case) -> Elements:
    orbit: Elements = case.orbit
    return orbit.after(ROUND / case.n)


derivation(
    "mean-tide",
    lambda c: _mean(c, _in_time(c)),
    symbols="n3 a e i argp eta",
    cases=_tides,
    mistakes={
        "That is the mean over the eccentric anomaly. The body does not pass through equal steps "
        "of u in equal times: weight each by dM/du.": lambda c: _mean(
            c, c.orbit.at(true_from_eccentric(ROUND, c.e))
        ),
        "That is the mean over the true anomaly. The body lingers near apocentre: average over "
        "the time.": lambda c: _mean(c, c.orbit.at(ROUND)),
        "You have averaged over ω too, or taken the mean of r² sin²ψ as the product of two "
        "means. The distance depends on f as well, so ω survives.": lambda c: (
            (c.n3 * c.a) ** 2 * (2 + 3 * c.e**2) * (3 * np.cos(c.i) ** 2 - 1) / 16
        ),
        "You have counted ω from the wrong axis. When ω = 0 the pericentre is at the node, and "
        "has z = 0.": lambda c: (c.n3 * c.a) ** 2 * mean_tide(c.e, c.i, c.argp + TURN / 4),
        "That is in units of n′²a². Put the factor back.": lambda c: mean_tide(c.e, c.i, c.argp),
    },
    remark="Of the three angles, only ω has survived. Everything that follows comes from that.",
)


def _polar(case: Case) -> float:
    momentum = np.cross(case.position, case.velocity)
    return float(momentum[2] / np.sqrt(case.mu * case.a))


def _excess(case: Case, circle_i: float) -> float:
    """The mean tide, less that of a circle at this inclination; it is e² when both are flat."""
    flat = mean_tide(case.e, 0.0, 0.0) - mean_tide(0.0, 0.0, 0.0)
    excess = mean_tide(case.e, case.i, case.argp) - mean_tide(0.0, circle_i, 0.0)
    return float(excess * case.e**2 / flat)


def _second(case: Case) -> float:
    """A flat orbit's circle is tilted too, which doubles the excess."""
    return _excess(case, np.arccos(_polar(case))) / 2


derivation(
    "tide-constants",
    lambda c: (_polar(c), _second(c)),
    symbols="e i argp eta n3 a",
    cases=_tides,
    parts=("C1", "C2"),
    mistakes={
        "C1 is right. For C2 you took away a circle with the same i, but i changes, so what is "
        "left is not constant. Take the circle with the same C1.": lambda c: (
            _polar(c),
            _excess(c, c.i),
        ),
        "Your C1 is constant, but it is the square of the one asked for.": lambda c: (
            _polar(c) ** 2,
            _second(c),
        ),
        "Both are constant. Now scale C2 so that it is e² when i = 0.": lambda c: (
            _polar(c),
            0.4 * _second(c),
        ),
        "Both are constant, but your C2 is the whole mean tide. Take away that of the circle "
        "with the same C1, and scale what is left.": lambda c: (
            _polar(c),
            mean_tide(c.e, c.i, c.argp),
        ),
        "Both are constant. Now divide C2 by the factor that it has beside e² when i = 0.": (
            lambda c: (_polar(c), 0.75 * (c.n3 * c.a) ** 2 * _second(c))
        ),
        "Check the power of η in C1: the angular momentum is √(μp).": lambda c: (
            c.eta * _polar(c),
            _second(c),
        ),
    },
    remark="With two constants for three unknowns, the orbit is confined to a curve.",
)


LEAST_COSINE_SQUARED = 3 / 5
THRESHOLD = float(np.degrees(np.arccos(np.sqrt(LEAST_COSINE_SQUARED))))


def _greatest(degrees: float) -> float:
    return float(np.sqrt(max(0, 1 - np.cos(np.radians(degrees)) ** 2 / LEAST_COSINE_SQUARED)))


def _enough_grew(_: Array, inclinations: Array, greatest: Array) -> str | None:
    if np.unique(inclinations[greatest > GROWN]).size < LEAST_GROWN:
        return "Give at least four inclinations above the threshold, to show the curve."
    return None


finding(
    "kozai-threshold",
    lambda _: THRESHOLD,
    within=0.02,
    unit="°",
    asked="to within 0.02°",
    mistakes={
        "That is the complement of the threshold: a sine and a cosine have changed places.": (
            lambda _: 90 - THRESHOLD
        ),
        "That is the threshold for retrograde orbits. Give the one below 90°.": (
            lambda _: 180 - THRESHOLD
        ),
        "You have found the square of the cosine, and not taken its root.": lambda _: np.degrees(
            np.arccos(LEAST_COSINE_SQUARED)
        ),
    },
    evidence=Evidence(
        x="the starting inclination (°)",
        y="the greatest e",
        measure=_greatest,
        allowed=(0, 90),
        covers=(30, 80),
        least=8,
        within=0.011,
        mistakes={
            "Below the threshold you are seeing the e with which you started. Start nearer to a "
            "circle.": lambda x: max(ROUGH_CIRCLE, _greatest(x)),
            "Those are the squares of the eccentricities.": lambda x: _greatest(x) ** 2,
            "That is the e which the orbit would have if it sank right into the plane. C1 allows "
            "it, but does C2?": lambda x: np.sin(np.radians(x)),
        },
        supports=_enough_grew,
    ),
    remark=f"The accepted value is {THRESHOLD:.2f}°, whatever the masses and distances.",
)
