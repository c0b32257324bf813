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

    ``digest`` is a hash of its cells. ``uncounted`` names the exercises that it checks but that
    belong to other chapters or editions.
    """

    student: str
    file: str
    chapter: str = ""
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    digest: str = ""
    uncounted: Sequence[str] = ()

    @property
    def _counted(self) -> list[str]:
        return [one.status for one in self.marks if one.exercise not in ("", *self.uncounted)]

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


def note_duplicates(notebooks: Sequence[MarkedNotebook]) -> None:
    first: dict[str, MarkedNotebook] = {}
    for notebook in notebooks:
        if notebook.digest and first.setdefault(notebook.digest, notebook) is not notebook:
            notebook.notes.append(f"The same cells as {first[notebook.digest].file}.")


def totals(notebooks: Sequence[MarkedNotebook]) -> list[Total]:
    groups = defaultdict(list)
    for notebook in notebooks:
        groups[notebook.student, notebook.chapter].append(notebook)
    ranked = (sorted(group, key=lambda notebook: -notebook.correct) for group in groups.values())
    return [Total(best, others) for best, *others in ranked]


def commonest_mistakes(notebooks: Sequence[MarkedNotebook]) -> list[Mistake]:
    """Advice that differs only in its numbers is one mistake, and its first wording is given."""
    students = defaultdict(set)
    wording: dict[tuple[str, str], str] = {}
    for notebook in notebooks:
        for mark in notebook.marks:
            if mark.status in ("wrong", "error", "timeout"):
                kind = mark.exercise, NUMBER.sub("", mark.advice)
                students[kind].add(notebook.student)
                wording.setdefault(kind, mark.advice)
    mistakes = [Mistake(len(students[kind]), kind[0], advice) for kind, advice in wording.items()]
    return sorted(mistakes, key=lambda mistake: -mistake.students)[:COMMONEST]
