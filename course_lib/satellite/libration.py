"""The slow swing in longitude of a synchronous satellite on a circular orbit: a pendulum.

For such an orbit the terms of Workbook (9.6) that do not average away are those with j = q = m, and
their angle is Workbook (9.8). Through da/dt and Kepler's third law they give an acceleration that
depends on longitude alone, Workbook (11.2). Its potential, the V of Workbook (11.5), is written
here as a sum of waves, V = Σ Re A_m exp(imλ).
"""

from functools import lru_cache
from math import factorial
from typing import Any, NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, plain, wrap
from course_lib._support.progress import tracked
from course_lib._support.units import RADIAN
from course_lib.satellite.gravity.field import Field, j2, require_field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.mean_orbit import require_longitude

Waves = dict[int, Any]
"""The complex A_m of each order m, in rad²/s²."""

ON_UNIT_CIRCLE = 1e-7
"""A root whose modulus is this near to 1 is a real longitude."""

NEGLIGIBLE_WAVE = 1e-16
"""A wave below this part of the largest moves no root. At a polynomial's head it spoils them."""

ON_HILLTOP = 1e-9
"""A satellite this many radians from an unstable point is taken to be on it."""

SMALL_SWING = 1e-6
"""A swing of fewer radians than this is taken as simple harmonic motion."""

LONGITUDE_TOLERANCE = 1e-15
"""In radians, for the far end of a swing."""

MOST_SUBINTERVALS = 200
"""For the integral that gives the period, whose integrand is sharply peaked near a hilltop."""


class Equilibria(NamedTuple):
    """East longitudes in [0, 2π), in increasing order."""

    stable: Array
    unstable: Array


