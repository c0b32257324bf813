"""The exercises of chapter 02."""

from collections.abc import Callable
from functools import cache, partial
from math import acos, atan2, cos, sin, sqrt
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from course_lib import gauss
from course_lib._support.arrays import TURN, Array
from course_lib.gauss import rates_rsw
from course_lib.orbit import MU_EARTH, Elements, Equinoctial, frame_rsw
from courseware.checks.cases import orbits
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 2.1: the direction of force that reduces e fastest


def unit_vector(R: float, S: float) -> tuple[float, float]:
    return R / np.hypot(R, S), S / np.hypot(R, S)


def circularising_force(s: Case) -> tuple[float, float]:
    """The unit force that reduces e fastest. It is opposite to the gradient of de/dt in R and S."""
    return unit_vector(-float(rates_rsw(s.orbit, 1, 0, 0).e), -float(rates_rsw(s.orbit, 0, 1, 0).e))


def with_cos_u(s: Case, cos_u: float) -> tuple[float, float]:
    return unit_vector(-np.sin(s.f), -np.cos(s.f) - cos_u)


exercise(
    "rounding-push",
    circularising_force,
    arguments="e f",
    cases=orbits,
    parts=("R", "S"),
    within=1e-3,
    without=(gauss,),
    mistakes={
        "That push raises e fastest. Turn it round.": lambda s: np.negative(circularising_force(s)),
        "The direction is right. Divide by the length, so that R² + S² = 1.": (
            lambda s: (-np.sin(s.f), -np.cos(s.f) - np.cos(s.u))
        ),
        "That puts f for u, which is right only on a circle. Find cos u from e and f.": (
            lambda s: with_cos_u(s, np.cos(s.f))
        ),
        "That push leaves e unchanged. The best one is at right angles to it.": (
            lambda s: unit_vector(np.cos(s.f) + np.cos(s.u), -np.sin(s.f))
        ),
        "That push changes a fastest. The rate of e is (2.3).": (
            lambda s: unit_vector(-s.e * np.sin(s.f), -s.p / s.r)
        ),
    },
    remark="Forward at apocentre, backward at pericentre, and partly radial in between.",
)


# Exercise 2.2: a low-thrust spiral


def spiral_days(start: float, stop: float) -> float:
    return (np.sqrt(MU_EARTH / start) - np.sqrt(MU_EARTH / stop)) / 2.5e-7 / 86400


exercise(
    "ion-spiral",
    lambda s: spiral_days(7000, 42164),
    tolerance=3e-3,
    asked="to three figures",
    mistakes={
        "That holds da/dt at its first value. It grows as n falls: integrate.": (
            lambda s: (42164 - 7000) * np.sqrt(MU_EARTH / 7000**3) / 5e-7 / 86400
        ),
        "That is in hours; give days.": lambda s: 24 * spiral_days(7000, 42164),
        "S is a force per unit mass: divide the thrust by 2,000 kg.": (
            lambda s: spiral_days(7000, 42164) / 2000
        ),
        "S is in m/s², but μ is in km³/s². Put S into km/s².": (
            lambda s: spiral_days(7000, 42164) / 1000
        ),
        "S is not the thrust in newtons. Divide by the mass, and put it into km/s².": (
            lambda s: spiral_days(7000, 42164) / 2e6
        ),
        "That is in seconds; give days.": lambda s: 86400 * spiral_days(7000, 42164),
    },
    remark="The engine supplies 4.47 km/s, exactly the speed that the satellite loses.",
    answer_unit="days",
)


# Exercise 2.3: the rates of the equinoctial elements ex and ey


def equinoctial_case(orbit: Elements, R: float, S: float, W: float) -> Case:
    equinoctial = Equinoctial.from_classical(orbit, retrograde=False)
    return Case(
        equinoctial=equinoctial,
        R=R,
        S=S,
        W=W,
        L=equinoctial.true_longitude,
        ex=equinoctial.ex,
        ey=equinoctial.ey,
        ix=equinoctial.ix,
        iy=equinoctial.iy,
        a=orbit.a,
        n=orbit.mean_motion,
        eta=orbit.eta,
        p=orbit.semi_latus_rectum,
        r=orbit.radius,
        h=np.sqrt(orbit.mu * orbit.semi_latus_rectum),
        mu=orbit.mu,
    )


