"""Running one notebook from top to bottom, and collecting the verdicts of its checks."""

import ast
import json
import tempfile
from collections import Counter
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path

from courseware.checks.exercise import EXERCISES
from courseware.copies import originals, student_notebooks
from courseware.files import PACKAGE, ROOT
from courseware.marking import assignment, sources, support_files
from courseware.marking.assignment import Cell, ProblemSet
from courseware.marking.kernel import STARTUP, Kernel, Outcome, fresh_kernel

SYNTAX_ERRORS = ("SyntaxError", "IndentationError", "TabError")
HARMLESS = sources.IMPORTS + sources.DEFINITIONS
NO_ANSWER = ("missing", "No cell answers this exercise.")


@dataclass
class NotebookRun:
    """``find`` gives the files submitted with the notebook. ``seconds`` is each cell's limit."""

    problem_set: ProblemSet
    cells: Sequence[Cell]
    find: support_files.Finder
    seconds: float
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    verdicts: dict[str, tuple[str, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.extra = assignment.extra_questions(self.problem_set, self.cells)
        self.answer_cells = {
            question.name: assignment.answer_cell(question, self.problem_set, self.cells)
            for question in [*self.problem_set.questions, *self.extra]
        }
        self._fatal: Counter[int] = Counter()

    async def execute(self) -> None:
        """Run every cell. If one kills the kernel, start again without it."""
        is_complete = False
        while not is_complete:
            async with self._prepared() as (kernel, record):
                is_complete = await self._run_cells(kernel, record)
                self.verdicts = _verdicts(record)

    def result(self, name: str) -> tuple[str, str]:
        """The status and the advice."""
        verdict = self.verdicts.get(name)
        if verdict and verdict[0] != "unattempted":
            return verdict
        failures = [
            outcome
            for k, outcome in self.outcomes.items()
            if k == self.answer_cells[name]
            or name in student_notebooks.names_checked(self.cells[k])
            if outcome.error
        ]
        if failures:
            return failures[-1].status, failures[-1].error
        return verdict or NO_ANSWER

    @asynccontextmanager
    async def _prepared(self) -> AsyncIterator[tuple[Kernel, Path]]:
        with tempfile.TemporaryDirectory(prefix="workbook-", ignore_cleanup_errors=True) as name:
            private = Path(name)
            folder = private / "work"
            folder.mkdir()
            record = private / "verdicts"
            record.touch()
            support_files.copy_needed(assignment.code(self.cells).values(), self.find, folder)
            if self.problem_set.master:
                find_for_master = support_files.in_folder(self.problem_set.master.parent)
                support_files.copy_needed(self.problem_set.code, find_for_master, folder)
            async with fresh_kernel(folder, private) as kernel:
                outcome = await kernel.run(self._preamble(record), max(STARTUP, self.seconds))
                if outcome.error:
                    raise RuntimeError(outcome.error.removeprefix("ValueError: "))
                yield kernel, record

    def _preamble(self, record: Path) -> str:
        lines = ["import sys"]
        if ROOT != PACKAGE:  # The kernel must use this checkout, even if another is installed.
            lines.append(f"sys.path.insert(0, {str(ROOT)!r})")
        lines.append("from courseware.marking.marker import Marker")
        lines.append(f"Marker(get_ipython(), {str(record)!r})")
        if own := [name for name in self.problem_set.names if name not in EXERCISES.defined_in]:
            lines.append(f"_marker.load_master({self.problem_set.code!r}, {own!r})")
        # The first cell's imports, in case the student has deleted them.
        given = [cell for cell in self.problem_set.cells if not originals.tagged(cell, "solution")]
        imports = sources.only(next(iter(assignment.code(given).values()), ""), sources.IMPORTS)
        return "\n".join([*lines, "del Marker", f"_marker.salvage({imports!r})"])

    async def _run_cells(self, kernel: Kernel, record: Path) -> bool:
        for k, source in assignment.code(self.cells).items():
            if k in self._fatal:
                # After one crash, run only its imports and definitions. After two, skip it.
                if self._fatal[k] > 1:
                    continue
                outcome = await self._salvage(kernel, source, HARMLESS)
            else:
                outcome = self.outcomes[k] = await self._run_cell(kernel, k, source, record)
            if outcome.is_fatal:
                self._fatal[k] += 1
                return False
        return True

    async def _run_cell(self, kernel: Kernel, k: int, source: str, record: Path) -> Outcome:
        known = {*self.problem_set.names, *EXERCISES.defined_in}
        if originals.tagged(self.cells[k], "exercise"):
            known.update(student_notebooks.names_checked(self.cells[k]))
        outcome = await kernel.run(sources.redirected(source, known, "_marker.check"), self.seconds)
        if outcome.error:
            if not outcome.is_fatal:
                kinds = (ast.stmt,) if outcome.error.startswith(SYNTAX_ERRORS) else HARMLESS
                outcome.is_fatal = (await self._salvage(kernel, source, kinds)).is_fatal
            return outcome
        for question in self.problem_set.questions:
            is_here = self.answer_cells[question.name] == k and question.answer
            if is_here and question.name not in _verdicts(record):  # Its check has been deleted.
                call = f"_marker.check({question.name!r}, {question.answer})"
                checked = await kernel.run(call, self.seconds)
                if checked.error:
                    return checked
        return outcome

    async def _salvage(self, kernel: Kernel, source: str, kinds: tuple[type, ...]) -> Outcome:
        return await kernel.run(f"_marker.salvage({sources.only(source, kinds)!r})", self.seconds)


def _verdicts(record: Path) -> dict[str, tuple[str, str]]:
    """The last attempt at each exercise."""
    verdicts: dict[str, tuple[str, str]] = {}
    whole_lines = record.read_text(encoding="utf-8").split("\n")[:-1]
    for name, status, advice in map(json.loads, whole_lines):
        if status != "unattempted" or name not in verdicts:
            verdicts[name] = status, advice
    return verdicts
