"""Calendars and time scales.

A date with no zone is in TT, the successor of ephemeris time. Years are astronomical: the year
before 1 is 0. Before 1582 October 15 the calendar must be named.
"""

import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from course_lib._support import quantities, validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.progress import tracked
from course_lib.dates.calendars import CALENDARS, REFORM, iso_text
from course_lib.dates.scales import SCALES, to_tt
from course_lib.dates.text import could_be_a_date, from_text, require_unambiguous

__all__ = ["calendar_date", "julian_date"]

UNIX_ZERO = 2440587.5  # 1970 January 1, from which numpy counts
PYEPHEM_ZERO = 2415020.0  # 1900 January 0.5
MOST_DECIMALS = 20
MOST_DIMENSIONS = 32

OBJECTS_AND_TEXT = "OUST"
"""The kinds of numpy array that are read item by item."""


def julian_date(when: Any, calendar: str | None = None) -> Real:
    """The Julian date in TT of a date, or of an array of them.

    ``when`` is a number (a Julian date already), a datetime, a date, a numpy datetime64, a Time of
    astropy or Skyfield, or text such as "1974-01-08T12:00", "1974 January 8.5" or "JD 2442056.0".
    With Z, an offset, or a scale such as UTC, UT or TDB, it is converted. ``calendar`` is
    "gregorian" or "julian".
    """
    if calendar is not None:
        validation.one_of("calendar", calendar, CALENDARS)
    return plain(validation.finite("the Julian date", _dates(when, calendar)))


def calendar_date(jd: Real, calendar: str = "gregorian", decimals: int = 0) -> Any:
    """A Julian date as ISO 8601 text, on the same time scale, with decimals of a second.

    An array of dates gives an array of strings.
    """
    validation.one_of("calendar", calendar, CALENDARS)
    decimals = validation.whole("decimals", decimals, most=MOST_DECIMALS)
    dates = require_jd(jd)
    if not dates.shape:
        return iso_text(float(dates), calendar, decimals)
    each = tracked(dates.ravel().tolist(), "writing dates")
    return np.array([iso_text(one, calendar, decimals) for one in each], str).reshape(dates.shape)


def require_jd(jd: Any) -> Array:
    """For an argument that is a Julian date in TT. Another library's date is converted to one."""
    if quantities.is_plain(jd) or _is_bare_integers(jd):
        return validation.finite("jd", jd)
    if isinstance(jd, str):
        raise ValueError(f"jd is {jd!r}; give a number, such as julian_date({jd!r})")
    return np.asarray(julian_date(jd))


def _is_bare_integers(value: Any) -> bool:
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    return kind in ("i", "u") and not quantities.quantity(value)


def _dates(when: Any, calendar: str | None, depth: int = 0) -> Any:
    if type(when) in (float, np.float64):
        return when
    if isinstance(when, str):
        return from_text(str(when), calendar)
    if isinstance(when, bytes):  # as in a column of a FITS or HDF5 file
        return from_text(when.decode(errors="replace"), calendar)
    if isinstance(when, Decimal | Fraction):
        return validation.number("the Julian date", when)
    if isinstance(when, datetime.date):
        return from_text(when.isoformat(), calendar)
    when = quantities.unmasked("when", when)
    if (converted := _of_another_library(when)) is not None:
        return converted

    if isinstance(when, list | tuple):
        _refuse_year_month_day(when)
    if isinstance(when, list | tuple) and not quantities.is_plain(when):
        return _one_by_one(when, calendar, depth)
    if quantities.is_a(when, "xarray", "DataArray") and hasattr(when.dtype, "tz"):
        when = when.data  # pandas's array, which keeps the zone that xarray would drop
    array = np.asarray(when)
    if array.dtype.kind in "iu":
        _refuse_run_together(array)
    if array.dtype.kind in "iuf":
        return array
    if array.dtype.kind == "M" and not np.isnat(array).any():
        return _from_datetime64(array, _zone_of(when), calendar)
    if array.dtype.kind in OBJECTS_AND_TEXT and array.shape:
        return _one_by_one(array.tolist(), calendar, depth)
    if array.dtype.kind in OBJECTS_AND_TEXT and isinstance(when, np.ndarray):
        return _one_by_one([array.item()], calendar, depth)[0]
    raise ValueError(f'the date is {when!r}; give text such as "1974-01-08", or a Julian date')


