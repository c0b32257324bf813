"""Exercises that only older copies of chapter 02 use."""

from collections.abc import Callable

import numpy as np

from course_lib import gauss
from course_lib.gauss import rates_rsw, rsw_from_tnw, tnw_from_rsw
from course_lib.orbit import frame_tnw
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise

exercise(
    "rate-of-a",
    lambda s: rates_rsw(s.orbit, s.R, s.S, 0).a,
    arguments="n e f R S",
    cases=orbits,
    without=(gauss,),
    mistakes={
        "R and S have changed places: R goes with e sin f.": (
            lambda s: rates_rsw(s.orbit, s.S, s.R, 0).a
        ),
        "The term in R is missing. On an ellipse a radial force does work too.": (
            lambda s: rates_rsw(s.orbit, 0, s.S, 0).a
        ),
        "S is multiplied by p/r = 1 + e cos f, not by r/p.": (
            lambda s: rates_rsw(s.orbit, s.R, s.S * (s.r / s.p) ** 2, 0).a
        ),
    },
)


def resolved_by(s: Case, beta_from: Callable[[float], float]) -> tuple[float, float]:
    """R and S, with β replaced by a function of its true value."""
    beta = beta_from(np.arctan2(1 + s.e * np.cos(s.f), s.e * np.sin(s.f)))
    return s.T * np.cos(beta) - s.N * np.sin(beta), s.T * np.sin(beta) + s.N * np.cos(beta)


exercise(
    "resolve-force",
    lambda s: rsw_from_tnw(s.orbit, s.T, s.N),
    arguments="e f T N",
    cases=orbits,
    parts=("R", "S"),
    without=(gauss, frame_tnw),
    mistakes={
        "N has the wrong sign. It is positive inward, so on a circle R = −N.": (
            lambda s: rsw_from_tnw(s.orbit, s.T, -s.N)
        ),
        "That is the opposite rotation, from (R, S) to (T, N).": (
            lambda s: tnw_from_rsw(s.orbit, s.T, s.N)
        ),
        "β passes 90° on the way in, and arctan cannot follow it. Use np.arctan2.": (
            lambda s: resolved_by(s, lambda beta: np.arctan(np.tan(beta)))
        ),
        "β passes 90° on the way in, and arcsin cannot follow it. Use np.arctan2.": (
            lambda s: resolved_by(s, lambda beta: np.arcsin(np.sin(beta)))
        ),
        "Sine and cosine have changed places. β is counted from the radius: 90° on a circle.": (
            lambda s: resolved_by(s, lambda beta: np.pi / 2 - beta)
        ),
        "The force has grown by the factor A. Divide e sin f and 1 + e cos f by it.": (
            lambda s: np.array(rsw_from_tnw(s.orbit, s.T, s.N)) * s.eta * s.v / (s.n * s.a)
        ),
    },
)


def argp_rate(s: Case, weight: float) -> float:
    """dω/dt with ``weight`` in the place of cot i."""
    return float(rates_rsw(s.orbit, s.R, s.S, s.W * weight * np.tan(s.i)).argp)


exercise(
    "misprint-argp",
    lambda s: rates_rsw(s.orbit, s.R, s.S, s.W).argp,
    arguments="a e i argp f n R S W",
    cases=orbits,
    as_given=lambda s: argp_rate(s, np.cos(s.i)),
    without=(gauss,),
    mistakes={
        "The ratio is upside down: cos i over sin i is cot i.": lambda s: argp_rate(s, np.tan(s.i)),
        "That subtracts all of dΩ/dt. Only cos i of it lies along the orbit.": (
            lambda s: argp_rate(s, 1 / np.sin(s.i))
        ),
        "The term in W is needed: the node, from which ω is counted, moves.": (
            lambda s: argp_rate(s, 0)
        ),
    },
    remark="A test with W = 0, or at i = 90°, would never have found it.",
)
