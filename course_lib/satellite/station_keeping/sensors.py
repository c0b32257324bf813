"""A Sun sensor and an Earth sensor. Workbook chapter 16.

The attitude is only partly known, as on a spinning satellite: its z axis is exactly parallel to
the Earth's, but its spin angle about that axis is unknown. The Earth's elevation above the
satellite's equator then gives the latitude. The angle about the axis from the Sun to the Earth
gives the solar time and so, with a clock and an almanac, the longitude.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import TURN, Array, rotated, unit, vector
from course_lib.satellite.environment.shadow import visible_fraction
from course_lib.satellite.station_keeping.station import ARC, HOUR, Station

LIGHT_TIME = 499.0  # The Sun is seen where it was this many seconds ago: an aberration of 20″.
FULL_SUN = 0.999  # The Sun sensor works only if it sees more than this fraction of the disc.
LARGEST_NOISE = 0.01  # radians, or 0.57°. So large a value was probably given in degrees.


def east_longitude(H: float, a: float, d: float, UT: float, E: float) -> float:
    """Workbook (16.8), with UT and E in seconds. ``measured_offsets`` has a vector form of it."""
    return H - a / d * np.sin(H) - TURN / (24 * HOUR) * (UT - 12 * HOUR + E)


class Readings(NamedTuple):
    """Unit vectors (k, 3) in the satellite's axes. In an eclipse ``sun`` is the zero vector."""

    times: Array
    sun: Array
    earth: Array


def read_sensors(
    station: Station, times: ArrayLike, r: ArrayLike, noise: float, seed: Any = 0
) -> Readings:
    """Simulated readings ``(times, sun, earth)`` of the directions to the Sun and the Earth.

    The directions are unit vectors (k, 3) in the satellite's axes. In an eclipse, ``sun`` is zero.

    Parameters
    ----------
    station : Station
        It gives the date and the Sun's position.
    times, r : array_like, shapes (k,) and (k, 3)
        Seconds from the station's start, and the true inertial positions in km.
    noise : float
        The standard deviation of a direction, about each axis across it, in radians. No bias.
    seed : int or numpy.random.Generator
        The source of the random errors.
    """
    times = validation.finite("times", times, units.SECOND)
    r = validation.vectors("r", r, units.KM)
    if times.ndim != 1 or r.shape != (len(times), 3):
        raise ValueError(f"times has shape {times.shape} and r {r.shape}; give (k,) and (k, 3)")
    within = (times >= -ARC) & (times <= station.duration)
    advice = "outside the period that the station covers; give seconds from its start"
    validation.require(within, "times", times, advice)
    rng = require_seed(seed)
    noise = require_noise(noise)

    sun = station._bodies.sun(times - LIGHT_TIME)
    directions = unit(np.array([sun - r, -r]))  # to the Sun, and to the Earth
    # Normalising again removes the part of the error that is along the direction.
    measured = unit(directions + noise * rng.standard_normal(directions.shape))
    spin = rng.uniform(0, TURN, len(times))
    sun_seen, earth_seen = rotated(measured, spin)

    sunlit = visible_fraction(r, sun, station.field.radius) > FULL_SUN
    return Readings(times, np.where(sunlit[:, None], sun_seen, 0.0), earth_seen)


def measured_offsets(station: Station, readings: Readings) -> tuple[Array, Array]:
    """East and north of the station, (k, 2), and their weights, which are noise²/variance.

    East is Workbook (16.8). The Sun's direction as seen from the station replaces its last two
    terms, the parallax and the clock time. Directions about the axis are written as x + iy, so
    that multiplying adds their angles, and a conjugate or a division subtracts one.
    """
    sun = readings.sun[:, 0] + 1j * readings.sun[:, 1]
    up = -(readings.earth[:, 0] + 1j * readings.earth[:, 1])
    sun_to_up = up * sun.conjugate()  # its angle is H, whatever the spin

    station_direction = np.exp(1j * station.right_ascension(readings.times))
    reference = station.radius * station._axes(readings.times)[0]
    sun_x, sun_y, _ = (station._bodies.sun(readings.times - LIGHT_TIME) - reference).T
    east = np.angle(sun_to_up * (sun_x + 1j * sun_y) / station_direction)
    north = -np.arcsin(readings.earth[:, 2])

    # An angle about the axis has the variance noise²/cos²(elevation). H is a difference of two, and
    # the Earth's elevation is small, so H has noise² (1 + 1/cos²). In an eclipse its weight is 0.
    cos_squared = abs(sun) ** 2
    weights = vector(cos_squared / (1 + cos_squared), 1.0)
    return vector(east, north), weights


def require_noise(noise: float) -> float:
    noise = validation.number("noise", noise, units.RADIAN)
    advice = f"outside [0, {LARGEST_NOISE}); angles are in radians, try np.radians(0.01)"
    validation.require(0 <= noise < LARGEST_NOISE, "noise", noise, advice)
    return noise


def require_seed(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed is {seed!r}; give a whole number that is not negative") from None
