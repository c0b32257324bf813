"""Exercises that only older copies of chapter 06 use."""

from course_lib import poisson
from course_lib.poisson import closed_form_brackets, gradients
from courseware.chapters.ch06.exercises import gradient_components
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise


def with_gradients() -> list[Case]:
    """The gradients of e, called c, and of ω, called d."""
    both = [(s, *gradients(s.orbit)) for s in orbits()]
    return [Case(**vars(s), c_r=r[1], c_v=v[1], d_r=r[4], d_v=v[4]) for s, r, v in both]


exercise(
    "bracket",
    lambda s: closed_form_brackets(s.orbit)[1, 4],
    arguments="c_r c_v d_r d_v",
    cases=with_gradients,
    mistakes={
        "That is the first dot product alone. Subtract the second.": lambda s: s.c_r @ s.d_v,
        "The two dot products are subtracted, not added.": lambda s: s.c_r @ s.d_v + s.c_v @ s.d_r,
        "Each product pairs a gradient by position with one by velocity.": (
            lambda s: s.c_r @ s.d_r - s.c_v @ s.d_v
        ),
    },
)


exercise(
    "misprint-57",
    lambda s: gradient_components(s, 1)[0, :2],
    arguments="a e f",
    cases=orbits,
    parts=("the radial component", "the transverse component"),
    as_given=lambda s: gradient_components(s, 1)[0, :2] * (-1, 1),
    without=(poisson,),
    mistakes={
        "The transverse component was right. It is the radial one that has the wrong sign.": (
            lambda s: -gradient_components(s, 1)[0, :2]
        )
    },
    remark="The source's own working of (a, e) uses the right sign.",
)
