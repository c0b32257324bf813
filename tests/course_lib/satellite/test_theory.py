"""The generated formulas, against Matsushima's printed ones and against numbers."""

import re
from fractions import Fraction

import numpy as np
import pytest
from numpy import cos, sin
from numpy.testing import assert_allclose
from scipy.special import jv

from course_lib import poisson, satellite
from course_lib.orbit import Elements, solve_kepler, true_from_mean
from course_lib.satellite import EGM96, disturbing_function, element_change, element_rate
from course_lib.satellite.analytic import expansions
from course_lib.satellite.analytic.formula import integral_of_sine
from course_lib.satellite.analytic.poisson_series import Term
from course_lib.satellite.analytic.polynomial import monomial
from course_lib.satellite.analytic.theory import j22_rate_of_a

NAMES = [h.name for h in EGM96.harmonics]
ELEMENTS = ["a", "e", "i", "raan", "argp", "mean_anomaly"]
M = np.linspace(0, 6, 13)

# The series of Workbook chapter 09; Matsushima –(A-12), corrected as in docs/errata.md.
# Each multiple of M is followed by its coefficients of e⁰, e¹, ...
PRINTED = {
    (3, 0, "cos"): "0: 1 0 3/2; 1: 0 3 0 27/8; 2: 0 0 9/2; 3: 0 0 0 53/8",
    (5, 0, "cos"): "0: 1 0 5; 1: 0 5 0 135/8; 2: 0 0 10; 3: 0 0 0 145/8",
    (3, 2, "cos"): "1: 0 -1/2 0 1/12; 2: 1 0 -5/2; 3: 0 7/2 0 -123/16; 4: 0 0 17/2; "
    "5: 0 0 0 845/48",
    (3, 2, "sin"): "1: 0 -1/2 0 1/24; 2: 1 0 -5/2; 3: 0 7/2 0 -123/16; 4: 0 0 17/2; "
    "5: 0 0 0 845/48",
    (4, 1, "cos"): "0: 0 1 0 5/2; 1: 1 0 27/8; 2: 0 3 0 14/3; 3: 0 0 53/8; 4: 0 0 0 77/6",
    (4, 1, "sin"): "1: 1 0 5/8; 2: 0 3 0 5/6; 3: 0 0 53/8; 4: 0 0 0 77/6",
    **dict.fromkeys(
        [(4, 3, "cos"), (4, 3, "sin")],
        "1: 0 0 1/8; 2: 0 -1 0 5/4; 3: 1 0 -6; 4: 0 5 0 -22; 5: 0 0 127/8; 6: 0 0 0 163/4",
    ),
    (5, 2, "cos"): "0: 0 0 3/4; 1: 0 1/2 0 37/12; 2: 1 0 1; 3: 0 9/2 0 -3/16; 4: 0 0 53/4; "
    "5: 0 0 0 1541/48",
    (5, 2, "sin"): "1: 0 1/2 0 25/24; 2: 1 0 1; 3: 0 9/2 0 -3/16; 4: 0 0 53/4; 5: 0 0 0 1541/48",
    **dict.fromkeys(
        [(5, 4, "cos"), (5, 4, "sin")],
        "1: 0 0 0 -1/48; 2: 0 0 1/2; 3: 0 -3/2 0 75/16; 4: 1 0 -11; 5: 0 13/2 0 -765/16; "
        "6: 0 0 51/2; 7: 0 0 0 3751/48",
    ),
}


def powers(text):
    return {(k, 0, 0): Fraction(x) for k, x in enumerate(text.split()) if x != "0"}


def parse(text):
    return {int(k): powers(row) for k, row in (part.split(":") for part in text.split(";"))}


def test_the_inclination_functions_on_the_page():
    """Workbook (9.3)."""
    i = np.linspace(0, np.pi, 7)
    for j, F in expansions.j22_inclination_functions(i).items():
        assert_allclose(satellite.inclination_function("J22", j)(i=i), F, atol=1e-14)


def test_the_hansen_coefficients_on_the_page():
    """Workbook (9.5)."""
    generated = {q: X(0.01) for q, X in expansions.hansen_coefficients(3, 2, 1).items()}
    assert generated == pytest.approx(expansions.j22_hansen_coefficients(0.01), rel=1e-14)


@pytest.mark.parametrize(("q", "n"), [(2, 1.0), (3, 1.0), (1, 2.0), (2, 1.01), (2, 15.5)])
def test_the_integral_on_the_page(q, n):
    """Workbook (10.2), with ν = 1: at resonance, near it, and far from it."""
    t = np.linspace(0, 20, 9)
    expected = integral_of_sine(0.7, t, q, 2, n, 1.0)
    found = Term(2, 2, q, "sin", monomial()).integral_after(0.7, n * t, revolutions=n) / n
    assert_allclose(found - found[0], expected - expected[0], rtol=0, atol=1e-12)


