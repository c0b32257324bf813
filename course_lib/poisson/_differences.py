"""Central differences of sixth order in six variables."""

import numpy as np

from course_lib._support.arrays import Array, Real

STEP = 4e-3
"""As a fraction of the scale on which a function varies, this gives about thirteen digits."""

_OFFSETS = np.array([[1.0, 2, 3], [-1, -2, -3]])  # steps from the centre, ahead and behind
STENCIL_SHAPE = (6, 2, 3)  # which variable is changed, whether ahead or behind, and how far

# Weights of f(x + kh) − f(x − kh), for k = 1, 2, 3, whose sum is h f′(x) by Taylor's series.
SIXTH_ORDER = np.array([45, -9, 1]) / 60
FOURTH_ORDER = np.array([8, -1, 0]) / 12

# Weights of f(x + kh) + f(x − kh) − 2f(x), whose sum is h⁶ times the sixth derivative.
_SIXTH_DIFFERENCE = np.array([15, -6, 1])


def stencil(centre: Array, steps: Array) -> Array:
    """Points around a centre of shape (6,), as (variable, ahead or behind, distance, 6)."""
    one_step = np.diag(steps)  # each row moves one variable
    return centre + _OFFSETS[None, :, :, None] * one_step[:, None, None, :]


def derivatives(values: Array, steps: Real, weights: Array = SIXTH_ORDER) -> Array:
    """Derivatives (..., 6) from values on the stencil, which have shape (6, 2, 3, ...)."""
    ahead, behind = values[:, 0], values[:, 1]
    # Sum over the distance d, and put the variable v last.
    return np.einsum("vd...,d->...v", ahead - behind, weights) / steps


def roughness(changes: Array, step: float) -> Array:
    """How far each of k functions is from smooth, in the units of its derivative.

    ``changes`` are the values on the stencil minus the central value, with shape (6, 2, 3, k). At a
    corner, such as e has at e = 0, the mean of the two sides differs from the central value.
    """
    sixth_difference = np.einsum("vdk,d->kv", changes.sum(axis=1), _SIXTH_DIFFERENCE)
    return np.linalg.norm(sixth_difference, axis=1) / (60 * step)  # the divisor of SIXTH_ORDER


def state_scale(state: Array) -> Array:
    """|r| three times and |v| three times, with 1 in place of 0."""
    sizes = np.linalg.norm(state.reshape(2, 3), axis=1)
    return np.repeat(np.where(sizes > 0, sizes, 1.0), 3)
