"""The measured accelerations, and least squares on them. Angles are in degrees, times in days."""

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
"""The degree and order of each."""

ELLIPSE = ((2, 2),)
RESONANT = ((2, 2), (3, 1), (3, 3))

RING_RADIUS = 42164.7  # km
SCALE = 3 * math.degrees((EGM96.rotation_rate * DAY) ** 2)
"""The 3n² of Workbook (18.1), in degrees a day per day."""

MEASURED = "acceleration_deg_per_day2"
STRAY = 4
"""A residual of more standard deviations than this is not a measuring error."""


def inclination_factor(degree: int, order: int, inclination: Any) -> Any:
    """Workbook (18.2) and (18.4)."""
    c = np.cos(np.radians(inclination))
    if (degree, order) == (3, 1):
        return 15 / 16 * (1 - c**2) * (1 + 3 * c) - 3 / 4 * (1 + c)
    return math.prod(range(1, 2 * order, 2)) * ((1 + c) / 2) ** order


def design(longitude: Any, inclination: Any, harmonics: Harmonics) -> Array:
    """Workbook (18.1): the acceleration for a unit of each C and S in turn, along the last axis."""
    columns = []
    for degree, m in harmonics:
        F = inclination_factor(degree, m, inclination)
        size = SCALE * m * (EGM96.radius / RING_RADIUS) ** degree * F
        angle = m * np.radians(longitude)
        columns += [size * np.sin(angle), -size * np.cos(angle)]
    return np.stack(columns, axis=-1)


def design_of(arcs: Arcs, harmonics: Harmonics) -> Array:
    return design(arcs["longitude_deg"], arcs["inclination_deg"], harmonics)


def fit(arcs: Arcs, harmonics: Harmonics) -> Array:
    return np.linalg.lstsq(design_of(arcs, harmonics), arcs[MEASURED])[0]


def residuals(arcs: Arcs, harmonics: Harmonics) -> Array:
    return np.asarray(arcs[MEASURED] - design_of(arcs, harmonics) @ fit(arcs, harmonics))


@cache
def every_arc() -> Arcs:
    return observations("ring-accelerations")


@cache
def steered_rows() -> list[int]:
    """The worst arc is dropped and the rest fitted again, until none strays."""
    rows = np.arange(len(every_arc()))
    dropped: list[int] = []
    while True:
        misses = abs(residuals(every_arc()[rows], RESONANT))
        if misses.max() < STRAY * np.sqrt(np.mean(misses**2)):
            return sorted(dropped)
        dropped.append(int(rows[misses.argmax()]))
        rows = np.delete(rows, misses.argmax())


@cache
def dead_arcs() -> Arcs:
    return np.delete(every_arc(), steered_rows())
