from dataclasses import replace

import erfa
import numpy as np
import pytest
from book import ROOT
from numpy.testing import assert_allclose

from course_lib import moon
from course_lib.moon.almanac.modern import julian_date_of_year, separation_arcsec
from course_lib.moon.almanac.steps import first_three_steps
from course_lib.moon.almanac.theories import Replacement, add_polynomials, theory_named
from course_lib.moon.series.tables import TABLES
from course_lib.moon.series.terms import NAMES, multiples_in
from courseware.lunar_tables import fit

ARCSEC = np.pi / 648000
TABLE_5_DATE = 2442056.0


def errors(theory, first, last):
    """On the sample's random dates, none of which was used for the constants or the corrections."""
    jd, truth = moon.de440_sample()
    chosen = (
        (jd >= julian_date_of_year(first)) & (jd <= julian_date_of_year(last)) & (jd % 1 != 0.5)
    )
    found = moon.ephemeris(jd, theory, apparent=False)
    return separation_arcsec(found, truth)[chosen], 1e3 * (found.distance - truth.distance)[chosen]


def rms(values):
    return np.sqrt(np.mean(values**2))


@pytest.mark.parametrize("theory", ["derived", "modern"])
def test_against_de440_from_1900_to_2100(theory):
    sky, metres = errors(theory, 1900, 2100)
    assert len(sky) > 1500
    assert rms(sky) < 0.005 and sky.max() < 0.02 and rms(metres) < 6


@pytest.mark.parametrize(("theory", "bound"), [("derived", 0.15), ("modern", 0.005)])
def test_against_de440_from_1600_to_2400(theory, bound):
    """The sample is denser in some centuries, so each counts equally."""
    by_century = [rms(errors(theory, year, year + 100)[0]) for year in range(1600, 2400, 100)]
    assert rms(np.array(by_century)) < bound


@pytest.mark.parametrize(("theory", "bound"), [("derived", 0.025), ("modern", 0.005)])
def test_against_de440_in_the_years_that_were_left_out(theory, bound):
    assert rms(errors(theory, 2150, 2170)[0]) < bound


def test_the_corrections_are_few_and_have_the_derived_theorys_arguments():
    corrections = [moon.stored_series(name) for name in TABLES if name.startswith("correction")]
    derived = np.vstack([multiples_in(x, NAMES) for x in theory_named("derived").series.values()])
    keys = np.vstack([multiples_in(series, NAMES) for series in corrections])
    assert len(keys) <= 300
    assert set(map(tuple, keys)) <= set(map(tuple, derived))


@pytest.mark.parametrize("shape", [(), (0,), (2, 3000)])
def test_the_geometric_position_is_the_modern_ephemeris(shape):
    jd = np.random.default_rng(0).uniform(*map(julian_date_of_year, (1600, 2400)), shape)
    position, place = moon.geometric_position(jd), moon.ephemeris(jd, "modern", apparent=False)
    for name, found in position._asdict().items():
        assert np.shape(found) == shape
        assert_allclose(found, getattr(place, name), rtol=1e-15, atol=0)


def test_the_sample_is_the_moon_in_the_frame_it_claims():
    jd, truth = moon.de440_sample()
    near = abs(jd - 2451545) < 18000
    r = np.einsum("nij,nj->ni", erfa.ecm06(jd[near], 0), erfa.moon98(jd[near], 0)["p"])
    direction = erfa.s2c(truth.longitude[near], truth.latitude[near])
    assert rms(erfa.sepp(r, direction)) < 4 * ARCSEC


def test_the_adjustment_recovers_known_constants():
    def theory_for(constants):
        shifts = {"L": [0, constants["rate"]], "F": constants["F"]}
        return replace(derived, polynomials=add_polynomials(derived.polynomials, shifts))

    derived = theory_named("derived")
    jd = np.linspace(2415020, 2488070, 200)
    observed = first_three_steps(jd, theory_for({"rate": 0.3, "F": -2.0}))
    found = fit.adjust_constants(theory_for, {"rate": 0.0, "F": 0.0}, jd, observed)
    assert found == pytest.approx({"rate": 0.3, "F": -2.0}, abs=1e-3)


@pytest.mark.slow
def test_the_fit_of_corrections_finds_the_faults_that_were_put_in(monkeypatch):
    monkeypatch.setattr(fit, "MOST_ROWS", 30)
    derived = theory_named("derived")
    term = {"D": 1, "M": 2}
    right = derived.series["planetary-latitude"].coefficient(**term)
    fault = Replacement("planetary-latitude", term, 0.2, 0.0)
    slow = add_polynomials(derived.polynomials, dict.fromkeys(("L", "l", "F", "D"), [0, 0, 0.01]))
    jd = np.random.default_rng(0).uniform(*map(julian_date_of_year, (1600, 2400)), 1500)
    observed = first_three_steps(jd, replace(derived, polynomials=slow, replacements=(fault,)))
    found = fit.fit_corrections(derived, jd, observed)
    assert found["latitude"].coefficient(**term) == pytest.approx(0.2 - right, abs=1e-3)
    angles = moon.fundamental_arguments(jd)
    assert_allclose(found["additive-L"].evaluate(angles), 0.01 * angles["T"] ** 2, atol=2e-3)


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
    assert all(len(moon.stored_series(name)) for name in TABLES)


@pytest.mark.parametrize("jd", [2024.5, 2.3e6, np.nan])
def test_dates_outside_the_fit_are_refused(jd):
    with pytest.raises(ValueError, match="jd is"):
        moon.geometric_position(jd)
