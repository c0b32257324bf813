"""From a Julian date to a line of the almanac, in the five steps of Workbook chapter 14.

``five_steps`` is the whole calculation, and each step follows it in order. Angles are in radians
unless their names say otherwise. Inoue (3.19)–(3.24) and §4.4.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from course_lib._support.arrays import Array, Real, wrap
from course_lib.moon.almanac import light_time
from course_lib.moon.almanac.arguments import (
    ADDITIVE_ELEMENTS,
    Angles,
    additions,
    gamma_ratio,
    mean_angles,
    shifted,
)
from course_lib.moon.almanac.light_time import BROWNS_ABERRATION, Aberration
from course_lib.moon.almanac.modern import MODERN_EARTH_RADIUS, Position, within_fitted_years
from course_lib.moon.almanac.theories import Theory
from course_lib.moon.series.tables import stored_series
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import NEWCOMBS_OBLIQUITY, sun_eccentricity_ratio
from course_lib.moon.solver.solution import solar_terms


class Arguments(NamedTuple):
    """From step 2: the additive terms of each element, and the arguments that include them."""

    additive_arcsec: Mapping[str, Real]
    angles: Angles


class Sum(NamedTuple):
    """The periodic terms of one coordinate, in arcseconds: by group, such as "solar", and all."""

    groups: Mapping[str, Real]
    total: Real


class Geometric(NamedTuple):
    """From step 3: the three sums, and where they put the Moon."""

    longitude_terms: Sum
    latitude_terms: Sum
    parallax_terms: Sum
    sine_parallax_arcsec: Real
    position: Position


class Nutation(NamedTuple):
    """From step 4: Δψ and Δε."""

    longitude_arcsec: Real
    obliquity_arcsec: Real


class Line(NamedTuple):
    """From step 5: the line of the almanac."""

    longitude: Real
    latitude: Real
    parallax: Real
    right_ascension: Real
    declination: Real


class Steps(NamedTuple):
    """Everything that was found on the way."""

    mean: Angles
    arguments: Arguments
    geometric: Geometric
    nutation: Nutation
    aberration: Aberration
    mean_obliquity: Real
    line: Line


def five_steps(jd: Array, theory: Theory, apparent: bool) -> Steps:
    """The Moon at Julian dates in TT. For a place that is not ``apparent``, step 4 adds nothing."""
    mean = mean_arguments(jd, theory, apparent)  # step 1
    arguments = add_slow_terms(mean, theory)  # step 2
    geometric = sum_periodic_terms(arguments, theory)  # step 3
    if apparent:  # step 4
        nutation = find_nutation(jd, mean, theory)
        aberration = find_aberration(jd, arguments.angles, geometric.position, theory)
    else:
        nutation = Nutation(0.0, 0.0)
        aberration = Aberration(0.0, 0.0)
    obliquity = mean_obliquity(jd, mean["T"], theory)  # step 5
    line = add_up(geometric, nutation, aberration, obliquity, theory)
    return Steps(mean, arguments, geometric, nutation, aberration, obliquity, line)


def first_three_steps(jd: Array, theory: Theory) -> Position:
    """The geometric place alone."""
    mean = mean_arguments(jd, theory, apparent=False)
    arguments = add_slow_terms(mean, theory)
    return sum_periodic_terms(arguments, theory).position


# Step 1: the time, and the mean arguments


def mean_arguments(jd: Array, theory: Theory, apparent: bool) -> Angles:
    """Workbook (14.1) and (14.2). Brown's apparent place has the mean light time in these."""
    mean = mean_angles(jd, theory.polynomials)
    if apparent and theory.aberration == "brown":
        return shifted(mean, {name: -arcsec for name, arcsec in BROWNS_ABERRATION.items()})
    return mean


# Step 2: the additive terms


def add_slow_terms(mean: Angles, theory: Theory) -> Arguments:
    """Workbook (14.3); Inoue (3.5) and (4.8)."""
    additive = {
        element: theory.series[f"additive-{element}"].evaluate(mean)
        for element in ADDITIVE_ELEMENTS
    }
    return Arguments(additive, shifted(mean, additions(additive)))


# Step 3: the periodic terms


