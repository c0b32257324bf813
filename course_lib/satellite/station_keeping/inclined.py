"""The linear model for inclined operation, with no north–south burns. Workbook chapter 16.

Such a satellite does not stay near one point. But it stays near a *reference orbit*: a circle with
the station's mean longitude, whose plane precesses freely under the Sun, the Moon and J2. Workbook
(16.4) then gives the offsets along and across that orbit, and ix and iy are measured from its own.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from course_lib.orbit import Equinoctial
from course_lib.satellite.libration import longitude_acceleration
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.station_keeping.station import IX, Station

TOLERANCE = 1e-5  # radians, for the plane of the reference orbit
MOST_ITERATIONS = 80  # A year needs only a few. The further the plane turns, the more are needed.


class InclinedStation(Station):
    """A ``Station`` whose reference orbit starts in the plane of ``orbit``."""

    inclined = True

    def __init__(self, orbit: Equinoctial, *station_arguments: Any) -> None:
        self._first_inclination = 2 * np.array([orbit.ix, orbit.iy])
        super().__init__(*station_arguments)
        i = orbit.classical().i
        self.acceleration = float(longitude_acceleration(self.longitude, i, self.field))

    def offsets(self, mean: Array, epoch: float, times: Array, burns: Iterable[Burn] = ()) -> Array:
        """Convert the offsets along and across the reference orbit to east and north."""
        along, across, up = super().offsets(mean, epoch, times, burns).T[..., None]
        R, S, W = self._axes(times)
        direction = np.cos(across) * (np.cos(along) * R + np.sin(along) * S) + np.sin(across) * W
        return np.column_stack([*self.locate(times, direction), up])

    def partials(self, times: Array, epoch: float) -> Array:
        along, across = np.moveaxis(super().partials(times, epoch), 1, 0)
        R_z, S_z, W_z = (axis[:, 2:] for axis in self._axes(times))
        # The orbit crosses the parallels of latitude at an angle whose sine is S_z/cos(latitude).
        cos_squared = 1 - R_z**2
        of_east = (W_z * along - S_z * across) / cos_squared
        of_north = (S_z * along + W_z * across) / np.sqrt(cos_squared)
        return np.stack([of_east, of_north], axis=1)

    def _reference_inclination(self, times: Any) -> Array:
        return np.array([np.interp(times, self._hours, part) for part in self._inclinations.T]).T

    def _forced_motion(self, times: Array) -> tuple[Array, Array]:
        """The forces and the plane of the reference orbit depend on each other, so we iterate."""
        self._hours = times
        self._inclinations = np.tile(self._first_inclination, (len(times), 1))
        start = np.searchsorted(times, 0.0)
        for _ in range(MOST_ITERATIONS):
            osculating, mean = super()._forced_motion(times)
            better = self._first_inclination + osculating[:, IX:] - osculating[start, IX:]
            change = abs(better - self._inclinations).max()
            self._inclinations = better
            if change < TOLERANCE:
                # The reference orbit now includes the whole forced motion of the plane.
                osculating[:, IX:] = mean[:, IX:] = 0
                return osculating, mean
        raise ValueError("the plane of the orbit cannot be followed so far; give fewer days")
