"""Where the satellite will be, by four methods. Workbook chapters 10 and 11."""

import cmath
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import ode, validation
from course_lib._support.arrays import TURN, Array
from course_lib._support.units import RADIAN, TIME
from course_lib.orbit import Elements
from course_lib.orbit._variation import follow_state, require_times
from course_lib.satellite.analytic.theory import first_order_elements
from course_lib.satellite.environment.forces import (
    ExternalForces,
    Forces,
    has_extra,
    require_forces,
    require_plain_field,
)
from course_lib.satellite.environment.sun_moon import (
    DAY,
    YEAR,
    earth_rotation_angle,
    require_start,
    require_within_dates,
    sky_between,
)
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.averaging import A, mean_rates
from course_lib.satellite.propagators.burns import Burn, fly, in_order
from course_lib.satellite.propagators.closed_form import closed_form
from course_lib.satellite.propagators.mean_orbit import (
    as_equinoctial,
    require_near_synchronous,
    to_mean,
    to_state,
)
from course_lib.satellite.propagators.picard import by_arcs

METHODS = ("matsushima", "closed-form", "averaged", "cowell")

CLOSED_FORM_REACH = 0.02
"""The closed form is refused once its a differs from the synchronous radius by this fraction."""

FORTNIGHT_DAYS = 14
"""Roughly the shortest period that averaging leaves in the Moon's tide."""

TOLERANCE_WITH_EXTRA = 1e-8
"""The relative error allowed in a step of the mean elements."""

LONGEST_STEP_WITH_EXTRA = 2 * DAY
"""With a longer one, the averaged method could step over a force that acts for a short while."""

MOST_YEARS = 10_000
"""The farthest that any method goes. "averaged" takes some minutes to get there."""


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
    """Inertial positions and velocities, each (len(times), 3).

    ``r0`` and ``v0`` hold at t = 0. Times are in seconds, of either sign and in any order.

    "matsushima"   Workbook (10.1); Matsushima (5-44), as designed. It omits the drift in
                   longitude, and needs e > 0 and i > 0.
    "closed-form"  a formula in the time, good for about 100 days.
    "averaged"     the mean elements integrated, plus short-period terms; good for decades.
    "cowell"       Newton's law integrated with DOP853: the judge, for any ellipse above ground.

    The first three need a near-synchronous orbit: a mean motion within 2 % of the Earth's
    rotation, e ≤ 0.1 and i ≤ 90°.

    Without ``start`` only the harmonics act. Given that date for t = 0, the last two methods take
    the rotation angle from it and add the Sun, the Moon and sunlight, or those left on in
    ``forces``, and any ``Forces(extra=force)``. With the first three switched off, no date is
    needed. Any method takes ``burns``, at t ≥ 0.

    Times reach up to 10,000 years, and for "cowell" up to 200,000 revolutions.
    """
    validation.one_of("method", method, METHODS)
    require_plain_field(field)
    orbit = Elements.from_state(r0, v0, field._units)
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
        validation.require(burns[0].time >= 0, "a burn's time", burns[0].time, "before t = 0")

    external = None
    if start is not None:
        epoch = require_start(start)
        validation.require(angle == 0, "rotation_angle", angle, "but start fixes it; leave it out")
        if method in ("matsushima", "closed-form"):
            raise ValueError(
                f'{method!r} has no Sun or Moon; with start, use "averaged" or "cowell"'
            )
        first = float(times.min(initial=0))
        last = float(times.max(initial=0))
        require_within_dates(epoch + times / DAY, "times", times)
        external = ExternalForces(require_forces(forces), sky_between(epoch, first, last))
        angle = np.asarray(earth_rotation_angle(epoch))
    elif forces is not None:
        external = _undated(require_forces(forces), method)
    unpowered = partial(coast, method, field, float(angle), external)
    return fly(unpowered, orbit, 0.0, times, burns)


def _undated(forces: Forces, method: str) -> ExternalForces | None:
    if forces.sun or forces.moon or forces.radiation:
        raise ValueError(
            'the Sun and Moon need a date; give one, as in start="2026-01-01", or switch them off '
            "with Forces(sun=False, moon=False, radiation=False)"
        )
    if forces.extra is None:
        return None
    if method in ("matsushima", "closed-form"):
        raise ValueError(f'{method!r} takes no extra force; use "averaged" or "cowell"')
    return ExternalForces(forces, sky=None)


