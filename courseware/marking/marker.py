"""The part of ``workbook mark`` that lives in the student's kernel.

It takes the place of ``check``, and writes each verdict to a file. Nothing that a cell prints or
displays can pass for one.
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

UNDEFINED = "Nothing here defines this exercise. Give the notebook that sets it with --master."


class Marker:
    def __init__(self, shell: Any, record: str) -> None:
        self._shell = shell
        self._record = record
        self._teachers: dict[str, Question] = {}
        self._is_listening = True
        stand_ins = {"check": self.check, "show": _show_own, "explore": _skip, "progress": _skip}
        vars(courseware).update(stand_ins)
        vars(builtins)["_marker"] = self  # There it outlasts %reset.
        shell.ask_exit = sys.exit  # exit() then ends a cell, and not the kernel.

    def learn(self, cells: Sequence[str], names: Sequence[str]) -> None:
        """Take these exercises from a teacher's cells, whose variables the student never sees."""
        variables = {"__name__": "__main__"}
        faults = []
        self._is_listening = False
        for source in cells:
            try:
                exec(self._shell.transform_cell(source), variables)
            except Exception as error:
                faults.append(f"; a cell stopped with {type(error).__name__}: {error}")
        self._is_listening = True
        for name in names:
            if name not in EXERCISES:
                raise ValueError(f"it does not define the exercise {name!r}{''.join(faults[:1])}")
            self._teachers[name] = EXERCISES[name]

    def salvage(self, statements: Sequence[str]) -> None:
        """Run what can be run of a broken cell, since later cells may need it."""
        for statement in statements:
            with suppress(Exception):
                exec(statement, self._shell.user_ns)

    def check(self, name: str, answer: Any, *_: Any, **__: Any) -> None:
        if not self._is_listening:
            return
        if name in EXERCISES:
            verdict = self._teachers.get(name, EXERCISES[name]).grade(answer)
            row = [name, verdict.status, str(verdict.advice)]
        else:
            row = [str(name), "unmarked", UNDEFINED]
        with open(self._record, "a", encoding="utf-8") as file:
            file.write(json.dumps(row) + "\n")


def _show_own(name: str, *data: Any, **options: Any) -> None:
    if name not in FIGURES.defined_in:
        show(name, *data, **options)


def _skip(*_: Any, **__: Any) -> None:
    """Nobody looks at an explorer or a list of progress here."""
