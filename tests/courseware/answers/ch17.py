"""Answers to project 17, as students write them."""

import functools

import erfa
import numpy as np
import sympy as sp
from scipy.integrate import odeint, quad_vec, solve_ivp

from answers import Later
from course_lib import poisson
from course_lib.gauss import integrate_cartesian, rates_rsw
from course_lib.orbit import MU_EARTH, Elements, frame_pqr, frame_rsw

n3, a, e, i, argp, eta = sp.symbols("n3 a e i argp eta")
SIN2, COS2 = sp.sin(i) ** 2, sp.cos(i) ** 2
KOZAI = (2 + 3 * e**2) * (3 * COS2 - 1) + 15 * e**2 * SIN2 * sp.cos(2 * argp)
LIDOV = e**2 * (sp.Rational(2, 5) - SIN2 * sp.sin(argp) ** 2)
TIGHT = {"rtol": 1e-8, "atol": 1e-10}


def from_moments(along, across):
    """The averaged disturbing function, given the means of X² and Y² in units of a²."""
    z2 = SIN2 * (along * sp.sin(argp) ** 2 + across * sp.cos(argp) ** 2)
    return n3**2 * a**2 / 4 * (along + across - 3 * z2)


def tracker(tilting=1, by_i=1):
    def track(R_bar, e, i, argp, times):
        def rates(y, t):
            R_e, R_i, R_argp = [(R_bar(*(y + d)) - R_bar(*y)) / 1e-7 for d in 1e-7 * np.eye(3)]
            eta = np.sqrt(1 - y[0] ** 2)
            cot = 1 / np.tan(y[1])
            turn = eta / y[0] * R_e - by_i * cot / eta * R_i
            return -eta / y[0] * R_argp, tilting * cot / eta * R_argp, turn

        size, _, angle = odeint(rates, [e, i, argp], times).T
        return size * np.cos(angle), size * np.sin(angle)

    return track


def with_signs(*signs, h=1e-6, tolerances=TIGHT):
    """Unlike odeint, solve_ivp never gives up on an orbit that runs away."""

    def track(R_bar, e, i, argp, times):
        def rates(t, y):
            R_e, R_i, R_argp = [(R_bar(*(y + d)) - R_bar(*(y - d))) / 2 / h for d in h * np.eye(3)]
            eta, cot = np.sqrt(1 - y[0] ** 2), 1 / np.tan(y[1])
            turn = signs[2] * eta / y[0] * R_e - signs[3] * cot / eta * R_i
            return -signs[0] * eta / y[0] * R_argp, signs[1] * cot / eta * R_argp, turn

        size, _, angle = solve_ivp(rates, (0, 4), [e, i, argp], t_eval=times, **tolerances).y
        return size * np.cos(angle), size * np.sin(angle)

    return track


def track_by_brackets(R_bar, e, i, argp, times):
    def rates(y, t):
        derivatives = [(R_bar(*(y + d)) - R_bar(*(y - d))) / 2e-6 for d in 1e-6 * np.eye(3)]
        brackets = poisson.brackets(Elements(1, y[0], y[1], 0, y[2], 0, 1))
        return -np.asarray(brackets)[np.ix_([1, 2, 4], [1, 2, 4])] @ derivatives

    size, _, angle = odeint(rates, [e, i, argp], times, rtol=1e-7).T
    return size * np.cos(angle), size * np.sin(angle)


INCLINATIONS = np.array([15, 30, 41, 45, 50, 60, 70, 85])
GREATEST = np.sqrt(np.maximum(0, 1 - 5 / 3 * np.cos(np.radians(INCLINATIONS)) ** 2))


def greatest_by_contour():
    """Walk up the line ω = 90° until C2 changes sign."""
    sizes = np.linspace(1e-3, 0.9999, 20001)[:, None]
    sin2 = 1 - np.cos(np.radians(INCLINATIONS)) ** 2 / (1 - sizes**2)
    return sizes[np.argmax(sin2 < 0.4, axis=0), 0]


def tidal_force(n3, compression=1, turning=1):
    def force(t, r, v):
        third = np.array([np.cos(turning * n3 * t), np.sin(turning * n3 * t), 0])
        return n3**2 * (3 * (r @ third) * third - compression * r)

    return force


def newton(**faults):
    def eccentricity(start, n3, times):
        force = tidal_force(n3, **faults)

        def motion(y, t):
            r, v = y[:3], y[3:]
            return [*v, *(force(t, r, v) - start.mu * r / np.linalg.norm(r) ** 3)]

        path = odeint(motion, np.concatenate(start.state()), times, rtol=1e-9, atol=1e-9)
        r, v = path[:, :3], path[:, 3:]
        vector = np.cross(v, np.cross(r, v)) / start.mu - r / np.linalg.norm(r, axis=1)[:, None]
        return np.linalg.norm(vector, axis=1)

    return eccentricity


