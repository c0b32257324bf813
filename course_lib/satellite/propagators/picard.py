"""The averaged equations, solved an arc of months at a time. Not in the workbook.

Picard's iteration guesses the whole arc, finds the rates along the guess, and integrates them to
get a better one. The rates are taken at Chebyshev's nodes and integrated as a polynomial. Each pass
is one call for all the nodes, where a stepping method pays numpy's overhead at every instant.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from course_lib._support.arrays import TURN, Array
from course_lib._support.ode import Stalled
from course_lib._support.progress import Progress
from course_lib.satellite.environment.forces import ExternalForces
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.propagators.averaging import EAST, A, mean_rates


class Plan(NamedTuple):
    """The longest arc in days, its nodes, and the error allowed in it, in radians."""

    days: float
    nodes: int
    tolerance: float


WITHOUT_MOON = Plan(days=400, nodes=24, tolerance=1e-10)
WITH_MOON = Plan(days=125, nodes=80, tolerance=1e-7)

FEWEST_NODES = 10
MOST_PASSES = 25
SHORTEST_DAYS = 2
"""An arc that converges is kept at this length, even if a shadow's edge has made it rough."""

GROWTH = 1.25
"""After an arc succeeds, the next may be this much longer."""

TAIL = 3
"""The last terms of a polynomial, from which its error is judged."""


class Arc(NamedTuple):
    """The change of the elements as a Chebyshev series, (terms, 6), and a measure of its error."""

    series: Array
    roughness: float


def by_arcs(start: Array, times: Array, field: Field, external: ExternalForces | None) -> Array:
    """The mean elements at times of either sign and in any order, from those at t = 0."""
    result = np.empty((*times.shape, 6))
    result[times == 0] = start
    for direction in (1, -1):
        chosen = direction * times > 0
        if chosen.any():
            spans, order = np.unique(abs(times[chosen]), return_inverse=True)
            result[chosen] = _one_way(start, spans, direction, field, external)[order]
    return result


def _one_way(
    start: Array, spans: Array, direction: int, field: Field, external: ExternalForces | None
) -> Array:
    """``spans`` are distances from t = 0, in increasing order."""
    plan = WITH_MOON if external else WITHOUT_MOON
    day = TURN / field.rotation_rate
    result = np.empty((len(spans), 6))
    length = plan.days * day
    reached = 0.0
    with Progress("integrating", spans[-1]) as progress:
        while reached < spans[-1]:
            end = min(reached + length, spans[-1])
            tried = end - reached
            nodes = max(FEWEST_NODES, math.ceil(plan.nodes * math.sqrt(tried / length)))
            ends = direction * reached, direction * end
            arc = _picard(start, *ends, nodes, plan.tolerance, field, external)

            is_shortest = length <= SHORTEST_DAYS * day
            if arc is None and is_shortest:
                raise Stalled(
                    f"the mean elements run wild about {direction * reached / day:.0f} days into "
                    'this coast, so the forces are too strong to average; use method="cowell"'
                )
            if arc is None or (arc.roughness > plan.tolerance and not is_shortest):
                length = tried / 2
                continue

            inside = slice(*np.searchsorted(spans, [reached, end], side="right"))
            x = 2 * (spans[inside] - reached) / tried - 1
            result[inside] = start + chebyshev.chebvander(x, nodes) @ arc.series
            start = start + arc.series.sum(axis=0)  # Every Chebyshev polynomial is 1 at the end.
            reached = end
            length = min(GROWTH * length, plan.days * day)
            progress(reached)
    return result


def _picard(
    start: Array,
    first: float,
    last: float,
    nodes: int,
    tolerance: float,
    field: Field,
    external: ExternalForces | None,
) -> Arc | None:
    """One arc, or None if the iteration does not settle."""
    x, to_series, to_nodes = _integrals(nodes)
    half = (last - first) / 2
    t = first + half * (x + 1)
    to_radians = np.array([1 / start[A], 1, 1, 1, 1, 1])

    def mean_motion(a: Array) -> Array:
        return np.sqrt(field.mu / a**3)

    mean = np.tile(start, (nodes, 1))
    with np.errstate(all="ignore"):
        for _ in range(MOST_PASSES):
            rates = mean_rates(mean, field, external, t)
            # The longitude takes its drift from the new a at once, which halves the passes.
            a = start[A] + half * (to_nodes @ rates[:, A])
            rates[:, EAST] += mean_motion(a) - mean_motion(mean[:, A])
            better = start + half * (to_nodes @ rates)
            change = np.max(abs(better - mean) * to_radians)
            mean = better
            if not np.isfinite(change):
                return None
            if change < tolerance:
                series = half * (to_series @ rates)
                return Arc(series, np.max(abs(series[-TAIL:]) * to_radians))
    return None


@cache
def _integrals(nodes: int) -> tuple[Array, Array, Array]:
    """The nodes, from −1 to 1, and two matrices that integrate from −1 what is given at them.

    The first gives the integral's Chebyshev series, and the second its values at the nodes.
    """
    x = chebyshev.chebpts2(nodes)
    interpolate = np.linalg.inv(chebyshev.chebvander(x, nodes - 1))
    to_series = chebyshev.chebint(interpolate, lbnd=-1)
    return x, to_series, chebyshev.chebvander(x, nodes) @ to_series
