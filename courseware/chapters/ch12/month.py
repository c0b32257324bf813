"""The Moon on the variation orbit, against the time in days from a new moon."""

from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon import variation_orbit
from course_lib.moon.solver.hill import VariationOrbit
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS
from courseware.chapters.ch12.perigee import MOON_M

D_RATE = POLYNOMIALS["D"][1] * ARCSEC / CENTURY
"""The rate of the mean elongation, in radians a day."""
SUN_RATE = MOON_M * D_RATE
"""The Sun's mean motion, in radians a day."""
MONTH = TURN / D_RATE
SEMI_MAJOR_AXIS = 384748.0
"""In km, from Kepler's third law."""


@cache
def _moon_orbit() -> VariationOrbit:
    return variation_orbit(MOON_M)


def inequalities(days: Any) -> tuple[Array, Array]:
    """The differences from uniform circular motion: in longitude (radians) and in distance (km)."""
    D = D_RATE * np.asarray(days)
    u = _moon_orbit().position(D)
    return np.angle(u / np.exp(1j * D)), SEMI_MAJOR_AXIS * (abs(u) - _moon_orbit().scale_factor)


def positions(days: Any, factor: float) -> Any:
    """x + iy in the rotating axes, with both inequalities exaggerated by ``factor``."""
    lead, distance_change = inequalities(days)
    radius = 1 + factor * distance_change / (SEMI_MAJOR_AXIS * _moon_orbit().scale_factor)
    return radius * np.exp(1j * (D_RATE * np.asarray(days) + factor * lead))
