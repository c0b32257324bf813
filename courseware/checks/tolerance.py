"""How near an answer must come to the right one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support.arrays import Array, wrap_signed

CANCELLATION = 1e-12
"""What is left of a component that should vanish, as a fraction of the largest."""


@dataclass(frozen=True)
class Tolerance:
    """A fraction of the right value, or else ``absolute``. With ``turns``, angles in radians."""

    relative: float
    absolute: ArrayLike | None = None
    turns: bool = False

    def miss(self, given: Array, right: Array) -> Array:
        """The error, with its sign."""
        if not self.turns:
            return given - right
        return np.asarray(wrap_signed(np.remainder(given, 2 * np.pi) - right))

    def allowed(self, right: Array, largest: float = np.inf) -> Array:
        """``largest`` is the size of the answer, which one huge right value must not swamp."""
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
                # An angle of very many turns has no digits left for its last one.
                error = error + np.spacing(abs(given))
            return np.isfinite(right) & (error <= self.allowed(right, np.max(abs(given))))

    def agree(self, given: Array, right: Array) -> bool:
        return bool(np.all(self.each(given, right)))
