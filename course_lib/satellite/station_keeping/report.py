"""What a run of station keeping gives back. Workbook chapter 16."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array, unit
from course_lib._support.console import printable
from course_lib.dates import calendar_date
from course_lib.orbit import Elements
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.station_keeping.estimation import Estimate
from course_lib.satellite.station_keeping.station import (
    DRIFT,
    EAST,
    EX,
    EY,
    HOURS_IN_DAY,
    REACH,
    Station,
)

NOISE_TO_BLAME = 0.5
"""A lost box is put down to the noise if three standard deviations fill this part of it."""

SWING_TO_BLAME = 0.6
"""Failing that, it is put down to the eccentricity if the daily swing fills this part."""

ERROR_TO_BLAME = 0.2
RECENT = 6 * DAY
"""A burn so recent is blamed if its error has carried the satellite this part of the box."""

DAYS_TO_STOP = 1
"""A satellite is said to be passing through if it drifts from centre to wall in fewer days."""


class Failure(NamedTuple):
    """When the satellite was first outside its box, as ISO 8601 text in TT, and why."""

    date: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The true track at every hour, the burns, and the estimates from which they were planned.

    ``east`` and ``north`` are radians from the station, and ``r`` is inertial, in km. ``state`` is
    (r, v) at t = 0. If the box is lost, everything ends there and ``failure`` says why.

    ``burns`` are as they were made, errors and all, and ``planned`` as they were asked for; the
    costs are those of the plan. ``elements`` are the true mean elements of ``Station``, (k, 6).
    """

    station: Station
    box: float
    state: tuple[Array, Array]
    times: Array
    r: Array
    east: Array
    north: Array
    burns: tuple[Burn, ...]
    estimates: tuple[Estimate, ...]
    planned: tuple[Burn, ...] = ()
    elements: Array = field(default_factory=lambda: np.empty((0, 6)))

    def __post_init__(self) -> None:
        if not self.planned:
            object.__setattr__(self, "planned", self.burns)

    @property
    def mean_east(self) -> Array:
        """The true mean longitude less the station's, at every hour."""
        return self.elements[:, EAST]

    @property
    def eccentricity(self) -> Array:
        """The true mean e (cos ϖ, sin ϖ) at every hour, (len(times), 2)."""
        return self.elements[:, [EX, EY]]

    @property
    def held(self) -> bool:
        if self.station.inclined:
            return bool(abs(self.mean_east[-1]) <= self.box)
        return bool(max(abs(self.east[-1]), abs(self.north[-1])) <= self.box)

    @property
    def failure(self) -> Failure | None:
        if self.held:
            return None
        return Failure(calendar_date(self.station.epoch + self.times[-1] / DAY), self._reason())

    @property
    def east_west_dv(self) -> float:
        """The sum of the burns' parts in the plane of the orbit, in km/s."""
        return math.fsum(math.hypot(burn.tangential, burn.inward) for burn in self.planned)

    @property
    def north_south_dv(self) -> float:
        """The sum of their parts across it."""
        return math.fsum(abs(burn.normal) for burn in self.planned)

    @property
    def inclination(self) -> Array:
        """The true i (cos Ω, sin Ω) during each hour, (len(times) − 1, 2)."""
        # The normal to the orbit is (sin i sin Ω, −sin i cos Ω, cos i).
        x, y, z = unit(np.cross(self.r[:-1], self.r[1:])).T
        i = np.arctan2(np.hypot(x, y), z)
        return np.transpose([-y, x] / np.sinc(i / np.pi))  # divided by (sin i)/i

    def __repr__(self) -> str:
        box = f"The box of ±{np.degrees(self.box):.3g}°"
        if self.station.inclined:
            box += " in mean longitude"
        days = _count(round(self.times[-1] / DAY), "day")
        failure = self.failure
        if failure is None:
            verdict = f"{box} was held for {days}."
        else:
            day = failure.date[: len("YYYY-MM-DD")]
            verdict = f"{box} was lost on {day}, after {days}: {failure.reason}."
        in_plane = [burn for burn in self.planned if burn.tangential or burn.inward]
        across_plane = [burn for burn in self.planned if burn.normal]
        return printable(
            f"{verdict}\n"
            f"east–west:   {_bill(self.east_west_dv, in_plane)}\n"
            f"north–south: {_bill(self.north_south_dv, across_plane)}"
        )

    def _reason(self) -> str:
        """The likeliest cause of the loss of the box."""
        east = self.mean_east if self.station.inclined else self.east
        sideways = abs(east[-1]) > self.box
        if sideways:
            offset = east[-1]
            side = "east" if offset > 0 else "west"
        else:
            offset = self.north[-1]
            side = "north" if offset > 0 else "south"
        left = f"the satellite left to the {side}"
        unfit = self._unfit_start()
        if len(self.times) == 1:
            outside = f"{np.degrees(abs(offset)):.3g}° to the {side}"
            return f"the satellite starts outside it, {outside}{unfit}"
        if not self.estimates:
            return f"{left} on an orbit too far from geostationary to be controlled{unfit}"
        if unfit and len(self.estimates) == 1:
            return left + unfit

        east_sigma, north_sigma = self.estimates[-1].uncertainty(self.times[-1:])
        sigma = east_sigma[0] if sideways else north_sigma[0]
        if 3 * sigma > NOISE_TO_BLAME * self.box:
            return (
                f"{left}, since its place was known only to {np.degrees(sigma):.2g}°; widen the "
                "box or lower the noise"
            )
        if not sideways:
            return f"{left}, since the burns did not keep its inclination within the box"

        if cause := self._burn_error(offset):
            return f"{left}, since {cause}"

        # Split the last day's longitude into a steady drift and a swing about it.
        last_day = east[-(HOURS_IN_DAY + 1) :]
        steady = np.linspace(last_day[0], last_day[-1], len(last_day))
        swing = np.ptp(last_day - steady) / 2
        drift = abs(last_day[-1] - last_day[0])
        if self.station.inclined:
            fault = "the burns left it with" if self.planned else "no burn was made to stop"
            return f"{left}, since {fault} a drift of {np.degrees(drift):.2g}° a day"
        if swing > SWING_TO_BLAME * self.box:
            return (
                f"{left}, since its eccentricity alone swings it by ±{np.degrees(swing):.2g}° a "
                "day; widen the box or lower the eccentricity"
            )
        against_acceleration = offset * self.station.acceleration < 0
        if against_acceleration and self.east_west_dv > 0:
            return (
                f"{left}, against its acceleration: the burns threw it too far for a daily swing "
                f"of ±{np.degrees(swing):.2g}°"
            )
        return (
            f"{left}, since the burns did not allow for a drift of {np.degrees(drift):.2g}° a day "
            f"and a daily swing of ±{np.degrees(swing):.2g}°"
        )

    def _unfit_start(self) -> str:
        """What was wrong with the first orbit, if anything, as the end of a sentence."""
        orbit = Elements.from_state(*self.state, self.station.field.mu)
        faults = []
        drift = self.elements[0, DRIFT] * DAY if len(self.elements) else 0.0
        if abs(drift) * DAYS_TO_STOP > self.box:
            faults.append(
                f"it is passing through, at {np.degrees(abs(drift)):.2g}° a day, so start from a "
                "date when it had stopped"
            )
        swing = f"its eccentricity swings it by ±{np.degrees(2 * orbit.e):.2g}° a day"
        if self.station.inclined:
            if 2 * orbit.e > REACH:
                faults.append(f"{swing}, and the estimator reaches {np.degrees(REACH):.0f}°")
        elif orbit.i > self.box or 2 * orbit.e > SWING_TO_BLAME * self.box:
            tilt = f"its orbit is inclined at {np.degrees(orbit.i):.3g}°"
            cure = "so widen the box or give inclined=True, which holds the mean longitude alone"
            faults.append(f"{tilt if orbit.i > self.box else swing}, {cure}")
        return "".join(f"; {fault}" for fault in faults)

    def _burn_error(self, offset: float) -> str:
        """The error of a recent burn, if without it the satellite would be well inside."""
        end = self.times[-1]
        for asked, made in zip(self.planned[::-1], self.burns[::-1], strict=False):
            if end - made.time > RECENT:
                break
            error = made.tangential - asked.tangential
            carried = -3 * error / self.station.radius * (end - made.time)  # Workbook (16.5)
            if carried * np.sign(offset) > ERROR_TO_BLAME * self.box:
                return (
                    f"a burn of {METRES_PER_KM * asked.size:.2g} m/s erred by "
                    f"{METRES_PER_KM * abs(error):.2g} m/s along the path, which carried it "
                    f"{np.degrees(abs(carried)):.2g}°; make smaller burns, or leave more room"
                )
        return ""


def _bill(dv: float, burns: list[Burn]) -> str:
    return f"{METRES_PER_KM * dv:5.1f} m/s in {_count(len(burns), 'burn')}"


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
