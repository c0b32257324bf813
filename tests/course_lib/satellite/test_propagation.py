import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from course_lib import satellite
from course_lib.gauss import rates_equinoctial
from course_lib.orbit import Elements, Equinoctial, frame_rsw
from course_lib.satellite import EGM96, propagate
from course_lib.satellite.propagators import averaging, closed_form, propagation

DAY = 86400
ORBITS = json.loads((Path(__file__).parents[2] / "data/geostationary.json").read_text())["orbits"]
TARGETS = {"closed-form": (0.01, 0.2, 100), "averaged": (0.01, 0.1, 2)}
"""The largest error in km, after 1, 10 and 100 days."""

METHODS = ["matsushima", "closed-form", "averaged", "cowell"]
SYNCOM = Elements(42166, 0.001, np.radians(33), 1, 2, np.radians(-55) - 3, EGM96.mu)


def distance(first, second):
    return np.linalg.norm(first - np.asarray(second), axis=-1)


def mean_longitude(orbit):
    return orbit.raan + orbit.argp + orbit.mean_anomaly


@pytest.mark.parametrize("orbit", ORBITS, ids=lambda orbit: orbit["name"])
def test_the_80_bit_reference(orbit):
    states = {state["t_days"]: state for state in orbit["states"]}
    start = states[0]["r_km"], states[0]["v_km_s"]
    days = np.array([1, 10, 100])
    true_r = [states[day]["r_km"] for day in days]
    true_v = [states[day]["v_km_s"] for day in days]
    for method, limits in {**TARGETS, "cowell": 0.01}.items():
        r, v = propagate(*start, DAY * days, method)
        assert np.all(distance(r, true_r) < limits)
        assert np.all(distance(v, true_v) < 1e-4 * np.array(limits))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("a", "e", "i_deg", "longitude_deg", "way"),
    [
        (42166, 0.005, 33, 97, 1),  # where the t⁴ term is largest
        (42166, 0, 0, 140, -1),
        (42184, 0.001, 10, 120, 1),
        (42104, 0.005, 33, 30, -1),
        (42714, 0.005, 33, 200, 1),  # at the edges of the near-synchronous band
        (41614, 0, 0, 80, 1),
        (42164, 0.099, 80, 300, 1),
    ],
)
def test_accuracy_against_cowell(a, e, i_deg, longitude_deg, way):
    orbit = Elements(a, e, np.radians(i_deg), 1, 2, np.radians(longitude_deg) + 1, EGM96.mu)
    times = way * DAY * (np.array([[1], [10], [100]]) - np.arange(12) / 12)
    reference = propagate(*orbit.state(), times, "cowell", rotation_angle=4.0)[0]
    for method, limits in TARGETS.items():
        found = propagate(*orbit.state(), times, method, rotation_angle=4.0)[0]
        assert np.all(distance(found, reference).max(axis=1) < limits), method


@pytest.mark.parametrize("method", METHODS)
def test_times_in_any_order_and_a_round_earth(method):
    times = [5e4, -9e4, 0, 5e4]
    found = propagate(*SYNCOM.state(), times, method, EGM96.only())
    assert_allclose(found, SYNCOM.after(times).state(), rtol=0, atol=1e-5)
    assert distance(propagate(*SYNCOM.state(), 0, method)[0], SYNCOM.state()[0]) < 1e-8
    assert propagate(*SYNCOM.state(), [], method)[0].shape == (0, 3)


def test_matsushima_lacks_only_the_quadratic_drift():
    """Workbook (11.1)."""
    field = EGM96.without("J2")
    orbit = SYNCOM.replace(i=0.01, a=42164.17)
    t = 30 * DAY
    theory, reference = (
        Elements.from_state(*propagate(*orbit.state(), t, method, field, 0.3), field.mu)
        for method in ("matsushima", "cowell")
    )
    growth = theory.a - orbit.a
    assert growth == pytest.approx(reference.a - orbit.a, rel=0.01)
    lag = np.angle(np.exp(1j * (mean_longitude(reference) - mean_longitude(theory))))
    assert lag == pytest.approx(-0.75 * orbit.mean_motion / orbit.a * growth * t, rel=0.01)


