"""The exercises of chapter 12, in the order of the notebook."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.optimize import brentq, fsolve

from course_lib._support import ode
from course_lib._support.arrays import TURN, Array
from course_lib.moon import variation_orbit
from course_lib.moon.solver import hill
from courseware.chapters.ch12.perigee import MOON_M
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 12.1: the period of the node


def node_years(g: float, rate: float = 1 + MOON_M) -> float:
    return MOON_M / (g - rate)


exercise(
    "node-period",
    lambda s: node_years(variation_orbit(MOON_M).g),
    within=0.055,
    asked="to one decimal or more",
    mistakes={
        "That is the first-order result. Use Hill's g.": lambda s: (1 + MOON_M) / (0.75 * MOON_M),
        "That is the observed period. Hill's g gives a slightly different one.": lambda s: 18.6,
        "That is the perigee's period. The node goes with g, not c.": (
            lambda s: -node_years(variation_orbit(MOON_M).c)
        ),
        "That is the time between eclipse seasons at one node, measured against the Sun.": (
            lambda s: node_years(variation_orbit(MOON_M).g, 1)
        ),
    },
    remark="The real node takes 18.6 years.",
    answer_unit="years",
)


# Exercise 12.2: the variation orbit to third order in m

SECOND_ORDER = np.array([-1 / 6, -1, 11 / 8])
"""The coefficients of m² in ρ₀, ρ₂ and ϑ₂. Workbook (12.7)."""
THIRD_ORDER = np.array([1 / 3, -7 / 6, 13 / 6])


def to_third_order(s: Case, third_order: Array | tuple[float, float, float]) -> Array:
    return np.array(SECOND_ORDER * s.m**2 + np.multiply(third_order, s.m**3))


def unexpanded(s: Case, coriolis: float, gravity: float) -> Array:
    """The exact solution of the linear equations, with these factors on their terms."""
    matrix = [[-4 - 3 * gravity, -4 * coriolis], [-4 * coriolis, -4]]
    tide = 1.5 * s.m**2
    return np.array([-(s.m**2) / (6 * gravity), *np.linalg.solve(matrix, [tide, -tide])])


UNEXPANDED = "That solves the linear equations. Now expand each answer in powers of m, up to m³."

derivation(
    "oval-to-third-order",
    lambda s: to_third_order(s, THIRD_ORDER),
    symbols="m",
    cases=[{"m": m} for m in (0.08, 0.2, 0.45)],
    parts=("ρ₀", "ρ₂", "ϑ₂"),
    mistakes={
        "That is (12.7) again. Keep the terms in mw, which are of order m³.": (
            lambda s: to_third_order(s, (0, 0, 0))
        ),
        "Those are the new terms alone. Add the terms in m², from (12.7).": (
            lambda s: THIRD_ORDER * s.m**3
        ),
        "The Coriolis force is right, but the Earth's pull has an m too: 3ρ becomes 3(1 + 2m)ρ.": (
            lambda s: to_third_order(s, (0, -19 / 6, 25 / 6))
        ),
        "The Earth's pull is right, but the Coriolis force has an m too: 2iẇ becomes 2i(1 + m)ẇ.": (
            lambda s: to_third_order(s, (1 / 3, 2, -2))
        ),
        UNEXPANDED: lambda s: unexpanded(s, 1 + s.m, 1 + 2 * s.m),
        f"{UNEXPANDED} The m² in (1 + m)² will not matter.": (
            lambda s: unexpanded(s, 1 + s.m, (1 + s.m) ** 2)
        ),
    },
    remark="One more order takes the variation from 0.515° to 0.581°. The exact orbit has 0.585°.",
)


# Exercise 12.3: the motion of the node, from Gauss's equations

PHASES = np.linspace(0, TURN, 64, endpoint=False)
INCLINED_ORBITS = ((0.3, 0.5, 1.0, 0.0748), (0.9, 2.1, 2.3, 0.4), (0.55, 4.0, 0.7, 0.2))
"""The i, χ, n and n′ of each test case."""


def mean_plane_rates(i: float, chi: float, n: float, n_sun: float) -> tuple[float, float]:
    """The mean di/dt and dΩ/dt on a circle of radius 1, from the torque of Workbook (12.1)."""
    node = np.array([np.cos(chi), np.sin(chi), 0])
    normal = np.array([np.sin(i) * np.sin(chi), -np.sin(i) * np.cos(chi), np.cos(i)])
    highest_point = np.cross(normal, node)
    positions = np.outer(np.cos(PHASES), node) + np.outer(np.sin(PHASES), highest_point)
    tide = n_sun**2 * positions * (2, -1, -1)
    normal_rate = np.cross(positions, tide).mean(axis=0) / n
    return -normal_rate @ highest_point, normal_rate @ node / np.sin(i)


@cache
def inclined_cases() -> list[Case]:
    cases = []
    for i, chi, n, n_sun in INCLINED_ORBITS:
        A = 0.75 * n_sun**2 / n
        # The period of χ is the integral of dχ divided by its rate, so average 1/rate.
        chi_rate = -n_sun - A * (1 - np.cos(2 * PHASES))
        secular_rate = n_sun + 1 / np.mean(1 / chi_rate)
        rates = np.array([*mean_plane_rates(i, chi, n, n_sun), secular_rate])
        cases.append(Case(i=i, chi=chi, n=n, n_sun=n_sun, A=A, rates=rates))
    return cases


def with_secular_rate(s: Case, rate: float) -> tuple[float, float, float]:
    return s.rates[0], s.rates[1], rate


derivation(
    "node-from-gauss",
    lambda s: s.rates,
    symbols="i chi n n_sun A",
    cases=inclined_cases,
    parts=("the monthly mean of di/dt", "the monthly mean of dΩ/dt", "the long-run rate"),
    mistakes={
        "The monthly means are right. The long-run rate has Newton's mistake: χ does not turn "
        "uniformly, so cos 2χ does not average to zero.": lambda s: with_secular_rate(s, -s.A),
        "The long-run rate is the start of the series. Keep the square root whole.": (
            lambda s: with_secular_rate(s, -s.A + s.A**2 / (2 * s.n_sun))
        ),
        "The last is the mean rate of χ, against the Sun. Add n′ for the rate among the stars.": (
            lambda s: s.rates - (0, 0, s.n_sun)
        ),
        "The node goes back while the Sun goes forward, so χ turns faster than n′. Look at the "
        "sign of A under your root.": (
            lambda s: with_secular_rate(s, s.n_sun - np.sqrt(s.n_sun**2 - 2 * s.A * s.n_sun))
        ),
        "The long-run rate is for small i: put cos i = 1 in it.": lambda s: with_secular_rate(
            s, s.n_sun - np.sqrt(s.n_sun**2 + 2 * s.A * s.n_sun * np.cos(s.i))
        ),
        "Keep the monthly means exact in i. Yours for the node has lost a factor of cos i.": (
            lambda s: s.rates / (1, np.cos(s.i), 1)
        ),
        "di/dt has the wrong sign. χ runs from the Sun to the node, and not the other way.": (
            lambda s: s.rates * (-1, 1, 1)
        ),
    },
    remark="For our Moon that is one turn in 18.3 years, where −A alone gives 17.8.",
)


# Exercise 12.4: the variation orbit by the shooting method

HILLS_M = 0.080848933808312
NOTEBOOK_M = 0.080848934
"""Hill's value of m, rounded as in the notebook."""
TEST_VALUES_OF_M = (HILLS_M, 0.15, -0.2)
MOON_RATIO = MOON_M / (1 + MOON_M)
"""n′/n for the Moon."""

