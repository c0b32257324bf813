"""The exercises of chapter 06."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from course_lib import poisson
from course_lib._support.arrays import Array
from course_lib.orbit import Elements
from course_lib.poisson import brackets_of, frame_star, gradients
from courseware.chapters.ch06.pendulum import half_revolution, precession_at_default_tolerances
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding
from courseware.drawing.marks import polar

# Exercise 6.1: the bracket of two components of the angular momentum

exercise(
    "angular-momentum-bracket",
    lambda s: brackets_of(np.cross, s.position, s.velocity)[0, 1],
    arguments="position velocity",
    cases=orbits,
    without=(poisson,),
    mistakes={
        "It does not vanish: z appears in both h_x and h_y, and so does v_z.": lambda s: 0.0,
        "That is the first dot product alone; the second is not zero.": (
            lambda s: s.position[0] * s.velocity[1]
        ),
        "That is the second dot product alone; the first is not zero.": (
            lambda s: -s.position[1] * s.velocity[0]
        ),
        "The two dot products are subtracted, not added.": (
            lambda s: s.position[0] * s.velocity[1] + s.position[1] * s.velocity[0]
        ),
    },
)


# Exercise 6.2: a misprint in the gradients of i


def gradient_components(s: Case, element: int) -> Array:
    """An element's gradients with respect to position and to velocity, along R, S and W."""
    return np.array(gradients(s.orbit))[:, element] @ frame_star(s.orbit).T


exercise(
    "misprint-60",
    lambda s: gradient_components(s, 2)[:, 2],
    arguments="a e argp f n",
    cases=orbits,
    parts=("the gradient by position", "the gradient by velocity"),
    as_given=lambda s: gradient_components(s, 2)[:, 2] / (1, s.eta),
    without=(poisson,),
    mistakes={
        "That makes the bracket constant, but too large. The gradient by position was right.": (
            lambda s: gradient_components(s, 2)[:, 2] / s.eta
        )
    },
    remark="At e = 0.001 the fault is five parts in ten million: always test at a large e.",
)


# Exercise 6.3: the brackets of the equinoctial elements


@cache
def with_equinoctial_brackets() -> list[Case]:
    """The cases, with the three brackets from numerical gradients and not from the chain rule."""

    def extended(s: Case) -> Case:
        def elements(r: Array, v: Array) -> Array:
            orbit = Elements.from_state(r, v, s.mu)
            varpi = orbit.raan + orbit.argp
            shape = polar(orbit.e, varpi)
            tilt = polar(np.tan(orbit.i / 2), orbit.raan)
            return np.array([*shape, *tilt, orbit.mean_anomaly + varpi])

        found = poisson.brackets_of(elements, s.position, s.velocity, angles=[4])
        wanted = np.array([found[0, 1], found[2, 3], found[0, 4]])
        return Case(**vars(s), varpi=s.raan + s.argp, brackets=wanted)

    return [extended(s) for s in orbits()]


derivation(
    "equinoctial-brackets",
    lambda s: s.brackets,
    symbols="a e i n eta varpi argp raan mu p h",
    cases=with_equinoctial_brackets,
    parts=("(e_x, e_y)", "(i_x, i_y)", "(e_x, λ)"),
    mistakes={
        "The first is (e, ϖ). The derivatives of e_x and e_y by ϖ bring in a factor e.": (
            lambda s: s.brackets / (s.e, 1, 1)
        ),
        "The chain rule gives two terms, in cos² and sin². They add, since (ϖ, e) = −(e, ϖ).": (
            lambda s: s.brackets * (np.cos(2 * s.varpi), np.cos(2 * s.raan), 1)
        ),
        "In (i_x, i_y), the derivative of tan(i/2) has a factor ½.": (
            lambda s: s.brackets * (1, 2, 1)
        ),
        "In (i_x, i_y), the chain rule needs the derivative of tan(i/2), to pass from it to i.": (
            lambda s: s.brackets * (1, 2 * np.cos(s.i / 2) ** 2, 1)
        ),
        "λ = M + ω + Ω, so (e, λ) has two terms. You have (e, M), and lack (e, ω).": (
            lambda s: s.brackets * (1, 1, -s.eta / (1 - s.eta))
        ),
        "λ = M + ω + Ω, so (e, λ) has two terms. You have (e, ω), and lack (e, M).": (
            lambda s: s.brackets * (1, 1, 1 / (1 - s.eta))
        ),
        "In (e, λ), the brackets (e, ω) and (e, M) have opposite signs.": (
            lambda s: s.brackets * (1, 1, (1 + s.eta) / (1 - s.eta))
        ),
        "The third is (e, λ). To pass from e to e_x, multiply by ∂e_x/∂e.": (
            lambda s: s.brackets / (1, 1, np.cos(s.varpi))
        ),
    },
    remark="All three are finite on a circle in the equator.",
)


# Exercise 6.4: the bracket of any two functions, by finite differences


# Feedback shows the docstrings of these four functions to the student.
def energy(r: Array, v: Array) -> float:
    """the energy, v²/2 − 1/r"""
    return float(v @ v / 2 - 1 / np.linalg.norm(r))


def r_dot_v(r: Array, v: Array) -> float:
    """r · v"""
    return float(r @ v)


