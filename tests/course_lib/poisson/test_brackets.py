import dataclasses
import itertools

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

from course_lib import poisson
from course_lib.orbit import Elements, Equinoctial, frame_rsw
from course_lib.satellite import to_spherical

ORBIT = Elements(1.5, 0.4, 0.6, 0.8, 1.1, 1.0, 2.0)
SIXTHS = pytest.mark.parametrize("sixth", ["mean_anomaly", "tau"])


def natural_size(by_position, by_velocity):
    """Ten brackets vanish by cancellation, so errors are measured against their terms."""
    size = (
        np.linalg.norm(by_position, axis=-1)[..., None]
        * np.linalg.norm(by_velocity, axis=-1)[..., None, :]
    )
    return size + size.mT


def assert_rows_close(found, expected, tolerance):
    error = np.linalg.norm(np.subtract(found, expected), axis=-1)
    assert np.max(error / np.linalg.norm(expected, axis=-1)) < tolerance


def classical(mu):
    return lambda r, v: dataclasses.astuple(Elements.from_state(r, v, mu))[:6]


def test_reference_gradients_and_brackets(reference):
    orbit, case = reference
    expected = case["d_elements_dr"], case["d_elements_dv"]
    assert_rows_close(poisson.gradients(orbit), expected, 1e-10)
    inverted = -np.linalg.inv(poisson.lagrange_brackets(orbit))
    for found in (poisson.brackets(orbit), poisson.closed_form_brackets(orbit), inverted):
        assert np.max(abs(found - case["poisson"]) / natural_size(*expected)) < 1e-10


def test_numerical_gradients_meet_the_reference(reference):
    orbit, case = reference
    found = poisson.gradients_of(classical(orbit.mu), case["r"], case["v"], angles=(3, 4, 5))
    assert_rows_close(found, (case["d_elements_dr"], case["d_elements_dv"]), 1e-8)


def test_the_frame(orbits):
    assert_allclose(poisson.frame_star(orbits), frame_rsw(*orbits.state()), atol=1e-13)


def test_inoues_formulas_that_the_library_reaches_another_way(orbits):
    r, v = orbits.state()
    o, seen = Elements.from_state(r, v, orbits.mu), to_spherical(r, v)
    psi, u = o.argp + o.true_anomaly, o.eccentric_anomaly
    longitude = o.raan + np.arctan2(np.cos(o.i) * np.sin(psi), np.cos(psi))
    assert_allclose(np.exp(1j * seen.longitude), np.exp(1j * longitude), atol=1e-10)  # Inoue (7)
    assert_allclose(np.sin(seen.latitude), np.sin(o.i) * np.sin(psi), atol=1e-10)  # Inoue (8)
    z, rate = r[:, 2] / o.radius, np.sqrt(o.a / o.mu) * v[:, 2]
    sine = z * np.cos(u) - rate * np.sin(u)  # Inoue (22)
    cosine = (z * np.sin(u) + rate * (np.cos(u) - o.e)) / o.eta  # Inoue (23)
    assert_allclose(cosine + 1j * sine, np.sin(o.i) * np.exp(1j * o.argp), atol=1e-10)


def test_gradients_of_u_p_f_and_tau(orbits):
    def others(r, v):
        o = Elements.from_state(r, v, 1.0)
        return (
            o.eccentric_anomaly,
            o.semi_latus_rectum,
            o.true_anomaly,
            -o.mean_anomaly / o.mean_motion,
        )

    few = orbits[:4].replace(mu=1.0)
    expected = np.array(poisson.gradients_of(others, *few.state(), angles=(0, 2)))
    assert_rows_close(poisson.auxiliary_gradients(few), expected[..., :3, :], 1e-8)
    assert_rows_close(np.array(poisson.gradients(few, "tau"))[..., 5, :], expected[..., 3, :], 1e-8)


@SIXTHS
def test_brackets_are_antisymmetric_constant_and_as_inoue_says(orbits, sixth):
    along = orbits.after(np.linspace(0, 1, 7)[:, None] * orbits.period)
    found = poisson.brackets(along, sixth)
    assert found.shape == (7, 500, 6, 6)
    assert np.array_equal(found, -found.mT)
    error = abs(found - poisson.closed_form_brackets(orbits, sixth))
    assert np.max(error / natural_size(*poisson.gradients(along, sixth))) < 1e-13


