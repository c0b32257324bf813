"""Answers to chapter 13's exercises, as students might write them."""

from functools import cache

import numpy as np
import sympy as sp
from scipy.integrate import odeint
from scipy.optimize import root

from answers import Later

a, e, i, n, n_sun, D, F, ell = sp.symbols("a e i n n_sun D F l")


def from_vector_loops(for_inclination=0.75, nearer=-1):
    """The instantaneous orbit minus the mean orbit."""

    def loop(size, B, angle):
        b = size * B * n_sun / (2 * n)
        return (size + b) * sp.cos(angle), (size - b) * sp.sin(angle)

    X, Y = loop(e, 3.75, D - ell)
    P, Q = loop(i, for_inclination, D - F)
    distance = nearer * a * (X * sp.cos(D) + Y * sp.sin(D) - e * sp.cos(ell))
    return distance, P * sp.sin(D) - Q * sp.cos(D) - i * sp.sin(F)


TIMES = np.arange(0, 10, 1 / 365.25)


@cache
def integrated(e_sun=0.0167, power=3, tolerance=1e-11):
    """In polar coordinates, with the Sun from Kepler's equation."""

    def rates(state, t):
        r, r_rate, longitude, h = state
        u = 2 * np.pi * t
        for _ in range(5):
            u = 2 * np.pi * t + e_sun * np.sin(u)
        sun = np.arctan2(np.sqrt(1 - e_sun**2) * np.sin(u), np.cos(u) - e_sun)
        tide = 2 * np.pi**2 * r / (1 - e_sun * np.cos(u)) ** power
        twice = 2 * (longitude - sun)
        outward = h**2 / r**3 - 84**2 / r**2 + tide * (1 + 3 * np.cos(twice))
        return r_rate, outward, h / r**2, -3 * r * tide * np.sin(twice)

    start = (0.92664, 0, 0, 0.92664 * 90.5644)
    return odeint(rates, start, TIMES, rtol=tolerance, atol=tolerance)[:, 2] - 84 * TIMES


def by_least_squares():
    """Fit sines of three angles, with the rate of l that fits best."""

    def fit(of_l):
        keys = [(-1, 0, 2), (0, 0, 2), (0, 1, 0), (1, 0, 0), (2, 0, 0), (-2, 0, 2), (-1, -1, 2)]
        phases = np.outer(TIMES, np.dot(keys, (of_l, 2 * np.pi, 84 - 2 * np.pi)))
        return np.linalg.lstsq(np.column_stack([np.sin(phases), TIMES]), integrated())[:2]

    sizes, _ = min(map(fit, np.arange(83.2, 83.4, 0.002)), key=lambda result: result[1][0])
    return 206265 * abs(sizes[:3])


def solver(most_l=6, double=2):
    """In axes that turn with the mean Moon, and by the fast Fourier transform."""

    def two_angles(m, centre):
        j, k = np.mgrid[-6:7:2, -most_l : most_l + 1].reshape(2, -1)
        against_sun = np.exp(-4j * np.pi * np.arange(20) / 20)[:, None]

        def position(x):
            spectrum = np.zeros((20, 20))
            spectrum[j, k] = x[:-1]
            w = np.fft.ifft2(spectrum, norm="forward")
            return w, -double * np.fft.fft2(np.angle(w), norm="forward").imag

        def equations(x):
            w, longitude = position(x)
            force = 1.5 * m**2 * (w + w.conj() * against_sun) - (1 + m) ** 2 * w / abs(w) ** 3
            inertia = (j + 1 + x[-1] * k + m) ** 2 - m**2
            residuals = inertia * x[:-1] + np.fft.fft2(force, norm="forward").real[j, k]
            return np.r_[residuals, longitude[0, 1] - centre]

        size = centre / double
        start = (j == 0) * np.select([k == 0, k == 1, k == -1], [1, size / 2, -3 * size / 2])
        x = root(equations, np.r_[start, 1 + m]).x
        longitude = position(x)[1]
        return x[-1], longitude[2, -1], longitude[2, 0]

    return two_angles


M_VALUES = np.array([-6, -5, -4, -2, 2, 4, 5, 6]) / 100


@cache
def rates(centre=0.328, most_l=6):
    return np.array([1 - solver(most_l)(m, centre)[0] / (1 + m) for m in M_VALUES])


def phoebe(m=(-550.3 / 11309.3, 550.3 / 10208.7), **changes):
    """The two periods are read from a curve through the evidence."""
    curve = np.polyfit(M_VALUES, rates() / M_VALUES**2, 3)
    years = 550.3 / 365.25 / (np.polyval(curve, m) * np.square(m))
    return years, M_VALUES, rates(**changes)


RIGHT = [
    ("other-evections", Later(from_vector_loops)),
    ("moons-spectrum", Later(lambda: (by_least_squares(), TIMES, integrated()))),
    ("two-angle-balance", solver()),
    ("two-angle-balance", solver(most_l=4)),
    ("phoebe", Later(phoebe)),
]
SLIPS = [
    ("other-evections", Later(lambda: from_vector_loops(3.75)), "oval of its own"),
    ("other-evections", Later(lambda: from_vector_loops(nearer=1)), "nearer at perigee"),
    ("moons-spectrum", Later(lambda: ((4586, 2370, 668), TIMES, integrated())), "real Moon's"),
    ("moons-spectrum", Later(lambda: (by_least_squares() / 2, TIMES, integrated())), "half"),
    ("moons-spectrum", Later(lambda: (..., TIMES, integrated(e_sun=0))), "on a circle"),
    ("moons-spectrum", Later(lambda: (..., TIMES, integrated(power=0))), "inverse cube"),
    ("moons-spectrum", Later(lambda: (..., TIMES, integrated() + 84 * TIMES)), "Take away 84t"),
    ("moons-spectrum", Later(lambda: (..., TIMES, integrated(tolerance=1e-5))), "tolerances"),
    ("two-angle-balance", solver(double=1), "twice the mean"),
    ("two-angle-balance", solver(most_l=3), "more multiples of l"),
    ("phoebe", Later(lambda: phoebe(most_l=4)), "more multiples of l"),
    ("phoebe", Later(lambda: phoebe(centre=0.164)), "is 2e"),
    ("phoebe", Later(lambda: phoebe(m=(-0.05115, 0.05115))), "n′/n for m"),
]
SHORTCUTS = {"two-angle-balance": None}  # The library's solver takes no negative m.
