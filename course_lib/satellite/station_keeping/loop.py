"""Keep a satellite on station. Workbook chapter 16; the seven blocks of Matsushima's §1."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib._support.units import RADIAN
from course_lib.orbit import Elements, Equinoctial
from course_lib.satellite.environment.forces import Forces, require_plain_field
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.burns import Burn, in_order
from course_lib.satellite.propagators.mean_orbit import require_near_synchronous
from course_lib.satellite.station_keeping.control import INTERVAL, hold_box, wanted_eccentricity
from course_lib.satellite.station_keeping.estimation import Estimate, Estimator, determine_orbit
from course_lib.satellite.station_keeping.flights import FLIGHTS
from course_lib.satellite.station_keeping.inclined import InclinedStation
from course_lib.satellite.station_keeping.report import Run
from course_lib.satellite.station_keeping.sensors import (
    Readings,
    read_sensors,
    require_noise,
    require_seed,
)
from course_lib.satellite.station_keeping.station import ARC, EAST, HOUR, REACH, Station
from course_lib.satellite.station_keeping.thrusters import PERFECT, Thrusters, require_thrusters

Controller = Callable[[Estimate, float], Iterable[Burn] | None]

BOX = float(np.radians(0.1))
NOISE = float(np.radians(0.01))
WIDEST_BOX = float(np.radians(1))

LARGEST_BURN = 0.2
"""In km/s, four years' fuel. A larger burn has probably been given in m/s."""


class _Track(NamedTuple):
    """The true positions at some hours, their angles from the station, and the mean elements."""

    times: Array
    r: Array
    east: Array
    north: Array
    elements: Array

    def outside(self, box: float, inclined: bool) -> Array:
        """Whether the satellite is outside a box, at each hour."""
        if inclined:
            return abs(self.elements[:, EAST]) > box
        return np.maximum(abs(self.east), abs(self.north)) > box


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
    """Hold a satellite within ±``box`` radians (0.1°) of an east longitude and of the equator.

    The sensors are read every hour, with ``noise`` radians (0.01°) of error, from twelve days
    before the start. Every three days the last twelve give an Estimate, and
    ``controller(estimate, box)`` returns the burns of the next three. They are made with the
    errors of ``thrusters``, as in ``Thrusters(0.02, np.radians(0.5))``, or else exactly.
    ``estimator`` is as for ``determine_orbit``.

    With ``inclined=True`` there are no north–south burns, and the box holds the mean longitude
    alone: the latitude and the daily swing may be what they will.

    ``model`` moves the true satellite: "cowell", or "averaged", which is fifty times quicker.
    It starts at rest on station, or from the inertial ``state`` (r, v). The run stops at the first
    hour outside the box; see ``Run.failure``.
    """
    validation.one_of("model", model, FLIGHTS)
    box = validation.number("box", box, RADIAN)
    noise = require_noise(noise)
    rng = require_seed(seed)
    advice = "not between 0 and 1°; angles are in radians, try np.radians(0.1)"
    validation.require(0 < box <= WIDEST_BOX, "box", box, advice)
    if not callable(controller):
        raise ValueError(f"controller is {controller!r}; give a function controller(estimate, box)")
    require_thrusters(thrusters)
    if inclined not in (True, False):
        raise ValueError(f"inclined is {inclined!r}; give True or False")
    if state is None:
        station = Station(longitude, start, days, field, forces)
        orbit = _at_rest(station, box)
    else:
        orbit = _orbit_of(state, field)
    if inclined:
        station = InclinedStation(longitude, start, days, field, forces, orbit)
    elif state is not None:
        station = Station(longitude, start, days, field, forces)

    # The readings for the first estimate come from a flight backward from the start.
    before = _hours(-ARC, 0)
    past = _track(station, before, *FLIGHTS[model](station, orbit).onward(before, []))
    readings = read_sensors(station, past.times, past.r, noise, rng)
    # An orbit beyond the reach of the estimator's model is left alone, and soon leaves the box.
    in_reach = not past.outside(REACH, inclined).any() and 2 * orbit.classical().e <= REACH

    flight = FLIGHTS[model](station, orbit)
    legs = [_track(station, past.times[-1:], past.r[-1:], past.elements[-1:])]  # t = 0 alone
    estimates: list[Estimate] = []
    planned: list[Burn] = []
    burns: list[Burn] = []
    for now in tracked(np.arange(0, station.duration, INTERVAL).tolist(), "keeping station"):
        if legs[-1].outside(box, inclined).any():
            break
        if in_reach:
            estimate = determine_orbit(
                station, readings, noise, planned, thrusters=thrusters, estimator=estimator
            )
            estimates.append(estimate)
            plan = _checked(controller(estimate, box), now, inclined)
            planned += plan
            burns += [thrusters._fire(burn, rng) for burn in plan]
        times = _hours(now, min(now + INTERVAL, station.duration))
        r, elements = flight.onward(times, [burn for burn in burns if burn.time >= now])
        legs.append(_track(station, times, r, elements))
        readings = _renewed(readings, read_sensors(station, times, r, noise, rng))

    track = _until_lost(legs, box, inclined)
    made = sum(burn.time < track.times[-1] for burn in burns)
    return Run(
        station=station,
        box=box,
        state=orbit.state(),
        times=track.times,
        r=track.r,
        east=track.east,
        north=track.north,
        burns=tuple(burns[:made]),
        estimates=tuple(estimates),
        planned=tuple(planned[:made]),
        elements=track.elements,
    )


