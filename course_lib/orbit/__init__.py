"""The two-body problem: Kepler's equation, orbital elements and frames (chapter 01).

Use any consistent units, with angles in radians. Arguments broadcast; vectors have shape (..., 3).

"Workbook (1.7)" cites an equation of the chapters. "Inoue (1)" cites their source, T. Inoue's
"Direct Calculation Method of the Poisson Parentheses for the Keplerian Elements".
"""

from course_lib.orbit.anomalies import (
    eccentric_from_true,
    mean_from_eccentric,
    mean_from_true,
    solve_kepler,
    true_from_eccentric,
    true_from_mean,
)
from course_lib.orbit.constants import EARTH_RADIUS, MU_EARTH
from course_lib.orbit.elements import Elements
from course_lib.orbit.equinoctial import Equinoctial
from course_lib.orbit.frames import frame_pqr, frame_rsw, frame_tnw

__all__ = [
    "EARTH_RADIUS", "MU_EARTH", "Elements", "Equinoctial", "eccentric_from_true", "frame_pqr",
    "frame_rsw", "frame_tnw", "mean_from_eccentric", "mean_from_true", "solve_kepler",
    "true_from_eccentric", "true_from_mean",
]  # fmt: skip
