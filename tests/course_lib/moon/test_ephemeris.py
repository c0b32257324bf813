from pathlib import Path

import erfa
import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import moon
from course_lib.moon.almanac.theories import theory_named
from course_lib.satellite import EGM96

ARCSEC = np.pi / 648000
DATA = Path(__file__).parents[2] / "data"
DATES, *TABLE_6 = np.loadtxt(DATA / "inoue-table6.csv", delimiter=",", skiprows=1).T
TABLE_5 = {
    "L_1919": (107, 29, 59.52378),
    "L": (107, 29, 24.85593),
    "perigee": (106, 14, 40.94103),
    "Omega": (267, 31, 19.82527),
    "sun": (287, 39, 29.53140),
    "V": (97, 16, 7.85912),
    "J": (323, 48, 24.48291),
    "M": (60, 48, 15.70324),
    "Sn": (90, 29, 13.61209),
    "Q": (297, 57, 10.79462),
    "E": (105, 55, 36.31725),
    "L0": (105, 45, 33.76854),
    "l": (1, 14, 43.91457),
    "lp": (5, 9, 52.44027),
    "F": (199, 58, 5.03043),
    "D": (179, 49, 55.32435),
}


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def difference(first, second, when=DATES, name="longitude", **options):
    a, b = (getattr(moon.ephemeris(when, theory, **options), name) for theory in (first, second))
    return np.angle(np.exp(1j * (a - b))) / ARCSEC


def test_table_5():
    steps = moon.working("1974 January 8.5")
    for name, angle in TABLE_5.items():
        assert steps[f"mean_{name}"] / ARCSEC == pytest.approx(
            np.dot(angle, (3600, 60, 1)), abs=3e-4
        ), name
    # The table's ϖ′ omits its term in T³.
    assert steps["mean_sun_perigee"] / ARCSEC - 0.012 * 0.7402**3 == pytest.approx(
        1016977.086, abs=3e-4
    )
    for name, value in {
        "perigee": 0.15107,
        "Omega": -93.39943,
        "E": -5.39671,
        "J": 352.33287,
        "Sn": -886.17055,
    }.items():
        assert steps[f"additive_{name}_arcsec"] == pytest.approx(value, abs=2e-5), name
    assert 8.08630 - steps["additive_L_arcsec"] == pytest.approx(0.0162, abs=1e-4)  # 10 missing
    assert steps["nutation_longitude_arcsec"] == pytest.approx(18.17005, abs=0.005)
    assert steps["aberration_longitude_arcsec"] == pytest.approx(-0.75710, abs=1e-4)
    assert steps["aberration_latitude_arcsec"] == pytest.approx(0.06598, abs=1e-4)


def test_only_the_working_does_the_bookkeeping_of_table_5(monkeypatch):
    monkeypatch.delattr("course_lib.moon.almanac.places.named_steps")
    moon.ephemeris(DATES, "usno")
    moon.rectangular(DATES, "true-of-date")
    with pytest.raises(NameError):
        moon.working(DATES)


def test_table_6():
    ours = moon.ephemeris(DATES, "j2")
    assert rms(3600 * (np.degrees(ours.longitude) - TABLE_6[0])) < 0.12
    assert rms(3600 * (np.degrees(ours.latitude) - TABLE_6[1])) < 0.07
    assert rms(ours.parallax / ARCSEC - TABLE_6[2]) < 0.003


@pytest.mark.parametrize("theory", ["j0", "j1", "j2", "usno", "rgo", "j2-series"])
def test_the_almanacs_theories_have_browns_terms_and_not_the_fitted_ones(theory):
    series = theory_named(theory).series
    longitude, latitude = series["planetary-longitude"], series["planetary-latitude"]
    of_96_years = {"l": 1, "D": -1, "E": 4, "V": -3}
    assert longitude.coefficient(trig="cos", **of_96_years) == pytest.approx(-0.011, abs=1e-4)
    assert longitude.coefficient(power=1, **of_96_years) == 0

    # Brown's own form, with the L₀ of TABLE 5.
    found = moon.working(2442056.0, theory)
    angles = moon.fundamental_arguments(2442056.0)
    his = 0.077 * np.sin(found["mean_L0"] + 5 * angles["E"] - 3 * angles["V"] + np.radians(215.6))
    assert latitude[latitude.amplitude == 0.077].evaluate(angles) == pytest.approx(his, abs=1e-4)


def test_without_browns_terms_the_error_is_mostly_constant():
    error = 3600 * (np.degrees(moon.ephemeris(DATES, "j2-fitted").longitude) - TABLE_6[0])
    assert error.mean() == pytest.approx(-0.11, abs=0.02)


def test_modern_apparent_places_against_skyfield():
    jd, ra, dec = np.loadtxt(DATA / "skyfield-apparent.txt").T
    ours = moon.ephemeris(jd)
    assert rms(erfa.seps(ours.right_ascension, ours.declination, ra, dec)) < 0.005 * ARCSEC


def test_modern_geometric_places_against_de440():
    jd, truth = moon.de440_sample()
    near, ours = abs(jd - 2451545) < 36525, moon.ephemeris(jd, apparent=False)
    error = erfa.seps(ours.longitude, ours.latitude, truth.longitude, truth.latitude)[near] / ARCSEC
    assert rms(error) < 0.02 and error.max() < 0.1
    assert rms((ours.distance - truth.distance)[near]) < 0.03


