"""Tables of real measurements, which are stored as data/NAME.csv."""

import csv
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course_lib._support import validation
from courseware.files import located


def observations(name: str) -> NDArray[Any]:
    """Return a table of real measurements, as a numpy structured array.

    ``table["e"]`` is a column, ``table[table["e"] < 0.1]`` selects rows, and ``table.dtype.names``
    lists the columns. A column holds floats, with nan for a blank, unless it contains text.

    Parameters
    ----------
    name : str
        The table is read from data/NAME.csv, whose header gives the units, method and source.

    Examples
    --------
    >>> from courseware import observations
    >>> observations("precession-rates")["inclination_deg"][:3].tolist()
    [18.46, 21.49, 24.0]
    """
    files = {path.stem: path for path in sorted(located("data").glob("*.csv"))}
    validation.one_of("name", name, tuple(files))
    lines = files[name].read_text(encoding="utf-8").splitlines()
    headings, *rows = csv.reader(line for line in lines if line.strip() and line[0] != "#")
    for row in rows:
        if len(row) != len(headings):
            raise ValueError(
                f"{files[name]} has {len(headings)} columns, but the row that begins "
                f"{row[0]!r} has {len(row)}"
            )
    columns = {heading: _column([row[k] for row in rows]) for k, heading in enumerate(headings)}
    table = np.empty(len(rows), [(heading, column.dtype) for heading, column in columns.items()])
    for heading, column in columns.items():
        table[heading] = column
    return table


def _column(entries: list[str]) -> NDArray[Any]:
    try:
        return np.array([float(entry.strip() or "nan") for entry in entries])
    except ValueError:
        return np.array(entries)
