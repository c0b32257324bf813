"""Answers to chapter 01's exercises, as students write them."""

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from answers import Later
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements, solve_kepler

a, e, f, r, k, mu = sp.symbols("a e f r k mu")
SPEED_SQUARED = mu * (2 / r - 1 / a)
NEW_A = 1 / (2 / r - SPEED_SQUARED / (k * mu))
NEW_E = sp.sqrt(1 - a * (1 - e**2) / (k * NEW_A))


def by_cosines(position, velocity, mu, *, outward=np.sign, kepler=lambda u, e: u - e * np.sin(u)):
    """Each angle from its cosine, and then a test of which half of the circle it is in."""
    h = np.cross(position, velocity)
    r = np.linalg.norm(position)
    node = np.array([-h[1], h[0], 0]) / np.hypot(h[0], h[1])
    e_vector = np.cross(velocity, h) / mu - position / r
    e, a = np.linalg.norm(e_vector), 1 / (2 / r - velocity @ velocity / mu)
    raan = np.sign(node[1]) * np.arccos(node[0])
    argp = np.sign(e_vector[2]) * np.arccos(node @ e_vector / e)
    u = outward(position @ velocity) * np.arccos((1 - r / a) / e)
    return np.arccos(h[2] / np.linalg.norm(h)), raan, argp, kepler(u, e)


def by_axes(
    node=lambda W: np.arctan2(W[0], -W[1]), ahead=np.cross, eta=lambda e: np.sqrt(1 - e**2)
):
    def angles(position, velocity, mu):
        r, h = np.linalg.norm(position), np.cross(position, velocity)
        e_vector, W = np.cross(velocity, h) / mu - position / r, h / np.linalg.norm(h)
        e, a = np.linalg.norm(e_vector), 1 / (2 / r - velocity @ velocity / mu)
        K = np.array([np.cos(node(W)), np.sin(node(W)), 0])
        L = ahead(W, K)
        argp = np.arctan2(e_vector @ L, e_vector @ K)
        f = np.arctan2(position @ L, position @ K) - argp
        u = np.arctan2(r * np.sin(f) / eta(e), r * np.cos(f) + a * e)
        return np.arccos(W[2]), node(W), argp, u - e * np.sin(u)

    return angles


def library_angles(position, velocity, mu):
    orbit = Elements.from_state(position, velocity, mu)
    return orbit.i, orbit.raan, orbit.argp, orbit.mean_anomaly


def by_rotation(a, e, i, raan, argp, M0, mu, times):
    rows = []
    for t in times:
        M = M0 + t * (mu / a**3) ** 0.5
        u = brentq(lambda u, M: u - e * np.sin(u) - M, M - 1, M + 1, args=(M,), xtol=1e-7)
        f = 2 * np.arctan(np.sqrt((1 + e) / (1 - e)) * np.tan(u / 2))
        rotation = Rotation.from_euler("ZXZ", [raan, i, argp + f])
        rows.append(rotation.apply([a * (1 - e * np.cos(u)), 0, 0]))
    return rows


def propagator(
    mean_anomaly=lambda M0, n, t: M0 + n * t,
    solve=solve_kepler,
    place=lambda u, e: (np.cos(u) - e, np.sqrt(1 - e**2) * np.sin(u)),
    axes="ZXZ",
):
    def positions(a, e, i, raan, argp, M0, mu, times):
        x, y = place(solve(mean_anomaly(M0, np.sqrt(mu / a**3), times), e), e)
        return Rotation.from_euler(axes, [raan, i, argp]).apply(a * np.transpose([x, y, 0 * x]))

    return positions


def by_arccos(u, e):
    f = np.arccos((np.cos(u) - e) / (1 - e * np.cos(u)))
    return (1 - e * np.cos(u)) * np.array([np.cos(f), np.sin(f)])


def by_tangent(u, e):
    f = np.arctan(np.sqrt(1 - e**2) * np.sin(u) / (np.cos(u) - e))
    return (1 - e * np.cos(u)) * np.array([np.cos(f), np.sin(f)])


def argp_reversed(a, e, i, raan, argp, M0, mu, times):
    return propagator()(a, e, i, raan, -argp, M0, mu, times)


def inverse_rotation(a, e, i, raan, argp, M0, mu, times):
    return propagator()(a, e, -i, -argp, -raan, M0, mu, times)


def library_positions(a, e, i, raan, argp, M0, mu, times):
    return Elements(a, e, i, raan, argp, M0, mu).after(times).state()[0]


def distances(boost, J2):
    """From the radial equation alone."""
    start = EARTH_RADIUS + 420
    h = start * (np.sqrt(MU_EARTH / start) + boost / 1000)

    def rates(t, y):
        attraction = MU_EARTH / y[0] ** 2 * (1 + 1.5 * J2 * (EARTH_RADIUS / y[0]) ** 2)
        return y[1], h**2 / y[0] ** 3 - attraction

    times = np.linspace(0, 5580, 100)
    return solve_ivp(rates, (0, 5580), (start, 0), t_eval=times, rtol=1e-9, atol=1e-9).y[0]


