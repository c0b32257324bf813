"""Parsing dates as people, almanacs and JPL Horizons write them. See docs/command.md."""

import datetime
import re
import reprlib
import unicodedata
from decimal import Decimal
from typing import Any, NamedTuple

from course_lib.dates.calendars import REFORM, SECONDS_IN_DAY, day_number
from course_lib.dates.scales import CIVIL, SCALES, to_tt, utc_from_clock

MAX_TEXT_LENGTH = 200  # characters
MJD_EPOCH = 2400000.5
ORDINAL_EPOCH = 1721425  # the Julian day number of Python's ordinal day 0

PLAUSIBLE = (2305447.5, 2597641.5)
"""The Julian dates of 1600 and 2400. A number between them is taken as a Julian date."""

MONTHS = "january february march april may june july august september october november december"
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"

_YEAR = r"(?P<y>[-+]?\d{3,6})"
_DAY = r"(?P<d>\d\d?(?:\.\d+)?)"
_NAME = r"(?P<m>[a-z]{3,9})\.?"
_DATES = (
    rf"{_YEAR} ?[-/.年 ] ?(?P<m>\d\d?) ?[-/.月 ] ?{_DAY}[日d]?",
    rf"{_YEAR},?[-/ ]?{_NAME}[-/ ]?{_DAY}d?",
    rf"{_DAY}(?:st|nd|rd|th)?[-/ ]?{_NAME},?[/ -]?{_YEAR}",
    rf"{_NAME} ?{_DAY}(?:st|nd|rd|th)?(?:, ?| ){_YEAR}",
    r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
    r"(?P<y>\d{4})-(?P<ordinal>\d{3})",
    r"(?P<week>\d{4}-?w\d\d-?\d)",
)
_SCALE = "|".join(sorted(SCALES, key=len, reverse=True))
_TIME = (
    r"(?:(?:t|,? (?:at )?)(?P<h>\d\d?)(?::?(?P<min>\d\d)(?::?(?P<s>\d\d(?:[.,]\d+)?))?|h)?"
    r"(?: ?(?P<half>[ap]m))?)?"
    rf"(?: ?(?P<zone>{_SCALE}|(?:utc|ut|gmt|(?<=[\d ]))(?P<offset>[-+]\d\d?(?::?\d\d)?)))?"
)
_PATTERNS = [re.compile(date + _TIME, re.ASCII) for date in _DATES]

_SPELLINGS = {
    # Substitutions, applied in order, that turn what people write into the forms above.
    r"^(['\"])(.*)\1$": r"\2",  # Horizons's input is quoted,
    r" ?,$": "",  # and its CSV has a comma after each cell.
    r"(?<![a-z.])([ue])\. ?t\.?(?=$|\))": r"\1t",
    r"\bu\.t\.c\.?|\bg\.m\.t\.?": "utc",
    r"(?<![a-z])([ap])\. ?m\.?": r"\1m",
    rf" ?\(({_SCALE})\)": r" \1",
    r"^([\d.]+) ?(m?jd)\b": r"\2 \1",
    r"^(m?jd)[ _]?([a-z]+)": r"\1\2",
    r"(?<=\d)([dhms])(\.\d+)": r"\2\1",  # The almanacs put the unit over the point: 12h.5.
    r"(?<=\d)d(?=\d\d?h)": "d ",
    r"^(\w+ \w+ \d\d?) (\d\d:\d\d:\d\d(?: \w+)?) (\d{4})$": r"\1 \3 \2",  # C's ctime
}
_RESPELLINGS = [(re.compile(written), meant) for written, meant in _SPELLINGS.items()]
_ALMANAC_TIME = re.compile(
    r"(?<![\d.:])(?P<h>\d\d?(?:\.\d+)?)h"
    r"(?: ?(?P<min>\d\d?(?:\.\d+)?)(?:m(?: ?(?P<s>\d\d?(?:\.\d+)?)s)?|(?<=h\d\d)\b))?"
)
_JD_AND_DATE = re.compile(rf"(-?\d+\.\d+) ?[=,] ?(?:a\.d|b\.c)\. [^=+]*?\d( (?:{_SCALE}))?")
"""Horizons gives both: "2458849.5 = A.D. 2020-Jan-01 00:00:00.0000 TDB"."""

_JULIAN = re.compile(
    rf"(?:(?P<kind>m?jd)(?P<before>{_SCALE}|e)?[ =:]*)?"
    rf"(?P<whole>[-+]?\d{{1,9}})(?P<fraction>\.\d*)?(?: ?(?P<zone>{_SCALE}))?",
    re.ASCII,
)
_ERA = re.compile(r"(?<![a-z])(?:b\.? ?c\.?(?:e\.?)?|a\.? ?d\.?|c\.? ?e\.?|^b(?=\d))(?![a-z])")


class Instant(NamedTuple):
    """A Julian date in two parts, on the scale that the text named, or "" if it named none."""

    scale: str
    day: float
    fraction: float


