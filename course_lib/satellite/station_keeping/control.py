"""The burns that hold the box, planned from an estimate of the orbit. Workbook chapter 16.

East–west, the satellite is thrown against its acceleration, so that its parabola grazes the far
wall. The hour of the burn keeps the perigee towards the Sun, where sunlight changes e least.
North–south, the pole is put back so that its coming path lies across the middle of the box. If the
thrusters are not perfect, so large a burn could throw the satellite out; the pole is then
moved in small steps, each of whose errors is measured and undone before it can reach a wall.

The two vectors of Workbook (16.3) are held as complex numbers, ex + i ey and ix + i iy.
"""

import cmath
import math

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array
from course_lib._support.units import RADIAN
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.station_keeping.estimation import Estimate
from course_lib.satellite.station_keeping.station import (
    EAST,
    EX,
    EY,
    HORIZON,
    HOUR,
    IX,
    IY,
    Station,
)

INTERVAL = 3 * DAY
"""Between one estimate, with its plan, and the next."""

NOTICE = 2 * DAY
"""An east–west burn is planned for this long before the satellite would reach a wall."""

SPARE = 0.05
"""The *walls* stand inside the box by this part of it."""

SIGMAS = 3
"""They stand further in by this many standard deviations of the forecast."""

NEAREST_WALL = 0.6
"""However poor the forecast, they are no nearer to the middle than this part of the box."""

WANTED_SWING = 0.35
LARGEST_SWING = 0.55
"""The daily swing in longitude, 2e, as a part of the box: what is aimed at, and what is borne."""

SHORTEST_FORECAST = 8 * DAY
"""A throw is judged over this long, even if it should be over sooner."""

THROW_SIGMAS = 2
"""A throw aims short of the walls by a margin of ``SPARE`` and this many standard deviations."""

LARGEST_MARGIN = 0.25
"""That margin is at most this part of the distance to a wall."""

MARGIN_GROWTH = 5 * DAY
"""A throw starts beside a wall, so the margin grows from nothing over this time."""

SHORTEST_PATH_DAYS = 4
"""A north–south burn centres at least this much of the pole's path, even if it does not fit."""

CLOSING = 2e-4
"""An inclination of this many radians, worth 0.6 m/s, may be left at the end of the run."""

CLOSING_PART = 0.2
"""In a small box, only this part of the distance to a wall may be left."""

STRAY = 0.09
"""A north–south burn's error may move the longitude by this part of the box between two plans."""

SMALLEST_STEP = 0.8e-3
"""In km/s. With less in each plan, the pole would gain on us in the weeks when it is fastest."""

LEAD = 14 * DAY
"""A step is aimed at where the pole will be after one of the Moon's wobbles."""


def hold_box(estimate: Estimate, box: float) -> list[Burn]:
    """The burns of the next three days, for a box of ±``box`` radians. The default controller."""
    box = validation.number("box", box, RADIAN)
    burns = [] if estimate.station.inclined else _north_south(estimate, box)
    return burns + hold_longitude(estimate, box, burns)


def hold_longitude(estimate: Estimate, box: float, burns: list[Burn]) -> list[Burn]:
    """The east–west burns, if any, to go with the north–south ``burns`` that are planned."""
    now = estimate.time
    times = _coming_hours(estimate)
    east_sigmas, _ = estimate.uncertainty(times, burns)
    wall = _wall(box, east_sigmas.max())
    east = _held_longitude(estimate, times, burns)
    beyond_wall = np.flatnonzero(abs(east) > wall)
    if len(beyond_wall) == 0:
        return []

    first = beyond_wall[0]
    side = np.sign(east[first])
    # The right hour may be a day in coming, and must fall before the next plan.
    after = max(times[first] - NOTICE, now)
    after = min(after, now + INTERVAL - DAY)
    throw = _east_west(estimate, burns, box, wall, after, side)

    # We wait for the hour that suits the eccentricity, unless the box may be lost by then.
    doubt = 0 if estimate.thrusters.perfect else SIGMAS * east_sigmas
    waiting = times <= throw[0].time + HOUR
    if np.any((abs(east) + doubt)[waiting] > box):
        return [Burn(now, _throw(estimate, SHORTEST_FORECAST, wall, burns, [now]))]
    return throw


