"""The least that one burn, or two, can cost between orbits in one plane. Not in the workbook.

With μ = 1, an orbit is 1/r = A + B cos θ + C sin θ, where θ is the direction from F and A = 1/p.
Here a *conic* is the array (A, B, C). Where two conics meet is then a linear question.
"""

import numpy as np
from scipy.optimize import minimize

from course_lib._support.arrays import TURN, Array, Real, vector
from course_lib.orbit import Elements

PLACES = np.linspace(0, TURN, 24, endpoint=False)
BULGES = np.linspace(-0.3, 0.3, 25)
"""The search for two burns starts from the best of these; see ``_transfer``."""


def least_for_one_burn(start: Elements, target: Elements) -> float | None:
    """One burn must be made where the orbits cross. None if they do not."""
    old, new = _conic(start), _conic(target)
    A, B, C = new - old
    if abs(A) > np.hypot(B, C):
        return None
    spread = np.arccos(-A / np.hypot(B, C))
    crossings = np.arctan2(C, B) + np.array([-spread, spread])
    return float(np.min(_cost(old, new, crossings)))


def least_for_two_burns(start: Elements, target: Elements) -> float:
    """A search over the places of both burns, and over every orbit that joins them."""
    old, new = _conic(start), _conic(target)

    def total(choice: Array) -> Array:
        first, coast, bulge = choice
        between = _transfer(old, new, first, first + coast, bulge)
        with np.errstate(invalid="ignore"):  # A negative A is no orbit at all.
            cost = _cost(old, between, first) + _cost(between, new, first + coast)
        return np.nan_to_num(cost, nan=np.inf)

    grid = np.reshape(np.meshgrid(PLACES, PLACES[1:], BULGES), (3, -1))
    best = grid[:, np.argmin(total(grid))]
    return float(minimize(total, best, method="Nelder-Mead", options={"fatol": 1e-9}).fun)


def _conic(orbit: Elements) -> Array:
    e, argp = orbit.e, orbit.argp
    return vector(1.0, e * np.cos(argp), e * np.sin(argp)) / orbit.semi_latus_rectum


def _terms(theta: Real) -> Array:
    """Its scalar product with a conic is 1/r."""
    return vector(1.0, np.cos(theta), np.sin(theta))


def _velocity(conic: Array, theta: Real) -> Array:
    """The radial and transverse speeds. Workbook (1.4)."""
    A, B, C = np.moveaxis(conic, -1, 0)
    h = 1 / np.sqrt(A)
    return vector(h * (B * np.sin(theta) - C * np.cos(theta)), h * np.vecdot(conic, _terms(theta)))


def _cost(old: Array, new: Array, theta: Real) -> Array:
    return np.linalg.norm(_velocity(new, theta) - _velocity(old, theta), axis=-1)


def _transfer(old: Array, new: Array, first: Real, second: Real, bulge: Real) -> Array:
    """A conic that meets the old one at ``first`` and the new at ``second``.

    There is a whole family of them, and ``bulge`` picks one.
    """
    keeps_first = vector(1.0, -np.cos(first), -np.sin(first))
    keeps_both = np.cross(_terms(first), _terms(second))
    share = np.vecdot(new - old, _terms(second)) / np.vecdot(keeps_first, _terms(second))
    return old + share[..., None] * keeps_first + np.asarray(bulge)[..., None] * keeps_both
