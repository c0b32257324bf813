"""Inoue's gradients, written once for numbers and for symbols alike.

Each is a pair (by position, by velocity) of components along P*, Q* and R: the radial, transverse
and normal directions. Where the source has a difference that vanishes with e, its factor e is
taken out, as in ξ − η² = e(e + cos f), so that no digits are lost on a nearly circular orbit.
"""

from typing import Any

Pair = tuple[tuple[Any, Any, Any], tuple[Any, Any, Any]]


def element_gradients(
    a: Any, e: Any, i: Any, argp: Any, f: Any, n: Any, eta: Any, xi: Any, maths: Any
) -> dict[str, Pair]:
    """(55)–(66). ``xi`` is ξ = 1 + e cos f, and ``maths`` is numpy or sympy.

    The source has the wrong sign on P* in (57), and lacks the η of (60).
    """
    sin, cos = maths.sin, maths.cos
    p, psi, k = a * eta**2, argp + f, eta / (n * a)
    node_by_r = -(cos(psi) + e * cos(argp)) / (p * sin(i))
    node_by_v = k * sin(psi) / (xi * sin(i))
    return {
        "a": (
            (2 * xi**2 / eta**4, 0, 0),  # (55)
            (2 * e * sin(f) / (n * eta), 2 * xi / (n * eta), 0),  # (56)
        ),
        "e": (
            (xi * (e + cos(f)) / p, sin(f) / a, 0),  # (57)
            (k * sin(f), k * (cos(f) + (e + cos(f)) / xi), 0),  # (58)
        ),
        "i": (
            (0, 0, (sin(psi) + e * sin(argp)) / p),  # (59)
            (0, 0, k * cos(psi) / xi),  # (60)
        ),
        "raan": (
            (0, 0, node_by_r),  # (61)
            (0, 0, node_by_v),  # (62)
        ),
        "argp": (
            (xi * sin(f) / (p * e), -(e + cos(f)) / (p * e), -cos(i) * node_by_r),  # (63)
            (-k * cos(f) / e, k * (xi + 1) * sin(f) / (e * xi), -cos(i) * node_by_v),  # (64)
        ),
        "mean_anomaly": (
            (-(xi + e**2) * sin(f) / (a * e * eta), eta * cos(f) / (a * e), 0),  # (65)
            (k * eta * (cos(f) / e - 2 / xi), -k * eta * (xi + 1) * sin(f) / (e * xi), 0),  # (66)
        ),
    }


def auxiliary(a: Any, e: Any, f: Any, n: Any, eta: Any, xi: Any, maths: Any) -> dict[str, Pair]:
    """(50)–(54). In the first of (52) the source's second P* is the unstarred P."""
    sin_f, cos_f, p, na = maths.sin(f), maths.cos(f), a * eta**2, n * a
    return {
        "u": (
            (-xi * sin_f / (p * e * eta), eta * (e + cos_f) / (p * e), 0),  # (50)
            ((cos_f - e) / (na * e), -(xi + eta**2) * sin_f / (na * e * xi), 0),  # (51)
        ),
        "p": ((2 * xi, -2 * e * sin_f, 0), (0, 2 * eta**3 / (n * xi), 0)),  # (52)
        "f": (
            (-xi * sin_f / (p * e), ((1 + e**2) * cos_f + 2 * e) / (p * e), 0),  # (53)
            (eta * cos_f / (na * e), -eta * (xi + 1) * sin_f / (na * e * xi), 0),  # (54)
        ),
    }


def tau_gradient(of_a: Any, of_mean_anomaly: Any, a: Any, n: Any, M: Any) -> Any:
    """The gradient of τ = t − M/n, from those of a and M: n depends on a."""
    return -(of_mean_anomaly + 3 * M / (2 * a) * of_a) / n
