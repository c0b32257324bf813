"""Stages 1, 2 and 4 of project 17: the averaged quadrupole term, and its consequences."""

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements, true_from_eccentric
from courseware.chapters.ch17.kozai_cycles import averaged_quadrupole
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case
from courseware.checks.finding import Evidence, finding

ANOMALIES = TURN * np.arange(256) / 256


# Exercise 17.1: the doubly averaged disturbing function


def _cases() -> list[Case]:
    return [Case(**vars(case), n3=0.3 + 0.2 * k) for k, case in enumerate(orbits())]


def _mean(case: Case, samples: Elements, third: Array = ANOMALIES) -> float:
    """Workbook (17.3), averaged over these points of the orbit and longitudes of the third body."""
    x, y, z = samples.state()[0].T
    along = np.outer(np.cos(third), x) + np.outer(np.sin(third), y)
    return float(case.n3**2 / 2 * np.mean(3 * along**2 - x**2 - y**2 - z**2))


def _at_equal_times(case: Case) -> Elements:
    orbit: Elements = case.orbit
    return orbit.after(ANOMALIES / case.n)


derivation(
    "mean-tide",
    lambda c: _mean(c, _at_equal_times(c)),
    symbols="n3 a e i argp eta",
    cases=_cases,
    mistakes={
        "That is the mean over the eccentric anomaly. The body does not pass through equal steps "
        "of u in equal times: weight each by dM/du.": lambda c: _mean(
            c, c.orbit.at(true_from_eccentric(ANOMALIES, c.e))
        ),
        "That is the mean over the true anomaly. The body lingers near apocentre: average over "
        "the time.": lambda c: _mean(c, c.orbit.at(ANOMALIES)),
        "You have averaged over ω too, or taken the mean of r² sin²ψ as the product of two "
        "means. The distance depends on f as well, so ω survives.": lambda c: (
            (c.n3 * c.a) ** 2 * (2 + 3 * c.e**2) * (3 * np.cos(c.i) ** 2 - 1) / 16
        ),
        "You have counted ω from the wrong axis. When ω = 0 the pericentre is at the node, and "
        "has z = 0.": lambda c: (
            (c.n3 * c.a) ** 2 * averaged_quadrupole(c.e, c.i, c.argp + TURN / 4)
        ),
        "That is in units of n′²a². Put the factor back.": (
            lambda c: averaged_quadrupole(c.e, c.i, c.argp)
        ),
    },
    remark="Of the three angles, only ω has survived. Everything that follows comes from that.",
)


# Exercise 17.2: two constants of the motion


def _c1(case: Case) -> float:
    momentum = np.cross(case.position, case.velocity)
    return float(momentum[2] / np.sqrt(case.mu * case.a))


def _excess(case: Case, circle_i: float) -> float:
    """The averaged function minus that of a circle at ``circle_i``.

    It is scaled to equal e² when both inclinations are zero.
    """
    coplanar = averaged_quadrupole(case.e, 0.0, 0.0) - averaged_quadrupole(0.0, 0.0, 0.0)
    of_circle = averaged_quadrupole(0.0, circle_i, 0.0)
    excess = averaged_quadrupole(case.e, case.i, case.argp) - of_circle
    return float(excess * case.e**2 / coplanar)


def _c2(case: Case) -> float:
    """C2. At i = 0 the circle with the same C1 is inclined, which doubles the excess."""
    return _excess(case, np.arccos(_c1(case))) / 2


derivation(
    "tide-constants",
    lambda c: (_c1(c), _c2(c)),
    symbols="e i argp eta n3 a",
    cases=_cases,
    parts=("C1", "C2"),
    mistakes={
        "C1 is right. For C2 you took away a circle with the same i, but i changes, so what is "
        "left is not constant. Take the circle with the same C1.": lambda c: (
            _c1(c),
            _excess(c, c.i),
        ),
        "Your C1 is constant, but it is the square of the one asked for.": lambda c: (
            _c1(c) ** 2,
            _c2(c),
        ),
        "Both are constant. Now scale C2 so that it is e² when i = 0.": lambda c: (
            _c1(c),
            0.4 * _c2(c),
        ),
        "Both are constant, but your C2 is the whole mean tide. Take away that of the circle "
        "with the same C1, and scale what is left.": lambda c: (
            _c1(c),
            averaged_quadrupole(c.e, c.i, c.argp),
        ),
        "Both are constant. Now divide C2 by the factor that it has beside e² when i = 0.": (
            lambda c: (_c1(c), 0.75 * (c.n3 * c.a) ** 2 * _c2(c))
        ),
        "Check the power of η in C1: the angular momentum is √(μp).": lambda c: (
            c.eta * _c1(c),
            _c2(c),
        ),
    },
    remark="With two constants for three unknowns, the orbit is confined to a curve.",
)


# Exercise 17.4: the critical inclination of the Kozai–Lidov cycles

GROWN_E = 0.05
"""An eccentricity above this has certainly grown from its small initial value."""
MIN_POINTS_ABOVE_THRESHOLD = 4
EXPLORER_INITIAL_E = 0.05
"""The eccentricity from which the explorer starts."""
CRITICAL_COSINE_SQUARED = 3 / 5
THRESHOLD = float(np.degrees(np.arccos(np.sqrt(CRITICAL_COSINE_SQUARED))))


def _greatest_e(degrees: float) -> float:
    return float(np.sqrt(max(0, 1 - np.cos(np.radians(degrees)) ** 2 / CRITICAL_COSINE_SQUARED)))


def _enough_grew(_: Array, inclinations: Array, greatest: Array) -> str | None:
    if np.unique(inclinations[greatest > GROWN_E]).size < MIN_POINTS_ABOVE_THRESHOLD:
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
            np.arccos(CRITICAL_COSINE_SQUARED)
        ),
    },
    evidence=Evidence(
        x="the starting inclination (°)",
        y="the greatest e",
        measure=_greatest_e,
        allowed=(0, 90),
        covers=(30, 80),
        least=8,
        within=0.011,
        mistakes={
            "Below the threshold you are seeing the e with which you started. Start nearer to a "
            "circle.": lambda x: max(EXPLORER_INITIAL_E, _greatest_e(x)),
            "Those are the squares of the eccentricities.": lambda x: _greatest_e(x) ** 2,
            "That is the e which the orbit would have if it sank right into the plane. C1 allows "
            "it, but does C2?": lambda x: np.sin(np.radians(x)),
        },
        supports=_enough_grew,
    ),
    remark=f"The accepted value is {THRESHOLD:.2f}°, whatever the masses and distances.",
)
