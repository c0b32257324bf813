"""The exercises of chapter 10, in the order of the notebook."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from course_lib import satellite
from course_lib._support.arrays import TURN, Array
from course_lib.orbit import Elements
from course_lib.satellite import (
    EGM96,
    element_change,
    element_rate,
    inclination_function,
    longitude_acceleration,
    propagate,
)
from course_lib.satellite.analytic import formula, theory
from course_lib.satellite.analytic.theory import j22_rate_of_a
from course_lib.satellite.environment.sun_moon import DAY
from course_lib.satellite.libration import j22_acceleration
from courseware.checks.cases import orbits
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 10.1: the growth of the semi-major axis

SYNCHRONOUS_RADIUS = EGM96.synchronous_radius


def growth_rate(longitude: float, i: float, name: str = "J22") -> float:
    """The long-period da/dt of a circular synchronous orbit, in km/s."""
    orbit = Elements(SYNCHRONOUS_RADIUS, 0, i, 0, 0, longitude, EGM96.mu)
    return float(element_rate("a", name).part("long-period")(orbit))


exercise(
    "growth-of-a",
    lambda s: DAY * growth_rate(s.longitude, s.i),
    arguments="longitude i",
    cases=lambda: [Case(longitude=x, i=i) for x, i in ((-0.96, 0.58), (0.5, 0.0), (2.1, 1.0))],
    tolerance=5e-3,
    without=(element_rate, element_change, longitude_acceleration, j22_rate_of_a, j22_acceleration),
    unit="km a day",
    constants="a",
    mistakes={
        "That is per second; give km per day.": lambda s: growth_rate(s.longitude, s.i),
        "That is for an equatorial orbit. The factor (1 + cos i)² is not always 4.": (
            lambda s: DAY * growth_rate(s.longitude, 0.0)
        ),
        "The longitude is counted from λ₂₂, not from Greenwich.": (
            lambda s: DAY * growth_rate(s.longitude + EGM96["J22"].longitude, s.i)
        ),
    },
)


# Exercise 10.2: a misprint in the rate of the perigee


def secular_perigee(s: Case) -> float:
    return float(element_rate("argp", "J2").part("secular").series(0.0, 0.0, s.i))


exercise(
    "misprint-perigee",
    secular_perigee,
    arguments="i",
    cases=orbits,
    as_given=lambda s: (1.5 * (1 + 3 * np.cos(2 * s.i)) - (3 + 3 * np.cos(2 * s.i))) / 4,
    without=(satellite,),
    mistakes={
        "It is the sign of B16 that is wrong. At i = 0 the perigee advances.": (
            lambda s: -secular_perigee(s)
        )
    },
)


# Exercise 10.3: the twice-daily oscillation of the orbital plane


def plane_oscillation(s: Case) -> Array:
    """The twice-daily terms δi and δΩ."""
    size = 1.5 * s.n / s.nu * s.J * (s.R0 / s.a) ** 2
    return size * np.array([-np.sin(s.i) * np.cos(2 * s.chi), np.cos(s.i) * np.sin(2 * s.chi)])


def plane_rates(s: Case) -> Array:
    size = -3 * s.n * s.J * (s.R0 / s.a) ** 2
    return size * np.array([np.sin(s.i) * np.sin(2 * s.chi), np.cos(s.i) * np.cos(2 * s.chi)])


derivation(
    "twice-daily-rocking",
    plane_oscillation,
    symbols="n nu a R0 J i chi",
    cases=[
        {"n": 3.1, "nu": 0.4, "a": 2.9, "R0": 1.7, "J": -0.3, "i": 0.9, "chi": 1.1},
        {"n": 0.6, "nu": 1.3, "a": 4.1, "R0": 1.9, "J": -0.8, "i": 0.35, "chi": 0.3},
        {"n": 2.2, "nu": 0.7, "a": 1.7, "R0": 1.2, "J": -0.1, "i": 2.1, "chi": 2.6},
    ],
    parts=("δi", "δΩ"),
    mistakes={
        "That takes ν = n. This angle has no M in it, and turns with the Earth alone.": (
            lambda s: plane_oscillation(s) * s.nu / s.n
        ),
        "Both signs are wrong. χ runs backward, so the frequency is −2ν.": lambda s: (
            -plane_oscillation(s)
        ),
        "The angle is 2χ, so integrating divides by −2ν.": lambda s: 2 * plane_oscillation(s),
        "In Lagrange's equation for i, the term in ∂R/∂Ω has a minus sign.": (
            lambda s: plane_oscillation(s) * (-1, 1)
        ),
        "Both of Lagrange's equations divide by sin i.": lambda s: (
            plane_oscillation(s) * np.sin(s.i)
        ),
        "Those are the rates. Now integrate them over time.": plane_rates,
        "Leave out the value at t = 0, as δ does.": (
            lambda s: plane_oscillation(s) - plane_oscillation(Case(**vars(s) | {"chi": 0.0}))
        ),
    },
    remark="The factor n/ν makes it fifteen times larger on a low orbit than ν = n would say.",
)


# Exercise 10.4: a first-order theory for a

NU = EGM96.rotation_rate


def circular_cases() -> list[Case]:
    """Low and geostationary orbits, GPS at and near resonance, and Syncom II's half-day term."""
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
    """The first-order change of a since t = 0, in metres."""
    a = (EGM96.mu / s.n**2) ** (1 / 3)
    orbit = Elements(a, 0, s.i, s.chi + EGM96[s.name].longitude, 0, s.psi, EGM96.mu)
    delta = element_change("a", s.name, order=0, fastest=None)
    return 1000 * np.asarray(delta(orbit, s.t) - delta(orbit, 0))


