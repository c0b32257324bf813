"""Coasts and colours, for any plot of latitude against east longitude, in degrees.

The coasts are Natural Earth's, which are in the public domain. Their coordinates are in
``observations("coasts")``.
"""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LinearLocator

from course_lib._support.arrays import Array
from courseware.datasets import observations
from courseware.drawing.style import GREY, SIGNED

BANDS = 10
"""Steps of colour from zero to either end of a scale."""


@cache
def _coastline() -> tuple[Array, Array]:
    """Three copies of the coasts, from −540° to 540°. A nan separates one line from the next."""
    table = observations("coasts")
    east = table["longitude_deg"]
    north = table["latitude_deg"]
    return np.concatenate([east - 360, east, east + 360]), np.tile(north, 3)


def coasts(axes: Axes | None = None, **style: Any) -> Line2D:
    """Draw Natural Earth's coasts on axes of east longitude and latitude, in degrees.

    Empty axes are set to show the whole world. Others keep their limits, which may run from 0° to
    360°, or across the date line. The coasts lie over images and filled contours, and under curves.

    Parameters
    ----------
    axes : matplotlib.axes.Axes, optional
        Where to draw. The default is pyplot's current axes.
    **style
        Line properties, as for ``plot``: for example, ``color="black"``.
    """
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.gca()
    if not isinstance(axes, Axes):
        raise ValueError(
            f"axes is of the type {type(axes).__name__}; give one matplotlib Axes, as in "
            "coasts(plt.gca()), or nothing"
        )
    if axes.name != "rectilinear":
        raise ValueError(
            f'these axes are "{axes.name}"; give plain ones, or project the points of '
            'observations("coasts") yourself'
        )
    if not axes.has_data() and axes.get_autoscalex_on() and axes.get_autoscaley_on():
        axes.set(xlim=(-180, 180), ylim=(-90, 90), aspect="equal")
    outline = Line2D(*_coastline(), color=GREY, linewidth=0.6, zorder=1.5)
    outline.set(in_layout=False, **style)
    axes.add_artist(outline)  # Unlike plot, this leaves the limits alone.
    return outline


def paint(axes: Axes, values: Array, limit: float) -> None:
    """Colour the world from blue at −limit to amber at +limit.

    The rows of ``values`` run from pole to pole, northward, and its columns from −180° to 180°.
    """
    half_row, half_column = np.divide((90, 180), np.subtract(values.shape, 1))
    extent = (-180 - half_column, 180 + half_column, -90 - half_row, 90 + half_row)
    axes.imshow(_colours(values / limit), origin="lower", extent=extent, interpolation="none")


def colour_scale(axes: Axes, limit: float, name: str, upright: bool = True) -> None:
    """Draw the colour bar for ``paint`` on narrow axes. To change the limit, set their limits."""
    fractions = np.linspace(-1, 1, 4 * BANDS + 1)
    middles = (fractions[1:] + fractions[:-1]) / 2
    strip = _colours(middles[:, None] if upright else middles[None, :])
    whole: Any = {"extent": (0, 1, 0, 1), "transform": axes.transAxes, "aspect": "auto"}
    axes.imshow(strip, origin="lower", interpolation="none", **whole)
    axes.spines[:].set_visible(True)
    if upright:
        axes.set(ylim=(-limit, limit), ylabel=name, xticks=[])
        axes.yaxis.set_major_locator(LinearLocator(5))
    else:
        axes.set(xlim=(-limit, limit), xlabel=name, yticks=[])
        axes.xaxis.set_major_locator(LinearLocator(5))


def _colours(fractions: Array) -> Array:
    bands = np.round(BANDS * fractions)
    return SIGNED(0.5 + bands / (2 * BANDS), bytes=True)
