"""The explorers of chapter 08."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LinearLocator

from courseware.drawing.earth import (
    EQUATOR,
    HARMONICS,
    LONGITUDES,
    alone,
    draw_map,
    level_heights,
    longitude_axis,
    map_axes,
    switches,
)
from courseware.drawing.labels import caption
from courseware.drawing.maps import colour_scale
from courseware.drawing.marks import curve, line, round_limit
from courseware.drawing.style import FAINT, NEW
from courseware.explorers.controls import Slider
from courseware.explorers.explorer import explorer

MAX_HEIGHT = 10_000
"""In metres. The layout leaves space for tick labels of this size, which no map exceeds."""


@explorer(
    "harmonics-map",
    (10, 4.4),
    **switches("J2"),
    distance=Slider("distance", "Earth radii", 1, 7, 0.1, 1),
    visits=[
        *(alone(name) | {"distance": [1, 6.6]} for name in HARMONICS),
        {"distance": 6.6},
        {"J2": True},
    ],
)
def harmonics_map(sheet: Figure) -> Callable[..., None]:
    """Explorer: a map of the height of a level surface made by the chosen harmonics, at a chosen
    distance from the Earth, beside its profile along the equator. They share one scale."""
    world, scale, profile = sheet.subplots(1, 3, width_ratios=(2, 0.06, 1))
    map_axes(world)
    world.set_title("a level surface")
    colour_scale(scale, MAX_HEIGHT, "height (m)")
    scale.set_box_aspect(0.95 / 0.06)
    longitude_axis(profile, "")
    profile.set(ylim=(-MAX_HEIGHT, MAX_HEIGHT), title="along the equator")
    profile.set_box_aspect(0.95)
    profile.yaxis.set_major_locator(LinearLocator(5))
    profile.tick_params(labelleft=False)
    line(profile, [(-180, 0), (180, 0)], FAINT, 1)

    def draw(distance: float, **chosen: bool) -> None:
        heights = level_heights([name for name in HARMONICS if chosen[name]], distance)
        limit = round_limit(np.abs(heights).max())
        profile.set_ylim(-limit, limit)
        scale.set_ylim(-limit, limit)
        draw_map(world, heights, limit)
        curve(profile, LONGITUDES, heights[EQUATOR], NEW)
        extremes = f"from {heights.min():+.2f} m to {heights.max():+.2f} m".replace("-", "−")
        caption(world, (0.5, -0.19), extremes, "center", digits=True)

    return draw
