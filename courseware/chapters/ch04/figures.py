"""The figures of chapter 04."""

import numpy as np
from matplotlib.figure import Figure

from course_lib.gauss import changes_by_geometry, empty_focus
from course_lib.orbit import frame_tnw
from courseware.drawing.impulses import focus_triangle
from courseware.drawing.labels import label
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
)
from courseware.drawing.orbits import (
    CIRCLE,
    ORIGIN,
    after_impulse,
    draw_foci,
    draw_impulse_construction,
    flat_orbit,
    outline,
)
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("across-triangle", (9, 4.1))
def across_triangle(sheet: Figure) -> None:
    """The empty focus moves by 2r₁Δα at right angles to the line to the body. The part F₁H shortens
    the line of the foci; the part HF₁′ turns it through Δω."""
    axes = sheet.subplots()
    _, moved, f1 = focus_triangle(axes, "N", r"$2r_1\,\Delta\alpha$")
    angle(axes, moved, np.pi / 2, np.pi / 2 + f1, 0.13, "$f_1$")


@figure("across-answer", (9, 4.6))
def across_answer(sheet: Figure) -> None:
    """A push across the path turns an ellipse without enlarging it. The empty focus moves from F₁
    to F₁′ along a circle centred on the body B."""
    axes = diagram(sheet.subplots(), (-2.6, 1.7), (-1.25, 1.05))
    draw_impulse_construction(axes, flat_orbit(0.5, 1.3), "N", 0.11, 3.8)
    label(axes, (-1.2, 0.62), "before", (-1, 1))
    label(axes, (0.1, -0.85), "after", (1, -1), NEW)


@figure("mirror", (10, 3.7))
def mirror(sheet: Figure) -> None:
    """The tangent at the body acts as a mirror that reflects the line from F into the line to F₁.
    Turning the mirror through Δα turns the reflected line through twice that."""
    orbit = flat_orbit(0.6, 1.9)
    turn = 0.2
    r, v = orbit.state()
    heading = bearing(v)
    _, r1, f1 = empty_focus(orbit)
    panels = sheet.subplots(1, 2)
    for axes in panels:
        diagram(axes, (-1.7, 0.75), (-0.65, 1.2))
        body, focus = draw_foci(axes, orbit)
        line(axes, body + polar(np.array([-0.8, 0.8]), heading), FORCE["T"], 2)
        arrow(axes, body, polar(0.9, heading), FORCE["T"], r"$\mathbf{v}$")
        angle(axes, body, np.pi + bearing(r), np.pi + heading, 0.3, r"$\theta$")
    left, right = panels
    left.set_title("the tangent makes equal angles")
    angle(left, body, heading, np.pi + float(f1), 0.3, r"$\theta$")
    arrow(left, body, 0.45 * frame_tnw(r, v)[1, :2], FORCE["N"], "$N$")

    right.set_title("turn the tangent, and $F_1$ turns twice as far")
    moved = body - polar(r1, f1 + 2 * turn)
    shade(right, [body, focus, moved], opacity=0.4)
    line(right, body + polar(np.array([-0.8, 0.9]), heading + turn), NEW, 2)
    line(right, [body, moved], NEW, 1.2, "--")
    dot(right, moved, "$F_1'$", (0, -1), NEW, hollow=True)
    angle(right, body, heading + np.pi, heading + np.pi + turn, 0.7, r"$\Delta\alpha$")
    angle(right, body, np.pi + float(f1), np.pi + float(f1) + 2 * turn, 0.6, r"$2\,\Delta\alpha$")


