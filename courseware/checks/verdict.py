"""The result of a check, and how it is displayed."""

import base64
import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from course_lib._support import validation
from course_lib._support.console import printable
from courseware.checks import curves


class Look(NamedTuple):
    mark: str
    words: str
    colour: str


LOOKS = {
    "correct": Look("✓", "Correct.", "#009E73"),
    "wrong": Look("✗", "Not yet.", "#D55E00"),
    "unattempted": Look("○", "Not attempted yet.", "#888888"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of checking an answer. It counts as true only if the answer is correct.

    Parameters
    ----------
    status : {"correct", "wrong", "unattempted"}
        The outcome.
    advice : str
        Plain text for the student.
    panels : sequence
        Plots of a wrong answer beside the right one, from ``Curve.compare``.
    """

    status: Literal["correct", "wrong", "unattempted"]
    advice: str = ""
    panels: Sequence[curves.Panel] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        validation.one_of("status", self.status, LOOKS)

    def __bool__(self) -> bool:
        """True only if correct, so that ``assert grade(...)`` cannot pass a blank answer."""
        return self.status == "correct"

    def __repr__(self) -> str:
        mark, words, _ = LOOKS[self.status]
        return printable(f"{mark} {words} {self.advice}".strip())

    def _repr_html_(self) -> str:
        mark, words, colour = LOOKS[self.status]
        style = f"border-left: 5px solid {colour}; background: {colour}1A; padding: 0.5em 0.8em"
        advice = html.escape(self.advice)
        return f'<div style="{style}"><b>{mark} {words}</b> {advice}{self._plot()}</div>'

    def _plot(self) -> str:
        if not self.panels:
            return ""
        png, width = curves.draw(self.panels)
        source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        alt = html.escape(curves.description(self.panels))
        return f'<br><img src="{source}" alt="{alt}" width="{width}" style="margin-top: 0.5em">'


UNATTEMPTED = Verdict("unattempted", "Replace the ... and run the cell again.")


class Rejected(Exception):
    """Raised with the verdict on an answer that cannot be compared with the right one."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict)
        self.verdict = verdict


def wrong(advice: str) -> Rejected:
    return Rejected(Verdict("wrong", advice))
