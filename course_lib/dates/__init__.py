"""Calendars and time scales.

A date with no time zone is in Terrestrial Time (TT), which replaced ephemeris time. Years are
numbered astronomically: the year before 1 is 0. Before 1582 October 15, name the calendar.
"""

import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

import erfa
import numpy as np

from course_lib._support import quantities, validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.progress import tracked
from course_lib.dates.calendars import CALENDARS, REFORM, iso_text
from course_lib.dates.scales import FIRST_UTC, SCALES, to_tt, tt_to_utc, utc_text, warn
from course_lib.dates.text import could_be_a_date, from_text, require_unambiguous

__all__ = ["calendar_date", "julian_date", "sidereal_time"]

UNIX_EPOCH = 2440587.5  # 1970 January 1, from which numpy counts
PYEPHEM_EPOCH = 2415020.0  # 1900 January 0.5
LAST_UTC = 5373484.5  # the end of 9999
MAX_DECIMALS = 20
MAX_DIMENSIONS = 32
OBJECTS_AND_TEXT = "OUST"  # the kinds of numpy array that are read item by item


def julian_date(when: Any, calendar: str | None = None) -> Real:
    """The Julian date in TT, in days, of a date or of an array of dates.

    Parameters
    ----------
    when : str, float, datetime, date, datetime64, Time of astropy or Skyfield, or array_like
        A number is already a Julian date. Text may be "1974-01-08T12:00" or "JD 2442056.0", for
        example. A date with Z, an offset, or a time scale such as UTC or TDB is converted to TT.
    calendar : {"gregorian", "julian"}, optional
        Needed for dates before 1582 October 15.

    Examples
    --------
    >>> from course_lib.dates import julian_date
    >>> julian_date("1974 January 8.5")
    2442056.0
    """
    if calendar is not None:
        validation.one_of("calendar", calendar, CALENDARS)
    return plain(validation.finite("the Julian date", _julian_dates(when, calendar)))


def calendar_date(
    jd: Real, calendar: str = "gregorian", decimals: int = 0, scale: str = "tt"
) -> Any:
    """A Julian date as ISO 8601 text. An array gives an array of strings.

    Parameters
    ----------
    jd : array_like
        The Julian date in TT, in days.
    calendar : {"gregorian", "julian"}
    decimals : int
        The number of decimal places in the seconds.
    scale : {"tt", "utc"}
        The time scale of the text. UTC begins in 1960, and is marked with Z.
    """
    validation.one_of("calendar", calendar, CALENDARS)
    decimals = validation.whole("decimals", decimals, most=MAX_DECIMALS)
    validation.one_of("scale", scale, ("tt", "utc"))
    dates = require_jd(jd)
    write = iso_text
    if scale == "utc":
        dates, write = _require_utc(dates), utc_text
    texts = [write(one, calendar, decimals) for one in tracked(dates.ravel().tolist(), "dates")]
    return np.array(texts, str).reshape(dates.shape) if dates.shape else texts[0]


def sidereal_time(when: Any) -> Real:
    """Greenwich apparent sidereal time, in radians in [0, 2π), from ERFA (IAU 2006/2000A).

    Add an east longitude and subtract an apparent right ascension to get an hour angle.

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads, from 1960. UT1 is taken as UTC, which is within 0.9 s.
    """
    jd = _require_utc(np.asarray(julian_date(when)))
    day, fraction, _ = erfa.ufunc.utcut1(*tt_to_utc(jd), 0.0)
    return plain(erfa.gst06a(day, fraction, jd, 0.0))


def _require_utc(jd: Array) -> Array:
    advice = "outside 1960–9999, so it has no UTC; give a date in that range"
    validation.require((jd >= FIRST_UTC) & (jd <= LAST_UTC), "the Julian date", jd, advice)
    return jd


def require_jd(jd: Any) -> Array:
    """Check an argument that is a Julian date in TT. Another library's date is converted."""
    if quantities.is_plain(jd) or _is_bare_integers(jd):
        dates = validation.finite("jd", jd)
        _warn_if_coarse(jd)
        return dates
    if isinstance(jd, str):
        raise ValueError(f"jd is {jd!r}; give a number, such as julian_date({jd!r})")
    return np.asarray(julian_date(jd))


