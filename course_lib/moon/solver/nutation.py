"""The nutation of a rigid Earth, from the solar terms and Poisson's equations.

A body at the distance r, in the direction (X, Y, Z) of ecliptic axes with X to the equinox, has
sin δ = Y sin ε + Z cos ε, and turns the Earth's axis at the rates

    sin ε dψ/dt = k sin δ (Y cos ε − Z sin ε),      dε/dt = −k X sin δ,      k ∝ GM/r³.

These are found on a grid of l, l′, F, D and Ω, transformed, and integrated term by term.
Workbook chapter 14 uses the result, and does not derive it.
"""

import numpy as np

from course_lib._support.arrays import Array, Real
from course_lib.moon.series import DELAUNAY, Series
from course_lib.moon.series.fourier import (
    grid_angles,
    leads_positive,
    multiples_of,
    on_grid,
    transform,
)
from course_lib.moon.solver.harmonic_balance import SUN_OVER_ALL, sun_on_ellipse
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.polynomials import (
    NEWCOMBS_OBLIQUITY,
    POLYNOMIALS,
    sun_eccentricity_ratio,
)
from course_lib.moon.solver.solution import Solution

NAMES = (*DELAUNAY, "Omega")
GRID = (16, 8, 16, 18, 5)
CONSTANT_OF_NUTATION = 9.21
"""Arcseconds in 1900. It stands for the Earth's dynamical ellipticity, which sets the scale."""

SMALLEST_ARCSEC = 5e-5

SLOWEST = TURN_ARCSEC / 10
"""Arcseconds a century. A term that takes over a thousand years belongs to the precession."""


def rigid_earth_nutation(solution: Solution) -> tuple[Series, Series]:
    """Δψ and Δε, to terms of 0″.00005, for our Moon. Their arguments have no additive terms.

    The terms in T come from the slow changes of the obliquity and of the Sun's eccentricity.
    """
    psi_1900, epsilon_1900 = _coefficients(solution, T=0.0)
    psi_2000, epsilon_2000 = _coefficients(solution, T=1.0)
    of_cos_node = epsilon_1900[0, 0, 0, 0, 1]
    scale = CONSTANT_OF_NUTATION / of_cos_node
    keys = multiples_of(GRID)
    half = leads_positive(keys)

    def series(trig: str, in_1900: Array, in_2000: Array) -> Series:
        steady = in_1900[half]
        per_century = (in_2000 - in_1900)[half]
        whole = Series(
            trig,
            NAMES,
            multiples=np.vstack([keys[half], keys[half]]),
            amplitude=scale * np.concatenate([steady, per_century]),
            power=np.repeat([0, 1], len(steady)),
        )
        return whole.truncated(SMALLEST_ARCSEC).sorted()

    return series("sin", psi_1900, psi_2000), series("cos", epsilon_1900, epsilon_2000)


def _coefficients(solution: Solution, T: float) -> tuple[Array, Array]:
    """The sine coefficients of Δψ and the cosine ones of Δε, on a common but arbitrary scale."""
    obliquity = ARCSEC * (NEWCOMBS_OBLIQUITY[0] + NEWCOMBS_OBLIQUITY[1] * T)
    sin_e, cos_e = np.sin(obliquity), np.cos(obliquity)
    ratio = float(sun_eccentricity_ratio(T))
    psi_rate, epsilon_rate = np.zeros((2, *GRID))
    for k, XY, Z in (_moon(solution, ratio), _sun(solution, ratio)):
        X, Y = XY.real, XY.imag
        sin_delta = Y * sin_e + Z * cos_e
        psi_rate += k * sin_delta * (Y * cos_e - Z * sin_e) / sin_e
        epsilon_rate -= k * sin_delta * X

    rates = np.array([POLYNOMIALS[name][1] for name in NAMES])
    frequency = multiples_of(GRID) @ rates
    frequency[abs(frequency) < SLOWEST] = np.inf
    return transform(psi_rate).real / frequency, transform(epsilon_rate).imag / frequency


def _moon(solution: Solution, eccentricity_ratio: float) -> tuple[Array, Array, Real]:
    """k, X + iY and Z on the grid."""

    def summed(series: Series) -> Array:
        values = on_grid(series.scaled(sun_eccentricity=eccentricity_ratio), GRID[:4])
        return values[..., None]  # the same for every Ω

    p = solution.parameters
    _, _, F, _, node = grid_angles(GRID)
    longitude = F + node + ARCSEC * summed(solution.longitude)
    beta = ARCSEC * summed(solution.latitude)
    parallax = summed(solution.sine_parallax)
    a_over_r = parallax / p.sine_parallax_arcsec * solution.mean_inverse_distance
    k = p.mass_ratio / (1 + p.mass_ratio) * a_over_r**3
    return k, np.cos(beta) * np.exp(1j * longitude), np.sin(beta)


def _sun(solution: Solution, eccentricity_ratio: float) -> tuple[Array, Array, Real]:
    """k, X + iY and Z on the grid."""
    p = solution.parameters
    _, lp, F, D, node = grid_angles(GRID)
    mean_longitude = F + node - D
    sun = sun_on_ellipse(eccentricity_ratio * p.sun_eccentricity, lp) * np.exp(1j * mean_longitude)
    k = SUN_OVER_ALL * (p.m / (1 + p.m)) ** 2 / abs(sun) ** 3
    return k, sun / abs(sun), 0.0
