"""Stage 1 of project 19: the times of new and full moons, numbered as in Workbook (19.1)."""

from collections.abc import Callable

import erfa
import numpy as np

from course_lib._support.arrays import TURN, Array, Real, wrap_signed
from course_lib.moon import apparent_sun, ephemeris
from courseware.chapters.ch19.sun_moon import DAY, moon, sun
from courseware.checks.curves import Curve
from courseware.checks.exercise import exercise

# Exercise 19.1: new and full moons

FIRST_NEW_MOON = 2451550.098
SYNODIC = 29.530589
STEPS = 8
"""Each iteration reduces the error by a factor of five or more."""


def mean_phase(k: Array) -> Array:
    return FIRST_NEW_MOON + SYNODIC * k


def elongation(jd: Array, apparent: bool = True) -> Real:
    return ephemeris(jd, apparent=apparent).longitude - apparent_sun(jd).longitude


def phase(k: Array, lead: Callable[[Array], Real] = elongation, steps: int = STEPS) -> Array:
    """The Julian dates at which the Moon's ``lead`` over the Sun is k turns."""
    jd = mean_phase(k)
    for _ in range(steps):
        jd = jd - SYNODIC * wrap_signed(lead(jd) - TURN * k) / TURN
    return jd


def _in_right_ascension(jd: Array) -> Real:
    return erfa.c2s(moon(jd))[0] - erfa.c2s(sun(jd))[0]


exercise(
    "new-and-full",
    lambda c: phase(c.k),
    arguments="k",
    cases=[{"k": first + np.arange(14) / 2} for first in (310, -402.5)],
    within=2 / DAY,
    unit="days",
    constants="SYNODIC",
    mistakes={
        "Those are the mean phases. Start from them, and find when the real longitudes agree.": (
            lambda c: mean_phase(c.k)
        ),
        "That is one correction, at the mean rate. The Moon's rate varies, so repeat it until "
        "the dates stop changing.": lambda c: phase(c.k, steps=1),
        "You have matched the right ascensions. A phase is defined by the longitudes, along the "
        "ecliptic.": lambda c: phase(c.k, _in_right_ascension),
        "Your Moon is geometric and your Sun apparent. Use the apparent places of both.": (
            lambda c: phase(c.k, lambda jd: elongation(jd, apparent=False))
        ),
    },
    curves=[
        Curve(lambda c, jd: (c.k, 24 * (jd - mean_phase(c.k))), "k", "after the mean phase (h)")
    ],
    remark="Every eclipse falls within about twenty minutes of one of these instants.",
)
