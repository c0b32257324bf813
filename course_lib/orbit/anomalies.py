"""Kepler's equation, and the mean, eccentric and true anomalies M, u and f.

Each result is in the same revolution as its argument: it is not reduced to [0, 2π).
"""

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.units import RADIAN

HALLEY_STEPS = 2  # each step of Halley's method triples the number of correct digits
LAST_POWER = 19  # in the series for u − sin u; for |u| < 1, the next term is below rounding error


def kepler_equation(u: Real, e: Real) -> Real:
    """Kepler's equation, which gives the mean anomaly M. Workbook (1.7); Inoue (1)."""
    return u - e * np.sin(u)


def kepler_equation_by_series(u: Array, e: Array) -> Array:
    """The same M, written as (1 − e)u + e(u − sin u). The library uses this form.

    When e is near 1 and u is small, the plain form subtracts nearly equal numbers and loses digits.
    """
    # u − sin u = u³/6 × (1 − u²/(4·5) × (1 − u²/(6·7) × …)), summed from the inside.
    square = np.minimum(abs(u), 1.0) ** 2
    series = 1.0
    for power in range(LAST_POWER, 3, -2):
        series = 1 - series * square / ((power - 1) * power)
    u_minus_sin_u = np.where(abs(u) < 1, u * square / 6 * series, u - np.sin(u))
    return (1 - e) * u + e * u_minus_sin_u


def solve_kepler(mean_anomaly: Real, e: Real) -> Real:
    """The eccentric anomaly u, in radians, for which u − e sin u = M. Workbook (1.7); Inoue (1).

    The first guess is always within 3e-4 of the root. Two steps of Halley's method then reduce the
    error to rounding, so no test of convergence is needed.

    Parameters
    ----------
    mean_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).

    Examples
    --------
    >>> from course_lib.orbit import solve_kepler
    >>> round(solve_kepler(1.0, 0.5), 6)
    1.498701
    """
    M, e = _angle_and_eccentricity("mean_anomaly", mean_anomaly, e)
    m = _principal_value(M)
    whole_turns = M - m

    u = _first_guess(m, e)
    for _ in range(HALLEY_STEPS):
        residual = kepler_equation_by_series(u, e) - m
        dM_du = radius_ratio(u, e)  # = 1 − e cos u
        # Newton's step, corrected for the second derivative d²M/du² = e sin u.
        u = u - residual / (dM_du - residual * e * np.sin(u) / (2 * dM_du))
    return plain(u + whole_turns)


def mean_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """The mean anomaly M = u − e sin u, in radians. Workbook (1.7); Inoue (1).

    Parameters
    ----------
    eccentric_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).
    """
    u, e = _angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)
    return plain(kepler_equation_by_series(u, e))


def true_from_eccentric(eccentric_anomaly: Real, e: Real) -> Real:
    """f in radians, from tan(f/2) = √((1 + e)/(1 − e)) tan(u/2). Workbook (1.6); Inoue (4).

    Parameters
    ----------
    eccentric_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).
    """
    u, e = _angle_and_eccentricity("eccentric_anomaly", eccentric_anomaly, e)
    return _scale_half_angle_tangent(u, np.sqrt((1 + e) / (1 - e)))


def eccentric_from_true(true_anomaly: Real, e: Real) -> Real:
    """u in radians, from tan(u/2) = √((1 − e)/(1 + e)) tan(f/2). Workbook (1.6); Inoue (4).

    Parameters
    ----------
    true_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).
    """
    f, e = _angle_and_eccentricity("true_anomaly", true_anomaly, e)
    return _scale_half_angle_tangent(f, np.sqrt((1 - e) / (1 + e)))


def true_from_mean(mean_anomaly: Real, e: Real) -> Real:
    """The true anomaly f, in radians. Workbook (1.6) and (1.7).

    Parameters
    ----------
    mean_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).
    """
    return true_from_eccentric(solve_kepler(mean_anomaly, e), e)


def mean_from_true(true_anomaly: Real, e: Real) -> Real:
    """The mean anomaly M, in radians. Workbook (1.6) and (1.7).

    Parameters
    ----------
    true_anomaly, e : array_like
        The anomaly in radians, and the eccentricity in [0, 1).
    """
    return mean_from_eccentric(eccentric_from_true(true_anomaly, e), e)


def radius_ratio(u: Real, e: Real) -> Real:
    """r/a = 1 − e cos u, in a form that stays accurate when e is near 1. Workbook (1.6)."""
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


def _scale_half_angle_tangent(angle: Array, factor: Array) -> Real:
    """The x for which tan(x/2) = factor × tan(angle/2), in the same revolution as the angle."""
    reduced = _principal_value(angle)
    whole_turns = angle - reduced
    return plain(2 * np.arctan(factor * np.tan(reduced / 2)) + whole_turns)


def _principal_value(angle: Array) -> Array:
    """The angle in [−π, π]. Going through sin and cos avoids the rounding error of 2π."""
    return np.where(abs(angle) <= np.pi, angle, np.arctan2(np.sin(angle), np.cos(angle)))


def _angle_and_eccentricity(name: str, angle: Real, e: Real) -> tuple[Array, Array]:
    angle = validation.finite(name, angle, RADIAN)
    e = validation.eccentricity(e)
    validation.common_shape(**{name: angle.shape, "e": e.shape})
    return angle, e
