"""The residuals in the Moon's longitude in 2024, as terms are added to the series one by one."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon import de440_sample, geometric_position, solar_terms
from course_lib.moon.almanac.modern import argument_corrections
from course_lib.moon.fitting.residuals import corrected_arguments, rescaled, solar_sums, sums_from

NAMED = {
    "equation of the centre": (1, 0, 0, 0),
    "evection": (-1, 0, 0, 2),
    "variation": (0, 0, 0, 2),
    "annual equation": (0, 1, 0, 0),
    "reduction to the ecliptic": (0, 0, 2, 0),
    "parallactic inequality": (0, 0, 0, 1),
}
STEPS = [
    "uniform motion",
    *NAMED,
    "the 50 largest terms",
    "all the solar terms",
    "the fitted terms",
]


@cache
def remainders() -> Array:
    """DE440's longitude minus the series, in arcseconds, for each of the ``STEPS`` and each day."""
    jd, truth = de440_sample()
    daily = (jd % 1 == 0.5) & (abs(jd - 2460493) < 183)
    jd = jd[daily]
    truth = type(truth)(*(np.asarray(column)[daily] for column in truth))
    angles = corrected_arguments(jd, argument_corrections())
    series = rescaled(solar_terms())[0]
    chosen = np.zeros(len(series), bool)
    sums = [np.zeros(len(jd))]
    for key in NAMED.values():
        # Each inequality includes its higher harmonics: 2l goes with l, and 4D with 2D.
        harmonics = (1,) if key == (0, 0, 0, 1) else range(1, 6)
        for k in harmonics:
            chosen |= (series.multiples == k * np.array(key)).all(axis=1)
        sums.append(solar_sums([series[chosen]], angles)[0])
    sums += [
        *solar_sums([series[:50], series], angles),
        sums_from(geometric_position(jd), angles)[0],
    ]
    return sums_from(truth, angles)[0] - np.array(sums)
