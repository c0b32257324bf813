"""What the student builds in chapter 12: Hill's orbit, its monodromy matrix, and their limits."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.optimize import brentq, fsolve

from course_lib._support import ode
from course_lib._support.arrays import TURN, Array
from course_lib.moon.solver import hill
from courseware.chapters.ch12.perigee import OUR_M
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

HILLS_M = 0.080848933808312
CHAPTERS_M = 0.080848934
"""The same, as the chapter types it."""
TRIED_AT = (HILLS_M, 0.15, -0.2)
OUR_RATIO = OUR_M / (1 + OUR_M)
"""n′/n."""

MOST_CALLS = 100_000
"""Of the equations, for one m. A sound search makes a few thousand."""


def rates(D: float, state: Array, m: float) -> tuple[float, float, float, float]:
    """Workbook (12.6), in the plane."""
    x, y, vx, vy = state
    pull = (1 + m) ** 2 / np.hypot(x, y) ** 3
    return vx, vy, 2 * m * vy - pull * x + 3 * m**2 * x, -2 * m * vx - pull * y


@dataclass
class Rationed:
    """Hill's equations."""

    calls: int = field(default=0, compare=False)

    def __call__(self, D: float, state: Array, m: float | None = None) -> tuple[float, ...]:
        if m is None:
            raise TypeError("hills_equations needs m as well. Give solve_ivp args=(m,)")
        self.calls += 1
        if self.calls > MOST_CALLS:
            raise RuntimeError(
                f"Hill's equations have been called {MOST_CALLS:,} times, where a few thousand "
                "should do. A loop is not ending, or a trial orbit is falling into the Earth. "
                "Draw the orbit, and see what must vanish at its end"
            )
        return rates(D, state, m)


def integrated(derivative: Callable[[float, Array], Any], start: Any, D: Any) -> Array:
    return ode.solve(derivative, start, D, scale=1, period=TURN, tolerance=1e-13)


def fly(m: float, start: Any, D: Any) -> Array:
    return integrated(partial(rates, m=m), start, D)


def at_new_moon(x: float, vy: float) -> Array:
    return np.array([x, 0, 0, vy])


def lowest_order(m: float) -> tuple[float, float]:
    """x and dy/dD at new moon, by Workbook (12.7)."""
    return 1 - 7 / 6 * m**2, 1 + 19 / 12 * m**2


@cache
def shot(m: float) -> tuple[float, float]:
    """x and dy/dD at new moon, such that the quarter finds the Moon square across the y axis."""

    def miss(guess: Array) -> tuple[float, float]:
        x, _, _, vy = fly(m, at_new_moon(*guess), TURN / 4)
        return x, vy

    x, vy = fsolve(miss, lowest_order(m), xtol=1e-11, full_output=True)[0]
    return x, vy


def at_the_quarter(m: float) -> tuple[float, float]:
    _, y, vx, _ = fly(m, at_new_moon(*shot(m)), TURN / 4)
    return y, -vx


def one_month(s: Case, start: Array) -> tuple[Array, Array]:
    if not (0.1 < start[0] < 10 and abs(start[1]) < 10):
        raise ValueError("too far from the oval to draw")
    x, y, _, _ = fly(s.m, at_new_moon(*start), np.linspace(0, TURN, 241)).T
    return x, y


exercise(
    "shoot-the-oval",
    lambda s: shot(s.m),
    arguments="hills_equations m",
    cases=lambda: [Case(hills_equations=Rationed(), m=m) for m in TRIED_AT],
    parts=("x at new moon", "dy/dD at new moon"),
    within=1e-8,
    without=(hill,),
    curves=[Curve(one_month, "x", "y", equal=True)],
    mistakes={
        "That is (12.7), which is a good first guess. Now correct it until the orbit closes.": (
            lambda s: lowest_order(s.m)
        ),
        "That is our Moon's orbit, whatever the m. Hand your own m to the equations.": (
            lambda s: shot(CHAPTERS_M)
        ),
        "That is the speed among the stars. Give dy/dD in the turning axes.": (
            lambda s: (shot(s.m)[0], shot(s.m)[1] + s.m * shot(s.m)[0])
        ),
        "Those are the distance and the speed at the quarter. Give them at new moon.": (
            lambda s: at_the_quarter(s.m)
        ),
        "That is Kepler's circle, which the tide does not allow. Correct it until it closes.": (
            lambda s: (1, 1)
        ),
    },
    remark="You have found Hill's orbit with no series of any kind.",
)


@cache
def monodromy(
    m: float,
    span: float = np.pi,
    *,
    start: Callable[[float], tuple[float, float]] = shot,
    mu_power: float = 2,
    stretch: float = 3,
    cross: float = 1,
    tide: float = 3,
    coriolis: float = 2,
) -> Array:
    """The matrix of Workbook (12.10). The keywords are for leaving a term out, or spoiling it."""

    def derivative(D: float, both: Array) -> Array:
        state, matrix = both[:4], both[4:].reshape(4, 4)
        r = np.hypot(state[0], state[1])
        outward = state[:2] / r
        along_radius = np.outer(outward, outward) * [[1, cross], [cross, 1]]
        slopes = np.zeros((4, 4))
        slopes[:2, 2:] = np.eye(2)
        slopes[2:, :2] = (1 + m) ** mu_power / r**3 * (stretch * along_radius - np.eye(2))
        slopes[2, 0] += tide * m**2
        slopes[2, 3] = coriolis * m
        slopes[3, 2] = -coriolis * m
        return np.concatenate([rates(D, state, m), (slopes @ matrix).ravel()])

    first = np.concatenate([at_new_moon(*start(m)), np.eye(4).ravel()])
    return integrated(derivative, first, span)[4:].reshape(4, 4)


