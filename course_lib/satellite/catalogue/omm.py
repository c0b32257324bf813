"""Orbit Mean-Elements Messages (CCSDS 502.0), as JSON, CSV, KVN or XML.

sgp4's own reader is not used, because it has no KVN, reads only one form of the epoch, needs
fields that the standard makes optional, and checks neither the theory nor the units.
"""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from xml.parsers import expat

from course_lib._support.progress import Progress, tracked
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.dates.text import read_instant
from course_lib.satellite.catalogue.element_set import GeneralPerturbationsSet, Skipped, checked_set
from course_lib.satellite.catalogue.two_line import catalogue_number, read_pair

Message = Mapping[str, Any]

UNITS = {  # in the order in which ``checked_set`` takes them
    "MEAN_MOTION": "rev/day",
    "ECCENTRICITY": "",
    "INCLINATION": "deg",
    "RA_OF_ASC_NODE": "deg",
    "ARG_OF_PERICENTER": "deg",
    "MEAN_ANOMALY": "deg",
    "BSTAR": "1/er",
}

CONVENTIONS = {
    # What each must be, if it is given. CelesTrak's JSON and CSV leave them out.
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SGP", "SDP4", "SGP4/SDP4", "TLE"),
    "REF_FRAME": ("TEME", "TEME OF DATE"),
    "TIME_SYSTEM": ("UTC",),
    "CENTER_NAME": ("EARTH",),
}
OTHERS = ("OBJECT_NAME", "NORAD_CAT_ID", "EPOCH", "EPOCH_MICROSECONDS", "EPHEMERIS_TYPE")
LINES = ("TLE_LINE0", "TLE_LINE1", "TLE_LINE2")  # Some of Space-Track's downloads have only these.
ONLY_IN_XP = ("BTERM", "AGOM")  # fields that only a set for SGP4-XP has
KEYS = frozenset({*UNITS, *CONVENTIONS, *OTHERS, *LINES, *ONLY_IN_XP, "ERROR"})

# Every download of messages contains one of these words, and so does the heading of a CSV file.
MARKERS = ("MEAN_ANOMALY", "mean_anomaly", "TLE_LINE1", "tle_line1")
RECORDS = ("segment", "item", "row")  # the XML elements that hold one set
MISSING = ("", "nan", "<NA>")  # a missing value, including the ways in which pandas writes it
XML_BLOCK = 1 << 20  # characters


def messages_in(text: str) -> Iterable[Message] | None:
    """The messages, or None if the text is in none of the four forms."""
    if re.match(r"\s*(?:\{|\[\s*[\]{])", text):
        return _from_json(text)
    if not any(word in text for word in (*MARKERS, "<!ENTITY")):
        return None
    if re.match(r"\s*<", text):
        return _from_xml(text)
    if text.lstrip().startswith("This XML file"):  # A browser's notice was copied with it.
        return _from_xml(text[text.find("<") :])
    if re.search(r"MEAN_ANOMALY[ \t]*=", text):
        return _from_kvn(text)
    return _from_csv(text)


def read_sets(messages: Iterable[Any]) -> Iterator[GeneralPerturbationsSet | Skipped]:
    for count, message in enumerate(messages, 1):
        fields = _used_fields(message)
        name = fields.get("OBJECT_NAME", "")
        number = catalogue_number(fields.get("NORAD_CAT_ID", "").removesuffix(".0"))
        try:
            yield _from_fields(name, number, fields)
        except ValueError as fault:
            yield Skipped(f"set {count}", name, number, str(fault))


def _used_fields(message: Any) -> dict[str, str]:
    """The fields that we use and that are not empty, as text."""
    pairs = message.items() if isinstance(message, Mapping) else ()
    named = ((str(key).strip().upper(), value) for key, value in pairs if value is not None)
    fields = {key: str(value).strip() for key, value in named if key in KEYS}
    # An orbital element that is NaN is kept, so that the error message can say so.
    elements = UNITS.keys() - {"BSTAR"}
    return {k: x for k, x in fields.items() if x and (k in elements or x not in MISSING)}


def _from_fields(name: str, number: int | None, fields: dict[str, str]) -> GeneralPerturbationsSet:
    if "ERROR" in fields and "EPOCH" not in fields:
        raise ValueError(f"the server answered {fields['ERROR'][:200]!r}; download it again")
    for key in ONLY_IN_XP:
        if key in fields and "BSTAR" not in fields:
            raise ValueError(f"the set has {key}, so it is not for SGP4; give one with BSTAR")
    for key, allowed in CONVENTIONS.items():
        if fields.get(key, allowed[0]).upper() not in allowed:
            advice = f"so the set is not for SGP4; give one with {allowed[0]}"
            raise ValueError(f"{key} is {fields[key]!r}, {advice}")
    if "TLE_LINE1" in fields and "MEAN_ANOMALY" not in fields:
        title, first, second = (fields.get(key, "") for key in LINES)
        return read_pair(name or title, first, second)
    epoch = _epoch(fields)
    fields.setdefault("BSTAR", "0")
    values = [_number(fields, key) for key in UNITS]
    ephemeris_type = fields.get("EPHEMERIS_TYPE", "0").removesuffix(".0")
    return checked_set(name, number, epoch, ephemeris_type, values)


