"""Answers to chapter 08's exercises, as students might write them."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import sympy as sp
from scipy.optimize import curve_fit
from scipy.special import lpmv

from answers import Later
from course_lib.satellite import EGM96, Field, Harmonic, egm96

J_2, q = sp.symbols("J_2 q")


def figure_of_earth(spin=q / 2, uniform=lambda c: (1 - c**2) / 5, centrifugal_share=1):
    """From the whole potential, keeping terms of second order."""
    r, sine, c = sp.symbols("r sine c")
    attraction = 1 / r - J_2 * (3 * sine**2 - 1) / (2 * r**3)
    centrifugal = spin * r**2 * (1 - sine**2)
    equator, pole = {r: 1, sine: 0}, {r: c, sine: 1}
    mismatch = (attraction + centrifugal).subs(pole) - (attraction + centrifugal).subs(equator)

    def by_newtons_method(equation):
        return (equation / equation.diff(c)).subs(c, 1)

    flattening = by_newtons_method(mismatch)
    g = sp.diff(attraction + centrifugal_share * centrifugal, r)
    excess = (g.subs(pole) / g.subs(equator) - 1).subs(c, 1 - flattening)
    return flattening, by_newtons_method(mismatch.subs(J_2, uniform(c))), excess


def by_differences(phase=-1, east_step=np.cos, normalise=True, lowest_order=0):
    def potential(C, S, r, latitude, longitude):
        total = 0
        for k in range(2, len(C)):
            for m in range(lowest_order, k + 1):
                N = np.sqrt((2 if m else 1) * (2 * k + 1) / math.perm(k + m, 2 * m))
                P = phase**m * lpmv(m, k, np.sin(latitude)) * (N if normalise else 1)
                in_longitude = C[k, m] * np.cos(m * longitude) + S[k, m] * np.sin(m * longitude)
                total += P * in_longitude / r ** (k + 1)
        return total

    def force(C, S, r, latitude, longitude):
        place = np.array([r, latitude, longitude])
        up, north, east = (
            (potential(C, S, *place + step) - potential(C, S, *place - step)) / 2e-6
            for step in 1e-6 * np.eye(3)
        )
        return up, east / (r * east_step(latitude)), north / r

    return force


def by_hand(lowered=1, chain=np.cos, cosines=1):
    def force(C, S, r, latitude, longitude):
        total = np.zeros(3)
        for k, m in zip(*np.tril_indices(len(C)), strict=True):
            N = np.sqrt((2 if m else 1) * (2 * k + 1) / math.perm(k + m, 2 * m))
            P, above = ((-1) ** j * N * lpmv(j, k, np.sin(latitude)) for j in (m, m + 1))
            derivative = (
                above * chain(latitude) / np.cos(latitude) - cosines * m * np.tan(latitude) * P
            )
            in_longitude = (C[k, m] - 1j * S[k, m]) * np.exp(1j * m * longitude) / r ** (k + 2)
            total += (
                in_longitude
                * np.array([-(k + lowered) * P, 1j * m * P / np.cos(latitude), derivative])
            ).real
        return total

    return force


def by_the_library(C, S, r, latitude, longitude):
    pairs = [(k, m) for k in range(2, len(C)) for m in range(k + 1)]
    field = Field(1, 1, 1, [Harmonic.from_normalised(*pair, C[pair], S[pair]) for pair in pairs])
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    up = np.cos(latitude) * np.cross(east, [0, 0, 1]) + [0, 0, np.sin(latitude)]
    return np.array([up, east, np.cross(up, east)]) @ field.disturbing_acceleration(r * up)


KEPT = np.arange(4, 21)


@cache
def forces_left_out(even=True):
    """The omitted force, by (degree, point, axis), on a spiral with equal steps of sin φ or φ."""
    steps = (np.arange(1500) + 0.5) / 750 - 1
    north = np.arcsin(steps) if even else steps * np.pi / 2
    east = np.arange(1500) * np.pi * (3 - np.sqrt(5))
    up = np.transpose([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    omitted_sets = [[h for h in egm96(28).harmonics if h.degree > kept] for kept in KEPT]
    forces = [
        replace(EGM96, harmonics=omitted).disturbing_acceleration(12270 * up)
        for omitted in omitted_sets
    ]
    return 1e12 * np.array(forces), up


def enough(found=(17, 7, 5), square=lambda g, up: np.sum(g**2, axis=-1), even=True):
    return Later(lambda: (found, KEPT, np.sqrt(square(*forces_left_out(even)).mean(axis=1))))


DEGREES = np.arange(3, 37)
WITH_ELLIPSOID = np.array(
    [
        sum(np.hypot(*h.normalised) ** 2 for h in egm96(36).harmonics if h.degree == k)
        for k in DEGREES
    ]
)
C40 = egm96(4)["J4"].normalised[0]
POWER = WITH_ELLIPSOID + np.where(DEGREES == 4, (C40 - 0.790e-6) ** 2 - C40**2, 0)


def depths(model=lambda k, s: s ** (2 * k) / (2 * k + 1)):
    def fit(run):
        def logarithm(k, size, s):
            return size + np.log(model(k, s))

        (_, s), _ = curve_fit(logarithm, DEGREES[run], np.log(POWER[run]), (-25, 0.9))
        return 6378 * (1 - s)

    return (fit(DEGREES <= 12), fit(DEGREES > 12)), DEGREES, POWER


RIGHT = [
    ("figure-of-the-earth", Later(figure_of_earth)),
    ("field-force", by_differences()),
    ("field-force", by_hand()),
    ("enough-degrees", enough()),
    ("depth-of-the-lumps", Later(depths)),
]
SLIPS = [
    (
        "figure-of-the-earth",
        Later(lambda: figure_of_earth(spin=q, centrifugal_share=0.5)),
        "has a ½",
    ),
    ("figure-of-the-earth", Later(lambda: figure_of_earth(centrifugal_share=0)), "pendulum"),
    ("figure-of-the-earth", Later(lambda: figure_of_earth(uniform=lambda c: (1 - c) / 5)), "2ε"),
    ("figure-of-the-earth", ((3 * J_2 + q) / 2, 5 * q / 4, q - 9 * J_2 / 2), "pole is nearer"),
    ("field-force", by_differences(phase=1), "odd orders"),
    ("field-force", by_differences(east_step=np.ones_like), "left out the cos φ"),
    ("field-force", by_differences(normalise=False), "needs its N"),
    ("field-force", by_differences(lowest_order=1), "zonal"),
    ("field-force", by_hand(lowered=0), "−(l + 1)"),
    ("field-force", by_hand(chain=np.ones_like), "chain rule"),
    ("field-force", by_hand(cosines=0), "has a slope too"),
    ("field-force", lambda *place: by_hand()(*place)[[0, 2, 1]], "north before east"),
    ("field-force", lambda C, *rest: by_hand()(C[:-1, :-1], *rest), "highest degree"),
    ("enough-degrees", enough(found=(18, 8, 6)), "must be kept"),
    ("enough-degrees", enough(square=lambda g, up: np.sum(g * up, axis=-1) ** 2), "upward"),
    ("enough-degrees", enough(square=lambda g, up: np.mean(g**2, axis=-1)), "one component"),
    ("enough-degrees", enough(even=False), "crowd round the poles"),
    ("depth-of-the-lumps", Later(lambda: depths(lambda k, s: s ** (2 * k))), "mean square"),
    ("depth-of-the-lumps", Later(lambda: depths(lambda k, s: s**k / (2 * k + 1))), "two factors"),
    ("depth-of-the-lumps", ((1250, 200), DEGREES, WITH_ELLIPSOID), "ellipsoid's share"),
    ("depth-of-the-lumps", ((1250, 200), DEGREES, np.sqrt(POWER)), "square root"),
]
SHORTCUTS = {"field-force": by_the_library}
