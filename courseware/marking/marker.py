"""The part of ``workbook mark`` that runs in the student's kernel.

It replaces ``check``, and writes each verdict to a file. So nothing that a cell prints or displays
can be mistaken for a verdict.
"""

import builtins
import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import courseware
from courseware.checks.exercise import EXERCISES, Question
from courseware.explorers.figure import FIGURES, show

UNDEFINED = "Nothing here defines this exercise. Give the notebook that defines it with --master."


class Marker:
    def __init__(self, shell: Any, record: str) -> None:
        self._shell = shell
        self._record = record
        self._master_exercises: dict[str, Question] = {}
        self._is_recording = True
        replacements = {"check": self.check, "show": _show_own, "explore": _skip, "progress": _skip}
        vars(courseware).update(replacements)  # This also covers course_lib.classroom.
        vars(builtins)["_marker"] = self  # A builtin survives %reset.
        shell.ask_exit = sys.exit  # exit() then ends a cell, and not the kernel.

    def load_master(self, cells: Sequence[str], names: Sequence[str]) -> None:
        """Load these exercises from a teacher's cells, in a namespace hidden from the student."""
        variables = {"__name__": "__main__"}
        errors = []
        self._is_recording = False
        for source in cells:
            try:
                exec(self._shell.transform_cell(source), variables)
            except Exception as error:
                errors.append(f"; a cell stopped with {type(error).__name__}: {error}")
        self._is_recording = True
        for name in names:
            if name not in EXERCISES:
                raise ValueError(f"it does not define the exercise {name!r}{''.join(errors[:1])}")
            self._master_exercises[name] = EXERCISES[name]

    def salvage(self, statements: Sequence[str]) -> None:
        """Run those statements of a broken cell that work, because later cells may need them."""
        for statement in statements:
            with suppress(Exception):
                exec(statement, self._shell.user_ns)

    def check(self, name: str, answer: Any, *_: Any, **__: Any) -> None:
        if not self._is_recording:
            return
        if name in EXERCISES:
            verdict = self._master_exercises.get(name, EXERCISES[name]).grade(answer)
            row = [name, verdict.status, str(verdict.advice)]
        else:
            row = [str(name), "unmarked", UNDEFINED]
        with open(self._record, "a", encoding="utf-8") as file:
            file.write(json.dumps(row) + "\n")


def _show_own(name: str, *data: Any, **options: Any) -> None:
    if name not in FIGURES.defined_in:
        show(name, *data, **options)


def _skip(*_: Any, **__: Any) -> None:
    """Explorers and lists of progress are not needed for marking."""
