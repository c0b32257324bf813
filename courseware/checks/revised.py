"""Investigations whose right answer has changed, because the library has become more accurate."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any

from courseware.checks.exercise import EXERCISES, Formula
from courseware.checks.finding import Finding
from courseware.checks.verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class RevisedFinding(Finding):
    """A student may have typed the result, the evidence or both from an earlier edition."""

    earlier: Finding

    def grade(self, answer: Any) -> Verdict:
        verdict = super().grade(answer)
        if verdict.status != "wrong":
            return verdict
        pairs = product((self.earlier.claim, self.claim), (self.earlier.evidence, self.evidence))
        return next(filter(None, (Finding(*pair).grade(answer) for pair in pairs)), verdict)


def also_accept(name: str, truth: Formula, measure: Callable[[float], Any]) -> None:
    """Accept what was the right result, and the right evidence, in an earlier edition."""
    now = EXERCISES[name]
    assert isinstance(now, Finding)
    claim = replace(now.claim, truth=truth, mistakes={}, cache={})
    earlier = Finding(claim, replace(now.evidence, measure=cache(measure), mistakes={}))
    EXERCISES.add(name, RevisedFinding(now.claim, now.evidence, earlier=earlier))
