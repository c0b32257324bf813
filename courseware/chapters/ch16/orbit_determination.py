"""Stages 2 and 3 of project 16: orbit determination from noisy readings, and its errors."""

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

# Exercise 16.2: orbit determination by least squares

TRUE_ORBITS = (
    (30, "2026-01-01", (4e-4, -2e-9, 2e-4, -1e-4, 8e-4, -5e-4)),
    (118, "2026-03-15", (-6e-4, 3e-9, -1e-4, 3e-4, -4e-4, -9e-4)),
    (-105, "2034-09-20", (9e-4, -1e-9, 3e-4, 2e-4, 6e-4, 7e-4)),
)
"""Degrees east, date and initial elements. In the last two, eclipses interrupt the readings."""

MANY_READINGS = 200_000
"""Enough readings to approximate the limit of infinitely many."""


@cache
def _cases() -> list[Case]:
    """The arguments that ``keep_station`` would pass to an estimator."""
    cases = []

    def record(t: Array, alpha: Array, east: Array, north: Array) -> Array:
        cases.append(Case(t=t, alpha=alpha, east=east, north=north))
        return np.zeros(6)

    times = np.arange(0, ARC, HOUR) + HOUR
    for seed, (degrees, start, elements) in enumerate(TRUE_ORBITS):
        station = Station(np.radians(degrees), start, ARC / DAY)
        r = station.position(times, station.offsets(np.array(elements), 0.0, times))
        readings = read_sensors(station, times, r, NOISE, seed)
        determine_orbit(station, readings, NOISE, estimator=record)
    return cases


def _fit(case: Case, origin: float = 0.0) -> Array:
    """The six elements by least squares, with the longitude at the time ``origin``."""
    days = (case.t - origin) / DAY
    cos, sin = np.cos(case.alpha), np.sin(case.alpha)
    design_matrix = np.transpose([np.ones_like(days), days, 2 * sin, -2 * cos])
    in_plane = np.linalg.lstsq(design_matrix, case.east, rcond=None)[0] / (1, DAY, 1, 1)
    inclination = np.linalg.lstsq(np.transpose([sin, -cos]), case.north, rcond=None)[0]
    return np.concatenate([in_plane, inclination])


def _fit_scaled_by(*factors: float) -> Callable[[Case], Array]:
    return lambda case: _fit(case) * factors


def _fitted_east(case: Case, elements: Array) -> tuple[Array, Array]:
    east, drift, ex, ey, _, _ = elements
    daily_term = 2 * (ex * np.sin(case.alpha) - ey * np.cos(case.alpha))
    return case.t / DAY, np.degrees(east + drift * case.t + daily_term)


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
            _fit_scaled_by(1, 1, 2, 2, 1, 1)
        ),
        "Your drift is in radians a day. Give it in radians a second.": _fit_scaled_by(
            1, DAY, 1, 1, 1, 1
        ),
        "Your ey and iy have the wrong sign. In (16.4) the cosines come with a minus.": (
            _fit_scaled_by(1, 1, 1, -1, 1, -1)
        ),
        "Your i is half of what it should be. The latitude in (16.4) has no factor of 2.": (
            _fit_scaled_by(1, 1, 1, 1, 0.5, 0.5)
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


# Exercise 16.3: the errors of the fit


def _errors(case: Case, first: float = -1.0) -> Array:
    """The standard errors of longitude and drift, from the covariance in Workbook (16.9).

    The arc of readings starts at ``first`` times its length.
    """
    t = case.tau * (first + (np.arange(MANY_READINGS) + 0.5) / MANY_READINGS)
    A = np.transpose([np.ones(MANY_READINGS), t])
    return np.asarray(case.s * np.sqrt(np.diag(np.linalg.inv(A.T @ A * case.K / MANY_READINGS))))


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
