"""The exercises of chapter 09, in the order of the notebook."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from course_lib import satellite
from course_lib._support.arrays import TURN, Array
from course_lib.orbit import true_from_mean
from course_lib.satellite import EGM96, egm96, hansen_series, inclination_function
from course_lib.satellite.analytic import expansions
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 9.1: the frequency of a term

exercise(
    "term-frequency",
    lambda s: s.q * s.n - s.m * s.nu,
    arguments="m q n nu",
    cases=lambda: [
        Case(m=m, q=q, n=n, nu=1.1) for m, q, n in ((2, 3, 1.0), (3, 1, 2.0), (0, 2, 0.7))
    ],
    mistakes={
        "χ contains −θ, so it runs backward.": lambda s: s.q * s.n + s.m * s.nu,
        "Keep the sign: an angle can run backward.": lambda s: abs(s.q * s.n - s.m * s.nu),
        "That assumes ν = n. Keep the two rates apart.": lambda s: (s.q - s.m) * s.n,
    },
)


# Exercise 9.2: Hansen coefficients to first order in e

exercise(
    "hansen-first-order",
    lambda s: [
        float(term.coefficient.terms[1, 0, 0])
        for term in hansen_series(4, 3, order=1)
        if term.mean_anomaly != 3
    ],
    parts=("the factor of e cos 2M", "the factor of e cos 4M"),
    mistakes={
        "That expands (a/r)⁴ and leaves f = M. The phase 3f needs expanding too.": lambda s: (2, 2),
        "That expands 3f and leaves r = a.": lambda s: (-3, 3),
    },
)


# Exercise 9.3: a misprint in an inclination function

exercise(
    "misprint-inclination",
    lambda s: inclination_function("J33", 3)(i=s.i),
    arguments="i",
    cases=orbits,
    as_given=lambda s: 15 / 8 * np.polyval([3, 3, 1, 1], np.cos(s.i)),
    without=(satellite,),
    mistakes={
        "The 15 of P₃₃ is missing.": lambda s: inclination_function("J33", 3)(i=s.i) / 15,
    },
    remark="At i = 0 both give 15, so only an inclined satellite could have shown the fault.",
)


# Exercise 9.4: the resonance of GPS


def gps_rate(s: Case, power: int = 3, trig: Callable[[float], float] = np.cos) -> float:
    """da/dt from the resonant term of J32. The keywords reproduce common mistakes."""
    F = inclination_function("J32", 1)(i=s.i)
    return float(-2 * s.n * s.a * s.J * (s.R0 / s.a) ** power * F * trig(s.argp + 2 * s.chi + s.M))


def rate_with_factor(s: Case, factor: float) -> float:
    """The rate with ``factor`` in place of 1 − 3 cos i, which is a sum of two products."""
    return gps_rate(s) * factor / (1 - 3 * np.cos(s.i))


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
            lambda s: gps_rate(s, trig=np.sin)
        ),
        "The term of R is a sine, because of the imaginary unit in sin ψ. You have a cosine.": (
            lambda s: -gps_rate(s, trig=np.sin)
        ),
        "The sign is wrong. (9.6) begins with a minus, and sin ψ is (w − 1/w)/2i.": (
            lambda s: -gps_rate(s)
        ),
        "The power of R₀/a is the degree of the harmonic.": lambda s: gps_rate(s, power=2),
        "There are two ways to make w. You lack the one that takes 1/w from sin ψ.": (
            lambda s: rate_with_factor(s, 2 * (1 - np.cos(s.i)))
        ),
        "There are two ways to make w. You lack the one with the cross term of the square.": (
            lambda s: rate_with_factor(s, -(1 + np.cos(s.i)))
        ),
        "The cross term of (Aw + B/w)² is 2AB.": lambda s: rate_with_factor(s, -2 * np.cos(s.i)),
    },
    remark="Now look for an inclination at which it vanishes.",
)


# Exercise 9.5: Hansen coefficients by quadrature

MEAN_ANOMALIES = TURN * np.arange(2048) / 2048


def sample_orbit(e: float) -> tuple[Array, Array]:
    """a/r and f, at equal steps of M."""
    f = np.asarray(true_from_mean(MEAN_ANOMALIES, e))
    return (1 + e * np.cos(f)) / (1 - e**2), f


def hansen(degree: int, j: int, q: int, e: float) -> float:
    a_over_r, f = sample_orbit(e)
    return float(np.mean(a_over_r ** (degree + 1) * np.cos(j * f - q * MEAN_ANOMALIES)))


def hansen_of(s: Case, **changed: int) -> float:
    return hansen(**vars(s) | changed)


def averaged_over_f(s: Case) -> float:
    a_over_r, f = sample_orbit(s.e)
    df_by_dM = np.sqrt(1 - s.e**2) * a_over_r**2
    cosine = np.cos(s.j * f - s.q * MEAN_ANOMALIES)
    return float(np.mean(df_by_dM * a_over_r ** (s.degree + 1) * cosine))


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


# Exercise 9.6: the resonances of a six-hour orbit

REVOLUTIONS = 4
INCLINATION = np.radians(63.4)
HIGHEST_DEGREE = 5
LARGEST_E = 0.4

TermIndices = tuple[int, int, int]
"""The l, m and j of a term."""


@cache
def greatest_rates(e: float, extra_power: int = 0) -> dict[TermIndices, float]:
    """The amplitude of da/dt from each resonant term of the six-hour orbit, in metres a day."""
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
            rates[h.degree, h.order, j] = (
                abs(2 * q * n * a * strength * F * X) * METRES_PER_KM * DAY
            )
    return rates


def strongest(e: float) -> TermIndices:
    rates = greatest_rates(e)
    return max(rates, key=rates.__getitem__)


def strongest_terms() -> tuple[float, ...]:
    """The strongest term at e = 0, the strongest at ``LARGEST_E``, and the e where they cross."""
    first, last = strongest(0.0), strongest(LARGEST_E)
    crossing = brentq(lambda e: greatest_rates(e)[first] - greatest_rates(e)[last], 0, LARGEST_E)
    return (*first, *last, crossing)


def with_kaulas_p() -> tuple[float, ...]:
    degree, m, j, later_degree, later_m, later_j, crossing = strongest_terms()
    return (
        degree,
        m,
        (degree - j) / 2,
        later_degree,
        later_m,
        (later_degree - later_j) / 2,
        crossing,
    )


def greatest_rate(e: float) -> float:
    return max(greatest_rates(e).values())


finding(
    "six-hour-resonance",
    lambda s: strongest_terms(),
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
        measure=greatest_rate,
        allowed=(0, 0.6),
        covers=(0, LARGEST_E),
        least=9,
        tolerance=5e-3,
        mistakes={
            "That is in km a day. Give metres.": lambda e: greatest_rate(e) / METRES_PER_KM,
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
            "rate.": lambda e: greatest_rate(e) / REVOLUTIONS,
        },
    ),
    remark="None of the chapter's six harmonics has any part in it.",
)
