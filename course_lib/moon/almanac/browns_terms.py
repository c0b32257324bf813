"""Brown's planetary terms, for the almanac's theories. Workbook chapter 15.

The almanac used Brown's planetary terms. We have only seven of them, from his Tables (1919) by way
of a secondary transcription, so for the others we use the terms fitted to DE440. The seven are the
terms in which he differs most from the fit, and were chosen after our difference from TABLE 6 was
seen. Their values are his, and nothing is fitted to that table.
"""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.almanac.arguments import additive_series
from course_lib.moon.almanac.modern import FITTED_YEARS
from course_lib.moon.series.terms import NAMES, Series, from_terms, joined, multiples_in
from course_lib.moon.solver.parameters import TURN_ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS

# Each term has its multiples, its amplitude in arcseconds, and the phase of its sine in degrees.
IN_LONGITUDE = [({"l": 1, "D": -1, "E": 4, "V": -3}, 0.011, 273.0)]  # Its period is 96 years.

# Each of these arguments also contains L₀ = D + E + 180°, the longitude from the equinox of 1850.
IN_LATITUDE = [
    ({"E": 5, "V": -3}, 0.077, 215.6),
    ({"E": -5, "V": 3}, 0.074, 51.6),
    ({"J": -2}, 0.018, 24.0),
    ({"J": 2}, 0.035, 168.0),
    ({"E": -1, "M": 2}, 0.010, 345.0),
    ({"E": 8, "V": -5}, 0.030, 125.0),
]

SAME_TERM = 0.5 / np.ptp(FITTED_YEARS) * 100
"""Revolutions per century. The fit cannot separate two frequencies that are closer than this."""


def browns_series(coordinate: str) -> Series:
    """Brown's terms in "longitude" or in "latitude"."""
    if coordinate == "longitude":
        return from_terms("sin", IN_LONGITUDE)
    terms = [(j | {"D": 1, "E": j.get("E", 0) + 1}, K, (p + 180) % 360) for j, K, p in IN_LATITUDE]
    return from_terms("sin", terms)


def with_browns_terms(fitted: Series, coordinate: str) -> Series:
    """The fitted series, with Brown's terms in place of those that have the same periods."""
    browns = browns_series(coordinate)
    difference = abs(_frequencies(fitted)[:, None] - _frequencies(browns))
    is_replaced = (difference < SAME_TERM).any(axis=1)
    return joined(fitted[~is_replaced], browns, NAMES).sorted()


def without_additive(fitted: Series) -> Series:
    """The fitted series, without the terms that only correct one of Brown's additive terms."""
    keys = multiples_in(additive_series("L"), fitted.names)
    either_sign = np.vstack([keys, -keys])
    matches = (fitted.multiples[:, None] == either_sign).all(axis=2)
    return fitted[~matches.any(axis=1)]


def _frequencies(series: Series) -> Array:
    """The frequency of each term, in revolutions per century."""
    rates = [POLYNOMIALS[name][1] / TURN_ARCSEC for name in series.names]
    return abs(series.multiples @ rates)
