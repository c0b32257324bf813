"""First-order theory for any orbit, generated from Workbook (9.6), (7.1) and (10.2).

By default R is cut as Matsushima cut it: at e², and near the ring at terms of no more than one
cycle a day. Because the equations for e, ω and M divide by e, their highest powers of e are then
incomplete, as his are. Raise ``order``, and set ``fastest=None``, to approach the exact rates.
"""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.progress import tracked
from course_lib._support.validation import whole
from course_lib.orbit import Elements
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.satellite.analytic.convergence import TruncationCheck
from course_lib.satellite.analytic.expansions import (
    HIGHEST_ORDER,
    eta_power,
    hansen_coefficients,
    hansen_compared,
    inclination_functions,
)
from course_lib.satellite.analytic.formula import INSTEAD, Formula, Recipe
from course_lib.satellite.analytic.poisson_series import PoissonSeries, Term
from course_lib.satellite.analytic.polynomial import Polynomial, monomial
from course_lib.satellite.gravity.field import Field, degree_and_order

ELEMENTS = {"a": "a", "e": "e", "i": "i", "raan": r"\Omega", "argp": r"\omega", "mean_anomaly": "M"}

DIVIDE_BY_E = ("e", "argp", "mean_anomaly")
"""The rates of these elements are good to one power of e fewer than R is."""

MOST_HARMONICS = 228
"""As many as there are to degree 20. Generating their formulas takes about half a minute."""


