"""Perturbations of the Moon by the Earth's oblateness. Workbook chapter 15; TABLES 2 and 10."""

from collections.abc import Mapping
from typing import NamedTuple

from course_lib._support import validation
from course_lib._support.arrays import Real, plain
from course_lib._support.files import DATA
from course_lib.moon.series.terms import Series, from_terms

FIGURE_BROWN, FIGURE_1964 = 0.00166736, 0.00162405
"""(3/2) J₂, to which every term here is proportional: Brown's value, and that of 1964."""

EARTH_FIGURE = FIGURE_1964 / FIGURE_BROWN
"""The factor that scales Brown's terms to the figure of 1964. Workbook chapter 15; Inoue (4.4)."""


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
TABLE_2_ADDITIVE = (1375, 1401, 1407, 1413)  # the four large terms, which are added to the elements
FIGURE_TERMS_1964 = {number: EARTH_FIGURE * term.arcsec for number, term in TABLE_2.items()}

TABLE_10 = {c: Series.read(DATA / f"inoue-table10-{c}.txt") for c in ("longitude", "latitude")}


def figure_constant(flattening: Real, centrifugal_ratio: Real = 0.003468) -> Real:
    """(3/2) J₂ = f − σ/2 for a level surface, to first order. Not in the workbook; Inoue (4.3).

    f = 1/294 gives Brown's value. The value of 1964 was measured from satellites, and is 0.3 %
    more than this formula gives for the f = 1/298.25 of 1964.

    Parameters
    ----------
    flattening, centrifugal_ratio : array_like
        f, and the ratio σ of centrifugal force to gravity at the equator. Neither has a unit.
    """
    f, sigma = validation.together(flattening=flattening, centrifugal_ratio=centrifugal_ratio)
    for name, value in (("flattening", f), ("centrifugal_ratio", sigma)):
        advice = "outside [0, 1); give the small fraction, such as 1/298.25, and not its reciprocal"
        validation.require((value >= 0) & (value < 1), name, value, advice)
    return plain(f - sigma / 2)


def small_terms(coordinate: str, coefficients: Mapping[int, float]) -> Series:
    """The terms of TABLE 2 that are added directly to the longitude or the latitude."""
    terms = {number: term for number, term in TABLE_2.items() if term.added_to == coordinate}
    rows = [(term.multiples, coefficients[k], term.phase_deg) for k, term in terms.items()]
    return from_terms("sin", rows)
