"""Follow an orbit under any force: through Gauss's equations, or through Newton's."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib._support.units import ACCELERATION, Units, Wanted
from course_lib.gauss.equinoctial import EquinoctialRates, rates_equinoctial
from course_lib.gauss.rates import Rates, rates_rsw
from course_lib.orbit import Elements, Equinoctial, frame_rsw, frame_tnw
from course_lib.orbit._variation import (
    follow_classical,
    follow_elements,
    follow_state,
    require_single,
)

Force: TypeAlias = Callable[[float, Array, Array], ArrayLike]
"""``force(t, r, v)``: the disturbing acceleration, in inertial axes, without the central pull."""

NO_ORBIT_YET = Units().of(ACCELERATION)


def force_rsw(radial: float = 0.0, transverse: float = 0.0, normal: float = 0.0) -> Force:
    """A force whose components R, S and W stay constant."""
    components = validation.vectors(
        "(radial, transverse, normal)", [radial, transverse, normal], NO_ORBIT_YET
    )
    return lambda t, r, v: components @ frame_rsw(r, v)


def force_tnw(tangential: float = 0.0, inward: float = 0.0, normal: float = 0.0) -> Force:
    """A force whose components T, N and W stay constant."""
    components = validation.vectors(
        "(tangential, inward, normal)", [tangential, inward, normal], NO_ORBIT_YET
    )
    return lambda t, r, v: components @ frame_tnw(r, v)


def integrate_cartesian(
    start: Elements, force: Force, times: ArrayLike, *, tolerance: float = 1e-12
) -> tuple[Array, Array]:
    """Position and velocity at ``times``, from r″ = −μr/r³ + force(t, r, v). Workbook (1.9).

    ``start`` holds at t = 0. Times may be negative and in any order. The orbit may unbind.
    """
    require_single(start)

    def derivative(t: float, y: Array) -> Array:
        r, v = y[:3], y[3:]
        gravity = -start.mu * r / (r @ r) ** 1.5
        return np.concatenate(
            [v, gravity + evaluate_force(force, t, r, v, start._units.of(ACCELERATION))]
        )

    return follow_state(start, derivative, times, tolerance)


def integrate_elements(
    start: Elements,
    force: Force,
    times: ArrayLike,
    *,
    form: str = "equinoctial",
    tolerance: float = 1e-11,
) -> Elements:
    """The osculating elements at ``times``, from Gauss's equations under force(t, r, v).

    The equations are Workbook (2.1)–(2.5), in the ``form`` chosen; the result is in classical
    elements either way. "equinoctial" passes through e = 0 and i = 0, where "classical" raises
    ValueError. Both raise it if the orbit unbinds. ``start`` holds at t = 0; times may be negative
    and in any order.
    """
    validation.one_of("form", form, ("equinoctial", "classical"))
    require_single(start)

    def resolved(t: float, orbit: Elements | Equinoctial) -> Array:
        r, v = orbit.state()
        return frame_rsw(r, v) @ evaluate_force(force, t, r, v, start._units.of(ACCELERATION))

    def classical_rates(t: float, orbit: Elements) -> Rates:
        R, S, W = resolved(t, orbit)
        return rates_rsw(orbit, R, S, W)

    def equinoctial_rates(t: float, orbit: Equinoctial) -> EquinoctialRates:
        R, S, W = resolved(t, orbit)
        return rates_equinoctial(orbit, R, S, W)

    if form == "classical":
        return follow_classical(start, classical_rates, times, tolerance)
    path = follow_elements(Equinoctial.from_classical(start), equinoctial_rates, times, tolerance)
    return path.classical()


def evaluate_force(force: Force, t: float, r: Array, v: Array, unit: Wanted) -> Array:
    """What somebody's force returns, checked."""
    if not callable(force):
        raise ValueError(f"force is {force!r}; give a function force(t, r, v), or see force_tnw")
    acceleration = validation.finite(
        f"the force at t = {t:.6g}", force(t, r.copy(), v.copy()), unit
    )
    if acceleration.shape != (3,):
        raise ValueError(f"the force has shape {acceleration.shape}; return its x, y and z")
    return acceleration
