"""Answers to chapter 10's exercises, as students might write them."""

import functools

import numpy as np
import sympy as sp
from scipy.integrate import cumulative_simpson, solve_ivp

from answers import Later
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, element_change, inclination_function

n, nu, a, R0, J, i, chi = sp.symbols("n nu a R0 J i chi")
NU = EGM96.rotation_rate


def plane_oscillation(rate_of_chi=-nu):
    R = -3 * n**2 * J * R0**2 * sp.sin(i) ** 2 * sp.cos(2 * chi) / 2
    rates = [
        derivative / (n * a**2 * sp.sin(i)) for derivative in (-sp.diff(R, chi), sp.diff(R, i))
    ]
    return [sp.integrate(rate, chi) / rate_of_chi for rate in rates]


def by_quadrature(earth=lambda n: NU, odd=np.cos):
    def change_of_a(name, n, i, psi, chi, t):
        h, a = EGM96[name], (EGM96.mu / n**2) ** (1 / 3)
        fine = np.linspace(0, t[-1], 100 * (len(t) - 1) + 1)
        derivative = 0
        for j in range(-h.degree, h.degree + 1, 2):
            angle = j * (psi + n * fine) + h.order * (chi - earth(n) * fine)
            term = odd(angle) if (h.degree - h.order) % 2 else -np.sin(angle)
            derivative += j * inclination_function(name, j)(i=i) * term
        rate = -2000 * n * a * h.J * (EGM96.radius / a) ** h.degree * derivative
        return cumulative_simpson(rate, x=fine, initial=0)[::100]

    return change_of_a


def by_the_library(name, n, i, psi, chi, t):
    a = (EGM96.mu / n**2) ** (1 / 3)
    orbit = Elements(a, 0, i, chi + EGM96[name].longitude, psi, 0, EGM96.mu)
    delta = element_change("a", name, 0, None)
    return 1000 * (delta(orbit, t) - delta(orbit, 0))


DAYS = np.arange(80, 161, 10)


@functools.cache
def errors():
    """By integrating the resonant term's equations for a and the longitude, without Cowell."""
    radius, h = EGM96.synchronous_radius, EGM96["J22"]

    def rates(t, y):
        a, east = y
        n = np.sqrt(EGM96.mu / a**3)
        size = n * h.J * (EGM96.radius / a) ** 2
        return 12 * a * size * np.sin(2 * east), n - NU - 18 * size * np.cos(2 * east)

    columns, t = [], 86400.0 * DAYS
    for east in np.radians([-67.5, -45]):
        path = solve_ivp(rates, (0, t[-1]), (radius, east), t_eval=t, rtol=1e-11, atol=1e-11)
        columns.append(abs(rates(0, (radius, east))[0] * t - (path.y[0] - radius)))
    return np.transpose(columns)


FOUND = (3, 5, 113, 155)

RIGHT = [
    ("twice-daily-rocking", Later(plane_oscillation)),
    ("own-first-order", by_quadrature()),
    ("first-order-error", Later(lambda: (FOUND, DAYS, errors()))),
    ("first-order-error", Later(lambda: ((3.05, 4.84, 113.2, 154.8), DAYS, errors().T))),
]
SLIPS = [
    ("twice-daily-rocking", Later(lambda: plane_oscillation(-n)), "ν = n"),
    ("twice-daily-rocking", Later(lambda: plane_oscillation(nu)), "runs backward"),
    ("own-first-order", by_quadrature(earth=lambda n: n), "two rates apart"),
    ("own-first-order", by_quadrature(odd=lambda angle: -np.sin(angle)), "is a sine"),
    ("first-order-error", Later(lambda: (FOUND, DAYS, errors()[:, ::-1])), "wrong way round"),
    ("first-order-error", Later(lambda: ((2, 4, 113, 155), DAYS, errors())), "as a fraction"),
]
SHORTCUTS = {"own-first-order": by_the_library}
