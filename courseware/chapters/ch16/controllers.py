"""Stages 4 to 7 of project 16: the student's controllers, simulated at several longitudes."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib.satellite import Burn, Estimate, Run, Thrusters, sun_position
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from course_lib.satellite.station_keeping import control
from course_lib.satellite.station_keeping.loop import Controller
from course_lib.satellite.station_keeping.station import HOURS_IN_DAY
from courseware.chapters.ch16.simulation import (
    Scenario,
    burns_along,
    count_burns,
    minimum_east_west_dv,
    success,
)
from courseware.checks import parse_answer
from courseware.checks.curves import Panel
from courseware.checks.exercise import trial
from courseware.checks.verdict import Verdict, wrong

# Exercise 16.4: the east–west controller

Answer = Callable[..., Any]

EAST_WEST_SCENARIOS = [Scenario(degrees, inclined=True) for degrees in (30, 118, 75, 162, -105)]
DV_MARGIN = 0.5
"""The Δv that is allowed above the theoretical minimum, in m/s."""
MAX_EAST_WEST_BURNS = 30


def _grade_east_west(east_west: Answer) -> Verdict:
    reports = []
    for scenario in EAST_WEST_SCENARIOS:
        run = scenario.require_held(
            lambda estimate, box: burns_along("tangential", east_west(estimate, box))
        )
        dv = METRES_PER_KM * run.east_west_dv
        burns = count_burns(run, "tangential")
        advice = "Some burns undo others. Throw more gently, so that you seldom need to brake."
        scenario.require_at_most("m/s", dv, minimum_east_west_dv(run) + DV_MARGIN, advice)
        advice = "Wait until a wall is near, and then throw it most of the way across."
        scenario.require_at_most("burns", burns, MAX_EAST_WEST_BURNS, advice)
        reports.append(f"{dv:.2f} m/s in {burns} burns at {scenario}")
    return success(reports)


trial("east-west-controller", _grade_east_west, "estimate box", without=(control,))


# Exercise 16.5: controlling the eccentricity by the time of the burn

ECCENTRICITY_SCENARIOS = [Scenario(degrees, inclined=True) for degrees in (30, 118, -150)]
LARGEST_ECCENTRICITY = 1.7e-4
"""The limit on the mean eccentricity over the second half of the year."""
SMALL_CIRCLE = 1e-4
BURN_THRESHOLD = 0.75
TURNING_POINT = 0.4
"""As fractions of the box's half-width: where a burn is due, and where the drift reverses."""


def _timed_by(hour: Answer) -> Controller:
    """An east–west controller that burns against the acceleration, at times chosen by ``hour``."""

    def controller(estimate: Estimate, box: float) -> list[Burn]:
        station = estimate.station
        direction = np.sign(station.acceleration)
        ahead = control.INTERVAL + DAY
        predicted = estimate.east + estimate.drift * ahead + station.acceleration * ahead**2 / 2
        if direction * predicted < BURN_THRESHOLD * box:
            return []
        distance = max(direction * estimate.east + TURNING_POINT * box, 0)
        wanted = -direction * math.sqrt(2 * abs(station.acceleration) * distance)
        dv = float(-station.radius / 3 * (wanted - estimate.drift))
        time = float(parse_answer.shaped(hour(estimate, dv), (), (), "The result"))
        if not 0 <= time - estimate.time <= DAY:
            raise wrong(
                f"At t = {estimate.time:.0f} s you chose the time {time:.6g}. Give a time within "
                "the next day, in seconds from the start, as estimate.when_at does."
            )
        return [Burn(time, dv)]

    return controller


def _towards_small_circle(estimate: Estimate, dv: float) -> float:
    x, y, _ = sun_position(estimate.station.epoch + estimate.time / DAY)
    wanted = SMALL_CIRCLE * np.array([x, y]) / math.hypot(x, y)
    along_x, along_y = np.sign(dv) * (wanted - estimate.eccentricity)
    return estimate.when_at(math.atan2(along_y, along_x))


def _eccentricity_advice(run: Run) -> str:
    hours = [np.searchsorted(run.times, burn.time) - 1 for burn in run.burns]
    before = run.eccentricity[hours]
    changes = np.array([run.station.kick(burn)[2:4] for burn in run.burns])
    lengths = np.hypot(*before.T) * np.hypot(*changes.T)
    shortening = -np.mean(np.sum(before * changes, axis=1) / lengths)  # the mean of a cosine
    if shortening < -0.9:
        return (
            "Your burns lengthen it. An eastward burn moves it towards the place of the burn, and "
            "a westward one away, so the sign of dv matters."
        )
    if shortening > 0.9:
        return (
            "Each of your burns shortens it as much as it can, and that is not the best plan. They "
            "are too few to stop it going round: aim at where it should be on a smaller circle."
        )
    return "Choose the hour from the direction in which you want it to move, by (16.5)."


