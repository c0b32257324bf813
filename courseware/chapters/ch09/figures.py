"""The figures of chapter 09."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import frame_pqr
from course_lib.satellite import EGM96, disturbing_function
from course_lib.satellite.environment.sun_moon import DAY
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import angle, diagram, dot, line, shade
from courseware.drawing.orbits import CIRCLE
from courseware.drawing.space import EQUATOR, View, draw_globe, sweep
from courseware.drawing.style import FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

SYNCOM_DAYS = 83
SYNCOM_GROWTH = 0.0993
SYNCOM_ERROR = 0.0042
"""Syncom II's drift in 1963, from C. A. Wagner: the growth of a and its error, in km a day."""


@figure("which-terms-matter", (10, 3.8))
def which_terms_matter(sheet: Figure) -> None:
    """Two bar charts for the same terms. By its size in the disturbing function, J2 leads; by what
    it does to the semi-major axis in 100 days, the resonant term of J22 does."""
    left, right = sheet.subplots(1, 2, sharey=True)
    rows = {}
    a = EGM96.synchronous_radius
    n = EGM96.rotation_rate
    for name, multiples, kind in (
        ("J2", (0, 0, 0), "constant"),
        ("J2", (2, 0, 2), "half-day"),
        ("J22", (2, 2, 2), "resonant"),
        ("J33", (3, 3, 3), "resonant"),
        ("J32", (3, 2, 3), "daily"),
        ("J31", (1, 1, 1), "resonant"),
    ):
        h = EGM96[name]
        term = next(t for t in disturbing_function(h, 0, None).series if t[:3] == multiples)
        size = abs(h.J * (EGM96.radius / a) ** h.degree * float(term.coefficient(i=np.radians(33))))
        span = 1 / term.frequency if term.frequency else 100 * DAY * n
        rows[f"$J_{{{name[1:]}}}$, {kind}"] = size, 2 * term.mean_anomaly * size * a * span
    colours = [NEW if "resonant" in name else GREY for name in rows]
    for axes, values in zip((left, right), np.transpose(list(rows.values())), strict=True):
        axes.barh(list(rows), values, color=colours, log=True)
    left.invert_yaxis()
    left.set_xlim(1e-9, 2e-5)
    right.set_xlim(3e-4, 30)
    caption(right, (0.02, 0.88), "none", colour=GREY)
    left.set_xlabel(r"size, as a fraction of $\mu/a$")
    right.set_xlabel("largest change of $a$ in 100 days (km)")


@figure("longitude-triangle", (9, 5))
def longitude_triangle(sheet: Figure) -> None:
    """On the sphere, the node, the satellite and the point of the equator beneath it make a right
    triangle, with sides ψ along the orbit, Λ along the equator and the latitude φ."""
    axes = diagram(sheet.subplots(), (-1.7, 1.7), (-1.04, 1.04))
    view = View(axes, 0.15, 0.22)
    x, _, z = np.eye(3)
    draw_globe(axes)
    plane = frame_pqr(0.62, 0.0, 0.0)
    body = sweep(x, plane[2], 1.0)[-1]
    east, north = np.arctan2(body[1], body[0]), np.arcsin(body[2])
    foot = sweep(x, z, east)[-1]
    arcs = sweep(x, plane[2], 1.0), sweep(foot, np.cross(foot, z), north), sweep(x, z, east)
    view.on_sphere(EQUATOR, GREY)
    # The far half of the orbit is left out, because it would cross three of the labels.
    orbit = CIRCLE @ plane[:2]
    line(axes, np.where((orbit @ view.eye >= 0)[:, None], view(orbit), np.nan), INK, 1.8)
    shade(axes, view(np.vstack([arcs[0], arcs[1][::-1], arcs[2][::-1]])))
    line(axes, view(arcs[1]))
    for arc, name, towards in zip(
        arcs, (r"$\psi$", r"$\varphi$", r"$\Lambda$"), ((-1, 1), (1, 0), (0, -1)), strict=True
    ):
        label(axes, view(arc[24]), name, towards)
    angle(axes, view(x), 0.02, 0.58, 0.17, "$i$")
    dot(axes, view(body), "satellite", (-1, 1))
    dot(axes, view(x), "node", (-0.6, 1), size=6)
    greenwich = view(sweep(x, z, -0.55)[-1])
    dot(axes, greenwich, "Greenwich", (-1, -1), NEW, 6)
    between = view(sweep(x, z, -0.55))
    line(axes, between, NEW, 4)
    label(axes, between[24], r"$\Omega - \theta$", (0, -1), NEW)


@figure("resonance-test", (9, 3.8))
def resonance_test(sheet: Figure, days: Array, growth: dict[int, Array]) -> None:
    """The change of the semi-major axis under J22 in 100 days. At the synchronous height it climbs
    steadily to 11 km, passing just above what Syncom II did; a few hundred kilometres higher it
    only swings, by less than 1 km."""
    axes = sheet.subplots()
    for k, (above, change) in enumerate(growth.items()):
        colour = (NEW, FORCE["N"], GREY)[k % 3]
        axes.plot(days, change, color=colour)
        name = f"{above} km higher" if above else "synchronous"
        caption(axes, (0.03, 0.93 - 0.1 * k), name, colour=colour)
    measured = SYNCOM_DAYS * SYNCOM_GROWTH
    axes.errorbar(SYNCOM_DAYS, measured, SYNCOM_DAYS * SYNCOM_ERROR, fmt="o", color=INK, capsize=4)
    label(axes, (SYNCOM_DAYS, measured - 0.4), "Syncom II", (0, -1), size=11)
    axes.set(xlim=(days[0], days[-1]), xlabel="time (days)", ylabel="change of $a$ (km)")
