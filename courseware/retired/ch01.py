"""Exercises that only older copies of chapter 01 use."""

import numpy as np

from course_lib.orbit import MU_EARTH, Elements, Equinoctial
from courseware.checks.cases import orbits
from courseware.checks.exercise import exercise

exercise(
    "size-from-state",
    lambda s: s.a,
    arguments="position velocity mu",
    cases=orbits,
    without=(Elements.from_state, Equinoctial.from_state),
    mistakes={
        "That is 1/a.": lambda s: 1 / s.a,
        "That is the energy, −μ/2a. Solve it for a.": lambda s: -s.mu / (2 * s.a),
        "The speed must be squared.": lambda s: 1 / (2 / s.r - s.v / s.mu),
        "Check the sign: the faster the body, the larger a, so 1/a = 2/r − v²/μ.": (
            lambda s: 1 / (2 / s.r + s.v**2 / s.mu)
        ),
        "The first term of 1/a is 2/r, not 1/r.": lambda s: 1 / (1 / s.r - s.v**2 / s.mu),
        "That is p = h²/μ. The size a comes from the energy.": lambda s: s.p,
        "Use the argument mu, not the Earth's value: the function must serve any planet.": (
            lambda s: 1 / (2 / s.r - s.v**2 / MU_EARTH)
        ),
    },
)


exercise(
    "plane-from-state",
    lambda s: (s.i, s.raan),
    arguments="position velocity",
    cases=orbits,
    parts=("i", "Ω"),
    turns=True,
    without=(Elements.from_state, Equinoctial.from_state),
    unit="°",
    mistakes={
        "Ω is right in only half the sky: arctan loses the quadrant. Use np.arctan2.": (
            lambda s: (s.i, np.arctan(np.tan(s.raan)))
        ),
        "Ω is right in only half the sky: arccos cannot tell Ω from −Ω. Use np.arctan2.": (
            lambda s: (s.i, np.arccos(np.cos(s.raan)))
        ),
        "arcsin never exceeds 90°, but an inclination may. Get i from its cosine.": (
            lambda s: (np.arcsin(np.sin(s.i)), s.raan)
        ),
        "The arguments of arctan2 are swapped: the sine comes first.": (
            lambda s: (s.i, np.pi / 2 - s.raan)
        ),
        "That is the descending node, half a turn away. Check the signs in arctan2.": (
            lambda s: (s.i, s.raan + np.pi)
        ),
        "That is the longitude of h itself. The node is 90° ahead of it.": (
            lambda s: (s.i, s.raan - np.pi / 2)
        ),
        "A minus sign is missing: cos Ω goes with −h_y.": lambda s: (s.i, np.pi - s.raan),
        "The pole is upside down: h is r × v, not v × r.": lambda s: (np.pi - s.i, s.raan + np.pi),
    },
)
