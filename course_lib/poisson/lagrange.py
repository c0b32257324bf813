"""Lagrange's planetary equations, for any disturbing function.

Write a disturbing function as ``disturbing(t, elements)`` or as ``disturbing(t, r, v)``. It takes
one orbit at a time and returns minus the perturbing potential energy per unit mass, in
length²/time². Its gradient with respect to position is the perturbing acceleration.

If it depends on v, the equations of motion are Workbook (7.6); Inoue (36) and (37). Then v is the
momentum per unit mass and not dr/dt, so the elements of (r, v) are not the osculating elements.
"""

from collections.abc import Callable
from inspect import Parameter, signature
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, norm, plain, scaled
from course_lib._support.progress import tracked
from course_lib._support.units import ACCELERATION, POTENTIAL, TIME, plain_numbers
from course_lib.orbit import Elements
from course_lib.orbit._element_set import inherit_units, orbit_unit
from course_lib.orbit._variation import Integration, Rates, require_single
from course_lib.poisson._differences import STENCIL_SHAPE, STEP, derivatives, state_scale, stencil
from course_lib.poisson.direct import SIXTH, brackets, require_nonsingular

Disturbing: TypeAlias = Callable[..., Any]
OFF_PATH = np.array([2e-5, 3e-5, 5e-5])  # a small step in no special direction, as a fraction of r


def lagrange_equations(a: Real, e: Real, i: Real, n: Real, eta: Real, R: Array) -> tuple[Real, ...]:
    """The rates of a, e, i, Ω, ω and χ. Workbook (7.1); Inoue (73)–(78).

    ``R`` holds the partial derivatives of the disturbing function: R_a is ∂R/∂a, and so on.
    """
    R_a, R_e, R_i, R_raan, R_argp, R_M = R
    h = n * a**2 * eta
    da = 2 / (n * a) * R_M
    de = eta / (n * a**2 * e) * (eta * R_M - R_argp)
    di = (np.cos(i) * R_argp - R_raan) / (h * np.sin(i))
    draan = R_i / (h * np.sin(i))
    dargp = eta / (n * a**2 * e) * R_e - np.cos(i) / (h * np.sin(i)) * R_i
    dchi = -(eta**2) / (n * a**2 * e) * R_e - 2 / (n * a) * R_a
    return da, de, di, draan, dargp, dchi


def lagrange_rates(elements: Elements, disturbing: Disturbing | ArrayLike, t: float = 0.0) -> Rates:
    """The rates of the elements, from the Poisson brackets. Workbook (6.2); Inoue (28) and (42).

    The sixth rate, ``sigma``, is that of χ in M = ∫n dt + χ, as in Gauss's equations.

    Parameters
    ----------
    elements : Elements
        The orbit, with e > 0 and sin i > 0.
    disturbing : callable or array_like, shape (..., 6)
        The disturbing function, in length²/time², or its partial derivatives (see ``partials``).
    t : float
        The time that is passed to the disturbing function, in the orbit's unit of time.

    Examples
    --------
    >>> from course_lib import orbit, poisson
    >>> start = orbit.Elements(1, 0.6, 0.5, 0, 0, 1, mu=1)
    >>> round(poisson.lagrange_rates(start, lambda t, elements: 0.03 * elements.e).argp, 9)
    0.04
    """
    matrix = brackets(elements)
    R = _partials_of(elements, disturbing, t)
    rates = -np.einsum("...cd,...d->c...", matrix, R)  # −Σ (c, d) ∂R/∂d, for each c
    return Rates(*map(plain, rates))


def lagrange_rates_written_out(
    elements: Elements, disturbing: Disturbing | ArrayLike, t: float = 0.0
) -> Rates:
    """The rates of the elements, from the usual form of Lagrange's equations. Workbook (7.1).

    Parameters
    ----------
    elements, disturbing, t
        As for ``lagrange_rates``, which gives the same result.
    """
    require_nonsingular(elements)
    R = np.moveaxis(_partials_of(elements, disturbing, t), -1, 0)
    a, e, i, n = elements.a, elements.e, elements.i, elements.mean_motion
    return Rates(*map(plain, lagrange_equations(a, e, i, n, elements.eta, R)))


def partials(
    elements: Elements, disturbing: Disturbing, t: float = 0.0, sixth: str = "mean_anomaly"
) -> Array:
    """The partial derivatives, (..., 6), of a disturbing function with respect to the elements.

    They appear in Workbook (6.2) and (7.1); Inoue (30) and (38). Finite differences give them to
    about 1e-12 of the function, but less accurately for e and i when e or sin i is below 0.01.

    Parameters
    ----------
    elements, disturbing, t
        As for ``lagrange_rates``, but ``disturbing`` must be a function.
    sixth : {"mean_anomaly", "tau"}
        The sixth element, M or τ. It is held fixed in the derivative with respect to a.
    """
    validation.one_of("sixth", sixth, SIXTH)
    require_nonsingular(elements)
    takes_state = _takes_state(disturbing)
    t = plain_numbers("t", t, orbit_unit(elements, TIME))
    result = np.empty((*elements.shape, 6))
    for index in tracked(list(np.ndindex(elements.shape)), "derivatives"):
        orbit = elements[index] if index else elements
        steps = _steps(orbit)
        a, e, i, raan, argp, M = stencil(np.array(orbit._values()[:6]), steps).reshape(-1, 6).T
        near = orbit.replace(a=a, e=e, i=i, raan=raan, argp=argp, mean_anomaly=M)
        arguments = near.state() if takes_state else (near,)
        values = _values(disturbing, repeat(t), arguments, orbit).reshape(STENCIL_SHAPE)
        result[index] = derivatives(values, steps)
    if sixth == "tau":
        # M = n(t − τ), and n depends on a: ∂M/∂a = −3M/(2a) and ∂M/∂τ = −n.
        R_M = result[..., 5]
        result[..., 0] -= 1.5 * elements.mean_anomaly / elements.a * R_M
        result[..., 5] = -elements.mean_motion * R_M
    return result


