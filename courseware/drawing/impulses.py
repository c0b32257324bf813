"""Drawing code shared by the figures and explorers of impulses, in chapters 03 to 05."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.gauss import changes_by_geometry, empty_focus, focus_shift
from course_lib.gauss.impulse import changes_between
from course_lib.orbit import frame_tnw
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import angle, arrow, bearing, diagram, dot, line, polar, shade, side
from courseware.drawing.orbits import ORIGIN, draw_close_up, draw_foci, draw_new_orbit, flat_orbit
from courseware.drawing.readout import Readout
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.motion import Move, handle

ANOMALY = Slider("true anomaly f", "°", 0, 360, 2, 100)
ECCENTRICITY = Slider("eccentricity e", "", 0.02, 0.85, 0.01, 0.5)
COLUMNS = ["predicted", "actual"]

ARROW_OFFSET = 0.06
"""How far from the body an impulse's arrow starts, as a fraction of the height of the axes."""


def draw_impulse(
    axes: Axes, body: Array, step: Array, rest: Array, move: Move, colour: str, name: str = ""
) -> Array:
    """An arrow whose tip can be dragged. ``move`` gets the new ``step``. Returns the tail.

    The arrow starts a short way from the body, so that their two handles stay apart even when the
    impulse is zero. The offset is then along ``rest``. Dragging the tip on to the body gives zero.
    """
    offset = ARROW_OFFSET * float(np.ptp(axes.get_ylim()))
    outward = polar(1.0, bearing(step if step.any() else rest))
    tail = body + offset * outward
    tip = tail + step

    def drag(to: Array) -> Array:
        return polar(max(math.dist(to, body) - offset, 0.0), bearing(to - body))

    handle(axes, tip, lambda to: move(drag(to)), colour)
    line(axes, [body, tail], colour, 1.2, ":")
    arrow(axes, tail, step, colour, width=3)
    if name:
        label(axes, tip + offset / 2 * outward, name, outward, colour)
    return tail


def in_plane(fig: Figure, kind: str) -> Callable[..., None]:
    """The scene of the explorer for an impulse along "T" or "N". Returns its ``draw``."""
    magnify = 3.5 if kind == "T" else 1.75  # so that the largest impulse fits the picture
    panels = fig.subplot_mosaic("oz;ot", width_ratios=(1.9, 1), height_ratios=(1.9, 1))
    left = diagram(panels["o"], (-2.6, 1.4), (-1.55, 1.55), "units of the old $a$")
    caption(left, (0.02, 0.97), "before", colour=INK)
    caption(left, (0.15, 0.97), "after", colour=NEW)
    close_up = diagram(panels["z"], (-1.55, 1.55), (-1.35, 1.35))
    close_up.set_title("close-up of the empty focus")
    readout = Readout(panels["t"], [r"$\Delta a/a$", r"$\Delta e$", r"$\Delta\omega$ (°)"], COLUMNS)

    def draw(f: float, e: float, dv: float) -> None:
        old = flat_orbit(e, f)
        dv = dv / 100
        body, _ = draw_foci(left, old)
        direction = frame_tnw(*old.state())["TN".index(kind), :2]
        per_cent = 100 / magnify  # of na, for each unit of the arrow's length
        handle(left, body, lambda to: {"f": bearing(to)})
        draw_impulse(
            left,
            body,
            step=magnify * dv * direction,
            rest=direction,
            move=lambda step: {"dv": per_cent * float(step @ direction)},
            colour=FORCE[kind],
            name=rf"$\Delta v_{kind}$",
        )
        new = draw_new_orbit(left, old, kind, dv)
        impulse = (dv, 0.0) if kind == "T" else (0.0, dv)
        moved = empty_focus(new).position
        if not left.viewLim.contains(*moved[:2]):
            caption(left, (0.02, 0.04), "$F_1'$ is outside the frame", colour=NEW)
        shift = (moved - empty_focus(old).position)[:2]
        draw_close_up(close_up, shift, np.array(focus_shift(old, *impulse)), kind)
        both = changes_by_geometry(old, *impulse), changes_between(old, new)
        columns = ((c.a, c.e, np.degrees(c.argp)) for c in both)
        readout.fill(*columns, number=("+.4f", "+.4f", "+.2f"))

    return draw


def focus_triangle(axes: Axes, kind: str, length: str) -> tuple[Array, Array, float]:
    """Draw the triangle F F₁ F₁′ and the foot H of its altitude. Returns F₁, F₁′ and f₁."""
    diagram(axes, (-1.75, 0.3), (-0.42, 0.52))
    focus = np.array([-1.15, 0.0])
    f1 = 0.72
    moved = focus + (-polar(0.42, f1) if kind == "T" else polar(0.42, f1 - np.pi / 2))
    foot = np.array([moved[0], 0.0])
    shade(axes, [focus, foot, moved])
    line(axes, [(min(foot[0], focus[0]), 0), ORIGIN], INK, 1.4)
    label(axes, (-0.5, 0), "$FF_1 = 2ae$")
    side(axes, ORIGIN, moved, "$2a'e'$", NEW)
    line(axes, [foot, moved], INK, 1.2, "--")
    line(axes, np.array([(0.035, 0), (0.035, -0.035), (0, -0.035)]) + foot, GREY, 1)
    arrow(axes, focus, polar(0.62, f1), GREY, "to the body", 1.3)
    arrow(axes, focus, moved - focus, FORCE[kind], width=3)
    outward = (1, -1) if kind == "T" else (-1, -0.8)
    label(axes, (focus + moved) / 2, length, outward, FORCE[kind])
    dot(axes, ORIGIN, "$F$", (1, 0), size=11)
    dot(axes, focus, "$F_1$", (-0.6, 1), hollow=True)
    dot(axes, moved, "$F_1'$", (-0.5, -1), NEW, hollow=True)
    label(axes, foot, "$H$", (0.4, 1))
    angle(axes, focus, 0, f1, 0.14, "$f_1$")
    angle(axes, ORIGIN, np.pi, bearing(moved) + 2 * np.pi, 0.42, r"$\Delta\omega$", NEW)
    return focus, moved, f1
