"""What the "modern" theory was fitted to: JPL's DE440, in certain years. Workbook chapter 15."""

import tomllib
from functools import cache
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array, Real, wrap_signed
from course_lib.moon.series.tables import DATA
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, EPOCH

FITTED_YEARS = (1600, 2400)
UNSEEN_YEARS = (2150, 2170)
"""Left out of the fit, to test it."""

MODERN_EARTH_RADIUS = 6378.1366
"""km: the equatorial radius to which the modern parallax refers."""


class Position(NamedTuple):
    """Geometric and geocentric, on the mean ecliptic and equinox of date. Radians and km."""

    longitude: Real
    latitude: Real
    distance: Real


def de440_sample() -> tuple[Array, Position]:
    """Julian dates in TT, in order, and JPL's DE440 at them.

    Every day of 2024; 1,500 random instants in 1900–2100; 300 in 2150–2170, which the fit never
    saw; and 700 in 1600–2400.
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
    """T, held at the ends of the fit, beyond which the fitted powers of T mean nothing."""
    first, last = FITTED_YEARS
    return np.clip(T, (first - 1900) / 100, (last - 1900) / 100)


@cache
def argument_corrections() -> dict[str, list[float]]:
    """The fitted arcseconds to add to Brown's arguments, in powers of T."""
    return tomllib.loads((DATA / "correction-arguments.toml").read_text(encoding="utf-8"))
