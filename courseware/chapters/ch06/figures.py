"""The figures of chapter 06."""

import numpy as np
from matplotlib.figure import Figure

from course_lib.orbit import Elements
from course_lib.poisson import brackets, gradients
from courseware.chapters.ch06.matrices import draw_matrix, matrix_axes
from courseware.chapters.ch06.pendulum import seen_from_above
from courseware.drawing.labels import label
from courseware.drawing.marks import angle, arrow, curve, degrees_axis, diagram, dot, line, polar
from courseware.drawing.orbits import CIRCLE, ORIGIN, flat_orbit, outline
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("brackets-answer", (10, 4.1))
def brackets_answer(sheet: Figure) -> None:
    """Two dot products of gradients vary round the orbit, yet their difference, the bracket of e
    and ω, is constant. Beside them is the matrix of all the brackets, most of which are zero."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.3, 1))
    f = np.linspace(0, 360, 181)
    orbit = flat_orbit(0.4).replace(i=np.radians(60), argp=0.5)
    by_position, by_velocity = gradients(orbit.at(np.radians(f)))
    products = by_position @ by_velocity.mT
    first, second = products[:, 1, 4], products[:, 4, 1]
    degrees_axis(left, "true anomaly $f$ (°)")
    left.set(ylim=(-8.2, 7), ylabel="value for $a = n = 1$, $e = 0.4$")
    for values, name, colour, at, towards in (
        (first, "one dot product", FORCE["R"], 45, (0, 1)),
        (second, "the other", FORCE["N"], 90, (0, -1)),
        (first - second, "difference,\n$(e, \\omega)$", INK, 90, (0, 1)),
    ):
        curve(left, f, values, colour, 2.5)
        label(left, (f[at], values[at]), name, towards, colour)
    matrix_axes(right, "all the brackets")
    draw_matrix(right, brackets(orbit))


@figure("gradient-of-a", (10, 3.9))
def gradient_of_a(sheet: Figure) -> None:
    """Contours of the semi-major axis are circles, both in the plane of positions and in the plane
    of velocities. Its two gradients therefore point along the position and along the velocity."""
    left, right = sheet.subplots(1, 2)
    orbit = flat_orbit(0.4, 1.2)
    r, v = (vector[:2] for vector in orbit.state())
    for axes, tip, name, colour, title in (
        (left, r, "r", FORCE["R"], "move the body, keep its velocity"),
        (right, v, "v", FORCE["T"], "change the velocity, keep the body still"),
    ):
        size = float(np.hypot(*tip))
        diagram(axes, (-2 * size, 2 * size), (-1.25 * size, 1.75 * size)).set_title(title)
        for a in (0.7, 1.0, 1.6):
            level = 2 / (v @ v + 1 / a) if name == "r" else np.sqrt(2 / orbit.radius - 1 / a)
            line(axes, level * CIRCLE, GREY if a == 1 else FAINT, 1.4)
            if a != 1:
                label(axes, (-level, 0), f"$a$ = {a}", (1 - a, 0), GREY, 11)
        arrow(axes, ORIGIN, tip, INK, width=1.5)
        label(axes, tip / 2, rf"$\mathbf{{{name}}}$", (-tip[1], tip[0]))
        arrow(axes, tip, 0.55 * tip, colour, rf"$\partial a/\partial\mathbf{{{name}}}$", 3)
        dot(axes, ORIGIN, "$F$" if name == "r" else "at rest", (0, -1), size=7)
    line(left, outline(orbit)[:70, :2], NEW, 1.2, "--")
    label(left, outline(orbit)[62, :2], "orbit", (-0.5, 1), NEW, 11)


@figure("oscillator-ellipse", (8, 3))
def oscillator_ellipse(sheet: Figure) -> None:
    """Kepler's ellipse has the attracting body at a focus. The harmonic oscillator's has it at the
    centre, and is described by its two semi-axes a and b, their direction θ and a phase."""
    left, right = sheet.subplots(1, 2)
    for axes, title in ((left, r"force $\propto 1/r^2$"), (right, r"force $\propto r$")):
        diagram(axes, (-1.6, 1.6), (-0.95, 0.95)).set_title(title)
    orbit = Elements(1.0, 0.8, 0.0, 0.0, 0.4, 0.0, 1.0)
    major = np.array([np.cos(0.4), np.sin(0.4)])
    for axes, centre in ((left, 0.8 * major), (right, ORIGIN)):
        line(axes, outline(orbit)[:, :2] + 0.8 * major)
        dot(axes, centre, size=11)
    line(right, [ORIGIN, (1.4, 0)], FAINT, 1.2)
    arrow(right, ORIGIN, major, NEW, "$a$", 1.5)
    arrow(right, ORIGIN, 0.6 * np.array([-major[1], major[0]]), NEW, "$b$", 1.5)
    angle(right, ORIGIN, 0, 0.4, 0.55, r"$\theta$")


@figure("airy-precession", (10, 4.2))
def airy_precession(sheet: Figure) -> None:
    """Seen from above, a pendulum's ellipse turns slowly in the direction in which the bob goes
    round. The bearing of its far end, circuit by circuit, follows Airy's straight line."""
    left, right = sheet.subplots(1, 2, width_ratios=(1, 1.15))
    a, b, revolutions = 0.3, 0.1, 12
    times = np.linspace(0, 2 * np.pi * (revolutions + 0.2), 12000)
    path = seen_from_above(a, b, times)
    distance = np.hypot(*path.T)
    is_peak = (distance[1:-1] > distance[:-2]) & (distance[1:-1] > distance[2:])
    ends = np.append(0, 1 + np.flatnonzero(is_peak)[1::2])
    azimuths = np.arctan2(path[ends, 1], path[ends, 0])

    diagram(left, (-0.36, 0.46), (-0.33, 0.36)).set_title(f"from above: $a$ = {a}, $b$ = {b}")
    line(left, path[: ends[-1]], FAINT, 1)
    line(left, path[: ends[1]], INK, 1.8)
    line(left, path[ends[-2] : ends[-1]], NEW, 1.8)
    angle(left, ORIGIN, 0, azimuths[-1], 0.33, r"$\theta$")
    arrow(left, (0.1, -0.14), (0.12, 0.03), INK, width=1.5)
    label(left, (a, -0.02), "first", (1, -1))
    label(left, polar(a, azimuths[-1] + 0.15), "twelfth", (0, 1), NEW)

    right.set(xlim=(0, 80), ylim=(0, 55), xlabel="time", ylabel=r"direction $\theta$ (°)")
    airy = np.degrees(3 / 8 * a * b * times)
    curve(right, times, airy, NEW)
    right.plot(times[ends], np.degrees(azimuths), "o", color=INK)
    label(right, (times[7000], airy[7000]), r"Airy: $\frac{3}{8}\,ab\,t$", (1, -1), NEW)
    label(right, (times[ends[8]], np.degrees(azimuths[8])), "Newton's law", (-1, 1))
