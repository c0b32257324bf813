"""Kozai–Lidov cycles: the secular motion under the quadrupole term of a distant body.

Lengths are in units of a, and time is in the unit of Workbook (17.4).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from scipy.integrate import solve_ivp

from course_lib._support.arrays import Array, Real
from course_lib.orbit import frame_pqr

LAST_TIME = 16.0
TIME_STEP = 0.04
TIMES = np.linspace(0, LAST_TIME, round(LAST_TIME / TIME_STEP) + 1)
CROSS_WITH_POLE = np.array([[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 0.0]])
"""The matrix that gives a vector's cross product with the pole of the third body's orbit."""
GAP = np.full((1, 2), np.nan)
LEVELS = 7


class Cycle(NamedTuple):
    """The elements at each of ``TIMES``."""

    e: Array
    i: Array
    raan: Array
    argp: Array


def averaged_quadrupole(e: Real, i: Real, argp: Real) -> Real:
    """Workbook (17.3), averaged over both orbits."""
    height = np.sin(i) ** 2 * (1 - e**2 + 5 * e**2 * np.sin(argp) ** 2)
    return (2 + 3 * e**2 - 3 * height) / 8


def _rates(_: float, state: Array) -> Array:
    """The rates of the vectors η Ŵ and e P̂. Unlike the angles, they are not singular at e = 0."""
    j, e = state[:3], state[3:]
    j_across, e_across = CROSS_WITH_POLE @ j, CROSS_WITH_POLE @ e
    j_cross_e = j[[1, 2, 0]] * e[[2, 0, 1]] - j[[2, 0, 1]] * e[[1, 2, 0]]
    j_rate = j[2] * j_across - 5 * e[2] * e_across
    e_rate = j[2] * e_across - 5 * e[2] * j_across + 2 * j_cross_e
    return 0.75 * np.concatenate([j_rate, e_rate])


@lru_cache(maxsize=64)
def cycle(e: float, i: float, argp: float) -> Cycle:
    towards_pericentre, _, pole = frame_pqr(i, 0.0, argp)
    start = np.concatenate([np.sqrt(1 - e**2) * pole, e * towards_pericentre])
    path = solve_ivp(_rates, (0, LAST_TIME), start, "DOP853", TIMES, rtol=1e-7, atol=1e-9).y
    poles = path[:3] / np.linalg.norm(path[:3], axis=0)
    e_vectors = path[3:]
    raan = np.arctan2(poles[0], -poles[1])
    inclination = np.arccos(poles[2])
    along_node = e_vectors[0] * np.cos(raan) + e_vectors[1] * np.sin(raan)
    past_node = np.arctan2(e_vectors[2] / np.sin(inclination), along_node)
    return Cycle(np.linalg.norm(e_vectors, axis=0), inclination, raan, past_node)


@lru_cache(maxsize=64)
def phase_curves(e: float, i: float) -> Array:
    """Other curves of this orbit's phase portrait, in (e cos ω, e sin ω), separated by NaNs."""
    polar_momentum = np.sqrt(1 - e**2) * np.cos(i)
    greatest_e = np.sqrt(1 - polar_momentum**2)
    eccentricities, angles = np.meshgrid(
        np.linspace(0, greatest_e, 61), np.linspace(0, 2 * np.pi, 181)
    )
    inclinations = np.arccos(np.minimum(polar_momentum / np.sqrt(1 - eccentricities**2), 1))
    values = np.asarray(averaged_quadrupole(eccentricities, inclinations, angles))
    x, y = eccentricities * np.cos(angles), eccentricities * np.sin(angles)
    circular = values[0, 0]
    outer = circular + (values.max() - circular) * np.linspace(0, 1, LEVELS)[1:-1] ** 2
    inner = circular + (values.min() - circular) * np.array([0.02, 0.35, 0.8])
    levels = [*outer, *inner] if values.min() < circular - 1e-9 else outer
    contours = Figure().subplots().contour(x, y, values, sorted(levels))
    pieces = [piece for level in contours.allsegs for piece in level]
    edge = np.column_stack([x[:, -1], y[:, -1]])
    return np.vstack([part for piece in (*pieces, edge) for part in (piece, GAP)])
