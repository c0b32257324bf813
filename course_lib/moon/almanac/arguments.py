"""The angles on which every series depends: steps 1 and 2 of Workbook chapter 14.

The mean angles are in ``solver.polynomials``, and the additive terms are in
data/brown-additive-terms.toml. Inoue (3.5) and (4.8).
"""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

from numpy.polynomial.polynomial import polyval

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain, wrap
from course_lib._support.files import DATA
from course_lib.dates import require_jd
from course_lib.moon.almanac.earth_figure import FIGURE_TERMS_1964, TABLE_2
from course_lib.moon.series.tables import ADDITIVE_ELEMENTS
from course_lib.moon.series.terms import Series, from_terms
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, EPOCH, POLYNOMIALS

Angles: TypeAlias = Mapping[str, Real]
"""Radians by name, and T in centuries, as ``Series.evaluate`` takes them."""

FARTHEST_CENTURIES = 50
BROWNS_GAMMA = 0.0448868447  # γ = sin ½i

_ADDITIVE = tomllib.loads((DATA / "brown-additive-terms.toml").read_text(encoding="utf-8"))["terms"]


def additive_terms(element: str, figure: Mapping[int, float]) -> Series:
    """The long-period terms of one element. ``figure`` has the coefficients of TABLE 2."""
    rows = [row for row in _ADDITIVE if element in row["arcsec"]]
    terms = [(row["multiples"], row["arcsec"][element], row["phase_deg"]) for row in rows]
    terms += [(t.multiples, figure[k], 0) for k, t in TABLE_2.items() if t.added_to == element]
    return from_terms("cos" if element == "gamma" else "sin", terms)


@cache
def additive_series(element: str) -> Series:
    """The long-period terms of one element, for the Earth's figure of 1964."""
    return additive_terms(element, FIGURE_TERMS_1964)


def fundamental_arguments(jd: Real, additive: bool = True) -> dict[str, Real]:
    """Brown's arguments by name, in radians, and T in centuries. Workbook (14.1)–(14.3).

    The keys are "L", "T" and the names that ``Series`` accepts.

    Parameters
    ----------
    jd : array_like
        Julian dates in TT.
    additive : bool
        Whether to include the additive terms. The nutation needs the arguments without them.

    Examples
    --------
    >>> from course_lib.moon import fundamental_arguments
    >>> round(fundamental_arguments(2442056.0)["D"], 3)  # nearly π, so the Moon is full
    3.139
    """
    angles = mean_angles(require_near_1900(jd), POLYNOMIALS)
    if not additive:
        return angles
    sums = {name: additive_series(name).evaluate(angles) for name in ADDITIVE_ELEMENTS}
    return shifted(angles, additions(sums))


def require_near_1900(jd: Real) -> Array:
    """The Julian dates as an array, if they are within the range of the polynomials."""
    jd = require_jd(jd)
    advice = "more than 5,000 years from 1900; give a Julian date, such as 2451545.0 for 2000"
    validation.require(abs(jd - EPOCH) < FARTHEST_CENTURIES * CENTURY, "jd", jd, advice)
    return jd


def mean_angles(jd: Real, polynomials: Mapping[str, Sequence[float]]) -> dict[str, Real]:
    """The mean arguments in radians, and T. Workbook (14.1) and (14.2); Inoue (1.1) and (1.2)."""
    T = plain((jd - EPOCH) / CENTURY)
    arcsec = {name: polyval(T, coefficients) for name, coefficients in polynomials.items()}
    return {name: wrap(ARCSEC * (x % TURN_ARCSEC)) for name, x in arcsec.items()} | {"T": T}


def additions(delta: Mapping[str, Real]) -> dict[str, Real]:
    """What the additive terms of the elements add to each argument. Workbook (14.3); Inoue (3.5).

    The Earth's mean longitude E is opposite the Sun's, so its δE is the workbook's δL′.
    """
    delaunay = {
        "l": delta["L"] - delta["perigee"],
        "lp": delta["E"],
        "F": delta["L"] - delta["Omega"],
        "D": delta["L"] - delta["E"],
    }
    return {name: delta[name] for name in ("L", "Omega", "E", "J", "Sn")} | delaunay


def shifted(angles: Angles, arcsec: Mapping[str, Real]) -> dict[str, Real]:
    """The angles, with these arcseconds added to some of them."""
    moved = {name: wrap(angles[name] + ARCSEC * shift) for name, shift in arcsec.items()}
    return {**angles, **moved}


def gamma_ratio(additive_arcsec: Real) -> Real:
    """1 + δγ/γ, for Workbook (14.5); Inoue (3.15)."""
    return 1 + ARCSEC * additive_arcsec / BROWNS_GAMMA
