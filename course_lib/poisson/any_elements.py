"""The direct method for any elements of any intermediary orbit, by numerical gradients."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks
from course_lib._arrays import ROUNDING, Array, Real, vector, wrap_signed
from course_lib.orbit import Elements
from course_lib.poisson._differences import FOURTH_ORDER, STEP, slopes, state_scale, stencil
from course_lib.poisson.direct import skew_products

ElementSet = Callable[[Array, Array], ArrayLike]

ACCEPTABLE = 1e-5
"""The largest estimated error, relative to a gradient, with which an answer is returned."""


def gradients_of(
    elements_of: ElementSet, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> tuple[Array, Array]:
    """The gradients by position and by velocity, each (..., k, 3), of any k functions of the state.

    ``elements_of(r, v)`` is called with one state at a time and returns k numbers. ``angles``
    lists the positions of those that may jump by 2π. The step is chosen for each function, and a
    smooth one gets about ten digits. Raises ValueError where one is not differentiable.
    """
    r, v = _checks.vectors("r", r), _checks.vectors("v", v)
    shape = _checks.common_shape(r=r.shape, v=v.shape)[:-1]
    states = np.concatenate(np.broadcast_arrays(r, v), axis=-1).reshape(-1, 6)
    rows = np.array([_gradients(elements_of, state, list(angles)) for state in states])
    rows = rows.reshape(*shape, -1, 6)
    return rows[..., :3], rows[..., 3:]


def brackets_of(
    elements_of: ElementSet, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> Array:
    """The Poisson brackets (31), shape (..., k, k), from ``gradients_of``."""
    return skew_products(*gradients_of(elements_of, r, v, angles))


def delaunay(r: ArrayLike, v: ArrayLike, mu: Real) -> Array:
    """Delaunay's variables (..., 6): M, ω, Ω, then L = √(μa), G = Lη and H = G cos i."""
    orbit = Elements.from_state(r, v, mu)
    L = np.sqrt(orbit.mu * orbit.a)
    G = L * orbit.eta
    return vector(orbit.mean_anomaly, orbit.argp, orbit.raan, L, G, G * np.cos(orbit.i))


def _gradients(elements_of: ElementSet, state: Array, angles: list[int]) -> Array:
    def evaluate(point: Array) -> Array:
        values = elements_of(point[:3].copy(), point[3:].copy())
        return np.ravel(_checks.finite("the value of elements_of", values))

    centre, scale = evaluate(state), state_scale(state)
    if not set(angles) <= set(range(len(centre))):
        raise ValueError(f"angles is {angles}; give positions from 0 to {len(centre) - 1}")
    best, least = np.zeros((len(centre), 6)), np.full(len(centre), np.inf)
    for step in STEP / 5.0 ** np.arange(9):
        try:
            values = np.apply_along_axis(evaluate, -1, stencil(state, step * scale)) - centre
        except ValueError:
            continue  # The stencil reaches past the edge of the functions' domain.
        values[..., angles] = wrap_signed(values[..., angles])
        found, rougher = slopes(values, step), slopes(values, step, FOURTH_ORDER)
        size = np.linalg.norm(found, axis=1)
        error = np.linalg.norm(found - rougher, axis=1) + ROUNDING * abs(centre) / step
        # At a kink, such as that of e at e = 0, the two sides do not average to the centre.
        bend = np.einsum("vdk,d->kv", values.sum(axis=1), [15, -6, 1])
        error += np.linalg.norm(bend, axis=1) / (60 * step)
        error /= np.maximum(size + abs(centre), np.finfo(float).tiny)
        better = error < least
        best[better], least[better] = found[better], error[better]
        if np.all(least < 1e-9):
            break
    if np.any(least > ACCEPTABLE):
        k = int(np.argmax(least))
        raise ValueError(
            f"element {k} is not a smooth function of the state here. If it is an angle passing "
            f"through 2π, add {k} to angles; at e = 0 or sin i = 0, use equinoctial elements"
        )
    return best / scale