def circle(found=(5.5, 0.00144, 0.3), J2=1.0826e-3, spread=np.ptp, first=0):
    boosts = np.linspace(first, 10, 8)
    return Later(lambda: (found, boosts, [spread(distances(boost, J2)) for boost in boosts]))


RIGHT = [
    ("sudden-mass-loss", (NEW_A, NEW_E)),
    ("angles-from-state", lambda position, velocity, mu: by_cosines(position, velocity, mu)),
    ("angles-from-state", by_axes()),
    ("kepler-propagator", by_rotation),
    ("kepler-propagator", propagator()),
    ("true-circle", circle()),
]
SLIPS = [
    ("injection-heights", (700, 8380), "first section"),
    ("injection-heights", (4918, 35610), "too soon"),
    ("solve-kepler", lambda M, e: M - e * np.sin(M), "from u to M"),
    ("sudden-mass-loss", (NEW_A.subs(k, 1 / k), NEW_E.subs(k, 1 / k)), "gain of mass"),
    ("sudden-mass-loss", (NEW_A, e / k), "forgets the term"),
    ("sudden-mass-loss", (NEW_A, (1 + e * sp.cos(f)) / k - 1), "a part across"),
    ("sudden-mass-loss", (k * a, NEW_E), "energy is not conserved"),
    ("sudden-mass-loss", (NEW_A.subs(k, 1 - k), NEW_E.subs(k, 1 - k)), "not the fraction lost"),
    ("sudden-mass-loss", (k * a / (2 * k - 1), 1 / k - 1), "only for a circle"),
    ("sudden-mass-loss", (NEW_A, (1 + e) / k - 1), "only at pericentre"),
    ("sudden-mass-loss", (NEW_A, sp.sqrt(1 - a * (1 - e**2) / NEW_A)), "keeps p fixed"),
    ("sudden-mass-loss", (NEW_A, NEW_E**2), "square of e′"),
    ("angles-from-state", by_axes(node=lambda W: np.arctan(-W[0] / W[1])), "loses the quadrant"),
    ("angles-from-state", by_axes(node=lambda W: np.arctan2(-W[0], W[1])), "descending node"),
    ("angles-from-state", by_axes(node=lambda W: np.arctan2(-W[1], W[0])), "sine comes first"),
    ("angles-from-state", by_axes(node=lambda W: np.arctan2(W[0], W[1])), "minus sign"),
    ("angles-from-state", by_axes(node=lambda W: np.arctan2(W[1], W[0])), "h itself"),
    ("angles-from-state", by_axes(ahead=lambda W, K: np.cross(K, W)), "not K × W"),
    ("angles-from-state", by_axes(eta=lambda e: 1), "η is missing"),
    (
        "angles-from-state",
        lambda position, velocity, mu: by_cosines(position, velocity, mu, outward=lambda _: 1),
        "moving outward",
    ),
    (
        "angles-from-state",
        lambda position, velocity, mu: by_cosines(position, velocity, mu, kepler=lambda u, e: u),
        "eccentric anomaly",
    ),
    ("angles-from-state", by_axes(eta=lambda e: 1 - e**2), "η sin f to e + cos f"),
    (
        "angles-from-state",
        lambda position, velocity, mu: by_axes()(position, velocity, MU_EARTH),
        "Use the argument mu",
    ),
    ("kepler-propagator", propagator(place=by_arccos), "outward half"),
    ("kepler-propagator", propagator(place=by_tangent), "far side"),
    ("kepler-propagator", argp_reversed, "the wrong way"),
    ("kepler-propagator", inverse_rotation, "inverse rotation"),
    (
        "kepler-propagator",
        propagator(mean_anomaly=lambda M0, n, t: n * t),
        "starts from pericentre",
    ),
    ("kepler-propagator", propagator(solve=lambda M, e: M), "uses M for u"),
    ("kepler-propagator", propagator(place=lambda u, e: (np.cos(u) - e, np.sin(u))), "squashed"),
    ("kepler-propagator", propagator(axes="zxz"), "changed places"),
    ("true-circle", circle((5.47, 0.00143, 90)), "angle from the launch"),
    ("true-circle", circle((5.47, 0, 90)), "osculating ellipse is not"),
    ("true-circle", circle((5.47, 0, 0), first=-1), "e is not zero"),
    ("true-circle", circle((5.46, 0.00143, 359.7)), "whole turn"),
    ("true-circle", circle(J2=0), "Follow the real path"),
    ("true-circle", circle(spread=lambda r: np.ptp(r) / 2), "half the swing"),
]
SHORTCUTS = {"angles-from-state": library_angles, "kepler-propagator": library_positions}
