"""The effect of a small impulse, read off a drawing. Workbook chapters 03 to 05.

An impulse moves neither the body nor the occupied focus F. In the plane it can only move the
empty focus F₁; out of the plane it can only turn the orbit about the radius. Nothing here calls
Gauss's equations, so the two routes test each other.
"""

from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain, scaled, wrap, wrap_signed
from course_lib._support.units import RADIAN, SPEED
from course_lib.gauss.rates import INSTEAD, Rates, require_push
from course_lib.orbit import Elements, frame_pqr
from course_lib.orbit._domain import require_pericentre, sine_of_inclination


class EmptyFocus(NamedTuple):
    position: Array
    """From the central body, (..., 3)."""
    r1: Real
    """The distance from the empty focus to the body."""
    f1: Real
    """The angle at the empty focus from the direction of pericentre to the body, in [0, 2π)."""


class FocusShift(NamedTuple):
    """A displacement of F₁. P points to pericentre, so +P brings F₁ nearer to F."""

    along_p: Real
    along_q: Real


class NodeTriangle(NamedTuple):
    """Changes of i, of Ω, and of the arc ψ = ω + f from the node to the body."""

    i: Real
    raan: Real
    psi: Real


def empty_focus(elements: Elements) -> EmptyFocus:
    """F₁, and the body as seen from it: r₁ cos f₁ = r cos f + 2ae and r₁ sin f₁ = r sin f.

    Workbook (3.1) and (3.2). Dividing by r₁ = 2a − r gives Workbook (3.3); Notes (5.247), (5.248).
    """
    a, e = elements.a, elements.e
    r, f = elements.radius, elements.true_anomaly
    P = frame_pqr(elements.i, elements.raan, elements.argp)[..., 0, :]
    r1 = 2 * a - r
    f1 = np.arctan2(r * np.sin(f), r * np.cos(f) + 2 * a * e)
    return EmptyFocus(scaled(-2 * a * e, P), r1, wrap(f1))


def focus_shift(elements: Elements, tangential: Real = 0.0, inward: Real = 0.0) -> FocusShift:
    """How far a small impulse moves F₁.

    T moves it straight away from the body by 2 Δa: Workbook (3.4); Notes (5.217). N turns the
    velocity by Δα, and swings F₁ about the body by twice that, through the arc 2 r₁ Δα:
    Workbook (4.2) and (4.3); Notes (5.223), (5.227) and (5.228).
    """
    dv_T, dv_N = require_push(elements, tangential=tangential, inward=inward)
    _, r1, f1 = empty_focus(elements)
    away = 2 * _growth(elements, dv_T)
    around = 2 * r1 * dv_N / elements.speed  # Δα = dv_N/v
    return FocusShift(
        along_p=plain(-away * np.cos(f1) + around * np.sin(f1)),
        along_q=plain(-away * np.sin(f1) - around * np.cos(f1)),
    )


def plane_tilt(elements: Elements, normal: Real) -> Real:
    """The angle through which an impulse along W turns the plane about the radius. Exact.

    Its tangent is the impulse over the transverse speed h/r. Workbook (5.1); Notes (5.240) and
    (5.241), which have r for that speed.
    """
    (dv_W,) = validation.together(elements.shape, elements._units.of(SPEED), normal=normal)
    h = np.sqrt(elements.mu * elements.semi_latus_rectum)
    transverse_speed = h / elements.radius
    return plain(np.arctan2(dv_W, transverse_speed))


def node_triangle(i: Real, psi: Real, tilt: Real) -> NodeTriangle:
    """Solve the spherical triangle of the body, the old node and the new node. Exact.

    The plane turns by ``tilt`` about the body, which is an arc ``psi`` past the old node. The laws
    of sines and of cosines are Workbook (5.2) and (5.3); Notes (5.236) and (5.238). They need a
    third rule to settle the quadrants.
    """
    i, psi, tilt = validation.together((), RADIAN, i=validation.inclination(i), psi=psi, tilt=tilt)
    cos_i, sin_i = np.cos(i), np.sin(i)
    cos_psi, sin_psi = np.cos(psi), np.sin(psi)
    cos_tilt, sin_tilt = np.cos(tilt), np.sin(tilt)

    # The new pole, with the x axis through the old node.
    across = sin_tilt * sin_psi  # sin i′ sin ΔΩ, Workbook (5.2)
    along = sin_i * cos_tilt + cos_i * sin_tilt * cos_psi  # sin i′ cos ΔΩ
    cos_new_i = cos_i * cos_tilt - sin_i * sin_tilt * cos_psi  # Workbook (5.3)
    new_i = np.arctan2(np.hypot(across, along), cos_new_i)
    draan = np.arctan2(across, along)

    # The same rules give the third side: these are sin i′ sin ψ′ and sin i′ cos ψ′.
    new_psi = np.arctan2(sin_i * sin_psi, cos_i * sin_tilt + sin_i * cos_tilt * cos_psi)
    stays_flat = (sin_i == 0) & (sin_tilt == 0)  # no node, before or after
    dpsi = np.where(stays_flat, 0.0, new_psi - psi)
    return NodeTriangle(plain(new_i - i), plain(draan), wrap_signed(dpsi))


def changes_by_geometry(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Rates:
    """The changes of all six elements, to first order in an impulse along T, N and W.

    Workbook (3.4)–(3.6) for T, Workbook (4.4) and (4.5) for N, Workbook (5.4) and (5.6) for W.
    Raises ValueError at e = 0, and at sin i = 0 unless the impulse lies in the plane.
    """
    dv_T, dv_N, dv_W = require_push(elements, tangential=tangential, inward=inward, normal=normal)
    require_pericentre(elements, INSTEAD)
    sin_i = sine_of_inclination(elements, INSTEAD, needed=dv_W != 0)
    a, e, eta = elements.a, elements.e, elements.eta
    r, f = elements.radius, elements.true_anomaly

    # The segment F F₁ has length 2ae and points away from pericentre.
    da = _growth(elements, dv_T)
    shift = focus_shift(elements, dv_T, dv_N)
    de = (-shift.along_p / 2 - e * da) / a  # Workbook (3.5), (4.4); Notes (5.218), (5.230)
    turn = -shift.along_q / (2 * a * e)  # Workbook (3.6), (4.5); Notes (5.220), (5.234)

    # The thin spherical triangle. To first order the tilt equals its tangent.
    h = np.sqrt(elements.mu * a * eta**2)
    tilt = dv_W * r / h  # Workbook (5.1); Notes (5.241)
    psi = elements.argp + f
    di = np.cos(psi) * tilt  # Workbook (5.4); Notes (5.239), (5.242)
    draan = np.sin(psi) * tilt / sin_i  # Workbook (5.4); Notes (5.237), (5.243)
    dargp = turn - np.cos(elements.i) * draan  # Workbook (5.6)

    # The drawings stop here. The body has not moved, so f loses what the apsides gain, and M
    # follows from its dependence on f and e.
    df = -turn
    M_by_f = (r / a) ** 2 / eta  # Kepler's second law
    f_by_e = np.sin(f) * (2 + e * np.cos(f)) / eta**2  # at fixed M
    dM = M_by_f * (df - f_by_e * de)
    return Rates(*map(plain, (da, de, di, draan, dargp, dM)))


def _growth(elements: Elements, dv_T: Array) -> Array:
    """Δa from the energy integral at fixed r: 2v Δv = (μ/a²) Δa.

    Workbook (3.4); Notes (5.214)–(5.216).
    """
    return 2 * elements.a**2 * elements.speed * dv_T / elements.mu
