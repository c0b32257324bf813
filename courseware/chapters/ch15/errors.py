"""Errors of the lunar theories against JPL, for chapter 15."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array, wrap_signed
from course_lib.moon import de440_sample, ephemeris, stored_series
from course_lib.moon.almanac.modern import argument_corrections
from course_lib.moon.fitting.residuals import corrected_arguments, rescaled, solar_sums, sums_from
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.solution import solar_terms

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
    angles = corrected_arguments(jd, argument_corrections())
    residual = sums_from(type(de440_sample()[1])(*truth), angles)[0]
    solar = rescaled(solar_terms())[0]
    fitted = [stored_series(f"{group}-longitude") for group in ("planetary", "correction")]
    counts, errors = [0], []
    for above, threshold in zip([np.inf, *THRESHOLDS], THRESHOLDS, strict=False):
        new = [
            s[(abs(s.amplitude) >= threshold) & (abs(s.amplitude) < above)]
            for s in (solar, *fitted)
        ]
        residual = (
            residual - solar_sums(new[:1], angles)[0] - sum(s.evaluate(angles) for s in new[1:])
        )
        counts.append(counts[-1] + sum(map(len, new)))
        errors.append(residual)
    return np.array(counts[1:]), np.array(errors)