def _hours(first: float, last: float) -> Array:
    """Every hour after ``first``, up to and including ``last``."""
    return np.arange(first, last, HOUR) + HOUR


def _track(station: Station, times: Array, r: Array, elements: Array) -> _Track:
    east, north = station.locate(times, r)
    return _Track(times, r, east, north, elements)


def _renewed(old: Readings, new: Readings) -> Readings:
    """The new readings take the place of as many of the oldest."""
    dropped = len(new.times)
    return Readings(
        times=np.concatenate([old.times[dropped:], new.times]),
        sun=np.concatenate([old.sun[dropped:], new.sun]),
        earth=np.concatenate([old.earth[dropped:], new.earth]),
    )


def _until_lost(legs: list[_Track], box: float, inclined: bool) -> _Track:
    """The legs joined, up to and including the first hour outside the box, if there is one."""
    lost = np.flatnonzero(np.concatenate([leg.outside(box, inclined) for leg in legs]))
    end = lost[0] + 1 if len(lost) > 0 else None
    return _Track(*(np.concatenate(pieces)[:end] for pieces in zip(*legs, strict=True)))


def _at_rest(station: Station, box: float) -> Equinoctial:
    """On station, with the perigee towards the Sun."""
    e = wanted_eccentricity(station, 0.0, box)
    return station.orbit_of(np.array([0, 0, e.real, e.imag, 0, 0]))


def _orbit_of(state: Any, field: Field) -> Equinoctial:
    require_plain_field(field)
    complaint = "state is not a position and a velocity; give (r, v), as read_tle does"
    try:
        r, v = state
    except (TypeError, ValueError):
        raise ValueError(complaint) from None
    orbit = Elements.from_state(r, v, field._units)
    if orbit.shape:
        raise ValueError(complaint)
    require_near_synchronous(orbit, field)
    return Equinoctial.from_classical(orbit)


def _checked(plan: Any, now: float, inclined: bool) -> list[Burn]:
    """A controller's burns in order of time, without those of no size."""
    burns = in_order(() if plan is None else plan)
    for burn in burns:
        if not now <= burn.time < now + INTERVAL:
            raise ValueError(
                f"the controller plans a burn at t = {burn.time:.0f} s, outside the three days "
                f"from {now:.0f} s; count its time from estimate.time, or use estimate.when_at"
            )
        if inclined and burn.normal:
            raise ValueError(
                "the controller plans a north–south burn, but inclined=True leaves the plane "
                "alone; plan only east–west burns, or leave inclined out"
            )
        advice = f"above {LARGEST_BURN} km/s, too large for station keeping; give km/s, not m/s"
        validation.require(burn.size <= LARGEST_BURN, "the size of a burn", burn.size, advice)
    return [burn for burn in burns if burn.size]
