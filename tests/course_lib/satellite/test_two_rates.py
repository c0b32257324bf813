"""The generated formulas on any orbit, in any field, and at large eccentricities."""

import pickle
import warnings
from fractions import Fraction
from math import comb, factorial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_simpson, simpson

from course_lib import satellite
from course_lib.orbit import Elements, true_from_mean
from course_lib.satellite import (
    EGM96,
    Field,
    Harmonic,
    disturbing_function,
    egm96,
    element_change,
    element_rate,
    propagate,
)
from course_lib.satellite.analytic.theory import Formula

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

DAY = 86400.0
SYNCHRONOUS_RADIUS = EGM96.synchronous_radius
ELEMENTS = ["a", "e", "i", "raan", "argp", "mean_anomaly"]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def orbit(revolutions=1.0, e=0.001, degrees=33.0, argp=0.0, M=0.0):
    a = SYNCHRONOUS_RADIUS / np.asarray(revolutions) ** (2 / 3)
    return Elements(a, e, np.radians(degrees), np.radians(-60), argp, M, EGM96.mu)


def change(formula, start, t, field=EGM96, angle=0.0):
    return formula(start, t, field, angle) - formula(start, 0, field, angle)


def by_cowell(start, t, field, angle=0.0):
    return Elements.from_state(*propagate(*start.state(), t, "cowell", field, angle), field.mu)


@pytest.mark.parametrize(
    ("a", "degrees", "days", "km"),
    [(6778, 51.6, 1, 0.028), slow(SYNCHRONOUS_RADIUS + 300, 33, 100, 0.57)],
)
def test_the_defaults_hold_for_other_orbits(a, degrees, days, km):
    start = orbit(degrees=degrees).replace(a=a)
    found = change(element_change("a", "J22"), start, days * DAY)
    assert found == pytest.approx(by_cowell(start, days * DAY, EGM96.only("J22")).a - a, rel=1e-3)
    assert found == pytest.approx(km, rel=0.02)


@pytest.mark.parametrize(
    ("name", "revolutions", "degrees", "days"),
    [
        ("J22", 15.5, 51.6, 0.5),
        slow("J22", 14.2, 90, 0.5),
        slow("J31", 14.2, 98.6, 0.5),
        slow("J3", 13, 140, 0.5),
        ("J32", 2, 55, 5),
        slow("J32", 2.003, 55, 5),
        slow("J44", 2, 55, 5),
        slow("J22", 2, 116.6, 3),
        slow("J33", 3, 63.4, 3),
        slow("J33", 1.5, 20, 4),
        slow("J31", 0.5, 33, 10),
        slow("J22", 1.01, 150, 5),
        slow("J21", 0.2, 70, 10),
    ],
)
def test_all_six_elements_against_cowell(name, revolutions, degrees, days):
    field = egm96(4).only(name)
    if name == "J21":  # The real one is lost in the integrator's error.
        field = Field(field.mu, field.radius, field.rotation_rate, [Harmonic(2, 1, 1e-6, 2e-6)])
    start = orbit(revolutions, 0.03, degrees, argp=1.0, M=2.0)
    t = np.linspace(0, days * DAY, 801)
    path = by_cowell(start, t, field, 0.4)
    for element in ELEMENTS:
        true = getattr(path, element)
        if element == "mean_anomaly":
            true = true - cumulative_simpson(path.mean_motion, x=t, initial=0)
        if element != "a":
            true = np.unwrap(true)
        true = true - true[0]
        found = change(element_change(element, name, 5, None), start, t, field, 0.4)
        assert_allclose(found, true, rtol=0, atol=2e-3 * abs(true).max(), err_msg=element)


@pytest.mark.parametrize(
    ("name", "revolutions", "degrees"),
    [("J44", 2, 55), slow("J15,15", 15, 87), slow("J36,15", 15, 65), slow("J36,0", 15.3, 25)],
)
def test_the_defaults_keep_a_resonance_of_high_order(name, revolutions, degrees):
    """The harmonic is made strong enough for its effect to far exceed the integrator's error."""
    real = egm96(36)[name]
    strong = Harmonic.from_normalised(real.degree, real.order, 1e-6)
    field = Field(EGM96.mu, EGM96.radius, EGM96.rotation_rate, [strong])
    start = orbit(revolutions, degrees=degrees)
    t = np.linspace(0, DAY / revolutions, 30)
    true = by_cowell(start, t, field).a - start.a
    found = change(element_change("a", name), start, t, field)
    assert_allclose(found, true, rtol=0, atol=2e-3 * abs(true).max())


