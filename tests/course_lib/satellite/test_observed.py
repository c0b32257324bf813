"""The library against real dead satellites: their accelerations, librations and inclinations."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from course_lib.satellite import (
    EGM96,
    Field,
    Forces,
    Harmonic,
    earth_rotation_angle,
    ground_track,
    libration_period,
    longitude_acceleration,
    mean_elements,
    propagate,
    synchronous_state,
)
from course_lib.satellite.environment.sun_moon import DAY, YEAR, from_equinox
from courseware import observations

J2000 = 2451545.0
PER_DAY = np.degrees(DAY**2)
CONTROLLED = ["AMC-3 (GE-3)", "SKYNET 4C", "SKYNET 4E", "TDRS 3", "TDRS 7", "TELKOM 1"]
MEASURED = "acceleration_deg_per_day2"

# The inclination in the middle of the record, and the period from all the sets since late 2015.
LIBRATIONS = {
    "Syncom 2": (34, 824),
    "Raduga 9": (11, 874),
    "Telstar 401": (15, 923),
    "Gorizont 21": (14, 3110),
}


@pytest.fixture(scope="module")
def arcs():
    return observations("ring-accelerations")


@pytest.fixture(scope="module")
def derelicts(arcs):
    return arcs[~np.isin(arcs["object"], CONTROLLED)]


def predicted(arcs, field=EGM96):
    angles = np.radians([arcs["longitude_deg"], arcs["inclination_deg"]])
    return PER_DAY * longitude_acceleration(*angles, field)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def test_the_derelicts_accelerate_as_predicted_to_a_hundredth_of_the_greatest(derelicts):
    assert len(derelicts) == 213
    assert rms(derelicts[MEASURED] - predicted(derelicts)) < 0.01 * abs(derelicts[MEASURED]).max()


def test_only_the_controlled_satellites_are_far_from_the_curve(arcs):
    far = abs(arcs[MEASURED] - predicted(arcs)) > 1e-4
    assert sorted(arcs["object"][far]) == CONTROLLED


@pytest.mark.parametrize("kept", [("J22", "J31"), ("J22", "J33")])
def test_the_observations_need_both_harmonics_of_degree_3(derelicts, kept):
    without = rms(derelicts[MEASURED] - predicted(derelicts, EGM96.only(*kept)))
    assert without > 3 * rms(derelicts[MEASURED] - predicted(derelicts))


def test_least_squares_on_the_derelicts_gives_the_harmonics(derelicts):
    units = [Harmonic(*lm, *CS) for lm in ((2, 2), (3, 1), (3, 3)) for CS in 1e-6 * np.eye(2)]
    fields = [Field(EGM96.mu, EGM96.radius, EGM96.rotation_rate, [unit]) for unit in units]
    columns = np.transpose([predicted(derelicts, field) for field in fields])
    found = 1e-6 * np.linalg.lstsq(columns, derelicts[MEASURED])[0]
    assert np.hypot(*found[:2]) == pytest.approx(-EGM96["J22"].J, abs=2e-9)
    assert found[4:] == pytest.approx([EGM96["J33"].C, EGM96["J33"].S], abs=2e-9)


def test_cowell_curves_as_the_derelicts_do(derelicts):
    """Whole days apart, so that the figure of eight drops out."""
    times = 3 * 2 * np.pi / EGM96.rotation_rate * np.array([-1, 0, 1])
    for arc in derelicts[::30]:
        start = synchronous_state(*np.radians([arc["longitude_deg"], arc["inclination_deg"]]))
        positions, _ = propagate(*start, times, "cowell")
        east, _ = ground_track(positions, times)
        curvature = np.diff(np.unwrap(east), 2)[0] / times[-1] ** 2
        assert PER_DAY * curvature == pytest.approx(arc[MEASURED], abs=5e-5), arc


def libration_of(name):
    """Years from the turning point nearest to the middle, longitudes, and the longitude there."""
    table = observations("librations")
    seen = table[np.isfinite(table[name])]
    east = np.unwrap(np.radians(seen[name]))
    smooth = CubicSpline(seen["year"], east)
    turn = min(smooth.derivative().roots(extrapolate=False), key=lambda year: abs(year - 2021.25))
    return seen["year"] - turn, east, float(smooth(turn))


@pytest.mark.parametrize("name", LIBRATIONS)
def test_the_period_of_a_real_libration(name):
    i, observed = LIBRATIONS[name]
    _, _, release = libration_of(name)
    assert libration_period(release, np.radians(i)) / DAY == pytest.approx(observed, rel=0.01)


@pytest.mark.parametrize("name", LIBRATIONS)
def test_the_averaged_equations_follow_a_real_libration_for_three_years_each_way(name):
    years, east, release = libration_of(name)
    times = YEAR * years
    path = propagate(*synchronous_state(release, np.radians(LIBRATIONS[name][0])), times)
    angle = EGM96.rotation_rate * times
    mean = mean_elements(*path, rotation_angle=angle)
    errors = np.angle(np.exp(1j * (mean.mean_longitude - angle - east)))
    assert rms(errors) < 0.03 * np.ptp(east)


def inclination_errors(name, forces):
    """In degrees, at every second year from 2000 to 2020."""
    table = observations("poles")
    seen = table[(table["object"] == name) & (table["year"] <= 2020)]
    i = np.radians(np.hypot(seen["ix_deg"], seen["iy_deg"]))
    node = np.arctan2(seen["iy_deg"], seen["ix_deg"])
    dates = J2000 + 365.25 * (seen["year"] - 2000)
    normals = np.transpose([np.sin(i) * np.sin(node), -np.sin(i) * np.cos(node), np.cos(i)])

    # In 2000 our x axis is the equinox. All three derelicts librate about 105°W.
    angle = earth_rotation_angle(J2000)
    start = synchronous_state(np.radians(-105), i[0], raan=node[0], rotation_angle=angle)
    h = np.cross(*propagate(*start, DAY * (dates - J2000), start=J2000, forces=forces))
    forecast = h / np.linalg.norm(h, axis=1, keepdims=True)
    return np.degrees(np.linalg.norm(forecast - from_equinox(normals, dates), axis=1))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Telstar 401", "Skynet 1A", "ATS 3"])
def test_a_real_inclination_vector_is_forecast_for_twenty_years(name):
    """The table is rounded to 0.1°, at both ends, and the Earth's axis moves 0.11° meanwhile."""
    assert inclination_errors(name, Forces()).max() < 0.25


def test_the_real_inclinations_need_the_moon():
    assert inclination_errors("Telstar 401", Forces(moon=False))[-1] > 5
