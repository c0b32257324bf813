"""Exercises that only older copies of chapter 04 use."""

import numpy as np

from course_lib import gauss
from course_lib.gauss import focus_shift, rates_tnw
from courseware.checks.cases import orbits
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


def inward_changes(s: Case) -> tuple[float, float]:
    change = rates_tnw(s.orbit, 0, s.dv, 0)
    return float(change.e), float(change.argp)


exercise(
    "across-changes",
    inward_changes,
    arguments="a e f dv v",
    cases=orbits,
    parts=("Δe", "Δω"),
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "On the way out an inward push makes the orbit rounder: Δe needs its minus sign.": (
            lambda s: (-inward_changes(s)[0], inward_changes(s)[1])
        ),
        "The lever arm of Δω is 2ae, so Δω needs an e underneath.": (
            lambda s: (inward_changes(s)[0], inward_changes(s)[1] * s.e)
        ),
        "r₁ cos f₁ is r cos f + 2ae; the 2ae is missing.": (
            lambda s: (inward_changes(s)[0], s.r * np.cos(s.f) * s.dv / (s.a * s.e * s.v))
        ),
    },
)


def misprinted_rate(s: Case, numerator_factor: float, cosine_term: float) -> float:
    return numerator_factor * (cosine_term + s.e) / (s.e * s.eta * s.v) * s.N


exercise(
    "misprint-across",
    lambda s: rates_tnw(s.orbit, 0, s.N, 0).argp,
    arguments="a e f u n N",
    cases=orbits,
    as_given=lambda s: misprinted_rate(s, s.n, s.a * np.cos(s.u)),
    without=(gauss,),
    mistakes={
        "One fault is mended. The n on top still cancels the n below: it should be η.": (
            lambda s: misprinted_rate(s, s.n, np.cos(s.u))
        ),
        "One fault is mended. a cos u + e still adds a length to a pure number.": (
            lambda s: misprinted_rate(s, s.eta, s.a * np.cos(s.u))
        ),
        "The bracket is now a length, and it must be a pure number. Take the a out altogether.": (
            lambda s: s.a * misprinted_rate(s, s.eta, np.cos(s.u))
        ),
    },
)
