import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import moon

ANGLES = moon.fundamental_arguments(2440000 + 3.7 * np.arange(1000))


@pytest.mark.parametrize(("sun_eccentricity", "gamma"), [(1, 1), (0.999, 1.0005)])
def test_it_sums_to_the_plain_series(sun_eccentricity, gamma):
    found = moon.browns_latitude().evaluate(ANGLES, sun_eccentricity, gamma)
    plain = moon.solar_terms().latitude.evaluate(ANGLES, sun_eccentricity, gamma)
    assert_allclose(found, plain, rtol=0, atol=0.001)


def test_the_formula_as_the_paper_prints_it():
    delta_S, gamma1_C, N = (series.evaluate(ANGLES) for series in moon.browns_latitude())
    S = ANGLES["F"] + np.radians(delta_S / 3600)
    sines = np.sin(S) - 3.369924998e-4 * np.sin(3 * S) + 2.159862e-7 * np.sin(5 * S)
    plain = moon.solar_terms().latitude.evaluate(ANGLES)
    assert_allclose((18519.7 + gamma1_C) * (sines + N / 18519.7), plain, rtol=0, atol=0.001)


def test_s_and_n_leave_little_for_c():
    form = moon.browns_latitude()
    assert len(form.N) == 12 and form.N.argument(0) == "2D − F"
    assert abs(form.gamma1_C.amplitude).max() < 5
    assert abs(form.gamma1_C.coefficient()) < 1  # so Brown's γ₁ is our mean amplitude too


def test_one_date_gives_a_float():
    assert type(moon.browns_latitude().evaluate(moon.fundamental_arguments(2442056.0))) is float
