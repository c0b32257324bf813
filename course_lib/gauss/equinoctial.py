"""Gauss's equations for the equinoctial elements: no division by e or by sin i."""

from typing import Any, NamedTuple

import numpy as np

from course_lib import _checks
from course_lib._arrays import Real, plain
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
    """The six rates under the acceleration (R, S, W): (5.201)–(5.206) by the chain rule.

    Classical elements are converted first. For a force in T and N, see ``rsw_from_tnw``.
    """
    if isinstance(elements, Elements):
        elements = Equinoctial.from_classical(elements)
    R, S, W = _checks.together(elements.shape, radial=radial, transverse=transverse, normal=normal)
    a, ex, ey, ix, iy = elements.a, elements.ex, elements.ey, elements.ix, elements.iy
    n, L, sense = elements.mean_motion, elements.true_longitude, 1 - 2 * elements.retrograde
    return EquinoctialRates(*map(plain, unchecked_rates(a, ex, ey, ix, iy, L, n, sense, R, S, W)))


def unchecked_rates(*values: Any) -> tuple[Any, ...]:
    """The equations themselves. L is the true longitude, and sense is −1 for the retrograde set."""
    a, ex, ey, ix, iy, L, n, sense, R, S, W = values
    cos_L, sin_L = np.cos(L), np.sin(L)
    e_cos_f, e_sin_f = ex * cos_L + ey * sin_L, ex * sin_L - ey * cos_L
    eta, xi = np.sqrt(1 - ex**2 - ey**2), 1 + e_cos_f  # ξ = p/r
    k = eta / (n * a)

    tilt = k * W / xi  # the rate at which the plane turns about the radius
    slip = (sense * ix * sin_L - iy * cos_L) * tilt  # what that does to every longitude
    stretch = (1 + ix**2 + iy**2) / 2
    e2_turn = k * (-R * e_cos_f + S * (1 + 1 / xi) * e_sin_f)  # e² × the turn of the apsides

    da = 2 / (n * eta) * (R * e_sin_f + S * xi)
    dex = k * (R * sin_L + S * (cos_L + (cos_L + ex) / xi)) - ey * slip
    dey = k * (-R * cos_L + S * (sin_L + (sin_L + ey) / xi)) + ex * slip
    dix, diy = sense * stretch * cos_L * tilt, stretch * sin_L * tilt
    depsilon = -2 * k * eta / xi * R + e2_turn / (1 + eta) + slip
    return da, dex, dey, dix, diy, depsilon
