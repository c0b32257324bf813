"""The figures of chapter 12."""

import numpy as np
from matplotlib.figure import Figure

from course_lib.moon import variation_orbit
from courseware.chapters.ch12.perigee import MOON_M
from courseware.drawing.labels import label
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar
from courseware.drawing.orbits import CIRCLE, ORIGIN, flat_orbit, outline
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("ellipse-or-oval", (10, 3.8))
def ellipse_or_oval(sheet: Figure) -> None:
    """Kepler's ellipse has the Earth at a focus and is fixed among the stars. Hill's oval has the
    Earth at its centre and turns with the Sun, with its short axis towards it."""
    left, right = sheet.subplots(1, 2)
    D = np.linspace(0, 2 * np.pi, 181)
    u = variation_orbit(MOON_M).position(D)
    radius = 1 + 25 * (abs(u) / abs(u).mean() - 1)
    for axes, points, title in (
        (left, outline(flat_orbit(0.27))[:, :2], "Kepler: fixed among the stars ($e$ × 5)"),
        (right, polar(radius, D), "Hill: turning with the Sun (distortion × 25)"),
    ):
        diagram(axes, (-1.9, 2.1), (-1.45, 1.45)).set_title(title)
        line(axes, CIRCLE, FAINT, 1.2)
        line(axes, points, NEW, 2.4)
        dot(axes, ORIGIN, "Earth", (0, -1), size=10)
    arrow(right, (1.4, 0.45), (0.6, 0), FORCE["R"])
    label(right, (1.7, 0.45), "to the Sun", (0, 1), FORCE["R"])
    for k, name in enumerate(("new", "first quarter", "full", "last quarter")):
        place = polar(radius[45 * k], k * np.pi / 2)
        dot(right, place, name, place, NEW, 6)


@figure("solar-tide", (9, 4))
def solar_tide(sheet: Figure) -> None:
    """The Sun's tidal force round the Moon's orbit: outward at new and full moon, inward and half
    as strong at the quarters. D is the angle at the Earth from the Sun to the Moon."""
    axes = diagram(sheet.subplots(), (-2.6, 3.2), (-1.2, 1.25))
    line(axes, CIRCLE, FAINT)
    for place in polar(1.0, np.arange(16) * np.pi / 8):
        arrow(axes, place, place * (0.5, -0.25), FORCE["T"], width=1.8)
    arrow(axes, ORIGIN, (2.1, 0), GREY, "$x$, to the Sun", 1)
    arrow(axes, (-2.3, -0.9), (0, 0.6), GREY, "$y$", 1)
    arrow(axes, (-2.3, -0.9), (0.6, 0), GREY, "$x$", 1)
    moon = polar(1.0, np.pi / 4)
    line(axes, [ORIGIN, moon], GREY, 1.2)
    angle(axes, ORIGIN, 0, np.pi / 4, 0.35, "$D$")
    dot(axes, ORIGIN, "Earth", (-1, -1), size=11)
    dot(axes, moon, "Moon", (0.3, 1), NEW)


@figure("eccentricity-loop", (9, 4))
def eccentricity_loop(sheet: Figure) -> None:
    """In axes that turn with the Sun, the tip of the eccentricity vector runs backward round
    an oval, which is longest along the line to the Sun."""
    axes = diagram(sheet.subplots(), (-0.14, 0.15), (-0.06, 0.078))
    line(axes, 0.055 * CIRCLE, FAINT, 1.2)
    label(axes, polar(0.055, -1.15), "mean $e$ = 0.055", (1, -0.6), GREY, 11)
    arrow(axes, ORIGIN, (0, 0.066), GREY, "$Y$", 1)
    line(axes, CIRCLE * (0.0633, 0.0466), NEW, 2.4)
    arrow(axes, ORIGIN, (0.095, 0), GREY, "$X$, to the Sun", 1)
    tip = polar(1.0, 0.9) * (0.0633, 0.0466)
    arrow(axes, ORIGIN, tip, INK, r"$\mathbf{e}$")
    angle(axes, ORIGIN, 0, float(np.arctan2(tip[1], tip[0])), 0.02, r"$\phi$")
    arrow(axes, (-0.0633, -0.008), (0, 0.02), NEW, width=3)
    label(axes, (-0.066, 0), "slowest at\nboth ends", (-1, 0), NEW, 11)
