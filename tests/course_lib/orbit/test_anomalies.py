import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import orbit
from course_lib.orbit import solve_kepler
from course_lib.orbit.anomalies import kepler_equation, kepler_equation_by_series

EPS = np.finfo(float).eps


def bisect(M, e):
    M, e = mpmath.mpf(M), mpmath.mpf(e)
    low, high = M - 1, M + 1
    for _ in range(220):
        middle = (low + high) / 2
        low, high = (low, middle) if middle - e * mpmath.sin(middle) > M else (middle, high)
    return float(low)


@pytest.mark.parametrize("e", [0, 1e-9, 0.3, 0.9, 0.995, 1 - 1e-8, 1 - EPS / 2])
def test_kepler_is_solved_to_rounding(e, rng):
    M = [
        1e-30,
        1e-15,
        1e-8,
        1e-3,
        0.16,
        np.pi,
        -np.pi,
        2 * np.pi,
        6.28,
        1e6,
        *rng.uniform(-9, 9, 12),
    ]
    with mpmath.workdps(80):
        exact = [bisect(m, e) for m in M]
    assert_allclose(solve_kepler(M, e), exact, rtol=3 * EPS)


def test_the_series_form_of_keplers_equation_equals_the_plain_form(rng):
    u, e = rng.uniform(-4, 4, 9999), rng.uniform(0, 1, 9999)
    assert np.all(abs(kepler_equation_by_series(u, e) - kepler_equation(u, e)) <= 4 * EPS * abs(u))


def test_only_the_series_form_is_accurate_near_pericentre_when_e_is_near_1():
    u, e = 1e-5, 1 - 1e-12
    with mpmath.workdps(80):
        exact = float(u - e * mpmath.sin(u))
    assert_allclose(kepler_equation_by_series(u, e), exact, rtol=3 * EPS)
    assert abs(kepler_equation(u, e) / exact - 1) > 1e-9


def test_a_case_that_defeats_newtons_method():
    # The root is bisect(0.4, 0.995), at 80 digits.
    assert solve_kepler(0.4, 0.995) == pytest.approx(1.376224986032998, abs=1e-15)


@pytest.mark.slow
def test_a_million_at_once(rng):
    M, e = rng.uniform(-20, 20, 10**6), 1 - 10 ** rng.uniform(-15, 0, 10**6)
    u = solve_kepler(M, e)
    assert np.all(abs(u - e * np.sin(u) - M) <= 4 * EPS * np.maximum(abs(M), 1))
    assert np.array_equal(np.floor(u / (2 * np.pi)), np.floor(M / (2 * np.pi)))


def test_pericentre_is_exact():
    assert not np.any(solve_kepler(0.0, [0, 0.5, 1 - EPS]))


def test_anomalies_match_the_geometry_and_keep_their_revolution(rng):
    u, e = rng.uniform(-20, 20, 999), rng.uniform(0, 0.95, 999)
    f, M = orbit.true_from_eccentric(u, e), orbit.mean_from_eccentric(u, e)
    assert_allclose((1 - e * np.cos(u)) * np.cos(f), np.cos(u) - e, atol=1e-13)
    assert np.array_equal(np.floor(f / np.pi), np.floor(u / np.pi))
    assert_allclose(orbit.eccentric_from_true(f, e), u, atol=1e-13)
    assert_allclose(orbit.mean_from_true(f, e), M, atol=1e-12)
    assert_allclose(orbit.true_from_mean(M, e), f, atol=1e-12)


@pytest.mark.parametrize(
    ("M", "e", "cause"),
    [
        (1, 1.0, "eccentricity is 1.0"),
        (1, -0.1, "eccentricity is -0.1"),
        (np.nan, 0.1, "mean_anomaly is nan"),
        ([1, np.inf], 0.1, "index 1"),
        ("1", 0.1, "real number"),
        (1j, 0.1, "real number"),
        ([1, 2], [0.1, 0.2, 0.3], "do not broadcast"),
    ],
)
def test_bad_input(M, e, cause):
    with pytest.raises(ValueError, match=cause):
        solve_kepler(M, e)