def longitude_acceleration(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """The acceleration of the mean east longitude, in rad/s²: Workbook (11.2), for every harmonic.

    It is 3n² Σ m (R₀/a)ˡ F_lm(i) (C_lm sin mλ − S_lm cos mλ), over the harmonics with l − m even.
    """
    longitude = require_longitude(longitude)
    longitude, _ = validation.together((), RADIAN, longitude=longitude, inclination=inclination)
    acceleration = 0 * longitude
    for m, A in _waves(inclination, field).items():
        acceleration = acceleration + m * (A * np.exp(1j * m * longitude)).imag
    return plain(acceleration)


def longitude_potential(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """V, in rad²/s², whose slope is minus the acceleration. Workbook (11.5)."""
    V = 0 * longitude
    for m, A in _waves(inclination, field).items():
        V = V + (A * np.exp(1j * m * longitude)).real
    return plain(V)


@lru_cache(maxsize=128)
def _equilibria(inclination: float, field: Field) -> tuple[list[float], list[float]]:
    """The valleys and the hilltops of V.

    With z = exp(iλ), the acceleration is Σ m (A_m zᵐ − A_m* z⁻ᵐ)/2i, where * is the conjugate.
    Multiplied by the highest power of z it is a polynomial, whose roots on the unit circle we want.
    """
    waves = _waves(inclination, field)
    if not any(waves.values()):
        raise ValueError(
            "this field has no resonant harmonic, so every longitude is an equilibrium; include "
            "one whose order is not 0 and whose degree less its order is even, such as J22"
        )
    largest = max(abs(A) for A in waves.values())
    waves = {m: A for m, A in waves.items() if abs(A) > NEGLIGIBLE_WAVE * largest}
    highest = max(waves)
    polynomial = np.zeros(2 * highest + 1, complex)  # with its highest power first
    for m, A in waves.items():
        polynomial[highest - m] = m * A
        polynomial[highest + m] = -m * np.conj(A)
    roots = [z for z in np.roots(polynomial) if abs(abs(z) - 1) < ON_UNIT_CIRCLE]
    longitudes = sorted(float(wrap(np.angle(z))) for z in roots)
    stable = [x for x in longitudes if _stiffness(x, waves) > 0]
    unstable = [x for x in longitudes if x not in stable]
    return stable, unstable


def equilibrium_longitudes(inclination: float = 0.0, field: Field = EGM96) -> Equilibria:
    """Where a satellite released at rest stays. The Earth has two stable points and two others."""
    require_field(field)
    stable, unstable = _equilibria(float(validation.inclination(inclination)), field)
    return Equilibria(np.array(stable), np.array(unstable))


def libration_period(longitude: Real, inclination: Real = 0.0, field: Field = EGM96) -> Real:
    """The period, in seconds, of a satellite released at rest at this longitude.

    Any amplitude will do: at a stable point it is the period of small swings, and from near the
    higher unstable point it is that of a swing through both valleys. From Workbook (11.5).
    """
    require_field(field)
    longitude = require_longitude(longitude)
    start, i = validation.together((), RADIAN, longitude=longitude, inclination=inclination)
    periods = np.empty(start.shape)
    for index in tracked(list(np.ndindex(start.shape)), "periods"):
        periods[index] = _period(float(start[index]), float(i[index]), field)
    return plain(periods)


def far_end(start: float, inclination: float, field: Field) -> float:
    """Where a satellite released at rest turns back. It is not reduced to [0, 2π)."""
    from scipy.optimize import brentq

    waves = _waves(inclination, field)
    _, hilltops = _equilibria(inclination, field)
    downhill = 1.0 if _slope(start, start, waves) < 0 else -1.0  # +1 is eastward
    distances = sorted(float(wrap(downhill * (top - start))) for top in hilltops)
    if distances[0] < ON_HILLTOP or distances[-1] > TURN - ON_HILLTOP:
        raise ValueError(
            f"longitude is {start}, an unstable point, where the period is infinite; "
            "release the satellite a little to one side"
        )

    def mean_rise(distance: float) -> float:
        """The gain in V over that distance, divided by it. The satellite stops where it is zero."""
        return downhill * _slope(start, start + downhill * distance, waves)

    near = 0.0
    for far in distances:  # It passes every hill that is lower than its starting point.
        if mean_rise(far) >= 0:
            break
        near = far
    return start + downhill * brentq(mean_rise, near, far, xtol=LONGITUDE_TOLERANCE)


def _period(start: float, inclination: float, field: Field) -> float:
    """Twice the time from one end of the swing to the other.

    By Workbook (11.5), the speed at x is √(2 [V(first) − V(x)]), where ``first`` is either end. It
    vanishes there, so ∫dx/speed is awkward. Put x − first = width × sin²s. Then the speed and dx/ds
    both have the factor sin s, which cancels, and s = π/4 is the middle of the swing.
    """
    from scipy.integrate import quad

    waves = _waves(inclination, field)
    end = far_end(start, inclination, field)
    if abs(end - start) < SMALL_SWING:
        return TURN / np.sqrt(_stiffness(start, waves))

    def dt_by_ds(s: float, first: float, width: float) -> float:
        x = first + width * np.sin(s) ** 2
        return np.cos(s) * np.sqrt(-2 * width / _slope(first, x, waves))

    def time_to_middle(first: float, last: float) -> float:
        time, _ = quad(dt_by_ds, 0, np.pi / 4, (first, last - first), limit=MOST_SUBINTERVALS)
        return time

    return 2 * (time_to_middle(start, end) + time_to_middle(end, start))


def _waves(inclination: Real, field: Field) -> Waves:
    """A_m = 3n² Σ (R₀/a)ˡ F_lm(i) (C_lm − i S_lm), over the resonant harmonics of order m."""
    require_field(field)
    i = validation.inclination(inclination)
    n = field.rotation_rate
    ratio = field.radius / field.synchronous_radius
    # The bulge raises a by the part ½ J2 (R₀/a)², or half a kilometre. Workbook chapter 08.
    ratio /= 1 + j2(field) * ratio**2 / 2

    waves: Waves = {}
    for harmonic in field.harmonics:
        m = harmonic.order
        resonant = m > 0 and (harmonic.degree - m) % 2 == 0
        if resonant:
            F = resonant_factor(harmonic.degree, m, i)
            size = 3 * n**2 * ratio**harmonic.degree * F
            waves[m] = waves.get(m, 0) + size * complex(harmonic.C, -harmonic.S)
    return waves


def resonant_factor(degree: int, m: int, i: Real) -> Real:
    """F_lm(i), for l − m even: ``inclination_function((l, m), m)``, as a number.

    That polynomial is slow to build at a high degree, and its terms cancel. This form of it, which
    is not in the workbook, is P_lm(0) cos²ᵐ(i/2) times a Jacobi polynomial that is 1 at i = 0.
    """
    from scipy.special import eval_jacobi

    p = (degree - m) // 2
    divisor = 2**degree * factorial(p) * factorial(degree - p)
    on_equator = (-1) ** p * factorial(degree + m) / divisor
    cos_i = np.cos(i)
    return on_equator * ((1 + cos_i) / 2) ** m * eval_jacobi(degree - m, 0, 2 * m, cos_i)


def _slope(x: float, y: float, waves: Waves) -> float:
    """(V(y) − V(x))/(y − x), without the cancellation. At y = x it is dV/dλ.

    With h = (y − x)/2, exp(imy) − exp(imx) is 2i sin mh times the wave at the middle.
    """
    middle = (x + y) / 2
    h = (y - x) / 2
    slope = 0.0
    for m, A in waves.items():
        sinc = np.sinc(m * h / np.pi)  # sin(mh)/(mh)
        slope -= m * (A * np.exp(1j * m * middle)).imag * sinc
    return slope


def _stiffness(x: float, waves: Waves) -> float:
    """d²V/dλ². In a valley it is the square of the frequency of small swings."""
    return -sum(m**2 * (A * np.exp(1j * m * x)).real for m, A in waves.items())
