"""Small tables of numbers, printed the same way in every chapter."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from course_lib._support.console import printable


def table(
    rows: Mapping[Any, Iterable[Any]], columns: Sequence[str], number: str | Sequence[str] = ".5g"
) -> None:
    """Print a table, with one line for each entry of ``rows``.

    Parameters
    ----------
    rows : mapping
        The name of each row, and its values, which may be numbers or text.
    columns : sequence of str
        The column headings.
    number : str or sequence of str
        A format for all the numbers, or one for each column.

    Examples
    --------
    >>> from courseware import table
    >>> table({"Earth": (1, 0.0167), "Mars": (1.524, 0.0934)}, ["a (au)", "e"], ".3f")
            a (au)       e
    Earth    1.000   0.017
    Mars     1.524   0.093
    """
    formats = [number] * len(columns) if isinstance(number, str) else list(number)
    lines = [["", *columns]]
    for name, row in rows.items():
        values = list(row)
        if not len(values) == len(columns) == len(formats):
            raise ValueError(
                f"row {name!r} has {len(values)} values for {len(columns)} columns and "
                f"{len(formats)} formats; give one of each for every column"
            )
        lines.append([str(name), *map(_cell, values, formats)])
    lines = [list(map(printable, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *cells in lines:
        padded = (cell.rjust(width + 3) for cell, width in zip(cells, widths[1:], strict=True))
        print(name.ljust(widths[0]) + "".join(padded))


def _cell(value: Any, number: str) -> str:
    if isinstance(value, str):
        return value
    text = format(float(value), number)
    # The sign of a zero is rounding noise, and differs between machines.
    return format(0.0, number) if float(text.strip("%").replace(",", "")) == 0 else text