def test_the_rate_of_a_on_the_page():
    """Workbook (10.3)."""
    h, a = EGM96["J22"], EGM96.synchronous_radius
    orbit = Elements(a, 0, 0.6, 1.1, 2.3, M, EGM96.mu)
    longitude = orbit.raan + orbit.argp + M - 0.7
    expected = j22_rate_of_a(longitude, 0.6, a, orbit.mean_motion, h.J, h.longitude, EGM96.radius)
    found = element_rate("a", "J22").part("long-period")(orbit, rotation_angle=0.7)
    assert_allclose(found, expected, rtol=1e-11)


@pytest.mark.parametrize("key", PRINTED)
def test_appendix_1_exactly(key):
    found = {t.mean_anomaly: t.coefficient.terms for t in satellite.hansen_series(*key)}
    assert found == parse(PRINTED[key])


def test_section_6_exactly():
    assert satellite.bessel_series(1, 7).terms == powers("0 1/2 0 -1/16 0 1/384 0 -1/18432")
    assert satellite.beta_series(3, 7).terms == powers("0 0 0 1/8 0 3/32 0 9/128")
    found = {t.mean_anomaly: t.coefficient.terms for t in satellite.anomaly_series("f - M", 5)}
    assert found == parse(
        "1: 0 2 0 -1/4 0 5/96; 2: 0 0 5/4 0 -11/24; 3: 0 0 0 13/12 0 -43/64; 4: 0 0 0 0 103/96; "
        "5: 0 0 0 0 0 1097/960"
    )


def test_high_orders_converge_on_the_exact_functions():
    e = 0.05
    u, f = solve_kepler(M, e), true_from_mean(M, e)
    for name, exact in {"cos u": cos(u), "sin u": sin(u), "u - M": u - M, "f - M": f - M}.items():
        assert_allclose(satellite.anomaly_series(name, 12)(e, M), exact, rtol=0, atol=1e-14)
    for p, q in [(4, 3), (-2, 1), (0, -2)]:
        exact = sin(q * f) / (1 - e * cos(u)) ** p
        assert_allclose(satellite.hansen_series(p, q, "sin", 14)(e, M), exact, rtol=0, atol=1e-13)
    assert satellite.bessel_series(-3, 25, 4)(0.5) == pytest.approx(jv(-3, 2), abs=1e-15)
    assert satellite.beta_series(2, 24)(0.2) == pytest.approx(
        ((1 - 0.96**0.5) / 0.2) ** 2, rel=1e-13
    )


def potential_of(name, angle):
    def R(t, r, v):
        return FIELD.only(name).disturbing_potential(satellite.to_rotating(r, v, angle)[0])

    return R


FIELD = satellite.Field(
    EGM96.mu,
    EGM96.radius,
    EGM96.rotation_rate,
    [*EGM96.harmonics, satellite.Harmonic(5, 2, 1e-7, 2e-7)],
)
ORBIT = Elements(42166, 0.03, 0.6, 1.1, 2.3, M[:5], EGM96.mu)
SLOW_NAMES = [pytest.param(name, marks=pytest.mark.slow) for name in [*NAMES[2:], "J52"]]


@pytest.mark.parametrize("name", [*NAMES[:2], *SLOW_NAMES])
def test_the_full_expansions_match_the_field_and_its_numerical_derivatives(name):
    exact = potential_of(name, 0.7)
    found = disturbing_function(name, 10, None)(ORBIT, 0, FIELD, 0.7)
    assert_allclose(found, exact(0, *ORBIT.state()), rtol=1e-9)
    for element, rate in zip(ELEMENTS, poisson.lagrange_rates(ORBIT, exact), strict=True):
        found = element_rate(element, name, 10, None)(ORBIT, 0, FIELD, 0.7)
        assert_allclose(found, rate, rtol=0, atol=1e-8 * abs(rate).max())


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("element", ELEMENTS)
def test_each_integral_differentiates_to_its_rate(element, name):
    change = element_change(element, name)
    rate = element_rate(element, name)(ORBIT, 3e4)
    slope = (change(ORBIT, 3e4 + 1) - change(ORBIT, 3e4 - 1)) / 2
    assert_allclose(slope, rate, rtol=0, atol=1e-8 * abs(rate).max())
    assert change._repr_latex_().count(r"\\") == len(change.series) - 1


