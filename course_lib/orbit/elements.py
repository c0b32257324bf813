"""The classical elements of an elliptic orbit, and conversion to and from a state vector."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import arrays, validation
from course_lib._support.arrays import ROUNDING, Array, Real, dot, plain, scaled, wrap
from course_lib._support.units import RADIAN, TIME, units_of
from course_lib.orbit import anomalies
from course_lib.orbit._element_set import ElementSet, in_orbit_units
from course_lib.orbit.frames import frame_pqr


def vis_viva(r: Real, a: Real, mu: Real) -> Real:
    """The speed v, from the vis-viva equation. Workbook (1.5); Inoue (25)."""
    return np.sqrt(mu * (2 / r - 1 / a))


def perifocal_position(a: Real, e: Real, u: Real) -> tuple[Real, Real]:
    """r cos f and r sin f, from the eccentric anomaly u. Workbook (1.6).

    ``Elements`` rearranges this and ``vis_viva``, so that they stay accurate when e is near 1.
    """
    return a * (np.cos(u) - e), a * np.sqrt(1 - e**2) * np.sin(u)


@dataclass(frozen=True, eq=False)
class Elements(ElementSet):
    """The classical elements of one elliptic orbit, or of an array of orbits.

    Parameters
    ----------
    a, e : array_like
        The semi-major axis, in any unit of length, and the eccentricity, in [0, 1).
    i, raan, argp, mean_anomaly : array_like
        The inclination, the right ascension of the ascending node Ω, the argument of pericentre ω
        and the mean anomaly M, in radians. They are stored as given.
    mu : array_like
        GM of the central body, in length³/time². It sets the orbit's unit of time.

    Examples
    --------
    >>> from course_lib.orbit import MU_EARTH, Elements
    >>> round(Elements(42164, 0, 0, 0, 0, 0, MU_EARTH).period)
    86164
    """

    a: Real
    e: Real
    i: Real
    raan: Real
    argp: Real
    mean_anomaly: Real
    mu: Real

    def __post_init__(self) -> None:
        units = units_of(self.mu, self.a)
        self._freeze(
            units,
            a=validation.semi_major_axis(self.a, units),
            e=validation.eccentricity(self.e),
            i=validation.inclination(self.i),
            raan=validation.finite("raan", self.raan, RADIAN),
            argp=validation.finite("argp", self.argp, RADIAN),
            mean_anomaly=validation.finite("mean_anomaly", self.mean_anomaly, RADIAN),
            mu=validation.gravitational_parameter(units),
        )

    @classmethod
    def from_state(cls, r: ArrayLike, v: ArrayLike, mu: Real) -> Self:
        """The osculating elements of a position and a velocity, each (..., 3), in the units of mu.

        Workbook (1.5)–(1.8); Inoue (15)–(21). i is in [0, π] and the other angles in [0, 2π). With
        no node, Ω = 0; with no pericentre, ω = 0. Inoue (22) and (23) fail at i = 0, so ω is found
        as ψ − f, where ψ is the argument of latitude.
        """
        units = units_of(mu, r, v)
        r, v, h = validation.state(r, v, units)
        mu = validation.gravitational_parameter(units)
        validation.common_shape(states=r.shape[:-1], mu=mu.shape)
        a, e, u = _size_and_shape(r, v, mu)

        # Workbook (1.8): the orbit normal is W = (sin i sin Ω, −sin i cos Ω, cos i).
        W = arrays.unit(h)
        Wx, Wy, Wz = np.moveaxis(W, -1, 0)
        sin_i = np.hypot(Wx, Wy)
        inclined = sin_i > ROUNDING
        i = np.arctan2(np.where(inclined, sin_i, 0.0), Wz)
        raan = np.where(inclined, np.arctan2(Wx, -Wy), 0.0)

        K = arrays.vector(np.cos(raan), np.sin(raan), 0.0)  # towards the node
        L = np.cross(W, K)  # in the orbital plane, 90° ahead of K
        psi = np.arctan2(dot(r, L), dot(r, K))

        # On a circular orbit, the anomalies are measured from the node.
        eccentric = e > ROUNDING
        e = np.where(eccentric, e, 0.0)
        u = np.where(eccentric, u, psi)
        argp = np.where(eccentric, psi - anomalies.true_from_eccentric(u, e), 0.0)
        M = anomalies.mean_from_eccentric(u, e)
        angles = _wrap_angle(raan), _wrap_angle(argp), _wrap_angle(M, e)
        return cls(a, e, i, *angles, mu)._remember(units)

    def state(self) -> tuple[Array, Array]:
        """r and v, each (..., 3), in the orbit's units. Workbook (1.6); Inoue (9) and (10)."""
        a, e, eta, u = self.a, self.e, self.eta, self._u
        P, Q, _ = np.moveaxis(frame_pqr(self.i, self.raan, self.argp), -2, 0)
        cos_u_minus_e = (1 - e) - 2 * np.sin(u / 2) ** 2  # stays accurate when e is near 1
        r = scaled(a * cos_u_minus_e, P) + scaled(a * eta * np.sin(u), Q)

        # v is dr/du times du/dt, and Kepler's equation gives a du/dt = √(μa)/r.
        tangent = scaled(-np.sin(u), P) + scaled(eta * np.cos(u), Q)
        v = scaled(np.sqrt(self.mu * a) / self.radius, tangent)
        return r, v

    def after(self, dt: Real) -> Self:
        """The unperturbed orbit ``dt`` later, in the orbit's unit of time. dt may be negative."""
        (dt,) = in_orbit_units(self, TIME, dt=dt)
        return self.replace(mean_anomaly=wrap(self.mean_anomaly + self.mean_motion * dt))

    def at(self, true_anomaly: Real) -> Self:
        """The same ellipse, with the body moved to the given true anomaly, in radians."""
        return self.replace(mean_anomaly=wrap(anomalies.mean_from_true(true_anomaly, self.e)))

    @property
    def eta(self) -> Real:
        """η = √(1 − e²), the ratio of the ellipse's axes. Workbook chapter 01; Inoue (11)."""
        return plain(np.sqrt((1 - self.e) * (1 + self.e)))

    @property
    def semi_latus_rectum(self) -> Real:
        """p = aη², in the orbit's unit of length. Workbook (1.3); Inoue (45)."""
        return self.a * (1 - self.e) * (1 + self.e)

    @property
    def eccentric_anomaly(self) -> Real:
        """u, in radians, in [0, 2π)."""
        return wrap(self._u)

    @property
    def true_anomaly(self) -> Real:
        """f, in radians, in [0, 2π)."""
        return wrap(anomalies.true_from_eccentric(self._u, self.e))

    @property
    def radius(self) -> Real:
        """The distance r, in the orbit's unit of length. Workbook (1.6); Inoue (6) and (24)."""
        return plain(self.a * anomalies.radius_ratio(self._u, self.e))

    @property
    def speed(self) -> Real:
        """v, in the orbit's units, from the vis-viva equation. Workbook (1.5); Inoue (25)."""
        # v² = μ(1 + e cos u)/r, where 1 + e cos u is r/a at the opposite point of the orbit.
        opposite = anomalies.radius_ratio(self._u + np.pi, self.e)
        return plain(np.sqrt(self.mu * opposite / self.radius))

    @cached_property
    def _u(self) -> Real:
        """The eccentric anomaly in the revolution of M. Kepler's equation is solved only once."""
        return anomalies.solve_kepler(self.mean_anomaly, self.e)


