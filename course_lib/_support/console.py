"""ASCII substitutes for characters that a console cannot show, as can happen on Windows.

run.py imports this before anything is installed, so it may use only the standard library.
"""

from __future__ import annotations

import codecs
import io
import sys
import unicodedata

HANDLER = "course_lib.spell_out"

SUBSTITUTES = {
    "✓": "[ok]", "✗": "[x]", "○": "[ ]",
    "–": "-", "−": "-", "—": "--", "“": '"', "”": '"', "…": "...",
    "·": "*", "×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~",
    "°": " deg", "′": "'", "″": '"', "²": "^2", "³": "^3", "√": "sqrt", "ϖ": "varpi",
}  # fmt: skip


def _substitute(character: str) -> str:
    if character in SUBSTITUTES:
        return SUBSTITUTES[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if character.isupper() else letter.lower()
    simplified = unicodedata.normalize("NFKC", character)  # ₁ becomes 1
    return simplified.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_substitute, error.object[error.start : error.end])), error.end


codecs.register_error(HANDLER, _spell_out)


def printable(text: str) -> str:
    """The text, with a substitute for each character that the standard output cannot write."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, HANDLER).decode(encoding)


def tolerate_any_console() -> None:
    """Use the substitutes in everything that this program prints from now on."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
