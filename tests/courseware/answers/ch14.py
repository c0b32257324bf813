"""Answers to chapter 14's exercises, as students might write them."""

from itertools import product

import numpy as np
import sympy as sp
from scipy.linalg import lstsq

from answers import Later
from course_lib import moon

ARCSEC = np.pi / 648000
n, a, e, l_, c_0 = sp.symbols("n a e l c_0")


def light_time(speed=2, distance=-1, perigee=lambda L, l_: L - l_):
    seen = -n * (1 + speed * e * sp.cos(l_)) * a * (1 + distance * e * sp.cos(l_)) / c_0
    steady, periodic = seen.subs(e, 0), sp.diff(seen, e).subs(e, 0)
    return steady + e * periodic, steady, perigee(steady, periodic / (2 * sp.cos(l_)))


def design_matrix(jd, arguments):
    angles = moon.fundamental_arguments(jd)
    return np.sin(np.array(arguments) @ [angles[name] for name in ("l", "lp", "F", "D")]).T


def lead(jd, observed):
    return ((observed - moon.fundamental_arguments(jd)["L"] + np.pi) % (2 * np.pi) - np.pi) / ARCSEC


EVERY = [
    j
    for j in product(range(-3, 4), range(-2, 3), (-2, 0, 2), range(5))
    if j[::-1] > (0, 0, 0, 0) and sum(map(abs, j[:3])) + j[3] % 2 <= 3
]


def finder(candidates=EVERY, keep=60, unit=1, lead=lead):
    def find_terms(jd, observed):
        sizes = lstsq(design_matrix(jd, candidates), lead(jd, observed))[0]
        return {candidates[k]: unit * sizes[k] for k in np.argsort(-abs(sizes))[:keep]}

    return find_terms


def one_at_a_time(jd, observed):
    sizes = 2 * lead(jd, observed) @ design_matrix(jd, EVERY) / len(jd)
    terms = dict(zip(EVERY[:99], sizes, strict=False))
    return terms | {(1, 0, 0, 0): 22640}


def with_turns(jd, observed):
    return (observed - moon.fundamental_arguments(jd)["L"]) / ARCSEC


def stored(jd, observed):
    series = moon.solar_terms().longitude[:60]
    return dict(zip(map(tuple, series.multiples), series.amplitude, strict=True))


def too_many(column=1, first=1, swap=1):
    dates, jpl = moon.de440_sample()
    year = 1900 + (dates - 2415020) / 365.25
    own = np.flatnonzero((year > 1900) & (dates % 1 != 0.5))[:80]
    later = (abs(year - 2050) < 50) & (dates % 1 != 0.5)
    arguments = moon.solar_terms().longitude.multiples[:79]
    (A, b), (C, d) = [
        (design_matrix(dates[k], arguments), lead(dates[k], jpl.longitude[k])) for k in (own, later)
    ]
    errors = []
    for N in range(1, 80):
        sizes = np.linalg.solve(A[:, :N].T @ A[:, :N], A[:, :N].T @ b)
        errors.append([np.sqrt(np.mean((X[:, :N] @ sizes - y) ** 2)) for X, y in ((A, b), (C, d))])
    errors = np.array(errors)
    found = np.argmin(errors[:, column]) + first, round(errors[:, column].min(), 1)
    return found, range(1, 80), errors[:, ::swap]


RIGHT = [
    ("bulge-sideband", 0.499),
    ("hidden-light-time", light_time()),
    ("own-ephemeris", finder()),
    ("too-many-terms", Later(too_many)),
]
SLIPS = [
    ("bulge-sideband", 0.388, "δL alone"),
    ("bulge-sideband", 0.277, "negative here"),
    ("hidden-light-time", light_time(distance=0), "not the distance"),
    ("hidden-light-time", light_time(speed=0), "not the speed"),
    ("hidden-light-time", light_time(perigee=lambda L, l_: -l_), "contains L too"),
    ("own-ephemeris", finder(keep=13), "Try more arguments"),
    ("own-ephemeris", finder(keep=3), "Ptolemy's terms give 1804″, Tycho's 426″"),
    ("own-ephemeris", finder(keep=101), "Keep the largest 100"),
    ("own-ephemeris", finder(unit=ARCSEC), "in radians"),
    ("own-ephemeris", finder(unit=-1), "signs are reversed"),
    ("own-ephemeris", finder(lead=with_turns), "without whole turns"),
    ("own-ephemeris", finder([j for j in EVERY if min(j) >= 0]), "differ in sign"),
    ("own-ephemeris", finder([j for j in EVERY if j[3] % 2 == 0]), "odd multiple of D"),
    ("own-ephemeris", one_at_a_time, "Fit them all together"),
    ("own-ephemeris", lambda jd, observed: {"l": 22640}, "from four multiples"),
    ("own-ephemeris", lambda jd, observed: {(1, 0, 0, 0): np.nan}, "finite"),
    ("too-many-terms", Later(lambda: too_many(column=0)), "has not seen"),
    ("too-many-terms", Later(lambda: too_many(first=0)), "counts from 0"),
    ("too-many-terms", Later(lambda: too_many(swap=-1)), "wrong way round"),
]
SHORTCUTS = {"own-ephemeris": stored}
