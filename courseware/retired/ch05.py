"""Exercises that only older copies of chapter 05 use."""

import numpy as np

from course_lib import gauss
from course_lib.gauss import node_triangle, plane_tilt, rates_rsw
from courseware.chapters.ch05.exercises import GEOSTATIONARY_SPEED
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise


def tilt_cases(size: float) -> list[Case]:
    return [Case(**vars(s), tilt=size * (k + 1)) for k, s in enumerate(orbits())]


def first_order(s: Case) -> tuple[float, float]:
    change = rates_rsw(s.orbit, 0, 0, s.tilt * s.h / s.r)
    return float(change.i), float(change.raan)


exercise(
    "node-and-inclination",
    first_order,
    arguments="i psi tilt",
    cases=lambda: tilt_cases(1e-6),
    parts=("Δi", "ΔΩ"),
    tolerance=1e-3,
    without=(gauss,),
    mistakes={
        "The law of sines gives sin i ΔΩ: divide by sin i.": (
            lambda s: (s.tilt * np.cos(s.psi), s.tilt * np.sin(s.psi))
        ),
        "Sine and cosine have changed places. At the node, ψ = 0, only i changes.": (
            lambda s: (s.tilt * np.sin(s.psi), s.tilt * np.cos(s.psi) / np.sin(s.i))
        ),
    },
)

exercise(
    "misprint-tilt",
    lambda s: plane_tilt(s.orbit, s.dv),
    arguments="a e f mu dv",
    cases=orbits,
    tolerance=1e-4,
    as_given=lambda s: s.dv / s.r,
    without=(gauss,),
    mistakes={
        "That divides by the whole speed. The radial part lies along the hinge and does not "
        "resist: use v_S = h/r.": lambda s: s.dv / s.v,
        "That is the speed on a circle of radius r. On an ellipse, v_S = h/r.": (
            lambda s: s.dv / np.sqrt(s.mu / s.r)
        ),
        "That is the speed on a circle of radius a. On an ellipse, v_S = h/r.": (
            lambda s: s.dv / (s.n * s.a)
        ),
        "That divides by h. The transverse speed is h/r.": lambda s: s.dv / s.h,
    },
)

exercise(
    "exact-inclination",
    lambda s: s.i + node_triangle(s.i, s.psi, s.tilt).i,
    arguments="i psi tilt",
    cases=lambda: tilt_cases(0.2),
    without=(gauss,),
    mistakes={
        "That is the first-order answer. These tilts are large: use the law of cosines.": (
            lambda s: s.i + s.tilt * np.cos(s.psi)
        ),
        "That is the triangle's inner angle at K′, which is π − i′.": (
            lambda s: np.pi - s.i - node_triangle(s.i, s.psi, s.tilt).i
        ),
        "The second term has the wrong sign: at the node the answer must be i + δ.": (
            lambda s: s.i + node_triangle(s.i, s.psi, -s.tilt).i
        ),
        "That is cos i′. Take its arccos.": (
            lambda s: np.cos(s.i + node_triangle(s.i, s.psi, s.tilt).i)
        ),
        "That is the change; the new inclination i′ is wanted.": (
            lambda s: node_triangle(s.i, s.psi, s.tilt).i
        ),
    },
)


exercise(
    "north-south-budget",
    lambda s: 15 * 1e3 * GEOSTATIONARY_SPEED * np.radians(0.85),
    answer_unit="m/s",
    tolerance=0.01,
    mistakes={
        "That is for one year; the satellite must last fifteen.": (
            lambda s: 1e3 * GEOSTATIONARY_SPEED * np.radians(0.85)
        ),
        "The tilt went in as degrees. Δv = v δ needs radians.": (
            lambda s: 15 * 1e3 * GEOSTATIONARY_SPEED * 0.85
        ),
    },
    remark="That is 46 m/s a year, and most of the fuel that such a satellite burns on station.",
)
