"""The direct method for any set of elements, with gradients found by finite differences."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING, Array, Real, vector, wrap_signed
from course_lib._support.progress import tracked
from course_lib._support.units import units_of
from course_lib.orbit import Elements
from course_lib.poisson import _differences
from course_lib.poisson.direct import bracket_matrix

ElementsOf = Callable[[Array, Array], ArrayLike]

MAX_ERROR = 1e-5  # the largest estimated relative error of a gradient that is accepted
TARGET_ERROR = 1e-9  # once every estimated error is below this, no shorter step is tried
STEPS = _differences.STEP / 5.0 ** np.arange(9)  # the steps to try, as fractions of |r| and |v|


def brackets_of(
    elements_of: ElementsOf, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> Array:
    """The Poisson brackets, (..., k, k), of k functions of r and v. Workbook (6.2); Inoue (31).

    Parameters
    ----------
    elements_of : callable
        ``elements_of(r, v)`` takes one state and returns k numbers.
    r, v : array_like, shape (..., 3)
        Position and velocity, in any consistent units.
    angles : sequence of int
        The indices of those of the k numbers that are angles, in radians, and may jump by 2π.
    """
    by_position, by_velocity = gradients_of(elements_of, r, v, angles)
    return bracket_matrix(by_position, by_velocity)


def gradients_of(
    elements_of: ElementsOf, r: ArrayLike, v: ArrayLike, angles: Sequence[int] = ()
) -> tuple[Array, Array]:
    """The gradients of any k functions with respect to r and to v, each (..., k, 3).

    Workbook chapter 06; Inoue (32)–(34). They have about ten correct digits. A function that is not
    differentiable raises ValueError.

    Parameters
    ----------
    elements_of, r, v, angles
        As for ``brackets_of``.
    """
    r, v = validation.r_and_v(r, v, units_of(None, r, v))
    states = np.concatenate([r, v], axis=-1).reshape(-1, 6)
    each = tracked(states, "gradients")
    rows = np.array([_gradients(elements_of, state, list(angles)) for state in each])
    rows = rows.reshape(*r.shape[:-1], -1, 6)
    return rows[..., :3], rows[..., 3:]


def delaunay(r: ArrayLike, v: ArrayLike, mu: Real) -> Array:
    """Delaunay's variables (..., 6): M, ω, Ω, L = √(μa), G = Lη, H = G cos i. Workbook chapter 06.

    Parameters
    ----------
    r, v, mu : array_like
        Position and velocity, each (..., 3), and GM, in any consistent units.
    """
    orbit = Elements.from_state(r, v, mu)
    L = np.sqrt(orbit.mu * orbit.a)
    G = L * orbit.eta
    H = G * np.cos(orbit.i)
    return vector(orbit.mean_anomaly, orbit.argp, orbit.raan, L, G, H)


def _gradients(elements_of: ElementsOf, state: Array, angles: list[int]) -> Array:
    """The gradients (k, 6) at one state. Each function uses the step with the least error."""

    def evaluate(point: Array) -> Array:
        values = elements_of(point[:3].copy(), point[3:].copy())
        return np.ravel(validation.finite("the value of elements_of", values, None))

    centre = evaluate(state)
    if not set(angles) <= set(range(len(centre))):
        raise ValueError(f"angles is {angles}; give indices from 0 to {len(centre) - 1}")

    scale = _differences.state_scale(state)
    best = np.zeros((len(centre), 6))
    smallest_error = np.full(len(centre), np.inf)
    for step in STEPS:
        points = _differences.stencil(state, step * scale)
        try:
            changes = np.apply_along_axis(evaluate, -1, points) - centre
        except ValueError:
            continue  # The stencil reaches past the edge of the functions' domain.
        changes[..., angles] = wrap_signed(changes[..., angles])
        found, error = _derivatives_and_error(changes, centre, step)
        better = error < smallest_error
        best[better] = found[better]
        smallest_error[better] = error[better]
        if np.all(smallest_error < TARGET_ERROR):
            break

    if np.any(smallest_error > MAX_ERROR):
        k = int(np.argmax(smallest_error))
        raise ValueError(
            f"element {k} is not a smooth function of the state here. If it is an angle passing "
            f"through 2π, add {k} to angles; at e = 0 or sin i = 0, use equinoctial elements"
        )
    return best / scale


def _derivatives_and_error(changes: Array, centre: Array, step: float) -> tuple[Array, Array]:
    """The derivatives (k, 6) from one stencil, and each function's estimated relative error."""
    found = _differences.derivatives(changes, step)
    fourth_order = _differences.derivatives(changes, step, _differences.FOURTH_ORDER)
    truncation = np.linalg.norm(found - fourth_order, axis=1)  # large if the step is too long
    rounding = ROUNDING * abs(centre) / step  # large if it is too short
    error = truncation + rounding + _differences.roughness(changes, step)

    size = np.linalg.norm(found, axis=1) + abs(centre)
    return found, error / np.maximum(size, np.finfo(float).tiny)  # the function may be zero