def _warn_if_coarse(jd: Any) -> Any:
    if np.asarray(jd).dtype in ("<f4", ">f4"):
        warn("Julian dates in float32 are only good to six hours; keep them in float64")
    return jd


def _is_bare_integers(value: Any) -> bool:
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    return kind in ("i", "u") and not quantities.quantity(value)


def _julian_dates(when: Any, calendar: str | None, depth: int = 0) -> Any:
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
        _refuse_compact_dates(array)
    if array.dtype.kind in "iuf":
        return _warn_if_coarse(array)
    if array.dtype.kind == "M" and not np.isnat(array).any():
        return _from_datetime64(array, _zone_of(when), calendar)
    if array.dtype.kind in OBJECTS_AND_TEXT and array.shape:
        return _one_by_one(array.tolist(), calendar, depth)
    if array.dtype.kind in OBJECTS_AND_TEXT and isinstance(when, np.ndarray):
        return _one_by_one([array.item()], calendar, depth)[0]
    raise ValueError(f'the date is {when!r}; give text such as "1974-01-08", or a Julian date')


def _one_by_one(items: Any, calendar: str | None, depth: int) -> Array:
    if depth >= MAX_DIMENSIONS:
        raise ValueError("the lists of dates are nested too deeply; give a list of dates")
    dates = [_julian_dates(item, calendar, depth + 1) for item in tracked(items, "reading dates")]
    return validation.finite("the list of dates", dates)


def _refuse_compact_dates(numbers: Array) -> None:
    """Refuse integers such as 19740108, but only if all of them look like calendar dates."""
    if numbers.size and all(could_be_a_date(str(number)) for number in numbers.flat):
        first = int(numbers.flat[0])
        require_unambiguous(str(first), first)


def _refuse_year_month_day(items: Any) -> None:
    """Refuse (1974, 1, 8), which is unlikely to mean three Julian dates."""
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
    midnight = UNIX_EPOCH + days.astype(float)
    on_the_day = (array == days).all()
    needs_calendar = calendar == "julian" or (calendar is None and np.any(midnight < REFORM))
    if needs_calendar or scale != "tt":
        texts = np.datetime_as_string(days if on_the_day else array)
        return _julian_dates(np.char.add(texts, f" {scale}"), calendar)
    return midnight if on_the_day else midnight + (array - days) / np.timedelta64(1, "D")


def _zone_of(column: Any) -> str:
    """The time scale of a column. polars and Arrow convert one with a time zone to UTC."""
    in_polars = getattr(getattr(column, "dtype", None), "time_zone", None)
    in_arrow = getattr(getattr(column, "type", None), "tz", None)
    return "utc" if in_polars or in_arrow else "tt"


def _of_another_library(when: Any) -> Any:
    """The Julian date in TT of a value that has its own time scale or unit; otherwise None."""
    if quantities.is_plain(when):
        return None
    if quantities.is_a(when, "astropy", "Time"):
        return _from_astropy(when)
    if quantities.is_a(when, "skyfield", "Time"):
        return when.tt
    if quantities.is_a(when, "ephem", "Date"):
        return to_tt("ut", PYEPHEM_EPOCH, float(when))
    if given := quantities.quantity(when):
        if np.asarray(given.numbers).dtype.kind in "US":
            return None  # Text is parsed, whatever unit its column has.
        in_days = given.unit in ("d", "day", "days", "", "dimensionless") and given.chosen
        if not in_days:
            raise ValueError(
                f"the date is an amount, in {given.unit}, and not an instant; give a Julian date "
                'in days, or text such as "1974-01-08"'
            )
        return _warn_if_coarse(given.numbers)
    return None


def _from_astropy(when: Any) -> Any:
    if when.scale not in SCALES:
        raise ValueError(f"the date is on the scale {when.scale!r}; give it a scale such as 'tt'")
    if when.scale == "ut1":
        to_tt("utc", when.jd1, when.jd2)  # Refuses dates before UTC, where astropy guesses ΔT.
        when = when.tt
    return to_tt(when.scale, np.asarray(when.jd1), np.asarray(when.jd2))
