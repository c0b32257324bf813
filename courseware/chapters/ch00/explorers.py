"""The explorers of chapter 00."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import mean_from_true, solve_kepler, true_from_eccentric
from courseware.drawing.ellipse import draw_anomalies
from courseware.drawing.labels import caption
from courseware.drawing.marks import bearing, curve, diagram, dot
from courseware.drawing.orbits import flat_orbit
from courseware.drawing.style import FORCE, GREY, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import handle


@explorer(
    "kepler-motion",
    (10, 4.4),
    time=Slider("time", "% of a period", 0, 99.5, 0.5, 15),
    e=Slider("eccentricity e", "", 0, 0.95, 0.01, 0.6),
    play="time",
    visits=[{"time": 25, "e": [0, 0.6, 0.95]}, {"e": [0, 0.95]}],
)
def kepler_motion(sheet: Figure) -> Callable[..., None]:
    """Explorer: a body on an ellipse, with dots at equal times, beside a graph of its true and
    eccentric anomalies against time."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.35, 1))
    diagram(left, (-2.1, 1.2), (-1.2, 1.2), "units of $a$")
    right.set(xlim=(0, 100), ylim=(0, 360), yticks=range(0, 361, 90))
    right.set(xlabel="time since pericentre (% of a period)", ylabel="angle (°)")
    caption(right, (0.04, 0.96), "true anomaly $f$", colour=FORCE["N"])
    caption(right, (0.04, 0.88), "eccentric anomaly $u$", colour=NEW)
    caption(right, (0.04, 0.8), "mean anomaly $M$", colour=GREY)
    percent = np.linspace(0, 100, 401)

    def draw(time: float, e: float) -> None:
        def drag_body(to: Array) -> dict[str, float]:
            M = float(mean_from_true(bearing(to), e))
            return {"time": 100 * (M % TURN) / TURN}

        orbit = flat_orbit(e).after(TURN * time / 100)
        handle(left, orbit.state()[0], drag_body)
        handle(right, (time, 3.6 * time), lambda to: {"time": to[0]})
        u = np.asarray(solve_kepler(TURN * percent / 100, e))
        ticks = np.transpose([np.cos(u[::20]) - e, np.sqrt(1 - e**2) * np.sin(u[::20])])
        dot(left, ticks, colour=GREY, size=3)
        draw_anomalies(left, orbit)
        now = round(4 * time)
        for angles, name, colour, height in (
            (3.6 * percent, "M", GREY, 0.06),
            (np.degrees(u), "u", NEW, 0.14),
            (np.degrees(true_from_eccentric(u, e)), "f", FORCE["N"], 0.22),
        ):
            curve(right, percent, angles, colour)
            dot(right, (time, angles[now]), colour=colour)
            reading = f"{name} = {angles[now]:3.0f}°"
            caption(right, (0.97, height), reading, "right", colour, digits=True)

    return draw
