"""The swings of four dead satellites, from data/librations.csv. Angles are in degrees."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from course_lib._support.arrays import Array
from courseware.datasets import observations

INCLINATIONS = {"Syncom 2": 34, "Raduga 9": 11, "Telstar 401": 15, "Gorizont 21": 14}
"""In the middle of the record, from the same catalogue as the longitudes."""


class Record(NamedTuple):
    """The mean longitudes, with no jump at 360°; and the turning point nearest to the middle."""

    years: Array
    longitudes: Array
    turned_in: float
    turned_at: float


@cache
def record(name: str) -> Record:
    table = observations("librations")
    seen = table[np.isfinite(table[name])]
    years = seen["year"]
    longitudes = np.unwrap(seen[name], period=360)
    smooth = CubicSpline(years, longitudes)
    turns = smooth.derivative().roots(extrapolate=False)
    turn = turns[np.argmin(abs(turns - years.mean()))]
    return Record(years, longitudes, float(turn), float(smooth(turn)))
