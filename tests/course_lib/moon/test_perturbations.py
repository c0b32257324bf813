"""The derived theory, tested with no use of DE440's Moon."""

from dataclasses import replace

import erfa
import numpy as np
import pytest
from book import ROOT
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy.integrate import quad

from course_lib import moon
from course_lib.moon.almanac.arguments import additions, mean_angles
from course_lib.moon.almanac.modern import Position
from course_lib.moon.almanac.steps import first_three_steps
from course_lib.moon.almanac.theories import add_polynomials, theory_named
from course_lib.moon.perturbations import forces, planets, tides
from course_lib.moon.perturbations.derivation import derive
from course_lib.moon.perturbations.reference_orbit import (
    A_KM,
    ALPHA,
    MOON_SHARE,
    N,
    lunar_parameters,
    reference_orbit,
)
from course_lib.moon.perturbations.terms import EPOCHS, integrate, key_of
from course_lib.moon.series.tables import ADDITIVE_ELEMENTS
from course_lib.moon.series.terms import NAMES
from course_lib.moon.solver.main_problem import solve_with_orbit
from course_lib.satellite import Field, Harmonic
from courseware.lunar_tables import almanac_form, fit

ARCSEC = np.pi / 648000
J2000 = 2451545.0
AMPLITUDES = ("longitude_amplitude_arcsec", "latitude_amplitude_arcsec")


def amplitude_in_2000(table, **multiples):
    series = moon.stored_series(table)
    sine, cosine = (
        sum(series.coefficient(power, trig, **multiples) for power in range(3))
        for trig in ("sin", "cos")
    )
    return np.hypot(sine, cosine)


@pytest.mark.parametrize(
    ("table", "multiples", "published", "within"),
    [
        # ELP/MPP02 (Chapront and Francou 2003)
        ("additive-L", {"l": 1, "E": 16, "V": -18, "tau": -10}, 14.25, 0.01),
        ("additive-L", {"Omega": 1}, 7.063, 0.002),
        ("additive-L", {"E": 13, "V": -8}, 0.227, 0.002),
        ("planetary-longitude", {"D": 2, "l": -1, "E": 2, "J": -2}, 1.143, 0.001),
        ("planetary-longitude", {"V": 1, "E": -1}, 0.822, 0.001),
        ("planetary-longitude", {"D": 2, "l": -1, "V": 3, "E": -3}, 0.644, 0.001),
        ("planetary-longitude", {"E": 1, "J": -1}, 0.639, 0.001),
        ("planetary-longitude", {"M": 2, "E": -1}, 0.325, 0.001),
        ("minor-latitude", {"F": 1, "Omega": 2}, 0.080, 0.002),
        # Brown's Tables (1919). His L₀ + V − E is our D + V.
        ("planetary-latitude", {"D": 1, "V": 1}, 0.027, 0.002),
        ("additive-Omega", {"Omega": 1, "tau": -23}, 15.58, 0.1),
    ],
)
def test_published_amplitudes(table, multiples, published, within):
    assert amplitude_in_2000(table, **multiples) == pytest.approx(published, abs=within)


@pytest.mark.parametrize(("name", "iers"), [("l", erfa.fal03), ("F", erfa.faf03)])
def test_the_derived_rates_of_perigee_and_node_against_the_iers_arguments(name, iers):
    """Without the perturbations, l and F would be over 700″ out after a century."""
    T = np.array([-1.0, 1.0])
    ours = mean_angles(J2000 + 36525 * T, theory_named("derived").polynomials)[name]
    (in_two_centuries,) = np.diff(erfa.anpm(ours - iers(T)))
    assert abs(in_two_centuries) / 2 < 0.5 * ARCSEC


