"""The three reference frames of an orbit: perifocal, RSW and TNW.

Each is a matrix of shape (..., 3, 3) whose rows are the unit vectors. For one orbit,
``frame @ vector`` gives an inertial vector's components, and ``components @ frame`` is the inverse.
"""

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, cross, unit, vector
from course_lib._support.units import RADIAN


def frame_pqr(i: Real, raan: Real, argp: Real) -> Array:
    """The perifocal frame: P towards pericentre, Q 90° ahead of it, and R along r × v.

    R is the orbit normal W of Workbook (1.8); Inoue (12)–(14).

    Parameters
    ----------
    i, raan, argp : array_like
        The inclination, Ω and ω, in radians.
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
    """The frame with R radial, S transverse (forwards) and W along r × v. Workbook chapter 02.

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        Position and velocity, in any units.
    """
    r, _, h = validation.state(r, v)
    return _frame(r, h)


def frame_tnw(r: ArrayLike, v: ArrayLike) -> Array:
    """The frame with T along v, N = W × T (inwards) and W along r × v. Workbook chapter 02.

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        Position and velocity, in any units.
    """
    _, v, h = validation.state(r, v)
    return _frame(v, h)


def _frame(first: Array, normal: Array) -> Array:
    first, third = unit(first), unit(normal)
    return np.stack([first, cross(third, first), third], axis=-2)
