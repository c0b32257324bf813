"""The exercises of chapter 08, in the order of the notebook."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, vector
from course_lib.satellite import EGM96, Field, Harmonic, egm96, longitude_acceleration
from course_lib.satellite.gravity import solid_harmonics
from course_lib.satellite.gravity.field import normalisation
from course_lib.satellite.libration import j22_acceleration
from courseware.chapters.ch08.geopotential import (
    MAX_DEGREE,
    anomalous_field,
    degree_variances,
    normalised_coefficients,
)
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 8.1: from J and its longitude to C and S


def harmonic_cases() -> list[Case]:
    return [Case(h=h, m=h.order, J=h.J, longitude=h.longitude) for h in EGM96.harmonics if h.order]


exercise(
    "c-and-s",
    lambda s: (s.h.C, s.h.S),
    arguments="m J longitude",
    cases=harmonic_cases,
    parts=("C", "S"),
    without=(Harmonic.from_j,),
    mistakes={
        "The angle is m times the longitude.": (
            lambda s: (-s.J * np.cos(s.longitude), -s.J * np.sin(s.longitude))
        ),
        "J enters the potential with a minus sign, and C and S with a plus.": (
            lambda s: (-s.h.C, -s.h.S)
        ),
    },
)


# Exercise 8.2: the eastward acceleration


def eastward_acceleration(s: Case) -> float:
    up = np.array([np.cos(s.longitude), np.sin(s.longitude), 0])
    return float(EGM96.only("J22").disturbing_acceleration(s.r * up) @ np.cross([0, 0, 1], up))


exercise(
    "eastward-force",
    eastward_acceleration,
    arguments="r longitude",
    cases=lambda: [Case(r=r, longitude=x) for r, x in ((42164.0, 0.5), (7000.0, 2.0), (2e4, -1.2))],
    tolerance=2e-3,
    without=(
        Field.disturbing_acceleration,
        Field.acceleration,
        longitude_acceleration,
        j22_acceleration,
    ),
    unit="km/s²",
    mistakes={
        "That is ∂R/∂λ. A step east is r dλ, so divide by r.": lambda s: (
            s.r * eastward_acceleration(s)
        ),
        "The factor 3 of P₂₂ is missing.": lambda s: eastward_acceleration(s) / 3,
        "The longitude is counted from λ₂₂, not from Greenwich.": (
            lambda s: eastward_acceleration(
                Case(r=s.r, longitude=s.longitude + EGM96["J22"].longitude)
            )
        ),
        "Check the sign: J22 is negative, (8.2) has a minus, and so has the cosine's slope.": (
            lambda s: -eastward_acceleration(s)
        ),
    },
)


# Exercise 8.3: the figure of the Earth


def figure_of_earth(
    s: Case,
    spin: float = 1 / 2,
    uniform: float = 2 / 5,
    distance_factor: float = 2,
    centrifugal: float = 1,
) -> tuple[float, float, float]:
    """The flattening, the flattening of a uniform planet, and the excess of gravity at the pole.

    The defaults give the right answer. Other values reproduce common mistakes.
    """
    flattening = 1.5 * s.J_2 + spin * s.q
    if_uniform = spin * s.q / (1 - 1.5 * uniform)
    return flattening, if_uniform, distance_factor * flattening - 4.5 * s.J_2 + centrifugal * s.q


derivation(
    "figure-of-the-earth",
    figure_of_earth,
    symbols="J_2 q",
    # These values are so small that any answer which is right to first order passes.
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
            lambda s: figure_of_earth(s, distance_factor=0)
        ),
        "Gravity goes as 1/r², so a pole that is nearer by the part ε gains 2ε.": (
            lambda s: figure_of_earth(s, distance_factor=1)
        ),
        "The gravity that a pendulum feels includes the centrifugal force.": (
            lambda s: figure_of_earth(s, centrifugal=0)
        ),
        "The centrifugal force makes gravity weaker at the equator.": (
            lambda s: figure_of_earth(s, centrifugal=-1)
        ),
        "In the gravity, the bulge pulls as well: differentiate its term of U by r.": (
            lambda s: np.add(figure_of_earth(s), (0, 0, 4.5 * s.J_2))
        ),
    },
    remark="Now put in the Earth's numbers. Was Newton's uniform Earth too flat, or too round?",
)


# Exercise 8.4: the force of any gravity field


def local_axes(latitude: Any, longitude: Any) -> Array:
    """The unit vectors up, east and north, stacked along the first axis."""
    up = vector(
        np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)
    )
    east = vector(-np.sin(longitude), np.cos(longitude), 0 * longitude)
    return np.array([up, east, np.cross(up, east)])


def force_case(field: Field, r: float, latitude: float, longitude: float) -> Case:
    """A test case. Its ``each`` has a row for each harmonic: the force up, east and north."""
    axes = local_axes(latitude, longitude)
    alone = [Field(1, 1, 1, [harmonic]) for harmonic in field.harmonics]
    each = np.array([axes @ one.disturbing_acceleration(r * axes[0]) for one in alone])
    degree, m = np.transpose([(h.degree, h.order) for h in field.harmonics])
    C, S = normalised_coefficients(field)
    return Case(C=C, S=S, r=r, latitude=latitude, longitude=longitude, each=each, l=degree, m=m)


def invented_planet(max_degree: int) -> Field:
    rng = np.random.default_rng(max_degree)
    harmonics = []
    for degree in range(2, max_degree + 1):
        for m in range(degree + 1):
            C, S = rng.integers(-9, 10, 2) / 1000
            harmonics.append(Harmonic.from_normalised(degree, m, C, S if m else 0))
    return Field(1, 1, 1, harmonics)


@cache
def force_cases() -> list[Case]:
    earth = replace(
        anomalous_field(), harmonics=[h for h in anomalous_field().harmonics if h.degree <= 12]
    )
    return [
        force_case(invented_planet(2), 2.0, 0.5, 1.0),
        force_case(invented_planet(5), 1.3, -1.1, -2.5),
        force_case(earth, 1.07, 0.2, 4.0),
    ]


def total_force(s: Case, up: Any = 1, east: Any = 1, north: Any = 1, every: Any = 1) -> Array:
    """The total force, after each harmonic's contribution is multiplied by these factors."""
    factors = (up, east, north)
    return np.array([np.sum(every * k * part) for k, part in zip(factors, s.each.T, strict=True)])


