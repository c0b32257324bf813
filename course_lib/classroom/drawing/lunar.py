"""The Moon of 2024, built up term by term, and the three theories of its perigee."""

from functools import cache

import numpy as np

from course_lib._arrays import Array
from course_lib.moon import de440_sample, geometric_position, solar_terms, variation_orbit
from course_lib.moon.modern import (
    argument_corrections,
    corrected_arguments,
    rescaled,
    solar_sums,
    sums_from,
)

OUR_M = 0.0808489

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
    """DE440's longitude less the sum so far, in arcseconds: a row for each step, daily in 2024."""
    jd, truth = de440_sample()
    daily = (jd % 1 == 0.5) & (abs(jd - 2460493) < 183)
    jd, truth = jd[daily], type(truth)(*(np.asarray(column)[daily] for column in truth))
    angles, series = corrected_arguments(jd, argument_corrections()), rescaled(solar_terms())[0]
    chosen, sums = np.zeros(len(series), bool), [np.zeros(len(jd))]
    for key in NAMED.values():
        # Each inequality comes with its overtones, 2l with l and 4D with 2D.
        overtones = (1,) if key == (0, 0, 0, 1) else range(1, 6)
        for k in overtones:
            chosen |= (series.multiples == k * np.array(key)).all(axis=1)
        sums.append(solar_sums([series[chosen]], angles)[0])
    sums += [
        *solar_sums([series[:50], series], angles),
        sums_from(geometric_position(jd), angles)[0],
    ]
    return sums_from(truth, angles)[0] - np.array(sums)


@cache
def perigee_rates() -> tuple[Array, dict[str, Array]]:
    """Values of m, and the motion of the perigee over n by each theory."""
    m = np.linspace(0, 0.12, 13)
    ratio = m / (1 + m)
    A, B = 0.75 * ratio**2, 3.75 * ratio**2
    return m, {
        "first order": A,
        "oval of (12.4)": ratio - np.sqrt((ratio - A) ** 2 - B**2),
        "Hill": np.array([1 - variation_orbit(x).c / (1 + x) for x in m]),
    }
