"""Calendars and time scales.

A date with no zone is in TT, the successor of ephemeris time. Years are astronomical: the year
before 1 is 0. Before 1582 October 15 the calendar must be named.
"""

import datetime
import re
import unicodedata
import warnings
from typing import Any

import numpy as np

from course_lib import _checks
from course_lib._arrays import Real, plain

__all__ = ["calendar_date", "julian_date"]

CALENDARS = ("gregorian", "julian")
REFORM = 2299160.5
MONTHS = "january february march april may june july august september october november december"

_YEAR, _DAY, _NAME = r"(?P<y>[-+]?\d{3,6})", r"(?P<d>\d\d?(?:\.\d+)?)", r"(?P<m>[a-z]{3,9})\.?"
_DATES = (
    rf"{_YEAR} ?[-/.年 ] ?(?P<m>\d\d?) ?[-/.月 ] ?{_DAY}日?",
    rf"{_YEAR}[-/ ]?{_NAME}[-/ ]?{_DAY}",
    rf"{_DAY}(?:st|nd|rd|th)?[-/ ]?{_NAME},?[/ -]?{_YEAR}",
    rf"{_NAME} ?{_DAY}(?:st|nd|rd|th)?(?:, ?| ){_YEAR}",
    r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
    r"(?P<y>\d{4})-(?P<ordinal>\d{3})",
    r"(?P<week>\d{4}-?w\d\d-?\d)",
)
_TIME = (
    r"(?:(?:t|,? )(?P<h>\d\d?)(?::?(?P<min>\d\d)(?::?(?P<s>\d\d(?:[.,]\d+)?))?|h)?"
    r"(?: ?(?P<half>[ap]m))?)?"
    r"(?: ?(?P<zone>tt|et|z|(?:utc|gmt)|(?:utc|gmt|(?<=[\d ]))(?P<offset>[-+]\d\d?(?::?\d\d)?)))?"
)


def julian_date(when: Any, calendar: str | None = None) -> Real:
    """The Julian date in TT of a date, or of an array of them.

    ``when`` is a number (a Julian date already), a datetime, a date, a numpy datetime64, or text
    such as "1974-01-08T12:00", "1974/1/8", "1974 January 8.5" or "JD 2442056.0". With Z, UTC or an
    offset it is converted from UTC. ``calendar`` is "gregorian" or "julian".
    """
    if calendar is not None:
        _checks.one_of("calendar", calendar, CALENDARS)
    mixed = isinstance(when, list | tuple)
    array = np.asarray(when, dtype=object if mixed else None)
    if array.dtype.kind in "iuf":
        return plain(_checks.finite("the Julian date", array))
    if array.dtype.kind == "M" and not np.isnat(array).any():
        days = array.astype("M8[D]")
        fraction = (array - days) / np.timedelta64(1, "D") if (array != days).any() else 0.0
        jd = 2440587.5 + days.astype(float) + fraction
        if calendar == "gregorian" or (calendar is None and np.all(jd >= REFORM)):
            return plain(jd)
    return plain(
        np.array([_one(item, calendar) for item in array.flat], float).reshape(array.shape)
    )


def calendar_date(jd: float, calendar: str = "gregorian", decimals: int = 0) -> str:
    """A Julian date as ISO 8601 text, on the same time scale, with decimals of a second."""
    _checks.one_of("calendar", calendar, CALENDARS)
    whole, fraction = divmod(float(_checks.finite("jd", jd)) + 0.5, 1)
    per_second = 10**decimals
    carry, ticks = divmod(round(fraction * 86400 * per_second), 86400 * per_second)
    days = int(whole) + carry + 32082
    if calendar == "gregorian":
        centuries = (4 * (days - 38) + 3) // 146097
        days += centuries - centuries // 4 - 38
    year = (4 * days + 3) // 1461
    days -= 1461 * year // 4
    month = (5 * days + 2) // 153
    year, month, day = (
        year - 4800 + month // 10,
        (month + 2) % 12 + 1,
        days - (153 * month + 2) // 5 + 1,
    )
    seconds, rest = divmod(ticks, per_second)
    clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{year:0{4 + (year < 0)}}-{month:02}-{day:02}T{clock}" + (
        f".{rest:0{decimals}}" if decimals else ""
    )


