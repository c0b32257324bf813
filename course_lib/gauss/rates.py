"""Gauss's equations for the classical elements, in R, S, W and in T, N, W components."""

from typing import Any

import numpy as np

from course_lib._support.arrays import Array, Real, plain
from course_lib._support.units import ACCELERATION, SPEED
from course_lib.orbit import Elements, Equinoctial
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.orbit._element_set import in_orbit_units
from course_lib.orbit._variation import Rates

INSTEAD = "rates_equinoctial(Equinoctial.from_classical(elements), radial, transverse, normal)"


def gauss_equations_rsw(
    R: Real, S: Real, W: Real, a: Real, e: Real, eta: Real, n: Real, p: Real,
    r: Real, u: Real, f: Real, psi: Real, cos_i: Real, sin_i: Real,
) -> tuple[Real, ...]:  # fmt: skip
    """The rates of a, e, i, Ω, ω and σ. Workbook (2.1)–(2.5); Notes (5.201)–(5.206).

    Notes (5.204) and (5.205) are labelled wrongly, and the latter has cos i in place of cot i.
    """
    cos_f, sin_f = np.cos(f), np.sin(f)
    h = n * a**2 * eta
    da = 2 / (n * eta) * (R * e * sin_f + S * p / r)  # Workbook (2.1)
    di = r * np.cos(psi) / h * W  # Workbook (2.2)
    draan = r * np.sin(psi) / (h * sin_i) * W  # Workbook (2.2)
    de = eta / (n * a) * (R * sin_f + S * (cos_f + np.cos(u)))  # Workbook (2.3)
    apsidal_rate = eta / (n * a * e) * (-R * cos_f + S * (1 + r / p) * sin_f)
    dargp = apsidal_rate - cos_i * draan  # Workbook (2.4)
    dsigma = -2 * r / (n * a**2) * R - eta * apsidal_rate  # Workbook (2.5)
    return da, de, di, draan, dargp, dsigma


def gauss_equations_tnw(
    T: Real, N: Real, W: Real, a: Real, e: Real, eta: Real, n: Real, v: Real,
    r: Real, u: Real, f: Real, psi: Real, cos_i: Real, sin_i: Real,
) -> tuple[Real, ...]:  # fmt: skip
    """The rates of a, e, i, Ω, ω and σ. Workbook (2.8); Notes (5.210)–(5.213).

    The source's "a²f" and "a²u" should be cos f and cos u, and Notes (5.213) is the rate of σ.
    """
    cos_f, sin_f = np.cos(f), np.sin(f)
    h = n * a**2 * eta
    A = eta * v / (n * a)  # = √(1 + 2e cos f + e²), Workbook (2.7)
    da = 2 * A / (n * eta) * T
    di = r * np.cos(psi) / h * W  # Workbook (2.2)
    draan = r * np.sin(psi) / (h * sin_i) * W  # Workbook (2.2)
    de = eta / (n * a * A) * (2 * (e + cos_f) * T - r / a * sin_f * N)
    dargp = eta / (n * a * e * A) * (2 * sin_f * T + (np.cos(u) + e) * N) - cos_i * draan
    dsigma = r / (n * a**2 * e * A) * (-2 * (1 + e**2 + e * cos_f) * sin_f * T - eta**2 * cos_f * N)
    return da, de, di, draan, dargp, dsigma


def rates_rsw(elements: Elements, radial: Real, transverse: Real, normal: Real) -> Rates:
    """The rates of the six elements under the acceleration (R, S, W). Workbook (2.1)–(2.5).

    Parameters
    ----------
    elements : Elements
        The orbit. It needs e > 0, and also sin i > 0 unless ``normal`` is zero.
    radial, transverse, normal : array_like
        The perturbing acceleration, in the orbit's units of length/time².

    Examples
    --------
    >>> from course_lib import gauss, orbit
    >>> transfer = orbit.Elements(24400, 0.73, 0.5, 0, 0, 0, orbit.MU_EARTH)
    >>> round(gauss.rates_rsw(transfer, 0, 1e-6, 0).a, 5)  # km/s
    0.03056
    """
    R, S, W = require_components(elements, radial=radial, transverse=transverse, normal=normal)
    rates = gauss_equations_rsw(R, S, W, p=elements.semi_latus_rectum, **_symbols(elements, W))
    return Rates(*map(plain, rates))


def rates_tnw(elements: Elements, tangential: Real, inward: Real, normal: Real) -> Rates:
    """The rates of the six elements under the acceleration (T, N, W). Workbook (2.8).

    Parameters
    ----------
    elements : Elements
        The orbit. It needs e > 0, and also sin i > 0 unless ``normal`` is zero.
    tangential, inward, normal : array_like
        The perturbing acceleration, in the orbit's units of length/time².
    """
    T, N, W = require_components(elements, tangential=tangential, inward=inward, normal=normal)
    rates = gauss_equations_tnw(T, N, W, v=elements.speed, **_symbols(elements, W))
    return Rates(*map(plain, rates))


def rsw_from_tnw(elements: Elements, tangential: Real, inward: Real) -> tuple[Real, Real]:
    """(R, S) from (T, N). Both frames have the same W. Workbook (2.6); Notes (5.208), (5.209).

    Parameters
    ----------
    elements : Elements
    tangential, inward : array_like
        An acceleration or an impulse, in the orbit's units.
    """
    T, N = require_components(elements, tangential=tangential, inward=inward)
    cos_beta, sin_beta = _cos_sin_beta(elements)
    return plain(T * cos_beta - N * sin_beta), plain(T * sin_beta + N * cos_beta)


def tnw_from_rsw(elements: Elements, radial: Real, transverse: Real) -> tuple[Real, Real]:
    """(T, N) from (R, S): the inverse of Workbook (2.6); Notes (5.208) and (5.209).

    Parameters
    ----------
    elements : Elements
    radial, transverse : array_like
        An acceleration or an impulse, in the orbit's units.
    """
    R, S = require_components(elements, radial=radial, transverse=transverse)
    cos_beta, sin_beta = _cos_sin_beta(elements)
    return plain(R * cos_beta + S * sin_beta), plain(-R * sin_beta + S * cos_beta)


def require_components(elements: Elements | Equinoctial, **components: Real) -> list[Array]:
    """The components of an acceleration or of an impulse, in the units of the orbit."""
    return in_orbit_units(elements, ACCELERATION, SPEED, **components)


def _cos_sin_beta(elements: Elements) -> tuple[Real, Real]:
    """β is the angle from r to v, or 90° minus the flight-path angle. Workbook (2.7)."""
    radial = elements.e * np.sin(elements.true_anomaly)
    transverse = elements.semi_latus_rectum / elements.radius  # = 1 + e cos f
    A = np.hypot(radial, transverse)
    return radial / A, transverse / A


def _symbols(orbit: Elements, W: Array) -> dict[str, Any]:
    """The arguments that both forms of the equations take. A singular orbit raises an error."""
    require_pericentre(orbit, INSTEAD)
    f = orbit.true_anomaly
    return dict(
        a=orbit.a, e=orbit.e, eta=orbit.eta, n=orbit.mean_motion,
        r=orbit.radius, u=orbit.eccentric_anomaly, f=f, psi=orbit.argp + f,
        cos_i=np.cos(orbit.i), sin_i=sine_of_inclination(orbit, INSTEAD, needed=W != 0),
    )  # fmt: skip
