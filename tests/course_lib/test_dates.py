import contextlib
import datetime as dt
from decimal import Decimal
from fractions import Fraction

import astropy.units as u
import ephem
import erfa
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy.table import Column
from astropy.time import Time
from fuzz import mutations
from skyfield.api import load
from skyfield.timelib import julian_day

from course_lib.dates import calendar_date, julian_date
from course_lib.moon import geometric_position

NOON = 2442056.0


@pytest.mark.parametrize(
    "when",
    [
        *[
            "1974-01-08T12:00",
            "1974-1-8 12:00:00.000",
            "19740108T1200",
            "1974/1/8.5",
            "1974-008T12:00",
        ],
        "  1974   JANUARY 8.5 ",
        "1974-W02-2T12:00",
        "8 jan 1974, 12:00 PM",
        "January 8th, 1974 12h ET",
        "１９７４年１月８日 12:00",
        "JD 2442056.0",
        "mjd42055.5",
        "2442056",
        2442056,
        dt.datetime(1974, 1, 8, 12),
        np.datetime64("1974-01-08T12:00:00.000000000"),
    ],
)
def test_one_instant_many_ways(when):
    assert julian_date(when) == NOON


@pytest.mark.parametrize(
    "when",
    [
        "1974-01-08T12:00Z",
        "1974-01-08 12:00 utc",
        "1974-01-08T21:00+09:00",
        "1974-01-07T23:30-1230",
        "1974 Jan 8.5 UTC",
        "JD 2442056 UTC",
        dt.datetime(1974, 1, 8, 21, tzinfo=dt.timezone(dt.timedelta(hours=9))),
    ],
)
def test_utc_is_converted(when):
    assert (julian_date(when) - NOON) * 86400 == pytest.approx(13 + 32.184, abs=1e-4)


def test_leap_seconds():
    before, leap, after = julian_date(
        [f"{day}Z" for day in ("2016-12-31T23:59:59", "2016-12-31T23:59:60", "2017-01-01")]
    )
    assert np.diff([before, leap, after]) * 86400 == pytest.approx([1, 1], abs=1e-4)
    with pytest.warns(UserWarning, match="leap seconds"):
        julian_date("2200-01-01T00:00Z")


def test_calendars():
    assert julian_date("0700-02-29T12:00", "julian") == 1976792
    assert julian_date("-4712-01-01T12:00", "julian") == 0
    assert julian_date("1582-10-04", "julian") + 1 == julian_date("1582-10-15")
    assert julian_date("1900 January 0.5") == 2415020
    assert julian_date(np.array([["1974-01-08"], ["1974-01-09"]], "M8[D]")).tolist() == [
        [NOON - 0.5],
        [NOON + 0.5],
    ]


def test_text_round_trips_and_agrees_with_erfa(rng):
    for jd in rng.integers(0, 4e6, 300) + 0.25:
        assert calendar_date(jd).endswith("{:02}-{:02}T18:00:00".format(*erfa.jd2cal(jd, 0)[1:3]))
        for calendar in ("gregorian", "julian"):
            assert julian_date(calendar_date(jd, calendar), calendar) == jd
    assert calendar_date(NOON + 0.5 - 1e-6) == "1974-01-09T00:00:00"


@pytest.mark.parametrize(
    ("when", "cause"),
    [
        ("03/04/1974", "ambiguous"),
        ("74/1/8", "ambiguous"),
        ("1500-01-01", "calendar must be named"),
        (np.datetime64("1500-01-01"), "calendar must be named"),
        ("1959-12-31T12:00Z", "UTC did not exist"),
        ("1900-02-29", "no such day"),
        ("1974-13-01", "no such month"),
        ("1974-01-08T12:60", "no such time"),
        ("1974-06-30T23:59:60Z", "no leap second"),
        ("1974 Jan 8.5 12:00", "not both"),
        ("1974-01-08 12:00 JST", "cannot read"),
        ("", "cannot read"),
        (None, "give text"),
        (np.datetime64("NaT", "s"), "give text"),
        (np.nan, "nan"),
    ],
)
def test_refusals(when, cause):
    with pytest.raises(ValueError, match=cause):
        julian_date(when)


NEW_YEAR = 2458849.5  # 2020-01-01, when TT − UTC was 37 s + 32.184 s
TENTH_OF_A_MILLISECOND = 1e-4 / 86400
SKYFIELD = load.timescale(builtin=True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "when",
    [
        Time("2020-01-01"),
        *(getattr(Time("2020-01-01"), scale) for scale in ("tt", "tai", "tdb", "tcg", "tcb")),
        SKYFIELD.utc(2020, 1, 1),
        ephem.Date("2020/1/1"),
        pd.Timestamp("2020-01-01 09:00", tz="Asia/Tokyo"),
        "2020-01-01 00:00 UT",
        "2020-01-01 00:00 (UTC)",
        " 2020-Jan-01 00:00:00.000 U.T.",
        "A.D. 2020-Jan-01 00:00:00.0000 UT",
        "AD 2020 January 1 0h UT",
        "1 January 2020 CE, 00:01:09.184",
        "2020 Jan 1d 0h 1m 9s.184 TD",
        "2020 Jan. 1 at 00h01m09.184s TDT",
        "2020-01-01T00:00:37 TAI",
        "2020-01-01T00:00:18 GPS",
        "Wed, 01 Jan 2020 00:00:00 GMT",
        "2020–01–01 00:00Z",
        "2458849.5 UT",
        "JDUT 2458849.5",
        "JD(UTC) = 2458849.5",
        "MJD 58849 UTC",
    ],
)
def test_the_start_of_2020_in_utc(when):
    assert julian_date(when) == pytest.approx(NEW_YEAR + 69.184 / 86400, abs=TENTH_OF_A_MILLISECOND)


