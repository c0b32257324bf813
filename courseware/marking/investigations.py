"""What a student wrote and plotted for an investigation, which the teacher marks by reading."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from courseware.copies import originals
from courseware.marking.assignment import Cell
from courseware.marking.execute import NotebookRun
from courseware.marking.kernel import PICTURES

NEW_SECTION = re.compile(r"^#+ (Exercise |Your progress)", re.M)


class Investigation(NamedTuple):
    name: str
    words: str
    pictures: list[tuple[str, str]]
    code: str
    printed: str


def investigations(run: NotebookRun) -> Iterator[Investigation]:
    for question in [*run.problem_set.questions, *run.extra]:
        section = _section(run, question.name, question.heading)
        asks_for_words = any(originals.tagged(run.cells[k], "words") for k in section)
        if question.is_investigation or asks_for_words:
            yield _gathered(question.name, run, section)


def _section(run: NotebookRun, name: str, heading: str) -> list[int]:
    """The cells between the exercise's heading and the next, or else from its answer onward."""
    cells = run.cells
    headings = [
        k
        for k, cell in enumerate(cells)
        if cell["cell_type"] == "markdown" and NEW_SECTION.search(cell["source"])
    ]
    own = [k for k in headings if heading and heading in cells[k]["source"]]
    place = run.answer_cells[name]
    if place is None:
        if not own:
            return []
        place = own[0]
    answers = [k for k in run.answer_cells.values() if k is not None and k != place]
    before = max((k for k in headings + answers if k <= place), default=-1)
    first = before + 1 if before in headings else place
    end = min((k for k in headings + answers if k > place), default=len(cells))
    return list(range(first, end))


def _gathered(name: str, run: NotebookRun, section: list[int]) -> Investigation:
    words = []
    pictures = []
    code = []
    printed = []
    for k in section:
        cell = run.cells[k]
        if k in run.outcomes:
            code.append(cell["source"])
            printed.append(run.outcomes[k].text)
            pictures += run.outcomes[k].pictures
        elif not (run.problem_set.has(cell) or _is_help(cell)):
            words.append(cell["source"].strip())
            pictures += _pasted(cell)
    text = "\n\n".join(words).strip()
    return Investigation(name, text, pictures, "\n\n".join(code), "".join(printed))


def _is_help(cell: Cell) -> bool:
    is_tagged = originals.tagged(cell, "hint") or originals.tagged(cell, "solution")
    return is_tagged and cell["source"].rstrip().endswith("</details>")


def _pasted(cell: Cell) -> list[tuple[str, str]]:
    try:
        bundles = cell.get("attachments", {}).values()
        return [(kind, "".join(one[kind])) for one in bundles for kind in PICTURES if kind in one]
    except (AttributeError, TypeError):
        return []
