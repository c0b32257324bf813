"""Reading text files, whichever editor saved them."""

import os


def read_text(path: str | os.PathLike[str], largest: int) -> str:
    """A file's text, if it has no more than ``largest`` bytes."""
    with open(path, "rb") as file:
        raw = file.read(largest + 1)
    if len(raw) > largest:
        raise ValueError(
            f"path is {os.fspath(path)!r}, which is larger than {largest / 1e6:g} MB; "
            "check that it is the right file"
        )
    return decoded(raw)


def decoded(raw: bytes) -> str:
    """Decode UTF-8 or UTF-16, and convert all line endings to newlines."""
    encoding = "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    if encoding != "utf-16" and b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    # Only comments need more than ASCII, so an unknown code page does no harm.
    return raw.decode(encoding, errors="replace").replace("\r\n", "\n").replace("\r", "\n")
