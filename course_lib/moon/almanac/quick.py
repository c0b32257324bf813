"""The five steps again, with the many series of each summed at once. Not in the workbook.

``steps.five_steps`` is the one to read, and this is tested against it. They agree to 0″.0001.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array, Real
from course_lib.moon.almanac import light_time, steps
from course_lib.moon.almanac.arguments import (
    ADDITIVE_ELEMENTS,
    Angles,
    additions,
    gamma_ratio,
    shifted,
)
from course_lib.moon.almanac.light_time import Aberration
from course_lib.moon.almanac.modern import within_fitted_years
from course_lib.moon.almanac.steps import Geometric, Nutation, Steps, Sum
from course_lib.moon.almanac.theories import Theory
from course_lib.moon.series import NAMES, Series
from course_lib.moon.series.summation import Summation, Terms
from course_lib.moon.series.tables import COORDINATES, stored_series
from course_lib.moon.solver.polynomials import sun_eccentricity_ratio

SINGLE_PRECISION = 20.0
"""Arcseconds. The periodic terms below this, in single precision, are together good to 0″.00005."""


class Summations(NamedTuple):
    """Of the mean arguments: the additive terms, and Δψ and Δε if they are ours.

    Of the others: the three coordinates, and the motion in λ and β if the aberration needs it.
    """

    of_mean: Summation
    of_disturbed: Summation


def quick_steps(jd: Array, theory: Theory, apparent: bool) -> Steps:
    """As ``five_steps``, but that the sums of step 3 are not told by group."""
    summations = _summations(theory, apparent)
    mean = steps.mean_arguments(jd, theory, apparent)
    T = mean["T"]
    slow = _summed(summations.of_mean, mean, T, 1.0, 1.0)
    additive = dict(zip(ADDITIVE_ELEMENTS, slow, strict=False))
    angles = shifted(mean, additions(additive))

    ratios = within_fitted_years(T), sun_eccentricity_ratio(T), gamma_ratio(additive["gamma"])
    longitude, latitude, parallax, *motion = _summed(summations.of_disturbed, angles, *ratios)
    sums = Sum({}, longitude), Sum({}, latitude), Sum({}, parallax)
    geometric = steps.place_from_sums(angles["L"], *sums, theory)

    nutation = Nutation(0.0, 0.0)
    aberration = Aberration(0.0, 0.0)
    if apparent:
        ours = slow[len(ADDITIVE_ELEMENTS) :]
        nutation = Nutation(*ours) if len(ours) else steps.find_nutation(jd, mean, theory)
        aberration = _aberration(jd, angles, geometric, motion, theory)
    obliquity = steps.mean_obliquity(jd, T, theory)
    line = steps.add_up(geometric, nutation, aberration, obliquity, theory)
    arguments = steps.Arguments(additive, angles)
    return Steps(mean, arguments, geometric, nutation, aberration, obliquity, line)


def _aberration(
    jd: Array, angles: Angles, geometric: Geometric, motion: Sequence[Array], theory: Theory
) -> Aberration:
    if theory.aberration == "brown":
        return light_time.by_browns_terms(angles)
    if theory.aberration == "series":
        earth_radii = geometric.position.distance / theory.earth_radius
        in_longitude, in_latitude = motion
        in_longitude = in_longitude + theory.light_time_series.steady
        return Aberration(-earth_radii * in_longitude, -earth_radii * in_latitude)
    return light_time.by_differences(
        geometric.position, lambda days: quick_steps(jd + days, theory, False).geometric.position
    )


def _summed(summation: Summation, angles: Angles, *ratios: Real) -> Array:
    rows = np.array([angles[name] for name in NAMES])
    return summation(np.array(np.broadcast_arrays(*ratios)), rows)


@lru_cache(maxsize=16)
def _summations(theory: Theory, apparent: bool) -> Summations:
    of_mean = [_terms({"": theory.series[f"additive-{name}"]}) for name in ADDITIVE_ELEMENTS]
    of_disturbed = [_terms(theory.terms_in(coordinate)) for coordinate in COORDINATES]
    if apparent and not theory.modern_axes:
        nutation = stored_series("nutation-longitude"), stored_series("nutation-obliquity")
        of_mean += [_terms({"": series}) for series in nutation]
    if apparent and theory.aberration == "series":
        _, *motion = theory.light_time_series
        of_disturbed += [_terms({"": series}) for series in motion]
    return Summations(
        Summation(of_mean, NAMES),
        Summation(of_disturbed, NAMES, SINGLE_PRECISION),
    )


def _terms(groups: Mapping[str, Series]) -> Terms:
    """One list of terms. Only the solar ones follow the e′ and γ of the date."""
    parts = []
    for group, series in groups.items():
        multiples = np.transpose([series.multiple(name) for name in NAMES])
        exponents = series._terms.exponents * (1 if group == "solar" else [1, 0, 0])
        parts.append(series._terms._replace(multiples=multiples, exponents=exponents))
    return Terms(*map(np.concatenate, zip(*parts, strict=True)))
