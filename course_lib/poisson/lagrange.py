"""Lagrange's planetary equations, for any disturbing function.

A disturbing function is either ``disturbing(t, elements)`` or ``disturbing(t, r, v)``; the number
of its required arguments tells which. It is called with one orbit at a time and returns a number.
Its gradient by position is the force: it is minus the potential energy per unit mass.

If it depends on v, the motion is that of Workbook (7.6); Inoue (36) and (37). Then v is the
momentum per unit mass and not dr/dt, and the elements are those of (r, v), which are not the
osculating ones.
"""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, plain
from course_lib._support.progress import tracked
from course_lib._support.units import ACCELERATION, POTENTIAL, TIME, Units, plain_numbers
from course_lib.orbit import Elements
from course_lib.orbit._variation import Rates, follow_classical, follow_state, require_single
from course_lib.poisson._differences import (
    STENCIL_POINTS,
    STENCIL_SHAPE,
    STEP,
    slopes,
    state_scale,
    stencil,
)
from course_lib.poisson.direct import SIXTH, brackets, require_regular

Disturbing: TypeAlias = Callable[..., Any]


def partials(
    elements: Elements, disturbing: Disturbing, t: float = 0.0, sixth: str = "mean_anomaly"
) -> Array:
    """The derivatives of a disturbing function by the six elements, (..., 6), by differences.

    The derivative by a is at fixed M, or at fixed τ if ``sixth`` is "tau". They are good to about
    1e-12 of the function; those by e and i lose digits once e or sin i is below 0.01.

    These are the slopes in Workbook (6.2) and (7.1); Inoue (30) and (38).
    """
    validation.one_of("sixth", sixth, SIXTH)
    require_regular(elements)
    of_state = _takes_state(disturbing)
    t = plain_numbers("t", t, elements._units.of(TIME))
    result = np.empty((*elements.shape, 6))
    for index in tracked(list(np.ndindex(elements.shape)), "derivatives"):
        orbit = elements[index] if index else elements
        steps = _steps(orbit)
        centre = np.array([orbit.a, orbit.e, orbit.i, orbit.raan, orbit.argp, orbit.mean_anomaly])
        a, e, i, raan, argp, M = stencil(centre, steps).reshape(-1, 6).T
        near = Elements(a, e, i, raan, argp, M, orbit._units)
        if of_state:
            r, v = near.state()
            values = _values_at_states(disturbing, t, r, v, orbit._units)
        else:
            values = _values_at_orbits(disturbing, t, near)
        result[index] = slopes(values, steps)
    if sixth == "tau":
        # M = n(t − τ), and n depends on a: ∂M/∂a = −3M/(2a) and ∂M/∂τ = −n.
        by_M = result[..., 5]
        result[..., 0] -= 1.5 * elements.mean_anomaly / elements.a * by_M
        result[..., 5] = -elements.mean_motion * by_M
    return result


def lagrange_rates(elements: Elements, disturbing: Disturbing | ArrayLike, t: float = 0.0) -> Rates:
    """The rates of the elements as minus the brackets times the partials.

    Workbook (6.2); Inoue (28) and (42).

    ``disturbing`` is a function, or its six derivatives by a, e, i, Ω, ω and M. The sixth rate,
    ``sigma``, is that of χ in M = ∫n dt + χ, as in Gauss's equations.
    """
    matrix = brackets(elements)
    derivatives = _given(elements, disturbing, t)
    rates = -np.einsum("...cd,...d->c...", matrix, derivatives)  # −Σ (c, d) ∂R/∂d, for each c
    return Rates(*map(plain, rates))


def lagrange_rates_written_out(
    elements: Elements, disturbing: Disturbing | ArrayLike, t: float = 0.0
) -> Rates:
    """The same as ``lagrange_rates``, in the familiar form: Workbook (7.1); Inoue (73)–(78)."""
    require_regular(elements)
    derivatives = _given(elements, disturbing, t)
    R_a, R_e, R_i, R_raan, R_argp, R_M = np.moveaxis(derivatives, -1, 0)
    a, e, i = elements.a, elements.e, elements.i
    n, eta = elements.mean_motion, elements.eta
    h = n * a**2 * eta

    da = 2 / (n * a) * R_M
    de = eta / (n * a**2 * e) * (eta * R_M - R_argp)
    di = (np.cos(i) * R_argp - R_raan) / (h * np.sin(i))
    draan = R_i / (h * np.sin(i))
    dargp = eta / (n * a**2 * e) * R_e - np.cos(i) / (h * np.sin(i)) * R_i
    dchi = -(eta**2) / (n * a**2 * e) * R_e - 2 / (n * a) * R_a
    return Rates(*map(plain, (da, de, di, draan, dargp, dchi)))


