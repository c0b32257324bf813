"""Integrate an orbit under any perturbing force, by Newton's law or by Gauss's equations."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, Real
from course_lib._support.units import ACCELERATION, Units, Wanted
from course_lib.gauss.equinoctial import rates_equinoctial
from course_lib.gauss.rates import rates_rsw
from course_lib.orbit import Elements, Equinoctial, _variation, frame_rsw, frame_tnw
from course_lib.orbit._element_set import orbit_unit

Force: TypeAlias = Callable[[float, Array, Array], ArrayLike]
"""``force(t, r, v)``: the perturbing acceleration in inertial axes, without the central term."""


def equation_of_motion(r: Array, mu: Real, g: Array) -> Array:
    """dv/dt for a body at r, with the perturbing acceleration g. Workbook (1.9)."""
    return -mu * r / (r @ r) ** 1.5 + g


def integrate_cartesian(
    start: Elements, force: Force, times: ArrayLike, *, tolerance: float = 1e-12
) -> tuple[Array, Array]:
    """Position and velocity at ``times``, each (..., 3), from Newton's law. Workbook (1.9).

    Parameters
    ----------
    start : Elements
        One orbit, at t = 0. It may become unbound later.
    force : callable
        ``force(t, r, v)`` returns the perturbing acceleration along x, y, z, in the orbit's units.
    times : array_like
        In the orbit's unit of time. They may be negative and in any order.
    tolerance : float
        The relative error allowed in each step.
    """
    _variation.require_single(start)
    unit = orbit_unit(start, ACCELERATION)

    def derivative(t: float, y: Array) -> Array:
        r, v = y[:3], y[3:]
        g = evaluate_force(force, t, r, v, unit)
        return np.concatenate([v, equation_of_motion(r, start.mu, g)])

    return _variation.integrate_state(start, derivative, times, tolerance)


def integrate_elements(
    start: Elements,
    force: Force,
    times: ArrayLike,
    *,
    form: str = "equinoctial",
    tolerance: float = 1e-11,
) -> Elements:
    """The osculating elements at ``times``, from Gauss's equations. Workbook (2.1)–(2.5).

    Parameters
    ----------
    start, force, times, tolerance
        As for ``integrate_cartesian``, except that an orbit that becomes unbound raises ValueError.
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
    _variation.require_single(start)
    unit = orbit_unit(start, ACCELERATION)
    equations = rates_rsw if form == "classical" else rates_equinoctial

    def rates(t: float, orbit: Any) -> Any:
        r, v = orbit.state()
        R, S, W = frame_rsw(r, v) @ evaluate_force(force, t, r, v, unit)
        return equations(orbit, R, S, W)

    if form == "classical":
        return _variation.integrate_classical(start, rates, times, tolerance)
    equinoctial = Equinoctial.from_classical(start)
    return _variation.integrate_rates(equinoctial, rates, times, tolerance).classical()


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
    return lambda t, r, v: components @ frame(r, v)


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
