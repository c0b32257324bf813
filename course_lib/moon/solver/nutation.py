"""The nutation of a rigid Earth, from the solar terms and Poisson's equations.

Take ecliptic axes with X towards the equinox. A body at distance r in the direction (X, Y, Z) has
the declination sin δ = Y sin ε + Z cos ε, and its torque turns the Earth's axis at the rates

    sin ε dψ/dt = k sin δ (Y cos ε − Z sin ε),      dε/dt = −k X sin δ,      k ∝ GM/r³.

These are evaluated on a grid of l, l′, F, D and Ω, expanded in series, and integrated term by term.
Workbook chapter 14 uses the result, and does not derive it.
"""

from dataclasses import replace

import numpy as np

from course_lib._support.arrays import Array, Real
from course_lib.moon.series import DELAUNAY, Series, fourier
from course_lib.moon.series.terms import joined
from course_lib.moon.solver import polynomials
from course_lib.moon.solver.harmonic_balance import SUN_OVER_ALL, sun_on_ellipse
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.solution import Solution

NAMES = (*DELAUNAY, "Omega")
GRID = (16, 8, 16, 18, 5)
CONSTANT_OF_NUTATION = 9.21  # arcseconds in 1900; it sets the scale, in place of the ellipticity
SMALLEST_ARCSEC = 5e-5
SLOWEST = TURN_ARCSEC / 10  # arcseconds per century; a slower term is part of the precession


def rigid_earth_nutation(solution: Solution) -> tuple[Series, Series]:
    """The series for Δψ and Δε, in arcseconds, down to terms of 0.00005″. Workbook chapter 14.

    Evaluate them with arguments that have no additive terms. The terms in T come from the slow
    changes of the obliquity and of the Sun's eccentricity.

    Parameters
    ----------
    solution : Solution
        The solar terms of our Moon, such as ``solar_terms()``.
    """
    psi_1900, epsilon_1900 = _coefficients(solution, T=0.0)
    psi_2000, epsilon_2000 = _coefficients(solution, T=1.0)
    scale = CONSTANT_OF_NUTATION / epsilon_1900[0, 0, 0, 0, 1]  # the coefficient of cos Ω

    def series(trig: str, in_1900: Array, in_2000: Array) -> Series:
        constant = fourier.series_from_spectrum(trig, scale * in_1900)
        per_century = fourier.series_from_spectrum(trig, scale * (in_2000 - in_1900))
        whole = joined(constant, replace(per_century, power=1), NAMES)
        return whole.truncated(SMALLEST_ARCSEC).sorted()

    return series("sin", psi_1900, psi_2000), series("cos", epsilon_1900, epsilon_2000)


def _coefficients(solution: Solution, T: float) -> tuple[Array, Array]:
    """The sine coefficients of Δψ and the cosine ones of Δε, on a common but arbitrary scale."""
    in_1900, per_century, *_ = polynomials.NEWCOMBS_OBLIQUITY
    obliquity = ARCSEC * (in_1900 + per_century * T)
    sin_e, cos_e = np.sin(obliquity), np.cos(obliquity)
    ratio = float(polynomials.sun_eccentricity_ratio(T))
    psi_rate, epsilon_rate = np.zeros((2, *GRID))
    for k, XY, Z in (_moon(solution, ratio), _sun(solution, ratio)):
        X, Y = XY.real, XY.imag
        sin_delta = Y * sin_e + Z * cos_e
        psi_rate += k * sin_delta * (Y * cos_e - Z * sin_e) / sin_e
        epsilon_rate -= k * sin_delta * X

    rates = np.array([polynomials.POLYNOMIALS[name][1] for name in NAMES])
    frequency = fourier.multiples_of(GRID) @ rates
    frequency[abs(frequency) < SLOWEST] = np.inf
    psi, epsilon = fourier.transform(psi_rate).real, fourier.transform(epsilon_rate).imag
    return psi / frequency, epsilon / frequency


def _moon(solution: Solution, eccentricity_ratio: float) -> tuple[Array, Array, Real]:
    """The Moon's k, X + iY and Z on the grid."""

    def summed(series: Series) -> Array:
        values = fourier.on_grid(series.scaled(sun_eccentricity=eccentricity_ratio), GRID[:4])
        return values[..., None]  # the same for every Ω

    p = solution.parameters
    _, _, F, _, node = fourier.grid_angles(GRID)
    longitude = F + node + ARCSEC * summed(solution.longitude)
    beta = ARCSEC * summed(solution.latitude)
    parallax = summed(solution.sine_parallax)
    a_over_r = parallax / p.sine_parallax_arcsec * solution.mean_inverse_distance
    k = p.mass_ratio / (1 + p.mass_ratio) * a_over_r**3
    return k, np.cos(beta) * np.exp(1j * longitude), np.sin(beta)


def _sun(solution: Solution, eccentricity_ratio: float) -> tuple[Array, Array, Real]:
    """The Sun's k, X + iY and Z on the grid."""
    p = solution.parameters
    _, lp, F, D, node = fourier.grid_angles(GRID)
    mean_longitude = F + node - D
    sun = sun_on_ellipse(eccentricity_ratio * p.sun_eccentricity, lp) * np.exp(1j * mean_longitude)
    k = SUN_OVER_ALL * (p.m / (1 + p.m)) ** 2 / abs(sun) ** 3
    return k, sun / abs(sun), 0.0
