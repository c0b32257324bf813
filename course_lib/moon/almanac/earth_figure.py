"""What the Earth's flattening does to the Moon. Workbook chapter 15; TABLES 2 and 10, quoted."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, plain
from course_lib.moon.series import DELAUNAY, NAMES, Series

FIGURE_BROWN, FIGURE_1964 = 0.00166736, 0.00162405
"""(3/2) J₂, to which every term here is proportional: Brown's value, and that of 1964."""

EARTH_FIGURE = FIGURE_1964 / FIGURE_BROWN
"""The factor that brings Brown's terms to the figure of 1964. Workbook chapter 15; Inoue (4.4)."""


class FigureTerm(NamedTuple):
    added_to: str
    multiples: dict[str, int]
    arcsec: float
    phase_deg: float


# By Brown's reference number. The Moon's longitude from the equinox of 1850, L0, is D + E + 180°.
TABLE_2 = {
    1375: FigureTerm("L", {"Omega": 1}, 7.261, 0),
    1401: FigureTerm("perigee", {"Omega": 1}, -2.076, 0),
    1407: FigureTerm("Omega", {"Omega": 1}, 95.96, 0),
    1413: FigureTerm("gamma", {"Omega": 1}, -4.318, 0),
    1173: FigureTerm("longitude", {"l": 1, "D": -2}, -0.039, 0),
    1174: FigureTerm("longitude", {"l": 1, "F": -2}, -0.004, 0),
    1179: FigureTerm("longitude", {"Omega": 2}, -0.038, 0),
    1290: FigureTerm("latitude", {"D": 1, "E": 1}, -0.017, 180),
    1292: FigureTerm("latitude", {"D": -1, "E": 1}, -0.007, 180),
    1293: FigureTerm("latitude", {"F": 1, "Omega": 2}, 0.083, 0),
    1294: FigureTerm("latitude", {"F": 1, "E": -2}, 0.003, 0),
    1295: FigureTerm("latitude", {"F": 1, "Omega": 2, "l": 1}, 0.005, 0),
    1296: FigureTerm("latitude", {"F": 1, "Omega": 2, "l": -1}, -0.005, 0),
}
TABLE_2_ADDITIVE = (1375, 1401, 1407, 1413)
"""The four large terms, which are added to the elements."""


def figure_constant(flattening: Real, centrifugal_ratio: Real = 0.003468) -> Real:
    """(3/2) J₂ = f − σ/2 for a level surface, to first order in f.

    σ is the centrifugal force over gravity at the equator. With the Earth's, 1/294 gives Brown's
    value. That of 1964 was measured from satellites, and is 0.3 % more than its 1/298.25 gives.
    Not in the workbook; Inoue (4.3).
    """
    f, sigma = validation.together(flattening=flattening, centrifugal_ratio=centrifugal_ratio)
    for name, value in (("flattening", f), ("centrifugal_ratio", sigma)):
        advice = "outside [0, 1); give the small fraction, such as 1/298.25, and not its reciprocal"
        validation.require((value >= 0) & (value < 1), name, value, advice)
    return plain(f - sigma / 2)


def small_terms(coordinate: str, coefficients: Mapping[int, float]) -> Series:
    """The terms of TABLE 2 that are added directly to the longitude or the latitude."""
    terms = {number: term for number, term in TABLE_2.items() if term.added_to == coordinate}
    multiples = [[term.multiples.get(name, 0) for name in NAMES] for term in terms.values()]
    amplitudes = [coefficients[number] for number in terms]
    phases = [term.phase_deg for term in terms.values()]
    return Series("sin", NAMES, multiples, amplitudes, phases)


def _table_10(text: str) -> Series:
    """From multiples of l, l′, F, D and L = F + Ω, and a coefficient in 0″.0001."""
    table = np.array([row.split() for row in text.split(";")], dtype=int)
    j1, j2, j3, j4, of_L, coefficient = table.T
    multiples = np.column_stack([j1, j2, j3 + of_L, j4, of_L])
    return Series("sin", (*DELAUNAY, "Omega"), multiples, 1e-4 * coefficient)


# Corrected: Δλ No. 16 is +4, Δβ No. 27 is −1, and Δβ No. 33 has 2L. The five rows for the parallax
# disagree with modern theory and are all below 0″.00005, so they are left out.
TABLE_10 = {
    "longitude": _table_10(
        """-1 0 2 0 0 -1; -1 0 0 2 0 -5; 0 0 1 0 1 -96; 1 0 1 0 1 -10; 2 0 1 0 1 -1; -1 0 1 0 1 -14;
        -2 0 1 0 1 1; 0 0 -1 0 1 -1888; 0 -1 -1 0 1 -1; 0 1 -1 0 1 1; 1 0 -1 0 1 -128;
        2 0 -1 0 1 -8; 3 0 -1 0 1 -1; -1 0 -1 0 1 -128; -2 0 -1 0 1 -8; 0 0 -3 0 1 4; -1 0 -3 0 1 1;
        0 0 1 2 1 -1; -1 0 1 2 1 -2; 0 0 -1 2 1 -24; 0 -1 -1 2 1 -1; 1 0 -1 2 1 -2; -1 0 -1 2 1 -18;
        -1 -1 -1 2 1 -1; 0 0 1 -2 1 -13; 0 1 1 -2 1 -1; -1 0 1 -2 1 2; 0 0 -1 -2 1 -16;
        0 1 -1 -2 1 -1; 1 0 -1 -2 1 -14; -1 0 -1 -2 1 -1; 0 0 -1 1 1 1; 0 0 0 0 2 1; 0 0 -2 0 2 10;
        1 0 -2 0 2 1; -1 0 -2 0 2 1"""
    ),
    "latitude": _table_10(
        """0 0 -1 2 0 1; 0 0 0 0 1 2148; 0 -1 0 0 1 1; 0 1 0 0 1 -1; 1 0 0 0 1 112; 1 -1 0 0 1 1;
        1 1 0 0 1 -1; 2 0 0 0 1 5; -1 0 0 0 1 -121; -2 0 0 0 1 -5; 0 0 2 0 1 -2; -1 0 2 0 1 -1;
        0 0 -2 0 1 -87; -1 0 -2 0 1 -10; -2 0 -2 0 1 -1; 0 0 0 2 1 13; 0 -1 0 2 1 1; 1 0 0 2 1 2;
        -1 0 0 2 1 22; -1 -1 0 2 1 1; 0 0 -2 2 1 -3; 0 0 0 -2 1 -79; 0 -1 0 -2 1 2; 0 1 0 -2 1 -4;
        0 0 2 -2 1 -1; 0 0 -2 -2 1 -1; 1 0 -2 -2 1 -1; 1 0 0 -4 1 -1; 0 0 0 1 1 -1; 0 0 -1 0 2 -21;
        1 0 -1 0 2 -1; -1 0 -1 0 2 1; 0 0 -1 -2 2 1; 1 0 0 -2 1 -19; 1 1 0 -2 1 -1; 2 0 0 -2 1 -2;
        -1 0 0 -2 1 -4"""
    ),
}
