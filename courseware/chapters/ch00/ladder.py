"""The derivation of chapter 00, which shows how a formula is entered."""

import numpy as np

from course_lib.orbit import Elements
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case

SPHERE = 4 * np.pi / 3  # the volume of a sphere of radius one
PLANETS = ((0.7, 2.3, 1.5), (1.9, 0.4, 2.6), (3.1, 5.5, 0.8))


def skimming_period(planet: Case, volume: float = SPHERE) -> float:
    """The period at the surface, if the planet's volume is ``volume`` times a³."""
    mass = planet.rho * volume * planet.a**3
    return float(Elements(planet.a, 0, 0, 0, 0, 0, planet.G * mass).period)


derivation(
    "skimming-period",
    skimming_period,
    symbols="G rho a",
    cases=lambda: [Case(G=G, rho=rho, a=a) for G, rho, a in PLANETS],
    mistakes={
        "That is 1/n, the time for one radian. A revolution is 2π radians.": (
            lambda s: skimming_period(s) / (2 * np.pi)
        ),
        "That is the mean motion n. The period is 2π/n.": lambda s: 2 * np.pi / skimming_period(s),
        "That is the square of the period.": lambda s: skimming_period(s) ** 2,
        "That takes the volume as a³. A sphere's is 4πa³/3.": lambda s: skimming_period(s, 1),
        "That takes the volume as 4πa³. A sphere's is a third of that.": (
            lambda s: skimming_period(s, 4 * np.pi)
        ),
        "That takes the area of the sphere, 4πa², for its volume.": (
            lambda s: skimming_period(s, 4 * np.pi / s.a)
        ),
        "That takes μ as Gρ. It is G times the mass, which is ρ times the volume.": (
            lambda s: skimming_period(s, 1 / s.a**3)
        ),
        "ρ is above the line. In Python, x / G * rho multiplies by rho: write x / (G * rho).": (
            lambda s: skimming_period(s) * s.rho
        ),
    },
    remark="The planet's size does not matter.",
)
