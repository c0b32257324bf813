"""The execution errors of manoeuvres. Workbook chapter 16."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import Array
from course_lib.satellite.propagators.burns import Burn


def error_matrix(dv: Array, size_error: float, pointing_error: float) -> Array:
    """Three independent errors of the burn dv, as rows. Each is of one standard deviation."""
    size = np.linalg.norm(dv)
    if size == 0:
        return np.zeros((3, 3))
    along = np.outer(dv / size, dv / size)  # the projection on to the burn's direction
    across = np.eye(3) - along
    return size * (size_error * along + pointing_error * across)


@dataclass(frozen=True)
class Thrusters:
    """The errors of the burns, which are normally distributed and independent of each other.

    Parameters
    ----------
    size_error : float
        The standard deviation of a burn's size, as a fraction of it, up to 0.2.
    pointing_error : float
        That of its direction, about each of the two axes across it, in radians up to 0.09.
    """

    size_error: float = 0.0
    pointing_error: float = 0.0

    def __post_init__(self) -> None:
        # Larger values have probably been given in per cent or in degrees.
        for name, unit, most, advice in (
            ("size_error", units.PURE, 0.2, "it is a fraction, so 2 % is 0.02"),
            ("pointing_error", units.RADIAN, 0.09, "try np.radians(0.5) for 0.5°"),
        ):
            value = validation.number(name, getattr(self, name), unit)
            validation.require(0 <= value <= most, name, value, f"outside [0, {most}]; {advice}")
            object.__setattr__(self, name, value)

    @property
    def perfect(self) -> bool:
        """Whether both errors are zero."""
        return self.size_error == 0 and self.pointing_error == 0

    def _errors(self, burn: Burn) -> Array:
        dv = np.array([burn.tangential, burn.inward, burn.normal])
        return error_matrix(dv, self.size_error, self.pointing_error)

    def _execute(self, burn: Burn, rng: np.random.Generator) -> Burn:
        """The burn that is really made when this one is planned."""
        if self.perfect:
            return burn
        T, N, W = rng.standard_normal(3) @ self._errors(burn)
        return Burn(burn.time, burn.tangential + T, burn.inward + N, burn.normal + W)


PERFECT = Thrusters()


def require_thrusters(thrusters: Any) -> None:
    if not isinstance(thrusters, Thrusters):
        example = "Thrusters(0.02, np.radians(0.5))"
        raise ValueError(f"thrusters is {thrusters!r}; give their errors, as in {example}")
