"""Answers to chapter 12's exercises, as students might write them."""

from functools import cache, partial

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

from answers import Later
from course_lib.moon import variation_orbit

m, i, chi, n, n_sun, A = sp.symbols("m i chi n n_sun A")


def from_the_exact_orbit():
    """ρ₀, ρ₂ and ϑ₂, with coefficients read from the library's orbits of small m."""
    small = np.linspace(0.002, 0.02, 7)
    rows = []
    for orbit in map(variation_orbit, small):
        main, ahead, behind = (orbit.coefficient(k) for k in (1, 3, -1))
        rows.append(np.array([main - 1, ahead + behind, ahead - behind]) / orbit.m**2)
    squares, cubes = np.polynomial.polynomial.polyfit(small, rows, 3)[:2]

    def fraction(x):
        return sp.Rational(x).limit_denominator(20)

    return [fraction(p) * m**2 + fraction(q) * m**3 for p, q in zip(squares, cubes, strict=True)]


def third_order(coriolis, gravity, expand=True):
    rho_0, rho_2, theta_2 = unknowns = sp.symbols("rho_0 rho_2 theta_2")
    equations = [
        -3 * gravity * rho_0 - m**2 / 2,
        -(4 + 3 * gravity) * rho_2 - 4 * coriolis * theta_2 - 3 * m**2 / 2,
        -4 * theta_2 - 4 * coriolis * rho_2 + 3 * m**2 / 2,
    ]
    (solved,) = sp.linsolve(equations, unknowns)
    return [x.series(m, 0, 4).removeO() if expand else x for x in solved]


INCLINATION_RATE = 3 * n_sun**2 / (2 * n) * sp.sin(i) * sp.sin(chi) * sp.cos(chi)
NODE_RATE = -3 * n_sun**2 / (2 * n) * sp.cos(i) * sp.sin(chi) ** 2
ROOT = n_sun * sp.sqrt(1 + 3 * n_sun / (2 * n))


def propagate(equations, m, state, D):
    return solve_ivp(equations, (0, D), state, "DOP853", args=(m,), rtol=1e-12, atol=1e-12).y[:, -1]


def by_fsolve(equations, m, D=np.pi / 2, zeros=(0, 3)):
    def residual(guess):
        return propagate(equations, m, [guess[0], 0, 0, guess[1]], D)[list(zeros)]

    return fsolve(residual, [1, 1], xtol=1e-10, full_output=True)[0]


def never_ending(equations, m):
    while abs(equations(0, [1, 0, 0, 1], m)[1]) > 1e-9:
        pass


def by_library(equations, m):
    """The library does not solve retrograde orbits, so those are found by shooting."""
    if m < 0:
        return by_fsolve(equations, m)
    orbit = variation_orbit(m)
    return orbit.position(0).real, orbit.velocity(0).imag


def analytic(D, state, m):
    x, y, vx, vy = state
    gravity = (1 + m) ** 2 * (x * x + y * y) ** -1.5
    return vx, vy, 2 * m * vy + (3 * m * m - gravity) * x, -2 * m * vx - gravity * y


def by_complex_step(_, m, start, D=np.pi):
    """Complex-step differentiation, which is exact because nothing is subtracted."""
    ends = [propagate(analytic, m, start + 1e-20j * step, D) for step in np.eye(4)]
    return np.transpose(ends).imag / 1e-20


def by_finite_differences(equations, m, start):
    def difference(step):
        return propagate(equations, m, start + step, np.pi) - propagate(
            equations, m, start - step, np.pi
        )

    return np.column_stack([difference(step) for step in 1e-4 * np.eye(4)]) / 2e-4


def with_r_fixed(equations, m, start):
    def rates(D, both):
        dx, dy, dvx, dvy = both[4:]
        gravity = (1 + m) ** 2 / np.hypot(*both[:2]) ** 3
        along_x = 2 * m * dvy + (3 * m * m - gravity) * dx
        return *equations(D, both[:4], m), dvx, dvy, along_x, -2 * m * dvx - gravity * dy

    paths = [
        solve_ivp(rates, (0, np.pi), [*start, *step], "DOP853", rtol=1e-12, atol=1e-12)
        for step in np.eye(4)
    ]
    return np.column_stack([path.y[4:, -1] for path in paths])


@cache
def survey(closed=True):
    values = np.linspace(-0.2, 0.25, 12)
    traces = []
    for m in values:
        x, vy = by_fsolve(analytic, m) if closed else (1 - 7 * m * m / 6, 1 + 19 * m * m / 12)
        traces.append(np.trace(by_finite_differences(analytic, m, np.array([x, 0, 0, vy]))))
    return values, np.array(traces)


def found(farthest, years, closed=True):
    return Later(lambda: ((farthest, years), *survey(closed)))


RIGHT = [
    ("oval-to-third-order", Later(from_the_exact_orbit)),
    ("oval-to-third-order", Later(lambda: third_order(1 + m, (1 + m) ** 2))),
    ("node-from-gauss", (INCLINATION_RATE, NODE_RATE, n_sun - ROOT)),
    ("shoot-the-oval", by_fsolve),
    ("shoot-the-oval", partial(by_fsolve, D=np.pi, zeros=(1, 2))),
    ("monodromy-matrix", by_complex_step),
    ("far-and-backward", found(1.683, 37.1)),
]
SLIPS = [
    ("oval-to-third-order", Later(lambda: third_order(1, 1)), "(12.7) again"),
    ("oval-to-third-order", Later(lambda: third_order(1 + m, 1)), "pull has an m too"),
    ("oval-to-third-order", Later(lambda: third_order(1, 1 + 2 * m)), "force has an m too"),
    ("oval-to-third-order", Later(lambda: third_order(1 + m, 1 + 2 * m, False)), "Now expand"),
    ("node-from-gauss", (INCLINATION_RATE, NODE_RATE, -A), "Newton's mistake"),
    ("node-from-gauss", (INCLINATION_RATE, NODE_RATE, -ROOT), "against the Sun"),
    (
        "node-from-gauss",
        (INCLINATION_RATE, NODE_RATE, -A + 9 * n_sun**3 / (32 * n**2)),
        "start of the series",
    ),
    ("node-from-gauss", (INCLINATION_RATE, NODE_RATE / sp.cos(i), n_sun - ROOT), "cos i"),
    ("node-from-gauss", (2 * INCLINATION_RATE, 2 * NODE_RATE, n_sun - ROOT), "twice"),
    ("shoot-the-oval", lambda _, m: (1 - 7 * m * m / 6, 1 + 19 * m * m / 12), "good first guess"),
    ("shoot-the-oval", lambda equations, _: by_fsolve(equations, 0.080848934), "whatever the m"),
    ("shoot-the-oval", lambda equations, _: solve_ivp(equations, (0, 1), [1, 0, 0, 1]), "args="),
    ("shoot-the-oval", never_ending, "A loop is not ending"),
    ("monodromy-matrix", by_finite_differences, "chapter's nudging"),
    ("monodromy-matrix", with_r_fixed, "held r fixed"),
    ("monodromy-matrix", lambda *given: by_complex_step(*given).T, "transpose"),
    ("monodromy-matrix", partial(by_complex_step, D=2 * np.pi), "whole month"),
    ("far-and-backward", found(1.799, 37.1), "month among the stars"),
    ("far-and-backward", found(1.683, 36.4), "not just of m"),
    ("far-and-backward", found(1.683, 0.5), "wrong root"),
    ("far-and-backward", found(1.683, 37.1, closed=False), "does not close"),
]
SHORTCUTS = {"shoot-the-oval": by_library, "monodromy-matrix": None}