def printed(e, i, w, x, M, nt):
    """Matsushima's formulas, under his numbers, in units of J (R₀/a)ˡ with n = a = 1.

    The A and B are his abbreviations, w is ω and x is χ. Corrections are marked.
    """
    A1, A2, A3, A4, A5, A6 = -1 / 4, -3 / 8, -1 / 32, -3 / 64, -15 / 32, -15 / 32
    B11 = 1 + 3 * cos(2 * i)
    B12 = 3 - 3 * cos(2 * i)
    B14 = 6 * cos(i)
    B21 = 1 - cos(2 * i)
    B22 = 3 + 4 * cos(i) + cos(2 * i)
    B24 = (cos(i) - 1) / sin(i) * B22
    B25 = 2 * sin(i)
    B31 = 3 * sin(i) + 15 * sin(3 * i)
    B32 = 15 * sin(i) - 5 * sin(3 * i)
    B33 = 6 * cos(i) * (3 + 5 * cos(2 * i))
    B34 = 10 * cos(i) * (1 - cos(2 * i))
    B41 = 6 + cos(i) + 10 * cos(2 * i) + 15 * cos(3 * i)
    B42 = 6 - cos(i) + 10 * cos(2 * i) - 15 * cos(3 * i)
    B43 = 10 + 5 * cos(i) - 10 * cos(2 * i) - 5 * cos(3 * i)
    B51 = sin(i) - 4 * sin(2 * i) - 3 * sin(3 * i)
    B52 = sin(i) + 4 * sin(2 * i) - 3 * sin(3 * i)
    B53 = 5 * sin(i) + 4 * sin(2 * i) + sin(3 * i)
    B61 = 6 + 3 * cos(i) - 6 * cos(2 * i) - 3 * cos(3 * i)  # printed with 9 and 9
    B63 = 10 + 15 * cos(i) + 6 * cos(2 * i) + cos(3 * i)  # printed with 13 and 3
    E = e * e

    def c(j, k, m):
        return cos(j * w + k * x + m * M)

    def s(j, k, m):
        return sin(j * w + k * x + m * M)

    R = disturbing_function
    rate = element_rate
    change = element_change
    return {
        "3-25": (
            R("J2"),
            (B11 * (1 + 1.5 * E + 3 * e * c(0, 0, 1)) - 1.5 * e * B21 * c(2, 0, 1)) / 8,
        ),
        "3-29": (
            R("J32"),
            A5
            * (
                B51 * ((1 + 2 * E) * s(1, 2, 1) + 3 * e * s(1, 2, 2) + 53 / 8 * E * s(1, 2, 3))
                + B52 * 11 / 8 * E * s(1, -2, -1)
                + B53 * (E / 8 * s(3, 2, 1) - e * s(3, 2, 2) + (1 - 6 * E) * s(3, 2, 3))
            ),
        ),
        "4-5, with Q20": (
            rate("a", "J2"),
            A1 * (3 * B11 * e * s(0, 0, 1) - B12 * e / 2 * s(2, 0, 1)),
        ),
        "4-6, with Q22": (
            rate("a", "J22"),
            -A2
            * (
                B21 * (6 * e * s(0, 2, 1) + 18 * E * s(0, 2, 2))
                - B22 * (e * s(2, 2, 1) - (4 - 10 * E) * s(2, 2, 2) - 21 * e * s(2, 2, 3))
            ),
        ),
        "4-7": (
            rate("a", "J3"),
            -A3
            * (
                B31 * ((2 + 4 * E) * c(1, 0, 1) - 11 / 4 * E * c(1, 0, -1))
                + B32 * E / 4 * c(3, 0, 1)
            ),
        ),
        "4-8, with Q⁻11": (
            rate("a", "J31"),
            A4
            * (
                B41 * ((2 + 4 * E) * s(1, 1, 1) + 12 * e * s(1, 1, 2))
                - 11 / 4 * B42 * E * s(1, -1, -1)
                + B43 * (E / 4 * s(3, 1, 1) - 4 * e * s(3, 1, 2))
            ),
        ),
        "4-9, with Q⁻12": (
            rate("a", "J32"),
            A5
            * (
                B51 * ((2 + 4 * E) * c(1, 2, 1) + 12 * e * c(1, 2, 2) + 159 / 4 * E * c(1, 2, 3))
                - 11 / 4 * B52 * E * c(1, -2, -1)
                + B53 * (E / 4 * c(3, 2, 1) - 4 * e * c(3, 2, 2) + (6 - 36 * E) * c(3, 2, 3))
            ),
        ),
        "4-10, with 40e": (
            rate("a", "J33"),
            -A6
            * (
                B61 * (12 * e * s(1, 3, 2) + 159 / 4 * E * s(1, 3, 3))
                - B63 * (4 * e * s(3, 3, 2) - (6 - 36 * E) * s(3, 3, 3) - 40 * e * s(3, 3, 4))
            ),
        ),
        "4-18": (
            rate("i", "J22"),
            A2
            * (
                B24 * (e * s(2, 2, 1) - (2 - 4 * E) * s(2, 2, 2) - 7 * e * s(2, 2, 3))
                + B25 * (6 * e * s(0, 2, 1) + 9 * E * s(0, 2, 2))
            ),
        ),
        "4-19": (
            rate("i", "J3"),
            -A3
            * (
                B33 * (e * c(1, 0, 0) + (1 + 2.5 * E) * c(1, 0, 1) + 11 / 8 * E * c(1, 0, -1))
                + B34 * 3 / 8 * E * c(3, 0, 1)
            ),
        ),
        "4-23": (
            rate("raan", "J2"),
            A1 * B14 * (1 + 2 * E + 3 * e * c(0, 0, 1) + e / 2 * c(2, 0, 1)),
        ),
        "5-8": (change("a", "J2"), -A1 * (3 * B11 * e * c(0, 0, 1) - B12 * e / 2 * c(2, 0, 1))),
        "5-10": (
            change("a", "J3"),
            -A3
            * (
                B31 * ((2 + 4 * E) * s(1, 0, 1) + 11 / 4 * E * s(1, 0, -1))
                + B32 * E / 4 * s(3, 0, 1)
            ),
        ),
        "5-13, with 40e": (
            change("a", "J33"),
            -A6
            * (
                B61 * (12 * e * c(1, 3, 2) + 159 / 4 * E * s(1, 3, 3) * nt)
                - B63 * (4 * e * c(3, 3, 2) - (6 - 36 * E) * s(3, 3, 3) * nt + 40 * e * c(3, 3, 4))
            ),
        ),
        "5-26, with sin": (
            change("raan", "J2"),
            A1 * B14 * ((1 + 2 * E) * nt + 3 * e * s(0, 0, 1) + e / 2 * s(2, 0, 1)),
        ),
    }


