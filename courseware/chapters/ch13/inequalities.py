"""The Moon with only some of its four great inequalities, from 1 January 2024."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon import fundamental_arguments, solar_terms
from course_lib.moon.solver.parameters import ARCSEC, EARTH_RADIUS_1964
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS

START = 2460310.5
"""The Julian date of day 0."""

ONCE_ROUND = np.linspace(0, TURN, 91)


class Inequality(NamedTuple):
    """The multiples of its argument, how many overtones it has, and the exaggeration it needs."""

    multiples: dict[str, int]
    overtones: int
    factor: int


INEQUALITIES = {
    "ellipse": Inequality({"l": 1}, overtones=4, factor=5),
    "evection": Inequality({"D": 2, "l": -1}, overtones=0, factor=15),
    "variation": Inequality({"D": 2}, overtones=0, factor=15),
    "annual": Inequality({"lp": 1}, overtones=0, factor=100),
}


@cache
def _first_angles() -> dict[str, Any]:
    return fundamental_arguments(START)


def angles_at(days: Any) -> dict[str, Any]:
    """L, l, l′, F and D in radians, growing steadily with no jump at a whole turn."""
    return {
        name: _first_angles()[name] + POLYNOMIALS[name][1] * ARCSEC * days / CENTURY
        for name in ("L", "l", "lp", "F", "D")
    }


@cache
def coefficients(name: str, times: int = 1) -> tuple[float, float]:
    """Of a multiple of an inequality's argument: in longitude, and in the inverse distance."""
    multiples = {angle: times * j for angle, j in INEQUALITIES[name].multiples.items()}
    solution = solar_terms()
    in_longitude = solution.longitude.coefficient(trig="sin", power=0, **multiples)
    in_parallax = solution.sine_parallax.coefficient(trig="cos", power=0, **multiples)
    return ARCSEC * in_longitude, in_parallax / solution.sine_parallax.coefficient()


def mean_distance() -> float:
    """In km, the distance at the mean parallax."""
    return EARTH_RADIUS_1964 / (ARCSEC * solar_terms().sine_parallax.coefficient())


def departures(chosen: Sequence[str], angles: dict[str, Any], factor: float = 1) -> tuple[Any, Any]:
    """The lead over the mean Moon, in radians, and the distance over the mean distance.

    The nth multiple of an argument grows as the nth power of the factor, by Workbook (13.2), so
    that an exaggerated ellipse is still an ellipse.
    """
    lead = np.zeros_like(angles["D"])
    nearness = np.ones_like(angles["D"])
    for name in chosen:
        inequality = INEQUALITIES[name]
        argument = sum(j * angles[angle] for angle, j in inequality.multiples.items())
        for times in range(1, inequality.overtones + 2):
            in_longitude, in_nearness = coefficients(name, times)
            lead = lead + factor**times * in_longitude * np.sin(times * argument)
            nearness = nearness + factor**times * in_nearness * np.cos(times * argument)
    return lead, 1 / nearness


def place(chosen: Sequence[str], angles: dict[str, Any], factor: float) -> Any:
    """x + iy in axes that turn with the mean Sun."""
    lead, distance = departures(chosen, angles, factor)
    return distance * np.exp(1j * (angles["D"] + lead))


def orbit_of_the_moment(chosen: Sequence[str], angles: dict[str, Any], factor: float) -> Array:
    """The path of one revolution, if the Sun and the mean perigee stood still meanwhile."""
    onward = {name: angles[name] + ONCE_ROUND for name in ("l", "D")}
    return place(chosen, angles | onward, factor)


def eccentricity_vector(chosen: Sequence[str], phi: Any) -> Any:
    """X + iY of Workbook (12.4), when the mean perigee is at the angle φ from the Sun."""
    e = coefficients("ellipse")[0] / 2 if "ellipse" in chosen else 0.0
    b = coefficients("evection")[0] / 2 if "evection" in chosen else 0.0
    return e * np.exp(1j * phi) + b * np.exp(-1j * phi)
