"""``workbook moon``: the programme's thirteen output modes (§5.6), as ordinary options."""

import argparse
import json
import math
import sys
import warnings
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from course_lib._arrays import Array
from course_lib.cli.columns import EXTRAS, PLACE, RECTANGULAR, Column, working_column
from course_lib.dates import CALENDARS, REFORM, calendar_date, julian_date
from course_lib.moon import read_theory, rectangular, working
from course_lib.moon.arguments import require_near_1900
from course_lib.moon.overrides import mean_elements
from course_lib.moon.places import FRAMES
from course_lib.moon.theories import THEORIES, Theory, theory_named

BLOCK = 500
TT_MINUS_UTC_AT_MOST = 80.0  # seconds
Row = dict[str, str]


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
    add("--step", type=float, default=0.5, metavar="DAYS", help="default: 0.5")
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
    instead("--working", action="store_true", help="every intermediate, as in the paper's TABLE 5")
    instead(
        "--rectangular", type=str.lower, choices=FRAMES, help="equatorial x, y, z in this frame"
    )
    instead("--constants", action="store_true", help="the constants in use; needs no date")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    first = theory_named(options.theory)
    theories = [read_theory(options.parameters, first) if options.parameters else first]
    theories += [theory_named(options.compare)] if options.compare else []
    if options.constants:
        _write_constants(theories, options.format)
        return
    if options.start is None:
        raise ValueError("give a date, as in: workbook moon 1974-01-08")
    if options.rectangular == "apparent" and options.geometric:
        raise ValueError("--geometric contradicts --rectangular apparent; leave one out")
    start, count = _span(options)
    columns = _columns(options, theories, start)
    rows = (
        row
        for jd in _blocks(start, options.step, count)
        for row in _rows(jd, options, theories, columns)
    )
    if options.format == "table":
        _write_table(rows, options, theories, columns)
    else:
        _write_records(rows, options.format)


def _span(options: argparse.Namespace) -> tuple[float, int]:
    dates = [options.start, options.stop or options.start]
    start, stop = require_near_1900(julian_date(dates, options.calendar))
    if not 1e-5 <= options.step < math.inf:
        raise ValueError(f"--step is {options.step}; give a number of days, 0.00001 or more")
    if stop < start:
        raise ValueError(f"STOP ({options.stop}) is before START ({options.start}); swap them")
    count = int((stop - start + 2e-9) / options.step) + 1
    short = 86400 * (start + count * options.step - stop)
    if short < TT_MINUS_UTC_AT_MOST < 86400 * options.step / 2:
        warnings.warn(
            f"STOP is {short:.0f} s short of one more step, which is left out. "
            "A date with no zone is in TT: if START has a zone, give STOP one too",
            stacklevel=1,
        )
    return start, count


def _blocks(start: float, step: float, count: int) -> Iterator[Array]:
    firsts: Any = range(0, count, BLOCK)
    if count > 4 * BLOCK and sys.stderr.isatty():
        from tqdm import tqdm

        firsts = tqdm(
            firsts, unit="date", unit_scale=BLOCK, leave=False, disable=sys.stdout.isatty()
        )
    for first in firsts:
        yield start + step * np.arange(first, min(first + BLOCK, count))


def _columns(options: argparse.Namespace, theories: list[Theory], start: float) -> list[Column]:
    if options.working:
        keys = {key: 0 for t in theories for key in working(start, t, not options.geometric)}
        columns = [working_column(key) for key in keys]
    else:
        extras = (
            column for name, some in EXTRAS.items() if getattr(options, name) for column in some
        )
        columns = [*(RECTANGULAR if options.rectangular else PLACE), *extras]
    return [c._replace(decimals=c.decimals + 2 * options.more_digits) for c in columns]


