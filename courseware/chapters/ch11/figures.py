"""The figures of chapter 11."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.satellite import (
    EGM96,
    longitude_acceleration,
    mean_elements,
    propagate,
    synchronous_state,
)
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch11.measured_librations import INCLINATIONS, record
from courseware.chapters.ch11.pendulum import EAST, YEARS, integrate_motion, wrapped
from courseware.datasets import observations
from courseware.drawing.earth import east_degrees, longitude_axis, longitude_name
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import arrow, diagram, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

METHOD_COLOURS = {"matsushima": NEW, "closed-form": FORCE["N"], "averaged": FORCE["W"]}
TYPICAL_INCLINATION = np.radians(12)
"""A typical inclination of the objects whose accelerations were measured."""


def syncom_1963(method: str, days: Array) -> tuple[Array, Array]:
    """Syncom II's mean a and east longitude, starting from rest at 54.76°W."""
    start = synchronous_state(np.radians(-54.76), np.radians(33), e=2e-4)
    r, v = propagate(*start, DAY * days, method)
    angle = EGM96.rotation_rate * DAY * days
    mean = mean_elements(r, v, rotation_angle=angle)
    return np.asarray(mean.a), east_degrees(mean.mean_longitude - angle)


@figure("syncom-drift", (9, 3.8))
def syncom_drift(sheet: Figure) -> None:
    """Syncom II's longitude in 1963. The repaired theory follows a parabola from its resting place
    at 54.76°W to where it was seen 83 days later, at 59°W. The original theory does not curve."""
    axes = sheet.subplots()
    days = np.linspace(0, 100, 101)
    curves = {m: syncom_1963(m, days)[1] for m in ("matsushima", "closed-form")}
    for (method, east), name, way in zip(
        curves.items(), ("first-order theory", "repaired theory"), (1, -1), strict=True
    ):
        axes.plot(days, east, color=METHOD_COLOURS[method])
        label(axes, (60, east[60]), name, (way, way), METHOD_COLOURS[method])
    dot(axes, (0, -54.76), "reported at rest", (1, 1))
    dot(axes, (83, -59), "reported on 28 November", (-1, -1))
    axes.set(xlim=(-2, 102), ylim=(-62, -53), xlabel="days from 6 September 1963")
    axes.set_ylabel("longitude")
    axes.set_yticks(range(-62, -53, 2), [f"{west}°W" for west in range(62, 53, -2)])


@figure("equator-ellipse", (9, 4.4))
def equator_ellipse(sheet: Figure) -> None:
    """The Earth's equator from above the north pole, as a greatly exaggerated ellipse. The force on
    the ring is towards the long axis, yet satellites accelerate towards the short axis."""
    axes = diagram(sheet.subplots(), (-2.6, 2.6), (-1.25, 1.25))
    shade(axes, CIRCLE * (0.5, 0.3), FAINT, 0.5)
    line(axes, CIRCLE, FAINT)
    caption(axes, (0, 0.95), "$J_{22}$ alone, seen from the north", colour=GREY)
    arrow(axes, (0.12, 0.12), (-0.24, 0), GREY, width=1.3)
    label(axes, ORIGIN, "turns east", (0, -1), GREY, 11)
    for k, name in enumerate(
        ("15°W: unstable", "75°E: stable", "165°E: unstable", "105°W: stable")
    ):
        place = polar(1.0, k * np.pi / 2)
        dot(axes, place, name, place, hollow=k % 2 == 0, size=10)
        between = (k + 0.5) * np.pi / 2
        along = polar(0.3 * (-1) ** (k + 1), between + np.pi / 2)
        dot(axes, polar(1.0, between), size=5)
        arrow(axes, polar(1.0, between), along, FORCE["S"])
        arrow(axes, polar(1.0, between), -along, NEW)
    caption(axes, (0.69, 0.73), "force $S$", colour=FORCE["S"])
    caption(axes, (0.645, 0.86), "acceleration in longitude", colour=NEW)


