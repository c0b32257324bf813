"""Brown's planetary terms, for the almanac's theories. Workbook chapter 15.

The almanac used Brown's planetary terms. We have only seven of them, from his Tables (1919) by way
of a secondary transcription, so for the others we use our derived terms. The seven were chosen
after our difference from TABLE 6 was seen. Their values are his: nothing is fitted to that table.
"""

import numpy as np

from course_lib.moon.series.terms import NAMES, Series, from_terms, joined, multiples_in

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


def browns_series(coordinate: str) -> Series:
    """Brown's terms in "longitude" or in "latitude"."""
    if coordinate == "longitude":
        return from_terms("sin", IN_LONGITUDE)
    terms = [(j | {"D": 1, "E": j.get("E", 0) + 1}, K, (p + 180) % 360) for j, K, p in IN_LATITUDE]
    return from_terms("sin", terms)


def with_browns_terms(derived: Series, coordinate: str) -> Series:
    """The derived series, with Brown's terms in place of those that have the same arguments."""
    browns = browns_series(coordinate)
    either_sign = np.vstack([browns.multiples, -browns.multiples])
    is_replaced = (multiples_in(derived, NAMES)[:, None] == either_sign).all(axis=2).any(axis=1)
    return joined(derived[~is_replaced], browns, NAMES).sorted()