def integrate_lagrange(
    start: Elements, disturbing: Disturbing, times: ArrayLike, *, tolerance: float = 1e-10
) -> Elements:
    """The elements at ``times``, from Workbook (6.2); Inoue (28).

    ``start`` holds at t = 0; times may be in any order.
    """
    require_single(start)
    _takes_state(disturbing)  # refuses anything but a function of the right form

    def rates(t: float, orbit: Elements) -> Rates:
        return lagrange_rates(orbit, disturbing, t)

    return follow_classical(start, rates, times, tolerance)


def integrate_canonical(
    start: Elements, disturbing: Disturbing, times: ArrayLike, *, tolerance: float = 1e-11
) -> tuple[Array, Array]:
    """r and v at ``times``, with no brackets, from Workbook (7.6); Inoue (36) and (37)."""
    require_single(start)
    of_state = _takes_state(disturbing)

    def derivative(t: float, y: Array) -> Array:
        steps = STEP / 4 * state_scale(y)
        near_r, near_v = np.split(stencil(y, steps).reshape(-1, 6), 2, axis=1)
        if of_state:
            values = _values_at_states(disturbing, t, near_r, near_v, start._units)
        else:
            near = Elements.from_state(near_r, near_v, start._units)
            values = _values_at_orbits(disturbing, t, near)
        by_position, by_velocity = np.split(slopes(values, steps), 2)

        r, v = y[:3], y[3:]
        gravity = -start.mu * r / (r @ r) ** 1.5
        return np.concatenate([v - by_velocity, gravity + by_position])

    return follow_state(start, derivative, times, tolerance)


def _steps(orbit: Elements) -> Array:
    """Steps that stay inside the elements' ranges, and shrink where the orbit changes quickly."""
    a_step = STEP * orbit.a
    # The stencil reaches three steps out, so a quarter of the way to a limit keeps it inside.
    e_step = min(STEP * (1 - orbit.e), orbit.e / 4)
    i_step = min(STEP, orbit.i / 4, (np.pi - orbit.i) / 4)
    # The time in which the body moves by its own distance goes as r^1.5.
    M_step = STEP * min(1.0, float(orbit.radius / orbit.a) ** 1.5)
    return np.array([a_step, e_step, i_step, STEP, STEP, M_step])


def _values_at_states(disturbing: Disturbing, t: float, r: Array, v: Array, units: Units) -> Array:
    return _on_stencil([disturbing(t, r[k], v[k]) for k in range(STENCIL_POINTS)], units)


def _values_at_orbits(disturbing: Disturbing, t: float, orbits: Elements) -> Array:
    return _on_stencil([disturbing(t, orbits[k]) for k in range(STENCIL_POINTS)], orbits._units)


def _on_stencil(returned: list[Any], units: Units) -> Array:
    """What the disturbing function returned, checked and laid out as ``slopes`` wants it."""
    values = validation.finite("the disturbing function", returned, units.of(POTENTIAL))
    if values.size != STENCIL_POINTS:
        raise ValueError(
            f"the disturbing function returns shape {values.shape[1:]}; it must return one "
            "number. For a force, use course_lib.gauss"
        )
    return values.reshape(STENCIL_SHAPE)


def _given(elements: Elements, disturbing: Disturbing | ArrayLike, t: float) -> Array:
    """The six derivatives, whether the caller gave them or the function itself."""
    if callable(disturbing):
        return partials(elements, disturbing, t)
    per_length_or_angle = elements._units.of(POTENTIAL, ACCELERATION)
    given = validation.finite("disturbing", disturbing, per_length_or_angle)
    if given.shape[-1:] != (6,):
        raise ValueError(f"disturbing has shape {given.shape}; give a function, or six derivatives")
    validation.common_shape(orbits=elements.shape, derivatives=given.shape[:-1])
    return given


def _takes_state(disturbing: Disturbing) -> bool:
    """True for disturbing(t, r, v), and false for disturbing(t, elements)."""
    parameters = signature(disturbing).parameters.values() if callable(disturbing) else []
    positional = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    required = [p for p in parameters if p.kind in positional and p.default is p.empty]
    count = len(required)
    if count not in (2, 3):
        raise ValueError(
            f"the disturbing function has {count} required arguments; write it as "
            "disturbing(t, elements) or as disturbing(t, r, v)"
        )
    return count == 3
