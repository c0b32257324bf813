"""The classical elements of an elliptic orbit, to and from position and velocity."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import (
    ROUNDING,
    Array,
    Real,
    dot,
    norm,
    plain,
    scaled,
    unit,
    vector,
    wrap,
)
from course_lib._support.units import RADIAN, TIME, units_of
from course_lib.orbit._record import ElementSet
from course_lib.orbit.anomalies import (
    mean_from_eccentric,
    mean_from_true,
    radius_ratio,
    solve_kepler,
    true_from_eccentric,
)
from course_lib.orbit.frames import frame_pqr


@dataclass(frozen=True, eq=False)
class Elements(ElementSet):
    """An ellipse and a place on it, or an array of them.

    ``a`` is the semi-major axis, ``e`` the eccentricity, ``i`` the inclination, ``raan`` the
    longitude Ω of the ascending node, ``argp`` the argument of pericentre ω, ``mean_anomaly`` M
    and ``mu`` the central body's GM. Angles are in radians and are kept as given.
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
        """The osculating elements of a position and a velocity.

        Workbook (1.5)–(1.8); Inoue (15)–(21). i is in [0, π] and the other angles in [0, 2π). With
        no node, Ω = 0; with no pericentre, ω = 0. Inoue (22) and (23) fail at i = 0, so ω is found
        as ψ − f, where ψ is the angle from the node to the body.
        """
        units = units_of(mu, r, v)
        r, v, h = validation.state(r, v, units)
        mu = validation.gravitational_parameter(units)
        validation.common_shape(states=r.shape[:-1], mu=mu.shape)
        a, e, u = _size_and_shape(r, v, mu)

        # Workbook (1.8): the pole is W = (sin i sin Ω, −sin i cos Ω, cos i).
        W = unit(h)
        Wx, Wy, Wz = np.moveaxis(W, -1, 0)
        sin_i = np.hypot(Wx, Wy)
        inclined = sin_i > ROUNDING
        i = np.arctan2(np.where(inclined, sin_i, 0.0), Wz)
        raan = np.where(inclined, np.arctan2(Wx, -Wy), 0.0)

        K = vector(np.cos(raan), np.sin(raan), 0.0)  # towards the node
        L = np.cross(W, K)  # a quarter of a turn further on
        psi = np.arctan2(dot(r, L), dot(r, K))

        # On a circle the anomalies are counted from the node.
        eccentric = e > ROUNDING
        e = np.where(eccentric, e, 0.0)
        u = np.where(eccentric, u, psi)
        argp = np.where(eccentric, psi - true_from_eccentric(u, e), 0.0)
        M = mean_from_eccentric(u, e)
        return cls(a, e, i, _tidy(raan), _tidy(argp), _tidy(M, e), units.with_mu(mu))

    def state(self) -> tuple[Array, Array]:
        """Position and velocity, each (..., 3). Workbook (1.6); Inoue (9) and (10)."""
        a, e, eta = self.a, self.e, self.eta
        u = self._u
        P, Q, _ = np.moveaxis(frame_pqr(self.i, self.raan, self.argp), -2, 0)
        cos_u_minus_e = (1 - e) - 2 * np.sin(u / 2) ** 2  # keeps its digits when e is near 1
        r = scaled(a * cos_u_minus_e, P) + scaled(a * eta * np.sin(u), Q)

        # v is dr/du times du/dt, and Kepler's equation gives a du/dt = √(μa)/r.
        tangent = scaled(-np.sin(u), P) + scaled(eta * np.cos(u), Q)
        v = scaled(np.sqrt(self.mu * a) / self.radius, tangent)
        return r, v

    def after(self, dt: Real) -> Self:
        """The same ellipse a time ``dt`` later (earlier, if negative), with no disturbance."""
        (dt,) = validation.together(self.shape, self._units.of(TIME), dt=dt)
        return self.replace(mean_anomaly=wrap(self.mean_anomaly + self.mean_motion * dt))

    def at(self, true_anomaly: Real) -> Self:
        """The same ellipse, with the body moved to the given true anomaly."""
        return self.replace(mean_anomaly=wrap(mean_from_true(true_anomaly, self.e)))

    @property
    def eta(self) -> Real:
        """η = √(1 − e²), the ratio of the ellipse's axes. Workbook chapter 01; Inoue (11)."""
        return plain(np.sqrt((1 - self.e) * (1 + self.e)))

    @property
    def semi_latus_rectum(self) -> Real:
        """p = aη². Workbook (1.3); Inoue (45)."""
        return self.a * (1 - self.e) * (1 + self.e)

    @property
    def eccentric_anomaly(self) -> Real:
        """u, in [0, 2π)."""
        return wrap(self._u)

    @property
    def true_anomaly(self) -> Real:
        """f, in [0, 2π)."""
        return wrap(true_from_eccentric(self._u, self.e))

    @property
    def radius(self) -> Real:
        """r, the distance from the central body. Workbook (1.6); Inoue (6) and (24)."""
        return plain(self.a * radius_ratio(self._u, self.e))

    @property
    def speed(self) -> Real:
        """v, from the energy integral v² = μ(2/r − 1/a). Workbook (1.5); Inoue (25)."""
        # That is v² = μ(1 + e cos u)/r, and 1 + e cos u is r/a at the opposite point of the orbit.
        opposite = radius_ratio(self._u + np.pi, self.e)
        return plain(np.sqrt(self.mu * opposite / self.radius))

    @cached_property
    def _u(self) -> Real:
        """The eccentric anomaly in the revolution of M. Kepler's equation is solved only once."""
        return solve_kepler(self.mean_anomaly, self.e)


def _size_and_shape(r: Array, v: Array, mu: Array) -> tuple[Array, Array, Array]:
    """a, e and u, from the energy and from e cos u and e sin u. Workbook (1.5) and (1.6)."""
    radius = norm(r)
    e_cos_u = radius * dot(v, v) / mu - 1  # = 1 − r/a
    validation.require(
        e_cos_u < 1,
        "the speed, in units of the escape speed,",
        np.sqrt((1 + e_cos_u) / 2),
        "so the orbit is unbound (eccentricity e ≥ 1) and has no ellipse; lower the speed, or "
        "check that r, v and mu are in the same units",
    )
    a = radius / (1 - e_cos_u)
    e_sin_u = dot(r, v) / np.sqrt(mu * a)  # from r · v = r dr/dt
    e = np.hypot(e_cos_u, e_sin_u)
    validation.require(
        e < 1 - ROUNDING,
        "eccentricity",
        e,
        "which is 1 to rounding: r is almost parallel to v, or the orbit is barely bound; give v "
        "a larger component across r, or lower the speed",
    )
    u = np.arctan2(e_sin_u, e_cos_u)
    return a, e, u


def _tidy(angle: Any, e: Any = 0.0) -> Real:
    """The angle in [0, 2π), with rounding noise about zero read as 0 and not as 359.999…°.

    Near pericentre a mean anomaly is (1 − e)^1.5 of the true one, and so is its noise.
    """
    noise = ROUNDING * (1 - e) ** 1.5
    return wrap(np.where(abs(angle) < noise, 0.0, angle))
