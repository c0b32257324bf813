"""The direct method: closed-form gradients, and brackets as their dot products."""

from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, vector
from course_lib.orbit import Elements, frame_pqr
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.poisson import formulas

INSTEAD = "give them to brackets_of or gradients_of, or use gauss.rates_equinoctial for rates"
SIXTH = ("mean_anomaly", "tau")


def bracket_matrix(by_r: Array, by_v: Array) -> Array:
    """(c, d) = ∂c/∂r · ∂d/∂v − ∂c/∂v · ∂d/∂r for every pair of elements. Workbook (6.2).

    Each row of ``by_r`` and of ``by_v`` is the gradient of one element.
    """
    products = by_r @ by_v.mT  # .mT is the transpose of each matrix
    return products - products.mT


def frame_star(elements: Elements) -> Array:
    """The RSW frame, (..., 3, 3). Workbook chapter 06; Inoue (26), (27) and (14).

    Parameters
    ----------
    elements : Elements
        The orbit. The rows are its unit vectors R, S and W, which Inoue calls P*, Q* and R.
    """
    psi = elements.argp + elements.true_anomaly
    return frame_pqr(elements.i, elements.raan, psi)


def gradients(elements: Elements, sixth: str = "mean_anomaly") -> tuple[Array, Array]:
    """The gradients of the elements with respect to r and to v, each (..., 6, 3), along x, y, z.

    These are the two tables of Workbook chapter 06; Inoue (55)–(66).

    Parameters
    ----------
    elements : Elements
        The orbit, with e > 0 and sin i > 0.
    sixth : {"mean_anomaly", "tau"}
        The sixth element: M, or the time of pericentre passage τ = t − M/n.
    """
    validation.one_of("sixth", sixth, SIXTH)
    require_nonsingular(elements)
    table = formulas.element_gradients(i=elements.i, argp=elements.argp, **_symbols(elements))
    by_position, by_velocity = _inertial(elements, table)
    if sixth == "tau":
        # Give each a last axis of length 1, to multiply the three components of a gradient.
        a, n, M = map(vector, (elements.a, elements.mean_motion, elements.mean_anomaly))
        for rows in (by_position, by_velocity):
            of_a, of_M = rows[..., 0, :], rows[..., 5, :]
            rows[..., 5, :] = formulas.tau_gradient(of_a, of_M, a, n, M)
    return by_position, by_velocity


def auxiliary_gradients(elements: Elements) -> tuple[Array, Array]:
    """The gradients of u, p and f with respect to r and v. Workbook chapter 06; Inoue (50)–(54).

    Parameters
    ----------
    elements : Elements
        The orbit, with e > 0. Each of the two results has shape (..., 3, 3), in its units.
    """
    require_pericentre(elements, INSTEAD)
    return _inertial(elements, formulas.auxiliary(**_symbols(elements)))


def brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The Poisson brackets, (..., 6, 6), by the direct method. Workbook (6.2); Inoue (31).

    Parameters
    ----------
    elements : Elements
        The orbit, with e > 0 and sin i > 0.
    sixth : {"mean_anomaly", "tau"}
        The sixth element: M, or the time of pericentre passage τ = t − M/n.

    Examples
    --------
    >>> from course_lib import orbit, poisson
    >>> matrix = poisson.brackets(orbit.Elements(1, 0.6, 0.5, 0, 0, 1, mu=1))
    >>> print(matrix[0, 5].round(9))  # (a, M) = −2/(na)
    -2.0
    """
    by_position, by_velocity = gradients(elements, sixth)
    return bracket_matrix(by_position, by_velocity)


def closed_form_brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The brackets, (..., 6, 6), from their five closed forms. Workbook (6.5); Inoue (68)–(72).

    Parameters
    ----------
    elements, sixth
        As for ``brackets``.
    """
    validation.one_of("sixth", sixth, SIXTH)
    require_nonsingular(elements)
    a, e, i = elements.a, elements.e, elements.i
    n, eta = elements.mean_motion, elements.eta
    factor = 1 if sixth == "mean_anomaly" else -1 / n  # ∂τ/∂M = −1/n

    upper = np.zeros((*elements.shape, 6, 6))
    upper[..., 0, 5] = -2 / (n * a) * factor  # (a, M)
    upper[..., 1, 4] = eta / (n * a**2 * e)  # (e, ω)
    upper[..., 1, 5] = -(eta**2) / (n * a**2 * e) * factor  # (e, M)
    upper[..., 2, 3] = 1 / (n * a**2 * eta * np.sin(i))  # (i, Ω)
    upper[..., 2, 4] = -np.cos(i) / (n * a**2 * eta * np.sin(i))  # (i, ω)
    return upper - upper.mT


def require_nonsingular(elements: Elements) -> None:
    require_pericentre(elements, INSTEAD)
    sine_of_inclination(elements, INSTEAD)


def _symbols(elements: Elements) -> dict[str, Any]:
    """The arguments that both tables in ``formulas`` take."""
    a, e, f, n = elements.a, elements.e, elements.true_anomaly, elements.mean_motion
    xi = elements.semi_latus_rectum / elements.radius
    return {"a": a, "e": e, "f": f, "n": n, "eta": elements.eta, "xi": xi, "maths": np}


def _inertial(elements: Elements, table: dict[str, formulas.Pair]) -> tuple[Array, Array]:
    """A table's components along R, S and W, as two arrays (..., rows, 3) along x, y and z."""
    by_position = np.empty((*elements.shape, len(table), 3))
    by_velocity = np.empty_like(by_position)
    for row, (position_parts, velocity_parts) in enumerate(table.values()):
        for axis in range(3):
            by_position[..., row, axis] = position_parts[axis]
            by_velocity[..., row, axis] = velocity_parts[axis]
    frame = frame_star(elements)
    return by_position @ frame, by_velocity @ frame
