"""The method of averaging, for a near-synchronous satellite. Workbook chapter 11.

The elements c are arrays (..., 6). The first five are a, ex, ey, ix and iy of Workbook (1.11). The
sixth is the mean east longitude λ of Workbook (9.8): the mean longitude minus the Earth's rotation
angle θ. All six change slowly, and Gauss's equations have the form dc/dt = Φ(c, θ).

The first two functions are the chapter's equations. ``mean_rates`` and ``short_period`` are their
fast forms, for many orbits at once. Nothing is expanded in powers of e or i.
"""

from collections.abc import Callable

import numpy as np

from course_lib._support.arrays import TURN, Array, Real
from course_lib._support.progress import tracked
from course_lib.satellite.environment.forces import ExternalForces, fast_perturbation
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.propagators.revolution import Points, sample_eclipses

A, EX, EY, IX, IY, EAST = range(6)  # the index of each element along the last axis
BLOCK = 512  # epochs handled at once, which keeps the working arrays in the processor's cache
LAG = 43200.0  # seconds between the three positions that give the motion of the Sun and Moon


def mean_over_revolution(Phi: Callable[[Array, float], Array], c: Array, samples: int) -> Array:
    """Workbook (11.6): the mean of Φ(c, θ) over θ, with c held fixed."""
    angles = TURN * np.arange(samples) / samples
    return np.mean([Phi(c, theta) for theta in angles], axis=0)


def periodic_part(Phi: Callable[[Array, float], Array], c: Array, nu: float, samples: int) -> Array:
    """Workbook (11.7): δc at equally spaced θ from 0, by the midpoint rule. Its mean is zero."""
    d_theta = TURN / samples
    rates = np.array([Phi(c, (k - 1 / 2) * d_theta) for k in range(samples)])
    delta_c = np.cumsum(rates - rates.mean(axis=0), axis=0) * d_theta / nu
    return delta_c - delta_c.mean(axis=0)


def mean_rates(
    mean: Array, field: Field, external: ExternalForces | None = None, t: Real = 0.0
) -> Array:
    """The rates of the mean elements, (..., 6). The last includes the drift n − ν. Workbook (11.6).

    The Sun and Moon are held at their positions of the time t. An eclipse is so short that it needs
    samples of its own.
    """
    rates = _sampled_rates(mean, 0.0, field, external, t).mean(axis=-1)
    if shadow := sample_eclipses(mean, field, external, t):
        rates[shadow.eclipsed] += shadow.rates.sum(axis=-1)
    n = np.sqrt(field.mu / mean[..., A] ** 3)
    rates[..., EAST] += n - field.rotation_rate
    return rates


def short_period(
    mean: Array, angle: Array, field: Field, external: ExternalForces | None = None, t: Real = 0.0
) -> Array:
    """Osculating minus mean elements, (k, 6), at the rotation angles (k,). Workbook (11.7)."""
    t = np.broadcast_to(t, len(mean))
    result = np.empty_like(mean)
    for first in tracked(range(0, len(mean), BLOCK), "short-period terms"):
        block = slice(first, first + BLOCK)
        result[block] = _short_period_terms(mean[block], angle[block], field, external, t[block])
    return result


def _short_period_terms(
    mean: Array, angle: Array, field: Field, external: ExternalForces | None, t: Array
) -> Array:
    lags = np.array([[-LAG], [0], [LAG]])
    rates = _sampled_rates(mean, angle, field, external, t + lags)
    terms = _integrate_fourier_series(rates.reshape(-1, *rates.shape[-3:]), mean, field)
    if shadow := sample_eclipses(mean, field, external, t):
        rows = shadow.eclipsed
        ahead = shadow.longitudes - (mean[rows, EAST] + angle[rows])[:, None]
        terms[rows] += _integrate_impulses(shadow.rates, ahead, mean[rows], field)
    return terms


def _integrate_fourier_series(rates: Array, mean: Array, field: Field) -> Array:
    """Split each rate into terms c exp(ikn τ), integrate as in Workbook (10.2), and sum at τ = 0.

    τ is the time from the first sample. The axes of ``rates`` are lag, epoch, element and sample.
    """
    # Omit the first term, which is the mean rate, and the last, whose phase the samples cannot fix.
    amplitudes = np.fft.rfft(rates)[..., 1:-1] * (2 / rates.shape[-1])
    k = np.arange(1, amplitudes.shape[-1] + 1)
    a = mean[:, A, None]
    n = np.sqrt(field.mu / a**3)
    ikn = 1j * n[:, None] * k
    terms = _integral(amplitudes, ikn, order=1)

    # A periodic change in a gives Δn = −(3n/2a) Δa, whose integral changes the longitude.
    a_integrated = _integral(amplitudes[:, :, A, None], ikn, order=2)[:, 0]
    terms[:, EAST] -= 1.5 * n / a * a_integrated
    return terms.real.sum(axis=-1)


def _integral(amplitudes: Array, ikn: Array, order: int) -> Array:
    """Terms c exp(ikn τ), integrated once or twice, at τ = 0.

    If c is constant, each integration divides by ikn. If c changes as the Sun and Moon move, it is
    given at three times, and integration by parts also replaces c by

        c − c′/(ikn) + c″/(ikn)²   (once)        c − 2c′/(ikn) + 3c″/(ikn)²   (twice).
    """
    if len(amplitudes) == 1:
        return amplitudes[0] / ikn**order
    before, now, after = amplitudes
    slope = (after - before) / (2 * LAG)
    curvature = (after - 2 * now + before) / LAG**2
    by_parts = now - order * slope / ikn + order * (order + 1) / 2 * curvature / ikn**2
    return by_parts / ikn**order


def _integrate_impulses(rates: Array, ahead: Array, mean: Array, field: Field) -> Array:
    """The short-period terms of impulses that come once a revolution, at the angles ``ahead``.

    ``rates`` are their contributions to the mean rates. The integral of an impulse minus its mean
    rate is a sawtooth, and the integral of that is a chain of parabolas. Both have zero mean.
    """
    a = mean[:, A]
    period = TURN * np.sqrt(a**3 / field.mu)
    jumps = rates * period[:, None, None]
    x = ahead / TURN % 1
    sawtooth = x - 1 / 2
    parabola = (x - x**2 - 1 / 6) / 2
    terms = np.sum(jumps * sawtooth[:, None], axis=-1)
    terms[:, EAST] -= 1.5 * TURN / a * np.sum(jumps[:, A] * parabola, axis=-1)
    return terms


def _sampled_rates(
    mean: Array, angle: Real, field: Field, external: ExternalForces | None, t: Real
) -> Array:
    """Φ, (..., 6, samples), through one revolution from θ = ``angle``, ignoring the shadow.

    If ``t`` has an extra first axis, so has the result.
    """
    # A harmonic of degree l has frequencies of up to 2l cycles a day, and each power of e adds one.
    # The Moon's attraction needs as many samples as a field of degree 3.
    degree = max(field.degree, 3) if external else field.degree
    e = np.hypot(mean[..., EX], mean[..., EY]).max(initial=0)
    samples = 2 * degree + (12 if e < 0.02 else 28 if e < 0.12 else 66)

    theta = np.asarray(angle)[..., None] + TURN * np.arange(samples) / samples
    points = Points.at_mean_longitudes(mean, mean[..., EAST, None] + theta, field.mu)
    when = np.asarray(t)[..., None]
    sunlit = external.without_shadow if external else None
    g = fast_perturbation(when, points.xy, points.z, np.exp(1j * theta), field, sunlit)
    return points.rates(*g)
