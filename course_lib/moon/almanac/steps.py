"""From a Julian date to a line of the almanac, in the five steps of Workbook chapter 14.

``five_steps`` is the whole calculation, and ``ephemeris`` and ``working`` both call it. The steps
follow it in order. Angles are in radians unless their names say otherwise.
Inoue (3.19)–(3.24) and §4.4.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from course_lib._support.arrays import Array, Real, wrap
from course_lib.moon.almanac import light_time
from course_lib.moon.almanac.arguments import Angles, additions, gamma_ratio, mean_angles, shifted
from course_lib.moon.almanac.light_time import BROWNS_ABERRATION, Aberration
from course_lib.moon.almanac.modern import MODERN_EARTH_RADIUS, Position, within_fitted_years
from course_lib.moon.almanac.theories import Theory
from course_lib.moon.series.summation import SINGLE_PRECISION
from course_lib.moon.series.tables import COORDINATES, stored_series
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import NEWCOMBS_OBLIQUITY, sun_eccentricity_ratio
from course_lib.moon.solver.solution import solar_terms

FAST_BELOW = 20.0
"""Arcseconds. Step 3 sums smaller terms in single precision, with a total error of 0.00005″."""


def five_steps(jd: Array, theory: Theory, apparent: bool, precise: bool = False) -> Steps:
    """The Moon at Julian dates in TT. If ``apparent`` is false, step 4 adds nothing."""
    mean = mean_arguments(jd, theory, apparent)  # step 1
    arguments = add_additive_terms(mean, theory)  # step 2
    geometric = sum_periodic_terms(arguments, theory, precise)  # step 3
    if apparent:  # step 4
        nutation = find_nutation(jd, mean, theory)
        aberration = find_aberration(jd, arguments.angles, geometric.position, theory)
    else:
        nutation, aberration = Nutation(0.0, 0.0), Aberration(0.0, 0.0)
    obliquity = mean_obliquity(jd, mean["T"], theory)  # step 5
    line = almanac_line(geometric, nutation, aberration, obliquity, theory)
    return Steps(mean, arguments, geometric, nutation, aberration, obliquity, line)


class Steps(NamedTuple):
    """The result of every step."""

    mean: Angles
    arguments: Arguments
    geometric: Geometric
    nutation: Nutation
    aberration: Aberration
    mean_obliquity: Real
    line: Line


def first_three_steps(jd: Array, theory: Theory) -> Position:
    """The geometric position alone."""
    arguments = add_additive_terms(mean_arguments(jd, theory, apparent=False), theory)
    return sum_periodic_terms(arguments, theory).position


# Step 1: the time, and the mean arguments


def mean_arguments(jd: Array, theory: Theory, apparent: bool) -> Angles:
    """Workbook (14.1) and (14.2). For an apparent place, Brown subtracts the mean light time."""
    mean = mean_angles(jd, theory.polynomials)
    if apparent and theory.aberration == "brown":
        return shifted(mean, {name: -arcsec for name, arcsec in BROWNS_ABERRATION.items()})
    return mean


# Step 2: the additive terms


class Arguments(NamedTuple):
    """The additive terms of each element, and the arguments that include them."""

    additive_arcsec: Mapping[str, Real]
    angles: Angles


def add_additive_terms(mean: Angles, theory: Theory) -> Arguments:
    """Workbook (14.3); Inoue (3.5) and (4.8)."""
    additive = theory.additive_sums({**mean, "T": within_fitted_years(mean["T"])})
    return Arguments(additive, shifted(mean, additions(additive)))


# Step 3: the periodic terms


class Sum(NamedTuple):
    """The periodic terms of one coordinate in arcseconds: by group, such as "solar", and in all."""

    groups: Mapping[str, Real]
    total: Real


class Geometric(NamedTuple):
    """The three sums, and the geometric position that they give."""

    longitude_terms: Sum
    latitude_terms: Sum
    parallax_terms: Sum
    sine_parallax_arcsec: Real
    position: Position


def sum_periodic_terms(arguments: Arguments, theory: Theory, precise: bool = False) -> Geometric:
    """Workbook (13.1), with the solar terms scaled to the e′ and γ of the date by Workbook (14.5).

    All the series are summed together, so that they share their sines: see ``series.summation``.
    ``precise`` keeps the rounding error near 0.000001″, but is slower.
    """
    T = arguments.angles["T"]
    sun_eccentricity = sun_eccentricity_ratio(T)
    gamma = gamma_ratio(arguments.additive_arcsec["gamma"])
    angles = {**arguments.angles, "T": within_fitted_years(T)}
    single_below = SINGLE_PRECISION if precise else FAST_BELOW
    sums = theory.periodic_sums(angles, sun_eccentricity, gamma, single_below)

    def by_group(coordinate: str) -> Sum:
        groups = {group: sums[f"{group}-{coordinate}"] for group in theory.terms_in(coordinate)}
        return Sum(groups, sum(groups.values(), np.zeros(np.shape(T))))

    longitude, latitude, parallax = map(by_group, COORDINATES)
    # Scale the sine parallax to this theory's constant term. Inoue (4.2).
    scale = theory.parameters.sine_parallax_arcsec / solar_terms().parameters.sine_parallax_arcsec
    sine_parallax = scale * parallax.total
    position = Position(
        longitude=wrap(angles["L"] + ARCSEC * longitude.total),
        latitude=ARCSEC * latitude.total,
        distance=theory.earth_radius / (ARCSEC * sine_parallax),
    )
    return Geometric(longitude, latitude, parallax, sine_parallax, position)


# Step 4: nutation and aberration


class Nutation(NamedTuple):
    """Δψ and Δε."""

    longitude_arcsec: Real
    obliquity_arcsec: Real


def find_nutation(jd: Array, mean: Angles, theory: Theory) -> Nutation:
    """The IAU 2000B nutation for modern axes, and otherwise that of a rigid Earth."""
    if theory.modern_axes:
        import erfa

        psi, epsilon = erfa.nut00b(jd, 0.0)
        return Nutation(psi / ARCSEC, epsilon / ARCSEC)
    return Nutation(
        stored_series("nutation-longitude").evaluate(mean),
        stored_series("nutation-obliquity").evaluate(mean),
    )


def find_aberration(jd: Array, angles: Angles, position: Position, theory: Theory) -> Aberration:
    """Minus the Moon's motion during the light time. The usual method is Workbook (14.7)."""
    if theory.aberration == "brown":
        return light_time.by_browns_terms(angles)
    if theory.aberration == "series":
        earth_radii = position.distance / theory.earth_radius
        return light_time.by_series(theory.light_time_series, angles, earth_radii)
    return light_time.by_differences(position, lambda days: first_three_steps(jd + days, theory))


