"""The figures of project 17."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import TURN
from course_lib.orbit import Elements, frame_pqr
from courseware.chapters.ch17.rings import AU, MERCURY, PLANETS, orbit_of
from courseware.drawing.labels import label
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar, side
from courseware.drawing.orbits import ORIGIN, outline
from courseware.drawing.space import EQUATOR, View
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

SUN = FORCE["R"]
OBLIQUITY = np.radians(23.439)
POINTS_DRAWN = 60


@figure("two-questions", (10, 4.6))
def two_questions(sheet: Figure) -> None:
    """Left: the Moon's orbit as it is, nearly in the plane of the Sun's path, and the same orbit
    stood on end. Right: Mercury's ellipse inside the orbits of Venus, the Earth and Mars, each
    drawn as a ring of beads."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.25, 1))
    _perpendicular_moon(diagram(left, (-2.3, 2.3), (-1.7, 1.7)))
    _mercury_among_rings(diagram(right, (-1.85, 1.85), (-1.75, 1.75)))
    left.set_title("Would this Moon stay up?")
    right.set_title("How fast do the planets turn this ellipse?")


def _perpendicular_moon(axes: Axes) -> None:
    view = View(axes, 0.9, 0.35)
    path = view(2.1 * EQUATOR)
    view.reference_plane(2.1)
    line(axes, path, SUN, 1.2)
    for degrees, colour in ((5.1, INK), (90.0, NEW)):
        view.orbit(Elements(1.2, 0.055, np.radians(degrees), 0.0, 0.0, 0.0, 1.0), colour)
    dot(axes, ORIGIN, "Earth", (0, 1), FORCE["N"], 11)
    dot(axes, view(np.append(polar(2.1, 1.7), 0.0)), "Sun (much farther)", (0, -1), SUN, 15)
    label(axes, view([-0.75, 0.93, 0.08]), "as it is", (1, 0))
    label(axes, view([-0.5, 0.0, 1.1]), "stood on end", (1, 1), NEW)


def _mercury_among_rings(axes: Axes) -> None:
    on_ecliptic = frame_pqr(OBLIQUITY, 0.0, 0.0)[:2].T / AU
    for name in ("Venus", "Earth", "Mars"):
        planet = orbit_of(PLANETS[name][0])
        times = planet.period * np.arange(POINTS_DRAWN) / POINTS_DRAWN
        points = planet.after(times).state()[0] @ on_ecliptic
        dot(axes, points, colour=GREY, size=2)
        label(axes, points[np.argmin(points[:, 1])], name, (0, -1), GREY, 11)
    mercury = orbit_of(MERCURY)
    ellipse = outline(mercury) @ on_ecliptic
    perihelion = mercury.at(0.0).state()[0] @ on_ecliptic
    line(axes, ellipse, NEW, 2)
    line(axes, [ORIGIN, perihelion], NEW, 1)
    arrow(axes, perihelion, (-perihelion[1], perihelion[0]), NEW, width=1.6)
    dot(axes, perihelion, colour=NEW, size=6, hollow=True)
    dot(axes, ORIGIN, colour=SUN, size=10)
    label(axes, ellipse[np.argmin(ellipse[:, 1])], "Mercury", (0, -1), NEW, 11)


@figure("tide-geometry", (9, 3.6))
def tide_geometry(sheet: Figure) -> None:
    """A body at r from its planet, and a third body far off at r′, an angle γ away. Arrows round
    the orbit show the tide: outward along the line to the third body, and inward across it."""
    axes = diagram(sheet.subplots(), (-1.8, 5.4), (-1.25, 1.35))
    turn = np.linspace(0, TURN, 181)
    line(axes, polar(1.0, turn), FAINT, 1.5)
    for x, y in polar(1.0, TURN * np.arange(12) / 12):
        arrow(axes, (x, y), (0.56 * x, -0.28 * y), NEW, width=1.6)
    bearing = TURN / 6
    body, third = polar(1.0, bearing), np.array([4.7, 0.0])
    side(axes, ORIGIN, body, r"$\mathbf{r}$")
    side(axes, third, ORIGIN, r"$\mathbf{r}'$", GREY, 1)
    side(axes, body, third, r"$\mathbf{r}' - \mathbf{r}$", GREY, 1, "--")
    angle(axes, ORIGIN, 0, bearing, 0.4, r"$\gamma$")
    dot(axes, ORIGIN, "planet", (-0.3, -1), size=11)
    dot(axes, body, "body", (0, 1))
    dot(axes, third, "third body", (0, -1), SUN, 15)
    label(axes, (-1.4, 0.0), "tide", (0, 1), NEW)
