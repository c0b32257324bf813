"""What the student works out, derives and investigates in chapter 14."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.solver.parameters import ARCSEC
from courseware.chapters.ch14.sky import SunAndMoon, century, rms, solved_terms
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

CENTRE = 22640
IN_L, IN_PERIGEE = 7.072, -2.022
"""Arcseconds: the term in sin l, and the waves in sin Ω that the bulge adds to two elements."""


def sideband(in_anomaly: float) -> float:
    """The coefficient of sin(l + Ω), by Fourier analysis of the disturbed term."""
    anomaly, node = np.meshgrid(*2 * [np.arange(8) * np.pi / 4])
    term = CENTRE * np.sin(anomaly + ARCSEC * in_anomaly * np.sin(node))
    return float(2 * np.mean(term * np.sin(anomaly + node)))


exercise(
    "bulge-sideband",
    lambda s: sideband(IN_L - IN_PERIGEE),
    within=0.0006,
    asked="to three decimals",
    mistakes={
        "That is from δL alone. The anomaly is counted from the perigee, which moves too.": (
            lambda s: sideband(IN_L)
        ),
        "δl is δL − δϖ, and δϖ is negative here.": lambda s: sideband(IN_L + IN_PERIGEE),
        "The product of a sine and a cosine is shared between two sidebands.": (
            lambda s: 2 * sideband(IN_L - IN_PERIGEE)
        ),
    },
    remark="That term is in the sky, and on none of Inoue's cards.",
)


def hidden_light_time(s: Case) -> Array:
    delay = s.n * s.a / s.c_0
    return np.array([-delay * (1 + s.e * np.cos(s.l)), -delay, -delay / 2])


def with_swing(s: Case, swing: float) -> Array:
    """The three results, if the aberration is taken to vary as 1 + swing × e cos l."""
    delay = s.n * s.a / s.c_0
    return -delay * np.array([1 + swing * s.e * np.cos(s.l), 1, 1 - swing / 2])


derivation(
    "hidden-light-time",
    hidden_light_time,
    symbols="n a e l c_0",
    cases=[
        {"n": 1.3, "a": 2.1, "e": 0.2, "l": 0.7, "c_0": 9.0},
        {"n": 0.6, "a": 3.7, "e": 0.35, "l": 2.6, "c_0": 14.0},
        {"n": 2.2, "a": 0.8, "e": 0.1, "l": 4.1, "c_0": 5.0},
    ],
    parts=("δλ", "δL", "δϖ"),
    mistakes={
        "You have let the speed vary, but not the distance. The light time is r/c₀.": (
            lambda s: with_swing(s, 2)
        ),
        "You have let the distance vary, but not the speed. The Moon is quickest at perigee.": (
            lambda s: with_swing(s, -1)
        ),
        "At perigee the speed is greatest and the distance least: r = a(1 − e cos l).": (
            lambda s: with_swing(s, 3)
        ),
        "δλ and δL are right. But l = L − ϖ contains L too, so δl is δL − δϖ.": (
            lambda s: hidden_light_time(s) * (1, 1, -1)
        ),
        "δλ and δL are right. For δϖ, the equation of the centre is 2e sin l, with its 2.": (
            lambda s: hidden_light_time(s) * (1, 1, 0)
        ),
        "The Moon is seen behind its true place, so all three have the other sign.": (
            lambda s: -hidden_light_time(s)
        ),
    },
    remark="So an observer who ignores the light time still finds a perfectly good ellipse.",
)

NIGHTS = 80
"""The first so many dates of the 1900s are all that the short fit sees."""
MOST_TERMS = NIGHTS - 1


@cache
def short_fit(count: int) -> tuple[float, float]:
    """The rms errors, on its own dates and in the 2000s, of a fit with this many terms."""
    arguments = solved_terms(count)[0]
    seen, unseen = century(1900).first(NIGHTS), century(2000)
    sizes = np.linalg.lstsq(seen.waves(arguments), seen.lead)[0]
    return error_of(seen, arguments, sizes), error_of(unseen, arguments, sizes)


def error_of(sky: SunAndMoon, arguments: Array, sizes: Array) -> float:
    return rms(sky.waves(arguments) @ sizes - sky.lead)


def whole(count: float) -> int:
    if count != round(count):
        raise ValueError(f"{count:.6g} is not a whole number of terms.")
    return round(count)


def not_fitted(count: float) -> list[float]:
    skies = century(1900).first(NIGHTS), century(2000)
    return [error_of(sky, *solved_terms(whole(count))) for sky in skies]


def best_fit(column: int = 1) -> tuple[int, float]:
    errors = [short_fit(count)[column] for count in range(1, MOST_TERMS + 1)]
    return int(np.argmin(errors)) + 1, min(errors)


finding(
    "too-many-terms",
    lambda s: best_fit(),
    parts=("the best number of terms", "its error in the 2000s"),
    within=(0.5, 0.06),
    asked="the number exactly, and the error to 0″.1",
    mistakes={
        "That is the least error on the fitted dates, which falls with every term. "
        "Judge a fit by the dates that it has not seen.": lambda s: best_fit(column=0),
        "That is the best fit's place in the array, which Python counts from 0.": (
            lambda s: np.subtract(best_fit(), (1, 0))
        ),
    },
    evidence=Evidence(
        x="the number of terms",
        y="the rms errors, fitted and unseen (″)",
        measure=lambda count: short_fit(whole(count)),
        allowed=(1, MOST_TERMS),
        covers=(1, MOST_TERMS),
        least=MOST_TERMS,
        tried=MOST_TERMS,
        mistakes={
            "Those are the errors with the solved coefficients. Take only the arguments from the "
            "series, and fit the coefficients.": not_fitted,
            "The columns are the wrong way round: the fitted dates come first.": (
                lambda count: short_fit(whole(count))[::-1]
            ),
        },
        log=True,
    ),
    remark="Past that point, each new term makes the fit look better and the ephemeris worse.",
)
