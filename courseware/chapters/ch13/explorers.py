"""The explorers of chapter 13."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import TURN
from course_lib.dates import calendar_date
from course_lib.moon import solar_terms
from courseware.chapters.ch13.inequalities import (
    INEQUALITIES,
    ONE_TURN,
    START,
    angles_at,
    eccentricity_vector,
    instantaneous_orbit,
    lead_and_distance,
    mean_distance,
    position,
)
from courseware.chapters.ch13.remainders import NAMED, STEPS, remainders
from courseware.drawing.labels import caption
from courseware.drawing.marks import curve, dot, line, round_limit
from courseware.drawing.style import FAINT, FORCE, INK, NEW
from courseware.drawing.traces import cursor, trace, trace_axes
from courseware.drawing.two_views import TwoViews, View, eccentricity_arrow, moon_handle
from courseware.explorers.controls import Slider, Toggle
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, handle

PERIGEE = FORCE["N"]
NODE = FORCE["W"]
YEAR = 365.25
NODAL_YEARS = 18.6


def _draw_orbit(view: View, chosen: list[str], angles: dict[str, Any], factor: float) -> None:
    """Draw the instantaneous orbit, its ascending node, and its perigee if it has one."""
    orbit = instantaneous_orbit(chosen, angles, factor)
    view.orbit(orbit)

    def towards(direction: float) -> complex:
        radius = np.interp(direction, np.angle(orbit), abs(orbit), period=TURN)
        return radius * np.exp(1j * direction)

    view.pointer(towards(angles["D"] - angles["F"]), "node", NODE)
    if "ellipse" in chosen:
        e = factor * eccentricity_vector(chosen, angles["D"] - angles["l"])
        view.pointer(towards(np.angle(e)), "perigee", PERIGEE)
        eccentricity_arrow(view, e, factor * eccentricity_vector(chosen, ONE_TURN), PERIGEE)


@explorer(
    "moon-term-by-term",
    (10, 4.4),
    day=Slider("time", "days", 0, 365, 0.25, 50),
    ellipse=Toggle("ellipse"),
    evection=Toggle("evection", False),
    variation=Toggle("variation", False),
    annual=Toggle("annual equation", False),
    exaggerate=Toggle("exaggerate"),
    play=Play("day", seconds=50),
    visits=[
        {"evection": True},
        {"ellipse": False, "variation": True},
        {"ellipse": False, "annual": True, "day": [94, 277]},
        {"evection": True, "variation": True, "annual": True, "exaggerate": [True, False]},
    ],
)
def moon_term_by_term(sheet: Figure) -> Callable[..., None]:
    """Explorer: the Moon of 2024 going round, in fixed axes and in axes that turn with the Sun,
    with the ellipse, the evection, the variation and the annual equation each on or off."""
    panels = sheet.subplot_mosaic("fta;ftb", width_ratios=(1, 1, 0.62))
    views = TwoViews(panels["f"], panels["t"])
    views.name_the_moons()
    trace_axes(panels["a"], "lead in longitude (°)", 365, 0.2)
    trace_axes(panels["b"], "distance − mean (km)", 365, 50000)
    panels["b"].set_xlabel("days into 2024")
    days = np.arange(366.0)
    all_year = angles_at(days)
    km = mean_distance()

    def draw(day: float, exaggerate: bool, **switches: bool) -> None:
        chosen = [name for name, on in switches.items() if on]
        factors = [INEQUALITIES[name].factor for name in chosen]
        factor = min(factors) if exaggerate and chosen else 1
        now = angles_at(day)
        moon = position(chosen, now, factor)
        drawn_lead, _ = lead_and_distance(chosen, all_year, factor)
        # The mean Moon is at the angle L from the fixed x axis, and D from the rotating one.
        for view, mean in zip(views.at(now["L"] - now["D"]), "LD", strict=True):
            _draw_orbit(view, chosen, now, factor)
            view.moon(moon, np.exp(1j * now["D"]))
            moon_handle(view, day, days, all_year[mean] + drawn_lead, moon)
        views.footnotes(calendar_date(START + day)[:10], factor)
        lead, distance = lead_and_distance(chosen, all_year)
        for key, values in (("a", np.degrees(lead)), ("b", km * (distance - 1))):
            trace(panels[key], days, values)
            cursor(panels[key], "day", day, np.interp(day, days, values))

    return draw


@explorer(
    "perigee-and-node",
    (10, 4.4),
    years=Slider("time", "years", 0, NODAL_YEARS, 0.005, 1.5),
    evection=Toggle("evection"),
    play=Play("years", seconds=60),
    visits=[{"evection": False}],
)
def perigee_and_node(sheet: Figure) -> Callable[..., None]:
    """Explorer: the Moon's orbit through 18.6 years, in fixed axes and in axes that turn with the
    Sun. The perigee creeps forward, the node creeps backward, and the eccentricity swells."""
    panels = sheet.subplot_mosaic("fta;ftb", width_ratios=(1, 1, 0.62))
    views = TwoViews(panels["f"], panels["t"])
    eccentricity_axes = panels["a"]
    angle_axes = panels["b"]
    trace_axes(eccentricity_axes, "eccentricity", NODAL_YEARS, 0.08)
    eccentricity_axes.set_ylim(0, 0.08)
    trace_axes(angle_axes, "angle turned (°)", NODAL_YEARS, 800)
    angle_axes.set(ylim=(-450, 800), yticks=(-360, 0, 360, 720), xlabel="years from 2024")
    caption(angle_axes, (0.05, 0.85), "perigee", colour=PERIGEE, size=11)
    caption(angle_axes, (0.05, 0.1), "node", colour=NODE, size=11)
    times = np.linspace(0, NODAL_YEARS, 500)
    angles = angles_at(YEAR * times)
    phi = angles["D"] - angles["l"]
    mean_perigee = np.degrees(angles["L"] - angles["l"])
    node = np.degrees(angles["L"] - angles["F"])
    node -= node[0]
    curve(angle_axes, times[[0, -1]], node[[0, -1]], NODE, 1.3)
    factor = INEQUALITIES["ellipse"].factor

    def draw(years: float, evection: bool) -> None:
        chosen = ["ellipse", "evection"] if evection else ["ellipse"]
        now = angles_at(YEAR * years)
        for view in views.at(now["L"] - now["D"]):
            _draw_orbit(view, chosen, now, factor)
        e_now = abs(eccentricity_vector(chosen, now["D"] - now["l"]))
        views.footnotes(f"{calendar_date(START + YEAR * years)[:7]}   e = {e_now:.3f}", factor)
        e = eccentricity_vector(chosen, phi)
        curve(eccentricity_axes, times, abs(e), PERIGEE, 0.9)
        cursor(eccentricity_axes, "years", years, e_now, PERIGEE)
        oscillation = np.degrees(np.angle(e / np.exp(1j * phi)))
        perigee = mean_perigee - mean_perigee[0] + oscillation
        curve(angle_axes, times, perigee, PERIGEE, 1.3)
        cursor(angle_axes, "years", years, np.interp(years, times, perigee), PERIGEE)
        dot(angle_axes, (years, np.interp(years, times, node)), colour=NODE, size=6)

    return draw


@explorer(
    "building-the-moon",
    (10, 4.6),
    step=Slider("step", "", 0, len(STEPS) - 1, 1, 1),
    visits=[{"step": list(range(len(STEPS)))}],
)
def building_the_moon(sheet: Figure) -> Callable[..., None]:
    """Explorer: what remains of the Moon's longitude in 2024, against JPL, as the inequalities are
    added one by one, and the root-mean-square error after each step."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.5, 1))
    rows = remainders()
    days = np.arange(366)
    rms = np.sqrt(np.mean(rows**2, axis=1))
    left.set(xlim=(0, 365), ylim=(-50000, 62500), xlabel="days from 1 January 2024")
    left.set_ylabel("JPL less the series (″)")
    line(left, [(0, 0), (365, 0)], FAINT, 1)
    names = [STEPS[0], *(f"+ {name}" for name in STEPS[1:])]
    right.set(xscale="log", xlim=(1e-3, 1e5), ylim=(len(STEPS) - 0.5, -0.5))
    right.set(xlabel="rms error (″)", xticks=(1e-2, 1, 1e2, 1e4))
    right.set_yticks(range(len(STEPS)), names)

    def draw(step: float) -> None:
        k = round(step)
        largest = abs(rows[k]).max()
        limit = round_limit(largest)
        left.set_ylim(-limit, 1.25 * limit)
        curve(left, days, rows[k], NEW, 1.6)
        for done in range(k + 1):
            line(right, [(1e-3, done), (rms[done], done)], NEW if done == k else FAINT, 14)
        handle(right, (rms[k], k), lambda to: {"step": to[1]}, NEW)
        caption(left, (0.02, 0.95), f"largest {largest:.3f}″   rms {rms[k]:.3f}″", digits=True)

    return draw


