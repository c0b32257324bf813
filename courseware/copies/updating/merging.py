"""Merging a student's work into a new edition of a chapter."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from courseware.copies import originals, strip_solutions, student_notebooks
from courseware.copies.updating import definitions, edition_records
from courseware.copies.updating.cell_origins import EARLIER_ID, Entry, has_workbook_id
from courseware.copies.updating.edition_records import Cell, Edition

MIN_SIMILARITY = 0.5
"""Two cells are versions of the same cell if at least this fraction of their words agree."""

EARLIER = (
    "### From an earlier edition\n\n"
    "These exercises are no longer in the chapter. Your work on them is here, and their checks "
    "still run. Their equation numbers are those of the earlier edition."
)
YOUR_VERSION = {
    "markdown": "*You had edited a cell that this edition changes. Your version follows.*",
    "code": "*You had edited a cell that this edition changes. Your version comes first.*",
}


@dataclass
class Merged:
    cells: list[Cell] = field(default_factory=list)
    answers: list[str] = field(default_factory=list)
    """The exercises that the student had answered."""
    others: int = 0
    """How many other cells of the student's there are."""
    notes: list[str] = field(default_factory=list)
    """What the student should look at."""


def merge(old: list[Entry], base: Edition, new: list[Cell]) -> Merged:
    """``base`` is the edition from which the copy, ``old``, was made."""
    merger = _Merger(old, base, new)
    for entry in old:
        merger.take(entry)
    return merger.finish()


class _Merger:
    """Goes through the old copy, while ``position`` tracks the same place in the new edition."""

    def __init__(self, old: list[Entry], base: Edition, new: list[Cell]) -> None:
        self.old = old
        self.new = new
        self.base = {fingerprint for fingerprint, _ in base}
        self.fingerprints = [_fingerprint_in(self.base, cell) for cell in new]
        self.exercises = [name for _, name in edition_records.edition(new)]
        self.unedited = {edition_records.fingerprint(entry.cell) for entry in old if entry.unedited}
        self.worked = {entry.exercise for entry in old if not entry.unedited}
        for entry in old:
            if not entry.unedited:
                self.worked.update(student_notebooks.names_checked(entry.cell))
        self.position = -1
        self.after: dict[int, list[Cell]] = defaultdict(list)
        self.replaced: dict[int, Cell] = {}  # the cell that takes over each new cell's id
        self.earlier: list[Entry] = []
        self.merged = Merged()

    def take(self, entry: Entry) -> None:
        if entry.exercise and entry.exercise not in self.exercises:
            if entry.exercise in self.worked:
                self.earlier.append(entry)
        elif entry.unedited:
            self._follow(entry)
        elif entry.role in ("exercise", "words") and (k := self._matching_cell(entry)) is not None:
            self._replace(k, entry.cell)
        else:
            self._add(entry)

    def _matching_cell(self, entry: Entry, role: str = "") -> int | None:
        """The new cell that plays this part in the entry's exercise."""
        for k, cell in enumerate(self.new):
            same_part = edition_records.role(cell) == (role or entry.role)
            if entry.exercise and self.exercises[k] == entry.exercise and same_part:
                return k
        return None

    def _follow(self, entry: Entry) -> None:
        """Move ``position`` to the new edition's version of an unedited cell."""
        fingerprint = edition_records.fingerprint(entry.cell)
        answer = self._matching_cell(entry, "exercise")
        if entry.role and (k := self._matching_cell(entry)) is not None:
            if self.replaced.get(k) is not self.new[k]:
                self._replace(k, self.new[k])  # Keep it, beside any edited duplicates.
        elif fingerprint in self.fingerprints and not entry.role:
            self.position = self.fingerprints.index(fingerprint)
        elif answer is not None:
            self.position = max(self.position, answer) if entry.role else answer - 1
        elif (k := self._most_similar(entry.cell)) is not None:
            self.position = k

    def _replace(self, k: int, cell: Cell) -> None:
        if self.replaced.get(k) is not self.new[k]:
            self.replaced[k] = cell
        self.after[k].append(cell)
        self.position = k

    def _add(self, entry: Entry) -> None:
        """Place a cell that the student has added or edited."""
        cell = entry.cell
        k = self._most_similar(cell)
        if k is not None and self._is_missing(k) and not _removes_assessment(cell, self.new[k]):
            self._replace(k, cell)
            return
        answer = self._matching_cell(entry, "exercise")
        if answer is not None and self.exercises[self.position] != entry.exercise:
            self.position = answer - 1
        if not has_workbook_id(cell):
            self.after[self.position].append(cell)
            return
        is_code = cell["cell_type"] == "code"
        note = _markdown(YOUR_VERSION["code" if is_code else "markdown"])
        if k is None:
            self.after[self.position].append(cell)
            self._note(f"Your edited cell {_quoted(cell)} is kept. This edition has no such cell.")
            return
        self.position = k
        # The student's code goes first, so that later cells use the new edition's definitions.
        self.after[k - 1 if is_code else k] += [note, cell]
        self._note(f"You and this edition both changed {_quoted(cell)}. Both versions are there.")

    def _is_missing(self, k: int) -> bool:
        """Whether a new cell was the same in the old edition, and is not in the copy."""
        unchanged = self.fingerprints[k] in self.base and self.fingerprints[k] not in self.unedited
        return unchanged and k not in self.replaced

    def _most_similar(self, cell: Cell) -> int | None:
        matcher = SequenceMatcher(b=_words(cell), autojunk=False)
        kind = cell["cell_type"], edition_records.role(cell)
        is_edited = edition_records.fingerprint(cell) not in self.unedited
        scores = {}
        for k, other in enumerate(self.new):
            if (other["cell_type"], edition_records.role(other)) != kind:
                continue
            if is_edited and self.fingerprints[k] in self.unedited:
                continue  # The copy still has that cell unedited, so this is a different one.
            matcher.set_seq1(_words(other))
            same_id = other.get("id") == cell.get("id")
            if same_id and self._is_missing(k):
                scores[k] = max(MIN_SIMILARITY, matcher.ratio())
            elif matcher.quick_ratio() >= MIN_SIMILARITY and matcher.ratio() >= MIN_SIMILARITY:
                scores[k] = matcher.ratio()
        return max(scores, key=scores.__getitem__, default=None)

    def finish(self) -> Merged:
        earlier = [_markdown(EARLIER) | {"id": EARLIER_ID}] if self.earlier else []
        for entry in self.earlier:
            if entry.unedited and entry.cell["cell_type"] == "markdown":
                entry.cell["source"] = _retitled(entry.cell["source"])
            earlier.append(entry.cell)
        in_exercises = [k for k, name in enumerate(self.exercises) if name]
        self.after[max(in_exercises, default=len(self.new) - 1)] += earlier

        cells = list(self.after[-1])
        for k, cell in enumerate(self.new):
            if k in self.replaced:
                self.replaced[k]["id"] = cell["id"]
            else:
                cells.append(cell)
            cells += self.after[k]
        self._describe()
        self.merged.cells, notes = definitions.with_definitions_restored(cells, self.old, earlier)
        self.merged.notes += notes
        self._give_ids()
        return self.merged

    def _describe(self) -> None:
        theirs = [entry for entry in self.old if not entry.unedited]
        answers = [entry for entry in theirs if entry.role == "exercise" and entry.exercise]
        self.merged.answers = list(dict.fromkeys(entry.exercise for entry in answers))
        self.merged.others = len(theirs) - len(answers)
        if left := list(dict.fromkeys(entry.exercise for entry in self.earlier)):
            self._note(
                f"No longer in this chapter: {', '.join(left)}. "
                "Your work is under “From an earlier edition”, and is still checked."
            )
        checked = {
            name for entry in self.old for name in student_notebooks.names_checked(entry.cell)
        }
        for entry in {entry.exercise: entry for entry in answers}.values():
            k = self._matching_cell(entry)
            if entry.exercise not in checked:
                self._note(f'Your answer has lost its last line, check("{entry.exercise}", ...).')
            if k is not None and self.fingerprints[k] not in self.base:
                self._note(f"The starting code of {entry.exercise} has changed; reread it.")

    def _give_ids(self) -> None:
        """Give each cell a unique id. The new edition's cells keep theirs."""
        keeping = set(map(id, [*self.new, *self.replaced.values()]))
        taken = {cell["id"] for cell in self.new}
        for cell in self.merged.cells:
            if id(cell) in keeping:
                continue
            name = cell.get("id")
            usable = isinstance(name, str) and re.fullmatch(r"[\w-]{1,64}", name, re.A)
            if not usable or has_workbook_id(cell):
                name = edition_records.fingerprint(cell)
            while name in taken:
                name = hashlib.sha256(str(name).encode()).hexdigest()[:10]
            cell["id"] = name
            taken.add(name)

    def _note(self, text: str) -> None:
        self.merged.notes.append(text)


