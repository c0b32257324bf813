"""Stage 3 of project 17: integrating the secular equations for a curve of the phase portrait."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from course_lib import gauss, poisson
from course_lib._support.arrays import Array
from courseware.chapters.ch17.kozai_cycles import averaged_quadrupole
from courseware.checks import formatting
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, Formula, exercise

# Exercise 17.3: a trajectory on the phase portrait

STEP = 1e-6
TIMES = np.linspace(0, 4, 81)
E_MARGIN = 1e-4
"""An integrator stalls at about this distance from e = 1. The correct solutions stay far away."""
TERMS = (
    "the rate of e",
    "the rate of i",
    "the term of dω/dt with the slope in e",
    "the term of dω/dt with the slope in i",
)

MeanFunction = Callable[[Any, Any, Any], Any]


def _stop_near_parabola(e: Any) -> None:
    """Stop a student's integration near e = 1, where it would never finish, and give advice."""
    if np.all(abs(1 - abs(e)) < E_MARGIN):
        raise ValueError(
            "your orbit has run away to e = 1, and the true one does not. Check each sign and "
            "factor against (7.1): the rates of e and i must between them keep η cos i constant"
        )


# Feedback shows the docstrings of these two functions to the student.
def _quadrupole(e: Any, i: Any, argp: Any) -> Any:
    """the mean tide"""
    _stop_near_parabola(e)
    return averaged_quadrupole(e, i, argp)


def _quadrupole_and_j2(e: Any, i: Any, argp: Any) -> Any:
    """the mean tide plus a bulge"""
    return _quadrupole(e, i, argp) + 0.02 * (3 * np.cos(i) ** 2 - 1) / (1 - e**2) ** 1.5


def _partial_derivatives(function: MeanFunction, at: Array) -> list[float]:
    steps = STEP * np.eye(3)
    return [(function(*(at + step)) - function(*(at - step))) / (2 * STEP) for step in steps]


@cache
def _by_hamilton(R_bar: MeanFunction, e: float, i: float, argp: float) -> Array:
    """The correct solution. Here η and ω are a canonical pair, and η cos i is constant."""
    eta = np.sqrt(1 - e**2)
    polar = eta * np.cos(i)

    def mean(eta: float, polar: float, argp: float) -> Any:
        return R_bar(np.sqrt(1 - eta**2), np.arccos(polar / eta), argp)

    def rates(_: float, state: Array) -> tuple[float, float]:
        by_eta, _, by_argp = _partial_derivatives(mean, np.array([state[0], polar, state[1]]))
        return by_argp, -by_eta

    path = solve_ivp(rates, (0, TIMES[-1]), (eta, argp), "DOP853", TIMES, rtol=1e-9, atol=1e-10)
    etas, angles = path.y
    return np.asarray(np.sqrt(1 - etas**2) * np.array([np.cos(angles), np.sin(angles)]))


def _by_lagrange(*factors: int, default_tolerances: bool = False) -> Formula:
    """A student's solution, with each of ``TERMS`` multiplied by its factor."""
    settings: dict[str, Any] = (
        {} if default_tolerances else {"method": "DOP853", "rtol": 1e-8, "atol": 1e-10}
    )

    @cache
    def trajectory(R_bar: MeanFunction, *start: float) -> Array:
        def rates(_: float, state: Array) -> tuple[float, float, float]:
            by_e, by_i, by_argp = _partial_derivatives(R_bar, state)
            eta = np.sqrt(1 - state[0] ** 2)
            e_factor, i_factor = eta / state[0], 1 / (eta * np.tan(state[1]))
            terms = np.array(
                [-e_factor * by_argp, i_factor * by_argp, e_factor * by_e, -i_factor * by_i]
            )
            e_rate, i_rate, *argp_terms = terms * factors
            return e_rate, i_rate, sum(argp_terms)

        e, _, argp = solve_ivp(rates, (0, TIMES[-1]), start, t_eval=TIMES, **settings).y
        return np.asarray(e * np.array([np.cos(argp), np.sin(argp)]))

    return lambda c: trajectory(c.R_bar, c.e, c.i, c.argp)


def _sign_mistakes() -> dict[str, Formula]:
    """Every choice of signs that is wrong, except the four that are stopped near e = 1."""
    mistakes = {}
    for signs in product((1, -1), repeat=len(TERMS)):
        reversed_terms = [term for term, sign in zip(TERMS, signs, strict=True) if sign < 0]
        runs_away = signs[0] == signs[2] != signs[1]
        if reversed_terms and not runs_away:
            terms = formatting.listed(reversed_terms)
            advice = f"Compare with (7.1). You have the wrong sign in {terms}."
            mistakes[advice] = _by_lagrange(*signs)
    return mistakes


def _ignoring_r_bar(case: Case) -> Array:
    return _by_hamilton(_quadrupole, case.e, case.i, case.argp)


exercise(
    "secular-track",
    lambda c: _by_hamilton(c.R_bar, c.e, c.i, c.argp),
    arguments="R_bar e i argp times",
    cases=[
        {"R_bar": _quadrupole, "e": 0.3, "i": 1.0, "argp": 0.4, "times": TIMES},
        {"R_bar": _quadrupole_and_j2, "e": 0.45, "i": 2.2, "argp": 1.9, "times": TIMES},
    ],
    parts=("e cos ω", "e sin ω"),
    within=2e-4,
    mistakes={
        "Your equations are right, but solve_ivp's own tolerances are too loose. Tighten rtol and "
        "atol.": _by_lagrange(1, 1, 1, 1, default_tolerances=True),
        "Your function follows the tide whatever it is handed. Use the argument R_bar.": (
            _ignoring_r_bar
        ),
        "You have held i fixed. It has an equation too, and e cannot change without it.": (
            _by_lagrange(1, 0, 1, 1)
        ),
        "The rate of ω has two terms, and you have left out the one with the slope in i.": (
            _by_lagrange(1, 1, 1, 0)
        ),
        **_sign_mistakes(),
    },
    without=(poisson, gauss),
    constants="d h s",  # the usual names for the step of a difference
    curves=[Curve(lambda _, values: (values[0], values[1]), "e cos ω", "e sin ω", equal=True)],
    remark="Now draw the two portraits. What has happened to the origin between them?",
)
