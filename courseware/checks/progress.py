"""Checking an answer, and listing the exercises that have been passed so far."""

import html
from dataclasses import dataclass
from typing import Any

from IPython.display import display

from course_lib._support.console import printable
from courseware.checks import exercise_list
from courseware.checks.attempt import students_line
from courseware.checks.exercise import grade
from courseware.checks.slow_notice import Notice
from courseware.checks.verdict import LOOKS, UNATTEMPTED, Verdict

_latest: dict[str, str] = {}
"""The status of each exercise that has been checked in this kernel."""

_lists: list[tuple[Any, "Progress"]] = []
"""The lists on the page, with their display handles."""

_assessed = False

WITHOUT_ADVICE = {
    "correct": Verdict("correct"),
    "wrong": Verdict("wrong", "This work is assessed, so the check does not say why."),
    "unattempted": UNATTEMPTED,
}


@dataclass(frozen=True, repr=False)
class Progress:
    """The list of a notebook's exercises, with the latest verdict on each."""

    contents: exercise_list.Contents

    @property
    def headings(self) -> dict[str, str]:
        return self.contents.headings(_latest)

    def _total(self) -> str:
        passed = [_latest.get(name) for name in self.headings].count("correct")
        return f"Passed: {passed} of {len(self.headings)}"

    def _rows(self) -> list[tuple[str, str, str]]:
        looks = (LOOKS[_latest.get(name, "unattempted")] for name in self.headings)
        pairs = zip(looks, self.headings.values(), strict=True)
        return [(look.mark, look.colour, heading) for look, heading in pairs]

    def __repr__(self) -> str:
        rows = (f"{mark} {text}" for mark, _, text in self._rows())
        return printable("\n".join([self._total(), *rows]))

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<br><b style="color: {colour}">{mark}</b> {html.escape(heading)}'
            for mark, colour, heading in self._rows()
        )
        style = "border: 1px solid #8888; padding: 0.5em 0.8em; line-height: 1.7"
        return f'<div class="progress-list" style="{style}"><b>{self._total()}</b>{rows}</div>'


def assessed() -> None:
    """Make ``check`` say only whether an answer is right or wrong, until the kernel restarts.

    ``grade`` is not affected. ``workbook handout --assessed`` puts this call into each notebook.
    """
    global _assessed
    _assessed = True


def check(name: str, answer: Any) -> None:
    """Check an answer and display the verdict. A wrong answer does not raise an error.

    A slow check shows a notice while it runs. You can stop it by interrupting the kernel.

    Parameters
    ----------
    name : str
        The exercise's name.
    answer : object
        What the exercise asks for: numbers, a function, a sympy expression, or ``(found, x, y)``.
    """
    with Notice() as notice:
        try:
            verdict = grade(name, answer)
            if _assessed:
                verdict = WITHOUT_ADVICE[verdict.status]
        except KeyboardInterrupt as interrupt:
            verdict = _interrupted(students_line(interrupt, answer))
    changed = verdict.status != _latest.get(name)
    _latest[name] = verdict.status
    notice.replace_with(verdict)
    for handle, listed in _lists:
        if changed and name in listed.headings:
            handle.update(listed)


def _interrupted(line: str) -> Verdict:
    if not line:
        return Verdict("wrong", "You interrupted the check. Run the cell again to repeat it.")
    return Verdict(
        "wrong",
        f"You interrupted the check while your code was at “{line}”. If that is in a loop, "
        "make sure that the loop can end.",
    )


def progress(chapter: int | str | None = None) -> None:
    """Display which of a chapter's exercises have been passed.

    The list is updated by each later ``check``. Nothing is stored: the answers are in the notebook,
    and Run All checks them again.

    Parameters
    ----------
    chapter : int or str, optional
        The chapter's number, or the file name of a notebook of your own. Without it, the list has
        every exercise that has been checked.
    """
    listed = Progress(exercise_list.contents(chapter))
    if handle := display(listed, display_id=True):  # There is none outside a kernel.
        _lists.append((handle, listed))
