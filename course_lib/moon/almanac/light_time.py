"""The aberration: we see the Moon where it was when the light left it. Workbook chapter 14.

There are three ways to find it: Inoue's series, the other offices' differences, and Brown's terms.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Real, wrap_signed
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.moon.almanac.arguments import Angles
from course_lib.moon.almanac.modern import Position
from course_lib.moon.series import DELAUNAY, Series
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY

LIGHT_SPEED = 299792.5
"""km/s, as adopted in 1964."""


SMALLEST_ARCSEC = 2e-8
"""The least motion, while light crosses one Earth radius, for which a term is kept."""

FIVE_POINT_WEIGHTS = {-1: 1 / 6, -0.5: -8 / 6, 0.5: 8 / 6, 1: -1 / 6}
"""The rate a day, from a half-daily table: the weight of the entry so many days later."""

BROWNS_ABERRATION = {"L": 0.703, "l": 0.353, "F": 0.703, "D": 0.703}
"""Arcseconds of light time that Brown's mean elements contain. Inoue §4.1(a)."""

BROWNS_EVECTION, BROWNS_VARIATION = 0.018, 0.007
"""Arcseconds: the only two periodic terms of his aberration."""


class Aberration(NamedTuple):
    """δλ and δβ."""

    longitude_arcsec: Real
    latitude_arcsec: Real


class Motion(NamedTuple):
    """Arcseconds that the Moon moves while light crosses one Earth radius."""

    steady: float
    longitude: Series
    latitude: Series


def motion_in_one_radius(
    longitude: Series,
    latitude: Series,
    polynomials: Mapping[str, Sequence[float]],
    earth_radius: float,
) -> Motion:
    """R₀/c₀ times the bracket of Workbook (14.7), which suits any date. Inoue (4.5) and TABLE 3."""
    centuries = earth_radius / LIGHT_SPEED / SECONDS_IN_DAY / CENTURY
    advances = {name: ARCSEC * polynomials[name][1] * centuries for name in DELAUNAY}
    return Motion(
        steady=polynomials["L"][1] * centuries,
        longitude=longitude.derivative(**advances).truncated(SMALLEST_ARCSEC),
        latitude=latitude.derivative(**advances).truncated(SMALLEST_ARCSEC),
    )


def by_series(motion: Motion, angles: Angles, earth_radii: Real) -> Aberration:
    """Workbook (14.7); Inoue (4.6) and (4.7). The distance in Earth radii is 1/sin π."""
    longitude = -earth_radii * (motion.steady + motion.longitude.evaluate(angles))
    latitude = -earth_radii * motion.latitude.evaluate(angles)
    return Aberration(longitude, latitude)


def by_differences(now: Position, after: Callable[[float], Position]) -> Aberration:
    """With the rates from neighbouring places. ``after(days)`` is the Moon that much later."""
    longitude_rate: Real = 0.0
    latitude_rate: Real = 0.0
    for days, weight in FIVE_POINT_WEIGHTS.items():
        near = after(days)
        longitude_rate += weight * (wrap_signed(near.longitude - now.longitude) / ARCSEC)
        latitude_rate += weight * (near.latitude / ARCSEC)
    light_days = now.distance / LIGHT_SPEED / SECONDS_IN_DAY
    return Aberration(-light_days * longitude_rate, -light_days * latitude_rate)


def by_browns_terms(angles: Angles) -> Aberration:
    """The periodic part; the rest is in the mean elements. Not in the workbook; Inoue (3.2)."""
    evection = BROWNS_EVECTION * np.cos(angles["l"] - 2 * angles["D"])
    variation = BROWNS_VARIATION * np.cos(2 * angles["D"])
    return Aberration(evection + variation, 0.0)
