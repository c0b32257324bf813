"""One driver for every numerical integration: scipy's DOP853, at any array of times."""

from collections.abc import Callable
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array
from course_lib._support.progress import Progress

# An orbit with e = 0.99 needs about 3,000 evaluations a revolution at the tightest tolerance.
SPARE_EVALUATIONS = 30_000
EVALUATIONS_PER_PERIOD = 10_000

TIGHTEST_TOLERANCE = 1e-13  # a little above scipy's own limit of 100 machine epsilons
FIRST_STEPS_PER_PERIOD = 1000  # the integrator then lengthens the step as the tolerance allows

# Where to sample the force in a step from −1 to 1, and the matrix that fits a polynomial there.
NODES = np.polynomial.chebyshev.chebpts1(8)
FIT = np.linalg.inv(np.vander(NODES))
UNEXPLAINED = 100  # A force that departs from that polynomial by this many tolerances was missed.


class Stalled(ValueError):
    """The integrator's steps have become too short for it to continue."""


def in_both_directions(forward: Callable[[Array, int], Array], start: Array, times: Array) -> Array:
    """y(times), from ``forward(spans, direction)``, which takes each |t| once and in order."""
    result = np.empty(times.shape + start.shape)
    result[times == 0] = start
    for direction in (1, -1):
        chosen = direction * times > 0
        if chosen.any():
            spans, order = np.unique(abs(times[chosen]), return_inverse=True)
            result[chosen] = forward(spans, direction)[order]
    return result


def solve(
    derivative: Callable[[float, Array], Any],
    start: Any,
    times: Any,
    *,
    scale: Any,
    period: float,
    tolerance: float,
    max_step: float = np.inf,
    force: Callable[[Array, Array], Array] | None = None,
    check: Callable[[Any], None] = lambda solver: None,
) -> Array:
    """y(times), of shape ``times.shape + start.shape``, where y(0) = start.

    Times may be negative, repeated and in any order. ``scale`` is the natural size of each
    component. The number of evaluations for each ``period`` is limited, so that a singularity
    raises an error instead of making the steps shorter and shorter.

    ``force(times, ys)`` gives the perturbation, as a fraction of the main force. A step that has
    missed it at one of ``times`` is taken again. ``check`` is given scipy's solver after each step.
    """
    from scipy.integrate import DOP853  # slow to import, and most callers never integrate

    tolerance = validation.number("tolerance", tolerance)
    advice = f"outside [{TIGHTEST_TOLERANCE}, 1); try 1e-11"
    validation.require(TIGHTEST_TOLERANCE <= tolerance < 1, "tolerance", tolerance, advice)
    start = np.asarray(start, dtype=float)
    options = {"rtol": tolerance, "atol": tolerance * np.asarray(scale), "max_step": max_step}
    evaluation_rate = EVALUATIONS_PER_PERIOD / min(period, 10 * max_step)

    def forward(spans: Array, direction: int) -> Array:
        wanted = direction * spans
        result = np.empty((len(spans), len(start)))
        t, y, done = 0.0, start, 0

        def solver_to(stop: float) -> tuple[Any, float]:
            first_step = min(period / FIRST_STEPS_PER_PERIOD, abs(stop - t))
            return DOP853(derivative, t, y, stop, first_step=first_step, **options), t

        solver, began = solver_to(wanted[-1])
        with Progress("integrating", spans[-1]) as progress:
            while done < len(spans):
                if solver.status == "finished":
                    solver, began = solver_to(wanted[-1])
                solver.step()
                allowed = SPARE_EVALUATIONS + evaluation_rate * abs(t - began)
                if solver.status == "failed" or solver.nfev > allowed:
                    raise Stalled(
                        f"the integration stalls near t = {t:.6g}: the orbit is falling into the "
                        "centre or becoming unbound, or the force changes too abruptly; stop "
                        "earlier or weaken the force"
                    )
                reached = int(spans.searchsorted(abs(solver.t), side="right"))
                if reached > done:
                    path, passed = solver.dense_output(), wanted[done:reached]
                    if force and (missed := _missed(force, path, passed, tolerance * period)):
                        solver, began = solver_to(missed)  # A step always samples its two ends.
                        continue
                    result[done:reached] = path(passed).T
                check(solver)
                t, y, done = solver.t, solver.y, reached
                progress(abs(t))
        return result

    return in_both_directions(forward, start, validation.finite("times", times))


def _missed(force: Callable[..., Array], path: Any, times: Array, tolerance: float) -> float | None:
    """One of the times inside a step, if the force there is not on a smooth curve through it."""
    times = times[times != path.t]
    if not len(times):
        return None
    middle, half = (path.t + path.t_old) / 2, (path.t - path.t_old) / 2
    samples = np.concatenate([middle + half * NODES, times])
    try:
        values = force(samples, path(samples).T)
    except ValueError:  # The step has gone astray. A real error is raised again at that time.
        return times[0]
    smooth = np.vander((times - middle) / half, len(NODES)) @ FIT @ values[: len(NODES)]
    effect = abs(values[len(NODES) :] - smooth).max(axis=1) * abs(2 * half) * TURN
    return times[effect.argmax()] if effect.max() > UNEXPLAINED * tolerance else None