def test_the_naval_observatorys_variant():
    angles = moon.fundamental_arguments(DATES)
    equation_7_1 = -0.00039 * np.sin(angles["Omega"]) + 0.00051 * np.sin(
        2 * angles["D"] - angles["l"]
    )
    assert_allclose(difference("usno", "j2"), equation_7_1, atol=2e-4)
    assert difference("usno", "j2", name="parallax").mean() == pytest.approx(-20e-6, abs=2e-6)
    usno, tokyo = moon.working(DATES, "usno"), moon.working(DATES, "j2")
    for name in ("aberration_longitude_arcsec", "aberration_latitude_arcsec"):  # (6.2)
        assert_allclose(usno[name], tokyo[name], rtol=0, atol=5e-5)


def test_the_greenwich_variant():
    angles = moon.fundamental_arguments(DATES)
    largest = 0.002156 * np.sin(angles["F"] + 2 * angles["Omega"]) - 0.000442 * np.sin(
        angles["L"] - 0.03
    )
    assert_allclose(difference("rgo", "j2", name="latitude"), largest, atol=6e-4)


def test_the_earths_figure_both_ways():
    for ours, table in zip(*map(moon.earth_figure_correction, ("elements", "series")), strict=True):
        found = [
            ours.coefficient(**dict(zip(table.names, k, strict=True))) for k in table.multiples[:5]
        ]
        assert_allclose(found, table.amplitude[:5], rtol=0, atol=0.001)
    assert abs(difference("j2-series", "j2")).max() < 0.01


def test_van_flanderns_estimate_of_browns_figure():
    """Column V of TABLE 10, in 0.0001″, which he derived without Hill's series."""
    column_v = (
        {(0, 0): -211, (1, 0): -15, (-1, 0): -15, (0, 2): -11},
        {(0, 1): 241, (1, 1): 12, (-1, 1): -14, (0, -1): -10},
    )
    for way in ("elements", "series"):
        usual = moon.earth_figure_correction(way)
        revised = moon.earth_figure_correction(way, brown=0.0016724)
        for old, new, column in zip(usual, revised, column_v, strict=True):
            terms = [{"l": i, "F": k, "Omega": 1} for i, k in column]
            found = [1e4 * (new.coefficient(**k) - old.coefficient(**k)) for k in terms]
            assert_allclose(found, list(column.values()), rtol=0.045, atol=0.6)
    with pytest.raises(ValueError, match="brown is 294"):
        moon.earth_figure_correction("series", brown=294)


def test_the_figure_constant():
    assert moon.figure_constant(1 / 294) == pytest.approx(0.00166736, abs=1e-8)  # Brown's
    assert moon.figure_constant(1 / 298.257) == pytest.approx(1.5 * EGM96["J2"].J, rel=0.004)
    # A uniform fluid body has f = 5σ/4 and J₂ = 2f/5.
    assert moon.figure_constant(0.005, 0.004) == pytest.approx(1.5 * 0.002)
    with pytest.raises(ValueError, match="reciprocal"):
        moon.figure_constant(298.25)


def test_j0_j1_and_j2_differ_as_the_paper_says():
    jd = 2440000 + 7.3 * np.arange(1000)
    angles = moon.fundamental_arguments(jd)
    sines = np.sin([2 * angles["l"] - 2 * angles["F"], angles["D"], angles["Omega"]])
    found = np.linalg.lstsq(sines.T, difference("j1", "j0", jd), rcond=None)[0]
    assert_allclose(found, [-0.074, 125.154 - 124.986, -0.1888], atol=0.002)
    assert rms(difference("j1", "j2", jd)) < 0.005  # Brown's aberration was nearly right
    assert not difference("j1", "j2", jd, apparent=False).any()


def test_section_8_and_9():
    found = moon.auxiliary_constants()
    printed = (
        (1.000141387, 1e-9),
        (20.4955199, 2e-7),
        (0.999093142, 1e-9),
        (49853.2, 1),
        (0.002509351, 1e-9),
        (124.986, 0.002),
    )
    for value, (expected, bound) in zip(found.values(), printed, strict=True):
        assert value == pytest.approx(expected, abs=bound)
    assert moon.latitude_correction_1972("1974 January 8.5") / ARCSEC == pytest.approx(
        0.034 * np.sin(np.radians(200.325)), abs=1e-5
    )


def test_rectangular_frames():
    jd = np.array([2420000.0, 2460000.0])
    inertial = 1e-3 * erfa.DAU * erfa.moon98(jd, 0)["p"]
    frames = {
        "mean-1950": erfa.pmat06(2433282.4235, 0),
        "mean-of-date": erfa.pmat06(jd, 0),
        "true-of-date": erfa.pnm06a(jd, 0),
    }
    ours = erfa.trxp(frames["mean-of-date"], moon.rectangular(jd))
    assert np.linalg.norm(ours - inertial, axis=1).max() < 15
    for frame, matrix in frames.items():
        assert_allclose(moon.rectangular(jd, frame), erfa.rxp(matrix, ours), rtol=0, atol=0.005)
    place = moon.ephemeris(jd)
    assert_allclose(
        moon.rectangular(jd, "apparent"),
        erfa.s2p(place.right_ascension, place.declination, place.distance),
    )


def test_the_sun_at_an_equinox():
    assert abs(np.sin(moon.apparent_sun("2024-03-20T03:06:24Z").longitude)) < 1.5 * ARCSEC


def test_shapes_warnings_and_errors():
    assert type(moon.ephemeris("2024-01-01").distance) is float
    assert moon.ephemeris(np.full((2, 3000), 2451545.0)).latitude.shape == (2, 3000)
    assert moon.ephemeris([]).latitude.shape == (0,)
    with pytest.warns(UserWarning, match="1600 to 2400"):
        assert 356e3 < moon.ephemeris("-0500-03-01", calendar="julian").distance < 407e3
    with pytest.raises(ValueError, match="'j2'"):
        moon.ephemeris(2451545, "j3")
    with pytest.raises(ValueError, match="Julian date"):
        moon.ephemeris(1974)
