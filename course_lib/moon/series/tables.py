"""The series that are stored in data/."""

from functools import cache

from course_lib._support import validation
from course_lib._support.files import DATA
from course_lib.moon.series.terms import Series

COORDINATES = ("longitude", "latitude", "sine-parallax")
ADDITIVE_ELEMENTS = ("L", "perigee", "Omega", "E", "J", "Sn", "gamma")
DERIVED_ELEMENTS = ("L", "perigee", "Omega", "E", "gamma")
GROUPS = ("solar", "planetary", "minor", "correction")
TABLES = (
    *(f"{group}-{name}" for group in GROUPS for name in COORDINATES),
    *(f"additive-{name}" for name in DERIVED_ELEMENTS),
    *(f"correction-additive-{name}" for name in DERIVED_ELEMENTS[:3]),
    "nutation-longitude",
    "nutation-obliquity",
)


def stored_series(name: str) -> Series:
    """One of the stored series, in arcseconds. Workbook chapters 13 and 15.

    Parameters
    ----------
    name : str
        "solar-", "planetary-", "minor-" or "correction-", followed by "longitude", "latitude" or
        "sine-parallax"; "nutation-longitude" or "nutation-obliquity"; or the additive terms of an
        element, as in "additive-L" and "correction-additive-L". See docs/lunar-tables.md.
    """
    validation.one_of("name", name, TABLES)
    return _read(name)


@cache
def _read(name: str) -> Series:
    return Series.read(DATA / f"{name}.txt")
