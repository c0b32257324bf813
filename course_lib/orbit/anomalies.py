"""Kepler's equation, and the mean, eccentric and true anomalies M, u and f.

Each conversion stays in the revolution of its argument, so a growing anomaly keeps growing.
"""

import numpy as np

from course_lib import _checks
from course_lib._arrays import Array, Real, plain


def solve_kepler(mean_anomaly: Real, e: Real) -> Real:
    """The eccentric anomaly u for which u − e sin u = M, to rounding for all 0 ≤ e < 1.

    The cubic of Markley (1995, Celest. Mech. Dyn. Astron. 63, 101) starts within 3e-4 of the
    root everywhere, so two steps of Halley's method finish and no test of convergence is needed.
    """
    M, e = _angle_and_eccentricity("mean_anomaly", mean_anomaly, e)
    m = _principal(M)

    alpha = (3 * np.pi**2 + 1.6 * np.pi * (np.pi - abs(m)) / (1 + e)) / (np.pi**2 - 6)
    d = 3 * (1 - e) + alpha * e
    q = 2 * alpha * d * (1 - e) - m * m
    r = (3 * alpha * d * (d - 1 + e) + m * m) * m
    w = np.cbrt(abs(r) + np.sqrt(q * q * q + r * r)) ** 2
    u = (2 * r * w / (w * w + w * q + q * q) + m) / d

    for _ in range(2):
        residual, slope = _kepler(u, e) - m, radius_ratio(u, e)
        u = u - residual / (slope - residual * e * np.sin(u) / (2 * slope))
    return plain(u + (M - m))


def mean_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """Kepler's equation, M = u − e sin u."""
    return plain(_kepler(*_angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)))


def true_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """tan(f/2) = √((1 + e)/(1 − e)) tan(u/2)."""
    u, e = _angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)
    return _stretch_half_angle(u, np.sqrt((1 + e) / (1 - e)))


def eccentric_from_true(true_anomaly: Real, e: Real) -> Real:
    """tan(u/2) = √((1 − e)/(1 + e)) tan(f/2)."""
    f, e = _angle_and_eccentricity("true_anomaly", true_anomaly, e)
    return _stretch_half_angle(f, np.sqrt((1 - e) / (1 + e)))


def true_from_mean(mean_anomaly: Real, e: Real) -> Real:
    """Where the body is at a given time."""
    return true_from_eccentric(solve_kepler(mean_anomaly, e), e)


def mean_from_true(true_anomaly: Real, e: Real) -> Real:
    """When the body is at a given place."""
    return mean_from_eccentric(eccentric_from_true(true_anomaly, e), e)


def radius_ratio(u: Real, e: Real) -> Real:
    """r/a = 1 − e cos u, in a form that keeps its digits at the pericentre of a long ellipse."""
    return (1 - e) + 2 * e * np.sin(u / 2) ** 2


def _kepler(u: Array, e: Array) -> Array:
    """u − e sin u as (1 − e)u + e(u − sin u), with a series where u − sin u would cancel."""
    square = np.minimum(abs(u), 1.0) ** 2
    series = 1.0
    for k in range(18, 2, -2):
        series = 1 - series * square / (k * (k + 1))
    return (1 - e) * u + e * np.where(abs(u) < 1, u * square / 6 * series, u - np.sin(u))


def _stretch_half_angle(angle: Array, factor: Array) -> Real:
    reduced = _principal(angle)
    return plain(2 * np.arctan(factor * np.tan(reduced / 2)) + (angle - reduced))


def _principal(angle: Array) -> Array:
    """The angle in [−π, π]. Sine and cosine reduce by the true 2π, which a float cannot hold."""
    return np.where(abs(angle) <= np.pi, angle, np.arctan2(np.sin(angle), np.cos(angle)))


def _angle_and_eccentricity(name: str, angle: Real, e: Real) -> tuple[Array, Array]:
    angle, e = _checks.finite(name, angle), _checks.eccentricity(e)
    _checks.common_shape(**{name: angle.shape, "e": e.shape})
    return angle, e