def cosine_factor_term(s: Case) -> Array:
    """The part of the northward force that comes from differentiating cosᵐφ: −m tan φ R/r."""
    R_over_r = -s.each[:, 0] / (s.l + 1)
    return np.array([0, 0, -np.sum(s.m * np.tan(s.latitude) * R_over_r)])


def without_chain_rule(s: Case) -> Array:
    return (total_force(s) - cosine_factor_term(s)) / (
        1,
        1,
        np.cos(s.latitude),
    ) + cosine_factor_term(s)


exercise(
    "field-force",
    total_force,
    arguments="C S r latitude longitude",
    cases=force_cases,
    parts=("up", "east", "north"),
    tolerance=1e-6,
    without=(solid_harmonics,),
    mistakes={
        "With the μ/r in front, degree l goes as r to the power −(l + 1), and not −l.": (
            lambda s: total_force(s, up=s.l / (s.l + 1))
        ),
        "You have left out the μ/r in front of the sum.": (
            lambda s: total_force(s, up=s.l / (s.l + 1), every=s.r)
        ),
        "Each of your forces has one power of r too many. A slope by r lowers the power.": (
            lambda s: total_force(s, every=s.r)
        ),
        "Your upward force has the wrong sign: the power of r is negative.": (
            lambda s: total_force(s, up=-1)
        ),
        "A step east is r cos φ dλ. You have left out the cos φ.": (
            lambda s: total_force(s, east=np.cos(s.latitude))
        ),
        "The slope of cos mλ or sin mλ brings out a factor m.": (
            lambda s: total_force(s, east=1 / np.maximum(s.m, 1))
        ),
        "Your eastward force has the wrong sign. It is the cosine whose slope has the minus.": (
            lambda s: total_force(s, east=-1)
        ),
        "East and north are slopes by angles. Divide each by r, to have slopes by distance.": (
            lambda s: total_force(s, east=s.r, north=s.r)
        ),
        "In the northward force, the factor cosᵐφ has a slope too.": (
            lambda s: total_force(s) - cosine_factor_term(s)
        ),
        "In the northward force, the polynomial is in sin φ: the chain rule brings a cos φ.": (
            without_chain_rule
        ),
        "Your third force is southward. φ is the latitude, and grows to the north.": (
            lambda s: total_force(s, north=-1)
        ),
        "Your odd orders have the wrong sign. scipy's Legendre functions have a factor (−1)ᵐ "
        "that gravity models leave out.": lambda s: total_force(s, every=(-1) ** s.m),
        "The coefficients are normalised, so each Legendre function needs its N.": (
            lambda s: total_force(s, every=1 / np.vectorize(normalisation, [float])(s.l, s.m))
        ),
        "You have north before east. Return up, east and north, in that order.": (
            lambda s: total_force(s)[[0, 2, 1]]
        ),
        "You have included the central pull. Only the disturbing force is wanted.": (
            lambda s: total_force(s) - (1 / s.r**2, 0, 0)
        ),
        "You have left out the highest degree, which is len(C) − 1.": (
            lambda s: total_force(s, every=np.sign(s.l.max() - s.l))
        ),
        "You have left out the zonal harmonics. The orders start at 0.": (
            lambda s: total_force(s, every=np.sign(s.m))
        ),
        "You have left out the harmonics with m = l. Python's range stops one short.": (
            lambda s: total_force(s, every=np.sign(s.l - s.m))
        ),
    },
    remark="Add the central pull, and this is the force with which real orbits are computed.",
)


