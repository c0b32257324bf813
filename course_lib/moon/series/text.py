"""The text format of a series, which docs/lunar-tables.md describes."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from course_lib.moon.series.terms import Series


def format_terms(series: "Series", comment: str, decimals: int | None) -> str:
    """A series as a table. The column of powers or of phases is left out if it is all 0."""
    columns = {name: [f"{k:2d}" for k in series.multiple(name)] for name in series.names}
    if series.power.any():
        columns["power"] = [str(k) for k in series.power]
    amplitude_form, phase_form = ("", "") if decimals is None else (f".{decimals}f", ".4f")
    columns[f"{series.trig}_arcsec"] = [format(float(x), amplitude_form) for x in series.amplitude]
    if series.phase_deg.any():
        columns["phase_deg"] = [format(float(x), phase_form) for x in series.phase_deg]

    aligned = []
    for name, cells in columns.items():
        column = [name, *cells]
        width = max(map(len, column))
        aligned.append([cell.rjust(width) for cell in column])
    lines = [f"# {line}" for line in comment.splitlines()]
    lines += [" ".join(row) for row in zip(*aligned, strict=True)]
    return "\n".join(lines) + "\n"


def parse_terms(text: str) -> tuple[Any, ...]:
    """The fields of a ``Series``, in order, from a table."""
    lines = [line.partition("#")[0].replace("−", "-").split() for line in text.splitlines()]
    rows = {number: cells for number, cells in enumerate(lines, 1) if cells}
    heading = rows.pop(min(rows)) if rows else []
    trigs = [trig for trig in ("sin", "cos") if f"{trig}_arcsec" in heading]
    if len(trigs) != 1 or len(set(heading)) < len(heading):
        raise ValueError(
            f"the heading is {' '.join(heading)!r}; name each column once, separate the names "
            "with spaces, and include either sin_arcsec or cos_arcsec"
        )
    values = np.empty((len(rows), len(heading)))
    for row, (number, cells) in zip(values, rows.items(), strict=True):
        try:
            row[:] = [float(cell) for cell, _ in zip(cells, heading, strict=True)]
        except ValueError:
            raise ValueError(
                f"line {number} is {' '.join(cells)!r}; give {len(heading)} numbers, separated "
                "by spaces, and use a decimal point, not a comma"
            ) from None
    columns: dict[str, Any] = dict(zip(heading, values.T, strict=True))
    amplitude = columns.pop(f"{trigs[0]}_arcsec")
    phase_deg = columns.pop("phase_deg", 0.0)
    power = columns.pop("power", 0)
    multiples = np.transpose(list(columns.values()))
    return trigs[0], tuple(columns), multiples, amplitude, phase_deg, power
