"""The Sun, the Moon, radiation pressure and burns, against almanacs and separate integrations."""

import erfa
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from course_lib import satellite
from course_lib.gauss import rates_tnw
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, Burn, Forces, propagate, synchronous_state
from course_lib.satellite.environment.forces import ExternalForces, third_body_acceleration

DAY = 86400.0
AU = 149597870.7  # km
SUN_RADIUS = 695700  # km
EQUINOX = 2461110.5  # 2026 March 11, when every day has an eclipse
GEOSTATIONARY = synchronous_state(0.5)
POINT = EGM96.only()


def inclination_deg(r, v):
    return np.degrees(Elements.from_state(r, v, EGM96.mu).i)


def test_the_rotation_angle_at_the_epoch_of_its_definition():
    angle = satellite.earth_rotation_angle("2000-01-01T12:00Z")
    assert angle == pytest.approx(2 * np.pi * 0.7790572732640, abs=1e-8)


def test_the_equation_of_time():
    # Meeus, Astronomical Algorithms, example 28.a: 13 min 42.6 s.
    assert satellite.equation_of_time("1992-10-13") == pytest.approx(822.6, abs=0.5)
    minutes = satellite.equation_of_time(2461041.5 + np.arange(365)) / 60
    assert (minutes.max(), minutes.min()) == pytest.approx((16.4, -14.2), abs=0.1)


def test_the_sun_and_moon_are_in_the_axes_of_the_rotation_angle():
    jd = np.linspace(2437000, 2488000, 60)
    to_ours = erfa.c2i06a(jd, 0.0)
    for ours, theirs in (
        (satellite.moon_position(jd), erfa.moon98(jd, 0.0)["p"]),
        (satellite.sun_position(jd), -erfa.epv00(jd, 0.0)[0]["p"]),
    ):
        error = np.linalg.norm(ours - AU * erfa.rxp(to_ours, theirs), axis=1)
        assert np.all(error < 1.5e-4 * np.linalg.norm(ours, axis=1))  # nutation, and moon98


def test_sunlight_against_counting_rays(rng):
    sun = np.array([AU, 0, 0])
    a = 42164.0
    y, z = rng.uniform(-SUN_RADIUS, SUN_RADIUS, (2, 200_000))
    disc = np.c_[np.full(len(y), AU), y, z][np.hypot(y, z) < SUN_RADIUS]
    for angle in np.radians([0, 8.3, 8.5, 8.7, 8.9, 9.1, 60]):
        r = a * np.array([-np.cos(angle), np.sin(angle), 0])
        miss = np.linalg.norm(np.cross(r, disc - r), axis=1) / np.linalg.norm(disc - r, axis=1)
        assert satellite.sunlight(r, sun) == pytest.approx(np.mean(miss > EGM96.radius), abs=0.01)
        assert satellite.sun_earth_angle(r, sun) == pytest.approx(angle, abs=3e-4)
    assert satellite.sunlight([a, 0, 0], sun) == 1


def test_the_eclipse_seasons():
    spring, autumn = satellite.eclipse_seasons(2026)
    assert (spring.first, spring.last) == ("2026-02-26", "2026-04-12")
    assert (autumn.first[:7], autumn.last[:7]) == ("2026-08", "2026-10")
    assert spring.longest / 60 == pytest.approx(72, abs=0.5)
    jd = EQUINOX + 0.5 + np.arange(-4000, 4000) / 17280
    alpha = satellite.earth_rotation_angle(jd) + np.pi
    r = EGM96.synchronous_radius * np.c_[np.cos(alpha), np.sin(alpha), 0 * alpha]
    counted = 5 * np.count_nonzero(satellite.sunlight(r, satellite.sun_position(jd)) < 1)
    assert satellite.eclipse_duration(EQUINOX + 0.5) == pytest.approx(counted, abs=10)


