"""Drawing the longitude, inclination and eccentricity of a satellite under station keeping."""

import numpy as np
from matplotlib.axes import Axes

from course_lib.satellite import Run
from course_lib.satellite.environment.sun_moon import DAY
from courseware.drawing.marks import curve, dot, line, shade
from courseware.drawing.orbits import CIRCLE
from courseware.drawing.style import FORCE, GREY, INK, NEW


def draw_longitude(axes: Axes, run: Run, unit: float) -> None:
    """Draw the daily mean, a band for the daily oscillation, and a dot at each east–west burn."""
    count = len(run.east) // 24
    box = run.box / unit
    for edge in (-box, box):
        line(axes, [(0, edge), (run.station.duration / DAY, edge)], INK, 1.2, "--")
    if not count:
        return
    days = np.arange(count) + 0.5
    controlled = run.mean_east if run.station.inclined else run.east
    east = controlled[: 24 * count].reshape(count, 24) / unit
    band = np.r_[days, days[::-1]], np.r_[east.max(axis=1), east.min(axis=1)[::-1]]
    shade(axes, np.transpose(band), GREY, 0.25)
    curve(axes, days, east.mean(axis=1), INK, 1.5)
    if when := [burn.time / DAY for burn in run.planned if burn.tangential]:
        points = np.transpose([when, np.interp(when, days, east.mean(axis=1))])
        dot(axes, points, colour=FORCE["T"], size=4.5)


def draw_inclination(axes: Axes, run: Run, unit: float) -> None:
    """Draw the inclination vector day by day, in green where a burn moves it."""
    line(axes, CIRCLE * run.box / unit, INK, 1.2, "--")
    path = run.inclination / unit
    hours = [int(burn.time // 3600) for burn in run.planned if burn.normal]
    for k in hours:
        line(axes, [path[max(k - 1, 0)], path[min(k + 1, len(path) - 1)]], FORCE["W"], 1.2)
    for first, end in zip([0, *(k + 1 for k in hours)], [*hours, len(path)], strict=True):
        if first < end:
            line(axes, [*path[first:end:24], path[end - 1]], INK, 1.3)


def draw_eccentricity(axes: Axes, run: Run, unit: float) -> None:
    """Draw the mean eccentricity vector day by day, with a dot at its last value."""
    path = run.eccentricity[::24] / unit
    line(axes, path, NEW, 1.3)
    dot(axes, path[-1:], colour=NEW, size=5)
