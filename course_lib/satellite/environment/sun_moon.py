"""The Sun, the Moon and the Earth's rotation at a date, in the axes of the propagators.

The z axis is the Earth's axis of date, but the Sun and Moon are given without its nutation of 10″.
The x axis is the origin of the Earth rotation angle, which is within 1.3° of the equinox. These
axes turn by 20″ a year, but are treated as inertial.
UT1 is taken to equal UTC, which moves a meridian by at most 0.004°. Workbook chapter 16.
"""

import warnings
from functools import cached_property, lru_cache
from typing import Any

import erfa
import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, plain, rotated, wrap, wrap_signed
from course_lib._support.progress import tracked
from course_lib.dates import calendar_date, julian_date
from course_lib.dates.scales import tt_to_utc
from course_lib.moon import apparent_sun, rectangular

HOUR = 3600.0  # seconds
HOURS_IN_DAY = 24
DAY = HOURS_IN_DAY * HOUR
YEAR = 365.25 * DAY
METRES_PER_KM = 1e3
BLOCK = 4096  # dates in one call of ERFA, which cannot show progress or be interrupted
FIRST = 2436934.5  # the Julian date of 1960 January 1, when UTC begins
LAST = 2488069.5  # that of 2100 January 1, when ERFA's solar ephemeris ends
NEAR_START = 20_000  # Times this close to the start's Julian date are probably Julian dates too.


def sun_position(when: Any) -> Array:
    """The Sun's geometric position from ERFA, (..., 3) in km. It is d in Workbook (16.1).

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960 to 2099.
    """
    return _sun(require_date(when))


def moon_position(when: Any) -> Array:
    """The Moon's geometric position from Part IV, (..., 3) in km. It is d in Workbook (16.1).

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960 to 2099.
    """
    return _moon(require_date(when))


def equation_of_time(when: Any) -> Real:
    """Apparent (sundial) time minus mean solar time, in seconds. It is E in Workbook (16.8).

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960 to 2099.

    Examples
    --------
    >>> from course_lib.satellite import equation_of_time
    >>> round(equation_of_time("2026-11-03") / 60)  # minutes
    16
    """
    jd = require_date(when)
    sun = apparent_sun(jd)
    day, fraction = tt_to_utc(jd)

    # Rotate the Sun's direction about x, from the ecliptic to the true equator.
    x, y, z = np.moveaxis(erfa.s2c(sun.longitude, sun.latitude), -1, 0)
    _, nutation_in_obliquity = erfa.nut00b(jd, 0.0)
    obliquity = erfa.obl06(jd, 0.0) + nutation_in_obliquity
    right_ascension = np.arctan2(y * np.cos(obliquity) - z * np.sin(obliquity), x)

    sidereal_time = erfa.gst00b(day, fraction)
    hour_angle = sidereal_time - right_ascension
    mean_hour_angle = wrap(TURN * (day % 1 + fraction))  # a Julian day begins at mean noon
    return wrap_signed(hour_angle - mean_hour_angle) * DAY / TURN


def earth_rotation_angle(when: Any) -> Real:
    """The angle from the x axis to the meridian of Greenwich (IAU 2000), in radians in [0, 2π).

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960 to 2099.
    """
    return plain(erfa.era00(*tt_to_utc(require_date(when))))


def from_equinox(vectors: Array, jd: Real) -> Array:
    """Convert vectors to our axes, from those whose x axis is the mean equinox of date."""
    day, fraction = tt_to_utc(jd)
    greenwich_from_our_x = erfa.era00(day, fraction)
    greenwich_from_equinox = erfa.gmst06(day, fraction, jd, 0.0)
    return rotated(vectors, greenwich_from_our_x - greenwich_from_equinox)


def calendar_day(jd: float) -> str:
    return calendar_date(jd)[: len("YYYY-MM-DD")]


def require_date(when: Any) -> Array:
    jd = np.asarray(julian_date(when))
    require_within_dates(jd, "the Julian date", jd)
    return jd


def require_within_dates(jd: Real, name: str, value: Real) -> None:
    """Check the date jd, which comes from the argument ``name``."""
    advice = "which is outside 1960–2099, the range of UTC and of ERFA's Sun; stay within it"
    validation.require((jd >= FIRST) & (jd <= LAST), name, value, advice)


def require_start(start: Any) -> float:
    jd = require_date(start)
    if jd.shape:
        raise ValueError(f'start is {start!r}; give one date, such as "2026-01-01"')
    return float(jd)


def rotation_at_start(start: Any, times: Array, angle: Array) -> Array:
    """The rotation angle at t = 0. Also check the times and angle that were given with the date."""
    jd = require_start(start)
    validation.require(angle == 0, "rotation_angle", angle, "but start fixes it; leave it out")
    if times.size and np.all(abs(times - jd) < NEAR_START):
        advice = "but are read as seconds; give (dates - julian_date(start)) * 86400"
        warnings.warn(f"times look like Julian dates, {advice}", stacklevel=3)
    return angle + earth_rotation_angle(jd)


class SunAndMoon:
    """Interpolated positions between two times, which are seconds from the Julian date ``epoch``.

    A cubic spline with a point every half day is accurate to 1e-5 of the Moon's distance. The Sun
    moves more slowly, and a point every third day gives 1e-6.
    """

    STEP = DAY / 2
    SUN_STEP = 3 * DAY

    def __init__(self, epoch: float, first: float, last: float) -> None:
        from scipy.interpolate import CubicSpline

        # A spline is least accurate at its ends, so it extends two whole steps past each.
        times, sun_times = (
            step * np.arange(first // step - 2, last // step + 4)
            for step in (self.STEP, self.SUN_STEP)
        )
        sun = CubicSpline(sun_times, _sun(epoch + sun_times / DAY))(times)
        self._first = float(times[0])
        self._spline = CubicSpline(times, np.hstack([sun, _moon(epoch + times / DAY)]))

    def sun(self, times: Real) -> Array:
        return self._spline(times)[..., :3]

    def moon(self, times: Real) -> Array:
        return self._spline(times)[..., 3:]

    def __call__(self, t: Any) -> Any:
        """x, y and z of the Sun, then of the Moon: six floats for a float, or else six arrays."""
        if not isinstance(t, float):
            return np.moveaxis(self._spline(t), -1, 0)
        step, s = divmod(float(t) - self._first, self.STEP)  # s is the seconds into that step
        return [((a * s + b) * s + c) * s + d for a, b, c, d in self._cubics[int(step)]]

    @cached_property
    def _cubics(self) -> list[Any]:
        """The spline's coefficients as Python floats, which are faster for a single time."""
        return self._spline.c.transpose(1, 2, 0).tolist()


sky_between = lru_cache(maxsize=4)(SunAndMoon)


def _sun(jd: Array) -> Array:
    sun = np.empty((jd.size, 3))
    for first in tracked(range(0, jd.size, BLOCK), "the Sun"):
        dates = jd.ravel()[first : first + BLOCK]
        earth, _, _ = erfa.ufunc.epv00(dates, 0.0)  # The ufunc does not warn just after 2099.
        position = -earth["p"] * erfa.DAU / METRES_PER_KM  # "p" is in au, and DAU in metres
        precession = erfa.pmat06(dates, 0.0)
        sun[first : first + BLOCK] = from_equinox(erfa.rxp(precession, position), dates)
    return sun.reshape(*jd.shape, 3)


def _moon(jd: Array) -> Array:
    return from_equinox(rectangular(jd), jd)
