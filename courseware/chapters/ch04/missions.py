"""The rules of "fly it": the targets, what a burn does, and what counts as arriving.

Lengths are in units of the initial orbit's a, and speeds in units of its na.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from course_lib.gauss import empty_focus
from course_lib.orbit import Elements
from courseware.chapters.ch04.optimal_transfer import min_one_burn_cost, min_two_burn_cost
from courseware.drawing.orbits import after_impulse, flat_orbit

TOLERANCE = 0.03
"""The largest error allowed in the position of the empty focus, and in the major axis."""

COST_MARGIN = 1.03
"""A cost within this factor of the minimum counts as optimal."""


class Burn(NamedTuple):
    place: float
    """The body's direction from F, counted from the x axis."""
    tangential: float
    inward: float

    @property
    def cost(self) -> float:
        return math.hypot(self.tangential, self.inward)

    def orbit_before(self, orbit: Elements) -> Elements:
        """The orbit, with the body at the place of this burn."""
        return orbit.at(self.place - orbit.argp)

    def orbit_after(self, orbit: Elements) -> Elements:
        return after_impulse(
            self.orbit_before(orbit), tangential=self.tangential, inward=self.inward
        )


class Miss(NamedTuple):
    """The errors in the empty focus and in the major axis. These two fix an ellipse about F."""

    focus: float
    major_axis: float
    """Positive if 2a is too long."""

    @property
    def arrived(self) -> bool:
        return max(self.focus, abs(self.major_axis)) <= TOLERANCE


@dataclass(frozen=True)
class Mission:
    start: Elements
    target: Elements

    @cached_property
    def one_burn_cost(self) -> float | None:
        return min_one_burn_cost(self.start, self.target)

    @cached_property
    def two_burn_cost(self) -> float:
        return min_two_burn_cost(self.start, self.target)

    def miss(self, orbit: Elements) -> Miss:
        focus = math.dist(empty_focus(orbit).position, empty_focus(self.target).position)
        return Miss(focus, 2 * float(orbit.a - self.target.a))


ELLIPSE = flat_orbit(0.4)
MISSIONS = {
    "a crossing orbit": Mission(ELLIPSE, Burn(math.radians(100), 0.07, 0.26).orbit_after(ELLIPSE)),
    "a higher circle": Mission(flat_orbit(0.0), flat_orbit(0.0).replace(a=1.5)),
    "turn the apsides": Mission(ELLIPSE, ELLIPSE.replace(argp=math.radians(40))),
}
