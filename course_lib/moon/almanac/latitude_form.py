"""The latitude in Brown's form, which puts most of the perturbation inside the sine.

    β = (1 + C) (γ₁ sin S + γ₂ sin 3S + γ₃ sin 5S + N)        Workbook (14.6); Inoue (3.20)

Inoue prints γ₁, γ₂ and γ₃ but not the three series, and many choices of them give the same β.
We start by setting S − F equal to the terms in longitude that do not contain F. The twelve largest
terms of the residual go into N, since Brown's N has twelve. The rest goes into C and S.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, plain
from course_lib._support.units import RADIAN
from course_lib.moon.series import Series
from course_lib.moon.series.fourier import grid_angles, multiples_of, on_grid, series_from_grid
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.solution import solar_terms

GAMMA_1, GAMMA_2, GAMMA_3 = 18519.700, -6.241, 0.004  # arcseconds
GRID = (20, 12, 20, 28)  # points in l, l′, F and D
TERMS_IN_N = 12
ITERATIONS = 8  # Each correction of C and S divides the error by about γ₁/N, or 30.


class BrownsLatitude(NamedTuple):
    """S − F, γ₁C and N, in arcseconds."""

    delta_S: Series
    gamma1_C: Series
    N: Series

    def evaluate(
        self, arguments: Mapping[str, Real], sun_eccentricity: Real = 1.0, gamma: Real = 1.0
    ) -> Real:
        """Workbook (14.6) in arcseconds, called like ``Series.evaluate``. gamma is Inoue's α."""
        delta_S, gamma1_C, N = (one.evaluate(arguments, sun_eccentricity, gamma) for one in self)
        S = validation.finite("F", arguments["F"], RADIAN) + ARCSEC * delta_S
        principal = _principal(S, validation.finite("gamma", gamma))
        return plain((1 + gamma1_C / GAMMA_1) * (principal + N))


@cache
def browns_latitude() -> BrownsLatitude:
    """The stored solar terms in latitude, rewritten as Workbook (14.6), to within 0.001″.

    Returns
    -------
    BrownsLatitude
        The series ``delta_S`` (S − F), ``gamma1_C`` and ``N`` in arcseconds, and ``evaluate``.
    """
    solution = solar_terms()
    _, _, F, _ = grid_angles(GRID)
    beta = on_grid(solution.latitude, GRID)
    free_of_F = solution.longitude.multiple("F") == 0
    delta_S = on_grid(solution.longitude[free_of_F], GRID)
    residual = beta - _principal(F + ARCSEC * delta_S)
    N = series_from_grid("sin", residual, smallest_arcsec=1.0)[:TERMS_IN_N]

    N_on_grid = on_grid(N, GRID)
    gamma1_C = np.zeros(GRID)
    positive_in_F = multiples_of(GRID)[..., 2] > 0
    for _ in range(ITERATIONS):
        S = F + ARCSEC * delta_S
        residual = beta - (1 + gamma1_C / GAMMA_1) * (_principal(S) + N_on_grid)
        # Write the residual as the imaginary part of γ₁ (δC + i δS) exp(iS).
        positive_part = np.fft.ifftn(np.where(positive_in_F, np.fft.fftn(residual), 0))
        change = 2j * positive_part * np.exp(-1j * S)
        gamma1_C = gamma1_C + change.real
        delta_S = delta_S + change.imag / (ARCSEC * GAMMA_1)
    return BrownsLatitude(
        series_from_grid("sin", delta_S, smallest_arcsec=1e-4),
        series_from_grid("cos", gamma1_C, smallest_arcsec=1e-5),
        N,
    )


def _principal(S: Real, alpha: Real = 1.0) -> Real:
    """The latitude on a fixed orbit whose γ is ``alpha`` times Brown's."""
    first, third, fifth = GAMMA_1 * alpha, GAMMA_2 * alpha**3, GAMMA_3 * alpha**5
    return first * np.sin(S) + third * np.sin(3 * S) + fifth * np.sin(5 * S)