def from_text(original: str, calendar: str | None) -> float:
    """The Julian date in TT."""
    scale, day, fraction = read_instant(original, calendar)
    try:
        return float(to_tt(scale or "tt", day, fraction))
    except ValueError as error:
        raise ValueError(f"the date {original!r} cannot be used: {error}") from None


def read_instant(original: str, calendar: str | None) -> Instant:
    text = _normalised(original)
    if both := _JD_AND_DATE.fullmatch(text):
        text = f"jd {both[1]}{both[2] or ''}"
    number = _JULIAN.fullmatch(text)
    if number and (number["kind"] or re.fullmatch(r"\d{6,7}", number["whole"])):
        return _from_julian(number, original)

    weekday, text = _without_weekday(text)
    era, text = _without_era(text)
    if re.match(r"\d\d?[-/. ]\d\d?[-/. ]\d", text):
        raise ValueError(
            f"the date {original!r} is ambiguous; put the whole year first, as in 1974-04-03, "
            "or name the month"
        )
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS)), None)
    if not found:
        raise ValueError(
            f'cannot read the date {original!r}; write it as "1974-01-08T12:00", '
            '"1974 January 8.5", "JD 2442056.0" or "MJD 42055.5", with Z or an offset for UTC'
        )
    try:
        day, fraction = _day(found.groupdict(), era, calendar)
        if weekday and not WEEKDAYS.split()[day % 7].startswith(weekday):
            raise ValueError(f"that day is a {WEEKDAYS.split()[day % 7].title()}")
        return _with_time(day, fraction, found.groupdict())
    except ValueError as error:
        raise ValueError(f"the date {original!r} cannot be used: {error}") from None


def require_unambiguous(digits: str, shown: Any) -> None:
    """Refuse a number that could be a calendar date and is unlikely to be a Julian date."""
    if could_be_a_date(digits):
        raise ValueError(
            f"the date {shown!r} is ambiguous: it may be a calendar date, or a Julian date far "
            f'from now; write it as "1974-01-08", or as "JD {digits}"'
        )


def could_be_a_date(digits: str) -> bool:
    """Whether it could be a year, or a day, month and year written without separators."""
    if not digits.isdigit() or PLAUSIBLE[0] <= int(digits) <= PLAUSIBLE[1]:
        return False
    year = r"(?:1[5-9]|2[0-3])\d\d"
    month = r"(?:0[1-9]|1[0-2])"
    day = r"(?:0[1-9]|[12]\d|3[01])"
    day_of_year = r"(?:[0-2]\d\d|3[0-5]\d|36[0-6])"
    forms = (
        rf"{year}(?:{month})?",
        rf"(?:\d\d|{year}){month}{day}",
        rf"(?:{day}{month}|{month}{day})(?:\d\d|{year})",
        rf"[1-9](?:{month}|{day})(?:19|20)\d\d",  # A spreadsheet has dropped the first zero.
        rf"(?:19|20)\d\d{day_of_year}",
    )
    return any(re.fullmatch(form, digits) for form in forms)


def _normalised(original: str) -> str:
    text = unicodedata.normalize("NFKC", original).lower()
    text = re.sub("[−–‐‑]", "-", text)
    text = "".join(str(unicodedata.decimal(c, c)) for c in text) if not text.isascii() else text
    text = " ".join(text.split())
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(f"cannot read the date {reprlib.repr(original)}; give one date at a time")
    for pattern, respelling in _RESPELLINGS:
        text = pattern.sub(respelling, text)
    return _ALMANAC_TIME.sub(_clock, text)


def _clock(almanac: re.Match[str]) -> str:
    """The almanacs' "12h 30m 5.5s" as 12:30:05.5. Only the last part may have decimals."""
    parts = [part for part in almanac.groups() if part]
    if "." in "".join(parts[:-1]):
        return almanac[0]
    hour, minute, second = map(Decimal, almanac.groups("0"))
    hour, of_hour = divmod(hour, 1)
    minute, of_minute = divmod(minute + 60 * of_hour, 1)
    return f"{hour}:{minute:02}:{second + 60 * of_minute:012.9f}"


def _without_weekday(text: str) -> tuple[str, str]:
    first = re.match(r"([a-z]{3,9})\.?,? ", text)
    if first and any(name.startswith(first[1]) for name in WEEKDAYS.split()):
        return first[1], text[first.end() :]
    return "", text


def _without_era(text: str) -> tuple[str, str]:
    """The era, as "bc", "ad" or "", and the rest. Beside an era, a year may have few digits."""
    found = _ERA.search(text)
    if not found:
        return "", text
    before, after = text[: found.start()].strip(), text[found.end() :].strip()
    era = "bc" if found[0][0] == "b" else "ad"
    without_clock = re.sub(r"\d+:[\d:.]+|\.\d+", "", text)
    year_is_short = not re.search(r"\d{3}", without_clock)
    month_is_named = re.search(r"[a-z]{3}", re.sub(rf"\b(?:{_SCALE})\b", "", f"{before} {after}"))
    if year_is_short and month_is_named:
        if before and not re.match(r"\d\d?(?![\d:])", after):  # "15 March 44 BC", "44 BC March 15"
            before = re.sub(r"\d+$", _in_four_digits, before)
        else:  # "24 August AD 79", "AD 79 August 24"
            after = re.sub(r"^\d+", _in_four_digits, after)
    return era, f"{before} {after}".replace(" ,", ",").strip()


