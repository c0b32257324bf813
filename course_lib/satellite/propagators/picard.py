"""Solving the averaged equations by Picard–Chebyshev iteration. Not in the workbook.

Picard's iteration guesses the elements along an arc of some months, finds the rates along that
guess, and integrates them to get a better guess. The rates are evaluated at Chebyshev nodes and
integrated as a polynomial. One numpy call serves all the nodes, which is much faster than stepping.
"""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from course_lib._support.arrays import TURN, Array
from course_lib._support.ode import Stalled, in_both_directions
from course_lib._support.progress import Progress
from course_lib.satellite.environment.forces import ExternalForces
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.propagators.averaging import EAST, A, mean_rates


class Settings(NamedTuple):
    days: float  # the length of the longest arc
    nodes: int  # in that arc
    tolerance: float  # radians


WITHOUT_MOON = Settings(days=400, nodes=24, tolerance=1e-10)
WITH_MOON = Settings(days=125, nodes=80, tolerance=1e-7)
FEWEST_NODES = 10
MOST_ITERATIONS = 25
SHORTEST_DAYS = 2  # So short an arc is accepted if it converges, even if eclipses make it rough.
GROWTH = 1.25  # After an arc succeeds, the next may be longer by this factor.
TAIL = 3  # The error of a Chebyshev series is estimated from this many of its last terms.


def integrate_mean_elements(
    start: Array, times: Array, field: Field, external: ExternalForces | None
) -> Array:
    """The mean elements at times of either sign and in any order, from those at t = 0."""
    return in_both_directions(partial(_one_direction, start, field, external), start, times)


def _one_direction(
    start: Array, field: Field, external: ExternalForces | None, spans: Array, direction: int
) -> Array:
    """``spans`` are the values of |t|, in increasing order."""
    days, most_nodes, tolerance = WITH_MOON if external else WITHOUT_MOON
    day = TURN / field.rotation_rate
    result = np.empty((len(spans), 6))
    length = days * day
    reached = 0.0
    with Progress("integrating", spans[-1]) as progress:
        while reached < spans[-1]:
            end = min(reached + length, spans[-1])
            tried = end - reached
            nodes = max(FEWEST_NODES, math.ceil(most_nodes * math.sqrt(tried / length)))
            ends = direction * reached, direction * end
            series, error = _one_arc(start, ends, nodes, tolerance, field, external)

            is_shortest = length <= SHORTEST_DAYS * day
            if series is None and is_shortest:
                raise Stalled(
                    f"the mean elements diverge about {ends[0] / day:.0f} days after the start or "
                    'the last burn, so the forces are too strong to average; use method="cowell"'
                )
            if series is None or (error > tolerance and not is_shortest):
                length = tried / 2
                continue

            inside = slice(*np.searchsorted(spans, [reached, end], side="right"))
            x = 2 * (spans[inside] - reached) / tried - 1
            result[inside] = start + chebyshev.chebvander(x, nodes) @ series
            start = start + series.sum(axis=0)  # Every Chebyshev polynomial is 1 at the end.
            reached = end
            length = min(GROWTH * length, days * day)
            progress(reached)
    return result


def _one_arc(
    start: Array,
    ends: tuple[float, float],
    nodes: int,
    tolerance: float,
    field: Field,
    external: ExternalForces | None,
) -> tuple[Array | None, float]:
    """The change of the elements as a Chebyshev series (None if it diverges), and its error."""
    x, to_series, to_nodes = _integration_matrices(nodes)
    half = (ends[1] - ends[0]) / 2
    t = ends[0] + half * (x + 1)
    to_radians = np.array([1 / start[A], 1, 1, 1, 1, 1])
    mean = np.tile(start, (nodes, 1))
    with np.errstate(all="ignore"):
        for _ in range(MOST_ITERATIONS):
            rates = mean_rates(mean, field, external, t)
            # Using the new a for the mean motion at once halves the number of iterations.
            a = start[A] + half * (to_nodes @ rates[:, A])
            rates[:, EAST] += np.sqrt(field.mu / a**3) - np.sqrt(field.mu / mean[:, A] ** 3)
            better = start + half * (to_nodes @ rates)
            change = np.max(abs(better - mean) * to_radians)
            mean = better
            if not np.isfinite(change):
                break
            if change < tolerance:
                series = half * (to_series @ rates)
                return series, np.max(abs(series[-TAIL:]) * to_radians)
    return None, math.inf


@cache
def _integration_matrices(nodes: int) -> tuple[Array, Array, Array]:
    """The nodes, from −1 to 1, and two matrices that integrate a function given at the nodes.

    The first gives the integral from −1 as a Chebyshev series, and the second at the nodes.
    """
    x = chebyshev.chebpts2(nodes)
    interpolate = np.linalg.inv(chebyshev.chebvander(x, nodes - 1))
    to_series = chebyshev.chebint(interpolate, lbnd=-1)
    return x, to_series, chebyshev.chebvander(x, nodes) @ to_series
