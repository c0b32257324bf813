"""The residuals in the Moon's longitude in 2024, as terms are added to the series one by one."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array, Real, wrap_signed
from course_lib.moon import Series, de440_sample, geometric_position
from course_lib.moon.almanac.arguments import gamma_ratio
from course_lib.moon.almanac.steps import add_additive_terms, mean_arguments
from course_lib.moon.almanac.theories import theory_named
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import sun_eccentricity_ratio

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
    "the other terms",
]


class ModernLongitude:
    """The modern theory's longitude on some dates, one part at a time, in arcseconds."""

    def __init__(self, jd: Array) -> None:
        theory = theory_named("modern")
        self.series = theory.terms_in("longitude")
        self._arguments = add_additive_terms(mean_arguments(jd, theory, apparent=False), theory)

    def from_mean(self, longitude: Real) -> Array:
        """How far a longitude in radians is ahead of L."""
        return np.asarray(wrap_signed(longitude - self._arguments.angles["L"])) / ARCSEC

    def sum(self, terms: Series, group: str = "solar") -> Real:
        """The sum of some terms of one group. The solar ones follow the e′ and γ of the date."""
        additive, angles = self._arguments
        ratios = sun_eccentricity_ratio(angles["T"]), gamma_ratio(additive["gamma"])
        return terms.evaluate(angles, *(ratios if group == "solar" else ()))


@cache
def remainders() -> Array:
    """DE440's longitude minus the series, in arcseconds, for each of the ``STEPS`` and each day."""
    jd, truth = de440_sample()
    daily = (jd % 1 == 0.5) & (abs(jd - 2460493) < 183)
    modern = ModernLongitude(jd[daily])
    series = modern.series["solar"]
    chosen = np.zeros(len(series), bool)
    sums: list[Real] = [np.zeros(daily.sum())]
    for key in NAMED.values():
        # Each inequality includes its higher harmonics: 2l goes with l, and 4D with 2D.
        harmonics = (1,) if key == (0, 0, 0, 1) else range(1, 6)
        for k in harmonics:
            chosen |= (series.multiples == k * np.array(key)).all(axis=1)
        sums.append(modern.sum(series[chosen]))
    everything = modern.from_mean(geometric_position(jd[daily]).longitude)
    sums += [modern.sum(series[:50]), modern.sum(series), everything]
    return modern.from_mean(np.asarray(truth.longitude)[daily]) - np.array(sums)
