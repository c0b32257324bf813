"""Planning the station-keeping manoeuvres from an estimate of the orbit. Workbook chapter 16.

The *box* is the deadband that the satellite must stay in. The *control limits* lie a little inside
it, to allow for the errors of the forecast.

East–west, a burn starts a *drift cycle*: the satellite drifts against its acceleration, on a
parabola that just reaches the far limit. The burn is timed to keep the perigee towards the Sun.

North–south, a burn moves the inclination vector so that its future path is centred in the box. With
imperfect thrusters, the error of so large a burn could take the satellite out of the box. Many
small burns are then used, so that each error can be measured and corrected in time.

The two vectors of Workbook (16.3) are held as complex numbers, ex + i ey and ix + i iy.
"""

import cmath
import math

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import TURN, Array
from course_lib.satellite.environment.sun_moon import DAY, HOUR, YEAR
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.station_keeping.estimation import Estimate
from course_lib.satellite.station_keeping.station import EAST, EX, EY, HORIZON, IX, IY, Station

INTERVAL = 3 * DAY  # between one estimate, with its plan, and the next
NOTICE = 2 * DAY  # An east–west burn is planned this long before a limit would be reached.
MARGIN = 0.05  # The control limits are inside the box by this fraction of it,
SIGMAS = 3  # and also by this many standard deviations of the forecast,
SMALLEST_LIMIT = 0.6  # but they are never less than this fraction of the box.
WANTED_OSCILLATION = 0.35  # the daily oscillation in longitude, 2e, as a fraction of the box
LARGEST_OSCILLATION = 0.55  # Above this, a pair of burns is used to reduce e.
SHORTEST_FORECAST = 8 * DAY  # Even a shorter drift cycle is forecast for this long.
SHORTEST_PATH_DAYS = 4  # A north–south burn centres at least this much of the future path.
DISPLACEMENT = 0.09  # the fraction of the box that a north–south burn's error may use in INTERVAL
SMALLEST_STEP = 0.8e-3  # km/s; less in each plan could not keep up with the inclination's drift
LEAD = 14 * DAY  # A small north–south burn looks ahead by one period of the Moon's main term.


def natural_eccentricity(g_sun: float, v: float) -> float:
    """Workbook (16.7): the radius of the circle that radiation pressure makes e follow."""
    n_sun = TURN / YEAR
    return 3 * g_sun / (2 * v * n_sun)


def wanted_eccentricity(station: Station, t: float, box: float) -> complex:
    """ex + i ey: towards the Sun, with the natural eccentricity if that fits in the box."""
    e = min(natural_eccentricity(station.forces.push, station.speed), WANTED_OSCILLATION * box / 2)
    sun_x, sun_y, _ = station._bodies.sun(t)
    return cmath.rect(e, math.atan2(sun_y, sun_x))


def hold_box(estimate: Estimate, box: float) -> list[Burn]:
    """The burns for the next three days: the default controller. Workbook (16.5) and (16.7).

    Parameters
    ----------
    estimate : Estimate
        The orbit, from ``determine_orbit``.
    box : float
        The half-width of the deadband in longitude and latitude, in radians.
    """
    box = validation.number("box", box, units.RADIAN)
    burns = [] if estimate.station.inclined else _north_south(estimate, box)
    return burns + hold_longitude(estimate, box, burns)


def hold_longitude(estimate: Estimate, box: float, burns: list[Burn]) -> list[Burn]:
    """The east–west burns, if any, to go with the north–south ``burns`` that are planned."""
    now = estimate.time
    times = now + np.arange(0, INTERVAL + NOTICE, HOUR)
    sigmas, _ = estimate.uncertainty(times, burns)
    limit = _control_limit(box, sigmas.max())
    east = _controlled_longitude(estimate, times, burns)
    beyond_limit = np.flatnonzero(abs(east) > limit)
    if len(beyond_limit) == 0:
        return []

    # The best hour may be up to a day after ``after``, and must come before the next plan.
    first = beyond_limit[0]
    after = min(max(times[first] - NOTICE, now), now + INTERVAL - DAY)
    manoeuvre = _east_west(estimate, burns, box, limit, after, side=np.sign(east[first]))

    # Wait for the hour that suits the eccentricity, unless the satellite may leave before then.
    allowance = 0 if estimate.thrusters.perfect else SIGMAS * sigmas
    waiting = times <= manoeuvre[0].time + HOUR
    if np.any((abs(east) + allowance)[waiting] > box):
        return [Burn(now, _drift_burn(estimate, SHORTEST_FORECAST, limit, burns, [now]))]
    return manoeuvre


