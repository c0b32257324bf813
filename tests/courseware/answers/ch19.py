"""Answers to project 19, as students might write them."""

import functools
import math
from fractions import Fraction

import erfa
import numpy as np
import sympy as sp
from scipy.optimize import brentq, minimize_scalar

from answers import Later
from course_lib.dates import julian_date
from course_lib.moon import apparent_sun, ephemeris
from courseware.chapters.ch19.sun_moon import moon, sun

R0, FLAT = 6378.137, 1 / 298.257
p, p_sun, s, s_sun, d, i, q = sp.symbols("p p_sun s s_sun d i q")
delta_t, day, t, dn, w = sp.symbols("delta_t day t dn w")
RADII = (p + p_sun - s_sun, p + p_sun + s_sun, p - p_sun + s + s_sun)
STEEPER = sp.atan(sp.tan(i) / (1 - q))


def mean(k):
    return 2451550.098 + 29.530589 * k


def by_bisection(k, apparent=True, steps=18):
    low, width = mean(k) - 1, 2.0
    for _ in range(steps):
        width /= 2
        lead = ephemeris(low + width, apparent=apparent).longitude
        lead = lead - apparent_sun(low + width).longitude - 2 * np.pi * k
        low = np.where(np.sin(lead) < 0, low + width, low)
    return low + width / 2


def separation(jd):
    return erfa.sepp(moon(jd), -sun(jd))


def by_parabolas(jd):
    for h in (0.3, 0.02):
        before, now, after = (separation(jd + step) ** 2 for step in (-h, 0, h))
        jd = jd - h / 2 * (after - before) / (before - 2 * now + after)
    return jd


def on_the_date_itself(jd):
    return np.array([minimize_scalar(separation, bounds=(one - 1, one + 1)).x for one in jd])


def eclipse_finder(time=by_parabolas, air=1.01, keep=lambda rows: rows[:, 2] > 0, extra=1):
    def eclipses(first, last):
        full = mean(np.arange(-1000.5, 1000))
        start, end = julian_date(f"{first}-01-01"), julian_date(f"{last + extra}-01-01")
        full = full[(full > start) & (full < end)]
        jd = time(full[abs(ephemeris(full).latitude) < 0.04])
        parallax, far = ephemeris(jd).parallax, apparent_sun(jd).distance
        radius = 0.2724 * parallax
        depth = air * parallax + R0 / far + radius - separation(jd)
        sizes = [(depth + sign * 696000 / far) / (2 * radius) for sign in (-1, 1)]
        rows = np.column_stack([jd, *sizes])
        return rows[keep(rows)].tolist()

    return eclipses


def at_full_moon(jd):
    return by_bisection(np.round(2 * (jd - mean(0)) / 29.530589) / 2)


def by_folding(x, count):
    quotients, rest, pairs = [], Fraction(x), []
    for _ in range(count):
        quotients.append(math.floor(rest))
        rest = 1 / (rest - quotients[-1])
        folded = functools.reduce(lambda below, a: a + 1 / below, map(Fraction, quotients[::-1]))
        pairs.append(folded.as_integer_ratio())
    return pairs


@functools.cache
def cycles(months=(6, 41, 47, 135, 223, 358)):
    """From the instants of greatest eclipse, as one who has not done stage 1 would."""
    jd = np.array(eclipse_finder()(2021, 2030))[:, 0]
    later = np.array([by_parabolas(jd + 29.530589 * N) for N in months])
    return months, 24 * (later - jd).std(axis=1, ddof=0)


def margin_function(lag=1, flattening=FLAT, unit=206264.8):
    def margin(jd, longitude, latitude, delta_t):
        angle = erfa.gst00b(jd - lag * delta_t / 86400, 0) + longitude
        site = erfa.gd2gce(R0, flattening, angle, latitude, 0)
        to_moon, to_sun = moon(jd) - site, sun(jd) - site
        radii = np.arcsin(1737.4 / erfa.pm(to_moon)) - np.arcsin(696000 / erfa.pm(to_sun))
        return unit * (radii - erfa.sepp(to_moon, to_sun))

    return margin


def central_line_function(lag=1, geodetic=True, convert=np.asarray):
    def central_line(jd, delta_t):
        """Step down the axis by the height that is left."""
        point, down = moon(jd), erfa.pn(moon(jd) - sun(jd))[1]
        for _ in range(80):
            east, north, height = erfa.gc2gde(R0, FLAT, point)
            point = point + height[:, None] * down
        north = north if geodetic else erfa.c2s(point)[1]
        return convert([east - erfa.gst00b(jd - lag * delta_t / 86400, 0), north])

    return central_line


