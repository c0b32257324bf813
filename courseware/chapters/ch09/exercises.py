"""The exercises of chapter 09."""

import numpy as np

from course_lib import satellite
from course_lib.satellite import EGM96, disturbing_function, hansen_series, inclination_function
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise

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


def gps_term() -> tuple[int, int]:
    """The harmonic with a term of zero frequency on a circle, at two revolutions a day."""
    for h in EGM96.harmonics:
        for term in disturbing_function(h, 0, None).series:
            if term.chi and term.chi == 2 * term.mean_anomaly:
                return h.degree, h.order
    raise AssertionError("EGM96 has such a harmonic")


exercise(
    "gps-resonance",
    lambda s: gps_term(),
    parts=("the degree", "the order"),
    mistakes={
        "J22 does resonate there, but its term has a factor e, and the orbit is a circle.": (
            lambda s: (2, 2)
        ),
        "With m = 3 the frequency 2q − 3 can never vanish.": lambda s: (3, 3),
        "J44 does resonate there, but it is not one of our six.": lambda s: (4, 4),
        "With m = 1 the frequency 2q − 1 can never vanish.": lambda s: (3, 1),
    },
)
