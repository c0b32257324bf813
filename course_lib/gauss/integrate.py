"""Follow an orbit under any force: through Gauss's equations, or through Newton's."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks, _ode
from course_lib._arrays import Array, wrap
from course_lib.gauss.equinoctial import rates_equinoctial
from course_lib.gauss.rates import rates_rsw
from course_lib.orbit import Elements, Equinoctial, frame_rsw, frame_tnw

Force: TypeAlias = Callable[[float, Array, Array], ArrayLike]
"""``force(t, r, v)``: the disturbing acceleration, in inertial axes, without the central pull."""

ESCAPE = 1e4
"""The elements are given up once a has grown by this factor: it diverges as the orbit unbinds."""


def force_rsw(radial: float = 0.0, transverse: float = 0.0, normal: float = 0.0) -> Force:
    """A force whose components R, S and W stay constant."""
    components = _checks.vectors("(radial, transverse, normal)", [radial, transverse, normal])
    return lambda t, r, v: components @ frame_rsw(r, v)


def force_tnw(tangential: float = 0.0, inward: float = 0.0, normal: float = 0.0) -> Force:
    """A force whose components T, N and W stay constant."""
    components = _checks.vectors("(tangential, inward, normal)", [tangential, inward, normal])
    return lambda t, r, v: components @ frame_tnw(r, v)


def integrate_cartesian(
    start: Elements, force: Force, times: ArrayLike, *, tolerance: float = 1e-12
) -> tuple[Array, Array]:
    """Position and velocity at ``times``, from r″ = −μr/r³ + force(t, r, v).

    ``start`` holds at t = 0. Times may be negative and in any order. The orbit may unbind.
    """
    require_single(start)

    def derivative(t: float, y: Array) -> Array:
        r, v = y[:3], y[3:]
        return np.concatenate([v, -start.mu * r / (r @ r) ** 1.5 + _evaluate(force, t, r, v)])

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

    ``form`` chooses the equations; the result is in classical elements either way.
    "equinoctial" passes through e = 0 and i = 0, where "classical" raises ValueError. Both raise
    it if the orbit unbinds. ``start`` holds at t = 0; times may be negative and in any order.
    """
    _checks.one_of("form", form, ("equinoctial", "classical"))
    require_single(start)

    def resolved(t: float, orbit: Elements | Equinoctial) -> Array:
        r, v = orbit.state()
        return frame_rsw(r, v) @ _evaluate(force, t, r, v)

    if form == "classical":
        return follow_classical(
            start, lambda t, orbit: rates_rsw(orbit, *resolved(t, orbit)), times, tolerance
        )
    return _follow(
        Equinoctial.from_classical(start),
        lambda t, orbit: rates_equinoctial(orbit, *resolved(t, orbit)),
        times,
        tolerance,
    ).classical()


def follow_state(
    start: Elements, derivative: Callable[[float, Array], Array], times: ArrayLike, tolerance: float
) -> tuple[Array, Array]:
    """Integrate a derivative of the six numbers (r, v)."""
    y = _ode.solve(
        derivative,
        np.concatenate(start.state()),
        times,
        scale=np.repeat([start.a, start.a * start.mean_motion], 3),
        period=float(start.period),
        tolerance=tolerance,
    )
    return y[..., :3], y[..., 3:]


def follow_classical(
    start: Elements, rates: Callable[[float, Elements], Any], times: ArrayLike, tolerance: float
) -> Elements:
    """Integrate rates of (a, e, i, Ω, ω, σ), and reduce the angles."""
    end = _follow(start, rates, times, tolerance)
    return end.replace(
        raan=wrap(end.raan), argp=wrap(end.argp), mean_anomaly=wrap(end.mean_anomaly)
    )


def require_single(start: Elements) -> None:
    if not isinstance(start, Elements):
        raise ValueError(
            f"start is a {type(start).__name__}; give Elements, from Elements.from_state(r, v, mu) "
            "or from an Equinoctial's .classical()"
        )
    if start.shape:
        raise ValueError(f"start holds orbits of shape {start.shape}; give one, as in start[0]")


def _follow(start: Any, rates: Callable[[float, Any], Any], times: ArrayLike, tol: float) -> Any:
    """Integrate either set of elements. The sixth advances at n plus its rate."""
    kind, values = type(start), start._values()
    first, constants = values[:6], values[6:]
    rates(0.0, start)  # a start at which the equations are undefined is refused at once
    last_refusal: list[ValueError] = []

    def derivative(t: float, y: Array) -> Array:
        if y[0] > ESCAPE * start.a and y[0] < np.inf:
            raise ValueError(
                f"the orbit becomes unbound near t = {t:.6g} and has no ellipse after that; "
                "stop earlier, or follow the escape with integrate_cartesian"
            )
        try:
            orbit = kind(*y, *constants)
        except ValueError as refusal:
            # A trial step has left the elements' range. NaN makes the integrator try a shorter one.
            if np.isfinite(y).all():
                last_refusal[:] = [refusal]
            return np.full(6, np.nan)
        return np.add(rates(t, orbit), [0, 0, 0, 0, 0, orbit.mean_motion])

    try:
        y = _ode.solve(
            derivative,
            first,
            times,
            scale=[start.a, 1, 1, 1, 1, 1],
            period=start.period,
            tolerance=tol,
        )
    except _ode.Stalled as stall:
        cause = f" (a trial step found: {last_refusal[0]})" if last_refusal else ""
        advice = '; near e = 0 or sin i = 0, use the "equinoctial" form' if kind is Elements else ""
        raise ValueError(f"{stall}{advice}{cause}") from None
    return kind(*np.moveaxis(y, -1, 0), *constants)


def _evaluate(force: Force, t: float, r: Array, v: Array) -> Array:
    if not callable(force):
        raise ValueError(f"force is {force!r}; give a function force(t, r, v), or see force_tnw")
    acceleration = _checks.finite(f"the force at t = {t:.6g}", force(t, r.copy(), v.copy()))
    if acceleration.shape != (3,):
        raise ValueError(f"the force has shape {acceleration.shape}; return its x, y and z")
    return acceleration
