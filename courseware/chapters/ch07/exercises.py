"""The exercises of chapter 07."""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from course_lib._support.arrays import Array
from course_lib.gauss import rates_rsw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, frame_rsw
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding
from courseware.datasets import observations

J2 = 1.08263e-3
DAY = 86400


# Exercise 7.1: the mass of a binary pulsar


def pulsar_mass(e: float = 0.6171) -> float:
    n = 2 * np.pi / (7.752 * 3600)
    advance = np.radians(4.2266) / (365.25 * DAY)
    return (advance * (1 - e**2) * 299792.458**2 / (3 * n)) ** 1.5 / n / 1.32712e11


exercise(
    "pulsar-mass",
    lambda s: pulsar_mass(),
    tolerance=3e-3,
    asked="to three figures",
    mistakes={
        "The η² is missing, and on this orbit it matters.": lambda s: pulsar_mass(0),
        "You have η where (7.8) has η², which is 1 − e².": (
            lambda s: np.sqrt(pulsar_mass(0) * pulsar_mass())
        ),
        "The mean motion is 2π over the period, and you have left out the 2π.": (
            lambda s: (2 * np.pi) ** 2.5 * pulsar_mass()
        ),
        "Turn the advance from degrees into radians.": (
            lambda s: np.degrees(1) ** 1.5 * pulsar_mass()
        ),
        "That is μ. Divide by MU_SUN to get solar masses.": lambda s: 1.32712e11 * pulsar_mass(),
    },
    remark="Two neutron stars of about 1.4 solar masses, weighed with a clock.",
    answer_unit="solar masses",
)


# Exercise 7.2: a Sun-synchronous orbit


def sun_synchronous(a: float, power: int = 2) -> float:
    fastest = 1.5 * np.sqrt(MU_EARTH / a**3) * J2 * (EARTH_RADIUS / a) ** power
    sun = 2 * np.pi / (365.2422 * DAY)
    return np.degrees(np.arccos(-sun / fastest))


exercise(
    "sun-synchronous",
    lambda s: sun_synchronous(EARTH_RADIUS + 786),
    within=0.055,
    asked="to one decimal",
    mistakes={
        "The factor (R₀/a)² is missing: a higher orbit feels the bulge less.": (
            lambda s: sun_synchronous(EARTH_RADIUS + 786, power=0)
        ),
        "That node moves west. The Sun moves east, so cos i must be negative.": (
            lambda s: 180 - sun_synchronous(EARTH_RADIUS + 786)
        ),
        "That is the quoted inclination. Work out what (7.4) gives.": lambda s: 98.62,
        "786 km is the height. Add the equatorial radius to get a.": lambda s: sun_synchronous(786),
        "That is for 705 km. A higher orbit feels the bulge less.": (
            lambda s: sun_synchronous(EARTH_RADIUS + 705)
        ),
    },
    answer_unit="°",
)


# Exercise 7.3: J₃ and frozen orbits

ANOMALIES = np.linspace(0, 2 * np.pi, 256, endpoint=False)


@cache
def j3_cases() -> list[Case]:
    """The cases, with the disturbing function and Gauss's de/dt both averaged numerically."""

    def extended(s: Case) -> Case:
        R0, J_2, J_3 = 0.3 * s.p, 0.2 + s.S, -0.3 - s.T
        samples = s.orbit.replace(mean_anomaly=ANOMALIES)
        position, velocity = samples.state()
        r = np.linalg.norm(position, axis=-1)
        sine = position[:, 2] / r
        strength = -s.mu * J_3 * R0**3 / (2 * r**4)
        disturbing = strength * (5 * sine**3 - 3 * sine)
        northward = frame_rsw(position, velocity)[..., 2]
        S = strength * (15 * sine**2 - 3) / r * northward[:, 1]
        e_rate = np.mean(rates_rsw(samples, -4 * disturbing / r, S, 0).e)
        frozen = -J_3 * R0 * np.sin(s.i) / (2 * J_2 * s.a)
        results = np.array([disturbing.mean(), e_rate, frozen])
        return Case(**vars(s), R0=R0, J_2=J_2, J_3=J_3, results=results)

    return [extended(s) for s in orbits()]


def averaged_over_f(s: Case) -> Array:
    """The three results, if the average is wrongly taken over f instead of over time."""
    r = s.p / (1 + s.e * np.cos(ANOMALIES))
    strength = -s.mu * s.J_3 * s.R0**3 / (2 * r**4)
    sine = np.sin(s.i) * np.sin(s.argp + ANOMALIES)
    sine_by_argp = np.sin(s.i) * np.cos(s.argp + ANOMALIES)
    mean = np.mean(strength * (5 * sine**3 - 3 * sine))
    derivative = np.mean(strength * (15 * sine**2 - 3) * sine_by_argp)
    return np.array([mean, -s.eta / (s.n * s.a**2 * s.e) * derivative, 2 * s.results[2]])