MAX_CALLS = 100_000
"""The limit on calls of the equations for one m. A correct search makes a few thousand."""


def hill_rates(D: float, state: Array, m: float) -> tuple[float, float, float, float]:
    """Workbook (12.6), in the plane."""
    x, y, vx, vy = state
    gravity = (1 + m) ** 2 / np.hypot(x, y) ** 3
    return vx, vy, 2 * m * vy - gravity * x + 3 * m**2 * x, -2 * m * vx - gravity * y


# The student is given this, and sees its docstring in feedback. It stops an endless loop.
@dataclass
class CountedEquations:
    """Hill's equations."""

    calls: int = field(default=0, compare=False)

    def __call__(self, D: float, state: Array, m: float | None = None) -> tuple[float, ...]:
        if m is None:
            raise TypeError("hills_equations needs m as well. Give solve_ivp args=(m,)")
        self.calls += 1
        if self.calls > MAX_CALLS:
            raise RuntimeError(
                f"Hill's equations have been called {MAX_CALLS:,} times, where a few thousand "
                "should do. A loop is not ending, or a trial orbit is falling into the Earth. "
                "Draw the orbit, and see what must vanish at its end"
            )
        return hill_rates(D, state, m)


def integrate(derivative: Callable[[float, Array], Any], start: Any, D: Any) -> Array:
    return ode.solve(derivative, start, D, scale=1, period=TURN, tolerance=1e-13)


