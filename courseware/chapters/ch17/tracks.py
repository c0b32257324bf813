"""Stage 3 of project 17: a track on the phase portrait."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from course_lib import gauss, poisson
from course_lib._support.arrays import Array
from courseware.chapters.ch17.cycles import mean_tide
from courseware.checks import formatting
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, Formula, exercise

STEP = 1e-6
TIMES = np.linspace(0, 4, 81)
EDGE = 1e-4
"""An integrator stalls about this near to e = 1. No true track comes anywhere near."""
TERMS = (
    "the rate of e",
    "the rate of i",
    "the term of dω/dt with the slope in e",
    "the term of dω/dt with the slope in i",
)

MeanFunction = Callable[[Any, Any, Any], Any]


def _stop_at_the_edge(e: Any) -> None:
    """Give advice to a student whose integrator would otherwise creep on for ever."""
    if np.all(abs(1 - abs(e)) < EDGE):
        raise ValueError(
            "your orbit has run away to e = 1, and the true one does not. Check each sign and "
            "factor against (7.1): the rates of e and i must between them keep η cos i constant"
        )


def _tide(e: Any, i: Any, argp: Any) -> Any:
    """the mean tide"""
    _stop_at_the_edge(e)
    return mean_tide(e, i, argp)


def _tide_and_bulge(e: Any, i: Any, argp: Any) -> Any:
    """the mean tide plus a bulge"""
    return _tide(e, i, argp) + 0.02 * (3 * np.cos(i) ** 2 - 1) / (1 - e**2) ** 1.5


def _slopes(function: MeanFunction, at: Array) -> list[float]:
    steps = STEP * np.eye(3)
    return [(function(*(at + step)) - function(*(at - step))) / (2 * STEP) for step in steps]


@cache
def _by_hamilton(R_bar: MeanFunction, e: float, i: float, argp: float) -> Array:
    """The true track. Here η and ω are a canonical pair, and η cos i is constant."""
    eta = np.sqrt(1 - e**2)
    polar = eta * np.cos(i)

    def mean(eta: float, polar: float, argp: float) -> Any:
        return R_bar(np.sqrt(1 - eta**2), np.arccos(polar / eta), argp)

    def rates(_: float, state: Array) -> tuple[float, float]:
        by_eta, _, by_argp = _slopes(mean, np.array([state[0], polar, state[1]]))
        return by_argp, -by_eta

    path = solve_ivp(rates, (0, TIMES[-1]), (eta, argp), "DOP853", TIMES, rtol=1e-9, atol=1e-10)
    etas, angles = path.y
    return np.asarray(np.sqrt(1 - etas**2) * np.array([np.cos(angles), np.sin(angles)]))


def _by_lagrange(*factors: int, loose: bool = False) -> Formula:
    """A student's track, with each of ``TERMS`` multiplied by its factor."""
    settings: dict[str, Any] = {} if loose else {"method": "DOP853", "rtol": 1e-8, "atol": 1e-10}

    @cache
    def track(R_bar: MeanFunction, *start: float) -> Array:
        def rates(_: float, state: Array) -> tuple[float, float, float]:
            by_e, by_i, by_argp = _slopes(R_bar, state)
            eta = np.sqrt(1 - state[0] ** 2)
            shape, tilt = eta / state[0], 1 / (eta * np.tan(state[1]))
            terms = np.array([-shape * by_argp, tilt * by_argp, shape * by_e, -tilt * by_i])
            stretch, lean, *turn = terms * factors
            return stretch, lean, sum(turn)

        e, _, argp = solve_ivp(rates, (0, TIMES[-1]), start, t_eval=TIMES, **settings).y
        return np.asarray(e * np.array([np.cos(argp), np.sin(argp)]))

    return lambda c: track(c.R_bar, c.e, c.i, c.argp)


def _slips_of_sign() -> dict[str, Formula]:
    """Every choice of signs that is wrong, except the four that are stopped at the edge."""
    slips = {}
    for signs in product((1, -1), repeat=len(TERMS)):
        reversed_terms = [term for term, sign in zip(TERMS, signs, strict=True) if sign < 0]
        runs_away = signs[0] == signs[2] != signs[1]
        if reversed_terms and not runs_away:
            terms = formatting.listed(reversed_terms)
            advice = f"Compare with (7.1). You have the wrong sign in {terms}."
            slips[advice] = _by_lagrange(*signs)
    return slips


def _under_the_tide(case: Case) -> Array:
    return _by_hamilton(_tide, case.e, case.i, case.argp)


exercise(
    "secular-track",
    lambda c: _by_hamilton(c.R_bar, c.e, c.i, c.argp),
    arguments="R_bar e i argp times",
    cases=[
        {"R_bar": _tide, "e": 0.3, "i": 1.0, "argp": 0.4, "times": TIMES},
        {"R_bar": _tide_and_bulge, "e": 0.45, "i": 2.2, "argp": 1.9, "times": TIMES},
    ],
    parts=("e cos ω", "e sin ω"),
    within=2e-4,
    mistakes={
        "Your equations are right, but solve_ivp's own tolerances are too loose. Tighten rtol and "
        "atol.": _by_lagrange(1, 1, 1, 1, loose=True),
        "Your function follows the tide whatever it is handed. Use the argument R_bar.": (
            _under_the_tide
        ),
        "You have held i fixed. It has an equation too, and e cannot change without it.": (
            _by_lagrange(1, 0, 1, 1)
        ),
        "The rate of ω has two terms, and you have left out the one with the slope in i.": (
            _by_lagrange(1, 1, 1, 0)
        ),
        **_slips_of_sign(),
    },
    without=(poisson, gauss),
    constants="d h s",  # the usual names for the step of a difference
    curves=[Curve(lambda _, values: (values[0], values[1]), "e cos ω", "e sin ω", equal=True)],
    remark="Now draw the two portraits. What has happened to the origin between them?",
)
