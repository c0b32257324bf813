"""The Earth's rotation, the Sun and the Moon at a date, in the axes of the propagators.

The z axis is the Earth's mean axis of the date, and x is the point from which its rotation angle
is counted, within 1.3° of the equinox. The axes turn by 20″ a year, and are treated as inertial.
Dates are anything that ``julian_date`` reads, from 1960 to 2099. UT1 is taken to be UTC, which
misplaces a meridian by at most 0.004°. Workbook chapter 16.
"""

from functools import cached_property, lru_cache
from typing import Any

import erfa
import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, plain, wrap, wrap_signed
from course_lib._support.progress import tracked
from course_lib.dates import julian_date
from course_lib.moon import apparent_sun, rectangular
from course_lib.satellite.coordinates import turned

DAY = 86400.0  # seconds
YEAR = 365.25 * DAY
METRES_PER_KM = 1e3
BLOCK = 4096  # dates

FIRST = 2436934.5  # the Julian date of 1960 January 1, when UTC begins
LAST = 2488069.5  # that of 2100 January 1, when ERFA's Sun ends


def earth_rotation_angle(when: Any) -> Real:
    """The angle from the x axis to the meridian of Greenwich, in [0, 2π). IAU 2000."""
    day, fraction = _universal_time(require_date(when))
    return plain(erfa.era00(day, fraction))


def equation_of_time(when: Any) -> Real:
    """Sundial time less mean solar time, in seconds: the E of Workbook (16.8).

    It is +16 minutes early in November.
    """
    jd = require_date(when)
    sun = apparent_sun(jd)
    day, fraction = _universal_time(jd)

    # Turn the Sun's direction about x, from the ecliptic to the true equator.
    x, y, z = np.moveaxis(erfa.s2c(sun.longitude, sun.latitude), -1, 0)
    _, nutation_in_obliquity = erfa.nut00b(jd, 0.0)
    obliquity = erfa.obl06(jd, 0.0) + nutation_in_obliquity
    right_ascension = np.arctan2(y * np.cos(obliquity) - z * np.sin(obliquity), x)

    sidereal_time = erfa.gst00b(day, fraction)
    hour_angle = sidereal_time - right_ascension
    mean_hour_angle = wrap(TURN * (day % 1 + fraction))  # a Julian day begins at mean noon
    return wrap_signed(hour_angle - mean_hour_angle) * DAY / TURN


def sun_position(when: Any) -> Array:
    """The geometric Sun from the Earth's centre, (..., 3) in km, from ERFA."""
    return _sun(require_date(when))


def moon_position(when: Any) -> Array:
    """The geometric Moon from the Earth's centre, (..., 3) in km, from the series of Part IV."""
    return _moon(require_date(when))


def from_equinox(vectors: Array, jd: Real) -> Array:
    """Vectors whose x axis is the mean equinox of date, in our axes."""
    day, fraction = _universal_time(jd)
    greenwich_from_our_x = erfa.era00(day, fraction)
    greenwich_from_equinox = erfa.gmst06(day, fraction, jd, 0.0)
    return turned(vectors, greenwich_from_our_x - greenwich_from_equinox)


def require_date(when: Any) -> Array:
    jd = np.asarray(julian_date(when))
    advice = "outside 1960–2099, when both UTC and ERFA's Sun exist; give a date within that span"
    validation.require((jd >= FIRST) & (jd <= LAST), "the Julian date", jd, advice)
    return jd


def require_within_dates(jd: Real, name: str, value: Real) -> None:
    """For a date that was reached from the start, by the argument called ``name``."""
    advice = "which runs outside 1960–2099, when both UTC and ERFA's Sun exist; give a shorter span"
    validation.require((jd >= FIRST) & (jd <= LAST), name, value, advice)


def require_start(start: Any) -> float:
    jd = require_date(start)
    if jd.shape:
        raise ValueError(f'start is {start!r}; give one date, such as "2026-01-01"')
    return float(jd)


class SunAndMoon:
    """The Sun and Moon between two times, in seconds from the Julian date ``epoch``.

    A cubic spline through every half day is good to 1e-5 of the Moon's distance. The Sun is slower,
    and one through every third day is good to 1e-6.
    """

    STEP = DAY / 2
    STEPS_FOR_SUN = 6

    def __init__(self, epoch: float, first: float, last: float) -> None:
        from scipy.interpolate import CubicSpline

        # A spline is least accurate at its ends, so it runs two whole steps past each.
        first_step = first // self.STEP - 2
        last_step = last // self.STEP + 3
        times = self.STEP * np.arange(first_step, last_step + 1)
        few = self.STEP * self.STEPS_FOR_SUN
        sun_times = few * np.arange(first // few - 2, last // few + 4)
        sun = CubicSpline(sun_times, _sun(epoch + sun_times / DAY))(times)
        self._first = float(times[0])
        self._spline = CubicSpline(times, np.hstack([sun, _moon(epoch + times / DAY)]))

    def __call__(self, t: Any) -> Any:
        """x, y and z of the Sun, then of the Moon: six floats for a float, else six arrays."""
        if not isinstance(t, float):
            return np.moveaxis(self._spline(t), -1, 0)
        step, s = divmod(float(t) - self._first, self.STEP)  # s is the seconds into that step
        return [((a * s + b) * s + c) * s + d for a, b, c, d in self._cubics[int(step)]]

    def sun(self, times: Array) -> Array:
        return self._spline(times)[..., :3]

    @cached_property
    def _cubics(self) -> list[Any]:
        """For each step and coordinate, the coefficients of as³ + bs² + cs + d.

        Cowell's method asks for one time after another, and Python's floats are then quicker.
        """
        return self._spline.c.transpose(1, 2, 0).tolist()


sky_between = lru_cache(maxsize=4)(SunAndMoon)


def _sun(jd: Array) -> Array:
    """In blocks, since a call of ERFA can neither show progress nor be interrupted."""
    flat = jd.ravel()
    sun = np.empty((len(flat), 3))
    for first in tracked(range(0, len(flat), BLOCK), "the Sun"):
        block = slice(first, first + BLOCK)
        sun[block] = _sun_from_erfa(flat[block])
    return sun.reshape(*jd.shape, 3)


def _sun_from_erfa(jd: Array) -> Array:
    heliocentric_earth, _, _ = erfa.ufunc.epv00(jd, 0.0)  # the ufunc is silent a few days past 2099
    sun = -heliocentric_earth["p"] * erfa.DAU / METRES_PER_KM  # "p" is in au, and DAU in metres
    precession = erfa.pmat06(jd, 0.0)
    return from_equinox(erfa.rxp(precession, sun), jd)


def _moon(jd: Array) -> Array:
    return from_equinox(rectangular(jd), jd)


def _universal_time(jd: Real) -> tuple[Array, Array]:
    """UTC as a Julian date in two parts. Future leap seconds are unknown, and none is assumed."""
    atomic_day, atomic_fraction = erfa.tttai(jd, 0.0)
    day, fraction, _ = erfa.ufunc.taiutc(atomic_day, atomic_fraction)
    return day, fraction
