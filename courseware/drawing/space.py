"""Projections of three-dimensional things: planes, orbits and arcs on the unit sphere."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, unit, vector
from course_lib.gauss import empty_focus, node_triangle
from course_lib.orbit import Elements, frame_pqr, frame_rsw
from courseware.drawing.labels import label
from courseware.drawing.marks import arrow, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN, outline
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW

EQUATOR = vector(*CIRCLE.T, 0.0)


class View:
    """A distant camera at the given longitude and latitude (radians), with z upward."""

    def __init__(self, axes: Axes, longitude: float, latitude: float) -> None:
        self.axes = axes
        self.eye = np.append(polar(np.cos(latitude), longitude), np.sin(latitude))
        right = np.array([-np.sin(longitude), np.cos(longitude), 0.0])
        self._page = np.array([right, np.cross(self.eye, right)]).T

    def __call__(self, points: Any) -> Array:
        return np.asarray(points) @ self._page

    def split(self, points: Array, in_front: Array, colour: str, width: float) -> None:
        """A curve that is solid where it is in front, and thin and dashed where it is hidden."""
        flat = self(points)
        line(self.axes, flat, colour, 0.4 * width, (0, (4, 4)))
        line(self.axes, np.where(in_front[:, None], flat, np.nan), colour, width)

    def on_sphere(self, points: Array, colour: str = INK, width: float = 1.8) -> None:
        self.split(points, points @ self.eye >= -1e-9, colour, width)

    def orbit(self, orbit: Elements, colour: str = INK) -> None:
        """The part below the reference plane is dashed."""
        points = outline(orbit)
        self.split(points, points[:, 2] >= -1e-9, colour, 2)

    def reference_plane(self, radius: float) -> None:
        shade(self.axes, self(radius * EQUATOR), FAINT, 0.25)

    def angle(
        self, start: Array, axis: Array, size: float, radius: float, name: str, colour: str = GREY
    ) -> None:
        """An arc about the origin, from the direction ``start`` and right-handed about ``axis``."""
        flat = self(radius * sweep(start, axis, size))
        line(self.axes, flat, colour, 2)
        middle = flat[len(flat) // 2]
        label(self.axes, middle, name, middle, INK if colour == GREY else colour)


def sweep(start: Array, axis: Array, size: float) -> Array:
    """The unit vector ``start`` as it turns through ``size`` about a perpendicular unit axis."""
    return polar(1.0, np.linspace(0, size, 49)) @ np.array([start, np.cross(axis, start)])


def anomaly_under(view: View, orbit: Elements, point: Array) -> float:
    """The true anomaly at which the orbit, as this camera sees it, passes nearest to a point."""
    anomalies = np.radians(np.arange(360))
    on_the_page = view(orbit.at(anomalies).state()[0])
    return float(anomalies[np.argmin(np.linalg.norm(on_the_page - point, axis=1))])


def draw_orientation(view: View, orbit: Elements) -> None:
    """An orbit of unit size over the reference plane, with Ω, i, ω and f marked."""
    axes = view.axes
    x, _, z = np.eye(3)
    node, ahead, pole = frame_pqr(orbit.i, orbit.raan, 0.0)
    P = frame_pqr(orbit.i, orbit.raan, orbit.argp)[0]
    body = orbit.state()[0]
    pericentre = orbit.a * (1 - orbit.e) * P
    crossing = orbit.semi_latus_rectum / (1 + orbit.e * np.cos(orbit.argp)) * node
    view.reference_plane(1.4)
    points = outline(orbit)
    shade(axes, view(points), FORCE["S"], 0.12)
    view.orbit(orbit)
    line(axes, view([-1.4 * node, 1.4 * node]), GREY, 1.2)
    line(axes, view([pericentre, 0 * x, body]), GREY, 1.2)
    arrow(axes, ORIGIN, view(1.6 * x), GREY, "$x$", 1.3)
    arrow(axes, ORIGIN, view(1.3 * z), GREY, "$z$", 1.3)
    arrow(axes, ORIGIN, view(1.15 * pole), FORCE["W"], r"$\hat{\mathbf{W}}$", 2)
    dot(axes, ORIGIN, size=11)
    view.angle(x, z, float(orbit.raan), 1.2, r"$\Omega$", FORCE["R"])
    view.angle(z, node, float(orbit.i), 0.9, "$i$", FORCE["W"])
    view.angle(node, pole, float(orbit.argp), 0.36, r"$\omega$", NEW)
    view.angle(P, pole, float(orbit.true_anomaly), 0.46, "$f$", FORCE["N"])
    dot(axes, view(crossing), "node", view(node - 0.5 * ahead), GREY, 6)
    dot(axes, view(pericentre), "pericentre", view(P), GREY, 6)
    dot(axes, view(body), "body", view(body))


def draw_hinge(axes: Axes, old: Elements, new: Elements, length: float) -> None:
    """Two ellipses that share the line from F to the body, and the impulse that separates them."""
    view = View(axes, -0.65, 0.33)
    r, v = old.state()
    draw_hinged_orbits(view, old, new)
    arrow(axes, view(r), view(length * frame_rsw(r, v)[2]), FORCE["W"], r"$\Delta v_W$", 3)


def draw_hinged_orbits(view: View, old: Elements, new: Elements) -> None:
    """The ellipses of ``draw_hinge``, in any view and without the impulse."""
    axes = view.axes
    r, _ = old.state()
    view.reference_plane(1.45)
    for orbit, colour, name in ((old, INK, "$F_1$"), (new, NEW, "$F_1'$")):
        view.orbit(orbit, colour)
        node = np.append(polar(1.45, orbit.raan), 0.0)
        line(axes, view([-node, node]), colour, 0.7)
        focus = view(empty_focus(orbit).position)
        dot(axes, focus, name, (-1, 1 if orbit is old else -1), colour, 7, hollow=True)
    line(axes, view([-1.5 * unit(r), r]), FORCE["R"], 2.2)
    dot(axes, ORIGIN, "$F$", (0, -1), size=10)
    dot(axes, view(r), "$B$", view(r))


def view_of_triangle(axes: Axes, i: float, psi: float) -> View:
    """A view from above the middle of the arc ψ, offset so that the great circles look curved."""
    middle, _, pole = frame_pqr(i, 0.0, psi / 2)
    x, y, z = middle + 0.45 * pole
    return View(axes, np.arctan2(y, x), np.arctan2(z, np.hypot(x, y)))


def draw_node_triangle(view: View, i: float, psi: float, tilt: float) -> dict[str, Array]:
    """Both planes as great circles, and the triangle K B K′. Returns its sides, on the page."""
    axes = view.axes
    x, _, z = np.eye(3)
    change = node_triangle(i, psi, tilt)
    old, new = frame_pqr(i, 0.0, 0.0), frame_pqr(i + change.i, change.raan, 0.0)
    view.on_sphere(EQUATOR, GREY, 1.6)
    view.on_sphere(CIRCLE @ old[:2], INK, 1.6)
    view.on_sphere(CIRCLE @ new[:2], NEW, 1.6)
    sides = {
        "old": view(sweep(x, old[2], psi)),
        "new": view(sweep(new[0], new[2], psi + float(change.psi))),
        "equator": view(sweep(x, z, float(change.raan))),
    }
    shade(axes, np.vstack([sides["old"], sides["new"][::-1], sides["equator"][::-1]]), opacity=0.7)
    line(axes, sides["equator"], FORCE["W"], 4)
    east = 1 if change.raan >= 0 else -1
    dot(axes, sides["old"][-1], "$B$", (-0.5, 1))
    dot(axes, sides["old"][0], "$K$", (-east, 0.7), size=6)
    dot(axes, sides["new"][0], "$K'$", (east, -1), NEW, 6)
    return sides


def draw_globe(axes: Axes) -> None:
    shade(axes, CIRCLE, FORCE["S"], 0.07)
    line(axes, CIRCLE, FAINT, 1.2)
