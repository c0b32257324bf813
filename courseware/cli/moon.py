"""``workbook moon``: the lunar program's thirteen output modes (Inoue §5.6), as options."""

import argparse
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib.dates import CALENDARS, calendar_date, julian_date
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.moon import read_theory, rectangular, working
from course_lib.moon.almanac.arguments import require_near_1900
from course_lib.moon.almanac.places import FRAMES
from course_lib.moon.almanac.theories import THEORIES, Theory, theory_named
from courseware.cli.moon_columns import EXTRAS, PLACE, RECTANGULAR, Column, working_column
from courseware.cli.moon_output import Row, write_constants, write_csv, write_json, write_table
from courseware.cli.time_step import SECONDS, step_seconds

BLOCK = 500  # dates
MANY_DATES = 10**6
VERY_MANY_DATES = 10**8
TT_MINUS_UTC_AT_MOST = 80.0  # seconds

STOP_TOLERANCE = 0.004
"""Seconds by which a row may pass STOP. TDB differs from TT by up to 1.7 ms either way."""


def add_command(commands: Any) -> None:
    summary = "the Moon's geocentric ephemeris"
    parser = commands.add_parser(
        "moon", help=summary, description=f"{summary}. Dates with no zone are in TT."
    )
    add = parser.add_argument
    add(
        "start",
        metavar="START",
        nargs="?",
        help='1974-01-08T12:00, "1974 January 8.5", "JD 2442056.0"',
    )
    add("stop", metavar="STOP", nargs="?", help="the last date; by default, START alone")
    add("--step", default="0.5", help="days, as in 0.5 or 1/24, or 1h, 30m, 10s; default: 0.5")
    add("--calendar", type=str.lower, choices=CALENDARS, help="needed before 1582-10-15")
    add("--theory", type=str.lower, choices=THEORIES, default="modern", help="default: modern")
    add("--compare", type=str.lower, choices=THEORIES, help="a second theory, side by side")
    add("--parameters", metavar="FILE", help="a TOML file of values to replace in --theory")
    add("--format", type=str.lower, choices=("table", "csv", "json"), default="table")
    add("--more-digits", action="store_true", help="two more decimals")
    add("--geometric", action="store_true", help="no aberration or nutation: mean equinox of date")
    for name in EXTRAS:
        add(f"--{name}", action="store_true", help=f"add the {name}")
    instead = parser.add_mutually_exclusive_group().add_argument
    instead(
        "--working", action="store_true", help="every intermediate value, as in Inoue's TABLE 5"
    )
    instead(
        "--rectangular", type=str.lower, choices=FRAMES, help="equatorial x, y, z in this frame"
    )
    instead("--constants", action="store_true", help="the constants in use; needs no date")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    theories = _theories(options)
    if options.constants:
        write_constants(theories, options.format)
        return
    if options.start is None:
        raise ValueError("give a date, as in: workbook moon 1974-01-08")
    if options.rectangular == "apparent" and options.geometric:
        raise ValueError("--geometric contradicts --rectangular apparent; leave one out")
    span = _span(options)
    columns = _columns(options, theories, span.start)

    def rows_from(first: int) -> Iterator[Row]:
        return _rows(span.dates(first), span.decimals, options, theories, columns)

    _print_time_estimate(span, rows_from)
    rows = (row for first in _block_starts(span) for row in rows_from(first))
    if options.format == "table":
        write_table(rows, options, theories, columns)
    elif options.format == "csv":
        write_csv(rows)
    else:
        write_json(rows)


def _theories(options: argparse.Namespace) -> list[Theory]:
    first = theory_named(options.theory)
    if options.parameters:
        first = read_theory(options.parameters, first)
    return [first, theory_named(options.compare)] if options.compare else [first]


class Span(NamedTuple):
    """The dates of the table: the first, the seconds between them, and how many."""

    start: float
    step: Fraction
    length: int

    def dates(self, first: int) -> Array:
        """One block of dates. Each is computed from the start, so no rounding error builds up."""
        steps = np.arange(first, min(first + BLOCK, self.length))
        return self.start + steps * float(self.step) / SECONDS_IN_DAY

    @property
    def decimals(self) -> int:
        """The number of decimals in the seconds. It is the same in every row."""
        on_a_second = calendar_date(self.start, decimals=3).endswith(".000")
        whole_steps = self.step.denominator == 1 or self.length == 1
        return 0 if on_a_second and whole_steps else 3