@cache
def nudged(m: float) -> Array:
    """The matrix as the chapter finds it."""
    start, nudge = at_new_moon(*shot(m)), 1e-4
    spreads = [fly(m, start + d, np.pi) - fly(m, start - d, np.pi) for d in nudge * np.eye(4)]
    return np.transpose(spreads) / (2 * nudge)


def c_from(matrix: Array, side: int) -> float:
    """The root of Workbook (12.10) above 1, or with ``side`` = −1, below it."""
    return float(1 + side * np.arccos(1 + np.trace(matrix) / 2) / np.pi)


def beside_hills(s: Case, matrix: Array) -> str:
    return f"With Hill's m, your matrix gives c = {c_from(matrix, 1):.10f}. He had 1.071583277416."


exercise(
    "monodromy-matrix",
    lambda s: monodromy(s.m),
    arguments="hills_equations m start",
    cases=lambda: [
        Case(hills_equations=Rationed(), m=m, start=at_new_moon(*shot(m))) for m in TRIED_AT
    ],
    within=1e-9,
    without=(hill,),
    mistakes={
        "That is the chapter's nudging, which is good to five decimals or so. Integrate the "
        "linearised equations, and there is no nudge to choose.": lambda s: nudged(s.m),
        "That is the transpose. What becomes of each displacement is a column.": (
            lambda s: monodromy(s.m).T
        ),
        "That is for a whole month. Stop at D = π.": lambda s: monodromy(s.m, TURN),
        "That is for a quarter of a month. Go on to D = π.": lambda s: monodromy(s.m, TURN / 4),
        "The linearised pull has lost its (1 + m)². In Hill's units μ is not 1.": (
            lambda s: monodromy(s.m, mu_power=0)
        ),
        "You have held r fixed in x/r³ and y/r³. A displacement changes r too.": (
            lambda s: monodromy(s.m, stretch=0)
        ),
        "The cross terms are missing. Through r, δy changes the pull along x, and so on.": (
            lambda s: monodromy(s.m, cross=0)
        ),
        "The tide is missing from the linearised equations: 3m²x gives 3m² δx.": (
            lambda s: monodromy(s.m, tide=0)
        ),
        "The Coriolis force is missing from the linearised equations.": (
            lambda s: monodromy(s.m, coriolis=0)
        ),
        "The Coriolis terms have the wrong signs. Take them to the right-hand side of (12.6).": (
            lambda s: monodromy(s.m, coriolis=-2)
        ),
    },
    remark=beside_hills,
)


def trace(m: float) -> float:
    return float(np.trace(monodromy(m)))


@cache
def last_stable_m() -> float:
    return float(brentq(trace, 0.15, 0.25, xtol=1e-8))


def farthest(m: float) -> float:
    """Kepler's a for this m, over our Moon's."""
    return float((m / (1 + m) / OUR_RATIO) ** (2 / 3))


def perigee_years(m: float, side: int) -> float:
    return abs(m / (1 + m - c_from(monodromy(m), side)))


BACKWARD_M = -OUR_RATIO / (1 + OUR_RATIO)


def limits() -> tuple[float, float]:
    return farthest(last_stable_m()), perigee_years(BACKWARD_M, -1)


finding(
    "far-and-backward",
    lambda s: limits(),
    parts=("the greatest distance", "the backward perigee's period"),
    within=(0.002, 0.1),
    asked="to 0.002, and to 0.1 year",
    mistakes={
        "The first is the m at which stability is lost. Turn it into a distance.": (
            lambda s: (last_stable_m(), limits()[1])
        ),
        "Kepler's third law needs the month among the stars: use n′/n, which is not m.": (
            lambda s: ((last_stable_m() / OUR_M) ** (2 / 3), limits()[1])
        ),
        "The first is the ratio of the months. The distance goes as its power 2/3.": (
            lambda s: (limits()[0] ** 1.5, limits()[1])
        ),
        "You have the wrong root. c is near 1 + m, which for a backward moon is below 1.": (
            lambda s: (limits()[0], perigee_years(BACKWARD_M, 1))
        ),
        "Reversing the Moon changes the sign of n, not just of m. Put −n into (12.2).": (
            lambda s: (limits()[0], perigee_years(-OUR_M, -1))
        ),
    },
    evidence=Evidence(
        x="m",
        y="the trace",
        measure=trace,
        allowed=(-0.3, 0.3),
        covers=(-0.2, 0.25),
        least=12,
        tried=8,
        within=2e-4,
        mistakes={
            "Those traces are for a whole month. Stop at D = π.": (
                lambda m: np.trace(monodromy(m, TURN))
            ),
            "You have started from (12.7), whose orbit does not close. Shoot for each m.": (
                lambda m: np.trace(monodromy(m, start=lowest_order))
            ),
        },
    ),
    remark="Backward, the perigee takes twice Newton's time, where forward it takes half.",
)
