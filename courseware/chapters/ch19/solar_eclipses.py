"""Stages 6 and 7 of project 19: a solar eclipse as an observer sees it, and its central line."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array, Real, norm
from courseware.chapters.ch19.shadow import ARCSECONDS, FLATTENING, Scene, ground_point
from courseware.chapters.ch19.sun_moon import MOON_RADIUS
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, exercise

# Exercise 19.6: the margin of totality

CONSTANTS = "FLATTENING"
NO_DELTA_T = "Your Earth turns by TT. Take ΔT from the date to get UT, for the angle of Greenwich."
DELTA_T_ADDED = "You have added ΔT to the date. UT is TT less ΔT."
SPHERE = "Your Earth is a sphere. Its flattening moves a place by up to 21 km."

ECLIPSES = (
    # The central Julian date (TT), the longitude and latitude of a place near the track, and ΔT.
    (2460409.2802, -96.8, 32.8, 69.2),
    (2461974.6683, 151.2, -33.9, 75.0),
)
MINUTES = np.linspace(-15, 15, 21)


@cache
def _cases() -> list[Case]:
    cases = []
    for middle, east, north, delta_t in ECLIPSES:
        jd = middle + MINUTES / 1440
        place = {"longitude": np.radians(east), "latitude": np.radians(north)}
        cases.append(Case(jd=jd, delta_t=delta_t, scene=Scene.at(jd), **place))
    return cases


def _margin(c: Case, delta_t_sign: int = 1, east: int = 1, flattening: float = FLATTENING) -> Real:
    site = c.scene.site(east * c.longitude, c.latitude, delta_t_sign * c.delta_t, flattening)
    return c.scene.margin(site)


def _with_central_radius(c: Case) -> Real:
    _, s_sun, separation = c.scene.discs(c.scene.site(c.longitude, c.latitude, c.delta_t))
    return ARCSECONDS * (MOON_RADIUS / norm(c.scene.moon) - s_sun - separation)


def _with_latitude_for_u(c: Case) -> Real:
    latitude = np.arctan(np.tan(c.latitude) / (1 - FLATTENING))
    return c.scene.margin(c.scene.site(c.longitude, latitude, c.delta_t))


exercise(
    "totality-margin",
    _margin,
    arguments="jd longitude latitude delta_t",
    cases=_cases,
    within=0.3,
    unit="″",
    constants=CONSTANTS,
    mistakes={
        NO_DELTA_T: lambda c: _margin(c, delta_t_sign=0),
        DELTA_T_ADDED: lambda c: _margin(c, delta_t_sign=-1),
        SPHERE: lambda c: _margin(c, flattening=0),
        "You have used the latitude for u. Find u from it first.": _with_latitude_for_u,
        "Your longitudes run westward. Add the east longitude to the angle of Greenwich.": (
            lambda c: _margin(c, east=-1)
        ),
        "Your Moon has the size that is seen from the Earth's centre. The observer is nearer.": (
            _with_central_radius
        ),
        "That is the view from the Earth's centre. Take the observer's position from both.": (
            lambda c: c.scene.margin(np.zeros(3))
        ),
        "That is in radians. Give seconds of arc.": lambda c: _margin(c) / ARCSECONDS,
    },
    curves=[Curve(lambda _, margin: (MINUTES, margin), "minutes", "margin (″)")],
    remark="You were tried at Dallas in 2024 and Sydney in 2028. Now time the darkness at Luxor.",
)


# Exercise 19.7: the central line


def _track(c: Case, delta_t_sign: int = 1, flattening: float = FLATTENING, side: int = -1) -> Array:
    point = ground_point(c.scene.sun, c.scene.moon, flattening, side)
    return np.asarray(c.scene.on_map(point, delta_t_sign * c.delta_t, flattening))


def _with_latitude_as(c: Case, flattening: float) -> Array:
    return np.asarray(c.scene.on_map(c.scene.centre(), c.delta_t, flattening))


exercise(
    "central-line",
    _track,
    arguments="jd delta_t",
    cases=_cases,
    parts=("the longitude", "the latitude"),
    turns=True,
    tolerance=np.radians(0.01),
    unit="°",
    constants=CONSTANTS,
    mistakes={
        NO_DELTA_T: lambda c: _track(c, delta_t_sign=0),
        DELTA_T_ADDED: lambda c: _track(c, delta_t_sign=-1),
        SPHERE: lambda c: _track(c, flattening=0),
        "That is where the axis leaves the Earth, on the night side. Take the other root.": (
            lambda c: _track(c, side=1)
        ),
        "Your latitude is the angle at the Earth's centre. A map's is that of the vertical.": (
            lambda c: _with_latitude_as(c, 0)
        ),
        "Your latitude is u. Turn it into the latitude of the map.": (
            lambda c: _with_latitude_as(c, 1 - np.sqrt(1 - FLATTENING))
        ),
        "That is the place beneath the Moon. Follow the line from the Sun through the Moon.": (
            lambda c: c.scene.on_map(c.scene.moon, c.delta_t, 0)
        ),
    },
    curves=[Curve(lambda _, track: tuple(np.degrees(track)), "longitude (°)", "latitude (°)")],
    remark="Now draw the track of 2027, and choose where to stand.",
)
