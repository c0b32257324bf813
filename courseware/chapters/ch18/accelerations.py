"""The measured accelerations in longitude, and least-squares fits to them, in degrees and days."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course_lib._support.arrays import Array
from course_lib.satellite import EGM96
from course_lib.satellite.environment.sun_moon import DAY
from courseware.datasets import observations

Arcs = NDArray[Any]
"""Rows of data/ring-accelerations.csv."""

Harmonics = Sequence[tuple[int, int]]
"""The degree and order of each harmonic."""

ELLIPSE = ((2, 2),)
RESONANT = ((2, 2), (3, 1), (3, 3))

GEOSTATIONARY_RADIUS = 42164.7  # km
SCALE = 3 * math.degrees((EGM96.rotation_rate * DAY) ** 2)
"""The 3n² of Workbook (18.1), in degrees per day²."""

MEASURED = "acceleration_deg_per_day2"
OUTLIER_THRESHOLD = 4
"""A residual of more than this many standard deviations is not an error of measurement."""


def inclination_factor(degree: int, order: int, inclination: Any) -> Any:
    """Workbook (18.2) and (18.4)."""
    c = np.cos(np.radians(inclination))
    if (degree, order) == (3, 1):
        return 15 / 16 * (1 - c**2) * (1 + 3 * c) - 3 / 4 * (1 + c)
    return math.prod(range(1, 2 * order, 2)) * ((1 + c) / 2) ** order


def design_matrix(longitude: Any, inclination: Any, harmonics: Harmonics) -> Array:
    """The acceleration per unit of each C and S, which run along the last axis. Workbook (18.1)."""
    columns = []
    for degree, m in harmonics:
        F = inclination_factor(degree, m, inclination)
        size = SCALE * m * (EGM96.radius / GEOSTATIONARY_RADIUS) ** degree * F
        angle = m * np.radians(longitude)
        columns += [size * np.sin(angle), -size * np.cos(angle)]
    return np.stack(columns, axis=-1)


def design_matrix_of(arcs: Arcs, harmonics: Harmonics) -> Array:
    return design_matrix(arcs["longitude_deg"], arcs["inclination_deg"], harmonics)


def fit(arcs: Arcs, harmonics: Harmonics) -> Array:
    return np.linalg.lstsq(design_matrix_of(arcs, harmonics), arcs[MEASURED])[0]


def residuals(arcs: Arcs, harmonics: Harmonics) -> Array:
    return np.asarray(arcs[MEASURED] - design_matrix_of(arcs, harmonics) @ fit(arcs, harmonics))


@cache
def all_arcs() -> Arcs:
    return observations("ring-accelerations")


@cache
def controlled_rows() -> list[int]:
    """The rows of satellites that are still controlled, which are the outliers of the fit.

    The worst arc is dropped and the others are fitted again, until there is no outlier.
    """
    rows = np.arange(len(all_arcs()))
    dropped: list[int] = []
    while True:
        errors = abs(residuals(all_arcs()[rows], RESONANT))
        if errors.max() < OUTLIER_THRESHOLD * np.sqrt(np.mean(errors**2)):
            return sorted(dropped)
        dropped.append(int(rows[errors.argmax()]))
        rows = np.delete(rows, errors.argmax())


@cache
def uncontrolled_arcs() -> Arcs:
    return np.delete(all_arcs(), controlled_rows())
