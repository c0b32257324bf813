"""Part III: the geostationary orbit (chapters 08 to 11), and station keeping (chapter 16).

Equations are cited by their numbers in the workbook and in K. Matsushima (1971), National Aerospace
Laboratory TM-206. He writes n for the degree. We write l, because n is the mean motion.

Units are km, seconds and radians, and longitudes are positive to the east. The Earth rotates
uniformly about z. ``rotation_angle`` is the angle from the x axis to Greenwich's meridian at t = 0.
"""

from course_lib._compat import forward_old_paths  # noqa: I001
from course_lib.satellite.analytic.expansions import (
    anomaly_series, bessel_series, beta_series, hansen_series, inclination_function,
)  # fmt: skip
from course_lib.satellite.analytic.theory import disturbing_function, element_change, element_rate
from course_lib.satellite.catalogue.reading import read_catalogue, read_tle
from course_lib.satellite.coordinates import (
    Spherical, from_frame, from_rotating, from_spherical, ground_track, to_frame, to_rotating,
    to_spherical,
)  # fmt: skip
from course_lib.satellite.environment.forces import Forces
from course_lib.satellite.environment.shadow import (
    eclipse_duration, eclipse_seasons, sun_earth_angle, sunlight,
)  # fmt: skip
from course_lib.satellite.environment.sun_moon import (
    earth_rotation_angle, equation_of_time, moon_position, sun_position,
)  # fmt: skip
from course_lib.satellite.gravity.field import Field, Harmonic
from course_lib.satellite.gravity.models import EGM96, TABLE_1, TABLE_1_AS_PRINTED, egm96
from course_lib.satellite.libration import (
    equilibrium_longitudes, libration_period, longitude_acceleration,
)  # fmt: skip
from course_lib.satellite.propagators.burns import Burn
from course_lib.satellite.propagators.impact import Impact
from course_lib.satellite.propagators.mean_orbit import mean_elements, synchronous_state
from course_lib.satellite.propagators.propagation import propagate
from course_lib.satellite.station_keeping.control import hold_box
from course_lib.satellite.station_keeping.estimation import Estimate, determine_orbit
from course_lib.satellite.station_keeping.loop import keep_station
from course_lib.satellite.station_keeping.report import Run
from course_lib.satellite.station_keeping.sensors import read_sensors
from course_lib.satellite.station_keeping.station import Station
from course_lib.satellite.station_keeping.thrusters import Thrusters

__all__ = [
    "EGM96", "TABLE_1", "TABLE_1_AS_PRINTED", "Burn", "Estimate", "Field", "Forces", "Harmonic",
    "Impact", "Run", "Spherical", "Station", "Thrusters", "anomaly_series", "bessel_series",
    "beta_series", "determine_orbit", "disturbing_function", "earth_rotation_angle",
    "eclipse_duration", "eclipse_seasons", "egm96", "element_change", "element_rate",
    "equation_of_time", "equilibrium_longitudes", "from_frame", "from_rotating", "from_spherical",
    "ground_track", "hansen_series", "hold_box", "inclination_function", "keep_station",
    "libration_period", "longitude_acceleration", "mean_elements", "moon_position", "propagate",
    "read_catalogue", "read_sensors", "read_tle", "sun_earth_angle", "sun_position", "sunlight",
    "synchronous_state", "to_frame", "to_rotating", "to_spherical",
]  # fmt: skip

forward_old_paths(__name__)
