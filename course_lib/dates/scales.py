"""Converting other time scales to TT, with ERFA. Workbook chapter 14.

A Julian date is in two parts here, as in ERFA. On a day with a leap second, a fraction of the UTC
day is a fraction of its 86,401 seconds.
"""

import warnings
from typing import Any

import erfa
import numpy as np

from course_lib.dates.calendars import SECONDS_IN_DAY, day_number, iso_text, year_month_day

SCALES = {
    # What people write, and the scale that they mean.
    **dict.fromkeys(("tt", "tdt", "td", "et"), "tt"),
    **dict.fromkeys(("utc", "z", "gmt"), "utc"),
    **{name: name for name in ("ut", "ut1", "tdb", "tai", "gps", "tcg", "tcb")},
}
CIVIL = ("utc", "ut", "ut1")
"""The scales that follow the Earth's rotation. All three are treated as UTC."""

FIRST_UTC = 2436934.5  # 1960 January 1
LAST_UT = 2469807.5  # 2050 January 1; by then UT may be tens of seconds from today's UTC
GPS_BEHIND_TAI = 19 / SECONDS_IN_DAY

DUBIOUS_YEAR = 1  # ERFA's status for a date that its table of leap seconds does not cover
ADD_DELTA_T = "add ΔT = TT − UT for that date, and give the result in TT, with no zone"


def to_tt(scale: str, day: Any, fraction: Any) -> Any:
    """The Julian date in TT of ``day + fraction`` on a scale."""
    if scale == "tt":
        return day + fraction
    if scale in CIVIL:
        _require_utc(scale, day + fraction)
        jd, status = utc_to_tt(day, fraction)
        if np.any(status < 0):
            raise ValueError(f"that is too far ahead for UTC; {ADD_DELTA_T}")
        if np.any(status == DUBIOUS_YEAR):
            warn("future leap seconds, and so ΔT, are unknown; no leap second is assumed")
        return jd
    if scale == "gps":
        return sum(erfa.taitt(day, fraction + GPS_BEHIND_TAI))
    if scale == "tai":
        return sum(erfa.taitt(day, fraction))
    if scale == "tcg":
        return sum(erfa.tcgtt(day, fraction))
    if scale == "tcb":
        day, fraction = erfa.tcbtdb(day, fraction)
    at_earths_centre = erfa.dtdb(day, fraction, 0.0, 0.0, 0.0, 0.0)  # TDB − TT, under 2 ms
    return sum(erfa.tdbtt(day, fraction, at_earths_centre))


def utc_to_tt(day: Any, fraction: Any) -> tuple[Any, Any]:
    """The Julian date in TT, unchecked, and ERFA's status."""
    atomic_day, atomic_fraction, status = erfa.ufunc.utctai(day, fraction)
    day, fraction, _ = erfa.ufunc.taitt(atomic_day, atomic_fraction)
    return day + fraction, status


def tt_to_utc(jd: Any) -> tuple[Any, Any]:
    """UTC as a Julian date in two parts. Future leap seconds are unknown, and none is assumed."""
    day, fraction, _ = erfa.ufunc.taiutc(*erfa.tttai(jd, 0.0))
    return day, fraction


def utc_text(jd: float, calendar: str, decimals: int) -> str:
    """ISO 8601 text in UTC, for a Julian date in TT. In a leap second, the seconds show 60."""
    places = min(decimals, 9)  # ERFA's limit, which is far beyond the precision of a Julian date
    year, month, day, (h, m, s, ticks), _ = erfa.ufunc.d2dtf("UTC", places, *tt_to_utc(jd))
    noon = iso_text(day_number(int(year), int(month), int(day), "gregorian"), calendar, 0)
    fraction = f".{ticks:0{places}}" + "0" * (decimals - places) if decimals else ""
    return f"{noon.removesuffix('12:00:00')}{h:02}:{m:02}:{s:02}{fraction}Z"


def utc_from_clock(number: int, minutes: int, second: float) -> tuple[float, float]:
    """The Julian date in UTC of a time of day. The minutes may run into another day."""
    days, minutes = divmod(minutes, 24 * 60)
    year, month, day = year_month_day(number + days, "gregorian")
    hour, minute = divmod(minutes, 60)
    if number + days < FIRST_UTC:
        return number + days - 0.5, (60 * minutes + second) / SECONDS_IN_DAY
    whole, fraction, status = erfa.ufunc.dtf2d("UTC", year, month, day, hour, minute, second)
    if status not in (0, DUBIOUS_YEAR):
        raise ValueError("there was no leap second then")
    return whole, fraction


def _require_utc(scale: str, jd: Any) -> None:
    """UT is within 0.9 s of UTC only while leap seconds are in use."""
    if np.any(jd < FIRST_UTC):
        raise ValueError(f"UTC did not exist before 1960, so ΔT is needed; {ADD_DELTA_T}")
    if scale != "utc" and np.any(jd >= LAST_UT):
        raise ValueError(f"UT from 2050 on cannot be taken as UTC, so ΔT is needed; {ADD_DELTA_T}")
    if scale == "ut1":
        warn("UT1 is taken as UTC, which may differ from it by 0.9 s")


def warn(message: str) -> None:
    warnings.warn(message, stacklevel=1)  # From one place, so that a notebook shows it once.
