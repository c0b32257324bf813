"""Errors of the lunar theories against JPL, for chapter 15."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array, wrap_signed
from course_lib.moon import de440_sample, ephemeris
from course_lib.moon.solver.parameters import ARCSEC
from courseware.chapters.ch13.remainders import ModernLongitude

THRESHOLDS = 10 ** np.arange(4, -4.01, -0.25)
"""Each is the amplitude of the smallest term that is kept, in arcseconds."""


@cache
def _two_centuries() -> tuple[Array, Array]:
    jd, truth = de440_sample()
    chosen = (abs(jd - 2451545) < 36525) & (jd % 1 != 0.5)
    return jd[chosen], np.array(truth)[:, chosen]


def sample_years() -> Array:
    return 2000 + (_two_centuries()[0] - 2451545) / 365.25


@cache
def errors_against_jpl(theory: str) -> Array:
    """Rows for longitude (″), latitude (″) and distance (km), at ``sample_years``."""
    jd, (longitude, latitude, distance) = _two_centuries()
    ours = ephemeris(jd, theory, apparent=False)
    angles = wrap_signed(np.array([ours.longitude - longitude, ours.latitude - latitude])) / ARCSEC
    return np.vstack([angles, ours.distance - distance])


@cache
def truncation_errors() -> tuple[Array, Array]:
    """For each of the ``THRESHOLDS``, the number of terms in longitude and the remaining errors."""
    jd, truth = _two_centuries()
    modern = ModernLongitude(jd)
    residual = modern.from_mean(truth[0])
    counts, errors = [0], []
    for above, threshold in zip([np.inf, *THRESHOLDS], THRESHOLDS, strict=False):
        counts.append(counts[-1])
        for group, series in modern.series.items():
            new = series[(abs(series.amplitude) >= threshold) & (abs(series.amplitude) < above)]
            residual = residual - modern.sum(new, group)
            counts[-1] += len(new)
        errors.append(residual)
    return np.array(counts[1:]), np.array(errors)
