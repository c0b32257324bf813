"""Gauss's equations at chosen points of one revolution, for many mean orbits at once.

The elements are arrays (..., 6), as in ``averaging``, and the results have an extra last axis for
the points. This is a fast form of Φ in Workbook (11.6).
"""

from typing import Any, NamedTuple, Self

import numpy as np

from course_lib._support.arrays import TURN, Array, Real, vector
from course_lib.gauss.equinoctial import gauss_equations_equinoctial
from course_lib.satellite.environment.forces import AU, PENUMBRA_SPREAD, ExternalForces
from course_lib.satellite.environment.shadow import visible_fraction
from course_lib.satellite.gravity.field import Field

PROGRADE = 1  # the ``sense`` in Gauss's equinoctial equations
MOST_NEWTON_STEPS = 30
NEWTON_TOLERANCE = 1e-8  # After a step of this size, the error is less than its square.
ECLIPSE_SAMPLES = 16

Vector = tuple[Any, Any]  # (x + iy, z). To rotate it about z, multiply x + iy by exp(i × angle).


class Points:
    """Points on mean orbits, at true longitudes L = ϖ + f that are given as exp(iL)."""

    def __init__(self, mean: Array, exp_iL: Array, mu: float) -> None:
        self._elements = a, ex, ey, ix, iy = np.moveaxis(mean[..., :5], -1, 0)[..., None]
        self.L = np.angle(exp_iL)
        self._n = np.sqrt(mu / a**3)
        self.r = a * (1 - ex**2 - ey**2) / (1 + ex * exp_iL.real + ey * exp_iL.imag)
        self._axes = rsw_axes(ix, iy, exp_iL)
        radial_xy, radial_z = self._axes[0]
        self.xy, self.z = self.r * radial_xy, self.r * radial_z

    @classmethod
    def at_mean_longitudes(cls, mean: Array, longitudes: Array, mu: float) -> Self:
        """Solve Kepler's equation, Workbook (1.7), for F = ϖ + u, which exists even if e = 0."""
        E = (mean[..., 1] + 1j * mean[..., 2])[..., None]  # e exp(iϖ)
        F = longitudes
        for _ in range(MOST_NEWTON_STEPS):
            exp_iF = np.exp(1j * F)
            e_exp_iu = exp_iF * E.conjugate()
            step = (longitudes - F + e_exp_iu.imag) / (1 - e_exp_iu.real)
            F = F + step
            if not abs(step).max(initial=0) > NEWTON_TOLERANCE:
                break
        exp_iF = exp_iF * (1 + 1j * step)

        # tan(f/2) = √((1 + e)/(1 − e)) tan(u/2), written with exponentials.
        B = E / (1 + np.sqrt(1 - abs(E) ** 2))
        return cls(mean, (exp_iF - B) / (1 - B.conjugate() * exp_iF), mu)

    def rates(self, g_xy: Array, g_z: Array) -> Array:
        """Gauss's rates, (..., 6, points), for an inertial acceleration at each point."""
        R, S, W = (component((g_xy, g_z), axis) for axis in self._axes)
        a, ex, ey, ix, iy = self._elements
        rates = gauss_equations_equinoctial(a, ex, ey, ix, iy, self.L, self._n, PROGRADE, R, S, W)
        return np.stack(rates, axis=-2)


def rsw_axes(ix: Array, iy: Array, exp_iL: Any) -> tuple[Vector, Vector, Vector]:
    """The unit vectors along R, S and W.

    Workbook (9.1) gives the direction of a satellite at the argument of latitude ψ, as a forward
    circular motion plus a backward one. Rotate it through Ω, to measure it from the x axis:

        x + iy = exp(iΩ) [cos²(i/2) exp(iψ) + sin²(i/2) exp(−iψ)],        z = sin i sin ψ.

    Now put ψ = L − Ω, and take out cos²(i/2). Then Ω appears only in ix + i iy = tan(i/2) exp(iΩ),
    which is defined even when there is no node:

        x + iy = cos²(i/2) [exp(iL) + (ix + i iy)² exp(−iL)].

    That is R. S is the same a quarter of a turn later, which multiplies the forward motion by
    the imaginary unit, the backward one by its negative, and turns sin ψ into cos ψ. W is the
    normal to the orbit, tilted through i towards the longitude Ω − 90°.
    """
    node = ix + 1j * iy  # tan(i/2) exp(iΩ)
    cos_squared = 1 / (1 + ix**2 + iy**2)  # cos²(i/2)
    tilt = 2 * cos_squared * node  # sin i exp(iΩ)
    forward = cos_squared * exp_iL
    backward = node**2 * forward.conjugate()
    height = exp_iL * tilt.conjugate()  # sin i exp(iψ)

    radial = (forward + backward, height.imag)
    transverse = (1j * (forward - backward), height.real)
    normal = (-1j * tilt, 2 * cos_squared - 1)
    return radial, transverse, normal


