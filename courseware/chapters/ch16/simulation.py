"""Simulate a year of station keeping with a student's controller, and explain any failure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import Burn, Run, Thrusters, hold_box, keep_station
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM, YEAR
from course_lib.satellite.propagators.burns import in_order
from course_lib.satellite.station_keeping.loop import Controller
from course_lib.satellite.station_keeping.report import RECENT
from course_lib.satellite.station_keeping.thrusters import PERFECT
from courseware.checks.curves import Panel
from courseware.checks.verdict import Rejected, Verdict, wrong

HUGE_BURN = 2e-3
"""In km/s. It is about the east–west Δv of a whole year."""

SMALLEST_ALIGNMENT = 0.5
"""A north–south burn is misdirected if less of it than this opposes the inclination vector."""


@dataclass(frozen=True)
class Scenario:
    """A year of station keeping in a box of ±0.1°, at ``degrees`` east."""

    degrees: int
    start: str = "2026-01-01"
    inclined: bool = False
    thrusters: Thrusters = PERFECT

    def __str__(self) -> str:
        place = f"{abs(self.degrees)}°{'E' if self.degrees >= 0 else 'W'}"
        return f"{place} in {self.start[:4]}"

    def simulate(self, controller: Controller, days: float = 365) -> Run:
        return keep_station(
            np.radians(self.degrees),
            self.start,
            days,
            controller=controller,
            model="averaged",
            thrusters=self.thrusters,
            inclined=self.inclined,
            seed=self.degrees % 360,
        )

    def require_held(self, controller: Controller) -> Run:
        """Simulate the year, and reject the answer unless the satellite stays in the box."""
        try:
            run = self.simulate(controller)
        except ValueError as error:
            raise wrong(f"The flight stopped: {error}.") from None
        if run.held:
            return run
        day = run.times[-1] / DAY
        advice = f"At {self} the box was lost on day {day:.0f}. {_why_lost(run)}"
        reference = self.simulate(hold_box, np.ceil(day) + 1)
        if _left_in_longitude(run):
            panel = Panel(
                _longitude(run), _longitude(reference), "day", "mean longitude − station (°)"
            )
        else:
            panel = Panel(_inclination(run), _inclination(reference), "day", "inclination (°)")
        raise Rejected(Verdict("wrong", advice, panels=[panel]))

    def require_at_most(self, what: str, used: float, allowed: float, advice: str) -> None:
        """Reject the answer if it used too much. ``what`` is the unit, as in "m/s east–west"."""
        if used > allowed:
            figures = 0 if isinstance(used, int) else 2
            raise wrong(
                f"At {self} the box was held, but it took {used:.{figures}f} {what}, and you have "
                f"{allowed:.{figures}f}. {advice}"
            )


def burns_along(part: str, plan: Any) -> list[Burn]:
    """The burns of a plan, which is rejected unless they are all along the axis ``part``."""
    burns = in_order(() if plan is None else plan)
    if any(burn.size != abs(getattr(burn, part)) for burn in burns):
        raise wrong(
            f"This stage wants only burns like Burn(time, {part}=dv). Give the part by name: "
            "without one, the order is tangential, inward, normal."
        )
    return burns


def minimum_east_west_dv(run: Run) -> float:
    """The smallest possible east–west Δv for a year, in m/s."""
    return METRES_PER_KM * run.station.radius / 3 * abs(run.station.acceleration) * YEAR


def count_burns(run: Run, part: str) -> int:
    return sum(getattr(burn, part) != 0 for burn in run.planned)


def success(reports: Sequence[str]) -> Verdict:
    return Verdict("correct", f"You held the box every time: {'; '.join(reports)}.")


def _longitude(run: Run) -> tuple[Array, Array]:
    return run.times / DAY, np.degrees(run.mean_east)


def _inclination(run: Run) -> tuple[Array, Array]:
    return run.times[1:] / DAY, np.degrees(np.hypot(*run.inclination.T))


def _left_in_longitude(run: Run) -> bool:
    return run.station.inclined or abs(run.east[-1]) > run.box


def _why_lost(run: Run) -> str:
    if any(abs(burn.tangential) > HUGE_BURN for burn in run.planned):
        return "An east–west burn was over 2 m/s, where 0.1 m/s is usual. Burns are in km/s."
    if not _left_in_longitude(run):
        return _why_lost_in_latitude(run)
    side = np.sign(run.mean_east[-1] if run.station.inclined else run.east[-1])
    left = f"It left to the {'east' if side > 0 else 'west'}"
    if cause := run._burn_error(side):
        return f"{left}, since {cause}."
    daily = 2 * np.hypot(*run.eccentricity[-1])
    if not run.station.inclined and daily > run.box / 2:
        return (
            f"{left}, with a daily swing of ±{np.degrees(daily):.3f}°. Steer the eccentricity, and "
            "keep the mean longitude further from the walls."
        )
    return f"{left}{_fault_of_last_burn(run, side)}"


def _fault_of_last_burn(run: Run, side: float) -> str:
    """The end of a sentence of advice. ``side`` is 1 if the satellite left eastward, or else −1."""
    east_west_burns = [burn for burn in run.planned if burn.tangential]
    if not east_west_burns:
        return ", before you made any east–west burn. Look further ahead, and watch both walls."
    last = east_west_burns[-1]
    before = [estimate for estimate in run.estimates if estimate.time <= last.time][-1]
    change = -3 * last.tangential / run.station.radius
    made = (
        f"Your last burn, of {METRES_PER_KM * last.tangential:.3f} m/s, took the drift from "
        f"{np.degrees(before.drift) * DAY:.4f}° to {np.degrees(before.drift + change) * DAY:.4f}° "
        "a day."
    )
    recent = run.times[-1] - last.time < RECENT
    if change * side < 0 and recent:
        return f". {made} Throw it back sooner or harder, and leave room for the daily swing."
    if change * side > 0 and before.drift * side > 0 and before.east * side > 0:
        return (
            f", helped on its way. {made} An eastward burn makes the drift more westward, and the "
            "acceleration may have either sign."
        )
    if change * side > 0 and run.station.acceleration * side < 0 and not _acceleration_is_weak(run):
        return (
            f": it was thrown too hard. {made} If you meant less, look at the factor 3 in (16.5). "
            "If not, aim well short of the far wall, and be ready to brake."
        )
    return f", and nothing stopped it. {made} Watch both walls, at least four days ahead."


def _acceleration_is_weak(run: Run) -> bool:
    """Whether the acceleration is too weak to bring the satellite back within three months."""
    return abs(run.station.acceleration) * (YEAR / 8) ** 2 < run.box


def _why_lost_in_latitude(run: Run) -> str:
    burns = [burn for burn in run.planned if burn.normal]
    if not burns or run.times[-1] - burns[-1].time > RECENT:
        return (
            "The inclination outgrew the box while you waited. It can grow by 0.02° before the "
            "next call's burn is made."
        )
    last = burns[-1]
    inclination = [estimate for estimate in run.estimates if estimate.time <= last.time][
        -1
    ].inclination
    change = run.station.kick(last)[-2:]
    if -change @ inclination < SMALLEST_ALIGNMENT * np.hypot(*change) * np.hypot(*inclination):
        return (
            "Your last north–south burn did not move the pole towards the middle. By (16.5) a "
            "northward burn moves it towards the place of the burn, so the hour matters."
        )
    change_deg = np.degrees(np.hypot(*change))
    if np.hypot(*change) > np.hypot(*inclination):
        return (
            f"Your last north–south burn moved the pole {change_deg:.3f}°, right across. Burn less."
        )
    return (
        f"Your last north–south burn moved the pole only {change_deg:.2g}°. Burn sooner, or more."
    )
