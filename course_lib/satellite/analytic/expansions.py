"""Inclination functions, and expansions of elliptic motion in powers of e. Workbook chapter 09.

The coefficients are exact fractions. The series in M converge for e < 0.6627, and each series warns
if it is called with an e that is too large for its order.
"""

from fractions import Fraction
from functools import cache, lru_cache, partial
from math import comb, factorial, prod
from typing import Any

import numpy as np

from course_lib._support.arrays import TURN, Real
from course_lib._support.progress import tracked
from course_lib._support.validation import one_of, whole
from course_lib.orbit import solve_kepler, true_from_mean
from course_lib.satellite.analytic.convergence import TruncationCheck
from course_lib.satellite.analytic.poisson_series import PoissonSeries, Term
from course_lib.satellite.analytic.polynomial import Polynomial, monomial
from course_lib.satellite.gravity.field import degree_and_order


def j22_inclination_functions(i: Real) -> dict[int, Real]:
    """F_j for j = 2, 0 and −2. Workbook (9.3). ``inclination_function`` gives any harmonic's."""
    cos_i, sin_i = np.cos(i), np.sin(i)
    return {2: 3 / 4 * (1 + cos_i) ** 2, 0: 3 / 2 * sin_i**2, -2: 3 / 4 * (1 - cos_i) ** 2}


def j22_hansen_coefficients(e: Real) -> dict[int, Real]:
    """The factor of exp(iqM) in (a/r)³ exp(2if), for each q, to first order. Workbook (9.5)."""
    return {1: -e / 2, 2: 1.0, 3: 7 * e / 2}


ZERO = Polynomial()
HIGHEST_ORDER = 100  # The time grows as about the fourth power of the order, and is minutes here.
HIGHEST_SINGLE_ORDER = 2000  # for a Bessel function or a power of β, which is a single sum
LARGEST_MULTIPLE = 10**6
SAMPLE_ANOMALIES = TURN * (np.arange(64) - 31.5) / 64  # the M at which a series is checked


def inclination_function(harmonic: Any, multiple: int) -> Polynomial:
    """The inclination function F_j, a polynomial in cos i and sin i. Workbook (9.3).

    It is defined by P_lm(sin φ) cos m(λ − λ_lm) = Σ F_j cos(jψ + mχ), with ψ = ω + f, and with a
    sine if l − m is odd. These are Matsushima (3-9)–(3-18), of which the last has an error.

    Parameters
    ----------
    harmonic : str or (int, int)
        A name such as "J22", or (degree, order).
    multiple : int
        j, which runs from −l to l in steps of 2. With j = l − 2p, F_j is Kaula's F_lmp.
    """
    degree, m = degree_and_order(harmonic)
    j = whole("multiple", multiple, least=None)
    return inclination_functions(degree, m).get(j, ZERO)


