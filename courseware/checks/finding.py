"""Investigations: the answer is a result, together with the measurements that support it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support.arrays import Array
from courseware.checks import answer_units, parse_answer
from courseware.checks.curves import Panel
from courseware.checks.diagnosis import Mismatch
from courseware.checks.exercise import EXERCISES, Case, Exercise, Formula, is_fixed
from courseware.checks.tolerance import Tolerance
from courseware.checks.verdict import UNATTEMPTED, Rejected, Verdict, wrong

RANGE_TOLERANCE = 1e-9
"""A point within this relative distance of the end of a range counts as being at the end."""

TOO_COARSE = (
    "But your points are too far apart there for the precision that is wanted. Close in on it."
)


@dataclass(frozen=True)
class Evidence:
    """The experiment that supports a finding: the student measures ``y`` at several ``x``.

    Parameters
    ----------
    x, y : str
        The names of the two quantities, with their units, as in "the cost (m/s)".
    measure : callable
        ``measure(x)`` repeats the experiment at one point, or raises ValueError with advice.
    allowed, covers : (float, float)
        The student's x must all lie within ``allowed``, and must reach both ends of ``covers``.
    least : int
        The smallest number of different points that is accepted.
    tried : int
        The largest number of the student's points at which the experiment is repeated.
    tolerance, within : float
        The relative error allowed in y, or instead the absolute error, in the units of y.
    mistakes : dict of str to callable
        Each piece of advice, and the faulty ``measure`` for which it is given.
    supports : callable, optional
        ``supports(found, x, y)`` returns advice if the evidence does not support the finding.
    log : bool
        Whether wrong evidence is plotted on logarithmic axes.
    """

    x: str
    y: str
    measure: Callable[[float], Any]
    allowed: tuple[float, float] = (-np.inf, np.inf)
    covers: tuple[float, float] | None = None
    least: int = 8
    tried: int = 12
    tolerance: float = 1e-3
    within: ArrayLike | None = None
    mistakes: Mapping[str, Callable[[float], Any]] = field(default_factory=dict)
    supports: Callable[[Any, Array, Array], str | None] | None = None
    log: bool = False

    def read(self, x: Any, y: Any) -> tuple[Array, Array]:
        """Return the student's points in order of x. Reject them if they do not meet the limits."""
        x = answer_units.converted(x, answer_units.in_label(self.x))
        y = answer_units.converted(y, answer_units.in_label(self.y))
        x = np.atleast_1d(parse_answer.numbers(x, f"an array of {self.x}", "The second item"))
        y = np.atleast_1d(parse_answer.numbers(y, f"an array of {self.y}", "The third item"))
        if y.ndim == 2 and len(y) != len(x):
            y = y.T
        if x.ndim != 1 or len(y) != len(x):
            raise wrong(
                f"The evidence has the shapes {x.shape} and {y.shape}. Give a list of values of "
                f"{self.x}, and then {self.y} at each."
            )
        self._require_enough(x)
        order = np.argsort(x)
        return x[order], y[order]

    def _require_enough(self, x: Array) -> None:
        has = f"Your values of {self.x} run from {x.min():.6g} to {x.max():.6g}" if x.size else ""
        if (different := np.unique(x).size) < self.least:
            raise wrong(
                f"The evidence has {different} different value(s) of {self.x}; "
                f"measure at {self.least} or more."
            )
        margin = RANGE_TOLERANCE * abs(x).max()
        low, high = self.allowed
        if x.min() < low - margin or x.max() > high + margin:
            raise wrong(f"{has}. Keep them between {low:.6g} and {high:.6g}, and check the unit.")
        low, high = self.covers or (x.min(), x.max())
        if x.min() > low + margin or x.max() < high - margin:
            raise wrong(f"{has}. They must reach from {low:.6g} to {high:.6g}; check the unit too.")

    def verify(self, x: Array, y: Array) -> None:
        """Repeat the experiment at some of the student's points. Reject them if they disagree."""
        _, distinct = np.unique(x, return_index=True)
        spread = np.linspace(0, distinct.size - 1, min(self.tried, distinct.size))
        chosen = distinct[np.round(spread).astype(int)]
        at, given = x[chosen], y[chosen]
        right = _measured(self.measure, at)
        if given.shape != right.shape:
            raise wrong(f"Give {right[0].size} value(s) for each point: {self.y}.")
        tolerance = Tolerance(self.tolerance, self.within)
        if tolerance.agree(given, right):
            return
        dots = len(x) <= 2 * self.tried
        panel = Panel((x, y), (at, right), self.x, self.y, dots=dots, log=self.log)
        advice = self._diagnosis(at, Mismatch(given, right, tolerance))
        raise Rejected(Verdict("wrong", advice, panels=[panel]))

    def _diagnosis(self, at: Array, mismatch: Mismatch) -> str:
        for advice, measure in self.mistakes.items():
            if mismatch.tolerance.agree(mismatch.given, _measured(measure, at)):
                return advice
        example = mismatch.describe_case(f"{self.x} = {float(at[mismatch.case])!r}")
        return f"Look at your values of {self.y}. {next(mismatch.factors(None), example)}"