@figure("method-errors", (9, 4))
def method_errors(sheet: Figure, days: Array, errors: dict[str, Array]) -> None:
    """The error in position of three methods against time, on logarithmic axes. After 100 days the
    original theory is thousands of kilometres out, and the averaged equations less than one."""
    axes = sheet.subplots()
    for method, error in errors.items():
        worst = np.maximum.accumulate(error)
        axes.loglog(days, worst, color=METHOD_COLOURS[method])
        label(axes, (days[-1], worst[-1]), method, (1, 0), METHOD_COLOURS[method])
    axes.set(xlim=(days[0], 3 * days[-1]), xlabel="time (days)", ylabel="largest error so far (km)")


@figure("mean-and-osculating", (9, 3.8))
def mean_and_osculating(
    sheet: Figure, days: Array, osculating: Array, smoothed: Array, mean: Array
) -> None:
    """The osculating semi-major axis swings through a kilometre twice a day. With the bulge's
    ripple taken away, it lies close to the mean one, which climbs along a straight line."""
    axes = sheet.subplots()
    axes.plot(days, osculating, color=GREY, linewidth=1.2)
    axes.plot(days, mean, color=INK, linewidth=1.2)
    axes.plot(days[::3], smoothed[::3], ".", color=NEW)
    peak = np.argmax(osculating)
    label(axes, (days[peak], osculating[peak]), "osculating", (0, 1), GREY)
    label(axes, (days[-1], mean[-1]), "line: mean", (1, 0))
    caption(axes, (0.99, 0.04), "dots: osculating, less the bulge's ripple", "right", NEW)
    axes.set(xlim=(0, 1.2 * days[-1]), xlabel="time (days)", ylabel="$a$ (km)")
    axes.set_xticks(np.arange(round(days[-1]) + 1))
    axes.margins(y=0.18)


@figure("measured-accelerations", (9, 4.2))
def measured_accelerations(sheet: Figure) -> None:
    """The measured accelerations of 219 arcs against longitude. All but six lie on the curve of
    the three resonant harmonics, and visibly off the curve of J22 alone."""
    axes = sheet.subplots()
    longitude_axis(axes)
    axes.axhline(0, color=FAINT, linewidth=1, zorder=0)
    for field, colour, style in ((EGM96.only("J22"), GREY, "--"), (EGM96, NEW, "-")):
        predicted = longitude_acceleration(np.radians(EAST), TYPICAL_INCLINATION, field)
        axes.plot(EAST, 1e3 * DAY**2 * np.degrees(predicted), style, color=colour, linewidth=1.4)
    arcs = observations("ring-accelerations")
    measured = 1e3 * arcs["acceleration_deg_per_day2"]
    axes.plot(wrapped(arcs["longitude_deg"]), measured, ".", color=INK, markersize=5)
    axes.set(ylim=(-2.3, 2.6), ylabel="acceleration (0.001°/day²)")
    caption(axes, (0.02, 0.96), "dots: measured")
    caption(axes, (0.5, 0.96), "line: $J_{22}$, $J_{31}$ and $J_{33}$", "center", NEW)
    caption(axes, (0.98, 0.96), "dashed: $J_{22}$ alone", "right", GREY)


@figure("measured-librations", (9, 5.2))
def measured_librations(sheet: Figure) -> None:
    """The longitudes of four dead satellites from 2018 to 2024, each lying on the curve of a
    pendulum. Three swing in one valley, and Gorizont 21 goes most of the way round the Earth."""
    panels = sheet.subplots(2, 2, sharex=True)
    for axes, (name, i) in zip(panels.flat, INCLINATIONS.items(), strict=True):
        observed = record(name)
        years = np.linspace(2018, 2024.6, 300)
        pendulum = integrate_motion(observed.turning_longitude, 0.0, np.radians(i)).longitude
        # The motion is symmetric in time about a turning point.
        since = abs(years - observed.turning_year)
        axes.plot(years, np.interp(since, YEARS, pendulum), color=NEW, linewidth=1.4)
        axes.plot(observed.years, observed.longitudes, "o", color=INK, markersize=4)
        dot(axes, (observed.turning_year, observed.turning_longitude), colour=NEW, hollow=True)
        axes.yaxis.set_major_formatter(lambda east, _: longitude_name(float(wrapped(east))))
        axes.margins(y=0.1)
        axes.set_title(f"{name}, $i$ = {i}°")
    for axes in panels[1]:
        axes.set_xlabel("year")
