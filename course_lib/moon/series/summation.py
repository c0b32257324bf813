"""Thousands of sines at thousands of dates: plainly, and then quickly."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array

RATIOS = 3
"""T, and the e′ and γ of the date over their mean values."""

OF_THE_MOON = ("l", "F", "D")

FEW_SINES = 12_000
"""Up to this many, the plain sum is as quick as any."""

SINGLE_PRECISION = 0.3
"""Arcseconds. Smaller terms use single precision: ten times quicker, and good to a millionth."""

BLOCK = 4096
"""Dates at a time."""

SINES_IN_CACHE = 100_000


class Terms(NamedTuple):
    """Σ amplitude × Π ratio^exponent × sin(multiples · angles + offset). Each row is a term."""

    amplitude: Array
    exponents: Array
    multiples: Array
    offset: Array


def plain_sum(terms: Terms, ratios: Array, angles: Array) -> Array:
    """The sum as it is written. The ratios and the angles have a column for each date."""
    sines = np.sin(terms.multiples @ angles + terms.offset[:, None])
    return terms.amplitude @ (_factors(ratios, terms.exponents) * sines)


def _factors(ratios: Array, exponents: Array) -> Array:
    """Π ratio^exponent, for each row of exponents and each date."""
    powers = np.ones((exponents.max(initial=0) + 1, *ratios.shape))
    for k in range(1, len(powers)):
        powers[k] = powers[k - 1] * ratios
    of_T, of_sun_eccentricity, of_gamma = exponents.T
    return powers[of_T, 0] * powers[of_sun_eccentricity, 1] * powers[of_gamma, 2]


class Summation:
    """The same for several series at once, in the angles of these names, by the quickest way."""

    def __init__(
        self, several: Sequence[Terms], names: Sequence[str], single_below: float = SINGLE_PRECISION
    ) -> None:
        self._several = several
        self._is_lunar = np.array([name in OF_THE_MOON for name in names], bool)
        self._single_below = single_below
        self._count = sum(len(terms.amplitude) for terms in several)

    def __call__(self, ratios: Array, angles: Array) -> Array:
        """A row for each series, and a column for each date."""
        if self._count * angles.shape[1] <= FEW_SINES:
            return np.array([plain_sum(terms, ratios, angles) for terms in self._several])
        total = np.zeros((len(self._several), angles.shape[1]))
        for first in range(0, angles.shape[1], BLOCK):
            dates = slice(first, first + BLOCK)
            phases = angles[:, dates]
            phases = phases - TURN * np.rint(phases / TURN)  # Small angles lose the fewest digits.
            for products in self._by_precision:
                total[:, dates] += products(ratios[:, dates], phases)
        return total

    @cached_property
    def _by_precision(self) -> list["Products"]:
        terms = Terms(*map(np.concatenate, zip(*self._several, strict=True)))
        counts = [len(one.amplitude) for one in self._several]
        owners = np.repeat(np.eye(len(counts)), counts, axis=0)
        is_large = abs(terms.amplitude) >= self._single_below
        return [
            Products(Terms(*(part[chosen] for part in terms)), owners[chosen], self._is_lunar, kind)
            for chosen, kind in ((is_large, np.float64), (~is_large, np.float32))
            if chosen.any()
        ]


class Products:
    """Each argument is x + y, where x has the Moon's own angles and y the rest, and

        sin(x + y + φ) = sin x (cos y cos φ − sin y sin φ) + cos x (sin y cos φ + cos y sin φ).

    Five thousand terms have only 400 different x and 300 y, so few sines are taken. The brackets
    of all the terms that share an x are added first, by a sparse matrix.
    """

    def __init__(self, terms: Terms, owners: Array, is_lunar: Array, kind: type) -> None:
        from scipy.sparse import csr_array

        parts = np.vstack([terms.multiples * is_lunar, terms.multiples * ~is_lunar])
        # x and −x need the same waves. Each is written so that its first multiple is positive.
        signs = np.where(np.sign(parts) @ 0.5 ** np.arange(len(is_lunar)) < 0, -1, 1)
        arguments, argument = _distinct(parts * signs[:, None])
        x, y = np.split(argument, 2)
        x_sign, y_sign = np.split(signs, 2)
        self._exponents, factor = _distinct(terms.exponents)

        # Wave 2k is the cosine of argument k, and wave 2k + 1 its sine.
        offsets = np.tile([TURN / 4, 0], len(arguments))
        self._waves: Array = np.column_stack([np.repeat(arguments, 2, axis=0), offsets]).astype(
            kind
        )

        rows, columns, weights = [], [], []
        for sine_of_x, sine_of_y in product((0, 1), repeat=2):
            rows.append(np.column_stack([2 * x + sine_of_x, owners]))
            columns.append(np.column_stack([2 * y + sine_of_y, factor]))
            of_offset = np.sin(terms.offset + (sine_of_x + sine_of_y) * TURN / 4).round(15)
            weights.append(terms.amplitude * of_offset * x_sign**sine_of_x * y_sign**sine_of_y)
        weight: Array = np.concatenate(weights).astype(kind)
        different_rows, row = _distinct(np.vstack(rows)[weight != 0].astype(int))
        different_columns, column = _distinct(np.vstack(columns)[weight != 0])

        shape = len(different_rows), len(different_columns)
        self._brackets = csr_array((weight[weight != 0], (row, column)), shape)
        self._x = different_rows[:, 0]
        self._owners: Array = different_rows[:, 1:].T.astype(kind)
        self._y, self._factor = different_columns.T.copy()

    def __call__(self, ratios: Array, angles: Array) -> Array:
        kind = self._waves.dtype
        angles = np.vstack([angles, np.ones(angles.shape[1])]).astype(kind)
        factors = _factors(ratios, self._exponents).astype(kind)
        total = np.empty((len(self._owners), angles.shape[1]))
        step = max(16, SINES_IN_CACHE // len(self._waves) // 16 * 16)
        for first in range(0, angles.shape[1], step):
            dates = slice(first, first + step)
            waves = self._waves @ angles[:, dates]
            np.sin(waves, out=waves)
            of_y = waves.take(self._y, axis=0)
            of_y *= factors[:, dates].take(self._factor, axis=0)
            brackets = self._brackets @ of_y
            brackets *= waves.take(self._x, axis=0)
            total[:, dates] = self._owners @ brackets
        return total


def _distinct(rows: Array) -> tuple[Array, Array]:
    """The different rows, and which of them each row is. It is ``np.unique``, but quicker."""
    order = np.lexsort(rows.T) if rows.size else np.arange(len(rows))
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff(rows[order], axis=0).any(axis=1)
    which = np.empty(len(rows), int)
    which[order] = np.cumsum(is_new) - 1
    return rows[order[is_new]], which