def propagate(m: float, start: Any, D: Any) -> Array:
    return integrate(partial(hill_rates, m=m), start, D)


def at_new_moon(x: float, vy: float) -> Array:
    return np.array([x, 0, 0, vy])


def lowest_order(m: float) -> tuple[float, float]:
    """x and dy/dD at new moon, by Workbook (12.7)."""
    return 1 - 7 / 6 * m**2, 1 + 19 / 12 * m**2


@cache
def periodic_start(m: float) -> tuple[float, float]:
    """x and dy/dD at new moon, for which the Moon crosses the y axis at right angles at D = π/2."""

    def residual(guess: Array) -> tuple[float, float]:
        x, _, _, vy = propagate(m, at_new_moon(*guess), TURN / 4)
        return x, vy

    x, vy = fsolve(residual, lowest_order(m), xtol=1e-11, full_output=True)[0]
    return x, vy


def at_the_quarter(m: float) -> tuple[float, float]:
    _, y, vx, _ = propagate(m, at_new_moon(*periodic_start(m)), TURN / 4)
    return y, -vx


def one_month(s: Case, start: Array) -> tuple[Array, Array]:
    if not (0.1 < start[0] < 10 and abs(start[1]) < 10):
        raise ValueError("too far from the oval to draw")
    x, y, _, _ = propagate(s.m, at_new_moon(*start), np.linspace(0, TURN, 241)).T
    return x, y


