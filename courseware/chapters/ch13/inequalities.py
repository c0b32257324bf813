"""The Moon from 1 January 2024, with any choice of its four largest inequalities."""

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

ONE_TURN = np.linspace(0, TURN, 91)


class Inequality(NamedTuple):
    """The multiples in its argument, its number of higher harmonics, and its exaggeration."""

    multiples: dict[str, int]
    higher_harmonics: int
    factor: int


INEQUALITIES = {
    "ellipse": Inequality({"l": 1}, higher_harmonics=4, factor=5),
    "evection": Inequality({"D": 2, "l": -1}, higher_harmonics=0, factor=15),
    "variation": Inequality({"D": 2}, higher_harmonics=0, factor=15),
    "annual": Inequality({"lp": 1}, higher_harmonics=0, factor=100),
}


@cache
def _initial_angles() -> dict[str, Any]:
    return fundamental_arguments(START)


def angles_at(days: Any) -> dict[str, Any]:
    """L, l, l′, F and D in radians. They increase steadily, and are not wrapped to one turn."""
    return {
        name: _initial_angles()[name] + POLYNOMIALS[name][1] * ARCSEC * days / CENTURY
        for name in ("L", "l", "lp", "F", "D")
    }


@cache
def coefficients(name: str, harmonic: int = 1) -> tuple[float, float]:
    """The coefficients of one harmonic of an inequality, in longitude and in inverse distance."""
    multiples = {angle: harmonic * j for angle, j in INEQUALITIES[name].multiples.items()}
    solution = solar_terms()
    in_longitude = solution.longitude.coefficient(trig="sin", power=0, **multiples)
    in_parallax = solution.sine_parallax.coefficient(trig="cos", power=0, **multiples)
    return ARCSEC * in_longitude, in_parallax / solution.sine_parallax.coefficient()


def mean_distance() -> float:
    """The distance that corresponds to the mean parallax, in km."""
    return EARTH_RADIUS_1964 / (ARCSEC * solar_terms().sine_parallax.coefficient())


def lead_and_distance(
    chosen: Sequence[str], angles: dict[str, Any], factor: float = 1
) -> tuple[Any, Any]:
    """The longitude minus the mean longitude, in radians, and the distance divided by its mean.

    ``factor`` exaggerates the inequalities. The nth harmonic is multiplied by its nth power, as in
    Workbook (13.2), so that an exaggerated ellipse is still an ellipse.
    """
    lead = np.zeros_like(angles["D"])
    inverse_distance = np.ones_like(angles["D"])
    for name in chosen:
        inequality = INEQUALITIES[name]
        argument = sum(j * angles[angle] for angle, j in inequality.multiples.items())
        for harmonic in range(1, inequality.higher_harmonics + 2):
            in_longitude, in_inverse_distance = coefficients(name, harmonic)
            lead = lead + factor**harmonic * in_longitude * np.sin(harmonic * argument)
            inverse_distance = inverse_distance + factor**harmonic * in_inverse_distance * np.cos(
                harmonic * argument
            )
    return lead, 1 / inverse_distance


def position(chosen: Sequence[str], angles: dict[str, Any], factor: float) -> Any:
    """x + iy in axes that rotate with the mean Sun."""
    lead, distance = lead_and_distance(chosen, angles, factor)
    return distance * np.exp(1j * (angles["D"] + lead))


def instantaneous_orbit(chosen: Sequence[str], angles: dict[str, Any], factor: float) -> Array:
    """The path of one revolution, with the Sun and the mean perigee held fixed."""
    onward = {name: angles[name] + ONE_TURN for name in ("l", "D")}
    return position(chosen, angles | onward, factor)


def eccentricity_vector(chosen: Sequence[str], phi: Any) -> Any:
    """X + iY of Workbook (12.4), when the mean perigee is at the angle φ from the Sun."""
    e = coefficients("ellipse")[0] / 2 if "ellipse" in chosen else 0.0
    b = coefficients("evection")[0] / 2 if "evection" in chosen else 0.0
    return e * np.exp(1j * phi) + b * np.exp(-1j * phi)
