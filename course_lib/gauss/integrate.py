"""Integrate an orbit under any perturbing force, by Newton's law or by Gauss's equations."""

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, norm
from course_lib._support.units import ACCELERATION, Units, Wanted, units_of
from course_lib.gauss.equinoctial import rates_equinoctial
from course_lib.gauss.rates import rates_rsw
from course_lib.orbit import Elements, Equinoctial, frame_rsw, frame_tnw
from course_lib.orbit._element_set import orbit_unit
from course_lib.orbit._variation import Integration, require_single

Force: TypeAlias = Callable[[float, Array, Array], ArrayLike]
"""``force(t, r, v)``: the perturbing acceleration in inertial axes, without the central term."""


def equation_of_motion(r: Array, mu: Real, g: Array) -> Array:
    """dv/dt for a body at r, with the perturbing acceleration g. Workbook (1.9)."""
    return -mu * r / (r @ r) ** 1.5 + g


def integrate_cartesian(
    start: Elements | tuple[ArrayLike, ArrayLike],
    force: Force,
    times: ArrayLike,
    *,
    tolerance: float = 1e-12,
    max_step: float | None = None,
    mu: float | None = None,
) -> tuple[Array, Array]:
    """Position and velocity at ``times``, each (..., 3), from Newton's law. Workbook (1.9).

    Parameters
    ----------
    start : Elements or (r, v)
        One orbit at t = 0, or a position and a velocity on any conic. The body may escape.
    force : callable
        ``force(t, r, v)`` returns the perturbing acceleration along x, y, z, in the orbit's units.
    times : array_like
        In the orbit's unit of time. They may be negative and in any order.
    tolerance : float
        The relative error allowed in each step.
    max_step : float, optional
        The longest step, in the unit of ``times``. A force that is on at any of ``times`` is never
        skipped, but one that starts and stops between two of them can be. To prevent that, give a
        ``max_step`` no longer than the time for which it acts, or ask for a time while it is on.
    mu : float, optional
        GM of the central body, in length³/time². Give it only with (r, v).
    """
    orbit, initial = _orbit_and_state(start, mu)
    unit = orbit_unit(orbit, ACCELERATION)

    def derivative(t: float, y: Array) -> Array:
        r, v = y[:3], y[3:]
        g = evaluate_force(force, t, r, v, unit)
        return np.concatenate([v, equation_of_motion(r, orbit.mu, g)])

    integration = Integration(orbit, times, tolerance, max_step, force_along(force, unit))
    return integration.of_state(derivative, initial)


def integrate_elements(
    start: Elements,
    force: Force,
    times: ArrayLike,
    *,
    form: str = "equinoctial",
    tolerance: float = 1e-11,
    max_step: float | None = None,
) -> Elements:
    """The osculating elements at ``times``, from Gauss's equations. Workbook (2.1)–(2.5).

    Parameters
    ----------
    start, force, times, tolerance, max_step
        As for ``integrate_cartesian``, but ``start`` is Elements, and an escape raises ValueError.
        Without ``max_step``, a force that acts only between two of ``times`` can be skipped.
    form : {"equinoctial", "classical"}
        The elements that are integrated. "classical" raises ValueError at e = 0 and at sin i = 0.

    Examples
    --------
    >>> from course_lib import gauss, orbit
    >>> circle = orbit.Elements(7000, 0, 0, 0, 0, 0, orbit.MU_EARTH)
    >>> round(gauss.integrate_elements(circle, gauss.force_tnw(1e-6), 600).a, 2)  # km
    7001.11
    """
    validation.one_of("form", form, ("equinoctial", "classical"))
    require_single(start)
    unit = orbit_unit(start, ACCELERATION)
    equations = rates_rsw if form == "classical" else rates_equinoctial

    def rates(t: float, orbit: Any) -> Any:
        r, v = orbit.state()
        R, S, W = frame_rsw(r, v) @ evaluate_force(force, t, r, v, unit)
        return equations(orbit, R, S, W)

    initial = start if form == "classical" else Equinoctial.from_classical(start)
    integration = Integration(start, times, tolerance, max_step, force_along(force, unit))
    return integration.of_elements(rates, initial)


def force_rsw(radial: float = 0.0, transverse: float = 0.0, normal: float = 0.0) -> Force:
    """A function ``force(t, r, v)`` whose components R, S and W are constant.

    Parameters
    ----------
    radial, transverse, normal : float
        The acceleration, as plain numbers in the units of the orbit that it will act on.
    """
    return _constant_force(frame_rsw, "(radial, transverse, normal)", [radial, transverse, normal])


def force_tnw(tangential: float = 0.0, inward: float = 0.0, normal: float = 0.0) -> Force:
    """A function ``force(t, r, v)`` whose components T, N and W are constant.

    Parameters
    ----------
    tangential, inward, normal : float
        The acceleration, as plain numbers in the units of the orbit that it will act on.
    """
    return _constant_force(frame_tnw, "(tangential, inward, normal)", [tangential, inward, normal])


def _constant_force(frame: Callable[[Array, Array], Array], name: str, given: list[float]) -> Force:
    components = validation.vectors(name, given, Units().of(ACCELERATION))  # no orbit is known yet
    return partial(_in_inertial_axes, components, frame)  # Unlike a lambda, it can be pickled.


def _in_inertial_axes(components: Array, frame: Any, t: float, r: Array, v: Array) -> Array:
    return components @ frame(r, v)


def _orbit_and_state(start: Any, mu: Any) -> tuple[Elements, tuple[Array, Array]]:
    """The orbit that gives the units and sizes, and r and v. For a state, it is a circle at r."""
    if mu is None:
        require_single(start)
        return start, start.state()
    if not isinstance(start, tuple | list | np.ndarray) or len(start) != 2:
        raise ValueError(f"start is {start!r}; with mu, give a position and a velocity as (r, v)")
    units = units_of(mu, *start)
    r, v = validation.r_and_v(start[0], start[1], units)
    mu = validation.gravitational_parameter(units)
    if r.ndim > 1 or mu.ndim or not r.any():
        raise ValueError(f"r is {r}, v is {v} and mu is {mu}; give one of each, with |r| > 0")
    return Elements(norm(r), 0, 0, 0, 0, 0, mu)._remember(units), (r, v)


def force_along(force: Force, unit: Wanted) -> Callable[[Array, Array, Array], Array] | None:
    """The force as a function of many times and states, or None if it cannot switch on or off."""
    is_constant = getattr(force, "func", None) is _in_inertial_axes
    return None if is_constant else partial(evaluate_forces, force, unit=unit)


def evaluate_forces(force: Force, times: Array, r: Array, v: Array, unit: Wanted) -> Array:
    """``evaluate_force`` for k times and states. Checking them all at once is much faster."""
    points = zip(times.tolist(), r.copy(), v.copy(), strict=True)
    values = [copy(force(*point)) for point in points]  # A force may reuse its own array.
    return validation.vectors("the force", values, unit)


def evaluate_force(force: Force, t: float, r: Array, v: Array, unit: Wanted) -> Array:
    """Call the user's force, and check that it returns three finite numbers."""
    if not callable(force):
        raise ValueError(f"force is {force!r}; give a function force(t, r, v), or see force_tnw")
    acceleration = validation.finite(
        f"the force at t = {t:.6g}", force(t, r.copy(), v.copy()), unit
    )
    if acceleration.shape != (3,):
        raise ValueError(f"the force has shape {acceleration.shape}; return its x, y and z")
    return acceleration
