"""The least Δv of a transfer between coplanar orbits, in one burn or two. Not in the workbook.

With μ = 1, an orbit is 1/r = A + B cos θ + C sin θ, where θ is the direction from F and A = 1/p.
Here a *conic* is the array (A, B, C). The condition for two conics to meet is linear in them.
"""

import numpy as np
from scipy.optimize import minimize

from course_lib._support.arrays import TURN, Array, Real, vector
from course_lib.orbit import Elements

DIRECTIONS = np.linspace(0, TURN, 24, endpoint=False)
SHAPES = np.linspace(-0.3, 0.3, 25)
"""The search for two burns starts from the best point of this grid; see ``_transfer``."""


def min_one_burn_cost(start: Elements, target: Elements) -> float | None:
    """The cost of one burn at the cheaper crossing of the orbits, or None if they do not cross."""
    old, new = _conic(start), _conic(target)
    A, B, C = new - old
    if abs(A) > np.hypot(B, C):
        return None
    spread = np.arccos(-A / np.hypot(B, C))
    crossings = np.arctan2(C, B) + np.array([-spread, spread])
    return float(np.min(_cost(old, new, crossings)))


def min_two_burn_cost(start: Elements, target: Elements) -> float:
    """The least cost, from a search over the two burn positions and the orbits that join them."""
    old, new = _conic(start), _conic(target)

    def total(choice: Array) -> Array:
        first, coast, shape = choice
        between = _transfer(old, new, first, first + coast, shape)
        with np.errstate(invalid="ignore"):  # A negative A is not an orbit.
            cost = _cost(old, between, first) + _cost(between, new, first + coast)
        return np.nan_to_num(cost, nan=np.inf)

    grid = np.reshape(np.meshgrid(DIRECTIONS, DIRECTIONS[1:], SHAPES), (3, -1))
    best = grid[:, np.argmin(total(grid))]
    return float(minimize(total, best, method="Nelder-Mead", options={"fatol": 1e-9}).fun)


def _conic(orbit: Elements) -> Array:
    e, argp = orbit.e, orbit.argp
    return vector(1.0, e * np.cos(argp), e * np.sin(argp)) / orbit.semi_latus_rectum


def _terms(theta: Real) -> Array:
    """(1, cos θ, sin θ), whose scalar product with a conic is 1/r."""
    return vector(1.0, np.cos(theta), np.sin(theta))


def _velocity(conic: Array, theta: Real) -> Array:
    """The radial and transverse speeds. Workbook (1.4)."""
    A, B, C = np.moveaxis(conic, -1, 0)
    h = 1 / np.sqrt(A)
    return vector(h * (B * np.sin(theta) - C * np.cos(theta)), h * np.vecdot(conic, _terms(theta)))


def _cost(old: Array, new: Array, theta: Real) -> Array:
    return np.linalg.norm(_velocity(new, theta) - _velocity(old, theta), axis=-1)


def _transfer(old: Array, new: Array, first: Real, second: Real, shape: Real) -> Array:
    """A conic that meets the old one at ``first`` and the new at ``second``.

    Such conics form a family with one parameter, ``shape``.
    """
    keeps_first = vector(1.0, -np.cos(first), -np.sin(first))
    keeps_both = np.cross(_terms(first), _terms(second))
    share = np.vecdot(new - old, _terms(second)) / np.vecdot(keeps_first, _terms(second))
    return old + share[..., None] * keeps_first + np.asarray(shape)[..., None] * keeps_both
