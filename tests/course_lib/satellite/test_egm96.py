"""The real field to degree 36: its table, its sum, and what the library does with it."""

import tracemalloc
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from scipy.special import lpmv

from course_lib import satellite
from course_lib.satellite import EGM96, Harmonic, egm96, longitude_acceleration
from course_lib.satellite.libration import resonant_factor

DAY = 86400
WHOLE = egm96(36)

# The ellipsoid of WGS 84, from which the geoid is measured, has these zonal harmonics.
ELLIPSOID = replace(
    EGM96, harmonics=[Harmonic.from_j(2, 0, 1.08262982e-3), Harmonic.from_j(4, 0, -2.37091e-6)]
)
FLATTENING = 1 / 298.257

# Latitude, longitude and metres: the test points that NIMA published with its geoid to degree 360.
PUBLISHED = [
    (38.628155, 269.779155, -31.628),
    (-14.621217, 305.021114, -2.969),
    (46.874319, 102.448729, -43.575),
    (-23.617446, 133.874712, 15.871),
    (38.625473, 359.9995, 50.066),
    (-0.466744, 0.0023, 17.329),
]


def direction(north, east):
    north, east = np.broadcast_arrays(north, east)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)


def geoid(latitude_deg, longitude_deg):
    north = np.arctan((1 - FLATTENING) ** 2 * np.tan(np.radians(latitude_deg)))
    r = WHOLE.radius * (1 - FLATTENING * np.sin(north) ** 2)
    points = r[..., None] * direction(north, np.radians(longitude_deg))
    excess = WHOLE.disturbing_potential(points) - ELLIPSOID.disturbing_potential(points)
    return 1000 * excess * r**2 / WHOLE.mu


@pytest.mark.parametrize("degree", [2, 3, 10, 36])
def test_it_has_every_harmonic_and_finds_each_by_its_name(degree):
    field = egm96(degree)
    wanted = [(k, m) for k in range(2, degree + 1) for m in range(k + 1)]
    assert [(h.degree, h.order) for h in field.harmonics] == wanted
    assert all(field[h.name] is h for h in field.harmonics)


def test_to_degree_3_it_is_the_six_harmonics_and_j21():
    assert egm96(3).without("J21") == EGM96


def test_a_large_field_is_described_and_not_listed():
    assert "<700 harmonics, up to degree 36>" in repr(WHOLE)
    assert eval(repr(EGM96), vars(satellite)) == EGM96
    with pytest.raises(ValueError, match="it has 700 harmonics"):
        WHOLE[40, 2]


@pytest.mark.parametrize("degree", [1, 37, -4, 4.5, "8", None, [4, 4]])
def test_a_degree_that_it_lacks(degree):
    with pytest.raises(ValueError, match="degree"):
        egm96(degree)


def test_the_geoid_at_nimas_test_points():
    """By Kaula's rule the degrees past 36 come to 64 m/36, or 1.8 m."""
    latitude, longitude, published = np.transpose(PUBLISHED)
    assert np.sqrt(np.mean((geoid(latitude, longitude) - published) ** 2)) < 1.8


def test_the_geoid_is_lowest_south_of_india_and_highest_in_new_guinea():
    longitude, latitude = np.meshgrid(np.arange(-180, 180, 2), np.arange(-88, 90, 2))
    tracemalloc.start()
    heights = geoid(latitude, longitude)
    _, most_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    lowest, highest = heights.argmin(), heights.argmax()
    assert heights.min() == pytest.approx(-106, abs=3)
    assert_allclose((latitude.flat[lowest], longitude.flat[lowest]), (5, 79), atol=3)
    assert_allclose((latitude.flat[highest], longitude.flat[highest]), (-5, 146), atol=6)
    assert most_bytes < 30e6


def test_each_degree_against_scipys_legendre_functions(rng):
    north, east = rng.uniform(-1.57, 1.57, 20), rng.uniform(-3, 3, 20)
    for degree in range(2, 37):
        chosen = [h for h in WHOLE.harmonics if h.degree == degree]
        total = 0
        for h in chosen:
            in_longitude = h.C * np.cos(h.order * east) + h.S * np.sin(h.order * east)
            total += (-1) ** h.order * lpmv(h.order, degree, np.sin(north)) * in_longitude
        found = WHOLE.only(*chosen).disturbing_potential(WHOLE.radius * direction(north, east))
        assert_allclose(found * WHOLE.radius / WHOLE.mu, total, atol=1e-11 * abs(total).max())


