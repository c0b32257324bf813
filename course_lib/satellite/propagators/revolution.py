"""Gauss's equations at chosen points of one revolution, for many mean orbits at once.

The elements are arrays (..., 6), as in ``averaging``. Each gains a last axis here, along which the
points lie. Workbook chapter 11.
"""

from typing import Any, Self

import numpy as np

from course_lib._support.arrays import Array
from course_lib.gauss.equinoctial import unchecked_rates

DIRECT = 1
"""The ``sense`` of Gauss's equinoctial equations, for an orbit that is not retrograde."""

MOST_NEWTON_STEPS = 30
LAST_NEWTON_STEP = 1e-8
"""What remains after such a step is less than its square."""

Vector = tuple[Any, Any]
"""A vector as (x + iy, z). To turn it eastward about z, multiply x + iy by exp(i × angle)."""


class Points:
    """The places on mean orbits whose true longitudes L = ϖ + f are given, as exp(iL)."""

    def __init__(self, mean: Array, exp_iL: Array, mu: float) -> None:
        self._elements = a, ex, ey, ix, iy = np.moveaxis(mean[..., :5], -1, 0)[..., None]
        self.L = np.angle(exp_iL)
        self._n = np.sqrt(mu / a**3)
        self.r = a * (1 - ex**2 - ey**2) / (1 + ex * exp_iL.real + ey * exp_iL.imag)
        self._axes = rsw_axes(ix, iy, exp_iL)
        radial_xy, radial_z = self._axes[0]
        self.xy = self.r * radial_xy
        self.z = self.r * radial_z

    @classmethod
    def at_mean_longitudes(cls, mean: Array, longitudes: Array, mu: float) -> Self:
        """Workbook (1.7), solved for F = ϖ + u, which has a value on a circle too."""
        E = (mean[..., 1] + 1j * mean[..., 2])[..., None]  # e exp(iϖ)
        F = longitudes
        for _ in range(MOST_NEWTON_STEPS):
            exp_iF = np.exp(1j * F)
            e_exp_iu = exp_iF * E.conjugate()
            step = (longitudes - F + e_exp_iu.imag) / (1 - e_exp_iu.real)
            F = F + step
            if not abs(step).max(initial=0) > LAST_NEWTON_STEP:
                break
        exp_iF = exp_iF * (1 + 1j * step)

        # tan(f/2) = √((1 + e)/(1 − e)) tan(u/2), written with exponentials.
        B = E / (1 + np.sqrt(1 - abs(E) ** 2))
        return cls(mean, (exp_iF - B) / (1 - B.conjugate() * exp_iF), mu)

    def rates(self, g_xy: Array, g_z: Array) -> Array:
        """Gauss's rates, (..., 6, points), under an inertial force at each point."""
        R, S, W = (component((g_xy, g_z), axis) for axis in self._axes)
        a, ex, ey, ix, iy = self._elements
        rates = unchecked_rates(a, ex, ey, ix, iy, self.L, self._n, DIRECT, R, S, W)
        return np.stack(rates, axis=-2)


def rsw_axes(ix: Array, iy: Array, exp_iL: Any) -> tuple[Vector, Vector, Vector]:
    """The unit vectors along R, S and W.

    Workbook (9.1) gives the direction of a satellite that is an arc ψ past its node, as a forward
    circular motion plus a backward one. Turn it through Ω, to count from the x axis:

        x + iy = exp(iΩ) [cos²(i/2) exp(iψ) + sin²(i/2) exp(−iψ)],        z = sin i sin ψ.

    Now put ψ = L − Ω, and take out cos²(i/2). Then Ω appears only in ix + i iy = tan(i/2) exp(iΩ),
    which has a value even when there is no node:

        x + iy = cos²(i/2) [exp(iL) + (ix + i iy)² exp(−iL)].

    That is R. S is the same a quarter of a turn later, which multiplies the forward motion by
    the imaginary unit, the backward one by its negative, and turns sin ψ into cos ψ. W is the pole
    of the orbit, tipped through i towards the longitude Ω − 90°.
    """
    node = ix + 1j * iy  # tan(i/2) exp(iΩ)
    cos_squared = 1 / (1 + ix**2 + iy**2)  # cos²(i/2)
    tipped = 2 * cos_squared * node  # sin i exp(iΩ)
    forward = cos_squared * exp_iL
    backward = node**2 * forward.conjugate()
    height = exp_iL * tipped.conjugate()  # sin i exp(iψ)

    radial = (forward + backward, height.imag)
    transverse = (1j * (forward - backward), height.real)
    normal = (-1j * tipped, 2 * cos_squared - 1)
    return radial, transverse, normal


def component(vector: Vector, axis: Vector) -> Array:
    """The scalar product with a unit vector."""
    xy, z = vector
    axis_xy, axis_z = axis
    return xy.real * axis_xy.real + xy.imag * axis_xy.imag + z * axis_z
