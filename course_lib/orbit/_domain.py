"""Checks for the singularities of the classical elements: e = 0 and sin i = 0."""

from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING
from course_lib.orbit.elements import Elements


def require_pericentre(elements: Elements, instead: str) -> None:
    reason = "and a circle has no pericentre, so changes of ω and M are undefined"
    advice = f"{reason}; use equinoctial elements: {instead}"
    validation.require(elements.e > ROUNDING, "eccentricity", elements.e, advice)


def sine_of_inclination(elements: Elements, instead: str, needed: Any = True) -> Any:
    """sin i, to divide by. Where it is zero, raise an error if it is ``needed``, or else give 1."""
    sin_i = np.sin(elements.i)
    inclined = sin_i > ROUNDING
    reason = "and an orbit with sin i = 0 has no node, so changes of Ω and ω are undefined"
    advice = f"{reason}; use equinoctial elements: {instead}"
    validation.require(inclined | np.logical_not(needed), "inclination", elements.i, advice)
    return np.where(inclined, sin_i, 1.0)
