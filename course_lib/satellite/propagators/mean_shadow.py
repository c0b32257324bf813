"""What the Earth's shadow takes from the mean push of sunlight. Not in the workbook.

An eclipse lasts an hour at most. So it is sampled by itself, on a short arc opposite the Sun.
"""

from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array, Real, vector
from course_lib.satellite.environment.forces import AU, PENUMBRA_SPREAD, ExternalForces
from course_lib.satellite.environment.shadow import uncovered
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.propagators.revolution import Points, component, rsw_axes

SAMPLES = 16
MIDPOINTS = (2 * np.arange(SAMPLES) + 1) / SAMPLES - 1
"""Of equal parts of the range from −1 to 1."""


class LostLight(NamedTuple):
    """For the k orbits that are ``eclipsed``: each sample's share of the six mean rates,
    (k, 6, samples), and its mean longitude, (k, samples).
    """

    eclipsed: Array
    shares: Array
    longitudes: Array


def lost_light(
    mean: Array, field: Field, external: ExternalForces | None, t: Real
) -> LostLight | None:
    """None if no orbit meets the shadow. The mean elements are (..., 6), at the times t."""
    if not (external and external.sky and external.forces.shadow and external.forces.push):
        return None
    sun = external.sky.sun(np.broadcast_to(external.origin + t, mean.shape[:-1]))
    distance = np.linalg.norm(sun, axis=-1)
    away = (-(sun[..., 0] + 1j * sun[..., 1]) / distance, -sun[..., 2] / distance)

    # The shadow's axis, along the directions of L = 0 and L = 90°.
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
    L = np.angle(midnight)[:, None] + half_arc * MIDPOINTS
    points = Points(mean, np.exp(1j * L), field.mu)

    position = vector(points.xy.real, points.xy.imag, points.z)
    hidden = 1 - uncovered(position, sun[:, None], field.radius)
    lost = -external.forces.push * (AU / distance[:, None]) ** 2 * hidden
    away_xy, away_z = (part[eclipsed][:, None] for part in away)
    rates = points.rates(lost * away_xy, lost * away_z)

    a, ex, ey = mean.T[:3, :, None]
    eta = np.sqrt(1 - ex**2 - ey**2)
    dM = (points.r / a) ** 2 / eta * (2 * half_arc / SAMPLES)  # Kepler's second law
    return LostLight(eclipsed, rates * (dM / TURN)[:, None], _mean_longitudes(L, ex, ey, eta))


def _mean_longitudes(L: Array, ex: Array, ey: Array, eta: Array) -> Array:
    e_cos_f = ex * np.cos(L) + ey * np.sin(L)
    e_sin_f = ex * np.sin(L) - ey * np.cos(L)
    f_less_u = 2 * np.arctan2(e_sin_f, 1 + eta + e_cos_f)
    e_sin_u = eta * e_sin_f / (1 + e_cos_f)
    return L - f_less_u - e_sin_u