def _in_four_digits(year: re.Match[str]) -> str:
    return year[0].zfill(4)


def _from_julian(number: re.Match[str], original: str) -> Instant:
    if not number["kind"]:
        require_unambiguous(number["whole"], original)
    names = (name for name in (number["before"], number["zone"]) if name)
    scales = {SCALES.get(name, "tt") for name in names}  # JDE, the Julian ephemeris date, is in TT
    if len(scales) > 1:
        raise ValueError(f"the date {original!r} names two time scales; leave one out")
    day = float(number["whole"])
    fraction = float("0" + (number["fraction"] or ""))
    if number["whole"][0] == "-":
        fraction = -fraction
    if number["kind"] == "mjd":
        day += MJD_EPOCH
    return Instant(scales.pop() if scales else "", day, fraction)


def _day(fields: dict[str, Any], era: str, calendar: str | None) -> tuple[int, float]:
    """The Julian day number, and the fraction of a day that was given with it."""
    if fields.get("week"):
        if era == "bc":
            raise ValueError("ISO weeks begin with the year 1")
        return datetime.date.fromisoformat(fields["week"].upper()).toordinal() + ORDINAL_EPOCH, 0.0
    year = _astronomical_year(int(fields["y"]), era)
    written = fields.get("m") or "1"
    month = _month(written)
    day, fraction = divmod(float(fields.get("ordinal") or fields["d"]), 1)
    kind = calendar or "gregorian"
    number = day_number(year, month, int(day), kind)
    if calendar is None and number < REFORM:
        raise ValueError("before 1582-10-15 the calendar must be named, as julian or gregorian")

    if fields.get("ordinal") or month == 12:
        too_late = day_number(year + 1, 1, 1, kind)
    else:
        too_late = day_number(year, month + 1, 1, kind)
    too_early = day == 0 and written.isdigit()  # The almanacs' "January 0.5" is in December.
    if number >= too_late or too_early:
        raise ValueError(f"there is no such day in the {kind.title()} calendar")
    return number, fraction


def _astronomical_year(year: int, era: str) -> int:
    if era and year < 1:
        raise ValueError("years B.C. and A.D. start at 1; leave out the era or the sign")
    return 1 - year if era == "bc" else year


def _month(written: str) -> int:
    for number, name in enumerate(MONTHS.split(), 1):
        if name.startswith(written) or (written.isdigit() and int(written) == number):
            return number
    raise ValueError("there is no such month")


def _with_time(number: int, fraction: float, fields: dict[str, Any]) -> Instant:
    if fields["h"] and fraction:
        raise ValueError("give a fraction of the day or a time of day, not both")
    if fields["offset"] and not fields["h"] and fields["zone"] == fields["offset"]:
        raise ValueError("an offset from UTC needs a time of day")
    scale = "utc" if fields["offset"] else SCALES.get(fields["zone"], "")
    offset = _offset_minutes(fields["offset"])
    if fields["half"] and fields["zone"] == "et":
        raise ValueError("ET may be Eastern Time or ephemeris time; write an offset, or TT")
    if not fields["h"] and not offset:
        return Instant(scale, number - 0.5, fraction)
    if not fields["h"]:  # Turn the fraction into a local time of day, and then apply the offset.
        minutes, second = divmod(fraction * SECONDS_IN_DAY, 60)
        return Instant(scale, *utc_from_clock(number, int(minutes) - offset, second))

    hour = _hour(fields)
    minute = int(fields["min"] or 0)
    second = float((fields["s"] or "0").replace(",", "."))
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second >= 61:
        raise ValueError("there is no such time of day")
    if scale in CIVIL:
        return Instant(scale, *utc_from_clock(number, 60 * hour + minute - offset, second))
    if second >= 60:
        advice = (
            "write UTC in place of that scale" if scale else "with no zone this is TT, so add Z"
        )
        raise ValueError(f"only UTC has leap seconds; if this is one, {advice}")
    return Instant(scale, number - 0.5, (3600 * hour + 60 * minute + second) / SECONDS_IN_DAY)


def _hour(fields: dict[str, Any]) -> int:
    hour = int(fields["h"])
    if not fields["half"]:
        return hour
    if not 1 <= hour <= 12:
        raise ValueError("there is no such time of day")
    return hour % 12 + (12 if fields["half"] == "pm" else 0)


def _offset_minutes(offset: str | None) -> int:
    if not offset:
        return 0
    digits = offset[1:].replace(":", "")
    hours = int(digits if len(digits) <= 2 else digits[:-2])
    minutes = 0 if len(digits) <= 2 else int(digits[-2:])
    if hours > 23 or minutes > 59:
        raise ValueError("there is no such offset from UTC")
    total = 60 * hours + minutes
    return -total if offset[0] == "-" else total
