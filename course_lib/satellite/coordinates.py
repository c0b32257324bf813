"""Inertial, Earth-fixed and spherical coordinates. Workbook chapter 10; Matsushima's §6."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import Array, Real, dot, norm, plain, scaled, vector, wrap
from course_lib._support.units import KM, KM_PER_SECOND, RADIAN, RADIAN_PER_SECOND
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96


def rotated(vectors: Array, angle: Real) -> Array:
    """The vectors, rotated eastward about z: x + iy is multiplied by exp(i × angle)."""
    xy = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * angle)
    return vector(xy.real, xy.imag, vectors[..., 2])


def ground_track(
    r: ArrayLike, times: Real, field: Field = EGM96, rotation_angle: float = 0.0
) -> tuple[Real, Real]:
    """The east longitude, in [0, 2π), and geocentric latitude below a satellite, in radians.

    Parameters
    ----------
    r, times : array_like
        Inertial positions, of shape (..., 3) in any unit, and their times in seconds.
    field : Field
        The planet, which gives the rotation rate.
    rotation_angle : float
        The angle from the x axis to the Greenwich meridian at t = 0, in radians.
    """
    r = validation.vectors("r", r, None)
    times = validation.finite("times", times, field._units.of(units.TIME))
    times, angle = validation.together(
        r.shape[:-1], RADIAN, times=times, rotation_angle=rotation_angle
    )
    theta = angle + field.rotation_rate * times
    x, y, z = np.moveaxis(rotated(r, -theta), -1, 0)
    return wrap(np.arctan2(y, x)), plain(np.arctan2(z, np.hypot(x, y)))


def to_rotating(
    r: ArrayLike, v: ArrayLike, rotation_angle: Real, field: Field = EGM96
) -> tuple[Array, Array]:
    """The position (km) and velocity (km/s) in axes fixed to the Earth.

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        The inertial position in km and velocity in km/s.
    rotation_angle : array_like
        The angle from the inertial x axis to the Greenwich meridian, in radians.
    field : Field
        The planet, which gives the rotation rate.
    """
    r, v, angle = _checked_state(r, v, rotation_angle, field)
    return rotated(r, -angle), rotated(v - np.cross([0, 0, field.rotation_rate], r), -angle)


def from_rotating(
    r: ArrayLike, v: ArrayLike, rotation_angle: Real, field: Field = EGM96
) -> tuple[Array, Array]:
    """The inertial position (km) and velocity (km/s): the inverse of ``to_rotating``.

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        The position in km and velocity in km/s, in axes fixed to the Earth.
    rotation_angle, field
        As for ``to_rotating``: an angle in radians, and the planet.
    """
    r, v, angle = _checked_state(r, v, rotation_angle, field)
    return rotated(r, angle), rotated(v + np.cross([0, 0, field.rotation_rate], r), angle)


class Spherical(NamedTuple):
    """Spherical coordinates. In inertial axes, the angles are right ascension and declination.

    Parameters
    ----------
    radius, longitude, latitude : array_like
        The distance in km, and the east longitude and geocentric latitude in radians.
    radius_rate, longitude_rate, latitude_rate : array_like
        Their rates, in km/s and rad/s.
    """

    radius: Real
    longitude: Real
    latitude: Real
    radius_rate: Real = 0.0
    longitude_rate: Real = 0.0
    latitude_rate: Real = 0.0


def to_spherical(r: ArrayLike, v: ArrayLike) -> Spherical:
    """Spherical coordinates and their rates, with the longitude in [0, 2π).

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        The position in km, which must not be on the polar axis, and the velocity in km/s.
    """
    r, v, _ = _checked_state(r, v, 0.0, EGM96)
    x, y, z = np.moveaxis(r, -1, 0)
    radius = norm(r)
    off_axis = np.hypot(x, y)
    advice = "so the longitude and its rate are undefined; use the Cartesian state there"
    validation.require(off_axis > 0, "the distance from the polar axis", off_axis, advice)
    longitude = np.arctan2(y, x)
    latitude = np.arctan2(z, off_axis)
    up, east, north = _local_axes(longitude, latitude)
    rates = dot(v, up), dot(v, east) / off_axis, dot(v, north) / radius
    return Spherical(plain(radius), wrap(longitude), plain(latitude), *map(plain, rates))


def from_spherical(spherical: Spherical) -> tuple[Array, Array]:
    """The Cartesian position (km) and velocity (km/s): the inverse of ``to_spherical``.

    Parameters
    ----------
    spherical : Spherical
        The coordinates and their rates, in km, radians and seconds.
    """
    wanted = (KM, RADIAN, RADIAN, KM_PER_SECOND, RADIAN_PER_SECOND, RADIAN_PER_SECOND)
    given = zip(Spherical._fields, Spherical(*spherical), wanted, strict=True)
    arrays = {name: validation.finite(name, value, unit) for name, value, unit in given}
    radius, longitude, latitude, *rates = validation.together(**arrays)
    radius_rate, longitude_rate, latitude_rate = rates
    validation.positive("radius", radius)
    advice = "outside [−π/2, π/2]; angles are in radians, try np.radians({value})"
    validation.require(abs(latitude) <= np.pi / 2, "latitude", latitude, advice)
    up, east, north = _local_axes(longitude, latitude)
    northward = radius * latitude_rate
    eastward = radius * np.cos(latitude) * longitude_rate
    v = scaled(radius_rate, up) + scaled(northward, north) + scaled(eastward, east)
    return scaled(radius, up), v


def _checked_state(r: ArrayLike, v: ArrayLike, angle: Real, field: Field) -> tuple[Array, ...]:
    r = validation.vectors("r", r, field._units.of(units.LENGTH))
    v = validation.vectors("v", v, field._units.of(units.SPEED))
    shape = validation.common_shape(r=r.shape, v=v.shape)
    (angle,) = validation.together(shape[:-1], RADIAN, rotation_angle=angle)
    return np.broadcast_to(r, shape), np.broadcast_to(v, shape), angle


def _local_axes(longitude: Array, latitude: Array) -> tuple[Array, Array, Array]:
    """The unit vectors up, east and north."""
    up = rotated(vector(np.cos(latitude), 0.0, np.sin(latitude)), longitude)
    east = vector(-np.sin(longitude), np.cos(longitude), 0.0)
    return up, east, np.cross(up, east)
