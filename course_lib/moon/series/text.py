"""The text form of a series, which docs/lunar-tables.md describes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from course_lib._support.arrays import Array


def format_terms(
    trig: str,
    names: Sequence[str],
    multiples: Array,
    amplitude: Array,
    phase_deg: Array,
    power: Array,
    *,
    comment: str,
    decimals: int | None,
) -> str:
    """The fields of a ``Series`` as a table. A column of powers or phases is left out if all 0."""
    columns = {name: [f"{k:3d}" for k in multiples[:, j]] for j, name in enumerate(names)}
    if power.any():
        columns["power"] = [str(k) for k in power]
    amplitude_form = "" if decimals is None else f".{decimals}f"
    columns[f"{trig}_arcsec"] = [format(float(x), amplitude_form) for x in amplitude]
    if phase_deg.any():
        phase_form = "" if decimals is None else ".4f"
        columns["phase_deg"] = [format(float(x), phase_form) for x in phase_deg]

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
    heading, rows = _heading_and_rows(text)
    trigs = [trig for trig in ("sin", "cos") if f"{trig}_arcsec" in heading]
    if len(trigs) != 1 or len(set(heading)) < len(heading):
        raise ValueError(
            f"the heading is {' '.join(heading)!r}; it must name each column once, with "
            "spaces between, and one must be sin_arcsec or cos_arcsec"
        )
    values = np.empty((len(rows), len(heading)))
    for row, (number, cells) in zip(values, rows.items(), strict=True):
        try:
            row[:] = [float(cell) for cell, _ in zip(cells, heading, strict=True)]
        except ValueError:
            raise ValueError(
                f"line {number} is {' '.join(cells)!r}; give {len(heading)} numbers, with "
                "spaces between and a point for the decimals"
            ) from None
    columns: dict[str, Any] = dict(zip(heading, values.T, strict=True))
    amplitude = columns.pop(f"{trigs[0]}_arcsec")
    phase_deg = columns.pop("phase_deg", 0.0)
    power = columns.pop("power", 0)
    multiples = np.transpose(list(columns.values()))
    return trigs[0], tuple(columns), multiples, amplitude, phase_deg, power


def _heading_and_rows(text: str) -> tuple[list[str], dict[int, list[str]]]:
    """The cells of the first line that has any, and those of the others by line number."""
    heading: list[str] = []
    rows = {}
    for number, line in enumerate(text.splitlines(), 1):
        without_comment = line.partition("#")[0]
        cells = without_comment.replace("−", "-").split()
        if not heading:
            heading = cells
        elif cells:
            rows[number] = cells
    return heading, rows
