"""What the student derives, builds and investigates in chapter 08."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, vector
from course_lib.satellite import EGM96, Field, Harmonic, egm96
from course_lib.satellite.gravity.field import normalisation
from course_lib.satellite.gravity.solid_harmonics import solid_harmonics
from courseware.chapters.ch08.lumps import HIGHEST, lumps, normalised, powers
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding


def figure_of_earth(
    s: Case, spin: float = 1 / 2, uniform: float = 2 / 5, nearer: float = 2, relief: float = 1
) -> tuple[float, float, float]:
    """The two flattenings and the excess of gravity. Each factor is one that may be got wrong."""
    flattening = 1.5 * s.J_2 + spin * s.q
    if_uniform = spin * s.q / (1 - 1.5 * uniform)
    return flattening, if_uniform, nearer * flattening - 4.5 * s.J_2 + relief * s.q


derivation(
    "figure-of-the-earth",
    figure_of_earth,
    symbols="J_2 q",
    # So small that any form which is right to first order passes.
    cases=[{"J_2": 1e-6, "q": 3e-6}, {"J_2": 2e-7, "q": 1.7e-6}, {"J_2": 7e-7, "q": 1.9e-6}],
    parts=("the flattening", "Newton's flattening", "the excess of gravity"),
    tolerance=1e-4,
    mistakes={
        "The centrifugal force is ν² times the distance from the axis, so its potential has a ½.": (
            lambda s: figure_of_earth(s, spin=1)
        ),
        "The force is +∇U here, so the centrifugal potential is positive: it raises the equator.": (
            lambda s: figure_of_earth(s, spin=-1 / 2)
        ),
        "For a uniform planet, 1 − (1 − ε)² is 2ε to first order, so J₂ is twice what you took.": (
            lambda s: figure_of_earth(s, uniform=1 / 5)
        ),
        "A uniform planet has a J₂ too, which depends on its flattening. Put that in, and solve.": (
            lambda s: figure_of_earth(s, uniform=0)
        ),
        "In the gravity, you have the pole and the equator at one distance. The pole is nearer.": (
            lambda s: figure_of_earth(s, nearer=0)
        ),
        "Gravity goes as 1/r², so a pole that is nearer by the part ε gains 2ε.": (
            lambda s: figure_of_earth(s, nearer=1)
        ),
        "The gravity that a pendulum feels includes the centrifugal force.": (
            lambda s: figure_of_earth(s, relief=0)
        ),
        "The centrifugal force makes gravity weaker at the equator.": (
            lambda s: figure_of_earth(s, relief=-1)
        ),
        "In the gravity, the bulge pulls as well: differentiate its term of U by r.": (
            lambda s: np.add(figure_of_earth(s), (0, 0, 4.5 * s.J_2))
        ),
    },
    remark="Now put in the Earth's numbers. Was Newton's uniform Earth too flat, or too round?",
)


def local_axes(latitude: Any, longitude: Any) -> Array:
    """Up, east and north, along the first axis."""
    up = vector(
        np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)
    )
    east = vector(-np.sin(longitude), np.cos(longitude), 0 * longitude)
    return np.array([up, east, np.cross(up, east)])


def over(field: Field, r: float, latitude: float, longitude: float) -> Case:
    """``each`` has a row for each harmonic: its force up, east and north."""
    axes = local_axes(latitude, longitude)
    alone = [Field(1, 1, 1, [harmonic]) for harmonic in field.harmonics]
    each = np.array([axes @ one.disturbing_acceleration(r * axes[0]) for one in alone])
    degree, m = np.transpose([(h.degree, h.order) for h in field.harmonics])
    C, S = normalised(field)
    return Case(C=C, S=S, r=r, latitude=latitude, longitude=longitude, each=each, l=degree, m=m)


def invented_planet(highest: int) -> Field:
    draw = np.random.default_rng(highest)
    harmonics = []
    for degree in range(2, highest + 1):
        for m in range(degree + 1):
            C, S = draw.integers(-9, 10, 2) / 1000
            harmonics.append(Harmonic.from_normalised(degree, m, C, S if m else 0))
    return Field(1, 1, 1, harmonics)


@cache
def places() -> list[Case]:
    earth = replace(lumps(), harmonics=[h for h in lumps().harmonics if h.degree <= 12])
    return [
        over(invented_planet(2), 2.0, 0.5, 1.0),
        over(invented_planet(5), 1.3, -1.1, -2.5),
        over(earth, 1.07, 0.2, 4.0),
    ]


def summed(s: Case, up: Any = 1, east: Any = 1, north: Any = 1, every: Any = 1) -> Array:
    """The force, with these factors on each harmonic's share of it."""
    factors = (up, east, north)
    return np.array([np.sum(every * k * part) for k, part in zip(factors, s.each.T, strict=True)])


def from_cosines(s: Case) -> Array:
    """The part of the northward force that comes from the slope of cosᵐφ: −m tan φ R/r."""
    R_over_r = -s.each[:, 0] / (s.l + 1)
    return np.array([0, 0, -np.sum(s.m * np.tan(s.latitude) * R_over_r)])


