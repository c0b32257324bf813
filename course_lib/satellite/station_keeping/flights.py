"""The satellite's true motion, which is hidden from the controller, in either of two models."""

from course_lib._support.arrays import Array
from course_lib.orbit import Elements, Equinoctial
from course_lib.satellite.propagators.burns import Burn, coast_between_burns
from course_lib.satellite.propagators.propagation import propagator
from course_lib.satellite.station_keeping.station import Station


class CowellModel:
    def __init__(self, station: Station, orbit: Equinoctial) -> None:
        self.station, self.orbit, self.now = station, orbit.classical(), 0.0

    def advance(self, times: Array, burns: list[Burn]) -> tuple[Array, Array]:
        """Positions and mean elements at increasing times. Each call continues from the last."""
        station, mu = self.station, self.orbit.mu
        forces = station.external, station.forces.extra
        cowell = propagator("cowell", station.field, station.rotation_angle, *forces)
        r, v = coast_between_burns(cowell, self.orbit, self.now, times, burns)
        self.orbit, self.now = Elements.from_state(r[-1], v[-1], mu), times[-1]
        return r, station._mean_at(times, Equinoctial.from_state(r, v, mu))


class AveragedModel:
    def __init__(self, station: Station, orbit: Equinoctial) -> None:
        self.station, self.mean, self.now = station, station.mean_of(orbit), 0.0

    def advance(self, times: Array, burns: list[Burn]) -> tuple[Array, Array]:
        offsets = self.station.offsets(self.mean, self.now, times, burns)
        elements = self.station.advance(self.mean, self.now, times, burns)
        self.mean, self.now = elements[-1], times[-1]
        return self.station.position(times, offsets), elements


MODELS: dict[str, type[CowellModel | AveragedModel]]
MODELS = {"cowell": CowellModel, "averaged": AveragedModel}
