"""The aberration: we see the Moon where it was when the light left it. Workbook chapter 14.

There are three methods: Inoue's series, the other offices' finite differences, and Brown's terms.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Real, wrap_signed
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.moon.almanac.arguments import Angles
from course_lib.moon.almanac.modern import Position
from course_lib.moon.series import Series
from course_lib.moon.solver.parameters import ARCSEC

LIGHT_SPEED = 299792.5  # km/s, as adopted in 1964

FIVE_POINT_WEIGHTS = {-1: 1 / 6, -0.5: -8 / 6, 0.5: 8 / 6, 1: -1 / 6}
"""The five-point formula for a rate per day: the weight of the value at each offset in days."""

BROWNS_ABERRATION = {"L": 0.703, "l": 0.353, "F": 0.703, "D": 0.703}
"""The arcseconds of light time that Brown's mean elements contain. Inoue §4.1(a)."""

BROWNS_EVECTION, BROWNS_VARIATION = 0.018, 0.007  # arcseconds: his only two periodic terms


class Aberration(NamedTuple):
    """δλ and δβ."""

    longitude_arcsec: Real
    latitude_arcsec: Real


class Motion(NamedTuple):
    """How far the Moon moves, in arcseconds, while light travels one Earth radius."""

    steady: float
    longitude: Series
    latitude: Series


def by_series(motion: Motion, angles: Angles, earth_radii: Real) -> Aberration:
    """Workbook (14.7); Inoue (4.6) and (4.7). The distance in Earth radii is 1/sin π."""
    longitude = -earth_radii * (motion.steady + motion.longitude.evaluate(angles))
    latitude = -earth_radii * motion.latitude.evaluate(angles)
    return Aberration(longitude, latitude)


def by_differences(now: Position, after: Callable[[float], Position]) -> Aberration:
    """The aberration from finite differences. ``after(days)`` is the position that much later."""
    longitude_rate: Real = 0.0
    latitude_rate: Real = 0.0
    for days, weight in FIVE_POINT_WEIGHTS.items():
        near = after(days)
        longitude_rate += weight * (wrap_signed(near.longitude - now.longitude) / ARCSEC)
        latitude_rate += weight * (near.latitude / ARCSEC)
    light_days = now.distance / LIGHT_SPEED / SECONDS_IN_DAY
    return Aberration(-light_days * longitude_rate, -light_days * latitude_rate)


def by_browns_terms(angles: Angles) -> Aberration:
    """The periodic part only: the rest is in the elements. Not in the workbook; Inoue (3.2)."""
    evection = BROWNS_EVECTION * np.cos(angles["l"] - 2 * angles["D"])
    variation = BROWNS_VARIATION * np.cos(2 * angles["D"])
    return Aberration(evection + variation, 0.0)
