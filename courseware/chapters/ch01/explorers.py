"""The explorers of chapter 01."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array, wrap_signed
from course_lib.orbit import Elements
from courseware.drawing.ellipse import DISTURBANCES, REVOLUTIONS, disturbed_path
from courseware.drawing.labels import caption
from courseware.drawing.marks import arrow, bearing, curve, diagram, dot, line
from courseware.drawing.orbits import ORIGIN, outline
from courseware.drawing.readout import Readout
from courseware.drawing.space import View, anomaly_under, draw_orientation
from courseware.drawing.style import FAINT, FORCE, INK, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, camera, handle, turnable

ECCENTRICITY = 0.35


@explorer(
    "orientation",
    (10, 4.8),
    i=Slider("inclination i", "°", 0, 180, 1, 35),
    raan=Slider("node Ω", "°", 0, 360, 5, 60),
    argp=Slider("pericentre ω", "°", 0, 360, 5, 50),
    f=Slider("true anomaly f", "°", 0, 359, 1, 45),
    **camera(20, 26),
    play=Play("f", seconds=8, eccentricity=ECCENTRICITY),
    visits=[
        {"azimuth": -30, "elevation": 55},
        {"azimuth": 60, "elevation": 0},
        {"i": [0, 180]},
        {"i": [0, 180], "raan": 90},
        {"i": [0, 180], "argp": 80},
    ],
)
def orientation(sheet: Figure) -> Callable[..., None]:
    """Explorer: an ellipse in space above its reference plane, with the angles Ω, i, ω and f, and
    a table of the angles set beside those recovered from position and velocity."""
    panels = sheet.subplot_mosaic("a.;ab;a.", width_ratios=(1.8, 1), height_ratios=(1, 2, 1))
    space = diagram(panels["a"], (-2.0, 2.0), (-1.62, 1.62))
    turnable(space)
    rows = ["$i$ (°)", r"$\Omega$ (°)", r"$\omega$ (°)", "$f$ (°)"]
    readout = Readout(panels["b"], rows, ["set", "from r and v"], 0.15)

    def draw(
        i: float, raan: float, argp: float, f: float, azimuth: float, elevation: float
    ) -> None:
        view = View(space, azimuth, elevation)
        orbit = Elements(1.0, ECCENTRICITY, i, raan, argp, 0.0, 1.0).at(f)
        handle(space, view(orbit.state()[0]), lambda to: {"f": anomaly_under(view, orbit, to)})
        draw_orientation(view, orbit)
        recovered = Elements.from_state(*orbit.state(), 1.0)
        found = np.array([recovered.i, recovered.raan, recovered.argp, recovered.true_anomaly])
        found = np.degrees(found).round(6) % 360
        readout.fill(np.degrees([i, raan, argp, f]), found, number=".1f")

    return draw


@explorer(
    "osculating",
    (10, 5),
    time=Slider("time", "first periods", 0, 3, 0.01, 1.6),
    force=Choice("disturbance", list(DISTURBANCES)),
    play=Play("time", seconds=12),
    visits=[{"force": list(DISTURBANCES)}],
)
def osculating(sheet: Figure) -> Callable[..., None]:
    """Explorer: a disturbed path and the ellipse that touches it at the chosen time, beside graphs
    of the osculating semi-major axis, eccentricity and argument of pericentre."""
    panels = sheet.subplot_mosaic("oa;oe;ow", width_ratios=(1.35, 1))
    left = diagram(panels["o"], (-2.1, 1.6), (-1.7, 1.7), "units of the first $a$")
    for key, name, limits in (
        ("a", "$a$ (first $a$)", (0.65, 1.5)),
        ("e", "$e$", (0, 0.7)),
        ("w", r"$\omega$ (°)", (-20, 60)),
    ):
        panels[key].set(xlim=(-0.06, 3.06), ylim=limits, ylabel=name, xticks=range(4))
    panels["w"].set_xlabel("time (first periods)")
    dot(left, ORIGIN, size=11)
    caption(left, (0.02, 0.97), "true path")
    caption(left, (0.98, 0.97), "osculating ellipse", "right", NEW)
    paths = {force: disturbed_path(force) for force in DISTURBANCES}

    def draw(time: float, force: str) -> None:
        path, history = paths[force]
        now = int(np.argmin(abs(REVOLUTIONS - time)))
        orbit = history[now]
        r, v = orbit.state()
        handle(left, r, lambda to: {"time": _time_at(path, now, to)})
        line(left, path[now:], FAINT, 1)
        line(left, path[: now + 1], INK, 1.4)
        line(left, outline(orbit)[:, :2], NEW, 2.2)
        acceleration = np.asarray(DISTURBANCES[force](0.0, r, v))[:2]
        arrow(left, r[:2], 0.35 * acceleration / np.hypot(*acceleration), FORCE["T"], "force")
        dot(left, r[:2])
        graphs = {"a": history.a, "e": history.e, "w": np.degrees(wrap_signed(history.argp))}
        for key, values in graphs.items():
            curve(panels[key], REVOLUTIONS, values, NEW)
            cursor = time, np.asarray(values)[now]
            dot(panels[key], cursor)
            handle(panels[key], cursor, lambda to: {"time": to[0]})

    return draw


def _time_at(path: Array, now: int, point: Array) -> float:
    """The time, within half a revolution of now, at which the body is in a point's direction."""
    longitudes = np.unwrap(np.arctan2(path[:, 1], path[:, 0]))
    wanted = longitudes[now] + wrap_signed(bearing(point) - longitudes[now])
    return float(np.interp(wanted, longitudes, REVOLUTIONS))