def _rows(
    jd: Array, options: argparse.Namespace, theories: list[Theory], columns: list[Column]
) -> Iterator[Row]:
    """One for each date and theory, with the theories of one date together."""
    tables = []
    for theory in theories:
        steps = working(jd, theory, not options.geometric)
        if options.rectangular:
            r = rectangular(jd, options.rectangular, theory)
            steps |= {column.key: r[:, k] for k, column in enumerate(RECTANGULAR)}
        write = Column.for_people if options.format == "table" else Column.for_machines
        tables.append({c.field: write(c, np.asarray(steps.get(c.key, 0 * jd))) for c in columns})
    for k, date in enumerate(jd):
        text = calendar_date(date, options.calendar or "gregorian", 3 * (date % 2**-7 != 0))
        for theory, table in zip(theories, tables, strict=True):
            head = {"date_tt": text, "jd_tt": f"{date:.8f}", "theory": theory.name}
            yield head | {field: cells[k] for field, cells in table.items()}


def _write_table(
    rows: Iterator[Row], options: argparse.Namespace, theories: list[Theory], columns: list[Column]
) -> None:
    what = (
        "geometric, mean equinox of date" if options.geometric else "apparent, true equinox of date"
    )
    what = f"equatorial, {options.rectangular}" if options.rectangular else what
    print(f"# The Moon, geocentric: {what}. Dates are in TT (ET), {_calendar(options)} calendar.")
    if options.working:
        for first in rows:
            group = [first, *(next(rows) for _ in theories[1:])]
            print(f"\n{first['date_tt']} TT = JD {first['jd_tt']}")
            for label, field in [("", "theory"), *((c.key, c.field) for c in columns)]:
                print(f"{label:32}" + "".join(f"{row[field]:>22}" for row in group))
        return
    widths = [
        max(len(c.heading), c.decimals + {"": 8, "arcmin": 6}.get(c.kind, 10)) + 2 for c in columns
    ]
    for k, row in enumerate(rows):
        if k == 0:
            headings = "".join(c.heading.rjust(w) for c, w in zip(columns, widths, strict=True))
            print(f"{'date (TT)':25}{'JD (TT)':18}{'theory':10}{headings}")
        cells = "".join(row[c.field].rjust(w) for c, w in zip(columns, widths, strict=True))
        print(f"{row['date_tt']:25}{row['jd_tt']:18}{row['theory']:10}{cells}")


def _calendar(options: argparse.Namespace) -> str:
    early = options.calendar is None and julian_date(options.start) < REFORM
    return "proleptic Gregorian" if early else (options.calendar or "gregorian").title()


def _write_records(rows: Iterator[Row], form: str) -> None:
    texts = ("date_tt", "theory")
    for k, row in enumerate(rows):
        if form == "csv":
            print(*([",".join(row)] if k == 0 else []), ",".join(row.values()), sep="\n")
        else:
            record = json.dumps({key: x if key in texts else float(x) for key, x in row.items()})
            print(",\n" if k else "[\n", record, sep="", end="")
    if form == "json":
        print("\n]")


def _write_constants(theories: list[Theory], form: str) -> None:
    tables = {
        theory.name: {
            **asdict(theory.parameters),
            "earth_radius_km": theory.earth_radius,
            "aberration": theory.aberration,
            "arcsine_order": theory.arcsine or "exact",
            "nutation": "IAU 2000B" if theory.modern_axes else "rigid Earth",
            **{
                f"{name}_T{k}_arcsec": x
                for name, p in mean_elements(theory).items()
                for k, x in enumerate(p)
            },
            **{
                f"figure_{k}_arcsec": round(x, 6)
                for k, x in theory.figure.items()
                if "figure" in theory.groups or k > 1300
            },
            **{f"terms_in_{name}": len(series) for name, series in sorted(theory.series.items())},
        }
        for theory in theories
    }
    if form == "json":
        print(json.dumps(tables, indent=1))
        return
    keys = {key: 0 for table in tables.values() for key in table}
    lines = [
        ["name", *tables],
        *([key, *(str(t.get(key, "")) for t in tables.values())] for key in keys),
    ]
    for name, *cells in lines:
        print(
            ",".join([name, *cells])
            if form == "csv"
            else f"{name:36}" + "".join(f"{x:>24}" for x in cells)
        )
