"""A Moon in the plane of the ecliptic, integrated numerically under the Sun's tidal force.

Times are in years, and distances are in units of the Moon's semi-major axis.
"""

from functools import cache

import numpy as np
from scipy.integrate import OdeSolution, solve_ivp

from course_lib._support.arrays import TURN, Array

MEAN_MOTION = 84.0
SUN_ECCENTRICITY = 0.0167
START_DISTANCE = 0.92664
START_SPEED = 90.5644
YEARS = 10

SUN_MODELS = {
    # The eccentricity used for the Sun's distance, and the one used for its direction.
    "true": (SUN_ECCENTRICITY, SUN_ECCENTRICITY),
    "circle": (0, 0),
    "fixed distance": (0, SUN_ECCENTRICITY),
    "steady direction": (SUN_ECCENTRICITY, 0),
}


@cache
def _motion(sun: str) -> OdeSolution:
    in_distance, in_direction = SUN_MODELS[sun]
    eta_squared = 1 - SUN_ECCENTRICITY**2

    def rates(t: float, state: Array) -> tuple[float, ...]:
        x, y, vx, vy, f = state.tolist()
        a_over_r = (1 + SUN_ECCENTRICITY * np.cos(f)) / eta_squared
        strength = TURN**2 * (a_over_r**3 if in_distance else 1)
        to_sun = complex(np.exp(1j * (f if in_direction else TURN * t)))
        moon = complex(x, y)
        tide = strength * (3 * (moon / to_sun).real * to_sun - moon)
        acceleration = tide - MEAN_MOTION**2 * moon / abs(moon) ** 3
        return vx, vy, acceleration.real, acceleration.imag, TURN * a_over_r**2 * eta_squared**0.5

    start = (START_DISTANCE, 0, 0, START_SPEED, 0)
    return solve_ivp(
        rates, (0, YEARS), start, "DOP853", dense_output=True, rtol=1e-10, atol=1e-10
    ).sol


def lead(years: float | Array, sun: str = "true") -> Array:
    """The true longitude minus nt, in radians."""
    x, y = _motion(sun)(years)[:2]
    return np.angle((x + 1j * y) * np.exp(-1j * MEAN_MOTION * years))
