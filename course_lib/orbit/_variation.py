"""What Gauss's and Lagrange's equations share: the six rates, and their integration."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import ode, validation
from course_lib._support.arrays import Array, Real, wrap
from course_lib._support.units import TIME, Wanted
from course_lib.orbit._element_set import orbit_unit
from course_lib.orbit.elements import Elements

ESCAPE_FACTOR = 1e4  # a diverges as the body escapes, so stop when it has grown by this factor
MAX_REVOLUTIONS = 200_000  # a few decades in a low orbit, which take an hour or more to integrate
MAX_STEPS = 10_000_000  # about the same amount of work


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


@dataclass(frozen=True)
class Integration:
    """What every integrator shares. The orbit ``start`` gives the units and the natural sizes.

    ``force(times, r, v)`` is the user's acceleration at many times, so that no step can skip it.
    """

    start: Elements
    times: ArrayLike
    tolerance: float
    max_step: float | None = None
    force: Callable[[Array, Array, Array], Array] | None = None
    origin: float = 0.0  # added to the times that ``force`` is given

    def of_state(
        self, derivative: Callable[[float, Array], Array], initial: Any, **options: Any
    ) -> tuple[Array, Array]:
        """Position and velocity, given the derivative of the state vector and its initial r, v."""
        a, n = self.start.a, self.start.mean_motion
        scale = np.repeat([a, a * n], 3)  # a typical distance and speed
        y = self._solve(derivative, np.concatenate(initial), _r_and_v, scale=scale, **options)
        return _r_and_v(y)

    def of_elements(self, rates: Callable[[float, Any], Any], initial: Any) -> Elements:
        """Integrate classical or equinoctial elements. n is added to the sixth rate."""
        names = list(initial.__dataclass_fields__)[:6]
        rates(0.0, initial)  # raises an error at once if the equations are singular at the start
        last_error = ""

        def orbit_with(y: Array) -> Any:
            return initial.replace(**dict(zip(names, np.moveaxis(y, -1, 0), strict=True)))

        def derivative(t: float, y: Array) -> Array:
            nonlocal last_error
            try:
                orbit = orbit_with(y)
            except ValueError as error:
                # A trial step has left the elements' range. NaN makes scipy try a shorter one.
                if np.isfinite(y).all():
                    last_error = f" (a trial step found: {error})"
                return np.full(6, np.nan)
            return np.add(rates(t, orbit), [0, 0, 0, 0, 0, orbit.mean_motion])

        def require_bound(solver: Any) -> None:
            if solver.y[0] > ESCAPE_FACTOR * initial.a:
                raise ValueError(
                    f"the orbit becomes unbound near t = {solver.t:.6g} and has no ellipse after "
                    "that; stop earlier, or follow the escape with integrate_cartesian"
                )

        is_classical = isinstance(initial, Elements)
        options = {"scale": [initial.a, 1, 1, 1, 1, 1], "check": require_bound}
        try:
            y = self._solve(
                derivative, initial._values()[:6], lambda y: orbit_with(y).state(), **options
            )
        except ode.Stalled as stall:
            advice = '; near e = 0 or sin i = 0, use the "equinoctial" form' if is_classical else ""
            raise ValueError(f"{stall}{advice}{last_error}") from None
        if not is_classical:
            return orbit_with(y).classical()
        y[..., 3:] = wrap(y[..., 3:])  # Ω, ω and M
        return orbit_with(y)

    def _solve(self, derivative: Any, initial: Any, state_of: Any, **options: Any) -> Array:
        start, force, gravity = self.start, self.force, self.start.mu / self.start.a**2
        times = require_times(start, self.times)
        options["max_step"] = require_max_step(self.max_step, times, orbit_unit(start, TIME))
        if force:
            options["force"] = lambda t, y: force(self.origin + t, *state_of(y)) / gravity
        period = float(start.period)
        return ode.solve(
            derivative, initial, times, period=period, tolerance=self.tolerance, **options
        )


def _r_and_v(y: Array) -> tuple[Array, Array]:
    return y[..., :3], y[..., 3:]


def require_single(start: Any) -> None:
    if not isinstance(start, Elements):
        raise ValueError(
            f"start is a {type(start).__name__}; give Elements, from Elements.from_state(r, v, mu) "
            "or from an Equinoctial's .classical(). integrate_cartesian also takes (r, v) with mu="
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


def require_max_step(max_step: Any, times: Array, unit: Wanted) -> float:
    if max_step is None or (isinstance(max_step, float) and max_step == np.inf):
        return np.inf
    max_step = validation.number("max_step", max_step, unit)
    shortest = abs(times).max(initial=0) / MAX_STEPS
    advice = f"too short; give more than {shortest:.3g}, which makes {MAX_STEPS:,} steps"
    validation.require(max_step > shortest, "max_step", max_step, advice)
    return max_step
