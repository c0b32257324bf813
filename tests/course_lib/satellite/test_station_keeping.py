import dataclasses

import numpy as np
import pytest

from course_lib import satellite
from course_lib.orbit import Elements
from course_lib.satellite import Burn, Forces, Station, Thrusters, keep_station, propagate
from course_lib.satellite.station_keeping import control, estimation, sensors
from course_lib.satellite.station_keeping.station import changes_by_burn

DAY = 86400.0
HOUR = 3600.0
BOX = np.radians(0.1)
EAST_30 = np.radians(30)
MU = satellite.EGM96.mu
IMPERFECT = Thrusters(0.02, np.radians(0.5))


@pytest.fixture(scope="module")
def year():
    return keep_station(EAST_30)


def quick(longitude_deg=30, **options):
    return keep_station(np.radians(longitude_deg), model="averaged", **options)


def test_a_burn_changes_the_elements_as_the_chapter_says():
    """Workbook (16.5). The library adds the second-order effect of the northward part."""
    station = Station(EAST_30, days=1)
    dv = 1e-4, -2e-4, 5e-5
    expected = changes_by_burn(*dv, station.right_ascension(5e3), station.radius, station.speed)
    assert station.kick(Burn(5e3, *dv)) == pytest.approx(expected, rel=1e-5, abs=0)


def test_the_sensors_give_the_longitude_as_the_chapter_says():
    """Workbook (16.8), at an equinox, where the Sun's parallax has no factor for declination."""
    station = Station(EAST_30, "2026-03-20T00:00Z", days=1)
    times = HOUR * np.array([1.0, 4, 9, 16])
    r = station.position(times, np.tile([1e-3, 0, 0], (4, 1)))
    readings = satellite.read_sensors(station, times, r, noise=0)
    found = EAST_30 + sensors.measured_offsets(station, readings)[0][:, 0]

    H = np.angle((-readings.earth @ [1, 1j, 0]) / (readings.sun @ [1, 1j, 0]))
    dates = station.epoch + times / DAY
    d = np.linalg.norm(satellite.sun_position(dates), axis=1)
    east = sensors.east_longitude(H, station.radius, d, times, satellite.equation_of_time(dates))
    assert east % (2 * np.pi) == pytest.approx(found, abs=1e-5)  # The parallax is 3e-4.


def test_least_squares_against_numpy(rng):
    """Workbook (16.9)."""
    t, y = np.arange(20.0), rng.standard_normal(20)
    x, covariance = estimation.least_squares(np.c_[t, t**0], y, 0.5)
    expected, expected_covariance = np.polyfit(t, y, 1, w=np.full(20, 2.0), cov="unscaled")
    assert x == pytest.approx(expected)
    assert covariance == pytest.approx(expected_covariance)


def test_the_natural_eccentricity_is_the_chapters():
    """Workbook (16.2) and (16.7)."""
    assert control.natural_eccentricity(Forces().push, 3.0747) == pytest.approx(0.00029, abs=5e-6)


def test_a_few_days_with_cowell_and_imperfect_burns():
    options = {
        "days": 6,
        "thrusters": IMPERFECT,
        "controller": lambda e, box: [Burn(e.time, -1e-5)],
    }
    run = keep_station(EAST_30, **options)
    assert run.held
    assert run.burns != run.planned
    assert np.linalg.norm(run.r - quick(**options).r, axis=1).max() < 1  # km


@pytest.mark.slow
def test_the_costs_are_the_handbooks(year):
    assert year.held
    assert year.failure is None
    assert 40 < 1e3 * year.north_south_dv < 55
    assert 0.9 * 1.84 < 1e3 * year.east_west_dv < 2 * 1.84


@pytest.mark.slow
def test_the_burns_replayed_with_no_controller_hold_the_box(year):
    times = np.arange(0, 365 * DAY, 900)
    r, _ = propagate(*year.state, times, "cowell", start="2026-01-01", burns=year.burns)
    angle = satellite.earth_rotation_angle("2026-01-01")
    longitude, latitude = satellite.ground_track(r, times, rotation_angle=angle)
    assert BOX / 2 < abs(longitude - EAST_30).max() < BOX
    assert BOX / 2 < abs(latitude).max() < BOX


@pytest.mark.slow
def test_the_averaged_model_costs_the_same(year):
    run = quick()
    assert run.north_south_dv == pytest.approx(year.north_south_dv, rel=0.01)
    assert run.east_west_dv == pytest.approx(year.east_west_dv, abs=1e-4)  # one burn's worth


