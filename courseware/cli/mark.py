"""``workbook mark``: run a class's notebooks, and grade them by the exercises' own checks."""

import argparse
from typing import Any

SECONDS = 60.0


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "mark",
        help="run and grade a class's notebooks",
        description="Run each notebook in a fresh kernel and grade its answers. No submission is "
        "changed. This is no sandbox: the students' code can do whatever you can, so use a spare "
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
        help="your originals, whose exercises count in place of those in the students' copies",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=SECONDS,
        metavar="SECONDS",
        help=f"the limit for each cell; default: {SECONDS:g}",
    )
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="notebooks at a time; default: one a core, up to 8"
    )
    parser.add_argument(
        "--semicolons", action="store_true", help="for an Excel that writes decimals with a comma"
    )
    parser.add_argument(
        "--zip-encoding",
        default="cp437",
        metavar="NAME",
        help="of names in a zip that are not UTF-8, such as cp932 or gbk",
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from courseware.marking.command import mark  # The other commands need not wait for this.

    mark(options)
