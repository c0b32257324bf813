"""Poisson series: sines and cosines of ω, χ and M, with polynomial coefficients. Workbook (9.6).

In this file, ``revolutions`` is n/ν: the number of revolutions of the satellite in a sidereal day.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Real, plain
from course_lib._support.console import printable
from course_lib._support.progress import tracked
from course_lib._support.units import RADIAN
from course_lib.satellite.analytic.convergence import TruncationCheck
from course_lib.satellite.analytic.polynomial import Polynomial
from course_lib.satellite.analytic.typesetting import as_factor, linear_combination, typeset

KINDS = ("secular", "long-period", "short-period")
SYNCHRONOUS_BAND = 0.02  # An orbit is near-synchronous if n is within this fraction of ν.
SLOW = 0.1  # A term is slow if its period is more than ten days and more than ten revolutions.
LARGEST_DENOMINATOR = 10**9  # of the fraction that approximates ν/n in exact coefficients


def near_synchronous(revolutions: Real) -> Any:
    return np.abs(revolutions - 1) <= SYNCHRONOUS_BAND


class Term(NamedTuple):
    """coefficient × cos or sin(argp·ω + chi·χ + mean_anomaly·M), times nt if ``grows``.

    The three multiples are the j, m and q of Workbook (9.6); Matsushima (3-22).
    """

    argp: int
    chi: int
    mean_anomaly: int
    trig: str
    coefficient: Polynomial
    grows: bool = False

    @property
    def frequency(self) -> int:
        """In cycles a day, for a synchronous satellite. Workbook (9.7); Matsushima (3-23)."""
        return self.mean_anomaly - self.chi

    @property
    def kind(self) -> str:
        """The kind of term, for a synchronous satellite. Workbook chapter 09; Matsushima (3-24)."""
        return str(self.kind_at(1.0))

    def frequency_at(self, revolutions: Real) -> Real:
        """qn − mν, in cycles a day, on any orbit. Workbook (9.7)."""
        return self.mean_anomaly * revolutions - self.chi

    def kind_at(self, revolutions: Real) -> Any:
        """Whether the term is secular, long-period or short-period. Workbook chapter 09.

        A resonant term is long-period. So is a term in ω alone, which Matsushima does not classify.
        """
        slow = np.abs(self.frequency_at(revolutions)) < SLOW * np.minimum(revolutions, 1)
        if self.frequency == 0:
            slow = slow | near_synchronous(revolutions)
        slow_kind = "long-period" if any(_multiples(self)) else "secular"
        return np.where(slow, slow_kind, "short-period")[()]

    def angle(self, argp: Real, chi: Real, mean_anomaly: Real) -> Real:
        """The argument jω + mχ + qM, in radians."""
        return self.argp * argp + self.chi * chi + self.mean_anomaly * mean_anomaly

    def wave(self, angle: Real) -> Real:
        """The term's cosine or sine, of an angle in radians."""
        return np.cos(angle) if self.trig == "cos" else np.sin(angle)

    def wave_after(self, start: Real, nt: Real, revolutions: Real) -> Real:
        """The term without its coefficient, after M advances by nt from the argument ``start``."""
        value = self.wave(start + self.frequency_at(revolutions) / revolutions * nt)
        return value * nt if self.grows else value

    def integral_after(self, start: Real, nt: Real, revolutions: Real) -> Real:
        """The integral of ``wave_after`` over nt. Workbook (10.2).

        A short-period term gives an oscillation about zero. A slow term is integrated from t = 0,
        in a form that has no small divisor and so remains valid at exact resonance.
        """
        rate = self.frequency_at(revolutions) / revolutions
        advance = rate * nt
        fast = self.kind_at(revolutions) == "short-period"
        oscillation = self.wave(start + advance - np.pi / 2) / np.where(fast, rate, 1.0)
        since_start = nt * np.sinc(advance / TURN) * self.wave(start + advance / 2)
        return np.where(fast, oscillation, since_start)

    def divisor(self, latex: bool = False) -> str:
        """qn − mν as text."""
        return linear_combination((self.mean_anomaly, -self.chi), ("n", r"\nu" if latex else "ν"))

    def argument(self, latex: bool = False) -> str:
        """The angle as text, such as "2ω + 2χ + M"."""
        letters = (r"\omega", r"\chi", "M") if latex else ("ω", "χ", "M")
        return linear_combination(_multiples(self), letters)


