"""The exercises of chapter 13."""

from functools import cache

import numpy as np

from course_lib.moon import Series, solar_terms
from course_lib.moon.series import DELAUNAY
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS
from courseware.checks.exercise import Case, exercise


def period(multiples: tuple[int, ...]) -> float:
    return 1296000 * CENTURY / abs(np.dot(multiples, [POLYNOMIALS[name][1] for name in DELAUNAY]))


exercise(
    "evection-period",
    lambda s: period((-1, 0, 0, 2)),
    tolerance=0.002,
    mistakes={
        "Rates add and subtract; periods do not.": lambda s: (
            2 * period((0, 0, 0, 1)) - period((1, 0, 0, 0))
        ),
        "The rate of l is subtracted from that of 2D.": lambda s: period((1, 0, 0, 2)),
    },
)


@cache
def rescalings() -> list[Case]:
    series = solar_terms().longitude
    terms = [
        series[(series.multiples == k).all(axis=1)]
        for k in ((-1, -1, 0, 2), (2, 0, -2, 1), (1, 2, 0, 0))
    ]
    return [
        Case(term=t, K=t.amplitude[0], multiples=t.multiples[0], e=1.1, sun=0.8, gamma=1.3)
        for t in terms
    ]


exercise(
    "rescale-term",
    lambda s: s.term.scaled(s.e, s.sun, s.gamma).amplitude[0],
    arguments="K multiples e sun gamma",
    cases=rescalings,
    as_given=lambda s: s.K * np.prod(np.array([s.e, s.sun, s.gamma]) ** s.multiples[:3]),
    without=(Series.scaled,),
    mistakes={
        "Each ratio has its own multiple: e that of l, e′ that of l′, and γ that of F.": (
            lambda s: s.K * (s.e * s.sun * s.gamma) ** abs(s.multiples[0])
        )
    },
)

exercise(
    "term-182",
    lambda s: solar_terms().longitude.coefficient(l=2, F=-2),
    tolerance=0.004,
    mistakes={
        "That is Brown's value. Ask the solution.": lambda s: -1.298,
        "That is the term in 2l + 2F.": lambda s: solar_terms().longitude.coefficient(l=2, F=2),
    },
    remark="Brown's −1″.298 stood for nearly half a century.",
)


def sun_distance(mass_factor: float = 80.3 / 82.3) -> float:
    stored = solar_terms()
    return (
        384748
        * mass_factor
        * -stored.longitude.coefficient(D=1)
        / stored.parameters.alpha1
        / 124.986
    )


def unscaled() -> float:
    """The stored solution's α₁ over the true one."""
    return -solar_terms().longitude.coefficient(D=1) / 124.986


exercise(
    "sun-distance",
    lambda s: sun_distance(),
    mistake_tolerance=3e-4,
    within=7e4,
    asked="to four figures",
    mistakes={
        "α₁ has the factor of the masses as well.": lambda s: sun_distance(1),
        "That is the distance that Brown assumed. Scale α₁ to the observed term.": lambda s: (
            sun_distance() / unscaled()
        ),
        "The ratio is upside down: a smaller term means a more distant Sun.": lambda s: (
            sun_distance() / unscaled() ** 2
        ),
    },
    remark=f"A solar parallax of {6378.16 / 149.6e6 / ARCSEC:.2f}″, from the Moon alone.",
)