def _fingerprint_in(base: set[str], cell: Cell) -> str:
    """A new cell counts as unchanged if it differs from the old only in the package's name.

    Imports are sorted by name, so the package's import may have been on any line of the old cell.
    """
    text = strip_solutions.NO_ADVICE_IN_ANY_EDITION.sub("", originals.source(cell))
    versions = originals.in_each_spelling(text)
    if found := re.search(r"^from courseware import .*", text, re.M):
        old_import = originals.in_each_spelling(found[0])[-1]
        rest = [line for line in text.splitlines() if line != found[0]]
        versions += ["\n".join([*rest[:k], old_import, *rest[k:]]) for k in range(len(rest))]
    fingerprints = (edition_records.fingerprint({"source": version}) for version in versions)
    return next((one for one in fingerprints if one in base), edition_records.fingerprint(cell))


def _removes_assessment(edited: Cell, new: Cell) -> bool:
    has_call = strip_solutions.NO_ADVICE_IN_ANY_EDITION.search
    return bool(has_call(originals.source(new))) and not has_call(originals.source(edited))


def _markdown(text: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _retitled(text: str) -> str:
    """A removed exercise's question, without its old number or the text before its heading."""
    if heading := edition_records.HEADING.search(text):
        title = re.sub(r"^[\d.]+( ·)? ", "", text[heading.end() :])
        return f"#### Earlier exercise · {title}"
    return text


def _words(cell: Cell) -> list[str]:
    return re.findall(r"\w+", originals.source(cell))


def _quoted(cell: Cell) -> str:
    start = " ".join(originals.source(cell).split())[:40]
    return f"“{''.join(filter(str.isprintable, start))}…”"
