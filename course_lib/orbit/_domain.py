"""Where classical elements have no derivatives: on a circle, and in the reference plane."""

from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING
from course_lib.orbit.elements import Elements


def require_pericentre(elements: Elements, instead: str) -> None:
    validation.require(
        elements.e > ROUNDING,
        "eccentricity",
        elements.e,
        "and a circle has no pericentre, so changes of ω and M are undefined; "
        f"use equinoctial elements: {instead}",
    )


def sine_of_inclination(elements: Elements, instead: str, needed: Any = True) -> Any:
    """sin i as a divisor: an error where it vanishes and is ``needed``, 1 where it is not."""
    sin_i = np.sin(elements.i)
    inclined = sin_i > ROUNDING
    validation.require(
        inclined | np.logical_not(needed),
        "inclination",
        elements.i,
        "and an orbit with sin i = 0 has no node, so changes of Ω and ω are undefined; "
        f"use equinoctial elements: {instead}",
    )
    return np.where(inclined, sin_i, 1.0)
