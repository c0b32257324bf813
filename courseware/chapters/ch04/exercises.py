"""The exercises of chapter 04."""

import numpy as np

from course_lib import gauss
from course_lib._support.arrays import Array
from course_lib.gauss import apply_impulse, focus_shift, rates_tnw
from courseware.checks.cases import earth_orbit, orbits
from courseware.checks.exercise import Case, exercise

exercise(
    "focus-swing",
    lambda s: np.hypot(*focus_shift(s.orbit, inward=s.dv)),
    arguments="a r v dv",
    cases=orbits,
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "A mirror turns its reflection through twice its own angle.": lambda s: s.r1 * s.dv / s.v,
        "The arm of the swing is r₁ = 2a − r, not r.": lambda s: 2 * s.r * s.dv / s.v,
        "That is the angle of the swing. Multiply it by the arm.": lambda s: 2 * s.dv / s.v,
        "The velocity turns through Δv/v: divide by the speed.": lambda s: 2 * s.r1 * s.dv,
    },
)


def across(s: Case) -> tuple[float, float]:
    change = rates_tnw(s.orbit, 0, s.dv, 0)
    return float(change.e), float(change.argp)


exercise(
    "across-changes",
    across,
    arguments="a e f dv v",
    cases=orbits,
    parts=("Δe", "Δω"),
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "On the way out an inward push makes the orbit rounder: Δe needs its minus sign.": (
            lambda s: (-across(s)[0], across(s)[1])
        ),
        "The lever arm of Δω is 2ae, so Δω needs an e underneath.": (
            lambda s: (across(s)[0], across(s)[1] * s.e)
        ),
        "r₁ cos f₁ is r cos f + 2ae; the 2ae is missing.": (
            lambda s: (across(s)[0], s.r * np.cos(s.f) * s.dv / (s.a * s.e * s.v))
        ),
    },
)


def misprinted_turn(s: Case, above: float, anomaly: float) -> float:
    return above * (anomaly + s.e) / (s.e * s.eta * s.v) * s.N


exercise(
    "misprint-across",
    lambda s: rates_tnw(s.orbit, 0, s.N, 0).argp,
    arguments="a e f u n N",
    cases=orbits,
    as_given=lambda s: misprinted_turn(s, s.n, s.a * np.cos(s.u)),
    without=(gauss,),
    mistakes={
        "One fault is mended. The n on top still cancels the n below: it should be η.": (
            lambda s: misprinted_turn(s, s.n, np.cos(s.u))
        ),
        "One fault is mended. a cos u + e still adds a length to a pure number.": (
            lambda s: misprinted_turn(s, s.eta, s.a * np.cos(s.u))
        ),
        "The bracket is now a length, and it must be a pure number. Take the a out altogether.": (
            lambda s: s.a * misprinted_turn(s, s.eta, np.cos(s.u))
        ),
    },
)


def apse_cost(kind: int, f: float) -> float:
    """m/s for one degree, from impulses along T (axis 0) or N (axis 1) at true anomaly ±f."""
    turn = rates_tnw(earth_orbit(26560, 0.74, f), *np.eye(3)[kind]).argp
    return 1e3 * np.radians(1) / float(turn)


exercise(
    "turn-apsides",
    lambda s: apse_cost(0, np.arccos(-0.74)),
    within=0.08,
    asked="to three figures",
    mistakes={
        "That is the cost with N. Each burn along T need turn the apsides by only 0.5°.": (
            lambda s: apse_cost(1, 0.0)
        ),
        "The turn went in as degrees. The formula needs Δω in radians.": (
            lambda s: np.degrees(apse_cost(0, np.arccos(-0.74)))
        ),
        "That is one of the two burns; give their total.": lambda s: apse_cost(1, 0.0) / 4,
        "That is for f = 90°. Where cos f = −e, sin f and A are both η.": (
            lambda s: apse_cost(0, np.pi / 2)
        ),
        "One factor of η too few. In (3.7), sin f and A cancel here, and the η in front stays.": (
            lambda s: apse_cost(0, np.arccos(-0.74)) * np.sqrt(1 - 0.74**2)
        ),
        "One factor of η too many. Where cos f = −e, A is η and not 1, and it cancels sin f.": (
            lambda s: apse_cost(0, np.arccos(-0.74)) / np.sqrt(1 - 0.74**2)
        ),
    },
    remark="Half the price of the single burn, whatever the eccentricity.",
)

STATION_RADIUS = 6798.0
THROW = 0.2e-3
"""In km and km/s."""


def depths() -> Array:
    """How far a bag sinks below a circle, in m, if it is thrown down and if it is thrown back."""
    circle = earth_orbit(STATION_RADIUS, 0.0)
    bags = apply_impulse(circle, inward=THROW), apply_impulse(circle, tangential=-THROW)
    return 1e3 * np.array([STATION_RADIUS - bag.a * (1 - bag.e) for bag in bags])


exercise(
    "thrown-bag",
    lambda s: depths(),
    parts=("the depth for a throw downward", "the depth for a throw backward"),
    tolerance=4e-3,
    asked="to three figures",
    mistakes={
        "The backward throw changes a as well as e, and both lower the perigee.": (
            lambda s: depths() * [1, 0.5]
        ),
        "A push across the path makes only half as much eccentricity as one along it.": (
            lambda s: depths() * [2, 1]
        ),
        "The downward throw leaves a alone, but it makes the circle an ellipse.": (
            lambda s: depths() * [0, 1]
        ),
    },
    remark="Now compare the period of each bag with the station's.",
)
