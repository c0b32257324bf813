"""Predicting a satellite's position and velocity, by four methods. Workbook chapters 10 and 11."""

import cmath
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, norm, rotated
from course_lib._support.units import KM_PER_SECOND_SQUARED, RADIAN, TIME
from course_lib.gauss.integrate import Force, evaluate_force, force_along
from course_lib.orbit import Elements
from course_lib.orbit._variation import Integration, require_max_step, require_times
from course_lib.satellite.analytic.theory import first_order_elements
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.environment.forces import (
    ExternalForces,
    Forces,
    fast_perturbation,
    require_forces,
    require_plain_field,
)
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from course_lib.satellite.gravity.field import Field, require_earth
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators import mean_orbit, picard
from course_lib.satellite.propagators.averaging import EX, EY, A
from course_lib.satellite.propagators.burns import Burn, Coast, coast_between_burns, in_order
from course_lib.satellite.propagators.closed_form import closed_form
from course_lib.satellite.propagators.impact import require_above_surface

METHODS = ("matsushima", "closed-form", "averaged", "cowell")
ANALYTIC_METHODS = METHODS[:2]
CLOSED_FORM_LIMIT = 0.02  # the largest fraction by which its a may differ from the synchronous a
MOST_YEARS = 10_000  # The averaged method takes some minutes to go so far.
ON_SURFACE = 1e-9  # a fraction of the radius, which allows for rounding at a launch or a landing


def newtons_law(r: Array, theta: float, field: Field) -> Array:
    """The acceleration −μr/r³ + g that Cowell's method integrates. Workbook chapter 10.

    r is an inertial position. The harmonics give g in Earth-fixed axes, which have rotated through
    the angle θ. So we rotate r into those axes, and rotate g back.
    """
    g = rotated(field.disturbing_acceleration(rotated(r, -theta)), theta)
    return -field.mu * r / norm(r) ** 3 + g


def cowell(
    start: Elements,
    times: Array,
    field: Field,
    angle: float,
    tolerance: float = 1e-12,
    external: ExternalForces | None = None,
    extra: Force | None = None,
    max_step: float | None = None,
    thrust: Force | None = None,
    now: float = 0.0,
) -> tuple[Array, Array]:
    """Cowell's method: integrate ``newtons_law``, plus any external forces, from θ = ``angle``.

    For speed, the law is written out here with Python floats and with x + iy in place of x and y.
    The times count from ``now``.
    """

    def derivative(t: float, state: Array) -> Array:
        x, y, z, vx, vy, vz = state.tolist()
        rotation = cmath.exp(1j * (angle + field.rotation_rate * t))
        g_xy, g_z = fast_perturbation(t, complex(x, y), z, rotation, field, external)
        r_squared = x * x + y * y + z * z
        k = -field.mu / r_squared**1.5  # −μ/r³
        rates = np.array([vx, vy, vz, k * x + g_xy.real, k * y + g_xy.imag, k * z + g_z])
        if extra:
            # The last step ends underground, where a model of the air may fail. Use the surface.
            r = state[:3] * max(1, (1 + ON_SURFACE) * field.radius / r_squared**0.5)
            rates[3:] += evaluate_force(extra, float(now + t), r, state[3:], KM_PER_SECOND_SQUARED)
        if thrust:
            rates[3:] += thrust(t, state[:3], state[3:])
        return rates

    force = force_along(extra, KM_PER_SECOND_SQUARED) if extra else None
    integration = Integration(start, times, tolerance, max_step, force, now)
    check = partial(require_above_surface, field.radius, now)
    return integration.of_state(derivative, start.state(), check=check)


