"""Answers to chapter 09's exercises, as students might write them."""

import numpy as np
import sympy as sp
from scipy.integrate import quad

from answers import Later
from course_lib.orbit import true_from_mean
from course_lib.satellite import EGM96, egm96, hansen_series, inclination_function

n, a, R0, J, i, omega, chi, M = sp.symbols("n a R0 J i omega chi M")
KAULAS_F = sp.Rational(15, 8) * sp.sin(i) * (1 - 2 * sp.cos(i) - 3 * sp.cos(i) ** 2)


def drift(F=KAULAS_F, trig=sp.sin, degree=3):
    R = -(n**2) * a**2 * J * (R0 / a) ** degree * F * trig(omega + 2 * chi + M)
    return 2 / (n * a) * sp.diff(R, M)


def over_u(degree, j, q, e):
    def integrand(u):
        f = 2 * np.arctan2(np.sqrt(1 + e) * np.sin(u / 2), np.sqrt(1 - e) * np.cos(u / 2))
        return np.cos(j * f - q * (u - e * np.sin(u))) / (1 - e * np.cos(u)) ** degree

    return quad(integrand, 0, np.pi)[0] / np.pi


def as_on_the_page(degree, j, q, e):
    f = true_from_mean(np.arange(512) * 2 * np.pi / 512, e)
    values = ((1 + e * np.cos(f)) / (1 - e**2)) ** (degree + 1) * np.cos(j * f)
    return 2 * np.fft.rfft(values).real[abs(q)] / 512


def by_the_library(degree, j, q, e):
    hansen_series(degree + 1, j)
    return over_u(degree, j, q, e)


ECCENTRICITIES = np.linspace(0, 0.4, 9)


def six_hours(names=("J44", "J54"), combine=np.max, terms=(5, 4, 1, 4, 4, 0)):
    a, rates = EGM96.synchronous_radius / 4 ** (2 / 3), []
    for h in egm96(5).only(*names).harmonics:
        scale = 864e5 * 2 * np.sqrt(EGM96.mu / a) * h.J * (EGM96.radius / a) ** h.degree
        for j in range(-h.degree, h.degree + 1, 2):
            F = inclination_function(h, j)(i=1.1065)
            rates.append([abs(scale * F * over_u(h.degree, j, 1, e)) for e in ECCENTRICITIES])
    return (*terms, 0.15), ECCENTRICITIES, combine(rates, axis=0)


RIGHT = [
    ("gps-drift", drift()),
    ("hansen-by-quadrature", over_u),
    ("six-hour-resonance", Later(six_hours)),
]
SLIPS = [
    ("gps-drift", drift(trig=sp.cos), "is a sine"),
    ("gps-drift", drift(degree=2), "degree of the harmonic"),
    ("gps-drift", drift(F=15 * sp.sin(i) ** 3 / 4), "two ways"),
    ("hansen-by-quadrature", as_on_the_page, "Keep them apart"),
    ("hansen-by-quadrature", lambda degree, j, q, e: over_u(degree - 1, j, q, e), "one more"),
    ("six-hour-resonance", Later(lambda: six_hours(names=["J54"])), "overtakes"),
    ("six-hour-resonance", Later(lambda: six_hours(names=["J44"])), "degree 5"),
    ("six-hour-resonance", Later(lambda: six_hours(terms=(5, 4, 2, 4, 4, 2))), "Kaula's p"),
    ("six-hour-resonance", Later(lambda: six_hours(combine=np.sum)), "strongest alone"),
]
SHORTCUTS = {"hansen-by-quadrature": by_the_library}