def test_another_planet():
    mars = Field(42828.37, 3396.0, 7.0882e-5, [Harmonic(2, 2, -5.5e-6, 3.2e-6)])
    start = Elements(9400, 0.015, 0.4, 1, 2, 3, mars.mu)
    t = np.linspace(0, DAY, 20)
    true = by_cowell(start, t, mars).a - start.a
    found = change(element_change("a", "J22"), start, t, mars)
    assert_allclose(found, true, rtol=0, atol=1e-3 * abs(true).max())


@pytest.mark.parametrize(("name", "resonance"), [("J22", 1), ("J32", 2), ("J33", 3)])
def test_the_change_is_the_integral_of_the_rate_through_a_resonance(name, resonance):
    """The offsets straddle exact resonance, and the frequency at which a term becomes slow."""
    offsets = np.array([0, 1e-15, 1e-12, 1e-8, 1e-4, 0.0199, 0.0201, 0.0499, 0.0501, 0.0999, 0.101])
    start = orbit(resonance + np.r_[offsets, -offsets], argp=1.0)
    t = np.linspace(0, 3 * DAY, 2001)
    integral = simpson(element_rate("a", name, 2, None)(start, t[:, None]), x=t, axis=0)
    found = change(element_change("a", name, 2, None), start, t[-1])
    assert_allclose(found, integral, rtol=0, atol=1e-7 * abs(integral).max())


@pytest.mark.parametrize("element", ELEMENTS)
def test_on_a_synchronous_orbit_a_call_is_the_printed_formula(element):
    start = orbit(e=0.02, argp=1.0, M=2.0)
    nt = start.mean_motion * np.array([-50, 0, 0.3, 100]) * DAY
    for h in EGM96.harmonics:
        formula = element_change(element, h)
        chi = start.raan - h.longitude - nt
        printed = formula.size(start, EGM96) * formula.series(0.02, 2.0 + nt, start.i, 1.0, chi, nt)
        assert_allclose(formula(start, nt / start.mean_motion), printed, rtol=1e-9)


def test_the_disturbing_function_follows_the_rotating_earth():
    start, t = orbit(5.3, 0.01, 110), 3e4
    r, _ = satellite.to_rotating(*start.after(t).state(), 0.4 + EGM96.rotation_rate * t)
    found = sum(disturbing_function(h, 6)(start, t, EGM96, 0.4) for h in EGM96.harmonics)
    assert found == pytest.approx(EGM96.disturbing_potential(r), rel=1e-9)


def slow_terms(name, start, order=1):
    formula = disturbing_function(name, order).on(start).part("long-period")
    return [term[:3] for term in formula.series]


def test_resonance_is_found():
    gps = orbit().replace(a=26560)
    assert slow_terms("J32", gps) == [(1, 2, 1)]
    assert slow_terms("J22", gps) == [(0, 2, 1), (2, 2, 1)]
    assert slow_terms("J44", gps, 0) == [(2, 4, 2)]
    assert slow_terms("J22", orbit(15.5)) == []
    assert slow_terms("J22", orbit(1.7)) == []
    assert slow_terms("J22", orbit(1.019)) == [(2, 2, 2)]
    assert slow_terms("J3", orbit(15.5)) == [(1, 0, 0)]


def test_the_long_period_part_is_the_drift_of_gps():
    start, field = orbit(2, 0, 55), EGM96.only("J32")
    t = 10 * 2 * np.pi / field.rotation_rate
    drift = (by_cowell(start, t, field).a - start.a) / t
    rate = element_rate("a", "J32")
    assert rate.part("long-period")(start) == pytest.approx(drift, rel=1e-3)
    assert element_rate("a", "J32", fastest=0)(start) == pytest.approx(drift, rel=1e-3)
    assert rate.part("long-period").part("secular")(start) == 0


