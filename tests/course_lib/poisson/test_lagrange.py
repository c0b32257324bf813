import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import gauss, poisson
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements, frame_rsw

ORBIT = Elements(1.5, 0.4, 0.6, 0.8, 1.1, 1.0, 1.0)
TIMES = [6, -3, 12]


def tidal_potential(t, r, v):
    return 1e-3 * (r[0] * r[2] + r[1] * np.cos(t))


def tidal_force(t, r, v):
    return 1e-3 * np.array([r[2], np.cos(t), r[0]])


def rotating_frame(t, r, v):
    """Axes that turn about z at the rate 0.01, in which the node simply moves backward."""
    return 0.01 * np.cross(r, v)[2]


@pytest.mark.parametrize("rates", [poisson.lagrange_rates, poisson.lagrange_rates_written_out])
@pytest.mark.parametrize(
    "disturbing", [tidal_potential, lambda t, orbit: tidal_potential(t, *orbit.state())]
)
def test_lagrange_agrees_with_gauss(rates, disturbing, orbits):
    few = orbits[:12].replace(a=1.5, mu=2.0)
    force = [frame_rsw(r, v) @ tidal_force(0.4, r, v) for r, v in zip(*few.state(), strict=True)]
    expected = gauss.rates_rsw(few, *np.transpose(force))
    assert_allclose(rates(few, disturbing, 0.4), expected, rtol=0, atol=1e-12)


def test_the_two_forms_agree_for_any_partials(orbits, rng):
    given = rng.normal(size=(500, 6))
    written_out = poisson.lagrange_rates_written_out(orbits, given)
    assert_allclose(poisson.lagrange_rates(orbits, given), written_out, rtol=1e-9)


def test_tau_as_the_sixth_element():
    found = -poisson.brackets(ORBIT, "tau") @ poisson.partials(ORBIT, tidal_potential, sixth="tau")
    r, v = ORBIT.state()
    ahead, behind = (Elements.from_state(r, v + s * tidal_force(0, r, v), 1) for s in (1e-3, -1e-3))
    change = behind.mean_anomaly / behind.mean_motion - ahead.mean_anomaly / ahead.mean_motion
    assert found[5] == pytest.approx(change / 2e-3, rel=1e-7)
    assert_allclose(found[:5], poisson.lagrange_rates(ORBIT, tidal_potential)[:5])


@pytest.mark.slow
def test_both_integrators_agree_with_newton():
    expected = gauss.integrate_cartesian(ORBIT, tidal_force, TIMES)
    assert_allclose(
        poisson.integrate_lagrange(ORBIT, tidal_potential, TIMES).state(), expected, atol=1e-8
    )
    assert_allclose(poisson.integrate_canonical(ORBIT, tidal_potential, TIMES), expected, atol=1e-8)


def test_both_integrators_agree_with_newton_over_a_short_arc():
    expected = gauss.integrate_cartesian(ORBIT, tidal_force, 1)
    assert_allclose(
        poisson.integrate_lagrange(ORBIT, tidal_potential, 1).state(), expected, atol=1e-8
    )
    assert_allclose(poisson.integrate_canonical(ORBIT, tidal_potential, 1), expected, atol=1e-8)


@pytest.mark.parametrize(
    "disturbing", [rotating_frame, lambda t, o: 0.01 * np.sqrt(o.semi_latus_rectum) * np.cos(o.i)]
)
@pytest.mark.slow
def test_a_function_of_velocity_with_a_known_solution(disturbing):
    expected = ORBIT.after(TIMES).replace(raan=0.8 - 0.01 * np.array(TIMES)).state()
    assert_allclose(
        poisson.integrate_lagrange(ORBIT, disturbing, TIMES).state(), expected, atol=1e-9
    )
    assert_allclose(poisson.integrate_canonical(ORBIT, disturbing, TIMES), expected, atol=1e-8)


def test_the_critical_and_sun_synchronous_inclinations():
    def oblateness(t, r, v):
        """Workbook (7.2), with its J₂."""
        d = np.linalg.norm(r)
        return MU_EARTH * 1.08263e-3 * EARTH_RADIUS**2 / (2 * d**3) * (1 - 3 * (r[2] / d) ** 2)

    def mean_rates(a, e, i_deg):
        one_revolution = Elements(
            a, e, np.radians(i_deg), 0, 1, np.arange(32) * np.pi / 16, MU_EARTH
        )
        return (
            np.degrees(np.mean(poisson.lagrange_rates(one_revolution, oblateness), axis=1)) * 86400
        )

    # Landsat's node follows the Sun, at 360° in 365.25 days.
    assert mean_rates(EARTH_RADIUS + 705, 0.001, 98.2)[3] == pytest.approx(0.9856, abs=0.003)
    # The perigee stands still where cos² i = 1/5, at 63.435°: Workbook (7.4).
    assert mean_rates(9000, 0.2, 63.43)[4] > 0 > mean_rates(9000, 0.2, 63.44)[4]


@pytest.mark.parametrize(
    ("disturbing", "cause"),
    [
        (lambda orbit: 1.0, "1 required arguments"),
        (tidal_force, "one number"),
        (lambda t, orbit: np.nan, "nan"),
        ([1, 2, 3], "six derivatives"),
    ],
)
def test_bad_disturbing_functions(disturbing, cause):
    with pytest.raises(ValueError, match=cause):
        poisson.lagrange_rates(ORBIT, disturbing)
