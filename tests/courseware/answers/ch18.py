"""Answers to project 18, as students might write them."""

import numpy as np
import sympy as sp
from scipy.integrate import odeint
from scipy.optimize import curve_fit, least_squares

from answers import Later
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, Field, Harmonic, longitude_acceleration, propagate
from courseware import observations

ARCS = observations("ring-accelerations")
MEASURED = "acceleration_deg_per_day2"
CONTROLLED_NAMES = ["TDRS 3", "TDRS 7", "SKYNET 4C", "SKYNET 4E", "AMC-3 (GE-3)", "TELKOM 1"]
ROWS = np.arange(len(ARCS))
CONTROLLED = np.flatnonzero(np.isin(ARCS["object"], CONTROLLED_NAMES))
UNCONTROLLED = np.delete(ARCS, CONTROLLED)
N, RATIO, PER_DAY = 7.2921e-5, 6378.137 / 42164.2, np.degrees(86400**2)
PAIR = np.sin, np.cos


def ellipse(arcs, J, axis, inclined=1):
    """Equation (11.2), as it stands."""
    east, i = np.radians([arcs["longitude_deg"], inclined * arcs["inclination_deg"]])
    return PER_DAY * 4.5 * (N * RATIO) ** 2 * J * (1 + np.cos(i)) ** 2 * np.sin(2 * (east - axis))


def size_and_axis(arcs, inclined=1):
    def model(_, millionths, axis):
        return 1e3 * ellipse(arcs, 1e-6 * millionths, axis, inclined)

    millionths, axis = curve_fit(model, np.zeros(len(arcs)), 1e3 * arcs[MEASURED], (2, 0))[0]
    return 1e-6 * millionths, axis


def fit_ellipse(arcs, inclined=1):
    J, axis = size_and_axis(arcs, inclined)
    return J * np.cos(2 * axis), J * np.sin(2 * axis)


def residuals(arcs, fitted):
    return arcs[MEASURED] - ellipse(arcs, *size_and_axis(fitted))


def spectrum(arcs):
    """By Fourier's formula, since the arcs are spread almost evenly."""
    terms = np.exp(1j * np.outer(range(1, 7), np.radians(arcs["longitude_deg"])))
    return range(1, 7), 2 * abs(terms @ residuals(arcs, arcs)) / len(arcs)


def library_columns(arcs, harmonics):
    angles = np.radians([arcs["longitude_deg"], arcs["inclination_deg"]])
    units = [Harmonic(*lm, *CS) for lm in harmonics for CS in 1e-6 * np.eye(2)]
    fields = [Field(EGM96.mu, EGM96.radius, EGM96.rotation_rate, [unit]) for unit in units]
    return 1e6 * PER_DAY * np.transpose([longitude_acceleration(*angles, f) for f in fields])


def own_columns(arcs, _):
    """The columns of degree 3 lack a constant factor, since their sizes are not asked for."""
    east, c = np.radians(arcs["longitude_deg"]), np.cos(np.radians(arcs["inclination_deg"]))
    shapes = (1 + c) ** 2, (1 + c) * (1 + 10 * c - 15 * c**2), (1 + c) ** 3
    terms = [F * trig(m * east) for F, m in zip(shapes, (2, 1, 3), strict=True) for trig in PAIR]
    return PER_DAY * 4.5 * (N * RATIO) ** 2 * np.transpose(terms)


def error_estimator(columns=own_columns, by_object=True, inflate=True):
    def survey(arcs):
        A, y = columns(arcs, [(2, 2), (3, 1), (3, 3)]), arcs[MEASURED]
        solver = np.linalg.pinv(A)
        formal = np.std(y - A @ solver @ y, ddof=6) * np.linalg.norm(solver[0])
        groups = arcs["object"] if by_object else np.arange(len(arcs))
        kept = [groups != one for one in set(groups)]
        sizes = [np.hypot(*(np.linalg.pinv(A[k]) @ y[k])[:2]) for k in kept]
        spread = np.std(sizes) * (np.sqrt(len(sizes) - 1) if inflate else 1)
        return np.hypot(*(solver @ y)[:2]), formal, spread

    return survey


def half_period(acceleration, release):
    """By leapfrog, in steps of two days."""
    east, drift, days = release, acceleration(release), 1
    while True:
        east += 2 * drift
        later = drift + 2 * acceleration(east)
        if later * drift <= 0:
            return days + 2 * drift / (drift - later)
        drift, days = later, days + 2


def fit_circle(x, y):
    def errors(circle):
        return (x - circle[0]) ** 2 + (y - circle[1]) ** 2 - circle[2] ** 2

    x0, y0, radius = least_squares(errors, (x.mean(), y.mean(), 5)).x
    return x0, y0, abs(radius)


J, T, epsilon = sp.symbols("gamma_J gamma_T epsilon")
RESULTANT = sp.sqrt(J**2 + T**2 + 2 * J * T * sp.cos(2 * epsilon))