class PoissonSeries:
    """A sum of terms, which it yields when iterated. It displays as a typeset formula.

    Like terms are added, and zero terms are dropped. ``checks`` warn when e is too large.
    """

    def __init__(self, terms: Iterable[Term], checks: Iterable[TruncationCheck] = ()) -> None:
        self.checks = tuple(dict.fromkeys(checks))
        total: dict[tuple[int, int, int, str, bool], Polynomial] = {}
        for term in map(_first_multiple_positive, terms):
            if term.trig != "cos" and not any(_multiples(term)):
                continue  # sin 0
            key = (term.argp, term.chi, term.mean_anomaly, term.trig, term.grows)
            total[key] = total[key] + term.coefficient if key in total else term.coefficient
        self.terms = tuple(
            Term(j, m, q, trig, coefficient, grows)
            for (j, m, q, trig, grows), coefficient in sorted(total.items())
            if coefficient
        )

    def __iter__(self) -> Iterator[Term]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __add__(self, other: "PoissonSeries") -> "PoissonSeries":
        return PoissonSeries([*self, *other], self.checks + other.checks)

    def __mul__(self, factor: Any) -> "PoissonSeries":
        return self.mapped(lambda coefficient: coefficient * factor)

    def __sub__(self, other: "PoissonSeries") -> "PoissonSeries":
        return self + other * -1

    def __call__(
        self,
        e: Real,
        mean_anomaly: Real,
        i: Real = 0.0,
        argp: Real = 0.0,
        chi: Real = 0.0,
        nt: Real = 0.0,
    ) -> Real:
        """The value of the sum. The angles, and nt, are in radians."""
        e = validation.eccentricity(e)
        i = validation.inclination(i)
        shape = validation.common_shape(e=e.shape, i=i.shape)
        M, argp, chi, nt = validation.together(
            shape, RADIAN, mean_anomaly=mean_anomaly, argp=argp, chi=chi, nt=nt
        )
        for check in self.checks:
            check.warn_if_inaccurate(e)
        total = np.zeros(M.shape)
        for term in self:
            value = term.coefficient(e, i) * term.wave(term.angle(argp, chi, M))
            total += value * nt if term.grows else value
        return plain(total)

    def mapped(self, change: Callable[[Polynomial], Polynomial]) -> "PoissonSeries":
        """The same series, with ``change`` applied to each coefficient."""
        terms = tracked(self.terms, "multiplying series")
        changed = (term._replace(coefficient=change(term.coefficient)) for term in terms)
        return PoissonSeries(changed, self.checks)

    def truncated(self, order: int) -> "PoissonSeries":
        """Without the powers of e above ``order``."""
        return self.mapped(lambda coefficient: coefficient.truncated(order))

    def where(self, wanted: Callable[[Term], bool]) -> "PoissonSeries":
        """The terms for which ``wanted`` is true."""
        return PoissonSeries(filter(wanted, self), self.checks)

    def part(self, kind: str) -> "PoissonSeries":
        """The "secular", "long-period" or "short-period" terms, for a synchronous satellite."""
        validation.one_of("kind", kind, KINDS)
        return self.where(lambda term: term.kind == kind)

    def by_angle(self, angle: str) -> "PoissonSeries":
        """The derivative with respect to "argp", "chi" or "mean_anomaly"."""
        terms = (_derivative(term, factor=getattr(term, angle)) for term in self)
        return PoissonSeries(terms, self.checks)

    def integrated(self, revolutions: float = 1.0) -> "PoissonSeries":
        """The integral over nt, with ω fixed, and with each slow term treated as constant.

        Workbook (10.2); Matsushima (5-5), who takes n = ν.
        """
        revolutions = float(validation.positive("revolutions", revolutions))
        nu_over_n = Fraction(1 / revolutions).limit_denominator(LARGEST_DENOMINATOR)
        terms = []
        for term in self:
            if term.kind_at(revolutions) == "short-period":
                # The integral of sin kx or cos kx is −1/k times its derivative with respect to kx.
                rate = term.mean_anomaly - term.chi * nu_over_n
                terms.append(_derivative(term, factor=-1 / rate))
            else:
                terms.append(term._replace(grows=True))
        return PoissonSeries(terms, self.checks)

    def lines_of_integral(self, revolutions: float, latex: bool) -> list[str]:
        """The integral over nt, one term to a line, with each divisor written as qn − mν."""
        lines = []
        for term in self:
            if term.kind_at(revolutions) == "short-period":
                shown = _derivative(term, factor=-1)
                divisor = term.divisor(latex)
                ending = rf"\cdot\frac{{n}}{{{divisor}}}" if latex else f" n/({divisor})"
            elif term.frequency_at(revolutions) == 0:
                shown, ending = term._replace(grows=True), ""
            else:
                shown = term
                ending = r"\text{, integrated over }nt" if latex else ", integrated over nt"
            lines.append(_latex(shown) + ending if latex else printable(_text(shown) + ending))
        return lines or ["+0" if latex else "0"]

    def __repr__(self) -> str:
        return printable("\n+ ".join(map(_text, self)) or "0")

    def latex_lines(self) -> list[str]:
        """One signed term to a line."""
        return [_latex(term) for term in self] or ["+0"]

    def _repr_latex_(self) -> str:
        return typeset("", self.latex_lines(), "")


def _text(term: Term) -> str:
    text = f"({term.coefficient!r})"
    if term.argument():
        text += f" {term.trig}({term.argument()})"
    return text + " nt" if term.grows else text


def _latex(term: Term) -> str:
    text = term.coefficient.latex()
    if term.argument():
        text = as_factor(text) + rf"\;\{term.trig}({term.argument(latex=True)})"
    if term.grows:
        text += r"\cdot nt"
    return text if text.startswith("-") else "+" + text


def _multiples(term: Term) -> tuple[int, int, int]:
    return term.argp, term.chi, term.mean_anomaly


def _first_multiple_positive(term: Term) -> Term:
    """The same term, written so that its first non-zero multiple is positive."""
    if _multiples(term) >= (0, 0, 0):  # Tuples are ordered by their first entries that differ.
        return term
    coefficient = -term.coefficient if term.trig == "sin" else term.coefficient
    return Term(-term.argp, -term.chi, -term.mean_anomaly, term.trig, coefficient, term.grows)


def _derivative(term: Term, factor: Any) -> Term:
    """The derivative of a term with respect to its whole argument, times a factor."""
    if term.trig == "cos":
        return term._replace(trig="sin", coefficient=term.coefficient * -factor)
    return term._replace(trig="cos", coefficient=term.coefficient * factor)
