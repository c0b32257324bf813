"""Predicting a satellite's position and velocity, by four methods. Workbook chapters 10 and 11."""

import cmath
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import ode, validation
from course_lib._support.arrays import TURN, Array, norm
from course_lib._support.units import LENGTH, RADIAN, SPEED, TIME
from course_lib.orbit import Elements
from course_lib.orbit._variation import integrate_state, require_times
from course_lib.satellite.analytic.theory import first_order_elements
from course_lib.satellite.coordinates import rotated
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.environment.forces import (
    ExternalForces,
    Forces,
    fast_perturbation,
    has_extra,
    require_forces,
    require_plain_field,
)
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators import mean_orbit, picard
from course_lib.satellite.propagators.averaging import A, mean_rates
from course_lib.satellite.propagators.burns import Burn, coast_between_burns, in_order
from course_lib.satellite.propagators.closed_form import closed_form

METHODS = ("matsushima", "closed-form", "averaged", "cowell")
ANALYTIC_METHODS = METHODS[:2]
CLOSED_FORM_LIMIT = 0.02  # the largest fraction by which its a may differ from the synchronous a
MOST_YEARS = 10_000  # The averaged method takes some minutes to go so far.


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
) -> tuple[Array, Array]:
    """Cowell's method: integrate ``newtons_law``, plus any external forces, from θ = ``angle``.

    For speed, the law is written out here with Python floats and with x + iy in place of x and y.
    """
    extra = external.extra if has_extra(external) else None

    def derivative(t: float, state: Array) -> Array:
        x, y, z, vx, vy, vz = state.tolist()
        rotation = cmath.exp(1j * (angle + field.rotation_rate * t))
        g_xy, g_z = fast_perturbation(t, complex(x, y), z, rotation, field, external)
        k = -field.mu / (x * x + y * y + z * z) ** 1.5  # −μ/r³
        rates = np.array([vx, vy, vz, k * x + g_xy.real, k * y + g_xy.imag, k * z + g_z])
        if extra:
            rates[3:] += extra(t, state[:3], state[3:])
        return rates

    return integrate_state(start, derivative, times, tolerance)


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
        All but "cowell" need a near-synchronous orbit: a mean motion within 2 % of the Earth's
        rotation rate, e ≤ 0.1 and i ≤ 90°.

        - "averaged" integrates the mean elements, Workbook (11.6). It is accurate for decades.
        - "cowell" integrates Newton's law with DOP853. It is the reference for the others, and
          takes any ellipse that stays above the surface.
        - "closed-form" is a formula in the time, accurate for about 100 days.
        - "matsushima" is the first-order theory, Workbook (10.1); Matsushima (5-44). It omits the
          drift in longitude, and needs e > 0 and i > 0.
    field : Field
        The Earth's gravity field: μ, radius, rotation rate and harmonics.
    rotation_angle : float
        The angle from the x axis to Greenwich at t = 0, in radians. Omit it if you give ``start``.
    start : date, optional
        The date of t = 0, for "averaged" or "cowell". It switches on the default ``forces``.
    forces : Forces, optional
        For "averaged" or "cowell". The Sun, the Moon and radiation pressure need ``start``.
    burns : iterable of Burn
        Impulsive manoeuvres, at t ≥ 0.

    Examples
    --------
    >>> from course_lib.satellite import propagate, synchronous_state
    >>> r, v = propagate(*synchronous_state(0.0), [0, 21541])  # a quarter of a revolution
    >>> r.round(-2).astype(int).tolist()
    [[42200, 0, 0], [0, 42200, 0]]
    """
    validation.one_of("method", method, METHODS)
    require_plain_field(field)
    r0 = validation.vectors("r0", r0, field._units.of(LENGTH))
    v0 = validation.vectors("v0", v0, field._units.of(SPEED))
    orbit = Elements.from_state(r0, v0, field.mu)
    times = validation.finite("times", times, field._units.of(TIME))
    angle = validation.finite("rotation_angle", rotation_angle, RADIAN)
    if orbit.shape or angle.shape:
        raise ValueError("propagate follows one satellite; give one r0, v0 and rotation_angle")
    advice = f"more than {MOST_YEARS:,} years from the start; check that the unit is seconds"
    validation.require(abs(times) <= MOST_YEARS * YEAR, "times", times, advice)
    if method == "cowell":
        require_times(orbit, times)
    burns = in_order(burns)
    if burns:
        advice = "before t = 0; start earlier, or leave that burn out"
        validation.require(burns[0].time >= 0, "a burn's time", burns[0].time, advice)

    external = None
    if start is not None:
        epoch = sun_moon.require_start(start)
        validation.require(angle == 0, "rotation_angle", angle, "but start fixes it; leave it out")
        if method in ANALYTIC_METHODS:
            advice = 'with start, use "averaged" or "cowell"'
            raise ValueError(f"method is {method!r}, which has no Sun or Moon; {advice}")
        sun_moon.require_within_dates(epoch + times / DAY, "times", times)
        first, last = float(times.min(initial=0)), float(times.max(initial=0))
        external = ExternalForces.between(forces, epoch, first, last)
        angle = np.asarray(sun_moon.earth_rotation_angle(epoch))
    elif forces is not None:
        external = _forces_without_date(require_forces(forces), method)
    unpowered = partial(coast, method, field, float(angle), external)
    return coast_between_burns(unpowered, orbit, 0.0, times, burns)


def _forces_without_date(forces: Forces, method: str) -> ExternalForces | None:
    if forces.sun or forces.moon or forces.radiation:
        raise ValueError(
            'the Sun and Moon need a date; give one, as in start="2026-01-01", or switch them off '
            "with Forces(sun=False, moon=False, radiation=False)"
        )
    if forces.extra is None:
        return None
    if method in ANALYTIC_METHODS:
        raise ValueError(f'method {method!r} takes no extra force; use "averaged" or "cowell"')
    return ExternalForces(forces, bodies=None)


def coast(
    method: str,
    field: Field,
    angle: float,
    external: ExternalForces | None,
    orbit: Elements,
    now: float,
    times: Array,
) -> tuple[Array, Array]:
    """r and v with no burns, from the orbit at ``now``. ``angle`` is the Earth's at t = 0."""
    perigee = orbit.a * (1 - orbit.e)
    advice = f"inside the Earth, of radius {field.radius} km; check that the units are km and km/s"
    validation.require(perigee > field.radius, "the perigee distance", perigee, advice)

    # From here on, time is counted from ``now``.
    since = times - now
    angle = angle + field.rotation_rate * now
    if external:
        external = replace(external, origin=external.origin + now)

    if method == "cowell":
        return cowell(orbit, since, field, angle, external=external)
    mean_orbit.require_near_synchronous(orbit, field)
    if method == "matsushima":
        return first_order_elements(orbit, since, field, angle).state()
    mean = mean_orbit.to_mean(orbit, np.asarray(angle), field, external)
    if method == "closed-form":
        mean = closed_form(mean, since, field)
        in_range = abs(mean[..., A] / field.synchronous_radius - 1) < CLOSED_FORM_LIMIT
        advice = 'too far for the closed form; use "averaged"'
        validation.require(in_range, "times", times, advice)
    elif has_extra(external):
        mean = _integrate_in_steps(mean, since, field, angle, external)
    else:
        mean = picard.integrate_mean_elements(mean, since, field, external)
    return mean_orbit.to_state(mean, angle + field.rotation_rate * since, field, external, since)


def _integrate_in_steps(
    start: Array, times: Array, field: Field, angle: float, external: ExternalForces
) -> Array:
    """The mean elements under an extra force, which may start or stop at any time."""

    def derivative(t: float, mean: Array) -> Array:
        try:
            orbit = mean_orbit.as_equinoctial(mean, np.zeros(()), field).classical()
            mean_orbit.require_near_synchronous(orbit, field)
        except ValueError:
            raise ValueError(
                f"the extra force takes the orbit too far from geostationary, about {t / DAY:.0f} "
                'days after the start or the last burn; check that it is in km/s², or use "cowell"'
            ) from None
        return mean_rates(mean, field, external, t, angle + field.rotation_rate * t)

    return ode.solve(
        derivative,
        start,
        times,
        scale=[start[A], 1, 1, 1, 1, 1],
        period=14 * TURN / field.rotation_rate,  # the shortest lunar period left after averaging
        tolerance=1e-8,
        longest_step=2 * DAY,  # A longer step could miss a force that acts only briefly.
    )