def without_chain_rule(s: Case) -> Array:
    return (summed(s) - from_cosines(s)) / (1, 1, np.cos(s.latitude)) + from_cosines(s)


exercise(
    "field-force",
    summed,
    arguments="C S r latitude longitude",
    cases=places,
    parts=("up", "east", "north"),
    tolerance=1e-6,
    without=(solid_harmonics,),
    mistakes={
        "With the μ/r in front, degree l goes as r to the power −(l + 1), and not −l.": (
            lambda s: summed(s, up=s.l / (s.l + 1))
        ),
        "You have left out the μ/r in front of the sum.": (
            lambda s: summed(s, up=s.l / (s.l + 1), every=s.r)
        ),
        "Each of your forces has one power of r too many. A slope by r lowers the power.": (
            lambda s: summed(s, every=s.r)
        ),
        "Your upward force has the wrong sign: the power of r is negative.": (
            lambda s: summed(s, up=-1)
        ),
        "A step east is r cos φ dλ. You have left out the cos φ.": (
            lambda s: summed(s, east=np.cos(s.latitude))
        ),
        "The slope of cos mλ or sin mλ brings out a factor m.": (
            lambda s: summed(s, east=1 / np.maximum(s.m, 1))
        ),
        "Your eastward force has the wrong sign. It is the cosine whose slope has the minus.": (
            lambda s: summed(s, east=-1)
        ),
        "East and north are slopes by angles. Divide each by r, to have slopes by distance.": (
            lambda s: summed(s, east=s.r, north=s.r)
        ),
        "In the northward force, the factor cosᵐφ has a slope too.": (
            lambda s: summed(s) - from_cosines(s)
        ),
        "In the northward force, the polynomial is in sin φ: the chain rule brings a cos φ.": (
            without_chain_rule
        ),
        "Your third force is southward. φ is the latitude, and grows to the north.": (
            lambda s: summed(s, north=-1)
        ),
        "Your odd orders have the wrong sign. scipy's Legendre functions have a factor (−1)ᵐ "
        "that gravity models leave out.": lambda s: summed(s, every=(-1) ** s.m),
        "The coefficients are normalised, so each Legendre function needs its N.": (
            lambda s: summed(s, every=1 / np.vectorize(normalisation, [float])(s.l, s.m))
        ),
        "You have north before east. Return up, east and north, in that order.": (
            lambda s: summed(s)[[0, 2, 1]]
        ),
        "You have included the central pull. Only the disturbing force is wanted.": (
            lambda s: summed(s) - (1 / s.r**2, 0, 0)
        ),
        "You have left out the highest degree, which is len(C) − 1.": (
            lambda s: summed(s, every=np.sign(s.l.max() - s.l))
        ),
        "You have left out the zonal harmonics. The orders start at 0.": (
            lambda s: summed(s, every=np.sign(s.m))
        ),
        "You have left out the harmonics with m = l. Python's range stops one short.": (
            lambda s: summed(s, every=np.sign(s.l - s.m))
        ),
    },
    remark="Add the central pull, and this is the force with which real orbits are computed.",
)

LAGEOS, GPS, RING = 12270.0, 26560.0, 42164.0
NEGLIGIBLE = 0.1
NM_PER_KM = 1e12
DEGREES = np.arange(HIGHEST + 1)


def whole_degree(degree: float) -> int:
    if degree != round(degree):
        raise ValueError(f"A degree is a whole number, and you have {degree:.6g}.")
    return round(degree)


@cache
def real_powers() -> Array:
    return powers(lumps())


def left_out(kept: float, r: float = LAGEOS, sideways: bool = True) -> float:
    """The root-mean-square force of the degrees past ``kept``, in nm/s².

    Over a sphere, the square of the upward force averages to (l + 1)² times that of R/r, and the
    square of the rest to l (l + 1) times. The squares of different degrees add.
    """
    of_R_over_r = real_powers() * (EGM96.mu / r**2 * (EGM96.radius / r) ** DEGREES) ** 2
    factor = (DEGREES + 1) * (2 * DEGREES + 1 if sideways else DEGREES + 1)
    return NM_PER_KM * np.sqrt(np.sum((factor * of_R_over_r)[whole_degree(kept) + 1 :]))


@cache
def on_a_plain_grid(kept: float) -> float:
    """The same, if equal steps of latitude are taken for equal areas."""
    north, east = np.meshgrid(np.radians(np.arange(-87, 90, 6)), np.radians(np.arange(0, 360, 8)))
    rest = replace(EGM96, harmonics=[h for h in lumps().harmonics if h.degree > kept])
    force = rest.disturbing_acceleration(LAGEOS * local_axes(north, east)[0])
    return NM_PER_KM * np.sqrt(np.mean(np.sum(force**2, axis=-1)))


def enough(r: float) -> int:
    return next(kept for kept in range(2, HIGHEST) if left_out(kept, r) < NEGLIGIBLE)


