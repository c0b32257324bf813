"""Burns, as impulses along T, N and W. Workbook chapter 16."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib._support.units import KM_PER_SECOND, SECOND
from course_lib.gauss import apply_impulse
from course_lib.orbit import Elements

Coast = Callable[[Elements, float, Array], tuple[Array, Array]]
"""``coast(orbit, t0, times)``: r and v at the times, unpowered, of the orbit that holds at t0."""


@dataclass(frozen=True)
class Burn:
    """An instant change of velocity, in km/s, at ``time`` seconds from the start.

    On station, ``tangential`` is eastward, ``inward`` is downward and ``normal`` is northward.
    """

    time: float
    tangential: float = 0.0
    inward: float = 0.0
    normal: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "time", validation.number("time", self.time, SECOND))
        for name in ("tangential", "inward", "normal"):
            object.__setattr__(
                self, name, validation.number(name, getattr(self, name), KM_PER_SECOND)
            )

    @property
    def size(self) -> float:
        return math.hypot(self.tangential, self.inward, self.normal)


def in_order(burns: Any) -> list[Burn]:
    listed = list(burns) if isinstance(burns, Iterable) else [burns]
    if not all(isinstance(burn, Burn) for burn in listed):
        raise ValueError(f"the burns are {burns!r}; give a list such as [Burn(time, normal=1e-3)]")
    return sorted(listed, key=lambda burn: burn.time)


def fly(
    coast: Coast, orbit: Elements, now: float, times: Array, burns: list[Burn]
) -> tuple[Array, Array]:
    """Coast from burn to burn. At the very time of a burn, the state is the one before it."""
    r = np.empty((*times.shape, 3))
    v = np.empty((*times.shape, 3))
    remaining = np.ones(times.shape, bool)
    for burn in tracked(burns, "burns"):
        if not np.any(times > burn.time):
            continue
        # Coast through the times up to this burn, and then to the burn itself.
        leg = remaining & (times <= burn.time)
        position, velocity = coast(orbit, now, np.append(times[leg], burn.time))
        r[leg] = position[:-1]
        v[leg] = velocity[:-1]
        remaining = remaining & ~leg

        before = Elements.from_state(position[-1], velocity[-1], orbit.mu)
        orbit = apply_impulse(before, burn.tangential, burn.inward, burn.normal)
        now = burn.time
    r[remaining], v[remaining] = coast(orbit, now, times[remaining])
    return r, v
