import numpy as np
import pytest
from numpy.testing import assert_allclose

from course_lib import gauss
from course_lib.orbit import Elements, frame_pqr


def test_the_empty_focus(orbits):
    position, r1, f1 = gauss.empty_focus(orbits)
    e, f = orbits.e, orbits.true_anomaly
    A2 = 1 + 2 * e * np.cos(f) + e**2
    assert_allclose(np.linalg.norm(orbits.state()[0] - position, axis=-1), r1)
    assert_allclose(np.cos(f1), ((1 + e**2) * np.cos(f) + 2 * e) / A2, atol=1e-12)  # Notes (5.247)
    assert_allclose(np.sin(f1), (1 - e**2) * np.sin(f) / A2, atol=1e-12)  # Notes (5.248)


def test_geometry_equals_gauss(orbits, rng):
    impulse = rng.normal(size=(3, 500))
    assert_allclose(
        gauss.changes_by_geometry(orbits, *impulse), gauss.rates_tnw(orbits, *impulse), 1e-10
    )


@pytest.mark.parametrize("method", [gauss.changes_by_geometry, gauss.rates_tnw])
@pytest.mark.parametrize("direction", [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.5, -0.7, 0.4)])
def test_the_error_is_of_second_order_in_the_impulse(method, direction, orbits):
    def error(size):
        impulse = np.outer(direction, size * orbits.a * orbits.mean_motion)
        difference = np.subtract(
            gauss.changes_by_impulse(orbits, *impulse), method(orbits, *impulse)
        )
        difference[0] /= orbits.a
        return np.linalg.norm(difference, axis=0)

    assert_allclose(error(3e-5) / error(3e-6), 100, rtol=0.01)


def test_the_focus_moves_as_predicted(orbits, rng):
    impulse = 1e-7 * rng.normal(size=(2, 500)) * orbits.speed
    moved = gauss.empty_focus(gauss.apply_impulse(orbits, *impulse)).position
    moved -= gauss.empty_focus(orbits).position
    moved = np.einsum("nkj,nj->kn", frame_pqr(orbits.i, orbits.raan, orbits.argp), moved)
    error = np.linalg.norm(gauss.focus_shift(orbits, *impulse) - moved[:2], axis=0)
    assert np.all(error < 1e-4 * np.linalg.norm(moved, axis=0))


def test_a_large_tangential_impulse_keeps_the_focus_on_its_line(orbits):
    r = orbits.state()[0]
    old, new = (
        (focus.position - r) / focus.r1[:, None]
        for focus in map(
            gauss.empty_focus, (orbits, gauss.apply_impulse(orbits, -orbits.speed / 2))
        )
    )
    assert_allclose(new, old, atol=1e-12)


@pytest.mark.parametrize("i", [0, 0.02, 1, 3])
def test_the_spherical_triangle_is_exact(i, orbits, rng):
    old = orbits.replace(e=0.2, i=i)
    impulse = rng.uniform(-0.5, 0.5, 500) * old.speed
    new, psi = gauss.apply_impulse(old, normal=impulse), old.argp + old.true_anomaly
    actual = new.i - old.i, new.raan - old.raan, new.argp + new.true_anomaly - psi
    triangle = gauss.node_triangle(old.i, psi, gauss.plane_tilt(old, impulse))
    assert_allclose(np.exp(1j * np.array(triangle)), np.exp(1j * np.array(actual)), atol=1e-11)


def test_an_impulse_that_unbinds_the_orbit():
    with pytest.raises(ValueError, match="unbound"):
        gauss.apply_impulse(Elements(1, 0, 0, 0, 0, 0, 1), tangential=0.42)