def test_the_jacobi_identity(orbits):
    for k in range(3):
        orbit = orbits[k].replace(a=1.3, mu=0.8)

        def all_brackets(r, v):
            # The 1 gives the vanishing brackets a scale, beside which their noise is small.
            return 1 + poisson.brackets(Elements.from_state(r, v, 0.8))

        inner_r, inner_v = poisson.gradients_of(all_brackets, *orbit.state())
        outer_r, outer_v = poisson.gradients(orbit)
        nested = (outer_r @ inner_v.T - outer_v @ inner_r.T).reshape(6, 6, 6)
        cycle = nested + nested.transpose(1, 2, 0) + nested.transpose(2, 0, 1)
        assert abs(cycle).max() < 1e-8 * abs(nested).max()


@SIXTHS
def test_all_fifteen_reduce_exactly(sixth):
    a, e, i, n, eta = sympy.symbols("a e i n eta")
    factor = 1 if sixth == "mean_anomaly" else -1 / n
    expected = {
        (0, 5): -2 / (n * a) * factor,
        (1, 4): eta / (n * a**2 * e),
        (1, 5): -(eta**2) / (n * a**2 * e) * factor,
        (2, 3): 1 / (n * a**2 * eta * sympy.sin(i)),
        (2, 4): -sympy.cos(i) / (n * a**2 * eta * sympy.sin(i)),
    }
    found = poisson.symbolic_brackets(sixth)
    for pair in itertools.combinations(range(6), 2):
        assert found[pair] == expected.get(pair, 0) == -found[pair[::-1]]


@pytest.mark.parametrize("orbit", [ORBIT, ORBIT.replace(raan=0, argp=0, mean_anomaly=0, e=0.01)])
def test_delaunays_variables_are_canonical(orbit):
    found = poisson.brackets_of(lambda r, v: poisson.delaunay(r, v, 2.0), *orbit.state(), (0, 1, 2))
    assert_allclose(found, np.eye(6, k=3) - np.eye(6, k=-3), atol=1e-7)


def test_equinoctial_brackets_on_an_equatorial_circle():
    def equinoctial(r, v):
        return dataclasses.astuple(Equinoctial.from_state(r, v, 2.0))[:6]

    circle = ORBIT.replace(e=0, i=0)
    n, upper = circle.mean_motion, np.zeros((6, 6))
    upper[0, 5], upper[1, 2], upper[3, 4] = -2 / (n * 1.5), 1 / (n * 1.5**2), 1 / (4 * n * 1.5**2)
    assert_allclose(
        poisson.brackets_of(equinoctial, *circle.state(), [5]), upper - upper.T, atol=1e-9
    )


def test_the_harmonic_oscillators_constants():
    def constants(r, v, w=1.7, t=0.9):
        c, s = np.cos(w * t), np.sin(w * t)
        return np.concatenate([r * c - v * s / w, r * s + v * c / w])

    found = poisson.brackets_of(constants, (0, 0, 0), (1, 2, 3))
    assert_allclose(1.7 * found, np.eye(6, k=3) - np.eye(6, k=-3), atol=1e-11)


@pytest.mark.parametrize("change", [{"e": 0}, {"i": 0}, {"i": np.pi}, {"e": [0.1, 0]}])
@pytest.mark.parametrize(
    "function", [poisson.gradients, poisson.brackets, poisson.closed_form_brackets]
)
def test_singular_orbits_say_why_and_what_to_use(function, change):
    with pytest.raises(ValueError, match="has no (node|pericentre).*equinoctial"):
        function(ORBIT.replace(**change))


@pytest.mark.parametrize(
    ("orbit", "function", "angles"),
    [
        (ORBIT.replace(raan=0), classical(2.0), ()),
        (ORBIT.replace(e=0), classical(2.0), (3, 4, 5)),
        (ORBIT.replace(e=0), lambda r, v: Elements.from_state(r, v, 2.0).e, ()),
    ],
)
def test_a_function_that_is_not_smooth_is_refused(orbit, function, angles):
    with pytest.raises(ValueError, match="not a smooth"):
        poisson.brackets_of(function, *orbit.state(), angles)
