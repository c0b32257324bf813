import dataclasses
import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from course_lib.orbit import MU_EARTH as MU
from course_lib.orbit import Elements, Equinoctial, frame_pqr, frame_rsw, frame_tnw
from course_lib.orbit.elements import perifocal_position, vis_viva

GOOD = Elements(7000, 0.1, 0.5, 1, 2, 3, MU)


def assert_same_state(first, second, tolerance=1e-13):
    for ours, theirs in zip(first, second, strict=True):
        error = np.linalg.norm(ours - np.asarray(theirs), axis=-1) / np.linalg.norm(theirs, axis=-1)
        assert np.max(error) < tolerance


def test_reference_states(reference):
    orbit, case = reference
    assert_same_state(orbit.state(), (case["r"], case["v"]))
    found = Elements.from_state(case["r"], case["v"], orbit.mu)
    assert_allclose(dataclasses.astuple(found), dataclasses.astuple(orbit), rtol=1e-11)


@pytest.mark.slow
def test_a_million_orbits_round_trip(rng):
    a, e, i = rng.uniform((7e3, 0, 0), (5e4, 0.95, np.pi), (10**6, 3)).T
    state = Elements(a, e, i, *rng.uniform(-9, 9, (3, 10**6)), MU).state()
    found = Elements.from_state(*state, MU)
    assert_same_state(found.state(), state, 1e-12)
    for angle in (found.raan, found.argp, found.mean_anomaly):
        assert np.all((angle >= 0) & (angle < 2 * np.pi))


@pytest.mark.parametrize("kind", [Elements, Equinoctial])
@pytest.mark.parametrize(
    ("e", "i"),
    list(itertools.product([0, 1e-15, 1e-12, 1e-7, 0.7], [0, 1e-15, 1e-9, 1, np.pi - 1e-9, np.pi])),
)
def test_round_trips_at_and_near_the_singularities(kind, e, i, rng):
    state = Elements(42164, e, i, *rng.uniform(0, 7, (3, 200)), MU).state()
    assert_same_state(kind.from_state(*state, MU).state(), state)


@pytest.mark.parametrize("i", [0, np.pi])
def test_conventions_without_a_node_or_a_pericentre(i, rng):
    found = Elements.from_state(
        *Elements(42164, 0, i, *rng.uniform(0, 7, (3, 999)), MU).state(), MU
    )
    assert np.all(found.i == i)
    for orbit in (found, Equinoctial.from_classical(found).classical()):
        assert not np.any([orbit.e, orbit.raan, orbit.argp])


@pytest.mark.parametrize("kind", [Elements, Equinoctial])
def test_retrograde_equatorial(kind):
    r, v = (9946.2, 1035.4, 0), (7, -0.1, 0)
    found = Elements.from_state(r, v, MU)
    assert (found.i, found.raan) == (np.pi, 0)
    # e = |v × h/μ − r/|r||, Workbook (1.2), to eight decimals.
    assert found.e == pytest.approx(0.99341245, abs=5e-9)
    assert_same_state(kind.from_state(r, v, MU).state(), (r, v))


@pytest.mark.parametrize("R", [6578.0, 7000.0, 42164.0, 384400.0])
def test_circular_inclined(R):
    found = Elements.from_state((-R / 2**0.5, 0, R / 2**0.5), (0, -((MU / R) ** 0.5), 0), MU)
    assert found.e == found.argp == 0
    assert_allclose(np.degrees([found.i, found.raan, found.mean_anomaly]), [45, 90, 90])


def test_an_almost_radial_fall():
    r, _ = Elements.from_state((8000, 1000, 0), (-0.5, -0.5, 0), MU).after(3600).state()
    # To make it again, integrate Workbook (1.1) from this state for 3,600 s.
    assert_allclose(r, (3212.32285, 69.52698, 0), atol=5e-6, rtol=0)


def test_derived_quantities(orbits):
    r, v = orbits.state()
    assert_allclose(orbits.radius, np.linalg.norm(r, axis=-1), rtol=1e-13)
    assert_allclose(orbits.speed, np.linalg.norm(v, axis=-1), rtol=1e-13)
    assert_allclose(orbits.semi_latus_rectum, np.sum(np.cross(r, v) ** 2, -1) / orbits.mu)
    assert_same_state(orbits.after(-3 * orbits.period).state(), (r, v), 1e-12)
    assert_allclose(orbits.at(2.0).true_anomaly, 2.0)


