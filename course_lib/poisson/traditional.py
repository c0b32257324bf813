"""The traditional route: Lagrange's brackets, whose matrix must then be inverted."""

import numpy as np

from course_lib._support.arrays import Array, scaled, vector
from course_lib.orbit import Elements, frame_pqr
from course_lib.poisson.direct import skew_products


def lagrange_brackets(elements: Elements) -> Array:
    """[c, d] = ∂r/∂c · ∂v/∂d − ∂v/∂c · ∂r/∂d for a, e, i, Ω, ω, M; shape (..., 6, 6).

    The Poisson brackets are minus the inverse of this matrix, which is singular at e = 0 and at
    sin i = 0. Workbook chapter 06. The derivatives owe nothing to the direct method: they are those
    of the position and velocity in Workbook (1.6); Inoue (9) and (10).
    """
    a, e, eta, n = elements.a, elements.e, elements.eta, elements.mean_motion
    radius = elements.radius
    u = elements.eccentric_anomaly
    cos_u, sin_u = np.cos(u), np.sin(u)
    r, v = elements.state()
    P, Q, pole = np.moveaxis(frame_pqr(elements.i, elements.raan, elements.argp), -2, 0)

    # r_a is ∂r/∂a, and so on. At fixed M, lengths go as a and speeds as 1/√a.
    r_a = scaled(1 / a, r)
    v_a = scaled(-0.5 / a, v)

    # A change of M is a step ΔM/n in time.
    r_M = scaled(1 / n, v)
    v_M = scaled(-elements.mu / (n * radius**3), r)

    # At fixed M, a change of e moves u as a change of M by sin u would. The other terms are the
    # derivatives at fixed u, with dη/de = −e/η.
    r_e = scaled(sin_u, r_M) - scaled(a, P) - scaled(a * e / eta * sin_u, Q)
    v_e = scaled(sin_u, v_M) + scaled(a / radius * cos_u, v - scaled(n * a * e / eta, Q))

    # i, Ω and ω turn the orbit about the node, the z axis and the pole.
    node = vector(np.cos(elements.raan), np.sin(elements.raan), 0.0)
    z_axis = np.array([0.0, 0.0, 1.0])
    r_i, v_i = np.cross(node, r), np.cross(node, v)
    r_raan, v_raan = np.cross(z_axis, r), np.cross(z_axis, v)
    r_argp, v_argp = np.cross(pole, r), np.cross(pole, v)

    of_r = np.stack([r_a, r_e, r_i, r_raan, r_argp, r_M], axis=-2)
    of_v = np.stack([v_a, v_e, v_i, v_raan, v_argp, v_M], axis=-2)
    return skew_products(of_r, of_v)