@pytest.mark.slow
def test_the_averaged_model_follows_cowell_through_burns_and_eclipses():
    run = quick(start="2026-02-20", days=40)
    assert run.east_west_dv > 0
    assert run.north_south_dv > 0
    r, _ = propagate(*run.state, run.times, "cowell", start="2026-02-20", burns=run.burns)
    assert np.linalg.norm(r - run.r, axis=1).max() < 3  # km, in a box 147 km wide


@pytest.mark.slow
@pytest.mark.parametrize("longitude", range(-180, 180, 20))
def test_any_longitude_and_year(longitude):
    run = quick(longitude, start=f"{2020 + longitude // 20}-05-01", seed=longitude + 180)
    ideal = 42164 * abs(satellite.longitude_acceleration(np.radians(longitude))) / 3 * 365 * DAY
    assert run.held
    assert 40 < 1e3 * run.north_south_dv < 55
    assert ideal - 2e-4 < run.east_west_dv < ideal + 4e-4


@pytest.mark.slow
@pytest.mark.parametrize("box_deg", [0.05, 1])
def test_other_boxes_hold_in_the_full_model(box_deg):
    assert keep_station(np.radians(118), days=130, box=np.radians(box_deg)).held


def test_the_errors_agree_with_the_covariance():
    station = Station(EAST_30, "2026-03-10", 12)
    times = HOUR * np.arange(1, 289)
    mean = np.array([4e-4, -2e-9, 2e-4, -1e-4, 8e-4, -5e-4])
    burns = [Burn(4.2 * DAY, tangential=-5e-5), Burn(7.7 * DAY, normal=2e-3)]
    state = station.orbit_of(mean).state()
    r, _ = propagate(*state, times, "cowell", start="2026-03-10", burns=burns)
    truth = station.advance(mean, 0.0, times[-1], burns)
    noise = np.radians(0.01)
    errors = []
    for seed in range(1000):
        readings = satellite.read_sensors(station, times, r, noise, seed)
        estimate = satellite.determine_orbit(station, readings, noise, burns)
        errors.append(estimate.elements - truth)
    assert 0 < np.count_nonzero(~readings.sun.any(axis=1)) < 25
    white = np.linalg.solve(np.linalg.cholesky(estimate.covariance), np.transpose(errors))
    assert white @ white.T / 1000 == pytest.approx(np.eye(6), abs=0.15)  # 3.4σ on the diagonal


@pytest.mark.slow
def test_the_forecasts_of_a_whole_year_are_as_good_as_they_claim(year):
    scores = []
    for estimate in year.estimates:
        k = round(estimate.time / HOUR)
        error = np.subtract(estimate.forecast(year.times[k]), (year.east[k], year.north[k]))
        scores.append(error / np.ravel(estimate.uncertainty(year.times[k])))
    assert np.sqrt(np.mean(np.square(scores), axis=0)) == pytest.approx([1, 1], abs=0.3)


def test_the_seed_fixes_the_run_and_the_burns_follow_the_noise():
    first, again, other = (quick(days=40, seed=seed).burns for seed in (1, 1, 2))
    assert first == again
    assert again != other


def test_a_smaller_box_or_a_worse_sensor_needs_more_burns():
    usual = len(quick().burns)
    assert len(quick(box=BOX / 2).burns) > 1.4 * usual
    assert len(quick(noise=np.radians(0.05)).burns) > 1.4 * usual


def test_a_pair_of_burns_does_not_carry_the_satellite_out():
    assert quick(-105, days=70, box=BOX / 2).held


def never(estimate, box):
    return []


@pytest.mark.parametrize(
    ("options", "date", "reason"),
    [
        ({"controller": never}, "2026-01-", "to the east, since the burns did not allow"),
        ({"controller": never, "longitude_deg": 75}, "2026-01-31", "inclination"),
        ({"controller": lambda e, box: [Burn(e.time, 1e-4)]}, "2026-01-", "sent it too far"),
        ({"noise": np.radians(0.4)}, "2026-01-", "lower the noise"),
        (
            {"controller": never, "longitude_deg": 75, "forces": Forces(area_to_mass=0.2)},
            "2026-01-",
            "eccentricity",
        ),
        ({"state": satellite.synchronous_state(0.0)}, "2026-01-01", "starts outside it"),
    ],
)
def test_a_lost_box_has_a_date_and_a_reason(options, date, reason):
    run = quick(**options)
    assert not run.held
    assert run.failure.date.startswith(date)
    assert reason in run.failure.reason
    assert run.failure.reason in repr(run)
    assert np.all(np.maximum(abs(run.east), abs(run.north))[:-1] <= BOX)


