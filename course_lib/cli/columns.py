"""The columns of ``workbook moon``, and how numbers are written in them."""

from typing import NamedTuple

import numpy as np

from course_lib._arrays import Array


class Column(NamedTuple):
    """``kind`` is "circle", "hours", "signed" or "arcmin" for radians, or "" for a plain number."""

    key: str
    heading: str
    kind: str
    decimals: int

    @property
    def field(self) -> str:
        """The name in CSV and JSON, which ends in the unit."""
        return self.key + {"": "", "arcmin": "_arcsec"}.get(self.kind, "_deg")

    def for_people(self, values: Array) -> list[str]:
        if not self.kind:
            return [f"{value:z.{self.decimals}f}" for value in values]
        return [sexagesimal(value, self.kind, self.decimals) for value in values]

    def for_machines(self, values: Array) -> list[str]:
        if self.kind in ("", "arcmin"):
            scale = np.degrees(3600) if self.kind else 1
            return [f"{scale * value:z.{self.decimals}f}" for value in values]
        digits = self.decimals + (3 if self.kind == "hours" else 4)
        degrees = np.degrees(values).round(digits)
        return [f"{x:z.{digits}f}" for x in (degrees if self.kind == "signed" else degrees % 360)]


def sexagesimal(radians: float, kind: str, decimals: int) -> str:
    """Rounded once, as a whole number of the last digit, so that no field can reach 60."""
    per_second, turn = 10**decimals, 86400 if kind == "hours" else 1296000
    ticks = round(float(radians) / (2 * np.pi) * turn * per_second)
    if kind in ("circle", "hours"):
        ticks %= turn * per_second
    minutes, rest = divmod(abs(ticks), 60 * per_second)
    seconds = f"{rest / per_second:0{3 + decimals}.{decimals}f}"
    if kind == "arcmin":
        return f"{minutes} {seconds}"
    sign = ("-" if ticks < 0 else "+") if kind == "signed" else ""
    return f"{sign}{minutes // 60} {minutes % 60:02} {seconds}"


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
    """With the digits of TABLE 5."""
    if key.endswith(("_arcsec", "_km")):
        return Column(key, key, "", 7 if "parallax" in key else 5)
    final = {column.key: column.kind for column in PLACE}
    return Column(key, key, final.get(key, "circle"), 6 if key == "parallax" else 5)
