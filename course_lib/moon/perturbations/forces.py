"""The forces on the Moon that the main problem leaves out.

Each is the acceleration of the Moon minus that of the Earth, on the grid of the reference orbit.
The constants of the Earth and the Moon are DE440's, and the obliquity is the IAU's of 2006.
We omit the asteroids and the Earth's higher harmonics. Tidal friction is adjusted, not derived.
"""

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon.perturbations import planets, tides
from course_lib.moon.perturbations.planets import PERIHELION, dot
from course_lib.moon.perturbations.reference_orbit import A_KM, ALPHA, MOON_SHARE, N_SUN, SHAPE, N
from course_lib.moon.perturbations.response import Force
from course_lib.moon.perturbations.terms import EPOCHS
from course_lib.moon.series.fourier import grid_angles, multiples_of
from course_lib.moon.solver.parameters import ARCSEC

LIGHT = 299_792.458 * 86400 * 36525 / A_KM

# Each harmonic is multiplied by the square of its body's radius.
EARTH_J2 = 1.08262539e-3 * (6378.1366 / A_KM) ** 2
MOON_J2, MOON_C22 = np.array([2.0321436e-4, 2.2380845e-5]) * (1738 / A_KM) ** 2
MOON_TILT = np.radians(1.543)  # of its equator to the ecliptic
OBLIQUITY = (84381.406 - 46.837 * EPOCHS) * ARCSEC
NUTATION = -17.206 * ARCSEC, 9.205 * ARCSEC  # the terms in Ω, in longitude and in obliquity

PAIRS = (("V", "M"), ("V", "J"), ("M", "J"), ("M", "Sn"), ("J", "Sn"))
"""Planets whose perturbations of each other reach the Moon, as in the term 4E − 8M + 3J."""

# Sizes of a tide's harmonics, over n². A weak one needs only a coarse grid.
WEAK, FAINTEST, FAINTEST_OF_A_PAIR = 1e-10, 1e-14, 1e-12

_, LP, F, D = grid_angles(SHAPE)


