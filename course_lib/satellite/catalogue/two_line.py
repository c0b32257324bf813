"""Two-line element sets (TLE), with or without a name above them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from course_lib._support.progress import Progress
from course_lib.dates.calendars import day_number
from course_lib.satellite.catalogue.element_set import GeneralPerturbationsSet, Skipped, checked_set

LENGTH = 69  # columns in a line, of which the last is the checksum
FIRST_YEAR = 1957  # The year has two digits, and no set is older than the first satellite.
ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # In a catalogue number, these stand for 10, 11 and so on.
AGAIN = "copy it again, without changing its spaces"

_LINE = re.compile(
    r"[12]\s+[A-Z]?\d{1,5}[A-Z]?\s.*?\d\.\d{4}"
    r"|[12]\s(?=.*\d\.\d).{30}"  # with a damaged number
    r"|1 [A-Z\d]\d{4}[UCS]\b",  # cut short, as at the end of a broken download
    re.ASCII,
)
_NAME_MARK = re.compile(r"^0(?:\s+|$)")  # Space-Track numbers the name as line 0.

_ANGLE = r"[ \d]{2}\d\.\d{4}"
_POWER = r"[ +-][ \d]{5}[ +-]\d|\d{5}-\d\d| {8}"
_IN_COLUMNS = {
    "1": re.compile(
        r"1 (?P<number>[ \w]{5}). .{8} (?P<year>\d\d)(?P<day>[ \d]{3}\.\d{8}) [ +0-]\.\d{8} "
        rf"(?:{_POWER}) (?P<drag>{_POWER}) (?P<type>.) [ \d]{{4}}",
        re.ASCII,
    ),
    "2": re.compile(
        rf"2 (?P<number>[ \w]{{5}}) (?P<i>{_ANGLE}) (?P<raan>{_ANGLE}) (?P<e>[ \d]{{7}}) "
        rf"(?P<argp>{_ANGLE}) (?P<M>{_ANGLE}) (?P<n>[ \d]\d\.\d{{8}})[ \d]{{5}}",
        re.ASCII,
    ),
}

# The same fields when a web page or an email has turned each run of spaces into one.
_SHORT_ANGLE = r"\d{1,3}\.\d{4}"
_SHORT_POWER = r"(?:[+-]?\d{5}[ +-]\d|\d{5}-\d\d)"
_COLLAPSED = {
    "1": re.compile(
        r"1 (?P<number>[A-Z]?\d{1,5})[A-Z]? (?:[\w ]{1,8} )??(?P<year>\d\d)"
        rf"(?P<day>(?:\d| )?\d\d\.\d{{8}}| \d\.\d{{8}}) [+0-]?\.\d{{8}} (?:{_SHORT_POWER} )?"
        rf"(?P<drag>{_SHORT_POWER}) (?P<type>\w) \d{{1,5}}",
        re.ASCII,
    ),
    "2": re.compile(
        rf"2 (?P<number>[A-Z]?\d{{1,5}}) (?P<i>{_SHORT_ANGLE}) (?P<raan>{_SHORT_ANGLE}) "
        rf"(?P<e>\d{{7}}) (?P<argp>{_SHORT_ANGLE}) (?P<M>{_SHORT_ANGLE}) "
        r"(?P<n>\d\d?\.\d{8})(?: \d{1,5}|\d{6})",
        re.ASCII,
    ),
}


class _Line(NamedTuple):
    """A line of a set, its number in the file, and the text on the line before it."""

    text: str
    place: int
    title: str


def has_lines(text: str) -> bool:
    """Whether one line of text is a line of a set."""
    return bool(_LINE.match(text.strip()[:200]))


def read_sets(text: str) -> Iterator[GeneralPerturbationsSet | Skipped]:
    """Every set in the text. Other lines are ignored, except for a name just above a set."""
    unpaired: list[_Line] = []
    for line in _lines(text):
        if unpaired and _belong_together(unpaired[-1], line):
            yield from _report_unpaired(unpaired[:-1])
            first = unpaired[-1]
            try:
                yield _from_lines(first.title, first.text, line.text)
            except ValueError as fault:
                yield _skipped(first, str(fault))
            unpaired = []
        else:
            unpaired.append(line)
    yield from _report_unpaired(unpaired)


def read_pair(name: str, first: str, second: str) -> GeneralPerturbationsSet:
    """One set, from lines that were cells of a table."""
    if not (first.startswith("1") and second.startswith("2")):
        raise ValueError(f"the two lines of the set do not start with 1 and 2; {AGAIN}")
    return _from_lines(_NAME_MARK.sub("", name), first, second)


def catalogue_number(written: str) -> int | None:
    """The number, from its digits or from the Alpha-5 form, which goes up to 339,999."""
    written = written.strip().upper()
    if re.fullmatch(r"\d{1,9}", written, re.ASCII):
        return int(written)
    if re.fullmatch(rf"[{ALPHA_5}]\d{{4}}", written, re.ASCII):
        return 10_000 * (10 + ALPHA_5.index(written[0])) + int(written[1:])
    return None


def _lines(text: str) -> Iterator[_Line]:
    title = ""
    place = 1
    position = 0
    with Progress("reading element sets", len(text)) as progress:
        for found in re.finditer(r"\S[^\n]*", text):
            place += text.count("\n", position, found.start())
            position = found.start()
            progress(position)
            line = found[0].rstrip()
            if has_lines(line):
                yield _Line(line, place, title)
                title = ""
            else:
                title = "" if line.startswith("#") else _NAME_MARK.sub("", line)


def _belong_together(first: _Line, second: _Line) -> bool:
    """If both lines have a name above them, they come from two different, incomplete sets."""
    in_order = first.text[0] == "1" and second.text[0] == "2"
    return in_order and not (first.title and second.title)


def _report_unpaired(lines: list[_Line]) -> Iterator[Skipped]:
    for k, line in enumerate(lines):
        found = " and ".join(f"line {one.text[0]}" for one in lines[k : k + 2])
        rule = 'an element set has a line that starts with "1 " and then one that starts with "2 "'
        yield _skipped(line, f"{rule}; found {found}")


def _skipped(line: _Line, reason: str) -> Skipped:
    number = catalogue_number(line.text.split()[1].rstrip("UCS"))
    return Skipped(f"line {line.place}", line.title, number, reason)


def _from_lines(name: str, first: str, second: str) -> GeneralPerturbationsSet:
    one, two = _fields(first), _fields(second)
    # Where no space follows the mean motion, a digit lost from it looks like a lost checksum.
    if len(first) == LENGTH and len(second) == LENGTH - 1 and second[62:64].isdigit():
        _fields(second, checksum_needed=True)
    number = catalogue_number(one["number"])
    if number is None or number != catalogue_number(two["number"]):
        raise ValueError(
            f"line 1 is of satellite {one['number']} and line 2 of {two['number']}; copy them again"
        )
    epoch = _epoch(one["year"], one["day"])
    decimals = two["n"], "." + two["e"], two["i"], two["raan"], two["argp"], two["M"]
    values = [*(float(text.replace(" ", "0")) for text in decimals), _with_exponent(one["drag"])]
    name = name or f"satellite {one['number'].strip()}"
    return checked_set(name, number, epoch, one["type"], values)


def _fields(line: str, checksum_needed: bool = False) -> re.Match[str]:
    """The fields of a line, by their columns if it still has them."""
    kind = line[0]
    in_columns = _IN_COLUMNS[kind].match(line)
    # One digit too many is more likely to be a typing error than the start of a note.
    stray_digit = len(line) == LENGTH + 1 and line[-1].isdigit()
    if in_columns and not stray_digit:
        written = line[LENGTH - 1 : LENGTH].strip()
        if written or checksum_needed:
            _require_checksum(line[: LENGTH - 1], written or "nothing")
        return in_columns
    if collapsed := _COLLAPSED[kind].fullmatch(" ".join(line.split())):
        _require_checksum(line[:-1], line[-1])
        return collapsed
    if len(line) != LENGTH:
        raise ValueError(f"line {kind} of the set has {len(line)} characters, not 69; {AGAIN}")
    raise ValueError(f"line {kind} of the set has a character out of place; {AGAIN}")


def _require_checksum(body: str, written: str) -> None:
    """The checksum is the last digit of the sum of the digits, with 1 for each minus sign."""
    total = body.count("-") + sum(digit * body.count(str(digit)) for digit in range(1, 10))
    if written != str(total % 10):
        raise ValueError(
            f"line {body[0]} has a bad checksum: it ends in {written}, but its digits give "
            f"{total % 10}; {AGAIN}"
        )


def _epoch(two_digits: str, day_of_year: str) -> tuple[float, float]:
    """The Julian date in UTC, in two parts. Day 1.0 is the start of January 1."""
    year = FIRST_YEAR + (int(two_digits) - FIRST_YEAR) % 100
    day, _, decimals = day_of_year.replace(" ", "0").partition(".")
    if int(day) > 367:
        raise ValueError(f"the set's epoch is on day {int(day)} of its year; {AGAIN}")
    return day_number(year, 1, int(day), "gregorian") - 0.5, float(f"0.{decimals}")


def _with_exponent(field: str) -> float:
    """Read "-12345-4" as −0.12345e-4. If the exponent has two digits, there is no leading sign."""
    if re.fullmatch(r"\d{5}-\d\d", field):
        return float(f"0.{field[:5]}e{field[5:]}")
    field = field.rjust(8)
    sign = "-" if field[0] == "-" else ""
    digits = field[1:6].replace(" ", "0")
    exponent = field[6:].replace(" ", "0")
    return float(f"{sign}0.{digits}e{exponent}")
