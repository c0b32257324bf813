import numpy as np
import pytest
from scipy.integrate import solve_ivp

from course_lib.moon import CUSPED_M, PARAMETERS, variation_orbit
from course_lib.moon.solver.harmonic_balance import TrialOrbit, hill_imbalance
from course_lib.moon.solver.hill import hills_equations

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
        k = (1 + m) ** 2 / np.hypot(x, y) ** 3
        return vx, vy, 2 * m * vy + (3 * m * m - k) * x, -2 * m * vx - k * y

    orbit = variation_orbit(m)
    start = orbit.position(0).real, 0, 0, orbit.velocity(0).imag
    x, y, *_ = solve_ivp(rates, (0, 2), start, "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    assert abs(complex(x, y) - orbit.position(2)) < 1e-8


def test_the_equations_on_the_page_give_the_same_orbit_and_frequencies():
    orbit = variation_orbit(HILLS_M)
    start = np.array([orbit.position(0).real, 0, 0, 0, orbit.velocity(0).imag, 0])

    def rates(D, state):
        return *state[3:], *hills_equations(*state[:5], HILLS_M)

    def after_half_a_month(state):
        return solve_ivp(rates, (0, np.pi), state, "DOP853", rtol=1e-12, atol=1e-13).y[:, -1]

    assert after_half_a_month(start) == pytest.approx(-start, abs=1e-9)
    columns = [
        after_half_a_month(start + d) - after_half_a_month(start - d) for d in 1e-5 * np.eye(6)
    ]
    diagonal = np.diag(columns) / 2e-5
    assert diagonal[[0, 1, 3, 4]].sum() == pytest.approx(-2 - 2 * np.cos(np.pi * orbit.c), abs=1e-5)
    assert diagonal[[2, 5]].sum() == pytest.approx(2 * np.cos(np.pi * orbit.g), abs=1e-7)


def test_the_harmonic_balance_on_the_page():
    j = np.arange(-15, 16, 2)
    a = np.array([variation_orbit(HILLS_M).coefficient(k) for k in j])
    assert abs(hill_imbalance(a, j, HILLS_M)).max() < 1e-12

    # Away from the solution, it is the main problem's residual in other units of time.
    a = a + 0.01 * 0.3 ** abs(j)
    circular = PARAMETERS["ILE"].replace(m=HILLS_M, sun_eccentricity=0, alpha1=0)
    w_keys = np.outer(j - 1, [0, 0, 0, 1])
    trial = TrialOrbit(circular, w_keys, np.array([[0, 0, 1, 0]]), np.append(a, [0, 1, 1]))
    residual = (1 + HILLS_M) ** 2 * trial.residual()[: len(j)]
    assert residual == pytest.approx(hill_imbalance(a, j, HILLS_M), abs=1e-7)


def test_the_cusp():
    assert abs(variation_orbit(CUSPED_M).velocity(np.pi / 2)) < 1e-7


def test_limits():
    assert variation_orbit(0.195).c > 1
    with pytest.raises(ValueError, match="unstable"):
        _ = variation_orbit(0.196).c
    with pytest.raises(ValueError, match="cusps"):
        variation_orbit(0.6)