exercise(
    "shoot-the-oval",
    lambda s: periodic_start(s.m),
    arguments="hills_equations m",
    cases=lambda: [Case(hills_equations=CountedEquations(), m=m) for m in TEST_VALUES_OF_M],
    parts=("x at new moon", "dy/dD at new moon"),
    within=1e-8,
    without=(hill,),
    curves=[Curve(one_month, "x", "y", equal=True)],
    mistakes={
        "That is (12.7), which is a good first guess. Now correct it until the orbit closes.": (
            lambda s: lowest_order(s.m)
        ),
        "That is our Moon's orbit, whatever the m. Hand your own m to the equations.": (
            lambda s: periodic_start(NOTEBOOK_M)
        ),
        "That is the speed among the stars. Give dy/dD in the turning axes.": (
            lambda s: (
                periodic_start(s.m)[0],
                periodic_start(s.m)[1] + s.m * periodic_start(s.m)[0],
            )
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


# Exercise 12.5: the monodromy matrix


@cache
def monodromy(
    m: float,
    span: float = np.pi,
    *,
    start: Callable[[float], tuple[float, float]] = periodic_start,
    mu_power: float = 2,
    radial: float = 3,
    cross: float = 1,
    tide: float = 3,
    coriolis: float = 2,
) -> Array:
    """The matrix of Workbook (12.10). The keywords reproduce mistakes in single terms."""

    def derivative(D: float, extended: Array) -> Array:
        state, matrix = extended[:4], extended[4:].reshape(4, 4)
        r = np.hypot(state[0], state[1])
        outward = state[:2] / r
        along_radius = np.outer(outward, outward) * [[1, cross], [cross, 1]]
        jacobian = np.zeros((4, 4))
        jacobian[:2, 2:] = np.eye(2)
        jacobian[2:, :2] = (1 + m) ** mu_power / r**3 * (radial * along_radius - np.eye(2))
        jacobian[2, 0] += tide * m**2
        jacobian[2, 3] = coriolis * m
        jacobian[3, 2] = -coriolis * m
        return np.concatenate([hill_rates(D, state, m), (jacobian @ matrix).ravel()])

    first = np.concatenate([at_new_moon(*start(m)), np.eye(4).ravel()])
    return integrate(derivative, first, span)[4:].reshape(4, 4)


@cache
def by_finite_differences(m: float) -> Array:
    """The monodromy matrix by central differences, as the notebook computes it."""
    start, step = at_new_moon(*periodic_start(m)), 1e-4
    differences = [
        propagate(m, start + d, np.pi) - propagate(m, start - d, np.pi) for d in step * np.eye(4)
    ]
    return np.transpose(differences) / (2 * step)


def c_from(matrix: Array, side: int) -> float:
    """The root c of Workbook (12.10): the one above 1 if ``side`` is 1, or below 1 if it is −1."""
    return float(1 + side * np.arccos(1 + np.trace(matrix) / 2) / np.pi)


def compare_with_hill(s: Case, matrix: Array) -> str:
    return f"With Hill's m, your matrix gives c = {c_from(matrix, 1):.10f}. He had 1.071583277416."


exercise(
    "monodromy-matrix",
    lambda s: monodromy(s.m),
    arguments="hills_equations m start",
    cases=lambda: [
        Case(hills_equations=CountedEquations(), m=m, start=at_new_moon(*periodic_start(m)))
        for m in TEST_VALUES_OF_M
    ],
    within=1e-9,
    without=(hill,),
    mistakes={
        "That is the chapter's nudging, which is good to five decimals or so. Integrate the "
        "linearised equations, and there is no nudge to choose.": lambda s: by_finite_differences(
            s.m
        ),
        "That is the transpose. What becomes of each displacement is a column.": (
            lambda s: monodromy(s.m).T
        ),
        "That is for a whole month. Stop at D = π.": lambda s: monodromy(s.m, TURN),
        "That is for a quarter of a month. Go on to D = π.": lambda s: monodromy(s.m, TURN / 4),
        "The linearised pull has lost its (1 + m)². In Hill's units μ is not 1.": (
            lambda s: monodromy(s.m, mu_power=0)
        ),
        "You have held r fixed in x/r³ and y/r³. A displacement changes r too.": (
            lambda s: monodromy(s.m, radial=0)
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
    remark=compare_with_hill,
)


# Exercise 12.6: the limit of stability, and a retrograde moon


def trace(m: float) -> float:
    return float(np.trace(monodromy(m)))


@cache
def last_stable_m() -> float:
    return float(brentq(trace, 0.15, 0.25, xtol=1e-8))


def relative_distance(m: float) -> float:
    """The semi-major axis for this m, by Kepler's third law, divided by the Moon's."""
    return float((m / (1 + m) / MOON_RATIO) ** (2 / 3))


def perigee_years(m: float, side: int) -> float:
    return abs(m / (1 + m - c_from(monodromy(m), side)))


BACKWARD_M = -MOON_RATIO / (1 + MOON_RATIO)


def distance_and_period() -> tuple[float, float]:
    return relative_distance(last_stable_m()), perigee_years(BACKWARD_M, -1)


finding(
    "far-and-backward",
    lambda s: distance_and_period(),
    parts=("the greatest distance", "the backward perigee's period"),
    within=(0.002, 0.1),
    asked="to 0.002, and to 0.1 year",
    mistakes={
        "The first is the m at which stability is lost. Turn it into a distance.": (
            lambda s: (last_stable_m(), distance_and_period()[1])
        ),
        "Kepler's third law needs the month among the stars: use n′/n, which is not m.": (
            lambda s: ((last_stable_m() / MOON_M) ** (2 / 3), distance_and_period()[1])
        ),
        "The first is the ratio of the months. The distance goes as its power 2/3.": (
            lambda s: (distance_and_period()[0] ** 1.5, distance_and_period()[1])
        ),
        "You have the wrong root. c is near 1 + m, which for a backward moon is below 1.": (
            lambda s: (distance_and_period()[0], perigee_years(BACKWARD_M, 1))
        ),
        "Reversing the Moon changes the sign of n, not just of m. Put −n into (12.2).": (
            lambda s: (distance_and_period()[0], perigee_years(-MOON_M, -1))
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
    answer_unit=("", "years"),
)