derivation(
    "pear-shaped-earth",
    lambda s: s.results,
    symbols="a e i argp n eta mu p R0 J_2 J_3",
    cases=j3_cases,
    parts=("the mean", "de/dt", "the frozen e"),
    mistakes={
        "Your mean is half what it should be. The cross term of (1 + e cos f)² is 2e cos f.": (
            lambda s: s.results / 2
        ),
        "Your mean is twice what it should be. The mean of cos f sin(ω + f) is ½ sin ω.": (
            lambda s: 2 * s.results
        ),
        "Count the powers of η in the mean: 1/r² brings four, and dM one more.": (
            lambda s: s.results * (s.eta, s.eta, 1)
        ),
        "You have kept the η³ of the bulge's mean. Here 1/r² is left, and brings η⁴.": (
            lambda s: s.results * (s.eta**2, s.eta**2, 1)
        ),
        "You have averaged over f. Time is spent unevenly in f: dM = r² df/(a²η).": averaged_over_f,
        "In Lagrange's equation for e, the term in ∂R/∂ω has a minus sign.": (
            lambda s: s.results * (1, -1, 1)
        ),
        "de/dt needs the slope of the mean in ω, which turns its sine into a cosine.": (
            lambda s: s.results * (1, np.tan(s.argp), 1)
        ),
        "The frozen e is right, except that it still has e in it, through p or η. To the lowest "
        "power of e, p is a and η is 1.": lambda s: s.results / (1, 1, s.eta**2),
        "The frozen e has the wrong sign. J₃ is negative, and the two rates must add up to zero.": (
            lambda s: s.results * (1, 1, -1)
        ),
    },
    remark="The factor 5 cos² i − 1 cancels, so there is a frozen orbit at any inclination.",
)


# Exercise 7.4: fitting J₂ to observed precession rates


def rate_scale(a: Array, p: Array, mu: float = MU_EARTH, radius: float = EARTH_RADIUS) -> Array:
    """n (R₀/p)², in degrees a day."""
    return DAY * np.degrees(np.sqrt(mu / a**3)) * (radius / p) ** 2


def inclination_factors(inclination: Any) -> Array:
    """The factors of Workbook (7.4) for the node and the perigee, at an inclination in degrees."""
    cosine = np.cos(np.radians(inclination))
    return np.array([-1.5 * cosine, 0.75 * (5 * cosine**2 - 1)])


def real_objects(rows: slice) -> Case:
    table = observations("precession-rates")[rows]
    return Case(
        a=table["a_km"],
        e=table["e"],
        inclination=table["inclination_deg"],
        node_rate=table["node_deg_per_day"],
        perigee_rate=table["perigee_deg_per_day"],
        mu=MU_EARTH,
        radius=EARTH_RADIUS,
    )


def invented_moons(count: int, mu: float, radius: float, j2: float) -> Case:
    """Invented moons. Their rates have errors of 5 %, so only least squares gives the answer."""
    random = np.random.default_rng(count)
    a = np.round(radius * random.uniform(1.8, 3, count))
    e = np.round(random.uniform(0.05, 0.4, count), 2)
    inclination = np.round(random.uniform(5, 150, count))
    rates = j2 * rate_scale(a, a * (1 - e**2), mu, radius) * inclination_factors(inclination)
    node, perigee = np.round(rates * random.normal(1, 0.05, rates.shape), 4)
    return Case(
        a=a,
        e=e,
        inclination=inclination,
        node_rate=node,
        perigee_rate=perigee,
        mu=mu,
        radius=radius,
    )


def fit_cases() -> list[Case]:
    return [
        real_objects(slice(None)),
        real_objects(slice(1, None, 7)),
        invented_moons(4, 5.1e4, 3500.0, 4e-3),
        invented_moons(9, 2.9e7, 52000.0, 1.3e-2),
    ]


def per_j2(s: Case, **changed: Any) -> Array:
    """The rates that J₂ = 1 would give: a row for the nodes, and a row for the perigees."""
    s = Case(**vars(s) | {"p": s.a * (1 - s.e**2)} | changed)
    return rate_scale(s.a, s.p, s.mu, s.radius) * inclination_factors(s.inclination)


def observed(s: Case) -> Array:
    return np.array([s.node_rate, s.perigee_rate])


def fitted(s: Case, **changed: Any) -> Array:
    both = zip(per_j2(s, **changed), observed(s), strict=True)
    return np.array([np.linalg.lstsq(x[:, None], y)[0][0] for x, y in both])


def with_intercept(s: Case) -> list[float]:
    return [np.polyfit(x, y, 1)[0] for x, y in zip(per_j2(s), observed(s), strict=True)]


def measured_j2(s: Case, values: Array) -> str:
    nodes, perigees = values
    return f"On the whole table, your nodes give {nodes:.4e} and your perigees {perigees:.4e}."


