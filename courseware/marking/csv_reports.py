"""The marks as CSV files, escaped so that a spreadsheet treats no text as a formula."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from courseware.marking.marks import MarkedNotebook, totals

MARKS = ("student", "file", "chapter", "exercise", "status", "advice", "words", "notes")
STUDENTS = ("student", "chapter", "correct", "out_of", "file", "other_files", "notes")

LONGEST = 10_000  # characters; a cell of Excel holds 32,767
FORMULA = re.compile(r"\s*[-=+@]")
NUMBER_OR_DATE = re.compile(r"(?![1-9]\d{0,10}$)\d[-\d.,/:eE ]*")
"""Text that a spreadsheet would rewrite, such as 007 or 3-4. It leaves plain integers alone."""


def write_marks(path: Path, notebooks: Sequence[MarkedNotebook], separator: str) -> None:
    rows = (
        (notebook.student, notebook.file, notebook.chapter, *mark, " ".join(notebook.notes))
        for notebook in notebooks
        for mark in notebook.marks
    )
    _write(path, MARKS, rows, separator)


def write_students(path: Path, notebooks: Sequence[MarkedNotebook], separator: str) -> None:
    rows = []
    for best, others in totals(notebooks):
        rest = ", ".join(f"{other.file} ({other.score})" for other in others)
        notes = " ".join(best.notes) if best.out_of else best.marks[0].advice
        rows.append((best.student, best.chapter, best.correct, best.out_of, best.file, rest, notes))
    _write(path, STUDENTS, rows, separator)


def one_line(text: str) -> str:
    """The text without line ends or other control characters."""
    kept = (" " if unicodedata.category(one) in ("Cc", "Cs") else one for one in text)
    return " ".join("".join(kept).split())


def _write(
    path: Path, columns: Sequence[str], rows: Iterable[Sequence[str | int]], separator: str
) -> None:
    # Excel needs the byte-order mark to know that this is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=separator).writerow(columns)
        writer = csv.writer(file, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([_as_text(x) if isinstance(x, str) else x for x in row] for row in rows)


def _as_text(text: str) -> str:
    text = one_line(text[:LONGEST])
    plain = unicodedata.normalize("NFKC", text)  # Excel takes a full-width ＝ for =.
    if FORMULA.match(plain) or NUMBER_OR_DATE.fullmatch(plain):
        text = f"'{text}"
    # A spreadsheet that expects the other separator begins a new cell there, despite the quotes.
    return re.sub(r"(?<=[;,])(?=[=@]|[-+][^\d\s])", "'", text)