@functools.cache
def at_babylon(step=8):
    jd = julian_date("-0135-04-15", calendar="julian") + np.arange(8.4, 10, step / 3600) / 24
    to_moon, to_sun, steady = moon(jd), sun(jd), erfa.gst06a(jd, 0, jd, 0)

    def greatest(lag):
        angle = steady + np.radians(44.42 - lag * 360.9856 / 86400)
        site = erfa.gd2gce(R0, FLAT, angle, np.radians(32.55), 0)
        near, far = to_moon - site, to_sun - site
        radii = 1737.4 / erfa.pm(near) - 696000 / erfa.pm(far)
        return 206264.8 * np.max(radii - erfa.sepp(near, far))

    lags = np.array([0, 4000, 8000, 10000, 11000, 11400, 12000, 14000])
    window = brentq(greatest, 9000, 11400), brentq(greatest, 11400, 14000)
    return window, lags, [greatest(lag) for lag in lags]


RIGHT = [
    ("new-and-full", by_bisection),
    ("ecliptic-limits", (*RADII, d / (sp.tan(i) * sp.cos(STEEPER)))),
    ("ecliptic-limits", (*RADII, d / ((1 - q) * sp.sin(STEEPER)))),
    ("lunar-eclipses", eclipse_finder()),
    ("lunar-eclipses", eclipse_finder(keep=lambda rows: rows[:, 2] > 0.0015)),
    ("convergents", by_folding),
    ("saros", Later(lambda: ((223, 116), *cycles()))),
    ("totality-margin", margin_function()),
    ("central-line", central_line_function()),
    ("babylon", Later(at_babylon)),
    ("slowing-earth", (day * delta_t / (t**2 / 2), -(dn / 2) * t**2 / w)),
]

SLIPS = [
    ("new-and-full", mean, "mean phases"),
    ("new-and-full", functools.partial(by_bisection, apparent=False), "geometric"),
    ("new-and-full", functools.partial(by_bisection, steps=8), "The miss is"),
    ("ecliptic-limits", (*RADII, d / sp.sin(i)), "stands still"),
    ("ecliptic-limits", (*RADII[:2], s + s_sun, d / sp.tan(i) / sp.cos(STEEPER)), "Earth's centre"),
    ("lunar-eclipses", eclipse_finder(time=at_full_moon), "instants of full moon"),
    ("lunar-eclipses", eclipse_finder(time=on_the_date_itself), "stops too soon"),
    ("lunar-eclipses", eclipse_finder(air=1), "bare Earth"),
    ("lunar-eclipses", eclipse_finder(air=1.02), "the umbral magnitude is"),
    ("lunar-eclipses", eclipse_finder(keep=lambda rows: rows[:, 1] > 0), "Penumbral ones count"),
    ("lunar-eclipses", eclipse_finder(keep=lambda rows: rows[:, 2] > -9), "There is no eclipse"),
    ("lunar-eclipses", eclipse_finder(extra=0), "Both years"),
    ("lunar-eclipses", eclipse_finder(extra=2), "in those years"),
    ("lunar-eclipses", lambda *years: 2 * eclipse_finder()(*years), "more than once"),
    ("lunar-eclipses", lambda *years: np.transpose(eclipse_finder()(*years)), "Transpose"),
    ("convergents", lambda x, count: [pair[::-1] for pair in by_folding(x, count)], "upside down"),
    ("convergents", lambda x, count: by_folding(x, count + 1)[1:], "skipped the first"),
    ("saros", Later(lambda: ((223, 245), *cycles())), "eastward"),
    ("saros", Later(lambda: ((223, 116), cycles()[0], cycles()[1] / 24)), "in days"),
    ("saros", Later(lambda: ((223, 116), *cycles((5, 6, 41, 47, 88, 358)))), "not among"),
    ("totality-margin", margin_function(lag=0), "turns by TT"),
    ("totality-margin", margin_function(lag=-1), "added ΔT"),
    ("totality-margin", margin_function(flattening=0), "a sphere"),
    ("totality-margin", margin_function(unit=1), "in radians"),
    ("central-line", central_line_function(lag=0), "turns by TT"),
    ("central-line", central_line_function(geodetic=False), "Earth's centre"),
    ("central-line", central_line_function(convert=np.degrees), "degrees"),
    ("babylon", Later(lambda: (at_babylon()[0][::-1], *at_babylon()[1:])), "swapped"),
    ("babylon", Later(lambda: at_babylon(step=120)), "step over the peak"),
    ("slowing-earth", (day * delta_t / t**2, -dn * t**2 / (2 * w)), "its mean is half"),
    ("slowing-earth", (2 * day * delta_t / t**2, dn * t**2 / (2 * w)), "earlier TT"),
]

SHORTCUTS = dict.fromkeys(
    ("new-and-full", "lunar-eclipses", "convergents", "totality-margin", "central-line")
)
