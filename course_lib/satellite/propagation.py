"""Where the satellite will be, by four methods."""

import cmath

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks, _ode
from course_lib._arrays import Array
from course_lib.gauss.integrate import follow_state
from course_lib.orbit import Elements
from course_lib.satellite.averaging import mean_rates
from course_lib.satellite.closed_form import closed_form
from course_lib.satellite.field import Field, require_field
from course_lib.satellite.mean_elements import require_near_synchronous, to_mean, to_state
from course_lib.satellite.models import EGM96
from course_lib.satellite.theory import first_order_elements

METHODS = ("matsushima", "closed-form", "averaged", "cowell")


def propagate(
    r0: ArrayLike,
    v0: ArrayLike,
    times: ArrayLike,
    method: str = "averaged",
    field: Field = EGM96,
    rotation_angle: float = 0.0,
) -> tuple[Array, Array]:
    """Inertial positions and velocities, each (len(times), 3), under the Earth's harmonics.

    ``r0`` and ``v0`` hold at t = 0. Times are in seconds, of either sign and in any order.

    "matsushima"   (5-44) as designed. It omits the drift in longitude, and needs e > 0 and i > 0.
    "closed-form"  a formula in the time, good for about 100 days.
    "averaged"     the mean elements integrated, plus short-period terms; good for decades.
    "cowell"       Newton's law integrated with DOP853: the judge, for any ellipse above ground.

    The first three need a near-synchronous orbit: a mean motion within 2 % of the Earth's
    rotation, e ≤ 0.1 and i ≤ 90°. There is no Sun, Moon or radiation pressure.
    """
    _checks.one_of("method", method, METHODS)
    require_field(field)
    start = Elements.from_state(r0, v0, field.mu)
    times, angle = _checks.finite("times", times), _checks.finite("rotation_angle", rotation_angle)
    if start.shape or angle.shape:
        raise ValueError("propagate follows one satellite; give one r0, v0 and rotation_angle")
    perigee = start.a * (1 - start.e)
    advice = f"inside the Earth, of radius {field.radius} km; check that the units are km and km/s"
    _checks.require(perigee > field.radius, "the perigee distance", perigee, advice)

    if method == "cowell":
        return cowell(start, times, field, float(angle))
    require_near_synchronous(start, field)
    if method == "matsushima":
        return first_order_elements(start, times, field, float(angle)).state()
    follow = closed_form if method == "closed-form" else _averaged
    mean = follow(to_mean(start, angle, field), times.ravel(), field).reshape(*times.shape, 6)
    drift = mean[..., 0] / field.synchronous_radius - 1
    _checks.require(
        abs(drift) < 0.02, "the time", times, 'far past the formula\'s range; use "averaged"'
    )
    return to_state(mean, angle + field.rotation_rate * times, field)


def cowell(
    start: Elements, times: Array, field: Field, angle: float, tolerance: float = 1e-12
) -> tuple[Array, Array]:
    def derivative(t: float, state: Array) -> Array:
        x, y, z, vx, vy, vz = state.tolist()
        earth = cmath.exp(1j * (angle + field.rotation_rate * t))
        fixed = complex(x, y) / earth
        across, up = field._pull(fixed.real, fixed.imag, z)
        across, k = across * earth, -field.mu / (x * x + y * y + z * z) ** 1.5
        return np.array([vx, vy, vz, k * x + across.real, k * y + across.imag, k * z + up])

    return follow_state(start, derivative, times, tolerance)


def _averaged(start: Array, times: Array, field: Field) -> Array:
    return _ode.solve(
        lambda t, mean: mean_rates(mean, field),
        start,
        times,
        scale=[start[0], 1, 1, 1, 1, 1],
        period=1000 * 2 * np.pi / field.rotation_rate,  # that of a libration, roughly
        tolerance=1e-11,
    )