def _span(options: argparse.Namespace) -> Span:
    dates = [options.start, options.stop or options.start]
    start, stop = require_near_1900(julian_date(dates, options.calendar))
    step = step_seconds(options.step)
    if stop < start:
        raise ValueError(f"STOP ({options.stop}) is before START ({options.start}); swap them")
    seconds = SECONDS_IN_DAY * (stop - start)
    length = int((seconds + STOP_TOLERANCE) / step) + 1
    seconds_short = length * float(step) - seconds
    if seconds_short < TT_MINUS_UTC_AT_MOST < step / 2:
        warnings.warn(
            f"STOP is {seconds_short:.0f} s short of one more step, which is left out. "
            "A date with no zone is in TT: if START has a zone, give STOP one too",
            stacklevel=1,
        )
    return Span(start, step, length)


def _print_time_estimate(span: Span, rows_from: Callable[[int], Iterator[Row]]) -> None:
    """Before a very long table, time one block and print an estimate for the whole."""
    at_a_terminal = sys.stderr.isatty()
    if span.length < (MANY_DATES if at_a_terminal else VERY_MANY_DATES):
        return
    began = time.perf_counter()
    list(rows_from(0))
    seconds = (time.perf_counter() - began) * span.length / BLOCK
    fitting = (name for name in ("days", "hours", "minutes") if seconds >= 2 * SECONDS[name])
    unit = next(fitting, "seconds")
    print(
        f"workbook: {span.length:,} dates will take about {seconds / SECONDS[unit]:.0f} {unit}. "
        "Press Ctrl-C to stop, and give a longer --step",
        file=sys.stderr,
        flush=True,
    )


def _block_starts(span: Span) -> Iterable[int]:
    """Where each block starts. There is no progress bar if the table goes to the same terminal."""
    starts = range(0, span.length, BLOCK)
    show_bar = sys.stderr.isatty() and not sys.stdout.isatty()
    return tracked(starts, "writing the table") if show_bar else starts


def _columns(options: argparse.Namespace, theories: list[Theory], start: float) -> list[Column]:
    if options.working:
        steps: dict[str, Any] = {}
        for theory in theories:  # Each may have groups of terms that the other lacks.
            steps |= working(start, theory, apparent=not options.geometric)
        columns = [working_column(key) for key in steps]
    else:
        columns = list(RECTANGULAR if options.rectangular else PLACE)
        for name, extra in EXTRAS.items():
            if getattr(options, name):
                columns += extra
    if options.more_digits:
        return [column._replace(decimals=column.decimals + 2) for column in columns]
    return columns


def _rows(
    jd: Array,
    decimals: int,
    options: argparse.Namespace,
    theories: list[Theory],
    columns: list[Column],
) -> Iterator[Row]:
    """One row for each date and theory, with the theories of one date together."""
    tables = [_cells(jd, options, theory, columns) for theory in theories]
    texts = calendar_date(jd, options.calendar or "gregorian", decimals).tolist()
    for k, (date, text) in enumerate(zip(jd, texts, strict=True)):
        for theory, table in zip(theories, tables, strict=True):
            head = {"date_tt": text, "jd_tt": f"{date:.8f}", "theory": theory.name}
            yield head | {field: cells[k] for field, cells in table.items()}


def _cells(
    jd: Array, options: argparse.Namespace, theory: Theory, columns: list[Column]
) -> dict[str, list[str]]:
    """The text of each column, at every date. A group of terms that the theory lacks is 0."""
    steps = working(jd, theory, apparent=not options.geometric)
    if options.rectangular:
        r = rectangular(jd, options.rectangular, theory)
        steps |= {column.key: r[:, k] for k, column in enumerate(RECTANGULAR)}
    write = Column.as_table_text if options.format == "table" else Column.as_decimal_text
    zeros = np.zeros(len(jd))
    return {c.field: write(c, np.asarray(steps.get(c.key, zeros))) for c in columns}