def wanted_eccentricity(station: Station, t: float, box: float) -> complex:
    """ex + i ey: towards the Sun, on the circle of Workbook (16.7) if that fits in the box."""
    natural = 1.5 * station.forces.push / (station.speed * TURN / YEAR)
    largest = WANTED_SWING * box / 2
    sun_x, sun_y = station._sky(t)[:2]
    return cmath.rect(min(natural, largest), math.atan2(sun_y, sun_x))


def _wall(box: float, sigma: float) -> float:
    """How far from the station the forecast may go, if it has the standard deviation sigma."""
    return max((1 - SPARE) * box - SIGMAS * sigma, NEAREST_WALL * box)


def _coming_hours(estimate: Estimate) -> Array:
    return estimate.time + np.arange(0, INTERVAL + NOTICE, HOUR)


def _held_longitude(estimate: Estimate, times: Array, burns: list[Burn]) -> Array:
    """The forecast of what must stay in the box: the longitude or, if inclined, its mean."""
    station = estimate.station
    if station.inclined:
        return station.advance(estimate.elements, estimate.time, times, burns)[:, EAST]
    return estimate.forecast(times, burns)[0]


def _eccentricity(elements: Array) -> complex:
    return complex(elements[EX], elements[EY])


def _east_west(
    estimate: Estimate, planned: list[Burn], box: float, wall: float, after: float, side: float
) -> list[Burn]:
    """One burn within a day of ``after``, or two if one cannot keep the eccentricity down.

    ``side`` is +1 at the east wall and −1 at the west. By Workbook (16.5) an eastward burn sends
    the satellite west, so that is also the sign of the burn.
    """
    station = estimate.station
    # A throw rises across the box, 2 × wall, and falls back: a cycle of 4 √(wall/acceleration).
    # Where the acceleration is weak, we take the one that makes the cycle as long as ``HORIZON``.
    weakest = 4**2 * wall / HORIZON**2
    cycle = 4 * math.sqrt(wall / max(abs(station.acceleration), weakest))
    span = max(cycle, SHORTEST_FORECAST)

    # The eccentricity is to be right half-way through the throw, or two plans from now if sooner.
    aim_time = after + min(cycle / 2, 2 * INTERVAL)
    e = _eccentricity(station.advance(estimate.elements, estimate.time, aim_time, planned))
    change = wanted_eccentricity(station, aim_time, box) - e

    # An eastward burn moves e towards the place where it is made, and a westward one away.
    place = cmath.phase(side * change)
    time = station.when_at(place, after)
    single = Burn(time, _throw(estimate, span, wall, planned, [time]))
    daily_swing = 2 * abs(e + _eccentricity(station.kick(single)))
    if station.inclined or daily_swing <= LARGEST_SWING * box:
        return [single]

    # Between the burns of a pair the satellite is carried sideways: let that be from the wall.
    after = min(after, estimate.time + INTERVAL - 1.5 * DAY)  # a day to wait, and half between
    first = station.when_at(place, after)
    second = first + math.pi / station.field.rotation_rate
    # Opposite burns on opposite sides leave the drift alone, and each moves e by 2Δv/v.
    for_eccentricity = side * station.speed * abs(change) / 4
    planned = [*planned, Burn(first, for_eccentricity), Burn(second, -for_eccentricity)]
    # Equal burns there leave e alone.
    for_drift = _throw(estimate, span, wall, planned, [first, second])
    return [Burn(first, for_drift + for_eccentricity), Burn(second, for_drift - for_eccentricity)]


def _throw(
    estimate: Estimate, span: float, wall: float, planned: list[Burn], moments: list[float]
) -> float:
    """The burn, made at each moment, that keeps the forecast between the walls longest.

    The model is linear: with burns of Δv, the longitude is east − Δv × westward. To keep that
    within ±aim, each hour sets a least and a most for Δv. We go on until they conflict.
    """
    since = np.arange(DAY, span, HOUR)
    times = max(moments) + since
    east = _held_longitude(estimate, times, planned)
    unit_burns = [Burn(moment, tangential=1.0) for moment in moments]
    westward = east - _held_longitude(estimate, times, planned + unit_burns)

    # An overshoot would need a braking burn, so allow for the error of so long a forecast.
    sigma, _ = estimate.uncertainty(times, planned)
    margin = np.minimum(SPARE * wall + THROW_SIGMAS * sigma, LARGEST_MARGIN * wall)
    aim = wall - margin * np.minimum(since / MARGIN_GROWTH, 1)

    least = np.maximum.accumulate((east - aim) / westward)
    most = np.minimum.accumulate((east + aim) / westward)
    last_hour = np.count_nonzero(least <= most) - 1
    if last_hour < INTERVAL / HOUR:  # There is no room for the daily swing, so centre it.
        day = slice(round(INTERVAL / HOUR), round((INTERVAL + DAY) / HOUR))
        return float(east[day].mean() / westward[day].mean())
    return float(np.clip(0, least[last_hour], most[last_hour]))  # the smallest that will do