@cache
def inclination_functions(degree: int, m: int) -> dict[int, Polynomial]:
    """Every F_j of one harmonic. With w = exp(iψ), Workbook (9.1) says

        cos φ exp(iΛ) = [(1 + cos i) w + (1 − cos i)/w]/2,        sin φ = sin i (w − 1/w)/2i.

    P_lm exp(imΛ) is the mth power of the first, times a polynomial in the second. When both are
    expanded by the binomial theorem, F_j is the coefficient of wʲ.
    """
    cos_i = monomial(cos_i=1)
    F = dict.fromkeys(range(-degree, degree + 1, 2), ZERO)
    # Take 1/w from ``backward`` of the m factors cos φ, and from k of the factors sin φ.
    from_cosines = [
        comb(m, backward) * (1 + cos_i) ** (m - backward) * (1 - cos_i) ** backward
        for backward in tracked(range(m + 1), "expanding")
    ]
    for power, weight in tracked(_legendre_derivative(degree, m).items(), "expanding"):
        # In (2i)^power, each i² gives −1. If one i remains, it turns the cosine into a sine.
        sign = (-1) ** (power // 2)
        common = monomial(sign * weight / 2 ** (power + m), sin_i=power)
        for backward in range(m + 1):
            forward = m - backward
            with_cosines = common * from_cosines[backward]
            for k in range(power + 1):
                j = (forward - backward) + (power - 2 * k)
                F[j] += with_cosines * ((-1) ** k * comb(power, k))
    return F


def _legendre_derivative(degree: int, m: int) -> dict[int, Fraction]:
    """The coefficient of each power of x in the mth derivative of P_l(x), which is P_lm/cosᵐφ.

    By Rodrigues's formula, P_l is the lth derivative of (x² − 1)ˡ/(2ˡ l!). Workbook chapter 08.
    """
    coefficients = {}
    for k in range((degree - m) // 2 + 1):
        first_power = 2 * (degree - k)
        in_binomial = Fraction((-1) ** k * comb(degree, k), 2**degree * factorial(degree))
        power = first_power - (degree + m)  # after l + m derivatives
        coefficients[power] = in_binomial * Fraction(factorial(first_power), factorial(power))
    return coefficients


def hansen_series(
    power: int, multiple: int = 0, trig: str = "cos", order: int = 3
) -> PoissonSeries:
    """(a/r)^power times cos jf or sin jf, as a series in M. Workbook (9.5).

    Matsushima (A-1)–(A-12) are twelve of these series, to e³.

    Parameters
    ----------
    power, multiple, order : int
        The power of a/r, the multiple j of the true anomaly, and the highest power of e.
    trig : {"cos", "sin"}
        Which function of jf to expand.

    Examples
    --------
    >>> from course_lib.satellite import hansen_series
    >>> [(term.mean_anomaly, term.coefficient) for term in hansen_series(3, 2, order=1)]
    [(1, -1/2 e), (2, 1), (3, 7/2 e)]
    """
    one_of("trig", trig, ("cos", "sin"))
    power = whole("power", power, least=None, most=LARGEST_MULTIPLE)
    multiple = whole("multiple", multiple, least=None, most=LARGEST_MULTIPLE)
    order = whole("order", order, most=HIGHEST_ORDER)
    X = hansen_coefficients(power, multiple, order)
    check = TruncationCheck(order, partial(hansen_compared, power, multiple, order))
    return PoissonSeries((_in_M(q, trig, X_q) for q, X_q in X.items()), [check])


@cache
def hansen_coefficients(power: int, j: int, order: int) -> dict[int, Polynomial]:
    """The Hansen coefficients X_q in (a/r)^power exp(ijf) = Σ X_q exp(iqM). Workbook (9.6).

    X_q is the mean over M of the left side times exp(−iqM). Since dM = (r/a) du, that is the mean
    over u of (r/a)^(1 − power) exp(ijf) exp(−iqM). Write its first two factors as Σ c_s exp(isu).
    By Kepler's equation, the mean of exp(isu) exp(−iqM) is Bessel's J_q−s(qe). So
    X_q = Σ c_s J_q−s(qe). Kaula's G_lpq is X_(j + q), with the power l + 1 and j = l − 2p.
    """
    c = _in_eccentric_anomaly(1 - power, j, order)
    X = {}
    # X_q starts at e^|q − j|: d'Alembert's rule.
    for q in tracked(range(j - order, j + order + 1), "expanding"):
        total = ZERO
        for s, c_s in c.items():
            # Likewise c_s starts at e^|s − j|, so the Bessel function needs fewer terms.
            total += c_s * bessel_series(q - s, order - abs(s - j), q)
        X[q] = total.truncated(order)
    return X


def _in_eccentric_anomaly(N: int, j: int, order: int) -> dict[int, Polynomial]:
    """c_s in (r/a)ᴺ exp(ijf) = Σ c_s yˢ, where y = exp(iu).

    On an ellipse, r/a = (1 − βy)(1 − β/y)/(1 + β²) and exp(if) = y (1 − β/y)/(1 − βy). So the left
    side is yʲ (1 + β²)^−N (1 − βy)^(N − j) (1 − β/y)^(N + j): three binomial series.
    """
    first_factor = ZERO
    for k in range(order // 2 + 1):
        first_factor += beta_series(2 * k, order) * binomial(-N, k)

    c = {}
    for shift in tracked(range(-order, order + 1), "expanding"):
        # To raise the power of y by ``shift``, take βy ``up`` times and β/y ``down`` times.
        other_factors = ZERO
        for down in range(max(0, -shift), (order - shift) // 2 + 1):
            up = down + shift
            weight = (-1) ** (up + down) * binomial(N - j, up) * binomial(N + j, down)
            other_factors += beta_series(up + down, order) * weight
        c[j + shift] = (first_factor * other_factors).truncated(order)
    return c


def bessel_series(s: int, order: int, multiple: int = 1) -> Polynomial:
    """The Bessel function J_s(x), as a polynomial in e. Workbook chapter 09; Matsushima (6-1).

    It is Σ (−1)ᵏ (x/2)^(s + 2k) / (k! (k + s)!), with x = multiple × e.

    Parameters
    ----------
    s, order, multiple : int
        The index of the function, the highest power of e, and x/e.
    """
    s = whole("s", s, least=None)
    order = whole("order", order, most=HIGHEST_SINGLE_ORDER)
    multiple = whole("multiple", multiple, least=None, most=LARGEST_MULTIPLE + HIGHEST_ORDER)
    half = Fraction(multiple, 2)
    compared = partial(_bessel_compared, s, order, multiple)
    if s < 0:  # J_−s(x) = J_s(−x)
        s, half = -s, -half
    coefficients = {}
    for k in range((order - s) // 2 + 1):
        power = s + 2 * k
        coefficients[power] = (-1) ** k * half**power / (factorial(k) * factorial(k + s))
    return _in_e(coefficients, TruncationCheck(order, compared, converges_below=np.inf))


def beta_series(m: int, order: int) -> Polynomial:
    """βᵐ, where β = (1 − √(1 − e²))/e. Not in the workbook; Matsushima (6-2)–(6-4).

    β solves β = (e/2)(1 + β²), and Lagrange's inversion theorem gives its powers:
    βᵐ = Σ (m/p) C(p, k) (e/2)ᵖ, where p = m + 2k and C is the binomial coefficient.

    Parameters
    ----------
    m, order : int
        The power of β, and the highest power of e. The result is a polynomial in e.
    """
    m = whole("m", m)
    order = whole("order", order, most=HIGHEST_SINGLE_ORDER)
    if m == 0:
        return monomial(1)
    coefficients = {}
    for k in range((order - m) // 2 + 1):
        p = m + 2 * k
        coefficients[p] = Fraction(m * comb(p, k), p * 2**p)
    check = TruncationCheck(order, partial(_beta_compared, m, order), converges_below=1)
    return _in_e(coefficients, check)


def anomaly_series(name: str, order: int) -> PoissonSeries:
    """A function of the anomalies, as a series in M. Workbook (9.4); Matsushima (6-5)–(6-8).

    With every Bessel function evaluated at se, the four series are

        cos u = Σ (1/s) (J_s−1 − J_s+1) cos sM − e/2
        sin u = Σ (1/s) (J_s−1 + J_s+1) sin sM
        u − M = Σ (2/s) J_s sin sM
        f − M = Σ (2/s) [J_s + Σ βᵖ (J_s−p + J_s+p)] sin sM

    Parameters
    ----------
    name : {"cos u", "sin u", "u - M", "f - M"}
        u, f and M are the eccentric, true and mean anomalies, in radians.
    order : int
        The highest power of e.
    """
    one_of("name", name, ("cos u", "sin u", "u - M", "f - M"))
    order = whole("order", order, most=HIGHEST_ORDER)

    def s_times_coefficient(s: int) -> Polynomial:
        def J(index: int) -> Polynomial:
            return bessel_series(index, order, s)

        if name == "cos u":
            return J(s - 1) - J(s + 1)
        if name == "sin u":
            return J(s - 1) + J(s + 1)
        if name == "u - M":
            return 2 * J(s)
        bracket = J(s)
        for p in range(1, order + 1):
            bracket += beta_series(p, order) * (J(s - p) + J(s + p))
        return 2 * bracket

    trig = "cos" if name == "cos u" else "sin"
    multiples = tracked(range(1, order + 2), "expanding")
    terms = [_in_M(s, trig, s_times_coefficient(s) * Fraction(1, s)) for s in multiples]
    if name == "cos u":
        terms.append(_in_M(0, "cos", monomial(Fraction(-1, 2), e=1)))
    series = PoissonSeries(terms).truncated(order)
    return PoissonSeries(series, [TruncationCheck(order, partial(_anomaly_compared, name, series))])


def binomial(top: Any, k: int) -> Fraction:
    """The binomial coefficient, for any rational top."""
    return Fraction(prod(top - j for j in range(k))) / factorial(k)


def eta_power(power: int, order: int) -> Polynomial:
    """η^power = (1 − e²)^(power/2), by the binomial theorem."""
    top = Fraction(power, 2)
    return _in_e({2 * k: (-1) ** k * binomial(top, k) for k in range(order // 2 + 1)})


@lru_cache(maxsize=256)
def hansen_compared(power: int, j: int, order: int, e: float) -> tuple[Any, Any]:
    """(a/r)^power exp(ijf) at points around the orbit: from its series, and exactly."""
    M = SAMPLE_ANOMALIES
    X = hansen_coefficients(power, j, order)
    series = sum(X_q(e) * np.exp(1j * q * M) for q, X_q in X.items())
    f = true_from_mean(M, e)
    a_over_r = (1 + e * np.cos(f)) / (1 - e**2)
    return series, a_over_r**power * np.exp(1j * j * f)


def _anomaly_compared(name: str, series: PoissonSeries, e: float) -> tuple[Any, Any]:
    M = SAMPLE_ANOMALIES
    u = solve_kepler(M, e)
    f = true_from_mean(M, e)
    exact = {"cos u": np.cos(u), "sin u": np.sin(u), "u - M": u - M, "f - M": f - M}
    return series(e, M), exact[name]


def _bessel_compared(s: int, order: int, multiple: int, e: float) -> tuple[Any, Any]:
    from scipy.special import jv

    return bessel_series(s, order, multiple).truncated(order)(e), jv(s, multiple * e)


def _beta_compared(m: int, order: int, e: float) -> tuple[Any, Any]:
    beta = e / (1 + np.sqrt(1 - e**2))
    return beta_series(m, order).truncated(order)(e), beta**m


def _in_e(coefficients: dict[int, Fraction], check: TruncationCheck | None = None) -> Polynomial:
    """A polynomial in e alone, from the coefficient of each power."""
    return Polynomial((((power, 0, 0), value) for power, value in coefficients.items()), check)


def _in_M(multiple: int, trig: str, coefficient: Polynomial) -> Term:
    """A term whose argument is a multiple of M."""
    return Term(argp=0, chi=0, mean_anomaly=multiple, trig=trig, coefficient=coefficient)
