"""The exercises of chapter 00."""

import numpy as np

from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from course_lib.orbit.elements import vis_viva
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise

# Exercise 0.1: the orbital period

exercise(
    "period",
    lambda s: s.orbit.period,
    arguments="a mu",
    cases=orbits,
    without=(Elements.period, Elements.mean_motion),
    mistakes={
        "That is 1/n, the time for one radian. A revolution is 2π radians.": lambda s: 1 / s.n,
        "That is the mean motion n. The period is 2π/n.": lambda s: s.n,
        "The fraction under the root is upside down.": lambda s: 2 * np.pi * s.n,
        "That is 2π/n². The square root is missing.": lambda s: 2 * np.pi / s.n**2,
        "In Python, x**1/2 is x divided by 2. Write x**(1/2), or np.sqrt(x).": (
            lambda s: np.pi / s.n**2
        ),
        "Use the argument mu, not the Earth's value: the function must serve any planet.": (
            lambda s: 2 * np.pi * np.sqrt(s.a**3 / MU_EARTH)
        ),
    },
)


# Exercise 0.2: the circular speed

exercise(
    "circular-speed",
    lambda s: Elements(EARTH_RADIUS + s.height, 0, 0, 0, 0, 0, MU_EARTH).speed,
    arguments="height",
    cases=lambda: [Case(height=height) for height in (420.0, 20200.0, 35786.0)],
    tolerance=1e-3,
    as_given=lambda s: np.sqrt(MU_EARTH / s.height),
    without=(Elements.speed, Elements.state, vis_viva),
    unit="km/s",
    mistakes={
        "That is the escape speed, √2 times the circular one.": (
            lambda s: np.sqrt(2 * MU_EARTH / (EARTH_RADIUS + s.height))
        ),
        "That is v². Take the square root.": lambda s: MU_EARTH / (EARTH_RADIUS + s.height),
        "Dividing by four suits one height only. Ask which distance belongs under μ.": (
            lambda s: np.sqrt(MU_EARTH / s.height) / 4
        ),
        "That is the station's speed at every height. Use the argument, not the a left above.": (
            lambda s: np.sqrt(MU_EARTH / (EARTH_RADIUS + 420))
        ),
        "The division is done before the sum. Put brackets round the whole distance.": (
            lambda s: np.sqrt(MU_EARTH / EARTH_RADIUS + s.height)
        ),
        "That is the speed at the ground. Add the height to the Earth's radius.": (
            lambda s: np.sqrt(MU_EARTH / EARTH_RADIUS)
        ),
    },
)


# Exercise 0.3: the geostationary radius


def radius_for_period(period: float) -> float:
    return (MU_EARTH * (period / (2 * np.pi)) ** 2) ** (1 / 3)


exercise(
    "geostationary-radius",
    lambda s: radius_for_period(86164.0905),
    within=0.6,
    asked="to the nearest kilometre",
    mistakes={
        "That is for 24 hours. Against the stars the Earth turns in 86,164 s.": (
            lambda s: radius_for_period(86400)
        ),
        "That is the height above the ground; give the distance from the centre.": (
            lambda s: radius_for_period(86164.0905) - EARTH_RADIUS
        ),
        "That takes n as 1/period. It is 2π/period.": lambda s: radius_for_period(
            2 * np.pi * 86164.0905
        ),
        "That takes a square root. The law gives a³, so take the cube root.": (
            lambda s: radius_for_period(86164) ** 1.5
        ),
    },
    answer_unit="km",
)


# Exercise 0.4: the period of an orbit just above the surface

UNIT_SPHERE = 4 * np.pi / 3  # the volume of a sphere of radius one
PLANETS = ((0.7, 2.3, 1.5), (1.9, 0.4, 2.6), (3.1, 5.5, 0.8))  # G, ρ and a


def surface_period(planet: Case, volume: float = UNIT_SPHERE) -> float:
    """The period at the surface, if the planet's volume is ``volume`` times a³."""
    mass = planet.rho * volume * planet.a**3
    return float(Elements(planet.a, 0, 0, 0, 0, 0, planet.G * mass).period)


derivation(
    "skimming-period",
    surface_period,
    symbols="G rho a",
    cases=lambda: [Case(G=G, rho=rho, a=a) for G, rho, a in PLANETS],
    mistakes={
        "That is 1/n, the time for one radian. A revolution is 2π radians.": (
            lambda s: surface_period(s) / (2 * np.pi)
        ),
        "That is the mean motion n. The period is 2π/n.": lambda s: 2 * np.pi / surface_period(s),
        "That is the square of the period.": lambda s: surface_period(s) ** 2,
        "That takes the volume as a³. A sphere's is 4πa³/3.": lambda s: surface_period(s, 1),
        "That takes the volume as 4πa³. A sphere's is a third of that.": (
            lambda s: surface_period(s, 4 * np.pi)
        ),
        "That takes the area of the sphere, 4πa², for its volume.": (
            lambda s: surface_period(s, 4 * np.pi / s.a)
        ),
        "That takes μ as Gρ. It is G times the mass, which is ρ times the volume.": (
            lambda s: surface_period(s, 1 / s.a**3)
        ),
        "ρ is above the line. In Python, x / G * rho multiplies by rho: write x / (G * rho).": (
            lambda s: surface_period(s) * s.rho
        ),
    },
    remark="The planet's size does not matter.",
)
