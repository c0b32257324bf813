"""The effect of a small impulse, found by geometry. Workbook chapters 03 to 05.

An impulse moves neither the body nor the occupied focus F. An impulse in the orbital plane moves
the empty focus F₁, and one normal to the plane rotates the orbit about the radius vector. Nothing
here uses Gauss's equations, so each method is a check on the other.
"""

from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain, scaled, wrap, wrap_signed
from course_lib._support.units import RADIAN, SPEED
from course_lib.gauss.rates import INSTEAD, Rates, require_components
from course_lib.orbit import Elements, frame_pqr
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.orbit._element_set import in_orbit_units


def seen_from_empty_focus(a: Real, e: Real, r: Real, f: Real) -> tuple[Real, Real]:
    """The polar coordinates r₁, f₁ about F₁. Workbook (3.1)–(3.3); Notes (5.247), (5.248)."""
    return 2 * a - r, np.arctan2(r * np.sin(f), r * np.cos(f) + 2 * a * e)


def change_of_a(a: Real, v: Real, mu: Real, dv_T: Real) -> Real:
    """Δa, from the vis-viva equation at fixed r. Workbook (3.4); Notes (5.214)–(5.216)."""
    return 2 * a**2 * v * dv_T / mu


def arc_of_empty_focus(r1: Real, v: Real, dv_N: Real) -> Real:
    """2 r₁ Δα, where Δα = Δv_N/v. Workbook (4.2) and (4.3); Notes (5.223), (5.227) and (5.228)."""
    return 2 * r1 * dv_N / v


def spherical_triangle(i: Real, psi: Real, delta: Real) -> tuple[Real, Real, Real]:
    """i′, ΔΩ and ψ′ after a tilt δ. Workbook (5.2) and (5.3); Notes (5.236) and (5.238)."""
    sin, cos = np.sin, np.cos
    # x, y and z give the direction of the new orbit normal. x fixes the quadrant of ΔΩ.
    x = sin(i) * cos(delta) + cos(i) * sin(delta) * cos(psi)  # sin i′ cos ΔΩ
    y = sin(delta) * sin(psi)  # sin i′ sin ΔΩ, Workbook (5.2)
    z = cos(i) * cos(delta) - sin(i) * sin(delta) * cos(psi)  # cos i′, Workbook (5.3)
    # The same rules give the third side, from sin i′ sin ψ′ and sin i′ cos ψ′.
    new_psi = np.arctan2(sin(i) * sin(psi), cos(i) * sin(delta) + sin(i) * cos(delta) * cos(psi))
    return np.arctan2(np.hypot(y, x), z), np.arctan2(y, x), new_psi


class EmptyFocus(NamedTuple):
    """The position of F₁, (..., 3), and the body's distance and angle as seen from F₁."""

    position: Array
    r1: Real
    f1: Real


class FocusShift(NamedTuple):
    """A displacement of F₁. P points to pericentre, so +P brings F₁ nearer to F."""

    along_p: Real
    along_q: Real


class NodeTriangle(NamedTuple):
    """Changes of i, of Ω, and of the argument of latitude ψ = ω + f, in radians."""

    i: Real
    raan: Real
    psi: Real


def empty_focus(elements: Elements) -> EmptyFocus:
    """The position of the empty focus F₁, and r₁ and f₁. Workbook (3.1) and (3.2).

    Parameters
    ----------
    elements : Elements
        Lengths are returned in its units. f₁ is measured from pericentre, and is in [0, 2π).
    """
    a, e = elements.a, elements.e
    P = frame_pqr(elements.i, elements.raan, elements.argp)[..., 0, :]
    r1, f1 = seen_from_empty_focus(a, e, elements.radius, elements.true_anomaly)
    return EmptyFocus(scaled(-2 * a * e, P), r1, wrap(f1))


