"""The Moon's shadow on the rotating Earth, in radians and km. Workbook (19.4)–(19.6)."""

from dataclasses import dataclass
from typing import Any

import erfa
import numpy as np

from course_lib._support.arrays import (
    TURN,
    Array,
    Real,
    dot,
    norm,
    scaled,
    unit,
    vector,
    wrap_signed,
)
from course_lib.orbit import EARTH_RADIUS
from courseware.chapters.ch19.sun_moon import DAY, MOON_RADIUS, SUN_RADIUS, moon, sun

FLATTENING = 1 / 298.257
ROTATION_RATE = TURN * 1.00273781191135448 / DAY
"""In radians per second of UT."""
ARCSECONDS = np.degrees(3600)

BABYLON = np.radians(44.42), np.radians(32.55)
LUXOR = np.radians(32.64), np.radians(25.69)
"""East longitude and latitude."""
BABYLON_DAY = 1671853.5
LUXOR_DAY = 2461619.5
"""The Julian dates at which 15 April 136 BC and 2 August 2027 begin."""


@dataclass(frozen=True)
class Scene:
    """The Moon and the Sun at some instants of TT, and Greenwich sidereal time for ΔT = 0."""

    moon: Array
    sun: Array
    sidereal_time: Real

    @classmethod
    def at(cls, jd: Real) -> "Scene":
        return cls(moon(jd), sun(jd), erfa.gst06a(jd, 0.0, jd, 0.0))

    def __getitem__(self, index: Any) -> "Scene":
        return Scene(self.moon[index], self.sun[index], np.asarray(self.sidereal_time)[index])

    def greenwich(self, delta_t: float) -> Real:
        """Greenwich sidereal time, in radians, for a ΔT in seconds."""
        return self.sidereal_time - ROTATION_RATE * delta_t

    def site(
        self, longitude: float, latitude: float, delta_t: float, flattening: float = FLATTENING
    ) -> Array:
        """The position of an observer. Workbook (19.5)."""
        angle = self.greenwich(delta_t) + longitude
        u = np.arctan((1 - flattening) * np.tan(latitude))
        height = (1 - flattening) * np.sin(u)
        return EARTH_RADIUS * vector(np.cos(u) * np.cos(angle), np.cos(u) * np.sin(angle), height)

    def discs(self, site: Array) -> tuple[Real, Real, Real]:
        """The angular radii of the Moon and the Sun, and the angle between their centres."""
        to_moon, to_sun = self.moon - site, self.sun - site
        return MOON_RADIUS / norm(to_moon), SUN_RADIUS / norm(to_sun), erfa.sepp(to_moon, to_sun)

    def margin(self, site: Array) -> Real:
        """The margin of totality in arcseconds, positive in the umbra. Workbook (19.6)."""
        s, s_sun, separation = self.discs(site)
        return ARCSECONDS * (s - s_sun - separation)

    def on_map(self, point: Array, delta_t: float, flattening: float = FLATTENING) -> Array:
        """The longitudes and the latitudes of points on the ground."""
        x, y, z = np.moveaxis(point, -1, 0)
        longitude = wrap_signed(np.arctan2(y, x) - self.greenwich(delta_t))
        return np.array([longitude, np.arctan2(z, (1 - flattening) ** 2 * np.hypot(x, y))])

    def centre(self) -> Array:
        """Where the shadow's axis meets the ground."""
        return ground_point(self.sun, self.moon)

    def is_central(self) -> Any:
        """Whether the shadow's axis meets the ground."""
        return _chord(self.sun, self.moon, FLATTENING)[1] > 0

    def outline(self, covered: float, points: int = 90) -> Array:
        """At one instant, the curve along which this fraction of the Sun's diameter is hidden."""
        axis = unit(self.sun - self.moon)
        east = unit(np.cross((0.0, 0.0, 1.0), axis))
        turn = np.linspace(0, TURN, points + 1)
        rim = np.outer(np.cos(turn), east) + np.outer(np.sin(turn), np.cross(axis, east))
        source = self.sun + (2 * covered - 1) * SUN_RADIUS * rim
        return ground_point(source, self.moon + MOON_RADIUS * rim)


def _chord(source: Array, through: Array, flattening: float) -> tuple[Real, Real]:
    """The chord that the ray from ``source`` through ``through`` cuts in the Earth.

    Returns the distance from ``through`` to its middle, and the square of its half-length, which is
    negative if the ray misses.
    """
    stretch = np.array([1, 1, 1 / (1 - flattening)])
    start = through * stretch
    along = unit(through - source) * stretch
    middle = -dot(start, along) / dot(along, along)
    nearest = start + scaled(middle, along)
    return middle, (EARTH_RADIUS**2 - dot(nearest, nearest)) / dot(along, along)


def ground_point(
    source: Array, through: Array, flattening: float = FLATTENING, side: int = -1
) -> Array:
    """The point where a ray meets the ground or, if it misses, where it comes nearest."""
    middle, half_length_squared = _chord(source, through, flattening)
    length = middle + side * np.sqrt(np.maximum(half_length_squared, 0))
    return through + scaled(length, unit(through - source))
