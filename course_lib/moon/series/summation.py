"""Summing thousands of terms at thousands of dates: the plain sum, and a faster equivalent."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array, Real

LUNAR_ANGLES = ("l", "F", "D")
FEW_SINES = 12_000  # Up to this many sines, the plain sum is the faster.
BLOCK = 4096  # dates that are summed at a time
SINES_IN_CACHE = 130_000  # About this many fit in the processor's cache.

SINGLE_PRECISION = 0.3
"""Arcseconds. Smaller terms use single precision: ten times faster, and good to 0.000001″."""

PARALLAX_WEIGHT = 60
"""An error in the parallax moves the Moon 60 times as far as the same error in its direction."""


class Terms(NamedTuple):
    """Σ amplitude × Π ratio^exponent × sin(multiples · angles + offset). Each row is a term.

    The three ratios are T, and the e′ and γ of the date divided by their mean values.
    """

    amplitude: Array
    exponents: Array
    multiples: Array
    offset: Array


def plain_sum(terms: Terms, ratios: Array, angles: Array) -> Array:
    """Workbook (13.1), with one sine per term. The ratios and angles have a column per date."""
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
    """Sums several series together, so that they share their sines. ``names`` are the angles."""

    def __init__(self, series: Mapping[str, Terms], names: Sequence[str]) -> None:
        self._labels = tuple(series)
        self._names = names
        self._terms = Terms(*map(np.concatenate, zip(*series.values(), strict=True)))
        counts = [len(terms.amplitude) for terms in series.values()]
        # One row for each term, with a 1 in the column of the series to which it belongs.
        self._owners = np.repeat(np.eye(len(counts)), counts, axis=0)
        # With a row of amplitudes for each series, one plain sum gives all their totals.
        self._by_series = self._terms._replace(amplitude=self._owners.T * self._terms.amplitude)
        self._fast_sums: dict[float, list[FastSum]] = {}

    def __call__(
        self,
        arguments: Mapping[str, Real],
        sun_eccentricity: Real = 1.0,
        gamma: Real = 1.0,
        single_below: float = SINGLE_PRECISION,
    ) -> dict[str, Array]:
        """The sum of each series, as ``Series.evaluate`` gives it, but with no validation."""
        inputs = [arguments["T"], sun_eccentricity, gamma, *(arguments[n] for n in self._names)]
        shape = np.broadcast(*inputs).shape
        table = np.empty((len(inputs), *shape))
        for row, values in enumerate(inputs):
            table[row] = values
        table = table.reshape(len(inputs), -1)
        ratios, angles = table[:3], table[3:]

        count = table.shape[1]
        if count == 1 or count * len(self._owners) <= FEW_SINES:
            totals = plain_sum(self._by_series, ratios, angles)
        else:
            totals = np.zeros((len(self._labels), count))
            for first in range(0, count, BLOCK):
                dates = slice(first, first + BLOCK)
                # Angles in [−π, π] lose the fewest digits in single precision.
                reduced = angles[:, dates] - TURN * np.rint(angles[:, dates] / TURN)
                for fast_sum in self._split_by_precision(single_below):
                    totals[:, dates] += fast_sum(ratios[:, dates], reduced)
        return dict(zip(self._labels, totals.reshape(len(totals), *shape), strict=True))

    def _split_by_precision(self, single_below: float) -> list["FastSum"]:
        """The large terms in double precision and the small ones in single, prepared only once."""
        if single_below not in self._fast_sums:
            is_lunar = np.isin(self._names, LUNAR_ANGLES)
            weights = [PARALLAX_WEIGHT if "parallax" in label else 1 for label in self._labels]
            is_large = abs(self._terms.amplitude) * (self._owners @ weights) >= single_below
            self._fast_sums[single_below] = [
                FastSum(Terms(*(x[rows] for x in self._terms)), self._owners[rows], is_lunar, dtype)
                for rows, dtype in ((is_large, np.float64), (~is_large, np.float32))
                if rows.any()
            ]
        return self._fast_sums[single_below]


class FastSum:
    """The same sum as ``plain_sum``, with far fewer sines.

    Write each argument as x + y, where x contains the Moon's own angles and y the others. Then

        sin(x + y + φ) = sin x (cos y cos φ − sin y sin φ) + cos x (sin y cos φ + cos y sin φ).

    Ten thousand terms have only about a thousand different x and y. A sparse matrix adds
    up the brackets of all the terms that share an x.
    """

    def __init__(self, terms: Terms, owners: Array, is_lunar: Array, dtype: type) -> None:
        from scipy.sparse import csr_array

        parts = np.vstack([terms.multiples * is_lunar, terms.multiples * ~is_lunar])
        # x and −x share a sine and a cosine, so make the first multiple of each part positive.
        signs = np.where(np.sign(parts) @ 0.5 ** np.arange(len(is_lunar)) < 0, -1, 1)
        arguments, argument = _distinct(parts * signs[:, None])
        x, y = np.split(argument, 2)
        x_sign, y_sign = np.split(signs, 2)
        self._exponents, factor = _distinct(terms.exponents)

        # Row 2k gives the cosine of argument k, and row 2k + 1 its sine.
        offsets = np.tile([TURN / 4, 0], len(arguments))
        self._phases: Array = np.column_stack([arguments.repeat(2, axis=0), offsets]).astype(dtype)

        rows, columns, weights = [], [], []
        for sine_of_x, sine_of_y in product((0, 1), repeat=2):
            rows.append(np.column_stack([2 * x + sine_of_x, owners]))
            columns.append(np.column_stack([2 * y + sine_of_y, factor]))
            of_offset = np.sin(terms.offset + (sine_of_x + sine_of_y) * TURN / 4).round(15)
            weights.append(terms.amplitude * of_offset * x_sign**sine_of_x * y_sign**sine_of_y)
        weight: Array = np.concatenate(weights).astype(dtype)
        different_rows, row = _distinct(np.vstack(rows)[weight != 0].astype(int))
        different_columns, column = _distinct(np.vstack(columns)[weight != 0])

        shape = len(different_rows), len(different_columns)
        self._brackets = csr_array((weight[weight != 0], (row, column)), shape)
        self._x = different_rows[:, 0]
        self._owners: Array = different_rows[:, 1:].T.astype(dtype)
        self._y, self._factor = different_columns.T.copy()

    def __call__(self, ratios: Array, angles: Array) -> Array:
        dtype = self._phases.dtype
        angles = np.vstack([angles, np.ones(angles.shape[1])]).astype(dtype)
        factors = _factors(ratios, self._exponents).astype(dtype)
        total = np.empty((len(self._owners), angles.shape[1]))
        step = max(16, SINES_IN_CACHE // len(self._phases) // 16 * 16)
        for first in range(0, angles.shape[1], step):
            dates = slice(first, first + step)
            sines = self._phases @ angles[:, dates]
            np.sin(sines, out=sines)
            of_y = sines.take(self._y, axis=0)
            of_y *= factors[:, dates].take(self._factor, axis=0)
            brackets = self._brackets @ of_y
            brackets *= sines.take(self._x, axis=0)
            total[:, dates] = self._owners @ brackets
        return total


def _distinct(rows: Array) -> tuple[Array, Array]:
    """The distinct rows, and the index of each row among them: a faster ``np.unique``."""
    order = np.lexsort(rows.T) if rows.size else np.arange(len(rows))
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff(rows[order], axis=0).any(axis=1)
    which = np.empty(len(rows), int)
    which[order] = np.cumsum(is_new) - 1
    return rows[order[is_new]], which
