"""Answers to project 16, as students might write them."""

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

from answers import Later
from course_lib.satellite import EGM96, Burn, hold_box, longitude_acceleration, sun_position

DAY = 86400
YEAR = 365.25 * DAY
A, N = EGM96.synchronous_radius, EGM96.rotation_rate
V = A * N
s, K, tau = sp.symbols("s K tau")


def fitter(daily_factor=2, day=DAY):
    def estimator(t, alpha, east, north):
        def residuals(x):
            daily_term = daily_factor * (x[2] * np.sin(alpha) - x[3] * np.cos(alpha))
            latitude = x[4] * np.sin(alpha) - x[5] * np.cos(alpha)
            return 1e4 * np.concatenate(
                [x[0] + x[1] * t / DAY + daily_term - east, latitude - north]
            )

        return least_squares(residuals, np.zeros(6)).x / (1, day, 1, 1, 1, 1)

    return estimator


def east_west_controller(gain=1 / 3, days=14, both_edges=True):
    """Near an edge of the box, set the drift rate that reaches the station in ``days``."""

    def east_west(estimate, box):
        acceleration = estimate.station.acceleration
        predicted = estimate.east + 4 * DAY * estimate.drift + acceleration * (4 * DAY) ** 2 / 2
        if (abs(predicted) if both_edges else np.sign(acceleration) * predicted) < 0.75 * box:
            return []
        span = days * DAY * (1 if abs(acceleration) > 1e-15 else 1.5)  # gently, near an equilibrium
        wanted = -estimate.east / span - acceleration * span / 2
        return [Burn(estimate.time, tangential=-gain * A * (wanted - estimate.drift))]

    return east_west


def always_burning(estimate, box):
    """It burns at every call."""
    wanted = -estimate.east / (20 * DAY) - estimate.station.acceleration * 1.5 * DAY
    return [Burn(estimate.time, tangential=-A / 3 * (wanted - estimate.drift))]


def eccentricity_controller(radius, sign=np.sign):
    def hour(estimate, dv):
        x, y, _ = sun_position(estimate.station.epoch + estimate.time / DAY + 5)
        change = radius * np.exp(1j * np.arctan2(y, x)) - estimate.eccentricity @ [1, 1j]
        return estimate.when_at(np.angle(sign(dv) * change))

    return hour


def north_south_controller(edge=0.78, back_to=0.75, way=-1, largest=1.0):
    """It burns southward, on the other side of the orbit from the worked solution."""

    def north_south(estimate, box):
        inclination = estimate.inclination @ [1, 1j]
        if abs(inclination) < edge * box:
            return []
        excess = inclination + 1j * back_to * box
        size = min(V * abs(excess), largest)
        return [Burn(estimate.when_at(np.angle(excess)), normal=way * size)]

    return north_south


def full_controller(largest, edge):
    def controller(estimate, box):
        east_west_dvs = [
            burn.tangential for burn in east_west_controller(days=10)(estimate, 0.45 * box)
        ]
        burns = [
            Burn(eccentricity_controller(1e-4)(estimate, dv), tangential=dv) for dv in east_west_dvs
        ]
        return burns + north_south_controller(edge, largest=largest)(estimate, box)

    return controller


def by_integrating_mass(burns=2):
    def lifetime(dry, propellant, exhaust, costs, lift):
        last_mass = dry * np.exp(burns * 1000 * V * lift / (4 * A) / exhaust)

        def empty(t, mass):
            return mass[0] - last_mass

        def use(t, mass):
            return -mass * costs[int(t)] / exhaust

        span = (0, len(costs) - 1)
        found = solve_ivp(use, span, [dry + propellant], events=empty, max_step=0.05, rtol=1e-6)
        return found.t_events[0][0]

    return lifetime


