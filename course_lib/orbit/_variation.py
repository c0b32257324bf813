"""What Gauss's and Lagrange's equations share: the six rates, and their integration."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import ode, validation
from course_lib._support.arrays import Array, Real, wrap
from course_lib._support.units import TIME
from course_lib.orbit._element_set import orbit_unit
from course_lib.orbit.elements import Elements

ESCAPE_FACTOR = 1e4  # a diverges as the body escapes, so stop when it has grown by this factor
MAX_REVOLUTIONS = 200_000  # a few decades in a low orbit, which take an hour or more to integrate


class Rates(NamedTuple):
    """The rates of the elements under an acceleration, or their changes after an impulse.

    Parameters
    ----------
    a, e : float or ndarray
        Rates, per unit of time. ``a`` is in the orbit's unit of length.
    i, raan, argp, sigma : float or ndarray
        Radians per unit of time. σ is defined by M = ∫n dt + σ. Workbook (2.5).
    """

    a: Real
    e: Real
    i: Real
    raan: Real
    argp: Real
    sigma: Real


def integrate_state(
    start: Elements, derivative: Callable[[float, Array], Array], times: ArrayLike, tolerance: float
) -> tuple[Array, Array]:
    """Position and velocity at ``times``, given the derivative of the state vector (r, v)."""
    times = require_times(start, times)
    initial = np.concatenate(start.state())
    scale = np.repeat([start.a, start.a * start.mean_motion], 3)  # a typical distance and speed
    y = ode.solve(
        derivative, initial, times, scale=scale, period=float(start.period), tolerance=tolerance
    )
    return y[..., :3], y[..., 3:]


def integrate_classical(
    start: Elements, rates: Callable[[float, Elements], Any], times: ArrayLike, tolerance: float
) -> Elements:
    """Integrate rates of (a, e, i, Ω, ω, σ), and reduce the angles to [0, 2π)."""
    end = integrate_rates(start, rates, times, tolerance)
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


def require_times(start: Any, times: ArrayLike) -> Array:
    """The times in the orbit's unit, none of them more than ``MAX_REVOLUTIONS`` away."""
    times = validation.finite("times", times, orbit_unit(start, TIME))
    limit = MAX_REVOLUTIONS * start.period
    advice = (
        f"more than {MAX_REVOLUTIONS:,} revolutions from the start, which is {limit:.3g} in the "
        "orbit's unit of time; check that unit, or average the motion"
    )
    validation.require(abs(times) <= limit, "times", times, advice)
    return times


def integrate_rates(
    start: Any, rates: Callable[[float, Any], Any], times: ArrayLike, tolerance: float
) -> Any:
    """Integrate classical or equinoctial elements. The mean motion is added to the sixth rate."""
    names = list(start.__dataclass_fields__)[:6]
    times = require_times(start, times)
    rates(0.0, start)  # raises an error at once if the equations are singular at the start
    last_error: ValueError | None = None

    def orbit_with(values: Array) -> Any:
        return start.replace(**dict(zip(names, values, strict=True)))

    def derivative(t: float, y: Array) -> Array:
        nonlocal last_error
        if ESCAPE_FACTOR * start.a < y[0] < np.inf:
            raise ValueError(
                f"the orbit becomes unbound near t = {t:.6g} and has no ellipse after that; "
                "stop earlier, or follow the escape with integrate_cartesian"
            )
        try:
            orbit = orbit_with(y)
        except ValueError as error:
            # A trial step has left the elements' range. NaN makes the integrator try a shorter one.
            if np.isfinite(y).all():
                last_error = error
            return np.full(6, np.nan)
        unperturbed = [0, 0, 0, 0, 0, orbit.mean_motion]
        return np.add(rates(t, orbit), unperturbed)

    initial, scale = start._values()[:6], [start.a, 1, 1, 1, 1, 1]
    try:
        y = ode.solve(
            derivative, initial, times, scale=scale, period=start.period, tolerance=tolerance
        )
    except ode.Stalled as stall:
        message = str(stall)
        if isinstance(start, Elements):
            message += '; near e = 0 or sin i = 0, use the "equinoctial" form'
        if last_error is not None:
            message += f" (a trial step found: {last_error})"
        raise ValueError(message) from None
    return orbit_with(np.moveaxis(y, -1, 0))
