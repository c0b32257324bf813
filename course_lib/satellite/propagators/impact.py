"""The moment at which a satellite reaches the surface. Not in the workbook."""

from typing import Any

from course_lib._support.arrays import norm


class Impact(ValueError):
    """The satellite reaches the sphere of the field's radius, ``time`` seconds after the start."""

    time: float


def require_above_surface(radius: float, origin: float, solver: Any) -> None:
    """Raise ``Impact`` if the solver's last step went underground. Its t = 0 is at ``origin``."""
    before, after = solver.t_old, solver.t
    r, v = solver.y[:3], solver.y[3:]
    distance = (r @ r) ** 0.5
    climb = r @ v / distance * (after - before)
    if distance - radius > max(2 * climb, 0):  # It is too high to have dipped below in this step.
        return
    from scipy.optimize import brentq, minimize_scalar

    path = solver.dense_output()

    def height(t: float) -> float:
        return float(norm(path(t)[:3])) - radius

    lowest = (
        after if distance < radius else minimize_scalar(height, bounds=sorted([before, after])).x
    )
    if height(lowest) < 0:
        time = float(origin + (brentq(height, before, lowest) if height(before) > 0 else before))
        impact = Impact(
            f"the satellite reaches the surface, of radius {radius} km, at t = {time:.1f} s; ask "
            "only for times between 0 and then, or catch satellite.Impact and read its .time"
        )
        impact.time = time
        raise impact
