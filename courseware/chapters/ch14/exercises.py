"""The exercises of chapter 14, in the order of the notebook."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, wrap_signed
from course_lib.moon import solar_terms, stored_series
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS
from courseware.chapters.ch14.jpl_longitudes import Sample, century, rms, solved_terms
from courseware.checks.curves import Panel
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise, trial
from courseware.checks.finding import Evidence, finding
from courseware.checks.verdict import Verdict, wrong

# Exercise 14.1: a sideband caused by the Earth's oblateness

EQUATION_OF_CENTRE = 22640
IN_L, IN_PERIGEE = 7.072, -2.022
"""In arcseconds: the term in sin l, and the terms in sin Ω that oblateness adds to L and ϖ."""


def sideband(in_anomaly: float) -> float:
    """The coefficient of sin(l + Ω), by Fourier analysis of the perturbed term in sin l."""
    anomaly, node = np.meshgrid(*2 * [np.arange(8) * np.pi / 4])
    term = EQUATION_OF_CENTRE * np.sin(anomaly + ARCSEC * in_anomaly * np.sin(node))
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
    answer_unit="″",
)


# Exercise 14.2: a misprint in the constant of aberration

exercise(
    "misprint-aberration",
    lambda s: POLYNOMIALS["L"][1] / 36525 / 86400 * 6378.160 / 299792.5,
    as_given=lambda s: 0.00116805,
    within=5e-5,
    asked="to three figures or more",
    mistakes={
        "That is the whole aberration. The constant is for one Earth radius.": lambda s: 0.7039
    },
    remark="The digits were right, and a zero had crept in.",
    answer_unit="″",
)


# Exercise 14.3: the light time in Brown's mean elements


def hidden_light_time(s: Case) -> Array:
    delay = s.n * s.a / s.c_0
    return np.array([-delay * (1 + s.e * np.cos(s.l)), -delay, -delay / 2])


def with_modulation(s: Case, modulation: float) -> Array:
    """The three results, if the aberration is taken to vary as 1 + modulation × e cos l."""
    delay = s.n * s.a / s.c_0
    return -delay * np.array([1 + modulation * s.e * np.cos(s.l), 1, 1 - modulation / 2])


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
            lambda s: with_modulation(s, 2)
        ),
        "You have let the distance vary, but not the speed. The Moon is quickest at perigee.": (
            lambda s: with_modulation(s, -1)
        ),
        "At perigee the speed is greatest and the distance least: r = a(1 − e cos l).": (
            lambda s: with_modulation(s, 3)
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


# Exercise 14.4: fitting an ephemeris

MAX_TERMS = 100
TARGET = 10.0
"""The largest rms error that passes, in arcseconds."""
HUGE = 1e100
"""A coefficient as large as this counts as infinite."""

PTOLEMY = ((1, 0, 0, 0), (2, 0, 0, 0), (-1, 0, 0, 2))
TYCHO = (*PTOLEMY, (0, 0, 0, 2), (0, 1, 0, 0))
"""The arguments of the inequalities that each astronomer knew. They get modern coefficients."""

EXPECTED_FORM = (
    "Return a dictionary such as {(1, 0, 0, 0): 22640.0}, from four multiples to arcseconds."
)


def read_terms(result: Any) -> tuple[Array, Array]:
    """The student's multiples and coefficients, the largest first."""
    if not isinstance(result, Mapping) or not result:
        raise wrong(EXPECTED_FORM)
    try:
        arguments = np.array(list(result), dtype=float).reshape(len(result), 4)
        amplitudes = np.array(list(result.values()), dtype=float).reshape(len(result))
    except (TypeError, ValueError):
        raise wrong(EXPECTED_FORM) from None
    if not (abs(amplitudes) < HUGE).all() or (arguments % 1 != 0).any():
        raise wrong(
            f"The multiples must be whole numbers, and the coefficients finite. {EXPECTED_FORM}"
        )
    if len(amplitudes) > MAX_TERMS:
        raise wrong(f"That is {len(amplitudes)} terms. Keep the largest {MAX_TERMS}, or fewer.")
    order = np.argsort(-abs(amplitudes))
    return arguments[order], amplitudes[order]


def cumulative_errors(sample: Sample, arguments: Array, amplitudes: Array) -> Array:
    """The rms error with the first term, the first two, and so on."""
    sums = np.cumsum(sample.design_matrix(arguments) * amplitudes, axis=1)
    return np.array([rms(total - sample.lead) for total in sums.T])


def coefficients_of(wanted: Array, arguments: Array, amplitudes: Array) -> Array:
    """The coefficient of each wanted argument, whichever sign the term is written with."""
    same = (wanted[:, None] == arguments).all(axis=2)
    opposite = (wanted[:, None] == -arguments).all(axis=2)
    return same @ amplitudes - opposite @ amplitudes


@cache
def comparisons() -> str:
    """A sentence that gives the errors of Ptolemy's terms, Tycho's terms and ERFA's Moon."""
    import erfa

    sample = century(2000)
    errors = []
    for known in (np.array(PTOLEMY), np.array(TYCHO)):
        amplitudes = coefficients_of(known, *solved_terms(MAX_TERMS))
        errors.append(cumulative_errors(sample, known, amplitudes)[-1])
    on_ecliptic = erfa.rxp(erfa.ecm06(sample.jd, 0.0), erfa.moon98(sample.jd, 0.0)["p"])
    erfa_error = rms(np.asarray(wrap_signed(erfa.c2s(on_ecliptic)[0] - sample.longitude)) / ARCSEC)
    return (
        f"Ptolemy's terms give {errors[0]:.0f}″, Tycho's {errors[1]:.0f}″, "
        f"and ERFA's Moon {erfa_error:.1f}″."
    )


