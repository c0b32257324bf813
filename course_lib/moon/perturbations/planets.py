"""The planets' perturbations of each other, by Gauss's equations. Units are au and centuries.

The Earth is taken with one or two other planets at a time, on a grid of l′ and of their mean
longitudes minus the Earth's. Each pass finds the rates of the elements on that grid, and integrates
them term by term. The first pass is the first-order theory. Arrays end in (epoch, *grid).

The elements are equinoctial: a, λ, k + ih = e exp(iϖ), and q + ip = tan(i/2) exp(iΩ).
"""

import tomllib
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval

from course_lib._support.arrays import Array, Real
from course_lib._support.files import DATA
from course_lib.moon.perturbations.terms import EPOCHS, integrate
from course_lib.moon.series.fourier import grid_angles, multiples_of
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.orbit import solve_kepler

ELEMENTS = tomllib.loads((DATA / "planets.toml").read_text(encoding="utf-8"))
POINTS = {"Q": 32, "V": 128, "E": 20, "M": 80, "J": 32, "Sn": 32, "U": 12, "N": 12}
"""Grid points for Mercury (Q) to Neptune (N). A planet that comes near needs many harmonics."""

PASSES = 4
GM_SUN = (0.01720209895 * 36525) ** 2
GM = {name: GM_SUN / planet["sun_over_mass"] for name, planet in ELEMENTS.items()}
MOTION = {name: planet["longitude"][1] * ARCSEC / 10 for name, planet in ELEMENTS.items()}
KEPLER_A = {name: ((GM_SUN + GM[name]) / MOTION[name] ** 2) ** (1 / 3) for name in ELEMENTS}
PERIHELION = np.radians(ELEMENTS["E"]["perihelion"][0])
"""The Earth's, at J2000. The grid's l′ is the Earth's mean longitude from this fixed point."""


def dot(u: Array, v: Array) -> Array:
    return (u * v).sum(axis=0)


def mean_angle(planet: str, element: str) -> Array:
    """Its coefficients of 1, T and T², in radians."""
    return ARCSEC * np.multiply(ELEMENTS[planet][element], (3600, 0.1, 0.01))


def mean_elements(planet: str, longitude: Real, T: Real) -> Array:
    perihelion, i, node = (
        polyval(T, mean_angle(planet, name)) for name in ("perihelion", "inclination", "node")
    )
    kh = polyval(T / 10, ELEMENTS[planet]["eccentricity"]) * np.exp(1j * perihelion)
    qp = np.tan(i / 2) * np.exp(1j * node)
    elements = KEPLER_A[planet], longitude, kh.real, kh.imag, qp.real, qp.imag
    return np.array(np.broadcast_arrays(*elements))


def orbit_axes(q: Array, p: Array) -> Array:
    """Two unit vectors in the plane of an orbit, and its pole."""
    f = [1 - p**2 + q**2, 2 * p * q, -2 * p]
    g = [2 * p * q, 1 + p**2 - q**2, 2 * q]
    return np.array([f, g, [2 * p, -2 * q, 1 - p**2 - q**2]]) / (1 + p**2 + q**2)


def state(elements: Array, mu: float) -> tuple[Array, Array]:
    a, longitude, k, h, q, p = elements
    e, perihelion = np.hypot(k, h), np.arctan2(h, k)
    u = solve_kepler(longitude - perihelion, e)
    eta, turn = np.sqrt(1 - e**2), np.exp(1j * perihelion)
    x = a * (np.cos(u) - e + 1j * eta * np.sin(u)) * turn
    v = np.sqrt(mu / a) * (1j * eta * np.cos(u) - np.sin(u)) / (1 - e * np.cos(u)) * turn
    f, g, _ = orbit_axes(q, p)
    return x.real * f + x.imag * g, v.real * f + v.imag * g


def element_rates(elements: Array, x: Array, v: Array, force: Array, mu: float) -> Array:
    """Gauss's equations. The rate of λ leaves out the mean motion."""
    a, _, k, h, q, p = elements
    f, g, pole = orbit_axes(q, p)
    eta, secant_squared = np.sqrt(1 - k**2 - h**2), 1 + p**2 + q**2
    tilting = dot(force, pole) * secant_squared / (2 * eta * np.sqrt(mu * a))
    dq, dp = dot(x, f) * tilting, dot(x, g) * tilting
    spin = 2 * (q * dp - p * dq) / secant_squared  # how fast f and g turn backwards
    de = (2 * x * dot(v, force) - v * dot(x, force) - force * dot(x, v)) / mu  # of the vector e
    dk, dh = dot(de, f) - h * spin, dot(de, g) + k * spin
    d_longitude = -2 * dot(x, force) / np.sqrt(mu * a) + (k * dh - h * dk) / (1 + eta) + eta * spin
    return np.array([2 * a**2 * dot(v, force) / mu, d_longitude, dk, dh, dq, dp])


def perturbed_positions(others: Sequence[str]) -> dict[str, Array]:
    """From the Sun to the Earth and each other planet, in our axes on the ecliptic of date."""
    from scipy.fft import fftn, ifftn

    names = ["E", *others]
    shape = tuple(POINTS[name] for name in names)
    grid = tuple(range(-len(names), 0))
    frequency = multiples_of(shape) @ [MOTION["E"], *(MOTION[p] - MOTION["E"] for p in others)]

    def periodic_integral(rate: Array) -> Array:
        return ifftn(integrate(fftn(rate, axes=grid), frequency), axes=grid).real

    T = EPOCHS.reshape(-1, *[1] * len(names))
    lp, *from_earth = grid_angles(shape)
    earth = lp + PERIHELION + np.zeros((len(EPOCHS), *shape))
    mean = {p: mean_elements(p, earth + d, T) for p, d in zip(names, [0, *from_earth], strict=True)}
    now = dict(mean)
    for _ in range(PASSES if others else 0):
        states = {p: state(now[p], GM_SUN + GM[p]) for p in names}
        for p, (x, v) in states.items():
            mu = GM_SUN + GM[p]
            force = sum(third_body(GM[o], states[o][0], x) for o in names if o != p)
            rates = element_rates(now[p], x, v, np.asarray(force), mu)
            now[p] = mean[p] + np.array([periodic_integral(rate) for rate in rates])
            # The new a changes the mean motion, which is integrated a second time. The mean value
            # of a is whatever gives the observed mean motion.
            excess = np.sqrt(mu / now[p][0] ** 3) - MOTION[p]
            mean_excess = (excess + rates[1]).mean(axis=grid, keepdims=True)
            now[p][0] += 2 / 3 * KEPLER_A[p] * mean_excess / MOTION[p]
            now[p][1] += periodic_integral(excess)

    f, g, pole = orbit_axes(*mean["E"][4:])
    cos, sin = -np.cos(earth), -np.sin(earth)  # of the Sun's mean longitude
    axes = cos * f + sin * g, cos * g - sin * f, pole
    positions = {p: state(now[p], GM_SUN + GM[p])[0] for p in names}
    return {p: np.array([dot(x, axis) for axis in axes]) for p, x in positions.items()}


def third_body(gm: float, body: Array, x: Array) -> Array:
    """A body's attraction at x, minus its attraction at the origin."""
    return gm * ((body - x) / dot(body - x, body - x) ** 1.5 - body / dot(body, body) ** 1.5)
