"""Averaging over a day, in equinoctial elements, for a near-synchronous satellite.

The elements are arrays (..., 6): a, ex, ey, ix, iy and the mean longitude *less the Earth's
rotation angle*, which is the satellite's mean east longitude. All six change slowly.

Gauss's equations are sampled round one revolution, with the Earth turning in step so that the
mean east longitude stays fixed. Their mean is the slow motion, resonance included. Their other
Fourier components, integrated, are the short-period terms. Nothing is expanded in e or i.
"""

import numpy as np

from course_lib._arrays import Array, Real
from course_lib.gauss.equinoctial import unchecked_rates
from course_lib.orbit import true_from_mean
from course_lib.satellite.field import Field

BLOCK = 512
"""Epochs handled at once, which keeps the working arrays in the processor's cache."""


def mean_rates(mean: Array, field: Field) -> Array:
    """The rates of the mean elements, (..., 6). The last includes n less the Earth's rotation."""
    rates = _sampled_rates(mean, 0.0, field).mean(axis=-1)
    rates[..., 5] += np.sqrt(field.mu / mean[..., 0] ** 3) - field.rotation_rate
    return rates


def short_period(mean: Array, rotation_angle: Array, field: Field) -> Array:
    """Osculating less mean elements, for mean elements (k, 6) and rotation angles (k,)."""
    result = np.empty_like(mean)
    for first in range(0, len(mean), BLOCK):
        block = slice(first, first + BLOCK)
        rates = _sampled_rates(mean[block], rotation_angle[block], field)
        spectrum = np.fft.rfft(rates)[..., 1:-1] * (2 / rates.shape[-1])
        a = mean[block, :1]
        n = np.sqrt(field.mu / a**3)
        frequency = 1j * n * np.arange(1, spectrum.shape[-1] + 1)
        spectrum /= frequency[:, None]
        spectrum[:, 5] -= 1.5 * n / a * spectrum[:, 0] / frequency  # a ripple in a is one in n
        result[block] = spectrum.real.sum(axis=-1)
    return result


def _sampled_rates(mean: Array, rotation_angle: Real, field: Field) -> Array:
    """Gauss's rates (..., 6, samples) through one revolution, starting from the given instant."""
    a, ex, ey, ix, iy, east = np.moveaxis(mean, -1, 0)[..., None]
    e, varpi = np.hypot(ex, ey), np.arctan2(ey, ex)
    # A harmonic of degree n reaches 2n cycles a day, and each power of e adds one.
    count = 2 * field.degree + (12 if e.max() < 0.02 else 28)
    theta = np.asarray(rotation_angle)[..., None] + 2 * np.pi * np.arange(count) / count
    L = varpi + true_from_mean(east + theta - varpi, e)

    # The axes R, S and W, each as (x + iy, z), turned into the Earth's frame.
    along, pole, size = np.exp(1j * L), ix + 1j * iy, 1 + ix**2 + iy**2
    mirrored, height = pole**2 * along.conjugate(), 2 * along * pole.conjugate() / size
    back = np.exp(-1j * theta) / size
    radial = (along + mirrored) * back, height.imag
    transverse = 1j * (along - mirrored) * back, height.real
    normal = -2j * pole * back, 2 / size - 1

    r = a * (1 - e**2) / (1 + ex * along.real + ey * along.imag)
    across, up = field._pull(r * radial[0].real, r * radial[0].imag, r * radial[1])
    R, S, W = ((across * xy.conjugate()).real + up * z for xy, z in (radial, transverse, normal))
    n = np.sqrt(field.mu / a**3)
    return np.stack(unchecked_rates(a, ex, ey, ix, iy, L, n, 1, R, S, W), axis=-2)
