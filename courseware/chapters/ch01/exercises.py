"""The exercises of chapter 01."""

from collections.abc import Callable
from functools import cache

import numpy as np

from course_lib import gauss
from course_lib._support.arrays import Array
from course_lib.gauss import integrate_cartesian
from course_lib.orbit import (
    EARTH_RADIUS,
    MU_EARTH,
    Elements,
    Equinoctial,
    eccentric_from_true,
    frame_pqr,
    frame_rsw,
    mean_from_true,
    solve_kepler,
    true_from_eccentric,
    true_from_mean,
)
from course_lib.orbit.elements import perifocal_position
from course_lib.orbit.equinoctial import equinoctial_elements
from courseware.checks.cases import orbits
from courseware.checks.curves import Curve
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 1.1: the heights of perigee and apogee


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
    answer_unit="km",
)


# Exercise 1.2: Kepler's equation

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


# Exercise 1.3: the orbit after a sudden loss of mass

MASS_KEPT = (0.78, 0.9, 0.6, 0.83)  # each orbit stays bound


@cache
def mass_loss_cases() -> list[Case]:
    return [Case(**vars(case), k=k) for case, k in zip(orbits(), MASS_KEPT, strict=True)]


def after_mass_loss(s: Case) -> tuple[float, float]:
    new = Elements.from_state(s.position, s.velocity, s.k * s.mu)
    return float(new.a), float(new.e)


def with_new_a(formula: Callable[[Case], float]) -> Callable[[Case], tuple[float, float]]:
    return lambda s: (formula(s), after_mass_loss(s)[1])


def with_new_e(formula: Callable[[Case], float]) -> Callable[[Case], tuple[float, float]]:
    return lambda s: (after_mass_loss(s)[0], formula(s))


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
    after_mass_loss,
    symbols="a e f r k eta p u mu n h v",
    cases=mass_loss_cases,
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
        "That is 1/a′.": with_new_a(lambda s: 1 / after_mass_loss(s)[0]),
        "That is the square of e′.": with_new_e(lambda s: after_mass_loss(s)[1] ** 2),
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
            with_new_e(lambda s: s.k * after_mass_loss(s)[1])
        ),
        "That e′ keeps p fixed. It is h that stays, and p = h²/μ grows.": (
            with_new_e(lambda s: np.sqrt(1 - s.p / after_mass_loss(s)[0]))
        ),
    },
    remark="Now find the fraction lost at which a′ becomes infinite.",
)


# Exercise 1.4: the angular elements from position and velocity

CONVERTERS = (
    Elements,
    Equinoctial,
    perifocal_position,
    equinoctial_elements,
    frame_pqr,
    frame_rsw,
    gauss,
)
ANOMALIES = (eccentric_from_true, mean_from_true, true_from_eccentric, true_from_mean)


def angles(s: Case, **wrong: float) -> tuple[float, ...]:
    """i, Ω, ω and M, with any of them replaced by a wrong value."""
    return tuple(({"i": s.i, "raan": s.raan, "argp": s.argp, "M": s.M} | wrong).values())


def mean_anomaly(u: float, e: float) -> float:
    return u - e * np.sin(u)


def from_true_anomaly(s: Case, f: float) -> float:
    u = np.arctan2(s.r * np.sin(f) / s.eta, s.r * np.cos(f) + s.a * s.e)
    return mean_anomaly(u, s.e)


def with_argp(s: Case, argp: float) -> tuple[float, ...]:
    """A wrong ω, and the M that follows from f = ψ − ω."""
    return angles(s, argp=argp, M=from_true_anomaly(s, s.psi - argp))


def with_node(s: Case, raan: float) -> tuple[float, ...]:
    """A wrong Ω, and the ω and M that follow from measuring along K and W × K."""
    P, _, W = frame_pqr(s.i, s.raan, s.argp)
    K = np.array([np.cos(raan), np.sin(raan), 0])
    L = np.cross(W, K)
    argp = np.arctan2(P @ L, P @ K)
    psi = np.arctan2(s.position @ L, s.position @ K)
    return s.i, raan, argp, from_true_anomaly(s, psi - argp)


