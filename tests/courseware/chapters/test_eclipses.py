"""The reference answers of project 19, compared with Skyfield, JPL and NASA's catalogues."""

import json

import erfa
import numpy as np
import pytest
from book import ROOT
from scipy.interpolate import CubicSpline

from course_lib.dates import julian_date
from course_lib.moon import apparent_sun
from courseware.chapters.ch19 import earth_rotation, lunar_eclipses, phases, shadow, sun_moon
from courseware.chapters.ch19.shadow import Scene

STORED = json.loads((ROOT / "tests/data/eclipses.json").read_text(encoding="utf-8"))
PHASES, LUNAR, LUXOR, CENTRAL, DE422 = (np.array(rows) for rows in STORED.values())
SECOND = 1 / 86400

# Espenak and Meeus, Five Millennium Canon of Lunar Eclipses: TT, umbral and penumbral magnitude.
CANON = {
    "2021-05-26T11:19:53": (1.0095, 1.9540),
    "2023-05-05T17:24:05": (-0.0457, 0.9636),
    "2024-09-18T02:45:25": (0.0848, 1.0372),
    "2027-07-18T16:04:09": (-1.0680, 0.0014),
    "2029-06-26T03:23:22": (1.8436, 2.8266),
}


def test_the_phases_agree_with_skyfield():
    k, jd = PHASES.T
    assert phases.phase(k) == pytest.approx(jd, rel=0, abs=0.2 * SECOND)


def test_the_sun_agrees_with_the_library():
    jd = PHASES[:, 1]
    obliquity = erfa.obl06(jd, 0.0) + erfa.nut06a(jd, 0.0)[1]
    ours = erfa.rxp(erfa.rx(obliquity, np.eye(3)), sun_moon.sun(jd))
    longitude, latitude, _ = apparent_sun(jd)
    assert shadow.ARCSECONDS * erfa.sepp(ours, erfa.s2c(longitude, latitude)).max() < 0.01


def test_the_lunar_eclipses_of_the_decade_agree_with_skyfield():
    """Skyfield's search leaves out the Moon's light time, which is 1.3 s."""
    ours = lunar_eclipses.lunar_eclipses(2021, 2030)
    assert lunar_eclipses.kinds(ours) == tuple(np.bincount(LUNAR[:, 3].astype(int))) == (6, 7, 9)
    assert ours[:, 0] == pytest.approx(LUNAR[:, 0], rel=0, abs=3 * SECOND)
    assert ours[:, 1:] == pytest.approx(LUNAR[:, 1:3], abs=0.0003)


@pytest.mark.parametrize("date", CANON)
def test_a_lunar_eclipse_is_as_published(date):
    ours = lunar_eclipses.lunar_eclipses(2021, 2030)
    (row,) = ours[abs(ours[:, 0] - julian_date(date)) < 3 * SECOND]
    assert row[1:] == pytest.approx(CANON[date], abs=0.001)


def test_the_view_from_luxor_agrees_with_skyfield():
    jd, margin = LUXOR.T
    scene = Scene.at(jd)
    assert scene.margin(scene.site(*shadow.LUXOR, 70)) == pytest.approx(margin, abs=0.2)


def test_the_central_line_agrees_with_skyfield():
    scene = Scene.at(CENTRAL[:, 0])
    ours = np.degrees(scene.on_map(scene.centre(), 70)).T
    assert ours == pytest.approx(CENTRAL[:, 1:], abs=0.002)


def test_the_greatest_eclipse_of_2027_is_as_published(monkeypatch):
    """The Five Millennium Canon of Solar Eclipses, with its own ΔT and its smaller Moon."""
    monkeypatch.setattr(shadow, "MOON_RADIUS", 0.272281 * 6378.137)
    greatest = julian_date("2027-08-02T10:07:50")
    scene = Scene.at(greatest)
    place = scene.on_map(scene.centre(), 76)
    assert np.degrees(place) == pytest.approx((33.2, 25.5), abs=0.05)
    passage = Scene.at(greatest + np.arange(-300, 300) * SECOND)
    dark = passage.margin(passage.site(*place, 76)) > 0
    assert np.count_nonzero(dark) == pytest.approx(6 * 60 + 23, abs=1)


@pytest.mark.parametrize("covered", [0, 0.5, 1])
def test_on_an_outline_that_much_of_the_sun_is_hidden(covered):
    scene = Scene.at(julian_date("2027-08-02T10:00"))
    s, s_sun, separation = scene.discs(scene.outline(covered))
    assert (s + s_sun - separation) / (2 * s_sun) == pytest.approx(covered, abs=1e-4)


def test_with_jpls_sun_and_moon_the_window_at_babylon_is_as_published():
    """Stephenson, Morrison and Hohenkerk (2016), table S10."""
    jd = earth_rotation.MORNING
    moon, sun = np.hsplit(CubicSpline(DE422[:, 0], DE422[:, 1:])(jd), 2)
    window = earth_rotation.window(Scene(moon, sun, erfa.gst06a(jd, 0.0, jd, 0.0)))
    assert window == pytest.approx((11220, 12140), abs=20)
    assert window == pytest.approx((11240, 12160), abs=5), "as the chapter says"


def test_our_own_errors_in_136_bc_are_as_the_chapter_says():
    jd, *theirs = DE422[2]
    to_ecliptic = erfa.rx(erfa.obl06(jd, 0.0), np.eye(3))

    def error(ours, theirs):
        angles = [erfa.c2s(to_ecliptic @ place) for place in (ours, theirs)]
        return shadow.ARCSECONDS * np.subtract(*angles)

    assert error(sun_moon.moon(jd), theirs[:3]) == pytest.approx((32, 1), abs=1)
    assert error(sun_moon.sun(jd), theirs[3:]) == pytest.approx((-2, 6), abs=0.5)
    assert earth_rotation.window() == pytest.approx((11110, 12020), abs=5)
