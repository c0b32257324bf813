"""Three theories of the motion of the perigee."""

from functools import cache

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon import variation_orbit

MOON_M = 0.0808489
"""Hill's parameter m = n′/(n − n′) for the Moon."""


@cache
def perigee_rates() -> tuple[Array, dict[str, Array]]:
    """Values of m, and the rate of the perigee divided by n according to each theory."""
    m = np.linspace(0, 0.12, 13)
    ratio = m / (1 + m)
    A, B = 0.75 * ratio**2, 3.75 * ratio**2
    return m, {
        "first order": A,
        "oval of (12.4)": ratio - np.sqrt((ratio - A) ** 2 - B**2),
        "Hill": np.array([1 - variation_orbit(x).c / (1 + x) for x in m]),
    }
