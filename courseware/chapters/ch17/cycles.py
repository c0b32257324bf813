"""The long-term motion under a distant body's tide, as the explorer shows it.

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
ACROSS = np.array([[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 0.0]])
"""Takes a vector to its cross product with the pole of the third body's orbit."""
GAP = np.full((1, 2), np.nan)
LEVELS = 7


class Cycle(NamedTuple):
    """The elements at each of ``TIMES``."""

    e: Array
    i: Array
    raan: Array
    argp: Array


def mean_tide(e: Real, i: Real, argp: Real) -> Real:
    """Workbook (17.3), averaged over both orbits."""
    height = np.sin(i) ** 2 * (1 - e**2 + 5 * e**2 * np.sin(argp) ** 2)
    return (2 + 3 * e**2 - 3 * height) / 8


def _rates(_: float, state: Array) -> Array:
    """Of the vectors η Ŵ and e P̂, which unlike the angles have no trouble near a circle."""
    j, e = state[:3], state[3:]
    j_across, e_across = ACROSS @ j, ACROSS @ e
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
    apsides = path[3:]
    raan = np.arctan2(poles[0], -poles[1])
    tilt = np.arccos(poles[2])
    along_node = apsides[0] * np.cos(raan) + apsides[1] * np.sin(raan)
    past_node = np.arctan2(apsides[2] / np.sin(tilt), along_node)
    return Cycle(np.linalg.norm(apsides, axis=0), tilt, raan, past_node)


@lru_cache(maxsize=64)
def neighbours(e: float, i: float) -> Array:
    """The other tracks of this orbit's portrait, in (e cos ω, e sin ω), parted by nans."""
    polar_momentum = np.sqrt(1 - e**2) * np.cos(i)
    rim = np.sqrt(1 - polar_momentum**2)
    sizes, angles = np.meshgrid(np.linspace(0, rim, 61), np.linspace(0, 2 * np.pi, 181))
    tilts = np.arccos(np.minimum(polar_momentum / np.sqrt(1 - sizes**2), 1))
    heights = np.asarray(mean_tide(sizes, tilts, angles))
    x, y = sizes * np.cos(angles), sizes * np.sin(angles)
    circular = heights[0, 0]
    outer = circular + (heights.max() - circular) * np.linspace(0, 1, LEVELS)[1:-1] ** 2
    inner = circular + (heights.min() - circular) * np.array([0.02, 0.35, 0.8])
    levels = [*outer, *inner] if heights.min() < circular - 1e-9 else outer
    contours = Figure().subplots().contour(x, y, heights, sorted(levels))
    pieces = [piece for level in contours.allsegs for piece in level]
    edge = np.column_stack([x[:, -1], y[:, -1]])
    return np.vstack([part for piece in (*pieces, edge) for part in (piece, GAP)])
