"""The explorers of chapter 12."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.moon import CUSPED_M, variation_orbit
from courseware.chapters.ch12.month import D_RATE, MONTH, SUN_RATE, inequalities, positions
from courseware.chapters.ch12.perigee import MOON_M, perigee_rates
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import (
    arrow,
    bearing,
    curve,
    degrees_axis,
    diagram,
    dot,
    line,
    polar,
    round_limit,
)
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.readout import Readout
from courseware.drawing.style import FAINT, FORCE, GREY, NEW
from courseware.drawing.traces import cursor, trace_axes
from courseware.drawing.two_views import TwoViews, moon_handle
from courseware.explorers.controls import Slider, Toggle
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, handle

THREE_MONTHS = 88.6
"""Three synodic months, in days."""


@explorer(
    "hills-moon",
    (10, 4.4),
    day=Slider("time", "days", 0, THREE_MONTHS, 0.1, 33.2),
    variation=Toggle("variation"),
    factor=Slider("exaggeration", "×", 1, 30, 1, 15),
    play=Play("day", seconds=18),
    visits=[{"variation": False}, {"factor": 1}],
)
def hills_moon(sheet: Figure) -> Callable[..., None]:
    """Explorer: the Moon going round Hill's oval beside a uniform Moon on a circle, in fixed axes
    and in axes that turn with the Sun, with its lead and its distance against time."""
    panels = sheet.subplot_mosaic("fta;ftb", width_ratios=(1, 1, 0.62))
    views = TwoViews(panels["f"], panels["t"])
    views.name_the_moons()
    trace_axes(panels["a"], "lead in longitude (°)", THREE_MONTHS, 1)
    trace_axes(panels["b"], "distance − mean (km)", THREE_MONTHS, 5000)
    panels["b"].set_xlabel("days from a new moon")
    days = np.linspace(0, THREE_MONTHS, 181)
    one_month = np.linspace(0, MONTH, 91)
    lead, distance_change = inequalities(days)

    def draw(day: float, variation: bool, factor: float) -> None:
        size = 1.0 if variation else 0.0
        orbit_points = positions(one_month, size * factor)
        moon = positions(day, size * factor)
        elongations = D_RATE * days + size * factor * lead
        fixed, rotating = views.at(SUN_RATE * day)
        for view, bearings in ((fixed, elongations + SUN_RATE * days), (rotating, elongations)):
            view.orbit(orbit_points)
            view.moon(moon, np.exp(1j * D_RATE * day))
            moon_handle(view, day, days, bearings, moon)
        for name, place in (("new", orbit_points[0]), ("full", -orbit_points[0])):
            label(rotating.axes, rotating.points(place), name, (-place.real, 0.7), GREY, 11)
        views.footnotes(f"day {day:4.1f}", factor)
        for key, values in (("a", size * np.degrees(lead)), ("b", size * distance_change)):
            curve(panels[key], days, values, NEW, 1.3)
            cursor(panels[key], "day", day, np.interp(day, days, values))

    return draw


@explorer(
    "variation-orbit",
    (10, 4.6),
    m=Slider("m", "", 0, 0.561, 0.003, 0.081),
    D=Slider("elongation D", "°", 0, 360, 1, 45),
    play="D",
    visits=[{"m": [0.3, 0.561]}],
)
def the_variation_orbit(sheet: Figure) -> Callable[..., None]:
    """Explorer: Hill's periodic orbit in axes that turn with the Sun, beside the Moon's lead over a
    uniform motion, exactly and to lowest order in m."""
    left, right = sheet.subplots(1, 2, width_ratios=(1, 1.1))
    diagram(left, (-1.5, 1.5), (-1.65, 1.65), "units of $a$")
    line(left, CIRCLE, FAINT, 1.2)
    dot(left, ORIGIN, size=9)
    arrow(left, (0.8, 1.2), (0.5, 0), FORCE["R"], width=2)
    label(left, (1.05, 1.2), "Sun", (0, 1), FORCE["R"])
    degrees_axis(right, "mean elongation $D$ (°)")
    right.set(ylim=(-0.01, 0.014), ylabel="lead in longitude (°)")
    month = np.linspace(0, 2 * np.pi, 241)

    def draw(m: float, D: float) -> None:
        orbit = variation_orbit(min(m, CUSPED_M))
        u = orbit.position(month)
        points = np.transpose([u.real, u.imag])
        lead = np.degrees(np.angle(u / np.exp(1j * month)))
        line(left, points, NEW, 2.2)
        dot(left, points[::10], size=3)
        moon = orbit.position(D)
        dot(left, polar(1.0, D), colour=GREY, size=11, hollow=True)
        dot(left, (moon.real, moon.imag), colour=NEW)
        elongations = month + np.radians(lead)

        def follow(to: Array) -> dict[str, float]:
            return {"D": float(np.interp(bearing(to) % (2 * np.pi), elongations, month))}

        handle(left, (moon.real, moon.imag), follow, NEW)

        lowest_order = np.degrees(11 / 8 * m**2)
        limit = round_limit(max(lead.max(), 0.01))
        right.set_ylim(-limit, 1.4 * limit)
        curve(right, np.degrees(month), lead, NEW)
        curve(right, np.degrees(month), lowest_order * np.sin(2 * month), GREY, 1.5, "--")
        present = np.degrees(D), np.interp(D, month, lead)
        dot(right, present, colour=NEW)
        handle(right, present, lambda to: {"D": np.radians(to[0])}, NEW)
        caption(right, (0.02, 0.96), f"exact    {lead.max():5.2f}°", colour=NEW, digits=True)
        caption(right, (0.02, 0.89), f"11m²/8   {lowest_order:5.2f}°", colour=GREY, digits=True)

    return draw


@explorer(
    "perigee-motion",
    (10, 4.6),
    m=Slider("m", "", 0.00585, 0.11985, 0.001, 0.08085),
    years=Slider("time", "years", 0, 9, 0.02, 4.4),
    play=Play("years", seconds=12),
    visits=[{"m": 0.00585}],
)
def perigee_motion(sheet: Figure) -> Callable[..., None]:
    """Explorer: how far the perigee has turned, by three theories, and their rates against m, with
    the observed rate of our Moon."""
    from scipy.interpolate import CubicSpline

    panels = sheet.subplot_mosaic("dg;tg", height_ratios=(2.2, 1), width_ratios=(1, 1.1))
    dial = diagram(panels["d"], (-1.25, 1.6), (-1.1, 1.1))
    graph = panels["g"]
    line(dial, CIRCLE, FAINT)
    dot(dial, (1, 0), "start", (1, 0), GREY, 5)
    grid, rates = perigee_rates()
    colours = (FORCE["N"], FORCE["W"], NEW)
    fine = np.linspace(0.002, 0.12, 60)
    splines = [CubicSpline(grid, values) for values in rates.values()]
    graph.set(
        xlim=(0, 0.12), ylim=(0, 85), xlabel="$m$", ylabel="advance of the perigee (° a year)"
    )
    for k, (name, spline, colour) in enumerate(zip(rates, splines, colours, strict=True)):
        curve(graph, fine, 360 * spline(fine) * (1 + fine) / fine, colour)
        caption(graph, (0.08, 0.81 + 0.07 * k), name, colour=colour)
    dot(graph, (MOON_M, 40.69), "observed", (-1, 1))
    readout = Readout(panels["t"], list(rates), ["years for one turn"])

    def draw(m: float, years: float) -> None:
        yearly = [float(spline(m)) * (1 + m) / m for spline in splines]
        line(graph, [(m, 0), (m, 85)], GREY, 1, ":")
        dot(graph, (m, 360 * yearly[0]), colour=colours[0], size=6)
        handle(graph, (m, 360 * yearly[0]), lambda to: {"m": to[0]}, colours[0])
        for k, (turns, colour) in enumerate(zip(yearly, colours, strict=True)):
            angle = 2 * np.pi * turns * years
            line(dial, polar(0.3 + 0.15 * k, np.linspace(0, angle, 90)), colour, 1.2)
            arrow(dial, ORIGIN, polar(1.0, angle), colour)
        readout.fill(1 / np.array(yearly), number=".2f")

    return draw
