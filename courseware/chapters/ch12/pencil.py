"""What the student derives in chapter 12: one more order of the oval, and the node's motion."""

from functools import cache

import numpy as np

from course_lib._support.arrays import TURN, Array
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case

SQUARES = np.array([-1 / 6, -1, 11 / 8])
"""The coefficients of m² in ρ₀, ρ₂ and ϑ₂. Workbook (12.7)."""
CUBES = np.array([1 / 3, -7 / 6, 13 / 6])


def with_cubes(s: Case, cubes: Array | tuple[float, float, float]) -> Array:
    return np.array(SQUARES * s.m**2 + np.multiply(cubes, s.m**3))


def unexpanded(s: Case, coriolis: float, pull: float) -> Array:
    """The linear equations solved as they stand, with these factors on their terms."""
    waves = [[-4 - 3 * pull, -4 * coriolis], [-4 * coriolis, -4]]
    tide = 1.5 * s.m**2
    return np.array([-(s.m**2) / (6 * pull), *np.linalg.solve(waves, [tide, -tide])])


UNEXPANDED = "That solves the linear equations. Now expand each answer in powers of m, up to m³."

derivation(
    "oval-to-third-order",
    lambda s: with_cubes(s, CUBES),
    symbols="m",
    cases=[{"m": m} for m in (0.08, 0.2, 0.45)],
    parts=("ρ₀", "ρ₂", "ϑ₂"),
    mistakes={
        "That is (12.7) again. Keep the terms in mw, which are of order m³.": (
            lambda s: with_cubes(s, (0, 0, 0))
        ),
        "Those are the new terms alone. Add the terms in m², from (12.7).": (
            lambda s: CUBES * s.m**3
        ),
        "The Coriolis force is right, but the Earth's pull has an m too: 3ρ becomes 3(1 + 2m)ρ.": (
            lambda s: with_cubes(s, (0, -19 / 6, 25 / 6))
        ),
        "The Earth's pull is right, but the Coriolis force has an m too: 2iẇ becomes 2i(1 + m)ẇ.": (
            lambda s: with_cubes(s, (1 / 3, 2, -2))
        ),
        UNEXPANDED: lambda s: unexpanded(s, 1 + s.m, 1 + 2 * s.m),
        f"{UNEXPANDED} The m² in (1 + m)² will not matter.": (
            lambda s: unexpanded(s, 1 + s.m, (1 + s.m) ** 2)
        ),
    },
    remark="One more order takes the variation from 0.515° to 0.581°. The exact orbit has 0.585°.",
)

ROUND_ONCE = np.linspace(0, TURN, 64, endpoint=False)
TILTED = ((0.3, 0.5, 1.0, 0.0748), (0.9, 2.1, 2.3, 0.4), (0.55, 4.0, 0.7, 0.2))
"""i, χ, n and n′."""


def turning_of_the_plane(i: float, chi: float, n: float, n_sun: float) -> tuple[float, float]:
    """The mean di/dt and dΩ/dt on a circle of radius 1, from the torque of Workbook (12.1)."""
    node = np.array([np.cos(chi), np.sin(chi), 0])
    pole = np.array([np.sin(i) * np.sin(chi), -np.sin(i) * np.cos(chi), np.cos(i)])
    summit = np.cross(pole, node)
    places = np.outer(np.cos(ROUND_ONCE), node) + np.outer(np.sin(ROUND_ONCE), summit)
    tide = n_sun**2 * places * (2, -1, -1)
    pole_rate = np.cross(places, tide).mean(axis=0) / n
    return -pole_rate @ summit, pole_rate @ node / np.sin(i)


@cache
def tilted_circles() -> list[Case]:
    cases = []
    for i, chi, n, n_sun in TILTED:
        A = 0.75 * n_sun**2 / n
        # The time for χ to go round is the sum of the times that it spends at each value.
        chi_rate = -n_sun - A * (1 - np.cos(2 * ROUND_ONCE))
        long_run = n_sun + 1 / np.mean(1 / chi_rate)
        rates = np.array([*turning_of_the_plane(i, chi, n, n_sun), long_run])
        cases.append(Case(i=i, chi=chi, n=n, n_sun=n_sun, A=A, rates=rates))
    return cases


def in_the_long_run(s: Case, rate: float) -> tuple[float, float, float]:
    return s.rates[0], s.rates[1], rate


derivation(
    "node-from-gauss",
    lambda s: s.rates,
    symbols="i chi n n_sun A",
    cases=tilted_circles,
    parts=("the monthly mean of di/dt", "the monthly mean of dΩ/dt", "the long-run rate"),
    mistakes={
        "The monthly means are right. The long-run rate has Newton's mistake: χ does not turn "
        "uniformly, so cos 2χ does not average to zero.": lambda s: in_the_long_run(s, -s.A),
        "The long-run rate is the start of the series. Keep the square root whole.": (
            lambda s: in_the_long_run(s, -s.A + s.A**2 / (2 * s.n_sun))
        ),
        "The last is the mean rate of χ, against the Sun. Add n′ for the rate among the stars.": (
            lambda s: s.rates - (0, 0, s.n_sun)
        ),
        "The node goes back while the Sun goes forward, so χ turns faster than n′. Look at the "
        "sign of A under your root.": (
            lambda s: in_the_long_run(s, s.n_sun - np.sqrt(s.n_sun**2 - 2 * s.A * s.n_sun))
        ),
        "The long-run rate is for small i: put cos i = 1 in it.": lambda s: in_the_long_run(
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
