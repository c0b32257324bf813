"""The steps of ``workbook mark``, from its options to its summary."""

import argparse
import codecs
import glob
import math
import os
import sys
import tempfile
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path

from courseware.marking import assignment, csv_reports, html_report, marks
from courseware.marking.batch import OWN_DEFINITIONS, BatchMarker
from courseware.marking.csv_reports import one_line
from courseware.marking.marks import MarkedNotebook
from courseware.marking.submissions import SubmittedFiles

MAX_JOBS = 8
WIDEST_NAME = 40
WIDEST_ADVICE = 150


def mark(options: argparse.Namespace) -> None:
    _validate(options)
    source = Path(options.folder).expanduser().resolve()
    if not options.folder.strip() or not source.exists():
        raise ValueError(f"there is no {options.folder!r}; give the folder or zip of notebooks")
    originals = [path for name in options.master for path in _matching(name)]
    masters = [assignment.master(path) for path in originals]
    by_exercise, by_student, to_read = outputs = _outputs(options.output)
    separator = ";" if options.semicolons else ","

    with tempfile.TemporaryDirectory(prefix="workbook-", ignore_cleanup_errors=True) as name:
        files = SubmittedFiles(source, Path(name), [*originals, *outputs], options.zip_encoding)
        submissions = files.submissions()
        if not submissions:
            raise ValueError(f"{source} holds no notebook; give the folder or zip of .ipynb files")
        print("There is no sandbox: the students' code has your permissions.", file=sys.stderr)
        report = html_report.Page(Path(name))
        marker = BatchMarker(files, masters, options.timeout)
        notebooks = marker.mark_all(submissions, options.jobs or _cores(), report.keep)
        marks.note_duplicates(notebooks)
        csv_reports.write_marks(by_exercise, notebooks, separator)
        csv_reports.write_students(by_student, notebooks, separator)
        report.write(to_read, notebooks)

    _summarise(notebooks)
    print(f"\nWrote {by_exercise}, {by_student.name} and {to_read.name}.")
    print(f"Read the investigations in {to_read.name}.")


def _validate(options: argparse.Namespace) -> None:
    if not 1 <= options.timeout < math.inf:
        raise ValueError(f"--timeout is {options.timeout:g}; give 1 or more, in seconds")
    if options.jobs is not None and options.jobs < 1:
        raise ValueError(f"--jobs is {options.jobs}; give 1 or more")
    try:
        "a".encode(options.zip_encoding)
    except LookupError:
        raise ValueError(
            f"--zip-encoding is {options.zip_encoding!r}; give a code page, such as cp932"
        ) from None


def _matching(name: str) -> list[Path]:
    """Windows leaves a pattern such as *.ipynb for the program to expand."""
    path = Path(name).expanduser().resolve()
    found = [path] if path.is_file() else sorted(map(Path, glob.glob(str(path))))
    if not found or not all(map(Path.is_file, found)):
        raise ValueError(f"there is no notebook {name}; give --master your .ipynb files")
    return found


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)  # Only Linux has it.
    return min(len(usable(0)) if usable else os.cpu_count() or 1, MAX_JOBS)


def _outputs(name: str) -> list[Path]:
    """The three output files. Each is tested now, so that marking does not fail at the end."""
    path = Path(name).expanduser().resolve()
    if path.suffix.lower() != ".csv":
        raise ValueError(f"--output is {name!r}; give a name that ends in .csv")
    first_lines = {
        path: ",".join(csv_reports.MARKS),
        path.with_stem(f"{path.stem}-students"): ",".join(csv_reports.STUDENTS),
        path.with_suffix(".html"): html_report.OPENING,
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    for output, first_line in first_lines.items():
        is_new = not output.exists()
        try:
            with output.open("a+b") as file:
                file.seek(0)
                first = file.readline(1000).removeprefix(codecs.BOM_UTF8)
        except PermissionError:
            raise ValueError(
                f"{output} cannot be written; close it if it is open, or give another --output"
            ) from None
        if is_new:
            output.unlink()
        elif first and first.strip().replace(b";", b",") != first_line.encode():
            raise ValueError(
                f"{output} was not written by this command, so it is kept; give another --output"
            )
    return list(first_lines)


def _summarise(notebooks: Sequence[MarkedNotebook]) -> None:
    totals = marks.totals(notebooks)
    width = min(max(len(total.best.student) for total in totals), WIDEST_NAME)
    for best, others in totals:
        among = f" (the best of {len(others) + 1} files)" if others and best.out_of else ""
        about = one_line(best.chapter or best.file)
        print(f"{one_line(best.student):{width}}  {best.score:10}  {about}{among}")
    if mistakes := marks.commonest_mistakes(notebooks):
        print("\nThe commonest mistakes, and how many students made each:")
        for students, exercise, advice in mistakes:
            line = textwrap.shorten(one_line(f"{exercise}: {advice}"), WIDEST_ADVICE)
            print(f"{students:4}  {line}")
    if any(mark.status == "timeout" for notebook in notebooks for mark in notebook.marks):
        print("\nSome answers ran out of time. If they may be slow but right, raise --timeout.")
    if any(note.startswith(OWN_DEFINITIONS) for notebook in notebooks for note in notebook.notes):
        warnings.warn(
            "some exercises were marked by the definitions in the students' own copies, which "
            "they can change; give your original with --master",
            stacklevel=1,
        )