@pytest.mark.parametrize("name", ["J2", "J32"])
def test_many_orbits_at_once_and_the_three_parts(name):
    revolutions = [1, 1.01, 2, 15]
    formula = element_change("a", name)
    together = formula(orbit(revolutions), 5e4)
    assert_allclose(together, [formula(orbit(one), 5e4) for one in revolutions], rtol=1e-10)
    parts = [formula.part(kind) for kind in ("secular", "long-period", "short-period")]
    assert_allclose(sum(part(orbit(revolutions), 5e4) for part in parts), together, rtol=1e-10)


def test_what_is_displayed_says_which_orbit_it_is_for():
    formula = element_change("a", "J32", 0)
    assert repr(formula).endswith("if nu = n")
    assert r"\nu = n" in formula._repr_latex_()
    shown = formula.on(orbit(2.001))._repr_latex_()
    assert r"\sin(3\omega + 2\chi + 3M)\cdot\frac{n}{3n - 2\nu}" in shown
    assert r"\cos(\omega + 2\chi + M)\text{, integrated" in shown
    assert r"\nu = n" not in shown


def test_the_series_for_another_orbit_has_that_orbits_divisors():
    start, t = orbit(15.5, argp=1.0), 4e4
    formula = element_change("i", "J22").on(start)
    chi = start.raan - EGM96["J22"].longitude - EGM96.rotation_rate * t
    series = formula.series(start.e, start.mean_motion * t, start.i, 1.0, chi)
    assert formula.size(start, EGM96) * series == pytest.approx(formula(start, t), rel=1e-9)