def _required(fields: dict[str, str], key: str) -> str:
    if key not in fields:
        raise ValueError(f"the set has no {key}; download it again, with every field")
    return fields[key]


def _number(fields: dict[str, str], key: str) -> float:
    written, _, unit = _required(fields, key).partition("[")
    if unit and unit.rstrip("]").strip().lower() != UNITS.get(key):
        raise ValueError(
            f"{key} is in [{unit}, but the standard has [{UNITS.get(key)}]; convert it"
        )
    try:
        return float(written.replace(",", "."))  # a spreadsheet's decimal comma
    except ValueError:
        raise ValueError(f"{key} is {written[:40]!r}; it should be a number") from None


def _epoch(fields: dict[str, str]) -> tuple[float, float]:
    """The Julian date in UTC, in two parts."""
    written = _required(fields, "EPOCH")
    if not re.search(r"\d{4}.*\d:\d\d:\d\d", written[:100]):
        raise ValueError(
            f"EPOCH is {written[:40]!r}, which lacks its date or its seconds, as happens in a "
            "spreadsheet; use the file as it was downloaded"
        )
    has_zone = re.search(r"(?:[A-Za-z]|[-+]\d\d:?\d\d)$", written)
    scale, day, fraction = read_instant(written if has_zone else f"{written}Z", "gregorian")
    if scale != "utc":
        raise ValueError(f"EPOCH is {written!r}; it should be in UTC")
    if "EPOCH_MICROSECONDS" in fields and "." not in written:  # Space-Track's older downloads
        fraction += _number(fields, "EPOCH_MICROSECONDS") % 1e6 / 1e6 / SECONDS_IN_DAY
    return day, fraction


def _from_json(text: str) -> Iterable[Message]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as fault:
        raise ValueError(f"the JSON is broken ({fault}); download it again in full") from None
    if isinstance(document, dict) and isinstance(document.get("data"), list):
        document = document["data"]  # Space-Track's form with metadata
    return tracked(document if isinstance(document, list) else [document], "reading element sets")


def _from_csv(text: str) -> Iterable[Message]:
    """Any title above the heading is ignored. If files were joined, each uses its own heading."""
    mention = re.search("|".join(MARKERS), text)
    start = text.rfind("\n", 0, mention.start() if mention else 0) + 1
    table = io.StringIO(text[start:])
    delimiter = max(",;\t|", key=table.readline().count)
    table.seek(0)
    rows = csv.reader(table, delimiter=delimiter, skipinitialspace=True)
    messages = []
    try:
        heading = next(rows)
        for row in tracked(list(rows), "reading element sets"):
            cells = {cell.strip() for cell in row}
            if cells.intersection(MARKERS):
                heading = row
            elif any(cells):
                # With a cell too many or too few, no column can be trusted.
                surplus = "".join(row[len(heading) :]).strip()
                aligned = len(row) >= len(heading) and not surplus
                messages.append(dict(zip(heading, row, strict=False)) if aligned else {})
    except csv.Error as fault:
        raise ValueError(f"the CSV is broken ({fault}); download it again in full") from None
    return tracked(messages, "reading element sets")


def _from_kvn(text: str) -> Iterator[Message]:
    """A message ends where the next one's version is given, or where a key comes again."""
    message: dict[str, str] = {}
    with Progress("reading element sets", len(text)) as progress:
        for line in re.finditer(r"^[ \t]*+(\w++)[ \t]*+=(.*)", text, re.M):
            key, value = line.groups()
            if message and (key in message or key == "CCSDS_OMM_VERS"):
                yield message
                message = {}
                progress(line.start())
            if key in KEYS:
                message[key] = value
    if message:
        yield message


def _from_xml(text: str) -> Iterator[Message]:
    """One message for each of the ``RECORDS``."""
    if "<!ENTITY" in text:
        raise ValueError(
            "the XML declares entities, which can grow without limit, and which no catalogue "
            "uses; download the file again from CelesTrak or Space-Track"
        )
    finished: list[Message] = []
    message: dict[str, str] = {}
    characters: list[str] = []
    attributes: dict[str, str] = {}

    def start(_tag: str, given: dict[str, str]) -> None:
        nonlocal attributes
        attributes = given
        characters.clear()

    def end(tag: str) -> None:
        key = tag.rpartition(":")[2]
        if key in KEYS:
            unit = attributes.get("units")
            message[key] = "".join(characters) + (f"[{unit}]" if unit else "")
        elif key in RECORDS and (message or key == "segment"):
            finished.append(message.copy())
            message.clear()

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = characters.append
    text = text.lstrip()
    for first in tracked(range(0, len(text), XML_BLOCK), "reading element sets"):
        try:
            parser.Parse(text[first : first + XML_BLOCK], first + XML_BLOCK >= len(text))
        except (expat.ExpatError, LookupError, UnicodeError) as fault:
            raise ValueError(f"the XML is broken ({fault}); download it again in full") from None
        yield from finished
        finished.clear()
