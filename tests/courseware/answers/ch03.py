"""Chapter 03's exercises, as students answer them."""

from functools import partial

import numpy as np
import sympy as sp

from course_lib.gauss import empty_focus
from course_lib.orbit import Elements


def velocity_at(body, focus):
    """For μ = 1. The tangent bisects the outer angle between the lines to the foci."""
    r, r1 = np.hypot(*body), np.hypot(*(body - focus))
    x, y = body / r + (body - focus) / r1
    return np.array([-y, x]) / np.hypot(x, y) * np.sqrt(2 / r - 2 / (r + r1))


def by_eccentricity_vector(body, focus, factor):
    r, v = np.hypot(*body), factor * velocity_at(body, focus)
    e = (v @ v - 1 / r) * body - (body @ v) * v
    return tuple(-2 * e / (2 / r - v @ v))


def by_library(body, focus, factor):
    orbit = Elements.from_state([*body, 0], [*factor * velocity_at(body, focus), 0], 1.0)
    return empty_focus(orbit).position[:2]


def by_shifting_the_focus(body, focus, factor, power=2, times=2, small=False):
    r, r1 = np.hypot(*body), np.hypot(*(body - focus))
    a = (r + r1) / 2
    v2 = 2 / r - 1 / a
    da = 2 * a**2 * v2 * (factor - 1) if small else 1 / (2 / r - v2 * factor**power) - a
    return focus + times * da * (focus - body) / r1


def by_major_axis(body, focus, factor, half=0.5, from_focus=False):
    r, r1 = np.hypot(*body), np.hypot(*(body - focus))
    a = 1 / (2 / r - factor**2 * (2 / r - 1 / (half * (r + r1))))
    return (focus if from_focus else body) + (2 * a - r) * (focus - body) / r1


a, e, f, r, v, n, eta, A, mu = sp.symbols("a e f r v n eta A mu")
CIRCULAR = sp.sqrt(mu / r)

SPEED = 2 * np.pi * 1206e3 / (11.92 * 3600)  # mm/s
PERIODS = 1 - 33 / (11.92 * 60)


def dart(dv, e):
    return dv, e, abs(dv) * 4.3e6 / (579 * 6145)


def transfers(last=1, b=1e7):
    """The thresholds read from a fine grid, with a large but finite b."""

    def speed(r, other):
        return np.sqrt(2 * other / (r * (r + other)))

    rho = np.arange(2, 40, 0.005)
    two = speed(1, rho) - 1 + speed(rho, rho) - speed(rho, 1)
    braking = speed(rho, b) - speed(rho, rho)
    three = speed(1, b) - 1 + speed(b, rho) - speed(b, 1) + last * braking
    return (rho[np.argmax(three < two)], rho[np.argmax(two)]), rho, np.column_stack([two, three])


RIGHT = [
    ("focus-after-burn", by_eccentricity_vector),
    ("focus-after-burn", by_shifting_the_focus),
    ("roundest-orbit", (n * a * sp.sqrt(a / r), n * a * e * sp.sin(f) / (eta * v))),
    ("roundest-orbit", (CIRCULAR, sp.sqrt(1 - (1 + e * sp.cos(f)) ** 2 / A**2))),
    ("dart-impact", (-2.85, 0.0320, 3.44)),
    ("dart-impact", (-2.85, 0.0320, 3.45)),  # the ratio from the rounded push
    ("three-burns", transfers()),
]
SLIPS = [
    ("focus-after-burn", partial(by_shifting_the_focus, small=True), "first-order slide"),
    ("focus-after-burn", partial(by_shifting_the_focus, times=1), "slides by 2Δa"),
    ("focus-after-burn", partial(by_shifting_the_focus, times=-2), "the wrong way"),
    ("focus-after-burn", partial(by_shifting_the_focus, power=1), "its square"),
    ("focus-after-burn", partial(by_major_axis, half=1), "add up to 2a"),
    ("focus-after-burn", partial(by_major_axis, from_focus=True), "from the old focus"),
    ("raise-apogee", 1.64, "planned orbit"),
    ("raise-apogee", 0.549, "Earth's radius"),
    ("roundest-orbit", (CIRCULAR, sp.Integer(0)), "still climbing"),
    ("roundest-orbit", (CIRCULAR, e * sp.sin(f) / (1 + e * sp.cos(f))), "v_R over v_S"),
    ("roundest-orbit", (CIRCULAR - v, e * sp.sin(f) / A), "change of speed"),
    ("dart-impact", (-2.72, 0.0308, 3.28), "first-order"),
    ("dart-impact", (2.85, 0.0320, 3.44), "was slowed"),
    ("dart-impact", (-2.85, 0.0310, 3.44), "new apocentre"),
    ("dart-impact", dart(SPEED * (PERIODS ** (-1 / 3) - 1), 0.0320), "two circles"),
    ("dart-impact", (2.80, 0, 3.39), "not a circle"),
    ("dart-impact", (-2.85, 0.0323, 3.44), "only of first order"),
    ("dart-impact", (-6.61, 0.0734, 7.98), "upside down"),
    ("three-burns", ((11.94, 15.28), *transfers()[1:]), "b = 1.1ρ wins"),
    ("three-burns", ((11.94, 15.55), *transfers()[1:]), "b = 1.01ρ wins"),
    ("three-burns", transfers(b=1000), "not yet the limit"),
    ("three-burns", transfers(last=-1), "Braking takes fuel"),
    ("three-burns", transfers(last=0), "third burn is missing"),
]
SHORTCUTS = {"focus-after-burn": by_library}
