"""Dates in UTC, sidereal time, and Julian dates with too few digits."""

import astropy.units as u
import numpy as np
import pandas as pd
import pytest
from astropy.time import Time
from skyfield.api import load

from course_lib.dates import calendar_date, julian_date, sidereal_time


def test_utc_against_astropy(rng):
    jd = rng.uniform(2441318, 2461000, (20, 5))
    right = Time(jd, format="jd", scale="tt", precision=3).utc.isot
    assert np.array_equal(calendar_date(jd, decimals=3, scale="utc"), np.char.add(right, "Z"))


@pytest.mark.parametrize(
    "text",
    [
        "2016-12-31T23:59:59Z",
        "2016-12-31T23:59:60Z",
        "2017-01-01T00:00:00Z",
        "1965-05-05T05:05:05Z",
    ],
)
def test_utc_text_is_read_back(text):
    assert calendar_date(julian_date(text), scale="utc") == text
    assert calendar_date(julian_date(text) - 0.3 / 86400, scale="utc") == text


def test_utc_in_the_julian_calendar_and_with_many_decimals():
    text = calendar_date(julian_date("2000-01-14T06:00:00.5Z"), "julian", 12, "utc")
    assert text.startswith("2000-01-01T06:00:00.")
    assert float(text[17:-1]) == pytest.approx(0.5, abs=1e-4)
    assert len(text) == len("2000-01-01T06:00:00.Z") + 12


def test_sidereal_time_against_skyfield(rng):
    when = load.timescale().tt_jd(rng.uniform(2442000, 2460900, 50))
    seconds = (sidereal_time(when) * 12 / np.pi - when.gast + 12) % 24 * 3600 - 12 * 3600
    assert seconds == pytest.approx(-1.00274 * when.dut1, abs=1e-3)
    assert type(sidereal_time("2026-01-01")) is float


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: calendar_date(2451545, scale="tai"), "choose from 'tt', 'utc'"),
        (lambda: calendar_date(2415020, scale="utc"), "no UTC"),
        (lambda: calendar_date(1e12, scale="utc"), "no UTC"),
        (lambda: sidereal_time("1900-01-01"), "no UTC"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


SINGLE = np.array([2460000.3], np.float32)


@pytest.mark.parametrize("function", [julian_date, calendar_date, sidereal_time])
@pytest.mark.parametrize(
    "jd",
    [
        SINGLE,
        SINGLE[0],
        list(SINGLE),
        [SINGLE],
        SINGLE.astype(">f4"),
        pd.Series(SINGLE),
        SINGLE * u.d,
    ],
    ids=type,
)
def test_single_precision_gives_a_warning(function, jd):
    with pytest.warns(UserWarning, match="six hours"):
        function(jd)
