"""The traditional route: Lagrange's brackets, whose matrix must then be inverted."""

import numpy as np

from course_lib._arrays import Array, scaled, vector
from course_lib.orbit import Elements, frame_pqr
from course_lib.poisson.direct import skew_products


def lagrange_brackets(elements: Elements) -> Array:
    """[g, h] = ∂r/∂g · ∂V/∂h − ∂V/∂g · ∂r/∂h for a, e, i, Ω, ω, M; shape (..., 6, 6).

    The Poisson brackets are minus the inverse of this matrix, which is singular at e = 0 and at
    sin i = 0. The derivatives are those of (9) and (10), and owe nothing to the direct method.
    """
    a, e, eta, n = elements.a, elements.e, elements.eta, elements.mean_motion
    radius, u, (r, v) = elements.radius, elements.eccentric_anomaly, elements.state()
    P, Q, pole = np.moveaxis(frame_pqr(elements.i, elements.raan, elements.argp), -2, 0)

    r_M, v_M = scaled(1 / n, v), scaled(-elements.mu / (n * radius**3), r)
    # At fixed M, a change of e moves u as a change of M by sin u would.
    r_e = scaled(np.sin(u), r_M) - scaled(a, P) - scaled(a * e / eta * np.sin(u), Q)
    v_e = scaled(np.sin(u), v_M) + scaled(a / radius * np.cos(u), v - scaled(n * a * e / eta, Q))
    # i, Ω and ω turn the orbit about the node, the z axis and the pole.
    axes = vector(np.cos(elements.raan), np.sin(elements.raan), 0.0), np.array([0, 0, 1.0]), pole

    of_r = [scaled(1 / a, r), r_e, *(np.cross(axis, r) for axis in axes), r_M]
    of_v = [scaled(-0.5 / a, v), v_e, *(np.cross(axis, v) for axis in axes), v_M]
    return skew_products(np.stack(of_r, axis=-2), np.stack(of_v, axis=-2))
