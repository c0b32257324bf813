"""Stages 5 and 9 of project 18: the period of a swing, and the fate of a satellite."""

from functools import cache
from typing import Any

import numpy as np

from course_lib.satellite import EGM96, Field, Harmonic, equilibrium_longitudes, libration_period
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch11.records import INCLINATIONS, record
from courseware.chapters.ch11.swing import landscape, wrapped
from courseware.chapters.ch18.ring import RESONANT, dead_arcs, design, fit
from courseware.checks.exercise import Case, exercise

CIRCLES, EASTERN, WESTERN, BOTH = range(4)

FATES = (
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
"""Longitude, drift and inclination."""


@cache
def _fitted_field() -> Field:
    pairs = zip(RESONANT, fit(dead_arcs(), RESONANT).reshape(-1, 2), strict=True)
    harmonics = [Harmonic(degree, order, C, S) for (degree, order), (C, S) in pairs]
    return Field(EGM96.mu, EGM96.radius, EGM96.rotation_rate, [EGM96["J2"], *harmonics])


def _released(name: str) -> Case:
    i = INCLINATIONS[name]
    coefficients = fit(dead_arcs(), RESONANT)

    def acceleration(longitude: Any) -> Any:
        return design(longitude, i, RESONANT) @ coefficients

    acceleration.__doc__ = f"the fit of stage 4, for i = {i}°"
    return Case(acceleration=acceleration, release=round(record(name).turned_at % 360, 1), i=i)


@cache
def _releases() -> list[Case]:
    return [_released(name) for name in INCLINATIONS]


def _period(release: float, i: float) -> float:
    return float(libration_period(np.radians(release), np.radians(i), _fitted_field())) / DAY


def _small_swing(case: Case) -> float:
    valleys = np.degrees(equilibrium_longitudes(np.radians(case.i), _fitted_field()).stable)
    return _period(valleys[np.argmin(abs(wrapped(valleys - case.release)))], case.i)


exercise(
    "period-of-a-wreck",
    lambda c: _period(c.release, c.i),
    arguments="acceleration release",
    constants="n a R0",
    cases=_releases,
    within=1.0,
    unit="days",
    mistakes={
        "That is the time to the far end of the swing. The satellite has still to come back.": (
            lambda c: _period(c.release, c.i) / 2
        ),
        "That is the period of a small swing. A wide one is slower.": _small_swing,
        "That is in years; give days.": lambda c: _period(c.release, c.i) / 365.25,
    },
    remark="Now give it your own field, and set the four periods beside the record.",
)


def _fate(longitude: float, drift: float, inclination: float, share: float = 1 / 2) -> int:
    """By Workbook (11.5), in which ``share`` multiplies the square of the drift."""
    land = landscape(np.radians(inclination))
    energy = land.height(longitude) + share * drift**2
    hills = land.height(land.hilltops)
    if energy > hills.max():
        return CIRCLES
    if energy > hills.min():
        return BOTH
    western_hill, eastern_hill = np.sort(land.hilltops)
    return EASTERN if western_hill < wrapped(longitude) < eastern_hill else WESTERN


def _fate_of(case: Case, **changed: float) -> int:
    return _fate(**vars(case) | changed)


exercise(
    "fate-of-a-satellite",
    _fate_of,
    arguments="longitude drift inclination",
    constants="n a R0",
    cases=[{"longitude": east, "drift": drift, "inclination": i} for east, drift, i in FATES],
    within=0.01,
    mistakes={
        "You have left out the drift, or it is in other units than your V.": (
            lambda c: _fate_of(c, drift=0.0)
        ),
        "The energy has half the square of the drift.": lambda c: _fate_of(c, share=1.0),
        "You have left out the inclination, which lowers the hills.": (
            lambda c: _fate_of(c, inclination=0.0)
        ),
    },
    remark="Now hand it a catalogue, in the next cell.",
)
