"""The Fourier components of the Sun's tidal force on the Moon."""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon import solar_terms
from course_lib.moon.series.fourier import grid_angles, on_grid, transform
from course_lib.moon.solver.harmonic_balance import sun_on_ellipse
from course_lib.moon.solver.parameters import ARCSEC

GRID = (24, 16, 20, 32)
"""The number of grid points in l, l′, F and D."""


def force_amplitudes(multiples: Array) -> Array:
    """The amplitude of the tidal force for each row of multiples, in units of n²a.

    It combines the radial and eastward components, of degrees 2 and 3, along the solved orbit.
    """
    solution = solar_terms()
    parameters = solution.parameters
    lead = ARCSEC * on_grid(solution.longitude, GRID)
    latitude = ARCSEC * on_grid(solution.latitude, GRID)
    r = solution.sine_parallax.coefficient() / on_grid(solution.sine_parallax, GRID)
    _, lp, _, D = grid_angles(GRID)
    sun = sun_on_ellipse(parameters.sun_eccentricity, lp)
    elongation = D + lead - np.angle(sun)
    cosine = np.cos(latitude) * np.cos(elongation)

    quadrupole = (parameters.m / (1 + parameters.m)) ** 2 * r / abs(sun) ** 3
    octupole = 1.5 * parameters.alpha1 * quadrupole * r / abs(sun)
    outward = quadrupole * (3 * cosine**2 - 1) + octupole * (5 * cosine**3 - 3 * cosine)
    eastward = -np.sin(elongation) * (3 * quadrupole * cosine + octupole * (5 * cosine**2 - 1))
    index = tuple(multiples.T)
    return 2 * np.hypot(abs(transform(outward)[index]), abs(transform(eastward)[index]))