def _measured(measure: Callable[[float], Any], at: Array) -> Array:
    try:
        return np.array([np.squeeze(measure(float(x))) for x in at], dtype=float)
    except ValueError as error:
        raise wrong(str(error)) from None


@dataclass(frozen=True)
class Finding:
    """An investigation. ``claim`` checks the result, and ``evidence`` checks the measurements."""

    claim: Exercise
    evidence: Evidence
    arguments: str = ""

    def grade(self, answer: Any) -> Verdict:
        if answer is None or parse_answer.is_blank(answer):
            return self._unfinished(answer)
        if not isinstance(answer, tuple | list) or len(answer) != 3:
            return Verdict(
                "wrong",
                "A finding needs its evidence. Give three things in round brackets: what you "
                f"found, the array of {self.evidence.x}, and the array of {self.evidence.y}.",
            )
        found, x, y = answer
        try:
            x, y = self.evidence.read(x, y)
            self.evidence.verify(x, y)
            found = answer_units.converted(found, self.claim.units)
        except Rejected as rejection:
            return rejection.verdict
        verdict = self.claim.grade(found)
        if verdict.status == "wrong":
            is_named = any(mistake in verdict.advice for mistake in self.claim.mistakes)
            is_coarse = not is_named and self._is_nearest_point(found, x)
            advice = TOO_COARSE if is_coarse else verdict.advice
            return replace(verdict, advice=f"The evidence is right. {advice}")
        if verdict and self.evidence.supports:
            objection = self.evidence.supports(parse_answer.numbers(found, "numbers"), x, y)
            return Verdict("wrong", objection) if objection else verdict
        return verdict

    def _is_nearest_point(self, found: Any, x: Array) -> bool:
        """Whether the student gave one of their own points, and the right value is next to it."""
        right = np.ravel(self.claim.truth(Case()))
        try:
            given = parse_answer.shaped(found, right.shape)
        except Rejected:
            return False
        misses = ~Tolerance(self.claim.tolerance, self.claim.within).each(given, right)
        for value, truth in zip(given[misses], right[misses], strict=True):
            after = np.searchsorted(x, truth)
            if truth not in x and 0 < after < len(x) and value in x[after - 1 : after + 1]:
                return True
        return False

    def _unfinished(self, answer: Any) -> Verdict:
        """Check the evidence, if there is any, although the result is still blank."""
        if (
            not isinstance(answer, tuple | list)
            or len(answer) != 3
            or parse_answer.is_blank(answer[1:])
        ):
            return UNATTEMPTED
        try:
            self.evidence.verify(*self.evidence.read(*answer[1:]))
        except Rejected as rejection:
            return rejection.verdict
        return Verdict("unattempted", "The evidence is right. Now say what you find in it.")


def finding(
    name: str,
    truth: Formula,
    *,
    evidence: Evidence,
    mistakes: Mapping[str, Formula] | None = None,
    parts: Sequence[str] = (),
    tolerance: float = 1e-3,
    within: ArrayLike | None = None,
    unit: str = "",
    asked: str = "",
    remark: str | Callable[[Case, Array], str] = "",
    answer_unit: answer_units.Names = None,
) -> None:
    """Register an investigation, whose answer is ``(found, x, y)``: a result and its evidence.

    The evidence is checked first. The result is then checked as ``exercise`` checks numbers.

    Parameters
    ----------
    name, truth, mistakes, parts, tolerance, within, unit, asked, remark, answer_unit
        As for ``exercise``. They apply to the result.
    evidence : Evidence
        The experiment that ``x`` and ``y`` must come from.
    """
    EXERCISES.require_free(name)
    if not isinstance(evidence, Evidence):
        raise ValueError(f"evidence is {evidence!r}; give Evidence(x, y, measure)")
    claim = Exercise(
        truth=truth,
        mistakes=mistakes or {},
        parts=parts,
        tolerance=tolerance,
        within=within,
        unit=unit,
        asked=asked,
        remark=remark,
        answer_unit=answer_unit,
        cache={} if is_fixed(name) else None,
    )
    EXERCISES.add(name, Finding(claim, _cached(evidence) if is_fixed(name) else evidence))


def _cached(evidence: Evidence) -> Evidence:
    """The same evidence, but a second check at the same points does not repeat the experiment."""
    mistakes = {advice: lru_cache(measure) for advice, measure in evidence.mistakes.items()}
    return replace(evidence, measure=lru_cache(evidence.measure), mistakes=mistakes)
