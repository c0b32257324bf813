"""Getting the text of a download from a string, a list of lines or a file."""

import gzip
import io
import os
import re
import reprlib
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from course_lib._support.text import decoded
from course_lib.satellite.catalogue.two_line import has_lines

LARGEST = 150_000_000  # bytes, unzipped. The whole catalogue is 5 MB as TLE, and 80 MB as XML.
LONGEST_PATH = 4096
GZIP = b"\x1f\x8b"
OTHER_ARCHIVES = (b"PK\x03\x04", b"\xfd7zXZ", b"7z\xbc\xaf", b"BZh9")


def text_of(source: Any) -> str:
    """From pasted text, a list of lines, bytes, a file's name or an open file."""
    if isinstance(source, list | tuple):
        source = _joined(source)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _names_a_file(source)):
        source = _read_file(source)
    elif hasattr(source, "read"):
        source = _read_stream(source)
    if isinstance(source, bytes | bytearray):
        source = decoded(_unzipped(bytes(source)))
    if not isinstance(source, str):
        raise ValueError(f"source is {reprlib.repr(source)}; give its text, or the name of a file")
    _require_small(source)

    # Undo the changes made by web pages, word processors, Markdown and old editors.
    replacements = {"\r\n": "\n", "\r": "\n", "\xa0": " ", "−": "-", "–": "-"}
    replacements |= dict.fromkeys("\v\f\x85\u2028\u2029", "\n")
    replacements |= dict.fromkeys("\ufeff\u200b\x1a", "")
    for old, new in replacements.items():
        source = source.replace(old, new)
    return re.sub(r"(?m)^```\w*$", "", source) if "```" in source else source


def _joined(items: Sequence[Any]) -> Any:
    """Lines, or a list of sets that are each a list of lines, as one text."""
    groups = (item if isinstance(item, list | tuple) else [item] for item in items)
    lines = [decoded(x) if isinstance(x, bytes) else x for group in groups for x in group]
    if not all(isinstance(line, str) for line in lines):
        return items
    return "\n".join([*lines, ""])


def _names_a_file(text: str) -> bool:
    if len(text) > LONGEST_PATH or re.search(r"[\r\n]", text) or not text.strip():
        return False
    pasted = has_lines(text.strip("\ufeff")) or re.match(r"\W*[{<]|\s*\[\s*\]|[^=]*CCSDS", text)
    return not pasted or os.path.isfile(text)


def _read_file(name: Any) -> bytes:
    path = os.path.expanduser(name)
    if not os.path.exists(path) or os.path.isdir(path):
        raise ValueError(
            f"there is no file {os.fspath(name)!r} in {Path.cwd()}; give the name of one, or "
            "paste the whole set between triple quotes"
        )
    try:
        with open(path, "rb") as file:
            return _read_stream(file)
    except OSError as fault:
        raise ValueError(f"source, {os.fspath(name)!r}, cannot be read: {fault}") from None


def _read_stream(file: Any) -> Any:
    try:
        content = file.read(LARGEST + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as fault:
        raise ValueError(f"source is a broken gzip ({fault}); download it again in full") from None
    _require_small(content)
    return content


def _unzipped(raw: bytes) -> bytes:
    if raw.startswith(OTHER_ARCHIVES):
        raise ValueError("source is an archive other than gzip; unpack it and give the file inside")
    if not raw.startswith(GZIP):
        _require_small(raw)
        return raw
    return _read_stream(gzip.GzipFile(fileobj=io.BytesIO(raw)))


def _require_small(content: Any) -> None:
    if len(content) > LARGEST:
        raise ValueError(
            f"source is larger than {LARGEST // 10**6} MB, after any unzipping; download fewer "
            "objects or a shorter span, or as TLE, which is the smallest form"
        )
