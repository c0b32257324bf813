"""Trigonometric series in the angles ω, χ and M, with exact coefficients. Workbook (9.6)."""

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
from course_lib.satellite.analytic.typesetting import as_factor, typeset

KINDS = ("secular", "long-period", "short-period")

RING_WIDTH = 0.02
"""An orbit is near the ring if its mean motion n is within this fraction of the planet's rate ν."""

SLOW = 0.1
"""A term is slow if its period is more than ten days, and more than ten revolutions."""

LARGEST_DENOMINATOR = 10**9
"""Of the fraction that stands for ν/n in a series with exact coefficients."""


def near_ring(revolutions: Real) -> Any:
    """Here and below, ``revolutions`` is n/ν: how often the satellite goes round in a day."""
    return np.abs(revolutions - 1) <= RING_WIDTH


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
        """In cycles a day, for a synchronous satellite: χ runs backward as fast as M advances.

        Workbook (9.7), with n = ν; Matsushima (3-23).
        """
        return self.mean_anomaly - self.chi

    @property
    def kind(self) -> str:
        """For a synchronous satellite. Workbook chapter 09; Matsushima (3-24)."""
        return str(self.kind_at(1.0))

    def frequency_at(self, revolutions: Real) -> Real:
        """qn − mν in cycles a day, on an orbit of so many revolutions a day. Workbook (9.7)."""
        return self.mean_anomaly * revolutions - self.chi

    def kind_at(self, revolutions: Real) -> Any:
        """One of the three kinds of Workbook chapter 09, on an orbit of so many revolutions a day.

        A resonant term is long-period. So is one in ω alone, which the source leaves unclassed.
        """
        slow = np.abs(self.frequency_at(revolutions)) < SLOW * np.minimum(revolutions, 1)
        if self.frequency == 0:
            slow = slow | near_ring(revolutions)
        slow_kind = "long-period" if any(_multiples(self)) else "secular"
        return np.where(slow, slow_kind, "short-period")[()]

    def angle(self, argp: Real, chi: Real, mean_anomaly: Real) -> Real:
        return self.argp * argp + self.chi * chi + self.mean_anomaly * mean_anomaly

    def wave(self, angle: Real) -> Real:
        return np.cos(angle) if self.trig == "cos" else np.sin(angle)

    def wave_after(self, start: Real, nt: Real, revolutions: Real) -> Real:
        """The term without its coefficient, when M has advanced by nt since the angle ``start``."""
        wave = self.wave(start + self.frequency_at(revolutions) / revolutions * nt)
        return wave * nt if self.grows else wave

    def integral_after(self, start: Real, nt: Real, revolutions: Real) -> Real:
        """The integral of that wave over nt. Workbook (10.2).

        A short-period term gives a ripple about zero. A slow one is integrated from t = 0, in a
        form with no divisor, which passes smoothly through exact resonance.
        """
        rate = self.frequency_at(revolutions) / revolutions
        turned = rate * nt
        quick = self.kind_at(revolutions) == "short-period"
        ripple = self.wave(start + turned - np.pi / 2) / np.where(quick, rate, 1.0)
        since_start = nt * np.sinc(turned / TURN) * self.wave(start + turned / 2)
        return np.where(quick, ripple, since_start)

    def divisor(self, latex: bool = False) -> str:
        """qn − mν as text."""
        return _combination((self.mean_anomaly, -self.chi), ("n", r"\nu" if latex else "ν"))

    def argument(self, latex: bool = False) -> str:
        """The angle as text, such as "2ω + 2χ + M"."""
        letters = (r"\omega", r"\chi", "M") if latex else ("ω", "χ", "M")
        return _combination(_multiples(self), letters)


