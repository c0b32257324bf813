"""Marking every submission, several at a time."""

import asyncio
import re
from collections.abc import Callable, Sequence
from functools import partial

from course_lib._support.progress import Progress
from courseware.checks.exercise import EXERCISES
from courseware.copies import originals
from courseware.marking import assignment
from courseware.marking.assignment import ProblemSet
from courseware.marking.execute import NotebookRun
from courseware.marking.investigations import Investigation, investigations
from courseware.marking.marks import Mark, MarkedNotebook
from courseware.marking.submissions import Submission, SubmittedFiles

OWN_DEFINITIONS = "Marked by the notebook's own definitions, which a student can change"
CHECKER_INTERNALS = re.compile(
    r"(courseware|classroom)(\.| +import [\w, (]*\b)"
    r"(chapters|retired|checks|marking|registry|toolkit|exercises)\b"
    r"|classroom\._|\bEXERCISES\b|\b_marker\b"
)
MAX_ERRORS_NOTED = 3

InvestigationStore = Callable[[int, list[Investigation]], None]
"""Stores a submission's investigations by its number, so that no picture stays in memory."""


class _Unreadable(Exception):
    """A file has nothing to mark. The message says why."""


class BatchMarker:
    def __init__(
        self, files: SubmittedFiles, masters: Sequence[ProblemSet], seconds: float
    ) -> None:
        self._files = files
        self._masters = masters
        self._seconds = seconds

    def mark_all(
        self, submissions: Sequence[Submission], jobs: int, keep: InvestigationStore
    ) -> list[MarkedNotebook]:
        # The default event loop on Windows cannot wait on a kernel's sockets.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            for master in self._masters:
                runner.run(self._check_master(master))
            return runner.run(self._mark_all(submissions, jobs, keep))

    async def _check_master(self, master: ProblemSet) -> None:
        try:
            await NotebookRun(master, [], lambda name: {}, self._seconds).execute()
        except RuntimeError as error:
            raise ValueError(f"{master.master} cannot be used as a master: {error}") from None

    async def _mark_all(
        self, submissions: Sequence[Submission], jobs: int, keep: InvestigationStore
    ) -> list[MarkedNotebook]:
        waiting = enumerate(submissions)
        results: dict[int, MarkedNotebook] = {}

        async def work() -> None:
            for number, submission in waiting:
                results[number], found = await self._mark(submission)
                keep(number, found)
                progress(len(results))

        with Progress(f"Marking {len(submissions)} files", len(submissions)) as progress:
            await asyncio.gather(*(work() for _ in range(min(jobs, len(submissions)))))
        return [results[number] for number in sorted(results)]

    async def _mark(self, submission: Submission) -> tuple[MarkedNotebook, list[Investigation]]:
        marked = MarkedNotebook(submission.student, str(submission.file.name))
        try:
            run = self._prepare(submission)
            await _execute(run)
            found = list(investigations(run))
        except _Unreadable as error:
            marked.marks = [Mark("", "unreadable", str(error))]
            return marked, []
        except Exception as error:  # One bad file must not stop the marking of the rest.
            marked.marks = [Mark("", "unmarked", f"It could not be run: {error!r}")]
            return marked, []
        words = {investigation.name: investigation.words for investigation in found}
        names = _names(run)
        marked.chapter = run.problem_set.title or _title(run)
        marked.marks = [Mark(name, *run.result(name), words.get(name, "")) for name in names]
        extra = names[len(run.problem_set.names) :]
        if run.problem_set.questions:
            marked.uncounted = [name for name in extra if name in EXERCISES.defined_in]
        own = [name for name in extra if name not in EXERCISES.defined_in]
        marked.notes = _notes(run, marked.uncounted, own)
        if any(mark.status != "unattempted" for mark in marked.marks):
            marked.digest = originals.digest({"cells": run.cells})
        return marked, found

    def _prepare(self, submission: Submission) -> NotebookRun:
        file = submission.file
        if file.error:
            raise _Unreadable(file.error)
        try:
            notebook = assignment.read(file.path)
        except OSError as error:
            raise _Unreadable(f"It cannot be opened: {error.strerror}.") from None
        except ValueError:
            raise _Unreadable(
                "It cannot be read as a notebook: it is damaged, of another kind, or too large. "
                "Ask for it again."
            ) from None
        problem_set = assignment.problem_set_for(notebook, self._masters)
        find = partial(self._files.beside, file)
        run = NotebookRun(problem_set, notebook["cells"], find, self._seconds)
        if not run.answer_cells:
            raise _Unreadable("It is not a chapter and checks no exercise. Is it the right file?")
        return run


async def _execute(run: NotebookRun) -> None:
    try:
        await run.execute()
    except RuntimeError:  # Another program can take a port just as the kernel starts.
        await run.execute()


def _names(run: NotebookRun) -> list[str]:
    """The exercises that get a row."""
    extra = [question.name for question in run.extra]
    return run.problem_set.names + [name for name in extra if not _is_typo(run, name)]


def _is_typo(run: NotebookRun, name: str) -> bool:
    """Whether a name that a chapter checks is undefined, and was not added by a teacher."""
    is_defined = (
        name in EXERCISES.defined_in or run.verdicts.get(name, ["unmarked"])[0] != "unmarked"
    )
    place = run.answer_cells[name]
    if is_defined or not run.problem_set.questions or place is None:
        return False
    is_ours = place in [run.answer_cells[ours] for ours in run.problem_set.names]
    return is_ours or not originals.tagged(run.cells[place], "exercise")


def _title(run: NotebookRun) -> str:
    prose = "\n".join(cell["source"] for cell in run.cells if cell["cell_type"] == "markdown")
    return [*re.findall(r"^# +(.+)", prose, re.M), "untitled"][0]


def _notes(run: NotebookRun, uncounted: Sequence[str], own: Sequence[str]) -> list[str]:
    problem_set = run.problem_set
    notes = [f"Edition {problem_set.edition}."] if problem_set.edition else []
    if uncounted:
        notes.append(f"Not part of this chapter, and not counted: {', '.join(uncounted)}.")
    if own:
        notes.append(f"{OWN_DEFINITIONS}: {', '.join(own)}.")
    code = assignment.code(run.cells)
    if any(CHECKER_INTERNALS.search(code[k]) and not problem_set.has(run.cells[k]) for k in code):
        notes.append("Its code uses the checker's internals: read it.")
    errors = [
        f"Cell {k + 1}: {outcome.error}"
        for k, outcome in run.outcomes.items()
        if outcome.error and k not in run.answer_cells.values()
    ]
    return notes + errors[:MAX_ERRORS_NOTED]
