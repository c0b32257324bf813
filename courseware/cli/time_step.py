"""The interval between the rows of ``workbook moon``, as an exact number of seconds."""

import re
import unicodedata
import warnings
from decimal import Decimal
from fractions import Fraction

from course_lib.dates.calendars import SECONDS_IN_DAY

SECONDS: dict[str, int | Fraction] = {
    **dict.fromkeys(("w", "wk", "week", "weeks"), 7 * SECONDS_IN_DAY),
    **dict.fromkeys(("", "d", "day", "days"), SECONDS_IN_DAY),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    "ms": Fraction(1, 1000),
}
SHORTEST = Fraction(1, 100)
"""Seconds. A Julian date holds the time only to 40 µs."""

LONGEST_TEXT = 100

COINCIDENCE = Fraction(1, 100)
"""A decimal is read as p/q only if p × q × its last place is below this, to rule out chance."""

FLOAT_ROUNDING = Fraction(1, 10**15)
"""The relative error of a float. The last digits that Python prints for 1/24 are inexact."""

WARN_ABOVE = Fraction(1, 1000)
"""Seconds. If making a step exact changes it by more than this, a warning is given."""

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d\d?)?"
_PART = re.compile(rf"({_DECIMAL})(?: ?/ ?({_DECIMAL}))? ?([a-z]*) ?", re.ASCII)

_RESPELLINGS = {
    # Applied in order. Each rewrites a common notation as numbers with units.
    r"(?<=[a-z])[.,](?= |$)": "",  # "10 min.", and Python's "1 day, 2:00:00"
    r"(?<![^ ])(\d+):(\d\d):(\d\d(?:\.\d+)?)$": r"\1h\2m\3s",
    r"^(\d+):(\d\d)$": r"\1h\2m",
    r"^(\d+)h(\d\d)$": r"\1h\2m",
    r"^(\d+) (\d+/\d+)$": r"\1d \2d",  # "1 1/2"
    r"^(\d+) (\d+/\d+) ?([a-z]+)$": r"\1\3 \2\3",
    r"^p(.*?)t?((?<=t).*)?$": r"\1\2",  # ISO 8601
    r"^\+": "",
}


def step_seconds(written: str) -> Fraction:
    """The step in seconds, from "0.5" or "1/24" in days, "1h", "1h 30m", "01:30:00" or "PT1H"."""
    advice = 'give days, as in 0.5 or 1/24, or a unit, as in 1h, 30m or "1d 12h"'
    text = _tidied(written)
    if re.search(r"\d ?(?:y|mo)|^p[^t]*m", text):
        raise ValueError(f"--step is {written!r}, but months and years differ in length; {advice}")
    if len(text) <= LONGEST_TEXT:
        for pattern, respelling in _RESPELLINGS.items():
            text = re.sub(pattern, respelling, text)

    parts = _PART.findall(text[:LONGEST_TEXT])
    units = [unit for _, _, unit in parts]
    readable = parts and not _PART.sub("", text[:LONGEST_TEXT]) and len(text) <= LONGEST_TEXT
    if not readable or not set(units) <= set(SECONDS) or (len(parts) > 1 and "" in units):
        raise ValueError(f"--step is {written!r}; {advice}")
    if any(denominator and not Fraction(denominator) for _, denominator, _ in parts):
        raise ValueError(f"--step is {written!r}, which divides by zero; {advice}")

    step = meant = Fraction(0)
    for numerator, denominator, unit in parts:
        number = Fraction(numerator) / Fraction(denominator or 1)
        step += number * SECONDS[unit]
        exact = number if denominator else _fraction_meant(numerator, SECONDS[unit])
        meant += exact * SECONDS[unit]
    if meant < SHORTEST:
        raise ValueError(f"--step is {written!r}; give 0.01s or more")
    if abs(meant - step) > WARN_ABOVE:
        warnings.warn(
            f"--step {written} is taken as exactly {meant} s; for {float(step)} s, add a zero",
            stacklevel=1,
        )
    return meant


def _tidied(written: str) -> str:
    apart = re.sub("([¼-¾⅐-⅞])", r" \1", written)  # or 1½ would become 11/2
    text = unicodedata.normalize("NFKC", apart).replace("⁄", "/")
    return " ".join(text.lower().split())


def _fraction_meant(decimal: str, unit_seconds: int | Fraction) -> Fraction:
    """Read 0.04166667 days as 1/24, of which it is a rounding. Other decimals are unchanged."""
    number = Fraction(decimal)
    if decimal.endswith("0") and "." in decimal:
        return number
    last_place = Fraction(10) ** int(Decimal(decimal).as_tuple().exponent)
    last_place = max(last_place, FLOAT_ROUNDING * number)
    whole_seconds = (q for q in range(1, int(unit_seconds) + 1) if unit_seconds % q == 0)
    for q in whole_seconds:
        p = round(number * q)
        rounded_or_cut = -last_place / 2 <= Fraction(p, q) - number < last_place
        if p > 0 and rounded_or_cut and p * q * last_place <= COINCIDENCE:
            return Fraction(p, q)
    return number
