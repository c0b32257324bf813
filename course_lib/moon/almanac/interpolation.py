"""Interpolation for many dates that are close together. Not in the workbook.

Time is divided into spans of eight days. If a span contains many of the dates, the Moon is computed
only at the Chebyshev nodes of that span, and a polynomial through those values gives the rest.
"""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from course_lib._support.arrays import Array, Real, wrap

SPAN_DAYS = 8
NODES = 20
FEWEST_DATES = 24  # A span with fewer dates is computed directly.
NODE_STEP_DAYS = 2.0**-20  # Nodes are multiples of this, so that a Julian date holds them exactly.
WRAPPED_ANGLES = ("longitude", "right_ascension")


def interpolated(compute: Callable[[Array], Mapping[str, Real]], jd: Array) -> Mapping[str, Real]:
    """What ``compute(jd)`` returns, with less work. Each result must be smooth in time."""
    if len(jd) < FEWEST_DATES:
        return compute(jd)
    starts = SPAN_DAYS * np.floor(jd / SPAN_DAYS)
    spans, span, counts = np.unique(starts, return_inverse=True, return_counts=True)
    is_crowded = counts >= FEWEST_DATES
    if not is_crowded.any():
        return compute(jd)

    is_dense = is_crowded[span]
    days, to_series = _nodes()
    nodes = spans[is_crowded, None] + days
    computed = compute(np.concatenate([nodes.ravel(), jd[~is_dense]]))

    row = (np.cumsum(is_crowded) - 1)[span[is_dense]]
    polynomials = _chebyshev_polynomials((jd - starts)[is_dense])
    results = {}
    for name, values in computed.items():
        at_nodes, alone = np.split(values, [nodes.size])
        at_nodes = at_nodes.reshape(nodes.shape)
        if name in WRAPPED_ANGLES:
            at_nodes = np.unwrap(at_nodes)
        between = np.einsum("dk,dk->d", (at_nodes @ to_series.T)[row], polynomials)

        results[name] = np.empty(len(jd))
        results[name][is_dense] = wrap(between) if name in WRAPPED_ANGLES else between
        results[name][~is_dense] = alone
    return results


@cache
def _nodes() -> tuple[Array, Array]:
    """The nodes, in days from the start of a span, and the matrix from values to coefficients."""
    days = SPAN_DAYS * (chebyshev.chebpts1(NODES) + 1) / 2
    days = NODE_STEP_DAYS * np.round(days / NODE_STEP_DAYS)
    return days, np.linalg.inv(_chebyshev_polynomials(days))


def _chebyshev_polynomials(days: Array) -> Array:
    return chebyshev.chebvander(2 * days / SPAN_DAYS - 1, NODES - 1)
