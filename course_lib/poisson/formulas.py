"""Inoue's gradients of the elements. The same code works for numbers and for sympy's symbols.

Each entry is a pair: the gradient with respect to position, and that with respect to velocity.
Their components are along R, S and W (radial, transverse, normal), which Inoue calls P*, Q* and R.
Where the chapter has a difference that vanishes with e, the factor e is taken out, as in
ξ − η² = e(e + cos f). This avoids a loss of accuracy on a nearly circular orbit.
"""

from typing import Any

Pair = tuple[tuple[Any, Any, Any], tuple[Any, Any, Any]]


def element_gradients(
    a: Any, e: Any, i: Any, argp: Any, f: Any, n: Any, eta: Any, xi: Any, maths: Any
) -> dict[str, Pair]:
    """The two tables of Workbook chapter 06; Inoue (55)–(66).

    ``xi`` is ξ = 1 + e cos f, and ``maths`` is numpy or sympy. Inoue (57) has the wrong sign on P*,
    and Inoue (60) lacks its η.
    """
    sin, cos = maths.sin, maths.cos
    p = a * eta**2
    psi = argp + f
    k = eta / (n * a)  # = h/μ
    node_by_r = -(cos(psi) + e * cos(argp)) / (p * sin(i))
    node_by_v = k * sin(psi) / (xi * sin(i))
    return {
        "a": (
            (2 * xi**2 / eta**4, 0, 0),  # Workbook (6.3); Inoue (55)
            (2 * e * sin(f) / (n * eta), 2 * xi / (n * eta), 0),  # Workbook (6.3); Inoue (56)
        ),
        "e": (
            (xi * (e + cos(f)) / p, sin(f) / a, 0),  # Workbook (6.4); Inoue (57)
            (k * sin(f), k * (cos(f) + (e + cos(f)) / xi), 0),  # Inoue (58)
        ),
        "i": (
            (0, 0, (sin(psi) + e * sin(argp)) / p),  # Inoue (59)
            (0, 0, k * cos(psi) / xi),  # Inoue (60)
        ),
        "raan": (
            (0, 0, node_by_r),  # Inoue (61)
            (0, 0, node_by_v),  # Inoue (62)
        ),
        "argp": (
            (xi * sin(f) / (p * e), -(e + cos(f)) / (p * e), -cos(i) * node_by_r),  # Inoue (63)
            (-k * cos(f) / e, k * (xi + 1) * sin(f) / (e * xi), -cos(i) * node_by_v),  # Inoue (64)
        ),
        "mean_anomaly": (
            # Inoue (65)
            (-(xi + e**2) * sin(f) / (a * e * eta), eta * cos(f) / (a * e), 0),
            # Inoue (66)
            (k * eta * (cos(f) / e - 2 / xi), -k * eta * (xi + 1) * sin(f) / (e * xi), 0),
        ),
    }


def auxiliary(a: Any, e: Any, f: Any, n: Any, eta: Any, xi: Any, maths: Any) -> dict[str, Pair]:
    """The gradients of u, p and f, of which Workbook chapter 06 derives two; Inoue (50)–(54).

    In the first of Inoue (52), the second P* should be the unstarred P.
    """
    cos_f, sin_f = maths.cos(f), maths.sin(f)
    p = a * eta**2
    na = n * a
    return {
        "u": (
            (-xi * sin_f / (p * e * eta), eta * (e + cos_f) / (p * e), 0),  # Inoue (50)
            ((cos_f - e) / (na * e), -(xi + eta**2) * sin_f / (na * e * xi), 0),  # Inoue (51)
        ),
        "p": (
            (2 * xi, -2 * e * sin_f, 0),  # Inoue (52)
            (0, 2 * eta**3 / (n * xi), 0),  # Inoue (52)
        ),
        "f": (
            (-xi * sin_f / (p * e), ((1 + e**2) * cos_f + 2 * e) / (p * e), 0),  # Inoue (53)
            (eta * cos_f / (na * e), -eta * (xi + 1) * sin_f / (na * e * xi), 0),  # Inoue (54)
        ),
    }


def tau_gradient(of_a: Any, of_mean_anomaly: Any, a: Any, n: Any, M: Any) -> Any:
    """The gradient of τ = t − M/n, from those of a and M (n depends on a). Workbook chapter 07."""
    return -(of_mean_anomaly + 3 * M / (2 * a) * of_a) / n