def analytic_lifetimes():
    """From Workbook (16.6), with the Moon's orbit turning round the ecliptic's pole."""
    node = np.radians(125.04 - 19.341 * (np.arange(2026, 2060) + 0.5 - 2000))
    obliquity, moon_inclination = np.radians([23.44, 5.145])
    z = np.cos(obliquity) * np.cos(moon_inclination) - np.sin(obliquity) * np.sin(
        moon_inclination
    ) * np.cos(node)
    y = np.sin(obliquity) * np.cos(moon_inclination) + np.cos(obliquity) * np.sin(
        moon_inclination
    ) * np.cos(node)
    moon = 4902.8 / 384400**3 * z * (y + 1j * np.sin(moon_inclination) * np.sin(node))
    sun = 1.32712e11 / 1.496e8**3 * np.cos(obliquity) * np.sin(obliquity)
    east_west = A / 3 * longitude_acceleration(np.radians(30))
    costs = 1000 * YEAR * (V * 3 / (4 * N) * abs(moon + sun) + east_west)
    lives = [np.interp(419, np.cumsum([0, *costs[k : k + 12]]), range(13)) for k in range(19)]
    return np.arange(2026, 2045), np.array(lives)


def launch(choose):
    starts, lives = analytic_lifetimes()
    return (starts[choose(lives)], lives[choose(lives)]), starts, lives


RIGHT = [
    ("own-estimator", fitter()),
    ("fit-errors", (s * sp.sqrt(4 / K), 2 * s / tau * sp.sqrt(3 / K))),
    ("east-west-controller", east_west_controller()),
    ("eccentricity-hour", eccentricity_controller(0.8e-4)),
    ("north-south-controller", north_south_controller()),
    ("imperfect-burns", full_controller(1.1e-3, edge=0.5)),
    ("own-lifetime", by_integrating_mass()),
    ("best-launch-year", Later(lambda: launch(np.argmax))),
]

SLIPS = [
    ("own-estimator", fitter(daily_factor=1), "twice too large"),
    ("own-estimator", fitter(day=1), "radians a day"),
    ("fit-errors", (s / sp.sqrt(K), s * sp.sqrt(12 / K) / tau), "middle of the arc"),
    ("east-west-controller", east_west_controller(gain=1), "the factor 3"),
    ("east-west-controller", east_west_controller(gain=-1 / 3), "helped on its way"),
    ("east-west-controller", east_west_controller(gain=1 / 30), "sooner or harder"),
    ("east-west-controller", east_west_controller(both_edges=False), "both walls"),
    ("east-west-controller", always_burning, "122 burns"),
    ("eccentricity-hour", eccentricity_controller(0), "not the best plan"),
    ("eccentricity-hour", eccentricity_controller(0, sign=lambda dv: 1), "averaged"),
    ("eccentricity-hour", eccentricity_controller(0, sign=lambda dv: -np.sign(dv)), "lengthen it"),
    ("eccentricity-hour", lambda estimate, dv: 1.3, "within the next day"),
    ("north-south-controller", north_south_controller(way=1), "the hour matters"),
    ("north-south-controller", north_south_controller(edge=0.99), "0.02°"),
    ("north-south-controller", north_south_controller(back_to=0), "whole width"),
    ("north-south-controller", north_south_controller(back_to=1.5), "Burn less"),
    ("north-south-controller", lambda estimate, box: [Burn(estimate.time, 0, 1e-3)], "by name"),
    ("imperfect-burns", full_controller(1.0, edge=0.78), "make smaller burns"),
    ("own-lifetime", by_integrating_mass(burns=0), "Keep enough"),
    ("own-lifetime", by_integrating_mass(burns=1), "only the apogee"),
    ("best-launch-year", Later(lambda: launch(np.argmin)), "shortest life"),
]


def north_south_by_library(estimate, box):
    return [burn for burn in hold_box(estimate, box) if burn.normal]


SHORTCUTS = {
    "own-estimator": None,
    "east-west-controller": hold_box,
    "eccentricity-hour": None,
    "north-south-controller": north_south_by_library,
    "imperfect-burns": hold_box,
    "own-lifetime": None,
}
