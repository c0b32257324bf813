"""Gauss's equations for the classical elements, in R, S, W and in T, N, W."""

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.units import ACCELERATION, SPEED
from course_lib.orbit import Elements, Equinoctial
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.orbit._variation import Rates

INSTEAD = "rates_equinoctial(Equinoctial.from_classical(elements), radial, transverse, normal)"


def rates_rsw(elements: Elements, radial: Real, transverse: Real, normal: Real) -> Rates:
    """The six rates under the acceleration (R, S, W). Workbook (2.1)–(2.5); Notes (5.201)–(5.206).

    Notes (5.204) and (5.205) are labelled wrongly, and the latter has cos i for cot i.
    Raises ValueError at e = 0, and at sin i = 0 unless W = 0.
    """
    R, S, W = require_push(elements, radial=radial, transverse=transverse, normal=normal)
    require_pericentre(elements, INSTEAD)
    a, e, eta, n = elements.a, elements.e, elements.eta, elements.mean_motion
    r, p = elements.radius, elements.semi_latus_rectum
    u, f = elements.eccentric_anomaly, elements.true_anomaly
    cos_f, sin_f = np.cos(f), np.sin(f)

    di, draan = _plane_rates(elements, f, W)
    da = 2 / (n * eta) * (R * e * sin_f + S * p / r)  # Workbook (2.1)
    de = eta / (n * a) * (R * sin_f + S * (cos_f + np.cos(u)))  # Workbook (2.3)
    turn = eta / (n * a * e) * (-R * cos_f + S * (1 + r / p) * sin_f)  # of the apsides
    dargp = turn - np.cos(elements.i) * draan  # Workbook (2.4)
    dsigma = -2 * r / (n * a**2) * R - eta * turn  # Workbook (2.5)
    return Rates(*map(plain, (da, de, di, draan, dargp, dsigma)))


def rates_tnw(elements: Elements, tangential: Real, inward: Real, normal: Real) -> Rates:
    """The six rates under the acceleration (T, N, W). Workbook (2.8); Notes (5.210)–(5.213).

    The source's "a²f" and "a²u" are cos f and cos u, and Notes (5.213) is the rate of σ.
    Raises ValueError at e = 0, and at sin i = 0 unless W = 0.
    """
    T, N, W = require_push(elements, tangential=tangential, inward=inward, normal=normal)
    require_pericentre(elements, INSTEAD)
    a, e, eta, n = elements.a, elements.e, elements.eta, elements.mean_motion
    r = elements.radius
    u, f = elements.eccentric_anomaly, elements.true_anomaly
    cos_f, sin_f = np.cos(f), np.sin(f)
    A = eta * elements.speed / (n * a)  # = √(1 + 2e cos f + e²), Workbook (2.7)

    di, draan = _plane_rates(elements, f, W)
    da = 2 * A / (n * eta) * T
    de = eta / (n * a * A) * (2 * (e + cos_f) * T - r / a * sin_f * N)
    turn = eta / (n * a * e * A) * (2 * sin_f * T + (np.cos(u) + e) * N)
    dargp = turn - np.cos(elements.i) * draan
    dsigma = r / (n * a**2 * e * A) * (-2 * (1 + e**2 + e * cos_f) * sin_f * T - eta**2 * cos_f * N)
    return Rates(*map(plain, (da, de, di, draan, dargp, dsigma)))


def rsw_from_tnw(elements: Elements, tangential: Real, inward: Real) -> tuple[Real, Real]:
    """(R, S) from (T, N); W is common to both frames. Workbook (2.6); Notes (5.208) and (5.209)."""
    T, N = require_push(elements, tangential=tangential, inward=inward)
    cos_beta, sin_beta = _radius_to_velocity(elements)
    return plain(T * cos_beta - N * sin_beta), plain(T * sin_beta + N * cos_beta)


def tnw_from_rsw(elements: Elements, radial: Real, transverse: Real) -> tuple[Real, Real]:
    """(T, N) from (R, S): the inverse of Workbook (2.6); Notes (5.208) and (5.209)."""
    R, S = require_push(elements, radial=radial, transverse=transverse)
    cos_beta, sin_beta = _radius_to_velocity(elements)
    return plain(R * cos_beta + S * sin_beta), plain(-R * sin_beta + S * cos_beta)


def require_push(elements: Elements | Equinoctial, **components: Real) -> list[Array]:
    """The components of an acceleration or of an impulse, in the units of the orbit."""
    return validation.together(
        elements.shape, elements._units.of(ACCELERATION, SPEED), **components
    )


def _radius_to_velocity(elements: Elements) -> tuple[Real, Real]:
    """cos β and sin β, where β is the angle from the outward radius to the velocity.

    Workbook (2.7).
    """
    outward = elements.e * np.sin(elements.true_anomaly)
    across = elements.semi_latus_rectum / elements.radius  # = 1 + e cos f
    A = np.hypot(outward, across)
    return outward / A, across / A


def _plane_rates(elements: Elements, f: Real, W: Array) -> tuple[Real, Real]:
    """di/dt and dΩ/dt. Workbook (2.2); Notes (5.203) and (5.206)."""
    sin_i = sine_of_inclination(elements, INSTEAD, needed=W != 0)
    h = elements.mean_motion * elements.a**2 * elements.eta
    r = elements.radius
    psi = elements.argp + f
    di = r * np.cos(psi) / h * W
    draan = r * np.sin(psi) / (h * sin_i) * W
    return di, draan
