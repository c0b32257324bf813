"""Inertial, Earth-fixed and spherical coordinates. Workbook chapter 10; Matsushima's §6."""

from typing import Any, NamedTuple

import erfa
import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import Array, Real, dot, norm, plain, rotated, scaled, vector, wrap
from course_lib._support.units import KM, KM_PER_SECOND, RADIAN, RADIAN_PER_SECOND
from course_lib.dates.scales import tt_to_utc
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.gravity.field import Field, require_earth
from course_lib.satellite.gravity.models import EGM96


def ground_track(
    r: ArrayLike,
    times: Real,
    field: Field = EGM96,
    rotation_angle: float = 0.0,
    *,
    start: Any = None,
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
    start : date, optional
        The date of t = 0, in place of ``rotation_angle``. Give it if you gave it to ``propagate``.
    """
    r = validation.vectors("r", r, None)
    times = validation.finite("times", times, field._units.of(units.TIME))
    times, angle = validation.together(
        r.shape[:-1], RADIAN, times=times, rotation_angle=rotation_angle
    )
    if start is not None:
        require_earth(field)
        angle = sun_moon.rotation_at_start(start, times, angle)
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
    r, v = validation.r_and_v(r, v, field._units)
    (angle,) = validation.together(r.shape[:-1], RADIAN, rotation_angle=rotation_angle)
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
    r, v = validation.r_and_v(r, v, field._units)
    (angle,) = validation.together(r.shape[:-1], RADIAN, rotation_angle=rotation_angle)
    return rotated(r, angle), rotated(v + np.cross([0, 0, field.rotation_rate], r), angle)


def from_frame(r: ArrayLike, v: ArrayLike, when: Any, frame: str) -> tuple[Array, Array]:
    """A position (km) and velocity (km/s) in the axes that ``propagate`` uses with a date.

    These are the celestial intermediate axes (CIRS) of the IAU 2006/2000A model, from ERFA.

    Parameters
    ----------
    r, v, when : array_like, shape (..., 3), and date or array of dates
        The geocentric position in km and velocity in km/s, and their dates, from 1960 to 2099.
    frame : {"gcrs", "teme"}
        Their axes: those of Skyfield and astropy, which are J2000 to 0.03″, or those of SGP4.
    """
    r, v, matrix = _state_and_rotation(r, v, when, frame)
    return erfa.rxp(matrix, r), erfa.rxp(matrix, v)


def to_frame(r: ArrayLike, v: ArrayLike, when: Any, frame: str) -> tuple[Array, Array]:
    """A position (km) and velocity (km/s) in GCRS or TEME axes: the inverse of ``from_frame``.

    Parameters
    ----------
    r, v, when, frame
        As for ``from_frame``, but r and v are in the library's axes, and ``frame`` is the result's.
    """
    r, v, matrix = _state_and_rotation(r, v, when, frame)
    return erfa.trxp(matrix, r), erfa.trxp(matrix, v)


def _state_and_rotation(r: ArrayLike, v: ArrayLike, when: Any, frame: str) -> tuple[Array, ...]:
    validation.one_of("frame", frame, ("gcrs", "teme"))
    r, v = validation.r_and_v(r, v, EGM96._units)
    jd = sun_moon.require_date(when)
    validation.common_shape(states=r.shape[:-1], when=jd.shape)
    if frame == "gcrs":
        return r, v, erfa.c2i06a(jd, 0.0)
    # TEME has our z axis, and Greenwich is at the mean sidereal time of 1982 from its x axis.
    utc = tt_to_utc(jd)
    return r, v, erfa.rz(erfa.gmst82(*utc) - erfa.era00(*utc), np.eye(3))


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
    r, v = validation.r_and_v(r, v, EGM96._units)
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


def _local_axes(longitude: Array, latitude: Array) -> tuple[Array, Array, Array]:
    """The unit vectors up, east and north."""
    up = rotated(vector(np.cos(latitude), 0.0, np.sin(latitude)), longitude)
    east = vector(-np.sin(longitude), np.cos(longitude), 0.0)
    return up, east, np.cross(up, east)
