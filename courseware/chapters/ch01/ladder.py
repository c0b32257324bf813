"""What the student derives and investigates in chapter 01."""

from collections.abc import Callable
from functools import cache

import numpy as np

from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from courseware.checks.cases import orbits
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case
from courseware.checks.finding import Evidence, finding

# A star explodes

MASS_KEPT = (0.78, 0.9, 0.6, 0.83)  # each leaves its orbit bound


@cache
def explosions() -> list[Case]:
    return [Case(**vars(case), k=k) for case, k in zip(orbits(), MASS_KEPT, strict=True)]


def after_explosion(s: Case) -> tuple[float, float]:
    new = Elements.from_state(s.position, s.velocity, s.k * s.mu)
    return float(new.a), float(new.e)


def with_new_a(formula: Callable[[Case], float]) -> Callable[[Case], tuple[float, float]]:
    return lambda s: (formula(s), after_explosion(s)[1])


def with_new_e(formula: Callable[[Case], float]) -> Callable[[Case], tuple[float, float]]:
    return lambda s: (after_explosion(s)[0], formula(s))


def same_energy(s: Case) -> tuple[float, float]:
    a = s.k * s.a
    return a, np.sqrt(abs(1 - s.p / (s.k * a)))


def with_mass(s: Case, kept: float) -> tuple[float, float]:
    """a′ and e′ if μ is multiplied by ``kept``, whether or not the pair stays bound."""
    e_vector = np.cross(s.velocity, np.cross(s.position, s.velocity)) / (kept * s.mu)
    e = np.linalg.norm(e_vector - s.position / s.r)
    return 1 / (2 / s.r - s.v**2 / (kept * s.mu)), float(e)


ENERGY_CHANGES = "The energy is not conserved: the speed stays, but the potential −μ/r changes."

derivation(
    "sudden-mass-loss",
    after_explosion,
    symbols="a e f r k eta p u mu n h v",
    cases=explosions,
    parts=("a′", "e′"),
    mistakes={
        f"{ENERGY_CHANGES} Eliminate v² between (1.5) before and after.": same_energy,
        f"{ENERGY_CHANGES} Your e′ is right; for a′, keep v² fixed in (1.5).": (
            with_new_a(lambda s: s.k * s.a)
        ),
        "k is the fraction of the mass that is kept, not the fraction lost.": (
            lambda s: with_mass(s, 1 - s.k)
        ),
        "That is for a gain of mass. The new μ is kμ, not μ/k.": lambda s: with_mass(s, 1 / s.k),
        "That e′ forgets the term r/r of (1.2), which is not divided by μ.": (
            with_new_e(lambda s: s.e / s.k)
        ),
        "That is only the part of the new vector e along the radius. It has a part across too.": (
            with_new_e(lambda s: s.p / (s.k * s.r) - 1)
        ),
        "That holds only for a circle, where r = a and e = 0. Keep r and f general.": (
            lambda s: (s.k * s.a / (2 * s.k - 1), (1 - s.k) / s.k)
        ),
        "a′ = a/k is the result of a slow loss. In a sudden one, r and v are what stay fixed.": (
            lambda s: (s.a / s.k, s.e)
        ),
        "That is 1/a′.": with_new_a(lambda s: 1 / after_explosion(s)[0]),
        "That is the square of e′.": with_new_e(lambda s: after_explosion(s)[1] ** 2),
        "That e′ holds only at pericentre. Elsewhere e and r are not parallel: add vectors.": (
            with_new_e(lambda s: (s.e + 1 - s.k) / s.k)
        ),
        "e′ lacks its cross term: e and r are at the angle f, not at right angles.": (
            with_new_e(lambda s: np.hypot(s.e, 1 - s.k) / s.k)
        ),
        "The term in cos f has the wrong sign. A loss at pericentre must raise e.": (
            with_new_e(lambda s: abs(s.e - (1 - s.k) * np.exp(1j * s.f)) / s.k)
        ),
        "That is k e′. The new μ divides v × h in (1.2).": (
            with_new_e(lambda s: s.k * after_explosion(s)[1])
        ),
        "That e′ keeps p fixed. It is h that stays, and p = h²/μ grows.": (
            with_new_e(lambda s: np.sqrt(1 - s.p / after_explosion(s)[0]))
        ),
    },
    remark="Now find the fraction lost at which a′ becomes infinite.",
)

# The ellipse of a perfect circle

J2 = 1.0826e-3
LAUNCH_RADIUS = EARTH_RADIUS + 420
KEPLER_SPEED = 1000 * np.sqrt(MU_EARTH / LAUNCH_RADIUS)  # m/s
EXTRA_PULL = 1.5 * J2 * (EARTH_RADIUS / LAUNCH_RADIUS) ** 2  # as a fraction of μ/r²
BEST_BOOST = KEPLER_SPEED * (np.sqrt(1 + EXTRA_PULL) - 1)


def swing(boost: float, extra_pull: float = EXTRA_PULL) -> float:
    """The distance in km between the two apsides, from the energy and the angular momentum.

    With lengths in launch radii and μ = 1, the energy at an apse is v²x²/2 − x − qx³/3, where x is
    1/r, v the speed at launch and q the extra pull. Equating that to its value at x = 1, and
    dividing by x − 1, leaves a quadratic whose smaller root is the other apse.
    """
    kinetic = (1 + boost / KEPLER_SPEED) ** 2 / 2
    bulge = extra_pull / 3
    x = min(np.roots([-bulge, kinetic - bulge, kinetic - bulge - 1]))
    return float(LAUNCH_RADIUS * abs(1 / x - 1))


finding(
    "true-circle",
    lambda s: (BEST_BOOST, EXTRA_PULL, 0.0),
    parts=("the boost (m/s)", "e", "f (°)"),
    within=(0.05, 2e-5, 2.0),
    mistakes={
        "With no boost, e = 0 at the launch, but look at the swing: the path is no circle.": (
            lambda s: (0.0, 0.0, 90.0)
        ),
        "The path is a circle, but its osculating ellipse is not. Ask Elements.from_state.": (
            lambda s: (BEST_BOOST, 0.0, 90.0)
        ),
        "e is not zero: the body is too fast for an undisturbed circle. Print more decimals.": (
            lambda s: (BEST_BOOST, 0.0, 0.0)
        ),
        "90° is the angle from the launch. f is counted from the perigee, which moves.": (
            lambda s: (BEST_BOOST, EXTRA_PULL, 90.0)
        ),
        "That f is a whole turn too large. Give it between −180° and 180°.": (
            lambda s: (BEST_BOOST, EXTRA_PULL, 360.0)
        ),
        "That boost is in km/s. Give it in m/s.": lambda s: (BEST_BOOST / 1000, EXTRA_PULL, 0.0),
    },
    evidence=Evidence(
        x="the boost (m/s)",
        y="the swing in distance (km)",
        measure=swing,
        allowed=(-30, 30),
        covers=(0, 10),
        least=8,
        within=0.1,
        mistakes={
            "Those are all but zero. Measure the distance from the centre, not the osculating a.": (
                lambda boost: 0.0
            ),
            "That is half the swing. Take the greatest distance less the least.": (
                lambda boost: swing(boost) / 2
            ),
            "That is the swing of the ellipse at launch, 2ae. Follow the real path under bulge.": (
                lambda boost: swing(boost, 0)
            ),
        },
    ),
    remark="The satellite is always at the perigee of an ellipse that turns with it.",
)
