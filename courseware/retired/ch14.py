"""Exercises of chapter 14 that only older copies of the notebook use."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon import (
    ephemeris,
    fundamental_arguments,
    geometric_position,
    rectangular,
    solar_terms,
    working,
)
from course_lib.moon.almanac.steps import equatorial
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS
from courseware.checks.exercise import Case, exercise


@cache
def dates() -> list[Case]:
    """The intermediate results on four dates, with the Moon in each quadrant of longitude."""
    cases = []
    for jd in (2442056.0, 2442064.0, 2442072.0, 2460410.25):
        w = working(jd)
        obliquity = w["mean_obliquity"] + ARCSEC * w["nutation_obliquity_arcsec"]
        cases.append(Case(jd=jd, obliquity=obliquity, **w))
    return cases


def elongation_arcsec(jd: float) -> float:
    return float(np.polyval(POLYNOMIALS["D"][::-1], (jd - 2415020) / 36525))


exercise(
    "mean-elongation",
    lambda s: s.mean_D - 0.703 * ARCSEC,
    arguments="jd",
    cases=dates,
    turns=True,
    tolerance=1e-6,
    without=(fundamental_arguments, working),
    unit="″",
    mistakes={
        "The term in T² is missing.": lambda s: (
            s.mean_D + ARCSEC * (5.17 * ((s.jd - 2415020) / 36525) ** 2 - 0.703)
        ),
        "That is in arcseconds. Multiply by ARCSEC.": lambda s: elongation_arcsec(s.jd),
        "The revolutions are gone, but that is still in arcseconds.": lambda s: (
            elongation_arcsec(s.jd) % 1296000
        ),
        "206,265 is too rough for an angle of a thousand revolutions. Use ARCSEC.": lambda s: (
            elongation_arcsec(s.jd) / 206265
        ),
        "That has the 0″.703 of j = 2 added. Give Brown's polynomial as it stands.": (
            lambda s: s.mean_D
        ),
        "T is counted from JD 2415020.0, at noon, not from the midnight after it.": (
            lambda s: working(s.jd - 0.5)["mean_D"] - 0.703 * ARCSEC
        ),
    },
)


exercise(
    "unpack-card",
    lambda s: s.multiples,
    arguments="card",
    cases=lambda: [
        Case(card=51505048, multiples=(1, 0, 0, -2)),
        Case(card=49495152, multiples=(-1, -1, 1, 2)),
    ],
    mistakes={
        "Each pair of digits still has its 50.": lambda s: np.add(s.multiples, 50),
        "The order is reversed: the first two digits belong to l.": lambda s: s.multiples[::-1],
    },
)


def right_ascension_and_declination(
    longitude: float, latitude: float, obliquity: float
) -> tuple[Array, Array]:
    x, y, z = equatorial(longitude, latitude, obliquity)
    return np.arctan2(y, x), np.arcsin(z)


exercise(
    "to-the-equator",
    lambda s: (s.right_ascension, s.declination),
    arguments="longitude latitude obliquity",
    cases=dates,
    parts=("the right ascension", "the declination"),
    turns=True,
    without=(equatorial,),
    unit="″",
    mistakes={
        "arctan loses the quadrant. Use np.arctan2.": (
            lambda s: (np.arctan(np.tan(s.right_ascension)), s.declination)
        ),
        "You have turned the wrong way. At λ = 90° the ecliptic is north of the equator.": (
            lambda s: right_ascension_and_declination(s.longitude, s.latitude, -s.obliquity)
        ),
        "That right ascension is in hours. Give radians.": lambda s: (
            s.right_ascension * 12 / np.pi,
            s.declination,
        ),
        "That leaves out the latitude.": lambda s: right_ascension_and_declination(
            s.longitude, 0.0, s.obliquity
        ),
    },
)


MEAN_ABERRATION = 0.704 * ARCSEC


def short_almanac(jd: float) -> float:
    """The Moon's longitude, by the simplified program that the exercise describes."""
    angles = fundamental_arguments(jd)
    sun = angles["L"] - angles["D"]
    nutation = -17.23 * np.sin(angles["Omega"]) - 1.27 * np.sin(2 * sun)
    return float(angles["L"] + ARCSEC * (solar_terms().longitude.evaluate(angles) + nutation))


exercise(
    "own-almanac",
    lambda s: s.longitude,
    arguments="jd",
    cases=dates,
    turns=True,
    tolerance=8 * ARCSEC,
    mistake_tolerance=0.3 * ARCSEC,
    without=(ephemeris, geometric_position, rectangular, working),
    unit="″",
    mistakes={
        "The aberration is counted twice. Brown's L has the mean light time in it already.": (
            lambda s: short_almanac(s.jd) - MEAN_ABERRATION
        ),
        "The aberration is not needed, with either sign. Brown's L has the light time in it.": (
            lambda s: short_almanac(s.jd) + MEAN_ABERRATION
        ),
        "That is on the mean equinox. Add the nutation.": lambda s: (
            s.longitude - ARCSEC * s.nutation_longitude_arcsec
        ),
        "The nutation has the wrong sign.": lambda s: (
            s.longitude - 2 * ARCSEC * s.nutation_longitude_arcsec
        ),
        "That is the mean longitude, without the periodic terms.": lambda s: (
            s.longitude - ARCSEC * s.sum_longitude_arcsec
        ),
        "The series gives only the departure from uniform motion. Add L.": lambda s: (
            s.longitude - s.argument_L
        ),
    },
    remark="That is a year of the almanac whenever you want it, without the 548 days.",
)