def coast(
    method: str,
    field: Field,
    angle: float,
    external: ExternalForces | None,
    orbit: Elements,
    now: float,
    times: Array,
) -> tuple[Array, Array]:
    """The motion of the orbit given at ``now``. ``angle`` and ``external`` count from t = 0."""
    perigee = orbit.a * (1 - orbit.e)
    advice = f"inside the Earth, of radius {field.radius} km; check that the units are km and km/s"
    validation.require(perigee > field.radius, "the perigee distance", perigee, advice)

    # From here on, every clock starts at ``now``.
    since = times - now
    angle = angle + field.rotation_rate * now
    if external:
        external = external.later(now)

    if method == "cowell":
        return cowell(orbit, since, field, angle, external=external)
    require_near_synchronous(orbit, field)
    if method == "matsushima":
        return first_order_elements(orbit, since, field, angle).state()
    mean = to_mean(orbit, np.asarray(angle), field, external)
    if method == "closed-form":
        mean = closed_form(mean, since, field)
        off_ring = mean[..., A] / field.synchronous_radius - 1
        advice = 'far past the formula\'s range; use "averaged"'
        validation.require(abs(off_ring) < CLOSED_FORM_REACH, "times", times, advice)
    else:
        mean = _averaged(mean, since, field, angle, external)
    return to_state(mean, angle + field.rotation_rate * since, field, external, since)


def cowell(
    start: Elements,
    times: Array,
    field: Field,
    angle: float,
    tolerance: float = 1e-12,
    external: ExternalForces | None = None,
) -> tuple[Array, Array]:
    """Newton's law in inertial axes. Workbook chapter 10.

    The x and y of a vector are held as x + iy, so that one multiplication turns it about z.
    """

    def derivative(t: float, state: Array) -> Array:
        x, y, z, vx, vy, vz = state.tolist()
        xy = complex(x, y)

        # The harmonics are known in axes that have turned with the Earth.
        to_inertial = cmath.exp(1j * (angle + field.rotation_rate * t))
        earth_fixed = xy / to_inertial
        g_xy, g_z = field._acceleration(earth_fixed.real, earth_fixed.imag, z)
        g_xy = g_xy * to_inertial
        if external:
            outside_xy, outside_z = external.pull(t, xy, z, field)
            g_xy = g_xy + outside_xy
            g_z = g_z + outside_z

        central = -field.mu / (x * x + y * y + z * z) ** 1.5  # −μ/r³
        ax = central * x + g_xy.real
        ay = central * y + g_xy.imag
        az = central * z + g_z
        return np.array([vx, vy, vz, ax, ay, az])

    if has_extra(external):

        def with_extra(t: float, state: Array) -> Array:
            rates = derivative(t, state)
            rates[3:] += external.extra(t, state[:3], state[3:])
            return rates

        return follow_state(start, with_extra, times, tolerance)
    return follow_state(start, derivative, times, tolerance)


def _averaged(
    start: Array, times: Array, field: Field, angle: float, external: ExternalForces | None
) -> Array:
    """The mean elements, integrated numerically. Workbook chapter 11."""
    if not has_extra(external):
        return by_arcs(start, times, field, external)

    # An extra force takes one instant at a time, and may start or stop: steps suit it better.
    def derivative(t: float, mean: Array) -> Array:
        _require_still_near(mean, t, field)
        return mean_rates(mean, field, external, t, angle + field.rotation_rate * t)

    return ode.solve(
        derivative,
        start,
        times,
        scale=[start[A], 1, 1, 1, 1, 1],
        period=FORTNIGHT_DAYS * TURN / field.rotation_rate,
        tolerance=TOLERANCE_WITH_EXTRA,
        longest_step=LONGEST_STEP_WITH_EXTRA,
    )


def _require_still_near(mean: Array, t: float, field: Field) -> None:
    try:
        require_near_synchronous(as_equinoctial(mean, np.zeros(()), field).classical(), field)
    except ValueError:
        raise ValueError(
            f"the extra force takes the orbit away from the ring, about {t / DAY:.0f} days into "
            'this coast; check that it is in km/s², or use method="cowell"'
        ) from None
