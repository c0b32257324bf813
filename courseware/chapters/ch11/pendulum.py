"""The pendulum motion in longitude. Longitudes are in degrees east, and rates are per day."""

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
    """The same longitude, in the range [−180°, 180°)."""
    return (np.asarray(longitude) + 180) % 360 - 180


class Potential(NamedTuple):
    """The potential V and the acceleration at each longitude in ``east``, and the equilibria."""

    east: Array
    V: Array
    acceleration: Array
    stable: Array
    unstable: Array

    def at(self, longitude: Array | float) -> Array:
        """V at any longitude, by interpolation."""
        return np.interp(wrapped(longitude), self.east, self.V)


class Motion(NamedTuple):
    """The longitude (not wrapped) and the drift rate at each time in ``YEARS``, and the energy."""

    longitude: Array
    drift: Array
    energy: float


@lru_cache(maxsize=64)
def tabulate_potential(i: float) -> Potential:
    """The potential for an inclination in radians.

    The table includes the unstable equilibria, so its maxima are the true ones.
    """
    stable, unstable = equilibrium_longitudes(i)
    east = np.union1d(EAST, east_degrees(unstable))
    return Potential(
        east=east,
        V=np.degrees(DAY) ** 2 * np.asarray(longitude_potential(np.radians(east), i)),
        acceleration=DAY**2 * np.degrees(longitude_acceleration(np.radians(east), i)),
        stable=east_degrees(stable),
        unstable=east_degrees(unstable),
    )


@lru_cache(maxsize=16)
def integrate_motion(release: float, drift: float, i: float) -> Motion:
    """Integrate Workbook (11.2), with every harmonic, from the longitude ``release``.

    The leapfrog method is used because its energy does not drift.
    """
    potential = tabulate_potential(i)
    energy = float(potential.at(release)) + drift**2 / 2
    step = STEP_YEARS * YEAR / DAY
    longitude = release
    states = []
    for _ in YEARS:
        states.append((longitude, drift))
        longitude += drift * step / 2
        drift += step * float(np.interp(wrapped(longitude), potential.east, potential.acceleration))
        longitude += drift * step / 2
    longitudes, drifts = np.transpose(states)
    return Motion(longitudes, drifts, energy)


@lru_cache(maxsize=16)
def describe_motion(release: float, drift: float, i: float) -> str:
    """A caption that says whether the satellite circulates or librates, and with what period."""
    potential = tabulate_potential(i)
    motion = integrate_motion(release, drift, i)
    maxima = potential.at(potential.unstable)
    if motion.energy > maxima.max():
        speed = np.sqrt(2 * (motion.energy - potential.V))
        return f"circles the Earth in {trapezoid(1 / speed, potential.east):.0f} days"
    at_rest = release if drift == 0 else _eastern_turning_point(potential, release, motion.energy)
    days = libration_period(np.radians(wrapped(at_rest)), i) / DAY
    where = "through both valleys" if motion.energy > maxima.min() else "in one valley"
    return f"swings {where} in {days:.0f} days"


def _eastern_turning_point(potential: Potential, release: float, energy: float) -> float:
    """The first longitude east of ``release`` at which V equals the energy."""
    ahead = release + np.sort((np.append(potential.east, release) - release) % 360)
    values = potential.at(ahead)
    crossing = np.argmax(values >= energy)
    either_side = [crossing - 1, crossing]
    return float(np.interp(energy, values[either_side], ahead[either_side]))
