"""What the student builds in chapter 01: from a state to the elements, and back."""

from functools import cache

import numpy as np

import course_lib.gauss
from course_lib._support.arrays import Array
from course_lib.gauss import integrate_cartesian
from course_lib.orbit import (
    MU_EARTH,
    Elements,
    Equinoctial,
    eccentric_from_true,
    frame_pqr,
    frame_rsw,
    mean_from_true,
    true_from_eccentric,
    true_from_mean,
)
from courseware.checks.cases import orbits
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, exercise

# From a state to the elements

CONVERTERS = (Elements, Equinoctial, frame_pqr, frame_rsw, course_lib.gauss)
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


def round_the_earth(s: Case) -> tuple[float, ...]:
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
            round_the_earth
        ),
    },
)

# Where will it be?

REVOLUTIONS = np.linspace(-0.4, 1.3, 120)


@cache
def flights() -> list[Case]:
    return [Case(**vars(s), M0=s.M, times=REVOLUTIONS * s.orbit.period) for s in orbits()]


def by_newton(s: Case) -> Array:
    return integrate_cartesian(s.orbit, lambda t, r, v: np.zeros(3), s.times)[0]


def flown(s: Case, **wrong: float | Array) -> Elements:
    """The orbit at each time, with any of its elements replaced by a wrong value."""
    return s.orbit.after(s.times).replace(**wrong)


def from_plane(s: Case, towards_pericentre: Array, across: Array) -> Array:
    P, Q, _ = frame_pqr(s.i, s.raan, s.argp)
    return np.outer(towards_pericentre, P) + np.outer(across, Q)


def at_anomaly(s: Case, u: Array, squashed_by: float) -> Array:
    return s.a * from_plane(s, np.cos(u) - s.e, squashed_by * np.sin(u))


def one_sine_reversed(s: Case) -> Array:
    """ω is turned with Q = K sin ω + L cos ω."""
    K, L, _ = frame_pqr(s.i, s.raan, 0.0)
    P = np.cos(s.argp) * K + np.sin(s.argp) * L
    Q = np.sin(s.argp) * K + np.cos(s.argp) * L
    x, y, _ = flown(s, i=0.0, raan=0.0, argp=0.0).state()[0].T
    return np.outer(x, P) + np.outer(y, Q)


def in_direction(s: Case, angle: float | Array) -> Array:
    """The right distance, at this angle from the pericentre."""
    r = flown(s).radius
    return from_plane(s, r * np.cos(angle), r * np.sin(angle))


def turned_backward(s: Case) -> Array:
    in_plane = flown(s, i=0.0, raan=0.0, argp=0.0).state()[0]
    return in_plane @ np.transpose(frame_pqr(s.i, s.raan, s.argp))


exercise(
    "kepler-propagator",
    by_newton,
    arguments="a e i raan argp M0 mu times",
    cases=flights,
    within=2e-5,
    without=CONVERTERS + ANOMALIES,
    curves=[
        Curve(lambda s, values: (values[:, 0], values[:, 1]), "x", "y", equal=True),
        Curve(lambda s, values: (s.times, values[:, 2]), "t", "z"),
    ],
    mistakes={
        "The body starts from pericentre. At t = 0 its mean anomaly is M0.": (
            lambda s: flown(s, mean_anomaly=s.n * s.times).state()[0]
        ),
        "The mean motion is missing: M = M0 + nt.": (
            lambda s: flown(s, mean_anomaly=s.M + s.times).state()[0]
        ),
        "The ellipse is right, but the clock is not: n is the square root of μ/a³.": (
            lambda s: flown(s, mean_anomaly=s.M + s.n**2 * s.times).state()[0]
        ),
        "Use the argument mu, not the Earth's value: the function must serve any planet.": (
            lambda s: s.orbit.replace(mu=MU_EARTH).after(s.times).state()[0]
        ),
        "The two axes are not at right angles. Turning by ω needs a minus sign on one sine.": (
            one_sine_reversed
        ),
        "That uses M for u. Solve Kepler's equation first.": (
            lambda s: at_anomaly(s, np.asarray(flown(s).mean_anomaly), s.eta)
        ),
        "That uses M for f, so the body turns at a steady rate. Solve Kepler's equation first.": (
            lambda s: s.orbit.at(flown(s).mean_anomaly).state()[0]
        ),
        "That uses u for f. The angle at the focus is f; u is the angle at the centre.": (
            lambda s: in_direction(s, flown(s).eccentric_anomaly)
        ),
        "That is the circle, before it is squashed. The factor η of (1.6) is missing.": (
            lambda s: at_anomaly(s, np.asarray(flown(s).eccentric_anomaly), 1)
        ),
        "That is measured from the ellipse's centre. The planet is ae along the axis.": (
            lambda s: flown(s).state()[0] + from_plane(s, np.array([s.a * s.e]), np.zeros(1))
        ),
        "The body never leaves the outward half: arccos cannot tell f from −f. Use np.arctan2.": (
            lambda s: s.orbit.at(np.arccos(np.cos(flown(s).true_anomaly))).state()[0]
        ),
        "The body never reaches the far side: arctan loses the quadrant of f. Use np.arctan2.": (
            lambda s: in_direction(s, np.arctan(np.tan(flown(s).true_anomaly)))
        ),
        "ω is turned the wrong way. The pericentre lies along K cos ω + L sin ω.": (
            lambda s: flown(s, argp=-s.argp).state()[0]
        ),
        "That is the inverse rotation, from space into the orbit's plane. Transpose it.": (
            turned_backward
        ),
        "The pericentre is at the node: ω has been left out. The body is ω + f from K.": (
            lambda s: flown(s, argp=0.0).state()[0]
        ),
        "Ω and ω have changed places. Ω turns about z, and ω about the orbit's pole.": (
            lambda s: flown(s, raan=s.argp, argp=s.raan).state()[0]
        ),
        "That is the ellipse in its own plane. Turn it into space with K and L.": (
            lambda s: flown(s, i=0.0, raan=0.0, argp=0.0).state()[0]
        ),
    },
    remark="It agrees with a direct integration of Newton's law.",
)
