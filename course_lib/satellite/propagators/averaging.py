"""Averaging over a day, for a near-synchronous satellite. Workbook chapter 11.

The elements are arrays (..., 6). The first five are a, ex, ey, ix and iy of Workbook (1.11). The
sixth is the mean longitude *less the Earth's rotation angle* θ, which is the satellite's mean east
longitude, Workbook (9.8). All six change slowly.

Gauss's equations are sampled round one revolution, with the Earth turning in step so that the
mean east longitude stays fixed. Their mean is the slow motion, resonance included. Their other
Fourier components, integrated, are the short-period terms. Nothing is expanded in e or i.

The Sun and Moon are held still during that revolution, at their places of the time ``t``. An
eclipse is too brief for those samples, and has its own. An extra force may change in any way, so it
is sampled at the true times of the day that is centred on ``t``.
"""

import numpy as np

from course_lib._support.arrays import TURN, Array, Real
from course_lib._support.progress import tracked
from course_lib.gauss.equinoctial import rates_equinoctial
from course_lib.orbit import Equinoctial, frame_rsw
from course_lib.satellite.environment.forces import ExternalForces, has_extra
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.propagators.mean_shadow import lost_light
from course_lib.satellite.propagators.revolution import Points

A, EX, EY, IX, IY, EAST = range(6)
"""Where each element is, along the last axis."""

BLOCK = 512
"""Epochs handled at once, which keeps the working arrays in the processor's cache."""

LAG = 43200.0
"""Seconds between the places of the Sun and Moon from which their motion is found."""

NEARLY_CIRCULAR = 0.02
ECCENTRIC = 0.12
SPARE_SAMPLES_CIRCULAR = 12
SPARE_SAMPLES_ECCENTRIC = 28
SPARE_SAMPLES_BEYOND = 66
"""Samples in a revolution beyond twice the degree, for e below, between and above those limits."""

DEGREE_OF_TIDES = 3
"""The Moon's tide needs as many samples as a field of this degree."""

SAMPLES_FOR_EXTRA = 49
"""One every half hour. The number is odd, so that as many come before the instant as after it."""


def mean_rates(
    mean: Array,
    field: Field,
    external: ExternalForces | None = None,
    t: Real = 0.0,
    rotation_angle: Real = 0.0,
) -> Array:
    """The rates of the mean elements, (..., 6). The last includes the drift n − ν.

    The rotation angle at the time t matters only to an extra force.
    """
    rates = _sampled_rates(mean, 0.0, field, external, t).mean(axis=-1)
    if lost := lost_light(mean, field, external, t):
        rates[lost.eclipsed] += lost.shares.sum(axis=-1)
    if has_extra(external):
        rates += _extra_rates(mean, rotation_angle, field, external, t).mean(axis=-1)
    n = np.sqrt(field.mu / mean[..., A] ** 3)
    rates[..., EAST] += n - field.rotation_rate
    return rates


def short_period(
    mean: Array,
    rotation_angle: Array,
    field: Field,
    external: ExternalForces | None = None,
    t: Real = 0.0,
) -> Array:
    """Osculating less mean elements, for mean elements (k, 6) and rotation angles (k,)."""
    t = np.broadcast_to(t, len(mean))
    result = np.empty_like(mean)
    for first in tracked(range(0, len(mean), BLOCK), "short-period terms"):
        block = slice(first, first + BLOCK)
        result[block] = _short_period_terms(
            mean[block], rotation_angle[block], field, external, t[block]
        )
    return result


def _short_period_terms(
    mean: Array, rotation_angle: Array, field: Field, external: ExternalForces | None, t: Array
) -> Array:
    lags = np.array([[-LAG], [0], [LAG]])
    rates = _sampled_rates(mean, rotation_angle, field, external, t + lags)
    ripple = _sum_of_waves(rates.reshape(-1, *rates.shape[-3:]), mean, field)
    if lost := lost_light(mean, field, external, t):
        rows = lost.eclipsed
        ahead = lost.longitudes - (mean[rows, EAST] + rotation_angle[rows])[:, None]
        ripple[rows] += _sum_of_kicks(lost.shares, ahead, mean[rows], field)
    if has_extra(external):
        extra = _extra_rates(mean, rotation_angle, field, external, t)
        ripple += _sum_of_waves(extra[None], mean, field)
        # A steady da/dt bends the longitude into a parabola, which lies λ″T²/24 from its own
        # mean over a period T. That counts only for a force that can change within days.
        period = TURN / field.rotation_rate
        bend = -1.5 * field.rotation_rate * extra[:, A].mean(axis=-1) / mean[:, A]
        ripple[:, EAST] -= bend * period**2 / 24
    return ripple


