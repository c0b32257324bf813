"""The true motion, which the controller never sees: by Cowell's method or the averaged model."""

from functools import partial

from course_lib._support.arrays import Array
from course_lib.orbit import Elements, Equinoctial
from course_lib.satellite.propagators.burns import Burn, fly
from course_lib.satellite.propagators.propagation import coast
from course_lib.satellite.station_keeping.station import Station


class CowellFlight:
    def __init__(self, station: Station, orbit: Equinoctial) -> None:
        self._coast = partial(
            coast, "cowell", station.field, station.rotation_angle, station.external
        )
        self._station = station
        self._orbit = orbit.classical()
        self._now = 0.0

    def onward(self, times: Array, burns: list[Burn]) -> tuple[Array, Array]:
        """Positions and mean elements at increasing times. The next call goes on from the last."""
        r, v = fly(self._coast, self._orbit, self._now, times, burns)
        self._orbit = Elements.from_state(r[-1], v[-1], self._orbit.mu)
        self._now = times[-1]
        path = Equinoctial.from_state(r, v, self._orbit.mu)
        return r, self._station._mean_at(times, path)


class AveragedFlight:
    def __init__(self, station: Station, orbit: Equinoctial) -> None:
        self._station = station
        self._mean = station.mean_of(orbit)
        self._now = 0.0

    def onward(self, times: Array, burns: list[Burn]) -> tuple[Array, Array]:
        station = self._station
        offsets = station.offsets(self._mean, self._now, times, burns)
        elements = station.advance(self._mean, self._now, times, burns)
        self._mean = elements[-1]
        self._now = times[-1]
        return station.position(times, offsets), elements


FLIGHTS: dict[str, type[CowellFlight | AveragedFlight]] = {
    "cowell": CowellFlight,
    "averaged": AveragedFlight,
}