def test_an_inclined_orbit_that_starts_in_the_box():
    angle = satellite.earth_rotation_angle("2026-01-01")
    state = satellite.synchronous_state(EAST_30, 0.5, raan=angle + EAST_30, rotation_angle=angle)
    assert "too far from geostationary" in keep_station(EAST_30, state=state).failure.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"box": 0.1}, "radians"),
        ({"box": 0}, "box"),
        ({"noise": 0.01}, "radians"),
        ({"days": 0}, "days"),
        ({"seed": -1}, "seed"),
        ({"start": "2099-06-01"}, "2099"),
        ({"state": (1, 2, 3)}, r"\(r, v\)"),
        ({"controller": 3}, "function"),
        ({"estimator": 3}, "function"),
        ({"estimator": lambda *readings: np.zeros(4)}, "six numbers"),
        ({"thrusters": (0.02, 0.01)}, "Thrusters"),
        ({"inclined": 0.05}, "True or False"),
        ({"inclined": True, "controller": lambda e, box: [Burn(e.time, normal=1e-3)]}, "plane"),
        ({"controller": lambda e, box: [Burn(0.0, 1e-6)]}, "estimate.time"),
        ({"controller": lambda e, box: [Burn(e.time, normal=5)]}, "not m/s"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        quick(**options)


def test_the_controller_can_be_asked_on_the_last_day():
    station = Station(0.5, days=12)
    at_rest = satellite.Estimate(station, station.duration, np.zeros(6), np.zeros((6, 6)))
    assert satellite.hold_box(at_rest, np.radians(0.1)) == []


def test_the_users_estimator_is_used():
    def fit(t, alpha, east, north):
        sin, cos = np.sin(alpha), np.cos(alpha)
        in_plane = np.linalg.lstsq(np.c_[t**0, t, 2 * sin, -2 * cos], east, rcond=None)[0]
        return *in_plane, *np.linalg.lstsq(np.c_[sin, -cos], north, rcond=None)[0]

    def biased(*readings):
        return np.add(fit(*readings), [BOX / 2, 0, 0, 0, 0, 0])

    assert quick(start="2026-02-20", days=60, estimator=fit).held
    assert "west" in quick(days=60, estimator=biased).failure.reason


@pytest.fixture(scope="module")
def imperfect_years():
    longitudes = range(-165, 180, 60)
    return [
        quick(x, start=f"{2028 + x // 30}-03-01", thrusters=IMPERFECT, seed=x % 97)
        for x in longitudes
    ]


@pytest.mark.slow
def test_the_box_is_held_with_imperfect_burns(imperfect_years):
    for run in imperfect_years:
        assert run.held
        assert run.east_west_dv < 42164 * abs(run.station.acceleration) / 3 * 365 * DAY + 1e-3
        assert 40 < 1e3 * run.north_south_dv < 55


@pytest.mark.slow
def test_the_burns_errors_have_the_sizes_asked_for(imperfect_years):
    asked, made = (
        np.array(
            [
                [b.tangential, b.inward, b.normal]
                for run in imperfect_years
                for b in getattr(run, name)
            ]
        )
        for name in ("planned", "burns")
    )
    sizes = np.linalg.norm(asked, axis=1)
    angles = np.linalg.norm(np.cross(asked, made), axis=1) / sizes**2
    assert np.std(np.linalg.norm(made, axis=1) / sizes) == pytest.approx(0.02, rel=0.12)
    assert np.sqrt(np.mean(angles**2) / 2) == pytest.approx(np.radians(0.5), rel=0.12)


def scores(run):
    """The errors of the estimates, in standard deviations."""
    return [
        (one.elements - run.elements[round(one.time / HOUR)]) / np.sqrt(np.diag(one.covariance))
        for one in run.estimates
    ]


@pytest.mark.slow
def test_the_covariance_allows_for_the_burns_errors(imperfect_years):
    squares = np.square(np.concatenate([scores(run) for run in imperfect_years]))
    assert np.sqrt(squares.mean(axis=0)) == pytest.approx(np.ones(6), abs=0.15)


@pytest.mark.slow
def test_imperfect_burns_replayed_by_cowell_hold_the_box():
    run = keep_station(np.radians(118), days=45, thrusters=IMPERFECT)
    r, _ = propagate(*run.state, run.times, "cowell", start="2026-01-01", burns=run.burns)
    assert run.held
    assert np.linalg.norm(r - run.r, axis=1).max() < 0.01
    assert repr(run).endswith(f"in {sum(b.normal != 0 for b in run.planned)} burns")


def test_a_burn_too_large_for_its_thrusters_is_blamed():
    def bold(estimate, box):
        return satellite.hold_box(dataclasses.replace(estimate, thrusters=Thrusters()), box)

    assert "make smaller burns" in quick(controller=bold, thrusters=IMPERFECT).failure.reason


@pytest.mark.parametrize(("errors", "message"), [((2, 0), "0.02"), ((0, 0.5), "radians")])
def test_errors_in_the_wrong_unit(errors, message):
    with pytest.raises(ValueError, match=message):
        Thrusters(*errors)


def inclined_state(degrees, **options):
    angle = satellite.earth_rotation_angle("2026-01-01")
    return satellite.synchronous_state(
        EAST_30, np.radians(degrees), raan=1.0, argp=2.0, rotation_angle=angle, **options
    )


@pytest.mark.slow
def test_inclined_operation_holds_the_daily_mean_of_the_ground_track():
    run = keep_station(
        EAST_30, days=60, state=inclined_state(12, e=1e-3), inclined=True, thrusters=IMPERFECT
    )
    times = np.arange(59 * 48) * np.pi / 24 / satellite.EGM96.rotation_rate
    r, _ = propagate(*run.state, times, "cowell", start="2026-01-01", burns=run.burns)
    angle = satellite.earth_rotation_angle("2026-01-01")
    longitude, _ = satellite.ground_track(r, times, rotation_angle=angle)
    days = (longitude - EAST_30).reshape(-1, 48)
    middles = times.reshape(-1, 48).mean(axis=1)

    assert run.held
    assert "in mean longitude" in repr(run)
    assert run.north_south_dv == 0
    assert abs(days).max() > 5 * BOX
    assert abs(days.mean(axis=1)).max() < BOX
    means = np.interp(middles, run.times, run.mean_east)
    assert days.mean(axis=1) == pytest.approx(means, abs=BOX / 10)  # a burn's corner is rounded
    assert np.sqrt(np.mean(np.square(scores(run)))) == pytest.approx(1, abs=0.3)


def test_the_averaged_model_follows_an_inclined_orbit_for_a_year():
    run = quick(state=inclined_state(8), inclined=True)
    free = Elements.from_state(*propagate(*run.state, 365 * DAY, start="2026-01-01"), MU)
    vector = free.i * np.array([np.cos(free.raan), np.sin(free.raan)])
    assert run.held
    assert np.linalg.norm(vector - run.inclination[0]) > np.radians(0.5)
    assert run.inclination[-1] == pytest.approx(vector, abs=np.radians(0.005))

    month = run.times <= 30 * DAY
    r, _ = propagate(*run.state, run.times[month], "cowell", start="2026-01-01", burns=run.burns)
    assert np.linalg.norm(r - run.r[month], axis=1).max() < 3  # km


def test_a_drift_that_cannot_wait_is_stopped_at_once():
    run = quick(days=20, state=inclined_state(2, drift=np.radians(0.15) / DAY), inclined=True)
    assert run.held
    assert run.burns[0].time < DAY / 2


@pytest.mark.parametrize(
    ("state", "inclined", "reason"),
    [
        (inclined_state(2), False, "inclined=True"),
        (inclined_state(0, e=1e-3), False, "eccentricity gives a daily oscillation"),
        (inclined_state(2, drift=np.radians(0.7) / DAY), True, "passing through"),
        (inclined_state(40, e=0.07), True, "the estimator works only to 3°"),
    ],
)
def test_an_orbit_that_cannot_be_kept_gives_the_reason(state, inclined, reason):
    assert reason in quick(days=30, state=state, inclined=inclined).failure.reason


def test_a_drift_is_not_blamed_on_burns_that_were_never_made():
    run = quick(days=30, inclined=True, controller=lambda estimate, box: [])
    assert "no burn was made" in run.failure.reason


FENGYUN_ON_STATION = """
1 33463U 08066A   18294.55605980 -.00000201  00000-0  00000+0 0  9994
2 33463   3.1187  69.1262 0004509 246.4012   0.9124  1.00283279 36056
"""
FENGYUN_MOVING = """
1 33463U 08066A   15168.57238644 -.00000246  00000-0  00000+0 0  9991
2 33463 002.6014 058.8985 0001795 152.7233 354.2639 01.00083808 23805
"""


def pasted(text, **options):
    real = satellite.read_tle(text)
    return keep_station(
        real.longitude,
        real.epoch,
        state=real.state,
        model="averaged",
        thrusters=IMPERFECT,
        **options,
    )


def test_a_real_inclined_satellite_is_kept_or_gives_the_reason():
    assert "inclined=True" in pasted(FENGYUN_ON_STATION).failure.reason
    assert pasted(FENGYUN_ON_STATION, inclined=True).held
    assert "passing through" in pasted(FENGYUN_MOVING, inclined=True).failure.reason