exercise(
    "fit-j2",
    fitted,
    arguments="a e inclination node_rate perigee_rate mu radius",
    cases=fit_cases,
    parts=("J₂ from the nodes", "J₂ from the perigees"),
    tolerance=5e-5,
    mistakes={
        "The rates go as (R₀/p)², and you have a for p. Some of these orbits are far from round.": (
            lambda s: fitted(s, p=s.a)
        ),
        "p is a(1 − e²), with no square root.": lambda s: fitted(s, p=s.a * np.sqrt(1 - s.e**2)),
        "The inclinations are in degrees, and np.cos wants radians.": (
            lambda s: fitted(s, inclination=np.degrees(s.inclination))
        ),
        "Your n is in radians a second. The observed rates are in degrees a day.": (
            lambda s: DAY * np.degrees(fitted(s))
        ),
        "Your n is in radians a day. The observed rates are in degrees a day.": (
            lambda s: np.degrees(fitted(s))
        ),
        "Your n is in degrees a second. The observed rates are in degrees a day.": (
            lambda s: DAY * fitted(s)
        ),
        "That is the mean of the ratios, in which a rate near zero counts far too much. "
        "Make least the sum of the squared differences of the rates.": (
            lambda s: np.mean(observed(s) / per_j2(s), axis=1)
        ),
        "Your line has an intercept. With no bulge there is no drift: it must go through the "
        "origin.": with_intercept,
        "That is right for the Earth alone. Use the arguments mu and radius.": (
            lambda s: fitted(s, mu=MU_EARTH, radius=EARTH_RADIUS)
        ),
    },
    remark=measured_j2,
)


# Exercise 7.5: the inclinations at which the perigee does not precess

SAME_INCLINATION = 0.002
"""In degrees. The closest two in the table are 0.01° apart."""


def scaled_rates(inclination: float, power_of_eta: int = 2) -> Array:
    """The two rates of the object at this inclination, divided by its n (R₀/p)²."""
    table = real_objects(slice(None))
    row = np.argmin(abs(table.inclination - inclination))
    if abs(table.inclination[row] - inclination) > SAME_INCLINATION:
        raise ValueError(
            f"No object in the table has the inclination {inclination:.6g}°. "
            "The evidence must be the table's own."
        )
    p = table.a * np.sqrt(1 - table.e**2) ** power_of_eta
    return (observed(table) / rate_scale(table.a, p))[:, row]


def unscaled_rates(inclination: float) -> Array:
    table = real_objects(slice(None))
    return observed(table)[:, np.argmin(abs(table.inclination - inclination))]


def stationary_inclination(nodes: float, low: float = 0, high: float = 90) -> float:
    """The inclination at which ω + nodes × Ω is constant in theory. The table agrees to 0.02°."""
    return float(
        brentq(lambda inclination: inclination_factors(inclination) @ (nodes, 1), low, high)
    )


finding(
    "still-perigees",
    lambda s: (stationary_inclination(0), stationary_inclination(1)),
    parts=("the inclination at which ω stands still", "that at which Ω + ω stands still"),
    within=0.1,
    unit="°",
    asked="to 0.1°",
    mistakes={
        "Your second is where ω − Ω stands still. Add the rates, each with its own sign.": (
            lambda s: (stationary_inclination(0), stationary_inclination(-1))
        ),
        "Ω + ω does stand still there too, but find the inclination below 90°.": (
            lambda s: (stationary_inclination(0), stationary_inclination(1, 90, 180))
        ),
    },
    evidence=Evidence(
        x="the inclination (°)",
        y="the scaled rates of node and perigee",
        measure=scaled_rates,
        allowed=(0, 180),
        covers=(18.5, 120.6),
        least=35,
        tried=35,
        tolerance=2e-4,
        mistakes={
            "Those are the theory's rates. The evidence must be the observed ones.": (
                lambda inclination: J2 * inclination_factors(inclination)
            ),
            "Those are the rates as they stand. Divide each by its n (R₀/p)².": unscaled_rates,
            "You have scaled with a for p. Some of these orbits are far from round.": (
                lambda inclination: scaled_rates(inclination, power_of_eta=0)
            ),
            "The columns are the wrong way round: the node comes first.": (
                lambda inclination: scaled_rates(inclination)[::-1]
            ),
            "Your n is in radians a second. The observed rates are in degrees a day.": (
                lambda inclination: DAY * np.degrees(scaled_rates(inclination))
            ),
            "Your n is in radians a day. The observed rates are in degrees a day.": (
                lambda inclination: np.degrees(scaled_rates(inclination))
            ),
            "You have divided by J₂ as well. Leave it out: it is not needed.": (
                lambda inclination: scaled_rates(inclination) / J2
            ),
        },
    ),
    remark="You have read both angles from the sky, with no value of J₂.",
)
