"""The fast summation and the interpolation, each compared with the plain calculation."""

import tracemalloc

import erfa
import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import moon
from course_lib._support.arrays import wrap_signed
from course_lib.moon.almanac import interpolation, places, steps
from course_lib.moon.almanac.arguments import gamma_ratio
from course_lib.moon.almanac.modern import julian_date_of_year
from course_lib.moon.almanac.steps import five_steps
from course_lib.moon.almanac.theories import THEORIES, theory_named
from course_lib.moon.series import NAMES, summation
from course_lib.moon.series.summation import Summation, Terms
from course_lib.moon.series.terms import DELAUNAY, sum_of_sines
from course_lib.moon.solver.polynomials import sun_eccentricity_ratio

ARCSEC = np.pi / 648000
ANGLES = ("longitude", "latitude", "parallax", "right_ascension", "declination")
HOUR = 1 / 24


def arcsec_apart(first, second):
    apart = [wrap_signed(getattr(first, name) - getattr(second, name)) for name in ANGLES]
    return np.max(np.abs(apart)) / ARCSEC


def test_a_stored_series_against_the_sum_on_the_page():
    series = moon.solar_terms().longitude
    terms = dict(zip(map(tuple, series.multiples), series.amplitude, strict=True))
    angles = moon.fundamental_arguments(2440000 + 37.1 * np.arange(50))
    assert 50 * len(series) > summation.FEW_SINES
    expected = sum_of_sines(terms, [angles[name] for name in DELAUNAY])
    assert_allclose(series.evaluate(angles), expected, rtol=0, atol=1e-5)


def test_the_fast_sum_against_a_loop_of_sines(rng):
    def made_up(count):
        amplitude = 10 ** rng.uniform(-4, 3, count)
        shape = count, len(NAMES)
        multiples = rng.integers(-2, 3, shape) * (rng.random(shape) < 0.25)
        offset = rng.choice([0, np.pi / 2, 1.0, -2.5], count)
        return Terms(amplitude, rng.integers(0, 3, (count, 3)), multiples, offset)

    several = [made_up(300), made_up(0), made_up(1), made_up(50)]
    ratios = rng.uniform(0.8, 1.2, (3, 200))
    angles = rng.uniform(-50, 50, (len(NAMES), 200))
    expected = np.zeros((len(several), 200))
    for total, terms in zip(expected, several, strict=True):
        for amplitude, exponents, multiples, offset in zip(*terms, strict=True):
            factor = np.prod(ratios.T**exponents, axis=1)
            total += amplitude * factor * np.sin(multiples @ angles + offset)

    together = Summation(dict(zip("abcd", several, strict=True)), NAMES)

    def summed(ratios, angles):
        T, sun_eccentricity, gamma = ratios
        arguments = dict(zip(NAMES, angles, strict=True), T=T)
        return list(together(arguments, sun_eccentricity, gamma).values())

    assert_allclose(summed(ratios, angles), expected, rtol=0, atol=1e-5)
    assert_allclose(summed(ratios[:, :3], angles[:, :3]), expected[:, :3], rtol=0, atol=1e-8)


@pytest.mark.parametrize("jd", [2451545.0, 2451545 + HOUR * np.arange(300)], ids=["one", "dense"])
def test_every_result_comes_from_the_five_steps(jd, monkeypatch):
    def longitudes():
        x, y, z = np.moveaxis(moon.rectangular(jd), -1, 0)
        obliquity = erfa.obl06(jd, 0)
        return [
            moon.ephemeris(jd).longitude,
            moon.geometric_position(jd).longitude,
            moon.working(jd)["longitude"],
            np.arctan2(y * np.cos(obliquity) + z * np.sin(obliquity), x),
        ]

    def one_degree_ahead(*arguments):
        found = original(*arguments)
        position = found.position._replace(longitude=found.position.longitude + np.radians(1))
        return found._replace(position=position)

    original = steps.sum_periodic_terms
    before = longitudes()
    monkeypatch.setattr(steps, "sum_periodic_terms", one_degree_ahead)
    assert_allclose(np.degrees(wrap_signed(np.subtract(longitudes(), before))), 1, rtol=1e-9)


