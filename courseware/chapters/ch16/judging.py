"""Flying a student's controller for a year, and saying what went wrong."""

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

HUGE_THROW = 2e-3
"""In km/s, a whole year's east–west fuel."""

WRONG_WAY = 0.5
"""A north–south burn is misdirected if less than this part of it is against the pole."""


@dataclass(frozen=True)
class Flight:
    """A year in a box of ±0.1°."""

    degrees: int
    start: str = "2026-01-01"
    inclined: bool = False
    thrusters: Thrusters = PERFECT

    def __str__(self) -> str:
        place = f"{abs(self.degrees)}°{'E' if self.degrees >= 0 else 'W'}"
        return f"{place} in {self.start[:4]}"

    def flown(self, controller: Controller, days: float = 365) -> Run:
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

    def held(self, controller: Controller) -> Run:
        """The year, if the controller holds the box. Otherwise the answer is rejected."""
        try:
            run = self.flown(controller)
        except ValueError as refusal:
            raise wrong(f"The flight stopped: {refusal}.") from None
        if run.held:
            return run
        day = run.times[-1] / DAY
        advice = f"At {self} the box was lost on day {day:.0f}. {_why_lost(run)}"
        ours = self.flown(hold_box, np.ceil(day) + 1)
        if _left_sideways(run):
            panel = Panel(_longitude(run), _longitude(ours), "day", "mean longitude − station (°)")
        else:
            panel = Panel(_tilt(run), _tilt(ours), "day", "inclination (°)")
        raise Rejected(Verdict("wrong", advice, panels=[panel]))

    def require_at_most(self, what: str, used: float, allowed: float, advice: str) -> None:
        """``what`` is the unit, as in "m/s east–west"."""
        if used > allowed:
            figures = 0 if isinstance(used, int) else 2
            raise wrong(
                f"At {self} the box was held, but it took {used:.{figures}f} {what}, and you have "
                f"{allowed:.{figures}f}. {advice}"
            )


def only(part: str, plan: Any) -> list[Burn]:
    """The burns of a plan, which must be along one axis."""
    burns = in_order(() if plan is None else plan)
    if any(burn.size != abs(getattr(burn, part)) for burn in burns):
        raise wrong(
            f"This stage wants only burns like Burn(time, {part}=dv). Give the part by name: "
            "without one, the order is tangential, inward, normal."
        )
    return burns


def pencil(run: Run) -> float:
    """The least that a year east–west can cost, in m/s."""
    return METRES_PER_KM * run.station.radius / 3 * abs(run.station.acceleration) * YEAR


def count(run: Run, part: str) -> int:
    return sum(getattr(burn, part) != 0 for burn in run.planned)


def passed(reports: Sequence[str]) -> Verdict:
    return Verdict("correct", f"You held the box every time: {'; '.join(reports)}.")


def _longitude(run: Run) -> tuple[Array, Array]:
    return run.times / DAY, np.degrees(run.mean_east)


def _tilt(run: Run) -> tuple[Array, Array]:
    return run.times[1:] / DAY, np.degrees(np.hypot(*run.inclination.T))


def _left_sideways(run: Run) -> bool:
    return run.station.inclined or abs(run.east[-1]) > run.box


def _why_lost(run: Run) -> str:
    if any(abs(burn.tangential) > HUGE_THROW for burn in run.planned):
        return "An east–west burn was over 2 m/s, where 0.1 m/s is usual. Burns are in km/s."
    if not _left_sideways(run):
        return _why_lost_in_latitude(run)
    wall = np.sign(run.mean_east[-1] if run.station.inclined else run.east[-1])
    left = f"It left to the {'east' if wall > 0 else 'west'}"
    if cause := run._burn_error(wall):
        return f"{left}, since {cause}."
    swing = 2 * np.hypot(*run.eccentricity[-1])
    if not run.station.inclined and swing > run.box / 2:
        return (
            f"{left}, with a daily swing of ±{np.degrees(swing):.3f}°. Steer the eccentricity, and "
            "keep the mean longitude further from the walls."
        )
    return f"{left}{_fault_of_last_throw(run, wall)}"


def _fault_of_last_throw(run: Run, wall: float) -> str:
    throws = [burn for burn in run.planned if burn.tangential]
    if not throws:
        return ", before you made any east–west burn. Look further ahead, and watch both walls."
    last = throws[-1]
    before = [estimate for estimate in run.estimates if estimate.time <= last.time][-1]
    change = -3 * last.tangential / run.station.radius
    made = (
        f"Your last burn, of {METRES_PER_KM * last.tangential:.3f} m/s, took the drift from "
        f"{np.degrees(before.drift) * DAY:.4f}° to {np.degrees(before.drift + change) * DAY:.4f}° "
        "a day."
    )
    recent = run.times[-1] - last.time < RECENT
    if change * wall < 0 and recent:
        return f". {made} Throw it back sooner or harder, and leave room for the daily swing."
    if change * wall > 0 and before.drift * wall > 0 and before.east * wall > 0:
        return (
            f", helped on its way. {made} An eastward burn makes the drift more westward, and the "
            "acceleration may have either sign."
        )
    if change * wall > 0 and run.station.acceleration * wall < 0 and not _is_slow(run):
        return (
            f": it was thrown too hard. {made} If you meant less, look at the factor 3 in (16.5). "
            "If not, aim well short of the far wall, and be ready to brake."
        )
    return f", and nothing stopped it. {made} Watch both walls, at least four days ahead."


def _is_slow(run: Run) -> bool:
    """Whether the acceleration is too weak to bring a throw back within three months."""
    return abs(run.station.acceleration) * (YEAR / 8) ** 2 < run.box


def _why_lost_in_latitude(run: Run) -> str:
    burns = [burn for burn in run.planned if burn.normal]
    if not burns or run.times[-1] - burns[-1].time > RECENT:
        return (
            "The inclination outgrew the box while you waited. It can grow by 0.02° before the "
            "next call's burn is made."
        )
    last = burns[-1]
    pole = [estimate for estimate in run.estimates if estimate.time <= last.time][-1].inclination
    change = run.station.kick(last)[-2:]
    if -change @ pole < WRONG_WAY * np.hypot(*change) * np.hypot(*pole):
        return (
            "Your last north–south burn did not move the pole towards the middle. By (16.5) a "
            "northward burn moves it towards the place of the burn, so the hour matters."
        )
    tilt = np.degrees(np.hypot(*change))
    if np.hypot(*change) > np.hypot(*pole):
        return f"Your last north–south burn moved the pole {tilt:.3f}°, right across. Burn less."
    return f"Your last north–south burn moved the pole only {tilt:.2g}°. Burn sooner, or more."
