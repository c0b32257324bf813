"""Between the values of a periodic function on a grid of angles and its Fourier coefficients.

A *key* is the row of multiples that makes up one argument, such as (−1, 0, 0, 2) for 2D − l.
"""

from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon.series.terms import NAMES, Series


def grid_angles(shape: tuple[int, ...]) -> tuple[Array, ...]:
    """Equal steps round each angle, as arrays that broadcast to this shape."""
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
    """The multiples that belong to each entry of a transform, (*shape, len(shape))."""
    axes = [np.fft.fftfreq(count, 1 / count).round().astype(int) for count in shape]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def leads_positive(keys: Array) -> Array:
    """Picks one of k and −k: the one whose last non-zero multiple is positive."""
    place_values = 100 ** np.arange(keys.shape[-1])  # Each outweighs all those before it.
    return keys @ place_values > 0


def fits_grid(keys: Array, shape: tuple[int, ...]) -> Array:
    """Whether the grid has more than two points to each wave, in every angle."""
    return np.asarray((2 * abs(keys) < shape).all(axis=-1))


def on_grid(series: Series, shape: tuple[int, ...]) -> Array:
    """The sum of a series that has no phases or powers, without the terms too fast for the grid."""
    series = series[fits_grid(series.multiples, shape)]
    waves = synthesise(series.multiples, series.amplitude, shape)
    return waves.imag if series.trig == "sin" else waves.real


def analysed(trig: str, values: Array, smallest_arcsec: float) -> Series:
    """The inverse of ``on_grid``, largest terms first. The axes are l, l′, F, D and perhaps Ω."""
    keys = multiples_of(values.shape)
    spectrum = transform(values)
    amplitude = -2 * spectrum.imag if trig == "sin" else 2 * spectrum.real
    constant = ~keys.any(axis=-1)
    amplitude[constant] /= 2
    kept = (leads_positive(keys) | constant) & (abs(amplitude) >= smallest_arcsec)
    return Series(trig, NAMES[: values.ndim], keys[kept], amplitude[kept]).sorted()
