"""The Sun's tide on the real Moon, wave by wave."""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon import solar_terms
from course_lib.moon.series.fourier import grid_angles, on_grid, transform
from course_lib.moon.solver.harmonic_balance import sun_on_ellipse
from course_lib.moon.solver.parameters import ARCSEC

GRID = (24, 16, 20, 32)
"""The number of points round l, l′, F and D."""


def forces(multiples: Array) -> Array:
    """The size of the tide's wave in each argument, over n²a.

    It is made of the outward and eastward parts, of degrees 2 and 3, along the solved orbit.
    """
    solution = solar_terms()
    given = solution.parameters
    lead = ARCSEC * on_grid(solution.longitude, GRID)
    latitude = ARCSEC * on_grid(solution.latitude, GRID)
    r = solution.sine_parallax.coefficient() / on_grid(solution.sine_parallax, GRID)
    _, lp, _, D = grid_angles(GRID)
    sun = sun_on_ellipse(given.sun_eccentricity, lp)
    elongation = D + lead - np.angle(sun)
    cosine = np.cos(latitude) * np.cos(elongation)

    second = (given.m / (1 + given.m)) ** 2 * r / abs(sun) ** 3
    third = 1.5 * given.alpha1 * second * r / abs(sun)
    outward = second * (3 * cosine**2 - 1) + third * (5 * cosine**3 - 3 * cosine)
    eastward = -np.sin(elongation) * (3 * second * cosine + third * (5 * cosine**2 - 1))
    index = tuple(multiples.T)
    return 2 * np.hypot(abs(transform(outward)[index]), abs(transform(eastward)[index]))
