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

TIGHTEST_TOLERANCE = 1e-13  # a little above scipy's own limit of 100 machine epsilons
FIRST_STEPS_PER_PERIOD = 1000  # the integrator then lengthens the step as the tolerance allows


class Stalled(ValueError):
    """The integrator's steps have become too short for it to continue."""


def _stalled(t: float) -> Stalled:
    return Stalled(
        f"the integration stalls near t = {t:.6g}: the orbit is falling into the centre or "
        "becoming unbound, or the force changes too abruptly; stop earlier or weaken the force"
    )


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
    component. The number of evaluations for each ``period`` is limited, so that a singularity
    raises an error instead of making the steps shorter and shorter.
    """
    from scipy.integrate import solve_ivp  # slow to import, and most callers never integrate

    times = validation.finite("times", times)
    tolerance = validation.number("tolerance", tolerance)
    advice = f"outside [{TIGHTEST_TOLERANCE}, 1); try 1e-11"
    validation.require(TIGHTEST_TOLERANCE <= tolerance < 1, "tolerance", tolerance, advice)
    start = np.asarray(start, dtype=float)
    evaluations = 0
    reached = 0.0

    def counted(t: float, y: Array) -> Any:
        nonlocal evaluations, reached
        evaluations += 1
        reached = t
        if evaluations > SPARE_EVALUATIONS + EVALUATIONS_PER_PERIOD * abs(t) / period:
            raise _stalled(reached)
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
            raise _stalled(reached)
        result[chosen] = solution.y.T[order]
    return result