def _day_number(year: int, month: int, day: int, calendar: str) -> int:
    """The Julian date at noon. Years are counted from March, which puts the leap day last."""
    year, month = year + 4800 - (month < 3), (month + 9) % 12
    days = day + (153 * month + 2) // 5 + 365 * year + year // 4 - 32083
    return days + (38 - year // 100 + year // 400 if calendar == "gregorian" else 0)


def _one(when: Any, calendar: str | None) -> float:
    if isinstance(when, np.ndarray) and when.ndim == 0:
        when = when[()]
    if isinstance(when, int | float | np.integer | np.floating) and not isinstance(when, bool):
        return float(_checks.finite("the Julian date", when))
    if isinstance(when, np.datetime64) and not np.isnat(when):
        coarse = np.datetime_data(when.dtype)[0] in "YMW"
        when = str(when.astype("M8[D]") if coarse else when)
    elif isinstance(when, datetime.date):
        when = when.isoformat()
    if not isinstance(when, str):
        raise ValueError(f'the date is {when!r}; give text such as "1974-01-08", or a Julian date')
    return _parse(str(when), calendar)


def _parse(original: str, calendar: str | None) -> float:
    text = " ".join(unicodedata.normalize("NFKC", original).replace("−", "-").lower().split())
    if number := re.fullmatch(
        r"(m?jd)[ =:]*([-+]?\d+\.?\d*)(?: ?(tt|et|utc|z))?|(\d{6,7}(?:\.\d*)?)", text
    ):
        jd = float(number[2] or number[4]) + (2400000.5 if number[1] == "mjd" else 0)
        return (
            _parse(calendar_date(jd, decimals=6) + "Z", "gregorian")
            if number[3] in ("utc", "z")
            else jd
        )
    if re.match(r"\d\d?[-/. ]\d\d?[-/. ]\d", text):
        raise ValueError(
            f"the date {original!r} is ambiguous; put the whole year first, as in 1974-04-03, "
            "or name the month"
        )
    found = next(filter(None, (re.fullmatch(pattern + _TIME, text) for pattern in _DATES)), None)
    if not found:
        raise ValueError(
            f'cannot read the date {original!r}; write it as "1974-01-08T12:00", '
            '"1974 January 8.5" or "JD 2442056.0", with Z or an offset if it is not in TT'
        )
    try:
        return _from_fields(found.groupdict(), calendar)
    except ValueError as fault:
        raise ValueError(f"the date {original!r} cannot be used: {fault}") from None


def _from_fields(fields: dict[str, Any], calendar: str | None) -> float:
    number, fraction = _day(fields, calendar)
    hour, minute = int(fields["h"] or 0), int(fields["min"] or 0)
    second = float((fields["s"] or "0").replace(",", "."))
    if fields["half"]:
        hour = hour % 12 + 12 * (fields["half"] == "pm") if 1 <= hour <= 12 else 99
    in_tt = fields["zone"] in (None, "tt", "et")
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second >= (60 if in_tt else 61):
        raise ValueError("there is no such time of day")
    if fields["h"] and fraction:
        raise ValueError("give a fraction of the day or a time of day, not both")
    if fields["offset"] and not fields["h"] and fields["zone"] == fields["offset"]:
        raise ValueError("an offset from UTC needs a time of day")
    if fraction:
        minute, second = int(fraction * 1440), fraction * 1440 % 1 * 60
    if in_tt:
        return number - 0.5 + (3600 * hour + 60 * minute + second) / 86400
    return _from_utc(number, 60 * hour + minute - _offset_minutes(fields["offset"]), second)


def _day(fields: dict[str, Any], calendar: str | None) -> tuple[int, float]:
    """The day's number, and the fraction given with it."""
    if fields.get("week"):
        return datetime.date.fromisoformat(fields["week"].upper()).toordinal() + 1721425, 0.0
    year, name, kind = int(fields["y"]), fields.get("m") or "1", calendar or "gregorian"
    named = [k for k, month in enumerate(MONTHS.split(), 1) if month.startswith(name)]
    month = int(name) if name.isdigit() else named[0] if named else 0
    day, fraction = divmod(float(fields.get("ordinal") or fields["d"]), 1)
    if not 1 <= month <= 12:
        raise ValueError("there is no such month")
    number, months = _day_number(year, month, int(day), kind), 12 if fields.get("ordinal") else 1
    if calendar is None and number < REFORM:
        raise ValueError("before 1582-10-15 the calendar must be named, as julian or gregorian")
    following = _day_number(
        year + (month + months - 1) // 12, (month + months - 1) % 12 + 1, 1, kind
    )
    # The almanacs' "January 0.5" is the last day of December.
    if number >= following or (day == 0 and not named):
        raise ValueError(f"there is no such day in the {kind.title()} calendar")
    return number, fraction


def _offset_minutes(offset: str | None) -> int:
    digits = (offset or "+0")[1:].replace(":", "")
    hours, minutes = (int(digits[:-2]), int(digits[-2:])) if len(digits) > 2 else (int(digits), 0)
    if hours > 23 or minutes > 59:
        raise ValueError("there is no such offset from UTC")
    return (60 * hours + minutes) * (-1 if offset and offset[0] == "-" else 1)


def _from_utc(day_number: int, minutes: int, second: float) -> float:
    import erfa

    days, minutes = divmod(minutes, 1440)
    if day_number + days < 2436935:
        raise ValueError("UTC did not exist before 1960; give the time in TT, with no zone")
    date = erfa.jd2cal(day_number + days, 0)[:3]
    *utc, status = erfa.ufunc.dtf2d("UTC", *date, minutes // 60, minutes % 60, second)
    if status not in (0, 1):
        raise ValueError("there was no leap second then")
    if status == 1:
        warnings.warn("future leap seconds are unknown, and none is assumed", stacklevel=6)
    return float(sum(erfa.taitt(*erfa.ufunc.utctai(*utc)[:2])))
