"""The three frames of an orbit.

Each is a matrix of shape (..., 3, 3) whose rows are the unit vectors. For one orbit,
``frame @ vector`` resolves an inertial vector into the frame and ``components @ frame`` goes back.
"""

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks
from course_lib._arrays import Array, Real, unit, vector


def frame_pqr(i: Real, raan: Real, argp: Real) -> Array:
    """P to the pericentre, Q 90° ahead of it, R along r × v. T. Inoue (12)–(14)."""
    i, raan, argp = _checks.together(i=_checks.inclination(i), raan=raan, argp=argp)
    ci, cO, cw = np.cos(i), np.cos(raan), np.cos(argp)
    si, sO, sw = np.sin(i), np.sin(raan), np.sin(argp)
    P = vector(cO * cw - sO * sw * ci, sO * cw + cO * sw * ci, sw * si)
    Q = vector(-cO * sw - sO * cw * ci, -sO * sw + cO * cw * ci, cw * si)
    R = vector(sO * si, -cO * si, ci)
    return np.stack([P, Q, R], axis=-2)


def frame_rsw(r: ArrayLike, v: ArrayLike) -> Array:
    """R outward, S across the radius in the sense of the motion, W along r × v."""
    r, _, h = _checks.state(r, v)
    return _frame(r, h)


def frame_tnw(r: ArrayLike, v: ArrayLike) -> Array:
    """T along the velocity, N = W × T towards the inside of the orbit, W along r × v."""
    _, v, h = _checks.state(r, v)
    return _frame(v, h)


def _frame(first: Array, normal: Array) -> Array:
    first, normal = unit(first), unit(normal)
    return np.stack([first, np.cross(normal, first), normal], axis=-2)
