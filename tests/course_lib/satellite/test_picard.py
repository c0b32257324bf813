"""The mean elements by Picard's iteration, against DOP853 with the same rates, and Cowell."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from course_lib.dates import julian_date
from course_lib.satellite import EGM96, Burn, Forces, propagate, synchronous_state
from course_lib.satellite.environment.forces import ExternalForces
from course_lib.satellite.environment.sun_moon import (
    DAY,
    YEAR,
    SunAndMoon,
    moon_position,
    sun_position,
)
from course_lib.satellite.propagators import picard
from course_lib.satellite.propagators.averaging import mean_rates

AT_REST = 42166.26  # km, where a satellite is nearly at rest
IN_RADIANS = np.array([AT_REST, 1, 1, 1, 1, 1])


def by_steps(start, times, external=None, tolerance=1e-13):
    def rates(t, mean):
        return mean_rates(mean, EGM96, external, t)

    tight = {"rtol": tolerance, "atol": tolerance * IN_RADIANS / 10}
    return solve_ivp(rates, (0, times[-1]), start, "DOP853", times, **tight).y.T


def km_apart(first, second):
    return np.linalg.norm(first - second, axis=-1)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("a", "longitude_deg", "years"),
    [
        pytest.param(AT_REST, 30, 6, id="librating"),
        pytest.param(AT_REST, 161.8, 12, id="beside the separatrix", marks=pytest.mark.slow),
        pytest.param(
            AT_REST + 540, 0, 0.7, id="drifting west by 7 degrees a day", marks=pytest.mark.slow
        ),
        pytest.param(AT_REST - 100, 200, 2, id="drifting east", marks=pytest.mark.slow),
    ],
)
def test_arcs_against_steps(a, longitude_deg, years, way):
    start = np.array([a, 0.002, -0.001, 0.05, 0.02, np.radians(longitude_deg)])
    times = way * years * YEAR * np.linspace(0.01, 1, 40)
    found = picard.integrate_mean_elements(start, times, EGM96, None)
    assert_allclose(found / IN_RADIANS, by_steps(start, times) / IN_RADIANS, rtol=0, atol=1e-6)


@pytest.mark.parametrize("way", [1, -1])
def test_arcs_against_steps_with_the_sun_and_moon(way):
    external = ExternalForces(
        Forces(shadow=False), SunAndMoon(julian_date("2026-01-01"), -YEAR, YEAR)
    )
    start = np.array([AT_REST, 0.0003, 0, 0, 0.01, 1.0])
    times = way * DAY * np.linspace(1, 150, 31)
    found = picard.integrate_mean_elements(start, times, EGM96, external)
    stepped = by_steps(start, times, external, tolerance=1e-11)
    assert_allclose(found / IN_RADIANS, stepped / IN_RADIANS, rtol=0, atol=3e-7)


def test_an_arc_shortens_when_it_does_not_converge(monkeypatch):
    start = np.array([AT_REST, 0, 0, 0, 0, 0.5])
    times = YEAR * np.linspace(0.1, 30, 9)
    usual = picard.integrate_mean_elements(start, times, EGM96, None)

    assert picard._one_arc(start, (0, 30 * YEAR), 24, 1e-9, EGM96, None)[0] is None
    monkeypatch.setattr(picard, "WITHOUT_MOON", picard.WITHOUT_MOON._replace(days=20_000))
    found = picard.integrate_mean_elements(start, times, EGM96, None)
    assert_allclose(found / IN_RADIANS, usual / IN_RADIANS, rtol=0, atol=1e-6)


def test_a_date_does_not_depend_on_the_others_asked_for():
    state = synchronous_state(1.0, 0.1)
    days = np.array([400, -3, 0.001, 125, -260, 400])
    together = propagate(*state, days * DAY, start="2026-01-01")[0]
    alone = [propagate(*state, day * DAY, start="2026-01-01")[0] for day in days]
    assert km_apart(together, np.array(alone)).max() < 0.05


def test_burns_and_the_past_against_cowell():
    state = synchronous_state(np.radians(30))
    burns = [Burn(3.3 * DAY, tangential=2e-3), Burn(9.6 * DAY, normal=5e-3)]
    times = DAY * np.array([-10, 3, 4, 9.7, 20])
    found, reference = (
        propagate(*state, times, method, start="2026-03-10", burns=burns)[0]
        for method in ("averaged", "cowell")
    )
    assert km_apart(found, reference).max() < 0.1


@pytest.mark.slow
def test_a_sail_through_a_season_of_eclipses():
    state = synchronous_state(np.radians(30))
    times = DAY * (np.array([[10], [60]]) - np.arange(24) / 24)

    def positions(method, shadow=True):
        forces = Forces(area_to_mass=1.0, shadow=shadow)
        return propagate(*state, times, method, start="2026-02-25", forces=forces)[0]

    reference = positions("cowell")
    assert np.all(km_apart(positions("averaged"), reference).max(axis=1) < (0.1, 2))
    assert km_apart(positions("averaged", shadow=False), reference).max() > 10


def test_the_interpolated_sun_and_moon():
    epoch = julian_date("2026-01-01")
    t = DAY * np.linspace(-20, 45, 173)
    bodies = np.transpose(SunAndMoon(epoch, t[0], t[-1])(t))
    sun = sun_position(epoch + t / DAY)
    moon = moon_position(epoch + t / DAY)
    assert km_apart(bodies[:, :3], sun).max() < 1e-6 * 1.5e8
    assert km_apart(bodies[:, 3:], moon).max() < 1e-5 * 384_400


def test_forces_too_strong_to_average():
    sail = Forces(area_to_mass=3000)
    with pytest.raises(ValueError, match="cowell"):
        propagate(*synchronous_state(1.0), YEAR, start="2026-01-01", forces=sail)
