"""Stages 6 to 8 of project 18: the precession of the orbital plane, and the Laplace plane."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from course_lib._support.arrays import Array
from course_lib.orbit import frame_pqr
from course_lib.satellite import EGM96
from course_lib.satellite.environment.forces import AU, MU_MOON, MU_SUN
from course_lib.satellite.environment.sun_moon import YEAR
from course_lib.satellite.propagators import averaging, propagation
from courseware.chapters.ch18.accelerations import GEOSTATIONARY_RADIUS
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.datasets import observations

# Exercise 18.6: fitting a circle to the inclination vectors

OBLIQUITY = np.radians(23.439)
MOON_INCLINATION = np.radians(5.145)
MOON_NODE_IN_2000 = np.radians(125.04)
MOON_NODE_RATE = np.radians(-19.341)  # a year
MOON_DISTANCE = 384400.0  # km

N = EGM96.rotation_rate
J2_RATE = YEAR * 3 / 2 * N * EGM96["J2"].J * (EGM96.radius / GEOSTATIONARY_RADIUS) ** 2
SUN_RATE = YEAR * 3 / 4 * MU_SUN / AU**3 / N
MOON_RATE = YEAR * 3 / 4 * MU_MOON / MOON_DISTANCE**3 / N
"""The three rates of precession in Workbook (18.8), in radians a year."""

NORTH = np.array([0.0, 0.0, 1.0])
ECLIPTIC_AXES = frame_pqr(OBLIQUITY, 0.0, 0.0)
STARTS = ((0.2, 2.3, 2000.0), (9.0, -5.5, 2031.0))
"""The initial ix, iy and year of each test case."""


def fit_circle(x: Array, y: Array) -> tuple[float, float, float]:
    """The centre and radius that minimise the sum in Workbook (18.6)."""
    x0, y0, k = np.linalg.lstsq(np.column_stack([2 * x, 2 * y, np.ones_like(x)]), x**2 + y**2)[0]
    return x0, y0, np.sqrt(k + x0**2 + y0**2)


def _point_sets() -> list[Case]:
    poles = observations("poles")
    turn = np.linspace(0.5, 2.5, 7)
    return [
        Case(x=poles["ix_deg"], y=poles["iy_deg"]),
        Case(x=poles["ix_deg"][:8], y=poles["iy_deg"][:8]),
        Case(x=np.round(3 * np.cos(turn) - 5, 1), y=np.round(3 * np.sin(turn) + 2, 1)),
    ]


def _about_the_mean(case: Case) -> tuple[float, float, float]:
    x0, y0 = case.x.mean(), case.y.mean()
    return x0, y0, np.hypot(case.x - x0, case.y - y0).mean()


def _describe_circle(_: Case, values: Array) -> str:
    x0, y0, radius = values
    return f"The real poles circle ({x0:.1f}°, {y0:.1f}°), at a distance of {radius:.1f}°."


exercise(
    "circle-of-poles",
    lambda c: fit_circle(c.x, c.y),
    arguments="x y",
    cases=_point_sets,
    parts=("the centre's x", "the centre's y", "the radius"),
    within=0.01,
    mistakes={
        "That is the mean of the points, which is the centre only if they go evenly all round.": (
            _about_the_mean
        ),
        "That is the square of the radius.": lambda c: np.power(fit_circle(c.x, c.y), (1, 1, 2)),
    },
    remark=_describe_circle,
)


# Exercise 18.7: the inclination of the Laplace plane


def _laplace_inclination(case: Case, power: int = 1) -> float:
    """The inclination at which Workbook (18.7) gives no precession.

    A ``power`` of 0 reproduces the mistake of leaving out its cosines.
    """
    ecliptic = frame_pqr(case.epsilon, 0.0, 0.0)[2]

    def rate(inclination: float) -> float:
        w = frame_pqr(inclination, 0.0, 0.0)[2]
        torques = (case.gamma_J, NORTH), (case.gamma_T, ecliptic)
        return float(sum(gamma * (w @ k) ** power * np.cross(k, w)[0] for gamma, k in torques))

    return float(brentq(rate, 0, case.epsilon, xtol=1e-14))


derivation(
    "laplace-plane",
    _laplace_inclination,
    symbols="gamma_J gamma_T epsilon",
    cases=[
        {"gamma_J": 4.9, "gamma_T": 2.3, "epsilon": 0.41},
        {"gamma_J": 0.6, "gamma_T": 1.7, "epsilon": 0.7},
        {"gamma_J": 3.0, "gamma_T": 0.2, "epsilon": 0.15},
    ],
    mistakes={
        "That is the tilt from the ecliptic. Give it from the equator.": (
            lambda c: c.epsilon - _laplace_inclination(c)
        ),
        "You have dropped the factors w·k. Each term is a sine times a cosine.": (
            lambda c: _laplace_inclination(c, power=0)
        ),
        "That is for a small ε. Keep the sines, and solve for tan 2i.": (
            lambda c: c.epsilon * c.gamma_T / (c.gamma_J + c.gamma_T)
        ),
        "That is tan 2i. Give i itself, with sp.atan.": lambda c: np.tan(
            2 * _laplace_inclination(c)
        ),
    },
    remark="Now put in the numbers, and compare with the centre of your circle.",
)


# Exercise 18.8: predicting the inclination vector


def _moon_pole(year: float, inclination: float) -> Array:
    node = MOON_NODE_IN_2000 + MOON_NODE_RATE * (year - 2000)
    across = np.sin(inclination)
    return (
        np.array([across * np.sin(node), -across * np.cos(node), np.cos(inclination)])
        @ ECLIPTIC_AXES
    )


def forecast(
    ix: float,
    iy: float,
    years: Array,
    rates: tuple[float, float, float] = (J2_RATE, SUN_RATE, MOON_RATE),
    moon_inclination: float = MOON_INCLINATION,
    moon_year: Callable[[float], float] = float,
) -> Array:
    """ix and iy in degrees, by Workbook (18.7). The keywords reproduce common mistakes."""

    def precession(year: float, w: Array) -> Any:
        poles = np.array([NORTH, ECLIPTIC_AXES[2], _moon_pole(moon_year(year), moon_inclination)])
        return np.cross(w, (rates * (poles @ w)) @ poles)

    first = frame_pqr(np.radians(np.hypot(ix, iy)), np.arctan2(iy, ix), 0.0)[2]
    span = years[0], years[-1]
    x, y, z = solve_ivp(precession, span, first, "DOP853", years, rtol=1e-7, atol=1e-9).y
    node = np.arctan2(x, -y)
    return np.asarray(np.degrees(np.arccos(z)) * np.array([np.cos(node), np.sin(node)]))


@cache
def _forecast_cases() -> list[Case]:
    return [Case(ix=ix, iy=iy, years=year + np.arange(21.0)) for ix, iy, year in STARTS]


def _forecast(**mistakes: Any) -> Callable[[Case], Array]:
    return lambda c: forecast(c.ix, c.iy, c.years, **mistakes)


exercise(
    "forecast-a-pole",
    _forecast(),
    arguments="ix iy years",
    cases=_forecast_cases,
    parts=("ix", "iy"),
    within=0.03,
    unit="°",
    mistakes={
        "Your Moon stays in the ecliptic. Give it its own pole.": _forecast(moon_inclination=0.0),
        "Your Moon's pole stands still. Its node goes round in 18.6 years.": lambda c: forecast(
            c.ix, c.iy, c.years, moon_year=lambda _: c.years[0]
        ),
        "moon_pole wants the date, and you have given it the time since the start.": (
            lambda c: forecast(c.ix, c.iy, c.years, moon_year=lambda year: year - c.years[0])
        ),
        "Your pole goes round the wrong way. Nodes move backward: mind the order of the cross "
        "product.": _forecast(rates=(-J2_RATE, -SUN_RATE, -MOON_RATE)),
        "You have left out the bulge.": _forecast(rates=(0.0, SUN_RATE, MOON_RATE)),
        "Your tides are twice too strong. Their rate has 3/4, where the bulge's has 3/2.": (
            _forecast(rates=(J2_RATE, 2 * SUN_RATE, 2 * MOON_RATE))
        ),
    },
    without=(averaging, propagation),
    constants="n a R0 YEAR NORTH ECLIPTIC TIDES",
    curves=[Curve(lambda _, values: (values[0], values[1]), "ix (°)", "iy (°)", equal=True)],
    remark="Now start it from each wreck's pole in 2000, and draw where they really went.",
)
