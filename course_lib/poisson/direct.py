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


def frame_star(elements: Elements) -> Array:
    """The frame that rides with the body, (..., 3, 3), with rows R, S and W.

    Workbook chapter 06; Inoue (26), (27) and (14), who calls them P*, Q* and R.
    """
    psi = elements.argp + elements.true_anomaly
    return frame_pqr(elements.i, elements.raan, psi)


def gradients(elements: Elements, sixth: str = "mean_anomaly") -> tuple[Array, Array]:
    """The gradients of the elements by position and by velocity, each (..., 6, 3).

    The two tables of Workbook chapter 06; Inoue (55)–(66).

    The components are inertial. With ``sixth="tau"`` the last row is that of the time of
    pericentre passage, taken as M/n ago. Raises ValueError at e = 0 and at sin i = 0.
    """
    validation.one_of("sixth", sixth, SIXTH)
    require_regular(elements)
    table = formulas.element_gradients(i=elements.i, argp=elements.argp, **_symbols(elements))
    by_position, by_velocity = _inertial(elements, table)
    if sixth == "tau":
        # Each gains a last axis of length 1, to multiply the three components of a gradient.
        a = vector(elements.a)
        n = vector(elements.mean_motion)
        M = vector(elements.mean_anomaly)
        for rows in (by_position, by_velocity):
            of_a, of_M = rows[..., 0, :], rows[..., 5, :]
            rows[..., 5, :] = formulas.tau_gradient(of_a, of_M, a, n, M)
    return by_position, by_velocity


def auxiliary_gradients(elements: Elements) -> tuple[Array, Array]:
    """The gradients of u, p and f by position and by velocity, each (..., 3, 3).

    Workbook chapter 06 derives those of p and f by position; Inoue (50)–(54).
    """
    require_pericentre(elements, INSTEAD)
    return _inertial(elements, formulas.auxiliary(**_symbols(elements)))


def brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The Poisson brackets of the elements, (..., 6, 6), as dot products of ``gradients``.

    Workbook (6.2); Inoue (31).
    """
    by_position, by_velocity = gradients(elements, sixth)
    return skew_products(by_position, by_velocity)


def closed_form_brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The five that do not vanish, as a check on ``brackets``. Workbook (6.5); Inoue (68)–(72)."""
    validation.one_of("sixth", sixth, SIXTH)
    require_regular(elements)
    a, e, i = elements.a, elements.e, elements.i
    n, eta = elements.mean_motion, elements.eta
    clock = 1 if sixth == "mean_anomaly" else -1 / n  # ∂τ/∂M = −1/n

    upper = np.zeros((*elements.shape, 6, 6))
    upper[..., 0, 5] = -2 / (n * a) * clock  # (a, M)
    upper[..., 1, 4] = eta / (n * a**2 * e)  # (e, ω)
    upper[..., 1, 5] = -(eta**2) / (n * a**2 * e) * clock  # (e, M)
    upper[..., 2, 3] = 1 / (n * a**2 * eta * np.sin(i))  # (i, Ω)
    upper[..., 2, 4] = -np.cos(i) / (n * a**2 * eta * np.sin(i))  # (i, ω)
    return upper - upper.mT  # .mT is the transpose of each matrix


def skew_products(first: Array, second: Array) -> Array:
    """first[h] · second[k] − second[h] · first[k], for stacks of vectors."""
    products = first @ second.mT
    return products - products.mT


def require_regular(elements: Elements) -> None:
    require_pericentre(elements, INSTEAD)
    sine_of_inclination(elements, INSTEAD)


def _symbols(elements: Elements) -> dict[str, Any]:
    """The arguments that both tables in ``formulas`` take."""
    return {
        "a": elements.a,
        "e": elements.e,
        "f": elements.true_anomaly,
        "n": elements.mean_motion,
        "eta": elements.eta,
        "xi": elements.semi_latus_rectum / elements.radius,
        "maths": np,
    }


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
