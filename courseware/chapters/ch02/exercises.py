"""The exercises of chapter 02."""

from collections.abc import Callable

import numpy as np

from course_lib import gauss
from course_lib.gauss import rates_rsw, rsw_from_tnw, tnw_from_rsw
from course_lib.orbit import MU_EARTH, frame_tnw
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


def unit(R: float, S: float) -> tuple[float, float]:
    return R / np.hypot(R, S), S / np.hypot(R, S)


def rounding_push(s: Case) -> tuple[float, float]:
    """Against the gradient of de/dt, which is linear in R and S."""
    return unit(-float(rates_rsw(s.orbit, 1, 0, 0).e), -float(rates_rsw(s.orbit, 0, 1, 0).e))


def with_cos_u(s: Case, cos_u: float) -> tuple[float, float]:
    return unit(-np.sin(s.f), -np.cos(s.f) - cos_u)


exercise(
    "rounding-push",
    rounding_push,
    arguments="e f",
    cases=orbits,
    parts=("R", "S"),
    within=1e-3,
    without=(gauss,),
    mistakes={
        "That push raises e fastest. Turn it round.": lambda s: np.negative(rounding_push(s)),
        "The direction is right. Divide by the length, so that R² + S² = 1.": (
            lambda s: (-np.sin(s.f), -np.cos(s.f) - np.cos(s.u))
        ),
        "That puts f for u, which is right only on a circle. Find cos u from e and f.": (
            lambda s: with_cos_u(s, np.cos(s.f))
        ),
        "That push leaves e unchanged. The best one is at right angles to it.": (
            lambda s: unit(np.cos(s.f) + np.cos(s.u), -np.sin(s.f))
        ),
        "That push changes a fastest. The rate of e is (2.3).": (
            lambda s: unit(-s.e * np.sin(s.f), -s.p / s.r)
        ),
    },
    remark="Forward at apocentre, backward at pericentre, and partly radial in between.",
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


def spiral_days(start: float, stop: float) -> float:
    return (np.sqrt(MU_EARTH / start) - np.sqrt(MU_EARTH / stop)) / 2.5e-7 / 86400


exercise(
    "ion-spiral",
    lambda s: spiral_days(7000, 42164),
    tolerance=3e-3,
    asked="to three figures",
    mistakes={
        "That holds da/dt at its first value. It grows as n falls: integrate.": (
            lambda s: (42164 - 7000) * np.sqrt(MU_EARTH / 7000**3) / 5e-7 / 86400
        ),
        "That is in hours; give days.": lambda s: 24 * spiral_days(7000, 42164),
        "S is a force per unit mass: divide the thrust by 2,000 kg.": (
            lambda s: spiral_days(7000, 42164) / 2000
        ),
        "S is in m/s², but μ is in km³/s². Put S into km/s².": (
            lambda s: spiral_days(7000, 42164) / 1000
        ),
        "S is not the thrust in newtons. Divide by the mass, and put it into km/s².": (
            lambda s: spiral_days(7000, 42164) / 2e6
        ),
        "That is in seconds; give days.": lambda s: 86400 * spiral_days(7000, 42164),
    },
    remark="The engine supplies 4.47 km/s, exactly the speed that the satellite loses.",
)
