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
MOST_ACROSS = 2
FARTHEST = 3
"""How many of its own widths beyond the right curve the plot follows a wrong one."""


@dataclass(frozen=True)
class Curve:
    """``points(case, values)`` gives the x and y of an answer. ``equal`` axes suit an orbit."""

    points: Callable[[SimpleNamespace, Array], tuple[Any, Any]]
    x: str
    y: str
    equal: bool = False

    def compare(self, case: SimpleNamespace, given: Array, right: Array) -> "Panel":
        with np.errstate(all="ignore"):
            try:
                yours = self.points(case, given)
            except ValueError:  # wrong values may make no curve at all
                yours = (), ()
        return Panel(yours, self.points(case, right), self.x, self.y, self.equal)


@dataclass(frozen=True)
class Panel:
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
    """The PNG, and its width on the page."""
    across = min(len(panels), MOST_ACROSS)
    down = math.ceil(len(panels) / across)
    size = across * PANEL_INCHES[0], down * PANEL_INCHES[1] + 0.3
    with styled():
        sheet = new_figure(size, PAGE_DPI * SHARPNESS)
        for k, panel in enumerate(panels):
            _draw_panel(sheet.add_subplot(down, across, k + 1), panel)
        lines, names = sheet.axes[0].get_legend_handles_labels()
        legend = dict(zip(names, lines, strict=True))
        sheet.legend(legend.values(), legend, loc="outside upper center", ncols=2, frameon=False)
        sheet.canvas.draw()
    return compact_png(sheet), round(size[0] * PAGE_DPI)


def _draw_panel(axes: Any, panel: Panel) -> None:
    marker = "o" if panel.dots else ""
    axes.set(xlabel=panel.x, ylabel=panel.y)
    if panel.log:
        axes.set(xscale="log", yscale="log")
    axes.plot(*panel.right, color=FAINT, lw=4, marker=marker, mfc=GREY, mew=0, label="right")
    reach = _widened(axes.get_xlim()), _widened(axes.get_ylim())
    axes.plot(*panel.yours, "--", color=ALARM, lw=1.6, marker=marker, ms=4, label="yours")
    if not panel.log:
        axes.set_xlim(np.clip(axes.get_xlim(), *reach[0]))
        axes.set_ylim(np.clip(axes.get_ylim(), *reach[1]))
    if panel.equal:
        axes.set_aspect("equal")


def _widened(limits: tuple[float, float]) -> tuple[float, float]:
    low, high = limits
    margin = FARTHEST * max(high - low, abs(low), abs(high))
    return low - margin, high + margin
