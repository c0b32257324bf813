"""The planets as Gauss rings, each with its mass spread along its orbit. In km and seconds."""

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

POINTS_PER_RING = 256
ANOMALIES = TURN * np.arange(POINTS_PER_RING) / POINTS_PER_RING


@cache
def orbit_of(number: int) -> Elements:
    state = erfa.plan94(J2000, 0.0, number)
    return Elements.from_state(AU * state["p"], AU / DAY * state["v"], MU_SUN)


def acceleration(points: Array, sources: Array, shares: Array | float = 1.0) -> Array:
    """At each point, the attraction of a unit GM shared among point masses at ``sources``.

    ``shares`` gives their relative masses, and has a mean of 1.
    """
    separations = sources - points[..., None, :]
    weights = shares / np.linalg.norm(separations, axis=-1) ** 3
    return np.asarray(np.mean(weights[..., None] * separations, axis=-2))


def ring_acceleration(points: Array, planet: Elements) -> Array:
    """Workbook (17.5) for a unit GM, as an integral over the true anomaly."""
    samples = planet.at(ANOMALIES)
    dM_df = np.asarray(samples.radius**2 / (planet.a**2 * planet.eta))
    return acceleration(points, samples.state()[0], dM_df)