def focus_shift(elements: Elements, tangential: Real = 0.0, inward: Real = 0.0) -> FocusShift:
    """The displacement of F₁ by a small impulse. Workbook (3.4) and (4.3); Notes (5.217).

    T moves F₁ directly away from the body by 2 Δa. N rotates it about the body by the angle 2 Δα.

    Parameters
    ----------
    elements : Elements
    tangential, inward : array_like
        The impulse Δv along T and N, in the orbit's units of length/time.
    """
    dv_T, dv_N = require_components(elements, tangential=tangential, inward=inward)
    _, r1, f1 = empty_focus(elements)
    away = 2 * change_of_a(elements.a, elements.speed, elements.mu, dv_T)
    around = arc_of_empty_focus(r1, elements.speed, dv_N)
    return FocusShift(
        along_p=plain(-away * np.cos(f1) + around * np.sin(f1)),
        along_q=plain(-away * np.sin(f1) - around * np.cos(f1)),
    )


def plane_tilt(elements: Elements, normal: Real) -> Real:
    """The exact angle δ, in radians, by which a normal impulse tilts the plane. Workbook (5.1).

    Notes (5.240) and (5.241) have r in place of the transverse speed h/r.

    Parameters
    ----------
    elements : Elements
    normal : array_like
        The impulse Δv along W, in the orbit's units of length/time.
    """
    (dv_W,) = in_orbit_units(elements, SPEED, normal=normal)
    h = np.sqrt(elements.mu * elements.semi_latus_rectum)
    transverse_speed = h / elements.radius
    return plain(np.arctan2(dv_W, transverse_speed))


def node_triangle(i: Real, psi: Real, tilt: Real) -> NodeTriangle:
    """The exact changes of i, Ω and ψ when the orbital plane tilts. Workbook (5.2) and (5.3).

    Parameters
    ----------
    i, psi, tilt : array_like
        The inclination, the argument of latitude and the rotation about the radius, in radians.
    """
    i, psi, tilt = validation.together((), RADIAN, i=validation.inclination(i), psi=psi, tilt=tilt)
    new_i, draan, new_psi = spherical_triangle(i, psi, tilt)
    stays_equatorial = (i == 0) & (tilt == 0)  # no node, before or after
    dpsi = np.where(stays_equatorial, 0.0, new_psi - psi)
    return NodeTriangle(plain(new_i - i), plain(draan), wrap_signed(dpsi))


def changes_by_geometry(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Rates:
    """The changes of all six elements, to first order in a small impulse.

    Workbook (3.4)–(3.6) for T, Workbook (4.4) and (4.5) for N, Workbook (5.4) and (5.6) for W.

    Parameters
    ----------
    elements : Elements
        The orbit. It needs e > 0, and also sin i > 0 unless ``normal`` is zero.
    tangential, inward, normal : array_like
        The impulse Δv along T, N and W, in the orbit's units of length/time.
    """
    dv_T, dv_N, dv_W = require_components(
        elements, tangential=tangential, inward=inward, normal=normal
    )
    require_pericentre(elements, INSTEAD)
    sin_i = sine_of_inclination(elements, INSTEAD, needed=dv_W != 0)
    a, e, eta = elements.a, elements.e, elements.eta
    r, f = elements.radius, elements.true_anomaly

    # The segment F F₁ has length 2ae and points away from pericentre.
    da = change_of_a(a, elements.speed, elements.mu, dv_T)
    shift = focus_shift(elements, dv_T, dv_N)
    de = (-shift.along_p / 2 - e * da) / a  # Workbook (3.5), (4.4); Notes (5.218), (5.230)
    rotation = -shift.along_q / (2 * a * e)  # Workbook (3.6), (4.5); Notes (5.220), (5.234)

    # The spherical triangle, to first order in the tilt.
    h = np.sqrt(elements.mu * a * eta**2)
    tilt = dv_W * r / h  # Workbook (5.1); Notes (5.241)
    psi = elements.argp + f
    di = np.cos(psi) * tilt  # Workbook (5.4); Notes (5.239), (5.242)
    draan = np.sin(psi) * tilt / sin_i  # Workbook (5.4); Notes (5.237), (5.243)
    dargp = rotation - np.cos(elements.i) * draan  # Workbook (5.6)

    # The body has not moved, so f decreases by the rotation of the line of apsides. The change of
    # M then follows from those of f and e by the chain rule.
    df = -rotation
    dM_df = (r / a) ** 2 / eta  # Kepler's second law
    df_de = np.sin(f) * (2 + e * np.cos(f)) / eta**2  # at fixed M
    dM = dM_df * (df - df_de * de)
    return Rates(*map(plain, (da, de, di, draan, dargp, dM)))
