"""Graphs against time, with a cursor that can be dragged."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from course_lib._support.arrays import Array
from courseware.drawing.marks import curve, dot, line, round_limit
from courseware.drawing.style import FAINT, GREY, NEW
from courseware.explorers.motion import handle


def trace_axes(axes: Axes, title: str, end: float, widest: float) -> None:
    """Time from 0 to ``end``. ``widest`` is the limit whose tick labels are the widest."""
    axes.set(xlim=(0, end), ylim=(-widest, widest))
    axes.set_title(title, size=11.5)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    line(axes, [(0, 0), (end, 0)], FAINT, 1)


def trace(axes: Axes, times: Array, values: Array) -> None:
    """A curve about zero, with the axis rescaled to hold it."""
    limit = round_limit(abs(values).max())
    axes.set_ylim(-limit, limit)
    curve(axes, times, values, NEW, 1.3)


def cursor(axes: Axes, slider: str, time: float, value: float, colour: str = NEW) -> None:
    """Mark the current time on a curve. Dragging it moves the named slider."""
    line(axes, [(time, y) for y in axes.get_ylim()], GREY, 1, ":")
    dot(axes, (time, value), colour=colour, size=6)
    handle(axes, (time, value), lambda to: {slider: to[0]}, colour)
