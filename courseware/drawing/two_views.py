"""The Moon seen from the north, in fixed axes and in axes that rotate with the Sun.

A position is a complex number x + iy in the rotating axes, in units of the Moon's mean distance.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, vector, wrap_signed
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import arrow, bearing, diagram, dot, line
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, NEW
from courseware.explorers.motion import Move, handle

SKY_RADIUS = 1.53
"""The radius at which the Sun and the stars are drawn, outside the most exaggerated orbit."""

EDGE = 1.69
NOTES_HEIGHT = 0.8
"""The space below each view for its notes."""

SUN = FORCE["R"]
STARS = SKY_RADIUS * np.exp(
    1j * np.radians([12, 31, 38, 84, 121, 128, 134, 176, 215, 247, 254, 303, 335])
)


class View(NamedTuple):
    """One of the two panels. ``sun`` is the Sun's direction on the page, in radians."""

    axes: Axes
    sun: float

    def points(self, places: Any) -> Array:
        turned = np.asarray(places) * np.exp(1j * self.sun)
        return vector(turned.real, turned.imag)

    def orbit(self, places: Any) -> None:
        line(self.axes, self.points(places), NEW, 2)

    def moon(self, place: complex, mean: complex) -> None:
        """The Moon, and a hollow dot for the mean Moon, which moves uniformly round the circle."""
        line(self.axes, self.points([mean, 0, place]), GREY, 0.8)
        dot(self.axes, self.points(mean), colour=GREY, size=11, hollow=True)
        dot(self.axes, self.points(place), colour=NEW, size=8)

    def pointer(self, place: complex, name: str, colour: str) -> None:
        """A line from the Earth to a labelled point."""
        point = self.points(place)
        line(self.axes, [ORIGIN, point], colour, 1.4)
        dot(self.axes, point, colour=colour, size=4)
        label(self.axes, point, name, point, colour, 11)


class TwoViews:
    """Draws what is fixed in both panels."""

    def __init__(self, fixed: Axes, turning: Axes) -> None:
        self._fixed = fixed
        self._turning = turning
        for axes, title in ((fixed, "fixed axes"), (turning, "axes that turn with the Sun")):
            diagram(axes, (-EDGE, EDGE), (-EDGE - NOTES_HEIGHT, EDGE))
            axes.set_title(title)
            line(axes, CIRCLE, FAINT, 1.2)
            dot(axes, ORIGIN, size=10)

    def name_the_moons(self) -> None:
        caption(self._fixed, (0.5, 0.11), "● the Moon", "center", NEW, 11)
        caption(self._turning, (0.5, 0.11), "○ the mean Moon, on its circle", "center", GREY, 11)

    def at(self, sun_longitude: float) -> tuple[View, View]:
        """Draw the Sun and some stars, and return the fixed view and the rotating one."""
        views = View(self._fixed, sun_longitude), View(self._turning, 0.0)
        for view in views:
            dot(view.axes, view.points(STARS * np.exp(-1j * sun_longitude)), colour=GREY, size=1)
            line(view.axes, view.points([-SKY_RADIUS, SKY_RADIUS]), SUN, 1, ":")
            dot(view.axes, view.points(SKY_RADIUS), colour=SUN, size=15)
            label(
                view.axes, view.points(SKY_RADIUS * np.exp(0.07j)), "Sun", view.points(1j), SUN, 11
            )
        return views

    def footnotes(self, moment: str, factor: float) -> None:
        """Show the time, and by how much the departures from the circle are exaggerated."""
        scale = "to scale" if factor == 1 else f"exaggerated {factor:.0f} times"
        caption(self._fixed, (0.5, 0.03), moment, "center", digits=True)
        caption(self._turning, (0.5, 0.03), scale, "center")


def eccentricity_arrow(view: View, tip: complex, loop: Any, colour: str) -> None:
    """The eccentricity vector, and the loop that its tip traces in the rotating axes."""
    line(view.axes, view.points(loop), colour, 0.8)
    arrow(view.axes, ORIGIN, view.points(tip), colour, width=2)


def moon_handle(view: View, day: float, days: Array, bearings: Array, place: complex) -> None:
    """Let the Moon be dragged round its orbit any number of times, which moves the slider ``day``.

    ``bearings`` are its directions on the page at the ``days``, and must always increase.
    """
    handle(view.axes, view.points(place), _winding(day, days, bearings), NEW)


def _winding(day: float, days: Array, bearings: Array) -> Move:
    reached = float(np.interp(day, days, bearings))

    def move(to: Array) -> dict[str, float]:
        nonlocal reached  # A drag may go more than once round.
        reached += float(wrap_signed(bearing(to) - reached))
        return {"day": float(np.interp(reached, bearings, days))}

    return move
