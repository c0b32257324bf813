"""A flat, eccentric moon in Hill's problem, by harmonic balance in D and l. Workbook (13.6)."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import fsolve

from course_lib._support.arrays import TURN, Array

MOST_D = 7
MOST_L = 7
POINTS = 24
"""Round each angle of the grid."""

_D, _L = TURN / POINTS * np.indices((POINTS, POINTS)).reshape(2, -1)


class Balance(NamedTuple):
    """The multiples j of D and k of l, the coefficients a of u, the rate c of l, and λ − L."""

    j: Array
    k: Array
    a: Array
    c: float
    lead: Array

    def in_longitude(self, of_D: int, of_l: int) -> float:
        """The coefficient of a sine, in radians."""
        return float(2 * np.mean(self.lead * np.sin(of_D * _D + of_l * _L)))

    def in_position(self, of_D: int, of_l: int) -> float:
        return float(self.a[(self.j == of_D) & (self.k == of_l)][0])


@cache
def balance(m: float, centre: float, most_l: int = MOST_L) -> Balance:
    """``centre`` is the coefficient of sin l in the longitude."""
    pairs = np.meshgrid(np.arange(-MOST_D, MOST_D + 1, 2), np.arange(-most_l, most_l + 1))
    j, k = (multiples.ravel() for multiples in pairs)
    waves = np.exp(1j * (np.outer(_D, j) + np.outer(_L, k)))
    picker = waves.conj() / POINTS**2
    to_mean_moon = np.exp(-1j * _D)

    def described(unknowns: Array, u: Array) -> Balance:
        return Balance(j, k, unknowns[:-1], unknowns[-1], np.angle(u * to_mean_moon))

    def imbalance(unknowns: Array) -> Array:
        a, c = unknowns[:-1], unknowns[-1]
        u = waves @ a
        force = -((1 + m) ** 2) * u / abs(u) ** 3 + 3 * m**2 * u.real
        frequency = j + c * k
        excess = described(unknowns, u).in_longitude(0, 1) - centre
        return np.append((frequency**2 + 2 * m * frequency) * a + (force @ picker).real, excess)

    ellipse = np.select([k == 0, k == 1, k == -1], [1, centre / 4, -3 * centre / 4])
    ellipse[j != 1] = 0
    unknowns = fsolve(imbalance, np.append(ellipse, 1 + m))
    return described(unknowns, waves @ unknowns[:-1])
