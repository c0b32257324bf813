"""Answers to project 16, as students write them."""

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


def fitter(swing=2, day=DAY):
    def estimator(t, alpha, east, north):
        def misses(x):
            wave = swing * (x[2] * np.sin(alpha) - x[3] * np.cos(alpha))
            latitude = x[4] * np.sin(alpha) - x[5] * np.cos(alpha)
            return 1e4 * np.concatenate([x[0] + x[1] * t / DAY + wave - east, latitude - north])

        return least_squares(misses, np.zeros(6)).x / (1, day, 1, 1, 1, 1)

    return estimator


def thrower(gain=1 / 3, days=14, both_walls=True):
    """Near a wall, it takes the drift that would reach the station in so many days."""

    def east_west(estimate, box):
        pull = estimate.station.acceleration
        coming = estimate.east + 4 * DAY * estimate.drift + pull * (4 * DAY) ** 2 / 2
        if (abs(coming) if both_walls else np.sign(pull) * coming) < 0.75 * box:
            return []
        span = days * DAY * (1 if abs(pull) > 1e-15 else 1.5)  # gently, near an equilibrium
        wanted = -estimate.east / span - pull * span / 2
        return [Burn(estimate.time, tangential=-gain * A * (wanted - estimate.drift))]

    return east_west


def restless(estimate, box):
    """It burns at every call."""
    wanted = -estimate.east / (20 * DAY) - estimate.station.acceleration * 1.5 * DAY
    return [Burn(estimate.time, tangential=-A / 3 * (wanted - estimate.drift))]


def steerer(radius, sign=np.sign):
    def hour(estimate, dv):
        x, y, _ = sun_position(estimate.station.epoch + estimate.time / DAY + 5)
        change = radius * np.exp(1j * np.arctan2(y, x)) - estimate.eccentricity @ [1, 1j]
        return estimate.when_at(np.angle(sign(dv) * change))

    return hour


def tilter(edge=0.78, back_to=0.75, way=-1, largest=1.0):
    """It burns southward, on the other side of the orbit from the worked solution."""

    def north_south(estimate, box):
        pole = estimate.inclination @ [1, 1j]
        if abs(pole) < edge * box:
            return []
        excess = pole + 1j * back_to * box
        size = min(V * abs(excess), largest)
        return [Burn(estimate.when_at(np.angle(excess)), normal=way * size)]

    return north_south


def whole(largest, edge):
    def controller(estimate, box):
        throws = [burn.tangential for burn in thrower(days=10)(estimate, 0.45 * box)]
        burns = [Burn(steerer(1e-4)(estimate, dv), tangential=dv) for dv in throws]
        return burns + tilter(edge, largest=largest)(estimate, box)

    return controller


def by_the_kilogram(burns=2):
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


def lives_by_pencil():
    """From Workbook (16.6), with the Moon's orbit turning round the ecliptic's pole."""
    node = np.radians(125.04 - 19.341 * (np.arange(2026, 2060) + 0.5 - 2000))
    tilt, slope = np.radians([23.44, 5.145])
    z = np.cos(tilt) * np.cos(slope) - np.sin(tilt) * np.sin(slope) * np.cos(node)
    y = np.sin(tilt) * np.cos(slope) + np.cos(tilt) * np.sin(slope) * np.cos(node)
    moon = 4902.8 / 384400**3 * z * (y + 1j * np.sin(slope) * np.sin(node))
    sun = 1.32712e11 / 1.496e8**3 * np.cos(tilt) * np.sin(tilt)
    east_west = A / 3 * longitude_acceleration(np.radians(30))
    costs = 1000 * YEAR * (V * 3 / (4 * N) * abs(moon + sun) + east_west)
    lives = [np.interp(419, np.cumsum([0, *costs[k : k + 12]]), range(13)) for k in range(19)]
    return np.arange(2026, 2045), np.array(lives)


def launch(choose):
    starts, lives = lives_by_pencil()
    return (starts[choose(lives)], lives[choose(lives)]), starts, lives


RIGHT = [
    ("own-estimator", fitter()),
    ("fit-errors", (s * sp.sqrt(4 / K), 2 * s / tau * sp.sqrt(3 / K))),
    ("east-west-controller", thrower()),
    ("eccentricity-hour", steerer(0.8e-4)),
    ("north-south-controller", tilter()),
    ("imperfect-burns", whole(1.1e-3, edge=0.5)),
    ("own-lifetime", by_the_kilogram()),
    ("best-launch-year", Later(lambda: launch(np.argmax))),
]

SLIPS = [
    ("own-estimator", fitter(swing=1), "twice too large"),
    ("own-estimator", fitter(day=1), "radians a day"),
    ("fit-errors", (s / sp.sqrt(K), s * sp.sqrt(12 / K) / tau), "middle of the arc"),
    ("east-west-controller", thrower(gain=1), "the factor 3"),
    ("east-west-controller", thrower(gain=-1 / 3), "helped on its way"),
    ("east-west-controller", thrower(gain=1 / 30), "sooner or harder"),
    ("east-west-controller", thrower(both_walls=False), "both walls"),
    ("east-west-controller", restless, "122 burns"),
    ("eccentricity-hour", steerer(0), "not the best plan"),
    ("eccentricity-hour", steerer(0, sign=lambda dv: 1), "averaged"),
    ("eccentricity-hour", steerer(0, sign=lambda dv: -np.sign(dv)), "lengthen it"),
    ("eccentricity-hour", lambda estimate, dv: 1.3, "within the next day"),
    ("north-south-controller", tilter(way=1), "the hour matters"),
    ("north-south-controller", tilter(edge=0.99), "0.02°"),
    ("north-south-controller", tilter(back_to=0), "whole width"),
    ("north-south-controller", tilter(back_to=1.5), "Burn less"),
    ("north-south-controller", lambda estimate, box: [Burn(estimate.time, 0, 1e-3)], "by name"),
    ("imperfect-burns", whole(1.0, edge=0.78), "make smaller burns"),
    ("own-lifetime", by_the_kilogram(burns=0), "Keep enough"),
    ("own-lifetime", by_the_kilogram(burns=1), "only the apogee"),
    ("best-launch-year", Later(lambda: launch(np.argmin)), "shortest life"),
]


def tilts_by_library(estimate, box):
    return [burn for burn in hold_box(estimate, box) if burn.normal]


SHORTCUTS = {
    "own-estimator": None,
    "east-west-controller": hold_box,
    "eccentricity-hour": None,
    "north-south-controller": tilts_by_library,
    "imperfect-burns": hold_box,
    "own-lifetime": None,
}

RETIRED = [
    "longest-eclipse",
    "drift-burn",
    "own-controller",
    "sundial-fit",
    "box-trade",
    "syncom-misfit",
]
