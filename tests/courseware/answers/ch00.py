"""Answers to chapter 00's exercises, as students write them."""

from math import pi

import sympy as sp

from course_lib.orbit import EARTH_RADIUS, MU_EARTH

G, rho, a = sp.symbols("G rho a")


def period(mass):
    return 2 * sp.pi * a / sp.sqrt(G * mass / a)


RIGHT = [("skimming-period", period(4 / 3 * sp.pi * a**3 * rho))]
SLIPS = [
    ("period", lambda a, mu: 2 * pi * (a**3 / mu) ** 1 / 2, "x**(1/2)"),
    ("circular-speed", lambda height: (MU_EARTH / height) ** 0.5 / 4, "one height only"),
    ("circular-speed", lambda height: (MU_EARTH / 6798) ** 0.5, "station's speed"),
    ("circular-speed", lambda height: (MU_EARTH / EARTH_RADIUS + height) ** 0.5, "brackets"),
    ("geostationary-radius", MU_EARTH**0.5 * 86164 / (2 * pi), "cube root"),
    ("skimming-period", period(4 * sp.pi * a**2 * rho), "area of the sphere"),
    ("skimming-period", period(a**3 * rho), "volume as a³"),
    ("skimming-period", period(4 * sp.pi * a**3 * rho), "a third of that"),
    ("skimming-period", period(rho), "G times the mass"),
    ("skimming-period", 3 * sp.pi / (G * rho), "square of the period"),
    ("skimming-period", sp.sqrt(3 * sp.pi / G * rho), "above the line"),
    ("skimming-period", sp.sqrt(4 * sp.pi * G * rho / 3), "mean motion"),
    ("skimming-period", sp.sqrt(3 / (4 * sp.pi * G * rho)), "one radian"),
]
SHORTCUTS = {}
