"""The short exercises of all the chapters."""

import math

import numpy as np
from scipy.optimize import brentq

from answers import Later
from course_lib import gauss, moon, poisson, satellite
from course_lib.moon.almanac.steps import equatorial
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements, solve_kepler
from course_lib.satellite import EGM96, Burn, Harmonic, hold_box

ARCSEC = np.pi / 648000
DAY = 86400
GEOSTATIONARY_RADIUS = EGM96.synchronous_radius


def rate(n, e, f, R, S):
    return 2 / (n * math.sqrt(1 - e * e)) * (R * e * math.sin(f) + S * (1 + e * math.cos(f)))


def plane(i, psi, tilt):
    return tilt * np.cos(psi), tilt * np.sin(psi) / np.sin(i)


def iterate(last_step):
    def eccentric_anomaly(M, e):
        u, step = M, 1
        while abs(step) >= last_step:
            step = M + e * np.sin(u) - u
            u += step
        return u

    return eccentric_anomaly


def almanac(extra_arcsec):
    def longitude(jd):
        angles = moon.fundamental_arguments(jd)
        nutation = -17.2 * np.sin(angles["Omega"]) - 1.3 * np.sin(2 * (angles["L"] - angles["D"]))
        periodic = moon.solar_terms().longitude.evaluate(angles)
        return angles["L"] + ARCSEC * (periodic + nutation + extra_arcsec)

    return longitude


def wasteful(estimate, box):
    return [*hold_box(estimate, box), Burn(estimate.time, 1e-4), Burn(estimate.time + 1, -1e-4)]


def drift_controller(gain):
    """An east–west controller. The right gain is 1/3."""

    def controller(estimate, box):
        acceleration = estimate.station.acceleration
        sign = np.sign(acceleration)
        if sign * (estimate.east + 3 * DAY * estimate.drift) < 0.3 * box:
            return []
        wanted = -sign * np.sqrt(2 * abs(acceleration) * 0.6 * box)
        return [
            Burn(estimate.time, tangential=-gain * GEOSTATIONARY_RADIUS * (wanted - estimate.drift))
        ]

    return controller


SLIPS = [
    ("rate-of-a", lambda n, e, f, R, S: -rate(n, e, f, R, S), "sign"),
    ("rate-of-a", lambda n, e, f, R, S: rate(n, e, f, R, S) / 2, "factor of 2"),
    ("rate-of-a", lambda n, e, f, R, S: rate(n, e, f, R, S) * (1 - e * e) ** 0.5, "1/η is"),
    ("rate-of-a", lambda n, e, f, R, S: rate(n, e, np.radians(f), R, S), "expects degrees"),
    ("rate-of-a", lambda n, e, f, R, S: e ^ 2, "a power is **"),
    ("rate-of-a", lambda n, e, f, R, S: np.sqrt(e - 1), "nan"),
    ("rate-of-a", lambda n, e, f, R, S: None, "return"),
    ("rate-of-a", lambda n, e, f, R, S: 1.0, "it should be"),
    ("rate-of-a", lambda n, e: 1.0, "must take (n, e, f, R, S)"),
    ("rate-of-a", 3.0, "the function itself"),
    ("node-and-inclination", lambda *a: np.degrees(plane(*a)), "in degrees"),
    ("node-and-inclination", lambda *a: plane(*a)[::-1], "swapped"),
    ("node-and-inclination", lambda *a: (plane(*a)[0], -plane(*a)[1]), "Look at ΔΩ"),
    ("node-and-inclination", lambda *a: plane(*a)[0], "wanted: Δi, ΔΩ"),
    ("raise-apogee", 0.00165, "kilometres"),
    ("raise-apogee", 1.6, "Keep more figures"),
    ("raise-apogee", 1.66, "too large"),
    ("raise-apogee", 2.0, "too large"),
    ("period", lambda a, mu: 2 * 3.14159 * (a**3 / mu) ** 0.5, "use np.pi"),
    ("solve-kepler", iterate(1e-5), "Only precision is lacking"),
    ("geostationary-radius", 42160, "to the nearest kilometre"),
    ("geostationary-radius", 42166, "to the nearest kilometre"),
    ("sun-synchronous", 96.76, "(R₀/a)² is missing"),
    ("sun-synchronous", 95, "95 is too small. Go over"),
    ("pulsar-mass", 2.8, "to three figures"),
    ("misprint-j33", -0.221e-6, "EGM96's value"),
    ("equator-shape", 69.97, "too large"),
    ("j22-from-drift", -1.6035e-6, "sin 2(λ − λ₂₂)"),
    ("sun-distance", 1.5e8, "to four figures"),
    ("own-almanac", almanac(-0.7), "counted twice"),
    ("own-almanac", almanac(20), "For jd = 2442056.0 you get"),
    ("own-almanac", almanac(20), "″; 8″ is allowed"),
    ("own-almanac", lambda jd: 1e20, "so many turns"),
    ("time-an-eclipse", 18.44, "to three decimals"),
    ("time-an-eclipse", 18.264, "hours and minutes"),
    ("time-an-eclipse", [18.444, 10.131, 2.9], "Look at that of 2028"),
    ("own-controller", lambda estimate, box: [], "was lost on 2026-"),
    ("own-controller", lambda estimate, box: [Burn(estimate.time, normal=9)], "not m/s"),
    ("own-controller", lambda estimate, box: estimate.drfit, "Your code stopped"),
    ("own-controller", lambda estimate, box: 3, "give a list"),
    ("own-controller", wasteful, "east–west"),
    ("own-controller", drift_controller(1), "the factor 3"),
    ("own-controller", drift_controller(-1 / 3), "helped it on its way"),
    ("own-controller", drift_controller(1 / 30), "sooner or harder"),
]

