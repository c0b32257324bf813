"""Gauss's equations for the equinoctial elements, which do not divide by e or by sin i."""

from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import Real, plain
from course_lib.gauss.rates import require_components
from course_lib.orbit import Elements, Equinoctial


def gauss_equations_equinoctial(
    a: Any, ex: Any, ey: Any, ix: Any, iy: Any, L: Any, n: Any, sense: Any, R: Any, S: Any, W: Any
) -> tuple[Any, ...]:
    """The rates of a, ex, ey, ix, iy and ε. Workbook (2.9); Notes (5.201)–(5.206).

    They follow from Workbook (2.1)–(2.5) and (1.11) by the chain rule. L is the true longitude.
    ``sense`` is 1, or −1 for the retrograde set.
    """
    cos_L, sin_L = np.cos(L), np.sin(L)
    e_cos_f = ex * cos_L + ey * sin_L  # since f = L − ϖ
    e_sin_f = ex * sin_L - ey * cos_L
    eta = np.sqrt(1 - ex**2 - ey**2)
    xi = 1 + e_cos_f  # = p/r
    k = eta / (n * a)  # = h/μ

    # W rotates the plane about the radius vector at the rate rW/h: Workbook (5.1).
    tilt_rate = k * W / xi
    longitude_rate = (
        sense * ix * sin_L - iy * cos_L
    ) * tilt_rate  # what this adds to the rate of every longitude
    dtan_di = (1 + ix**2 + iy**2) / 2  # the derivative of tan(i/2) with respect to i
    dix = sense * dtan_di * cos_L * tilt_rate
    diy = dtan_di * sin_L * tilt_rate

    da = 2 / (n * eta) * (R * e_sin_f + S * xi)  # Workbook (2.1)
    dex = k * (R * sin_L + S * (cos_L + (cos_L + ex) / xi)) - ey * longitude_rate
    dey = k * (-R * cos_L + S * (sin_L + (sin_L + ey) / xi)) + ex * longitude_rate

    # dε = dσ + dϖ. The apsidal rate has the factor 1 in Workbook (2.4) and −η in Workbook (2.5).
    # Their sum is 1 − η = e²/(1 + η), which cancels the e in the rate's denominator.
    e2_apsidal_rate = k * (-R * e_cos_f + S * (1 + 1 / xi) * e_sin_f)
    depsilon = -2 * k * eta / xi * R + e2_apsidal_rate / (1 + eta) + longitude_rate
    return da, dex, dey, dix, diy, depsilon


class EquinoctialRates(NamedTuple):
    """The rates of the equinoctial elements.

    Parameters
    ----------
    a, ex, ey, ix, iy, epsilon : float or ndarray
        Rates per unit of time. ``a`` is a length, and ε, in radians, is defined by λ = ∫n dt + ε.
    """

    a: Real
    ex: Real
    ey: Real
    ix: Real
    iy: Real
    epsilon: Real


def rates_equinoctial(
    elements: Equinoctial | Elements, radial: Real, transverse: Real, normal: Real
) -> EquinoctialRates:
    """The rates of the equinoctial elements under the acceleration (R, S, W). Workbook (2.9).

    Parameters
    ----------
    elements : Equinoctial or Elements
        The orbit, which may be circular or equatorial. Classical elements are converted first.
    radial, transverse, normal : array_like
        The perturbing acceleration, in the orbit's units of length/time².
    """
    if isinstance(elements, Elements):
        elements = Equinoctial.from_classical(elements)
    R, S, W = require_components(elements, radial=radial, transverse=transverse, normal=normal)
    a, ex, ey, ix, iy = elements.a, elements.ex, elements.ey, elements.ix, elements.iy
    L, n = elements.true_longitude, elements.mean_motion
    sense = np.where(elements.retrograde, -1, 1)
    rates = gauss_equations_equinoctial(a, ex, ey, ix, iy, L, n, sense, R, S, W)
    return EquinoctialRates(*map(plain, rates))
