"""What the student derives, builds and investigates in chapter 10."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements
from course_lib.satellite import (
    EGM96,
    element_change,
    element_rate,
    inclination_function,
    propagate,
)
from course_lib.satellite.analytic import formula, theory
from course_lib.satellite.environment.sun_moon import DAY
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

NU = EGM96.rotation_rate
RING = EGM96.synchronous_radius


def rocking(s: Case) -> Array:
    """δi and δΩ."""
    size = 1.5 * s.n / s.nu * s.J * (s.R0 / s.a) ** 2
    return size * np.array([-np.sin(s.i) * np.cos(2 * s.chi), np.cos(s.i) * np.sin(2 * s.chi)])


def not_integrated(s: Case) -> Array:
    size = -3 * s.n * s.J * (s.R0 / s.a) ** 2
    return size * np.array([np.sin(s.i) * np.sin(2 * s.chi), np.cos(s.i) * np.cos(2 * s.chi)])


derivation(
    "twice-daily-rocking",
    rocking,
    symbols="n nu a R0 J i chi",
    cases=[
        {"n": 3.1, "nu": 0.4, "a": 2.9, "R0": 1.7, "J": -0.3, "i": 0.9, "chi": 1.1},
        {"n": 0.6, "nu": 1.3, "a": 4.1, "R0": 1.9, "J": -0.8, "i": 0.35, "chi": 0.3},
        {"n": 2.2, "nu": 0.7, "a": 1.7, "R0": 1.2, "J": -0.1, "i": 2.1, "chi": 2.6},
    ],
    parts=("δi", "δΩ"),
    mistakes={
        "That takes ν = n. This angle has no M in it, and turns with the Earth alone.": (
            lambda s: rocking(s) * s.nu / s.n
        ),
        "Both signs are wrong. χ runs backward, so the frequency is −2ν.": lambda s: -rocking(s),
        "The angle is 2χ, so integrating divides by −2ν.": lambda s: 2 * rocking(s),
        "In Lagrange's equation for i, the term in ∂R/∂Ω has a minus sign.": (
            lambda s: rocking(s) * (-1, 1)
        ),
        "Both of Lagrange's equations divide by sin i.": lambda s: rocking(s) * np.sin(s.i),
        "Those are the rates. Now integrate them over time.": not_integrated,
        "Leave out the value at t = 0, as δ does.": (
            lambda s: rocking(s) - rocking(Case(**vars(s) | {"chi": 0.0}))
        ),
    },
    remark="The factor n/ν makes it fifteen times larger on a low orbit than ν = n would say.",
)


def circles() -> list[Case]:
    """A low orbit, the ring, GPS at and beside its resonance, and Syncom II's half-day ripple."""
    rows = [
        ("J22", 15.5, 0.9, 0.3),
        ("J33", 1, 0.6, 2),
        ("J32", 2, 0.96, 2),
        ("J32", 2.01, 0.96, 30),
        ("J2", 1, 0.58, 1),
        ("J31", 14, 1.7, 0.3),
    ]
    return [
        Case(name=name, n=turns * NU, i=i, psi=0.7, chi=-0.4, t=np.linspace(0, days * DAY, 201))
        for name, turns, i, days in rows
    ]


def change_of_a(s: Case) -> Array:
    """In metres."""
    a = (EGM96.mu / s.n**2) ** (1 / 3)
    orbit = Elements(a, 0, s.i, s.chi + EGM96[s.name].longitude, 0, s.psi, EGM96.mu)
    delta = element_change("a", s.name, order=0, fastest=None)
    return 1000 * np.asarray(delta(orbit, s.t) - delta(orbit, 0))


def with_a_slip(s: Case, nu: float = NU, always_cosine: bool = False, least_j: int = -3) -> Array:
    """The same, term by term, with room for a mistake."""
    h = EGM96[s.name]
    a = (EGM96.mu / s.n**2) ** (1 / 3)
    strength = 2 * s.n * a * h.J * (EGM96.radius / a) ** h.degree
    lag = 0 if always_cosine else (h.degree - h.order) % 2 * np.pi / 2
    total = np.zeros_like(s.t)
    for j in range(least_j, h.degree + 1):
        turned = (j * s.n - h.order * nu) * s.t
        midway = j * s.psi + h.order * s.chi - lag + turned / 2
        F = inclination_function(h, j)(i=s.i)
        total += j * F * s.t * np.sinc(turned / TURN) * np.sin(midway)
    return 1000 * strength * total


