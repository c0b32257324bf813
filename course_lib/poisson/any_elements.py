"""The direct method for any elements of any intermediary orbit, by numerical gradients."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING, Array, Real, vector, wrap_signed
from course_lib._support.progress import tracked
from course_lib._support.units import LENGTH, SPEED, units_of
from course_lib.orbit import Elements
from course_lib.poisson._differences import FOURTH_ORDER, STEP, kink, slopes, state_scale, stencil
from course_lib.poisson.direct import skew_products

ElementsOf = Callable[[Array, Array], ArrayLike]

ACCEPTABLE = 1e-5
"""The largest estimated error, relative to a gradient, with which an answer is returned."""

GOOD_ENOUGH = 1e-9
"""Once every estimated error is below this, no shorter step is tried."""

STEPS = STEP / 5.0 ** np.arange(9)
"""The steps to try, as fractions of |r| and |v|. Each is a fifth of the one before."""


def gradients_of(
    elements_of: ElementsOf, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> tuple[Array, Array]:
    """The gradients by position and by velocity, each (..., k, 3), of any k functions of the state.

    ``elements_of(r, v)`` is called with one state at a time and returns k numbers. ``angles``
    lists the positions of those that may jump by 2π. The step is chosen for each function, and a
    smooth one gets about ten digits. Raises ValueError where one is not differentiable.

    Workbook chapter 06; Inoue (32)–(34).
    """
    units = units_of(None, r, v)
    r = validation.vectors("r", r, units.of(LENGTH))
    v = validation.vectors("v", v, units.of(SPEED))
    shape = validation.common_shape(r=r.shape, v=v.shape)[:-1]
    states = np.concatenate(np.broadcast_arrays(r, v), axis=-1).reshape(-1, 6)
    each = tracked(states, "gradients")
    rows = np.array([_gradients(elements_of, state, list(angles)) for state in each])
    rows = rows.reshape(*shape, -1, 6)
    return rows[..., :3], rows[..., 3:]


def brackets_of(
    elements_of: ElementsOf, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> Array:
    """The Poisson brackets, (..., k, k), from ``gradients_of``. Workbook (6.2); Inoue (31)."""
    by_position, by_velocity = gradients_of(elements_of, r, v, angles)
    return skew_products(by_position, by_velocity)


def delaunay(r: ArrayLike, v: ArrayLike, mu: Real) -> Array:
    """Delaunay's variables (..., 6): M, ω, Ω, then L = √(μa), G = Lη and H = G cos i.

    Workbook chapter 06.
    """
    orbit = Elements.from_state(r, v, mu)
    L = np.sqrt(orbit.mu * orbit.a)
    G = L * orbit.eta
    H = G * np.cos(orbit.i)
    return vector(orbit.mean_anomaly, orbit.argp, orbit.raan, L, G, H)


def _gradients(elements_of: ElementsOf, state: Array, angles: list[int]) -> Array:
    """The gradients (k, 6) at one state. Each function keeps the step that suits it best."""

    def evaluate(point: Array) -> Array:
        values = elements_of(point[:3].copy(), point[3:].copy())
        return np.ravel(validation.finite("the value of elements_of", values, None))

    centre = evaluate(state)
    if not set(angles) <= set(range(len(centre))):
        raise ValueError(f"angles is {angles}; give positions from 0 to {len(centre) - 1}")

    scale = state_scale(state)
    best = np.zeros((len(centre), 6))
    least_error = np.full(len(centre), np.inf)
    for step in STEPS:
        try:
            changes = np.apply_along_axis(evaluate, -1, stencil(state, step * scale)) - centre
        except ValueError:
            continue  # The stencil reaches past the edge of the functions' domain.
        changes[..., angles] = wrap_signed(changes[..., angles])
        found, error = _slopes_and_error(changes, centre, step)
        better = error < least_error
        best[better] = found[better]
        least_error[better] = error[better]
        if np.all(least_error < GOOD_ENOUGH):
            break

    if np.any(least_error > ACCEPTABLE):
        k = int(np.argmax(least_error))
        raise ValueError(
            f"element {k} is not a smooth function of the state here. If it is an angle passing "
            f"through 2π, add {k} to angles; at e = 0 or sin i = 0, use equinoctial elements"
        )
    return best / scale


def _slopes_and_error(changes: Array, centre: Array, step: float) -> tuple[Array, Array]:
    """The slopes (k, 6) from one stencil, and an estimate of each function's relative error."""
    found = slopes(changes, step)
    rougher = slopes(changes, step, FOURTH_ORDER)
    truncation = np.linalg.norm(found - rougher, axis=1)  # large if the step is too long
    rounding = ROUNDING * abs(centre) / step  # large if it is too short
    error = truncation + rounding + kink(changes, step)

    size = np.linalg.norm(found, axis=1) + abs(centre)
    return found, error / np.maximum(size, np.finfo(float).tiny)  # the function may be zero