def h_squared(r: Array, v: Array) -> float:
    """|r × v|²"""
    return float((r @ r) * (v @ v) - (r @ v) ** 2)


def sinusoid(r: Array, v: Array) -> float:
    """sin(x + 2v_y − v_z)"""
    return float(np.sin(r[0] + 2 * v[1] - v[2]))


def exact_gradients(r: Array, v: Array) -> dict[object, tuple[Array, Array]]:
    """The gradients of each function above, with respect to position and to velocity."""
    cosine = np.cos(r[0] + 2 * v[1] - v[2])
    return {
        energy: (r / np.linalg.norm(r) ** 3, v),
        r_dot_v: (v, r),
        h_squared: (2 * (v @ v) * r - 2 * (r @ v) * v, 2 * (r @ r) * v - 2 * (r @ v) * r),
        sinusoid: (cosine * np.array([1, 0, 0]), cosine * np.array([0, 2, -1])),
    }


def pairs_of_functions() -> list[Case]:
    pairs = (
        (r_dot_v, energy, [0.9, -0.5, 0.4], [0.3, 1.1, -0.2]),
        (sinusoid, h_squared, [-0.6, 0.8, 0.7], [-0.7, -0.2, 0.5]),
        (energy, sinusoid, [1.2, 0.0, -0.3], [0.0, 0.8, 0.4]),
    )
    cases = []
    for c, d, position, velocity in pairs:
        r, v = np.array(position), np.array(velocity)
        gradients = exact_gradients(r, v)
        (c_r, c_v), (d_r, d_v) = gradients[c], gradients[d]
        cases.append(Case(c=c, d=d, r=r, v=v, c_r=c_r, c_v=c_v, d_r=d_r, d_v=d_v))
    return cases


def exact_bracket(s: Case) -> float:
    return float(s.c_r @ s.d_v - s.c_v @ s.d_r)


exercise(
    "numerical-bracket",
    exact_bracket,
    arguments="c d r v",
    cases=pairs_of_functions,
    within=1e-7,
    without=(poisson.brackets_of, poisson.gradients_of),
    constants="h s",  # the usual names for the step of a difference
    mistakes={
        "That is the first dot product alone. Subtract the second.": lambda s: s.c_r @ s.d_v,
        "The two dot products are subtracted, not added.": lambda s: s.c_r @ s.d_v + s.c_v @ s.d_r,
        "Each product pairs a gradient by position with one by velocity.": (
            lambda s: s.c_r @ s.d_r - s.c_v @ s.d_v
        ),
        "Each gradient is twice too large. A step each way spans two steps.": (
            lambda s: 4 * exact_bracket(s)
        ),
        "Every bracket comes out as zero. If you step an array in place, both of your points are "
        "the same array: copy it first.": lambda s: 0.0,
    },
    remark="Now try it on two components of the eccentricity vector.",
)


# Exercise 6.5: the accuracy of Airy's precession formula

SPEED_RATIO = 1 / 4
"""The bob's starting speed, as a fraction of its starting distance from the vertical."""


def advance(a: float) -> float:
    """The angle through which the major axis turns in half a revolution of the bob."""
    return half_revolution(a, SPEED_RATIO * a)[0] - np.pi


def duration(a: float) -> float:
    return half_revolution(a, SPEED_RATIO * a)[1]


def precession(a: float) -> float:
    return advance(a) / duration(a)


def airy_rate(a: float) -> float:
    return 3 / 8 * SPEED_RATIO * a**2


def amplitude_at(ratio: float) -> float:
    return float(brentq(lambda a: precession(a) / airy_rate(a) - ratio, 0.1, 0.99))


finding(
    "airy-limit",
    lambda s: amplitude_at(1.1),
    within=0.01,
    asked="to within 0.01",
    mistakes={
        "There the ratio is 1.01. Look for 1.1.": lambda s: amplitude_at(1.01),
        "That is the string's angle. Give a, the horizontal distance, which is its sine.": (
            lambda s: np.arcsin(amplitude_at(1.1))
        ),
    },
    evidence=Evidence(
        x="the amplitude a",
        y="the rate of precession",
        measure=precession,
        allowed=(0.05, 0.95),
        covers=(0.2, 0.9),
        tolerance=2e-3,
        mistakes={
            "Those are Airy's rates. Measure the real pendulum's.": airy_rate,
            "Those are the ratios to Airy's rate. Hand in the rates themselves.": (
                lambda a: precession(a) / airy_rate(a)
            ),
            "That is the rate at which the bob goes round. Take off π for each swing.": (
                lambda a: (advance(a) + np.pi) / duration(a)
            ),
            "That is the angle turned in one swing. Divide by the time that it took.": advance,
            "That is the angle turned in one circuit. Divide by the time that it took.": (
                lambda a: 2 * advance(a)
            ),
            "Your method is right, but solve_ivp's own tolerances are too loose for so small an "
            "angle. Tighten rtol and atol.": lambda a: precession_at_default_tolerances(
                a, SPEED_RATIO * a
            ),
            "A wide circuit takes longer than 2π. Measure the time too.": (
                lambda a: advance(a) / np.pi
            ),
        },
    ),
    remark="A formula for small swings is only 10 % out with the string at 55°.",
)