def _size_and_shape(r: Array, v: Array, mu: Array) -> tuple[Array, Array, Array]:
    """a, e and u, from the energy and from e cos u and e sin u. Workbook (1.5) and (1.6)."""
    radius = arrays.norm(r)
    e_cos_u = radius * dot(v, v) / mu - 1  # = 1 − r/a
    advice = (
        "so the orbit is unbound (eccentricity e ≥ 1) and has no ellipse; lower the speed, or "
        "check that r, v and mu are in the same units"
    )
    ratio = np.sqrt((1 + e_cos_u) / 2)
    validation.require(e_cos_u < 1, "the speed, in units of the escape speed,", ratio, advice)
    a = radius / (1 - e_cos_u)
    e_sin_u = dot(r, v) / np.sqrt(mu * a)  # from r · v = r dr/dt
    e = np.hypot(e_cos_u, e_sin_u)
    advice = (
        "which is 1 to within rounding: r is almost parallel to v, or the orbit is barely bound; "
        "give v a larger component perpendicular to r, or lower the speed"
    )
    validation.require(e < 1 - ROUNDING, "eccentricity", e, advice)
    return a, e, np.arctan2(e_sin_u, e_cos_u)


def _wrap_angle(angle: Any, e: Any = 0.0) -> Real:
    """The angle in [0, 2π). A rounding error just below zero gives 0, and not 359.999…°.

    Near pericentre, M and its rounding error are smaller than those of f by about (1 − e)^1.5.
    """
    noise = ROUNDING * (1 - e) ** 1.5
    return wrap(np.where(abs(angle) < noise, 0.0, angle))
