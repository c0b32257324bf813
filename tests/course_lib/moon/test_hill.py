import numpy as np
import pytest
from scipy.integrate import solve_ivp

from course_lib.moon import CUSPED_M, variation_orbit

HILLS_M = 0.080848933808312


def test_hills_own_numbers():
    orbit = variation_orbit(HILLS_M)
    assert orbit.scale_factor == pytest.approx(0.999093141962, abs=1e-10)
    assert orbit.c == pytest.approx(1.071583277416012, abs=1e-11)  # Hill (1877)


def test_the_classical_series_for_small_m():
    m = 0.002
    orbit, ratio = variation_orbit(m), m / (1 + m)
    assert 1 - orbit.c / (1 + m) == pytest.approx(
        3 / 4 * ratio**2 + 225 / 32 * ratio**3 + 4071 / 128 * ratio**4, rel=1e-5
    )
    assert 1 - orbit.g / (1 + m) == pytest.approx(
        -3 / 4 * ratio**2 + 9 / 32 * ratio**3 + 273 / 128 * ratio**4, rel=1e-5
    )


@pytest.mark.parametrize("m", [0, HILLS_M, 0.3, CUSPED_M])
def test_it_follows_hills_equations(m):
    def rates(D, s):
        x, y, vx, vy = s
        pull = (1 + m) ** 2 / np.hypot(x, y) ** 3
        return vx, vy, 2 * m * vy + (3 * m * m - pull) * x, -2 * m * vx - pull * y

    orbit = variation_orbit(m)
    start = orbit.position(0).real, 0, 0, orbit.velocity(0).imag
    x, y, *_ = solve_ivp(rates, (0, 2), start, "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    assert abs(complex(x, y) - orbit.position(2)) < 1e-8


def test_the_cusp():
    assert abs(variation_orbit(CUSPED_M).velocity(np.pi / 2)) < 1e-7


def test_limits():
    assert variation_orbit(0.195).c > 1
    with pytest.raises(ValueError, match="unstable"):
        _ = variation_orbit(0.196).c
    with pytest.raises(ValueError, match="cusps"):
        variation_orbit(0.6)
