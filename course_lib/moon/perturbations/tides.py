"""The tide that the Sun and the planets raise on the Moon's orbit.

A planet acts on the Moon *directly*, by its own tide. It also acts *indirectly*, by moving the
Earth and so changing the Sun's tide. Both are in the tide of the perturbed solar system.

The tidal potential is a polynomial in the Moon's x, y and z. It is held as the coefficient of each
product in ``POWERS``, with the axes (product, epoch, l′, and one for each planet).
"""

from collections.abc import Sequence

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.perturbations.planets import GM, GM_SUN, KEPLER_A, dot, perturbed_positions
from course_lib.moon.perturbations.reference_orbit import ALPHA, MOON_SHARE

POWERS = [(i, j, n - i - j) for n in range(1, 5) for i in range(n + 1) for j in range(n + 1 - i)]


def tide_of(gm: float, body: Array) -> Array:
    """The Taylor series of gm/|body − x|, by the recurrence of the Legendre polynomials."""
    r_squared = dot(body, body)
    series = {(0, 0, 0): gm / np.sqrt(r_squared)}
    for powers in POWERS:
        n = sum(powers)
        total = np.zeros_like(r_squared)
        for along, step in zip(body, np.eye(3, dtype=int), strict=True):
            total += (2 * n - 1) * along * series.get(tuple(powers - step), 0)
            total -= (n - 1) * series.get(tuple(powers - 2 * step), 0)
        series[powers] = total / (n * r_squared)
    # We want the force on the Moon minus that on the Earth. They lie on opposite sides of their
    # barycentre, and the terms of degree 1 cancel.
    a = ALPHA * KEPLER_A["E"]
    moon, earth = a * (1 - MOON_SHARE), -a * MOON_SHARE
    return np.array(
        [series[k] * (moon ** (sum(k) - 1) - earth ** (sum(k) - 1)) / a for k in POWERS]
    )


def tide(planets: Sequence[str]) -> Array:
    """Of the Sun and these planets, as a Fourier series in each planet's longitude minus E."""
    x = perturbed_positions(planets)
    total = tide_of(GM_SUN, -x["E"]) + sum(tide_of(GM[p], x[p] - x["E"]) for p in planets)
    return np.fft.fftn(total, axes=range(3, total.ndim), norm="forward")


def gradients(position: Array) -> Array:
    """The gradient of each product of x, y and z, with the axes (l′, product, 3, l, F, D)."""
    found = np.empty((len(POWERS), *position.shape))
    for row, powers in enumerate(POWERS):
        for axis, step in enumerate(np.eye(3, dtype=int)):
            i, j, k = np.maximum(powers - step, 0)
            found[row, axis] = powers[axis] * position[0] ** i * position[1] ** j * position[2] ** k
    return np.moveaxis(found, 3, 0).astype(complex, order="C")


def tidal_force(coefficients: Array, gradients: Array) -> Array:
    """The force of a tide (product, epoch, l′), on the grid."""
    force = coefficients.T @ gradients.reshape(*gradients.shape[:2], -1)
    return np.moveaxis(force.reshape(len(gradients), -1, *gradients.shape[2:]), 0, 3)
