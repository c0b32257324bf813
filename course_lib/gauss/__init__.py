"""Part I: Gauss's equations and the geometry of impulses (chapters 02 to 05).

"Workbook (2.1)" cites an equation of the chapters. "Notes (5.201)" cites their source, the study
notes "Gauss's planetary equations", §5.6.

Arguments and results are in the orbit's units of length and time, and angles are in radians.
"""

from course_lib.gauss.equinoctial import EquinoctialRates, rates_equinoctial
from course_lib.gauss.geometry import (
    changes_by_geometry,
    empty_focus,
    focus_shift,
    node_triangle,
    plane_tilt,
)
from course_lib.gauss.impulse import apply_impulse, changes_by_impulse
from course_lib.gauss.integrate import force_rsw, force_tnw, integrate_cartesian, integrate_elements
from course_lib.gauss.rates import Rates, rates_rsw, rates_tnw, rsw_from_tnw, tnw_from_rsw

__all__ = [
    "EquinoctialRates", "Rates", "apply_impulse", "changes_by_geometry", "changes_by_impulse",
    "empty_focus", "focus_shift", "force_rsw", "force_tnw", "integrate_cartesian",
    "integrate_elements", "node_triangle", "plane_tilt", "rates_equinoctial", "rates_rsw",
    "rates_tnw", "rsw_from_tnw", "tnw_from_rsw",
]  # fmt: skip
