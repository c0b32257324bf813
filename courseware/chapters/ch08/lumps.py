"""The real field less its flattening, as chapter 08 maps it."""

from dataclasses import replace
from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import Field, egm96

HIGHEST = 36

ELLIPSOID = {"J2": 1.08262982e-3, "J4": -2.37091e-6}
"""The harmonics of the ellipsoid of WGS 84, from which the geoid's heights are counted."""


@cache
def lumps() -> Field:
    earth = egm96(HIGHEST)
    left = [replace(earth[name], C=earth[name].C + J) for name, J in ELLIPSOID.items()]
    return replace(earth, harmonics=[*left, *earth.without(*ELLIPSOID).harmonics])


def normalised(field: Field) -> Array:
    """C and S, each a square array with a row for each degree and a column for each order."""
    both = np.zeros((2, field.degree + 1, field.degree + 1))
    for harmonic in field.harmonics:
        both[:, harmonic.degree, harmonic.order] = harmonic.normalised
    return both


def powers(field: Field) -> Array:
    """The sum of the squares of the normalised coefficients, for each degree from 0."""
    return np.sum(normalised(field) ** 2, axis=(0, 2))