def with_default_tolerances(start, n3, times):
    def motion(t, y):
        r, v = y[:3], y[3:]
        return [*v, *(tidal_force(n3)(t, r, v) - start.mu * r / np.linalg.norm(r) ** 3)]

    path = solve_ivp(motion, (0, times[-1]), np.concatenate(start.state()), t_eval=times).y.T
    return Elements.from_state(path[:, :3], path[:, 3:], start.mu).e


def by_the_library(start, n3, times):
    path = integrate_cartesian(start, tidal_force(n3), times, tolerance=1e-8)
    return Elements.from_state(*path, start.mu).e


YEAR = 365.25 * 86400
N_SUN = 2 * np.pi / (365.25636 * 86400)


@functools.cache
def fall():
    """The Moon's path under the Sun's full force, sampled every five minutes near the impact."""

    def sun(t, r, v):
        far = 1.496e8 * np.array([np.cos(N_SUN * t), np.sin(N_SUN * t), 0])
        return N_SUN**2 * (1.496e8**3 * (far - r) / np.linalg.norm(far - r) ** 3 - far)

    moon = Elements(384400, 0.0549, np.pi / 2, 0, np.pi / 2, 0, MU_EARTH + 4902.8)
    times = np.concatenate([np.linspace(0, 3.6, 200), np.arange(3.61, 4.05, 1e-5)]) * YEAR
    r, v = integrate_cartesian(moon, sun, times, tolerance=1e-9)
    return times / YEAR, np.linalg.norm(r, axis=1), Elements.from_state(r, v, moon.mu)


def moon_report(too_low):
    years, distance, orbit = fall()
    return years[np.argmax(too_low(distance, orbit))], years, orbit.e


def ring_by_quadrature(r, planet, gm, weighted=True):
    P, Q, _ = frame_pqr(planet.i, planet.raan, planet.argp)

    def element(u):
        gap = planet.a * ((np.cos(u) - planet.e) * P + planet.eta * np.sin(u) * Q) - r
        share = 1 - planet.e * np.cos(u) if weighted else 1
        return share * gap / np.linalg.norm(gap) ** 3

    return gm * quad_vec(element, 0, 2 * np.pi)[0] / (2 * np.pi)


def ring_by_true_anomaly(r, planet, gm):
    gaps = planet.at(np.radians(np.arange(360))).state()[0] - r
    return gm * np.mean(gaps / np.linalg.norm(gaps, axis=1)[:, None] ** 3, axis=0)


def ring_of_point_masses(power=3, factor=1):
    def ring_force(r, planet, gm):
        gaps = planet.after(planet.period * np.arange(200) / 200).state()[0] - r
        return factor * gm * np.mean(gaps / np.linalg.norm(gaps, axis=1)[:, None] ** power, axis=0)

    return ring_force


GM = (324858.6, 403503.2, 42828.4, 126712764.0, 37940585.0)
AU = 149597870.7
ANOMALIES = np.arange(0, 360, 15)


def planet(number):
    state = erfa.plan94(2451545.0, 0, number)
    return Elements.from_state(AU * state["p"], AU / 86400 * state["v"], 1.32712440e11)


def by_eccentricity_vector(place, g):
    r, v = place.state()
    h = np.cross(r, v)
    change = (np.cross(g, h) + np.cross(v, np.cross(r, g))) / place.mu
    return change @ frame_pqr(place.i, place.raan, place.argp)[1] / place.e


def gauss_rates(place, g):
    return rates_rsw(place, *frame_rsw(*place.state()) @ g)


@functools.cache
def ring_forces():
    mercury = planet(1).at(0)
    places = [mercury.after(mercury.period * degrees / 360) for degrees in ANOMALIES]
    rings = [(planet(number), gm) for number, gm in enumerate(GM, start=2)]
    return [(one, [ring_by_quadrature(one.state()[0], *ring) for ring in rings]) for one in places]


def budget(turning, last=lambda total: 575.31 - total):
    rates = [[turning(place, g) for g in forces] for place, forces in ring_forces()]
    rates = np.degrees(rates) * 3600 * 100 * YEAR
    shares = rates.mean(axis=0)
    return (*shares, last(shares.sum())), ANOMALIES, rates.sum(axis=1)


R_BAR = n3**2 * a**2 / 16 * KOZAI
ABOVE_CIRCLE = R_BAR - R_BAR.subs(e, 0).subs(i, sp.acos(eta * sp.cos(i)))

