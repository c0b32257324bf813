"""Answers to chapter 06's exercises, as students might write them."""

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.optimize import approx_fprime

from answers import Later
from course_lib import poisson

a, e, i, n, eta, varpi, raan, argp, M = sp.symbols("a e i n eta varpi Omega omega M")
ELEMENTS = [a, e, i, raan, argp, M]


def by_jacobians():
    q = sp.tan(i / 2)
    new = [e * sp.cos(raan + argp), e * sp.sin(raan + argp), q * sp.cos(raan), q * sp.sin(raan)]
    jacobian = sp.Matrix([*new, M + raan + argp]).jacobian(ELEMENTS)
    found = jacobian * poisson.symbolic_brackets() * jacobian.T
    return found[0, 1], found[2, 3], found[0, 4]


E_ARGP, E_M = eta / (n * a**2 * e), -(eta**2) / (n * a**2 * e)
I_RAAN = 1 / (n * a**2 * eta * sp.sin(i))
FIRST = e * E_ARGP
SECOND = sp.tan(i / 2) * sp.diff(sp.tan(i / 2), i) * I_RAAN
THIRD = sp.cos(varpi) * (E_ARGP + E_M)


def in_six_dimensions(c, d, r, v, step=1e-4, span=2):
    state = np.concatenate([r, v])

    def gradient(F):
        ends = [(state + shift, state - shift) for shift in step * np.eye(6)]
        return np.array([F(x[:3], x[3:]) - F(y[:3], y[3:]) for x, y in ends]) / (span * step)

    return gradient(c) @ np.kron([[0, 1], [-1, 0]], np.eye(3)) @ gradient(d)


def coarse(c, d, r, v):
    state = np.concatenate([r, v])
    C, D = (approx_fprime(state, lambda x, F=F: F(x[:3], x[3:]), 1e-4) for F in (c, d))
    return C[:3] @ D[3:] - C[3:] @ D[:3]


def in_place(c, d, r, v):
    def derivative(F, x, k):
        ahead = behind = x
        ahead[k] += 1e-5
        behind[k] -= 1e-5
        return (F(ahead) - F(behind)) / 2e-5

    c_r = np.array([derivative(lambda x: c(x, v), r.copy(), k) for k in range(3)])
    d_v = np.array([derivative(lambda x: d(r, x), v.copy(), k) for k in range(3)])
    return c_r @ d_v


AMPLITUDES = np.linspace(0.2, 0.9, 8)


def revolution(a):
    """The precession in one revolution, and its duration, from the polar angles on a fine grid."""

    def rates(t, state):
        tilt, rate, _ = state
        spin = a**2 / 4 / np.sin(tilt) ** 2
        return rate, np.sin(tilt) * (np.cos(tilt) * spin**2 - 1), spin

    times = np.linspace(5, 8, 30001)
    start = [np.arcsin(a), 0, 0]
    tilt, _, azimuth = solve_ivp(rates, (0, 8), start, "DOP853", times, rtol=1e-10, atol=1e-12).y
    return azimuth[tilt.argmax()] - 2 * np.pi, times[tilt.argmax()]


def experiment(rate=lambda turn, time: turn / time):
    rates = np.array([rate(*revolution(a)) for a in AMPLITUDES])
    return np.interp(1.1, rates / (3 / 32 * AMPLITUDES**2), AMPLITUDES), AMPLITUDES, rates


def with_default_tolerances():
    def motion(t, state):
        x, v = state[:3], state[3:]
        return [*v, *(-np.array([0, 0, 1]) - (v @ v - x[2]) * x)]

    def highest(t, state):
        return state[5]

    highest.direction = -1
    amplitudes, rates = np.linspace(0.05, 0.95, 10), []
    for a in amplitudes:
        path = solve_ivp(motion, (0, 6), [a, 0, -np.sqrt(1 - a**2), 0, a / 4, 0], events=highest)
        x, y = path.y_events[0][-1, :2]
        rates.append(np.arctan(y / x) / path.t_events[0][-1])
    return 0.82, amplitudes, rates


RIGHT = [
    ("equinoctial-brackets", Later(by_jacobians)),
    ("equinoctial-brackets", (FIRST, SECOND, THIRD)),
    ("numerical-bracket", in_six_dimensions),
    ("airy-limit", Later(experiment)),
]
SLIPS = [
    ("equinoctial-brackets", (E_ARGP, SECOND, THIRD), "a factor e"),
    ("equinoctial-brackets", (FIRST, sp.tan(i / 2) * I_RAAN, THIRD), "derivative of tan(i/2)"),
    ("equinoctial-brackets", (FIRST, sp.tan(i / 2) / sp.cos(i / 2) ** 2 * I_RAAN, THIRD), "½"),
    ("equinoctial-brackets", (FIRST, SECOND, sp.cos(varpi) * E_M), "lack (e, ω)"),
    ("equinoctial-brackets", (FIRST, SECOND, sp.cos(varpi) * E_ARGP), "lack (e, M)"),
    ("equinoctial-brackets", (FIRST, SECOND, sp.cos(varpi) * (E_ARGP - E_M)), "opposite signs"),
    ("equinoctial-brackets", (FIRST, SECOND, E_ARGP + E_M), "The third is (e, λ)"),
    ("numerical-bracket", lambda c, d, r, v: in_six_dimensions(c, d, r, v, 1e-5, 1), "two steps"),
    ("numerical-bracket", in_place, "copy it first"),
    ("numerical-bracket", coarse, "is allowed"),
    ("airy-limit", Later(with_default_tolerances), "too loose"),
    ("airy-limit", (0.82, AMPLITUDES, 3 / 32 * AMPLITUDES**2), "Airy's rates"),
    ("airy-limit", Later(lambda: experiment(lambda turn, time: turn)), "in one circuit"),
    ("airy-limit", Later(lambda: experiment(lambda turn, time: turn / (2 * np.pi))), "longer"),
    (
        "airy-limit",
        Later(lambda: experiment(lambda turn, time: (turn + 2 * np.pi) / time)),
        "off π",
    ),
]
SHORTCUTS = {
    "numerical-bracket": (
        lambda c, d, r, v: poisson.brackets_of(lambda r, v: (c(r, v), d(r, v)), r, v)[0, 1]
    )
}