def with_sine_scaled(s: Case, factor: float) -> tuple[float, ...]:
    u = np.arctan2(factor * np.sin(s.u), np.cos(s.u))
    return angles(s, M=mean_anomaly(u, s.e))


def with_earth_mu(s: Case) -> tuple[float, ...]:
    orbit = Elements.from_state(s.position, s.velocity, MU_EARTH)
    return angles(s, argp=float(orbit.argp), M=float(orbit.mean_anomaly))


exercise(
    "angles-from-state",
    angles,
    arguments="position velocity mu",
    cases=orbits,
    parts=("i", "Ω", "ω", "M"),
    turns=True,
    without=CONVERTERS + ANOMALIES,
    mistakes={
        "arcsin never exceeds 90°, but an inclination may. Get i from its cosine.": (
            lambda s: angles(s, i=np.arcsin(np.sin(s.i)))
        ),
        "Ω is right in only half the sky: arccos cannot tell Ω from −Ω. Use np.arctan2.": (
            lambda s: angles(s, raan=np.arccos(np.cos(s.raan)))
        ),
        "Ω is right in only half the sky: arctan loses the quadrant. Use np.arctan2.": (
            lambda s: with_node(s, np.arctan(np.tan(s.raan)))
        ),
        "That is the descending node, half a turn away. Check the signs in (1.8).": (
            lambda s: with_node(s, s.raan + np.pi)
        ),
        "The arguments of arctan2 are swapped in Ω: the sine comes first.": (
            lambda s: with_node(s, np.pi / 2 - s.raan)
        ),
        "A minus sign is missing in Ω: by (1.8), cos Ω goes with −h_y.": (
            lambda s: with_node(s, np.pi - s.raan)
        ),
        "Ω is the longitude of h itself. The node is 90° ahead of it.": (
            lambda s: with_node(s, s.raan - np.pi / 2)
        ),
        "ω, and so f = ψ − ω, is right in only half the orbit: arccos has no sign. Use arctan2.": (
            lambda s: with_argp(s, np.arccos(np.cos(s.argp)))
        ),
        "ω is right in only half the orbit: arctan loses the quadrant. Use np.arctan2.": (
            lambda s: with_argp(s, np.arctan(np.tan(s.argp)))
        ),
        "M is counted from the node. The true anomaly is ψ − ω, not ψ.": (
            lambda s: angles(s, M=from_true_anomaly(s, s.psi))
        ),
        "u is an angle at the centre, which is ae from the focus: a cos u = r cos f + ae.": (
            lambda s: angles(s, M=mean_anomaly(np.arctan2(np.sin(s.u), np.cos(s.u) - s.e), s.e))
        ),
        "arccos cannot tell ω from −ω. Use the component of e along L too.": (
            lambda s: angles(s, argp=np.arccos(np.cos(s.argp)))
        ),
        "That is ψ, the angle from the node to the body. ω ends at the pericentre.": (
            lambda s: angles(s, argp=s.psi)
        ),
        "ω and M run backward. L is W × K, not K × W.": lambda s: angles(s, argp=-s.argp, M=-s.M),
        "M is right only while the body is moving outward: arccos cannot tell u from −u.": (
            lambda s: angles(s, M=np.arccos(np.cos(s.M)))
        ),
        "The last angle is the true anomaly f. Go on to u by (1.6), and to M by (1.7).": (
            lambda s: angles(s, M=s.f)
        ),
        "The last angle is the eccentric anomaly u. Go on to M by (1.7).": (
            lambda s: angles(s, M=s.u)
        ),
        "That puts f into Kepler's equation, which wants u.": (
            lambda s: angles(s, M=mean_anomaly(s.f, s.e))
        ),
        "Check the sign in Kepler's equation: M = u − e sin u.": (
            lambda s: angles(s, M=mean_anomaly(s.u, -s.e))
        ),
        "η is missing from u: by (1.6), a sin u is r sin f divided by η.": (
            lambda s: with_sine_scaled(s, s.eta)
        ),
        "η is missing from u: sin u and cos u are in the ratio of η sin f to e + cos f.": (
            lambda s: with_sine_scaled(s, 1 / s.eta)
        ),
        "Use the argument mu, not the Earth's value: the function must serve any planet.": (
            with_earth_mu
        ),
    },
)


