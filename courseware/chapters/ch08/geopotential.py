"""The geopotential minus that of the reference ellipsoid, and its degree variances."""

from dataclasses import replace
from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.satellite import Field, egm96

MAX_DEGREE = 36

ELLIPSOID = {"J2": 1.08262982e-3, "J4": -2.37091e-6}
"""The zonal harmonics of the WGS 84 ellipsoid, from which geoid heights are measured."""


@cache
def anomalous_field() -> Field:
    """EGM96 up to ``MAX_DEGREE``, minus the harmonics of the ellipsoid."""
    earth = egm96(MAX_DEGREE)
    reduced = [replace(earth[name], C=earth[name].C + J) for name, J in ELLIPSOID.items()]
    return replace(earth, harmonics=[*reduced, *earth.without(*ELLIPSOID).harmonics])


def normalised_coefficients(field: Field) -> Array:
    """C and S, each a square array with a row for each degree and a column for each order."""
    C_and_S = np.zeros((2, field.degree + 1, field.degree + 1))
    for harmonic in field.harmonics:
        C_and_S[:, harmonic.degree, harmonic.order] = harmonic.normalised
    return C_and_S


def degree_variances(field: Field) -> Array:
    """The sum of the squares of the normalised coefficients, for each degree from 0."""
    return np.sum(normalised_coefficients(field) ** 2, axis=(0, 2))
