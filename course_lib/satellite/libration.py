"""Libration: the slow oscillation in longitude of a synchronous satellite on a circular orbit.

The resonant terms of Workbook (9.6), with j = q = m, give an acceleration that depends only on the
longitude. So the satellite moves like a pendulum, in the potential V of Workbook (11.5).
"""

from functools import lru_cache
from math import factorial
from typing import Any, NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, plain, wrap
from course_lib._support.progress import tracked
from course_lib._support.units import RADIAN
from course_lib.satellite.gravity.field import Field, j2, require_field, require_forward_spin
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.mean_orbit import require_longitude


def j22_acceleration(
    longitude: Real, i: Real, a: float, n: float, J22: float, longitude_22: float, R0: float
) -> Real:
    """The acceleration of the longitude that J22 causes. Workbook (11.2)."""
    amplitude = -9 / 2 * n**2 * J22 * (R0 / a) ** 2 * (1 + np.cos(i)) ** 2
    return amplitude * np.sin(2 * (longitude - longitude_22))


def longitude_acceleration(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """The acceleration of the mean east longitude, in rad/s². Workbook (11.2), for all harmonics.

    It is −3n² Σ m J_lm (R₀/a)ˡ F_lm(i) sin m(λ − λ_lm), over the harmonics with l − m even.

    Parameters
    ----------
    longitude, inclination : array_like
        The mean east longitude and the inclination, in radians.
    field : Field
        The planet's gravity field.
    """
    longitude = require_longitude(longitude)
    longitude, _ = validation.together((), RADIAN, longitude=longitude, inclination=inclination)
    acceleration = 0 * longitude
    for m, A in _amplitudes(inclination, field).items():  # one sine for each order m
        acceleration = acceleration + m * abs(A) * np.sin(m * longitude + np.angle(A))
    return plain(acceleration)


def longitude_potential(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """V, in rad²/s², whose derivative is minus the acceleration. Workbook (11.5)."""
    V = 0 * longitude
    for m, A in _amplitudes(inclination, field).items():
        V = V + abs(A) * np.cos(m * longitude + np.angle(A))
    return plain(V)


def _amplitudes(inclination: Real, field: Field) -> dict[int, Any]:
    """The complex A_m of each order m in V = Σ Re A_m exp(imλ), in rad²/s².

    A_m = 3n² Σ (R₀/a)ˡ F_lm(i) (C_lm − i S_lm), summed over the resonant harmonics of order m.
    """
    require_forward_spin(field)
    i = validation.inclination(inclination)
    n = field.rotation_rate
    ratio = field.radius / field.synchronous_radius
    # Oblateness raises a by the fraction ½ J2 (R₀/a)², or half a kilometre. Workbook chapter 08.
    ratio /= 1 + j2(field) * ratio**2 / 2

    A: dict[int, Any] = {}
    for harmonic in field.harmonics:
        degree, m = harmonic.degree, harmonic.order
        if m > 0 and (degree - m) % 2 == 0:
            size = 3 * n**2 * ratio**degree * resonant_factor(degree, m, i)
            A[m] = A.get(m, 0) + size * complex(harmonic.C, -harmonic.S)
    return A


def resonant_factor(degree: int, m: int, i: Real) -> Real:
    """F_lm(i), for l − m even: the value of ``inclination_function((l, m), m)``.

    At a high degree that polynomial is slow to build, and its terms cancel. This form, which is not
    in the workbook, is P_lm(0) cos²ᵐ(i/2) times a Jacobi polynomial that equals 1 at i = 0.
    """
    from scipy.special import eval_jacobi

    p = (degree - m) // 2
    divisor = 2**degree * factorial(p) * factorial(degree - p)
    on_equator = (-1) ** p * factorial(degree + m) / divisor
    cos_i = np.cos(i)
    return on_equator * ((1 + cos_i) / 2) ** m * eval_jacobi(degree - m, 0, 2 * m, cos_i)


ON_UNIT_CIRCLE = 1e-7  # A root whose modulus is this close to 1 gives a real longitude.
NEGLIGIBLE = 1e-16  # A smaller relative amplitude moves no root, but can make np.roots inaccurate.
AT_EQUILIBRIUM = 1e-9  # radians from an unstable equilibrium, within which the period is infinite
SMALL_LIBRATION = 1e-6  # radians, below which the motion is treated as simple harmonic


class Equilibria(NamedTuple):
    """East longitudes in radians, in [0, 2π) and in increasing order."""

    stable: Array
    unstable: Array


def equilibrium_longitudes(inclination: float = 0.0, field: Field = EGM96) -> Equilibria:
    """The stable and the unstable east longitudes, in radians, at which the acceleration is zero.

    Parameters
    ----------
    inclination : float
        The inclination, in radians.
    field : Field
        The planet's gravity field.
    """
    require_field(field)
    stable, unstable = _equilibria(float(validation.inclination(inclination)), field)
    return Equilibria(np.array(stable), np.array(unstable))


@lru_cache(maxsize=128)
def _equilibria(inclination: float, field: Field) -> tuple[list[float], list[float]]:
    """The minima and the maxima of V.

    With z = exp(iλ), the acceleration is Σ m (A_m zᵐ − A_m* z⁻ᵐ)/2i, where * is the conjugate.
    Multiplied by the highest power of z it is a polynomial. We want its roots on the unit circle.
    """
    amplitudes = _amplitudes(inclination, field)
    if not any(amplitudes.values()):
        raise ValueError(
            "this field has no resonant harmonic, so every longitude is an equilibrium; include "
            "one whose order is not 0 and whose degree minus order is even, such as J22"
        )
    largest = max(abs(A) for A in amplitudes.values())
    amplitudes = {m: A for m, A in amplitudes.items() if abs(A) > NEGLIGIBLE * largest}
    highest = max(amplitudes)
    polynomial = np.zeros(2 * highest + 1, complex)  # with its highest power first
    for m, A in amplitudes.items():
        polynomial[highest - m] = m * A
        polynomial[highest + m] = -m * np.conj(A)
    roots = [z for z in np.roots(polynomial) if abs(abs(z) - 1) < ON_UNIT_CIRCLE]
    longitudes = sorted(float(wrap(np.angle(z))) for z in roots)
    stable = [x for x in longitudes if _second_derivative(x, amplitudes) > 0]
    return stable, [x for x in longitudes if x not in stable]


def libration_period(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """The libration period, in seconds, of a satellite released at rest. From Workbook (11.5).

    It holds for any amplitude, from zero to a libration that passes through both stable points.

    Parameters
    ----------
    longitude, inclination : array_like
        The east longitude of the release and the inclination, in radians.
    field : Field
        The planet's gravity field.

    Examples
    --------
    >>> from course_lib.satellite import equilibrium_longitudes, libration_period
    >>> (libration_period(equilibrium_longitudes().stable) / 86400).round(1).tolist()  # days
    [742.5, 915.3]
    """
    require_field(field)
    longitude = require_longitude(longitude)
    start, i = validation.together((), RADIAN, longitude=longitude, inclination=inclination)
    periods = np.empty(start.shape)
    for index in tracked(list(np.ndindex(start.shape)), "periods"):
        periods[index] = _period(float(start[index]), float(i[index]), field)
    return plain(periods)


def _period(start: float, inclination: float, field: Field) -> float:
    """Twice the time from one turning point to the other.

    By Workbook (11.5), the speed at x is √(2 [V(first) − V(x)]), where ``first`` is either turning
    point. It is zero there, so the integrand of ∫dx/speed is infinite. To avoid that, substitute
    x − first = width × sin²s. Then the speed and dx/ds both have the factor sin s, which cancels.
    """
    from scipy.integrate import quad

    amplitudes = _amplitudes(inclination, field)
    _, unstable = _equilibria(inclination, field)
    end = _turning_point(start, amplitudes, unstable)
    if abs(end - start) < SMALL_LIBRATION:
        return TURN / np.sqrt(_second_derivative(start, amplitudes))

    def dt_by_ds(s: float, first: float, width: float) -> float:
        x = first + width * np.sin(s) ** 2
        return np.cos(s) * np.sqrt(-2 * width / _mean_slope(first, x, amplitudes))

    # Integrate from each end to the middle, s = π/4. Near the separatrix that takes many intervals.
    first_half, _ = quad(dt_by_ds, 0, np.pi / 4, (start, end - start), limit=200)
    second_half, _ = quad(dt_by_ds, 0, np.pi / 4, (end, start - end), limit=200)
    return 2 * (first_half + second_half)


def _turning_point(start: float, amplitudes: dict[int, Any], unstable: list[float]) -> float:
    """Where a satellite released at rest turns back. The result is not reduced to [0, 2π)."""
    from scipy.optimize import brentq

    direction = 1.0 if _mean_slope(start, start, amplitudes) < 0 else -1.0  # +1 is eastward
    distances = sorted(float(wrap(direction * (maximum - start))) for maximum in unstable)
    if distances[0] < AT_EQUILIBRIUM or distances[-1] > TURN - AT_EQUILIBRIUM:
        raise ValueError(
            f"longitude is {start}, an unstable equilibrium, where the period is infinite; "
            "release the satellite a little to one side"
        )

    def mean_rise(distance: float) -> float:
        """The increase in V over a distance, divided by it. It is zero at the turning point."""
        return direction * _mean_slope(start, start + direction * distance, amplitudes)

    near = 0.0
    for far in distances:  # The satellite passes every maximum of V that is lower than V(start).
        if mean_rise(far) >= 0:
            break
        near = far
    return start + direction * brentq(mean_rise, near, far, xtol=1e-15)


def _mean_slope(x: float, y: float, amplitudes: dict[int, Any]) -> float:
    """(V(y) − V(x))/(y − x), in a form that loses no digits. At y = x it is dV/dλ.

    With h = (y − x)/2, exp(imy) − exp(imx) is 2i sin mh times exp(imλ) at the midpoint.
    """
    middle, h = (x + y) / 2, (y - x) / 2
    slope = 0.0
    for m, A in amplitudes.items():
        sinc = np.sinc(m * h / np.pi)  # sin(mh)/(mh)
        slope -= m * (A * np.exp(1j * m * middle)).imag * sinc
    return slope


def _second_derivative(x: float, amplitudes: dict[int, Any]) -> float:
    """d²V/dλ². At a stable equilibrium it is the squared frequency of small librations."""
    return -sum(m**2 * (A * np.exp(1j * m * x)).real for m, A in amplitudes.items())
