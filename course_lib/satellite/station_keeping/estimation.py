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
from course_lib.satellite.station_keeping.sensors import Readings, require_noise, sightings
from course_lib.satellite.station_keeping.station import (
    DRIFT,
    EAST,
    EX,
    EY,
    HORIZON,
    IX,
    IY,
    Station,
)
from course_lib.satellite.station_keeping.thrusters import PERFECT, Thrusters, require_thrusters

LONGEST_FORECAST = HORIZON + 5 * DAY
"""A throw is followed for up to ``HORIZON`` from its burn, which may itself be some days ahead."""

FEWEST_READINGS = 6
SHORTEST_ARC = DAY / 2

LEAST_NOISE = 1e-5
"""In radians, about the error of the model. Against a burn, no reading is trusted more."""

Estimator = Callable[[Array, Array, Array, Array], ArrayLike]
"""``estimator(t, alpha, east, north)``: the six elements at t = 0 that fit Workbook (16.4).

The readings have had the motion due to the forces and the planned burns taken out of them.
"""


@dataclass(frozen=True, eq=False)
class Estimate:
    """What the controller knows at ``time``: the mean elements of ``Station``, in its order.

    ``covariance`` is what the sensors' noise and the errors of the ``thrusters`` cause. It leaves
    out the error of the model.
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
        """The mean longitude less the station's, in radians."""
        return float(self.elements[EAST])

    @property
    def drift(self) -> float:
        """Its rate, in rad/s."""
        return float(self.elements[DRIFT])

    @property
    def eccentricity(self) -> Array:
        """e (cos ϖ, sin ϖ). Workbook (16.3)."""
        return np.array([self.elements[EX], self.elements[EY]])

    @property
    def inclination(self) -> Array:
        """i (cos Ω, sin Ω). Workbook (16.3)."""
        return np.array([self.elements[IX], self.elements[IY]]) + self.station._pole(self.time)

    def when_at(self, right_ascension: float) -> float:
        """The next time at which the satellite is in that direction from the Earth."""
        return self.station.when_at(right_ascension, self.time)

    def forecast(self, times: ArrayLike, burns: Iterable[Burn] = ()) -> tuple[Array, Array]:
        """East and north of the station at later times, given these burns. Not averaged."""
        times = validation.finite("times", times, SECOND)
        within = (times >= 0) & (times <= self.time + LONGEST_FORECAST)
        advice = "out of reach; give seconds from the start, up to 120 days after the estimate"
        validation.require(within, "times", times, advice)
        offsets = self.station.offsets(self.elements, self.time, times.ravel(), in_order(burns))
        east, north, _ = offsets.T
        return east.reshape(times.shape), north.reshape(times.shape)

    def uncertainty(self, times: Array, burns: Iterable[Burn] = ()) -> tuple[Array, Array]:
        """The standard deviations of that forecast, for an array of times."""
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
    """The orbit at the last reading, given the ``burns`` that were planned during the readings.

    Workbook (16.9), with a weight w for each reading: x = (AᵀwA)⁻¹ Aᵀw y. If the ``thrusters``
    are not perfect, the three errors of each burn are fitted too.

    Your own ``estimator(t, alpha, east, north)`` may find the elements; see Workbook chapter 16.
    The covariance is then still that of our fit.
    """
    noise = require_noise(noise)
    require_thrusters(thrusters)
    times = validation.finite("readings.times", readings.times, SECOND)
    sun = validation.vectors("readings.sun", readings.sun)
    earth = validation.vectors("readings.earth", readings.earth)
    if len(times) < FEWEST_READINGS or np.ptp(times) < SHORTEST_ARC:
        raise ValueError("the readings do not fix an orbit; give at least six, over half a day")
    first = float(times.min())
    last = float(times.max())
    burns = [burn for burn in in_order(burns) if first <= burn.time < last]
    seen, weights = sightings(station, Readings(times, sun, earth))

    # The model is linear, so one step from any guess is the solution. Ours starts on station.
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
    At_w = A.T * weights.ravel()

    # What we know of the thrusters is one more reading of each error: 0 ± 1.
    known = np.full(A.shape[1], max(noise, LEAST_NOISE) ** 2)
    known[:6] = 0
    inverse = np.linalg.inv(At_w @ A + np.diag(known))[:6]
    if estimator is None:
        correction = inverse @ (At_w @ y)
    else:
        sunlit = weights[:, 0] > 0
        alpha = station.right_ascension(times[sunlit])
        correction = _own_fit(estimator, times[sunlit] - last, alpha, *(seen - expected)[sunlit].T)
    return Estimate(station, last, guess + correction, noise**2 * inverse[:, :6], thrusters)


def _effects_of_errors(station: Station, thrusters: Thrusters, burn: Burn, times: Array) -> Array:
    """The free motion east and north, (k, 2, 3), that each of a burn's three errors starts."""
    T, N, W = thrusters._errors(burn).T
    kicks = np.array(station._rates(burn.time, R=-N, S=T, W=W))
    return station.partials(times, burn.time) @ kicks


def _own_fit(estimator: Estimator, *readings: Array) -> Array:
    if not callable(estimator):
        raise ValueError(
            f"estimator is {estimator!r}; give a function estimator(t, alpha, east, north)"
        )
    elements = validation.finite("the estimator's result", estimator(*readings), PURE)
    if elements.shape != (6,):
        raise ValueError(
            f"the estimator's result has the shape {elements.shape}; return the six numbers east, "
            "drift, ex, ey, ix and iy"
        )
    return elements
