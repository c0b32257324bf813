"""Burns that are not quite what was asked for. Workbook chapter 16, "Imperfect burns"."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.units import PURE, RADIAN
from course_lib.satellite.propagators.burns import Burn

LARGEST_SIZE_ERROR = 0.2
"""A larger one has probably been given in per cent."""

LARGEST_POINTING_ERROR = 0.09
"""In radians, about 5°. A larger one has probably been given in degrees."""


@dataclass(frozen=True)
class Thrusters:
    """The standard deviations of a burn's errors, which are normal and new at every burn.

    ``size_error`` is a fraction of the burn. ``pointing_error`` is in radians, about each of the
    two axes across it.
    """

    size_error: float = 0.0
    pointing_error: float = 0.0

    def __post_init__(self) -> None:
        for name, unit, largest, cure in (
            ("size_error", PURE, LARGEST_SIZE_ERROR, "it is a fraction, so 2 % is 0.02"),
            ("pointing_error", RADIAN, LARGEST_POINTING_ERROR, "try np.radians(0.5) for 0.5°"),
        ):
            value = validation.number(name, getattr(self, name), unit)
            validation.require(
                0 <= value <= largest, name, value, f"outside [0, {largest}]; {cure}"
            )
            object.__setattr__(self, name, value)

    @property
    def perfect(self) -> bool:
        return self.size_error == 0 and self.pointing_error == 0

    def _errors(self, burn: Burn) -> Array:
        """Three independent errors, each of one standard deviation, as rows of T, N and W."""
        if burn.size == 0:
            return np.zeros((3, 3))
        direction = _parts(burn) / burn.size
        along = np.outer(direction, direction)
        across = np.eye(3) - along
        return burn.size * (self.size_error * along + self.pointing_error * across)

    def _fire(self, burn: Burn, rng: np.random.Generator) -> Burn:
        """The burn that is made when this one is asked for."""
        if self.perfect:
            return burn
        return Burn(burn.time, *(_parts(burn) + rng.standard_normal(3) @ self._errors(burn)))


PERFECT = Thrusters()


def require_thrusters(thrusters: Any) -> Thrusters:
    if not isinstance(thrusters, Thrusters):
        raise ValueError(
            f"thrusters is {thrusters!r}; give their errors, as in Thrusters(0.02, np.radians(0.5))"
        )
    return thrusters


def _parts(burn: Burn) -> Array:
    return np.array([burn.tangential, burn.inward, burn.normal])
