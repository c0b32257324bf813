"""Chapter 02's exercises, as students answer them."""

from functools import partial
from itertools import pairwise
from math import acos, atan2, cos, sin, sqrt

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from answers import Later
from course_lib.gauss import rates_rsw
from course_lib.orbit import Elements

R, S, W, L, ex, ey, ix, iy, a, n, eta, p, r, h, mu = sp.symbols(
    "R S W L ex ey ix iy a n eta p r h mu"
)


def pair(radial=R, normal=W, with_e=1):
    """The form that has p and μ outside, and neither r nor h."""
    xi = 1 + ex * sp.cos(L) + ey * sp.sin(L)
    tilt = (ix * sp.sin(L) - iy * sp.cos(L)) * normal
    dex = radial * sp.sin(L) + (((xi + 1) * sp.cos(L) + with_e * ex) * S - ey * tilt) / xi
    dey = -radial * sp.cos(L) + (((xi + 1) * sp.sin(L) + with_e * ey) * S + ex * tilt) / xi
    return sp.sqrt(p / mu) * dex, sp.sqrt(p / mu) * dey


def true_anomaly(M, e):
    u = M
    for _ in range(12):
        u -= (u - e * sin(u) - M) / (1 - e * cos(u))
    return 2 * atan2(sqrt(1 + e) * sin(u / 2), sqrt(1 - e) * cos(u / 2))


def rates(t, elements, start, mu, force, mistake=None):
    """Gauss's equations in the form with h in the denominators."""
    a, e, i, _, argp, M = elements
    p = a * (1 - e * e)
    h = sqrt(mu * p)
    f = true_anomaly(M - e * sin(M) if mistake == "u" else M, e)
    f = acos(cos(f)) if mistake == "arccos" else f
    r = p / (1 + e * cos(f))
    psi = f if mistake == "psi" else argp + f
    R, S, W = force(0 if mistake == "time" else t, start if mistake == "force" else elements)
    node = r * sin(psi) * W / (h * sin(i))
    node_term = 0 if mistake == "node" else node * cos(i)
    n = 0 if mistake == "n" else sqrt(mu / (start[0] if mistake == "first n" else a) ** 3)
    sigma_rate = ((p * cos(f) - 2 * e * r) * R - (p + r) * sin(f) * S) * sqrt(1 - e * e) / (h * e)
    return np.array(
        [
            2 * a * a / h * (e * sin(f) * R + p / r * S),
            (p * sin(f) * R + ((p + r) * cos(f) + r * e) * S) / h,
            r * cos(psi) * W / h,
            node,
            (-p * cos(f) * R + (p + r) * sin(f) * S) / (h * e) - node_term,
            n if mistake == "sigma" else n + sigma_rate,
        ]
    )


def runge_kutta(start, mu, force, times, mistake=None, steps=20):
    derivative = partial(rates, start=start, mu=mu, force=force, mistake=mistake)
    rows = [np.array(start)]
    for begin, end in pairwise(times):
        y, dt = rows[-1], (end - begin) / steps
        for t in begin + dt * np.arange(steps):
            k1 = derivative(t, y)
            k2 = derivative(t + dt / 2, y + dt / 2 * k1)
            k3 = derivative(t + dt / 2, y + dt / 2 * k2)
            k4 = derivative(t + dt, y + dt * k3)
            y = y + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        rows.append(y)
    return np.array(rows)


def default_tolerance(start, mu, force, times):
    return solve_ivp(rates, (0, times[-1]), start, t_eval=times, args=(start, mu, force)).y.T


def library_rates(start, mu, force, times):
    def derivative(t, y):
        orbit = Elements(*y, mu)
        return np.add(rates_rsw(orbit, *force(t, y)), [0, 0, 0, 0, 0, orbit.mean_motion])

    return solve_ivp(derivative, (0, times[-1]), start, t_eval=times, rtol=1e-9, atol=1e-9).y.T


def dust(radial=2, k=0.001, report=lambda e, p: (e, p), scale=np.log):
    def radiation_drag(t, elements):
        a, e, *_, M = elements
        f, p = true_anomaly(M, e), a * (1 - e * e)
        r = p / (1 + e * cos(f))
        return -k * radial * e * sin(f) / (sqrt(p) * r**2), -k * sqrt(p) / r**3, 0

    times = np.linspace(0, 100, 20)
    a, e = runge_kutta([1, 0.6, 0.5, 0, 0, 0], 1, radiation_drag, times, steps=150).T[:2]
    p = a * (1 - e**2)
    return np.polyfit(scale(e), scale(p), 1)[0], times, report(e, p)


