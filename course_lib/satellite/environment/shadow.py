"""The Earth's shadow, and the eclipse seasons of a geostationary satellite. Workbook chapter 16.

The Earth is taken as a sphere with no atmosphere, and the Moon's shadow is ignored.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import TURN, Array, Real, dot, norm, plain
from course_lib.dates import julian_date
from course_lib.satellite.environment.sun_moon import DAY, calendar_day, sun_position
from course_lib.satellite.gravity.models import EGM96

SUN_RADIUS = 695_700.0  # km, the IAU's nominal value


def visible_fraction(r: Array, sun: Array, earth_radius: float) -> Array:
    """The fraction of the Sun's disc that is seen from r. The Earth's limb is taken as straight."""
    earth_angular_radius = np.arcsin(np.minimum(earth_radius / norm(r), 1))
    above_limb = _separation(r, sun) - earth_angular_radius
    # The height of the Sun's centre above the limb, in solar radii.
    h = np.clip(above_limb * norm(sun - r) / SUN_RADIUS, -1, 1)
    # We see half of a unit disc, and the strip between its diameter and a chord h away.
    strip = h * np.sqrt(1 - h**2) + np.arcsin(h)  # ∫ 2√(1 − y²) dy, from 0 to h
    return 0.5 + strip / np.pi


def _separation(r: Array, sun: Array) -> Array:
    """The angle between r and r − sun, from their scalar product and their vector product."""
    from_sun = r - sun
    along = dot(r, from_sun)
    across_squared = dot(r, r) * dot(from_sun, from_sun) - along**2  # |a × b|² = a²b² − (a·b)²
    return np.arctan2(np.sqrt(np.maximum(across_squared, 0)), along)


def sunlight(r: ArrayLike, sun: ArrayLike) -> Real:
    """The fraction of the Sun's disc that a satellite sees: 1 in full sunlight, 0 in the umbra.

    Parameters
    ----------
    r, sun : array_like, shape (..., 3)
        The geocentric positions of the satellite and the Sun, in km.
    """
    return plain(visible_fraction(*_positions(r, sun), EGM96.radius))


def sun_earth_angle(r: ArrayLike, sun: ArrayLike) -> Real:
    """The angle in radians between the centres of the Sun and the Earth, seen from a satellite.

    Parameters
    ----------
    r, sun : array_like, shape (..., 3)
        The geocentric positions of the satellite and the Sun, in km.
    """
    return plain(_separation(*_positions(r, sun)))


def eclipse_duration(when: Any) -> Real:
    """The seconds that a geostationary satellite spends in shadow on a day, penumbra included.

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960 to 2099.
    """
    sun = sun_position(when)
    # The shadow's angular radius ρ at the geostationary distance, seen from the Earth's centre.
    cylinder = np.arcsin(EGM96.radius / EGM96.synchronous_radius)
    penumbra = (SUN_RADIUS + EGM96.radius) / norm(sun)
    rho = cylinder + penumbra

    # The shadow's axis misses the orbit by the Sun's declination δ. The arc of the orbit from
    # midnight to the shadow's edge completes a right spherical triangle: cos ρ = cos δ cos arc.
    cos_declination = np.hypot(sun[..., 0], sun[..., 1]) / norm(sun)
    cos_arc = np.minimum(np.cos(rho) / cos_declination, 1)  # 1 if there is no eclipse
    return plain(2 * np.arccos(cos_arc) * DAY / TURN)


class Season(NamedTuple):
    """The first and last days with an eclipse, and the longest eclipse in seconds."""

    first: str
    last: str
    longest: float


def eclipse_seasons(year: int) -> list[Season]:
    """The two eclipse seasons of a geostationary satellite, each as (first, last, longest).

    ``first`` and ``last`` are days, as "YYYY-MM-DD", and ``longest`` is a duration in seconds.

    Parameters
    ----------
    year : int
        From 1960 to 2099.
    """
    if not isinstance(year, int | np.integer):
        raise ValueError(f"year is {year!r}; give a whole number, such as 2026")
    if not 1960 <= year <= 2099:
        raise ValueError(f"year is {year}, outside 1960–2099; give a year in that range")
    noons = julian_date(f"{year}-01-01T12:00") + np.arange(364)
    seasons = []
    for half_year in np.split(noons, 2):  # Each half contains one equinox and its whole season.
        seconds = np.asarray(eclipse_duration(half_year))
        first, last = half_year[seconds > 0][[0, -1]]
        seasons.append(Season(calendar_day(first), calendar_day(last), float(seconds.max())))
    return seasons


def _positions(r: ArrayLike, sun: ArrayLike) -> tuple[Array, Array]:
    r = validation.vectors("r", r, units.KM)
    sun = validation.vectors("sun", sun, units.KM)
    validation.common_shape(r=r.shape, sun=sun.shape)
    validation.require(norm(r) >= EGM96.radius, "|r|", norm(r), "inside the Earth; give r in km")
    advice = "too near; give the Sun's position in km, from sun_position, and not its direction"
    validation.require(norm(sun) > 10 * SUN_RADIUS, "|sun|", norm(sun), advice)
    return r, sun
