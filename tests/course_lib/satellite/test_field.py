import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import lpmv

from course_lib import satellite
from course_lib.satellite import EGM96, TABLE_1, Field, Harmonic, Spherical
from course_lib.satellite.gravity.field import harmonic_sum

REFERENCE = Path(__file__).parents[2] / "data/geostationary.json"
CONSTANTS = json.loads(REFERENCE.read_text())["constants"]


@pytest.fixture
def irregular(rng):
    terms = []
    for degree in range(2, 8):
        for order in range(degree + 1):
            C, S = rng.normal(size=2)
            terms.append(Harmonic.from_normalised(degree, order, C, S if order > 0 else 0.0))
    return Field(3.0, 1.2, 0.1, terms)


@pytest.mark.parametrize("row", CONSTANTS["harmonics"])
def test_egm96_in_every_convention(row):
    h = EGM96[row["n"], row["m"]]
    found = h.C, h.S, *h.normalised, h.J, np.degrees(h.longitude)
    assert_allclose(found, list(row.values())[2:], rtol=1e-13)
    again = Harmonic.from_j(h.degree, h.order, h.J, h.longitude)
    assert_allclose((again.C, again.S), (h.C, h.S), rtol=1e-13)


def test_the_potential_is_the_sum_of_the_harmonics(irregular, rng):
    """Workbook (8.4); Matsushima (3-1). scipy's P_lm has a factor (−1)ᵐ that ours lacks."""
    r = 2 * rng.normal(size=(50, 3))
    d = np.linalg.norm(r, axis=1)
    longitude = np.arctan2(r[:, 1], r[:, 0])
    total = sum(
        h.J
        * (irregular.radius / d) ** h.degree
        * np.cos(h.order * (longitude - h.longitude))
        * (-1) ** h.order
        * lpmv(h.order, h.degree, r[:, 2] / d)
        for h in irregular.harmonics
    )
    assert_allclose(irregular.potential(r), irregular.mu / d * (1 - total), rtol=1e-11)


def test_the_recurrence_agrees_with_the_sum_on_the_page(irregular, rng):
    """Workbook (8.4), at random points and at both poles."""
    r, latitude, longitude = rng.uniform((1.2, -1.57, -7), (3, 1.57, 7), (50, 3)).T
    latitude[:2] = np.pi / 2, -np.pi / 2
    position, _ = satellite.from_spherical(Spherical(r, longitude, latitude))
    expected = harmonic_sum(r, latitude, longitude, irregular)
    assert_allclose(irregular.disturbing_potential(position), expected, rtol=1e-11)


@pytest.mark.parametrize("r", [(1.1, -0.7, 0.9), (0, 0, -1.5), (1.4, 0, 0)])
def test_the_acceleration_is_its_gradient(irregular, r):
    steps = 1e-6 * np.eye(3)
    gradient = (irregular.potential(r + steps) - irregular.potential(r - steps)) / 2e-6
    assert_allclose(irregular.acceleration(r), gradient, rtol=1e-7)


def test_harmonics_switch_on_and_off():
    r = (3e4, 2e4, 1e4)
    parts = EGM96.only("J22", (3, 1)), EGM96.without("j22", EGM96["J31"])
    assert [h.name for h in parts[1].harmonics] == ["J2", "J3", "J32", "J33"]
    assert_allclose(
        sum(f.disturbing_acceleration(r) for f in parts), EGM96.disturbing_acceleration(r)
    )
    assert not EGM96.only().disturbing_acceleration([r, r]).any()


def test_table_1_corrected_is_near_the_modern_field():
    assert TABLE_1.mu == pytest.approx(EGM96.mu, rel=3e-6)
    for name in ("J2", "J22", "J3", "J31", "J33"):
        assert pytest.approx(EGM96[name].J, rel=0.15) == TABLE_1[name].J
    for h in EGM96.harmonics:
        assert abs(TABLE_1[h].longitude - h.longitude) < np.radians(5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: EGM96.only("J4"), "it has J2, J22"),
        (lambda: EGM96["J23"], "order ≤ degree"),
        (lambda: Harmonic(2, 0, 1e-3, 1e-3), "zonal"),
        (lambda: Harmonic.from_j(2, 2, -1e-6, -19.0), "radians"),
        (lambda: Field(1, 1, 1, [EGM96["J2"]] * 2), "twice"),
        (lambda: EGM96.potential((0, 0, 0)), "centre"),
        (lambda: satellite.to_spherical((0, 0, 1), (1, 0, 0)), "polar axis"),
        (lambda: satellite.from_spherical(Spherical(1, 0, 33.0)), "radians"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_point_fixed_over_the_earth():
    r, v = satellite.from_rotating(*satellite.from_spherical(Spherical(4e4, 2.0, 0.3)), 1.5)
    assert_allclose(
        satellite.to_spherical(r, v), (4e4, 3.5, 0.3, 0, EGM96.rotation_rate, 0), atol=1e-14
    )
    assert_allclose(
        satellite.ground_track(r, 1 / EGM96.rotation_rate, rotation_angle=0.5), (2, 0.3)
    )


def test_conversions_invert_and_their_rates_are_derivatives(rng):
    r = 4e4 * rng.normal(size=(99, 3))
    v = rng.normal(size=(99, 3))
    angle = rng.uniform(0, 9, 99)

    def polar(t):
        rotation_angle = angle + EGM96.rotation_rate * t
        return satellite.to_spherical(*satellite.to_rotating(r + v * t, v, rotation_angle))

    back = satellite.from_rotating(*satellite.from_spherical(polar(0)), angle)
    assert_allclose(back, (r, v), atol=1e-9)
    assert_allclose(polar(0)[3:], np.subtract(polar(0.05), polar(-0.05))[:3] / 0.1, rtol=1e-6)
