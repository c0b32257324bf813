"""Exercises of chapter 13 that only older copies of the notebook use."""

from functools import cache

import numpy as np

from course_lib.moon import Series, solar_terms
from courseware.checks.exercise import Case, exercise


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
    answer_unit="″",
    tolerance=0.004,
    mistakes={
        "That is Brown's value. Ask the solution.": lambda s: -1.298,
        "That is the term in 2l + 2F.": lambda s: solar_terms().longitude.coefficient(l=2, F=2),
    },
    remark="Brown's −1″.298 stood for nearly half a century.",
)