def next_step(arguments: Array, amplitudes: Array) -> str:
    """Advice based on the term in which the student's series has its largest error."""
    solved_arguments, solved_amplitudes = solved_terms(MAX_TERMS)
    students = coefficients_of(solved_arguments, arguments, amplitudes)
    centre = students[0] / solved_amplitudes[0]
    for unit, arcsec in (("radians", 1 / ARCSEC), ("degrees", 3600)):
        if abs(centre * arcsec - 1) < 0.01:
            return f"Your coefficients are in {unit}. Give arcseconds."
    if abs(centre + 1) < 0.01:
        return "Your signs are reversed. Fit the longitude less L."
    if abs(centre - 1) > 0.01:
        return "Even the term in sin l is wrong. Fit the longitude less L, without whole turns."
    worst = np.argmax(abs(students - solved_amplitudes))
    if students[worst] != 0:
        return (
            "A term that you have is the wrong size. Fit them all together, since on scattered "
            "dates they are not independent, and do not offer both an argument and its negative."
        )
    lacking = f"The largest term that you lack is of {abs(solved_amplitudes[worst]):.0f}″."
    if not ((arguments.min(axis=1) < 0) & (arguments.max(axis=1) > 0)).any():
        return f"{lacking} Multiples may differ in sign, as in the evection."
    if solved_arguments[worst, 3] % 2 and not (arguments[:, 3] % 2).any():
        return f"{lacking} It has an odd multiple of D."
    return f"{lacking} Try more arguments, and keep more of them."


def invented_moon(sample: Sample) -> Sample:
    """A moon with the same arguments as ours, but different eccentricities and inclination."""
    series = solar_terms().longitude[:200].scaled(e=0.85, sun_eccentricity=1.1, gamma=0.9)
    return sample._replace(lead=sample.design_matrix(series.multiples) @ series.amplitude)


def grade_ephemeris(find_terms: Callable[..., Any]) -> Verdict:
    """Let the student's function fit the 1900s, and test its terms against JPL in the 2000s."""
    training, test = century(1900), century(2000)
    terms = read_terms(find_terms(training.jd, training.longitude))
    errors = cumulative_errors(test, *terms)
    solved = cumulative_errors(test, *solved_terms(MAX_TERMS))
    curves = [(np.arange(len(curve)) + 1, curve) for curve in (errors, solved)]
    panels = [Panel(curves[0], curves[1], "terms", "rms error against JPL (″)", log=True)]
    yours = f"{len(errors)} terms are" if len(errors) > 1 else "one term is"
    report = f"In the 2000s your {yours} {errors[-1]:.1f}″ from JPL's longitude, rms."
    report = f"{report} {comparisons()}"
    if errors[-1] > TARGET:
        advice = f"{report} The target is {TARGET:.0f}″. {next_step(*terms)}"
        return Verdict("wrong", advice, panels=panels)
    terms = read_terms(find_terms(training.jd, invented_moon(training).longitude))
    error = cumulative_errors(invented_moon(test), *terms)[-1]
    if error > TARGET:
        advice = "Find your own coefficients, from the longitudes that the function is given."
        return Verdict("wrong", f"{report} But an invented moon is {error:.0f}″ out. {advice}")
    return Verdict("correct", f"{report} The grey curve is for the solved terms.", panels=panels)


trial("own-ephemeris", grade_ephemeris, "jd observed", without=(solar_terms, stored_series))


# Exercise 14.5: overfitting

FITTED_DATES = 80
"""The short fit uses only this many dates, from the beginning of the 1900s."""
MAX_FITTED_TERMS = FITTED_DATES - 1


@cache
def short_fit(count: int) -> tuple[float, float]:
    """The rms errors of a fit with this many terms, on the fitted dates and in the 2000s."""
    arguments = solved_terms(count)[0]
    training, test = century(1900).first(FITTED_DATES), century(2000)
    amplitudes = np.linalg.lstsq(training.design_matrix(arguments), training.lead)[0]
    return error_of(training, arguments, amplitudes), error_of(test, arguments, amplitudes)


def error_of(sample: Sample, arguments: Array, amplitudes: Array) -> float:
    return rms(sample.design_matrix(arguments) @ amplitudes - sample.lead)


def whole_number(count: float) -> int:
    if count != round(count):
        raise ValueError(f"{count:.6g} is not a whole number of terms.")
    return round(count)


def errors_without_fitting(count: float) -> list[float]:
    samples = century(1900).first(FITTED_DATES), century(2000)
    return [error_of(sample, *solved_terms(whole_number(count))) for sample in samples]


def best_fit(column: int = 1) -> tuple[int, float]:
    errors = [short_fit(count)[column] for count in range(1, MAX_FITTED_TERMS + 1)]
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
        measure=lambda count: short_fit(whole_number(count)),
        allowed=(1, MAX_FITTED_TERMS),
        covers=(1, MAX_FITTED_TERMS),
        least=MAX_FITTED_TERMS,
        tried=MAX_FITTED_TERMS,
        mistakes={
            "Those are the errors with the solved coefficients. Take only the arguments from the "
            "series, and fit the coefficients.": errors_without_fitting,
            "The columns are the wrong way round: the fitted dates come first.": (
                lambda count: short_fit(whole_number(count))[::-1]
            ),
        },
        log=True,
    ),
    remark="Past that point, each new term makes the fit look better and the ephemeris worse.",
    answer_unit=("", "″"),
)
