"""Stages 2 and 3 of project 16: the orbit from noisy readings, and how well it is known."""

from collections.abc import Callable
from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import Station, determine_orbit, read_sensors
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.station_keeping.loop import NOISE
from course_lib.satellite.station_keeping.station import ARC, HOUR
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise

FLIGHTS = (
    (30, "2026-01-01", (4e-4, -2e-9, 2e-4, -1e-4, 8e-4, -5e-4)),
    (118, "2026-03-15", (-6e-4, 3e-9, -1e-4, 3e-4, -4e-4, -9e-4)),
    (-105, "2034-09-20", (9e-4, -1e-9, 3e-4, 2e-4, 6e-4, 7e-4)),
)
"""Degrees east, date and first elements. The last two have gaps, where the Sun is eclipsed."""

MANY = 200_000
"""Readings enough to stand for the limit of very many."""


@cache
def _cases() -> list[Case]:
    """What ``keep_station`` would hand to an estimator."""
    cases = []

    def record(t: Array, alpha: Array, east: Array, north: Array) -> Array:
        cases.append(Case(t=t, alpha=alpha, east=east, north=north))
        return np.zeros(6)

    times = np.arange(0, ARC, HOUR) + HOUR
    for seed, (degrees, start, elements) in enumerate(FLIGHTS):
        station = Station(np.radians(degrees), start, ARC / DAY)
        r = station.position(times, station.offsets(np.array(elements), 0.0, times))
        readings = read_sensors(station, times, r, NOISE, seed)
        determine_orbit(station, readings, NOISE, estimator=record)
    return cases


def _fit(case: Case, origin: float = 0.0) -> Array:
    days = (case.t - origin) / DAY
    cos, sin = np.cos(case.alpha), np.sin(case.alpha)
    of_east = np.transpose([np.ones_like(days), days, 2 * sin, -2 * cos])
    in_plane = np.linalg.lstsq(of_east, case.east, rcond=None)[0] / (1, DAY, 1, 1)
    pole = np.linalg.lstsq(np.transpose([sin, -cos]), case.north, rcond=None)[0]
    return np.concatenate([in_plane, pole])


def _times(*factors: float) -> Callable[[Case], Array]:
    return lambda case: _fit(case) * factors


def _fitted_east(case: Case, elements: Array) -> tuple[Array, Array]:
    east, drift, ex, ey, _, _ = elements
    swing = 2 * (ex * np.sin(case.alpha) - ey * np.cos(case.alpha))
    return case.t / DAY, np.degrees(east + drift * case.t + swing)


exercise(
    "own-estimator",
    _fit,
    arguments="t alpha east north",
    cases=_cases,
    parts=("the longitude", "the drift", "ex", "ey", "ix", "iy"),
    within=(1e-6, 2e-12, 1e-6, 1e-6, 1e-6, 1e-6),
    constants="a n v",
    mistakes={
        "Your e is twice too large. By (16.4) the daily swing in longitude is 2e.": (
            _times(1, 1, 2, 2, 1, 1)
        ),
        "Your drift is in radians a day. Give it in radians a second.": _times(1, DAY, 1, 1, 1, 1),
        "Your ey and iy have the wrong sign. In (16.4) the cosines come with a minus.": (
            _times(1, 1, 1, -1, 1, -1)
        ),
        "Your i is half of what it should be. The latitude in (16.4) has no factor of 2.": (
            _times(1, 1, 1, 1, 0.5, 0.5)
        ),
        "That is the longitude at the first reading. A controller needs it now, at t = 0.": (
            lambda case: _fit(case, case.t[0])
        ),
        "That is the longitude in the middle of the arc. A controller needs it now, at t = 0.": (
            lambda case: _fit(case, case.t.mean())
        ),
    },
    curves=[Curve(_fitted_east, "t (days)", "fitted longitude (°)")],
    remark="To fly with it, give keep_station the argument estimator=estimator.",
)


def _errors(case: Case, first: float = -1.0) -> Array:
    """From the covariance of Workbook (16.9). The arc starts at ``first`` times its length."""
    t = case.tau * (first + (np.arange(MANY) + 0.5) / MANY)
    A = np.transpose([np.ones(MANY), t])
    return np.asarray(case.s * np.sqrt(np.diag(np.linalg.inv(A.T @ A * case.K / MANY))))


derivation(
    "fit-errors",
    _errors,
    symbols="s K tau",
    cases=[{"s": 0.3, "K": 288.0, "tau": 12.0}, {"s": 1.7, "K": 50.0, "tau": 2.5}],
    parts=("the error of the longitude", "the error of the drift"),
    mistakes={
        "Those are the variances. Take their square roots.": lambda case: _errors(case) ** 2,
        "That is the error of the longitude in the middle of the arc. At its end, the error of "
        "the drift adds to it.": lambda case: _errors(case, first=-0.5),
        "Each of those is the error if the other unknown were known. Invert the whole matrix, and "
        "not just its diagonal.": lambda case: _errors(case) / 2,
    },
    remark="With hourly readings K grows as τ, so twice the arc fixes the drift 2.8 times as well.",
)
