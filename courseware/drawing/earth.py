"""Maps of the geopotential, and axes of longitude."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, Real, vector, wrap_signed
from course_lib.satellite import EGM96, Field
from courseware.drawing.maps import coasts, paint
from courseware.drawing.marks import line
from courseware.drawing.style import GREY
from courseware.explorers.controls import Toggle

HARMONICS = [harmonic.name for harmonic in EGM96.harmonics]
LONGITUDES = np.linspace(-180, 180, 181)
EQUATOR = 45  # the equator's row in a grid of heights


def switches(*off: str) -> dict[str, Any]:
    """A toggle for each harmonic. Those named in ``off`` start switched off."""
    return {name: Toggle(name, name not in off) for name in HARMONICS}


def alone(name: str) -> dict[str, Any]:
    """The setting of ``switches`` in which only this harmonic is on."""
    return {other: other == name for other in HARMONICS}


def east_degrees(longitude: Real) -> Array:
    """A longitude in radians, converted to degrees in [−180°, 180°]."""
    return np.degrees(wrap_signed(longitude))


def longitude_name(east: float) -> str:
    """A label such as "75°E", to the nearest degree, for a longitude in [−180°, 180°]."""
    degrees = abs(round(east))
    if degrees in (0, 180):
        return f"{degrees}°"
    return f"{degrees}°E" if east > 0 else f"{degrees}°W"


def longitude_axis(axes: Axes, name: str = "longitude") -> None:
    axes.set(xlim=(-180, 180), xlabel=name)
    ticks = range(-180, 181, 90)
    axes.set_xticks(ticks, [longitude_name(east) for east in ticks])


def map_axes(axes: Axes) -> None:
    longitude_axis(axes, "")
    axes.set(ylim=(-90, 90), aspect="equal")
    axes.set_yticks([-60, 0, 60], ["60°S", "0°", "60°N"])


def field_heights(field: Field, radii: float = 1.0) -> Array:
    """How far a field raises an equipotential surface, in metres, on a 2° grid. Workbook (8.5)."""
    east, north = np.meshgrid(np.radians(LONGITUDES), np.radians(np.linspace(-90, 90, 91)))
    up = vector(np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north))
    r = radii * field.radius
    return 1e3 * np.asarray(field.disturbing_potential(r * up)) * r**2 / field.mu


@cache
def _surface_heights(name: str) -> Array:
    return field_heights(EGM96.only(name))


def level_heights(names: list[str], radii: float = 1.0) -> Array:
    """``field_heights`` for some of the six harmonics, cached to be fast enough for an explorer."""
    parts = (_surface_heights(name) * radii ** (1 - EGM96[name].degree) for name in names)
    return sum(parts, np.zeros((91, 181)))


def draw_map(axes: Axes, heights: Array, limit: float) -> None:
    """Heights from −limit to limit, with the coasts and the equator."""
    paint(axes, heights, limit)
    coasts(axes)
    line(axes, [(-180, 0), (180, 0)], GREY, 0.6, ":")