def _control_limit(box: float, sigma: float) -> float:
    """How far from the station the forecast may go, if its standard deviation is sigma."""
    return max((1 - MARGIN) * box - SIGMAS * sigma, SMALLEST_LIMIT * box)


def _controlled_longitude(estimate: Estimate, times: Array, burns: list[Burn]) -> Array:
    """The forecast of the longitude or, in inclined operation, of the mean longitude."""
    if estimate.station.inclined:
        return estimate.station.advance(estimate.elements, estimate.time, times, burns)[:, EAST]
    return estimate.forecast(times, burns)[0]


def _east_west(
    estimate: Estimate, planned: list[Burn], box: float, limit: float, after: float, side: float
) -> list[Burn]:
    """One burn within a day of ``after``, or two if one cannot keep the eccentricity small.

    ``side`` is +1 at the east limit and −1 at the west. By Workbook (16.5) an eastward burn sends
    the satellite west, so that is also the sign of the burn.
    """
    station = estimate.station
    # Crossing 2 × limit and returning takes 4 √(limit/acceleration), but we allow at most HORIZON.
    weakest = 4**2 * limit / HORIZON**2
    cycle = 4 * math.sqrt(limit / max(abs(station.acceleration), weakest))
    span = max(cycle, SHORTEST_FORECAST)

    # Aim for the wanted eccentricity half-way through the cycle, or two plans later if sooner.
    aim_time = after + min(cycle / 2, 2 * INTERVAL)
    e = complex(*station.advance(estimate.elements, estimate.time, aim_time, planned)[[EX, EY]])
    change = wanted_eccentricity(station, aim_time, box) - e

    # An eastward burn moves e towards the place where it is made, and a westward one away.
    alpha = cmath.phase(side * change)
    time = station.when_at(alpha, after)
    single = Burn(time, _drift_burn(estimate, span, limit, planned, [time]))
    oscillation = 2 * abs(e + complex(*station.kick(single)[[EX, EY]]))
    if station.inclined or oscillation <= LARGEST_OSCILLATION * box:
        return [single]

    # Order the pair so that between its burns the satellite moves away from the limit.
    after = min(after, estimate.time + INTERVAL - 1.5 * DAY)  # a day to wait, and half between
    first = station.when_at(alpha, after)
    second = first + math.pi / station.field.rotation_rate
    # Opposite burns on opposite sides do not change the drift, and each moves e by 2Δv/v.
    for_eccentricity = side * station.speed * abs(change) / 4
    planned = [*planned, Burn(first, for_eccentricity), Burn(second, -for_eccentricity)]
    # Equal burns on opposite sides do not change e.
    for_drift = _drift_burn(estimate, span, limit, planned, [first, second])
    return [Burn(first, for_drift + for_eccentricity), Burn(second, for_drift - for_eccentricity)]


def _drift_burn(
    estimate: Estimate, span: float, limit: float, planned: list[Burn], burn_times: list[float]
) -> float:
    """The Δv, applied at each of the times, that keeps the forecast within the limits longest.

    The model is linear, so the longitude is east − Δv × westward. To keep that within ±aim, each
    hour sets a lower and an upper bound on Δv. We add hours until the bounds conflict.
    """
    since = np.arange(DAY, span, HOUR)
    times = max(burn_times) + since
    east = _controlled_longitude(estimate, times, planned)
    unit_burns = [Burn(time, tangential=1.0) for time in burn_times]
    westward = east - _controlled_longitude(estimate, times, planned + unit_burns)

    # An overshoot would need a braking burn, so keep a margin for the error of a long forecast.
    # The cycle starts close to a limit, so the margin grows from zero over the first five days.
    sigma, _ = estimate.uncertainty(times, planned)
    margin = np.minimum(MARGIN * limit + 2 * sigma, limit / 4)
    aim = limit - margin * np.minimum(since / (5 * DAY), 1)

    lower = np.maximum.accumulate((east - aim) / westward)
    upper = np.minimum.accumulate((east + aim) / westward)
    last_hour = np.count_nonzero(lower <= upper) - 1
    if last_hour < INTERVAL / HOUR:  # The daily oscillation does not fit, so just centre it.
        day = slice(round(INTERVAL / HOUR), round((INTERVAL + DAY) / HOUR))
        return float(east[day].mean() / westward[day].mean())
    return float(np.clip(0, lower[last_hour], upper[last_hour]))  # the smallest that is enough