@pytest.mark.slow
def test_against_a_numerical_integration():
    """The integration has no tides, so it tests the secular acceleration too.

    It also lacks relativity and the Moon's figure. They mainly change the rates of the perigee and
    the node, so those are adjusted here, together with the constants of the starting orbit.
    """
    jd, *observed = np.loadtxt(ROOT / "tests/data/lunar-integration.txt").T
    observed, derived = Position(*observed), theory_named("derived")
    angles = [("L", 2), ("perigee", 2), ("Omega", 2), ("E", 0)]
    start = {(element, k): 0.0 for element, most in angles for k in range(most + 1)}
    start |= {name: getattr(derived.parameters, name) for name in AMPLITUDES}

    def theory_for(constants):
        change = {x: [constants.get((x, k), 0.0) for k in range(3)] for x in ADDITIVE_ELEMENTS}
        shifts = additions({element: np.array(x) for element, x in change.items()})
        parameters = derived.parameters.replace(**{name: constants[name] for name in AMPLITUDES})
        polynomials = add_polynomials(derived.polynomials, shifts)
        return replace(derived, parameters=parameters, polynomials=polynomials)

    constants = start
    for _ in range(2):
        constants = fit.adjust_constants(theory_for, constants, jd, observed)
    longitude, latitude, _ = fit.residuals(theory_for(constants), jd, observed)
    assert np.sqrt(np.mean(longitude**2 + latitude**2)) < 0.005
    # To match it, the theory must lose its whole tidal acceleration, which laser ranging gives.
    assert 2 * constants["L", 2] == pytest.approx(25.8, abs=0.15)


def test_the_integral_of_a_term_whose_amplitude_drifts():
    amplitude, frequency = Polynomial([1.0, 0.3, -0.2]), 2.5
    found = integrate(amplitude(EPOCHS), np.array(frequency)) * np.exp(1j * frequency * EPOCHS)
    exact = quad(lambda T: amplitude(T) * np.exp(1j * frequency * T), -1, 1, complex_func=True)[0]
    assert found[2] - found[0] == pytest.approx(exact, rel=1e-12)


def test_the_tide_is_the_difference_of_two_attractions(rng):
    body, gm = np.array([0.2, -0.25, 0.1]), 3.0  # as near as Venus comes
    x = rng.normal(size=(3, 2, 1, 2, 2)) / 2
    found = tides.tidal_force(tides.tide_of(gm, body[:, None, None]), tides.gradients(x))[0]
    a = ALPHA * planets.KEPLER_A["E"]

    def attraction(share):
        d = body.reshape(3, 1, 1, 1, 1) - share * a * x
        return gm * d / np.linalg.norm(d, axis=0) ** 3

    exact = (attraction(1 - MOON_SHARE) - attraction(-MOON_SHARE)) / a
    assert_allclose(found, exact, atol=1e-5 * abs(exact).max())


def test_the_force_of_oblateness_against_part_iii(rng):
    x = rng.normal(size=(3, 5))
    field = Field(N**2, 0.1, 1.0, [Harmonic(2, 0, -0.01, 0.0)])
    found = forces.oblateness(x, 0.01 * 0.1**2, np.array([[0], [0], [1]]))
    assert_allclose(found.T, field.disturbing_acceleration(x.T), rtol=1e-12)


@pytest.mark.parametrize("name", planets.ELEMENTS)
def test_the_mean_elements_against_erfa(name):
    """ERFA's planets have these elements too, and periodic terms: 2′ for Mars, 1° for Saturn."""
    number = list(planets.ELEMENTS).index(name) + 1
    T = np.linspace(-4, 4, 9)
    longitude = Polynomial(planets.mean_angle(name, "longitude"))(T)
    ours = planets.state(planets.mean_elements(name, longitude, T), 1.0)[0].T
    theirs = erfa.rxp(erfa.ecm06(J2000, 0.0), erfa.plan94(J2000, 36525 * T, number)["p"])
    assert erfa.sepp(ours, theirs).max() < (1e-3 if number <= 4 else 0.025)