# Step 5: the line of the almanac


class Line(NamedTuple):
    """The five angles that the almanac prints."""

    longitude: Real
    latitude: Real
    parallax: Real
    right_ascension: Real
    declination: Real


def mean_obliquity(jd: Array, T: Real, theory: Theory) -> Real:
    """The IAU 2006 obliquity for modern axes, and otherwise Newcomb's."""
    if theory.modern_axes:
        import erfa

        return erfa.obl06(jd, 0.0)
    return ARCSEC * polyval(T, NEWCOMBS_OBLIQUITY)


def almanac_line(
    geometric: Geometric, nutation: Nutation, aberration: Aberration, epsilon: Real, theory: Theory
) -> Line:
    """Workbook chapter 14; Inoue (3.19), (4.9), (4.10). ``epsilon`` is the mean obliquity."""
    shift_arcsec = nutation.longitude_arcsec + aberration.longitude_arcsec
    longitude = wrap(geometric.position.longitude + ARCSEC * shift_arcsec)
    latitude = ARCSEC * (geometric.latitude_terms.total + aberration.latitude_arcsec)
    true_obliquity = epsilon + ARCSEC * nutation.obliquity_arcsec
    x, y, z = equatorial(longitude, latitude, true_obliquity)
    right_ascension = wrap(np.arctan2(y, x))
    declination = np.arctan2(z, np.hypot(x, y))
    return Line(longitude, latitude, _parallax(geometric, theory), right_ascension, declination)


def equatorial(longitude: Real, latitude: Real, obliquity: Real) -> tuple[Array, Array, Array]:
    """The unit vector in equatorial axes. Workbook chapter 14; Inoue (3.24)."""
    x = np.cos(latitude) * np.cos(longitude)
    y = np.cos(latitude) * np.sin(longitude)
    z = np.sin(latitude)
    cos, sin = np.cos(obliquity), np.sin(obliquity)
    return x, y * cos - z * sin, y * sin + z * cos


def _parallax(geometric: Geometric, theory: Theory) -> Real:
    """The arcsine, truncated as in the theory. Workbook chapter 15; Inoue (4.11)."""
    if theory.arcsine is None:
        return np.arcsin(MODERN_EARTH_RADIUS / geometric.position.distance)
    x = ARCSEC * geometric.sine_parallax_arcsec
    if theory.arcsine == 5:
        return x + x**3 / 6 + 3 / 40 * x**5
    return x + x**3 / 6  # Inoue (3.21)
