"""The result of station keeping, and the reason for any failure. Workbook chapter 16."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import Array, unit
from course_lib._support.console import printable
from course_lib.dates import calendar_date
from course_lib.orbit import Elements
from course_lib.satellite.environment.sun_moon import DAY, HOURS_IN_DAY, METRES_PER_KM, calendar_day
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.station_keeping.estimation import Estimate
from course_lib.satellite.station_keeping.station import DRIFT, EAST, EX, EY, MODEL_RANGE, Station

# A cause is blamed for a failure if it fills more than this fraction of the box.
NOISE_TO_BLAME = 0.5  # three standard deviations of the estimate
OSCILLATION_TO_BLAME = 0.6  # the daily oscillation in longitude
ERROR_TO_BLAME = 0.2  # the displacement caused by the error of a recent burn
RECENT = 6 * DAY


class Failure(NamedTuple):
    """When the satellite was first outside its box, as ISO 8601 text in TT, and why."""

    date: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of ``keep_station``. If the satellite leaves the box, the track ends there.

    Parameters
    ----------
    station, box : Station, float
        The station, and the half-width of the deadband in radians.
    state : (r, v)
        The inertial state at t = 0, in km and km/s.
    times, r, east, north, elements : ndarray
        The true track at every hour: seconds, inertial positions in km, radians from the station,
        and the six mean elements of ``Station``.
    burns, planned : tuple of Burn
        The burns as they were made, with their errors, and as planned. The costs use the plan.
    estimates : tuple of Estimate
        The estimates from which the burns were planned.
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
        """The true mean longitude minus the station's, in radians, at every hour."""
        return self.elements[:, EAST]

    @property
    def eccentricity(self) -> Array:
        """The true mean eccentricity vector e (cos ϖ, sin ϖ) at every hour, (len(times), 2)."""
        return self.elements[:, [EX, EY]]

    @property
    def held(self) -> bool:
        """Whether the satellite stayed in the box."""
        if self.station.inclined:
            return bool(abs(self.mean_east[-1]) <= self.box)
        return bool(max(abs(self.east[-1]), abs(self.north[-1])) <= self.box)

    @property
    def failure(self) -> Failure | None:
        """The ``date`` and ``reason`` of leaving the box, or None if it was held."""
        if self.held:
            return None
        return Failure(calendar_date(self.station.epoch + self.times[-1] / DAY), self._reason())

    @property
    def east_west_dv(self) -> float:
        """The sum of the burns' components in the plane of the orbit, in km/s."""
        return math.fsum(math.hypot(burn.tangential, burn.inward) for burn in self.planned)

    @property
    def north_south_dv(self) -> float:
        """The sum of the burns' components normal to the orbit, in km/s."""
        return math.fsum(abs(burn.normal) for burn in self.planned)

    @property
    def inclination(self) -> Array:
        """The true inclination vector during each hour, in radians, (len(times) − 1, 2)."""
        # The normal to the orbit is (sin i sin Ω, −sin i cos Ω, cos i).
        x, y, z = unit(np.cross(self.r[:-1], self.r[1:])).T
        i = np.arctan2(np.hypot(x, y), z)
        return np.transpose([-y, x] / np.sinc(i / np.pi))  # divided by (sin i)/i

    def __repr__(self) -> str:
        box = f"The box of ±{_angle(self.box, 3)}"
        if self.station.inclined:
            box += " in mean longitude"
        days = _count(round(self.times[-1] / DAY), "day")
        verdict = f"{box} was held for {days}."
        if not self.held:
            day = calendar_day(self.station.epoch + self.times[-1] / DAY)
            verdict = f"{box} was lost on {day}, after {days}: {self._reason()}."
        in_plane = [burn for burn in self.planned if burn.tangential or burn.inward]
        across_plane = [burn for burn in self.planned if burn.normal]
        return printable(
            f"{verdict}\n"
            f"east–west:   {_cost(self.east_west_dv, in_plane)}\n"
            f"north–south: {_cost(self.north_south_dv, across_plane)}"
        )

    def _reason(self) -> str:
        """The most likely reason why the satellite left the box."""
        east = self.mean_east if self.station.inclined else self.east
        in_longitude = abs(east[-1]) > self.box
        offset = east[-1] if in_longitude else self.north[-1]
        positive, negative = ("east", "west") if in_longitude else ("north", "south")
        side = positive if offset > 0 else negative
        left = f"the satellite left to the {side}"
        faults = self._faults_of_start()
        if len(self.times) == 1:
            return f"the satellite starts outside it, {_angle(offset, 3)} to the {side}{faults}"
        if not self.estimates:
            return f"{left} on an orbit too far from geostationary to be controlled{faults}"
        if faults and len(self.estimates) == 1:
            return left + faults

        east_sigma, north_sigma = self.estimates[-1].uncertainty(self.times[-1:])
        sigma = east_sigma[0] if in_longitude else north_sigma[0]
        if 3 * sigma > NOISE_TO_BLAME * self.box:
            advice = "widen the box or lower the noise"
            return f"{left}, since its position was known only to {_angle(sigma)}; {advice}"
        if not in_longitude:
            return f"{left}, since the burns did not keep its inclination within the box"
        if cause := self._burn_error(offset):
            return f"{left}, since {cause}"

        # Split the last day's longitude into a steady drift and an oscillation about it.
        last_day = east[-(HOURS_IN_DAY + 1) :]
        amplitude = np.ptp(last_day - np.linspace(last_day[0], last_day[-1], len(last_day))) / 2
        drift = f"a drift of {_angle(last_day[-1] - last_day[0])} a day"
        oscillation = f"a daily oscillation of ±{_angle(amplitude)}"
        if self.station.inclined:
            fault = "the burns left it with" if self.planned else "no burn was made to stop"
            return f"{left}, since {fault} {drift}"
        if amplitude > OSCILLATION_TO_BLAME * self.box:
            advice = "widen the box or lower the eccentricity"
            return f"{left}, since its eccentricity alone gives {oscillation}; {advice}"
        if offset * self.station.acceleration < 0 and self.east_west_dv > 0:
            return f"{left}, against its acceleration: the burns sent it too far for {oscillation}"
        return f"{left}, since the burns did not allow for {drift} and {oscillation}"

    def _faults_of_start(self) -> str:
        """What was wrong with the initial orbit, if anything, as the end of a sentence."""
        orbit = Elements.from_state(*self.state, self.station.field.mu)
        faults = ""
        daily_drift = self.elements[0, DRIFT] * DAY if len(self.elements) else 0.0
        if abs(daily_drift) > self.box:
            advice = "so start from a date when it had stopped"
            faults += f"; it is passing through, at {_angle(daily_drift)} a day, {advice}"
        eccentric = f"its eccentricity gives a daily oscillation of ±{_angle(2 * orbit.e)}"
        if self.station.inclined:
            if 2 * orbit.e > MODEL_RANGE:
                faults += f"; {eccentric}, and the estimator works only to {_angle(MODEL_RANGE)}"
        elif orbit.i > self.box or 2 * orbit.e > OSCILLATION_TO_BLAME * self.box:
            inclined = f"its orbit is inclined at {_angle(orbit.i, 3)}"
            advice = "so widen the box or give inclined=True, which holds only the mean longitude"
            faults += f"; {inclined if orbit.i > self.box else eccentric}, {advice}"
        return faults

    def _burn_error(self, offset: float) -> str:
        """Describe the error of a recent burn, if it moved the satellite far towards the edge."""
        end = self.times[-1]
        for planned, made in zip(self.planned[::-1], self.burns[::-1], strict=False):
            if end - made.time > RECENT:
                break
            error = made.tangential - planned.tangential
            moved = -3 * error / self.station.radius * (end - made.time)  # Workbook (16.5)
            if moved * np.sign(offset) > ERROR_TO_BLAME * self.box:
                return (
                    f"a burn of {METRES_PER_KM * planned.size:.2g} m/s had an along-track error of "
                    f"{METRES_PER_KM * abs(error):.2g} m/s, which moved it by {_angle(moved)}; "
                    "make smaller burns, or leave a wider margin"
                )
        return ""


def _angle(radians: Any, figures: int = 2) -> str:
    return f"{np.degrees(abs(radians)):.{figures}g}°"


def _cost(dv: float, burns: list[Burn]) -> str:
    return f"{METRES_PER_KM * dv:5.1f} m/s in {_count(len(burns), 'burn')}"


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