def disturbing_function(harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """One harmonic's R in the elements. Workbook (9.6).

    ``harmonic`` is a name such as "J22", or (degree, order). ``order`` is the highest power of e.

    ``fastest`` is the highest frequency, in cycles a day, that is kept for an orbit near the ring:
    one whose mean motion is within 2 % of the planet's rate. Any other orbit keeps every term,
    unless ``fastest`` is 0, which always leaves only the secular and long-period ones.

    The defaults give Matsushima (3-25)–(3-30), and ``3, None`` gives Matsushima (A-13)–(A-18).
    """
    harmonic, order, fastest = _checked(harmonic, order, fastest)
    recipe = Recipe(_disturbing, (harmonic, order), fastest)
    series = recipe.series(revolutions=1.0)
    return Formula(r"\mathcal R", harmonic, n_power=2, a_power=2, series=series, recipe=recipe)


def element_rate(element: str, harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """One of the 36 rates. Workbook (10.3) is a term of one; Matsushima (4-5)–(4-40).

    ``element`` is "a", "e", "i", "raan", "argp" or "mean_anomaly". For the last, dM/dt is n plus
    this rate, as in Matsushima (4-3); his printed rates have the opposite sign.
    """
    validation.one_of("element", element, ELEMENTS)
    harmonic, order, fastest = _checked(harmonic, order, fastest)
    left = f"d{ELEMENTS[element]}/dt"
    if element == "mean_anomaly":
        left += " - n"
    a_power = 1 if element == "a" else 0  # The other elements are pure numbers.
    recipe = Recipe(_rate, (element, harmonic, order), fastest)
    series = recipe.series(revolutions=1.0)
    return Formula(left, harmonic, n_power=1, a_power=a_power, series=series, recipe=recipe)


def element_change(element: str, harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """One of the 36 integrals. Workbook (10.2); with ν = n, Matsushima (5-8)–(5-43).

    The change is its value at t less that at 0. For "mean_anomaly" it is the change of M − ∫n dt:
    what the change of a does through n is left out, as in the source.
    """
    validation.one_of("element", element, ELEMENTS)
    return _change(element, *_checked(harmonic, order, fastest))


def first_order_elements(start: Elements, times: Array, field: Field, angle: float) -> Elements:
    """The elements at ``times``, to first order. Workbook (10.1); Matsushima (5-44).

    This is the theory as he designed it, with ν = n: χ falls back as fast as M advances.
    """
    _require_affordable(field)
    require_pericentre(start, INSTEAD)
    sine_of_inclination(start, INSTEAD)
    nt = start.mean_motion * np.append(times, 0.0)
    values = []
    for element in tracked(ELEMENTS, "the first-order theory"):
        value = getattr(start, element) + np.zeros(times.shape)
        for harmonic in field.harmonics:
            formula = element_change(element, harmonic)
            chi = start.raan - angle - harmonic.longitude - nt
            series = PoissonSeries(
                formula.series
            )  # The method has its own limit on e, and is silent.
            waves = series(start.e, start.mean_anomaly + nt, start.i, start.argp, chi, nt)
            delta = np.asarray(formula.size(start, field) * waves)
            value += (delta[:-1] - delta[-1]).reshape(times.shape)
        values.append(value)
    a, e, i, raan, argp, M = values
    M += start.mean_motion * times
    advice = f"so the first-order theory has been taken far past its range; {INSTEAD}"
    validation.require((a > 0) & (abs(e) < 1) & (abs(i) < np.pi), "times", times, advice)

    # A negative e or i describes the orbit whose pericentre or node is half a turn away.
    flip_e = np.where(e < 0, np.pi, 0.0)
    flip_i = np.where(i < 0, np.pi, 0.0)
    return Elements(a, abs(e), abs(i), raan + flip_i, argp + flip_e + flip_i, M + flip_e, start.mu)


def _require_affordable(field: Field) -> None:
    if len(field.harmonics) > MOST_HARMONICS:
        raise ValueError(
            f'the field has {len(field.harmonics)} harmonics, and "matsushima" generates formulas '
            f"for at most {MOST_HARMONICS}, as in egm96(20). On the ring, degrees above 6 hardly "
            f"matter; to keep them all, {INSTEAD}"
        )


def _checked(
    harmonic: Any, order: int, fastest: int | None
) -> tuple[tuple[int, int], int, int | None]:
    """The same arguments as plain whole numbers, under which the results are cached."""
    if fastest is not None:
        fastest = whole("fastest", fastest)
    return degree_and_order(harmonic), whole("order", order, most=HIGHEST_ORDER), fastest


@cache
def _disturbing(harmonic: tuple[int, int], order: int, fastest: int | None) -> PoissonSeries:
    """Workbook (9.6), in units of n²a² J (R₀/a)ˡ."""
    degree, m = harmonic
    trig = "cos" if (degree - m) % 2 == 0 else "sin"
    terms = []
    for j, F in tracked(inclination_functions(degree, m).items(), "the terms of R"):
        for q, X in hansen_coefficients(degree + 1, j, order).items():
            if fastest is None or abs(q - m) <= fastest:
                terms.append(Term(j, m, q, trig, -F * X))
    return PoissonSeries(terms, [_reach(degree, order, good_to=order)])


def _reach(degree: int, order: int, good_to: int) -> TruncationCheck:
    """Of a harmonic's Hansen series, the one with j = l is the first to fail."""
    return TruncationCheck(order, partial(hansen_compared, degree + 1, degree, good_to))


@cache
def _rates(harmonic: tuple[int, int], order: int, fastest: int | None) -> dict[str, PoissonSeries]:
    """Lagrange's equations, Workbook (7.1); Matsushima (4-3).

    The unit is n J (R₀/a)ˡ, and for da/dt it is a times that.
    """
    degree, _ = harmonic
    R = _disturbing(harmonic, order, fastest)
    a_R_a = R * -(degree + 1)  # a ∂R/∂a, since R varies as a^−(l + 1)
    R_e = R.mapped(Polynomial.by_e)
    R_i = R.mapped(Polynomial.by_i)
    R_raan = R.by_angle("chi")  # Ω appears only in χ, Workbook (9.2)
    R_argp = R.by_angle("argp")
    R_M = R.by_angle("mean_anomaly")

    # η is taken one term beyond ``order``, since it is to be divided by e.
    eta_over_e = eta_power(1, order + 2) * monomial(e=-1)
    eta2_over_e = eta_power(2, order + 2) * monomial(e=-1)
    over_eta_sin_i = eta_power(-1, order) * monomial(sin_i=-1)
    cos_i = monomial(cos_i=1)
    rates = {
        "a": R_M * 2,
        "e": R_M * eta2_over_e - R_argp * eta_over_e,
        "i": (R_argp * cos_i - R_raan) * over_eta_sin_i,
        "raan": R_i * over_eta_sin_i,
        "argp": R_e * eta_over_e - R_i * (cos_i * over_eta_sin_i),
        "mean_anomaly": a_R_a * -2 - R_e * eta2_over_e,
    }
    return {element: series.truncated(order) for element, series in rates.items()}


@cache
def _rate(
    element: str, harmonic: tuple[int, int], order: int, fastest: int | None
) -> PoissonSeries:
    degree, _ = harmonic
    good_to = order - 1 if element in DIVIDE_BY_E else order
    return PoissonSeries(
        _rates(harmonic, order, fastest)[element], [_reach(degree, order, good_to)]
    )


@cache
def _change(element: str, harmonic: tuple[int, int], order: int, fastest: int | None) -> Formula:
    recipe = Recipe(_rate, (element, harmonic, order), fastest, integrated=True)
    series = recipe.series(revolutions=1.0)
    rate = element_rate(element, harmonic, order, fastest)
    left = rf"\delta {ELEMENTS[element]}"
    return replace(rate, left=left, n_power=0, series=series, recipe=recipe)
