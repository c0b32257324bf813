"""One element set (a TLE or an OMM), and its position and velocity. Workbook chapter 16."""

import contextlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array, wrap
from course_lib._support.console import printable
from course_lib.dates.scales import utc_to_tt
from course_lib.orbit import Elements
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.environment.forces import ExternalForces, Forces
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.mean_orbit import require_near_synchronous, to_mean, to_state

SGP4_ZERO = 2433281.5  # 1949 December 31, from which SGP4 counts its epoch
SGP4_TYPES = ("", "0", "1", "2", "3")  # the ephemeris types of SGP4 and its predecessors
FIRST_EPOCH = 2435838.5  # 1957 January 0, in the year of the first satellite
LAST_EPOCH = 5373484.5  # the end of 9999

RANGES = {
    "mean motion": (1e-8, 20),  # revolutions a day; an orbit that grazes the Earth makes 17
    "eccentricity": (0, 0.9999999),
    "inclination": (0, 180),  # This and the next three are in degrees.
    "node": (-360, 360),
    "argument of perigee": (-360, 360),
    "mean anomaly": (-360, 360),
    "drag term": (-1e9, 1e9),  # per Earth radius
}


class Skipped(NamedTuple):
    """A set that could not be read: where it is, which satellite it is for if known, and why."""

    place: str
    name: str
    number: int | None
    reason: str

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


@dataclass(frozen=True, eq=False)
class GeneralPerturbationsSet:
    """One element set. ``number`` is the catalogue number, or None if the set gives none.

    The elements are SGP4's mean elements, in radians and rad/s, and ``drag`` is its B*, per Earth
    radius. ``epoch`` is their Julian date in TT, and ``utc`` is that date in UTC, in two parts.
    """

    name: str
    number: int | None
    utc: tuple[float, float]
    mean_motion: float
    e: float
    i: float
    raan: float
    argp: float
    mean_anomaly: float
    drag: float

    @cached_property
    def epoch(self) -> float:
        return float(utc_to_tt(*self.utc)[0])

    @cached_property
    def longitude(self) -> float:
        """The mean east longitude at the epoch, in radians in [0, 2π)."""
        orbit = self._by_sgp4
        inertial = orbit.raan + orbit.argp + orbit.mean_anomaly
        return float(wrap(inertial - sun_moon.earth_rotation_angle(self.epoch)))

    @property
    def state(self) -> tuple[Array, Array]:
        """r (km) and v (km/s) at the epoch, for ``propagate`` with ``start=epoch``.

        SGP4 has the slow effects of the Sun and Moon, but not their short-period terms. In a
        geostationary orbit these reach a kilometre in a, or 0.01° a day in the drift. So we remove
        the short-period terms that SGP4 does have, from the Earth's field, and then add them all.
        """
        if not self._is_near_synchronous():
            return self._by_sgp4.state()
        angle = np.asarray(sun_moon.earth_rotation_angle(self.epoch))
        mean = to_mean(self._by_sgp4, angle, EGM96)
        sun_and_moon = ExternalForces(Forces(), sun_moon.SunAndMoon(self.epoch, 0.0, 0.0))
        return to_state(mean, angle, EGM96, sun_and_moon)

    @property
    def elements(self) -> Elements:
        """The osculating elements, which differ a little from the mean elements in the set."""
        return Elements.from_state(*self.state, EGM96.mu)

    @cached_property
    def _by_sgp4(self) -> Elements:
        from sgp4.api import SGP4_ERRORS, WGS72, Satrec

        if not sun_moon.FIRST <= self.epoch <= sun_moon.LAST:
            raise ValueError(f"the set of {self.name} is from outside 1960–2099; choose another")
        day, fraction = self.utc
        per_minute = 60 * self.mean_motion
        elements = self.e, self.argp, self.i, self.mean_anomaly, per_minute, self.raan
        record = Satrec()
        record.sgp4init(WGS72, "i", 0, day - SGP4_ZERO + fraction, self.drag, 0.0, 0.0, *elements)
        fault, r, v = record.sgp4_tsince(0.0)
        if fault:
            raise ValueError(f"SGP4 cannot use the set of {self.name}: {SGP4_ERRORS[fault]}")
        # SGP4's GM is a millionth larger than ours. The measured quantity is n, so we keep it.
        scale = (EGM96.mu / record.mu) ** (1 / 3)
        r, v = sun_moon.from_equinox(scale * np.array([r, v]), self.epoch)
        return Elements.from_state(r, v, EGM96.mu)

    def _is_near_synchronous(self) -> bool:
        orbit = self._by_sgp4
        try:
            require_near_synchronous(orbit, EGM96)
        except ValueError:
            return False
        return True

    def __repr__(self) -> str:
        day = sun_moon.calendar_day(self.epoch)
        with contextlib.suppress(ValueError):  # A set that SGP4 rejects must still be printable.
            if self._is_near_synchronous():
                east, i = math.degrees(self.longitude), math.degrees(self.elements.i)
                return printable(f"{self.name} at {east:.2f}°E, with i = {i:.2f}°, on {day}")
        motion = f"it makes {self.mean_motion * sun_moon.DAY / TURN:.3f} revolutions a day"
        shape = f"e = {self.e:.4f} and i = {math.degrees(self.i):.1f}°"
        return printable(f"{self.name} on {day}: {motion}, with {shape}")


def checked_set(
    name: str, number: int | None, utc: tuple[float, float], kind: str, values: list[float]
) -> GeneralPerturbationsSet:
    """A set of the ephemeris type ``kind``, from values in the order and units of ``RANGES``."""
    if kind.strip() not in SGP4_TYPES:
        advice = "whose elements are not for SGP4; download an ordinary set, of type 0"
        raise ValueError(f"the set is of ephemeris type {kind.strip()}, {advice}")
    if not FIRST_EPOCH <= sum(utc) <= LAST_EPOCH:
        raise ValueError("the set's epoch is outside the years 1957–9999; copy it again")
    for (what, (low, high)), value in zip(RANGES.items(), values, strict=True):
        if not low <= value <= high:
            raise ValueError(f"the set's {what} is {value}, outside [{low}, {high}]; copy it again")
    revolutions, e, *angles_deg, drag = values
    i, raan, argp, M = map(math.radians, angles_deg)
    name = name or f"satellite {'with no name' if number is None else number}"
    n = TURN * revolutions / sun_moon.DAY
    return GeneralPerturbationsSet(name, number, utc, n, e, i, raan, argp, M, drag)


Satellite = GeneralPerturbationsSet  # its name in earlier releases
