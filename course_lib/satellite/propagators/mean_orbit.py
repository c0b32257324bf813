"""Converting between a state and the mean elements, near geostationary. Workbook chapter 11."""

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, vector, wrap
from course_lib._support.units import RADIAN, RADIAN_PER_SECOND
from course_lib.orbit import Elements, Equinoctial
from course_lib.orbit._element_set import inherit_units
from course_lib.satellite.environment.forces import ExternalForces
from course_lib.satellite.gravity.field import Field, require_field, require_forward_spin
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.propagators.averaging import EAST, A, mean_rates, short_period

LARGEST_DRIFT = 0.02  # of the Earth's rotation rate: 7.2° a day, or about 560 km in a
LARGEST_ECCENTRICITY = 0.1
DRIFT_ITERATIONS = 5  # corrections of a, to get the drift asked for; the first is at most 1.3 %
MEAN_ITERATIONS = 3  # subtractions of the short-period terms, each of which gains four digits


def mean_elements(
    r: ArrayLike, v: ArrayLike, field: Field = EGM96, rotation_angle: Real = 0.0
) -> Equinoctial:
    """The mean equinoctial elements: the osculating ones minus δc of Workbook (11.7).

    The orbit must be near-synchronous. The mean longitude is measured from the inertial x axis.

    Parameters
    ----------
    r, v : array_like, shape (..., 3)
        Inertial positions (km) and velocities (km/s).
    field : Field
        The Earth's gravity field.
    rotation_angle : array_like
        The angle from the x axis to Greenwich at the time of each state, in radians.
    """
    require_field(field)
    orbit = Elements.from_state(*validation.r_and_v(r, v, field._units), field.mu)
    require_near_synchronous(orbit, field)
    (angle,) = validation.together(orbit.shape, RADIAN, rotation_angle=rotation_angle)
    return inherit_units(as_equinoctial(to_mean(orbit, angle, field), angle, field), field)


def synchronous_state(
    longitude: float,
    inclination: float = 0.0,
    *,
    e: float = 0.0,
    raan: float = 0.0,
    argp: float = 0.0,
    drift: float = 0.0,
    field: Field = EGM96,
    rotation_angle: float = 0.0,
) -> tuple[Array, Array]:
    """The inertial r (km) and v (km/s) of a near-synchronous orbit with given mean elements.

    Parameters
    ----------
    longitude, inclination, raan, argp : float
        The mean east longitude, and the mean i, Ω and ω, in radians.
    e : float
        The mean eccentricity.
    drift : float
        The rate of the mean east longitude, in rad/s. With 0, the satellite is released at rest.
    field : Field
        The Earth's gravity field.
    rotation_angle : float
        The angle from the x axis to Greenwich, in radians.
    """
    require_forward_spin(field)
    east = require_longitude(longitude)
    drift = float(validation.finite("drift", drift, RADIAN_PER_SECOND))
    advice = "too fast for a near-synchronous orbit; it is in rad/s, and 1° a day is 2e-7"
    validation.require(abs(drift) <= LARGEST_DRIFT * field.rotation_rate, "drift", drift, advice)
    orbit = Elements(field.synchronous_radius, e, inclination, raan, argp, 0.0, field.mu)
    if orbit.shape or east.shape:
        raise ValueError("synchronous_state makes one state; give single numbers")
    require_near_synchronous(orbit, field)
    guess = Equinoctial.from_classical(orbit, retrograde=False)
    mean = np.array([guess.a, guess.ex, guess.ey, guess.ix, guess.iy, east])
    for _ in range(DRIFT_ITERATIONS):
        excess_drift = mean_rates(mean, field)[EAST] - drift
        mean[A] *= 1 + excess_drift / (1.5 * field.rotation_rate)  # since Δn/n = −(3/2) Δa/a
    return to_state(mean, validation.finite("rotation_angle", rotation_angle, RADIAN), field)


def to_mean(
    orbit: Elements, angle: Array, field: Field, external: ExternalForces | None = None
) -> Array:
    """The mean elements of ``averaging``. We iterate, as the short-period terms depend on them."""
    now = Equinoctial.from_classical(orbit, retrograde=False)
    east = now.mean_longitude - angle
    osculating = vector(now.a, now.ex, now.ey, now.ix, now.iy, east)
    mean = rows = osculating.reshape(-1, 6)
    for _ in range(MEAN_ITERATIONS):
        mean = rows - short_period(mean, np.ravel(angle), field, external)
    return mean.reshape(osculating.shape)


def to_state(
    mean: Array, angle: Array, field: Field, external: ExternalForces | None = None, t: Real = 0.0
) -> tuple[Array, Array]:
    """r and v from the mean elements, with the short-period terms added."""
    terms = short_period(mean.reshape(-1, 6), np.ravel(angle), field, external, t)
    return as_equinoctial(mean + terms.reshape(mean.shape), angle, field).state()


def as_equinoctial(elements: Array, angle: Array, field: Field) -> Equinoctial:
    a, ex, ey, ix, iy, east = np.moveaxis(elements, -1, 0)
    return Equinoctial(a, ex, ey, ix, iy, wrap(east + angle), field.mu)


def require_longitude(longitude: Real) -> Array:
    longitude = validation.finite("longitude", longitude, RADIAN)
    advice = "more than two turns; angles are in radians, try np.radians({value})"
    validation.require(abs(longitude) <= 2 * TURN, "longitude", longitude, advice)
    return longitude


def require_near_synchronous(orbit: Elements, field: Field) -> None:
    require_forward_spin(field)
    advice = 'so the orbit is not near-synchronous; only propagate(method="cowell") applies to it'
    a = field.synchronous_radius
    drift = orbit.mean_motion / field.rotation_rate - 1
    half_width = 2 / 3 * LARGEST_DRIFT * a
    band = f"more than {half_width:.0f} km from {a:.0f}, {advice}"
    validation.require(np.abs(drift) <= LARGEST_DRIFT, "semi-major axis", orbit.a, band)
    limit = f"above {LARGEST_ECCENTRICITY}, {advice}"
    validation.require(orbit.e <= LARGEST_ECCENTRICITY, "eccentricity", orbit.e, limit)
    validation.require(orbit.i <= np.pi / 2, "inclination", orbit.i, f"retrograde, {advice}")
