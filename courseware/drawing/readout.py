"""A table of changing numbers inside an explorer's picture."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from courseware.drawing.labels import caption
from courseware.drawing.marks import line
from courseware.drawing.style import FAINT, GREY


class Readout:
    """The headings are drawn once, with the scene; ``fill`` writes the numbers of one frame."""

    def __init__(
        self, axes: Axes, rows: Sequence[str], columns: Sequence[str], margin: float = 0.26
    ) -> None:
        axes.set(xlim=(0, 1), ylim=(0, 1))
        axes.set_axis_off()
        step = 1 / (len(rows) + 1)
        self._axes = axes
        self._x = np.linspace(margin, 1, len(columns) + 1)[1:]
        self._y = 1 - step * (np.arange(len(rows)) + 1.5)
        line(axes, [(0, 1 - step), (1, 1 - step)], FAINT, 1)
        for x, heading in zip(self._x, columns, strict=True):
            caption(axes, (x, 1 - step / 2), heading, "right", GREY)
        for y, heading in zip(self._y, rows, strict=True):
            caption(axes, (0, y), heading)

    def fill(self, *columns: Iterable[Any], number: str | Sequence[str] = "+.4f") -> None:
        """``number`` is a format, or one for each row. A number may also be given as text."""
        formats = [number] * len(self._y) if isinstance(number, str) else number
        for x, values in zip(self._x[: len(columns)], columns, strict=True):
            for y, value, form in zip(self._y, values, formats, strict=True):
                text = value if isinstance(value, str) else format(value, form)
                text = text.lstrip("+-") if float(text) == 0 else text.replace("-", "−")
                caption(self._axes, (x, y), text, "right", digits=True)
