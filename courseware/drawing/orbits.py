"""Orbits drawn in their own plane, and the two-focus construction of chapters 03 and 04."""

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, Real
from course_lib.gauss import apply_impulse, empty_focus
from course_lib.orbit import Elements, frame_pqr, frame_tnw
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import arrow, dot, line, polar, shade
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW

ORIGIN = np.zeros(2)
CIRCLE = polar(1.0, np.linspace(0, 2 * np.pi, 181))


def flat_orbit(e: float, f: Real = 0.0) -> Elements:
    """a = μ = 1, in the plane of the page, with the pericentre to the right."""
    return Elements(1.0, e, 0.0, 0.0, 0.0, 0.0, 1.0).at(f)


def outline(orbit: Elements) -> Array:
    """Points round the ellipse, (n, 3)."""
    in_plane = orbit.a * (CIRCLE - np.array([orbit.e, 0])) * np.array([1, orbit.eta])
    return in_plane @ frame_pqr(orbit.i, orbit.raan, orbit.argp)[:2]


def after_impulse(orbit: Elements, **impulse: float) -> Elements:
    """The orbit after an impulse. If it is unbound, the error is worded for an explorer."""
    try:
        return apply_impulse(orbit, **impulse)
    except ValueError:
        raise ValueError(
            "This push takes the body past the escape speed. The orbit is unbound: there is no "
            "new ellipse, and no empty focus. Push more gently, or farther from pericentre."
        ) from None


def draw_foci(axes: Axes, orbit: Elements) -> tuple[Array, Array]:
    """The ellipse, its foci, the body and the two lines to it. Returns the body and F₁."""
    body = orbit.state()[0][:2]
    focus = empty_focus(orbit).position[:2]
    line(axes, outline(orbit)[:, :2])
    line(axes, [ORIGIN, body, focus, ORIGIN], GREY, 1.2)
    dot(axes, ORIGIN, "$F$", (0.4, -1), size=11)
    dot(axes, focus, "$F_1$", (-0.4, 1), hollow=True)
    dot(axes, body, "$B$", body - focus / 2)
    return body, focus


def draw_impulse_construction(
    axes: Axes, orbit: Elements, kind: str, dv: float, magnify: float = 5
) -> Elements:
    """An impulse along "T" or "N", the old and new ellipses, and the triangle F₁ H F₁′."""
    body, _ = draw_foci(axes, orbit)
    direction = frame_tnw(*orbit.state())["TN".index(kind), :2]
    arrow(
        axes,
        body,
        np.clip(magnify * dv, -0.7, 0.7) * direction,
        FORCE[kind],
        rf"$\Delta v_{kind}$",
        3,
    )
    return draw_new_orbit(axes, orbit, kind, dv)


def draw_new_orbit(axes: Axes, orbit: Elements, kind: str, dv: float) -> Elements:
    """The ellipse after an impulse along "T" or "N", and the triangle F₁ H F₁′."""
    body = orbit.state()[0][:2]
    focus = empty_focus(orbit).position[:2]
    new = after_impulse(orbit, **{"tangential" if kind == "T" else "inward": dv})
    moved = empty_focus(new).position[:2]
    shade(axes, [focus, (moved[0], 0), moved])
    if kind == "N":
        _, r1, f1 = empty_focus(orbit)
        turn = 2 * float(np.arctan(dv / orbit.speed))
        arc = f1 + np.linspace(min(turn, 0) - 0.3, max(turn, 0) + 0.3, 41)
        line(axes, body - polar(r1, arc), FORCE["N"], 1.4, ":")
    line(axes, outline(new)[:, :2], NEW)
    line(axes, [body, moved, ORIGIN], NEW, 1.2, "--")
    dot(axes, moved, "$F_1'$", moved - focus - (1e-9, 0), NEW, hollow=True)
    return new


def draw_close_up(axes: Axes, actual: Array, predicted: Array, kind: str) -> None:
    """The small triangle F₁ H F₁′, scaled to fit axes that reach a little beyond ±1."""
    size = max(np.hypot(*actual), np.hypot(*predicted))
    line(axes, [(-1.9, 0), (1.9, 0)], FAINT, 1.2)
    caption(axes, (1, 0.44), "to $F$", "right", GREY, 11)
    if size < 1e-9:
        dot(axes, ORIGIN, "$F_1$", hollow=True)
        return
    actual, predicted = actual / size, predicted / size
    foot = np.array([actual[0], 0])
    up = 1 if actual[1] < 0 else -1
    shade(axes, [ORIGIN, foot, actual])
    line(axes, [ORIGIN, foot, actual, ORIGIN], INK, 1.2)
    arrow(axes, ORIGIN, predicted, FORCE[kind])
    dot(axes, ORIGIN, "$F_1$", (-actual[0], up), hollow=True)
    dot(axes, actual, "$F_1'$", actual, NEW, hollow=True)
    label(axes, foot, "$H$", (actual[0], up))
    label(axes, 0.55 * predicted, "predicted", (-predicted[0], -up), FORCE[kind], 11)
    caption(axes, (0, 0.04), f"F₁F₁′ = {np.hypot(*actual) * size:.3f} a", size=11, digits=True)