RIGHT = [
    ("rate-of-a", rate),
    ("node-and-inclination", lambda *a: list(plane(*a))),
    ("raise-apogee", 1.65),
    ("raise-apogee", np.array([1.65])),
    ("ion-spiral", 207),
    ("injection-heights", [88, 40400]),
    ("empty-focus-angle", lambda a, e, f: 2 * np.arctan((1 - e) / (1 + e) * np.tan(f / 2))),
    ("solve-kepler", iterate(1e-9)),
    ("solve-kepler", lambda M, e: brentq(lambda u: u - e * np.sin(u) - M, M - 1, M + 1)),
    ("geostationary-radius", 42164),
    ("station-reboost", 13.5),
    ("turn-apsides", 37.2),
    ("combined-burn", 1.83),
    ("sun-synchronous", 98.5),
    ("pulsar-mass", 2.83),
    ("misprint-j33", -2.2e-7),
    ("equator-shape", 69),
    ("small-libration", 815),
    ("small-libration", 816),
    ("time-in-the-box", 30),
    ("j22-from-drift", -1.62e-6),
    ("node-period", 18.7),
    ("sun-distance", 1.496e8),
    ("misprint-aberration", 0.0117),
    ("own-almanac", almanac(0)),
    ("error-in-seconds", 0.42),
    ("time-an-eclipse", 18.444),
    ("time-an-eclipse", 18.445),
    # NASA's catalogue has 18:26:40, 10:07:50 and 02:56:40.
    ("time-an-eclipse", Later(lambda: np.array([66400, 36470, 10600]) / 3600)),
    ("name-the-wave", 0.168),
]


def orbit(a=1.0, e=0.0, f=0.0, n=None, mu=1.0, i=1.0, argp=0.0):
    return Elements(a, e, i, 0, argp, 0, n**2 * a**3 if n else mu).at(f)


def moving_at(a, e, f, v):
    return orbit(a, e, f, mu=(v / orbit(a, e, f).speed) ** 2)


def plane_of(position, velocity):
    found = Elements.from_state(position, velocity, 100.0)
    return found.i, found.raan


def across(a, e, f, dv, v):
    change = gauss.rates_tnw(moving_at(a, e, f, v), 0, dv, 0)
    return change.e, change.argp


def along(a, e, f1, da):
    there = orbit(a, e, 2 * np.arctan((1 + e) / (1 - e) * np.tan(f1 / 2)))
    change = gauss.rates_tnw(there, 1, 0, 0)
    return change.e * da / change.a, change.argp * da / change.a


def focus_shift(a, r, v, dv):
    there = moving_at(a, abs(1 - r / a), 0 if r < a else np.pi, v)
    return np.hypot(*gauss.focus_shift(there, inward=dv))


def gradient(there, element):
    return np.array(poisson.gradients(there))[:, element] @ poisson.frame_star(there).T


def wind(a, e, argp, n, g):
    there = orbit(a, e, n=n, argp=argp)
    return poisson.lagrange_rates(there, [0, 0, 0, 0, 1.5 * g * a * e * np.sin(argp), 0]).e


