"""The track of a satellite in its box."""

import numpy as np
from matplotlib.axes import Axes

from course_lib.satellite import Run
from course_lib.satellite.environment.sun_moon import DAY
from courseware.drawing.marks import curve, dot, line, shade
from courseware.drawing.orbits import CIRCLE
from courseware.drawing.style import FORCE, GREY, INK, NEW


def draw_longitude(axes: Axes, run: Run, unit: float) -> None:
    """The daily mean, inside the band of the daily swing, and a dot at each east–west burn."""
    count = len(run.east) // 24
    box = run.box / unit
    for wall in (-box, box):
        line(axes, [(0, wall), (run.station.duration / DAY, wall)], INK, 1.2, "--")
    if not count:
        return
    days = np.arange(count) + 0.5
    held = run.mean_east if run.station.inclined else run.east
    east = held[: 24 * count].reshape(count, 24) / unit
    band = np.r_[days, days[::-1]], np.r_[east.max(axis=1), east.min(axis=1)[::-1]]
    shade(axes, np.transpose(band), GREY, 0.25)
    curve(axes, days, east.mean(axis=1), INK, 1.5)
    if when := [burn.time / DAY for burn in run.planned if burn.tangential]:
        places = np.transpose([when, np.interp(when, days, east.mean(axis=1))])
        dot(axes, places, colour=FORCE["T"], size=4.5)


def draw_pole(axes: Axes, run: Run, unit: float) -> None:
    """The inclination vector, day by day while it coasts, and green where a burn moves it."""
    line(axes, CIRCLE * run.box / unit, INK, 1.2, "--")
    path = run.inclination / unit
    hours = [int(burn.time // 3600) for burn in run.planned if burn.normal]
    for k in hours:
        line(axes, [path[max(k - 1, 0)], path[min(k + 1, len(path) - 1)]], FORCE["W"], 1.2)
    for first, end in zip([0, *(k + 1 for k in hours)], [*hours, len(path)], strict=True):
        if first < end:
            line(axes, [*path[first:end:24], path[end - 1]], INK, 1.3)


def draw_eccentricity(axes: Axes, run: Run, unit: float) -> None:
    """The mean eccentricity vector, day by day, with a dot where it ends."""
    path = run.eccentricity[::24] / unit
    line(axes, path, NEW, 1.3)
    dot(axes, path[-1:], colour=NEW, size=5)