def test_cowell_integrates_newtons_law_as_the_chapter_writes_it():
    def derivative(t, y):
        return np.r_[y[3:], propagation.newtons_law(y[:3], 0.3 + EGM96.rotation_rate * t, EGM96)]

    start = np.ravel(SYNCOM.state())
    expected = solve_ivp(derivative, (0, DAY), start, "DOP853", rtol=1e-12, atol=1e-12).y[:3, -1]
    assert distance(propagate(*SYNCOM.state(), DAY, "cowell", EGM96, 0.3)[0], expected) < 1e-5


MEAN = np.array([42166, 0.003, -0.002, 0.2, 0.1, 1.0])


def gauss_rates(c, theta):
    """The Φ(c, θ) of Workbook (11.6), with ordinary vectors, and without the drift n − ν."""
    orbit = Equinoctial(*c[:5], c[5] + theta, EGM96.mu)
    r, v = orbit.state()
    g = propagation.newtons_law(r, theta, EGM96) + EGM96.mu * r / np.linalg.norm(r) ** 3
    return np.array(rates_equinoctial(orbit, *frame_rsw(r, v) @ g))


def test_the_fast_mean_rates_against_the_chapters():
    expected = averaging.mean_over_revolution(gauss_rates, MEAN, 48)
    expected[5] += np.sqrt(EGM96.mu / MEAN[0] ** 3) - EGM96.rotation_rate
    assert_allclose(averaging.mean_rates(MEAN, EGM96), expected, rtol=1e-6)


def test_the_fast_short_period_terms_against_the_chapters():
    """The longitude has a second part, which Workbook (11.7) leaves out."""
    expected = averaging.periodic_part(gauss_rates, MEAN, EGM96.rotation_rate, 120)
    found = averaging.short_period(np.tile(MEAN, (120, 1)), np.arange(120) * np.pi / 60, EGM96)
    errors = abs(found - expected).max(axis=0) / abs(expected).max(axis=0)
    assert errors[:5].max() < 1e-3


def test_the_closed_form_begins_with_the_quadratic_term():
    """Workbook (11.1)."""
    t = 2.0 * DAY
    rates = averaging.mean_rates(MEAN, EGM96)
    east = closed_form.closed_form(MEAN, np.array([t]), EGM96)[0, 5]
    expected = closed_form.mean_anomaly_change(EGM96.rotation_rate, MEAN[0], rates[0], t)
    assert east - MEAN[5] - rates[5] * t == pytest.approx(expected, rel=2e-3)


def test_mean_elements_are_smooth_and_invert_synchronous_state():
    start = satellite.synchronous_state(1.31, 0.5, e=0.002, raan=1, argp=2, rotation_angle=0.4)
    times = np.linspace(0, DAY, 25)
    r, v = propagate(*start, times, "cowell", rotation_angle=0.4)
    angle = 0.4 + EGM96.rotation_rate * times
    mean = satellite.mean_elements(r, v, rotation_angle=angle)
    steady_growth = np.linspace(mean.a[0], mean.a[-1], len(times))
    assert np.ptp(mean.a - steady_growth) < 0.001
    assert np.ptp(Elements.from_state(r, v, EGM96.mu).a) > 0.5
    assert_allclose(np.exp(1j * (mean.mean_longitude - angle)), np.exp(1.31j), atol=2e-7)
    first = mean[0].classical()
    assert_allclose((first.e, first.i, first.raan, first.argp), (0.002, 0.5, 1, 2), rtol=1e-9)


@pytest.mark.parametrize(
    ("change", "methods", "cause"),
    [
        ({"e": 0}, METHODS[:1], "closed-form"),
        ({"i": 0}, METHODS[:1], "closed-form"),
        ({"a": 26560}, METHODS[:3], "not near-synchronous.*cowell"),
        ({"e": 0.3}, METHODS[:3], "not near-synchronous"),
        ({"i": 3}, METHODS[:3], "retrograde"),
        ({"e": 0.9}, ["cowell"], "reaches the surface"),
        ({"a": 6000}, METHODS, "below the surface"),
        ({}, ["kepler"], "choose from"),
        ({"e": [0.001, 0.002]}, METHODS, "one satellite"),
    ],
)
def test_bad_input(change, methods, cause):
    for method in methods:
        with pytest.raises(ValueError, match=cause):
            propagate(*SYNCOM.replace(**change).state(), [DAY], method)
