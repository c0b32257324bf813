import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib.gauss import force_rsw, force_tnw, integrate_cartesian, integrate_elements
from course_lib.orbit import Elements

ORBIT = Elements(1.5, 0.4, 0.6, 0.8, 1.1, 1.0, 1.0)
TIMES = [20, -7, 0, 3, 20, -1]


def awkward(t, r, v):
    return 1e-3 * (np.array([np.cos(t), 0.3, 0.5]) - v + np.cross(r, v))


@pytest.mark.parametrize(
    ("form", "start"),
    [
        ("classical", ORBIT),
        ("equinoctial", ORBIT),
        ("equinoctial", ORBIT.replace(e=0, i=0)),
        ("equinoctial", ORBIT.replace(e=0, i=np.pi)),
    ],
)
@pytest.mark.slow
def test_gauss_agrees_with_newton(form, start):
    found = integrate_elements(start, awkward, TIMES, form=form)
    assert_allclose(found.state(), integrate_cartesian(start, awkward, TIMES), rtol=0, atol=1e-8)
    assert np.all(found.mean_anomaly < 2 * np.pi)


@pytest.mark.parametrize("form", ["classical", "equinoctial"])
def test_gauss_agrees_with_newton_over_a_short_arc(form):
    found = integrate_elements(ORBIT, awkward, [-0.5, 1], form=form).state()
    assert_allclose(found, integrate_cartesian(ORBIT, awkward, [-0.5, 1]), rtol=0, atol=1e-8)


def test_no_force_gives_keplers_motion():
    found = integrate_cartesian(ORBIT, force_rsw(), TIMES)
    assert_allclose(found, ORBIT.after(TIMES).state(), rtol=0, atol=1e-9)


@pytest.mark.slow
def test_what_each_force_conserves():
    assert_allclose(integrate_elements(ORBIT, force_tnw(0, 0.01, 0.01), TIMES).a, 1.5, rtol=1e-10)
    radial_only = integrate_elements(ORBIT, force_rsw(radial=0.01), TIMES)
    assert_allclose(radial_only.semi_latus_rectum, ORBIT.semi_latus_rectum, rtol=1e-9)


def test_a_single_time():
    assert integrate_elements(ORBIT, awkward, 0.0).shape == ()
    assert integrate_cartesian(ORBIT, awkward, 1.0)[0].shape == (3,)


@pytest.mark.slow
def test_only_the_cartesian_integrator_can_follow_an_escape():
    with pytest.raises(ValueError, match="unbound"):
        integrate_elements(ORBIT, force_tnw(0.1), [50])
    r, v = integrate_cartesian(ORBIT, force_tnw(0.1), 50)
    assert v @ v > 2 / np.linalg.norm(r)


@pytest.mark.slow
def test_a_fall_into_the_centre_raises_an_error():
    with pytest.raises(ValueError, match="stalls"):
        integrate_cartesian(ORBIT, lambda t, r, v: -0.5 * v, [100])


@pytest.mark.parametrize("integrate", [integrate_cartesian, integrate_elements])
@pytest.mark.parametrize(
    ("start", "force", "times", "cause"),
    [
        (ORBIT, lambda t, r, v: [0, 0, np.nan if t > 1 else 0], [2], "force at t"),
        (ORBIT, lambda t, r, v: 1.0, [2], "x, y and z"),
        (ORBIT, (0, 0, 1), [2], "give a function"),
        (ORBIT, awkward, [np.nan], "times"),
        (ORBIT.after([0, 1]), awkward, [2], "give one"),
    ],
)
def test_bad_input(integrate, start, force, times, cause):
    with pytest.raises(ValueError, match=cause):
        integrate(start, force, times)


def test_the_classical_form_refuses_a_circle():
    with pytest.raises(ValueError, match="equinoctial"):
        integrate_elements(ORBIT.replace(e=0), awkward, [1], form="classical")


def test_a_hyperbolic_fly_by():
    mu, q, speed = 398600.4418, 6678.137, 15.0
    e, a = q * speed**2 / mu - 1, 1 / (speed**2 / mu - 2 / q)
    H = np.array([-2.0, 0.5, 3.2])
    times = [*((e * np.sinh(H) - H) * np.sqrt(a**3 / mu)), 14941]
    r, _ = integrate_cartesian(([q, 0, 0], [0, speed, 0]), force_rsw(), times, mu=mu)
    distances = np.linalg.norm(r, axis=1)
    assert_allclose(distances[:3], a * (e * np.cosh(H) - 1), rtol=1e-10)
    assert distances[3] == pytest.approx(163180, abs=6)  # half a second of flight


def test_a_parabola_and_a_fall_from_rest():
    def no_force(t, r, v):
        return [0, 0, 0]

    r, _ = integrate_cartesian(([1, 0, 0], [0, 2, 0]), no_force, 4 / 3, mu=2)  # Barker's equation
    assert_allclose(r, [0, 2, 0], atol=1e-10)
    r, _ = integrate_cartesian(([2, 0, 0], [0, 0, 0]), no_force, np.pi / 2 + 1, mu=1)  # a cycloid
    assert_allclose(r, [1, 0, 0], atol=1e-10)


@pytest.mark.parametrize(
    ("start", "mu", "cause"),
    [
        (ORBIT.state(), None, "with mu="),
        (ORBIT, 1, r"as \(r, v\)"),
        (ORBIT.state(), -1, "mu is -1"),
        (([0, 0, 0], [0, 1, 0]), 1, r"\|r\| > 0"),
        (ORBIT.after([0, 1]).state(), 1, "one of each"),
    ],
)
def test_a_bad_position_and_velocity(start, mu, cause):
    with pytest.raises(ValueError, match=cause):
        integrate_cartesian(start, awkward, [1], mu=mu)