@pytest.mark.parametrize("on", ["sun", "moon", "radiation", "radiation shadow"])
def test_each_force_alone_against_newton(on):
    forces = Forces(**{name: name in on for name in ("sun", "moon", "radiation", "shadow")})
    axes = erfa.c2i06a(EQUINOX, 0.0)

    def newton(t, y):
        r = y[:3]
        sun = -AU * axes @ erfa.epv00(EQUINOX, t / DAY)[0]["p"]
        moon = AU * axes @ erfa.moon98(EQUINOX, t / DAY)["p"]
        g = np.zeros(3)
        for name, mu, body in (("sun", 1.327124e11, sun), ("moon", 4902.8, moon)):
            if name in on:
                g += mu * (body - r) / np.linalg.norm(body - r) ** 3
                g -= mu * body / np.linalg.norm(body) ** 3
        dark = r @ sun < 0 and np.linalg.norm(np.cross(r, sun)) < 6378 * np.linalg.norm(sun)
        if "radiation" in on and not (dark and "shadow" in on):
            pressure = 1.3 * 0.02 * 4.5398e-9  # Workbook (16.2), in km/s²
            g += pressure * AU**2 * (r - sun) / np.linalg.norm(r - sun) ** 3
        return np.r_[y[3:], g - EGM96.mu * r / np.linalg.norm(r) ** 3]

    end = solve_ivp(
        newton,
        (0, 3 * DAY),
        np.ravel(GEOSTATIONARY),
        "DOP853",
        rtol=1e-11,
        atol=1e-11,
        max_step=1500,
    )
    r, _ = propagate(*GEOSTATIONARY, 3 * DAY, "cowell", POINT, start=EQUINOX, forces=forces)
    effect = np.linalg.norm(r - propagate(*GEOSTATIONARY, 3 * DAY, "cowell", POINT)[0])
    assert effect > 0.5
    assert np.linalg.norm(r - end.y[:3, -1]) < 1e-3 * effect


def test_with_every_force_off_only_the_harmonics_act():
    r, _ = propagate(
        *GEOSTATIONARY, DAY, "cowell", start=EQUINOX, forces=Forces(False, False, False)
    )
    angle = satellite.earth_rotation_angle(EQUINOX)
    assert r == pytest.approx(
        propagate(*GEOSTATIONARY, DAY, "cowell", rotation_angle=angle)[0], abs=1e-6
    )


def test_the_third_body_acceleration_tends_to_the_tidal_form():
    """Workbook (16.1)."""
    r, b = np.array([3e4, -2e4, 1e4]), np.array([0.6, 0.0, 0.8])
    tidal = 1.3e11 / AU**3 * (3 * (r @ b) * b - r)
    assert third_body_acceleration(r, AU * b, 1.3e11) == pytest.approx(tidal, rel=2e-3, abs=0)


@pytest.mark.parametrize("on", ["sun", "moon", "radiation", "sun moon radiation shadow"])
def test_the_fast_form_of_the_forces_against_the_chapters(on):
    forces = Forces(**{name: name in on for name in ("sun", "moon", "radiation", "shadow")})
    external = ExternalForces.between(forces, EQUINOX, 0.0, 0.0)
    x, y, _ = satellite.sun_position(EQUINOX)
    alpha = np.arctan2(y, x) + np.radians([0, 70, 171.5, 172.2, 172.4, 180])  # into the umbra
    r = 42164 * np.c_[np.cos(alpha), np.sin(alpha), 0 * alpha]
    expected = forces._sum(r, external.bodies.sun(0.0), external.bodies.moon(0.0), EGM96.radius)
    assert forces.acceleration(r, EQUINOX) == pytest.approx(expected, abs=1e-15)
    for (x, y, z), g in zip(r.tolist(), expected, strict=True):
        g_xy, g_z = external.acceleration(0.0, complex(x, y), z, EGM96.radius)
        assert [g_xy.real, g_xy.imag, g_z] == pytest.approx(g, abs=1e-9 * np.linalg.norm(g))