def _sum_of_waves(rates: Array, mean: Array, field: Field) -> Array:
    """Each rate is split into waves c exp(ikn τ), where τ is the time from the given instant.

    The waves are integrated as in Workbook (10.2), and added up at τ = 0.
    """
    # The axes are lag, epoch, element and k. The first term of the transform is the mean rate,
    # and the last is too fast for the samples to fix its phase.
    samples = rates.shape[-1]
    amplitudes = np.fft.rfft(rates)[..., 1:-1] * (2 / samples)
    k = np.arange(1, amplitudes.shape[-1] + 1)

    a = mean[:, A, None]
    n = np.sqrt(field.mu / a**3)
    ikn = 1j * n[:, None] * k
    waves = _integral(amplitudes, ikn, folds=1)

    # A ripple in a is one in n, by Δn = −(3n/2a) Δa, and its integral moves the longitude.
    a_integrated = _integral(amplitudes[:, :, A, None], ikn, folds=2)[:, 0]
    waves[:, EAST] -= 1.5 * n / a * a_integrated
    return waves.real.sum(axis=-1)


def _sum_of_kicks(shares: Array, ahead: Array, mean: Array, field: Field) -> Array:
    """The ripple from kicks that come once a revolution, when the mean longitude is ``ahead``.

    ``shares`` are their parts of the mean rates. The integral of a kick, less that of its share,
    is a sawtooth, and the integral of that is a chain of parabolas. Neither has a mean.
    """
    a = mean[:, A]
    period = TURN * np.sqrt(a**3 / field.mu)
    kicks = shares * period[:, None, None]
    x = ahead / TURN % 1
    sawtooth = x - 1 / 2
    parabola = (x - x**2 - 1 / 6) / 2

    ripple = np.sum(kicks * sawtooth[:, None], axis=-1)
    ripple[:, EAST] -= 1.5 * TURN / a * np.sum(kicks[:, A] * parabola, axis=-1)
    return ripple


def _integral(amplitudes: Array, ikn: Array, folds: int) -> Array:
    """Waves c exp(ikn τ), integrated once or twice, at τ = 0.

    If c is constant, each integration divides by ikn. If it follows the Sun and Moon, it is given
    at three times, and integration by parts turns c into

        c − c′/(ikn) + c″/(ikn)²   (once)        c − 2c′/(ikn) + 3c″/(ikn)²   (twice).
    """
    if len(amplitudes) == 1:
        return amplitudes[0] / ikn**folds
    before, now, after = amplitudes
    slope = (after - before) / (2 * LAG)
    curvature = (after - 2 * now + before) / LAG**2
    by_parts = now - folds * slope / ikn + folds * (folds + 1) / 2 * curvature / ikn**2
    return by_parts / ikn**folds


def _sampled_rates(
    mean: Array, rotation_angle: Real, field: Field, external: ExternalForces | None, t: Real
) -> Array:
    """Gauss's rates (..., 6, samples) through one revolution, starting from the given instant.

    The Sun shines all the way round. If ``t`` has one more axis, in front, so have the rates.
    """
    samples = _sample_count(mean, field, external)
    theta = np.asarray(rotation_angle)[..., None] + TURN * np.arange(samples) / samples
    points = Points.at_mean_longitudes(mean, mean[..., EAST, None] + theta, field.mu)

    # The harmonics are known in axes that have turned with the Earth.
    to_inertial = np.exp(1j * theta)
    earth_fixed = points.xy * to_inertial.conjugate()
    g_xy, g_z = field._acceleration(earth_fixed.real, earth_fixed.imag, points.z)
    g_xy = g_xy * to_inertial
    if external:
        when = np.asarray(t)[..., None]
        outside_xy, outside_z = external.unshaded.pull(when, points.xy, points.z, field)
        g_xy = g_xy + outside_xy
        g_z = g_z + outside_z
    return points.rates(g_xy, g_z)


def _extra_rates(
    mean: Array, rotation_angle: Real, field: Field, external: ExternalForces, t: Real
) -> Array:
    """The same for the extra force. The later half of the samples is taken a revolution earlier."""
    phase = TURN * np.fft.fftfreq(SAMPLES_FOR_EXTRA)
    times = np.asarray(t)[..., None] + phase / field.rotation_rate
    theta = np.asarray(rotation_angle)[..., None] + phase
    a, ex, ey, ix, iy, east = np.moveaxis(mean, -1, 0)[..., None]
    orbit = Equinoctial(a, ex, ey, ix, iy, east + theta, field.mu)
    r, v = orbit.state()
    R, S, W = np.einsum("...ij,...j->i...", frame_rsw(r, v), external.extra(times, r, v))
    return np.stack(rates_equinoctial(orbit, R, S, W), axis=-2)


def _sample_count(mean: Array, field: Field, external: ExternalForces | None) -> int:
    """A harmonic of degree l reaches 2l cycles a day, and each power of e adds one."""
    e = np.hypot(mean[..., EX], mean[..., EY]).max(initial=0)
    degree = max(field.degree, DEGREE_OF_TIDES) if external else field.degree
    if e < NEARLY_CIRCULAR:
        return 2 * degree + SPARE_SAMPLES_CIRCULAR
    return 2 * degree + (SPARE_SAMPLES_ECCENTRIC if e < ECCENTRIC else SPARE_SAMPLES_BEYOND)
