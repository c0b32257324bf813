"""Many dates close together, interpolated from a few, as the almanac offices did.

Not in the workbook. Time is cut into spans of eight days. Where one holds many of the dates, the
Moon is computed at Chebyshev's nodes of that span, and a polynomial is passed through them.
"""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from course_lib._support.arrays import Array, Real, wrap

SPAN_DAYS = 8
NODES = 20
FEWEST_DATES = 24
"""In a span, for its nodes to be worth computing."""

GRAIN_DAYS = 2.0**-20
"""The nodes are multiples of this, so that a Julian date holds them exactly."""

ROUND_THE_SKY = ("longitude", "right_ascension")


def densely(compute: Callable[[Array], Mapping[str, Real]], jd: Array) -> Mapping[str, Real]:
    """What ``compute(jd)`` returns, with less work. Each result must change smoothly."""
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
    polynomials = chebyshev.chebvander(_from_minus_1_to_1(jd - starts)[is_dense], NODES - 1)
    results = {}
    for name, values in computed.items():
        at_nodes, alone = np.split(values, [nodes.size])
        at_nodes = at_nodes.reshape(nodes.shape)
        if name in ROUND_THE_SKY:
            at_nodes = np.unwrap(at_nodes)
        between = np.einsum("dk,dk->d", (at_nodes @ to_series.T)[row], polynomials)

        results[name] = np.empty(len(jd))
        results[name][is_dense] = wrap(between) if name in ROUND_THE_SKY else between
        results[name][~is_dense] = alone
    return results


@cache
def _nodes() -> tuple[Array, Array]:
    """Days into a span, and the matrix that turns values there into a Chebyshev series."""
    days = SPAN_DAYS * (chebyshev.chebpts1(NODES) + 1) / 2
    days = GRAIN_DAYS * np.round(days / GRAIN_DAYS)
    return days, np.linalg.inv(chebyshev.chebvander(_from_minus_1_to_1(days), NODES - 1))


def _from_minus_1_to_1(days: Array) -> Array:
    return 2 * days / SPAN_DAYS - 1
