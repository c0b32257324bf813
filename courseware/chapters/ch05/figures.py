"""The figures of chapter 05."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.gauss import node_triangle
from course_lib.orbit import Elements
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import (
    angle,
    arrow,
    bearing,
    curve,
    degrees_axis,
    diagram,
    dot,
    line,
    shade,
)
from courseware.drawing.orbits import ORIGIN, after_impulse
from courseware.drawing.space import View, draw_globe, draw_hinge, draw_node_triangle
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("hinge-answer", (10, 3.9))
def hinge_answer(sheet: Figure) -> None:
    """A push out of the plane turns the orbit about the radius. At the node this steepens the orbit
    and leaves the node in place; a quarter of a turn later it moves the node instead."""
    titles = ("at the node: the orbit tilts", "90° on: the node turns")
    for axes, psi, title in zip(sheet.subplots(1, 2), (0.0, np.pi / 2), titles, strict=True):
        diagram(axes, (-1.55, 1.55), (-0.95, 1.25)).set_title(title)
        old = Elements(1.0, 0.25, 0.45, 0.0, 0.0, 0.0, 1.0).at(psi)
        draw_hinge(axes, old, after_impulse(old, normal=0.3), 0.55)


@figure("tilt-triangle", (8, 2.6))
def tilt_triangle(sheet: Figure) -> None:
    """Seen along the radius, the transverse velocity and the impulse are the sides of a right
    triangle, whose small angle is the tilt of the plane."""
    axes = diagram(sheet.subplots(), (-1.1, 3.1), (-0.35, 0.95))
    tip = np.array([2.0, 0.6])
    shade(axes, [ORIGIN, (2, 0), tip], opacity=0.35)
    line(axes, [(-0.9, 0), (2.9, 0)], INK, 1)
    line(axes, [-0.45 * tip, 1.4 * tip], NEW, 1)
    arrow(axes, ORIGIN, (2, 0), FORCE["S"], width=3)
    arrow(axes, (2, 0), (0, 0.6), FORCE["W"], width=3)
    arrow(axes, ORIGIN, tip, NEW)
    label(axes, (1.2, 0), "$v_S = h/r$", (0, -1), FORCE["S"])
    label(axes, (2, 0.3), r"$\Delta v_W$", (1, 0), FORCE["W"])
    label(axes, (2.7, 0), "old plane", (0, -1))
    label(axes, 1.2 * tip, "new plane", (-1, 1), NEW)
    angle(axes, ORIGIN, 0, bearing(tip), 0.8, r"$\delta$")
    dot(axes, ORIGIN, "$B$, with $F$ behind it", (-0.3, 1))


@figure("node-triangle", (10, 4.8))
def spherical_triangle(sheet: Figure) -> None:
    """On the unit sphere the old plane, the new plane and the equator enclose a triangle with
    corners at the body B, the old node K and the new node K′. Its angles are δ, i and 180° − i′,
    and two of its sides are ψ and ΔΩ."""
    whole, close = sheet.subplots(1, 2, width_ratios=(1, 1.15))
    i = 0.62
    psi = 1.15
    tilt = 0.36
    draw_globe(diagram(whole, (-1.08, 1.08), (-1.08, 1.08)))
    draw_node_triangle(View(whole, 0.3, 0.45), i, psi, tilt)
    dot(whole, ORIGIN + (0, np.cos(0.45)), "north pole", (0, -1), GREY, 4)
    label(whole, (0.55, -0.37), "equator", (0, -1), GREY)

    draw_globe(diagram(close, (-0.5, 0.85), (-0.65, 0.5)))
    sides = draw_node_triangle(View(close, 0.3, 0.45), i, psi, tilt)
    old, new, equator = sides["old"], sides["new"], sides["equator"]
    east = bearing(equator[-1] - equator[-2])
    angle(close, old[0], bearing(equator[1] - old[0]), bearing(old[3] - old[0]), 0.12, "$i$")
    angle(close, new[0], east, bearing(new[3] - new[0]), 0.1, "$i'$", NEW)
    angle(close, old[-1], bearing(old[30] - old[-1]), bearing(new[30] - old[-1]), 0.33, r"$\delta$")
    label(close, old[24], r"$\psi$", (-1, 1))
    label(close, equator[24], r"$\Delta\Omega$", (0, -1), FORCE["W"])
    label(close, new[22], "new plane", (1, -1), NEW)
    label(close, old[38], "old plane", (-1, 1))
    close.set_title("the triangle, enlarged")


@figure("node-breakdown", (10, 3.7))
def node_breakdown(sheet: Figure) -> None:
    """Exact and first-order shifts of the node for a tilt of 2°. They agree at an inclination of
    30°, part at 4°, and have nothing in common at 1°."""
    psi = np.linspace(0.01, 359.99, 721)
    tilt = np.radians(2)
    panels = sheet.subplots(1, 3)
    for axes, i in zip(panels, (30, 4, 1), strict=True):
        exact = np.degrees(node_triangle(np.radians(i), np.radians(psi), tilt).raan)
        exact[1:][abs(np.diff(exact)) > 180] = np.nan
        first_order = np.degrees(tilt * np.sin(np.radians(psi)) / np.sin(np.radians(i)))
        axes.plot(psi, exact, color=NEW, linewidth=3)
        axes.plot(psi, first_order, "--", color=INK, linewidth=1.5)
        degrees_axis(axes, r"$\psi$ (°)")
        axes.set_title(f"$i$ = {i}°")
    panels[0].set_ylabel(r"$\Delta\Omega$ (°)")
    caption(panels[0], (0.04, 0.2), "exact", colour=NEW)
    caption(panels[0], (0.04, 0.1), "first order")


@figure("plane-change-cost", (8, 3.6))
def plane_change_cost(sheet: Figure, true_anomaly: Array, cost: Array) -> None:
    """The cost of tilting a transfer orbit by one degree, round the orbit. It is highest at perigee
    and more than six times lower at apogee."""
    axes = sheet.subplots()
    f = np.degrees(true_anomaly)
    degrees_axis(axes, "true anomaly $f$ at the burn (°)")
    axes.set(xlim=(-8, 368), ylim=(0, 1.15 * np.max(cost)), ylabel="cost of 1° of tilt (m/s)")
    curve(axes, f, cost, FORCE["W"], 2.5)
    for k, name, towards in (
        (np.argmax(cost), "perigee", (1, 0.6)),
        (np.argmin(cost), "apogee", (0, 1)),
    ):
        dot(axes, (f[k], cost[k]), f"{name}: {cost[k]:.0f} m/s", towards)
