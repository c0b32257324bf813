"""Every block of docs/recipes.md runs by itself, with no network, and gives the right result."""

import re

import ephem
import numpy as np
import pytest
from book import ROOT
from sgp4.io import fix_checksum
from skyfield.api import EarthSatellite, wgs84

from course_lib.dates import julian_date

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error")]

PAGE = (ROOT / "docs/recipes.md").read_text("utf-8")
TRACK, LIFETIME, BURN, MOONRISE, SKYFIELD = re.findall(r"```python\n(.*?)```", PAGE, re.S)
ISS = [  # made up, but like a real set
    fix_checksum("1 25544U 98067A   25244.25000000  .00000000  00000-0  00000-0 0  999"),
    fix_checksum("2 25544  51.6300 290.0000 0003000 300.0000  60.0000 15.50000000    1"),
]


@pytest.fixture
def run(tmp_path, monkeypatch):
    (tmp_path / "stations.txt").write_text("\n".join(["ISS (ZARYA)", *ISS, ""]))
    monkeypatch.chdir(tmp_path)

    def run(block):
        names = {}
        exec(block, names)
        return names

    return run


def test_the_ground_track(run):
    found, theirs = run(TRACK), EarthSatellite(*ISS)
    right = wgs84.subpoint_of(theirs.at(theirs.epoch + found["times"] / 86400))
    assert abs((found["longitude"] - right.longitude.degrees + 180) % 360 - 180).max() < 0.02
    assert found["latitude"] == pytest.approx(right.latitude.degrees, abs=0.2)


def test_the_lifetime(run):
    assert run(LIFETIME)["lifetime"] == pytest.approx(132040, abs=1)


def test_the_finite_burn(run):
    found = run(BURN)
    assert found["gain"] == pytest.approx(27.5, abs=0.05)
    assert found["same_gain"] == pytest.approx(found["gain"], abs=1e-4)


def test_moonrise(run):
    tokyo = ephem.Observer()
    tokyo.lat, tokyo.lon, tokyo.date = "35.68", "139.77", "2025/3/13 15:00"
    tokyo.pressure, tokyo.horizon = 0, "-0:34"
    right = julian_date(tokyo.next_rising(ephem.Moon()))
    assert 86400 * abs(run(MOONRISE)["rise"] - right) < 3


def test_the_exchange_with_skyfield(run):
    difference = run(SKYFIELD)["difference"]
    assert difference[0] < 1e-6
    assert np.all(difference < 1)
