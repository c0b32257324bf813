"""The figures of chapter 03."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.gauss import empty_focus
from course_lib.orbit import EARTH_RADIUS, Elements
from courseware.drawing.impulses import focus_triangle
from courseware.drawing.labels import label
from courseware.drawing.marks import angle, arrow, bearing, diagram, dot, line, polar, shade, side
from courseware.drawing.orbits import (
    ORIGIN,
    draw_foci,
    draw_impulse_construction,
    flat_orbit,
    outline,
)
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("along-answer", (9, 4.6))
def along_answer(sheet: Figure) -> None:
    """A push along the path enlarges an ellipse. The empty focus moves from F₁ to F₁′ along the
    straight line from the body B through F₁."""
    axes = diagram(sheet.subplots(), (-2.9, 1.6), (-1.3, 1.2))
    draw_impulse_construction(axes, flat_orbit(0.5, 1.3), "T", 0.08, 7)
    label(axes, (-1.2, 0.6), "before", (1, -1))
    label(axes, (-2.03, -0.2), "after", (-1, 0), NEW)


@figure("empty-focus", (9, 4.2))
def empty_focus_triangle(sheet: Figure) -> None:
    """The triangle of the two foci and the body. Its sides are r, r₁ and 2ae; the body's direction
    is f at the occupied focus F and f₁ at the empty focus F₁."""
    axes = diagram(sheet.subplots(), (-2.2, 1.0), (-0.4, 1.0))
    orbit = flat_orbit(0.55, 1.15)
    body, focus = draw_foci(axes, orbit)
    shade(axes, [ORIGIN, body, focus], opacity=0.35)
    line(axes, [(-1.55, 0), (0.45, 0)], FAINT, 1)
    side(axes, body, ORIGIN, "$r$")
    side(axes, focus, body, "$r_1 = 2a - r$")
    side(axes, ORIGIN, focus, "$2ae$")
    line(axes, [body, (body[0], 0)], GREY, 1, ":")
    angle(axes, ORIGIN, 0, 1.15, 0.11, "$f$")
    angle(axes, focus, 0, bearing(body - focus), 0.36, "$f_1$")
    dot(axes, (0.45, 0), "pericentre", (1, 0), GREY, 5)


@figure("equal-angles", (10, 3.4))
def equal_angles(sheet: Figure) -> None:
    """The tangent at the body makes the angles θ and θ₁ with the lines to the two foci. A small
    step s along it lengthens r by s cos θ and shortens r₁ by s cos θ₁, so the angles are equal."""
    whole, close = sheet.subplots(1, 2, width_ratios=(1, 1.15))
    orbit = flat_orbit(0.6, 1.9)
    r, v = orbit.state()
    heading = bearing(v)
    body, _ = draw_foci(diagram(whole, (-1.7, 0.75), (-0.35, 1.2)), orbit)
    arrow(whole, body - polar(0.7, heading), polar(1.6, heading), FORCE["T"], "tangent", 2)
    angle(whole, body, np.pi + bearing(r), np.pi + heading, 0.25, r"$\theta$")
    angle(whole, body, heading, np.pi + float(empty_focus(orbit).f1), 0.25, r"$\theta_1$")

    diagram(close, (-1.55, 1.55), (-1.15, 0.5)).set_title("a small step, enlarged")
    start = np.array([0.75, 0.0])
    stop = np.array([-0.75, 0.0])
    slope = 1.0
    for end, other, towards, name, change, colour in (
        (stop, start, -slope, "to $F$", "$r$ gains\n$s\\,\\cos\\theta$", INK),
        (start, stop, np.pi + slope, "to $F_1$", "$r_1$ loses\n$s\\,\\cos\\theta_1$", NEW),
    ):
        foot = end + polar(1.5 * np.cos(slope), towards)
        arrow(close, other, polar(0.9, towards), colour, name, 1.2)
        line(close, [foot, other], colour, 1, "--")
        line(close, [end, foot], colour, 4.5)
        label(close, foot, change, (0, -1), colour, 11.5)
    line(close, [(-1.4, 0), (1.4, 0)], FORCE["T"], 1)
    arrow(close, start, stop - start, FORCE["T"], width=3)
    label(close, ORIGIN, "$s$", (0, 1), FORCE["T"])
    angle(close, start, -slope, 0, 0.22, r"$\theta$")
    angle(close, stop, np.pi, np.pi + slope, 0.22, r"$\theta_1$")
    dot(close, start, "$B$")


@figure("along-triangle", (9, 4.1))
def along_triangle(sheet: Figure) -> None:
    """The empty focus moves by 2Δa directly away from the body. The part F₁H along the line of the
    foci lengthens that line; the part HF₁′ across it turns it through Δω."""
    axes = sheet.subplots()
    focus, _, f1 = focus_triangle(axes, "T", r"$2\,\Delta a$")
    angle(axes, focus, np.pi, np.pi + f1, 0.14, "$f_1$")


@figure("square-law", (7, 3.8))
def square_law(sheet: Figure, pushes: Array, predicted: Array, actual: Array) -> None:
    """On logarithmic axes, the change of a is a line of slope one against the push, and
    the error of the first-order prediction is a line of slope two."""
    axes = sheet.subplots()
    error = abs(np.subtract(actual, predicted))
    middle = len(pushes) // 2
    axes.loglog(pushes, np.abs(actual), "o-", color=NEW)
    axes.loglog(pushes, error, "s-", color=INK)
    axes.set(xlabel=r"push $\Delta v$ (units of $na$)", ylabel="length (units of $a$)")
    label(axes, (pushes[middle], abs(actual[middle])), r"actual $\Delta a$: slope 1", (-1, 1), NEW)
    label(axes, (pushes[2], error[2]), "error of the\nprediction: slope 2", (1, -0.6))


@figure("hohmann-foci", (10, 4.9))
def hohmann_foci(sheet: Figure, low: float, high: float) -> None:
    """A Hohmann transfer, to scale. The first burn, at perigee, drives the empty focus away from
    the Earth's centre. The second, at apogee, drives it back there, and the orbit is a circle."""
    inner = low / high
    small = flat_orbit(0.0).replace(a=inner)
    transfer = flat_orbit((1 - inner) / (1 + inner)).replace(a=(1 + inner) / 2)
    large = flat_orbit(0.0)
    far_focus = np.array([inner - 1, 0.0])
    first, second = sheet.subplots(1, 2)
    for axes, title, before, after in (
        (first, "first burn: the foci part", small, transfer),
        (second, "second burn: they meet again", transfer, large),
    ):
        diagram(axes, (-1.3, 1.1), (-1.05, 1.05)).set_title(title)
        line(axes, outline(before)[:, :2])
        line(axes, outline(after)[:, :2], NEW)

    line(first, outline(large)[:, :2], FAINT, 1.4, "--")
    label(first, polar(1.0, -1.0), "geostationary\ncircle", (-1, 1), GREY, 11)
    dot(first, (inner, 0), "$B$", (1, -0.3))
    arrow(first, (inner, 0), (0, 0.5), FORCE["T"], r"$\Delta v_T$", 3)
    arrow(first, ORIGIN, 0.96 * far_focus, NEW, width=1.6)
    dot(first, ORIGIN, size=13, hollow=True)
    dot(first, ORIGIN, size=6)
    label(first, (-inner, -0.06), "$F = F_1$", (-1, -0.5))
    dot(first, far_focus, "$F_1'$", (0.5, 1), NEW, hollow=True)

    dot(second, (-1, 0), "$B$", (-1, 0.3))
    arrow(second, (-1, 0), (0, -0.3), FORCE["T"], width=3)
    label(second, (-1, -0.25), r"$\Delta v_T$", (-1, 0), FORCE["T"])
    arrow(second, far_focus, -0.94 * far_focus, NEW, width=1.6)
    dot(second, far_focus, "$F_1$", (0.5, 1), hollow=True)
    dot(second, ORIGIN, colour=NEW, size=13, hollow=True)
    dot(second, ORIGIN, size=6)
    label(second, (-0.12, -0.05), "$F_1' = F$", (-0.3, -1), NEW)


@figure("drag-decay", (10, 3.9))
def drag_decay(sheet: Figure, times: Array, history: Elements) -> None:
    """Under drag the apogee height falls in steps while the perigee height hardly moves, and the
    satellite's typical speed rises."""
    heights, speeds = sheet.subplots(1, 2)
    hours = np.asarray(times) / 3600
    middle = len(times) // 3
    for sign, name, colour in ((1, "apogee", NEW), (-1, "perigee", INK)):
        height = np.asarray(history.a * (1 + sign * history.e) - EARTH_RADIUS)
        heights.plot(hours, height, color=colour)
        label(heights, (hours[middle], height[middle]), name, (0.5, 1), colour)
    heights.set(xlabel="time (h)", ylabel="height (km)", ylim=(0, None))
    speeds.plot(hours, history.a * history.mean_motion, color=FORCE["T"])
    speeds.set(xlabel="time (h)", ylabel="typical speed, $na$ (km/s)")
