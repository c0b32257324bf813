"""Forces that switch on and off, in every integrator, against scipy restarted at each switch."""

import itertools

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from course_lib.gauss import integrate_cartesian, integrate_elements
from course_lib.orbit import MU_EARTH, Elements
from course_lib.poisson import integrate_canonical, integrate_lagrange
from course_lib.satellite import Burn, Field, Forces, Station, keep_station, propagate

DAY = 86400.0
SPHERE = Field(MU_EARTH, 6378.0, 7.292115e-5)
ALONE = {"sun": False, "moon": False, "radiation": False}
RING = Elements(42164, 0.02, 0.3, 0.4, 0.5, 0.6, MU_EARTH)
norm = np.linalg.norm


def by_scipy(orbit, force, switches, end):
    """r and v at ``end``. The force is ``force(middle of the piece, r, v)`` on each piece."""

    def derivative(t, y, middle):
        r, v = y[:3], y[3:]
        return [*v, *(-orbit.mu * r / norm(r) ** 3 + force(middle, r, v))]

    y = np.concatenate(orbit.state())
    inside = sorted((t for t in switches if 0 < t / end < 1), key=abs)
    for piece in itertools.pairwise([0, *inside, end]):
        options = {"args": [sum(piece) / 2], "rtol": 1e-13, "atol": 1e-13}
        y = solve_ivp(derivative, piece, y, "DOP853", **options).y[:, -1]
    return y[:3], y[3:]


def of_potential(force):
    """The disturbing function of a force that does not depend on r or v."""
    return lambda t, r, v: force(t, r, v) @ r


def by_propagate(method):
    def integrate(orbit, force, times, **options):
        forces = Forces(**ALONE, extra=force)
        return propagate(*orbit.state(), times, method, SPHERE, forces=forces, **options)

    return integrate


INTEGRATORS = {
    "cartesian": integrate_cartesian,
    "equinoctial": lambda *x, **k: integrate_elements(*x, **k).state(),
    "classical": lambda *x, **k: integrate_elements(*x, form="classical", **k).state(),
    "lagrange": lambda o, f, t, **k: integrate_lagrange(o, of_potential(f), t, **k).state(),
    "canonical": lambda o, f, t, **k: integrate_canonical(o, of_potential(f), t, **k),
    "cowell": by_propagate("cowell"),
    "averaged": by_propagate("averaged"),
}


def pulse(begin, length, dv, background=0.0):
    on, off = background + np.array(dv) / length, background + np.zeros(3)
    return lambda t, r, v: on if begin <= t < begin + length else off


def assert_follows(name, force, switches, times, dv, orbit=RING, **options):
    _, v = INTEGRATORS[name](orbit, force, times, **options)
    _, right = by_scipy(orbit, force, switches, times[-1])
    assert norm(v[-1] - right) < 1e-3 * norm(dv)


