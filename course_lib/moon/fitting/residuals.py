"""What the solar terms leave unexplained, in arcseconds of longitude, latitude and sine parallax.

The arguments and the scaling are the almanac's, but the terms are any that you give, however small.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from course_lib._support.arrays import Array, Real, wrap_signed
from course_lib.moon.almanac.arguments import (
    ADDITIVE_ELEMENTS,
    Angles,
    additions,
    additive_series,
    gamma_ratio,
    mean_angles,
    shifted,
)
from course_lib.moon.almanac.modern import Position
from course_lib.moon.almanac.theories import add_polynomials
from course_lib.moon.series import Series
from course_lib.moon.solver.parameters import ARCSEC, EARTH_RADIUS_1964, PARAMETERS, ratios
from course_lib.moon.solver.polynomials import POLYNOMIALS, sun_eccentricity_ratio
from course_lib.moon.solver.solution import Solution


def corrected_arguments(jd: Real, corrections: Mapping[str, Sequence[float]]) -> dict[str, Real]:
    """Brown's arguments, plus corrections in arcseconds that are polynomials in T.

    They are followed by "gamma", the γ of the date over its mean value.
    """
    mean = mean_angles(jd, add_polynomials(POLYNOMIALS, corrections))
    additive = {name: additive_series(name).evaluate(mean) for name in ADDITIVE_ELEMENTS}
    return {**shifted(mean, additions(additive)), "gamma": gamma_ratio(additive["gamma"])}


@cache
def rescaled(solution: Solution) -> list[Series]:
    """The three series, for the constants of 1964. Workbook (14.5); Inoue (3.9), (4.1), (4.2)."""
    old, new = solution.parameters, PARAMETERS["IAU 64"]
    scale = new.sine_parallax_arcsec / old.sine_parallax_arcsec
    parallax = replace(solution.sine_parallax, amplitude=scale * solution.sine_parallax.amplitude)
    three = solution.longitude, solution.latitude, parallax
    return [series.scaled(**ratios(new, old)) for series in three]


def solar_sums(series: Sequence[Series], angles: Angles) -> Array:
    """The sum of each series, for the e′ and γ of the date. Workbook (14.5); Inoue (3.18)."""
    sun_eccentricity = sun_eccentricity_ratio(angles["T"])
    return np.array([one.evaluate(angles, sun_eccentricity, angles["gamma"]) for one in series])


def sums_from(position: Position, angles: Angles) -> Array:
    """What the three sums would have to be, to put the Moon at this position."""
    longitude = wrap_signed(position.longitude - angles["L"])
    sine_parallax = EARTH_RADIUS_1964 / position.distance
    return np.array([longitude, position.latitude, sine_parallax]) / ARCSEC


def unexplained(truth: Position, solar: Sequence[Series], angles: Angles) -> Array:
    """The true sums, minus those of the three solar series."""
    return sums_from(truth, angles) - solar_sums(solar, angles)
