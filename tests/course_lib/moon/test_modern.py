import erfa
import numpy as np
import pytest
from book import ROOT
from numpy.testing import assert_allclose

from course_lib import moon
from course_lib.moon.almanac.modern import (
    argument_corrections,
    julian_date_of_year,
    separation_arcsec,
)
from course_lib.moon.fitting.fit import fit_series
from course_lib.moon.fitting.residuals import corrected_arguments, rescaled, unexplained
from course_lib.moon.series.tables import COORDINATES, TABLES

ARCSEC = np.pi / 648000
TABLE_5_DATE = 2442056.0


def errors(first, last):
    jd, truth = moon.de440_sample()
    chosen = (jd >= julian_date_of_year(first)) & (jd <= julian_date_of_year(last))
    found = moon.geometric_position(jd)
    return separation_arcsec(found, truth)[chosen], 1e3 * (found.distance - truth.distance)[chosen]


def rms(values):
    return np.sqrt(np.mean(values**2))


def test_against_de440():
    sky, metres = errors(1900, 2100)
    assert len(sky) > 1500
    assert rms(sky) < 0.02 and sky.max() < 0.1 and rms(metres) < 30
    unseen, _ = errors(2150, 2170)
    assert rms(unseen) < 0.035 and unseen.max() < 0.09


@pytest.mark.parametrize("shape", [(), (0,), (2, 3000)])
def test_the_geometric_position_is_the_modern_ephemeris(shape):
    jd = np.random.default_rng(0).uniform(*map(julian_date_of_year, (1600, 2400)), shape)
    position, place = moon.geometric_position(jd), moon.ephemeris(jd, "modern", apparent=False)
    for name, found in position._asdict().items():
        assert np.shape(found) == shape
        assert_allclose(found, getattr(place, name), rtol=1e-15, atol=0)


def test_the_fit_explains_the_moon_that_the_almanac_computes():
    """The two differ only in the smallest solar terms."""
    jd, _ = moon.de440_sample()
    angles = corrected_arguments(jd, argument_corrections())
    left = unexplained(moon.geometric_position(jd), rescaled(moon.solar_terms()), angles)
    for name, found, bound in zip(COORDINATES, left, (0.001, 0.001, 3e-5), strict=True):
        fitted = [moon.stored_series(f"{group}-{name}") for group in ("planetary", "correction")]
        assert rms(found - sum(series.evaluate(angles) for series in fitted)) < bound


def test_the_sample_is_the_moon_in_the_frame_it_claims():
    jd, truth = moon.de440_sample()
    near = abs(jd - 2451545) < 18000
    r = np.einsum("nij,nj->ni", erfa.ecm06(jd[near], 0), erfa.moon98(jd[near], 0)["p"])
    direction = erfa.s2c(truth.longitude[near], truth.latitude[near])
    assert rms(erfa.sepp(r, direction)) < 4 * ARCSEC


def test_the_fit_finds_browns_own_terms():
    assert moon.stored_series("planetary-longitude").coefficient(E=1, V=-1) == pytest.approx(
        0.822, abs=0.003
    )
    assert moon.stored_series("correction-latitude").coefficient(F=1, Omega=2) == pytest.approx(
        0.081, abs=0.003
    )


def test_the_fit_identifies_browns_term_in_L0_and_venus():
    """His is 0.027″ sin(L₀ + V − E + 285°), and L₀ is D + E + 180°."""
    latitude = moon.stored_series("planetary-latitude")
    found = latitude.coefficient(D=1, V=1) + 1j * latitude.coefficient(trig="cos", D=1, V=1)
    assert found == pytest.approx(-0.027 * np.exp(1j * np.radians(285)), abs=0.002)


def test_no_large_term_in_latitude_has_an_implausible_argument():
    largest = moon.stored_series("planetary-latitude").truncated(0.02)
    assert abs(largest.multiples).max() <= 8


@pytest.mark.slow
def test_the_fit_recovers_known_terms_and_ignores_the_dates_left_out():
    angles = moon.fundamental_arguments(2415020.0 + np.arange(40_000))
    target = 0.8 * np.sin(angles["V"] - angles["E"] + 1) + 0.1 * angles["T"] * np.cos(angles["l"])
    weight = np.sin(np.pi / 2 * np.clip((abs(np.arange(40_000) - 9000) - 500) / 3000, 0, 1)) ** 2
    found = fit_series(
        angles, np.where(weight > 0, target, 99), weight, moon.solar_terms().longitude, 1e-3, ""
    )
    assert_allclose(found.evaluate(angles), target, atol=1e-4)
    assert found.coefficient(V=1, E=-1) == pytest.approx(0.8 * np.cos(1), abs=1e-4)


def test_nutation():
    fresh = moon.rigid_earth_nutation(moon.solar_terms())
    angles = moon.fundamental_arguments(TABLE_5_DATE, additive=False)
    assert fresh[0].evaluate(angles) == pytest.approx(18.17005, abs=0.005)  # TABLE 5
    jd = np.linspace(2415020, 2488070, 500)
    angles = moon.fundamental_arguments(jd, additive=False)
    for name, series, modern in zip(
        ("longitude", "obliquity"), fresh, erfa.nut80(jd, 0), strict=True
    ):
        assert_allclose(
            moon.stored_series(f"nutation-{name}").evaluate(angles),
            series.evaluate(angles),
            atol=3e-4,
        )
        assert rms(series.evaluate(angles) - modern / ARCSEC) < 0.06  # The real Earth is not rigid.


def test_the_tables_are_small_and_say_where_they_come_from():
    files = list((ROOT / "data").iterdir())
    assert sum(path.stat().st_size for path in files) < 1_000_000
    for path in files:
        text = path.read_text(encoding="utf-8")
        assert "# Made by: python" in text or "# Source: " in text, path.name
    assert all(len(moon.stored_series(name)) > 20 for name in TABLES)


@pytest.mark.parametrize("jd", [2024.5, 2.3e6, np.nan])
def test_dates_outside_the_fit_are_refused(jd):
    with pytest.raises(ValueError, match="jd is"):
        moon.geometric_position(jd)
