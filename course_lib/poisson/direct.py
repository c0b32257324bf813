"""The direct method: closed-form gradients, and brackets as their dot products."""

from typing import Any

import numpy as np

from course_lib import _checks
from course_lib._arrays import Array, vector
from course_lib.orbit import Elements, frame_pqr
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.poisson import formulas

INSTEAD = "give them to brackets_of or gradients_of, or use gauss.rates_equinoctial for rates"
SIXTH = ("mean_anomaly", "tau")


def frame_star(elements: Elements) -> Array:
    """Rows P*, Q* and R, (..., 3, 3): (26), (27) and (14). They are Part I's R, S and W."""
    return frame_pqr(elements.i, elements.raan, elements.argp + elements.true_anomaly)


def gradients(elements: Elements, sixth: str = "mean_anomaly") -> tuple[Array, Array]:
    """The gradients of the elements by position and by velocity, each (..., 6, 3). (55)–(66).

    The components are inertial. With ``sixth="tau"`` the last row is that of the time of
    pericentre passage, taken as M/n ago. Raises ValueError at e = 0 and at sin i = 0.
    """
    _checks.one_of("sixth", sixth, SIXTH)
    require_regular(elements)
    table = formulas.element_gradients(i=elements.i, argp=elements.argp, **_symbols(elements))
    both = _inertial(elements, table)
    if sixth == "tau":
        a, n, M = (vector(x) for x in (elements.a, elements.mean_motion, elements.mean_anomaly))
        for rows in both:
            rows[..., 5, :] = formulas.tau_gradient(rows[..., 0, :], rows[..., 5, :], a, n, M)
    return both


def auxiliary_gradients(elements: Elements) -> tuple[Array, Array]:
    """The gradients of u, p and f by position and by velocity, each (..., 3, 3). (50)–(54)."""
    require_pericentre(elements, INSTEAD)
    return _inertial(elements, formulas.auxiliary(**_symbols(elements)))


def brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The Poisson brackets of the elements, (..., 6, 6), as dot products of ``gradients``. (31)."""
    return skew_products(*gradients(elements, sixth))


def closed_form_brackets(elements: Elements, sixth: str = "mean_anomaly") -> Array:
    """The answers (68)–(72), as a check on ``brackets``. The other ten are zero."""
    _checks.one_of("sixth", sixth, SIXTH)
    require_regular(elements)
    a, e, i, n, eta = elements.a, elements.e, elements.i, elements.mean_motion, elements.eta
    clock = 1 if sixth == "mean_anomaly" else -1 / n
    upper = np.zeros((*elements.shape, 6, 6))
    upper[..., 0, 5] = -2 / (n * a) * clock
    upper[..., 1, 4] = eta / (n * a**2 * e)
    upper[..., 1, 5] = -(eta**2) / (n * a**2 * e) * clock
    upper[..., 2, 3] = 1 / (n * a**2 * eta * np.sin(i))
    upper[..., 2, 4] = -np.cos(i) / (n * a**2 * eta * np.sin(i))
    return upper - upper.mT


def skew_products(first: Array, second: Array) -> Array:
    """first[h] · second[k] − second[h] · first[k], for stacks of vectors."""
    products = first @ second.mT
    return products - products.mT


def require_regular(elements: Elements) -> None:
    require_pericentre(elements, INSTEAD)
    sine_of_inclination(elements, INSTEAD)


def _symbols(elements: Elements) -> dict[str, Any]:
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
    local = np.empty((2, *elements.shape, len(table), 3))
    for row, pair in enumerate(table.values()):
        for side, axis in np.ndindex(2, 3):
            local[side, ..., row, axis] = pair[side][axis]
    by_position, by_velocity = local @ frame_star(elements)
    return by_position, by_velocity
