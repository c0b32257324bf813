"""Conversions between axes. Workbook chapter 10; Matsushima's §6, figures 9 to 16.

    Elements ↔ inertial r, v          Elements.state, Elements.from_state
    inertial ↔ rotating r, v          to_rotating, from_rotating
    either ↔ polar coordinates        to_spherical, from_spherical

The polar angles of an inertial state are right ascension and declination; those of a rotating
state are longitude and geocentric latitude. Speed and period are properties of Elements.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, dot, norm, plain, scaled, vector, wrap
from course_lib._support.units import (
    KM,
    KM_PER_SECOND,
    LENGTH,
    RADIAN,
    RADIAN_PER_SECOND,
    SPEED,
    TIME,
)
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96


class Spherical(NamedTuple):
    """``longitude`` is in [0, 2π) and stands also for right ascension; ``latitude`` likewise."""

    radius: Real
    longitude: Real
    latitude: Real
    radius_rate: Real = 0.0
    longitude_rate: Real = 0.0
    latitude_rate: Real = 0.0


def to_rotating(
    r: ArrayLike, v: ArrayLike, rotation_angle: Real, field: Field = EGM96
) -> tuple[Array, Array]:
    """The state in axes fixed to the Earth, when it has turned through ``rotation_angle``."""
    r, v, angle = _state(r, v, rotation_angle, field)
    return turned(r, -angle), turned(v - _carried(r, field), -angle)


def from_rotating(
    r: ArrayLike, v: ArrayLike, rotation_angle: Real, field: Field = EGM96
) -> tuple[Array, Array]:
    """The inertial state: the inverse of ``to_rotating``."""
    r, v, angle = _state(r, v, rotation_angle, field)
    return turned(r, angle), turned(v + _carried(r, field), angle)


def to_spherical(r: ArrayLike, v: ArrayLike) -> Spherical:
    """Polar coordinates and their rates. Raises ValueError on the polar axis."""
    r, v, _ = _state(r, v, 0.0, EGM96)
    x, y, z = np.moveaxis(r, -1, 0)
    radius = norm(r)
    off_axis = np.hypot(x, y)
    advice = "so the longitude has no value and no rate; use the Cartesian state there"
    validation.require(off_axis > 0, "the distance from the polar axis", off_axis, advice)
    longitude = np.arctan2(y, x)
    latitude = np.arctan2(z, off_axis)
    up, east, north = _local_axes(longitude, latitude)
    return Spherical(
        radius=plain(radius),
        longitude=wrap(longitude),
        latitude=plain(latitude),
        radius_rate=plain(dot(v, up)),
        longitude_rate=plain(dot(v, east) / off_axis),
        latitude_rate=plain(dot(v, north) / radius),
    )


def from_spherical(spherical: Spherical) -> tuple[Array, Array]:
    """The Cartesian state: the inverse of ``to_spherical``."""
    units = (KM, RADIAN, RADIAN, KM_PER_SECOND, RADIAN_PER_SECOND, RADIAN_PER_SECOND)
    given = zip(Spherical._fields, Spherical(*spherical), units, strict=True)
    values = validation.together(
        **{name: validation.finite(name, x, unit) for name, x, unit in given}
    )
    radius, longitude, latitude, radius_rate, longitude_rate, latitude_rate = values
    validation.positive("radius", radius)
    advice = "outside [−π/2, π/2]; angles are in radians, try np.radians({value})"
    validation.require(abs(latitude) <= np.pi / 2, "latitude", latitude, advice)
    up, east, north = _local_axes(longitude, latitude)
    northward = radius * latitude_rate
    eastward = radius * np.cos(latitude) * longitude_rate
    v = scaled(radius_rate, up) + scaled(northward, north) + scaled(eastward, east)
    return scaled(radius, up), v


def ground_track(
    r: ArrayLike, times: Real, field: Field = EGM96, rotation_angle: float = 0.0
) -> tuple[Real, Real]:
    """East longitude, in [0, 2π), and geocentric latitude beneath inertial positions."""
    r = validation.vectors("r", r, None)  # Only its direction counts.
    times = validation.finite("times", times, field._units.of(TIME))
    times, angle = validation.together(
        r.shape[:-1], RADIAN, times=times, rotation_angle=rotation_angle
    )
    theta = angle + field.rotation_rate * times
    x, y, z = np.moveaxis(turned(r, -theta), -1, 0)
    longitude = np.arctan2(y, x)
    latitude = np.arctan2(z, np.hypot(x, y))
    return wrap(longitude), plain(latitude)


def _state(r: ArrayLike, v: ArrayLike, angle: Real, field: Field) -> tuple[Array, Array, Array]:
    r = validation.vectors("r", r, field._units.of(LENGTH))
    v = validation.vectors("v", v, field._units.of(SPEED))
    shape = validation.common_shape(r=r.shape, v=v.shape)
    (angle,) = validation.together(shape[:-1], RADIAN, rotation_angle=angle)
    return np.broadcast_to(r, shape), np.broadcast_to(v, shape), angle


def turned(vectors: Array, angle: Real) -> Array:
    """The vectors, turned eastward about z: x + iy is multiplied by exp(i × angle)."""
    xy = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * angle)
    return vector(xy.real, xy.imag, vectors[..., 2])


def _carried(r: Array, field: Field) -> Array:
    """The velocity of a point that turns with the Earth."""
    return np.cross([0, 0, field.rotation_rate], r)


def _local_axes(longitude: Array, latitude: Array) -> tuple[Array, Array, Array]:
    """The unit vectors up, east and north."""
    up = turned(vector(np.cos(latitude), 0.0, np.sin(latitude)), longitude)
    east = vector(-np.sin(longitude), np.cos(longitude), 0.0)
    return up, east, np.cross(up, east)