RIGHT = [
    ("mean-tide", R_BAR),
    ("mean-tide", from_moments((1 + 4 * e**2) / 2, eta**2 / 2)),
    ("tide-constants", (eta * sp.cos(i), 2.5 * LIDOV)),
    ("tide-constants", (eta * sp.cos(i), ABOVE_CIRCLE / (3 * n3**2 * a**2 / 4))),
    ("secular-track", tracker()),
    ("secular-track", with_signs(1, 1, 1, 1)),
    ("kozai-threshold", Later(lambda: (39.23, INCLINATIONS, greatest_by_contour()))),
    ("tide-by-newton", newton()),
    ("moon-on-end", Later(lambda: moon_report(lambda distance, _: distance < 8115))),
    ("ring-force", ring_by_quadrature),
    ("mercury-budget", Later(lambda: budget(by_eccentricity_vector))),
]

SLIPS = [
    ("mean-tide", from_moments(sp.S.Half + e**2, eta**2 / 2), "eccentric anomaly"),
    ("mean-tide", from_moments(eta**2 / 2, (1 + 4 * e**2) / 2), "wrong axis"),
    ("mean-tide", from_moments((2 + 3 * e**2) / 4, (2 + 3 * e**2) / 4), "ω survives"),
    ("mean-tide", KOZAI / 16, "Put the factor back"),
    ("tide-constants", (eta * sp.cos(i), LIDOV), "scale C2"),
    ("tide-constants", (eta**2 * COS2, 2.5 * LIDOV), "the square"),
    ("tide-constants", (eta * sp.cos(i), (KOZAI - KOZAI.subs(e, 0)) / 6), "the same C1"),
    ("tide-constants", (eta * sp.cos(i), KOZAI / 16), "whole mean tide"),
    ("tide-constants", (eta * sp.cos(i), ABOVE_CIRCLE), "divide C2"),
    ("secular-track", with_signs(1, -1, 1, 1), "run away to e = 1"),
    ("secular-track", with_signs(1, -1, 1, -1), "run away to e = 1"),
    ("secular-track", with_signs(-1, 1, -1, 1), "run away to e = 1"),
    ("secular-track", with_signs(-1, 1, -1, -1), "run away to e = 1"),
    ("secular-track", with_signs(-1, 1, 1, 1), "wrong sign in the rate of e."),
    ("secular-track", with_signs(-1, -1, 1, 1), "the rate of e and the rate of i."),
    ("secular-track", with_signs(1, 1, 1, 1, tolerances={}), "too loose"),
    ("secular-track", tracker(tilting=0), "held i fixed"),
    ("secular-track", tracker(by_i=0), "left out"),
    ("secular-track", tracker(by_i=-1), "wrong sign"),
    ("kozai-threshold", (50.77, INCLINATIONS, GREATEST), "complement"),
    ("kozai-threshold", (39.23, INCLINATIONS, np.maximum(GREATEST, 0.05)), "nearer to a circle"),
    ("kozai-threshold", (39.23, INCLINATIONS, GREATEST**2), "squares"),
    ("kozai-threshold", (39.23, INCLINATIONS, np.sin(np.radians(INCLINATIONS))), "does C2"),
    ("kozai-threshold", (39.23, [0, 5, 10, 15, 20, 25, 30, 90], [0] * 7 + [1]), "at least four"),
    ("tide-by-newton", with_default_tolerances, "too loose"),
    ("tide-by-newton", newton(turning=0), "stands still"),
    ("tide-by-newton", newton(compression=0), "not the squeeze"),
    (
        "moon-on-end",
        Later(lambda: moon_report(lambda _, orbit: orbit.a * (1 - orbit.e) < 8115)),
        "osculating perigee",
    ),
    ("ring-force", ring_of_point_masses(power=2), "the cube"),
    ("ring-force", ring_of_point_masses(factor=1 / (2 * np.pi)), "once too often"),
    ("ring-force", ring_of_point_masses(factor=2 * np.pi), "make it a mean"),
    ("ring-force", ring_by_true_anomaly, "true anomaly"),
    ("ring-force", functools.partial(ring_by_quadrature, weighted=False), "eccentric anomaly"),
    ("mercury-budget", Later(lambda: budget(lambda *at: gauss_rates(*at).argp)), "ω alone"),
    ("mercury-budget", Later(lambda: budget(by_eccentricity_vector, last=float)), "planets' total"),
]

SHORTCUTS = {
    "secular-track": track_by_brackets,
    "tide-by-newton": by_the_library,
    "ring-force": None,
}
