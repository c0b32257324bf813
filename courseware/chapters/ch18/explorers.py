"""The explorer of project 18."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from course_lib.satellite import EGM96
from course_lib.satellite.environment.sun_moon import METRES_PER_KM
from courseware.chapters.ch11.pendulum import wrapped
from courseware.chapters.ch18.accelerations import (
    MEASURED,
    all_arcs,
    design_matrix,
    inclination_factor,
)
from courseware.drawing.earth import LONGITUDES, longitude_axis, longitude_name
from courseware.drawing.labels import caption
from courseware.drawing.marks import bearing, curve, diagram, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import handle

EXAGGERATION = 30_000
PER_METRE = EXAGGERATION / (METRES_PER_KM * EGM96.radius)
"""The length that represents one metre of height in the drawing, in Earth radii."""

GRAPH_SCALE = 1e3
"""Accelerations are plotted in units of 0.001°/day²."""

Sectorial = tuple[int, float, float]
"""A sectorial harmonic: its order, its height in metres, and a crest's longitude in radians."""


@explorer(
    "shape-the-equator",
    (10, 5),
    height=Slider("ellipse: height", "m", 0, 60, 1, 20),
    axis=Slider("ellipse: long axis", "° east", -90, 90, 1, 20),
    crests=Slider("wave: crests", "", 3, 6, 1, 4),
    wave_height=Slider("wave: height", "m", 0, 40, 1, 5),
    crest=Slider("wave: a crest at", "° east", -60, 60, 1, 0),
    visits=[
        {"height": 35, "axis": -15, "wave_height": 0},
        {"height": 35, "axis": -15, "crests": [3, 4, 5, 6], "wave_height": 21, "crest": 21},
    ],
)
def shape_the_equator(sheet: Figure) -> Callable[..., None]:
    """Explorer: an equator made of an ellipse and one shorter wave, beside the accelerations that
    it would cause at the ring, the measured ones, and the differences between the two."""
    panels = sheet.subplot_mosaic("ea;er", width_ratios=(1, 1.7), height_ratios=(1.3, 1))
    earth = diagram(panels["e"], (-1.75, 1.75), (-2.1, 2.1))
    line(earth, CIRCLE, GREY, 1, "--")
    dot(earth, ORIGIN, size=2)
    for east in (0, 90, 180, -90):
        place = earth.transLimits.transform(polar(0.3 if east % 180 else 0.33, np.radians(east)))
        caption(earth, place, longitude_name(east), "center", GREY, 10)
    caption(earth, (0.5, 0.97), "sea level at the equator, from the north", "center", size=11)
    caption(earth, (0.5, 0.03), f"heights × {EXAGGERATION:,}", "center", GREY, 11)

    arcs = all_arcs()
    east_of_arcs = wrapped(arcs["longitude_deg"])
    inclinations = arcs["inclination_deg"]
    acceleration_axes, residual_axes = panels["a"], panels["r"]
    for axes in (acceleration_axes, residual_axes):
        longitude_axis(axes, "")
        axes.axhline(0, color=FAINT, linewidth=1, zorder=0)
    acceleration_axes.plot(east_of_arcs, GRAPH_SCALE * arcs[MEASURED], ".", color=INK, markersize=4)
    acceleration_axes.set(
        ylim=(-3.5, 3.5), ylabel="0.001°/day²", title="acceleration: measured, and yours"
    )
    residual_axes.set(ylim=(-2, 2), yticks=(-2, 0, 2), ylabel="0.001°/day²", title=" ")

    def draw(height: float, axis: float, crests: float, wave_height: float, crest: float) -> None:
        harmonics = [(2, height, np.radians(axis)), (round(crests), wave_height, np.radians(crest))]
        turn = np.radians(LONGITUDES)
        outline = polar(_radius(harmonics, turn), turn)
        shade(earth, outline, FORCE["S"], 0.3)
        line(earth, outline, FORCE["S"], 1.6)
        tip = polar(_radius(harmonics, np.radians(axis)), np.radians(axis))
        dot(earth, tip, colour=NEW)
        handle(earth, tip, lambda to: {"axis": (np.degrees(bearing(to)) + 90) % 180 - 90}, NEW)

        curve(
            acceleration_axes,
            LONGITUDES,
            GRAPH_SCALE * _acceleration(harmonics, LONGITUDES, np.median(inclinations)),
            NEW,
        )
        residuals = GRAPH_SCALE * (
            arcs[MEASURED] - _acceleration(harmonics, east_of_arcs, inclinations)
        )
        typical = np.median(abs(residuals))
        limit = 0.5 if typical < 0.2 else 2 if typical < 1 else 5
        residual_axes.set_yticks(
            (-limit, 0, limit), [f"{-limit:.1f}".replace("-", "−"), "0", f"{limit:.1f}"]
        )
        residual_axes.set_ylim(-limit, limit)
        dot(residual_axes, np.column_stack([east_of_arcs, residuals]), colour=NEW, size=1.5)
        words = f"measured less yours: median miss {typical:.3f}"
        caption(residual_axes, (0.5, 1.1), words, "center", NEW, digits=True)

    return draw


def _radius(harmonics: list[Sectorial], longitude: Any) -> Any:
    return 1 + PER_METRE * sum(height * np.cos(m * (longitude - at)) for m, height, at in harmonics)


def _acceleration(harmonics: list[Sectorial], longitude: Any, inclination: Any) -> Any:
    """The acceleration in longitude that the harmonics cause, in °/day².

    By Workbook (8.5), a harmonic with l = m raises the equator by R₀ P_mm(0) times its size.
    """
    total = 0.0
    for m, height, at in harmonics:
        size = height / (METRES_PER_KM * EGM96.radius * inclination_factor(m, m, 0.0))
        C_and_S = size * np.array([np.cos(m * at), np.sin(m * at)])
        total += design_matrix(longitude, inclination, [(m, m)]) @ C_and_S
    return total
