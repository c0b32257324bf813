"""Exercises that only older copies of chapter 03 use."""

import numpy as np

from course_lib import gauss
from course_lib.gauss import rates_tnw
from course_lib.orbit import EARTH_RADIUS
from courseware.checks.cases import earth_orbit, orbits
from courseware.checks.exercise import Case, exercise

exercise(
    "empty-focus-angle",
    lambda s: s.f1,
    arguments="a e f",
    cases=orbits,
    turns=True,
    without=(gauss,),
    mistakes={
        "That is the angle at the centre of the ellipse. The foci are 2ae apart, not ae.": (
            lambda s: np.arctan2(s.r * np.sin(s.f), s.r * np.cos(s.f) + s.a * s.e)
        ),
        "The empty focus is on the apocentre side, so 2ae is added to r cos f.": (
            lambda s: np.arctan2(s.r * np.sin(s.f), s.r * np.cos(s.f) - 2 * s.a * s.e)
        ),
        "arccos cannot tell f₁ from −f₁. Use np.arctan2 with both components.": (
            lambda s: np.arccos(np.cos(s.f1))
        ),
        "arcsin cannot tell f₁ from π − f₁. Use np.arctan2 with both components.": (
            lambda s: np.arcsin(np.sin(s.f1))
        ),
        "The arguments of arctan2 are swapped: the sine comes first.": lambda s: np.pi / 2 - s.f1,
        "arctan loses the quadrant. Use np.arctan2.": lambda s: np.arctan(np.tan(s.f1)),
    },
)


def tangential_changes(s: Case) -> tuple[float, float]:
    change = rates_tnw(s.orbit, s.dv, 0, 0)
    return float(change.e), float(change.argp)


def cases_with_da() -> list[Case]:
    return [Case(**vars(s), da=rates_tnw(s.orbit, s.dv, 0, 0).a) for s in orbits()]


exercise(
    "along-changes",
    tangential_changes,
    arguments="a e f1 da",
    cases=cases_with_da,
    parts=("Δe", "Δω"),
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "The foci are 2ae apart and a has grown too: Δ(ae) = a Δe + e Δa.": (
            lambda s: (np.cos(s.f1) * s.da / s.a, tangential_changes(s)[1])
        ),
        "Δe and Δω are pure numbers, so Δa must be divided by a.": (
            lambda s: np.multiply(tangential_changes(s), s.a)
        ),
        "The lever arm of Δω is 2ae, so Δω needs an e underneath.": (
            lambda s: (tangential_changes(s)[0], tangential_changes(s)[1] * s.e)
        ),
    },
)


def station_reboost() -> float:
    return 1e3 * 24 / float(rates_tnw(earth_orbit(EARTH_RADIUS + 420, 1e-9), 1, 0, 0).a)


exercise(
    "station-reboost",
    lambda s: station_reboost(),
    answer_unit="m/s",
    within=0.06,
    asked="to three figures",
    mistakes={
        "That is for one month; a year is wanted.": lambda s: station_reboost() / 12,
        "That takes a = 420 km. Add the Earth's radius.": (
            lambda s: station_reboost() * (1 + EARTH_RADIUS / 420) ** 1.5
        ),
        "On a circle Δa = 2Δv/n: the 2 is missing.": lambda s: 2 * station_reboost(),
    },
    remark="Left alone, the station would have gained just that much speed.",
)