def _north_south(estimate: Estimate, box: float) -> list[Burn]:
    """The burn, if any, that moves the pole as it needs, at the first chance. Workbook (16.5)."""
    sigma = estimate.uncertainty(_coming_hours(estimate))[1].max()
    wall = _wall(box, sigma)
    if estimate.thrusters.perfect:
        change = _change_of_pole(estimate, wall, sigma)
    else:
        change = _step_of_pole(estimate, wall, sigma, min(_largest_step(estimate, box), wall))
    if change == 0:
        return []
    # A northward burn moves (ix, iy) towards the place where it is made, and a southward one away.
    size = estimate.station.speed * abs(change)
    northward_time = estimate.when_at(cmath.phase(change))
    southward_time = estimate.when_at(cmath.phase(-change))
    if northward_time < southward_time:
        return [Burn(northward_time, normal=size)]
    return [Burn(southward_time, normal=-size)]


def _largest_step(estimate: Estimate, box: float) -> float:
    """The most by which one burn may move the pole, in radians."""
    station = estimate.station
    pointing = estimate.thrusters.pointing_error
    if pointing == 0:
        return math.inf
    # The part along the path is pointing × Δv, and by Workbook (16.5) it changes the drift.
    largest_burn = STRAY * box * station.radius / (3 * pointing * INTERVAL)
    return max(largest_burn, SMALLEST_STEP) / station.speed


def _step_of_pole(estimate: Estimate, wall: float, sigma: float, step: float) -> complex:
    """Zero, or a move of at most ``step`` against the place to which the pole is heading."""
    station = estimate.station
    now = estimate.time
    ahead = min(now + LEAD, station.duration)
    elements = station.advance(estimate.elements, now, np.array([ahead, now + INTERVAL + DAY]))
    pole, soon = elements[:, IX] + 1j * elements[:, IY]
    closing = now < station.duration <= now + LEAD
    least = min(CLOSING_PART * wall, CLOSING) + SIGMAS * sigma if closing else step
    if abs(soon) > wall:
        pole = soon
    elif abs(pole) <= least:
        return 0
    return -pole * min(1, step / abs(pole))


def _change_of_pole(estimate: Estimate, wall: float, sigma: float) -> complex:
    """Zero, unless the pole is about to leave or can now be set to end the run at zero.

    That ending makes the cost of a run the cost of its own days, with nothing left owing.
    """
    station = estimate.station
    now = estimate.time
    if now >= station.duration:
        return 0
    days = np.arange(now, min(now + HORIZON, station.duration), DAY)
    elements = station.advance(estimate.elements, now, np.append(days, station.duration))
    pole = elements[:, IX] + 1j * elements[:, IY]  # on each of those days, and at the end
    # The burn comes up to a day from now, and the pole has moved a little by then.
    daily_step = abs(pole[1] - pole[0])
    wall = max(wall - daily_step / 2, wall / 2)

    final = pole[-1]
    end_in_sight = station.duration - days[-1] <= DAY
    if end_in_sight and np.all(abs(pole - final) <= wall):
        negligible = min(CLOSING_PART * wall, CLOSING) + SIGMAS * sigma
        return -final if abs(final) > negligible else 0

    last_day = round(INTERVAL / DAY) + 1  # by which a burn of the next plan will have been made
    if np.any(abs(pole[: last_day + 1]) > wall):
        return -_centre_of_path(pole[: round(HORIZON / DAY)], wall)
    return 0


def _centre_of_path(path: Array, wall: float) -> complex:
    """The middle of the longest stretch of the pole's daily path, from today, that fits the box."""
    centres = (path[0] + path) / 2  # of the stretch that ends on each day
    distances = abs(path - centres[:, None])  # [k, j] is that of day j from centre k
    within_stretch = np.tril(distances)  # only the days j ≤ k
    too_long = np.flatnonzero(np.any(within_stretch > wall, axis=1))
    final_day = len(path) - 1
    if len(too_long) == 0:
        return centres[final_day]
    last_day = max(too_long[0] - 1, SHORTEST_PATH_DAYS)
    return centres[min(last_day, final_day)]
