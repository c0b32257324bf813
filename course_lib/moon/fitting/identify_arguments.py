"""Give a frequency the most plausible argument. Workbook chapter 15; Inoue (3.4).

Eight centuries cannot tell apart frequencies closer than one cycle in eight centuries, and
several arguments usually lie that close. So the name of a small term is a good guess, no more.
"""

from itertools import product

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.series import DELAUNAY, NAMES, Series
from course_lib.moon.solver.parameters import TURN_ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS

FITTED_NAMES = tuple(name for name in NAMES if name != "tau")
RATES = np.array([POLYNOMIALS[name][1] for name in FITTED_NAMES]) / TURN_ARCSEC / CENTURY
"""Cycles a day."""

PLANETS = slice(FITTED_NAMES.index("Q"), None)
"""The columns of the planets' longitudes."""

COSTLIEST_CARRIER = 9
"""A lunar part that costs more than this is too faint to have sidebands."""

L0_MINUS_F = {"D": 1, "E": 1, "F": -1}
"""The Moon's longitude L₀ from a fixed equinox is D + E + 180°. The planets act from their own
planes, and so count its height from their nodes: in a lunar part, L₀ can stand for one F."""

L0_IN_LONGITUDE = 2.5
"""The cost of that in the longitude, where it brings a power of the inclination. In the parallax
such terms are too faint to be offered."""

FAMILIAR = 0.4
"""A planetary argument that has appeared once will have companions: its cost is scaled by this."""

# In units of the resolution: how far a peak usually is from its true frequency, and at most.
USUAL_OFFSET = 0.1
WORST_OFFSET = 0.5

# Each planet: its highest multiple, and the cost of being that planet and of each multiple.
_COSTS = {
    "V": (26, 1.5, 0.25),
    "J": (7, 1.5, 0.8),
    "M": (17, 3, 0.35),
    "Sn": (4, 4, 1),
    "Q": (5, 6, 0.6),
}
_THREE_BODY = ({"E": 4, "M": -8, "J": 3}, {"J": 2, "Sn": -5})


class ArgumentFinder:
    """Candidates are a lunar part, from the solar terms, plus a planetary or a nodal part.

    A candidate's cost is minus the logarithm of its likely size, by rules of thumb.
    """

    def __init__(self, solar: Series) -> None:
        plain, plain_cost = _lunar_parts(solar)
        offered = slice(0 if solar.trig == "cos" else None)
        with_L0, L0_cost = _with_L0(plain[offered], plain_cost[offered])
        lunar = np.vstack([plain, with_L0])
        lunar_cost = np.concatenate([plain_cost, L0_cost])
        other, other_cost = _other_parts()
        # Every pair of a lunar part and another, by their indices.
        first, second = np.indices((len(lunar), len(other))).reshape(2, -1)
        has_lp = lunar[first, 1] != 0
        has_planet = other[second, PLANETS].any(axis=1)
        is_sideband = other[second].any(axis=1)
        is_faint = lunar_cost[first] >= COSTLIEST_CARRIER
        has_L0 = first >= len(plain)
        # l′ is E to within the resolution, so only one of the two may appear.
        keep = ~(has_lp & has_planet) & ~(is_faint & is_sideband) & (has_planet | ~has_L0)
        first, second = first[keep], second[keep]
        frequency = (lunar @ RATES)[first] + (other @ RATES)[second]
        order = np.argsort(frequency, kind="stable")

        self._lunar = lunar
        self._lunar_cost = lunar_cost
        self._other = other
        self._other_cost = other_cost
        self._seen = np.zeros(len(other), bool)
        self._frequency = frequency[order]
        self._first = first[order]
        self._second = second[order]

    def find(self, frequency: float, resolution: float, taken: Array) -> Array | None:
        """The multiples for a peak, keeping half the resolution away from the frequencies taken."""
        window = WORST_OFFSET * resolution
        low, high = np.searchsorted(self._frequency, [frequency - window, frequency + window])
        near = self._frequency[low:high]
        first = self._first[low:high]
        second = self._second[low:high]

        offset_cost = ((near - frequency) / (USUAL_OFFSET * resolution)) ** 2 / 2
        other_cost = self._other_cost[second] * np.where(self._seen[second], FAMILIAR, 1)
        cost = self._lunar_cost[first] + offset_cost + other_cost
        crowded = (abs(near[:, None] - taken) < window).any(axis=1)
        cost[crowded] = np.inf
        if not np.isfinite(cost).any():
            return None
        best = int(np.argmin(cost))
        chosen = self._other[second[best]]
        self._seen |= (self._other == chosen).all(axis=1) | (self._other == -chosen).all(axis=1)
        return self._lunar[first[best]] + chosen


def _row(multiples: dict[str, int]) -> list[int]:
    return [multiples.get(name, 0) for name in FITTED_NAMES]


def _lunar_parts(solar: Series) -> tuple[Array, Array]:
    """The keys of the solar terms, with either sign, and their costs."""
    keys = np.pad(solar.multiples, ((0, 0), (0, len(FITTED_NAMES) - len(DELAUNAY))))
    size = abs(solar.amplitude)
    periodic = keys.any(axis=1)
    cost = 0.6 * np.log(np.maximum(size[periodic].max() / size, 1))
    keys = np.vstack([keys, -keys])
    cost = np.concatenate([cost, cost])
    # The longitude has no constant term, but a planet can act on it directly.
    is_latitude = (solar.multiple("F") % 2).any()
    if periodic.all() and not is_latitude:
        keys = np.vstack([keys, _row({})])
        cost = np.append(cost, 0)
    return keys, cost


def _with_L0(keys: Array, cost: Array) -> tuple[Array, Array]:
    """The same keys with one F made L₀. A key that has no F gains L₀ − F, with either sign."""
    of_F = keys[:, FITTED_NAMES.index("F")]
    shift = np.array(_row(L0_MINUS_F))
    shifted = np.vstack([keys[of_F >= 0] + shift, keys[of_F <= 0] - shift])
    cost = np.where(of_F == 0, cost + L0_IN_LONGITUDE, cost)
    return shifted, np.concatenate([cost[of_F >= 0], cost[of_F <= 0]])


def _other_parts() -> tuple[Array, Array]:
    """Nothing at all, and the nodal and planetary keys with either sign; and their costs."""
    rows = []
    costs = []
    # The Earth's figure and the motion of the ecliptic bring in the node, alone or with 2F.
    for of_node, of_F in product((1, 2, 3), (0, 2, -2)):
        rows.append(_row({"Omega": of_node, "F": of_F}))
        costs.append(1.5 * of_node + abs(of_F))
    for planet, (highest, base, each) in _COSTS.items():
        for k, order in product(range(1, highest + 1), range(-9, 10)):
            # By d'Alembert's rule, the sum of the multiples is the order in the eccentricities.
            rows.append(_row({planet: k, "E": order - k}))
            costs.append(base + each * k + 0.9 * abs(order))
    for slow, of_earth, of_jupiter in product(_THREE_BODY, range(-3, 4), range(-3, 4)):
        rows.append(_row({**slow, "E": slow.get("E", 0) + of_earth, "J": slow["J"] + of_jupiter}))
        costs.append(6 + 1.5 * (abs(of_earth) + abs(of_jupiter)))
    keys = np.array(rows)
    return np.vstack([_row({}), keys, -keys]), np.concatenate([[0], costs, costs])
