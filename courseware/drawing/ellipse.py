"""The three anomalies on one ellipse, and the perturbed trajectories of chapter 01."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array
from course_lib.gauss import force_rsw, force_tnw, integrate_cartesian
from course_lib.orbit import Elements
from courseware.drawing.marks import angle, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN, flat_orbit, outline
from courseware.drawing.style import FAINT, FORCE, GREY, NEW

DISTURBANCES = {
    "thrust along the path": force_tnw(tangential=0.009),
    "backward thrust": force_tnw(tangential=-0.009),
    "a steady wind, upward": lambda t, r, v: (0.0, 0.012, 0.0),
    "a push away from the centre": force_rsw(radial=0.04),
}
REVOLUTIONS = np.linspace(0, 3, 601)


@cache
def disturbed_path(force: str) -> tuple[Array, Elements]:
    """Positions and osculating elements at ``REVOLUTIONS``, from an orbit with e = 0.35."""
    times = 2 * np.pi * REVOLUTIONS
    r, v = integrate_cartesian(flat_orbit(0.35), DISTURBANCES[force], times, tolerance=1e-8)
    return r[:, :2], Elements.from_state(r, v, 1.0)


def draw_anomalies(axes: Axes, orbit: Elements) -> None:
    """The body, its image on the auxiliary circle, and the area swept since pericentre."""
    e, u, f = float(orbit.e), float(orbit.eccentric_anomaly), float(orbit.true_anomaly)
    centre = np.array([-e, 0.0])
    body = orbit.state()[0][:2]
    image = centre + polar(1.0, u)
    swept = centre + polar(1.0, np.linspace(0, u, 90)) * np.array([1, orbit.eta])
    shade(axes, np.vstack([ORIGIN, swept]), opacity=0.35)
    line(axes, centre + CIRCLE, FAINT, 1.4)
    line(axes, [(-1 - e, 0), (1 - e, 0)], FAINT, 1.2)
    line(axes, outline(orbit)[:, :2])
    line(axes, [image, (body[0], 0)], GREY, 1, ":")
    line(axes, [centre, image], NEW, 1.4)
    line(axes, [ORIGIN, body], FORCE["N"], 1.6)
    dot(axes, image, colour=NEW, size=6)
    dot(axes, centre, "$C$", (-0.5, -1), NEW, 4)
    dot(axes, ORIGIN, "$F$", (0, -1), size=11)
    dot(axes, body, "$B$", body)
    angle(axes, centre, 0, u, 0.2, "$u$", NEW)
    angle(axes, ORIGIN, 0, f, 0.13, "$f$", FORCE["N"])