finding(
    "enough-degrees",
    lambda s: [enough(r) for r in (LAGEOS, GPS, RING)],
    parts=("the degree for LAGEOS", "the degree for GPS", "the degree for the ring"),
    within=0.01,
    mistakes={
        "Those are the first degrees that can be left out. Give the last that must be kept.": (
            lambda s: [enough(r) + 1 for r in (LAGEOS, GPS, RING)]
        ),
        "At each of those, what is left out is still just above the limit.": (
            lambda s: [enough(r) - 1 for r in (LAGEOS, GPS, RING)]
        ),
    },
    evidence=Evidence(
        x="the highest degree kept",
        y="the force left out at LAGEOS (nm/s²)",
        measure=left_out,
        allowed=(4, 20),
        covers=(4, 20),
        least=17,
        tried=17,
        tolerance=0.04,
        log=True,
        mistakes={
            "Those are in km/s². A kilometre is 10¹² nanometres.": (
                lambda kept: left_out(kept) / NM_PER_KM
            ),
            "Those are in units of μ/R₀². Multiply by that, and turn km into nm.": (
                lambda kept: left_out(kept) / NM_PER_KM * EGM96.radius**2 / EGM96.mu
            ),
            "That is the upward force alone. Take the length of the whole vector.": (
                lambda kept: left_out(kept, sideways=False)
            ),
            "That is the size of one component. Add the three squares, and then take the mean.": (
                lambda kept: left_out(kept) / np.sqrt(3)
            ),
            "You have left out degree L itself. It is the last one kept.": (
                lambda kept: left_out(kept - 1)
            ),
            "That is the next degree alone. All those above it are left out too.": (
                lambda kept: np.sqrt(left_out(kept) ** 2 - left_out(kept + 1) ** 2)
            ),
            "The distances are from the Earth's centre already: do not add its radius.": (
                lambda kept: left_out(kept, LAGEOS + EGM96.radius)
            ),
            "Your points crowd round the poles. Equal areas need equal steps of sin φ.": (
                on_a_plain_grid
            ),
        },
    ),
    remark="Each degree is weaker than the last by a little more than the factor r/R₀.",
)

BROAD, FINE = np.arange(3, 13), np.arange(13, HIGHEST + 1)


def depths(weight: Callable[[Array], Any] = lambda k: 2 * k + 1, per_degree: int = 2) -> Array:
    """From a straight line through the logarithm of the weighted power, for each run of degrees."""
    slopes = [np.polyfit(k, np.log(weight(k) * real_powers()[k]), 1)[0] for k in (BROAD, FINE)]
    return EGM96.radius * (1 - np.exp(np.array(slopes) / per_degree))


def power_of(degree: float) -> float:
    return real_powers()[whole_degree(degree)]


finding(
    "depth-of-the-lumps",
    lambda s: depths(),
    parts=("the depth from degrees 3 to 12", "the depth from degrees 13 to 36"),
    tolerance=0.03,
    unit="km",
    asked="to 3 %",
    mistakes={
        "Those are distances from the centre. Give depths below the surface.": (
            lambda s: EGM96.radius - depths()
        ),
        "Even a mass at the surface has a power that falls with l. What is the mean square of "
        "a Legendre polynomial?": lambda s: depths(lambda k: 1),
        "You have divided by 2l + 1. The power of one mass has that factor underneath already.": (
            lambda s: depths(lambda k: 1 / (2 * k + 1))
        ),
        "The power is a square, so each degree brings two factors of s/R₀.": (
            lambda s: depths(per_degree=1)
        ),
        "Your slope is that of a logarithm to base 10, and you have undone it with exp.": (
            lambda s: EGM96.radius * (1 - (1 - depths() / EGM96.radius) ** np.log10(np.e))
        ),
        "You have taken ln(s/R₀) for −depth/R₀. The deeper layer is too deep for that.": (
            lambda s: -EGM96.radius * np.log(1 - depths() / EGM96.radius)
        ),
    },
    evidence=Evidence(
        x="the degree",
        y="the power",
        measure=power_of,
        allowed=(3, HIGHEST),
        covers=(3, HIGHEST),
        least=34,
        tried=34,
        tolerance=2e-3,
        log=True,
        mistakes={
            "Degree 4 still has the ellipsoid's share in it. Use the chapter's C and S.": (
                lambda degree: powers(egm96(HIGHEST))[whole_degree(degree)]
            ),
            "That is the square root of the power. Give the sum of the squares itself.": (
                lambda degree: np.sqrt(power_of(degree))
            ),
            "That is the size of one coefficient. Give the sum of all their squares.": (
                lambda degree: np.sqrt(power_of(degree) / (2 * degree + 1))
            ),
            "That is the power times 2l + 1. Plot it by all means, but hand in the power itself.": (
                lambda degree: (2 * degree + 1) * power_of(degree)
            ),
        },
    ),
    remark="Both are far below the crust. What did you assume, and would other lumps fit too?",
)