def component(vector: Vector, axis: Vector) -> Array:
    """The scalar product with a unit vector."""
    xy, z = vector
    axis_xy, axis_z = axis
    return xy.real * axis_xy.real + xy.imag * axis_xy.imag + z * axis_z


class Eclipses(NamedTuple):
    """The effect of the radiation pressure that is missing in the Earth's shadow."""

    eclipsed: Array  # true for each of the k orbits that pass through the shadow
    rates: Array  # each sample's contribution to the six mean rates, (k, 6, samples)
    longitudes: Array  # each sample's mean longitude, (k, samples)


def sample_eclipses(
    mean: Array, field: Field, external: ExternalForces | None, t: Real
) -> Eclipses | None:
    """Sample the short arc of each orbit that is in shadow, if any is. Not in the workbook."""
    if not (external and external.forces.shadow and external.forces.push):
        return None
    sun = external.bodies.sun(np.broadcast_to(external.origin + t, mean.shape[:-1]))
    distance = np.linalg.norm(sun, axis=-1)
    away = (-(sun[..., 0] + 1j * sun[..., 1]) / distance, -sun[..., 2] / distance)

    # The components of the shadow's axis along the directions L = 0 and L = 90°.
    a, ex, ey, ix, iy, _ = np.moveaxis(mean, -1, 0)
    first, second, _ = rsw_axes(ix, iy, 1 + 0j)
    midnight = component(away, first) + 1j * component(away, second)

    # A right spherical triangle gives half of the arc that can be within the shadow's radius.
    sin_radius = field.radius / (a * (1 - np.hypot(ex, ey))) + PENUMBRA_SPREAD
    cos_radius = np.sqrt(np.maximum(1 - sin_radius**2, 0))
    eclipsed = np.asarray(abs(midnight) > cos_radius)
    if not eclipsed.any():
        return None
    mean, sun, distance, midnight = (x[eclipsed] for x in (mean, sun, distance, midnight))
    half_arc = np.arccos(cos_radius[eclipsed] / abs(midnight))[:, None]
    midpoints = (2 * np.arange(ECLIPSE_SAMPLES) + 1) / ECLIPSE_SAMPLES - 1  # between −1 and 1
    L = np.angle(midnight)[:, None] + half_arc * midpoints
    points = Points(mean, np.exp(1j * L), field.mu)

    position = vector(points.xy.real, points.xy.imag, points.z)
    hidden = 1 - visible_fraction(position, sun[:, None], field.radius)
    missing = -external.forces.push * (AU / distance[:, None]) ** 2 * hidden
    away_xy, away_z = (part[eclipsed][:, None] for part in away)
    rates = points.rates(missing * away_xy, missing * away_z)

    # Each sample's weight, from Kepler's second law, and its mean longitude, from his equation.
    a, ex, ey = mean.T[:3, :, None]
    eta = np.sqrt(1 - ex**2 - ey**2)
    dM = (points.r / a) ** 2 / eta * (2 * half_arc / ECLIPSE_SAMPLES)
    e_cos_f = ex * np.cos(L) + ey * np.sin(L)
    e_sin_f = ex * np.sin(L) - ey * np.cos(L)
    f_minus_u = 2 * np.arctan2(e_sin_f, 1 + eta + e_cos_f)
    e_sin_u = eta * e_sin_f / (1 + e_cos_f)
    return Eclipses(eclipsed, rates * (dM / TURN)[:, None], L - f_minus_u - e_sin_u)