# Exercise 8.5: where to truncate the series

LAGEOS, GPS, GEOSTATIONARY = 12270.0, 26560.0, 42164.0
"""Orbital radii, in km."""
NEGLIGIBLE = 0.1
"""In nm/s²."""
NM_PER_KM = 1e12
DEGREES = np.arange(MAX_DEGREE + 1)


def whole_degree(degree: float) -> int:
    if degree != round(degree):
        raise ValueError(f"A degree is a whole number, and you have {degree:.6g}.")
    return round(degree)


@cache
def earth_variances() -> Array:
    return degree_variances(anomalous_field())


def truncation_error(kept: float, r: float = LAGEOS, horizontal: bool = True) -> float:
    """The root-mean-square force of the degrees above ``kept``, in nm/s².

    Over a sphere, the mean square of the upward force is (l + 1)² times that of R/r, and the mean
    square of the horizontal force is l (l + 1) times it. The mean squares of different degrees add.
    """
    mean_square = earth_variances() * (EGM96.mu / r**2 * (EGM96.radius / r) ** DEGREES) ** 2
    factor = (DEGREES + 1) * (2 * DEGREES + 1 if horizontal else DEGREES + 1)
    return NM_PER_KM * np.sqrt(np.sum((factor * mean_square)[whole_degree(kept) + 1 :]))


@cache
def error_on_latitude_grid(kept: float) -> float:
    """The same error, wrongly averaged over equal steps of latitude instead of equal areas."""
    north, east = np.meshgrid(np.radians(np.arange(-87, 90, 6)), np.radians(np.arange(0, 360, 8)))
    omitted = replace(EGM96, harmonics=[h for h in anomalous_field().harmonics if h.degree > kept])
    force = omitted.disturbing_acceleration(LAGEOS * local_axes(north, east)[0])
    return NM_PER_KM * np.sqrt(np.mean(np.sum(force**2, axis=-1)))


def degree_needed(r: float) -> int:
    return next(kept for kept in range(2, MAX_DEGREE) if truncation_error(kept, r) < NEGLIGIBLE)