def change_with_mistake(
    s: Case, nu: float = NU, always_cosine: bool = False, least_j: int = -3
) -> Array:
    """The same change, summed term by term. The keywords reproduce common mistakes."""
    h = EGM96[s.name]
    a = (EGM96.mu / s.n**2) ** (1 / 3)
    strength = 2 * s.n * a * h.J * (EGM96.radius / a) ** h.degree
    lag = 0 if always_cosine else (h.degree - h.order) % 2 * np.pi / 2
    total = np.zeros_like(s.t)
    for j in range(least_j, h.degree + 1):
        phase_change = (j * s.n - h.order * nu) * s.t
        mean_phase = j * s.psi + h.order * s.chi - lag + phase_change / 2
        F = inclination_function(h, j)(i=s.i)
        total += j * F * s.t * np.sinc(phase_change / TURN) * np.sin(mean_phase)
    return 1000 * strength * total


exercise(
    "own-first-order",
    change_of_a,
    arguments="name n i psi chi t",
    cases=circular_cases,
    within=1e-3,
    unit="m",
    without=(theory, formula, propagate),
    curves=[Curve(lambda s, change: (s.t / DAY, change), "time (days)", "change of a (m)")],
    mistakes={
        "That takes ν = n. Keep the two rates apart.": lambda s: change_with_mistake(s, nu=s.n),
        "χ runs backward: the frequency is jn − mν.": lambda s: change_with_mistake(s, nu=-NU),
        "When l − m is odd, as for J32, the term of R is a sine.": (
            lambda s: change_with_mistake(s, always_cosine=True)
        ),
        "j runs from −l to l. You have left out the negative ones.": (
            lambda s: change_with_mistake(s, least_j=0)
        ),
        "That is in km. Give metres.": lambda s: change_of_a(s) / 1000,
    },
    remark="One function has served a low orbit, GPS and the ring.",
)


# Exercise 10.5: how the error of first-order theory grows

WEST_OF_LONG_AXIS = np.radians([67.5, 45])
FIRST_DAY = 80
LAST_DAY = 160
ALLOWED_DAYS = (20, 170)
NOTICEABLE_KM = 1.0


@cache
def growth_and_error() -> CubicSpline:
    """For each start, the growth of a by Cowell's method and the theory's error, against days."""
    days = np.arange(ALLOWED_DAYS[0], ALLOWED_DAYS[1] + 1, 5)
    t = DAY * days
    growth, error = [], []
    for west in WEST_OF_LONG_AXIS:
        start = Elements(SYNCHRONOUS_RADIUS, 0, 0, 0, 0, EGM96["J22"].longitude - west, EGM96.mu)
        path = propagate(*start.state(), t, "cowell", EGM96.only("J22"))
        growth.append(Elements.from_state(*path, EGM96.mu).a - start.a)
        error.append(abs(element_rate("a", "J22")(start) * t - growth[-1]))
    return CubicSpline(days, np.transpose([growth, error], (2, 0, 1)))


def error_on(day: float) -> Array:
    return growth_and_error()(day)[1]


def powers_and_days() -> list[float]:
    """For each start, the power of t with which the error grows, and the day it reaches 1 km."""
    powers = np.log(error_on(LAST_DAY) / error_on(FIRST_DAY)) / np.log(LAST_DAY / FIRST_DAY)
    days = [
        brentq(lambda day, k=k: error_on(day)[k] - NOTICEABLE_KM, *ALLOWED_DAYS) for k in range(2)
    ]
    return [*np.round(powers), *days]


finding(
    "first-order-error",
    lambda s: powers_and_days(),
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
            lambda s: np.subtract(powers_and_days(), (1, 1, 0, 0))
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
    answer_unit=("", "", "days", "days"),
)
