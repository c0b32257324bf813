"""Periodic terms whose amplitudes drift, as they do when the planets' orbits slowly change.

Every drifting quantity is held at three epochs, which fix a parabola in the time.
"""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from course_lib._support.arrays import TURN, Array, Real
from course_lib.moon.series import NAMES, Series
from course_lib.moon.series.fourier import leads_positive
from course_lib.moon.series.terms import multiples_in

EPOCHS = np.array([-1.0, 0.0, 1.0])
TO_POWERS = np.linalg.inv(np.vander(EPOCHS, increasing=True))
"""Turns the values at the epochs into the coefficients of 1, T and T²."""

TO_POWERS_FROM_1900 = np.array([[1, -1, 1], [0, 1, -2], [0, 0, 1]])
"""Turns those into the coefficients for the almanac's time, which is T + 1."""

DERIVATIVE = np.array([[-1.5, 2, -0.5], [-0.5, 0, 0.5], [0.5, -2, 1.5]])
"""Turns the values at the epochs into the rates of change there."""

SLOWEST = TURN / 30
"""Radians a century. A period of over 3,000 years cannot be told from a change of mean motion."""

WEIGHT_OF_POWER = np.array([[1], [1.5], [4]])
"""For choosing which terms to keep: a term in T or T² matters more, as it grows with time."""


def integrate(amplitude: Array, frequency: Array) -> Array:
    """The amplitude of the integral of A(T) exp(isT). The first axis of A is the epoch.

    Integration by parts gives A/(is) − A′/(is)² + A″/(is)³. The slowest terms are dropped.
    """
    over_is = -1j / np.where(abs(frequency) < SLOWEST, np.inf, frequency)
    first = amplitude * over_is
    second = -np.tensordot(DERIVATIVE, first, 1) * over_is
    return first + second - np.tensordot(DERIVATIVE, second, 1) * over_is


def key_of(multiples: Mapping[str, Real]) -> Array:
    return np.array([multiples.get(name, 0) for name in NAMES])


class Terms(NamedTuple):
    """The real part of Σ amplitude × exp(i key·θ), where θ holds the angles of ``NAMES``.

    ``amplitudes`` is indexed by term, epoch and coordinate. The coordinates are the longitude, the
    latitude and the sine parallax, all in arcseconds.
    """

    keys: Array
    amplitudes: Array

    @classmethod
    def from_series(cls, *three: Series) -> Self:
        """From a series for each coordinate, with no phases and no powers of T."""
        parts = []
        for series, coordinate in zip(three, np.eye(3), strict=True):
            amplitude = series.amplitude * (-1j if series.trig == "sin" else 1)
            amplitudes = np.outer(amplitude, coordinate)[:, None].repeat(len(EPOCHS), axis=1)
            parts.append(cls(multiples_in(series, NAMES), amplitudes))
        return cls.merged(*parts)

    @classmethod
    def merged(cls, *several: "Terms") -> Self:
        """Their sum, with one term for each argument. The keys k and −k are the same argument."""
        keys, amplitudes = map(np.concatenate, zip(*several, strict=True))
        reverse = leads_positive(-keys)
        keys[reverse], amplitudes[reverse] = -keys[reverse], amplitudes[reverse].conj()
        keys, row = np.unique(keys, axis=0, return_inverse=True)
        total = np.zeros((len(keys), *amplitudes.shape[1:]), complex)
        np.add.at(total, row.ravel(), amplitudes)
        return cls(keys, total)

    def two_sided(self) -> Self:
        """Each term as two halves, at k and at −k, whose sum is real."""
        halves = np.concatenate([self.amplitudes, self.amplitudes.conj()]) / 2
        return type(self)(np.vstack([self.keys, -self.keys]), halves)

    def multiple(self, name: str) -> Array:
        """The multiple of one angle in every term, as a column."""
        return self.keys[:, [NAMES.index(name)]]

    def times(self, factor: Real | complex) -> Self:
        """``factor`` broadcasts against (term, epoch)."""
        return self._replace(amplitudes=self.amplitudes * np.asarray(factor)[..., None])

    def substituted(self, old: str, new: str, offset: Real) -> Self:
        """The same terms in another angle, where old = new + offset, at each epoch."""
        count = self.multiple(old)
        keys = self.keys + count * (key_of({new: 1}) - key_of({old: 1}))
        return self._replace(keys=keys).times(np.exp(1j * count * offset))

    def to_series(self, coordinate: int, smallest: float, trig: str = "sin") -> Series:
        """One coordinate as a series for the almanac, down to ``smallest`` arcseconds."""
        by_power = TO_POWERS @ self.amplitudes[..., coordinate].T
        by_power.imag[:, ~self.keys.any(axis=1)] = 0
        by_power[abs(by_power) * WEIGHT_OF_POWER < smallest] = 0
        by_power = TO_POWERS_FROM_1900 @ by_power * (1j if trig == "sin" else 1)
        power, term = np.nonzero(by_power)
        size, phase = abs(by_power[power, term]), np.angle(by_power[power, term], deg=True) % 360
        return series_of(trig, self.keys[term], size, phase, power)


def series_of(trig: str, keys: Array, *columns: Array) -> Series:
    """A series, largest terms first, with only the angles that its keys use."""
    used = np.flatnonzero(keys.any(axis=0))
    return Series(trig, [NAMES[k] for k in used], keys[:, used], *columns).sorted()