def invented_dust():
    """Values that follow the correct power law between the correct ends, with no integration."""
    e = np.linspace(0.6, 0.307, 30)
    return 0.8, np.linspace(0, 100, 30), (e, 0.64 * (e / 0.6) ** 0.8)


def by_search(e, f):
    """Try every tenth of a degree."""
    u = 2 * np.arctan(sqrt((1 - e) / (1 + e)) * np.tan(f / 2))
    heading = np.radians(np.arange(0, 360, 0.1))
    best = heading[np.argmin(np.cos(heading) * sin(f) + np.sin(heading) * (cos(f) + cos(u)))]
    return cos(best), sin(best)


def unit(*force):
    return np.divide(force, np.hypot(*force))


def factor_of_S(e, f):
    return cos(f) + (e + cos(f)) / (1 + e * cos(f))


def library_force(e, f):
    orbit = Elements(1, e, 1, 0, 0, 0, 1).at(f)
    return -unit(rates_rsw(orbit, 1, 0, 0).e, rates_rsw(orbit, 0, 1, 0).e)


RIGHT = [
    ("rounding-push", by_search),
    ("equinoctial-pair", pair()),
    ("gauss-integrator", runge_kutta),
    ("dust-spiral", Later(dust)),
]
SLIPS = [
    ("rounding-push", lambda e, f: unit(sin(f), factor_of_S(e, f)), "raises e"),
    ("rounding-push", lambda e, f: (-sin(f), -factor_of_S(e, f)), "Divide by the length"),
    ("rounding-push", lambda e, f: -unit(sin(f), 2 * cos(f)), "only on a circle"),
    ("rounding-push", lambda e, f: unit(factor_of_S(e, f), -sin(f)), "leaves e unchanged"),
    ("rounding-push", lambda e, f: -unit(e * sin(f), 1 + e * cos(f)), "changes a fastest"),
    ("ion-spiral", 0.207, "S is in m/s²"),
    ("ion-spiral", 0.1035, "divide the thrust"),
    ("ion-spiral", 1.035e-4, "thrust in newtons"),
    ("equinoctial-pair", (pair()[0], pair(radial=-R)[1]), "R of dey/dt"),
    ("equinoctial-pair", [rate.subs({ex: 0, ey: 0}) for rate in pair()], "only on a circle"),
    ("equinoctial-pair", [rate.subs({R: R * a**2, S: S * a**2}) for rate in pair()], "above the"),
    ("equinoctial-pair", pair(normal=0), "terms in W are missing"),
    ("equinoctial-pair", pair(normal=-W), "W have the wrong sign"),
    ("equinoctial-pair", pair(normal=W * p / r), "lack a factor r/p"),
    ("equinoctial-pair", pair(radial=-R), "R have the wrong sign"),
    ("equinoctial-pair", pair(with_e=0), "A term in S is missing"),
    ("gauss-integrator", default_tolerance, "Set rtol and atol"),
    ("gauss-integrator", partial(runge_kutta, mistake="n"), "not going round"),
    ("gauss-integrator", partial(runge_kutta, mistake="sigma"), "add dσ/dt"),
    ("gauss-integrator", partial(runge_kutta, mistake="psi"), "counted from the node"),
    ("gauss-integrator", partial(runge_kutta, mistake="node"), "a node that moves"),
    ("gauss-integrator", partial(runge_kutta, mistake="force"), "the present ones"),
    ("gauss-integrator", partial(runge_kutta, mistake="time"), "the present time"),
    ("gauss-integrator", partial(runge_kutta, mistake="first n"), "its first rate"),
    ("gauss-integrator", partial(runge_kutta, mistake="u"), "M for u"),
    ("gauss-integrator", partial(runge_kutta, mistake="arccos"), "never negative"),
    ("dust-spiral", Later(lambda: dust(radial=1)), "too small by half"),
    ("dust-spiral", Later(lambda: dust(radial=0)), "radial force is missing"),
    ("dust-spiral", Later(lambda: dust(k=-0.001)), "wrong sign"),
    ("dust-spiral", Later(lambda: dust(report=lambda e, p: (e, p / (1 - e**2)))), "values of a"),
    ("dust-spiral", Later(lambda: dust(report=lambda e, p: (e, p**0.5))), "values of h"),
    ("dust-spiral", Later(lambda: dust(report=lambda e, p: (p, e))), "e first"),
    ("dust-spiral", Later(lambda: dust(report=lambda e, p: np.log([e, p]))), "are logarithms"),
    ("dust-spiral", Later(lambda: dust(scale=np.array)), "Take the logarithms"),
    ("dust-spiral", invented_dust(), "Look at your values"),
]
SHORTCUTS = {"gauss-integrator": library_rates, "rounding-push": library_force}
