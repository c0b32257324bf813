"""A linear model of a satellite near its geostationary station. Workbook chapter 16.

Near its station, the satellite feels almost the same forces as on the station itself. The right-
hand sides of Gauss's equations then depend only on the time, and are integrated once. Any motion is
that *forced* motion plus a *free* motion, which is linear in six mean elements:

    east, drift    the mean longitude minus the station's longitude, and its rate
    ex, ey         the eccentricity vector e (cos ϖ, sin ϖ) of Workbook (16.3)
    ix, iy         the inclination vector i (cos Ω, sin Ω), which is twice that of ``Equinoctial``

A burn adds to the free motion. The neglected terms grow as the square of the distance from the
station, or as that distance times a force, so the model is for offsets of up to about a degree.
"""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import TURN, Array, Real, dot, plain, vector, wrap, wrap_signed
from course_lib._support.quantities import is_plain
from course_lib._support.units import PURE, RADIAN, SECOND, plain_numbers
from course_lib.gauss.equinoctial import gauss_equations_equinoctial
from course_lib.gauss.integrate import evaluate_forces
from course_lib.orbit import Equinoctial
from course_lib.satellite.coordinates import rotated
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.environment.forces import ExternalForces, Forces, require_plain_field
from course_lib.satellite.environment.sun_moon import DAY, HOUR, HOURS_IN_DAY
from course_lib.satellite.gravity.field import Field, require_earth
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.libration import longitude_acceleration
from course_lib.satellite.propagators.burns import Burn, require_impulse
from course_lib.satellite.propagators.mean_orbit import require_longitude
from course_lib.satellite.propagators.revolution import PROGRADE, rsw_axes

EAST, DRIFT, EX, EY, IX, IY = range(6)  # the index of each element along the last axis
ARC = 12 * DAY  # the readings used for one estimate; the model extends this far before the start
HORIZON = 120 * DAY  # how far a forecast may extend beyond the last day
MODEL_RANGE = float(np.radians(3))  # Beyond this, the model cannot give even a first estimate.


def east_and_north(mean_east: Any, ex: Any, ey: Any, ix: Any, iy: Any, alpha: Any) -> Any:
    """Workbook (16.4): the satellite's angles from its station, whose right ascension is α."""
    east = mean_east + 2 * (ex * np.sin(alpha) - ey * np.cos(alpha))
    north = ix * np.sin(alpha) - iy * np.cos(alpha)
    return east, north


def changes_by_burn(dv_T: float, dv_N: float, dv_W: float, alpha: float, a: float, v: float) -> Any:
    """Workbook (16.5). ``Station.kick`` gets the same from Gauss's equations, which allow any i."""
    r_hat = np.array([np.cos(alpha), np.sin(alpha)])
    t_hat = np.array([-np.sin(alpha), np.cos(alpha)])
    d_longitude = 2 * dv_N / v
    d_drift = -3 * dv_T / a
    d_e = (2 * dv_T * r_hat + dv_N * t_hat) / v
    d_i = dv_W / v * r_hat
    return d_longitude, d_drift, *d_e, *d_i


