"""JPL's DE440, to which the "derived" and "modern" theories are adjusted. Workbook chapter 15."""

from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array, Real, wrap_signed
from course_lib._support.files import DATA
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, EPOCH

ADJUSTED_YEARS = (1900, 2100)  # for the eight constants
FITTED_YEARS = (1600, 2400)  # for the corrections
UNSEEN_YEARS = (2150, 2170)  # left out of the fit, to test it
MODERN_EARTH_RADIUS = 6378.1366  # km: the equatorial radius to which the modern parallax refers


class Position(NamedTuple):
    """A geometric, geocentric position in radians and km; mean ecliptic and equinox of date."""

    longitude: Real
    latitude: Real
    distance: Real


def de440_sample() -> tuple[Array, Position]:
    """Julian dates in TT, in order, and the Moon's ``Position`` at each from JPL's DE440.

    The dates are every day of 2024, and random instants: 1,500 in 1900–2100, 700 in 1600–2400, and
    300 in 2150–2170, which were left out of the fit. Positions are in radians and km.
    """
    jd, longitude, latitude, distance = np.loadtxt(DATA / "de440-sample.txt", encoding="utf-8").T
    return jd, Position(np.radians(longitude), np.radians(latitude), distance)


def separation_arcsec(first: Position, second: Position) -> Real:
    """The angle on the sky between two positions that are close together."""
    along = wrap_signed(first.longitude - second.longitude) * np.cos(second.latitude)
    return np.hypot(along, first.latitude - second.latitude) / ARCSEC


def julian_date_of_year(year: float) -> float:
    return EPOCH + (year - 1900) * CENTURY / 100


def within_fitted_years(T: Real) -> Real:
    """T, clipped to the years of the fit. Outside them the powers of T would diverge."""
    first, last = FITTED_YEARS
    return np.clip(T, (first - 1900) / 100, (last - 1900) / 100)
