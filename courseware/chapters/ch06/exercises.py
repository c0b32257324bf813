"""The exercises of chapter 06."""

import numpy as np

from course_lib import poisson
from course_lib._support.arrays import Array
from course_lib.poisson import brackets_of, closed_form_brackets, frame_star, gradients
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


def components(s: Case, element: int) -> Array:
    """An element's gradients by position and by velocity, along R, S and W."""
    return np.array(gradients(s.orbit))[:, element] @ frame_star(s.orbit).T


exercise(
    "misprint-57",
    lambda s: components(s, 1)[0, :2],
    arguments="a e f",
    cases=orbits,
    parts=("the radial component", "the transverse component"),
    as_given=lambda s: components(s, 1)[0, :2] * (-1, 1),
    without=(poisson,),
    mistakes={
        "The transverse component was right. It is the radial one that has the wrong sign.": (
            lambda s: -components(s, 1)[0, :2]
        )
    },
    remark="The source's own working of (a, e) uses the right sign.",
)

exercise(
    "misprint-60",
    lambda s: components(s, 2)[:, 2],
    arguments="a e argp f n",
    cases=orbits,
    parts=("the gradient by position", "the gradient by velocity"),
    as_given=lambda s: components(s, 2)[:, 2] / (1, s.eta),
    without=(poisson,),
    mistakes={
        "That makes the bracket constant, but too large. The gradient by position was right.": (
            lambda s: components(s, 2)[:, 2] / s.eta
        )
    },
    remark="At e = 0.001 the fault is five parts in ten million: always test at a large e.",
)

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
