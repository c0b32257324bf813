"""Explaining a wrong answer, by comparing its numbers with the right ones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from courseware.checks import formatting
from courseware.checks.tolerance import Tolerance

FACTORS = {
    -1.0: "The size is right and the sign is wrong.",
    180 / math.pi: "That is too large by 180/π: an angle is in degrees where radians are needed.",
    math.pi / 180: "That is too small by 180/π: check whether degrees or radians are wanted.",
    1e3: "That is 1000 times too large: check metres against kilometres.",
    1e-3: "That is 1000 times too small: check metres against kilometres.",
    2.0: "That is twice the right value: look for a misplaced factor of 2.",
    0.5: "That is half the right value: look for a misplaced factor of 2.",
}
POWERS_OF_ETA = {-1: "η", 1: "1/η", -2: "η²", 2: "1/η²"}
ANGLE_UNITS = {"″": math.pi / 648000, "°": math.pi / 180}
"""The size of each unit, in radians."""

EXACT = 1e-6
"""If the relative tolerance is smaller than this, the answer is an exact formula."""

SHORT_CONSTANT_ERROR = 2e-3
"""The largest relative error caused by typing a constant to three figures, such as 3.14."""


@dataclass(frozen=True)
class Mismatch:
    """The student's numbers and the right ones, each with one row for each case."""

    given: Array
    right: Array
    tolerance: Tolerance
    parts: Sequence[str] = ()
    unit: str = ""

    @property
    def case(self) -> int:
        """The first case that fails."""
        return int(np.argwhere(~self.tolerance.each(self.given, self.right))[0, 0])

    @property
    def prefix(self) -> str:
        return f"Look at {self.parts[self._part[-1]]}. " if self.parts else ""

    @property
    def _part(self) -> Any:
        """The index of the first part that fails, in all the cases."""
        if not self.parts:
            return (...,)
        by_rows = self.right.shape[1] == len(self.parts)
        indices = [(slice(None), k) if by_rows else (..., k) for k in range(len(self.parts))]
        agrees = self.tolerance.each(self.given, self.right)
        return next(index for index in indices if not agrees[index].all())

    def _is_wrong_by(self, factor: Any) -> bool:
        """Whether dividing by the factor would correct the part that fails."""
        with np.errstate(all="ignore"):
            corrected = self.given / factor
        nonzero = ~self.tolerance.each(0 * corrected, self.right)
        agrees = self.tolerance.each(corrected, self.right)
        return bool(agrees[self._part].all() and nonzero[self._part].any())

    def swaps(self) -> Iterator[str]:
        if len(self.parts) == 2 and self.tolerance.agree(self.given[:, ::-1], self.right):
            yield f"The values are swapped: give {self.parts[0]}, then {self.parts[1]}."

    def factors(self, eta: Sequence[float] | None) -> Iterator[str]:
        for factor, advice in FACTORS.items():
            if self._is_wrong_by(factor):
                yield self.prefix + advice
        if eta is None:
            return
        column = np.reshape(eta, (-1,) + (1,) * (self.right.ndim - 1))
        for power, fault in POWERS_OF_ETA.items():
            if self._is_wrong_by(column**power):
                yield f"{self.prefix}A factor of {fault} is missing, where η = √(1 − e²)."

    def describe_value(self, asked: str) -> str:
        """Say whether a number is too large or too small. Saying by how much would reveal it."""
        given, right = self._worst(self.case)
        if _is_rounding(given, right):
            wanted = f" The question wants it {asked}." if asked else ""
            return f"{self.prefix}That is right as far as it goes.{wanted} Keep more figures."
        if np.sign(given) * np.sign(right) < 0:
            fault = "has the wrong sign, and the wrong size"
        else:
            fault = "is too large" if abs(given) > abs(right) else "is too small"
            fault += " in size" if right < 0 else ""
        advice = "Go over each step, or open the hint."
        if abs(given - right) < SHORT_CONSTANT_ERROR * abs(right):
            wanted = f", and the question wants it {asked}" if asked else ""
            advice = f"The miss is slight{wanted}. Carry every digit through the working."
        return f"{self.prefix}{given:.7g} {fault}. {advice}"

    def describe_case(self, call: str) -> str:
        """Describe the case that fails, so that the student can repeat it."""
        k = self.case
        given, right = self._worst(k)
        if self.tolerance.turns and np.spacing(abs(given)) > np.min(self._allowed(k)):
            return f"For {call} you get {given:.6g}, so many turns that no angle is left in it."
        digits = _digits_to_differ(given, right)
        yours, ours = self._row(self.given, k), self._row(self.right, k)
        where = ""
        if yours.size > formatting.MOST_LISTED:
            where = f", {formatting.place(self._worst_index(k))},"
            yours, ours = np.array(given), np.array(right)
        got, wanted = formatting.short(yours, digits), formatting.short(ours, digits)
        values = f"you get {got}; it should be {wanted}"
        return f"{self.prefix}For {call}{where} {values}.{self._error_size(k)}"

    def _row(self, values: Array, k: int) -> Array:
        return np.asarray(values[self._part][k])

    def _allowed(self, k: int) -> Array:
        return self._row(self.tolerance.allowed(self.right), k)

    def _worst_index(self, k: int) -> Any:
        miss = abs(self._row(self.tolerance.miss(self.given, self.right), k))
        with np.errstate(all="ignore"):
            excess = np.nan_to_num(miss / self._allowed(k))
        return np.unravel_index(np.argmax(excess), excess.shape)

    def _worst(self, k: int) -> tuple[float, float]:
        index = self._worst_index(k)
        return float(self._row(self.given, k)[index]), float(self._row(self.right, k)[index])

    def _error_size(self, k: int) -> str:
        """A sentence that compares the error with the tolerance, or "" if that would not help."""
        index = self._worst_index(k)
        miss = abs(self._row(self.tolerance.miss(self.given, self.right), k)[index])
        allowed = self._allowed(k)[index]
        if self.unit:
            scale = ANGLE_UNITS.get(self.unit, 1) if self.tolerance.turns else 1
            unit = self.unit if self.unit in ANGLE_UNITS else f" {self.unit}"
            limit = f"{allowed / scale:.3g}"
            limit += " day" if (limit, unit) == ("1", " days") else unit
            return f" The miss is {miss / scale:.3g}{unit}; {limit} is allowed."
        is_exact = self.tolerance.absolute is None and self.tolerance.relative < EXACT
        if is_exact and Tolerance(SHORT_CONSTANT_ERROR, None, self.tolerance.turns).agree(
            self.given, self.right
        ):
            return (
                f" Only precision is lacking: the miss is {miss:.1g}, and {allowed:.1g} is allowed."
                " Look for a constant typed with too few figures (use np.pi), or for an iteration"
                " or a series that stops too soon."
            )
        if self.tolerance.absolute is not None:
            return f" The miss is {miss:.2g}; {allowed:.2g} is allowed."
        return ""


def _digits_to_differ(given: float, right: float) -> int:
    """The number of significant figures needed to show the first two of the difference."""
    if given == right or right == 0:
        return 6
    shared = math.log10(abs(right)) - math.log10(abs(given / 2 - right / 2) or abs(right))
    return min(max(6, math.ceil(shared) + 2), 17)


def _is_rounding(given: float, right: float) -> bool:
    """Whether ``given`` is the right value, rounded or truncated to two figures or more."""
    typed = Decimal(repr(given)).normalize()
    figures = max(2, len(typed.as_tuple().digits))
    return any(
        Context(figures, rounding).create_decimal(repr(right)) == typed
        for rounding in (ROUND_HALF_UP, ROUND_DOWN)
    )
