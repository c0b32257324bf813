import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ellipk

from course_lib import satellite
from course_lib.satellite import (
    EGM96,
    equilibrium_longitudes,
    libration_period,
    longitude_acceleration,
)
from course_lib.satellite.libration import j22_acceleration, longitude_potential

DAY = 86400
PER_DAY2 = np.degrees(DAY**2)
SYNCOM_I = np.radians(33)


def released(longitude_deg, i, days, method="averaged"):
    """The mean east longitude in degrees, and the mean a, of a satellite released at rest."""
    start = satellite.synchronous_state(np.radians(longitude_deg), i)
    times = DAY * np.asarray(days, dtype=float)
    angle = EGM96.rotation_rate * times
    mean = satellite.mean_elements(
        *satellite.propagate(*start, times, method), rotation_angle=angle
    )
    return np.degrees(mean.mean_longitude - angle) % 360, mean.a


def test_j22_alone_gives_the_sine_on_the_page(rng):
    """Workbook (11.2)."""
    field, h = EGM96.only("J22"), EGM96["J22"]
    longitude, i = rng.uniform((-6, 0), (6, 3), (50, 2)).T
    a, n = field.synchronous_radius, field.rotation_rate
    expected = j22_acceleration(longitude, i, a, n, h.J, h.longitude, field.radius)
    assert_allclose(longitude_acceleration(longitude, i, field), expected, rtol=1e-10)


def test_the_acceleration_is_minus_the_derivative_of_the_potential():
    longitude = np.linspace(0, 6, 13)
    above, below = (longitude_potential(longitude + step, 0.3) for step in (1e-5, -1e-5))
    assert_allclose(longitude_acceleration(longitude, 0.3), (below - above) / 2e-5, rtol=1e-7)


def test_the_four_equilibria():
    stable, unstable = equilibrium_longitudes()
    assert_allclose(np.degrees([stable, unstable]), [[75.06, 255.09], [162.08, 348.60]], atol=0.005)
    assert_allclose(libration_period(stable) / DAY, [742.5, 915.3], atol=0.05)


@pytest.mark.parametrize("amplitude_deg", [0, 1e-5, 1e-3, 30, 89.9])
def test_j22_alone_is_the_simple_pendulum(amplitude_deg):
    field = EGM96.only("J2", "J22")
    centre = equilibrium_longitudes(field=field).stable[0]
    amplitude = np.radians(amplitude_deg)
    small, found = libration_period([centre, centre + amplitude], field=field)
    assert small / DAY == pytest.approx(815.5, abs=0.05)
    assert found / small == pytest.approx(2 / np.pi * ellipk(np.sin(amplitude) ** 2), rel=1e-8)


@pytest.mark.parametrize(("longitude", "i"), [(30, 0), (200, 0.5)])
def test_the_acceleration_against_cowell(longitude, i):
    track, _ = released(longitude, i, [-3, 0, 3], "cowell")
    expected = PER_DAY2 * longitude_acceleration(np.radians(longitude), i)
    assert np.diff(track, 2)[0] / 9 == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("longitude", [20, 158])
def test_the_period_against_the_averaged_equations_for_decades(longitude):
    period = libration_period(np.radians(longitude)) / DAY
    track, _ = released(longitude, 0, np.arange(13) * period / 2)
    assert_allclose(track[::2], longitude, atol=0.02)
    turning_points = track[1::2]
    assert np.ptp(turning_points) < 0.02
    assert abs(turning_points[0] - longitude) > 0.02


def test_syncom_in_1963():
    """Wagner (1964, 1965): at rest at 54.76°W on 6 September, and at 59°W on 28 November."""
    acceleration = PER_DAY2 * longitude_acceleration(np.radians(-56), SYNCOM_I)
    assert acceleration == pytest.approx(-1.27e-3, abs=0.02e-3)
    track, a = released(-54.76, SYNCOM_I, [0, 83])
    assert round(360 - track[1]) == 59
    assert np.diff(a)[0] / 83 == pytest.approx(0.0993, abs=0.0042)


def test_syncom_today_and_fengyun_2e():
    """Fits to catalogue elements. Syncom's inclination ranges from 31° to 36°."""
    shortest, longest = libration_period(np.radians(86), np.radians([31, 36])) / DAY
    assert shortest < 824 < longest
    assert released(86, SYNCOM_I, [412])[0][0] == pytest.approx(65, abs=1)
    assert PER_DAY2 * longitude_acceleration(np.radians(104.4)) == pytest.approx(
        -1.785e-3, abs=0.09e-3
    )


def test_table_1_as_printed_has_three_stable_equilibria():
    stable = equilibrium_longitudes(field=satellite.TABLE_1_AS_PRINTED).stable
    assert_allclose(np.degrees(stable), [76.9, 221.0, 299.3], atol=0.05)
    assert len(equilibrium_longitudes(field=satellite.TABLE_1).stable) == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: libration_period(equilibrium_longitudes().unstable[0]), "infinite"),
        (lambda: equilibrium_longitudes(field=EGM96.only("J2", "J32")), "no resonant"),
        (lambda: longitude_acceleration(75.0), "radians"),
        (lambda: longitude_acceleration(1, 33), "radians"),
        (lambda: longitude_acceleration(1, field="EGM96"), "give a Field"),
        (lambda: satellite.synchronous_state(1, drift=0.01), "rad/s"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