def test_a_formula_made_by_hand_or_pickled():
    made = element_change("a", "J22")
    by_hand = Formula("x", made.harmonic, made.n_power, made.a_power, made.series)
    assert by_hand(orbit(), DAY) == pytest.approx(made(orbit(), DAY), rel=1e-10)
    assert pickle.loads(pickle.dumps(made))(orbit(3), DAY) == made(orbit(3), DAY)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: element_rate("a", "J2").on(orbit([1, 2])), "one orbit"),
        (lambda: element_rate("a", "J2").on(2), "give Elements"),
        (lambda: element_rate("a", "J2").part("resonant"), "'long-period'"),
        (lambda: element_rate("argp", "J2")(orbit(15, e=0)), "cowell"),
        (lambda: propagate(*orbit().state(), DAY, "matsushima", egm96(36)), "closed-form"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


SERIES = {
    "R": lambda e, order: disturbing_function("J22", order)(orbit(0.5, e)),
    "rate": lambda e, order: element_rate("e", "J3", order).part("secular")(orbit(1, e)),
    "change": lambda e, order: element_change("a", "J22", order)(orbit(2, np.array([0.001, e]))),
    "series": lambda e, order: element_change("a", "J22", order).series(e, 1.0),
    "Hansen": lambda e, order: (satellite.hansen_series(3, 2, "sin", order) * 2)(e, 1.0),
    "anomaly": lambda e, order: satellite.anomaly_series("f - M", order)(e, 1.0),
    "Bessel": lambda e, order: satellite.bessel_series(-1, order, 3)(e),
    "beta": lambda e, order: satellite.beta_series(2, order)(e),
}


@pytest.mark.parametrize(
    "name", [slow(name) if name in ("rate", "change") else name for name in SERIES]
)
def test_a_series_warns_when_it_is_too_short(name):
    SERIES[name](0.05, 2)
    with pytest.warns(UserWarning, match=r"e is 0.33, too large .* e\^2.*higher order") as caught:
        SERIES[name](0.33, 2)
    assert [warning.filename for warning in caught] == [__file__]
    SERIES[name](0.33, 12)


def test_a_function_that_overflows_gives_a_warning():
    with pytest.warns(UserWarning, match="100 % or more"):
        satellite.hansen_series(10**6, 2, order=2)(0.1, 1.0)


def test_past_laplaces_limit_the_series_diverges():
    with pytest.warns(UserWarning, match="diverges.*cowell"):
        element_change("a", "J22", 8)(orbit(2, 0.72))


@pytest.mark.parametrize(("name", "order"), [("J22", 2), ("J33", 4), ("J88", 2)])
def test_a_formula_that_gives_no_warning_is_accurate(name, order):
    field, silent = egm96(8).only(name), []
    for e in np.geomspace(0.01, 0.6, 15):
        start = orbit(2, e, M=np.linspace(0, 6.2, 60))
        exact = field.disturbing_potential(start.state()[0])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = disturbing_function(name, order)(start, 0, field)
        silent.append(not caught)
        assert caught or abs(found - exact).mean() < 0.06 * abs(exact).mean()
    assert silent[0]
    assert not silent[-1]


def kaulas_f(degree, m, p, sin_i, cos_i):
    """F_lmp by the triple sum of W. Kaula, Theory of Satellite Geodesy (1966), chapter 3."""
    k = (degree - m) // 2
    total = 0
    for t in range(min(p, k) + 1):
        left = degree - m - 2 * t
        below = factorial(t) * factorial(degree - t) * factorial(left) * 4 ** (degree - t)
        front = Fraction(factorial(2 * degree - 2 * t), below) * sin_i**left
        for s in range(m + 1):
            inner = sum(
                comb(left + s, c) * comb(m - s, p - t - c) * (-1) ** abs(c - k)
                for c in range(p - t + 1)
            )
            total += front * comb(m, s) * cos_i**s * inner
    return total


@pytest.mark.parametrize(
    "harmonic", [*((d, m) for d in range(2, 7) for m in range(d + 1)), (36, 0), (36, 15)], ids=str
)
def test_the_inclination_functions_are_kaulas(harmonic):
    degree, m = harmonic
    for sin_i, cos_i in [
        (Fraction(9, 41), Fraction(40, 41)),
        (Fraction(4, 5), Fraction(-3, 5)),
    ]:
        i = np.arctan2(float(sin_i), float(cos_i))
        every_p = range(degree + 1)
        his = np.array([float(kaulas_f(degree, m, p, sin_i, cos_i)) for p in every_p])
        ours = [satellite.inclination_function(harmonic, degree - 2 * p)(i=i) for p in every_p]
        assert_allclose(ours, his, rtol=0, atol=1e-9 * abs(his).max())


@pytest.mark.parametrize("degree", [2, 3, 4, 5])
def test_the_hansen_coefficients_are_kaulas_g(degree):
    """His closed formula is for the terms without M. The others are tested by their integral."""
    e = 0.1
    M = np.linspace(0, 2 * np.pi, 128, endpoint=False)
    f = true_from_mean(M, e)
    strength = ((1 + e * np.cos(f)) / (1 - e**2)) ** (degree + 1)
    for p in range(degree // 2 + 1):
        j = degree - 2 * p
        cosines = satellite.hansen_series(degree + 1, j, "cos", 14)
        sines = satellite.hansen_series(degree + 1, j, "sin", 14)
        closed = sum(
            comb(degree - 1, 2 * d + j) * comb(2 * d + j, d) * (e / 2) ** (2 * d + j)
            for d in range(p)
        )
        closed /= (1 - e**2) ** (degree - 0.5)
        assert np.mean(cosines(e, M)) == pytest.approx(closed, abs=1e-11)
        for multiple in range(1, degree + 3):
            shifted = (cosines(e, M) + 1j * sines(e, M)) * np.exp(-1j * multiple * M)
            G = np.mean(strength * np.cos(j * f - multiple * M))
            assert np.mean(shifted) == pytest.approx(G, abs=1e-9)


def test_the_closed_form_takes_the_whole_field():
    start = satellite.synchronous_state(1.0, 0.2, e=0.001)
    t = DAY * np.array([-3, 1, 10])
    found, _ = propagate(*start, t, "closed-form", egm96(36))
    true, _ = propagate(*start, t, "cowell", egm96(8))
    without, _ = propagate(*start, t, "cowell", EGM96)
    miss = np.linalg.norm(found - true, axis=1).max()
    assert miss < 0.05
    assert miss < np.linalg.norm(without - true, axis=1).max() / 4


def test_matsushimas_method_takes_a_fuller_field():
    start, t = orbit(degrees=1).replace(a=42166), 20 * DAY

    def gain(method):
        ends = [propagate(*start.state(), t, method, field) for field in (egm96(5), EGM96)]
        fuller, plain = (Elements.from_state(*end, EGM96.mu).a for end in ends)
        return fuller - plain

    assert gain("matsushima") == pytest.approx(gain("cowell"), rel=0.05)