# Exercise 1.5: a Kepler propagator

REVOLUTIONS = np.linspace(-0.4, 1.3, 120)


@cache
def propagation_cases() -> list[Case]:
    return [
        Case(**vars(s), M0=s.M, times=REVOLUTIONS * s.orbit.period, number=number)
        for number, s in enumerate(orbits())
    ]


@cache
def by_newton(number: int) -> Array:
    """The positions in one of the cases, by numerical integration of Newton's law."""
    s = propagation_cases()[number]
    return integrate_cartesian(s.orbit, lambda t, r, v: np.zeros(3), s.times)[0]


def propagated(s: Case, **wrong: float | Array) -> Elements:
    """The orbit at each time, with any of its elements replaced by a wrong value."""
    return s.orbit.after(s.times).replace(**wrong)


def from_plane(s: Case, towards_pericentre: Array, across: Array) -> Array:
    P, Q, _ = frame_pqr(s.i, s.raan, s.argp)
    return np.outer(towards_pericentre, P) + np.outer(across, Q)


def at_anomaly(s: Case, u: Array, axis_ratio: float) -> Array:
    return s.a * from_plane(s, np.cos(u) - s.e, axis_ratio * np.sin(u))


def one_sine_reversed(s: Case) -> Array:
    """The positions if the rotation by ω lacks its minus sign: Q = K sin ω + L cos ω."""
    K, L, _ = frame_pqr(s.i, s.raan, 0.0)
    P = np.cos(s.argp) * K + np.sin(s.argp) * L
    Q = np.sin(s.argp) * K + np.cos(s.argp) * L
    x, y, _ = propagated(s, i=0.0, raan=0.0, argp=0.0).state()[0].T
    return np.outer(x, P) + np.outer(y, Q)


def in_direction(s: Case, angle: float | Array) -> Array:
    """Positions at the correct distance, but at this angle from the pericentre."""
    r = propagated(s).radius
    return from_plane(s, r * np.cos(angle), r * np.sin(angle))


def with_inverse_rotation(s: Case) -> Array:
    in_plane = propagated(s, i=0.0, raan=0.0, argp=0.0).state()[0]
    return in_plane @ np.transpose(frame_pqr(s.i, s.raan, s.argp))


exercise(
    "kepler-propagator",
    lambda s: by_newton(s.number),
    arguments="a e i raan argp M0 mu times",
    cases=propagation_cases,
    within=2e-5,
    without=CONVERTERS + ANOMALIES,
    curves=[
        Curve(lambda s, values: (values[:, 0], values[:, 1]), "x", "y", equal=True),
        Curve(lambda s, values: (s.times, values[:, 2]), "t", "z"),
    ],
    mistakes={
        "The body starts from pericentre. At t = 0 its mean anomaly is M0.": (
            lambda s: propagated(s, mean_anomaly=s.n * s.times).state()[0]
        ),
        "The mean motion is missing: M = M0 + nt.": (
            lambda s: propagated(s, mean_anomaly=s.M + s.times).state()[0]
        ),
        "The ellipse is right, but the clock is not: n is the square root of μ/a³.": (
            lambda s: propagated(s, mean_anomaly=s.M + s.n**2 * s.times).state()[0]
        ),
        "Use the argument mu, not the Earth's value: the function must serve any planet.": (
            lambda s: s.orbit.replace(mu=MU_EARTH).after(s.times).state()[0]
        ),
        "The two axes are not at right angles. Turning by ω needs a minus sign on one sine.": (
            one_sine_reversed
        ),
        "That uses M for u. Solve Kepler's equation first.": (
            lambda s: at_anomaly(s, np.asarray(propagated(s).mean_anomaly), s.eta)
        ),
        "That uses M for f, so the body turns at a steady rate. Solve Kepler's equation first.": (
            lambda s: s.orbit.at(propagated(s).mean_anomaly).state()[0]
        ),
        "That uses u for f. The angle at the focus is f; u is the angle at the centre.": (
            lambda s: in_direction(s, propagated(s).eccentric_anomaly)
        ),
        "That is the circle, before it is squashed. The factor η of (1.6) is missing.": (
            lambda s: at_anomaly(s, np.asarray(propagated(s).eccentric_anomaly), 1)
        ),
        "That is measured from the ellipse's centre. The planet is ae along the axis.": (
            lambda s: propagated(s).state()[0] + from_plane(s, np.array([s.a * s.e]), np.zeros(1))
        ),
        "The body never leaves the outward half: arccos cannot tell f from −f. Use np.arctan2.": (
            lambda s: s.orbit.at(np.arccos(np.cos(propagated(s).true_anomaly))).state()[0]
        ),
        "The body never reaches the far side: arctan loses the quadrant of f. Use np.arctan2.": (
            lambda s: in_direction(s, np.arctan(np.tan(propagated(s).true_anomaly)))
        ),
        "ω is turned the wrong way. The pericentre lies along K cos ω + L sin ω.": (
            lambda s: propagated(s, argp=-s.argp).state()[0]
        ),
        "That is the inverse rotation, from space into the orbit's plane. Transpose it.": (
            with_inverse_rotation
        ),
        "The pericentre is at the node: ω has been left out. The body is ω + f from K.": (
            lambda s: propagated(s, argp=0.0).state()[0]
        ),
        "Ω and ω have changed places. Ω turns about z, and ω about the orbit's pole.": (
            lambda s: propagated(s, raan=s.argp, argp=s.raan).state()[0]
        ),
        "That is the ellipse in its own plane. Turn it into space with K and L.": (
            lambda s: propagated(s, i=0.0, raan=0.0, argp=0.0).state()[0]
        ),
    },
    remark="It agrees with a direct integration of Newton's law.",
)


