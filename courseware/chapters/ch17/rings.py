"""Mercury among the planets, each smeared along its orbit. Kilometres and seconds."""

from functools import cache

import erfa
import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements

MU_SUN = 1.32712440e11
AU = 149597870.7
DAY = 86400.0
J2000 = 2451545.0
MERCURY = 1
PLANETS = {
    "Venus": (2, 324858.6),
    "Earth": (3, 403503.2),
    "Mars": (4, 42828.4),
    "Jupiter": (5, 126712764.0),
    "Saturn": (6, 37940585.0),
}
"""Each planet's number in ``erfa.plan94``, and its GM with that of its moons, from DE440."""

BEADS = 256
ROUND = TURN * np.arange(BEADS) / BEADS


@cache
def orbit_of(number: int) -> Elements:
    state = erfa.plan94(J2000, 0.0, number)
    return Elements.from_state(AU * state["p"], AU / DAY * state["v"], MU_SUN)


def pull(points: Array, beads: Array, shares: Array | float = 1.0) -> Array:
    """At each point, the attraction of a unit GM divided among beads, in shares of mean 1."""
    gaps = beads - points[..., None, :]
    weights = shares / np.linalg.norm(gaps, axis=-1) ** 3
    return np.asarray(np.mean(weights[..., None] * gaps, axis=-2))


def ring_pull(points: Array, planet: Elements) -> Array:
    """Workbook (17.5) for a unit GM, as an integral over the true anomaly."""
    places = planet.at(ROUND)
    lingering = np.asarray(places.radius**2 / (planet.a**2 * planet.eta))
    return pull(points, places.state()[0], lingering)
