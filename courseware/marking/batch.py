"""Marking every submission, several at a time."""

import asyncio
import re
from collections.abc import Callable, Sequence
from functools import partial

from course_lib._support.progress import Progress
from courseware.checks.exercise import EXERCISES
from courseware.copies import originals
from courseware.marking import assignment
from courseware.marking.assignment import Paper
from courseware.marking.execute import Sitting
from courseware.marking.investigations import Investigation, investigations
from courseware.marking.marks import Mark, MarkedNotebook
from courseware.marking.submissions import Delivery, Submission

OWN_DEFINITIONS = "Marked by the notebook's own definitions, which a student can change"
INSIDES = re.compile(
    r"courseware(\.|\s+import\s.*\b)(chapters|retired|checks|marking|registry)\b"
    r"|classroom\.(chapters|toolkit|exercises|_)|\bEXERCISES\b|\b_marker\b"
)
MOST_FAULTS_NOTED = 3

Keeper = Callable[[int, list[Investigation]], None]
"""Takes a submission's number and its investigations, so that no picture stays in memory."""


class _Unreadable(Exception):
    """Says why a file has nothing to mark."""


class Examiner:
    def __init__(self, delivery: Delivery, masters: Sequence[Paper], seconds: float) -> None:
        self._delivery = delivery
        self._masters = masters
        self._seconds = seconds

    def mark_all(
        self, submissions: Sequence[Submission], jobs: int, keep: Keeper
    ) -> list[MarkedNotebook]:
        # Windows's usual loop cannot wait on a kernel's sockets.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            for master in self._masters:
                runner.run(self._try(master))
            return runner.run(self._mark_all(submissions, jobs, keep))

    async def _try(self, master: Paper) -> None:
        try:
            await Sitting(master, [], lambda name: {}, self._seconds).run()
        except RuntimeError as fault:
            raise ValueError(f"{master.master} cannot serve as a master: {fault}") from None

    async def _mark_all(
        self, submissions: Sequence[Submission], jobs: int, keep: Keeper
    ) -> list[MarkedNotebook]:
        waiting = enumerate(submissions)
        scripts: dict[int, MarkedNotebook] = {}

        async def work() -> None:
            for number, submission in waiting:
                scripts[number], found = await self._mark(submission)
                keep(number, found)
                progress(len(scripts))

        with Progress(f"Marking {len(submissions)} files", len(submissions)) as progress:
            await asyncio.gather(*(work() for _ in range(min(jobs, len(submissions)))))
        return [scripts[number] for number in sorted(scripts)]

    async def _mark(self, submission: Submission) -> tuple[MarkedNotebook, list[Investigation]]:
        script = MarkedNotebook(submission.student, str(submission.file.name))
        try:
            sitting = self._sitting(submission)
            await _run(sitting)
            found = list(investigations(sitting))
        except _Unreadable as fault:
            script.marks = [Mark("", "unreadable", str(fault))]
            return script, []
        except Exception as fault:  # Whatever one file does, the rest of the class is marked.
            script.marks = [Mark("", "unmarked", f"It could not be run: {fault!r}")]
            return script, []
        words = {investigation.name: investigation.words for investigation in found}
        names = _names(sitting)
        script.chapter = sitting.paper.title or _title(sitting)
        script.marks = [Mark(name, *sitting.result(name), words.get(name, "")) for name in names]
        further = names[len(sitting.paper.names) :]
        if sitting.paper.questions:
            script.unset = [name for name in further if name in EXERCISES.defined_in]
        own = [name for name in further if name not in EXERCISES.defined_in]
        script.notes = _notes(sitting, script.unset, own)
        if any(mark.status != "unattempted" for mark in script.marks):
            script.digest = originals.digest({"cells": sitting.cells})
        return script, found

    def _sitting(self, submission: Submission) -> Sitting:
        file = submission.file
        if file.fault:
            raise _Unreadable(file.fault)
        try:
            notebook = assignment.read(file.path)
        except OSError as fault:
            raise _Unreadable(f"It cannot be opened: {fault.strerror}.") from None
        except ValueError:
            raise _Unreadable(
                "It cannot be read as a notebook: it is damaged, of another kind, or too large. "
                "Ask for it again."
            ) from None
        paper = assignment.paper_for(notebook, self._masters)
        find = partial(self._delivery.beside, file)
        sitting = Sitting(paper, notebook["cells"], find, self._seconds)
        if not sitting.places:
            raise _Unreadable("It is no chapter, and checks no exercise. Is it the right notebook?")
        return sitting


async def _run(sitting: Sitting) -> None:
    try:
        await sitting.run()
    except RuntimeError:  # Another program can take a port just as the kernel starts.
        await sitting.run()


def _names(sitting: Sitting) -> list[str]:
    """The exercises that get a row."""
    further = [question.name for question in sitting.further]
    return sitting.paper.names + [name for name in further if not _is_slip(sitting, name)]


def _is_slip(sitting: Sitting, name: str) -> bool:
    """Whether this is a name in a chapter that nothing defines, and that no teacher added."""
    is_defined = (
        name in EXERCISES.defined_in or sitting.verdicts.get(name, ["unmarked"])[0] != "unmarked"
    )
    place = sitting.places[name]
    if is_defined or not sitting.paper.questions or place is None:
        return False
    is_ours = place in [sitting.places[ours] for ours in sitting.paper.names]
    return is_ours or not originals.tagged(sitting.cells[place], "exercise")


def _title(sitting: Sitting) -> str:
    prose = "\n".join(cell["source"] for cell in sitting.cells if cell["cell_type"] == "markdown")
    return [*re.findall(r"^# +(.+)", prose, re.M), "untitled"][0]


def _notes(sitting: Sitting, unset: Sequence[str], own: Sequence[str]) -> list[str]:
    paper = sitting.paper
    notes = [f"Edition {paper.edition}."] if paper.edition else []
    if unset:
        notes.append(f"Not set in this chapter, and not counted: {', '.join(unset)}.")
    if own:
        notes.append(f"{OWN_DEFINITIONS}: {', '.join(own)}.")
    code = assignment.code(sitting.cells)
    if any(INSIDES.search(code[k]) and not paper.has(sitting.cells[k]) for k in code):
        notes.append("Its code reaches into the checker: read it.")
    faults = [
        f"Cell {k + 1}: {outcome.fault}"
        for k, outcome in sitting.outcomes.items()
        if outcome.fault and k not in sitting.places.values()
    ]
    return notes + faults[:MOST_FAULTS_NOTED]