def coefficients(m, J, longitude):
    harmonic = Harmonic.from_j(3, m, J, longitude)
    return harmonic.C, harmonic.S


def eastward(r, longitude):
    cos, sin = np.cos(longitude), np.sin(longitude)
    return EGM96.only("J22").disturbing_acceleration([r * cos, r * sin, 0]) @ [-sin, cos, 0]


def growth(longitude, i):
    acceleration = satellite.longitude_acceleration(longitude, i, EGM96.only("J22"))
    return -acceleration * DAY * GEOSTATIONARY_RADIUS / (1.5 * EGM96.rotation_rate)


def rescaled(K, multiples, e, sun, gamma):
    series = moon.solar_terms().longitude
    return series[(series.multiples == multiples).all(axis=1)].scaled(e, sun, gamma).amplitude[0]


def on_the_equator(longitude, latitude, obliquity):
    x, y, z = equatorial(longitude, latitude, obliquity)
    return np.arctan2(y, x), np.arcsin(z)


def drift_burn(drift, wanted):
    geostationary = orbit(GEOSTATIONARY_RADIUS, mu=EGM96.mu)
    change = gauss.apply_impulse(geostationary, 1e-6).mean_motion - geostationary.mean_motion
    return 1e-6 * (wanted - drift) / change


SHORTCUTS = {
    "period": lambda a, mu: orbit(a, mu=mu).period,
    "circular-speed": lambda height: orbit(EARTH_RADIUS + height, mu=MU_EARTH).speed,
    "size-from-state": lambda *state: Elements.from_state(*state).a,
    "solve-kepler": solve_kepler,
    "plane-from-state": plane_of,
    "rate-of-a": lambda n, e, f, R, S: gauss.rates_rsw(orbit(1, e, f, n), R, S, 0).a,
    "resolve-force": lambda e, f, T, N: gauss.rsw_from_tnw(orbit(1, e, f), T, N),
    "misprint-argp": lambda a, e, i, argp, f, n, *force: (
        gauss.rates_rsw(orbit(a, e, f, n, i=i, argp=argp), *force).argp
    ),
    "empty-focus-angle": lambda a, e, f: gauss.empty_focus(orbit(a, e, f)).f1,
    "along-changes": along,
    "focus-swing": focus_shift,
    "across-changes": across,
    "misprint-across": lambda a, e, f, u, n, N: gauss.rates_tnw(orbit(a, e, f, n), 0, N, 0).argp,
    "node-and-inclination": lambda *a: gauss.node_triangle(*a)[:2],
    "misprint-tilt": lambda a, e, f, mu, dv: gauss.plane_tilt(orbit(a, e, f, mu=mu), dv),
    "exact-inclination": lambda i, psi, tilt: i + gauss.node_triangle(i, psi, tilt).i,
    "bracket": None,
    "misprint-57": lambda a, e, f: gradient(orbit(a, e, f), 1)[0, :2],
    "misprint-60": lambda a, e, argp, f, n: gradient(orbit(a, e, f, n, argp=argp), 2)[:, 2],
    "angular-momentum-bracket": lambda *state: poisson.brackets_of(np.cross, *state)[0, 1],
    "lagrange-e": lambda a, e, n, *by: poisson.lagrange_rates(orbit(a, e, n=n), [0] * 4 + [*by]).e,
    "steady-wind": wind,
    "hidden-n": None,
    "c-and-s": coefficients,
    "eastward-force": eastward,
    "term-frequency": None,
    "misprint-inclination": lambda i: satellite.inclination_function("J33", 3)(i=i),
    "growth-of-a": growth,
    "integrate-a-term": None,
    "misprint-perigee": lambda i: (
        satellite.element_rate("argp", "J2").part("secular").series(0.0, 0.0, i)
    ),
    "missing-term": None,
    "hills-m": None,
    "perigee-two-terms": None,
    "rescale-term": rescaled,
    "mean-elongation": lambda jd: moon.working(jd)["mean_D"] - 0.703 * ARCSEC,
    "unpack-card": None,
    "to-the-equator": on_the_equator,
    "own-almanac": lambda jd: moon.ephemeris(jd).longitude,
    "dropped-terms": None,
    "pencil-budget": None,
    "drift-burn": drift_burn,
    "own-controller": hold_box,
}
