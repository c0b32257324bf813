"""The marks of one file, and what they add up to for a student and for the class."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

COMMONEST = 10
NUMBER = re.compile(r"[-+−]?\d[\d.,]*(e[-+]?\d+)?")


class Mark(NamedTuple):
    exercise: str
    status: str
    advice: str
    words: str = ""


@dataclass
class MarkedNotebook:
    """One submitted file, marked.

    ``digest`` is a fingerprint of its cells. ``unset`` names the exercises of other chapters or
    editions that it checks, which count for nothing.
    """

    student: str
    file: str
    chapter: str = ""
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    digest: str = ""
    unset: Sequence[str] = ()

    @property
    def _counted(self) -> list[str]:
        return [one.status for one in self.marks if one.exercise not in ("", *self.unset)]

    @property
    def correct(self) -> int:
        return self._counted.count("correct")

    @property
    def out_of(self) -> int:
        return len(self._counted)

    @property
    def score(self) -> str:
        return f"{self.correct} of {self.out_of}" if self.out_of else self.marks[0].status


class Total(NamedTuple):
    """A student's best file for a chapter, and their others."""

    best: MarkedNotebook
    others: list[MarkedNotebook]


class Mistake(NamedTuple):
    students: int
    exercise: str
    advice: str


def note_duplicates(scripts: Sequence[MarkedNotebook]) -> None:
    first: dict[str, MarkedNotebook] = {}
    for script in scripts:
        if script.digest and first.setdefault(script.digest, script) is not script:
            script.notes.append(f"The same cells as {first[script.digest].file}.")


def totals(scripts: Sequence[MarkedNotebook]) -> list[Total]:
    groups = defaultdict(list)
    for script in scripts:
        groups[script.student, script.chapter].append(script)
    ranked = (sorted(group, key=lambda script: -script.correct) for group in groups.values())
    return [Total(best, others) for best, *others in ranked]


def commonest_mistakes(scripts: Sequence[MarkedNotebook]) -> list[Mistake]:
    """Advice that differs only in its numbers is one mistake, and its first wording is given."""
    students = defaultdict(set)
    wording: dict[tuple[str, str], str] = {}
    for script in scripts:
        for mark in script.marks:
            if mark.status in ("wrong", "error", "timeout"):
                kind = mark.exercise, NUMBER.sub("", mark.advice)
                students[kind].add(script.student)
                wording.setdefault(kind, mark.advice)
    mistakes = [Mistake(len(students[kind]), kind[0], advice) for kind, advice in wording.items()]
    return sorted(mistakes, key=lambda mistake: -mistake.students)[:COMMONEST]