def _one_by_one(items: Any, calendar: str | None, depth: int) -> Array:
    if depth >= MOST_DIMENSIONS:
        raise ValueError("the dates are in lists within lists without end; give a list of dates")
    dates = [_dates(item, calendar, depth + 1) for item in tracked(items, "reading dates")]
    return validation.finite("the list of dates", dates)


def _refuse_run_together(numbers: Array) -> None:
    """Whole numbers such as 19740108. A run of Julian dates has only a few that look so."""
    if numbers.size and all(could_be_a_date(str(number)) for number in numbers.flat):
        first = int(numbers.flat[0])
        require_unambiguous(str(first), first)


def _refuse_year_month_day(items: Any) -> None:
    """(1974, 1, 8) is not meant as three Julian dates."""
    if len(items) not in range(3, 7) or not all(isinstance(x, int | float) for x in items):
        return
    year, month, day = items[:3]
    if isinstance(year, int) and 1000 <= year <= 9999 and month in range(1, 13) and 0 <= day < 32:
        raise ValueError(
            f"the date {items!r} is ambiguous: a list holds several dates, and these look like "
            'the parts of one; write it as "1974-01-08T12:00"'
        )


def _from_datetime64(array: Array, scale: str, calendar: str | None) -> Array:
    step, _ = np.datetime_data(array.dtype)
    if step in quantities.FINER_THAN_NANOSECONDS:
        array = array.astype("M8[ns]")
    days = array.astype("M8[D]")
    midnight = UNIX_ZERO + days.astype(float)
    on_the_day = (array == days).all()
    needs_calendar = calendar == "julian" or (calendar is None and np.any(midnight < REFORM))
    if needs_calendar or scale != "tt":
        texts = np.datetime_as_string(days if on_the_day else array)
        return _dates(np.char.add(texts, f" {scale}"), calendar)
    return midnight if on_the_day else midnight + (array - days) / np.timedelta64(1, "D")


def _zone_of(column: Any) -> str:
    """A column of polars or Arrow that has a zone reaches numpy as UTC, without saying so."""
    in_polars = getattr(getattr(column, "dtype", None), "time_zone", None)
    in_arrow = getattr(getattr(column, "type", None), "tz", None)
    return "utc" if in_polars or in_arrow else "tt"


def _of_another_library(when: Any) -> Any:
    """The Julian date in TT of something that knows its own scale or unit, or else None."""
    if quantities.is_plain(when):
        return None
    if quantities.is_a(when, "astropy", "Time"):
        return _from_astropy(when)
    if quantities.is_a(when, "skyfield", "Time"):
        return when.tt
    if quantities.is_a(when, "ephem", "Date"):
        return to_tt("ut", PYEPHEM_ZERO, float(when))
    if given := quantities.quantity(when):
        if np.asarray(given.numbers).dtype.kind in "US":
            return None  # Text says for itself what it is.
        in_days = given.unit in ("d", "day", "days", "", "dimensionless") and given.chosen
        if not in_days:
            raise ValueError(
                f"the date is an amount, in {given.unit}, and not an instant; give a Julian date "
                'in days, or text such as "1974-01-08"'
            )
        return given.numbers
    return None


def _from_astropy(when: Any) -> Any:
    if when.scale not in SCALES:
        raise ValueError(f"the date is on the scale {when.scale!r}; give it a scale such as 'tt'")
    if when.scale == "ut1":
        to_tt("utc", when.jd1, when.jd2)  # Before UTC, astropy would make up its own ΔT.
        when = when.tt
    return to_tt(when.scale, np.asarray(when.jd1), np.asarray(when.jd2))