def _grade_eccentricity(hour: Answer) -> Verdict:
    reports = []
    for scenario in ECCENTRICITY_SCENARIOS:
        run = scenario.require_held(_timed_by(hour))
        size = np.hypot(*run.eccentricity[len(run.times) // 2 :].T).mean()
        if size > LARGEST_ECCENTRICITY:
            reference = scenario.simulate(_timed_by(_towards_small_circle))
            yours, right = (
                tuple(1e4 * one.eccentricity[::HOURS_IN_DAY].T) for one in (run, reference)
            )
            return Verdict(
                "wrong",
                f"At {scenario} the eccentricity averaged {size:.5f} over the last six months, and "
                f"you may have {LARGEST_ECCENTRICITY:.5f}. {_eccentricity_advice(run)}",
                panels=[Panel(yours, right, "10⁴ ex", "10⁴ ey", equal=True)],
            )
        reports.append(f"{size:.5f} at {scenario}")
    return Verdict("correct", f"For no extra fuel, e averaged {'; '.join(reports)}.")


trial("eccentricity-hour", _grade_eccentricity, "estimate dv", without=(control,))


# Exercise 16.6: the north–south controller

NORTH_SOUTH_SCENARIOS = {
    Scenario(30): 57.0,
    Scenario(118, "2034-01-01"): 47.0,
    Scenario(-105, "2038-01-01"): 52.0,
}
"""Each with its allowed Δv in m/s, which covers the year's drift of inclination plus 0.1°."""
MAX_NORTH_SOUTH_BURNS = 8


def _grade_north_south(north_south: Answer) -> Verdict:
    def controller(estimate: Estimate, box: float) -> list[Burn]:
        burns = burns_along("normal", north_south(estimate, box))
        return burns + control.hold_longitude(estimate, box, burns)

    reports = []
    for scenario, allowed in NORTH_SOUTH_SCENARIOS.items():
        run = scenario.require_held(controller)
        dv = METRES_PER_KM * run.north_south_dv
        burns = count_burns(run, "normal")
        advice = "Your burns point in different directions, and partly cancel. Follow the march."
        scenario.require_at_most("m/s north–south", dv, allowed, advice)
        advice = "Wait until the pole is near the edge, and then use the whole width of the box."
        scenario.require_at_most("north–south burns", burns, MAX_NORTH_SOUTH_BURNS, advice)
        reports.append(f"{dv:.1f} m/s in {burns} burns at {scenario}")
    return success(reports)


trial("north-south-controller", _grade_north_south, "estimate box", without=(control,))


# Exercise 16.7: the full controller, with imperfect burns

IMPERFECT = Thrusters(size_error=0.02, pointing_error=np.radians(0.5))
IMPERFECT_SCENARIOS = [Scenario(degrees, thrusters=IMPERFECT) for degrees in (30, 118, 75)]
DV_MARGIN_WITH_ERRORS = 1.5
MAX_NORTH_SOUTH_DV = 57.0
MAX_BURNS = 120


def _grade_full_controller(controller: Answer) -> Verdict:
    reports = []
    for scenario in IMPERFECT_SCENARIOS:
        run = scenario.require_held(controller)
        east_west = METRES_PER_KM * run.east_west_dv
        north_south = METRES_PER_KM * run.north_south_dv
        burns = count_burns(run, "tangential") + count_burns(run, "normal")
        allowed = minimum_east_west_dv(run) + DV_MARGIN_WITH_ERRORS
        advice = "Some burns undo others: wait for a wall, and throw gently."
        scenario.require_at_most("m/s east–west", east_west, allowed, advice)
        advice = "Small burns that chase the noise and the wobbles partly cancel. Follow the march."
        scenario.require_at_most("m/s north–south", north_south, MAX_NORTH_SOUTH_DV, advice)
        scenario.require_at_most("burns", burns, MAX_BURNS, "Burn only when there is a need.")
        reports.append(f"{east_west:.1f} + {north_south:.1f} m/s in {burns} burns at {scenario}")
    return success(reports)


trial("imperfect-burns", _grade_full_controller, "estimate box", without=(control,))
