"""The rules of "fly it": the targets, what a burn does, and what counts as arriving.

Lengths are in units of the first orbit's a, and speeds in units of its na.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from course_lib.gauss import empty_focus
from course_lib.orbit import Elements
from courseware.chapters.ch04.cheapest import least_for_one_burn, least_for_two_burns
from courseware.drawing.orbits import flat_orbit, pushed

NEAR_ENOUGH = 0.03
"""How far the empty focus may be from its goal, and the string from its length."""

THRIFTY = 1.03
"""A cost within this factor of the least counts as the least."""


class Burn(NamedTuple):
    place: float
    """The body's direction from F, counted from the x axis."""
    tangential: float
    inward: float

    @property
    def cost(self) -> float:
        return math.hypot(self.tangential, self.inward)

    def reached_on(self, orbit: Elements) -> Elements:
        """The orbit, with the body at the place of this burn."""
        return orbit.at(self.place - orbit.argp)

    def made_on(self, orbit: Elements) -> Elements:
        return pushed(self.reached_on(orbit), tangential=self.tangential, inward=self.inward)


class Miss(NamedTuple):
    """An ellipse about F is fixed by its empty focus and its string, so these two say it all."""

    focus: float
    string: float
    """Positive if 2a is too long."""

    @property
    def arrived(self) -> bool:
        return max(self.focus, abs(self.string)) <= NEAR_ENOUGH


@dataclass(frozen=True)
class Mission:
    start: Elements
    target: Elements

    @cached_property
    def least_in_one(self) -> float | None:
        return least_for_one_burn(self.start, self.target)

    @cached_property
    def least_in_two(self) -> float:
        return least_for_two_burns(self.start, self.target)

    def miss(self, orbit: Elements) -> Miss:
        focus = math.dist(empty_focus(orbit).position, empty_focus(self.target).position)
        return Miss(focus, 2 * float(orbit.a - self.target.a))


ELLIPSE = flat_orbit(0.4)
MISSIONS = {
    "a crossing orbit": Mission(ELLIPSE, Burn(math.radians(100), 0.07, 0.26).made_on(ELLIPSE)),
    "a higher circle": Mission(flat_orbit(0.0), flat_orbit(0.0).replace(a=1.5)),
    "turn the apsides": Mission(ELLIPSE, ELLIPSE.replace(argp=math.radians(40))),
}
