"""Impulsive manoeuvres, with components along T, N and W. Workbook chapter 16."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib.gauss import apply_impulse
from course_lib.orbit import Elements

Coast = Callable[[Elements, float, Array], tuple[Array, Array]]
"""``coast(orbit, t0, times)`` gives r and v at the times, with no burns, from the orbit at t0."""


@dataclass(frozen=True)
class Burn:
    """An instantaneous change of velocity: the Δv of Workbook (16.5).

    Parameters
    ----------
    time : float
        Seconds from the start.
    tangential, inward, normal : float
        The components in km/s. For a geostationary satellite they point east, down and north.
    """

    time: float
    tangential: float = 0.0
    inward: float = 0.0
    normal: float = 0.0

    def __post_init__(self) -> None:
        for name in ("time", "tangential", "inward", "normal"):
            unit = units.SECOND if name == "time" else units.KM_PER_SECOND
            object.__setattr__(self, name, validation.number(name, getattr(self, name), unit))

    @property
    def size(self) -> float:
        """|Δv|, in km/s."""
        return math.hypot(self.tangential, self.inward, self.normal)


def in_order(burns: Any) -> list[Burn]:
    """The burns, checked and sorted by time."""
    listed = list(burns) if isinstance(burns, Iterable) else [burns]
    if not all(isinstance(burn, Burn) for burn in listed):
        raise ValueError(f"the burns are {burns!r}; give a list such as [Burn(time, normal=1e-3)]")
    return sorted(listed, key=lambda burn: burn.time)


def coast_between_burns(
    coast: Coast, orbit: Elements, now: float, times: Array, burns: list[Burn]
) -> tuple[Array, Array]:
    """r and v at the times. At the exact time of a burn, the state is the one before it."""
    r, v = np.empty((2, *times.shape, 3))
    remaining = np.ones(times.shape, bool)
    for burn in tracked(burns, "burns"):
        if not np.any(times > burn.time):
            continue
        # Coast through the times up to this burn, and then to the burn itself.
        leg = remaining & (times <= burn.time)
        position, velocity = coast(orbit, now, np.append(times[leg], burn.time))
        r[leg], v[leg] = position[:-1], velocity[:-1]
        remaining = remaining & ~leg

        before = Elements.from_state(position[-1], velocity[-1], orbit.mu)
        orbit = apply_impulse(before, burn.tangential, burn.inward, burn.normal)
        now = burn.time
    r[remaining], v[remaining] = coast(orbit, now, times[remaining])
    return r, v
