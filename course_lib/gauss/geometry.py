"""The effect of a small impulse, read off a drawing. Equations (5.214)–(5.248).

An impulse moves neither the body nor the occupied focus F. In the plane it can only move the
empty focus F₁; out of the plane it can only turn the orbit about the radius. Nothing here calls
Gauss's equations, so the two routes test each other.
"""

from typing import NamedTuple

import numpy as np

from course_lib import _checks
from course_lib._arrays import Array, Real, plain, scaled, wrap, wrap_signed
from course_lib.gauss.rates import INSTEAD, Rates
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

    Dividing by r₁ = 2a − r gives (5.247) and (5.248).
    """
    a, e, r, f = elements.a, elements.e, elements.radius, elements.true_anomaly
    P = frame_pqr(elements.i, elements.raan, elements.argp)[..., 0, :]
    f1 = np.arctan2(r * np.sin(f), r * np.cos(f) + 2 * a * e)
    return EmptyFocus(scaled(-2 * a * e, P), 2 * a - r, wrap(f1))


def focus_shift(elements: Elements, tangential: Real = 0.0, inward: Real = 0.0) -> FocusShift:
    """How far a small impulse moves F₁.

    T moves it straight away from the body by 2 da (5.217). N turns the velocity by dα (5.223)
    and swings F₁ about the body by twice that, through the arc 2 r₁ dα (5.227), (5.228).
    """
    dv_T, dv_N = _checks.together(elements.shape, tangential=tangential, inward=inward)
    _, r1, f1 = empty_focus(elements)
    away = 2 * _growth(elements, dv_T)
    around = 2 * r1 * dv_N / elements.speed
    return FocusShift(
        plain(-away * np.cos(f1) + around * np.sin(f1)),
        plain(-away * np.sin(f1) - around * np.cos(f1)),
    )


def plane_tilt(elements: Elements, normal: Real) -> Real:
    """The angle through which an impulse along W turns the plane about the radius. Exact.

    Its tangent is the impulse over the transverse speed h/r: (5.240) and (5.241), where the
    source has r for that speed.
    """
    (dv_W,) = _checks.together(elements.shape, normal=normal)
    transverse_speed = np.sqrt(elements.mu * elements.semi_latus_rectum) / elements.radius
    return plain(np.arctan2(dv_W, transverse_speed))


def node_triangle(i: Real, psi: Real, tilt: Real) -> NodeTriangle:
    """Solve the spherical triangle of the body, the old node and the new node. Exact.

    The plane turns by ``tilt`` about the body, which is an arc ``psi`` past the old node. The law
    of sines (5.236) and the law of cosines (5.238) need a third rule to settle the quadrants.
    """
    i, psi, tilt = _checks.together(i=_checks.inclination(i), psi=psi, tilt=tilt)
    cos_i, sin_i, cos_t, sin_t = np.cos(i), np.sin(i), np.cos(tilt), np.sin(tilt)
    across = sin_t * np.sin(psi)  # sin i′ sin ΔΩ
    along = sin_i * cos_t + cos_i * sin_t * np.cos(psi)  # sin i′ cos ΔΩ
    cos_new = cos_i * cos_t - sin_i * sin_t * np.cos(psi)
    new_psi = np.arctan2(sin_i * np.sin(psi), cos_i * sin_t + sin_i * cos_t * np.cos(psi))
    return NodeTriangle(
        plain(np.arctan2(np.hypot(across, along), cos_new) - i),
        plain(np.arctan2(across, along)),
        wrap_signed(np.where((sin_i == 0) & (sin_t == 0), 0.0, new_psi - psi)),
    )


def changes_by_geometry(
    elements: Elements, tangential: Real = 0.0, inward: Real = 0.0, normal: Real = 0.0
) -> Rates:
    """The changes of all six elements, to first order in an impulse along T, N and W.

    Raises ValueError at e = 0, and at sin i = 0 unless the impulse lies in the plane.
    """
    dv_T, dv_N, dv_W = _checks.together(
        elements.shape, tangential=tangential, inward=inward, normal=normal
    )
    require_pericentre(elements, INSTEAD)
    sin_i = sine_of_inclination(elements, INSTEAD, needed=dv_W != 0)
    a, e, eta, r = elements.a, elements.e, elements.eta, elements.radius
    f = elements.true_anomaly

    # The segment F F₁ has length 2ae and points away from pericentre.
    da = _growth(elements, dv_T)
    shift = focus_shift(elements, dv_T, dv_N)
    de = (-shift.along_p / 2 - e * da) / a  # (5.218), (5.230)
    turn = -shift.along_q / (2 * a * e)  # (5.220), (5.234)

    # The thin spherical triangle. To first order the tilt equals its tangent.
    tilt, psi = dv_W * r / np.sqrt(elements.mu * a * eta**2), elements.argp + f  # (5.241)
    di = np.cos(psi) * tilt  # (5.239), (5.242)
    draan = np.sin(psi) * tilt / sin_i  # (5.237), (5.243)
    dargp = turn - np.cos(elements.i) * draan

    # The source stops here. The body has not moved, so f loses what the apsides gain, and M
    # follows from its dependence on f and e.
    dM = (r / a) ** 2 / eta * (-turn - np.sin(f) * (2 + e * np.cos(f)) / eta**2 * de)
    return Rates(*map(plain, (da, de, di, draan, dargp, dM)))


def _growth(elements: Elements, dv_T: Array) -> Array:
    """da from the energy integral at fixed r: 2v dv = (μ/a²) da. (5.214)–(5.216)."""
    return 2 * elements.a**2 * elements.speed * dv_T / elements.mu