def _north_south(estimate: Estimate, box: float) -> list[Burn]:
    """The north–south burn, if one is needed, at the first opportunity. Workbook (16.5)."""
    _, sigmas = estimate.uncertainty(estimate.time + np.arange(0, INTERVAL + NOTICE, HOUR))
    limit = _control_limit(box, sigmas.max())
    # The inclination that may remain at the end of the run. 2e-4 radians would cost 0.6 m/s.
    negligible = min(0.2 * limit, 2e-4) + SIGMAS * sigmas.max()
    if estimate.thrusters.perfect:
        change = _whole_correction(estimate, limit, negligible)
    else:
        change = _small_correction(estimate, box, limit, negligible)
    if change == 0:
        return []
    # A northward burn moves (ix, iy) towards the place where it is made, and a southward one away.
    size = estimate.station.speed * abs(change)
    northward = Burn(estimate.when_at(cmath.phase(change)), normal=size)
    southward = Burn(estimate.when_at(cmath.phase(-change)), normal=-size)
    return [northward if northward.time < southward.time else southward]


def _inclination_vectors(estimate: Estimate, times: Array) -> Array:
    elements = estimate.station.advance(estimate.elements, estimate.time, times)
    return elements[:, IX] + 1j * elements[:, IY]


def _small_correction(estimate: Estimate, box: float, limit: float, negligible: float) -> complex:
    """Zero, or one small step against the forecast of the inclination vector."""
    station, now = estimate.station, estimate.time
    step = limit
    if pointing := estimate.thrusters.pointing_error:
        # The along-track error is pointing × Δv, and by Workbook (16.5) it changes the drift.
        largest_burn = DISPLACEMENT * box * station.radius / (3 * pointing * INTERVAL)
        step = min(max(largest_burn, SMALLEST_STEP) / station.speed, limit)

    times = np.array([min(now + LEAD, station.duration), now + INTERVAL + DAY])
    target, soon = _inclination_vectors(estimate, times)
    near_end = now < station.duration <= now + LEAD
    if abs(soon) > limit:
        target = soon
    elif abs(target) <= (negligible if near_end else step):
        return 0
    return -target * min(1, step / abs(target))


def _whole_correction(estimate: Estimate, limit: float, negligible: float) -> complex:
    """Zero, unless the inclination is about to pass the limit, or can be set to end the run at 0.

    A run that ends with zero inclination has paid exactly the cost of its own days.
    """
    station, now = estimate.station, estimate.time
    if now >= station.duration:
        return 0
    days = np.arange(now, min(now + HORIZON, station.duration), DAY)
    path = _inclination_vectors(estimate, np.append(days, station.duration))
    # The burn comes up to a day from now, and the vector has moved a little by then.
    limit = max(limit - abs(path[1] - path[0]) / 2, limit / 2)

    final = path[-1]
    if station.duration - days[-1] <= DAY and np.all(abs(path - final) <= limit):
        return -final if abs(final) > negligible else 0
    last_day = round(INTERVAL / DAY) + 1  # by which a burn of the next plan will have been made
    if np.any(abs(path[: last_day + 1]) > limit):
        return -_centre_of_path(path[: round(HORIZON / DAY)], limit)
    return 0


def _centre_of_path(path: Array, limit: float) -> complex:
    """The middle of the longest part of a daily path, starting today, that fits within a limit."""
    centres = (path[0] + path) / 2  # of the part that ends on each day
    distances = np.tril(abs(path - centres[:, None]))  # [k, j] is from centre k to day j ≤ k
    too_long = np.flatnonzero(np.any(distances > limit, axis=1))
    if len(too_long) == 0:
        return centres[-1]
    return centres[min(max(too_long[0] - 1, SHORTEST_PATH_DAYS), len(path) - 1)]