@cache
def equinoctial_cases() -> list[Case]:
    """The standard test orbits, and a circle in the reference plane."""
    circle = Elements(1.7, 0.0, 0.0, 0.0, 0.0, 2.2, 1.3)
    standard = [equinoctial_case(s.orbit, s.R, s.S, s.W) for s in orbits()]
    return [*standard, equinoctial_case(circle, 0.4, -0.6, 0.5)]


def ex_ey_rates(s: Case, radial: float = 1, transverse: float = 1, normal: float = 1) -> Array:
    """The rates of ex and ey, with each component of the force multiplied by a weight."""
    rates = gauss.rates_equinoctial(s.equinoctial, radial * s.R, transverse * s.S, normal * s.W)
    return np.array([rates.ex, rates.ey])


def on_a_circle(s: Case) -> Array:
    rates = s.R * sin(s.L) + 2 * s.S * cos(s.L), -s.R * cos(s.L) + 2 * s.S * sin(s.L)
    return np.multiply(s.p / s.h, rates)


derivation(
    "equinoctial-pair",
    lambda s: tuple(ex_ey_rates(s)),
    symbols="R S W L ex ey ix iy a n eta p r h mu",
    cases=equinoctial_cases,
    parts=("dex/dt", "dey/dt"),
    mistakes={
        "The terms in W are missing. W leaves e alone, but it changes ϖ = Ω + ω.": (
            lambda s: tuple(ex_ey_rates(s, normal=0))
        ),
        "The terms in W have the wrong sign. ϖ gains (1 − cos i) dΩ/dt, and ex = e cos ϖ.": (
            lambda s: tuple(ex_ey_rates(s, normal=-1))
        ),
        "The terms in R have the wrong sign. Expand sin(ϖ + f) and cos(ϖ + f) again.": (
            lambda s: tuple(ex_ey_rates(s, radial=-1))
        ),
        "The term in R of dey/dt has the wrong sign. In (2.4), R goes with −cos f.": (
            lambda s: (ex_ey_rates(s)[0], ex_ey_rates(s, radial=-1)[1])
        ),
        "That holds only on a circle. Keep r/p, and the terms in ex and ey.": (
            lambda s: tuple(on_a_circle(s))
        ),
        "a is above the line. In Python, eta / n * a multiplies by a: write eta / (n * a).": (
            lambda s: tuple(ex_ey_rates(s, radial=s.a**2, transverse=s.a**2))
        ),
        "A term in S is missing: cos u = (r/p)(e + cos f) has an e in it as well as cos f.": (
            lambda s: tuple(ex_ey_rates(s) - s.r / s.h * s.S * np.array([s.ex, s.ey]))
        ),
        "The terms in W lack a factor r/p. They go as rW/h, from (2.2), and η/(na) is p/h.": (
            lambda s: tuple(ex_ey_rates(s, normal=s.p / s.r))
        ),
    },
    remark="With (2.1) and (2.9), you now have all six.",
)


# Exercise 2.4: integrating Gauss's equations


# Feedback shows the docstrings of these three forces to the student.
def steady(t: float, elements: Array) -> tuple[float, float, float]:
    """steady R, S and W"""
    return 0.002, 0.001, -0.003


def element_dependent(t: float, elements: Array) -> tuple[float, float, float]:
    """a force that depends on a, e and i"""
    a, e, i = elements[:3]
    return 0.004 * e, -0.0015 / a, 0.004 * cos(i)


def time_dependent(t: float, elements: Array) -> tuple[float, float, float]:
    """a force that varies with time"""
    return -0.004 * cos(0.7 * t), 0.003 * sin(t), 0.0004 * t


INTEGRATIONS = (
    (steady, (1.3, 0.3, 0.7, 1.0, 2.0, 0.5), 1.5),
    (element_dependent, (2.0, 0.45, 2.1, 4.0, 3.5, 4.0), 3.0),
    (time_dependent, (0.9, 0.2, 1.2, 2.5, 5.0, 2.5), 0.8),
)
"""Each row has a force, the elements at t = 0, and μ."""
REVOLUTIONS = 3
SAMPLES = 61


def integration_cases() -> list[Case]:
    return [
        Case(
            start=np.array(start),
            mu=mu,
            force=force,
            times=np.linspace(0, REVOLUTIONS * TURN * sqrt(start[0] ** 3 / mu), SAMPLES),
            number=number,
        )
        for number, (force, start, mu) in enumerate(INTEGRATIONS)
    ]


def element_array(orbit: Elements) -> Array:
    return np.array([orbit.a, orbit.e, orbit.i, orbit.raan, orbit.argp, orbit.mean_anomaly]).T