def planetary_tides(x: Array, of_sun: Array, alone: dict[str, Array]) -> Iterator[Force]:
    """The planets' direct and indirect action, one harmonic at a time, without the steady part.

    ``of_sun`` is the tide with no planets, and ``alone`` has what each planet adds to it.
    """
    fine = tides.gradients(x)
    coarse = fine[..., ::2, ::2, ::2].copy()
    for planet, tide in alone.items():
        for j in range(1, tide.shape[-1] // 3 + 1):  # The higher harmonics are aliased.
            if (size := abs(tide[..., j]).max() / N**2) > FAINTEST:
                force = tides.tidal_force(2 * tide[..., j], fine if size > WEAK else coarse)
                yield Force(force, {planet: j, "E": -j})
    for first, second in PAIRS:
        # Keep only what neither planet causes alone. What one causes is harmonic 0 of the other.
        tide = tides.tide([first, second])
        tide[..., 0] -= alone[first]
        tide[..., 0, :] -= alone[second]
        tide[..., 0, 0] -= of_sun
        most_j, most_k = np.array(tide.shape[-2:]) // 3
        for j, k in product(range(most_j + 1), range(-most_k, most_k + 1)):
            if (j, k) > (0, 0) and abs(tide[..., j, k]).max() / N**2 > FAINTEST_OF_A_PAIR:
                force = tides.tidal_force(2 * tide[..., j, k], coarse)
                yield Force(force, {first: j, second: k, "E": -j - k})


def oblateness(x: Array, j2: float, axis: Array) -> Array:
    """The force of a body that is flattened about an axis: the gradient of its J₂ term."""
    r = np.sqrt(dot(x, x))
    sine = dot(x, axis) / r  # of the latitude
    return 1.5 * N**2 * j2 / r**4 * ((5 * sine**2 - 1) * x / r - 2 * sine * axis)


def earth_figure(x: Array) -> list[Force]:
    """The Earth's oblateness: a steady force, and two harmonics in the Sun's longitude Ω + F − D.

    In our axes the Earth's pole goes round once a year. It also nods, by the leading nutation term.
    """

    def force(sun: float, obliquity: float) -> Array:
        node = sun + D - F
        sun_from_equinox = sun + NUTATION[0] * np.sin(node)
        tilt = obliquity + NUTATION[1] * np.cos(node)
        pole = np.sin(tilt) * np.sin(sun_from_equinox), np.sin(tilt) * np.cos(sun_from_equinox)
        return oblateness(x, EARTH_J2, _vector(*pole, np.cos(tilt)))

    table = [[force(sun, tilt) for tilt in OBLIQUITY] for sun in np.arange(7) * TURN / 7]
    steady, *harmonics = np.fft.rfft(table, axis=0, norm="forward")
    periodic = [Force(2 * harmonics[j - 1], {"Omega": j, "F": j, "D": -j}) for j in (1, 2)]
    return [Force(steady), *periodic]


def moon_figure(x: Array) -> Array:
    """The Moon's own J₂ and C₂₂. Its long axis acts as a negative flattening.

    By Cassini's laws, its long axis follows the mean direction of the Earth, and its pole leans
    away from the pole of its orbit.
    """
    node = _vector(np.cos(D - F), np.sin(D - F), 0)
    pole = _vector(-node[1] * np.sin(MOON_TILT), node[0] * np.sin(MOON_TILT), np.cos(MOON_TILT))
    long_axis = np.cos(F) * node + np.sin(F) * np.cross(pole, node, axis=0)
    return oblateness(x, MOON_J2 - 2 * MOON_C22, pole) + oblateness(x, -4 * MOON_C22, long_axis)


def moving_ecliptic(x: Array, v: Array) -> Array:
    """The Coriolis and Euler forces at each epoch, since the planets slowly tilt our axes."""

    def angular_velocity(T: float) -> Array:
        *_, q, p = planets.mean_elements("E", 0.0, T + np.array([-0.01, 0.01]))
        rate = 2 * (np.diff(q) + 1j * np.diff(p)) / 0.02  # The tilt is twice tan(i/2).
        in_our_axes = -rate * np.exp(-1j * (LP + PERIHELION))
        return _vector(in_our_axes.real, in_our_axes.imag, 0)

    def force(T: float) -> Array:
        change = angular_velocity(T + 0.5) - angular_velocity(T - 0.5)
        return -2 * np.cross(angular_velocity(T), v, axis=0) - np.cross(change, x, axis=0)

    return np.array([force(T) for T in EPOCHS])


def relativity(moon: Array, moon_velocity: Array, solar_tide: Array) -> Array:
    """The Einstein–Infeld–Hoffmann terms, of order 1/c², for the Sun, the Earth and the Moon."""
    # The Sun's ellipse about the barycentre, turned into our axes.
    e = planets.ELEMENTS["E"]["eccentricity"][0]
    ellipse = np.array(np.broadcast_arrays(1 / ALPHA, LP, e, 0, 0, 0))
    in_plane = [u[0] + 1j * u[1] for u in planets.state(ellipse, N_SUN**2 / ALPHA**3)]
    sun, sun_velocity = (_vector(u.real, u.imag, 0) for u in in_plane * np.exp(-1j * LP))

    # Bodies 0, 1 and 2 are the Sun, the Earth and the Moon. The velocities are from the Sun.
    gm = N**2 * np.array([planets.ELEMENTS["E"]["sun_over_mass"], 1 - MOON_SHARE, MOON_SHARE])
    shares = -MOON_SHARE, 1 - MOON_SHARE
    x = [sun, *(share * moon for share in shares)]
    v = [0 * sun, *(share * moon_velocity - sun_velocity for share in shares)]
    r = {(i, j): np.sqrt(dot(x[j] - x[i], x[j] - x[i])) for i, j in permutations(range(3), 2)}
    potential = np.zeros((3, *SHAPE))
    newton, extra = np.zeros((2, 3, 3, *SHAPE))  # accelerations
    for i, j in r:
        potential[i] += gm[j] / r[i, j]
        newton[i] += gm[j] * (x[j] - x[i]) / r[i, j] ** 3
    for i, j in r:
        d = x[j] - x[i]
        factor = dot(v[i], v[i]) + 2 * dot(v[j], v[j]) - 4 * dot(v[i], v[j]) - 4 * potential[i]
        factor += dot(d, newton[j]) / 2 - 1.5 * (dot(d, v[j]) / r[i, j]) ** 2 - potential[j]
        along = factor * d - dot(d, 4 * v[i] - 3 * v[j]) * (v[i] - v[j])
        extra[i] += gm[j] * (along / r[i, j] ** 3 + 3.5 * newton[j] / r[i, j])
    # Relativity also changes Kepler's third law for the Earth's orbit, and so the Sun's tide.
    return (extra[2] - extra[1] + 3 * (N_SUN / ALPHA) ** 2 * solar_tide) / LIGHT**2


def barycentre_recoil(x: Array, rates: Array) -> Array:
    """The change in the Sun's tide because the Earth–Moon barycentre is not quite on an ellipse.

    The Sun attracts two separate bodies a little differently from one. Hill's equations for small
    departures from a circular orbit then give the Sun's displacement d, in units of a′ and n′:
    ẍ − 2ẏ − 3x = gx, ÿ + 2ẋ = gy and z̈ + z = gz. We solve them term by term.
    """
    to_sun = _vector(1, 0, 0)
    quadrupole = 3 * x[0] * x + (1.5 * dot(x, x) - 7.5 * x[0] ** 2) * to_sun
    strength = MOON_SHARE * (1 - MOON_SHARE) * ALPHA**2
    gx, gy, gz = np.fft.fftn(strength * quadrupole, axes=(1, 2, 3, 4))
    s = multiples_of(SHAPE) @ [rates[1], N_SUN, rates[2], N - N_SUN] / N_SUN  # the frequencies

    def over(divisor: Array) -> Array:  # A free oscillation belongs to the Sun's own elements.
        return 1 / np.where(abs(divisor) < 1e-9, np.inf, divisor)

    dx = (gx - 2j * gy * over(s)) * over(1 - s**2)
    dx[0, 0, 0, 0] = -gx[0, 0, 0, 0] / 3
    dy = (2j * s * dx - gy) * over(s**2)
    d = np.fft.ifftn([dx, dy, gz * over(1 - s**2)], axes=(1, 2, 3, 4)).real
    return N_SUN**2 * (3 * x[0] * d + 3 * d[0] * x + (3 * dot(d, x) - 15 * x[0] * d[0]) * to_sun)


def _vector(*components: Any) -> Array:
    return np.array([np.broadcast_to(component, SHAPE) for component in components], float)
