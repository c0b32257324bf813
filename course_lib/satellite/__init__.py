"""Part III: the Earth's harmonics at geostationary orbit (chapters 08 to 11).

Numbers such as (3-1) are those of K. Matsushima (1971), National Aerospace Laboratory TM-206.
Units are km, seconds and radians; longitudes are east positive. The Earth turns uniformly about
z, and ``rotation_angle`` is the angle from the x axis to the meridian of Greenwich at t = 0.
"""

from course_lib.satellite.coordinates import (
    Spherical,
    from_rotating,
    from_spherical,
    ground_track,
    to_rotating,
    to_spherical,
)
from course_lib.satellite.expansions import (
    anomaly_series,
    bessel_series,
    beta_series,
    hansen_series,
    inclination_function,
)
from course_lib.satellite.field import Field, Harmonic
from course_lib.satellite.libration import (
    equilibrium_longitudes,
    libration_period,
    longitude_acceleration,
)
from course_lib.satellite.mean_elements import mean_elements, synchronous_state
from course_lib.satellite.models import EGM96, TABLE_1, TABLE_1_AS_PRINTED
from course_lib.satellite.propagation import propagate
from course_lib.satellite.theory import disturbing_function, element_change, element_rate

__all__ = [
    "EGM96",
    "TABLE_1",
    "TABLE_1_AS_PRINTED",
    "Field",
    "Harmonic",
    "Spherical",
    "anomaly_series",
    "bessel_series",
    "beta_series",
    "disturbing_function",
    "element_change",
    "element_rate",
    "equilibrium_longitudes",
    "from_rotating",
    "from_spherical",
    "ground_track",
    "hansen_series",
    "inclination_function",
    "libration_period",
    "longitude_acceleration",
    "mean_elements",
    "propagate",
    "synchronous_state",
    "to_rotating",
    "to_spherical",
]
