"""The explorers of chapter 05."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib.gauss import changes_by_geometry, plane_tilt
from course_lib.gauss.impulse import changes_between
from course_lib.orbit import Elements, frame_rsw
from courseware.drawing.impulses import COLUMNS, draw_impulse
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import diagram
from courseware.drawing.orbits import after_impulse
from courseware.drawing.readout import Readout
from courseware.drawing.space import (
    View,
    anomaly_under,
    draw_globe,
    draw_hinged_orbits,
    draw_node_triangle,
    view_of_triangle,
)
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, camera, handle, turnable

MAGNIFY = 1.8
"""The length of the arrow, in units of a, for an impulse of na."""

SHORTEST_POLE = 0.25
"""An arrow that points at the viewer is dragged as if this fraction of its length were visible."""


@explorer(
    "push-out-of-plane",
    (10, 5),
    psi=Slider("angle from node ψ", "°", -180, 180, 2, 60),
    dv=Slider("push", "% of na", -40, 40, 0.5, 18),
    i=Slider("inclination i", "°", 0, 90, 1, 35),
    e=Slider("eccentricity e", "", 0.05, 0.6, 0.01, 0.4),
    **camera(-37, 19),
    play=Play("psi", seconds=8, eccentricity="e"),
    visits=[
        {"psi": [-90, 0, 90, 180]},
        {"i": [5, 10, 20]},
        {"psi": 180, "i": 10},
        {"e": 0.05},
        {"azimuth": 55, "elevation": 30},
    ],
)
def push_out_of_plane(sheet: Figure) -> Callable[..., None]:
    """Explorer: an impulse out of the plane. The two ellipses hinge on the radius; on the sphere
    the two planes and the equator make a triangle; a table gives predicted beside actual changes
    of i, Ω and ω."""
    panels = sheet.subplot_mosaic("os;ot", width_ratios=(1.4, 1), height_ratios=(2.8, 1))
    space = diagram(panels["o"], (-1.8, 1.8), (-1.5, 1.5))
    space.set_title("in space: the radius is the hinge")
    turnable(space)
    caption(space, (0, 0.97), "old plane", colour=INK)
    caption(space, (0, 0.91), "new plane", colour=NEW)
    globe = diagram(panels["s"], (-1.12, 1.12), (-1.15, 1.15))
    globe.set_title("on the sphere, above the triangle")
    draw_globe(globe)
    rows = [r"$\Delta i$ (°)", r"$\Delta\Omega$ (°)", r"$\Delta\omega$ (°)"]
    readout = Readout(panels["t"], rows, COLUMNS)

    def draw(psi: float, dv: float, i: float, e: float, azimuth: float, elevation: float) -> None:
        old = Elements(1.0, e, i, 0.0, 0.0, 0.0, 1.0).at(psi)
        dv = dv / 100
        view = View(space, azimuth, elevation)
        _draw_handles(view, old, dv)
        new = after_impulse(old, normal=dv)
        draw_hinged_orbits(view, old, new)
        if i == 0:
            raise ValueError(
                "An equatorial orbit has no node to move, so there is no triangle. The push "
                "makes a node, on the line through the body. Raise i a little."
            )
        above = view_of_triangle(globe, i, psi)
        sides = draw_node_triangle(above, i, psi, float(plane_tilt(old, dv)))
        label(globe, sides["equator"][24], r"$\Delta\Omega$", (0, -psi), FORCE["W"])
        label(
            globe,
            above([np.cos(psi / 2 - 0.9), np.sin(psi / 2 - 0.9), 0]),
            "equator",
            (0, -1),
            GREY,
            11,
        )
        label(globe, sides["old"][24], r"$\psi$", (-dv * psi, 0.5 * dv * psi))
        both = changes_by_geometry(old, normal=dv), changes_between(old, new)
        readout.fill(*(np.degrees(np.array(c[2:5])) for c in both), number="+.2f")

    return draw


def _draw_handles(view: View, orbit: Elements, dv: float) -> None:
    """Let the body be dragged along its orbit, and the impulse along the orbit's normal."""
    r, v = orbit.state()
    pole = view(frame_rsw(r, v)[2])
    per_cent = 100 / MAGNIFY / max(float(pole @ pole), SHORTEST_POLE**2)
    handle(view.axes, view(r), lambda to: {"psi": anomaly_under(view, orbit, to)})
    draw_impulse(
        view.axes,
        view(r),
        step=MAGNIFY * dv * pole,
        rest=pole,
        move=lambda step: {"dv": per_cent * float(step @ pole)},
        colour=FORCE["W"],
        name=r"$\Delta v_W$",
    )
