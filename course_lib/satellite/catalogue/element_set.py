"""One element set, and the state that it stands for. Workbook chapter 16."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array, wrap
from course_lib._support.console import printable
from course_lib.dates import calendar_date
from course_lib.dates.scales import utc_to_tt
from course_lib.orbit import Elements
from course_lib.satellite.environment.forces import ExternalForces, Forces
from course_lib.satellite.environment.sun_moon import (
    DAY,
    FIRST,
    LAST,
    SunAndMoon,
    earth_rotation_angle,
    from_equinox,
)
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.mean_orbit import require_near_synchronous, to_mean, to_state

SGP4_ZERO = 2433281.5  # 1949 December 31, from which SGP4 counts its epoch
SGP4_TYPES = ("", "0", "1", "2", "3")
"""The ephemeris types of the sets that are fitted with SGP4 or its forerunners."""

FIRST_EPOCH = 2435838.5  # 1957 January 0, in the year of the first satellite
LAST_EPOCH = 5373484.5  # the end of 9999

MOST_REVOLUTIONS = 20  # a day; an orbit that grazes the Earth makes 17


class Skipped(NamedTuple):
    """A set that could not be read: where it is, whose it is if that is known, and why."""

    place: str
    name: str
    number: int | None
    reason: str

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


@dataclass(frozen=True, eq=False)
class GeneralPerturbationsSet:
    """One element set. ``number`` is the catalogue's, or None if the set gives none.

    The elements are SGP4's mean ones as printed, but in radians and rad/s. They hold at ``epoch``,
    a Julian date in TT; ``utc`` is the same instant as the set gives it, in two parts.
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
    """SGP4's B*, per Earth radius."""

    @cached_property
    def epoch(self) -> float:
        jd, _ = utc_to_tt(*self.utc)
        return float(jd)

    @cached_property
    def longitude(self) -> float:
        """The mean east longitude at the epoch, in [0, 2π)."""
        orbit = self._by_sgp4
        inertial = orbit.raan + orbit.argp + orbit.mean_anomaly
        return float(wrap(inertial - earth_rotation_angle(self.epoch)))

    @cached_property
    def state(self) -> tuple[Array, Array]:
        """(r, v) at the epoch, in the axes of ``propagate``, to be followed with ``start=epoch``.

        SGP4 has the slow effects of the Sun and Moon, but not their daily ripple. At the ring that
        is up to a kilometre in a, or 0.01° a day in the drift. So we take out the ripple that SGP4
        does have, that of the Earth's field, and put back the whole of it.
        """
        if not self._is_near_synchronous():
            return self._by_sgp4.state()
        angle = np.asarray(earth_rotation_angle(self.epoch))
        mean = to_mean(self._by_sgp4, angle, EGM96)
        sun_and_moon = ExternalForces(Forces(), SunAndMoon(self.epoch, 0.0, 0.0))
        return to_state(mean, angle, EGM96, sun_and_moon)

    @property
    def elements(self) -> Elements:
        """Osculating, so they differ a little from the mean elements printed in the set."""
        return Elements.from_state(*self.state, EGM96.mu)

    @cached_property
    def _by_sgp4(self) -> Elements:
        from sgp4.api import SGP4_ERRORS, WGS72, Satrec

        if not FIRST <= self.epoch <= LAST:
            raise ValueError(f"the set of {self.name} is from outside 1960–2099; give a later one")
        day, fraction = self.utc
        per_minute = 60 * self.mean_motion
        elements = self.e, self.argp, self.i, self.mean_anomaly, per_minute, self.raan
        record = Satrec()
        record.sgp4init(WGS72, "i", 0, day - SGP4_ZERO + fraction, self.drag, 0.0, 0.0, *elements)
        fault, r, v = record.sgp4_tsince(0.0)
        if fault:
            raise ValueError(f"SGP4 cannot use the set of {self.name}: {SGP4_ERRORS[fault]}")
        # SGP4's GM is a millionth larger than ours. What was measured is n, so we keep that.
        scale = (EGM96.mu / record.mu) ** (1 / 3)
        r, v = from_equinox(scale * np.array([r, v]), self.epoch)
        return Elements.from_state(r, v, EGM96.mu)

    def _is_near_synchronous(self) -> bool:
        orbit = self._by_sgp4
        try:
            require_near_synchronous(orbit, EGM96)
        except ValueError:
            return False
        return True

    def __repr__(self) -> str:
        day = calendar_date(self.epoch)[: len("YYYY-MM-DD")]
        try:
            on_the_ring = self._is_near_synchronous()
        except ValueError:
            on_the_ring = False
        if on_the_ring:
            east = math.degrees(self.longitude)
            i = math.degrees(self.elements.i)
            return printable(f"{self.name} at {east:.2f}°E, with i = {i:.2f}°, on {day}")
        return printable(f"{self.name} on {day}: {_orbit_in_words(self)}")


def as_printed(
    name: str,
    number: int | None,
    utc: tuple[float, float],
    ephemeris_type: str,
    *,
    revolutions: float,
    e: float,
    i_deg: float,
    raan_deg: float,
    argp_deg: float,
    mean_anomaly_deg: float,
    drag: float,
) -> GeneralPerturbationsSet:
    """A set from the numbers of either format, checked. ``revolutions`` are those of a day."""
    if ephemeris_type.strip() not in SGP4_TYPES:
        raise ValueError(
            f"the set is of ephemeris type {ephemeris_type.strip()}, whose elements are not for "
            "SGP4; download an ordinary set, of type 0"
        )
    if not FIRST_EPOCH <= sum(utc) <= LAST_EPOCH:
        raise ValueError("the set's epoch is outside the years 1957–9999; copy it again")
    ranges = {
        "mean motion": (revolutions, 1e-8, MOST_REVOLUTIONS),
        "eccentricity": (e, 0, 0.9999999),
        "inclination": (i_deg, 0, 180),
        "node": (raan_deg, -360, 360),
        "argument of perigee": (argp_deg, -360, 360),
        "mean anomaly": (mean_anomaly_deg, -360, 360),
        "drag term": (drag, -1e9, 1e9),
    }
    for what, (value, low, high) in ranges.items():
        if not low <= value <= high:
            raise ValueError(f"the set's {what} is {value}, outside [{low}, {high}]; copy it again")
    return GeneralPerturbationsSet(
        name=name or f"satellite {'with no name' if number is None else number}",
        number=number,
        utc=utc,
        mean_motion=TURN * revolutions / DAY,
        e=e,
        i=math.radians(i_deg),
        raan=math.radians(raan_deg),
        argp=math.radians(argp_deg),
        mean_anomaly=math.radians(mean_anomaly_deg),
        drag=drag,
    )


def require_on_the_ring(satellite: GeneralPerturbationsSet) -> None:
    if not satellite._is_near_synchronous():
        raise ValueError(
            f"the orbit of {satellite.name} is not near-synchronous: {_orbit_in_words(satellite)}; "
            "choose a satellite that makes 0.983 to 1.022, with e ≤ 0.1 and i ≤ 90°, or use "
            "read_catalogue, which takes any orbit"
        )


def _orbit_in_words(satellite: GeneralPerturbationsSet) -> str:
    revolutions = satellite.mean_motion * DAY / TURN
    return (
        f"it makes {revolutions:.3f} revolutions a day, with e = {satellite.e:.4f} and "
        f"i = {math.degrees(satellite.i):.1f}°"
    )
