"""Gauss's equations for the equinoctial elements: no division by e or by sin i."""

from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import Real, plain
from course_lib.gauss.rates import require_push
from course_lib.orbit import Elements, Equinoctial


class EquinoctialRates(NamedTuple):
    """``epsilon`` is the rate of ε in λ = ∫n dt + ε, so that dλ/dt = n + dε/dt."""

    a: Real
    ex: Real
    ey: Real
    ix: Real
    iy: Real
    epsilon: Real


def rates_equinoctial(
    elements: Equinoctial | Elements, radial: Real, transverse: Real, normal: Real
) -> EquinoctialRates:
    """The six rates under the acceleration (R, S, W).

    Workbook (2.9). They follow by the chain rule, through Workbook (1.11), from Workbook
    (2.1)–(2.5); Notes (5.201)–(5.206).

    Classical elements are converted first. For a force in T and N, see ``rsw_from_tnw``.
    """
    if isinstance(elements, Elements):
        elements = Equinoctial.from_classical(elements)
    R, S, W = require_push(elements, radial=radial, transverse=transverse, normal=normal)
    rates = unchecked_rates(
        a=elements.a,
        ex=elements.ex,
        ey=elements.ey,
        ix=elements.ix,
        iy=elements.iy,
        L=elements.true_longitude,
        n=elements.mean_motion,
        sense=np.where(elements.retrograde, -1, 1),
        R=R,
        S=S,
        W=W,
    )
    return EquinoctialRates(*map(plain, rates))


def unchecked_rates(
    a: Any, ex: Any, ey: Any, ix: Any, iy: Any, L: Any, n: Any, sense: Any, R: Any, S: Any, W: Any
) -> tuple[Any, ...]:
    """The equations themselves. L is the true longitude, and sense is −1 for the retrograde set."""
    cos_L, sin_L = np.cos(L), np.sin(L)
    e_cos_f = ex * cos_L + ey * sin_L  # since f = L − ϖ
    e_sin_f = ex * sin_L - ey * cos_L
    eta = np.sqrt(1 - ex**2 - ey**2)
    xi = 1 + e_cos_f  # = p/r
    k = eta / (n * a)  # = h/μ

    # W turns the plane about the radius at the rate rW/h: Workbook (5.1).
    tilt = k * W / xi
    slip = (sense * ix * sin_L - iy * cos_L) * tilt  # what that adds to every longitude
    stretch = (1 + ix**2 + iy**2) / 2  # the derivative of tan(i/2) by i
    dix = sense * stretch * cos_L * tilt
    diy = stretch * sin_L * tilt

    da = 2 / (n * eta) * (R * e_sin_f + S * xi)  # Workbook (2.1)
    dex = k * (R * sin_L + S * (cos_L + (cos_L + ex) / xi)) - ey * slip
    dey = k * (-R * cos_L + S * (sin_L + (sin_L + ey) / xi)) + ex * slip

    # dε = dσ + dϖ. The apsides' turn enters Workbook (2.4) once and Workbook (2.5) −η times,
    # and 1 − η = e²/(1 + η) cancels the e beneath it.
    e2_turn = k * (-R * e_cos_f + S * (1 + 1 / xi) * e_sin_f)  # e² × the turn
    depsilon = -2 * k * eta / xi * R + e2_turn / (1 + eta) + slip
    return da, dex, dey, dix, diy, depsilon
