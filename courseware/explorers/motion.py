"""Animating an explorer with Play, dragging its points, and rotating its view."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array
from course_lib.orbit import mean_from_true, true_from_mean
from courseware.drawing.style import GREY
from courseware.explorers.controls import Slider

Values = Mapping[str, Any]
"""Each control's value, as the control shows it."""

Move = Callable[[Array], Mapping[str, float]]

RING_POINTS = 24
"""The diameter of a handle's ring, in points."""
GRAB_POINTS = 30
"""How close to a handle a press must be, in points. A fingertip is about this wide."""

ROTATION_PER_WIDTH = math.pi
"""The angle in radians through which the view turns, for a drag across the whole axes."""


@dataclass(frozen=True)
class Play:
    """An animation that moves a slider repeatedly from one end to the other.

    Parameters
    ----------
    control : str
        The slider's keyword.
    seconds : float
        The duration of one cycle, in seconds.
    eccentricity : float or str, optional
        For a slider that is a true anomaly: the orbit's eccentricity, or the keyword of its slider.
        The body then obeys Kepler's second law.
    """

    control: str
    seconds: float = 6.0
    eccentricity: str | float | None = None

    def __post_init__(self) -> None:
        validation.positive("seconds", self.seconds)

    def phase(self, slider: Slider, values: Values) -> float:
        """The fraction of the cycle, from 0 to 1, that has passed at this setting."""
        value = values[self.control]
        if self.eccentricity is None:
            return (value - slider.low) / (slider.high - slider.low)
        M, first = mean_from_true(np.radians([value, slider.low]), self._e(values))  # type: ignore[misc]
        return float(M - first) / TURN

    def value(self, slider: Slider, values: Values, phase: float) -> float:
        """The inverse of ``phase``."""
        if self.eccentricity is None:
            return slider.low + phase * (slider.high - slider.low)
        e = self._e(values)
        M = mean_from_true(math.radians(slider.low), e) + TURN * phase
        return math.degrees(true_from_mean(M, e))

    def _e(self, values: Values) -> Any:
        named = isinstance(self.eccentricity, str)
        return values[str(self.eccentricity)] if named else self.eccentricity


class Handle(Line2D):
    """A faint ring round something that can be dragged."""

    def __init__(self, point: Any, move: Move, colour: str) -> None:
        super().__init__([point[0]], [point[1]], linestyle="", marker="o", zorder=3)
        self.set(markersize=RING_POINTS, markerfacecolor=(colour, 0.12), markeredgewidth=1)
        self.set_markeredgecolor((colour, 0.55))
        self.point = np.array(point[:2], dtype=float)
        self.move = move


class RotatableView(Line2D):
    """An invisible artist that marks axes whose view can be rotated."""

    def __init__(self, longitude: str, latitude: str) -> None:
        super().__init__([], [], visible=False)
        self.sliders = longitude, latitude


def handle(axes: Axes, point: Any, move: Move, colour: str = GREY) -> None:
    """Let a point be dragged. Call this in ``draw``, before anything that may raise ValueError.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        The axes that contain the point.
    point : (float, float)
        Its position, in data coordinates.
    move : callable
        ``move(to)`` takes the new position, and returns a dict of new values for some sliders, in
        the units in which ``draw`` receives them.
    colour : str
        The colour of the ring that marks the point.
    """
    ring = axes.add_artist(Handle(point, move, colour))
    ring.set_clip_on(False)  # so that it stays whole at the end of an axis


def turnable(axes: Axes, longitude: str = "azimuth", latitude: str = "elevation") -> None:
    """Let a three-dimensional view be rotated by dragging.

    Parameters
    ----------
    axes : matplotlib.axes.Axes
        The axes that show the view.
    longitude, latitude : str
        The keywords of the two sliders, in "°", that give the direction of the camera.
    """
    axes.add_artist(RotatableView(longitude, latitude))


def camera(azimuth_deg: float, elevation_deg: float) -> dict[str, Any]:
    """The two sliders for ``turnable``, as in ``explorer(..., **camera(20, 25))``."""
    return {
        "azimuth": Slider("view from", "°", -180, 180, 1, azimuth_deg),
        "elevation": Slider("view height", "°", -90, 90, 1, elevation_deg),
    }


def grabbed(artists: list[Any], press: Array, settings: Values) -> Move | None:
    """For a drag that starts at the pixel ``press``, a function from a pixel to sliders' values.

    It is None if there is nothing to drag there.
    """
    handles = [one for one in artists if isinstance(one, Handle)]
    if handles:
        nearest = min(handles, key=lambda one: _points_from(one, press))
        if _points_from(nearest, press) <= GRAB_POINTS:
            return _dragging(nearest, press)
    for one in artists:
        axes: Any = one.axes
        if isinstance(one, RotatableView) and axes.bbox.contains(*press):
            return _rotating(one, press, settings)
    return None


def _points_from(one: Any, pixel: Array) -> float:
    return math.dist(one.axes.transData.transform(one.point), pixel) * 72 / one.figure.dpi


def _dragging(one: Any, press: Array) -> Move:
    """The point keeps its distance from the pointer, so that it does not jump when pressed."""
    to_pixels = one.axes.transData.frozen()
    offset = to_pixels.transform(one.point) - press
    return lambda pixel: one.move(to_pixels.inverted().transform(pixel + offset))


def _rotating(one: Any, press: Array, settings: Values) -> Move:
    """The scene follows the pointer, so the camera moves the opposite way."""
    longitude, latitude = one.sliders
    radians_per_pixel = ROTATION_PER_WIDTH / one.axes.bbox.width

    def move(pixel: Array) -> dict[str, float]:
        right, up = radians_per_pixel * (pixel - press)
        return {longitude: settings[longitude] - right, latitude: settings[latitude] - up}

    return move
