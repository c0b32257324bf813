"""The explorers of chapter 07."""

from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import Elements
from course_lib.poisson import integrate_canonical, integrate_lagrange
from courseware.drawing.labels import caption
from courseware.drawing.marks import arrow, curve, diagram, dot, line, shade
from courseware.drawing.orbits import ORIGIN, outline
from courseware.drawing.space import View
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, camera, handle, turnable

START = Elements(1.0, 0.3, np.radians(40), np.radians(60), np.radians(50), np.pi, 1.0)
TIME = Slider("time", "revolutions", 0, 3, 0.01, 3)
REVOLUTIONS = np.linspace(0, 3, 301)
STEPS_BETWEEN_DOTS = 10
FUNCTIONS = {
    "an oblate planet": lambda t, r, v: 0.003 * (1 - 3 * r[2] ** 2 / (r @ r)) / (r @ r) ** 1.5,
    "a steady wind along x": lambda t, r, v: 0.003 * r[0],
    "a distant body's tide": lambda t, r, v: 0.0015 * (3 * r[0] ** 2 - r @ r),
    "a function of r alone": lambda t, r, v: 0.004 / (r @ r),
    "axes that turn about z": lambda t, r, v: 0.006 * (r[0] * v[1] - r[1] * v[0]),
}
PANELS = {
    r"$\Delta a$ (%)": 4.0,
    r"$\Delta e$": 0.1,
    r"$\Delta i$ (°)": 3.0,
    r"$\Delta\Omega$ (°)": 15.0,
    r"$\Delta\omega$ (°)": 20.0,
}
"""The label of each graph, and the limit of its vertical axis."""


@cache
def histories(name: str) -> tuple[Elements, Elements]:
    """The elements from Lagrange's equations, and from the Cartesian ones."""
    times = 2 * np.pi * REVOLUTIONS
    disturbing = FUNCTIONS[name]
    direct = integrate_canonical(START, disturbing, times, tolerance=1e-7)
    lagrange = integrate_lagrange(START, disturbing, times, tolerance=1e-6)
    return lagrange, Elements.from_state(*direct, 1)


def changes(history: Elements) -> Array:
    """A row for each of the ``PANELS``."""
    angles = np.degrees(np.array([history.i, history.raan, history.argp]))
    values = np.vstack([100 * history.a / START.a, history.e, angles])
    return values - values[:, :1]


def draw_orbits(view: View, orbit: Elements) -> None:
    """Draw the current orbit over the initial one, with their lines of nodes and apsides."""
    axes = view.axes
    view.reference_plane(1.4)
    arrow(axes, ORIGIN, view([1.55, 0, 0]), GREY, "$x$", 1)
    arrow(axes, ORIGIN, view([0, 0, 1.3]), GREY, "$z$", 1)
    shade(axes, view(outline(orbit)), FORCE["S"], 0.1)
    for one, colour in ((START, FAINT), (orbit, NEW)):
        view.orbit(one, colour)
        node = 1.4 * np.array([np.cos(one.raan), np.sin(one.raan), 0])
        pericentre = view(outline(one)[0])
        line(axes, view([-node, node]), colour, 0.8)
        line(axes, [ORIGIN, pericentre], colour, 0.8)
        dot(axes, pericentre, colour=colour, size=3)
    dot(axes, ORIGIN, size=11)
    dot(axes, view(orbit.state()[0]), size=7)


@explorer(
    "drifting-elements",
    (10, 5),
    function=Choice("disturbing function", list(FUNCTIONS)),
    time=TIME,
    **camera(12, 35),
    play=Play("time", 12),
    visits=[{"function": list(FUNCTIONS)}],
)
def drifting_elements(sheet: Figure) -> Callable[..., None]:
    """Explorer: an orbit changing under a chosen disturbing function. Graphs of five elements from
    Lagrange's equations pass through dots from a Cartesian integration."""
    panels = sheet.subplot_mosaic([["space", name] for name in PANELS], width_ratios=(1, 1.05))
    space = diagram(panels["space"], (-1.6, 1.6), (-1.65, 1.65))
    turnable(space)
    caption(space, (0, 0.98), "at the start", colour=GREY)
    caption(space, (0, 0.92), "now", colour=NEW)
    graphs = [panels[name] for name in PANELS]
    for axes, (name, limit) in zip(graphs, PANELS.items(), strict=True):
        axes.set(xlim=(0, 3.15), xticks=range(4), ylabel=name)
        axes.set(ylim=(-1.15 * limit, 1.15 * limit), yticks=(-limit, 0, limit))
        axes.tick_params(labelbottom=axes is graphs[-1])
        line(axes, [(0, 0), (3, 0)], FAINT, 1)
    graphs[0].set_title("lines: Lagrange's equations     dots: direct integration", size=11)
    graphs[-1].set_xlabel("time (revolutions)")
    sheet.align_ylabels(graphs)
    results = {name: histories(name) for name in FUNCTIONS}

    def draw(function: str, time: float, azimuth: float, elevation: float) -> None:
        lagrange, direct = results[function]
        now = round(time / TIME.step)
        past = slice(now + 1)
        draw_orbits(View(space, azimuth, elevation), lagrange[now])
        for axes, by_lagrange, by_integration in zip(
            graphs, changes(lagrange), changes(direct), strict=True
        ):
            curve(axes, REVOLUTIONS[past], by_lagrange[past], NEW)
            dots = np.transpose([REVOLUTIONS, by_integration])[past][::STEPS_BETWEEN_DOTS]
            dot(axes, dots, colour=INK, size=2)
            line(axes, [(time, y) for y in axes.get_ylim()], GREY, 0.8)
        handle(graphs[-1], (time, 0), lambda to: {"time": to[0]})

    return draw
