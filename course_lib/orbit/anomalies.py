"""Kepler's equation, and the mean, eccentric and true anomalies M, u and f.

Each conversion stays in the revolution of its argument, so a growing anomaly keeps growing.
"""

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.units import RADIAN

HALLEY_STEPS = 2
"""Each step of Halley's method triples the number of correct digits."""

LAST_POWER = 19
"""The series for u − sin u ends with u¹⁹/19!. For |u| < 1 the next term is below rounding."""


def solve_kepler(mean_anomaly: Real, e: Real) -> Real:
    """The eccentric anomaly u for which u − e sin u = M, to rounding for all 0 ≤ e < 1.

    Workbook (1.7); Inoue (1). The first guess is within 3e-4 of the root everywhere, so two steps
    of Halley's method finish and no test of convergence is needed.
    """
    M, e = _angle_and_eccentricity("mean_anomaly", mean_anomaly, e)
    m = _principal(M)
    whole_turns = M - m

    u = _first_guess(m, e)
    for _ in range(HALLEY_STEPS):
        residual = _kepler(u, e) - m
        slope = radius_ratio(u, e)  # dM/du = 1 − e cos u
        # Newton's step, with the slope corrected for the curvature d²M/du² = e sin u.
        u = u - residual / (slope - residual * e * np.sin(u) / (2 * slope))
    return plain(u + whole_turns)


def mean_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """Kepler's equation, M = u − e sin u. Workbook (1.7); Inoue (1)."""
    u, e = _angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)
    return plain(_kepler(u, e))


def true_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """tan(f/2) = √((1 + e)/(1 − e)) tan(u/2), which follows from Workbook (1.6); Inoue (4)."""
    u, e = _angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)
    return _stretch_half_angle(u, np.sqrt((1 + e) / (1 - e)))


def eccentric_from_true(true_anomaly: Real, e: Real) -> Real:
    """tan(u/2) = √((1 − e)/(1 + e)) tan(f/2), which follows from Workbook (1.6); Inoue (4)."""
    f, e = _angle_and_eccentricity("true_anomaly", true_anomaly, e)
    return _stretch_half_angle(f, np.sqrt((1 - e) / (1 + e)))


def true_from_mean(mean_anomaly: Real, e: Real) -> Real:
    """Where the body is at a given time."""
    return true_from_eccentric(solve_kepler(mean_anomaly, e), e)


def mean_from_true(true_anomaly: Real, e: Real) -> Real:
    """When the body is at a given place."""
    return mean_from_eccentric(eccentric_from_true(true_anomaly, e), e)


def radius_ratio(u: Real, e: Real) -> Real:
    """r/a = 1 − e cos u. Workbook (1.6).

    With cos u = 1 − 2 sin²(u/2), it keeps its digits at the pericentre of a long ellipse.
    """
    return (1 - e) + 2 * e * np.sin(u / 2) ** 2


def _first_guess(m: Array, e: Array) -> Array:
    """u for a mean anomaly m in [−π, π], after Markley (1995, Celest. Mech. Dyn. Astron. 63, 101).

    With sin u ≈ u − αu³/(6α + 3u²), Kepler's equation becomes the cubic y³ + 3qy = 2r in
    y = d u − m, and Cardano's formula solves it. Not in the workbook.
    """
    # The first term makes the approximation exact at u = π. The second, with its 1.6, is
    # Markley's adjustment for the rest of the orbit.
    alpha = (3 * np.pi**2 + 1.6 * np.pi * (np.pi - abs(m)) / (1 + e)) / (np.pi**2 - 6)
    d = 3 * (1 - e) + alpha * e
    q = 2 * alpha * d * (1 - e) - m * m
    r = (3 * alpha * d * (d - 1 + e) + m * m) * m
    w = np.cbrt(abs(r) + np.sqrt(q * q * q + r * r)) ** 2
    y = 2 * r * w / (w * w + w * q + q * q)
    return (y + m) / d


def _kepler(u: Array, e: Array) -> Array:
    """u − e sin u as (1 − e)u + e(u − sin u), with a series where u − sin u would cancel."""
    # u − sin u = u³/6 × (1 − u²/(4·5) × (1 − u²/(6·7) × …)), summed from the inside.
    square = np.minimum(abs(u), 1.0) ** 2
    series = 1.0
    for power in range(LAST_POWER, 3, -2):
        series = 1 - series * square / ((power - 1) * power)
    u_minus_sin_u = np.where(abs(u) < 1, u * square / 6 * series, u - np.sin(u))
    return (1 - e) * u + e * u_minus_sin_u


def _stretch_half_angle(angle: Array, factor: Array) -> Real:
    """The x for which tan(x/2) = factor × tan(angle/2), in the same revolution as the angle."""
    reduced = _principal(angle)
    whole_turns = angle - reduced
    return plain(2 * np.arctan(factor * np.tan(reduced / 2)) + whole_turns)


def _principal(angle: Array) -> Array:
    """The angle in [−π, π]. Sine and cosine reduce by the true 2π, which a float cannot hold."""
    return np.where(abs(angle) <= np.pi, angle, np.arctan2(np.sin(angle), np.cos(angle)))


def _angle_and_eccentricity(name: str, angle: Real, e: Real) -> tuple[Array, Array]:
    angle = validation.finite(name, angle, RADIAN)
    e = validation.eccentricity(e)
    validation.common_shape(**{name: angle.shape, "e": e.shape})
    return angle, e
