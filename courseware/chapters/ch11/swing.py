"""The motion in chapter 11's explorer. Longitudes are in degrees east, and rates are per day."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import trapezoid

from course_lib._support.arrays import Array
from course_lib.satellite import equilibrium_longitudes, libration_period, longitude_acceleration
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from course_lib.satellite.libration import longitude_potential
from courseware.drawing.earth import east_degrees

EAST = np.linspace(-180, 180, 1441)
LAST_YEAR = 12
STEP_YEARS = 0.01
YEARS = np.linspace(0, LAST_YEAR, round(LAST_YEAR / STEP_YEARS) + 1)


def wrapped(longitude: Array | float) -> Array:
    """In [−180°, 180°)."""
    return (np.asarray(longitude) + 180) % 360 - 180


class Landscape(NamedTuple):
    """The potential V and the acceleration at each longitude of ``east``, and where V is level."""

    east: Array
    potential: Array
    acceleration: Array
    valleys: Array
    hilltops: Array

    def height(self, longitude: Array | float) -> Array:
        return np.interp(wrapped(longitude), self.east, self.potential)


class Swing(NamedTuple):
    """The longitude, which counts whole turns, and the drift, at each time of ``YEARS``."""

    longitude: Array
    drift: Array
    energy: float


@lru_cache(maxsize=64)
def landscape(i: float) -> Landscape:
    """For an inclination in radians. The table includes the hilltops, so no entry is higher."""
    stable, unstable = equilibrium_longitudes(i)
    east = np.union1d(EAST, east_degrees(unstable))
    return Landscape(
        east=east,
        potential=np.degrees(DAY) ** 2 * np.asarray(longitude_potential(np.radians(east), i)),
        acceleration=DAY**2 * np.degrees(longitude_acceleration(np.radians(east), i)),
        valleys=east_degrees(stable),
        hilltops=east_degrees(unstable),
    )


@lru_cache(maxsize=16)
def swing(release: float, drift: float, i: float) -> Swing:
    """Workbook (11.2), for every harmonic, by the leapfrog method, whose energy does not creep."""
    land = landscape(i)
    energy = float(land.height(release)) + drift**2 / 2
    step = STEP_YEARS * YEAR / DAY
    longitude = release
    states = []
    for _ in YEARS:
        states.append((longitude, drift))
        longitude += drift * step / 2
        drift += step * float(np.interp(wrapped(longitude), land.east, land.acceleration))
        longitude += drift * step / 2
    longitudes, drifts = np.transpose(states)
    return Swing(longitudes, drifts, energy)


@lru_cache(maxsize=16)
def in_words(release: float, drift: float, i: float) -> str:
    """Which of the three kinds of motion this is, and its period."""
    land = landscape(i)
    motion = swing(release, drift, i)
    hills = land.height(land.hilltops)
    if motion.energy > hills.max():
        speed = np.sqrt(2 * (motion.energy - land.potential))
        return f"circles the Earth in {trapezoid(1 / speed, land.east):.0f} days"
    at_rest = release if drift == 0 else _eastern_end(land, release, motion.energy)
    days = libration_period(np.radians(wrapped(at_rest)), i) / DAY
    where = "through both valleys" if motion.energy > hills.min() else "in one valley"
    return f"swings {where} in {days:.0f} days"


def _eastern_end(land: Landscape, release: float, energy: float) -> float:
    """The first longitude east of the release at which V has risen to the energy."""
    ahead = release + np.sort((np.append(land.east, release) - release) % 360)
    heights = land.height(ahead)
    wall = np.argmax(heights >= energy)
    either_side = [wall - 1, wall]
    return float(np.interp(energy, heights[either_side], ahead[either_side]))
