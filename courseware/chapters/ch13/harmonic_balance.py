"""An eccentric moon in the planar Hill problem, by harmonic balance in D and l. Workbook (13.6)."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import fsolve

from course_lib._support.arrays import TURN, Array

MAX_D = 7
MAX_L = 7
"""The largest multiples of D and l in the series."""
POINTS = 24
"""The number of grid points in each angle."""

_D, _L = TURN / POINTS * np.indices((POINTS, POINTS)).reshape(2, -1)


class Balance(NamedTuple):
    """A solution: u is the sum of the terms a exp i(jD + kl).

    ``c`` is the rate of l divided by that of D, and ``lead`` is λ − L at each grid point.
    """

    j: Array
    k: Array
    a: Array
    c: float
    lead: Array

    def in_longitude(self, of_D: int, of_l: int) -> float:
        """The coefficient of the sine with these multiples of D and l, in radians."""
        return float(2 * np.mean(self.lead * np.sin(of_D * _D + of_l * _L)))

    def in_position(self, of_D: int, of_l: int) -> float:
        """The coefficient in u of the term with these multiples of D and l."""
        return float(self.a[(self.j == of_D) & (self.k == of_l)][0])


@cache
def balance(m: float, centre: float, max_l: int = MAX_L) -> Balance:
    """Solve for the orbit in which the coefficient of sin l in the longitude is ``centre``."""
    pairs = np.meshgrid(np.arange(-MAX_D, MAX_D + 1, 2), np.arange(-max_l, max_l + 1))
    j, k = (multiples.ravel() for multiples in pairs)
    basis = np.exp(1j * (np.outer(_D, j) + np.outer(_L, k)))
    projection = basis.conj() / POINTS**2
    to_mean_moon = np.exp(-1j * _D)

    def solution(unknowns: Array, u: Array) -> Balance:
        return Balance(j, k, unknowns[:-1], unknowns[-1], np.angle(u * to_mean_moon))

    def residuals(unknowns: Array) -> Array:
        a, c = unknowns[:-1], unknowns[-1]
        u = basis @ a
        force = -((1 + m) ** 2) * u / abs(u) ** 3 + 3 * m**2 * u.real
        frequency = j + c * k
        excess = solution(unknowns, u).in_longitude(0, 1) - centre
        return np.append((frequency**2 + 2 * m * frequency) * a + (force @ projection).real, excess)

    ellipse = np.select([k == 0, k == 1, k == -1], [1, centre / 4, -3 * centre / 4])
    ellipse[j != 1] = 0
    unknowns = fsolve(residuals, np.append(ellipse, 1 + m))
    return solution(unknowns, basis @ unknowns[:-1])