@pytest.mark.filterwarnings("ignore:e is")  # A large e shows up a fault in any power.
def test_the_printed_formulas(rng):
    e, i, w, x, M, nt = rng.uniform((0.1, 0.2, 0, 0, 0, 0), (0.6, 2.9, 6, 6, 6, 6), (20, 6)).T
    for number, (formula, value) in printed(e, i, w, x, M, nt).items():
        assert_allclose(formula.series(e, M, i, w, x, nt), value, atol=1e-11, err_msg=number)


def test_the_three_kinds_of_term():
    def arguments(name, kind):
        return [term[:3] for term in disturbing_function(name).part(kind).series]

    assert arguments("J2", "secular") == [(0, 0, 0)]
    assert arguments("J3", "long-period") == [(1, 0, 0)]
    assert arguments("J22", "long-period") == [(0, 2, 2), (2, 2, 2)]
    assert arguments("J22", "short-period") == [(0, 2, 1), (2, 2, 1), (2, 2, 3)]


@pytest.mark.parametrize("name", NAMES)
def test_the_typeset_coefficients_have_the_right_values(name):
    """Read the factored LaTeX back as arithmetic."""
    for term in (term for element in ELEMENTS for term in element_rate(element, name).series):
        text = re.sub(r"\\tfrac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", term.coefficient.latex())
        text = re.sub(r"\\(cos|sin)(\^\{-?\d+\})? i", r"(\1(0.7))\2", text).replace("e^", "(e)^")
        text = re.sub(r"\^\{(-?\d+)\}", r"**(\1)", text).replace(r"\,", "*").replace(r"\right", "")
        text = re.sub(r"(?<=[\w)])\\left", "*", text).replace(r"\left", "")
        assert eval(text, {"e": 0.3, "cos": cos, "sin": sin}) == pytest.approx(
            term.coefficient(0.3, 0.7)
        )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: element_rate("omega", "J2"), "'argp'"),
        (lambda: disturbing_function("J2", order=-1), "0 or more"),
        (lambda: satellite.hansen_series(2.5), "whole number"),
        (lambda: element_rate("argp", "J2")(ORBIT.replace(e=0)), "no pericentre"),
        (lambda: element_rate("raan", "J3")(ORBIT.replace(i=0)), "no node"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
