"""A force of the user's own, against integrate_cartesian and against simple formulas."""

import numpy as np
import pytest

from course_lib.gauss import force_tnw, integrate_cartesian
from course_lib.orbit import Elements
from course_lib.satellite import (
    EGM96,
    Burn,
    Field,
    Forces,
    Station,
    keep_station,
    propagate,
    synchronous_state,
)

DAY = 86400.0
SPHERE = EGM96.only()
START = synchronous_state(1.0, 0.2, e=0.01, raan=2.0)
ALONE = {"sun": False, "moon": False, "radiation": False}

FORCES = {
    "along the path": force_tnw(1e-10),
    "a wind": lambda t, r, v: (1e-9, 0, -1e-9),
    "a drag": lambda t, r, v: -1e-10 * v,
    "growing": lambda t, r, v: 1e-16 * t * v,
    "in step with the orbit": lambda t, r, v: (0, 0, 1e-8 * np.cos(EGM96.rotation_rate * t)),
    "for a day or so": lambda t, r, v: 1e-9 * v * np.exp(-((t / DAY - 11) ** 2) / 0.2),
}


@pytest.mark.parametrize(
    "name",
    [name if name == "a wind" else pytest.param(name, marks=pytest.mark.slow) for name in FORCES],
)
def test_both_methods_follow_it(name):
    times = DAY * np.array([-3.3, 0, 0.4, 11.1, 20])
    right, _ = integrate_cartesian(Elements.from_state(*START, EGM96.mu), FORCES[name], times)
    effect = abs(right - propagate(*START, times, "cowell", SPHERE)[0]).max()
    forces = Forces(**ALONE, extra=FORCES[name])
    for method, fraction in (("cowell", 1e-5), ("averaged", 2e-3)):
        r, _ = propagate(*START, times, method, SPHERE, forces=forces)
        assert abs(r - right).max() < fraction * effect, method


@pytest.mark.slow
def test_its_time_is_counted_from_the_start_with_the_sun_and_moon_and_burns():
    def position(method, extra):
        options = {"start": "2026-03-01", "burns": [Burn(4 * DAY, 1e-4)]}
        return propagate(*START, 10 * DAY, method, forces=Forces(extra=extra), **options)[0]

    a = EGM96.synchronous_radius
    rate = 1e-16 * a * EGM96.rotation_rate  # of the force along the path, in km/s³
    expected = 3 * rate * (10 * DAY) ** 3 / 6  # from d²λ/dt² = −3S/a
    for method in ("cowell", "averaged"):
        moved = position(method, FORCES["growing"]) - position(method, None)
        assert np.linalg.norm(moved) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("model", [pytest.param("cowell", marks=pytest.mark.slow), "averaged"])
def test_station_keeping_includes_it(model):
    def east(extra):
        options = {"box": np.radians(1), "controller": lambda *_: [], "model": model}
        state = synchronous_state(0.5, rotation_angle=Station(0.5, days=1).rotation_angle)
        run = keep_station(0.5, days=6, forces=Forces(extra=extra), state=state, **options)
        return run.east[-1]

    expected = -1.5 * 1e-10 / EGM96.synchronous_radius * (6 * DAY) ** 2
    assert east(force_tnw(1e-10)) - east(None) == pytest.approx(expected, rel=0.02)


class Thruster(Forces):
    def acceleration(self, r, when):
        return super().acceleration(r, when) + 1e-6


class Lumpier(Field):
    def disturbing_acceleration(self, r):
        return 2 * super().disturbing_acceleration(r)


WIND = Forces(**ALONE, extra=FORCES["a wind"])


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: propagate(*START, DAY, start="2026-01-01", forces=Thruster()), "extra=force"),
        (lambda: keep_station(0.5, forces=Thruster()), "extra=force"),
        (lambda: propagate(*START, DAY, field=Lumpier(**vars(SPHERE.only()))), "extra=force"),
        (lambda: propagate(*START, DAY, forces=Forces(extra=WIND.extra)), "or switch them off"),
        (lambda: propagate(*START, DAY, "closed-form", forces=WIND), "takes no extra force"),
        (lambda: WIND.acceleration(START[0], "2026-01-01"), "add extra"),
        (lambda: Forces(extra=(0, 1e-9, 0)), "give a function"),
        (
            lambda: propagate(*START, DAY, forces=Forces(**ALONE, extra=lambda *_: 1.0)),
            "x, y and z",
        ),
        (lambda: propagate([7e3, 0, 0], [0, 8, 0], DAY, forces=WIND), "not near-synchronous"),
    ],
)
def test_a_force_that_would_be_ignored_is_refused(call, advice):
    with pytest.raises(ValueError, match=advice):
        call()