@pytest.mark.parametrize(
    "when",
    [
        "A.D. 2020-Apr-03 00:00:00.0000 TDB",
        "2458942.500000000 = A.D. 2020-Apr-03 00:00:00.0000 TDB ",
        "JDTDB 2458942.5",
    ],
)
def test_tdb_is_not_taken_for_tt(when):
    right = SKYFIELD.tdb(2020, 4, 3).tt
    assert abs(right - 2458942.5) > 15 * TENTH_OF_A_MILLISECOND
    assert julian_date(when) == pytest.approx(right, abs=TENTH_OF_A_MILLISECOND)


def test_arrays_of_other_libraries_times():
    days = [1, 2, 3]
    right = NEW_YEAR + 69.184 / 86400 + np.arange(3)
    for when in (
        Time([f"2020-01-0{day}" for day in days]),
        SKYFIELD.utc(2020, 1, days),
        [Time("2020-01-01"), SKYFIELD.utc(2020, 1, 2), "2020-01-03 UT"],
        pd.date_range("2020-01-01", periods=3, tz="UTC"),
        pd.Series(pd.date_range("2020-01-01", periods=3, tz="UTC")),
        right * u.day,
    ):
        assert julian_date(when) == pytest.approx(right, abs=TENTH_OF_A_MILLISECOND)
    assert geometric_position(Time("2020-01-01")) == geometric_position(julian_date("2020-01-01Z"))


@pytest.mark.parametrize(
    "when", ["B.C. 0585-May-28 12:00", "b0585-May-28 12:00", "28 May 585 BC 12h", "-584-05-28.5"]
)
def test_years_before_the_era(when):
    assert julian_date(when, "julian") == julian_day(-584, 5, 28, 2299161)


@pytest.mark.parametrize(
    "when", ["JD 2457754.333333333 UTC", "MJD 57753.833333333 UTC", "2016 Dec 31.833333333 UT"]
)
def test_a_fraction_of_a_day_with_a_leap_second_is_erfas(when):
    right = sum(erfa.taitt(*erfa.utctai(2457754.0, 0.333333333)))
    assert julian_date(when) == pytest.approx(right, abs=TENTH_OF_A_MILLISECOND)


def test_ut1_is_utc_with_a_warning():
    with pytest.warns(UserWarning, match="0.9 s"):
        assert julian_date("2020-01-01 00:00 UT1") == julian_date("2020-01-01Z")


