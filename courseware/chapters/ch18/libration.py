"""Stages 5 and 9 of project 18: the period of libration, and the kinds of motion in longitude."""

from functools import cache
from typing import Any

import numpy as np

from course_lib.satellite import EGM96, Field, Harmonic, equilibrium_longitudes, libration_period
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch11.measured_librations import INCLINATIONS, record
from courseware.chapters.ch11.pendulum import tabulate_potential, wrapped
from courseware.chapters.ch18.accelerations import RESONANT, design_matrix, fit, uncontrolled_arcs
from courseware.checks.exercise import Case, exercise

# Exercise 18.5: the period of libration

CIRCULATES, EASTERN, WESTERN, BOTH = range(4)
"""The kinds of motion: circulation, or libration about one stable longitude or about both."""

INITIAL_STATES = (
    (60, 0.1, 0),
    (300, -0.1, 12),
    (170, 0.0, 3),
    (75, 0.455, 0),
    (75, 0.455, 40),
    (255, -0.6, 14),
    (140, 0.02, 8),
    (5, -0.03, 0),
    (230, 0.39, 0),
    (335, 0.05, 5),
)
"""The longitude, drift rate and inclination of each test case, in degrees and days."""


@cache
def _fitted_field() -> Field:
    pairs = zip(RESONANT, fit(uncontrolled_arcs(), RESONANT).reshape(-1, 2), strict=True)
    harmonics = [Harmonic(degree, order, C, S) for (degree, order), (C, S) in pairs]
    return Field(EGM96.mu, EGM96.radius, EGM96.rotation_rate, [EGM96["J2"], *harmonics])


def _release_case(name: str) -> Case:
    i = INCLINATIONS[name]
    coefficients = fit(uncontrolled_arcs(), RESONANT)

    def acceleration(longitude: Any) -> Any:
        return design_matrix(longitude, i, RESONANT) @ coefficients

    acceleration.__doc__ = f"the fit of stage 4, for i = {i}°"
    return Case(
        acceleration=acceleration, release=round(record(name).turning_longitude % 360, 1), i=i
    )


@cache
def _release_cases() -> list[Case]:
    return [_release_case(name) for name in INCLINATIONS]


def _period(release: float, i: float) -> float:
    return float(libration_period(np.radians(release), np.radians(i), _fitted_field())) / DAY


def _small_libration_period(case: Case) -> float:
    stable = np.degrees(equilibrium_longitudes(np.radians(case.i), _fitted_field()).stable)
    return _period(stable[np.argmin(abs(wrapped(stable - case.release)))], case.i)


exercise(
    "period-of-a-wreck",
    lambda c: _period(c.release, c.i),
    arguments="acceleration release",
    constants="n a R0",
    cases=_release_cases,
    within=1.0,
    unit="days",
    mistakes={
        "That is the time to the far end of the swing. The satellite has still to come back.": (
            lambda c: _period(c.release, c.i) / 2
        ),
        "That is the period of a small swing. A wide one is slower.": _small_libration_period,
        "That is in years; give days.": lambda c: _period(c.release, c.i) / 365.25,
    },
    remark="Now give it your own field, and set the four periods beside the record.",
)


# Exercise 18.9: libration or circulation


def _kind_of_motion(
    longitude: float, drift: float, inclination: float, kinetic_factor: float = 1 / 2
) -> int:
    """Classify by the energy in Workbook (11.5), whose ``kinetic_factor`` should be ½."""
    potential = tabulate_potential(np.radians(inclination))
    energy = potential.at(longitude) + kinetic_factor * drift**2
    maxima = potential.at(potential.unstable)
    if energy > maxima.max():
        return CIRCULATES
    if energy > maxima.min():
        return BOTH
    western_maximum, eastern_maximum = np.sort(potential.unstable)
    return EASTERN if western_maximum < wrapped(longitude) < eastern_maximum else WESTERN


def _kind_for_case(case: Case, **changed: float) -> int:
    return _kind_of_motion(**vars(case) | changed)


exercise(
    "fate-of-a-satellite",
    _kind_for_case,
    arguments="longitude drift inclination",
    constants="n a R0",
    cases=[
        {"longitude": east, "drift": drift, "inclination": i} for east, drift, i in INITIAL_STATES
    ],
    within=0.01,
    mistakes={
        "You have left out the drift, or it is in other units than your V.": (
            lambda c: _kind_for_case(c, drift=0.0)
        ),
        "The energy has half the square of the drift.": lambda c: _kind_for_case(
            c, kinetic_factor=1.0
        ),
        "You have left out the inclination, which lowers the hills.": (
            lambda c: _kind_for_case(c, inclination=0.0)
        ),
    },
    remark="Now hand it a catalogue, in the next cell.",
)
