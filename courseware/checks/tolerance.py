"""How close an answer must be to the right one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support.arrays import Array, wrap_signed

CANCELLATION = 1e-12
"""The rounding error allowed in a component that should be zero, as a fraction of the largest."""


@dataclass(frozen=True)
class Tolerance:
    """A ``relative`` tolerance, unless an ``absolute`` one is given.

    With ``turns`` the values are angles, and the tolerance is in radians.
    """

    relative: float
    absolute: ArrayLike | None = None
    turns: bool = False

    def miss(self, given: Array, right: Array) -> Array:
        """The error, with its sign."""
        if not self.turns:
            return given - right
        return np.asarray(wrap_signed(np.remainder(given, 2 * np.pi) - right))

    def allowed(self, right: Array, largest: float = np.inf) -> Array:
        """The error allowed in each value.

        ``largest`` is the size of the student's answer. It stops one huge right value from making
        the tolerance of all the others huge too.
        """
        if self.absolute is not None:
            return np.broadcast_to(np.asarray(self.absolute, dtype=float), right.shape)
        if self.turns:
            return np.full(right.shape, self.relative)
        return self.relative * abs(right) + CANCELLATION * min(np.max(abs(right)), largest)

    def each(self, given: Array, right: Array) -> Any:
        """Which of the numbers agree."""
        with np.errstate(all="ignore"):
            error = abs(self.miss(given, right))
            if self.turns:
                # A huge angle has too few digits left to give a direction.
                error = error + np.spacing(abs(given))
            return np.isfinite(right) & (error <= self.allowed(right, np.max(abs(given))))

    def agree(self, given: Array, right: Array) -> bool:
        return bool(np.all(self.each(given, right)))
