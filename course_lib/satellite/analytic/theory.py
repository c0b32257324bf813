"""First-order theory for any orbit, generated from Workbook (9.6), (7.1) and (10.2).

By default R is truncated as Matsushima truncated it: at e², and for a near-synchronous orbit at one
cycle a day. The equations for e, ω and M divide by e, so their highest powers of e are incomplete,
as his are. Raise ``order``, and set ``fastest=None``, to approach the exact rates.
"""

from functools import cache, partial
from typing import Any

import numpy as np

from course_lib._support.arrays import Array, Real
from course_lib._support.progress import tracked
from course_lib._support.validation import one_of, require, whole
from course_lib.orbit import Elements
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.satellite.analytic import expansions
from course_lib.satellite.analytic.convergence import TruncationCheck
from course_lib.satellite.analytic.formula import OTHER_METHODS, Formula, Recipe
from course_lib.satellite.analytic.poisson_series import PoissonSeries, Term
from course_lib.satellite.analytic.polynomial import Polynomial, monomial
from course_lib.satellite.gravity.field import Field, degree_and_order


@cache
def disturbing_series(degree: int, m: int, order: int, fastest: int | None) -> PoissonSeries:
    """−Σ F_j(i) X_jq(e) cos(jω + mχ + qM). Workbook (9.6), in units of n²a² J_lm (R₀/a)ˡ."""
    trig = "cos" if (degree - m) % 2 == 0 else "sin"
    terms = []
    for j, F in tracked(expansions.inclination_functions(degree, m).items(), "the terms of R"):
        for q, X in expansions.hansen_coefficients(degree + 1, j, order).items():
            if fastest is None or abs(q - m) <= fastest:
                terms.append(Term(j, m, q, trig, -F * X))
    return PoissonSeries(terms, [_truncation_check(degree, order, accurate_to=order)])


def j22_rate_of_a(
    longitude: Real, i: Real, a: float, n: float, J22: float, longitude_22: float, R0: float
) -> Real:
    """da/dt on a circular synchronous orbit. Workbook (10.3), a term of ``element_rate``."""
    amplitude = 3 * n * a * J22 * (R0 / a) ** 2 * (1 + np.cos(i)) ** 2
    return amplitude * np.sin(2 * (longitude - longitude_22))


ELEMENTS = {"a": "a", "e": "e", "i": "i", "raan": r"\Omega", "argp": r"\omega", "mean_anomaly": "M"}
DIVIDE_BY_E = ("e", "argp", "mean_anomaly")  # These rates are accurate to one power of e fewer.
MOST_HARMONICS = 228  # all those up to degree 20, whose formulas take half a minute to generate


