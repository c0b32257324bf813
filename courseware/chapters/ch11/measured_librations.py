"""The librations of four dead satellites, from data/librations.csv. Angles are in degrees."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from course_lib._support.arrays import Array
from courseware.datasets import observations

INCLINATIONS = {"Syncom 2": 34, "Raduga 9": 11, "Telstar 401": 15, "Gorizont 21": 14}
"""Each is for the middle of the record, and from the same catalogue as the longitudes."""


class Record(NamedTuple):
    """The mean longitudes (not wrapped), and the turning point nearest to the middle year."""

    years: Array
    longitudes: Array
    turning_year: float
    turning_longitude: float


@cache
def record(name: str) -> Record:
    table = observations("librations")
    observed = table[np.isfinite(table[name])]
    years = observed["year"]
    longitudes = np.unwrap(observed[name], period=360)
    spline = CubicSpline(years, longitudes)
    turns = spline.derivative().roots(extrapolate=False)
    turn = turns[np.argmin(abs(turns - years.mean()))]
    return Record(years, longitudes, float(turn), float(spline(turn)))
