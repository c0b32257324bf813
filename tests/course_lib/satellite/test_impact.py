"""Landings, against scipy's events and against Kepler's equation; and other central bodies."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from course_lib import satellite
from course_lib.gauss import apply_impulse
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, Burn, Field, Forces, Harmonic, Impact, propagate

DAY = 86400.0
ALONE = {"sun": False, "moon": False, "radiation": False}
EARTH, MOON = EGM96.only(), Field(4902.8, 1738.0, 2.6617e-6)
VENUS, ROCK = Field(324859, 6051.8, -2.99e-7), Field(5e-9, 0.25, 0.0)
LOW = Elements(EARTH.radius + 200, 0, 0.9, 0, 0, 0, EARTH.mu)
norm = np.linalg.norm


def landing(orbit, times, field=EARTH, **options):
    with pytest.raises(Impact, match="reaches the surface") as caught:
        propagate(*orbit.state(), times, "cowell", field, **options)
    assert "Earth" not in str(caught.value)
    return caught.value.time


def by_kepler(orbit, radius):
    """The time until the descending orbit crosses the radius."""
    u = 2 * np.pi - np.arccos((1 - radius / orbit.a) / orbit.e)
    return (u - orbit.e * np.sin(u) - orbit.mean_anomaly) / orbit.mean_motion


def drag(t, r, v):
    return -0.5 * 0.25 * np.exp(-(norm(r) - EARTH.radius - 200) / 37) * 2.2e-8 * norm(v) * v


def thick_air(t, r, v):
    """Dense enough for a vertical fall at the end, and undefined underground."""
    height = norm(r) - EARTH.radius
    density = 1.2e9 * np.exp(-height / 7.5) + 3 * np.exp(-(height - 200) / 37)
    return -0.5 * (density if height >= 0 else np.nan) * 2.2e-8 * norm(v) * v


@pytest.mark.slow
@pytest.mark.parametrize("times", [[135640], [5 * DAY], np.arange(0, 2 * DAY, 60)], ids=len)
def test_the_lifetime_under_drag(times):
    forces = Forces(**ALONE, extra=drag)
    assert landing(LOW, times, forces=forces) == pytest.approx(132040, abs=1)


@pytest.mark.slow
def test_a_fall_through_thick_air():
    def derivative(t, y):
        r, v = y[:3], y[3:]
        above = r * max(1, (EARTH.radius + 1e-9) / norm(r))
        return [*v, *(-EARTH.mu * r / norm(r) ** 3 + thick_air(t, above, v))]

    def ground(t, y):
        return norm(y[:3]) - EARTH.radius

    ground.terminal = True
    start = np.concatenate(LOW.state())
    right = solve_ivp(derivative, (0, DAY), start, "LSODA", events=ground, rtol=1e-11, atol=1e-11)
    found = landing(LOW, np.arange(0, DAY, 30), forces=Forces(**ALONE, extra=thick_air))
    assert found == pytest.approx(right.t_events[0][0], abs=0.1)


@pytest.mark.parametrize(
    "field", [EARTH, MOON, VENUS, ROCK], ids=["Earth", "Moon", "Venus", "rock"]
)
@pytest.mark.parametrize("depth", [0.5, 1e-2, 1e-5, 1e-8])
@pytest.mark.parametrize("e", [0.02, 0.7])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_pericentre_underground_even_within_one_step(field, depth, e, sign):
    a = field.radius * (1 - depth * e) / (1 - e)
    orbit = Elements(a, e, 1, 2, 3, np.pi, field.mu)
    found = landing(orbit, [sign * 3 * orbit.period], field)
    assert found == pytest.approx(sign * by_kepler(orbit, field.radius), abs=0.1)


def test_a_near_miss_flies_on():
    orbit = Elements((EARTH.radius + 1e-3) / 0.9, 0.1, 1, 2, 3, np.pi, EARTH.mu)
    r, _ = propagate(*orbit.state(), 2 * orbit.period, "cowell", EARTH)
    assert r == pytest.approx(orbit.state()[0], abs=1e-4)


def test_a_de_orbit_burn_is_valid_until_the_landing():
    orbit = LOW.replace(a=EARTH.radius + 400)
    falling = apply_impulse(orbit.after(1000), -0.13)
    right = 1000 + by_kepler(falling, EARTH.radius)
    burns = [Burn(1000, -0.13), Burn(DAY / 2, 0.1)]
    assert landing(orbit, [DAY], burns=burns) == pytest.approx(right, abs=1e-3)
    finite = [Burn(995, -0.13, duration=10)]
    assert landing(orbit, [DAY], burns=finite) == pytest.approx(right, abs=0.1)
    r, _ = propagate(*orbit.state(), right - 0.01, "cowell", EARTH, burns=burns)
    assert 0 < norm(r) - EARTH.radius < 0.01


def test_a_launch_from_the_surface():
    shot = Elements.from_state([0, MOON.radius, 0], [0.3, 0.4, 0.1], MOON.mu)
    assert landing(shot, [DAY], MOON) == pytest.approx(by_kepler(shot, MOON.radius), abs=1e-3)
    assert landing(shot, [-5], MOON) == pytest.approx(0, abs=1e-3)


def test_a_start_underground_is_not_an_impact():
    with pytest.raises(ValueError, match=r"below the surface.*units") as caught:
        propagate([4000, 0, 0], [0, 7, 0], [60], "cowell")
    assert not isinstance(caught.value, Impact)


@pytest.mark.parametrize("method", ["averaged", "closed-form", "matsushima"])
def test_the_other_methods_point_to_cowell(method):
    top = Field(1.0, 0.95, 1.0)
    with pytest.raises(ValueError, match="finds the time of impact"):
        propagate(*Elements(1, 0.08, 0.1, 0, 0, 3, 1).state(), [9], method, top)


LUNAR = Elements(6000, 0.3, 1, 0, 1, 0, MOON.mu).state()
LUMPY = Field(MOON.mu, MOON.radius, MOON.rotation_rate, [Harmonic(2, 2, 2e-5)])


@pytest.mark.parametrize(
    "call",
    [
        lambda: propagate(*LUNAR, [DAY], "cowell", MOON, start="2026-01-01"),
        lambda: propagate(*LUNAR, [DAY], "cowell", MOON, forces=Forces(moon=False)),
        lambda: propagate(*LUNAR, 9, "cowell", LUMPY, start="2026-01-01", forces=Forces(**ALONE)),
        lambda: satellite.ground_track(LUNAR[0], 0, MOON, start="2026-01-01"),
        lambda: satellite.keep_station(0.5, field=Field(42828.4, 3396.2, 7.088e-5)),
    ],
)
def test_another_body_does_not_get_the_earths_sky(call):
    with pytest.raises(ValueError, match=r"Forces\(extra="):
        call()


@pytest.mark.parametrize("rate", [-3e-4, 0.0])
def test_a_field_that_spins_backward_or_not_at_all(rate):
    field = Field(VENUS.mu, VENUS.radius, rate, [Harmonic(2, 2, 1e-3, 5e-4)])
    times = np.linspace(0, 9000, 7)
    r, v = propagate([7000, 0, 0], [0, 6, 4], times, "cowell", field)
    fixed, moving = satellite.to_rotating(r, v, rate * times, field)
    spin = (rate * norm(fixed[:, :2], axis=1)) ** 2
    jacobi = (norm(moving, axis=1) ** 2 - spin) / 2 - field.potential(fixed)
    assert np.ptp(jacobi) < 1e-8
    east, _ = satellite.ground_track([1, 0, 0], 1000, field)
    assert east == pytest.approx(-1000 * rate)
    assert field.synchronous_radius > 0

    orbit = Elements(9000, 0.1, 1, 0, 0, 0, field.mu)
    for call in (
        lambda: propagate(*orbit.state(), times, "averaged", field),
        lambda: satellite.synchronous_state(0, field=field),
        lambda: satellite.mean_elements(*orbit.state(), field),
        lambda: satellite.libration_period(1, field=field),
        lambda: satellite.element_rate("a", "J22")(orbit, field=field),
    ):
        with pytest.raises(ValueError, match="spins forward"):
            call()