@pytest.mark.parametrize("theory", ["modern", "j2-series"])
def test_the_working_gives_the_sum_of_each_group(theory, rng):
    jd = rng.uniform(2415020, 2488070, 40)
    found = moon.working(jd, theory)
    T = (jd - 2415020) / 36525
    browns = moon.fundamental_arguments(jd)  # for the three that the working does not show
    angles = {name: found.get(f"argument_{name}", browns[name]) for name in NAMES} | {"T": T}
    ratios = sun_eccentricity_ratio(T), gamma_ratio(found["additive_gamma_arcsec"])
    for coordinate in ("longitude", "latitude", "sine-parallax"):
        name = coordinate.replace("-", "_")
        total = 0
        for group, series in theory_named(theory).terms_in(coordinate).items():
            expected = series.evaluate(angles, *(ratios if group == "solar" else ()))
            assert_allclose(found[f"{group}_{name}_arcsec"], expected, rtol=0, atol=5e-6)
            total += found[f"{group}_{name}_arcsec"]
        assert_allclose(found[f"sum_{name}_arcsec"], total, rtol=1e-14)


@pytest.mark.parametrize("apparent", [True, False])
@pytest.mark.parametrize("theory", THEORIES)
def test_scattered_dates_against_the_five_steps_summed_plainly(theory, apparent, rng, monkeypatch):
    jd = rng.uniform(*map(julian_date_of_year, (1600, 2400)), 150)
    found = moon.ephemeris(jd, theory, apparent)
    monkeypatch.setattr(summation, "FEW_SINES", np.inf)
    plain = five_steps(jd, theory_named(theory), apparent)
    assert arcsec_apart(found, plain.line) < 1e-4
    assert_allclose(found.distance, plain.geometric.position.distance, rtol=0, atol=0.002)


@pytest.mark.filterwarnings("ignore:the Moon's accuracy")
@pytest.mark.parametrize("year", [2026, 1599.98, 2399.98, -135])
@pytest.mark.parametrize("theory", THEORIES)
def test_an_interpolated_date_agrees_with_that_date_alone(theory, year):
    jd = julian_date_of_year(year) + HOUR * np.arange(700)
    together = moon.ephemeris(jd, theory)
    for k in range(3, len(jd), 87):
        alone = moon.ephemeris(jd[k], theory)
        for name in ANGLES:
            error = wrap_signed(getattr(together, name)[k] - getattr(alone, name))
            assert abs(error) < 2e-4 * ARCSEC
        assert together.distance[k] == pytest.approx(alone.distance, abs=0.002)


def test_dense_and_scattered_dates_mixed_in_any_order(rng):
    crowd = 2461000 + np.concatenate([np.arange(0, 40, HOUR), np.full(30, 8.0)])
    jd = rng.permutation(np.concatenate([crowd, rng.uniform(2415020, 2488070, 110)]))
    found = moon.ephemeris(jd.reshape(10, -1))
    plain = five_steps(jd, theory_named("modern"), True).line
    assert arcsec_apart(found, type(plain)(*np.reshape(plain, (5, 10, -1)))) < 2e-4
    for name in ("longitude", "right_ascension"):
        assert np.all((getattr(found, name) >= 0) & (getattr(found, name) < 2 * np.pi))


@pytest.mark.parametrize("frame", places.FRAMES)
def test_dense_rectangular_coordinates(frame):
    jd = 2461000.3 + HOUR * np.arange(400)
    alone = [moon.rectangular(date, frame) for date in jd[::57]]
    assert_allclose(moon.rectangular(jd, frame)[::57], alone, rtol=0, atol=0.002)


def test_an_hourly_year_is_computed_at_few_dates():
    asked = []

    def compute(jd):
        asked.extend(jd)
        return {"sine": np.sin(jd)}

    jd = 2461000 + HOUR * np.arange(8760)
    assert_allclose(interpolation.interpolated(compute, jd)["sine"], np.sin(jd), rtol=0, atol=1e-9)
    assert len(asked) < len(jd) / 9


@pytest.mark.slow
def test_memory_beyond_the_result_does_not_grow_with_the_dates():
    def spare_bytes(count):
        jd = 2451545 + HOUR * np.arange(count)
        tracemalloc.start()
        moon.ephemeris(jd)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - 8 * jd.nbytes  # the six results, and two copies of the dates

    spare_bytes(5000)
    assert spare_bytes(200_000) < 1.2 * spare_bytes(20_000)