@pytest.fixture(scope="module")
def with_venus():
    """The whole derivation, but from a coarse solution and with Venus as the only other planet."""
    solved, coefficients = solve_with_orbit(lunar_parameters(), "coarse", progress=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(planets, "ELEMENTS", {name: planets.ELEMENTS[name] for name in "EV"})
        patch.setattr(forces, "PAIRS", ())
        return solved, derive(reference_orbit(coefficients))


@pytest.mark.slow
def test_the_rates_are_the_gradient_of_one_hamiltonian(with_venus):
    matrix = with_venus[1].orbit.rates_by_action
    assert_allclose(matrix, matrix.T, rtol=1e-5)


@pytest.mark.slow
def test_a_fresh_derivation_gives_the_published_terms(with_venus):
    def amplitude(terms, coordinate, **multiples):
        (row,) = np.flatnonzero(
            (abs(terms.keys + key_of(multiples)).sum(axis=1) == 0)
            | (abs(terms.keys - key_of(multiples)).sum(axis=1) == 0)
        )
        return abs(terms.amplitudes[row, 1, coordinate])

    _, planetary, minor, _ = with_venus[1]
    assert amplitude(planetary, 0, l=1, E=16, V=-18) == pytest.approx(14.25, abs=0.05)  # coarse
    assert amplitude(minor, 0, Omega=1) == pytest.approx(7.063, abs=0.002)
    assert amplitude(minor, 1, Omega=1, F=1) == pytest.approx(8.045, abs=0.002)


@pytest.mark.slow
def test_secular_rates_that_are_known_by_other_means(with_venus):
    def rates(cause):
        L, anomaly, F = with_venus[1].secular[cause].T / ARCSEC
        return L, (L - anomaly)[1], (L - F)[1]

    # De Sitter's precession is 1.92″ a century; Adams's acceleration is close to 6″ T².
    assert rates("relativity")[2] == pytest.approx(1.92, abs=0.03)
    L, _, _ = rates("changing orbit of the Earth")
    assert (L[2] - L[0]) / 4 == pytest.approx(5.86, abs=0.02)
    # Workbook (7.4), for an ellipse. The Sun changes the result by a few per cent.
    obliquity = np.radians(23.44)
    ellipse = 1.5 * N * 1.0826e-3 * (6378.137 / A_KM) ** 2 * (1 - 1.5 * np.sin(obliquity) ** 2)
    assert rates("Earth's figure")[1:] == pytest.approx(np.array([1, -1]) * ellipse / ARCSEC, 0.1)


@pytest.mark.slow
def test_the_almanacs_form_is_the_same_moon(with_venus, monkeypatch):
    """The five steps, against a plain sum of the derived terms on the mean arguments."""
    solved, derived = with_venus
    monkeypatch.setattr(almanac_form, "SMALLEST", (1e-5, 1e-5, 1e-6))
    theory = almanac_form.theory_for(almanac_form.STARTING_CONSTANTS, solved, derived)
    series = almanac_form.derived_series(theory, solved, derived)
    theory = replace(theory, tables=lambda name: series.get(name, moon.stored_series(name)))
    T = np.linspace(-1, 1, 150)
    found = first_three_steps(J2000 + 36525 * T, theory)

    angles = mean_angles(J2000 + 36525 * T, theory.polynomials)
    angles |= {name: angles[name] - almanac_form.TO_1850 * ARCSEC for name in "EV"}
    angles["lp"] = angles["E"] - planets.PERIHELION
    plain = np.array([solved.longitude.evaluate(angles), solved.latitude.evaluate(angles)])
    for terms in (derived.planetary, derived.minor):
        phasors = np.exp(1j * terms.keys @ [angles[name] for name in NAMES])
        at_epochs = np.einsum("kec,kt->ect", terms.amplitudes[..., :2], phasors).real
        weights = [T * (T - 1) / 2, 1 - T**2, T * (T + 1) / 2]
        plain += np.einsum("et,ect->ct", weights, at_epochs)
    assert_allclose(erfa.anpm(found.longitude - angles["L"]) / ARCSEC, plain[0], atol=0.005)
    assert_allclose(found.latitude / ARCSEC, plain[1], atol=0.005)