def integrate_lagrange(
    start: Elements,
    disturbing: Disturbing,
    times: ArrayLike,
    *,
    tolerance: float = 1e-10,
    max_step: float | None = None,
) -> Elements:
    """The elements at ``times``, from Lagrange's equations. Workbook (6.2); Inoue (28).

    Parameters
    ----------
    start : Elements
        One orbit, at t = 0, with e > 0 and sin i > 0.
    disturbing : callable
        ``disturbing(t, elements)`` or ``disturbing(t, r, v)``, in length²/time².
    times : array_like
        In the orbit's unit of time. They may be negative and in any order.
    tolerance, max_step : float
        The relative error allowed in each step, and the longest step. A disturbance that acts only
        between two of ``times`` can be skipped, unless it lasts at least ``max_step``.
    """
    integration = _integration(start, disturbing, times, tolerance, max_step)
    return integration.of_elements(lambda t, orbit: lagrange_rates(orbit, disturbing, t), start)


def integrate_canonical(
    start: Elements,
    disturbing: Disturbing,
    times: ArrayLike,
    *,
    tolerance: float = 1e-11,
    max_step: float | None = None,
) -> tuple[Array, Array]:
    """r and v at ``times``, from Hamilton's equations. Workbook (7.6); Inoue (36) and (37).

    Parameters
    ----------
    start, disturbing, times, tolerance, max_step
        As for ``integrate_lagrange``, but the orbit may be circular or equatorial.
    """
    integration = _integration(start, disturbing, times, tolerance, max_step)
    takes_state = _takes_state(disturbing)

    def derivative(t: float, y: Array) -> Array:
        steps = STEP / 4 * state_scale(y)
        near_r, near_v = np.split(stencil(y, steps).reshape(-1, 6), 2, axis=1)
        arguments = _arguments(takes_state, near_r, near_v, start)
        values = _values(disturbing, repeat(t), arguments, start).reshape(STENCIL_SHAPE)
        by_position, by_velocity = np.split(derivatives(values, steps), 2)

        r, v = y[:3], y[3:]
        gravity = -start.mu * r / (r @ r) ** 1.5
        return np.concatenate([v - by_velocity, gravity + by_position])

    return integration.of_state(derivative, start.state())


def _integration(
    start: Elements, disturbing: Disturbing, times: ArrayLike, tolerance: float, max_step: Any
) -> Integration:
    require_single(start)
    takes_state = _takes_state(disturbing)

    def force(times: Array, r: Array, v: Array) -> Array:
        """R/r shows whether the force is on. On the path itself, R might be zero even then."""
        arguments = _arguments(takes_state, r + scaled(norm(r), OFF_PATH), v.copy(), start)
        return (_values(disturbing, times.tolist(), arguments, start) / norm(r))[:, None]

    return Integration(start, times, tolerance, max_step, force)


def _arguments(takes_state: bool, r: Array, v: Array, orbit: Elements) -> tuple[Any, ...]:
    return (r, v) if takes_state else (inherit_units(Elements.from_state(r, v, orbit.mu), orbit),)


def _steps(orbit: Elements) -> Array:
    """Steps that stay inside the elements' ranges, and shrink where the orbit changes quickly."""
    a_step = STEP * orbit.a
    # The stencil is three steps long, so a step is at most a quarter of the distance to a limit.
    e_step = min(STEP * (1 - orbit.e), orbit.e / 4)
    i_step = min(STEP, orbit.i / 4, (np.pi - orbit.i) / 4)
    # The time that the body takes to move a distance r is proportional to r^1.5.
    M_step = STEP * min(1.0, float(orbit.radius / orbit.a) ** 1.5)
    return np.array([a_step, e_step, i_step, STEP, STEP, M_step])


def _values(disturbing: Disturbing, times: Any, arguments: Any, orbit: Elements) -> Array:
    """The disturbing function at many points. ``arguments`` is (r, v) or (orbits,)."""
    returned = [disturbing(*point) for point in zip(times, *arguments, strict=False)]
    values = validation.finite("the disturbing function", returned, orbit_unit(orbit, POTENTIAL))
    if values.size != len(returned):
        raise ValueError(
            f"the disturbing function returns shape {values.shape[1:]}; it must return one "
            "number. For a force, use course_lib.gauss"
        )
    return values.ravel()


def _partials_of(elements: Elements, disturbing: Disturbing | ArrayLike, t: float) -> Array:
    """The six partial derivatives: computed if ``disturbing`` is a function, or else checked."""
    if callable(disturbing):
        return partials(elements, disturbing, t)
    per_length_or_angle = orbit_unit(elements, POTENTIAL, ACCELERATION)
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
