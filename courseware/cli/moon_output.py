"""What ``workbook moon`` prints: a table, CSV or JSON."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from course_lib.dates import REFORM, julian_date
from course_lib.moon.almanac.earth_figure import TABLE_2_ADDITIVE
from course_lib.moon.almanac.parameter_files import element_polynomials
from course_lib.moon.almanac.theories import Theory
from courseware.cli.moon_columns import Column

Row = dict[str, str]

TEXT_FIELDS = ("date_tt", "theory")
"""In JSON, every other field is a number."""


def write_table(
    rows: Iterator[Row], options: argparse.Namespace, theories: list[Theory], columns: list[Column]
) -> None:
    frame = _frame(options)
    print(f"# The Moon, geocentric: {frame}. Dates are in TT (ET), {_calendar(options)} calendar.")
    if options.working:
        _write_working(rows, len(theories), columns)
    else:
        _write_lines(rows, columns)


def _frame(options: argparse.Namespace) -> str:
    if options.rectangular:
        return f"equatorial, {options.rectangular}"
    if options.geometric:
        return "geometric, mean equinox of date"
    return "apparent, true equinox of date"


def _calendar(options: argparse.Namespace) -> str:
    if options.calendar:
        return options.calendar.title()
    return "proleptic Gregorian" if julian_date(options.start) < REFORM else "Gregorian"


def _write_working(rows: Iterator[Row], theory_count: int, columns: list[Column]) -> None:
    """A paragraph for each date, with a line for each step and the theories side by side."""
    labels = {"theory": ""} | {column.field: column.key for column in columns}
    for first in rows:
        same_date = [first] + [next(rows) for _ in range(theory_count - 1)]
        print(f"\n{first['date_tt']} TT = JD {first['jd_tt']}")
        for field, label in labels.items():
            cells = "".join(f"{row[field]:>22}" for row in same_date)
            print(f"{label:32}{cells}")


def _write_lines(rows: Iterator[Row], columns: list[Column]) -> None:
    widths = {column.field: column.width for column in columns}

    def write(row: Row) -> None:
        cells = "".join(row[field].rjust(width) for field, width in widths.items())
        print(f"{row['date_tt']:25}{row['jd_tt']:18}{row['theory']:10}{cells}")

    headings = {"date_tt": "date (TT)", "jd_tt": "JD (TT)", "theory": "theory"}
    headings |= {column.field: column.heading for column in columns}
    for k, row in enumerate(rows):
        if k == 0:
            write(headings)
        write(row)


def write_csv(rows: Iterator[Row]) -> None:
    for k, row in enumerate(rows):
        if k == 0:
            print(",".join(row.keys()))
        print(",".join(row.values()))


def write_json(rows: Iterator[Row]) -> None:
    """A list, written as it is computed, with a record on each line."""
    before = "[\n"
    for row in rows:
        record = {key: text if key in TEXT_FIELDS else float(text) for key, text in row.items()}
        print(before + json.dumps(record), end="")
        before = ",\n"
    print("\n]")


def write_constants(theories: list[Theory], form: str) -> None:
    tables = {theory.name: _constants(theory) for theory in theories}
    if form == "json":
        print(json.dumps(tables, indent=1))
        return
    lines = {"name": list(tables)}
    for table in tables.values():
        for key in table:
            lines[key] = [str(each.get(key, "")) for each in tables.values()]
    for name, cells in lines.items():
        if form == "csv":
            print(",".join([name, *cells]))
        else:
            print(f"{name:36}" + "".join(f"{cell:>24}" for cell in cells))


def _constants(theory: Theory) -> dict[str, Any]:
    constants = {
        **asdict(theory.parameters),
        "earth_radius_km": theory.earth_radius,
        "aberration": theory.aberration,
        "arcsine_order": theory.arcsine or "exact",
        "nutation": "IAU 2000B" if theory.modern_axes else "rigid Earth",
    }
    for name, cubic in element_polynomials(theory).items():
        for power, arcsec in enumerate(cubic):
            constants[f"{name}_T{power}_arcsec"] = arcsec
    for number, arcsec in theory.figure.items():
        # Every theory uses the additive terms of TABLE 2, but not every one its small terms.
        if number in TABLE_2_ADDITIVE or "figure" in theory.groups:
            constants[f"figure_{number}_arcsec"] = round(arcsec, 6)
    for name, series in sorted(theory.series.items()):
        constants[f"terms_in_{name}"] = len(series)
    return constants
