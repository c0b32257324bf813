"""What a student wrote and drew for an investigation, which only a teacher can judge."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from courseware.copies import originals
from courseware.marking.assignment import Cell
from courseware.marking.execute import Sitting
from courseware.marking.kernel import PICTURES

NEW_SECTION = re.compile(r"^#+ (Exercise |Your progress)", re.M)


class Investigation(NamedTuple):
    name: str
    words: str
    pictures: list[tuple[str, str]]
    code: str
    printed: str


def investigations(sitting: Sitting) -> Iterator[Investigation]:
    for question in [*sitting.paper.questions, *sitting.further]:
        section = _section(sitting, question.name, question.heading)
        asks_for_words = any(originals.tagged(sitting.cells[k], "words") for k in section)
        if question.is_investigation or asks_for_words:
            yield _gathered(question.name, sitting, section)


def _section(sitting: Sitting, name: str, heading: str) -> list[int]:
    """The cells between the exercise's heading and the next, or else from its answer onward."""
    cells = sitting.cells
    headings = [
        k
        for k, cell in enumerate(cells)
        if cell["cell_type"] == "markdown" and NEW_SECTION.search(cell["source"])
    ]
    own = [k for k in headings if heading and heading in cells[k]["source"]]
    place = sitting.places[name]
    if place is None:
        if not own:
            return []
        place = own[0]
    answers = [k for k in sitting.places.values() if k is not None and k != place]
    before = max((k for k in headings + answers if k <= place), default=-1)
    first = before + 1 if before in headings else place
    end = min((k for k in headings + answers if k > place), default=len(cells))
    return list(range(first, end))


def _gathered(name: str, sitting: Sitting, section: list[int]) -> Investigation:
    words = []
    pictures = []
    code = []
    printed = []
    for k in section:
        cell = sitting.cells[k]
        if k in sitting.outcomes:
            code.append(cell["source"])
            printed.append(sitting.outcomes[k].text)
            pictures += sitting.outcomes[k].pictures
        elif not (sitting.paper.has(cell) or _is_help(cell)):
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