def test_the_rearranged_formulas_equal_those_of_the_chapter(orbits):
    assert_allclose(orbits.speed, vis_viva(orbits.radius, orbits.a, orbits.mu), rtol=1e-13)
    frame = frame_pqr(orbits.i, orbits.raan, orbits.argp)
    in_plane = np.einsum("nkj,nj->kn", frame, orbits.state()[0])[:2]
    expected = perifocal_position(orbits.a, orbits.e, orbits.eccentric_anomaly)
    assert_allclose(in_plane / orbits.a, expected / orbits.a, rtol=0, atol=1e-14)


def test_equinoctial_definitions():
    found = Equinoctial.from_classical(GOOD)
    t = np.tan(0.25)
    expected = 7000, 0.1 * np.cos(3), 0.1 * np.sin(3), t * np.cos(1), t * np.sin(1), 6, MU, False
    assert_allclose(dataclasses.astuple(found), expected)
    assert found.true_longitude == pytest.approx(3 + GOOD.true_anomaly)
    assert_same_state(Equinoctial.from_classical(GOOD, retrograde=True).state(), GOOD.state())
    with pytest.raises(ValueError, match="retrograde"):
        Equinoctial.from_classical(GOOD.replace(i=np.pi), retrograde=False)


def test_frames_are_euler_rotations(orbits):
    def euler(last):
        angles = np.transpose([orbits.raan, orbits.i, last])
        return Rotation.from_euler("ZXZ", angles).inv().as_matrix()

    e, f = orbits.e, orbits.true_anomaly
    heading = orbits.argp + np.arctan2(e + np.cos(f), -np.sin(f))
    assert_allclose(frame_pqr(orbits.i, orbits.raan, orbits.argp), euler(orbits.argp), atol=1e-14)
    assert_allclose(frame_rsw(*orbits.state()), euler(orbits.argp + f), atol=1e-13)
    assert_allclose(frame_tnw(*orbits.state()), euler(heading), atol=1e-13)


def test_elements_are_values():
    a = np.array([7000.0, 8000.0])
    pair = GOOD.replace(a=a)
    a[0] = 1
    assert pair[0] == GOOD != pair[1]
    assert hash(pair[0]) == hash(GOOD)
    assert type(GOOD.a) is float
    assert GOOD.after(np.zeros((4, 5))).state()[0].shape == (4, 5, 3)
    with pytest.raises(dataclasses.FrozenInstanceError):
        GOOD.a = 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"e": 1.0}, "eccentricity is 1.0.*unbound"),
        ({"a": 0}, "semi-major axis is 0.0"),
        ({"a": [1, -2]}, r"index 1\) is -2.0"),
        ({"i": 33.0}, r"inclination is 33.0.*np.radians\(33.0\)"),
        ({"i": -0.1}, "inclination is -0.1"),
        ({"mu": -1}, "mu is -1.0"),
        ({"raan": np.nan}, "raan is nan"),
        ({"argp": None}, "argp is None"),
    ],
)
def test_bad_elements(change, cause):
    with pytest.raises(ValueError, match=cause):
        GOOD.replace(**change)


@pytest.mark.parametrize(
    ("r", "v", "cause"),
    [
        ((7000, 0, 0), (0, 11, 0), "unbound"),
        ((7000, 0, 0), (0, 7500, 0), "same units"),
        ((7000, 700, 70), (1, 0.1, 0.01), "parallel"),
        ((7000, 0, 0), (1, 1e-10, 0), "parallel"),
        ((7000, 0, 0), (0, 0, 0), "v is zero"),
        ((0, 0, 0), (0, 7, 0), "centre"),
        ((7000, np.nan, 0), (0, 7, 0), "r .* is nan"),
        ((7000, 0), (0, 7), "shape"),
    ],
)
def test_bad_states(r, v, cause):
    with pytest.raises(ValueError, match=cause):
        Elements.from_state(r, v, MU)