def disturbing_function(harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """The disturbing function R of one harmonic, as a formula in km²/s². Workbook (9.6).

    The defaults give Matsushima (3-25)–(3-30), and ``3, None`` gives Matsushima (A-13)–(A-18).

    Parameters
    ----------
    harmonic : str or (int, int)
        A name such as "J22", or (degree, order).
    order : int
        The highest power of e.
    fastest : int or None
        The highest frequency, in cycles a day, that is kept if n is within 2 % of ν. Other orbits
        keep every term, as does None. With 0, no orbit keeps its short-period terms.
    """
    degree, m, order, fastest = _checked(harmonic, order, fastest)
    recipe = Recipe(disturbing_series, (degree, m, order), fastest)
    series = recipe.series(revolutions=1.0)
    return Formula(r"\mathcal R", (degree, m), n_power=2, a_power=2, series=series, recipe=recipe)


def element_rate(element: str, harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """The rate of an element due to one harmonic. Workbook (10.3); Matsushima (4-5)–(4-40).

    For "mean_anomaly" it is dM/dt − n, as in Matsushima (4-3). His printed rates have the opposite
    sign.

    Parameters
    ----------
    element : {"a", "e", "i", "raan", "argp", "mean_anomaly"}
        The resulting formula is in km/s for a, 1/s for e, and rad/s for an angle.
    harmonic, order, fastest
        As for ``disturbing_function``.

    Examples
    --------
    >>> from course_lib.orbit import Elements
    >>> from course_lib.satellite import EGM96, element_rate
    >>> orbit = Elements(42166, 0, 0.576, 0, 0, -0.977, EGM96.mu)  # Syncom II, at 56°W
    >>> round(element_rate("a", "J22")(orbit) * 86400, 2)  # km a day
    0.11
    """
    one_of("element", element, ELEMENTS)
    return _formula(element, *_checked(harmonic, order, fastest), integrated=False)


def element_change(element: str, harmonic: Any, order: int = 2, fastest: int | None = 1) -> Formula:
    """The integral of ``element_rate``. Workbook (10.2); with ν = n, Matsushima (5-8)–(5-43).

    The change of the element is the formula's value at t minus its value at 0. For "mean_anomaly"
    it is the change of M − ∫n dt, so it omits the effect of a change of a on n, as Matsushima does.

    Parameters
    ----------
    element : {"a", "e", "i", "raan", "argp", "mean_anomaly"}
        The resulting formula is in km for a, and in radians for an angle.
    harmonic, order, fastest
        As for ``disturbing_function``.
    """
    one_of("element", element, ELEMENTS)
    return _formula(element, *_checked(harmonic, order, fastest), integrated=True)


def first_order_elements(start: Elements, times: Array, field: Field, angle: float) -> Elements:
    """The elements at ``times`` (s), to first order. Workbook (10.1); Matsushima (5-44).

    Like him, it takes ν = n. ``angle`` is the planet's rotation angle at t = 0, in radians.
    """
    if len(field.harmonics) > MOST_HARMONICS:
        raise ValueError(
            f'the field has {len(field.harmonics)} harmonics, and "matsushima" generates formulas '
            f"for at most {MOST_HARMONICS}, as in egm96(20). In geostationary orbit, degrees above "
            f"6 hardly matter; to keep them all, {OTHER_METHODS}"
        )
    require_pericentre(start, OTHER_METHODS)
    sine_of_inclination(start, OTHER_METHODS)
    nt = start.mean_motion * np.append(times, 0.0)
    values = []
    for element in tracked(ELEMENTS, "the first-order theory"):
        value = getattr(start, element) + np.zeros(times.shape)
        for harmonic in field.harmonics:
            formula = element_change(element, harmonic)
            chi = start.raan - angle - harmonic.longitude - nt
            series = PoissonSeries(formula.series)  # drops the warning: propagate limits e itself
            total = series(start.e, start.mean_anomaly + nt, start.i, start.argp, chi, nt)
            delta = np.asarray(formula.size(start, field) * total)
            value += (delta[:-1] - delta[-1]).reshape(times.shape)
        values.append(value)
    a, e, i, raan, argp, M = values
    M += start.mean_motion * times
    advice = f"far beyond the range in which the first-order theory is valid; {OTHER_METHODS}"
    require((a > 0) & (abs(e) < 1) & (abs(i) < np.pi), "times", times, advice)

    # A negative e or i describes the orbit whose pericentre or node is 180° away.
    flip_e = np.where(e < 0, np.pi, 0.0)
    flip_i = np.where(i < 0, np.pi, 0.0)
    return Elements(a, abs(e), abs(i), raan + flip_i, argp + flip_e + flip_i, M + flip_e, start.mu)


def _checked(harmonic: Any, order: int, fastest: int | None) -> tuple[int, int, int, int | None]:
    """l, m, order and fastest as plain integers, which are the keys of the caches."""
    fastest = None if fastest is None else whole("fastest", fastest)
    degree, m = degree_and_order(harmonic)
    return degree, m, whole("order", order, most=expansions.HIGHEST_ORDER), fastest


def _truncation_check(degree: int, order: int, accurate_to: int) -> TruncationCheck:
    """Check the Hansen series with j = l, which is the first to lose accuracy as e grows."""
    compared = partial(expansions.hansen_compared, degree + 1, degree, accurate_to)
    return TruncationCheck(order, compared)


@cache
def _rates(degree: int, m: int, order: int, fastest: int | None) -> dict[str, PoissonSeries]:
    """Lagrange's equations, in units of n J_lm (R₀/a)ˡ, times a for da/dt. Workbook (7.1)."""
    R = disturbing_series(degree, m, order, fastest)
    a_R_a = R * -(degree + 1)  # a ∂R/∂a, since R varies as a^−(l + 1)
    R_e = R.mapped(Polynomial.by_e)
    R_i = R.mapped(Polynomial.by_i)
    R_raan = R.by_angle("chi")  # Ω appears only in χ, Workbook (9.2)
    R_argp = R.by_angle("argp")
    R_M = R.by_angle("mean_anomaly")

    # η needs one term beyond ``order``, since it is divided by e.
    eta_over_e = expansions.eta_power(1, order + 2) * monomial(e=-1)
    eta2_over_e = expansions.eta_power(2, order + 2) * monomial(e=-1)
    over_eta_sin_i = expansions.eta_power(-1, order) * monomial(sin_i=-1)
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
def _rate(element: str, degree: int, m: int, order: int, fastest: int | None) -> PoissonSeries:
    check = _truncation_check(degree, order, order - 1 if element in DIVIDE_BY_E else order)
    return PoissonSeries(_rates(degree, m, order, fastest)[element], [check])


@cache
def _formula(
    element: str, degree: int, m: int, order: int, fastest: int | None, integrated: bool
) -> Formula:
    """The rate of an element, or its integral."""
    symbol = ELEMENTS[element]
    rate = "dM/dt - n" if element == "mean_anomaly" else f"d{symbol}/dt"
    left, n_power = (rf"\delta {symbol}", 0) if integrated else (rate, 1)
    a_power = 1 if element == "a" else 0  # The other elements are pure numbers.
    recipe = Recipe(_rate, (element, degree, m, order), fastest, integrated)
    return Formula(left, (degree, m), n_power, a_power, recipe.series(revolutions=1.0), recipe)
