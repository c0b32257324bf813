"""One driver for every numerical integration: scipy's DOP853, at any array of times."""

from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.progress import Progress

# An orbit with e = 0.99 needs about 3,000 evaluations a revolution at the tightest tolerance.
SPARE_EVALUATIONS = 30_000
EVALUATIONS_PER_PERIOD = 10_000

TIGHTEST_TOLERANCE = 1e-13
"""A little above scipy's own floor, which is a hundred roundings."""

FIRST_STEPS_PER_PERIOD = 1000
"""The first step is short. The integrator lengthens it as far as the tolerance allows."""


class Stalled(ValueError):
    """The steps have become too short to get any further."""


def solve(
    derivative: Callable[[float, Array], Any],
    start: Any,
    times: Any,
    *,
    scale: Any,
    period: float,
    tolerance: float,
    longest_step: float = np.inf,
) -> Array:
    """y(times), of shape ``times.shape + start.shape``, where y(0) = start.

    Times may be negative, repeated and in any order. ``scale`` is the natural size of each
    component. Work is limited in proportion to the number of ``period``s covered so far, so that
    a singularity ends in an error and not in ever smaller steps.
    """
    from scipy.integrate import solve_ivp  # slow to import, and most callers never integrate

    times = validation.finite("times", times)
    tolerance = validation.number("tolerance", tolerance)
    validation.require(
        TIGHTEST_TOLERANCE <= tolerance < 1,
        "tolerance",
        tolerance,
        f"outside [{TIGHTEST_TOLERANCE}, 1); try 1e-11",
    )
    start = np.asarray(start, dtype=float)
    evaluations = 0
    reached = 0.0

    def stalled() -> Stalled:
        return Stalled(
            f"the integration stalls near t = {reached:.6g}: the orbit is falling into the centre "
            "or becoming unbound, or the force changes too abruptly; stop earlier or weaken it"
        )

    def counted(t: float, y: Array) -> Any:
        nonlocal evaluations, reached
        evaluations += 1
        reached = t
        if evaluations > SPARE_EVALUATIONS + EVALUATIONS_PER_PERIOD * abs(t) / period:
            raise stalled()
        progress(abs(t))
        return derivative(t, y)

    result = np.empty(times.shape + start.shape)
    result[times == 0] = start
    for direction in (1, -1):
        chosen = direction * times > 0
        if not chosen.any():
            continue
        # scipy wants each time once, in order of distance from the start.
        spans, order = np.unique(np.abs(times[chosen]), return_inverse=True)
        evaluations = 0
        with Progress("integrating", spans[-1]) as progress:
            solution = solve_ivp(
                counted,
                (0.0, direction * spans[-1]),
                start,
                method="DOP853",
                t_eval=direction * spans,
                first_step=min(period / FIRST_STEPS_PER_PERIOD, spans[-1]),
                max_step=longest_step,
                rtol=tolerance,
                atol=tolerance * np.asarray(scale),
            )
        if not solution.success:
            raise stalled()
        result[chosen] = solution.y.T[order]
    return result
