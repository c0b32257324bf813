"""What Gauss's and Lagrange's equations share: six rates, and following an orbit under them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import ode, validation
from course_lib._support.arrays import Array, Real, wrap
from course_lib._support.units import TIME
from course_lib.orbit.elements import Elements

ESCAPE = 1e4
"""The elements are given up once a has grown by this factor: it diverges as the orbit unbinds."""

MOST_REVOLUTIONS = 200_000
"""Some decades in a low orbit. Following them step by step takes an hour or more."""


class Rates(NamedTuple):
    """Changes of the elements: per unit time for an acceleration, outright for an impulse.

    ``sigma`` belongs to σ in M = ∫n dt + σ, so that dM/dt = n + dσ/dt. Workbook (2.5).
    """

    a: Real
    e: Real
    i: Real
    raan: Real
    argp: Real
    sigma: Real


def follow_state(
    start: Elements, derivative: Callable[[float, Array], Array], times: ArrayLike, tolerance: float
) -> tuple[Array, Array]:
    """Integrate a derivative of the six numbers (r, v)."""
    times = require_times(start, times)
    typical_speed = start.a * start.mean_motion
    y = ode.solve(
        derivative,
        np.concatenate(start.state()),
        times,
        scale=np.repeat([start.a, typical_speed], 3),
        period=float(start.period),
        tolerance=tolerance,
    )
    return y[..., :3], y[..., 3:]


def follow_classical(
    start: Elements, rates: Callable[[float, Elements], Any], times: ArrayLike, tolerance: float
) -> Elements:
    """Integrate rates of (a, e, i, Ω, ω, σ), and reduce the angles."""
    end = follow_elements(start, rates, times, tolerance)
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
    """The times in the orbit's unit, none of them more than ``MOST_REVOLUTIONS`` away."""
    times = validation.finite("times", times, start._units.of(TIME))
    reach = MOST_REVOLUTIONS * start.period
    advice = (
        f"more than {MOST_REVOLUTIONS:,} revolutions from the start, which is {reach:.3g} in the "
        "orbit's unit of time; check that unit, or average the motion"
    )
    validation.require(abs(times) <= reach, "times", times, advice)
    return times


def follow_elements(
    start: Any, rates: Callable[[float, Any], Any], times: ArrayLike, tolerance: float
) -> Any:
    """Integrate either set of elements. The sixth advances at n plus its rate."""
    kind = type(start)
    initial = start._values()[:6]
    constants = [start._units, *start._values()[7:]]  # mu, with its units, and the rest
    times = require_times(start, times)
    rates(0.0, start)  # a start at which the equations are undefined is refused at once
    last_refusal: ValueError | None = None

    def derivative(t: float, y: Array) -> Array:
        nonlocal last_refusal
        a = y[0]
        if ESCAPE * start.a < a < np.inf:
            raise ValueError(
                f"the orbit becomes unbound near t = {t:.6g} and has no ellipse after that; "
                "stop earlier, or follow the escape with integrate_cartesian"
            )
        try:
            orbit = kind(*y, *constants)
        except ValueError as refusal:
            # A trial step has left the elements' range. NaN makes the integrator try a shorter one.
            if np.isfinite(y).all():
                last_refusal = refusal
            return np.full(6, np.nan)
        undisturbed = [0, 0, 0, 0, 0, orbit.mean_motion]
        return np.add(rates(t, orbit), undisturbed)

    try:
        y = ode.solve(
            derivative,
            initial,
            times,
            scale=[start.a, 1, 1, 1, 1, 1],
            period=start.period,
            tolerance=tolerance,
        )
    except ode.Stalled as stall:
        message = str(stall)
        if kind is Elements:
            message += '; near e = 0 or sin i = 0, use the "equinoctial" form'
        if last_refusal is not None:
            message += f" (a trial step found: {last_refusal})"
        raise ValueError(message) from None
    histories = np.moveaxis(y, -1, 0)  # one for each element
    return kind(*histories, *constants)