def test_the_acceleration_broadcasts():
    r = np.array([GEOSTATIONARY[0], -GEOSTATIONARY[0]])
    dates = ["2026-01-01", "2026-03-20"]
    both = Forces().acceleration(r, dates)
    assert both[1] == pytest.approx(Forces().acceleration(r[1], dates[1]), rel=1e-9, abs=0)
    assert Forces().acceleration(r, dates[0])[0] == pytest.approx(both[0], rel=1e-9, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize("state", [GEOSTATIONARY, synchronous_state(1.0, 0.6, e=0.001)])
def test_averaged_against_cowell_with_every_force(state):
    times = DAY * np.array([-3, 1, 10, 100])
    ours, reference = (
        propagate(*state, times, m, start="2026-01-01")[0] for m in ("averaged", "cowell")
    )
    assert np.all(np.linalg.norm(ours - reference, axis=1) < [0.2, 0.05, 0.3, 2])


@pytest.mark.parametrize(("start", "growth"), [("2015-04-01", 0.75), ("2024-07-01", 0.95)])
def test_a_year_of_inclination_at_each_extreme_of_the_moons_node(start, growth):
    end = propagate(*GEOSTATIONARY, 365.25 * DAY, start=start)
    assert inclination_deg(*end) == pytest.approx(growth, abs=0.015)


@pytest.mark.slow
def test_the_inclination_turns_back_near_fifteen_degrees():
    years = np.arange(35)
    path = propagate(
        *GEOSTATIONARY, 365.25 * DAY * years, start="2026-01-01", forces=Forces(radiation=False)
    )
    i = inclination_deg(*path)
    assert i.max() == pytest.approx(15, abs=0.5)
    assert 24 < i.argmax() < 30
    assert i[-1] < i.max() - 0.5


@pytest.mark.parametrize("method", ["closed-form", "averaged", "cowell"])
def test_a_burn_agrees_with_gauss_equations(method):
    state = synchronous_state(1.0, 0.3, e=0.01)
    burn = Burn(5000, 1e-4, -2e-4, 3e-4)
    times = [5000.001, -10, 5000]
    orbits = Elements.from_state(*propagate(*state, times, method, POINT, burns=[burn]), EGM96.mu)
    expected = rates_tnw(orbits[2], burn.tangential, burn.inward, burn.normal)
    for name in ("a", "e", "i"):
        after, earlier, at = getattr(orbits, name)
        assert at == pytest.approx(earlier, rel=1e-9)
        assert after - at == pytest.approx(getattr(expected, name), rel=0.03)


def test_empty_burns_in_any_order_change_nothing():
    burns = [Burn(2.3 * DAY), Burn(0), Burn(DAY), Burn(DAY)]
    times = [[4 * DAY, 0], [DAY, -DAY]]
    for method, km in (("cowell", 1e-4), ("averaged", 5e-3)):
        r, _ = propagate(*GEOSTATIONARY, times, method, start=EQUINOX, burns=burns)
        assert r == pytest.approx(
            propagate(*GEOSTATIONARY, times, method, start=EQUINOX)[0], abs=km
        )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: propagate(*GEOSTATIONARY, DAY, forces=Forces()), "need a date"),
        (lambda: propagate(*GEOSTATIONARY, DAY, "closed-form", start=EQUINOX), "no Sun or Moon"),
        (lambda: propagate(*GEOSTATIONARY, DAY, start=EQUINOX, rotation_angle=1), "start fixes it"),
        (lambda: propagate(*GEOSTATIONARY, DAY, start="1950-01-01"), "1960"),
        (lambda: propagate(*GEOSTATIONARY, 1e10, start=EQUINOX), "2099"),
        (lambda: propagate(*GEOSTATIONARY, DAY, start=[EQUINOX] * 2), "one date"),
        (lambda: propagate(*GEOSTATIONARY, DAY, start=EQUINOX, forces="sun"), "give Forces"),
        (lambda: propagate(*GEOSTATIONARY, DAY, burns=[(1, 2)]), "Burn"),
        (lambda: propagate(*GEOSTATIONARY, DAY, burns=[Burn(-1)]), "before t = 0"),
        (lambda: Burn(0, np.nan), "tangential"),
        (lambda: Forces(area_to_mass=-1), "negative"),
        (lambda: satellite.sunlight(GEOSTATIONARY[0], [1, 0, 0]), "sun_position"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
