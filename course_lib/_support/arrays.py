"""Array types, and the few operations on angles and vectors that every part needs."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Real: TypeAlias = float | Array
"""A number, or an array of numbers that broadcasts against the other arguments."""

TURN = 2 * np.pi
ROUNDING = 16 * float(np.finfo(float).eps)
"""Below this, an eccentricity or a sine is only rounding error, and is taken as zero."""


def plain(value: Any) -> Any:
    """A single number as a Python float, which prints without ``np.float64``. Arrays are kept."""
    return float(value) if np.ndim(value) == 0 else value


def wrap(angle: Real) -> Real:
    """The same angle in [0, 2π)."""
    reduced = np.mod(angle, TURN)
    return plain(np.where(reduced < TURN, reduced, 0.0))  # mod(-1e-20, 2π) rounds to 2π


def wrap_signed(angle: Real) -> Real:
    """The same angle in [−π, π], with no loss of accuracy when it is small."""
    return plain(angle - TURN * np.round(angle / TURN))


def vector(*components: Real) -> Array:
    """Components, broadcast and stacked along a new last axis."""
    shape = np.broadcast(*components).shape
    dtype = np.result_type(*map(np.asarray, components))
    result = np.empty((*shape, len(components)), dtype)
    for k, component in enumerate(components):
        result[..., k] = component
    return result


def scaled(factor: Real, vectors: Array) -> Array:
    """Vectors of shape (..., 3) times numbers of shape (...)."""
    return np.asarray(factor)[..., None] * vectors


def rotated(vectors: Array, angle: Real) -> Array:
    """The vectors, rotated eastward about z: x + iy is multiplied by exp(i × angle)."""
    xy = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * angle)
    return vector(xy.real, xy.imag, vectors[..., 2])


def dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)


def cross(first: Array, second: Array) -> Array:
    """The same as ``np.cross``, which is four times slower for a single pair of vectors."""
    j, k = (1, 2, 0), (2, 0, 1)
    return first.take(j, -1) * second.take(k, -1) - first.take(k, -1) * second.take(j, -1)


def norm(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Array) -> Array:
    return vectors / norm(vectors)[..., None]
