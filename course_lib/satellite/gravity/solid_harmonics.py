"""Legendre functions, and a fast way to compute the sum of Workbook (8.4) and its gradient.

With K = C_lm − i S_lm, each term of the sum is μ/R₀ times the real part of K V_lm, where

    V_lm = (R₀/r)ˡ⁺¹ P_lm(sin φ) exp(imλ)

is a *solid harmonic*. The method is that of Cunningham (1970), and is not in the workbook. It needs
no sines or cosines, works on floats and on arrays, and is valid at the poles.
"""

from typing import Any

import numpy as np

Table = list[list[Any]]  # V[m][l] is V_lm. The entries with l < m are zero.


def legendre(degree: int, m: int, latitude: Any) -> Any:
    """The associated Legendre function P_lm(sin φ) of Workbook (8.4), with no factor (−1)ᵐ."""
    P_l = np.polynomial.Legendre.basis(degree)
    return np.cos(latitude) ** m * P_l.deriv(m)(np.sin(latitude))


def solid_harmonics(x: Any, y: Any, z: Any, radius: float, highest_degree: int) -> Table:
    """Every V_lm up to a degree, for a planet whose R₀ is ``radius``.

    The Legendre functions start from P_00 = 1, and obey two recurrences:

        P_m+1,m+1    = (2m + 1) cos φ P_mm                                  to start a new order
        (l − m) P_lm = (2l − 1) sin φ P_l−1,m − (l + m − 1) P_l−2,m         to raise the degree

    In V_lm each step in degree also brings a factor R₀/r, and each step in order a factor exp(iλ).
    Workbook chapter 08 tabulates the first few; Matsushima (3-2) and (3-8).
    """
    scale = radius / (x * x + y * y + z * z)
    equatorial = scale * (x + 1j * y)  # (R₀/r) cos φ exp(iλ)
    polar = scale * z  # (R₀/r) sin φ
    ratio_squared = scale * radius  # (R₀/r)²

    V = []
    V_mm = ratio_squared**0.5
    for m in range(highest_degree + 1):
        column = [0.0] * m + [V_mm]
        one_below, two_below = V_mm, 0.0
        for degree in range(m + 1, highest_degree + 1):
            V_lm = (
                (2 * degree - 1) * polar * one_below - (degree + m - 1) * ratio_squared * two_below
            ) / (degree - m)
            column.append(V_lm)
            one_below, two_below = V_lm, one_below
        V.append(column)
        V_mm = (2 * m + 1) * equatorial * V_mm
    return V


def gradient(coefficients: list[tuple[int, int, complex]], V: Table) -> tuple[Any, Any]:
    """R₀ times the gradient of Σ Re K V_lm, as (x + iy, z). Each coefficient is (l, m, K).

    A derivative of a solid harmonic is another of degree l + 1, so V must include that degree:

        R₀ (∂/∂x + i ∂/∂y) V_lm = −V_l+1,m+1
        R₀ (∂/∂x − i ∂/∂y) V_lm = (l − m + 2)(l − m + 1) V_l+1,m−1        for m > 0
        R₀ ∂/∂z V_lm            = −(l − m + 1) V_l+1,m

    The first operator gives the x + iy of a gradient. Re K V_lm is the mean of K V_lm and its
    conjugate, and applying that operator to the conjugate gives the conjugate of the second line.
    """
    total_xy = 0j
    total_z = 0.0
    for degree, m, K in coefficients:
        order_above = K * V[m + 1][degree + 1]
        if m == 0:  # K V_l0 is real already.
            total_xy = total_xy - order_above
        else:
            factor = (degree - m + 2) * (degree - m + 1)
            order_below = factor * (K * V[m - 1][degree + 1]).conjugate()
            total_xy = total_xy + (order_below - order_above) / 2
        total_z = total_z - (degree - m + 1) * (K * V[m][degree + 1]).real
    return total_xy, total_z
