"""The columns of ``workbook moon``, and how numbers are written in them."""

from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon.almanac.light_time import SECONDS_IN_DAY
from course_lib.moon.solver.parameters import TURN_ARCSEC

ARCSEC_IN_RADIAN = np.degrees(3600)

# For each kind of column: its unit in CSV and JSON, and its width in a table without the decimals.
UNITS = {"": "", "arcmin": "_arcsec", "circle": "_deg", "hours": "_deg", "signed": "_deg"}
WIDTHS = {"": 8, "arcmin": 6, "circle": 10, "hours": 10, "signed": 10}
GAP = 2


class Column(NamedTuple):
    """``kind`` is "circle", "hours", "signed" or "arcmin" for radians, or "" for a plain number."""

    key: str
    heading: str
    kind: str
    decimals: int

    @property
    def field(self) -> str:
        """The name in CSV and JSON, which ends in the unit."""
        return self.key + UNITS[self.kind]

    @property
    def width(self) -> int:
        return max(len(self.heading), WIDTHS[self.kind] + self.decimals) + GAP

    def as_table_text(self, values: Array) -> list[str]:
        if not self.kind:
            return _decimal(values, self.decimals)
        return [sexagesimal(value, self.kind, self.decimals) for value in values]

    def as_decimal_text(self, values: Array) -> list[str]:
        if not self.kind:
            return _decimal(values, self.decimals)
        if self.kind == "arcmin":
            return _decimal(ARCSEC_IN_RADIAN * values, self.decimals)
        # A degree is 240 seconds of time or 3,600 of arc, so it needs this many more decimals.
        decimals = self.decimals + (3 if self.kind == "hours" else 4)
        degrees = np.degrees(values).round(decimals)
        if self.kind != "signed":
            degrees = degrees % 360  # It may have been rounded up to 360.
        return _decimal(degrees, decimals)


def _decimal(values: Array, decimals: int) -> list[str]:
    return [f"{value:z.{decimals}f}" for value in values]


def sexagesimal(radians: float, kind: str, decimals: int) -> str:
    """Format an angle. It is rounded once, to the last digit shown, so no field can reach 60."""
    ticks_in_second = 10**decimals
    seconds_in_turn = SECONDS_IN_DAY if kind == "hours" else TURN_ARCSEC
    ticks = round(float(radians) / TURN * seconds_in_turn * ticks_in_second)
    if kind in ("circle", "hours"):
        ticks %= seconds_in_turn * ticks_in_second
    minutes, rest = divmod(abs(ticks), 60 * ticks_in_second)
    width = len("00.") + decimals
    seconds = f"{rest / ticks_in_second:0{width}.{decimals}f}"
    if kind == "arcmin":
        return f"{minutes} {seconds}"
    text = f"{minutes // 60} {minutes % 60:02} {seconds}"
    if kind == "signed":
        return f"-{text}" if ticks < 0 else f"+{text}"
    return text


PLACE = (
    Column("longitude", "long. d m s", "circle", 2),
    Column("latitude", "lat. d m s", "signed", 2),
    Column("parallax", "par. m s", "arcmin", 4),
    Column("right_ascension", "RA h m s", "hours", 3),
    Column("declination", "dec. d m s", "signed", 2),
)
EXTRAS = {
    "distance": (Column("distance_km", "dist. km", "", 3),),
    "nutation": (
        Column("nutation_longitude_arcsec", 'nut. long. "', "", 4),
        Column("nutation_obliquity_arcsec", 'nut. obl. "', "", 4),
    ),
    "aberration": (
        Column("aberration_longitude_arcsec", 'ab. long. "', "", 4),
        Column("aberration_latitude_arcsec", 'ab. lat. "', "", 4),
    ),
}
RECTANGULAR = tuple(Column(f"{axis}_km", f"{axis} km", "", 3) for axis in "xyz")


def working_column(key: str) -> Column:
    """The column for an intermediate value, with as many digits as Inoue's TABLE 5."""
    if key.endswith(("_arcsec", "_km")):
        decimals = 7 if "parallax" in key else 5
        return Column(key, key, "", decimals)
    kinds = {column.key: column.kind for column in PLACE}
    decimals = 6 if key == "parallax" else 5
    return Column(key, key, kinds.get(key, "circle"), decimals)
