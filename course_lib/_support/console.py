"""Text for a console that lacks some characters, as on Windows when output is redirected.

run.py uses this before anything is installed: standard library only.
"""

from __future__ import annotations

import codecs
import io
import sys
import unicodedata

HANDLER = "course_lib.spell_out"

STAND_INS = {
    "✓": "[ok]",
    "✗": "[x]",
    "○": "[ ]",
    "–": "-",
    "−": "-",
    "—": "--",
    "·": "*",
    "×": "x",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "°": " deg",
    "′": "'",
    "″": '"',
    "“": '"',
    "”": '"',
    "…": "...",
    "²": "^2",
    "³": "^3",
    "√": "sqrt",
    "ϖ": "varpi",
}


def _stand_in(character: str) -> str:
    if character in STAND_INS:
        return STAND_INS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if character.isupper() else letter.lower()
    plainer = unicodedata.normalize("NFKC", character)  # ₁ becomes 1
    return plainer.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(HANDLER, _spell_out)


def printable(text: str) -> str:
    """The text, with a stand-in for each character that the standard output cannot write."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, HANDLER).decode(encoding)


def tolerate_any_console() -> None:
    """For a program of ours: whatever it prints from now on gets its stand-ins."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