class Station:
    """A geostationary station, and the linear model of motion near it. Workbook (16.4) and (16.5).

    Times are seconds from the start. The six mean elements are east (rad), drift (rad/s), ex, ey,
    ix and iy (rad). The attributes ``radius`` (km) and ``speed`` (km/s) belong to the geostationary
    orbit, and ``acceleration`` (rad/s²) to the longitude.

    Parameters
    ----------
    longitude : float
        The east longitude, in radians.
    start, days : date, float
        The date of t = 0, and the number of days to be covered.
    field, forces : Field, Forces
        The Earth's gravity field, and the other forces (by default, all of them).
    """

    inclined = False
    """Whether the inclination is left uncontrolled, so that only the mean longitude is held."""

    def __init__(
        self,
        longitude: float,
        start: Any = "2026-01-01",
        days: float = 365,
        field: Field = EGM96,
        forces: Forces | None = None,
    ) -> None:
        from scipy.interpolate import make_interp_spline

        require_plain_field(field)
        require_earth(field)
        self.longitude = float(require_longitude(validation.number("longitude", longitude, RADIAN)))
        self.epoch = sun_moon.require_start(start)
        days = validation.number("days", days, units.DAY)
        validation.require(days >= 1, "days", days, "less than one; give the run's length in days")
        sun_moon.require_within_dates(self.epoch + days, "days", days)
        self.duration = HOUR * round(HOURS_IN_DAY * days)
        self.field = field
        self.radius = field.synchronous_radius
        self.speed = self.radius * field.rotation_rate
        self.acceleration = float(longitude_acceleration(self.longitude, 0.0, field))
        self.rotation_angle = float(sun_moon.earth_rotation_angle(self.epoch))

        # Add some days at each end, where the daily means of the forced motion are inaccurate.
        times = np.arange(-ARC - 2 * DAY, self.duration + HORIZON + 8 * DAY, HOUR)
        self.external = ExternalForces.between(forces, self.epoch, times[0], times[-1])
        self.forces = self.external.forces
        self._bodies = self.external.bodies
        osculating, mean = self._forced_motion(times)
        # The forced motion as functions of the time, interpolated linearly between the hours.
        self._forced_mean = make_interp_spline(times, mean, k=1)
        self._short_period_terms = make_interp_spline(times, osculating - mean, k=1)
        self._forced_offsets = make_interp_spline(times, self._offsets_of(times, osculating), k=1)

    def right_ascension(self, times: Any) -> Any:
        """α, the station's angle from the x axis, in radians. It is not reduced to one turn."""
        return self.rotation_angle + self.longitude + self.field.rotation_rate * _seconds(times)

    def when_at(self, right_ascension: float, after: float) -> float:
        """The first time, from ``after`` on, when the station has this right ascension (rad)."""
        wanted = validation.number("right_ascension", right_ascension, RADIAN)
        after = _seconds(after, "after")
        return after + float(wrap(wanted - self.right_ascension(after))) / self.field.rotation_rate

    def kick(self, burn: Burn) -> Array:
        """The change that a burn makes in the six mean elements. Workbook (16.5)."""
        require_impulse(burn)
        # A north–south burn is so large that its second-order gain of speed matters.
        along = burn.tangential + burn.normal**2 / (2 * self.speed)
        return self._rates(burn.time, R=-burn.inward, S=along, W=burn.normal)

    def advance(self, mean: Array, epoch: float, t: Real, burns: Iterable[Burn] = ()) -> Array:
        """The mean elements at t, (..., 6), from those at the time ``epoch`` and later burns."""
        epoch, t = _seconds(epoch, "epoch"), _seconds(t, "t")
        return self._forced_mean(t) + self._free_motion(mean, epoch, np.asarray(t), burns)

    def offsets(self, mean: Array, epoch: float, times: Array, burns: Iterable[Burn] = ()) -> Array:
        """Offsets from the station, (k, 3): east and north in radians, and up in orbital radii."""
        epoch, times = _seconds(epoch, "epoch"), _seconds(times)
        free = self._free_motion(mean, epoch, times, burns)
        return self._forced_offsets(times) + self._offsets_of(times, free)

    def partials(self, times: Array, epoch: float) -> Array:
        """The partial derivatives, (k, 2, 6), of east and north by the mean elements at ``epoch``.

        They come from Workbook (16.4), and are the rows of the design matrix A in Workbook (16.9).
        """
        epoch, times = _seconds(epoch, "epoch"), _seconds(times)
        alpha = self.right_ascension(times)
        cos, sin, zero = np.cos(alpha), np.sin(alpha), np.zeros(len(times))
        of_east = [zero + 1, times - epoch, 2 * sin, -2 * cos, zero, zero]
        of_north = [zero, zero, zero, zero, sin, -cos]
        return np.array([of_east, of_north]).transpose(2, 0, 1).copy()

    def position(self, times: Array, offsets: Array) -> Array:
        """The inertial positions, in km, that have these offsets."""
        east, north, up = plain_numbers("offsets", offsets, RADIAN).T
        r = self.radius * (1 + up)
        in_meridian = vector(r * np.cos(north), 0.0, r * np.sin(north))
        return rotated(in_meridian, self.right_ascension(times) + east)

    def locate(self, times: Array, r: Array) -> tuple[Array, Array]:
        """The angles of inertial positions east and north of the station, in radians."""
        x, y, z = validation.vectors("r", r, None).T
        east = wrap_signed(np.arctan2(y, x) - self.right_ascension(times))
        return np.asarray(east), np.arctan2(z, np.hypot(x, y))

    def orbit_of(self, mean: Array) -> Equinoctial:
        """The osculating orbit at t = 0 that has these mean elements."""
        osculating = plain_numbers("mean", mean, PURE) + self._short_period_terms(0.0)
        east, drift, ex, ey, ix, iy = osculating
        ix, iy = (ix, iy) + self._reference_inclination(0.0)
        a = self.radius * (1 + drift / self.field.rotation_rate) ** (-2 / 3)  # Kepler's third law
        longitude = (east + self.right_ascension(0.0)) % TURN
        return Equinoctial(a, ex, ey, ix / 2, iy / 2, longitude, self.field.mu)

    def mean_of(self, orbit: Equinoctial) -> Array:
        """The mean elements of an osculating orbit at t = 0: the inverse of ``orbit_of``."""
        return self._mean_at(0.0, orbit)

    def _mean_at(self, t: Real, orbit: Equinoctial) -> Array:
        east = wrap_signed(orbit.mean_longitude - self.right_ascension(t))
        drift = orbit.mean_motion - self.field.rotation_rate
        osculating = vector(east, drift, orbit.ex, orbit.ey, 2 * orbit.ix, 2 * orbit.iy)
        osculating[..., IX:] -= self._reference_inclination(t)
        return osculating - self._short_period_terms(t)

    def _reference_inclination(self, times: Any) -> Array:
        """The inclination vector of the *reference orbit*, whose six elements are all zero."""
        return np.zeros(2)

    def _axes(self, times: Array) -> list[Array]:
        """The unit vectors R, S and W of the reference orbit."""
        ix, iy = self._reference_inclination(times).T / 2
        axes = rsw_axes(ix, iy, np.exp(1j * self.right_ascension(times)))
        return [vector(xy.real, xy.imag, z) for xy, z in axes]

    def _offsets_of(self, times: Array, elements: Array) -> Array:
        """The offsets east, north and up that these elements give."""
        mean_east, drift, ex, ey, ix, iy = elements.T
        alpha = self.right_ascension(times)
        east, north = east_and_north(mean_east, ex, ey, ix, iy, alpha)
        # r = a (1 − e cos M), where Δa/a = −(2/3) Δn/n and M = α − ϖ.
        up = -2 / 3 * drift / self.field.rotation_rate - ex * np.cos(alpha) - ey * np.sin(alpha)
        return np.array([east, north, up]).T

    def _rates(self, times: Any, R: Any, S: Any, W: Any) -> Array:
        """Gauss's equations on the reference orbit, (6, ...). The first rate omits the drift."""
        a, n = self.radius, self.field.rotation_rate
        ix, iy = self._reference_inclination(times).T / 2
        alpha = self.right_ascension(times)
        rates = gauss_equations_equinoctial(a, 0, 0, ix, iy, alpha, n, PROGRADE, R, S, W)
        da, dex, dey, dix, diy, deast = rates
        ddrift = -1.5 * n / a * da  # Workbook (11.2)
        return np.array([deast, ddrift, dex, dey, 2 * dix, 2 * diy])

    def _free_motion(self, mean: Array, epoch: float, t: Array, burns: Iterable[Burn]) -> Array:
        """The elements minus the forced ones. Only the drift and the burns change them."""
        at_epoch = plain_numbers("mean", mean, PURE) - self._forced_mean(epoch)
        free = at_epoch + np.zeros((*t.shape, 6))
        free[..., EAST] += at_epoch[DRIFT] * (t - epoch)
        for burn in burns:
            change = self.kick(burn)
            since_burn = np.maximum(t - burn.time, 0.0)
            free += np.where(since_burn[..., None] > 0, change, 0.0)
            free[..., EAST] += change[DRIFT] * since_burn
        return free

    def _disturbing_acceleration(self, times: Array) -> list[Array]:
        """R, S and W on the reference orbit."""
        axes = self._axes(times)
        r, v = self.radius * axes[0], self.speed * axes[1]
        theta = self.right_ascension(times) - self.longitude
        # Unless the orbit is inclined, it stays at one point in Earth-fixed axes.
        earth_fixed = rotated(r, -theta) if self.inclined else rotated(r[0], -theta[0])
        g = rotated(self.field.disturbing_acceleration(earth_fixed), theta)
        sun, moon = self._bodies.sun(times), self._bodies.moon(times)
        g += self.forces._sum(r, sun, moon, self.field.radius)
        if self.forces.extra is not None:
            extra = evaluate_forces(self.forces.extra, times, r, v, units.KM_PER_SECOND_SQUARED)
            # Differences magnify a jump, and shrink any sinusoid with a period over six hours.
            if abs(np.diff(extra, 16, axis=0)).max() > abs(extra).max():
                fault = 'the extra force is abrupt, but forecasts and model="averaged" sample it'
                warnings.warn(f"{fault} only hourly; give a short push as a Burn", stacklevel=1)
            g += extra
        return [dot(g, axis) for axis in axes]

    def _forced_motion(self, times: Array) -> tuple[Array, Array]:
        """One solution, as osculating and as mean elements. The osculating drift is n − ν."""
        from scipy.interpolate import CubicSpline
        from scipy.ndimage import convolve1d

        rates = self._rates(times, *self._disturbing_acceleration(times)).T
        osculating = CubicSpline(times, rates).antiderivative()(times)
        # The drift, integrated once more, changes the longitude. Workbook (11.1).
        osculating[:, EAST] += CubicSpline(times, rates[:, DRIFT]).antiderivative(2)(times)

        # A running mean over a day, taken twice, also removes periods that are only near a day.
        one_day = np.ones(HOURS_IN_DAY)
        mean = convolve1d(osculating, np.convolve(one_day, one_day) / HOURS_IN_DAY**2, axis=0)
        mean[:, DRIFT] = np.gradient(mean[:, EAST], HOUR)
        return osculating, mean


def _seconds(times: Any, name: str = "times") -> Any:
    return times if is_plain(times) else plain(np.asarray(plain_numbers(name, times, SECOND)))
