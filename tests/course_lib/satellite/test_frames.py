"""Real satellites and their frames, against Skyfield, astropy and sgp4."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import CIRS, GCRS, CartesianRepresentation
from astropy.time import Time
from astropy.utils import iers
from sgp4.io import fix_checksum
from skyfield.api import EarthSatellite, load, wgs84
from skyfield.sgp4lib import TEME

from course_lib.orbit import MU_EARTH, Elements
from course_lib.satellite import (
    EGM96,
    Station,
    from_frame,
    ground_track,
    keep_station,
    propagate,
    read_catalogue,
    read_tle,
    to_frame,
)

TIMESCALE = load.timescale()
DAY = 86400.0
norm = np.linalg.norm


def lines(number, elements, day="25244.25000000"):
    first = f"1 {number}U 98067A   {day}  .00000000  00000-0  00000-0 0  999"
    return fix_checksum(first), fix_checksum(f"2 {number} {elements}    1")


LOW = " 51.6300 290.0000 0003000 300.0000  60.0000 15.50000000"
SETS = {  # made up, but like real ones
    "STATION (CORE)": lines(90001, LOW),
    "RELAY 3": lines(90002, " 12.7000 343.0000 0040000 340.0000 100.0000  1.00270000"),
    "ECCENTRIC": lines(90003, " 63.5000 185.0000 6790000 279.5000  15.3000  2.00600000"),
    "POLAR": lines(90004, " 98.2000  10.0000 0010000  90.0000 270.0000 14.57000000"),
}
TEXT = "\n".join(f"{name}\n{one}\n{two}" for name, (one, two) in SETS.items())
CATALOGUE = read_catalogue(TEXT)


def in_skyfield(name, seconds=0.0):
    theirs = EarthSatellite(*SETS[name], ts=TIMESCALE)
    when = theirs.epoch + np.asarray(seconds) / DAY
    return theirs.at(when), when


@pytest.mark.parametrize("name", ["STATION (CORE)", "station", "Core", 90001, "90001"])
def test_any_object_is_found_by_name_or_number(name):
    older = "\n".join(lines(90001, LOW, "25240.00000000"))
    text = f"{TEXT}\nSTATION (CORE)\n{older}"
    for found in (read_tle(text, name), read_catalogue(text).find(name)):
        assert (found.number, found.epoch) == (90001, CATALOGUE[0].epoch)


def test_what_is_still_refused():
    low = read_tle("\n".join(SETS["POLAR"]))
    with pytest.raises(ValueError, match="not in source"):
        CATALOGUE.find(2)
    with pytest.raises(ValueError, match="not near-synchronous"):
        propagate(*low.state, [60], start=low.epoch)
    with pytest.raises(ValueError, match="not near-synchronous"):
        keep_station(low.longitude, low.epoch, state=low.state)


def test_changing_a_state_does_not_change_the_set():
    r, _ = CATALOGUE[1].state
    r += 1000
    assert norm(r - CATALOGUE[1].state[0]) > 1000


@pytest.mark.parametrize("name", SETS)
def test_the_ground_track_at_a_date(name):
    one, times = CATALOGUE.find(name), np.array([0, 600.0])
    r, _ = propagate(*one.state, times, "cowell", start=one.epoch)
    east, _ = ground_track(r, times, start=one.epoch)
    right = wgs84.subpoint_of(in_skyfield(name, times)[0]).longitude.degrees % 360
    assert np.degrees(east) == pytest.approx(right, abs=0.02)


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("seconds", [0, [0, 500], [0, 500, 9e6], [0, 1, 2, 3]], ids=np.size)
def test_gcrs_and_teme_against_skyfield(name, seconds):
    place, when = in_skyfield(name, seconds)
    ours = from_frame(place.position, place.velocity, when, "gcrs")
    r, v = place.frame_xyz_and_velocity(TEME)
    assert to_frame(*ours, when, "teme")[0] == pytest.approx(r.km.T, abs=1e-3)
    _, v_gcrs = to_frame(*from_frame(r, v, when, "teme"), when, "gcrs")
    assert v_gcrs == pytest.approx(place.velocity.km_per_s.T, abs=1e-7)


@pytest.mark.parametrize(("name", "km"), [("STATION (CORE)", 0.005), ("RELAY 3", 3)])
def test_a_sets_state_is_in_the_same_axes(name, km):
    one = CATALOGUE.find(name)
    r, _ = to_frame(*one.state, one.epoch, "gcrs")
    assert norm(r - in_skyfield(name)[0].position.km) < km


def test_our_axes_are_astropys_cirs():
    when, r = Time("2020-03-04T05:06"), np.array([30000.0, -20000, 9000])
    with iers.conf.set_temp("auto_download", False):
        right = GCRS(CartesianRepresentation(r * u.km), obstime=when).transform_to(
            CIRS(obstime=when)
        )
    found, _ = from_frame(r, [0, 0, 0], when, "gcrs")
    assert found == pytest.approx(right.cartesian.xyz.value, abs=1e-6)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_skyfields_vectors_at_any_number_of_times(count):
    seconds = 600.0 * np.arange(count)
    place, _ = in_skyfield("STATION (CORE)", seconds)
    r, v, rows = place.position, place.velocity, place.position.km.T
    assert Elements.from_state(r, v, MU_EARTH).a == pytest.approx([6795] * count, abs=10)
    assert np.array_equal(EGM96.acceleration(r), EGM96.acceleration(rows))
    station = Station(0, days=1)
    assert np.array_equal(station.locate(seconds, r), station.locate(seconds, rows))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: from_frame(r, r, "2026-01-01", "itrs"), "choose from 'gcrs', 'teme'"),
        (lambda r: to_frame([r, r], r, ["2026-01-01"] * 3, "gcrs"), "do not broadcast"),
        (lambda r: to_frame(r, r, "1950-01-01", "teme"), "1960"),
        (lambda r: to_frame(np.ones((3, 5)), r, "2026-01-01", "teme"), r"with \.T"),
        (lambda r: ground_track(r, 0, rotation_angle=1, start="2026-01-01"), "start fixes it"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call([7000, 0, 0])


@pytest.mark.filterwarnings("error")
def test_julian_dates_given_as_times():
    one = CATALOGUE.find("RELAY 3")
    dates = one.epoch + np.arange(3)
    with pytest.warns(UserWarning, match="look like Julian dates"):
        r, _ = propagate(*one.state, dates, start=one.epoch)
    with pytest.warns(UserWarning, match="look like Julian dates"):
        ground_track(r, dates, start=one.epoch)
    for seconds in ([0, dates[0]], [28 * DAY], [29 * DAY], []):
        propagate(*one.state, seconds, start=one.epoch)


@pytest.mark.slow
def test_on_an_eccentric_orbit_sgp4s_state_has_the_wrong_energy_for_its_own_period():
    one = CATALOGUE.find("ECCENTRIC")
    model = EarthSatellite(*SETS["ECCENTRIC"], ts=TIMESCALE).model
    right = from_frame(*model.sgp4_tsince(1440)[1:], one.epoch + 1, "teme")[0]
    r, v = one.state
    energy = v @ v / 2 - EGM96.only("J2").potential(r)
    a = (EGM96.mu / (model.mdot / 60) ** 2) ** (1 / 3)
    assert a + EGM96.mu / (2 * energy) == pytest.approx(4, abs=0.3)

    def miss(v):
        return norm(propagate(r, v, DAY, "cowell", start=one.epoch)[0] - right)

    assert miss(v) > 100
    assert miss(v * np.sqrt(1 - (EGM96.mu / a + 2 * energy) / (v @ v))) < 10
