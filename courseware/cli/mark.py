"""``workbook mark``: run a class's notebooks, and grade them by the exercises' own checks."""

import argparse
from typing import Any

DEFAULT_TIMEOUT = 60.0


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "mark",
        help="run and grade a class's notebooks",
        description="Run each notebook in a fresh kernel and grade its answers. No submission is "
        "changed. There is no sandbox: the students' code can do whatever you can, so use a spare "
        "account or a container, as docs/teaching.md explains.",
    )
    parser.add_argument("folder", metavar="FOLDER", help="a folder, a zip or one notebook")
    parser.add_argument(
        "--output",
        "-o",
        default="marks.csv",
        metavar="NAME.csv",
        help="default: marks.csv; NAME-students.csv and NAME.html are written beside it",
    )
    parser.add_argument(
        "--master",
        nargs="+",
        action="extend",
        default=[],
        metavar="NOTEBOOK",
        help="your original notebooks; their exercises replace those in the students' copies",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=DEFAULT_TIMEOUT,
        metavar="DEFAULT_TIMEOUT",
        help=f"the limit for each cell; default: {DEFAULT_TIMEOUT:g}",
    )
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="notebooks at a time; default: one per core, up to 8"
    )
    parser.add_argument(
        "--semicolons",
        action="store_true",
        help="separate columns with semicolons, for spreadsheets that use a decimal comma",
    )
    parser.add_argument(
        "--zip-encoding",
        default="cp437",
        metavar="NAME",
        help="the encoding of file names in a zip that does not use UTF-8, such as cp932 or gbk",
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from courseware.marking.command import mark  # Imported here, to keep start-up fast.

    mark(options)
