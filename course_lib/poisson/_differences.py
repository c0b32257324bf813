"""Central differences of sixth order in six variables."""

import numpy as np

from course_lib._arrays import Array, Real

STEP = 4e-3
"""As a fraction of the scale on which a function varies, this gives about thirteen digits."""

_OFFSETS = np.array([[1.0, 2, 3], [-1, -2, -3]])
SIXTH_ORDER = np.array([45, -9, 1]) / 60
FOURTH_ORDER = np.array([8, -1, 0]) / 12


def stencil(centre: Array, steps: Array) -> Array:
    """Points round a centre of shape (6,), as (variable, ahead or behind, distance, 6)."""
    return centre + _OFFSETS[None, :, :, None] * np.diag(steps)[:, None, None, :]


def slopes(values: Array, steps: Real, weights: Array = SIXTH_ORDER) -> Array:
    """Derivatives (..., 6) from values on the stencil, which have shape (6, 2, 3, ...)."""
    return np.einsum("vd...,d->...v", values[:, 0] - values[:, 1], weights) / steps


def state_scale(state: Array) -> Array:
    """|r| three times and |v| three times, with 1 in place of 0."""
    sizes = np.linalg.norm(state.reshape(2, 3), axis=1)
    return np.repeat(np.where(sizes > 0, sizes, 1.0), 3)