class PoissonSeries:
    """A sum of terms, which it yields when iterated. It displays as a typeset formula."""

    def __init__(self, terms: Iterable[Term], reaches: Iterable[TruncationCheck] = ()) -> None:
        """Terms with the same wave are added, and those that come to nothing are dropped.

        ``reaches`` are those of the series in e from which the sum was made.
        """
        self.reaches = tuple(dict.fromkeys(reaches))
        total: dict[tuple[int, int, int, str, bool], Polynomial] = {}
        for term in map(_first_multiple_positive, terms):
            if term.trig != "cos" and not any(_multiples(term)):
                continue  # sin 0
            wave = (term.argp, term.chi, term.mean_anomaly, term.trig, term.grows)
            total[wave] = total[wave] + term.coefficient if wave in total else term.coefficient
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
        return PoissonSeries([*self, *other], self.reaches + other.reaches)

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
        e = validation.eccentricity(e)
        i = validation.inclination(i)
        shape = validation.common_shape(e=e.shape, i=i.shape)
        M, argp, chi, nt = validation.together(
            shape, RADIAN, mean_anomaly=mean_anomaly, argp=argp, chi=chi, nt=nt
        )
        for reach in self.reaches:
            reach.warn_if_past(e)
        total = np.zeros(M.shape)
        for term in self:
            value = term.coefficient(e, i) * term.wave(term.angle(argp, chi, M))
            if term.grows:
                value = value * nt
            total += value
        return plain(total)

    def mapped(self, change: Callable[[Polynomial], Polynomial]) -> "PoissonSeries":
        """The same waves, with ``change`` applied to each coefficient."""
        terms = tracked(self.terms, "multiplying series")
        changed = (term._replace(coefficient=change(term.coefficient)) for term in terms)
        return PoissonSeries(changed, self.reaches)

    def truncated(self, order: int) -> "PoissonSeries":
        """Without the powers of e above ``order``."""
        return self.mapped(lambda coefficient: coefficient.truncated(order))

    def where(self, wanted: Callable[[Term], bool]) -> "PoissonSeries":
        """The terms that pass a test."""
        return PoissonSeries(filter(wanted, self), self.reaches)

    def part(self, kind: str) -> "PoissonSeries":
        """The "secular", "long-period" or "short-period" terms, for a synchronous satellite."""
        validation.one_of("kind", kind, KINDS)
        return self.where(lambda term: term.kind == kind)

    def by_angle(self, angle: str) -> "PoissonSeries":
        """The derivative by "argp", "chi" or "mean_anomaly"."""
        terms = (_derivative(term, factor=getattr(term, angle)) for term in self)
        return PoissonSeries(terms, self.reaches)

    def integrated(self, revolutions: float = 1.0) -> "PoissonSeries":
        """The integral over nt, with ω fixed, and a slow term taken to stand quite still.

        Workbook (10.2); Matsushima (5-5), who has one revolution a day.
        """
        revolutions = float(validation.positive("revolutions", revolutions))
        nu_over_n = Fraction(1 / revolutions).limit_denominator(LARGEST_DENOMINATOR)
        terms = []
        for term in self:
            if term.kind_at(revolutions) == "short-period":
                # The integral of a sine or cosine is minus its derivative.
                rate = term.mean_anomaly - term.chi * nu_over_n
                terms.append(_derivative(term, factor=-1 / rate))
            else:
                terms.append(term._replace(grows=True))
        return PoissonSeries(terms, self.reaches)

    def lines_of_integral(self, revolutions: float, latex: bool) -> list[str]:
        """The integral over nt, one term to a line, with n and ν kept apart in each divisor."""
        lines = []
        for term in self:
            if term.kind_at(revolutions) == "short-period":
                shown = _derivative(term, factor=-1)
                divisor = term.divisor(latex)
                ending = rf"\cdot\frac{{n}}{{{divisor}}}" if latex else f" n/({divisor})"
            elif term.frequency_at(revolutions) == 0:
                shown = term._replace(grows=True)
                ending = ""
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
    if term.grows:
        text += " nt"
    return text


def _latex(term: Term) -> str:
    text = term.coefficient.latex()
    if term.argument():
        text = as_factor(text) + rf"\;\{term.trig}({term.argument(latex=True)})"
    if term.grows:
        text += r"\cdot nt"
    return text if text.startswith("-") else "+" + text


def _combination(multiples: Iterable[int], letters: Iterable[str]) -> str:
    """A sum of whole multiples of the letters, such as "2n - ν"."""
    text = ""
    for multiple, letter in zip(multiples, letters, strict=True):
        if multiple == 0:
            continue
        if text:
            text += " - " if multiple < 0 else " + "
        elif multiple < 0:
            text = "-"
        if abs(multiple) > 1:
            text += str(abs(multiple))
        text += letter
    return text


def _multiples(term: Term) -> tuple[int, int, int]:
    return term.argp, term.chi, term.mean_anomaly


def _first_multiple_positive(term: Term) -> Term:
    """The same term, with its angle turned round if need be, as the source writes it."""
    if _multiples(term) >= (0, 0, 0):  # Tuples are ordered by their first entries that differ.
        return term
    coefficient = -term.coefficient if term.trig == "sin" else term.coefficient
    return Term(-term.argp, -term.chi, -term.mean_anomaly, term.trig, coefficient, term.grows)


def _derivative(term: Term, factor: Any) -> Term:
    """The derivative of a term by its whole angle, times a factor."""
    if term.trig == "cos":
        return term._replace(trig="sin", coefficient=term.coefficient * -factor)
    return term._replace(trig="cos", coefficient=term.coefficient * factor)
