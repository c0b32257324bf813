"""Warnings of truncation error in a power series in e. Workbook chapter 09."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support.arrays import Real

LAPLACE_LIMIT = 0.6627  # Above this e, a power series in e diverges somewhere on the orbit.
RELATIVE_TOLERANCE = 0.05  # A series warns if its error is above this fraction of the function.
ABSOLUTE_TOLERANCE = 1e-14  # An error as small as this is due to rounding.


@dataclass(frozen=True)
class TruncationCheck:
    """``compared(e)`` gives the values of a series that ends at e^order, and the exact values."""

    order: int
    compared: Callable[[float], tuple[Any, Any]]
    converges_below: float = LAPLACE_LIMIT

    def warn_if_inaccurate(self, e: Real) -> None:
        """Check the largest e. The warning points to the line that evaluated the series."""
        e = float(np.max(np.abs(e), initial=0))
        if e > self.converges_below:
            problem = (
                f"above e = {self.converges_below:g} it diverges, whatever the order. "
                'Use the exact function, or for an orbit propagate(method="cowell")'
            )
        else:
            with np.errstate(all="ignore"):
                series, exact = self.compared(e)
                error = np.mean(np.abs(series - exact))
                size = np.mean(np.abs(exact))
            if np.isfinite(error) and error <= RELATIVE_TOLERANCE * size + ABSOLUTE_TOLERANCE:
                return
            amount = f"about {100 * error / size:.0f} %" if error < size else "100 % or more"
            problem = f"the error of the whole series is {amount}. Give a higher order"
        opening = f"e is {e:.4g}, too large for a series that ends at e^{self.order}"
        warnings.warn(f"{opening}: {problem}", stacklevel=3)
