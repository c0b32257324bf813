"""Which cells of a copy are the workbook's and which the student's, and the exercise of each."""

import re
from collections import Counter
from dataclasses import dataclass

from courseware.copies import originals, student_notebooks
from courseware.copies.updating import edition_records
from courseware.copies.updating.edition_records import Cell, Edition

WORKBOOK_ID = re.compile(r"c\d\d-[\w-]+")

EARLIER_ID = "earlier-exercises"
"""The id of the heading under which an update keeps exercises that the chapter no longer has."""


@dataclass
class Entry:
    cell: Cell
    unedited: bool
    """Whether it is one of the workbook's cells, unedited."""
    exercise: str = ""
    """The name of the exercise that it belongs to, if any."""
    role: str = ""
    """As in ``edition_records.role``, except that any cell with an answer is an "exercise"."""


def has_workbook_id(cell: Cell) -> bool:
    return bool(WORKBOOK_ID.fullmatch(str(cell.get("id"))))


def entries(cells: list[Cell], known: list[Edition], trust_ids: bool) -> list[Entry]:
    """Classify the cells of a copy.

    ``trust_ids`` is for an edition that is not ``known``. A cell with one of the workbook's ids is
    then assumed to be unedited.
    """
    exercises_of: dict[str, set[str]] = {}
    for edition in known:
        for fingerprint, name in edition:
            exercises_of.setdefault(fingerprint, set()).add(name)
    names = {name for edition in known for _, name in edition if name}
    cells = [c for c in cells if originals.source(c).strip() and c.get("id") != EARLIER_ID]
    with_workbook_id = set(map(edition_records.fingerprint, filter(has_workbook_id, cells)))
    ids = Counter(str(cell.get("id")) for cell in cells)

    found = []
    for cell in cells:
        fingerprint = edition_records.fingerprint(cell)
        entry = Entry(cell, unedited=False, role=edition_records.role(cell))
        checked = [name for name in student_notebooks.names_checked(cell) if name in names]
        if fingerprint in exercises_of:
            is_duplicate = fingerprint in with_workbook_id and not has_workbook_id(cell)
            entry.unedited = not is_duplicate
            if entry.unedited and len(exercises_of[fingerprint]) == 1:
                (entry.exercise,) = exercises_of[fingerprint]
        elif trust_ids and has_workbook_id(cell) and ids[cell["id"]] == 1:
            entry.unedited = entry.role not in ("exercise", "words") and not checked
        if checked and (entry.role == "exercise" or entry.exercise):
            entry.exercise = checked[-1]
            entry.role = "exercise"
        found.append(entry)
    _find_untagged_answers(found, names)
    _join_neighbours(found)
    return found


def _find_untagged_answers(found: list[Entry], names: set[str]) -> None:
    """Find answers in new cells, for exercises whose own answer cell has been deleted."""
    unanswered = names - {entry.exercise for entry in found if entry.role == "exercise"}
    for entry in found:
        checked = [n for n in student_notebooks.names_checked(entry.cell) if n in unanswered]
        if checked and not entry.unedited and not entry.exercise:
            entry.exercise = checked[-1]
            entry.role = "exercise"


def _join_neighbours(found: list[Entry]) -> None:
    """Assign a student's cell to the answer that follows it, or else to the exercise above it."""
    next_exercise = ""
    for entry in reversed(found):
        if entry.role == "exercise" and entry.exercise:
            next_exercise = entry.exercise
        elif entry.unedited or entry.role in edition_records.AFTER_THE_ANSWER:
            next_exercise = ""
        else:
            entry.exercise = next_exercise
            if edition_records.HEADING.search(originals.source(entry.cell)):
                next_exercise = ""
    previous = ""
    for entry in found:
        if not entry.exercise and (entry.role or not entry.unedited):
            entry.exercise = previous
        previous = entry.exercise