def forecaster(moon_inclination=5.145, sign=1, zero=2000):
    """In the axes of the ecliptic, with the rates in degrees a year."""
    cos, sin = np.cos(np.radians(23.44)), np.sin(np.radians(23.44))
    to_ecliptic = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])

    def pole(i, node):
        i, node = np.radians([i, node])
        return np.array([np.sin(i) * np.sin(node), -np.sin(i) * np.cos(node), np.cos(i)])

    def rates(w, year):
        axes = (
            to_ecliptic[:, 2],
            pole(0, 0),
            pole(moon_inclination, 125.04 - 19.341 * (year - zero)),
        )
        spin = sum(g * (w @ k) * k for g, k in zip((4.9, 0.737, 1.605), axes, strict=True))
        return sign * np.radians(np.cross(w, spin))

    def forecast(ix, iy, years):
        first = to_ecliptic @ pole(np.hypot(ix, iy), np.degrees(np.arctan2(iy, ix)))
        x, y, _ = (odeint(rates, first, years) @ to_ecliptic).T
        stretch = np.degrees(np.arcsin(np.hypot(x, y))) / np.hypot(x, y)
        return -y * stretch, x * stretch

    return forecast


def forecast_with_the_library(ix, iy, years):
    """The library has more physics than the stage allows, so its own answer would be wrong."""
    propagate(*Elements(42164, 0, 0.1, 0, 0, 0, EGM96.mu).state(), [1.0])
    return forecaster()(ix, iy, years)


def motion_by_integration(longitude, drift, inclination):
    grid = np.arange(361.0)
    acceleration = PER_DAY * longitude_acceleration(np.radians(grid), np.radians(inclination))

    def rates(state, _):
        return state[1], np.interp(state[0] % 360, grid, acceleration)

    east = odeint(rates, (longitude, drift), np.arange(0, 6000, 10), rtol=1e-6, atol=1e-6)[:, 0]
    if np.ptp(east) > 360:
        return 0
    eastern, western = (np.ptp((east - stable) // 360) > 0 for stable in (75, 255))
    return int(eastern) + 2 * int(western)


RIGHT = [
    ("fit-the-ellipse", fit_ellipse),
    ("living-among-dead", Later(lambda: (CONTROLLED, ROWS, residuals(ARCS, ARCS)))),
    ("what-is-left", Later(lambda: ((3, 2.15e-7), *spectrum(UNCONTROLLED)))),
    ("honest-error-bar", error_estimator()),
    ("period-of-a-wreck", lambda acceleration, release: 2 * half_period(acceleration, release)),
    ("circle-of-poles", fit_circle),
    ("laplace-plane", sp.asin(T * sp.sin(2 * epsilon) / RESULTANT) / 2),
    ("forecast-a-pole", forecaster()),
    ("fate-of-a-satellite", motion_by_integration),
]
SLIPS = [
    ("fit-the-ellipse", lambda arcs: fit_ellipse(arcs, inclined=0), "left out the inclination"),
    ("fit-the-ellipse", lambda arcs: fit_ellipse(ARCS), "whole table"),
    ("living-among-dead", Later(lambda: (CONTROLLED + 1, ROWS, residuals(ARCS, ARCS))), "from 0"),
    (
        "living-among-dead",
        Later(lambda: (CONTROLLED, ROWS, residuals(ARCS, UNCONTROLLED))),
        "without the six",
    ),
    ("living-among-dead", Later(lambda: (CONTROLLED, ROWS, -residuals(ARCS, ARCS))), "sign"),
    ("what-is-left", Later(lambda: ((3, 2.3e-4), *spectrum(UNCONTROLLED))), "amplitude"),
    ("what-is-left", Later(lambda: ((3, 6.6e-7), *spectrum(UNCONTROLLED))), "order m"),
    ("honest-error-bar", error_estimator(by_object=False), "one arc at a time"),
    ("honest-error-bar", error_estimator(inflate=False), "plain scatter"),
    ("period-of-a-wreck", half_period, "come back"),
    ("circle-of-poles", lambda x, y: np.power(fit_circle(x, y), (1, 1, 2)), "square"),
    ("laplace-plane", epsilon * T / (J + T), "small ε"),
    ("laplace-plane", sp.atan(T * sp.sin(epsilon) / (J + T * sp.cos(epsilon))), "dropped"),
    ("forecast-a-pole", forecaster(moon_inclination=0), "stays in the ecliptic"),
    ("forecast-a-pole", forecaster(sign=-1), "wrong way"),
    (
        "fate-of-a-satellite",
        lambda east, drift, i: motion_by_integration(east, drift, 0),
        "inclination",
    ),
]
SHORTCUTS = {
    "fit-the-ellipse": lambda arcs: (
        np.linalg.pinv(library_columns(arcs, [(2, 2)])) @ arcs[MEASURED]
    ),
    "honest-error-bar": error_estimator(library_columns),
    "period-of-a-wreck": None,
    "circle-of-poles": None,
    "forecast-a-pole": forecast_with_the_library,
    "fate-of-a-satellite": None,
}
