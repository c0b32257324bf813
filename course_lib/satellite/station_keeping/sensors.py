"""A Sun sensor and an Earth sensor. Workbook chapter 16, "Where is it?".

The attitude is known in part, as on a spinning satellite: its z axis is held exactly parallel to
the Earth's, but the angle through which it has turned about that axis is unknown. The Earth's
height above the satellite's equator then gives the latitude. The angle round the axis from the Sun
to the Earth gives the solar time, and so, with a clock and an almanac, the longitude.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, unit
from course_lib._support.units import KM, RADIAN, SECOND
from course_lib.satellite.coordinates import turned
from course_lib.satellite.environment.shadow import uncovered
from course_lib.satellite.station_keeping.station import ARC, Station

LIGHT_TIME = 499.0
"""The Sun is seen where it was this many seconds ago, which is its aberration of 20″."""

FULL_SUN = 0.999
"""The Sun sensor gives a reading only if it sees more than this part of the disc."""

LARGEST_NOISE = 0.01
"""In radians, 0.57°. Noise as large as this has probably been given in degrees."""


class Readings(NamedTuple):
    """Unit vectors (k, 3) in the satellite's axes. In an eclipse ``sun`` is the zero vector."""

    times: Array
    sun: Array
    earth: Array


def read_sensors(
    station: Station, times: ArrayLike, r: ArrayLike, noise: float, seed: Any = 0
) -> Readings:
    """What a satellite at the inertial positions r sees.

    Each direction has independent normal errors of ``noise`` radians about both axes across it,
    and no bias. ``seed`` is a whole number or a numpy Generator.
    """
    times = validation.finite("times", times, SECOND)
    r = validation.vectors("r", r, KM)
    if times.ndim != 1 or r.shape != (len(times), 3):
        raise ValueError(f"times has shape {times.shape} and r {r.shape}; give (k,) and (k, 3)")
    within = (times >= -ARC) & (times <= station.duration)
    advice = "outside the station's days; give seconds from its start"
    validation.require(within, "times", times, advice)
    rng = require_seed(seed)
    noise = require_noise(noise)

    sun = station._sky.sun(times - LIGHT_TIME)
    directions = unit(np.array([sun - r, -r]))  # to the Sun, and to the Earth
    # Making a unit vector again removes the part of the error that is along the direction.
    measured = unit(directions + noise * rng.standard_normal(directions.shape))
    spin = rng.uniform(0, TURN, len(times))
    sun_seen, earth_seen = turned(measured, spin)

    sunlit = uncovered(r, sun, station.field.radius) > FULL_SUN
    return Readings(times, np.where(sunlit[:, None], sun_seen, 0.0), earth_seen)


def sightings(station: Station, readings: Readings) -> tuple[Array, Array]:
    """East and north of the station, (k, 2), and their weights, which are noise²/variance.

    East is the sundial of Workbook (16.8). The Sun's place as seen from the station stands for
    its last two terms, the parallax and the clock. Directions round the axis are written x + iy,
    so that multiplying adds their angles, and a conjugate or a division subtracts one.
    """
    sun = readings.sun[:, 0] + 1j * readings.sun[:, 1]
    up = -(readings.earth[:, 0] + 1j * readings.earth[:, 1])
    sun_to_up = up * sun.conjugate()  # its angle is H, whatever the spin

    station_direction = np.exp(1j * station.right_ascension(readings.times))
    sun_x, sun_y = station._sky(readings.times - LIGHT_TIME)[:2]
    almanac_sun = sun_x + 1j * sun_y - station.radius * station._home(readings.times)
    east = np.angle(sun_to_up * almanac_sun / station_direction)
    north = -np.arcsin(readings.earth[:, 2])

    # An angle round the axis has the variance noise²/cos²(height). H is a difference of two, and
    # the Earth is nearly level, so H has noise² (1 + 1/cos²). In an eclipse its weight is zero.
    cos_squared = abs(sun) ** 2
    east_weight = cos_squared / (1 + cos_squared)
    north_weight = np.ones(len(north))
    return np.transpose([east, north]), np.transpose([east_weight, north_weight])


def require_noise(noise: float) -> float:
    noise = validation.number("noise", noise, RADIAN)
    advice = f"outside [0, {LARGEST_NOISE}); angles are in radians, try np.radians(0.01)"
    validation.require(0 <= noise < LARGEST_NOISE, "noise", noise, advice)
    return noise


def require_seed(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed is {seed!r}; give a whole number that is not negative") from None
