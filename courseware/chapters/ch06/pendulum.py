"""The spherical pendulum, in units where its length and gravity are both 1."""

import numpy as np
from scipy.integrate import solve_ivp

from course_lib._support.arrays import Array

DOWN = np.array([0.0, 0.0, -1.0])
PHASES = np.linspace(0, np.pi, 400, endpoint=False) + np.pi / 800
"""The midpoints of equal steps through half a turn."""
END_TIME = 4.5
"""A time at which the bob has passed its next highest point, and not yet the lowest after that."""


def _rates(t: float, state: Array) -> Array:
    position, velocity = state[:3], state[3:]
    tension = velocity @ velocity - position[2]
    return np.concatenate([velocity, DOWN - tension * position])


def _start(a: float, speed: float) -> list[float]:
    return [a, 0, -np.sqrt(1 - a**2), 0, speed, 0]


def seen_from_above(a: float, speed: float, times: Array) -> Array:
    """The path of a bob that starts at x = a, moving along y, by Newton's law."""
    start = _start(a, speed)
    path = solve_ivp(_rates, (0, times[-1]), start, "DOP853", times, rtol=1e-9, atol=1e-11)
    return np.asarray(path.y[:2].T)


def precession_at_default_tolerances(a: float, speed: float) -> float:
    """The rate of precession, measured over half a revolution with solve_ivp's defaults."""
    path = solve_ivp(_rates, (0, END_TIME), _start(a, speed), events=lambda t, state: state[5])
    x, y = path.y_events[0][-1, :2]
    return float(np.arctan2(-y, -x) / path.t_events[0][-1])


def half_revolution(a: float, speed: float) -> tuple[float, float]:
    """The angle swept and the time taken from one highest point to the next, by quadrature.

    The depth is measured down from the pivot. By conservation of energy and angular momentum, the
    square of its rate of change is a cubic in the depth. One root is the depth at the start,
    another is the greatest depth, and the third is below −1.
    """
    h = a * speed
    energy = speed**2 / 2 - np.sqrt(1 - a**2)
    third, least, greatest = np.sort(np.roots([1, energy, -1, h**2 / 2 - energy]).real)

    def time_per_phase(depth: Array) -> Array:
        return 1 / np.sqrt(2 * (depth - third))

    def sweep_about(pole: float) -> float:
        """The integral of dt/|pole − depth|, with a change of variable that smooths its peak."""
        near, far = 1 / (pole - greatest), 1 / (pole - least)
        depth = pole - 1 / ((near + far) / 2 + (near - far) / 2 * np.cos(PHASES))
        return float(2 * np.pi * np.sqrt(near * far) * time_per_phase(depth).mean())

    depths = (greatest + least) / 2 + (greatest - least) / 2 * np.cos(PHASES)
    time = 2 * np.pi * time_per_phase(depths).mean()
    # The azimuth grows at the rate h/(1 − depth²), which splits into two partial fractions.
    return h / 2 * (sweep_about(1) + sweep_about(-1)), float(time)
