"""A series in e that is used beyond its reach says so. Workbook chapter 09.

Its error is not guessed from a rule: the series is compared with the function that it stands for.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support.arrays import Real

LAPLACE_LIMIT = 0.6627
"""Beyond this eccentricity, a series in powers of e diverges somewhere on the orbit."""

TOLERATED = 0.05
"""The error, as a fraction of the function, at which a series says that it is too short."""

ROUNDING = 1e-14
"""A difference as small as this is no fault of the series."""


@dataclass(frozen=True)
class TruncationCheck:
    """``compared(e)`` gives the values of a series that ends at e^order, and the exact ones."""

    order: int
    compared: Callable[[float], tuple[Any, Any]]
    converges_below: float = LAPLACE_LIMIT

    def warn_if_past(self, e: Real) -> None:
        """The warning names the line that called the caller."""
        largest = float(np.max(np.abs(e), initial=0))
        if complaint := self._complaint(largest):
            opening = (
                f"e is {largest:.4g}, beyond the reach of a series that ends at e^{self.order}"
            )
            warnings.warn(f"{opening}: {complaint}", stacklevel=3)

    def _complaint(self, e: float) -> str:
        if e > self.converges_below:
            return (
                f"past e = {self.converges_below:g} it diverges, and no order will do. "
                'Use the exact function, or for an orbit propagate(method="cowell")'
            )
        with np.errstate(all="ignore"):
            series, exact = self.compared(e)
            error = np.mean(np.abs(series - exact))
            size = np.mean(np.abs(exact))
        if np.isfinite(error) and error <= TOLERATED * size + ROUNDING:
            return ""
        amount = f"about {100 * error / size:.0f} %" if error < size else "100 % or more"
        return f"its terms, all together, are wrong by {amount}. Raise order"
