"""The averaged model of a satellite that stays near one place on the geostationary ring.

So near its station, the satellite feels what it would feel on the station itself. Gauss's
equations then have right-hand sides that depend on the time alone, and are integrated once. Every
possible motion is that *forced* motion plus a free one, which is linear in six mean elements:

    east, drift    the mean longitude less the station's, and its rate
    ex, ey         e (cos ϖ, sin ϖ), the first vector of Workbook (16.3)
    ix, iy         i (cos Ω, sin Ω), the second; it is twice the pair of ``Equinoctial``

A burn adds to the free motion. What is neglected grows as the square of the distance from the
station, or as that distance times a force, so the model is for offsets of up to about a degree.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from course_lib._support import units, validation
from course_lib._support.arrays import TURN, Array, Real, plain, scaled, vector, wrap, wrap_signed
from course_lib._support.quantities import is_plain
from course_lib._support.units import PURE, RADIAN, SECOND, plain_numbers
from course_lib.gauss.equinoctial import unchecked_rates
from course_lib.orbit import Equinoctial
from course_lib.satellite.environment.forces import (
    ExternalForces,
    Forces,
    has_extra,
    require_forces,
    require_plain_field,
)
from course_lib.satellite.environment.sun_moon import (
    DAY,
    earth_rotation_angle,
    require_start,
    require_within_dates,
    sky_between,
)
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.gravity.models import EGM96
from course_lib.satellite.libration import longitude_acceleration
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.propagators.mean_orbit import require_longitude
from course_lib.satellite.propagators.revolution import DIRECT

EAST, DRIFT, EX, EY, IX, IY = range(6)
"""Where each element is, along the last axis."""

HOUR = 3600.0  # seconds
HOURS_IN_DAY = 24

ARC = 12 * DAY
"""The readings behind one estimate. The model reaches this far before the start."""

HORIZON = 120 * DAY
"""How far a forecast can reach beyond the last day."""

REACH = float(np.radians(3))
"""Farther than this from the station, the model is of no use even for a first estimate."""

SPARE_BEFORE = 2 * DAY
SPARE_AFTER = 8 * DAY
"""The forced motion runs on past both, since its daily means are spoilt near its ends."""


class Station:
    """An east longitude, from the date ``start`` for ``days``. Times are seconds from the start.

    ``radius`` and ``speed`` are those of the ring, and ``acceleration`` is that of the longitude.
    """

    inclined = False
    """Whether the plane is left to wander, so that the box holds only the mean longitude."""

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
        self.longitude = float(require_longitude(validation.number("longitude", longitude, RADIAN)))
        self.epoch = require_start(start)
        days = validation.number("days", days, units.DAY)
        advice = "less than one; give the length of the run in days"
        validation.require(days >= 1, "days", days, advice)
        require_within_dates(self.epoch + days, "days", days)
        self.duration = HOUR * round(HOURS_IN_DAY * days)
        self.field = field
        self.forces = require_forces(forces)
        self.radius = field.synchronous_radius
        self.speed = self.radius * field.rotation_rate
        self.acceleration = float(longitude_acceleration(self.longitude, 0.0, field))
        self.rotation_angle = float(earth_rotation_angle(self.epoch))

        times = np.arange(-ARC - SPARE_BEFORE, self.duration + HORIZON + SPARE_AFTER, HOUR)
        self._sky = sky_between(self.epoch, times[0], times[-1])
        self.external = ExternalForces(self.forces, self._sky)
        osculating, mean = self._forced_motion(times)
        # The forced motion as functions of the time, with straight lines between the hours.
        self._forced_mean = make_interp_spline(times, mean, k=1)
        self._short_period_terms = make_interp_spline(times, osculating - mean, k=1)
        self._forced_offsets = make_interp_spline(times, self._place(times, osculating), k=1)

    def right_ascension(self, times: Any) -> Any:
        """α, the station's angle from the x axis. It is not reduced to one turn."""
        times = _seconds(times)
        return self.rotation_angle + self.longitude + self.field.rotation_rate * times

    def when_at(self, right_ascension: float, after: float) -> float:
        """The first time, from ``after`` on, at which the station is in that direction."""
        wanted = validation.number("right_ascension", right_ascension, RADIAN)
        after = _seconds(after, "after")
        ahead = wrap(wanted - self.right_ascension(after))
        return after + float(ahead) / self.field.rotation_rate

    def kick(self, burn: Burn) -> Array:
        """What a burn adds to the six elements: Gauss's equations on the ring, Workbook (16.5).

        A northward burn is large enough for its second-order gain of speed to count.
        """
        gain_of_speed = burn.normal**2 / (2 * self.speed)
        along = burn.tangential + gain_of_speed
        return np.array(self._rates(burn.time, R=-burn.inward, S=along, W=burn.normal))

    def advance(self, mean: Array, epoch: float, t: Real, burns: Iterable[Burn] = ()) -> Array:
        """The mean elements at t, (..., 6), from those at ``epoch`` and the burns since."""
        epoch, t = _seconds(epoch, "epoch"), _seconds(t, "t")
        return self._forced_mean(t) + self._free(mean, epoch, np.asarray(t), burns)

    def offsets(self, mean: Array, epoch: float, times: Array, burns: Iterable[Burn] = ()) -> Array:
        """Its place, (k, 3): radians east and north of the station, and radii above it."""
        epoch, times = _seconds(epoch, "epoch"), _seconds(times)
        free = self._free(mean, epoch, times, burns)
        return self._from_equator(times, self._forced_offsets(times) + self._place(times, free))

    def partials(self, times: Array, epoch: float) -> Array:
        """The derivatives of east and north, (k, 2, 6), by the mean elements at ``epoch``.

        They come from Workbook (16.4), and are the rows of the matrix A in Workbook (16.9).
        """
        epoch, times = _seconds(epoch, "epoch"), _seconds(times)
        alpha = self.right_ascension(times)
        cos, sin = np.cos(alpha), np.sin(alpha)
        of_east = np.zeros((len(times), 6))
        of_north = np.zeros((len(times), 6))
        of_east[:, EAST] = 1
        of_east[:, DRIFT] = times - epoch
        of_east[:, EX] = 2 * sin
        of_east[:, EY] = -2 * cos
        of_north[:, IX] = sin
        of_north[:, IY] = -cos
        return np.stack([of_east, of_north], axis=1)

    def position(self, times: Array, offsets: Array) -> Array:
        """The inertial positions, in km, that have these offsets."""
        east, north, up = plain_numbers("offsets", offsets, RADIAN).T
        alpha = self.right_ascension(times) + east
        cos_north = np.cos(north)
        direction = vector(cos_north * np.cos(alpha), cos_north * np.sin(alpha), np.sin(north))
        return scaled(self.radius * (1 + up), direction)

    def locate(self, times: Array, r: Array) -> tuple[Array, Array]:
        """How far east and north of the station these inertial positions are."""
        x, y, z = plain_numbers("r", r, None).T
        east = wrap_signed(np.arctan2(y, x) - self.right_ascension(times))
        north = np.arctan2(z, np.hypot(x, y))
        return np.asarray(east), north

    def orbit_of(self, mean: Array) -> Equinoctial:
        """The osculating orbit at t = 0 that has these mean elements."""
        east, drift, ex, ey, ix, iy = plain_numbers("mean", mean, PURE) + self._short_period_terms(
            0.0
        )
        ix, iy = (ix, iy) + self._pole(0.0)
        a = self.radius * (1 + drift / self.field.rotation_rate) ** (-2 / 3)  # Kepler's third law
        longitude = (east + self.right_ascension(0.0)) % TURN
        return Equinoctial(a, ex, ey, ix / 2, iy / 2, longitude, self.field.mu)

    def mean_of(self, orbit: Equinoctial) -> Array:
        """The inverse of ``orbit_of``."""
        return self._mean_at(0.0, orbit)

    def _mean_at(self, t: Real, orbit: Equinoctial) -> Array:
        east = wrap_signed(orbit.mean_longitude - self.right_ascension(t))
        drift = orbit.mean_motion - self.field.rotation_rate
        osculating = vector(east, drift, orbit.ex, orbit.ey, 2 * orbit.ix, 2 * orbit.iy)
        osculating[..., IX:] -= self._pole(t)
        return osculating - self._short_period_terms(t)

    def _pole(self, times: Any) -> Array:
        """The (ix, iy) from which the elements are counted. ``InclinedStation`` has its own."""
        return np.zeros(2)

    def _home(self, times: Array) -> Any:
        """The x + iy of the satellite whose elements are all zero, in radii of the ring."""
        return np.exp(1j * self.right_ascension(times))

    def _from_equator(self, times: Array, offsets: Array) -> Array:
        """Offsets from that satellite, as offsets from the station. Here they are the same."""
        return offsets

    def _free(self, mean: Array, epoch: float, t: Array, burns: Iterable[Burn]) -> Array:
        """The elements less the forced ones. Nothing changes them but the drift and the burns."""
        at_epoch = plain_numbers("mean", mean, PURE) - self._forced_mean(epoch)
        free = at_epoch + np.zeros((*t.shape, 6))
        free[..., EAST] += at_epoch[DRIFT] * (t - epoch)
        for burn in burns:
            kick = self.kick(burn)
            since_burn = np.maximum(t - burn.time, 0.0)
            free += np.where(since_burn[..., None] > 0, kick, 0.0)
            free[..., EAST] += kick[DRIFT] * since_burn
        return free

    def _place(self, times: Array, elements: Array) -> Array:
        """The offsets east, north and up that these elements give. Workbook (16.4)."""
        mean_east, drift, ex, ey, ix, iy = elements.T
        alpha = self.right_ascension(times)
        cos, sin = np.cos(alpha), np.sin(alpha)
        east = mean_east + 2 * (ex * sin - ey * cos)
        north = ix * sin - iy * cos
        # r = a (1 − e cos M), where Δa/a = −(2/3) Δn/n and M = α − ϖ.
        up = -2 / 3 * drift / self.field.rotation_rate - ex * cos - ey * sin
        return np.array([east, north, up]).T

    def _rates(self, times: Any, R: Any, S: Any, W: Any) -> list[Any]:
        """The rates of the six elements on the ring, with the drift left out of the first."""
        a = self.radius
        n = self.field.rotation_rate
        ex = ey = 0
        ix, iy = self._pole(times).T / 2
        alpha = self.right_ascension(times)
        rates = unchecked_rates(a, ex, ey, ix, iy, alpha, n, DIRECT, R, S, W)
        da, dex, dey, dix, diy, deast = rates
        ddrift = -1.5 * n / a * da  # Workbook (11.2)
        return [deast, ddrift, dex, dey, 2 * dix, 2 * diy]

    def _force(self, times: Array) -> tuple[Array, Array, Array]:
        """R, S and W on station. Dividing x + iy by the upward direction turns it into R + iS."""
        up_in_earth = np.exp(1j * self.longitude)
        fixed = self.radius * up_in_earth
        field_xy, field_z = self.field._acceleration(fixed.real, fixed.imag, 0.0)

        up_in_space = np.exp(1j * self.right_ascension(times))
        z = np.zeros(len(times))
        outside_xy, outside_z = self.external.pull(times, self.radius * up_in_space, z, self.field)

        if has_extra(self.external):
            up = vector(up_in_space.real, up_in_space.imag, z)
            east = vector(-up_in_space.imag, up_in_space.real, z)
            extra_x, extra_y, extra_z = self.external.extra(
                times, self.radius * up, self.speed * east
            ).T
            outside_xy = outside_xy + extra_x + 1j * extra_y
            outside_z = outside_z + extra_z

        in_plane = outside_xy / up_in_space + field_xy / up_in_earth
        return in_plane.real, in_plane.imag, outside_z + field_z

    def _forced_motion(self, times: Array) -> tuple[Array, Array]:
        """One solution, as osculating and as mean elements. The osculating drift is n − ν."""
        from scipy.interpolate import CubicSpline
        from scipy.ndimage import convolve1d

        R, S, W = self._force(times)
        rates = np.transpose(self._rates(times, R, S, W))
        osculating = CubicSpline(times, rates).antiderivative()(times)
        # The drift, integrated once more, moves the longitude. Workbook (11.1).
        osculating[:, EAST] += CubicSpline(times, rates[:, DRIFT]).antiderivative(2)(times)

        # A running mean over a day, taken twice, also removes ripples of nearly a day.
        one_day = np.ones(HOURS_IN_DAY)
        weights = np.convolve(one_day, one_day) / HOURS_IN_DAY**2
        mean = convolve1d(osculating, weights, axis=0)
        mean[:, DRIFT] = np.gradient(mean[:, EAST], HOUR)
        return osculating, mean


def _seconds(times: Any, name: str = "times") -> Any:
    return times if is_plain(times) else plain(np.asarray(plain_numbers(name, times, SECOND)))
