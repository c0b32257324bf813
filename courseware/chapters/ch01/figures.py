"""The figures of chapter 01."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import Elements, Equinoctial
from courseware.drawing.ellipse import disturbed_path, draw_anomalies
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import arrow, diagram, dot, line, side
from courseware.drawing.orbits import ORIGIN, flat_orbit, outline
from courseware.drawing.space import View, draw_orientation
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("osculating-ellipses", (9, 4.8))
def osculating_ellipses(sheet: Figure) -> None:
    """A spacecraft spirals outward under thrust. At three moments an ellipse touches the spiral:
    the orbit that it would keep if the engine stopped then."""
    axes = diagram(sheet.subplots(), (-3.9, 1.4), (-1.55, 1.45))
    path, history = disturbed_path("thrust along the path")
    line(axes, path, INK, 2.4)
    dot(axes, ORIGIN, "planet", (-1, 0), size=11)
    for now, colour, name in ((25, FORCE["N"], "1"), (330, FORCE["T"], "2"), (600, NEW, "3")):
        line(axes, outline(history[now])[:, :2], colour, 1.7, "--")
        dot(axes, path[now], name, path[now] * (-1 if name == "1" else 1), colour, 10)
    dot(axes, path[0], "start", (-1, 0), size=5)
    caption(axes, (0.02, 0.6), "solid: the true path,\nwith the engine on")
    caption(axes, (0.02, 0.4), "dashed: the orbit if it\nstops at 1, 2 or 3")


@figure("anomalies", (9, 4.6))
def anomalies(sheet: Figure) -> None:
    """An ellipse with centre C and focus F inside its auxiliary circle. The true anomaly f is the
    angle at F to the body B; the eccentric anomaly u is the angle at C to the point of the circle
    above B."""
    axes = diagram(sheet.subplots(), (-2.3, 1.15), (-1.08, 1.08))
    orbit = flat_orbit(0.6).after(0.62)
    draw_anomalies(axes, orbit)
    label(axes, orbit.state()[0][:2] * 0.55, "$r$", (1, 0.3), FORCE["N"])
    side(axes, (-0.6, 0), (-1.6, 0), "$a$", GREY)
    side(axes, (0, 0), (-0.6, 0), "$ae$", GREY)
    side(axes, (-0.6, -0.8), (-0.6, 0), r"$a\eta$", GREY)
    dot(axes, (0.4, 0), "pericentre", (1, 0), GREY, 5)
    dot(axes, (-1.6, 0), "apocentre", (-1, 0), GREY, 5)


@figure("orientation", (9, 4.8))
def orientation(sheet: Figure) -> None:
    """An orbit crosses the reference plane at its ascending node. Ω runs from the x axis to the
    node, ω from the node to pericentre, f from pericentre to the body, and i from the z axis to
    the orbit's pole."""
    axes = diagram(sheet.subplots(), (-2.3, 2.3), (-1.0, 1.35))
    draw_orientation(View(axes, 0.35, 0.45), Elements(1.0, 0.3, 0.6, 1.0, 0.9, 0.5, 1.0))
    label(axes, (-1.35, -0.4), "reference plane", (-1, -1), GREY)


@figure("osculating-history", (10, 3.7))
def osculating_history(sheet: Figure, times: Array, history: Elements) -> None:
    """Three panels for a low satellite of an oblate Earth: the semi-major axis oscillates, the
    argument of perigee jumps, and the eccentricity vector traces smooth loops near zero."""
    size, angle, plane = sheet.subplots(1, 3)
    minutes = np.asarray(times) / 60
    size.plot(minutes, history.a, color=NEW)
    size.set(xlabel="time (min)", ylabel="$a$ (km)", title="semi-major axis")
    angle.plot(minutes[1:], np.degrees(np.asarray(history.argp)[1:]), ".", color=NEW, markersize=3)
    angle.set(xlabel="time (min)", ylabel=r"$\omega$ (°)", title="argument of perigee")
    angle.set(ylim=(0, 360), yticks=range(0, 361, 90))
    equinoctial = Equinoctial.from_classical(history)
    loop = 1e3 * np.transpose([equinoctial.ex, equinoctial.ey])
    plane.plot(*loop.T, color=NEW)
    plane.set(xlabel="$1000\\,e_x$", ylabel="$1000\\,e_y$", title="eccentricity vector")
    plane.set_aspect("equal")
    plane.margins(0.4, 0.6)
    dot(plane, ORIGIN, "$e = 0$", (1, 0), size=7)


@figure("osculating-kick", (9, 3.2))
def osculating_kick(sheet: Figure) -> None:
    """A disturbance is a string of small kicks: the path is made of short arcs of successive
    ellipses, joined with no jump in position."""
    axes = diagram(sheet.subplots(), (-2.9, 1.6), (-0.15, 1.65))
    orbit = flat_orbit(0.3, 0.1)
    dot(axes, ORIGIN, "$F$", (-1, 0), size=11)
    for colour in (FORCE["N"], FORCE["W"], NEW, FORCE["R"]):
        f = float(orbit.true_anomaly)
        line(axes, orbit.at(np.linspace(f, f + 2.4, 60)).state()[0][:, :2], colour, 1, "--")
        line(axes, orbit.at(np.linspace(f, f + 0.7, 30)).state()[0][:, :2], colour, 3.2)
        r, v = orbit.at(f + 0.7).state()
        if colour != FORCE["R"]:
            dot(axes, r[:2], size=6)
            arrow(axes, r[:2], 0.25 * r[:2] / np.hypot(*r[:2]), INK, "kick", 1.6)
        orbit = Elements.from_state(r, v + 0.13 * r / np.hypot(*r[:2]), 1.0)
