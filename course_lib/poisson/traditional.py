"""The traditional method: Lagrange's brackets, whose matrix must then be inverted."""

import numpy as np

from course_lib._support.arrays import Array, scaled, vector
from course_lib.orbit import Elements, frame_pqr
from course_lib.poisson.direct import bracket_matrix


def lagrange_brackets(elements: Elements) -> Array:
    """The Lagrange brackets [c, d] = ∂r/∂c · ∂v/∂d − ∂v/∂c · ∂r/∂d, with shape (..., 6, 6).

    The Poisson brackets are minus the inverse of this matrix. Workbook chapter 06. The calculation
    is independent of the direct method: it differentiates Workbook (1.6); Inoue (9) and (10).

    Parameters
    ----------
    elements : Elements
        The orbit. The matrix is singular at e = 0 and at sin i = 0.
    """
    a, e, eta, n = elements.a, elements.e, elements.eta, elements.mean_motion
    radius = elements.radius
    u = elements.eccentric_anomaly
    cos_u, sin_u = np.cos(u), np.sin(u)
    r, v = elements.state()
    P, Q, normal = np.moveaxis(frame_pqr(elements.i, elements.raan, elements.argp), -2, 0)

    # r_a is ∂r/∂a, and so on. At fixed M, lengths are proportional to a and speeds to 1/√a.
    r_a = scaled(1 / a, r)
    v_a = scaled(-0.5 / a, v)

    # A change of M is a step ΔM/n in time.
    r_M = scaled(1 / n, v)
    v_M = scaled(-elements.mu / (n * radius**3), r)

    # At fixed M, a change of e moves u as a change of M by sin u would. The other terms are the
    # derivatives at fixed u, with dη/de = −e/η.
    r_e = scaled(sin_u, r_M) - scaled(a, P) - scaled(a * e / eta * sin_u, Q)
    v_e = scaled(sin_u, v_M) + scaled(a / radius * cos_u, v - scaled(n * a * e / eta, Q))

    # i, Ω and ω rotate the orbit about the line of nodes, the z axis and the orbit normal.
    node = vector(np.cos(elements.raan), np.sin(elements.raan), 0.0)
    z_axis = np.array([0.0, 0.0, 1.0])
    r_i, v_i = np.cross(node, r), np.cross(node, v)
    r_raan, v_raan = np.cross(z_axis, r), np.cross(z_axis, v)
    r_argp, v_argp = np.cross(normal, r), np.cross(normal, v)

    of_r = np.stack([r_a, r_e, r_i, r_raan, r_argp, r_M], axis=-2)
    of_v = np.stack([v_a, v_e, v_i, v_raan, v_argp, v_M], axis=-2)
    return bracket_matrix(of_r, of_v)
