"""Orbit determination: the six mean elements, by weighted least squares. Workbook (16.9)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.units import PURE, SECOND, plain_numbers
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.propagators.burns import Burn, in_order
from course_lib.satellite.station_keeping.sensors import Readings, measured_offsets, require_noise
from course_lib.satellite.station_keeping.station import DRIFT, EAST, EX, EY, HORIZON, IX, Station
from course_lib.satellite.station_keeping.thrusters import PERFECT, Thrusters, require_thrusters

LONGEST_FORECAST = HORIZON + 5 * DAY  # a whole drift cycle, from a burn that is some days ahead
MODEL_ERROR = 1e-5  # radians. In fitting a burn's errors, no reading is trusted more than this.

Estimator = Callable[[Array, Array, Array, Array], ArrayLike]


def least_squares(A: Array, y: Array, s: float) -> tuple[Array, Array]:
    """Workbook (16.9): the fit x and its covariance, for readings y of standard deviation s."""
    inverse = np.linalg.inv(A.T @ A)
    return inverse @ (A.T @ y), s**2 * inverse


@dataclass(frozen=True, eq=False)
class Estimate:
    """The orbit as the controller knows it: the result of ``determine_orbit``.

    Parameters
    ----------
    station, thrusters : Station, Thrusters
        The models of the motion and of the burns' errors.
    time : float
        Seconds from the station's start.
    elements, covariance : ndarray, shapes (6,) and (6, 6)
        The mean elements of ``Station`` at that time, in rad and rad/s, and their covariance. It
        includes the errors of the sensors and thrusters, but not those of the model.
    """

    station: Station = field(repr=False)
    time: float
    elements: Array
    covariance: Array = field(repr=False)
    thrusters: Thrusters = field(default=PERFECT, repr=False)

    def __post_init__(self) -> None:
        for name, unit in (("time", SECOND), ("elements", PURE), ("covariance", PURE)):
            object.__setattr__(self, name, plain_numbers(name, getattr(self, name), unit))

    @property
    def east(self) -> float:
        """The mean longitude minus the station's, in radians."""
        return float(self.elements[EAST])

    @property
    def drift(self) -> float:
        """The rate of the mean longitude, in rad/s."""
        return float(self.elements[DRIFT])

    @property
    def eccentricity(self) -> Array:
        """The eccentricity vector, e (cos ϖ, sin ϖ). Workbook (16.3)."""
        return np.array([self.elements[EX], self.elements[EY]])

    @property
    def inclination(self) -> Array:
        """The inclination vector, i (cos Ω, sin Ω), in radians. Workbook (16.3)."""
        return self.elements[IX:] + self.station._reference_inclination(self.time)

    def when_at(self, right_ascension: float) -> float:
        """The next time, in seconds, at which the satellite has this right ascension (rad)."""
        return self.station.when_at(right_ascension, self.time)

    def forecast(self, times: ArrayLike, burns: Iterable[Burn] = ()) -> tuple[Array, Array]:
        """Radians east and north of the station at times in seconds, with the daily oscillation."""
        times = validation.finite("times", times, SECOND)
        within = (times >= 0) & (times <= self.time + LONGEST_FORECAST)
        advice = "out of range; give seconds from the start, up to 120 days after the estimate"
        validation.require(within, "times", times, advice)
        offsets = self.station.offsets(self.elements, self.time, times.ravel(), in_order(burns))
        east, north, _ = offsets.T
        return east.reshape(times.shape), north.reshape(times.shape)

    def uncertainty(self, times: Array, burns: Iterable[Burn] = ()) -> tuple[Array, Array]:
        """The standard deviations of ``forecast``, in radians, for an array of times."""
        times = np.atleast_1d(validation.finite("times", times, SECOND))
        rows = self.station.partials(times, self.time)
        variances = np.sum((rows @ self.covariance) * rows, axis=-1)  # row · covariance · row
        for burn in () if self.thrusters.perfect else in_order(burns):
            effects = _effects_of_errors(self.station, self.thrusters, burn, times)
            variances += np.where(times[:, None] > burn.time, np.sum(effects**2, axis=-1), 0.0)
        east, north = np.sqrt(variances).T
        return east, north


