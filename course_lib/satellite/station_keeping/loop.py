"""The station-keeping loop. Workbook chapter 16; the seven blocks of Matsushima's §1."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib.orbit import Elements, Equinoctial
from course_lib.satellite.environment.forces import Forces, require_plain_field
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.burns import Burn, in_order, require_impulse
from course_lib.satellite.propagators.mean_orbit import require_near_synchronous
from course_lib.satellite.station_keeping import sensors
from course_lib.satellite.station_keeping.control import INTERVAL, hold_box, wanted_eccentricity
from course_lib.satellite.station_keeping.estimation import Estimate, Estimator, determine_orbit
from course_lib.satellite.station_keeping.flights import MODELS
from course_lib.satellite.station_keeping.inclined import InclinedStation
from course_lib.satellite.station_keeping.report import Run
from course_lib.satellite.station_keeping.station import ARC, EAST, HOUR, MODEL_RANGE, Station
from course_lib.satellite.station_keeping.thrusters import PERFECT, Thrusters, require_thrusters

Controller = Callable[[Estimate, float], Iterable[Burn] | None]

BOX = float(np.radians(0.1))
NOISE = float(np.radians(0.01))
LARGEST_BURN = 0.2  # km/s, or four years' propellant. A larger burn was probably given in m/s.


def keep_station(
    longitude: float,
    start: Any = "2026-01-01",
    days: float = 365,
    *,
    box: float = BOX,
    noise: float = NOISE,
    seed: Any = 0,
    controller: Controller = hold_box,
    model: str = "cowell",
    state: tuple[ArrayLike, ArrayLike] | None = None,
    field: Field = EGM96,
    forces: Forces | None = None,
    thrusters: Thrusters = PERFECT,
    inclined: bool = False,
    estimator: Estimator | None = None,
) -> Run:
    """Simulate station keeping, and return the track and the burns as a ``Run``.

    The sensors are read every hour, from twelve days before the start. Every three days, the orbit
    is determined from the last twelve days of readings, and the controller plans the next burns.
    The run stops at the first hour outside the box, and ``Run.failure`` then says why.

    Parameters
    ----------
    longitude, start, days, field, forces
        As for ``Station``. The east longitude is in radians.
    box : float
        The half-width of the deadband in longitude and latitude, in radians. The default is 0.1°.
    noise, seed
        As for ``read_sensors``. The default noise is 0.01°, in radians.
    controller : callable
        ``controller(estimate, box)`` returns the burns for the next three days.
    model : {"cowell", "averaged"}
        How the true motion is computed. "averaged" is fifty times faster.
    state : (r, v), optional
        The inertial state at the start, in km and km/s. By default it is at rest on station.
    thrusters, estimator
        As for ``determine_orbit``. The burns are made with the errors of ``thrusters``.
    inclined : bool
        If true, there are no north–south burns, and only the mean longitude must stay in the box.

    Examples
    --------
    >>> from course_lib.satellite import keep_station
    >>> keep_station(0.5, days=30, model="averaged").held
    True
    """
    validation.one_of("model", model, MODELS)
    box = validation.number("box", box, units.RADIAN)
    noise = sensors.require_noise(noise)
    rng = sensors.require_seed(seed)
    advice = "not between 0 and 1°; angles are in radians, try np.radians(0.1)"
    validation.require(0 < box <= np.radians(1), "box", box, advice)
    if not callable(controller):
        raise ValueError(f"controller is {controller!r}; give a function controller(estimate, box)")
    require_thrusters(thrusters)
    if inclined not in (True, False):
        raise ValueError(f"inclined is {inclined!r}; give True or False")
    if state is None:  # Start at rest on station, with the perigee towards the Sun.
        station = Station(longitude, start, days, field, forces)
        e = wanted_eccentricity(station, 0.0, box)
        orbit = station.orbit_of(np.array([0, 0, e.real, e.imag, 0, 0]))
    else:
        orbit = _orbit_of(state, field)
    if inclined:
        station = InclinedStation(orbit, longitude, start, days, field, forces)
    elif state is not None:
        station = Station(longitude, start, days, field, forces)

    # The readings for the first estimate come from propagating backward from the start.
    times = np.arange(-ARC, 0, HOUR) + HOUR
    r, elements = MODELS[model](station, orbit).advance(times, [])
    readings = sensors.read_sensors(station, times, r, noise, rng)
    # If the linear model does not apply, no burn is made, and the satellite soon leaves the box.
    too_far = _outside(MODEL_RANGE, station, times, r, elements).any()
    controllable = not too_far and 2 * orbit.classical().e <= MODEL_RANGE

    truth = MODELS[model](station, orbit)
    legs = [(times[-1:], r[-1:], elements[-1:])]  # The first has only t = 0.
    estimates: list[Estimate] = []
    planned: list[Burn] = []
    burns: list[Burn] = []
    for now in tracked(np.arange(0, station.duration, INTERVAL).tolist(), "keeping station"):
        if _outside(box, station, *legs[-1]).any():
            break
        if controllable:
            estimate = determine_orbit(
                station, readings, noise, planned, thrusters=thrusters, estimator=estimator
            )
            estimates.append(estimate)
            plan = _checked(controller(estimate, box), now, inclined)
            planned += plan
            burns += [thrusters._execute(burn, rng) for burn in plan]
        times = np.arange(now, min(now + INTERVAL, station.duration), HOUR) + HOUR
        r, elements = truth.advance(times, [burn for burn in burns if burn.time >= now])
        legs.append((times, r, elements))
        # The new readings replace the same number of the oldest.
        pairs = zip(readings, sensors.read_sensors(station, times, r, noise, rng), strict=True)
        readings = sensors.Readings(*(np.concatenate(pair)[len(times) :] for pair in pairs))

    # Join the legs, up to and including the first hour outside the box, if there is one.
    track = [np.concatenate(pieces) for pieces in zip(*legs, strict=True)]
    outside = np.flatnonzero(_outside(box, station, *track))
    end = outside[0] + 1 if len(outside) > 0 else None
    times, r, elements = (column[:end] for column in track)
    east, north = station.locate(times, r)
    made = sum(burn.time < times[-1] for burn in burns)
    history = tuple(burns[:made]), tuple(estimates), tuple(planned[:made])
    return Run(station, box, orbit.state(), times, r, east, north, *history, elements)


def _outside(box: float, station: Station, times: Array, r: Array, elements: Array) -> Array:
    """Whether the satellite is outside a box, at each time."""
    if station.inclined:
        return abs(elements[:, EAST]) > box
    east, north = station.locate(times, r)
    return np.maximum(abs(east), abs(north)) > box


def _orbit_of(state: Any, field: Field) -> Equinoctial:
    require_plain_field(field)
    message = "state is not a position and a velocity; give (r, v), as read_tle does"
    try:
        r, v = state
    except (TypeError, ValueError):
        raise ValueError(message) from None
    orbit = Elements.from_state(*validation.r_and_v(r, v, field._units), field.mu)
    if orbit.shape:
        raise ValueError(message)
    require_near_synchronous(orbit, field)
    return Equinoctial.from_classical(orbit)


def _checked(plan: Any, now: float, inclined: bool) -> list[Burn]:
    """A controller's burns, validated and in order of time, without those of zero size."""
    burns = in_order(() if plan is None else plan)
    for burn in burns:
        require_impulse(burn)
        if not now <= burn.time < now + INTERVAL:
            raise ValueError(
                f"the controller plans a burn at t = {burn.time:.0f} s, outside the three days "
                f"from {now:.0f} s; count its time from estimate.time, or use estimate.when_at"
            )
        if inclined and burn.normal:
            raise ValueError(
                "the controller plans a north–south burn, but with inclined=True the plane is not "
                "controlled; plan only east–west burns, or leave inclined out"
            )
        advice = f"above {LARGEST_BURN} km/s, too large for station keeping; give km/s, not m/s"
        validation.require(burn.size <= LARGEST_BURN, "the size of a burn", burn.size, advice)
    return [burn for burn in burns if burn.size]
