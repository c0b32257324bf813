"""Which cells of a copy are ours and which are its owner's, and where each belongs."""

import re
from collections import Counter
from dataclasses import dataclass

from courseware.copies import originals, student_notebooks
from courseware.copies.updating import edition_records
from courseware.copies.updating.edition_records import Cell, Edition

OUR_ID = re.compile(r"c\d\d-[\w-]+")

EARLIER_ID = "earlier-exercises"
"""The heading under which an update keeps the exercises that have left the chapter."""


@dataclass
class Entry:
    cell: Cell
    ours: bool
    """Whether it is as we wrote it."""
    exercise: str = ""
    """The name of the exercise that it belongs to, if any."""
    role: str = ""
    """As ``record.role`` gives it, but "exercise" is any cell that answers."""


def has_our_id(cell: Cell) -> bool:
    return bool(OUR_ID.fullmatch(str(cell.get("id"))))


def entries(cells: list[Cell], known: list[Edition], trust_ids: bool) -> list[Entry]:
    """``trust_ids`` is for an edition that is not ``known``: our id then marks a cell as ours."""
    defined_in: dict[str, set[str]] = {}
    for edition in known:
        for mark, name in edition:
            defined_in.setdefault(mark, set()).add(name)
    names = {name for edition in known for _, name in edition if name}
    cells = [c for c in cells if originals.source(c).strip() and c.get("id") != EARLIER_ID]
    with_our_id = {edition_records.fingerprint(cell) for cell in cells if has_our_id(cell)}
    ids = Counter(str(cell.get("id")) for cell in cells)

    found = []
    for cell in cells:
        mark = edition_records.fingerprint(cell)
        entry = Entry(cell, ours=False, role=edition_records.role(cell))
        checked = [name for name in student_notebooks.names_checked(cell) if name in names]
        if mark in defined_in:
            entry.ours = has_our_id(cell) or mark not in with_our_id  # or else it is a duplicate
            if entry.ours and len(defined_in[mark]) == 1:
                (entry.exercise,) = defined_in[mark]
        elif trust_ids and has_our_id(cell) and ids[cell["id"]] == 1:
            entry.ours = entry.role not in ("exercise", "words") and not checked
        if checked and (entry.role == "exercise" or entry.exercise):
            entry.exercise = checked[-1]
            entry.role = "exercise"
        found.append(entry)
    _find_untagged_answers(found, names)
    _join_neighbours(found)
    return found


def _find_untagged_answers(found: list[Entry], names: set[str]) -> None:
    """An answer written in a new cell, where the cell that we gave has gone."""
    answered = {entry.exercise for entry in found if entry.role == "exercise"}
    for entry in found:
        if not entry.ours and not entry.exercise:
            unanswered = names - answered
            if checked := [
                n for n in student_notebooks.names_checked(entry.cell) if n in unanswered
            ]:
                entry.exercise = checked[-1]
                entry.role = "exercise"


def _join_neighbours(found: list[Entry]) -> None:
    """A student's cell goes with the answer that it leads up to, or else with what it follows."""
    coming = ""
    for entry in reversed(found):
        if entry.role == "exercise" and entry.exercise:
            coming = entry.exercise
        elif entry.ours or entry.role in edition_records.AFTER_THE_ANSWER:
            coming = ""
        else:
            entry.exercise = coming
            if edition_records.HEADING.search(originals.source(entry.cell)):
                coming = ""
    previous = ""
    for entry in found:
        if not entry.exercise and (entry.role or not entry.ours):
            entry.exercise = previous
        previous = entry.exercise