def sum_periodic_terms(arguments: Arguments, theory: Theory) -> Geometric:
    """Workbook (13.1). The solar terms follow the e′ and γ of the date, by Workbook (14.5)."""
    T = arguments.angles["T"]
    sun_eccentricity = sun_eccentricity_ratio(T)
    gamma = gamma_ratio(arguments.additive_arcsec["gamma"])
    angles = {**arguments.angles, "T": within_fitted_years(T)}

    def summed(coordinate: str) -> Sum:
        groups = {}
        for group, series in theory.terms_in(coordinate).items():
            if group == "solar":
                groups[group] = series.evaluate(angles, sun_eccentricity, gamma)
            else:
                groups[group] = series.evaluate(angles)
        return Sum(groups, sum(groups.values(), np.zeros(np.shape(T))))

    longitude = summed("longitude")
    latitude = summed("latitude")
    parallax = summed("sine-parallax")
    return place_from_sums(angles["L"], longitude, latitude, parallax, theory)


def place_from_sums(
    L: Real, longitude: Sum, latitude: Sum, parallax: Sum, theory: Theory
) -> Geometric:
    """The sine parallax is scaled to the theory's constant. Workbook chapter 14; Inoue (4.2)."""
    scale = theory.parameters.sine_parallax_arcsec / solar_terms().parameters.sine_parallax_arcsec
    sine_parallax = scale * parallax.total
    position = Position(
        longitude=wrap(L + ARCSEC * longitude.total),
        latitude=ARCSEC * latitude.total,
        distance=theory.earth_radius / (ARCSEC * sine_parallax),
    )
    return Geometric(longitude, latitude, parallax, sine_parallax, position)


# Step 4: from where it is to where it is seen


def find_nutation(jd: Array, mean: Angles, theory: Theory) -> Nutation:
    """The IAU's of 2000 for modern axes, and otherwise that of a rigid Earth."""
    if theory.modern_axes:
        import erfa

        psi, epsilon = erfa.nut00b(jd, 0.0)
        return Nutation(psi / ARCSEC, epsilon / ARCSEC)
    return Nutation(
        stored_series("nutation-longitude").evaluate(mean),
        stored_series("nutation-obliquity").evaluate(mean),
    )


def find_aberration(jd: Array, angles: Angles, position: Position, theory: Theory) -> Aberration:
    """Minus the Moon's motion during the light time. The usual way is Workbook (14.7)."""
    if theory.aberration == "brown":
        return light_time.by_browns_terms(angles)
    if theory.aberration == "series":
        earth_radii = position.distance / theory.earth_radius
        return light_time.by_series(theory.light_time_series, angles, earth_radii)
    return light_time.by_differences(position, lambda days: first_three_steps(jd + days, theory))


# Step 5: the line of the almanac


def mean_obliquity(jd: Array, T: Real, theory: Theory) -> Real:
    """The IAU's of 2006 for modern axes, and otherwise Newcomb's."""
    if theory.modern_axes:
        import erfa

        return erfa.obl06(jd, 0.0)
    return ARCSEC * polyval(T, NEWCOMBS_OBLIQUITY)


def add_up(
    geometric: Geometric,
    nutation: Nutation,
    aberration: Aberration,
    obliquity: Real,
    theory: Theory,
) -> Line:
    """Workbook chapter 14; Inoue (3.19), (4.9) and (4.10). The obliquity given is the mean one."""
    shift_arcsec = nutation.longitude_arcsec + aberration.longitude_arcsec
    longitude = wrap(geometric.position.longitude + ARCSEC * shift_arcsec)
    latitude = ARCSEC * (geometric.latitude_terms.total + aberration.latitude_arcsec)
    true_obliquity = obliquity + ARCSEC * nutation.obliquity_arcsec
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
    """The arcsine, to the power at which the theory stops. Workbook chapter 15; Inoue (4.11)."""
    if theory.arcsine is None:
        return np.arcsin(MODERN_EARTH_RADIUS / geometric.position.distance)
    x = ARCSEC * geometric.sine_parallax_arcsec
    if theory.arcsine == 5:
        return x + x**3 / 6 + 3 / 40 * x**5
    return x + x**3 / 6  # Inoue (3.21)
