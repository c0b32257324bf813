"""Fourier transforms between a function on a grid of angles and the terms of its series.

A *key* is the row of multiples that makes up one argument, such as (−1, 0, 0, 2) for 2D − l.
"""

from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon.series.terms import NAMES, Series


def grid_angles(shape: tuple[int, ...]) -> tuple[Array, ...]:
    """Equally spaced values of each angle, as arrays that broadcast to this shape."""
    return np.ix_(*(TURN * np.arange(count) / count for count in shape))


def transform(values: Array) -> Array:
    """The coefficient of exp(i k·θ) for every key k, which is also its index."""
    from scipy import fft

    return fft.fftn(values, norm="forward")


def synthesise(keys: Array, coefficients: Any, shape: tuple[int, ...]) -> Array:
    """Σ coefficient × exp(i k·θ) on the grid."""
    from scipy import fft

    spectrum = np.zeros(shape, complex)
    spectrum[tuple(keys.T)] = coefficients
    return fft.ifftn(spectrum, norm="forward")


def multiples_of(shape: tuple[int, ...]) -> Array:
    """The key of each entry of a transform, with the shape (*shape, len(shape))."""
    axes = [np.fft.fftfreq(count, 1 / count).round().astype(int) for count in shape]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def leads_positive(keys: Array) -> Array:
    """Whether a key's last non-zero multiple is positive. This selects one of k and −k."""
    return np.sign(keys) @ 2 ** np.arange(keys.shape[-1]) > 0


def fits_grid(keys: Array, shape: tuple[int, ...]) -> Array:
    """Whether the grid has more than two points per cycle of a term, in every angle."""
    return np.asarray((2 * abs(keys) < shape).all(axis=-1))


def on_grid(series: Series, shape: tuple[int, ...]) -> Array:
    """The sum of a series with no phases or powers. Terms that do not fit the grid are omitted."""
    series = series[fits_grid(series.multiples, shape)]
    values = synthesise(series.multiples, series.amplitude, shape)
    return values.imag if series.trig == "sin" else values.real


def series_from_grid(trig: str, values: Array, smallest_arcsec: float) -> Series:
    """The inverse of ``on_grid``, largest terms first. The axes are l, l′, F, D and perhaps Ω."""
    spectrum = transform(values)
    amplitude = -2 * spectrum.imag if trig == "sin" else 2 * spectrum.real
    return series_from_spectrum(trig, amplitude).truncated(smallest_arcsec).sorted()


def series_from_spectrum(trig: str, amplitude: Array) -> Series:
    """The series whose amplitudes are indexed by key, with the constant term doubled."""
    keys = multiples_of(amplitude.shape)
    is_constant = ~keys.any(axis=-1)
    amplitude = np.where(is_constant, amplitude / 2, amplitude)
    kept = leads_positive(keys) | is_constant  # Every other term is there twice, at k and at −k.
    return Series(trig, NAMES[: amplitude.ndim], keys[kept], amplitude[kept])
