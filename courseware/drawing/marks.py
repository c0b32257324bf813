"""Lines, dots, arrows and angles. Points are pairs, or arrays of shape (n, 2), in data units."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from course_lib._support.arrays import Array, Real, vector
from courseware.drawing.labels import label
from courseware.drawing.style import FAINT, GREY, INK, SHADE


def polar(radius: Real, angle: Real) -> Array:
    return vector(radius * np.cos(angle), radius * np.sin(angle))


def bearing(direction: Any) -> float:
    return float(np.arctan2(direction[1], direction[0]))


def diagram(axes: Axes, x: tuple[float, float], y: tuple[float, float], unit: str = "") -> Axes:
    """Give the axes fixed limits and equal scales. They are hidden unless a unit is given."""
    axes.set(xlim=x, ylim=y, aspect="equal")
    if unit:
        axes.set(xlabel=f"$x$ ({unit})", ylabel=f"$y$ ({unit})")
    else:
        axes.set_axis_off()
    return axes


def degrees_axis(axes: Axes, name: str, low: int = 0, step: int = 90) -> None:
    """One revolution along x, with a line at y = 0."""
    axes.set(xlim=(low, low + 360), xticks=range(low, low + 361, step), xlabel=name)
    axes.axhline(0, color=FAINT, linewidth=1, zorder=0)


def round_limit(size: float) -> float:
    """Round a size up to 1, 2, 5, 10, …, so that an axis seldom needs to be rescaled."""
    decade = 10.0 ** np.floor(np.log10(size)) if size > 0 else 1.0
    return float(next(step * decade for step in (1, 2, 5, 10) if step * decade >= size))


def line(axes: Axes, points: Any, colour: str = INK, width: float = 1.8, style: Any = "-") -> None:
    x, y = np.asarray(points, dtype=float).T
    axes.add_artist(
        Line2D(x, y, linewidth=width, linestyle=style, color=colour, solid_capstyle="butt")
    )


def curve(
    axes: Axes, x: Any, y: Any, colour: str = INK, width: float = 2, style: Any = "-"
) -> None:
    line(axes, vector(x, y), colour, width, style)


def dot(
    axes: Axes,
    point: Any,
    name: str = "",
    towards: Any = (0, 1),
    colour: str = INK,
    size: float = 8,
    hollow: bool = False,
) -> None:
    x, y = np.atleast_2d(point).T
    marker = Line2D(x, y, linestyle="", color=colour, marker="o", markersize=size, zorder=5)
    marker.set_markeredgewidth(1.6)
    marker.set_markerfacecolor("white" if hollow else colour)
    axes.add_artist(marker)
    if name:
        label(axes, point, name, towards, colour)


def arrow(
    axes: Axes, tail: Any, step: Any, colour: str = INK, name: str = "", width: float = 2.4
) -> None:
    """An arrow from ``tail`` to ``tail + step`` on equal axes, labelled at its tip."""
    tail, step = np.asarray(tail, dtype=float), np.asarray(step, dtype=float)
    length = float(np.hypot(*step))
    span = float(np.ptp(axes.get_xlim()))
    if length < 1e-4 * span:
        return
    fig: Any = axes.figure
    inches = axes.get_position(original=True).width * fig.get_figwidth()
    head = step / length * min(0.7 * length, span / inches * (0.07 + 0.025 * width))
    tip = tail + step
    side = 0.4 * np.array([-head[1], head[0]])
    x, y = np.transpose([tail, tip - 0.9 * head])
    axes.add_artist(Line2D(x, y, linewidth=width, color=colour, solid_capstyle="butt", zorder=4))
    corners = np.array([tip, tip - head + side, tip - head - side])
    axes.add_artist(Polygon(corners, facecolor=colour, edgecolor="none", zorder=4))
    if name:
        label(axes, tip, name, step, colour)


def shade(axes: Axes, corners: Any, colour: str = SHADE, opacity: float = 0.5) -> None:
    axes.add_artist(Polygon(corners, facecolor=colour, edgecolor="none", alpha=opacity, zorder=1))


def angle(
    axes: Axes, apex: Any, start: float, stop: float, radius: float, name: str, colour: str = GREY
) -> None:
    """An arc between two directions, in radians, labelled on its outer side."""
    line(axes, apex + polar(radius, np.linspace(start, stop, 40)), colour, 1.4)
    middle = polar(radius, (start + stop) / 2)
    if name:
        label(axes, apex + middle, name, middle, INK if colour == GREY else colour)


def side(
    axes: Axes,
    start: Any,
    stop: Any,
    name: str,
    colour: str = INK,
    width: float = 1.4,
    style: Any = "-",
) -> None:
    """A line segment, labelled on its left as seen from ``start`` looking towards ``stop``."""
    line(axes, [start, stop], colour, width, style)
    dx, dy = np.subtract(stop, start)
    label(axes, np.add(start, stop) / 2, name, (-dy, dx), colour)