def test_the_force_is_the_gradient_at_many_points_and_at_the_pole(rng):
    without_j2 = WHOLE.without("J2")
    r = 6500 * direction(rng.uniform(-1.5, 1.5, (2, 800)), rng.uniform(-3, 3, (2, 800)))
    r[0, 0] = 0, 0, 6400
    steps = 0.01 * np.eye(3)
    above, below = (
        without_j2.disturbing_potential(r[..., None, :] + way * steps) for way in (1, -1)
    )
    assert_allclose(without_j2.disturbing_acceleration(r), (above - below) / 0.02, atol=1e-15)


@pytest.mark.parametrize("harmonic", [(2, 2), (3, 1), (4, 2), (9, 3), (16, 14), (20, 2)])
def test_the_resonant_factor_against_the_exact_polynomial(harmonic):
    cos_i, sin_i = Fraction(3, 5), Fraction(4, 5)
    terms = satellite.inclination_function(harmonic, harmonic[1]).terms
    exact = sum(size * cos_i**q * sin_i**r for (_, q, r), size in terms.items())
    assert resonant_factor(*harmonic, np.arccos(0.6)) == pytest.approx(float(exact), rel=1e-12)


def test_every_degree_counts_in_the_acceleration_of_a_planet_that_spins_fast():
    """Its synchronous orbit is at 1.1 radii. S is the transverse force, averaged over a day."""
    a, i, longitude = 1.1 * WHOLE.radius, 0.7, 2.0
    field = replace(WHOLE.without("J2"), rotation_rate=np.sqrt(WHOLE.mu / a**3))
    psi = np.linspace(0, 2 * np.pi, 128, endpoint=False)

    def seen_from_the_planet(arc):
        xy = (np.cos(arc) + 1j * np.cos(i) * np.sin(arc)) * np.exp(1j * (longitude - psi))
        return np.column_stack([xy.real, xy.imag, np.sin(i) * np.sin(arc)])

    force = field.disturbing_acceleration(a * seen_from_the_planet(psi))
    S = np.mean(np.sum(force * seen_from_the_planet(psi + np.pi / 2), axis=1))
    assert longitude_acceleration(longitude, i, field) == pytest.approx(
        -3 * S / a, rel=1e-10, abs=0
    )


@pytest.mark.parametrize("i", [0, 0.6, 1.5])
def test_the_equilibria_are_where_the_acceleration_changes_sign(i):
    found = np.sort(np.concatenate(satellite.equilibrium_longitudes(i, WHOLE)))
    grid = np.linspace(0, 2 * np.pi, 73)
    crossings = np.flatnonzero(np.diff(np.sign(longitude_acceleration(grid, i, WHOLE))))
    zeros = [brentq(longitude_acceleration, *grid[k : k + 2], (i, WHOLE)) for k in crossings]
    assert_allclose(found, zeros, atol=1e-9)


def test_what_the_higher_degrees_do_to_a_libration_against_the_averaged_equations():
    def predicted_and_propagated(field):
        """A satellite released at rest passes each longitude at t, and again at the period − t."""
        period = satellite.libration_period(0.5, field=field)
        times = np.array([0.25, 0.749, 0.751]) * period
        start = satellite.synchronous_state(0.5, field=field)
        r, _ = satellite.propagate(*start, times, "averaged", field)
        going, *returning = satellite.ground_track(r, times)[0]
        return np.array([period, times[0] + np.interp(going, returning[::-1], times[:0:-1])])

    predicted, propagated = predicted_and_propagated(egm96(8)) - predicted_and_propagated(EGM96)
    assert abs(predicted) > DAY
    assert propagated == pytest.approx(predicted, rel=0.01)


@pytest.mark.slow
def test_what_the_higher_degrees_add_against_cowell():
    start = satellite.synchronous_state(1.0, 0.5, e=0.003)

    def added(method):
        whole, six = (satellite.propagate(*start, [2 * DAY], method, f)[0] for f in (WHOLE, EGM96))
        return whole - six

    reference = added("cowell")
    for method in ("averaged", "closed-form"):
        assert np.linalg.norm(added(method) - reference) < 0.01 * np.linalg.norm(reference)
