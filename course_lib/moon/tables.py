"""The tables in data/."""

from functools import cache
from pathlib import Path

from course_lib import _checks
from course_lib.moon.series import Series

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries its own copy. An editable install leaves that copy stale, so the checkout's wins.
DATA = (_PACKAGE.parent if (_PACKAGE.parent / "data/solar.toml").exists() else _PACKAGE) / "data"

COORDINATES = ("longitude", "latitude", "sine-parallax")
TABLES = (
    *(f"{group}-{name}" for group in ("solar", "planetary", "correction") for name in COORDINATES),
    "nutation-longitude",
    "nutation-obliquity",
)


def stored_series(name: str) -> Series:
    """One of the stored groups of terms.

    "solar-", "planetary-" or "correction-", followed by "longitude", "latitude" or
    "sine-parallax"; or "nutation-longitude" or "nutation-obliquity".
    """
    _checks.one_of("name", name, TABLES)
    return _read(name)


@cache
def _read(name: str) -> Series:
    return Series.read(DATA / f"{name}.txt")
