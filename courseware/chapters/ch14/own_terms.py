"""The student's own ephemeris, tried against JPL in a century that it has not seen."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, wrap_signed
from course_lib.moon import solar_terms, stored_series
from course_lib.moon.solver.parameters import ARCSEC
from courseware.chapters.ch14.sky import SunAndMoon, century, rms, solved_terms
from courseware.checks.curves import Panel
from courseware.checks.exercise import trial
from courseware.checks.verdict import Verdict, wrong

MOST_TERMS = 100
TARGET = 10.0
"""Arcseconds, rms."""
ABSURD = 1e100
"""A coefficient as large as this counts as infinite."""

PTOLEMY = ((1, 0, 0, 0), (2, 0, 0, 0), (-1, 0, 0, 2))
TYCHO = (*PTOLEMY, (0, 0, 0, 2), (0, 1, 0, 0))
"""The arguments of the inequalities that each knew. We give them their modern coefficients."""

FORM = "Return a dictionary such as {(1, 0, 0, 0): 22640.0}, from four multiples to arcseconds."


def read_terms(result: Any) -> tuple[Array, Array]:
    """The student's multiples and coefficients, the largest first."""
    if not isinstance(result, Mapping) or not result:
        raise wrong(FORM)
    try:
        arguments = np.array(list(result), dtype=float).reshape(len(result), 4)
        sizes = np.array(list(result.values()), dtype=float).reshape(len(result))
    except (TypeError, ValueError):
        raise wrong(FORM) from None
    if not (abs(sizes) < ABSURD).all() or (arguments % 1 != 0).any():
        raise wrong(f"The multiples must be whole numbers, and the coefficients finite. {FORM}")
    if len(sizes) > MOST_TERMS:
        raise wrong(f"That is {len(sizes)} terms. Keep the largest {MOST_TERMS}, or fewer.")
    order = np.argsort(-abs(sizes))
    return arguments[order], sizes[order]


def errors_as_added(sky: SunAndMoon, arguments: Array, sizes: Array) -> Array:
    """The rms error with the first term, the first two, and so on."""
    sums = np.cumsum(sky.waves(arguments) * sizes, axis=1)
    return np.array([rms(total - sky.lead) for total in sums.T])


def coefficients_of(wanted: Array, arguments: Array, sizes: Array) -> Array:
    """What the terms give to each wanted argument, whichever sign they are written with."""
    same = (wanted[:, None] == arguments).all(axis=2)
    opposite = (wanted[:, None] == -arguments).all(axis=2)
    return same @ sizes - opposite @ sizes


@cache
def rivals() -> str:
    import erfa

    sky = century(2000)
    errors = []
    for known in (np.array(PTOLEMY), np.array(TYCHO)):
        sizes = coefficients_of(known, *solved_terms(MOST_TERMS))
        errors.append(errors_as_added(sky, known, sizes)[-1])
    on_ecliptic = erfa.rxp(erfa.ecm06(sky.jd, 0.0), erfa.moon98(sky.jd, 0.0)["p"])
    erfas = rms(np.asarray(wrap_signed(erfa.c2s(on_ecliptic)[0] - sky.longitude)) / ARCSEC)
    return (
        f"Ptolemy's terms give {errors[0]:.0f}″, Tycho's {errors[1]:.0f}″, "
        f"and ERFA's Moon {erfas:.1f}″."
    )


def next_step(arguments: Array, sizes: Array) -> str:
    """Advice from the solved term that the student's series misses by most."""
    solved_arguments, solved_sizes = solved_terms(MOST_TERMS)
    theirs = coefficients_of(solved_arguments, arguments, sizes)
    centre = theirs[0] / solved_sizes[0]
    for unit, arcsec in (("radians", 1 / ARCSEC), ("degrees", 3600)):
        if abs(centre * arcsec - 1) < 0.01:
            return f"Your coefficients are in {unit}. Give arcseconds."
    if abs(centre + 1) < 0.01:
        return "Your signs are reversed. Fit the longitude less L."
    if abs(centre - 1) > 0.01:
        return "Even the term in sin l is wrong. Fit the longitude less L, without whole turns."
    worst = np.argmax(abs(theirs - solved_sizes))
    if theirs[worst] != 0:
        return (
            "A term that you have is the wrong size. Fit them all together, since on scattered "
            "dates they are not independent, and do not offer both an argument and its negative."
        )
    lacking = f"The largest term that you lack is of {abs(solved_sizes[worst]):.0f}″."
    if not ((arguments.min(axis=1) < 0) & (arguments.max(axis=1) > 0)).any():
        return f"{lacking} Multiples may differ in sign, as in the evection."
    if solved_arguments[worst, 3] % 2 and not (arguments[:, 3] % 2).any():
        return f"{lacking} It has an odd multiple of D."
    return f"{lacking} Try more arguments, and keep more of them."


def invented(sky: SunAndMoon) -> SunAndMoon:
    """A moon with our clocks, and other eccentricities and inclination."""
    series = solar_terms().longitude[:200].scaled(e=0.85, sun_eccentricity=1.1, gamma=0.9)
    return sky._replace(lead=sky.waves(series.multiples) @ series.amplitude)


def judge(find_terms: Callable[..., Any]) -> Verdict:
    seen, unseen = century(1900), century(2000)
    terms = read_terms(find_terms(seen.jd, seen.longitude))
    errors = errors_as_added(unseen, *terms)
    solved = errors_as_added(unseen, *solved_terms(MOST_TERMS))
    curves = [(np.arange(len(curve)) + 1, curve) for curve in (errors, solved)]
    panels = [Panel(curves[0], curves[1], "terms", "rms error against JPL (″)", log=True)]
    yours = f"{len(errors)} terms are" if len(errors) > 1 else "one term is"
    report = f"In the 2000s your {yours} {errors[-1]:.1f}″ from JPL's longitude, rms."
    report = f"{report} {rivals()}"
    if errors[-1] > TARGET:
        advice = f"{report} The target is {TARGET:.0f}″. {next_step(*terms)}"
        return Verdict("wrong", advice, panels=panels)
    terms = read_terms(find_terms(seen.jd, invented(seen).longitude))
    error = errors_as_added(invented(unseen), *terms)[-1]
    if error > TARGET:
        advice = "Find your own coefficients, from the longitudes that the function is given."
        return Verdict("wrong", f"{report} But an invented moon is {error:.0f}″ out. {advice}")
    return Verdict("correct", f"{report} The grey curve is for the solved terms.", panels=panels)


trial("own-ephemeris", judge, "jd observed", without=(solar_terms, stored_series))
