"""The geometry of Sun, Earth and satellite, and the seasons of eclipse. Workbook chapter 16.

The Earth is a sphere with no air, and the Moon casts no shadow.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, dot, norm, plain
from course_lib._support.units import KM
from course_lib.dates import calendar_date, julian_date
from course_lib.satellite.environment.sun_moon import DAY, sun_position
from course_lib.satellite.gravity.models import EGM96

SUN_RADIUS = 695_700.0  # km, the IAU's nominal value

NEAREST_SUN = 10 * SUN_RADIUS
"""A Sun nearer than this must have been given as a direction, or in other units than km."""

HALF_YEAR_DAYS = 182
"""Each half of a calendar year holds one equinox, with the whole of its season."""


class Season(NamedTuple):
    """The first and last days with an eclipse, and the longest eclipse in seconds."""

    first: str
    last: str
    longest: float


def sun_earth_angle(r: ArrayLike, sun: ArrayLike) -> Real:
    """The angle between the centres of the Sun and the Earth, as the satellite at r sees it."""
    r, sun = _positions(r, sun)
    return plain(_separation(r, sun))


def sunlight(r: ArrayLike, sun: ArrayLike) -> Real:
    """The part of the Sun's disc that the satellite sees: 1 in the open and 0 in the umbra."""
    r, sun = _positions(r, sun)
    return plain(uncovered(r, sun, EGM96.radius))


def uncovered(r: Array, sun: Array, radius: float) -> Array:
    """``sunlight``, unchecked. The Earth's limb is taken as straight across the small Sun."""
    earth_angular_radius = np.arcsin(np.minimum(radius / norm(r), 1))
    above_limb = _separation(r, sun) - earth_angular_radius
    # The height of the Sun's centre above the limb, in the Sun's own radii.
    h = np.clip(above_limb * norm(sun - r) / SUN_RADIUS, -1, 1)
    # We see half of a unit disc, and the strip between its diameter and a chord h away.
    strip = h * np.sqrt(1 - h**2) + np.arcsin(h)  # ∫ 2√(1 − y²) dy, from 0 to h
    return 0.5 + strip / np.pi


def eclipse_duration(when: Any) -> Real:
    """The seconds that a geostationary satellite spends in shadow that day, penumbra included."""
    sun = sun_position(when)
    # The angular radius of the shadow at the ring, seen from the Earth's centre.
    cylinder = np.arcsin(EGM96.radius / EGM96.synchronous_radius)
    penumbra = (SUN_RADIUS + EGM96.radius) / norm(sun)
    reach = cylinder + penumbra

    # The shadow's axis misses the ring by the Sun's declination δ. The arc of the ring from
    # midnight to the shadow's edge completes a right spherical triangle: cos reach = cos δ cos arc.
    cos_declination = np.hypot(sun[..., 0], sun[..., 1]) / norm(sun)
    cos_arc = np.minimum(np.cos(reach) / cos_declination, 1)  # 1 if there is no eclipse
    return plain(2 * np.arccos(cos_arc) * DAY / TURN)


def eclipse_seasons(year: int) -> list[Season]:
    """The spring and autumn seasons of a geostationary satellite, to a day."""
    if not isinstance(year, int | np.integer):
        raise ValueError(f"year is {year!r}; give a whole number, such as 2026")
    if not 1960 <= year <= 2099:
        raise ValueError(f"year is {year}, outside 1960–2099; give a year within that span")
    noons = julian_date(f"{year}-01-01T12:00") + np.arange(2 * HALF_YEAR_DAYS)
    seasons = []
    for half in np.split(noons, 2):
        seconds = np.asarray(eclipse_duration(half))
        eclipsed = half[seconds > 0]
        seasons.append(Season(_day(eclipsed[0]), _day(eclipsed[-1]), float(seconds.max())))
    return seasons


def _day(jd: float) -> str:
    return calendar_date(jd)[: len("YYYY-MM-DD")]


def _separation(r: Array, sun: Array) -> Array:
    """The angle between r and r − sun, from their scalar product and their vector product."""
    from_sun = r - sun
    along = dot(r, from_sun)
    across_squared = dot(r, r) * dot(from_sun, from_sun) - along**2  # |a × b|² = a²b² − (a·b)²
    across = np.sqrt(np.maximum(across_squared, 0))
    return np.arctan2(across, along)


def _positions(r: ArrayLike, sun: ArrayLike) -> tuple[Array, Array]:
    r = validation.vectors("r", r, KM)
    sun = validation.vectors("sun", sun, KM)
    validation.common_shape(r=r.shape, sun=sun.shape)
    validation.require(norm(r) >= EGM96.radius, "|r|", norm(r), "inside the Earth; give r in km")
    advice = "too near; give the Sun's position in km, from sun_position, and not its direction"
    validation.require(norm(sun) > NEAREST_SUN, "|sun|", norm(sun), advice)
    return r, sun
