"""The exercises of chapter 01."""

from functools import cache

import numpy as np

from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements, Equinoctial, solve_kepler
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
    "solve-kepler",
    lambda s: s.u,
    arguments="M e",
    cases=orbits,
    turns=True,
    tolerance=3e-9,  # At e = 0.7, iterating until a step is under 1e-9 can leave 2.3e-9.
    without=(solve_kepler,),
    mistakes={
        "That is one step of Newton's method. Repeat it until u stops changing.": (
            lambda s: s.M + s.e * np.sin(s.M) / (1 - s.e * np.cos(s.M))
        ),
        "M + e sin M is only a first guess. Improve it in a loop.": (
            lambda s: s.M + s.e * np.sin(s.M)
        ),
        "That goes from u to M. Here M is given, and u must be found by iteration.": (
            lambda s: s.M - s.e * np.sin(s.M)
        ),
        "That is the true anomaly f; the eccentric anomaly u is wanted.": lambda s: s.f,
        "That solves u + e sin u = M. Check the sign in Kepler's equation.": (
            lambda s: solve_kepler(s.M + np.pi, s.e) - np.pi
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


@cache
def injection() -> Elements:
    return Elements.from_state((5200.0, 4300.0, 1500.0), (-4.6, 8.0, 3.9), MU_EARTH)


def worked_example() -> Elements:
    return Elements.from_state((7000.0, 2000.0, 1500.0), (-1.5, 7.5, 3.5), MU_EARTH)


def apsides(orbit: Elements) -> tuple[float, float]:
    return float(orbit.at(0.0).radius), float(orbit.at(np.pi).radius)


exercise(
    "injection-heights",
    lambda s: np.subtract(apsides(injection()), EARTH_RADIUS),
    parts=("the perigee height", "the apogee height"),
    tolerance=1e-2,
    mistakes={
        "Those are distances from the centre. Subtract the Earth's radius.": (
            lambda s: apsides(injection())
        ),
        "Those belong to the satellite of the first section. Work out a and e afresh.": (
            lambda s: np.subtract(apsides(worked_example()), EARTH_RADIUS)
        ),
        "The Earth's radius was subtracted too soon. Find a(1 ∓ e) first.": (
            lambda s: np.multiply(apsides(injection()), 1 - EARTH_RADIUS / injection().a)
        ),
        "That uses the mean radius, 6371 km. EARTH_RADIUS is the equatorial one, 6378 km.": (
            lambda s: np.subtract(apsides(injection()), 6371)
        ),
    },
    remark="Unless that perigee is raised, the air will soon bring the stage down.",
)
