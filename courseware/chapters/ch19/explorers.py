"""The explorer of project 19."""

from collections.abc import Callable
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import TURN, Array, unit
from courseware.chapters.ch19.shadow import BABYLON, BABYLON_DAY, LUXOR, LUXOR_DAY, Scene
from courseware.drawing.labels import caption
from courseware.drawing.maps import coasts
from courseware.drawing.marks import diagram, dot, line, polar, shade
from courseware.drawing.style import ALARM, FORCE, GREY, INK, NEW
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play

ECLIPSES = {
    # The town, and the hour of TT from which the slider counts.
    "15 April 136 BC": ("Babylon", BABYLON, BABYLON_DAY, 7.5),
    "2 August 2027": ("Luxor", LUXOR, LUXOR_DAY, 8.0),
}
LAST_MINUTE = 240
SHADES = (0, 0.25, 0.5, 0.75)
"""The fraction of the Sun's diameter that is hidden at the edge of each shaded region."""
CIRCLE = polar(1.0, np.linspace(0, TURN, 61))
FIELD_OF_VIEW = 2.2
"""Half the width of the view of the sky, in the Sun's radii."""


@cache
def _eclipse_scene(eclipse: str) -> Scene:
    """The Sun and Moon at each minute of the slider's range."""
    *_, day, hour = ECLIPSES[eclipse]
    return Scene.at(day + hour / 24 + np.arange(LAST_MINUTE + 1) / 1440)


@explorer(
    "moving-shadow",
    (10, 4.4),
    eclipse=Choice("eclipse", list(ECLIPSES)),
    minutes=Slider("time", "min", 0, LAST_MINUTE, 2, 74),
    delta_t=Slider("ΔT", "s", 0, 14000, 500, 0),
    play=Play("minutes", 12),
    visits=[{"eclipse": "2 August 2027"}, {"delta_t": [10500, 11500, 12500]}],
)
def moving_shadow(sheet: Figure) -> Callable[..., None]:
    """Explorer: the Moon's umbra and penumbra cross a map of Africa, Europe and Asia, along a
    track that ΔT moves eastward. Beside it are the Sun and the Moon as one town sees them."""
    chart, sky = sheet.subplots(1, 2, width_ratios=(3.1, 1))
    chart.set(xlim=(-50, 110), ylim=(-15, 72), aspect="equal")
    chart.set(xlabel="east longitude (°)", ylabel="latitude (°)")
    coasts(chart)
    diagram(sky, (-FIELD_OF_VIEW, FIELD_OF_VIEW), (-1.6 * FIELD_OF_VIEW, 1.6 * FIELD_OF_VIEW))

    def draw(eclipse: str, minutes: float, delta_t: float) -> None:
        town, place, _, hour = ECLIPSES[eclipse]
        scene = _eclipse_scene(eclipse)
        now = scene[round(minutes)]
        central = scene[scene.is_central()]
        line(chart, np.degrees(np.unwrap(central.on_map(central.centre(), delta_t))).T, NEW, 1)
        for covered in SHADES:
            _shade_ground(chart, now.on_map(now.outline(covered), delta_t), GREY, 0.13)
        if now.is_central():
            _shade_ground(chart, now.on_map(now.outline(1), delta_t), NEW, 1)
        dot(chart, np.degrees(place), town, (1, -1), ALARM, 4)

        caption(sky, (0.5, 0.96), f"from {town}", "center")
        _draw_sky(sky, now, now.site(*place, delta_t))
        for height, scale, lag in ((0.09, "TT", 0), (0.02, "UT", delta_t)):
            hours, rest = divmod(round(60 * hour + minutes - lag / 60), 60)
            caption(sky, (0.5, height), f"{hours:02}:{rest:02} {scale}", "center", digits=True)

    return draw


def _shade_ground(axes: Axes, outline: Array, colour: str, opacity: float) -> None:
    """Shade a region. If it surrounds the north pole, close it along the top of the map."""
    corners = np.degrees(np.unwrap(outline)).T
    first, last = corners[[0, -1], 0]
    if abs(last - first) > 180:
        corners = np.vstack([corners, (last, 90), (first, 90)])
    west, east = axes.get_xlim()
    for shift in (-360, 0, 360):
        moved = corners + (shift, 0)
        if moved[:, 0].min() < east and moved[:, 0].max() > west:
            shade(axes, moved, colour, opacity)


def _draw_sky(axes: Axes, now: Scene, site: Array) -> None:
    """Draw the Sun and Moon as they are seen from ``site``, with the zenith upward."""
    to_sun, to_moon = unit(now.sun - site), unit(now.moon - site)
    if to_sun @ site < 0:
        caption(axes, (0.5, 0.5), "before sunrise", "center", GREY)
        return
    s, s_sun, separation = now.discs(site)
    right = unit(np.cross(to_sun, site))
    offset = np.array([right, np.cross(right, to_sun)]) @ to_moon / s_sun
    shade(axes, CIRCLE, FORCE["R"], 0.8)
    if separation < s + s_sun:
        shade(axes, offset + s / s_sun * CIRCLE, GREY, 1)
    hidden = max((s + s_sun - separation) / (2 * s_sun), 0)
    words = "total" if hidden >= 1 else f"{np.floor(100 * hidden):.0f}% of diameter"
    caption(axes, (0.5, 0.89), words, "center", INK, digits=True)
