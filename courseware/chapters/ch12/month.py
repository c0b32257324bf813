"""The Moon on Hill's orbit, day by day from a new moon."""

from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon import variation_orbit
from course_lib.moon.solver.hill import VariationOrbit
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS
from courseware.chapters.ch12.perigee import OUR_M

D_RATE = POLYNOMIALS["D"][1] * ARCSEC / CENTURY
"""Radians a day, as is the next."""
SUN_RATE = OUR_M * D_RATE
MONTH = TURN / D_RATE
KEPLERS_A = 384748.0


@cache
def _our_orbit() -> VariationOrbit:
    return variation_orbit(OUR_M)


def departures(days: Any) -> tuple[Array, Array]:
    """From uniform motion on the orbit's main circle: the lead in radians, and the rise in km."""
    D = D_RATE * np.asarray(days)
    u = _our_orbit().position(D)
    return np.angle(u / np.exp(1j * D)), KEPLERS_A * (abs(u) - _our_orbit().scale_factor)


def places(days: Any, factor: float) -> Any:
    """x + iy in the turning axes, with both departures multiplied by a factor."""
    lead, rise = departures(days)
    radius = 1 + factor * rise / (KEPLERS_A * _our_orbit().scale_factor)
    return radius * np.exp(1j * (D_RATE * np.asarray(days) + factor * lead))
