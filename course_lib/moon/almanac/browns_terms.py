"""The planetary terms of the almanac's theories. Workbook chapter 15.

The almanac used Brown's planetary terms, of which we have only seven, from his Tables (1919) by way
of a secondary transcription. For the rest we use those fitted to DE440. The seven were chosen after
the miss against TABLE 6 was seen, as the terms in which he differs most from the fit. Their values
are his, and nothing is fitted to that table.
"""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.almanac.arguments import additive_series
from course_lib.moon.almanac.modern import FITTED_YEARS
from course_lib.moon.series import NAMES, Series
from course_lib.moon.solver.parameters import TURN_ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS

L0 = {"D": 1, "E": 1}
L0_PHASE_DEG = 180
"""The Moon's longitude from the equinox of 1850 is L₀ = D + E + 180°."""

IN_LONGITUDE = [({"l": 1, "D": -1, "E": 4, "V": -3}, 0.011, 273.0)]
"""Multiples, arcseconds, and the phase of the sine in degrees. Its period is 96 years."""

IN_LATITUDE = [
    ({"E": 5, "V": -3}, 0.077, 215.6),
    ({"E": -5, "V": 3}, 0.074, 51.6),
    ({"J": -2}, 0.018, 24.0),
    ({"J": 2}, 0.035, 168.0),
    ({"E": -1, "M": 2}, 0.010, 345.0),
    ({"E": 8, "V": -5}, 0.030, 125.0),
]
"""The same, but that L₀ is to be added to each argument."""

SAME_TERM = 0.5 / np.ptp(FITTED_YEARS) * 100
"""Turns a century. The fit cannot tell apart two arguments whose rates are closer than this."""


def browns_series(coordinate: str) -> Series:
    """His terms in "longitude" or in "latitude"."""
    is_latitude = coordinate == "latitude"
    terms, carrier = (IN_LATITUDE, L0) if is_latitude else (IN_LONGITUDE, {})
    multiples, arcsec, his_phases = zip(*terms, strict=True)
    rows = [[term.get(name, 0) + carrier.get(name, 0) for name in NAMES] for term in multiples]
    phase_deg = np.add(his_phases, L0_PHASE_DEG if is_latitude else 0) % 360
    return Series("sin", NAMES, rows, arcsec, phase_deg)


def with_browns_terms(fitted: Series, coordinate: str) -> Series:
    """His terms take the place of the fitted ones that have their periods, whatever their names."""
    his = browns_series(coordinate)
    kept = fitted[~_has_a_period_of(fitted, his)]
    return Series(
        "sin",
        NAMES,
        multiples=np.vstack([_all_multiples(kept), his.multiples]),
        amplitude=np.concatenate([kept.amplitude, his.amplitude]),
        phase_deg=np.concatenate([kept.phase_deg, his.phase_deg]),
        power=np.concatenate([kept.power, his.power]),
    ).sorted()


def without_additive(fitted: Series) -> Series:
    """A fitted term with the argument of one of Brown's additive terms only corrects his value."""
    browns = additive_series("L")
    keys = np.transpose([browns.multiple(name) for name in fitted.names])
    either_sign = np.vstack([keys, -keys])
    matches = (fitted.multiples[:, None] == either_sign).all(axis=2)
    return fitted[~matches.any(axis=1)]


def _has_a_period_of(series: Series, others: Series) -> Array:
    apart = abs(_turns_a_century(series)[:, None] - _turns_a_century(others))
    return (apart < SAME_TERM).any(axis=1)


def _turns_a_century(series: Series) -> Array:
    rates = [POLYNOMIALS[name][1] / TURN_ARCSEC for name in series.names]
    return abs(series.multiples @ rates)


def _all_multiples(series: Series) -> Array:
    return np.transpose([series.multiple(name) for name in NAMES])
