"""The model of ``Station`` for a satellite whose plane is left to wander. Workbook chapter 16.

Such a satellite is never near one point. But it stays near a *guide*: a circular orbit that has
the station's mean longitude, and whose plane the Sun, the Moon and J2 turn freely. The forces are
those on the guide, and the elements ix and iy are counted from the guide's own.
"""

from typing import Any

import numpy as np

from course_lib._support.arrays import Array, vector
from course_lib.orbit import Equinoctial
from course_lib.satellite.environment.forces import Forces, has_extra
from course_lib.satellite.gravity.field import Field
from course_lib.satellite.libration import longitude_acceleration
from course_lib.satellite.station_keeping.station import IX, Station

SETTLED = 1e-5
"""In radians. The guide's plane is improved until it changes by less than this."""

MOST_PASSES = 80
"""A year needs a few. The number grows with the angle through which the plane turns."""


class InclinedStation(Station):
    """A station whose guide starts in the plane of ``orbit``."""

    inclined = True

    def __init__(
        self,
        longitude: float,
        start: Any,
        days: float,
        field: Field,
        forces: Forces | None,
        orbit: Equinoctial,
    ) -> None:
        self._first_pole = 2 * np.array([orbit.ix, orbit.iy])
        super().__init__(longitude, start, days, field, forces)
        tilt = orbit.classical().i
        self.acceleration = float(longitude_acceleration(self.longitude, tilt, field))

    def _pole(self, times: Any) -> Array:
        return np.array([np.interp(times, self._hours, part) for part in self._poles.T]).T

    def _axes(self, times: Array) -> tuple[Array, Array, Array]:
        """The guide's unit vectors R, S and W, each (k, 3)."""
        ix, iy = self._pole(times).T / 2
        sec_squared = (1 + ix**2 + iy**2)[:, None]  # of half the inclination
        # Where the x, y and z axes go when the equator is tipped about the line of nodes.
        x = vector(1 + ix**2 - iy**2, 2 * ix * iy, -2 * iy) / sec_squared
        y = vector(2 * ix * iy, 1 - ix**2 + iy**2, 2 * ix) / sec_squared
        z = vector(2 * iy, -2 * ix, 1 - ix**2 - iy**2) / sec_squared
        alpha = self.right_ascension(times)[:, None]
        cos, sin = np.cos(alpha), np.sin(alpha)
        return cos * x + sin * y, cos * y - sin * x, z

    def _home(self, times: Array) -> Any:
        x, y, _ = self._axes(times)[0].T
        return x + 1j * y

    def _from_equator(self, times: Array, offsets: Array) -> Array:
        """Angles along and across the guide's path become those east and north of the station."""
        along, across, up = offsets.T[..., None]
        R, S, W = self._axes(times)
        direction = np.cos(across) * (np.cos(along) * R + np.sin(along) * S) + np.sin(across) * W
        return np.column_stack([*self.locate(times, direction), up])

    def partials(self, times: Array, epoch: float) -> Array:
        along, across = np.moveaxis(super().partials(times, epoch), 1, 0)
        R_z, S_z, W_z = (axis[:, 2:] for axis in self._axes(times))
        # The path crosses the parallels at an angle whose sine is S_z/cos(latitude).
        cos_squared = 1 - R_z**2
        of_east = (W_z * along - S_z * across) / cos_squared
        of_north = (S_z * along + W_z * across) / np.sqrt(cos_squared)
        return np.stack([of_east, of_north], axis=1)

    def _force(self, times: Array) -> tuple[Array, Array, Array]:
        axes = self._axes(times)
        r = self.radius * axes[0]
        xy, z = r[:, 0] + 1j * r[:, 1], r[:, 2]
        to_inertial = np.exp(1j * (self.right_ascension(times) - self.longitude))
        fixed = xy / to_inertial
        field_xy, field_z = self.field._acceleration(fixed.real, fixed.imag, z)
        outside_xy, outside_z = self.external.pull(times, xy, z, self.field)
        g_xy = field_xy * to_inertial + outside_xy
        g = vector(g_xy.real, g_xy.imag, field_z + outside_z)
        if has_extra(self.external):
            g = g + self.external.extra(times, r, self.speed * axes[1])
        R, S, W = (np.sum(g * axis, axis=-1) for axis in axes)
        return R, S, W

    def _forced_motion(self, times: Array) -> tuple[Array, Array]:
        """The forces depend on the guide's plane, and it on them, so we iterate."""
        self._hours = times
        self._poles = np.tile(self._first_pole, (len(times), 1))
        start = np.searchsorted(times, 0.0)
        for _ in range(MOST_PASSES):
            osculating, mean = super()._forced_motion(times)
            poles = self._first_pole + osculating[:, IX:] - osculating[start, IX:]
            change = abs(poles - self._poles).max()
            self._poles = poles
            if change < SETTLED:
                # The guide has now taken up the whole forced motion of the plane.
                osculating[:, IX:] = mean[:, IX:] = 0
                return osculating, mean
        raise ValueError("the plane of the orbit cannot be followed so far; give fewer days")
