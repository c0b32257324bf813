"""The angles on which every series depends: steps 1 and 2 of Workbook chapter 14.

The mean angles are in ``solver.polynomials``. The additive terms are quoted from Tables I and II
of the Improved Lunar Ephemeris (1954), by way of secondary transcriptions that were checked
against TABLE 5. Ten of the 29 terms of L, each below 0″.01, are lacking. Inoue (3.5) and (4.8).
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

from numpy.polynomial.polynomial import polyval

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain, wrap
from course_lib.dates import require_jd
from course_lib.moon.almanac.earth_figure import EARTH_FIGURE, TABLE_2, TABLE_2_ADDITIVE
from course_lib.moon.series import NAMES, Series
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, EPOCH, POLYNOMIALS

Angles: TypeAlias = Mapping[str, Real]
"""Radians by name, and T in centuries, as ``Series.evaluate`` takes them."""

FARTHEST_CENTURIES = 50

BROWNS_GAMMA = 0.0448868447
"""γ = sin ½i."""

ADDITIVE_ANGLES = ("L", "perigee", "Omega", "E", "J", "Sn")
ADDITIVE_ELEMENTS = (*ADDITIVE_ANGLES, "gamma")

_FROM_THE_FIGURE = {TABLE_2[k].added_to: EARTH_FIGURE * TABLE_2[k].arcsec for k in TABLE_2_ADDITIVE}

_ADDITIVE: list[tuple[dict[str, int], float, dict[str, float]]] = [
    # Multiples, phase in degrees, and the arcseconds that the sine adds to each element.
    (
        {"l": 1, "E": 16, "V": -18, "tau": -10},
        151.1,
        {"L": 14.27, "perigee": -0.118, "Omega": 0.17},
    ),
    ({"Omega": 1}, 0, _FROM_THE_FIGURE),
    (
        {"Omega": 1, "tau": -23},
        276.2,
        {"L": 0.282, "perigee": -0.84, "Omega": 15.58, "gamma": -0.698},
    ),
    ({"Omega": 1, "tau": -9}, 290.1, {"Omega": 1.86, "gamma": -0.083}),
    ({"tau": 202}, 41.1, {"L": 0.84, "perigee": -2.10, "Omega": 0.63, "E": -6.40}),
    ({"E": 13, "V": -8}, 313.9, {"L": 0.237, "perigee": -0.593, "E": -1.89}),
    ({"tau": 1190}, 152, {"L": 0.04, "perigee": -0.10, "E": -0.27}),
    ({"M": 15, "E": -8}, 43, {"L": 0.026, "perigee": -0.065}),
    ({"M": 15, "E": -8}, 216, {"E": 0.20}),
    ({"l": 1, "E": 3, "V": -10, "tau": -26}, 33, {"L": 0.31}),
    ({"D": 2, "l": -1, "E": 21, "V": -20}, 273, {"L": 0.126}),
    ({"l": 1, "E": 29, "V": -26}, 112, {"L": 0.108}),
    ({"D": 2, "l": -1, "E": 1, "Q": -3}, 105, {"L": 0.075}),
    ({"F": 2, "D": -2, "E": 6, "V": -5}, 270, {"L": 0.054}),
    ({"D": 4, "l": -3, "E": -23, "M": 25}, 67, {"L": 0.04}),
    ({"D": 2, "l": -1, "E": 8, "V": -12}, 303, {"L": 0.033}),
    ({"l": 1, "E": 21, "V": -21}, 0, {"L": 0.030}),
    ({"D": 1, "F": -1, "M": 2}, 165, {"L": 0.017}),
    ({"D": 1, "E": 12, "V": -15}, 262, {"L": 0.013}),
    ({"D": 1, "E": 25, "V": -23}, 190, {"L": 0.013}),
    ({"l": 3, "D": -2, "E": 24, "V": -24}, 0, {"L": 0.010}),
    ({"tau": 385}, 115, {"J": 0.33 * 3600, "Sn": -0.83 * 3600}),
]


@cache
def additive_series(element: str) -> Series:
    """The long-period terms added to one element. Those of gamma are cosines."""
    rows = []
    amplitudes = []
    phases = []
    for multiples, phase_deg, sizes in _ADDITIVE:
        if element in sizes:
            rows.append([multiples.get(name, 0) for name in NAMES])
            amplitudes.append(sizes[element])
            phases.append(phase_deg)
    trig = "cos" if element == "gamma" else "sin"
    return Series(trig, NAMES, rows, amplitudes, phases)


def fundamental_arguments(jd: Real, additive: bool = True) -> dict[str, Real]:
    """Brown's arguments, in radians, at Julian dates in TT.

    The keys are L, the names of ``Series``, and T in centuries. With ``additive``, the long-period
    terms are included, for the Earth's figure of 1964. Nutation takes the arguments without them.
    Workbook (14.1)–(14.3).
    """
    angles = mean_angles(require_near_1900(jd), POLYNOMIALS)
    if not additive:
        return angles
    sums = {name: additive_series(name).evaluate(angles) for name in ADDITIVE_ANGLES}
    return shifted(angles, additions(sums))


def require_near_1900(jd: Real) -> Array:
    jd = require_jd(jd)
    advice = "more than 5,000 years from 1900; give a Julian date, such as 2451545.0 for 2000"
    validation.require(abs(jd - EPOCH) < FARTHEST_CENTURIES * CENTURY, "jd", jd, advice)
    return jd


def mean_angles(jd: Real, polynomials: Mapping[str, Sequence[float]]) -> dict[str, Real]:
    """Workbook (14.1) and (14.2); Inoue (1.1) and (1.2)."""
    T = plain((jd - EPOCH) / CENTURY)
    angles = {}
    for name, coefficients in polynomials.items():
        arcsec = polyval(T, coefficients) % TURN_ARCSEC
        angles[name] = wrap(ARCSEC * arcsec)
    return {**angles, "T": T}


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
    """The angles, with so many arcseconds added to some of them."""
    moved = {name: wrap(angles[name] + ARCSEC * shift) for name, shift in arcsec.items()}
    return {**angles, **moved}


def gamma_ratio(additive_arcsec: Real) -> Real:
    """1 + δγ/γ, for Workbook (14.5); Inoue (3.15)."""
    return 1 + ARCSEC * additive_arcsec / BROWNS_GAMMA
