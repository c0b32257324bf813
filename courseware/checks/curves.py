"""A small plot of the student's curve beside the right one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from courseware.drawing.style import ALARM, FAINT, GREY, new_figure, styled
from courseware.explorers.figure import PAGE_DPI, SHARPNESS, compact_png

PANEL_INCHES = (4.2, 2.8)
MAX_COLUMNS = 2
MAX_MARGIN = 3
"""To show a wrong curve, the axes extend by at most this many times the right curve's size."""


@dataclass(frozen=True)
class Curve:
    """How to plot an answer, so that a wrong one can be shown beside the right one.

    Parameters
    ----------
    points : callable
        ``points(case, values)`` returns the x and y coordinates for an answer's values.
    x, y : str
        The labels of the axes, with their units.
    equal : bool
        Whether both axes have the same scale, as they should for an orbit.
    """

    points: Callable[[SimpleNamespace, Array], tuple[Any, Any]]
    x: str
    y: str
    equal: bool = False

    def compare(self, case: SimpleNamespace, given: Array, right: Array) -> "Panel":
        """The plot of the student's values and the right ones, for one case."""
        with np.errstate(all="ignore"):
            try:
                yours = self.points(case, given)
            except ValueError:  # wrong values may not describe any curve
                yours = (), ()
        return Panel(yours, self.points(case, right), self.x, self.y, self.equal)


@dataclass(frozen=True)
class Panel:
    """One plot of the student's curve and the right one. Each is a pair (x, y)."""

    yours: tuple[Any, Any]
    right: tuple[Any, Any]
    x: str
    y: str
    equal: bool = False
    dots: bool = False
    log: bool = False


def description(panels: Sequence[Panel]) -> str:
    shown = "; ".join(f"{panel.y} against {panel.x}" for panel in panels)
    return f"Your curve, dashed, beside the right one: {shown}."


def draw(panels: Sequence[Panel]) -> tuple[bytes, int]:
    """Return the PNG, and its width on the page in pixels."""
    columns = min(len(panels), MAX_COLUMNS)
    rows = math.ceil(len(panels) / columns)
    size = columns * PANEL_INCHES[0], rows * PANEL_INCHES[1] + 0.3
    with styled():
        fig = new_figure(size, PAGE_DPI * SHARPNESS)
        for k, panel in enumerate(panels):
            _draw_panel(fig.add_subplot(rows, columns, k + 1), panel)
        lines, names = fig.axes[0].get_legend_handles_labels()
        legend = dict(zip(names, lines, strict=True))
        fig.legend(legend.values(), legend, loc="outside upper center", ncols=2, frameon=False)
        fig.canvas.draw()
    return compact_png(fig), round(size[0] * PAGE_DPI)


def _draw_panel(axes: Any, panel: Panel) -> None:
    marker = "o" if panel.dots else ""
    axes.set(xlabel=panel.x, ylabel=panel.y)
    if panel.log:
        axes.set(xscale="log", yscale="log")
    axes.plot(*panel.right, color=FAINT, lw=4, marker=marker, mfc=GREY, mew=0, label="right")
    widest = _widened(axes.get_xlim()), _widened(axes.get_ylim())
    axes.plot(*panel.yours, "--", color=ALARM, lw=1.6, marker=marker, ms=4, label="yours")
    if not panel.log:
        axes.set_xlim(np.clip(axes.get_xlim(), *widest[0]))
        axes.set_ylim(np.clip(axes.get_ylim(), *widest[1]))
    if panel.equal:
        axes.set_aspect("equal")


def _widened(limits: tuple[float, float]) -> tuple[float, float]:
    low, high = limits
    margin = MAX_MARGIN * max(high - low, abs(low), abs(high))
    return low - margin, high + margin
