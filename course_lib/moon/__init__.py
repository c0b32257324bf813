"""Part IV: the Moon's motion, in the theory of Hill and Brown (chapters 12 to 15).

Read the subpackages in this order: ``series``, ``solver``, ``perturbations``, ``almanac``. Each
imports only from those before it. The terms are derived from gravity, and eight constants are
adjusted to JPL's DE440. The historical theories use Brown's arguments.

"Inoue", the TABLES and the sections (§) refer to K. Inoue's paper, "Computer Programmes for the
Moon's Ephemerides".
"""

from course_lib._compat import forward_old_paths
from course_lib.moon.almanac.arguments import fundamental_arguments
from course_lib.moon.almanac.corrections import (
    auxiliary_constants,
    earth_figure_correction,
    latitude_correction_1972,
)
from course_lib.moon.almanac.earth_figure import figure_constant
from course_lib.moon.almanac.latitude_form import browns_latitude
from course_lib.moon.almanac.modern import de440_sample
from course_lib.moon.almanac.parameter_files import read_theory
from course_lib.moon.almanac.places import (
    apparent_sun,
    ephemeris,
    geometric_position,
    rectangular,
    working,
)
from course_lib.moon.series import Series
from course_lib.moon.series.tables import stored_series
from course_lib.moon.solver.hill import CUSPED_M, variation_orbit
from course_lib.moon.solver.main_problem import solve_main_problem
from course_lib.moon.solver.nutation import rigid_earth_nutation
from course_lib.moon.solver.parameters import PARAMETERS, OrbitalParameters
from course_lib.moon.solver.solution import solar_terms

__all__ = [
    "CUSPED_M", "PARAMETERS", "OrbitalParameters", "Series", "apparent_sun", "auxiliary_constants",
    "browns_latitude", "de440_sample", "earth_figure_correction", "ephemeris", "figure_constant",
    "fundamental_arguments", "geometric_position", "latitude_correction_1972", "read_theory",
    "rectangular", "rigid_earth_nutation", "solar_terms", "solve_main_problem", "stored_series",
    "variation_orbit", "working",
]  # fmt: skip

forward_old_paths(__name__)
