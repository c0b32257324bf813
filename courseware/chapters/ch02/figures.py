"""The figures of chapter 02."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array, wrap_signed
from course_lib.gauss import rates_rsw
from course_lib.orbit import Elements, frame_pqr, frame_rsw, frame_tnw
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
    polar,
    shade,
    side,
)
from courseware.drawing.orbits import ORIGIN, flat_orbit, outline
from courseware.drawing.space import View
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("who-moves-what", (10, 3.4))
def rates_by_component(sheet: Figure) -> None:
    """Rates of a, e and i round an orbit of eccentricity 0.4 for unit forces R, S and W. R and S
    change a and e; only W changes i."""
    f = np.linspace(0, 360, 181)
    orbit = flat_orbit(0.4).replace(i=0.5).at(np.radians(f))
    panels = sheet.subplots(1, 3)
    for k, (axes, name) in enumerate(zip(panels, "aei", strict=True)):
        degrees_axis(axes, "true anomaly $f$ (°)")
        axes.set(title=f"$d{name}/dt$", ylim=(-2.4, 3.5))
        for kind, force, at in zip("RSW", np.eye(3), (135, 165, 90), strict=True):
            rate = np.asarray(rates_rsw(orbit, *force)[k])
            if rate.any():
                curve(axes, f, rate, FORCE[kind], 2.5)
                label(axes, (f[at], rate[at]), f"${kind}$", (-0.2, rate[at]), FORCE[kind], 14)
    panels[0].set_ylabel("rate per unit force ($a = n = 1$)")


@figure("force-frames", (10, 3.9))
def force_frames(sheet: Figure) -> None:
    """Two ways to resolve a force at a body on an ellipse: R along the radius and S across it, or
    T along the velocity and N inward. β is the angle from the radius to the velocity."""
    orbit = flat_orbit(0.6, 1.75)
    r, v = orbit.state()
    body = r[:2]
    for axes, names, frame in zip(
        sheet.subplots(1, 2), ("RS", "TN"), (frame_rsw, frame_tnw), strict=True
    ):
        diagram(axes, (-1.7, 0.75), (-0.35, 1.55))
        line(axes, outline(orbit)[:, :2])
        line(axes, [ORIGIN, 1.7 * body], GREY, 1.2)
        dot(axes, ORIGIN, "$F$", (0, -1), size=11)
        line(axes, [ORIGIN, (0.4, 0)], GREY, 1.2)
        angle(axes, ORIGIN, 0, 1.75, 0.14, "$f$")
        for name, direction in zip(names, frame(r, v), strict=False):
            arrow(axes, body, 0.6 * direction[:2], FORCE[name], f"${name}$", 3)
        dot(axes, body, colour=FORCE["W"], size=16, hollow=True)
        dot(axes, body, colour=FORCE["W"], size=5)
        label(axes, body + (0.1, 0.08), "$W$, out of\nthe page", (1, 0.4), FORCE["W"], 11)
        axes.set_title("tied to the radius" if names == "RS" else "tied to the velocity")
    angle(axes, body, bearing(r), bearing(v), 0.3, r"$\beta$")


@figure("node-axes", (10, 3.9))
def node_axes(sheet: Figure) -> None:
    """The unit vector K points to the node, L lies a quarter of a turn further along the orbit, and
    W is the pole. Seen face on, R and S are K and L turned through the angle ψ."""
    space, face = sheet.subplots(1, 2, width_ratios=(1.25, 1))
    view = View(diagram(space, (-1.6, 1.6), (-0.95, 1.4)), 0.35, 0.45)
    x, _, z = np.eye(3)
    i, raan, psi = 0.6, 0.9, 0.7
    node, ahead, pole = frame_pqr(i, raan, 0.0)
    circle = Elements(1.0, 0.0, i, raan, 0.0, 0.0, 1.0)
    view.reference_plane(1.5)
    shade(space, view(outline(circle)), FORCE["S"], 0.12)
    view.orbit(circle, GREY)
    arrow(space, ORIGIN, view(1.5 * x), GREY, "$x$", 1.3)
    arrow(space, ORIGIN, view(1.3 * z), GREY, "$z$", 1.3)
    for direction, name, colour in ((node, "K", INK), (ahead, "L", INK), (pole, "W", FORCE["W"])):
        arrow(space, ORIGIN, view(direction), colour, rf"$\hat{{\mathbf{{{name}}}}}$")
    view.angle(x, z, raan, 0.55, r"$\Omega$")
    view.angle(z, node, i, 0.5, "$i$")
    dot(space, ORIGIN, size=10)
    space.set_title("in space")

    diagram(face, (-1.15, 1.75), (-0.6, 1.4)).set_title("the orbit's plane, face on")
    line(face, polar(1.0, np.linspace(-0.5, np.pi + 0.5, 90)), GREY, 1.4)
    for heading, name, colour in (
        (0.0, r"$\hat{\mathbf{K}}$", INK),
        (np.pi / 2, r"$\hat{\mathbf{L}}$", INK),
        (psi, r"$\hat{\mathbf{R}}$, to the body", FORCE["R"]),
        (psi + np.pi / 2, r"$\hat{\mathbf{S}}$", FORCE["S"]),
    ):
        arrow(face, ORIGIN, polar(1.0, heading), colour, name)
    for start in (0.0, np.pi / 2):
        angle(face, ORIGIN, start, start + psi, 0.4, r"$\psi$")
    dot(face, ORIGIN, size=10)


@figure("node-slide", (8, 3.0))
def node_shift(sheet: Figure) -> None:
    """Close to the node, the old and new orbits cross the reference plane at the angle i, a
    distance ΔΩ apart. The part of that distance along the orbit is cos i ΔΩ."""
    axes = diagram(sheet.subplots(), (-1.3, 3.7), (-0.45, 1.45))
    i = 0.6
    moved = np.array([1.7, 0.0])
    foot = polar(1.7 * np.cos(i), i)
    shade(axes, [ORIGIN, moved, foot])
    line(axes, [(-1.2, 0), (3.6, 0)], GREY, 1.4)
    label(axes, (3.1, 0), "reference plane", (0, -1), GREY)
    for start, length, name, colour in ((ORIGIN, 2.1, "old", INK), (moved, 1.4, "new", NEW)):
        arrow(axes, start - polar(0.5, i), polar(length + 0.5, i), colour, f"{name} orbit", 1.8)
    line(axes, [foot, moved], GREY, 1.2, "--")
    corner = polar(np.array([-0.1, -0.1 * np.sqrt(2), -0.1]), i + np.pi / 4 * np.arange(3))
    line(axes, foot + corner, GREY, 1)
    side(axes, moved, ORIGIN, r"$\Delta\Omega$", FORCE["W"], 4)
    side(axes, ORIGIN, foot, r"$\cos i\;\Delta\Omega$", INK, 4)
    angle(axes, ORIGIN, 0, i, 0.45, "$i$")
    dot(axes, ORIGIN, "old node", (-1, 1))
    dot(axes, moved, colour=NEW)
    label(axes, moved + (0.3, 0), "new node", (0, -1), NEW)


@figure("gauss-against-newton", (10, 5))
def gauss_against_newton(sheet: Figure, times: Array, gauss: Elements, newton: Elements) -> None:
    """Six graphs of the osculating elements against time. Lines from Gauss's equations pass
    through dots from a Cartesian integration."""
    panels = sheet.subplots(2, 3, sharex=True).ravel()
    revolutions = np.asarray(times) / gauss[0].period
    names = ("$a$", "$e$", "$i$ (°)", r"$\Omega$ (°)", r"$\omega$ (°)", "$M - n_0 t$ (°)")

    def graphs(o: Elements) -> list[Array]:
        lag = np.unwrap(wrap_signed(o.mean_anomaly - 2 * np.pi * revolutions))
        return [np.asarray(o.a), np.asarray(o.e), *np.degrees(np.array([o.i, o.raan, o.argp, lag]))]

    for axes, name, by_gauss, by_newton in zip(
        panels, names, graphs(gauss), graphs(newton), strict=True
    ):
        axes.plot(revolutions, by_gauss, color=NEW)
        axes.plot(revolutions[::6], by_newton[::6], "o", color=INK, markersize=3.5)
        axes.set_ylabel(name)
    for axes in panels[3:]:
        axes.set_xlabel("time (first periods)")
    caption(panels[0], (0.04, 0.94), "line: Gauss", colour=NEW)
    caption(panels[0], (0.04, 0.82), "dots: Newton")