SHOWN = {
    **NAMED,
    "$2l$": (2, 0, 0, 0),
    "$2D - l' - l$": (-1, -1, 0, 2),
    "$2l'$": (0, 2, 0, 0),
    "$2F - 2l$": (-2, 0, 2, 0),
}


@explorer(
    "characteristics",
    (10, 4.4),
    e=Slider("Moon's e", "× ours", 0, 2, 0.05, 1),
    gamma=Slider("Moon's γ", "× ours", 0, 2, 0.05, 1),
    sun=Slider("Sun's e′", "× ours", 0, 2, 0.05, 1),
    visits=[{"e": 0}, {"e": 2, "gamma": 2}],
)
def characteristics(sheet: Figure) -> Callable[..., None]:
    """Explorer: the sizes of ten terms in longitude as the two eccentricities and the inclination
    are changed, each scaled by its principal characteristic."""
    axes = sheet.subplots()
    series = solar_terms().longitude
    terms = series[
        [int(np.flatnonzero((series.multiples == k).all(axis=1))[0]) for k in SHOWN.values()]
    ]
    axes.barh(list(SHOWN), abs(terms.amplitude), color=FAINT, log=True)
    axes.set(xlim=(0.1, 2e6), ylim=(len(SHOWN) - 0.5, -0.5), xlabel="size (″); grey is our Moon")

    def draw(e: float, gamma: float, sun: float) -> None:
        for k, value in enumerate(terms.scaled(e, sun, gamma).amplitude):
            if abs(value) > 0.1:
                line(axes, [(0.1, k), (abs(value), k)], NEW, 5)
            where = (1, 1 - (k + 0.5) / len(SHOWN))
            text = f"{value:z.2f}″".replace("-", "−")
            caption(axes, where, text, "right", INK, 11, digits=True)

    return draw
