"""The explorer of project 17."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib.orbit import Elements, frame_pqr
from courseware.chapters.ch17.kozai_cycles import LAST_TIME, TIME_STEP, TIMES, cycle, phase_curves
from courseware.drawing.labels import caption
from courseware.drawing.marks import arrow, curve, diagram, dot, line, polar, shade
from courseware.drawing.orbits import ORIGIN, outline
from courseware.drawing.space import View
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, camera, turnable

PLANE_RADIUS = 1.6
POLE_LENGTH = 1.4
"""The length of the angular momentum's arrow for a circular orbit, in units of a."""


@explorer(
    "tilted-orbit",
    (10, 5),
    i=Slider("starting i", "°", 5, 85, 5, 65),
    e=Slider("starting e", "", 0.05, 0.7, 0.05, 0.05),
    argp=Slider("starting ω", "°", 0, 90, 15, 0),
    time=Slider("time", "n/n′²", 0, LAST_TIME, TIME_STEP, 1.6),
    **camera(40, 25),
    play=Play("time", 20),
    visits=[{"i": [20, 85]}, {"e": 0.5, "argp": 90}],
)
def tilted_orbit(sheet: Figure) -> Callable[..., None]:
    """Explorer: an inclined orbit in space as a distant body's tide changes it, beside its point
    on the phase portrait, and graphs of its eccentricity and inclination against time."""
    panels = sheet.subplot_mosaic("spp;sei", width_ratios=(2.3, 1, 1), height_ratios=(2.7, 1))
    space = diagram(panels["s"], (-2.1, 2.1), (-2.1, 2.1))
    space.set_title("in space")
    turnable(space)
    caption(space, (0, 0.02), "grey: the plane of the third body", colour=GREY)
    portrait, shape, tilt = panels["p"], panels["e"], panels["i"]
    ticks = (-1, 0, 1)
    portrait.set(xlim=(-1.05, 1.05), ylim=(-1.05, 1.05), xticks=ticks, yticks=ticks)
    portrait.set(aspect="equal", xlabel=r"$e\,\cos\omega$", ylabel=r"$e\,\sin\omega$")
    portrait.set_title("on the phase portrait")
    shape.set(xlim=(0, LAST_TIME), ylim=(0, 1.05), xlabel="time", ylabel="$e$")
    tilt.set(xlim=(0, LAST_TIME), ylim=(0, 95), xlabel="time", ylabel="$i$ (°)")
    tilt.set_yticks((0, 45, 90))

    def draw(
        i: float, e: float, argp: float, time: float, azimuth: float, elevation: float
    ) -> None:
        history = cycle(e, i, argp)
        now = round(time / TIME_STEP)
        e_now, i_now, raan_now, argp_now = (float(element[now]) for element in history)
        orbit = Elements(1.0, e_now, i_now, raan_now, argp_now, 0.0, 1.0)
        _draw_orbit(View(space, azimuth, elevation), orbit)

        track = polar(history.e, history.argp)
        line(portrait, phase_curves(e, i), FAINT, 1)
        line(portrait, track, INK, 1.4)
        dot(portrait, track[now], colour=NEW)
        for axes, values in ((shape, history.e), (tilt, np.degrees(history.i))):
            curve(axes, TIMES, values, INK, 1.4)
            dot(axes, (time, values[now]), colour=NEW, size=6)

    return draw


def _draw_orbit(view: View, orbit: Elements) -> None:
    """Draw the orbit with its line of nodes, its pericentre, and its angular momentum to scale."""
    axes = view.axes
    node = np.append(polar(PLANE_RADIUS, orbit.raan), 0.0)
    towards_pericentre, _, pole = frame_pqr(orbit.i, orbit.raan, orbit.argp)
    view.reference_plane(PLANE_RADIUS)
    line(axes, view([-node, node]), GREY, 1)
    shade(axes, view(outline(orbit)), NEW, 0.08)
    view.orbit(orbit, NEW)
    arrow(axes, ORIGIN, view(POLE_LENGTH * orbit.eta * pole), FORCE["W"], r"$\mathbf{h}$", 2)
    dot(axes, ORIGIN)
    dot(axes, view((1 - orbit.e) * towards_pericentre), colour=NEW, size=6, hollow=True)
