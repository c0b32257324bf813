"""The figures of chapter 00."""

from matplotlib.figure import Figure

from course_lib.orbit import Elements
from courseware.drawing.marks import diagram
from courseware.drawing.orbits import after_impulse, draw_impulse_construction, flat_orbit
from courseware.drawing.space import draw_hinge
from courseware.drawing.style import FORCE
from courseware.explorers.figure import figure


@figure("three-pushes", (10, 3.3))
def three_pushes(sheet: Figure) -> None:
    """Three panels show an orbit before and after a push: along the path it swells, across the
    path it swings round, and out of the plane it tilts."""
    along, across, out = sheet.subplots(1, 3)
    for axes, kind, dv, title in (
        (along, "T", 0.1, "along the path: it swells"),
        (across, "N", 0.2, "across the path: it swings"),
    ):
        diagram(axes, (-2.2, 1.1), (-1.5, 1.3)).set_title(title, color=FORCE[kind])
        draw_impulse_construction(axes, flat_orbit(0.5, 1.6), kind, dv, magnify=0.55 / dv)
    diagram(out, (-1.55, 1.55), (-1.3, 1.33)).set_title(
        "out of the plane: it tilts", color=FORCE["W"]
    )
    old = Elements(1.0, 0.3, 0.55, 0.0, 0.0, 0.0, 1.0).at(1.0)
    draw_hinge(out, old, after_impulse(old, normal=0.3), 0.7)