@pytest.mark.parametrize(
    ("when", "cause"),
    [
        ("1919-05-29 13:08 UT", "ΔT is needed"),
        ("JD 2422108.05 UT", "ΔT is needed"),
        ("2200-01-01 00:00 UT", "ΔT is needed"),
        (ephem.Date("1919/5/29"), "ΔT is needed"),
        (Time(2422108.0, format="jd", scale="ut1"), "ΔT is needed"),
        (Time(2422108.0, format="jd", scale="utc"), "ΔT is needed"),
        (Time("2020-01-01", scale="local"), "give it a scale"),
        ("2016-12-31 23:59:60", "add Z"),
        ("2016-12-31 23:59:60 TDB", "write UTC"),
        *((bare, "ambiguous") for bare in ("740108", "010874", "197401", "1974008", "8011974")),
        *((bare, "ambiguous") for bare in ("740108.5", 740108, 19740108, 1974, [19740108])),
        ("Tue 2020-01-01", "is a Wednesday"),
        ("B.C. -0585-May-28", "start at 1"),
        ("JDTDB 2458849.5 UTC", "two time scales"),
        (2020 * u.yr, "not an instant"),
        (dt.timedelta(days=2458849), "not an instant"),
        (np.timedelta64(2458849, "D"), "not an instant"),
        (np.ma.array([NEW_YEAR, NEW_YEAR], mask=[0, 1]), "masked"),
        (Time(np.ma.array([NEW_YEAR, NEW_YEAR], mask=[0, 1]), format="jd"), "masked"),
        (True, "give text"),
        ("2020-01-01 " * 1000, "one date at a time"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_more_refusals(when, cause):
    with pytest.raises(ValueError, match=cause):
        julian_date(when)


def test_a_far_julian_date_is_read_when_it_can_be_nothing_else():
    assert julian_date("JD 740108") == julian_date(740108.0) == 740108
    assert julian_date("1507900.13") == 1507900.13
    assert julian_date(np.arange(1974000, 1975000))[8] == 1974008


def test_calendar_date_of_an_array():
    texts = calendar_date([[NOON], [NOON + 0.25]], decimals=1)
    assert texts.tolist() == [["1974-01-08T12:00:00.0"], ["1974-01-08T18:00:00.0"]]
    assert julian_date(texts).tolist() == [[NOON], [NOON + 0.25]]
    assert calendar_date([]).shape == (0,)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_any_text_gives_a_date_or_a_value_error():
    seeds = [
        "1974-01-08T12:00:00.5+09:00",
        "A.D. 2020-Jan-01 00:00:00.0000 TDB",
        "2458849.5 = A.D. 2020-Jan-01 00:00:00.0000 TDB",
        "Wed, 01 Jan 2020 11:00 pm GMT",
        "28 May 585 BC 12h 30m 5s.5",
        "1974-W02-2 23:59:60Z",
        "MJD 58849.25 UT1",
        "999999-366 TCB",
    ]
    read = 0
    for k, text in enumerate(mutations(seeds, 20_000)):
        with contextlib.suppress(ValueError):
            assert np.isfinite(julian_date(text, (None, "julian", "gregorian")[k % 3])), text
            read += 1
    assert read > 1000


@pytest.mark.parametrize(
    ("when", "meant"),
    [
        ("2458849.500000000, A.D. 2020-Jan-01 00:00:00.0000,", "2020-01-01"),
        ("'2020-Jan-01 12:00'", "2020-01-01T12:00"),
        ("2020 January 1 12h 30.5m UT", "2020-01-01T12:30:30Z"),
        ("2020 January 1, 12ʰ30ᵐ.5 U.T.C.", "2020-01-01T12:30:30Z"),
        ("2020 January 1 12h.51 G.M.T.", "2020-01-01T12:30:36Z"),
        ("2020, January 1 12h30 E.T.", "2020-01-01T12:30"),
        ("2020 Jan 1ᵈ.5", "2020-01-01T12:00"),
        ("2020 Jan 1d12h", "2020-01-01T12:00"),
        ("1 January 2020 3:00 p.m.", "2020-01-01T15:00"),
        ("Wed Jan  1 12:00:00 UTC 2020", "2020-01-01T12:00Z"),
        ("58849.5 MJD", "2020-01-01T12:00"),
        ("2016-12-31.5 UTC+9", "2016-12-31T03:00Z"),
        ("24 August AD 79", "0079-08-24"),
        ("August 24, A.D. 79, 13:00", "0079-08-24T13:00"),
        ("15-Mar-44 BC 12:00 TDB", "-0043-03-15T12:00 TDB"),
        ("585 May 28 BC", "-0584-05-28"),
        ("A.D. 8 January 1974", "1974-01-08"),
        ("2020 Jan 1 12 AD", "2020-01-01T12:00"),
        (Column(["2020-Jan-01 12:00"], unit="---"), "2020-01-01T12:00"),
        (Column(["2020-Jan-01 12:00"], unit="d"), "2020-01-01T12:00"),
        (Column([b"2020-01-01"]), "2020-01-01"),
        (Decimal("2458849.5"), "2020-01-01"),
        (np.datetime64(10**18, "as"), "1970-01-01T00:00:01"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_further_spellings(when, meant):
    right = julian_date(meant, "gregorian")
    assert julian_date(when, "gregorian") == pytest.approx(right, abs=TENTH_OF_A_MILLISECOND)


@pytest.mark.parametrize(
    ("when", "cause"),
    [
        ("2020-01-01 3:00 PM ET", "Eastern Time"),
        ("A.D. 1/8/12", "ambiguous"),
        ("2020 Jan 1 12.5h 30m", "cannot read"),
        ("2020 Jan 1 12h 75m", "no such time"),
        ((2020, 1, 1), "parts of one"),
        ([[2020, 1, 1, 12, 0, 0.5], "2020-01-01"], "parts of one"),
    ],
)
def test_what_could_be_misread_is_refused(when, cause):
    with pytest.raises(ValueError, match=cause):
        julian_date(when, "gregorian")


def test_numpys_strings_of_any_length():
    assert julian_date(np.array(["2020-01-01"], np.dtypes.StringDType())) == [NEW_YEAR]


@pytest.mark.filterwarnings("ignore:DatetimeIndex.values")
def test_xarray_keeps_its_zone():
    times = pd.date_range("2020-01-01 09:00", periods=1, tz="Asia/Tokyo")
    in_tokyo = xr.Dataset(coords={"time": times})["time"]
    right = [julian_date("2020-01-01Z")]
    assert julian_date(in_tokyo) == pytest.approx(right, abs=TENTH_OF_A_MILLISECOND)


def test_calendar_date_takes_any_kind_of_number():
    assert calendar_date(Fraction(4917699, 2)) == "2020-01-01T00:00:00"
    assert calendar_date(np.int32(740108)) == calendar_date(740108.0)