exercise(
    "own-first-order",
    change_of_a,
    arguments="name n i psi chi t",
    cases=circles,
    within=1e-3,
    unit="m",
    without=(theory, formula, propagate),
    curves=[Curve(lambda s, change: (s.t / DAY, change), "time (days)", "change of a (m)")],
    mistakes={
        "That takes ν = n. Keep the two rates apart.": lambda s: with_a_slip(s, nu=s.n),
        "χ runs backward: the frequency is jn − mν.": lambda s: with_a_slip(s, nu=-NU),
        "When l − m is odd, as for J32, the term of R is a sine.": (
            lambda s: with_a_slip(s, always_cosine=True)
        ),
        "j runs from −l to l. You have left out the negative ones.": (
            lambda s: with_a_slip(s, least_j=0)
        ),
        "That is in km. Give metres.": lambda s: change_of_a(s) / 1000,
    },
    remark="One function has served a low orbit, GPS and the ring.",
)

WEST_OF_THE_AXIS = np.radians([67.5, 45])
FIRST_DAY = 80
LAST_DAY = 160
ALLOWED_DAYS = (20, 170)
NOTICEABLE_KM = 1.0


@cache
def growth_and_error() -> CubicSpline:
    """Against the time in days: Cowell's growth of a at each start, and the theory's error."""
    days = np.arange(ALLOWED_DAYS[0], ALLOWED_DAYS[1] + 1, 5)
    t = DAY * days
    growth, error = [], []
    for west in WEST_OF_THE_AXIS:
        start = Elements(RING, 0, 0, 0, 0, EGM96["J22"].longitude - west, EGM96.mu)
        path = propagate(*start.state(), t, "cowell", EGM96.only("J22"))
        growth.append(Elements.from_state(*path, EGM96.mu).a - start.a)
        error.append(abs(element_rate("a", "J22")(start) * t - growth[-1]))
    return CubicSpline(days, np.transpose([growth, error], (2, 0, 1)))


def error_on(day: float) -> Array:
    return growth_and_error()(day)[1]


def how_it_grows() -> list[float]:
    powers = np.log(error_on(LAST_DAY) / error_on(FIRST_DAY)) / np.log(LAST_DAY / FIRST_DAY)
    days = [
        brentq(lambda day, k=k: error_on(day)[k] - NOTICEABLE_KM, *ALLOWED_DAYS) for k in range(2)
    ]
    return [*np.round(powers), *days]


finding(
    "first-order-error",
    lambda s: how_it_grows(),
    parts=(
        "the power at the first start",
        "the power at the second",
        "the day of 1 km at the first start",
        "the day of 1 km at the second",
    ),
    within=(0.3, 0.3, 1.0, 1.0),
    asked="the powers as whole numbers, and the days to the nearest one",
    mistakes={
        "Those are the powers for the error as a fraction of the growth. Use the error in km.": (
            lambda s: np.subtract(how_it_grows(), (1, 1, 0, 0))
        ),
    },
    evidence=Evidence(
        x="the time (days)",
        y="the size of the error in a at the two starts (km)",
        measure=error_on,
        allowed=ALLOWED_DAYS,
        covers=(FIRST_DAY, LAST_DAY),
        least=9,
        within=0.003,
        log=True,
        mistakes={
            "That is the growth of a. Give the difference between the theory's and Cowell's.": (
                lambda day: growth_and_error()(day)[0]
            ),
            "Give the size of each error, without its sign.": lambda day: -error_on(day),
            "The columns are the wrong way round: the start 67.5° west of λ₂₂ comes first.": (
                lambda day: error_on(day)[::-1]
            ),
        },
    ),
    remark="A first-order theory has no one range: it depends on where you start.",
)
