"""The series that are stored in data/."""

from functools import cache

from course_lib._support import validation
from course_lib._support.files import DATA
from course_lib.moon.series.terms import Series

COORDINATES = ("longitude", "latitude", "sine-parallax")
TABLES = (
    *(f"{group}-{name}" for group in ("solar", "planetary", "correction") for name in COORDINATES),
    "nutation-longitude",
    "nutation-obliquity",
)


def stored_series(name: str) -> Series:
    """One of the stored series, in arcseconds. Workbook chapters 13 and 15.

    Parameters
    ----------
    name : str
        "solar-", "planetary-" or "correction-", followed by "longitude", "latitude" or
        "sine-parallax"; or "nutation-longitude" or "nutation-obliquity".
    """
    validation.one_of("name", name, TABLES)
    return _read(name)


@cache
def _read(name: str) -> Series:
    return Series.read(DATA / f"{name}.txt")
