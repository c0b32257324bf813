"""Impulsive and finite manoeuvres, with components along T, N and W. Workbook chapter 16."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib.gauss import apply_impulse, force_tnw
from course_lib.orbit import Elements

Coast = Callable[..., tuple[Array, Array]]
"""``coast(orbit, t0, times, thrust)`` gives r and v from the orbit at t0. thrust may be None."""


@dataclass(frozen=True)
class Burn:
    """A change of velocity: the Δv of Workbook (16.5).

    Parameters
    ----------
    time : float
        When the burn begins, in seconds from the start.
    tangential, inward, normal : float
        The components in km/s. For a geostationary satellite they point east, down and north.
    duration : float
        Seconds, or 0 for an impulse. A finite burn has a constant acceleration along T, N and W.
    """

    time: float
    tangential: float = 0.0
    inward: float = 0.0
    normal: float = 0.0
    duration: float = 0.0

    def __post_init__(self) -> None:
        for name in ("time", "tangential", "inward", "normal", "duration"):
            unit = units.SECOND if name in ("time", "duration") else units.KM_PER_SECOND
            object.__setattr__(self, name, validation.number(name, getattr(self, name), unit))
        validation.require(self.duration >= 0, "duration", self.duration, "negative; give seconds")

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


def require_impulse(burn: Burn) -> None:
    if burn.duration:
        raise ValueError(
            f"a burn's duration is {burn.duration}, but station keeping takes only impulses; give "
            "one at the middle of the burn, or fly the finite burn with propagate"
        )


def coast_between_burns(
    coast: Coast, orbit: Elements, now: float, times: Array, burns: list[Burn]
) -> tuple[Array, Array]:
    """r and v at the times. At the exact time of an impulse, the state is the one before it."""
    r, v = np.empty((2, *times.shape, 3))
    remaining = np.ones(times.shape, bool)
    spans = [(burn.time, burn.time + burn.duration, burn) for burn in burns]
    last = times.max(initial=-np.inf)
    switches = sorted({t for begin, end, _ in spans for t in (begin, end) if t < last})
    thrust = None
    for switch in tracked(switches, "burns"):
        # Fly through the times up to the moment when a burn begins or ends, and then to that one.
        leg = remaining & (times <= switch)
        position, velocity = coast(orbit, now, np.append(times[leg], switch), thrust)
        r[leg], v[leg] = position[:-1], velocity[:-1]
        remaining = remaining & ~leg

        orbit, now = Elements.from_state(position[-1], velocity[-1], orbit.mu), switch
        g = np.zeros(3)
        for begin, end, burn in spans:
            if begin == now == end:
                orbit = apply_impulse(orbit, burn.tangential, burn.inward, burn.normal)
            elif begin <= now < end:
                g += np.array([burn.tangential, burn.inward, burn.normal]) / (end - begin)
        thrust = force_tnw(*g) if g.any() else None
    r[remaining], v[remaining] = coast(orbit, now, times[remaining], thrust)
    return r, v