def propagate(
    r0: ArrayLike,
    v0: ArrayLike,
    times: ArrayLike,
    method: str = "averaged",
    field: Field = EGM96,
    rotation_angle: float = 0.0,
    *,
    start: Any = None,
    forces: Forces | None = None,
    burns: Iterable[Burn] = (),
    max_step: float | None = None,
) -> tuple[Array, Array]:
    """A satellite's inertial positions (km) and velocities (km/s), each of shape (len(times), 3).

    Parameters
    ----------
    r0, v0 : array_like, shape (3,)
        The inertial position (km) and velocity (km/s) at t = 0.
    times : array_like
        Seconds, of either sign and in any order: up to 10,000 years, or for "cowell" up to
        200,000 revolutions.
    method : {"averaged", "cowell", "closed-form", "matsushima"}
        All but "cowell" need a near-synchronous orbit: a mean motion within 2 % of the planet's
        rotation rate, e ≤ 0.1 and i ≤ 90°.

        - "averaged" integrates the mean elements, Workbook (11.6). It is accurate for decades.
          An extra force may change at any moment, so with one it integrates Newton's law instead.
        - "cowell" integrates Newton's law with DOP853. It is the reference for the others, and
          takes any ellipse. If the satellite reaches the surface, it raises ``Impact``.
        - "closed-form" is a formula in the time, accurate for about 100 days.
        - "matsushima" is the first-order theory, Workbook (10.1); Matsushima (5-44). It omits the
          drift in longitude, and needs e > 0 and i > 0.
    field : Field
        The planet's gravity field: μ, radius, rotation rate and harmonics.
    rotation_angle : float
        The angle from the x axis to Greenwich at t = 0, in radians. Omit it if you give ``start``.
    start : date, optional
        The date of t = 0, for "averaged" or "cowell", about the Earth. It switches on ``forces``.
    forces : Forces, optional
        For "averaged" or "cowell". The Sun, the Moon and radiation pressure need ``start``.
    burns : iterable of Burn
        Manoeuvres at t ≥ 0. Every method uses "cowell" while a finite burn lasts.
    max_step : float, optional
        The longest step, in seconds. An extra force that acts only between two of
        ``times`` can be skipped, unless it lasts at least this long. A ``Burn`` is never skipped.

    Examples
    --------
    >>> from course_lib.satellite import propagate, synchronous_state
    >>> r, v = propagate(*synchronous_state(0.0), [0, 21541])  # a quarter of a revolution
    >>> r.round(-2).astype(int).tolist()
    [[42200, 0, 0], [0, 42200, 0]]
    """
    validation.one_of("method", method, METHODS)
    require_plain_field(field)
    r0, v0 = validation.r_and_v(r0, v0, field._units, suffix="0")
    orbit = Elements.from_state(r0, v0, field.mu)
    times = validation.finite("times", times, field._units.of(TIME))
    angle = validation.finite("rotation_angle", rotation_angle, RADIAN)
    if orbit.shape or angle.shape:
        raise ValueError("propagate follows one satellite; give one r0, v0 and rotation_angle")
    advice = f"more than {MOST_YEARS:,} years from the start; check that the unit is seconds"
    validation.require(abs(times) <= MOST_YEARS * YEAR, "times", times, advice)
    if method == "cowell":
        require_times(orbit, times)
    advice = f"below the surface, of radius {field.radius} km; check that the units are km and km/s"
    validation.require(norm(r0) > (1 - ON_SURFACE) * field.radius, "|r0|", norm(r0), advice)
    max_step = require_max_step(max_step, times, field._units.of(TIME))
    burns = in_order(burns)
    if burns:
        advice = "before t = 0; start earlier, or leave that burn out"
        validation.require(burns[0].time >= 0, "a burn's time", burns[0].time, advice)

    external = None
    if start is not None or forces is not None:
        forces = require_forces(forces)
        _require_usable(forces, method, field, dated=start is not None)
    if start is not None:
        angle = sun_moon.rotation_at_start(start, times, angle)
        epoch = sun_moon.require_start(start)
        sun_moon.require_within_dates(epoch + times / DAY, "times", times)
        first, last = float(times.min(initial=0)), float(times.max(initial=0))
        external = ExternalForces.between(forces, epoch, first, last)
    extra = forces.extra if forces else None
    coast = propagator(method, field, float(angle), external, extra, max_step)
    return coast_between_burns(coast, orbit, 0.0, times, burns)


def _require_usable(forces: Forces, method: str, field: Field, dated: bool) -> None:
    needs_date = forces.sun or forces.moon or forces.radiation
    if needs_date or (dated and any(harmonic.order for harmonic in field.harmonics)):
        require_earth(field)
    if method in ANALYTIC_METHODS and (dated or forces.extra):
        advice = 'and has no Sun or Moon; use "averaged" or "cowell"'
        raise ValueError(f"method is {method!r}, which takes no extra force {advice}")
    if needs_date and not dated:
        raise ValueError(
            'the Sun and Moon need a date; give one, as in start="2026-01-01", or switch them off '
            "with Forces(sun=False, moon=False, radiation=False)"
        )


def propagator(
    method: str, field: Field, angle: float, sky: Any, extra: Force | None, max_step: Any = None
) -> Coast:
    """The motion between burns, or during one. ``sky`` is the ``ExternalForces``, if any."""

    def coast(orbit: Elements, now: float, times: Array, thrust: Any) -> tuple[Array, Array]:
        # From here on, time is counted from ``now``.
        since = times - now
        theta = angle + field.rotation_rate * now
        external = replace(sky, origin=now) if sky else None
        if method != "cowell" and not thrust:
            mean_orbit.require_near_synchronous(orbit, field)
        if method == "cowell" or thrust or extra:
            tolerance = 1e-12 if method == "cowell" else 1e-10  # still better than averaging
            options = external, extra, max_step, thrust, now
            return cowell(orbit, since, field, theta, tolerance, *options)
        _require_clearance(orbit.a * (1 - orbit.e), field)
        if method == "matsushima":
            return first_order_elements(orbit, since, field, theta).state()
        mean = mean_orbit.to_mean(orbit, np.asarray(theta), field, external)
        if method == "closed-form":
            mean = closed_form(mean, since, field)
            in_range = abs(mean[..., A] / field.synchronous_radius - 1) < CLOSED_FORM_LIMIT
            advice = 'too far for the closed form; use "averaged"'
            validation.require(in_range, "times", times, advice)
        else:
            mean = picard.integrate_mean_elements(mean, since, field, external)
        _require_clearance(mean[..., A] * (1 - np.hypot(mean[..., EX], mean[..., EY])), field)
        thetas = theta + field.rotation_rate * since
        return mean_orbit.to_state(mean, thetas, field, external, since)

    return coast


def _require_clearance(pericentre: Any, field: Field) -> None:
    advice = f'below the surface, of radius {field.radius} km; "cowell" finds the time of impact'
    validation.require(pericentre > field.radius, "the pericentre distance", pericentre, advice)