finding(
    "enough-degrees",
    lambda s: [degree_needed(r) for r in (LAGEOS, GPS, GEOSTATIONARY)],
    parts=("the degree for LAGEOS", "the degree for GPS", "the degree for the ring"),
    within=0.01,
    mistakes={
        "Those are the first degrees that can be left out. Give the last that must be kept.": (
            lambda s: [degree_needed(r) + 1 for r in (LAGEOS, GPS, GEOSTATIONARY)]
        ),
        "At each of those, what is left out is still just above the limit.": (
            lambda s: [degree_needed(r) - 1 for r in (LAGEOS, GPS, GEOSTATIONARY)]
        ),
    },
    evidence=Evidence(
        x="the highest degree kept",
        y="the force left out at LAGEOS (nm/s²)",
        measure=truncation_error,
        allowed=(4, 20),
        covers=(4, 20),
        least=17,
        tried=17,
        tolerance=0.04,
        log=True,
        mistakes={
            "Those are in km/s². A kilometre is 10¹² nanometres.": (
                lambda kept: truncation_error(kept) / NM_PER_KM
            ),
            "Those are in units of μ/R₀². Multiply by that, and turn km into nm.": (
                lambda kept: truncation_error(kept) / NM_PER_KM * EGM96.radius**2 / EGM96.mu
            ),
            "That is the upward force alone. Take the length of the whole vector.": (
                lambda kept: truncation_error(kept, horizontal=False)
            ),
            "That is the size of one component. Add the three squares, and then take the mean.": (
                lambda kept: truncation_error(kept) / np.sqrt(3)
            ),
            "You have left out degree L itself. It is the last one kept.": (
                lambda kept: truncation_error(kept - 1)
            ),
            "That is the next degree alone. All those above it are left out too.": (
                lambda kept: np.sqrt(truncation_error(kept) ** 2 - truncation_error(kept + 1) ** 2)
            ),
            "The distances are from the Earth's centre already: do not add its radius.": (
                lambda kept: truncation_error(kept, LAGEOS + EGM96.radius)
            ),
            "Your points crowd round the poles. Equal areas need equal steps of sin φ.": (
                error_on_latitude_grid
            ),
        },
    ),
    remark="Each degree is weaker than the last by a little more than the factor r/R₀.",
)


# Exercise 8.6: the depth of the mass anomalies

LOW_DEGREES, HIGH_DEGREES = np.arange(3, 13), np.arange(13, MAX_DEGREE + 1)


def depths(weight: Callable[[Array], Any] = lambda k: 2 * k + 1, per_degree: int = 2) -> Array:
    """The depth in km for each range of degrees, from a line fitted to log(weight × variance)."""
    slopes = [
        np.polyfit(k, np.log(weight(k) * earth_variances()[k]), 1)[0]
        for k in (LOW_DEGREES, HIGH_DEGREES)
    ]
    return EGM96.radius * (1 - np.exp(np.array(slopes) / per_degree))


def variance_of(degree: float) -> float:
    return earth_variances()[whole_degree(degree)]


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
        measure=variance_of,
        allowed=(3, MAX_DEGREE),
        covers=(3, MAX_DEGREE),
        least=34,
        tried=34,
        tolerance=2e-3,
        log=True,
        mistakes={
            "Degree 4 still has the ellipsoid's share in it. Use the chapter's C and S.": (
                lambda degree: degree_variances(egm96(MAX_DEGREE))[whole_degree(degree)]
            ),
            "That is the square root of the power. Give the sum of the squares itself.": (
                lambda degree: np.sqrt(variance_of(degree))
            ),
            "That is the size of one coefficient. Give the sum of all their squares.": (
                lambda degree: np.sqrt(variance_of(degree) / (2 * degree + 1))
            ),
            "That is the power times 2l + 1. Plot it by all means, but hand in the power itself.": (
                lambda degree: (2 * degree + 1) * variance_of(degree)
            ),
        },
    ),
    remark="Both are far below the crust. What did you assume, and would other lumps fit too?",
)
