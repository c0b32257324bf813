"""Stages 4 to 7 of project 16: the student's controllers, flown at several longitudes."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib.satellite import Burn, Estimate, Run, Thrusters, sun_position
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from course_lib.satellite.station_keeping import control
from course_lib.satellite.station_keeping.loop import Controller
from course_lib.satellite.station_keeping.station import HOURS_IN_DAY
from courseware.chapters.ch16.judging import Flight, count, only, passed, pencil
from courseware.checks import parse_answer
from courseware.checks.curves import Panel
from courseware.checks.exercise import trial
from courseware.checks.verdict import Verdict, wrong

Answer = Callable[..., Any]

THROWS = [Flight(degrees, inclined=True) for degrees in (30, 118, 75, 162, -105)]
SPARE_FUEL = 0.5
"""In m/s, beyond the pencil's."""
MOST_THROWS = 30


def _east_west(east_west: Answer) -> Verdict:
    reports = []
    for flight in THROWS:
        run = flight.held(lambda estimate, box: only("tangential", east_west(estimate, box)))
        fuel = METRES_PER_KM * run.east_west_dv
        burns = count(run, "tangential")
        advice = "Some burns undo others. Throw more gently, so that you seldom need to brake."
        flight.require_at_most("m/s", fuel, pencil(run) + SPARE_FUEL, advice)
        advice = "Wait until a wall is near, and then throw it most of the way across."
        flight.require_at_most("burns", burns, MOST_THROWS, advice)
        reports.append(f"{fuel:.2f} m/s in {burns} burns at {flight}")
    return passed(reports)


trial("east-west-controller", _east_west, "estimate box", without=(control,))


STEERED = [Flight(degrees, inclined=True) for degrees in (30, 118, -150)]
LARGEST_ECCENTRICITY = 1.7e-4
"""The mean length of the vector over the second half of the year."""
SMALL_CIRCLE = 1e-4
THROW_WALL = 0.75
THROW_AIM = 0.4
"""Our throws start and end at these parts of the box."""


def _timed_by(hour: Answer) -> Controller:
    """Throws against the acceleration, each made when ``hour`` says."""

    def controller(estimate: Estimate, box: float) -> list[Burn]:
        station = estimate.station
        way = np.sign(station.acceleration)
        ahead = control.INTERVAL + DAY
        coming = estimate.east + estimate.drift * ahead + station.acceleration * ahead**2 / 2
        if way * coming < THROW_WALL * box:
            return []
        height = max(way * estimate.east + THROW_AIM * box, 0)
        wanted = -way * math.sqrt(2 * abs(station.acceleration) * height)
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


def _how_it_steers(run: Run) -> str:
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


def _eccentricity(hour: Answer) -> Verdict:
    reports = []
    for flight in STEERED:
        run = flight.held(_timed_by(hour))
        size = np.hypot(*run.eccentricity[len(run.times) // 2 :].T).mean()
        if size > LARGEST_ECCENTRICITY:
            ours = flight.flown(_timed_by(_towards_small_circle))
            yours, right = (tuple(1e4 * one.eccentricity[::HOURS_IN_DAY].T) for one in (run, ours))
            return Verdict(
                "wrong",
                f"At {flight} the eccentricity averaged {size:.5f} over the last six months, and "
                f"you may have {LARGEST_ECCENTRICITY:.5f}. {_how_it_steers(run)}",
                panels=[Panel(yours, right, "10⁴ ex", "10⁴ ey", equal=True)],
            )
        reports.append(f"{size:.5f} at {flight}")
    return Verdict("correct", f"For no extra fuel, e averaged {'; '.join(reports)}.")


trial("eccentricity-hour", _eccentricity, "estimate dv", without=(control,))


TILTS = {Flight(30): 57.0, Flight(118, "2034-01-01"): 47.0, Flight(-105, "2038-01-01"): 52.0}
"""With the m/s allowed, which is the year's march and 0.1° more."""
MOST_TILTS = 8


def _north_south(north_south: Answer) -> Verdict:
    def controller(estimate: Estimate, box: float) -> list[Burn]:
        burns = only("normal", north_south(estimate, box))
        return burns + control.hold_longitude(estimate, box, burns)

    reports = []
    for flight, allowed in TILTS.items():
        run = flight.held(controller)
        fuel = METRES_PER_KM * run.north_south_dv
        burns = count(run, "normal")
        advice = "Your burns point in different directions, and partly cancel. Follow the march."
        flight.require_at_most("m/s north–south", fuel, allowed, advice)
        advice = "Wait until the pole is near the edge, and then use the whole width of the box."
        flight.require_at_most("north–south burns", burns, MOST_TILTS, advice)
        reports.append(f"{fuel:.1f} m/s in {burns} burns at {flight}")
    return passed(reports)


trial("north-south-controller", _north_south, "estimate box", without=(control,))


ROUGH = Thrusters(size_error=0.02, pointing_error=np.radians(0.5))
MISSIONS = [Flight(degrees, thrusters=ROUGH) for degrees in (30, 118, 75)]
SPARE_FUEL_WITH_ERRORS = 1.5
NORTH_SOUTH_FUEL = 57.0
MOST_BURNS = 120


def _whole(controller: Answer) -> Verdict:
    reports = []
    for flight in MISSIONS:
        run = flight.held(controller)
        along = METRES_PER_KM * run.east_west_dv
        across = METRES_PER_KM * run.north_south_dv
        burns = count(run, "tangential") + count(run, "normal")
        advice = "Some burns undo others: wait for a wall, and throw gently."
        flight.require_at_most("m/s east–west", along, pencil(run) + SPARE_FUEL_WITH_ERRORS, advice)
        advice = "Small burns that chase the noise and the wobbles partly cancel. Follow the march."
        flight.require_at_most("m/s north–south", across, NORTH_SOUTH_FUEL, advice)
        flight.require_at_most("burns", burns, MOST_BURNS, "Burn only when there is a need.")
        reports.append(f"{along:.1f} + {across:.1f} m/s in {burns} burns at {flight}")
    return passed(reports)


trial("imperfect-burns", _whole, "estimate box", without=(control,))
