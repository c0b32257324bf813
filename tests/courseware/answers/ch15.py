"""Answers to chapter 15's exercises, as students might write them."""

import numpy as np
import sympy as sp
from scipy.optimize import least_squares

from answers import Later
from course_lib import moon
from courseware import observations

ARCSEC = np.pi / 648000
K, N, p = sp.symbols("K N p")
SIGMA, FACTOR = sp.sqrt(N * K**2 / (4 / p - 2)), 100 ** (1 / (2 / p - 1))


def by_search(jd, residual, trig=np.sin, epoch=0):
    """With no derivative: change F until the latitude's largest term fits."""
    angles = moon.fundamental_arguments(jd)
    F, T = angles["F"], angles["T"] - epoch

    def residuals(c):
        return 18461 * (trig(F + ARCSEC * (c[0] + c[1] * T + c[2] * T**2)) - trig(F)) - residual

    return least_squares(residuals, [1.0, 1.0, 1.0], diff_step=1e-3).x


def by_dividing(jd, residual):
    angles = moon.fundamental_arguments(jd)
    return np.polyfit(angles["T"], residual / (18461 * ARCSEC * np.cos(angles["F"])), 2)[::-1]


def candidate_terms(found, spread=np.ptp):
    angles = moon.fundamental_arguments(observations("inoue-table6")["jd_et"])
    series = moon.stored_series("planetary-longitude")[:40]
    phases = np.transpose([angles[name] for name in series.names]) @ series.multiples.T
    values = series.amplitude * np.sin(phases + np.radians(series.phase_deg))
    values *= angles["T"][:, None] ** series.power
    return found, np.arange(40), [values.mean(axis=0), spread(values, axis=0)]


RIGHT = [
    ("price-of-a-decimal", (SIGMA, FACTOR)),
    ("mend-the-latitude", by_search),
    ("steady-miss", Later(lambda: candidate_terms((96, -0.08)))),
]
SLIPS = [
    ("price-of-a-decimal", (SIGMA, 10**p), "√N too"),
    ("price-of-a-decimal", (K * sp.sqrt(p * N / (2 - p)), FACTOR), "lacks the half"),
    ("mend-the-latitude", lambda jd, residual: by_search(jd, residual)[::-1], "reversed"),
    ("mend-the-latitude", lambda jd, residual: by_search(jd, residual, epoch=1), "from 1900"),
    ("mend-the-latitude", by_dividing, "divided by cos F"),
    ("steady-miss", Later(lambda: candidate_terms((37, -0.22))), "more than 0″.05"),
    ("steady-miss", Later(lambda: candidate_terms((1.6, -0.25))), "far from steady"),
    ("steady-miss", Later(lambda: candidate_terms((96, -0.08), np.std)), "standard deviation"),
]
SHORTCUTS = {"mend-the-latitude": None}