# Exercise 1.6: the osculating ellipse of a circular orbit under J₂

J2 = 1.0826e-3
LAUNCH_RADIUS = EARTH_RADIUS + 420
KEPLER_SPEED = 1000 * np.sqrt(MU_EARTH / LAUNCH_RADIUS)  # m/s
J2_ATTRACTION = 1.5 * J2 * (EARTH_RADIUS / LAUNCH_RADIUS) ** 2  # as a fraction of μ/r²
BEST_BOOST = KEPLER_SPEED * (np.sqrt(1 + J2_ATTRACTION) - 1)


def radial_range(boost: float, j2_attraction: float = J2_ATTRACTION) -> float:
    """The greatest distance minus the least, in km, for an extra launch speed in m/s.

    Energy and angular momentum are conserved. With lengths in launch radii and μ = 1, the energy
    at an apsis is v²x²/2 − x − qx³/3, where x is 1/r, v the speed at launch and q the extra
    attraction. Set that equal to its value at x = 1, and divide by x − 1. This leaves a quadratic,
    whose smaller root is the other apsis.
    """
    kinetic = (1 + boost / KEPLER_SPEED) ** 2 / 2
    oblateness = j2_attraction / 3
    x = min(np.roots([-oblateness, kinetic - oblateness, kinetic - oblateness - 1]))
    return float(LAUNCH_RADIUS * abs(1 / x - 1))


finding(
    "true-circle",
    lambda s: (BEST_BOOST, J2_ATTRACTION, 0.0),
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
            lambda s: (BEST_BOOST, J2_ATTRACTION, 90.0)
        ),
        "That f is a whole turn too large. Give it between −180° and 180°.": (
            lambda s: (BEST_BOOST, J2_ATTRACTION, 360.0)
        ),
        "That boost is in km/s. Give it in m/s.": lambda s: (BEST_BOOST / 1000, J2_ATTRACTION, 0.0),
    },
    evidence=Evidence(
        x="the boost (m/s)",
        y="the swing in distance (km)",
        measure=radial_range,
        allowed=(-30, 30),
        covers=(0, 10),
        least=8,
        within=0.1,
        mistakes={
            "Those are all but zero. Measure the distance from the centre, not the osculating a.": (
                lambda boost: 0.0
            ),
            "That is half the swing. Take the greatest distance less the least.": (
                lambda boost: radial_range(boost) / 2
            ),
            "That is the swing of the ellipse at launch, 2ae. Follow the real path under bulge.": (
                lambda boost: radial_range(boost, 0)
            ),
        },
    ),
    remark="The satellite is always at the perigee of an ellipse that turns with it.",
    answer_unit=("m/s", "", "°"),
)
