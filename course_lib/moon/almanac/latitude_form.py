"""The latitude in Brown's form, which puts most of the disturbance inside the sine.

    β = (1 + C) (γ₁ sin S + γ₂ sin 3S + γ₃ sin 5S + N)        Workbook (14.6); Inoue (3.20)

Inoue prints γ₁, γ₂ and γ₃ but not the three series, and many choices of them give the same β.
Ours start from S − F = the terms in longitude that are free of F. N takes the twelve largest terms
that this leaves, as Brown's N has twelve, and the rest goes into the size C and the phase S.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, plain
from course_lib._support.units import RADIAN
from course_lib.moon.series import Series
from course_lib.moon.series.fourier import analysed, grid_angles, multiples_of, on_grid
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.solution import solar_terms

GAMMA_1, GAMMA_2, GAMMA_3 = 18519.700, -6.241, 0.004
"""Arcseconds."""

GRID = (20, 12, 20, 28)
"""Points round l, l′, F and D."""

TERMS_IN_N = 12

ROUNDS = 8
"""Of correcting C and S. Each gains a factor of about γ₁/N, or 30."""


class BrownsLatitude(NamedTuple):
    """S − F, γ₁C and N, in arcseconds."""

    delta_S: Series
    gamma1_C: Series
    N: Series

    def evaluate(
        self, arguments: Mapping[str, Real], sun_eccentricity: Real = 1.0, gamma: Real = 1.0
    ) -> Real:
        """The solar part of Workbook (14.6), in arcseconds. It is called like ``Series.evaluate``.

        ``gamma`` is Inoue's α.
        """
        delta_S, gamma1_C, N = (one.evaluate(arguments, sun_eccentricity, gamma) for one in self)
        S = validation.finite("F", arguments["F"], RADIAN) + ARCSEC * delta_S
        return plain(
            (1 + gamma1_C / GAMMA_1) * (_principal(S, validation.finite("gamma", gamma)) + N)
        )


@cache
def browns_latitude() -> BrownsLatitude:
    """The stored solar terms in latitude, recast as Workbook (14.6). The sums agree to 0″.001."""
    solution = solar_terms()
    _, _, F, _ = grid_angles(GRID)
    beta = on_grid(solution.latitude, GRID)
    free_of_F = solution.longitude.multiple("F") == 0
    delta_S = on_grid(solution.longitude[free_of_F], GRID)
    left = beta - _principal(F + ARCSEC * delta_S)
    N = analysed("sin", left, smallest_arcsec=1.0)[:TERMS_IN_N]

    N_on_grid = on_grid(N, GRID)
    gamma1_C = np.zeros(GRID)
    positive_in_F = multiples_of(GRID)[..., 2] > 0
    for _ in range(ROUNDS):
        S = F + ARCSEC * delta_S
        left = beta - (1 + gamma1_C / GAMMA_1) * (_principal(S) + N_on_grid)
        # Write what is left as the imaginary part of γ₁ (δC + i δS) exp(iS).
        forward_waves = np.fft.ifftn(np.where(positive_in_F, np.fft.fftn(left), 0))
        change = 2j * forward_waves * np.exp(-1j * S)
        gamma1_C = gamma1_C + change.real
        delta_S = delta_S + change.imag / (ARCSEC * GAMMA_1)
    return BrownsLatitude(
        analysed("sin", delta_S, smallest_arcsec=1e-4),
        analysed("cos", gamma1_C, smallest_arcsec=1e-5),
        N,
    )


def _principal(S: Real, alpha: Real = 1.0) -> Real:
    """The latitude on a fixed orbit whose γ is ``alpha`` times Brown's."""
    return (
        GAMMA_1 * alpha * np.sin(S)
        + GAMMA_2 * alpha**3 * np.sin(3 * S)
        + GAMMA_3 * alpha**5 * np.sin(5 * S)
    )