@pytest.mark.slow
def test_a_one_minute_burn_raises_the_orbit():
    def burn(t, r, v):
        return 1e-3 / 60 * v / norm(v) if 40000 <= t < 40060 else np.zeros(3)

    orbit = Elements(42164, 1e-3, 0.1, 0, 0, 0, MU_EARTH)
    found = integrate_elements(orbit, burn, np.arange(0, DAY, 10.0))
    assert found.a[-1] - 42164 == pytest.approx(27.4, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("name", INTEGRATORS)
@pytest.mark.parametrize("seed", range(6))
def test_a_force_that_is_on_at_one_requested_time(name, seed):
    rng = np.random.default_rng(seed)
    end = DAY / 2 * (-1) ** seed
    begin, length = end * rng.uniform(0.2, 0.9), 10 ** rng.uniform(0, 3.3)
    dv = 10 ** rng.uniform(-4, -2) * rng.standard_normal(3)
    background = (seed // 2 % 2) * 1e-7 * rng.standard_normal(3)
    others = end * np.linspace(0, 1, (2, 30, 1000)[seed % 3])[1:]
    times = [begin + length * rng.uniform(), *others]
    assert_follows(name, pulse(begin, length, dv, background), [begin, begin + length], times, dv)


@pytest.mark.slow
@pytest.mark.parametrize("name", INTEGRATORS)
def test_max_step_finds_a_force_between_the_requested_times(name):
    dv = [1e-3, -2e-3, 1e-3]
    assert_follows(name, pulse(5123, 60, dv), [5123, 5183], [7000], dv, max_step=60)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_force_that_begins_exactly_at_a_requested_time(sign):
    dv, begin = [0, 1e-3, 0], sign * 30000
    times = sign * np.arange(0, 40000, 100.0)
    assert_follows("cartesian", pulse(begin, 5, dv), [begin, begin + 5], times, dv)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cartesian", "equinoctial", "cowell"])
def test_a_train_of_pulses(name):
    def force(t, r, v):
        return 1e-5 * v / norm(v) if t % 1000 > 990 else np.zeros(3)

    switches = [1000 * k - before for k in range(1, 21) for before in (10, 0)]
    assert_follows(name, force, switches, np.arange(5, 20500, 10.0), [1e-4])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cartesian", "equinoctial", "cowell"])
def test_a_strong_burn_after_a_month(name):
    dv, begin = [0.1, 0.05, 0], 30 * DAY + 17
    times = [begin + 3, begin + 1000]
    assert_follows(name, pulse(begin, 10, dv), [begin, begin + 10], times, dv)


@pytest.mark.slow
def test_a_force_that_is_switched_by_the_position():
    def at_the_node(t, r, v):
        return [0, 0, 1e-5 if abs(r[2]) < 20 and v[2] > 0 else 0]

    times = np.arange(0, DAY, 10.0)
    seconds = 40 / (RING.at(-RING.argp).state()[1][2])
    tilt = 1e-5 * seconds * np.cos(RING.i) / RING.at(-RING.argp).speed
    assert integrate_elements(RING, at_the_node, times).i[-1] - RING.i == pytest.approx(tilt, 0.01)


@pytest.mark.slow
def test_a_disturbing_function_that_is_zero_along_the_path():
    dv, flat = [0, 0, 1e-3], RING.replace(i=0)
    assert_follows("canonical", pulse(9000, 5, dv), [9000, 9005], [9002, 20000], dv, flat)


def test_a_force_that_reuses_its_array():
    g = np.zeros(3)

    def force(t, r, v):
        g[1] = 1e-4 if 30000 < t < 30005 else 0
        return g

    assert_follows("cartesian", force, [30000, 30005], [30002, 40000], [5e-4])


def test_a_fault_at_a_requested_time_is_reported():
    with pytest.raises(ValueError, match="force at t = 3000"):
        integrate_cartesian(RING, pulse(30000, 1, [np.nan] * 3), [30000.5, 40000])


def test_a_smooth_force_changes_no_step():
    def drag(t, r, v):
        return -1e-8 * v

    few, many = (integrate_cartesian(RING, drag, np.linspace(0, DAY, k))[0] for k in (2, 999))
    assert np.array_equal(few[-1], many[-1])


@pytest.mark.parametrize("name", INTEGRATORS)
@pytest.mark.parametrize("max_step", [0, -5, 1e-9, np.nan, "60", [1, 2]])
def test_a_bad_max_step(name, max_step):
    with pytest.raises(ValueError, match="max_step"):
        INTEGRATORS[name](RING, pulse(0, 1, [0, 0, 0]), [DAY], max_step=max_step)


def thrust_of(burns):
    def thrust(t, r, v):
        T, W = v / norm(v), np.cross(r, v) / norm(np.cross(r, v))
        N = np.cross(W, T)
        lit = [b for b in burns if b.time < t < b.time + b.duration]
        return sum((b.tangential * T + b.inward * N + b.normal * W) / b.duration for b in lit)

    return thrust


@pytest.mark.parametrize("method", ["cowell", "averaged", "closed-form", "matsushima"])
@pytest.mark.parametrize("seed", range(4))
def test_finite_burns_that_may_overlap(method, seed):
    rng = np.random.default_rng(seed)
    begins, lengths = [0, *rng.uniform(0, 9000, 2)], 10 ** rng.uniform(0, 4.3, 3)
    dvs = 1e-3 * rng.standard_normal((3, 3))
    burns = [Burn(t, *dv, s) for t, dv, s in zip(begins, dvs, lengths, strict=True)]
    times = [DAY / 2, begins[1] + lengths[1] / 3, -500]
    r, _ = propagate(*RING.state(), times, method, SPHERE, burns=burns)
    for found, t in zip(r, times, strict=True):
        right, _ = by_scipy(RING, thrust_of(burns), [*begins, *(begins + lengths)], t)
        assert norm(found - right) < 1e-4


def test_a_short_burn_is_nearly_an_impulse():
    def after(burn):
        return propagate(*RING.state(), 9000, "cowell", burns=[burn])[0]

    impulse = after(Burn(100, 1e-3))
    assert after(Burn(99.5, 1e-3, duration=1)) == pytest.approx(impulse, abs=1e-5)
    assert np.array_equal(after(Burn(100, 1e-3, duration=1e-20)), impulse)
    with pytest.raises(ValueError, match=r"duration is -1\.0"):
        Burn(0, duration=-1)


def test_station_keeping_refuses_a_finite_burn():
    burn = Burn(100, 1e-4, duration=60)
    with pytest.raises(ValueError, match="only impulses"):
        keep_station(0.5, days=2, model="averaged", controller=lambda *_: [burn])
    with pytest.raises(ValueError, match="only impulses"):
        Station(0.5, days=2).advance(np.zeros(6), 0, DAY, [burn])


@pytest.mark.slow
def test_station_keeping_flies_a_brief_force_and_warns_that_its_model_cannot():
    def push(t, r, v):
        return 1e-4 / 60 * v / norm(v) if 7170 <= t < 7230 else np.zeros(3)

    state = keep_station(0.5, days=1, model="averaged").state
    options = {"days": 2, "state": state, "box": 0.01}
    by_burn = keep_station(0.5, controller=lambda *_: [Burn(7200, 1e-4)], **options)
    with pytest.warns(UserWarning, match="only hourly"):
        by_force = keep_station(0.5, controller=lambda *_: [], forces=Forces(extra=push), **options)
    assert by_force.r[-1] == pytest.approx(by_burn.r[-1], abs=0.01)
