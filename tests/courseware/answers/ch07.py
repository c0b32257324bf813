"""Answers to chapter 07's exercises, as students might write them."""

import numpy as np
import sympy as sp
from scipy.optimize import curve_fit

from answers import Later
from course_lib.orbit import EARTH_RADIUS, MU_EARTH
from courseware import observations

a, e, i, omega, n, mu, R0, J_2, J_3, f = sp.symbols("a e i omega n mu R0 J_2 J_3 f")
eta = sp.sqrt(1 - e**2)
r = a * eta**2 / (1 + e * sp.cos(f))


def j3_results(weight=r**2 / (a**2 * eta), sign=-1):
    """Twelve equal steps average a short trigonometric polynomial exactly."""
    sine = sp.sin(i) * sp.sin(omega + f)
    integrand = -mu * J_3 * R0**3 / (2 * r**4) * (5 * sine**3 - 3 * sine) * weight
    mean = sum(integrand.subs(f, k * sp.pi / 6) for k in range(12)) / 12
    from_j3 = sp.diff(mean, e).subs({e: 0, omega: sp.pi / 2}) / (n * a**2)
    from_j2 = 3 * n * J_2 * (R0 / a) ** 2 * (5 * sp.cos(i) ** 2 - 1) / 4
    return mean, sign * eta / (n * a**2 * e) * sp.diff(mean, omega), -from_j3 / from_j2


def fitter(estimate, p=lambda a, e: a * (1 - e**2), angle=np.radians, unit=86400 * 180 / np.pi):
    def fit_j2(a, e, inclination, node_rate, perigee_rate, mu, radius):
        common = unit * np.sqrt(mu / a**3) * (radius / p(a, e)) ** 2
        c = np.cos(angle(inclination))
        nodes = estimate(-3 / 2 * common * c, node_rate)
        return nodes, estimate(3 / 4 * common * (5 * c**2 - 1), perigee_rate)

    return fit_j2


def by_scipy(x, y):
    return curve_fit(lambda x, j2: j2 * x, x, y, [1e-3])[0][0]


def earth_only(a, e, inclination, node_rate, perigee_rate, mu, radius):
    return fitter(by_scipy)(a, e, inclination, node_rate, perigee_rate, MU_EARTH, EARTH_RADIUS)


TABLE = observations("precession-rates")
INCLINATIONS, COSINES = TABLE["inclination_deg"], np.cos(np.radians(TABLE["inclination_deg"]))
RATES = np.column_stack([TABLE["node_deg_per_day"], TABLE["perigee_deg_per_day"]])
CIRCULAR = np.degrees(86400 * np.sqrt(MU_EARTH / TABLE["a_km"] ** 7)) * EARTH_RADIUS**2
SCALED = RATES / (CIRCULAR / (1 - TABLE["e"] ** 2) ** 2)[:, None]
THEORY = 1.08263e-3 * np.column_stack([-1.5 * COSINES, 0.75 * (5 * COSINES**2 - 1)])


def crossing(rate):
    """By a straight line between the two objects on either side of the first zero."""
    k = np.argmax(rate < 0)
    return np.interp(0, rate[[k, k - 1]], INCLINATIONS[[k, k - 1]])


FOUND = crossing(SCALED[:, 1]), crossing(SCALED.sum(axis=1))

RIGHT = [
    ("pear-shaped-earth", Later(j3_results)),
    ("fit-j2", fitter(by_scipy)),
    ("still-perigees", (FOUND, INCLINATIONS, SCALED)),
    ("still-perigees", ((63.4, 46.4), INCLINATIONS[::-1], SCALED[::-1].T)),
]
SLIPS = [
    ("pulsar-mass", 4.05, "η where (7.8) has η²"),
    ("pulsar-mass", 279.92, "left out the 2π"),
    ("sun-synchronous", 98.62, "quoted inclination"),
    ("sun-synchronous", 98.6, "quoted inclination"),
    ("sun-synchronous", 90.0, "Add the equatorial radius"),
    ("pear-shaped-earth", Later(lambda: (*j3_results()[:2], j3_results()[2] / eta**2)), "p is a"),
    ("pear-shaped-earth", Later(lambda: j3_results(weight=1)), "averaged over f"),
    ("pear-shaped-earth", Later(lambda: j3_results(weight=r**2 / a**2)), "powers of η"),
    ("pear-shaped-earth", Later(lambda: j3_results(sign=1)), "minus sign"),
    ("fit-j2", fitter(by_scipy, p=lambda a, e: a), "a for p"),
    ("fit-j2", fitter(by_scipy, angle=np.asarray), "wants radians"),
    ("fit-j2", fitter(by_scipy, unit=86400), "radians a day"),
    ("fit-j2", fitter(lambda x, y: np.mean(y / x)), "mean of the ratios"),
    ("fit-j2", fitter(lambda x, y: np.polyfit(x, y, 1)[0]), "intercept"),
    ("fit-j2", earth_only, "Earth alone"),
    ("still-perigees", (FOUND, INCLINATIONS, THEORY), "theory's rates"),
    ("still-perigees", (FOUND, INCLINATIONS, RATES), "as they stand"),
    ("still-perigees", (FOUND, INCLINATIONS, RATES / CIRCULAR[:, None]), "a for p"),
    ("still-perigees", (FOUND, INCLINATIONS, SCALED[:, ::-1]), "wrong way round"),
    ("still-perigees", (FOUND, np.linspace(10, 125, 35), THEORY), "table's own"),
    ("still-perigees", ((FOUND[0], crossing(SCALED @ (-1, 1))), INCLINATIONS, SCALED), "ω − Ω"),
]
SHORTCUTS = {"fit-j2": None}
