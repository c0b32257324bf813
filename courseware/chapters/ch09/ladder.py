"""What the student derives, builds and investigates in chapter 09."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from course_lib._support.arrays import TURN, Array
from course_lib.orbit import true_from_mean
from course_lib.satellite import EGM96, egm96, inclination_function
from course_lib.satellite.analytic import expansions
from course_lib.satellite.environment.sun_moon import DAY
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

ROUND_ONCE = TURN * np.arange(2048) / 2048
METRES = 1000


def gps_rate(s: Case, power: int = 3, wave: Callable[[float], float] = np.cos) -> float:
    F = inclination_function("J32", 1)(i=s.i)
    return float(-2 * s.n * s.a * s.J * (s.R0 / s.a) ** power * F * wave(s.argp + 2 * s.chi + s.M))


def one_way_only(s: Case, share: float) -> float:
    """The rate if the factor 1 − 3 cos i, to which two products contribute, is ``share``."""
    return gps_rate(s) * share / (1 - 3 * np.cos(s.i))


derivation(
    "gps-drift",
    gps_rate,
    symbols="n a R0 J i argp chi M",
    cases=[
        {"n": 1.3, "a": 2.9, "R0": 0.7, "J": -0.3, "i": 0.96, "argp": 0.4, "chi": 1.1, "M": 0.2},
        {"n": 0.6, "a": 4.1, "R0": 1.9, "J": -0.8, "i": 0.35, "argp": 2.3, "chi": 0.3, "M": 1.3},
        {"n": 2.2, "a": 1.7, "R0": 1.2, "J": -0.1, "i": 2.10, "argp": 5.0, "chi": 2.6, "M": 3.4},
    ],
    mistakes={
        "Here l − m is odd, so the term of R is a sine, and its slope in M a cosine.": (
            lambda s: gps_rate(s, wave=np.sin)
        ),
        "The term of R is a sine, because of the imaginary unit in sin ψ. You have a cosine.": (
            lambda s: -gps_rate(s, wave=np.sin)
        ),
        "The sign is wrong. (9.6) begins with a minus, and sin ψ is (w − 1/w)/2i.": (
            lambda s: -gps_rate(s)
        ),
        "The power of R₀/a is the degree of the harmonic.": lambda s: gps_rate(s, power=2),
        "There are two ways to make w. You lack the one that takes 1/w from sin ψ.": (
            lambda s: one_way_only(s, 2 * (1 - np.cos(s.i)))
        ),
        "There are two ways to make w. You lack the one with the cross term of the square.": (
            lambda s: one_way_only(s, -(1 + np.cos(s.i)))
        ),
        "The cross term of (Aw + B/w)² is 2AB.": lambda s: one_way_only(s, -2 * np.cos(s.i)),
    },
    remark="Now look for an inclination at which it vanishes.",
)


def round_the_orbit(e: float) -> tuple[Array, Array]:
    """a/r and f, at equal steps of M."""
    f = np.asarray(true_from_mean(ROUND_ONCE, e))
    return (1 + e * np.cos(f)) / (1 - e**2), f


def hansen(degree: int, j: int, q: int, e: float) -> float:
    nearness, f = round_the_orbit(e)
    return float(np.mean(nearness ** (degree + 1) * np.cos(j * f - q * ROUND_ONCE)))


def hansen_of(s: Case, **changed: int) -> float:
    return hansen(**vars(s) | changed)


def averaged_over_f(s: Case) -> float:
    nearness, f = round_the_orbit(s.e)
    df_by_dM = np.sqrt(1 - s.e**2) * nearness**2
    wave = np.cos(s.j * f - s.q * ROUND_ONCE)
    return float(np.mean(df_by_dM * nearness ** (s.degree + 1) * wave))


exercise(
    "hansen-by-quadrature",
    hansen_of,
    arguments="degree j q e",
    cases=[
        {"degree": degree, "j": j, "q": q, "e": e}
        for degree, j, q, e in [
            (2, 2, 1, 0.72),
            (2, 0, 0, 0.3),
            (3, 1, -1, 0.1),
            (4, -2, 1, 0.5),
            (3, 3, 5, 0.8),
        ]
    ],
    tolerance=1e-5,
    without=(expansions,),
    mistakes={
        "The power of a/r is one more than the degree.": (
            lambda s: hansen_of(s, degree=s.degree - 1)
        ),
        "That is the coefficient of exp(−iqM). To pick out exp(iqM), multiply by its inverse.": (
            lambda s: hansen_of(s, q=-s.q)
        ),
        "The cosine series of the chapter's check adds the terms in qM and −qM. Keep them apart.": (
            lambda s: hansen_of(s) + hansen_of(s, q=-s.q)
        ),
        "The mean of cos jf cos qM is only a part of it. There is sin jf sin qM too.": (
            lambda s: (hansen_of(s) + hansen_of(s, q=-s.q)) / 2
        ),
        "You have taken equal steps of f. A Fourier series in M needs equal steps of M.": (
            averaged_over_f
        ),
    },
    remark="It needs no series, and so knows nothing of Laplace's limit.",
)

REVOLUTIONS = 4
INCLINATION = np.radians(63.4)
HIGHEST_DEGREE = 5
LARGEST_E = 0.4

Resonant = tuple[int, int, int]
"""The l, m and j of a term."""


@cache
def greatest_rates(e: float, extra_power: int = 0) -> dict[Resonant, float]:
    """The most by which each resonant term of the six-hour orbit changes a, in metres a day."""
    n = REVOLUTIONS * EGM96.rotation_rate
    a = (EGM96.mu / n**2) ** (1 / 3)
    rates = {}
    for h in egm96(HIGHEST_DEGREE).harmonics:
        q, remainder = divmod(h.order, REVOLUTIONS)
        if remainder or q == 0:
            continue
        strength = h.J * (EGM96.radius / a) ** h.degree
        for j in range(-h.degree, h.degree + 1, 2):
            F = float(inclination_function(h, j)(i=INCLINATION))
            X = hansen(h.degree + extra_power, j, q, e)
            rates[h.degree, h.order, j] = abs(2 * q * n * a * strength * F * X) * METRES * DAY
    return rates


def strongest(e: float) -> Resonant:
    rates = greatest_rates(e)
    return max(rates, key=rates.__getitem__)


def lead_changes() -> tuple[float, ...]:
    first, last = strongest(0.0), strongest(LARGEST_E)
    crossing = brentq(lambda e: greatest_rates(e)[first] - greatest_rates(e)[last], 0, LARGEST_E)
    return (*first, *last, crossing)


def with_kaulas_p() -> tuple[float, ...]:
    degree, m, j, later_degree, later_m, later_j, crossing = lead_changes()
    return (
        degree,
        m,
        (degree - j) / 2,
        later_degree,
        later_m,
        (later_degree - later_j) / 2,
        crossing,
    )


def greatest(e: float) -> float:
    return max(greatest_rates(e).values())


finding(
    "six-hour-resonance",
    lambda s: lead_changes(),
    parts=(
        "l on the circle",
        "m on the circle",
        "j on the circle",
        "l at e = 0.4",
        "m at e = 0.4",
        "j at e = 0.4",
        "the e at which the lead changes",
    ),
    within=0.005,
    asked="with e to within 0.005",
    mistakes={"Those are Kaula's p. Give our j, which is l − 2p.": lambda s: with_kaulas_p()},
    evidence=Evidence(
        x="the eccentricity",
        y="the greatest rate of the strongest term (m a day)",
        measure=greatest,
        allowed=(0, 0.6),
        covers=(0, LARGEST_E),
        least=9,
        tolerance=5e-3,
        mistakes={
            "That is in km a day. Give metres.": lambda e: greatest(e) / METRES,
            "That is the sum of the terms. Give the strongest alone.": (
                lambda e: sum(greatest_rates(e).values())
            ),
            "You have followed the circle's strongest term. Another overtakes it: try every j, "
            "of both harmonics.": lambda e: greatest_rates(e)[strongest(0.0)],
            "You have missed the harmonic that resonates on a circle. Go up to degree 5.": (
                lambda e: greatest_rates(e)[strongest(LARGEST_E)]
            ),
            "In the Hansen coefficient, the power of a/r is one more than the degree.": (
                lambda e: max(greatest_rates(e, extra_power=-1).values())
            ),
            "The n in Lagrange's equation is the satellite's, which is four times the Earth's "
            "rate.": lambda e: greatest(e) / REVOLUTIONS,
        },
    ),
    remark="None of the chapter's six harmonics has any part in it.",
)