@cache
def by_newton(number: int) -> Array:
    """The elements in one of the cases, from a Cartesian integration of Newton's law."""
    s = integration_cases()[number]

    def force(t: float, r: Array, v: Array) -> Array:
        # No force here needs more than a, e and i, and these lines are quicker than from_state.
        h = np.cross(r, v)
        a = 1 / (2 / sqrt(r @ r) - v @ v / s.mu)
        e = sqrt(1 - h @ h / (s.mu * a))
        i = acos(h[2] / sqrt(h @ h))
        return np.array(s.force(t, np.array([a, e, i]))) @ frame_rsw(r, v)

    start = Elements(*INTEGRATIONS[number][1], s.mu)
    states = gauss.integrate_cartesian(start, force, s.times, tolerance=1e-9)
    elements = element_array(Elements.from_state(*states, s.mu))
    elements[:, 3:] = np.unwrap(elements[:, 3:], axis=0)
    return elements


def faulty_rates(s: Case, mistake: str, t: float, elements: Array) -> tuple[float, ...]:
    """Workbook (2.1)–(2.5), with the named mistake."""
    a, e, i, _, argp, M = elements.tolist()
    mu = 1.0 if mistake == "unit mu" else s.mu
    n = sqrt(mu / (s.start[0] if mistake == "first n" else a) ** 3)
    eta = sqrt(1 - e**2)
    u = brentq(lambda u: u - e * sin(u) - M, M - 1, M + 1, xtol=1e-14)
    u = M if mistake == "M for u" else u
    f = atan2(eta * sin(u), cos(u) - e)
    f = {"M for f": M, "unsigned f": abs(f)}.get(mistake, f)
    r, p, h = a * (1 - e * cos(u)), a * eta**2, n * a**2 * eta
    psi = f if mistake == "f for psi" else argp + f
    t = 0.0 if mistake == "first time" else t
    R, S, W = s.force(t, s.start if mistake == "first elements" else elements)

    da = 2 / (n * eta) * (R * e * sin(f) + S * p / r)
    de = eta / (n * a) * (R * sin(f) + S * (cos(f) + cos(u)))
    di = r * cos(psi) / h * W
    draan = r * sin(psi) / (h * sin(i)) * W
    apsidal_rate = eta / (n * a * e) * (-R * cos(f) + S * (1 + r / p) * sin(f))
    dargp = apsidal_rate if mistake == "fixed node" else apsidal_rate - cos(i) * draan
    dsigma = -2 * r / (n * a**2) * R - eta * apsidal_rate
    initial_n = sqrt(mu / s.start[0] ** 3)
    dM = {"no n": dsigma, "no sigma": n, "first n in dM": initial_n + dsigma}.get(
        mistake, n + dsigma
    )
    return da, de, di, draan, dargp, dM


@cache
def faulty_integration(mistake: str, number: int) -> Array:
    s = integration_cases()[number]
    settings: Any = (
        {} if mistake == "default tolerances" else {"method": "DOP853", "rtol": 1e-9, "atol": 1e-9}
    )
    rates = partial(faulty_rates, s, mistake)
    return np.array(solve_ivp(rates, (0, s.times[-1]), s.start, t_eval=s.times, **settings).y.T)


def with_mistake(mistake: str, s: Case) -> Array:
    """The elements that an integrator with this mistake returns."""
    return faulty_integration(mistake, s.number)


def wrapped(s: Case) -> Array:
    elements = by_newton(s.number).copy()
    elements[:, 3:] %= TURN
    return elements


