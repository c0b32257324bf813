"""The three frames of an orbit.

Each is a matrix of shape (..., 3, 3) whose rows are the unit vectors. For one orbit,
``frame @ vector`` resolves an inertial vector into the frame and ``components @ frame`` goes back.
"""

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, unit, vector
from course_lib._support.units import RADIAN


def frame_pqr(i: Real, raan: Real, argp: Real) -> Array:
    """P to the pericentre, Q 90° ahead of it, R along r × v.

    R is the pole W of Workbook (1.8), and P and Q are chapter 01's K and L turned through ω;
    Inoue (12)–(14).
    """
    i, raan, argp = validation.together(
        (), RADIAN, i=validation.inclination(i), raan=raan, argp=argp
    )
    cos_i, sin_i = np.cos(i), np.sin(i)
    cos_raan, sin_raan = np.cos(raan), np.sin(raan)
    cos_argp, sin_argp = np.cos(argp), np.sin(argp)
    P = vector(
        cos_raan * cos_argp - sin_raan * sin_argp * cos_i,
        sin_raan * cos_argp + cos_raan * sin_argp * cos_i,
        sin_argp * sin_i,
    )
    Q = vector(
        -cos_raan * sin_argp - sin_raan * cos_argp * cos_i,
        -sin_raan * sin_argp + cos_raan * cos_argp * cos_i,
        cos_argp * sin_i,
    )
    R = vector(sin_raan * sin_i, -cos_raan * sin_i, cos_i)
    return np.stack([P, Q, R], axis=-2)


def frame_rsw(r: ArrayLike, v: ArrayLike) -> Array:
    """R outward, S across the radius in the sense of the motion, W along r × v.

    Workbook chapter 02.
    """
    r, _, h = validation.state(r, v)
    return _frame(r, h)


def frame_tnw(r: ArrayLike, v: ArrayLike) -> Array:
    """T along the velocity, N = W × T towards the inside of the orbit, W along r × v.

    Workbook chapter 02.
    """
    _, v, h = validation.state(r, v)
    return _frame(v, h)


def _frame(first: Array, normal: Array) -> Array:
    first = unit(first)
    third = unit(normal)
    second = np.cross(third, first)
    return np.stack([first, second, third], axis=-2)