@figure("across-map", (10, 3.9))
def across_map(sheet: Figure) -> None:
    """The changes of e and ω for a unit push N round an orbit of eccentricity 0.5. The change of ω
    vanishes at the two points straight above and below the empty focus."""
    left, right = sheet.subplots(1, 2, width_ratios=(1, 1.25))
    orbit = flat_orbit(0.5)
    f = np.linspace(0, 360, 181)
    diagram(left, (-1.9, 0.9), (-1.15, 1.15))
    line(left, outline(orbit)[:, :2])
    line(left, [(-1, -0.75), (-1, 0.75)], GREY, 1.2, "--")
    dot(left, ORIGIN, "$F$", size=11)
    dot(left, (-1, 0), "$F_1$", (1, 0), hollow=True)
    for sign in (1, -1):
        dot(left, (-1, 0.75 * sign), "only $e$ changes", (-0.3, sign), FORCE["N"])
        dot(left, (-0.5 + sign, 0), "only\n$\\omega$", (sign, 0), NEW)
    change = changes_by_geometry(orbit.at(np.radians(f)), inward=1.0)
    degrees_axis(right, "true anomaly $f$ (°)")
    right.set(ylim=(-1.3, 1.3), ylabel=r"change per unit $\Delta v_N/(na)$")
    for values, name, colour, at in (
        (np.asarray(change.e), r"$\Delta e$", FORCE["N"], 120),
        (0.5 * np.asarray(change.argp), r"$e\,\Delta\omega$", NEW, 25),
    ):
        curve(right, f, values, colour, 2.5)
        label(right, (f[at], values[at]), name, (0.3, 1), colour)


@figure("pushes-on-a-circle", (10, 4.0))
def pushes_on_a_circle(sheet: Figure) -> None:
    """Equal pushes on a circular orbit. One along the path makes the place of the burn a
    pericentre; one inward puts the pericentre a quarter of a turn ahead, with half the
    eccentricity."""
    circle = flat_orbit(0.0, np.pi / 2)
    dv = 0.1
    r, v = circle.state()
    for axes, kind, direction, new in zip(
        sheet.subplots(1, 2),
        "TN",
        frame_tnw(r, v),
        (after_impulse(circle, tangential=dv), after_impulse(circle, inward=dv)),
        strict=False,
    ):
        diagram(axes, (-2.0, 2.0), (-1.6, 1.4)).set_title(f"$e$ becomes {new.e:.2f}")
        line(axes, CIRCLE)
        line(axes, outline(new)[:, :2], NEW)
        arrow(axes, r[:2], 0.55 * direction[:2], FORCE[kind], rf"$\Delta v_{kind}$", 3)
        moved = empty_focus(new).position[:2]
        pericentre = new.at(0.0).state()[0][:2]
        dot(axes, r[:2])
        dot(axes, ORIGIN, "$F$", (-1, 0), size=11)
        dot(axes, moved, "$F_1'$", (1, 0), NEW, hollow=True)
        dot(axes, pericentre, "pericentre", (1, 1) if kind == "T" else (-1, 0), NEW, 5)


@figure("apse-turn", (9, 4.2))
def apsidal_rotation(sheet: Figure) -> None:
    """Two equal ellipses, one turned through 30°. They cross on the line that bisects
    their axes, where one impulse along the radius takes a satellite from one to the other."""
    axes = diagram(sheet.subplots(), (-2.3, 1.5), (-1.2, 0.95))
    old = flat_orbit(0.5)
    turn = np.radians(30)
    for orbit, colour in ((old, INK), (old.replace(argp=turn), NEW)):
        line(axes, outline(orbit)[:, :2], colour)
        line(axes, polar(np.array([-1.5, 0.5]), orbit.argp), colour, 1, "--")
    dot(axes, ORIGIN, "$F$", (0.3, -1), size=11)
    angle(axes, ORIGIN, np.pi, np.pi + turn, 0.6, r"$\Delta\omega$")
    for f, impulse in ((turn / 2, -0.3), (np.pi + turn / 2, 0.3)):
        crossing = old.at(f).state()[0][:2]
        dot(axes, crossing)
        arrow(axes, crossing, polar(impulse, f), FORCE["R"])
        label(axes, crossing, "burn here" if impulse < 0 else "or here", (-impulse, 0.25))
    label(axes, (-1.1, 0.7), "before", (-1, 1))
    label(axes, (0.1, -0.9), "after", (1, -1), NEW)