exercise(
    "gauss-integrator",
    lambda s: by_newton(s.number),
    arguments="start mu force times",
    cases=integration_cases,
    parts=("a", "e", "i", "Ω", "ω", "M"),
    within=1e-5,
    without=(gauss, Elements.state, Elements.from_state),
    curves=[
        Curve(lambda s, values: (s.times, values[:, 0]), "t", "a"),
        Curve(lambda s, values: (s.times, values[:, 1]), "t", "e"),
        Curve(lambda s, values: (s.times, values[:, 2]), "t", "i (rad)"),
        Curve(lambda s, values: (s.times, values[:, 4]), "t", "ω (rad)"),
    ],
    mistakes={
        "The orbit is right, but the angles have been reduced. Let them run on past 2π.": wrapped,
        "The equations are right, but solve_ivp aims at only 1e-3. Set rtol and atol.": (
            partial(with_mistake, "default tolerances")
        ),
        "The body is not going round. The last element is M, and dM/dt = n + dσ/dt.": (
            partial(with_mistake, "no n")
        ),
        "M does not advance at the rate n alone. The force resets it: add dσ/dt, from (2.5).": (
            partial(with_mistake, "no sigma")
        ),
        "n keeps its first value. Work it out inside rates, from the present a.": (
            partial(with_mistake, "first n")
        ),
        "M advances at its first rate. In dM/dt, n belongs to the present a.": (
            partial(with_mistake, "first n in dM")
        ),
        "That uses M for u. Solve Kepler's equation inside rates.": partial(
            with_mistake, "M for u"
        ),
        "That uses M for f. Go from M to u, and from u to f.": partial(with_mistake, "M for f"),
        "sin f is never negative: arccos cannot tell f from −f. Use true_from_eccentric.": (
            partial(with_mistake, "unsigned f")
        ),
        "The force is being asked for at t = 0. Give it the present time.": (
            partial(with_mistake, "first time")
        ),
        "n has been worked out with μ = 1. Use the argument mu.": partial(with_mistake, "unit mu"),
        "The angle in (2.2) is counted from the node: ψ = ω + f.": partial(
            with_mistake, "f for psi"
        ),
        "ω is counted from a node that moves: dω/dt lacks the term −cos i dΩ/dt.": (
            partial(with_mistake, "fixed node")
        ),
        "The force is being given the elements at t = 0. Give it the present ones.": (
            partial(with_mistake, "first elements")
        ),
    },
    remark="Your elements are those of Newton's law, and you never computed a position.",
)


# Exercise 2.5: Poynting–Robertson drag on a dust grain

INITIAL_E = 0.6
DRAG = 0.001
DUST_TIME = 100
DUST_EXPONENT = 4 / 5


@cache
def grain_trajectory(k: float, radial: float) -> Callable[[float], Array]:
    """r, v_R and h against time, by Newton's law in polar coordinates, with μ = 1."""

    def rates(t: float, state: Array) -> tuple[float, float, float]:
        r, v_R, h = state.tolist()
        return v_R, h**2 / r**3 - (1 + radial * k * v_R) / r**2, -k * h / r**2

    pericentre = 1 - INITIAL_E, 0, sqrt(1 - INITIAL_E**2)
    span = 0, DUST_TIME
    solution = solve_ivp(rates, span, pericentre, "DOP853", dense_output=True, rtol=1e-8, atol=1e-8)
    return solution.sol


def grain(t: float, k: float = DRAG, radial: float = 2) -> tuple[float, float]:
    """The grain's e and p at the time t, if the radial force is ``radial`` times −k v_R/r²."""
    r, v_R, h = grain_trajectory(k, radial)(t)
    return float(np.hypot(h**2 / r - 1, h * v_R)), float(h**2)


def with_a_for_p(t: float) -> tuple[float, float]:
    e, p = grain(t)
    return e, p / (1 - e**2)


def with_h_for_p(t: float) -> tuple[float, float]:
    e, p = grain(t)
    return e, sqrt(p)


finding(
    "dust-spiral",
    lambda s: DUST_EXPONENT,
    within=0.02,
    mistakes={
        "That is the slope of ln e against ln p. Turn it over.": lambda s: 1 / DUST_EXPONENT,
        "That is the slope of p against e. Take the logarithms of both first.": lambda s: 0.9,
    },
    evidence=Evidence(
        x="the time",
        y="e and p",
        measure=grain,
        allowed=(0, DUST_TIME),
        covers=(0.1 * DUST_TIME, 0.9 * DUST_TIME),
        least=20,
        within=1e-3,
        mistakes={
            "R is too small by half: the velocity has a radial part too, so R = −2k v_R/r².": (
                partial(grain, radial=1)
            ),
            "The radial force is missing. On an ellipse v_R is not zero, and R = −2k v_R/r².": (
                partial(grain, radial=0)
            ),
            "The orbit is growing, so the force has the wrong sign. A drag opposes the motion.": (
                partial(grain, k=-DRAG)
            ),
            "Those are values of a. The power law is for p = a(1 − e²).": with_a_for_p,
            "Those are values of h. The power law is for p = h²/μ.": with_h_for_p,
            "Give e first, and then p.": lambda t: grain(t)[::-1],
            "Those are logarithms. Give e and p themselves.": lambda t: np.log(grain(t)),
        },
    ),
    remark="It is 4/5. Can you get that by averaging, as we did for the wind?",
)
