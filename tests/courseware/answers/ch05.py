"""Answers to chapter 05's exercises, right and wrong, as students would write them."""

import numpy as np
import sympy as sp
from scipy.optimize import minimize_scalar

from answers import Later
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements

a, e, eta, n, i, omega, W, mu, u = sp.symbols("a e eta n i omega W mu u")


def averaged(weight):
    """Gauss's rates in terms of u, integrated by sympy with this weight."""
    x, y = a * (sp.cos(u) - e), a * sp.sqrt(1 - e**2) * sp.sin(u)
    h = sp.sqrt(mu * a * (1 - e**2))
    x, y = (sp.integrate(sp.expand(z * weight), (u, 0, 2 * sp.pi)) / (2 * sp.pi) for z in (x, y))
    di = W / h * (x * sp.cos(omega) - y * sp.sin(omega))
    draan = W / (h * sp.sin(i)) * (x * sp.sin(omega) + y * sp.cos(omega))
    return di, draan


def shared(tilt_rate):
    return tilt_rate * sp.cos(omega), tilt_rate * sp.sin(omega) / sp.sin(i)


def by_triangle(end=min, cost=lambda v_R, v_S, tilt: 2 * v_S * np.sin(tilt / 2), from_node=False):
    """Spherical trigonometry in place of vectors, with steps that can be replaced."""

    def change_plane(a, e, i, raan, argp, mu, new_i, new_raan):
        shift = new_raan - raan
        tilt = np.arccos(np.cos(i) * np.cos(new_i) + np.sin(i) * np.sin(new_i) * np.cos(shift))
        across = np.sin(new_i) * np.sin(shift)
        along = (np.cos(i) * np.cos(tilt) - np.cos(new_i)) / np.sin(i)
        psi = np.arctan2(across, along)
        f = end([psi - argp, psi - argp + np.pi], key=np.cos)
        scale = np.sqrt(mu / (a * (1 - e**2)))
        dv = cost(scale * e * np.sin(f), scale * (1 + e * np.cos(f)), tilt)
        return (f + argp if from_node else f) % (2 * np.pi), dv

    return change_plane


def by_vectors(angle=np.arctan2, subtract_argp=True, sense=1):
    """By vector products. It does not reduce f to the range from 0 to 2π."""

    def change_plane(a, e, i, raan, argp, mu, new_i, new_raan):
        old, new = (
            np.array([np.sin(x) * np.sin(y), -np.sin(x) * np.cos(y), np.cos(x)])
            for x, y in ((i, raan), (new_i, new_raan))
        )
        intersection, node = sense * np.cross(old, new), np.array([np.cos(raan), np.sin(raan), 0])
        f = angle(intersection @ np.cross(old, node), intersection @ node) - argp * subtract_argp
        f = min(f, f + np.pi, key=np.cos)
        return f, np.sqrt(mu / (a * (1 - e**2))) * (1 + e * np.cos(f)) * np.linalg.norm(new - old)

    return change_plane


def from_cosine(y, x):
    return np.arccos(x / np.hypot(x, y))


def by_library(a, e, i, raan, argp, mu, new_i, new_raan):
    f, _ = by_triangle()(a, e, i, raan, argp, mu, new_i, new_raan)
    position, velocity = Elements(a, e, i, raan, argp, 0, mu).at(f).state()
    pole = np.cross(*Elements(a, e, new_i, new_raan, 0, 0, mu).state())
    radial = position * (velocity @ position) / (position @ position)
    return f, np.linalg.norm(radial + np.cross(pole, position) / (position @ position) - velocity)


LOW, HIGH = EARTH_RADIUS + 250, EARTH_RADIUS + 35786
PARKED, FINAL = np.sqrt(MU_EARTH / LOW), np.sqrt(MU_EARTH / HIGH)
LEAVING = PARKED * np.sqrt(2 * HIGH / (LOW + HIGH))
ARRIVING = LEAVING * LOW / HIGH


def first(turn):
    return abs(LEAVING * np.exp(1j * np.radians(turn)) - PARKED)


def second(turn):
    return abs(FINAL * np.exp(1j * np.radians(turn)) - ARRIVING)


def reported(total):
    def experiment():
        best = minimize_scalar(total, bounds=(0, 28.5))
        turns = np.linspace(0, 28.5, 20)
        return (best.x, best.fun), turns, total(turns)

    return Later(experiment)


def turning_first(turn):
    return 2 * PARKED * np.sin(np.radians(turn) / 2) + first(0) + second(28.5 - turn)


INCLINATION, BURN_PSI = np.radians([28.5, 40])
LATITUDE = np.arcsin(np.sin(INCLINATION) * np.sin(BURN_PSI))

RIGHT = [
    ("late-burn", (17.9, -22.6)),
    ("late-burn", np.degrees([LATITUDE, -np.arccos(np.cos(INCLINATION) / np.cos(LATITUDE))])),
    ("plane-to-plane", by_vectors()),
    ("steady-tilt", Later(lambda: averaged(1 - e * sp.cos(u)))),
    ("plane-to-plane", by_triangle()),
    ("share-the-turn", reported(lambda x: first(x) + second(28.5 - x))),
]

SLIPS = [
    ("late-burn", (0, -37.2), "first order"),
    ("late-burn", (18.8, -28.5), "only at the node"),
    ("late-burn", (17.9, 22.6), "would steepen"),
    ("late-burn", (17.9, -10.6), "not the change of i"),
    ("steady-tilt", shared(-3 * sp.pi * e * W / (n * a * eta)), "divide by 2π"),
    ("plane-to-plane", by_vectors(subtract_argp=False), "used it as f"),
    ("plane-to-plane", by_vectors(from_cosine), "arccosine"),
    ("plane-to-plane", by_vectors(from_cosine, sense=-1), "arccosine"),
    ("steady-tilt", Later(lambda: averaged(1)), "mean over u"),
    ("steady-tilt", shared((eta - 1) * W / (n * a * e)), "mean over f"),
    ("steady-tilt", shared(-e * W / (2 * n * a * eta)), "One term"),
    ("steady-tilt", shared(-3 * sp.pi * e * W / (n**2 * a * eta)), "one revolution"),
    ("plane-to-plane", by_triangle(end=max), "dearer end"),
    ("plane-to-plane", by_triangle(end=lambda ends, key: ends[0]), "other end is cheaper"),
    ("plane-to-plane", by_triangle(from_node=True), "counted from the node"),
    ("plane-to-plane", by_triangle(cost=lambda v_R, v_S, tilt: v_S * tilt), "small tilt"),
    ("plane-to-plane", by_triangle(cost=lambda v_R, v_S, tilt: v_S * np.tan(tilt)), "stretches"),
    (
        "plane-to-plane",
        by_triangle(cost=lambda v_R, v_S, tilt: 2 * np.hypot(v_R, v_S) * np.sin(tilt / 2)),
        "whole velocity",
    ),
    ("share-the-turn", reported(turning_first), "burn of its own"),
    ("share-the-turn", reported(lambda x: first(x) + second(28.5)), "only the rest"),
    ("share-the-turn", reported(lambda x: first(28.5 - x) + second(x)), "changed places"),
    (
        "share-the-turn",
        reported(lambda x: first(np.degrees(x)) + second(np.degrees(28.5 - x))),
        "np.radians",
    ),
]

SHORTCUTS = {"plane-to-plane": by_library}
