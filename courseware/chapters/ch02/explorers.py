"""The explorers of chapter 02."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib.gauss import rates_rsw, rates_tnw
from course_lib.orbit import frame_rsw, frame_tnw
from courseware.drawing.labels import caption
from courseware.drawing.marks import (
    arrow,
    bearing,
    curve,
    degrees_axis,
    diagram,
    dot,
    line,
    round_limit,
)
from courseware.drawing.orbits import ORIGIN, flat_orbit, outline
from courseware.drawing.style import ALARM, FORCE, GREY
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, handle

COMPONENTS = ["S, transverse", "R, radial", "W, normal", "T, tangential", "N, inward"]
PANELS = {"a": 7, "e": 2.4, "i": 3.5, r"\Omega": 7, r"\omega": 11, r"\sigma": 11}
"""Each element, and the limit of its graph. A larger rate extends the graph."""

WIDEST_LIMIT = 500
"""The layout is made with this range, to leave room for its tick labels."""


@explorer(
    "gauss-rates",
    (10, 4.8),
    component=Choice("force", COMPONENTS),
    f=Slider("true anomaly f", "°", 0, 360, 2, 60),
    e=Slider("eccentricity e", "", 0, 0.8, 0.01, 0.4),
    play=Play("f", eccentricity="e"),
    visits=[{"f": [0, 180]}, {"component": COMPONENTS}, {"e": [0, 0.01, 0.05, 0.1, 0.2]}],
)
def gauss_rates(sheet: Figure) -> Callable[..., None]:
    """Explorer: a unit force on a body in orbit, and six graphs of the rates of the elements
    against the true anomaly."""
    panels = sheet.subplot_mosaic("o012;o345", width_ratios=(2.3, 1, 1, 1))
    left = diagram(panels["o"], (-2.05, 1.4), (-2.1, 1.7))
    caption(
        left,
        (0.5, 0.05),
        "$i = 30°$, $\\omega = 0$\nforce of size $g$\nangles in radians",
        "center",
        GREY,
    )
    dot(left, ORIGIN, size=11)
    graphs = [panels[str(k)] for k in range(6)]
    for k, (axes, (name, limit)) in enumerate(zip(graphs, PANELS.items(), strict=True)):
        degrees_axis(axes, "$f$ (°)" if k > 2 else "", step=180)
        unit = "g/n" if name == "a" else "g/na"
        axes.set(ylim=(-limit, limit), title=f"$d{name}/dt$ (${unit}$)")
    for axes in graphs[4:]:
        axes.set_ylim(-WIDEST_LIMIT, WIDEST_LIMIT)
    degrees = np.arange(0, 361, 2)

    def draw(component: str, f: float, e: float) -> None:
        kind = component[0]
        flat = flat_orbit(e, f)
        r, v = flat.state()
        handle(left, r, lambda to: {"f": bearing(to)})
        line(left, outline(flat)[:, :2])
        line(left, [ORIGIN, r[:2]], GREY, 1)
        names = "RSW" if kind in "RS" else "TNW"
        frame, rates = (frame_rsw, rates_rsw) if kind in "RS" else (frame_tnw, rates_tnw)
        force = np.eye(3)[names.index(kind)]
        if kind == "W":
            dot(left, r[:2], colour=FORCE["W"], size=17, hollow=True)
            caption(left, (0.5, 0.92), "$W$ points out of the page", "center", FORCE["W"])
        arrow(left, r[:2], 0.4 * (force @ frame(r, v))[:2], FORCE[kind], f"${kind}$", 3)
        dot(left, r[:2])
        # On a circle the first four rates have limits, so use a tiny eccentricity there.
        inclined = flat.replace(e=max(e, 1e-9), i=np.radians(30))
        rates_round_orbit = rates(inclined.at(np.radians(degrees)), *force)[: 6 if e else 4]
        for graph, limit in zip(graphs, PANELS.values(), strict=True):
            graph.set_ylim(-limit, limit)
        for graph, rate, limit in zip(graphs, rates_round_orbit, PANELS.values(), strict=False):
            curve(graph, degrees, rate, FORCE[kind])
            cursor = np.degrees(f), np.interp(np.degrees(f), degrees, rate)
            dot(graph, cursor, size=6)
            handle(graph, cursor, lambda to: {"f": np.radians(np.clip(to[0], 0, 359))})
            peak = float(np.max(np.abs(rate)))
            if peak > limit:
                graph.set_ylim(-round_limit(peak), round_limit(peak))
        if e == 0:
            for graph in graphs[4:]:
                caption(graph, (0.5, 0.75), "a circle has\nno pericentre", "center", ALARM, 11)

    return draw
