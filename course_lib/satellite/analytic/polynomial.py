"""Exact polynomials in e, cos i and sin i, such as the F_j and X_jq of Workbook (9.6)."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import comb, lcm
from typing import Any

import numpy as np

from course_lib._support.arrays import Real, plain
from course_lib._support.units import PURE, RADIAN, plain_numbers
from course_lib.satellite.analytic.convergence import TruncationCheck
from course_lib.satellite.analytic.typesetting import Powers, expanded, factored

HIGHEST_PLAIN_POWER = 10  # of cos i. Higher powers cancel, and by the 36th almost no digit is left.


class Polynomial:
    """``terms`` maps the powers (p, q, r) to the coefficient of e^p cos^q i sin^r i.

    sin²i is always written as 1 − cos²i, so that equal polynomials have equal terms. A
    truncated series in e has a ``check``, which warns when e is too large for it.
    """

    def __init__(
        self, terms: Iterable[tuple[Powers, Any]] = (), check: TruncationCheck | None = None
    ) -> None:
        self.check = check
        total: dict[Powers, Fraction] = defaultdict(Fraction)
        for (p, q, r), coefficient in terms:
            if r < 2:
                total[p, q, r] += coefficient
                continue
            squares, left_over = divmod(r, 2)
            for k in range(squares + 1):  # (1 − cos²i)^squares, by the binomial theorem
                total[p, q + 2 * k, left_over] += (-1) ** k * comb(squares, k) * coefficient
        self.terms = {powers: total[powers] for powers in sorted(total) if total[powers]}

    def __add__(self, other: Any) -> "Polynomial":
        return Polynomial([*self.terms.items(), *_as_polynomial(other).terms.items()])

    def __mul__(self, other: Any) -> "Polynomial":
        products = []
        for (p2, q2, r2), theirs in _as_polynomial(other).terms.items():
            for (p1, q1, r1), ours in self.terms.items():
                products.append(((p1 + p2, q1 + q2, r1 + r2), ours * theirs))
        return Polynomial(products)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Polynomial":
        return self * -1

    def __sub__(self, other: Any) -> "Polynomial":
        return self + -_as_polynomial(other)

    def __rsub__(self, other: Any) -> "Polynomial":
        return -self + other

    def __pow__(self, power: int) -> "Polynomial":
        return monomial(1) if power == 0 else self * self ** (power - 1)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial | int | Fraction) and not (self - other).terms

    def __call__(self, e: Real = 0.0, i: Real = 0.0) -> Real:
        """The value at an eccentricity, and an inclination in radians."""
        e = plain(np.asarray(plain_numbers("e", e, PURE), dtype=float))
        i = plain_numbers("i", i, RADIAN)
        if self.check:
            self.check.warn_if_inaccurate(e)
        cos_i, sin_i = plain(np.cos(i)), plain(np.sin(i))
        if any(q > HIGHEST_PLAIN_POWER for _, q, _ in self.terms):
            values = (
                size * e**p * np.cos(multiple * i) * sin_i**r
                for (p, multiple, r), size in self._in_multiple_angles.items()
            )
        else:
            values = (
                float(coefficient) * e**p * cos_i**q * sin_i**r
                for (p, q, r), coefficient in self.terms.items()
            )
        zero = 0.0 * e * cos_i  # gives the shape, even if there are no terms
        return plain(sum(values, zero))

    @cached_property
    def _in_multiple_angles(self) -> dict[Powers, float]:
        """The terms in cos ki instead of cos^q i, using cos^q i = 2^−q Σ C(q, s) cos (q − 2s)i.

        The sums are done in whole numbers, so cancellation loses no digits.
        """
        shares = {powers: value / 2 ** powers[1] for powers, value in self.terms.items()}
        denominator = lcm(*(share.denominator for share in shares.values()))
        total: dict[Powers, int] = defaultdict(int)
        for (p, q, r), share in shares.items():
            numerator = int(share * denominator)
            for s in range(q + 1):
                total[p, abs(q - 2 * s), r] += comb(q, s) * numerator
        return {powers: numerator / denominator for powers, numerator in total.items()}

    def truncated(self, order: int) -> "Polynomial":
        """Without the powers of e above ``order``."""
        return Polynomial(((p, q, r), c) for (p, q, r), c in self.terms.items() if p <= order)

    def by_e(self) -> "Polynomial":
        """The derivative with respect to e."""
        return Polynomial(((p - 1, q, r), p * c) for (p, q, r), c in self.terms.items())

    def by_i(self) -> "Polynomial":
        """The derivative with respect to i, by the product rule."""
        terms = []
        for (p, q, r), coefficient in self.terms.items():
            terms.append(((p, q - 1, r + 1), -q * coefficient))  # a cosine becomes minus a sine
            terms.append(((p, q + 1, r - 1), r * coefficient))  # a sine becomes a cosine
        return Polynomial(terms)

    def __repr__(self) -> str:
        return expanded(self.terms, latex=False)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def latex(self) -> str:
        """The LaTeX form, factorised if it depends on i."""
        return factored(self.terms)


def monomial(value: Any = 1, e: int = 0, cos_i: int = 0, sin_i: int = 0) -> Polynomial:
    """One term: ``value`` times these powers of e, cos i and sin i."""
    return Polynomial([((e, cos_i, sin_i), value)])


def _as_polynomial(value: Any) -> Polynomial:
    return value if isinstance(value, Polynomial) else monomial(value)