def determine_orbit(
    station: Station,
    readings: Readings,
    noise: float,
    burns: Iterable[Burn] = (),
    *,
    thrusters: Thrusters = PERFECT,
    estimator: Estimator | None = None,
) -> Estimate:
    """The mean elements at the last reading, by weighted least squares. Workbook (16.9).

    Parameters
    ----------
    station : Station
        The model of the motion.
    readings, noise : Readings, float
        The result of ``read_sensors``, and the sensors' standard deviation in radians.
    burns : iterable of Burn
        The burns that were planned during the readings.
    thrusters : Thrusters
        Unless they are perfect, the three errors of each burn are fitted too.
    estimator : callable, optional
        Your own ``estimator(t, alpha, east, north)``, which returns the six elements at t = 0 that
        fit Workbook (16.4). The effects of the forces and the planned burns have been subtracted
        from the readings that it is given. The covariance still comes from the library's fit.
    """
    noise = require_noise(noise)
    require_thrusters(thrusters)
    times = validation.finite("readings.times", readings.times, SECOND)
    sun = validation.vectors("readings.sun", readings.sun)
    earth = validation.vectors("readings.earth", readings.earth)
    if len(times) < 6 or np.ptp(times) < DAY / 2:
        raise ValueError("the readings are too few; give at least six, spread over half a day")
    first, last = float(times.min()), float(times.max())
    burns = [burn for burn in in_order(burns) if first <= burn.time < last]
    seen, weights = measured_offsets(station, Readings(times, sun, earth))

    # The model is linear, so one step from any guess is the solution. Our guess starts on station.
    on_station = np.zeros(6)
    expected = station.offsets(on_station, first, times, burns)[:, :2]  # east and north
    guess = station.advance(on_station, first, last, burns)

    # Each time gives two rows, one for east and one for north.
    y = (seen - expected).ravel()
    A = station.partials(times, last).reshape(-1, 6)
    for burn in () if thrusters.perfect else burns:
        # The elements are those after the burn, so its errors show in the readings before it.
        effects = _effects_of_errors(station, thrusters, burn, times)
        effects[times > burn.time] = 0
        A = np.hstack([A, -effects.reshape(-1, 3)])
    root_weights = np.sqrt(weights.ravel())

    # What we know of the thrusters counts as one more reading of each error, 0 ± 1.
    prior = max(noise, MODEL_ERROR) * np.eye(A.shape[1])[6:]
    A = np.vstack([A * root_weights[:, None], prior])
    y = np.concatenate([y * root_weights, np.zeros(len(prior))])
    x, covariance = least_squares(A, y, noise)
    if estimator is not None:
        sunlit = weights[:, 0] > 0
        alpha = station.right_ascension(times[sunlit])
        x = _call_estimator(estimator, times[sunlit] - last, alpha, *(seen - expected)[sunlit].T)
    return Estimate(station, last, guess + x[:6], covariance[:6, :6], thrusters)


def _effects_of_errors(station: Station, thrusters: Thrusters, burn: Burn, times: Array) -> Array:
    """The free motion east and north, (k, 2, 3), that each of a burn's three errors causes."""
    T, N, W = thrusters._errors(burn).T
    return station.partials(times, burn.time) @ station._rates(burn.time, R=-N, S=T, W=W)


def _call_estimator(estimator: Estimator, *readings: Array) -> Array:
    if not callable(estimator):
        raise ValueError(f"estimator is {estimator!r}; give a function of t, alpha, east and north")
    elements = validation.finite("the estimator's result", estimator(*readings), PURE)
    if elements.shape != (6,):
        advice = "return the six numbers east, drift, ex, ey, ix and iy"
        raise ValueError(f"the estimator's result has the shape {elements.shape}; {advice}")
    return elements
