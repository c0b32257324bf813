"""Answers to chapter 11's exercises, as students might write them."""

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.spatial.transform import Rotation

from answers import Later
from course_lib.orbit import Elements, frame_rsw
from course_lib.satellite import EGM96, mean_elements
from course_lib.satellite.propagators.averaging import mean_rates


def by_gauss(orbit, theta, field, times, turning=1, back=True):
    elements = orbit.after(times)
    r, v = elements.state()
    earth = Rotation.from_rotvec(np.outer(theta + turning * field.rotation_rate * times, (0, 0, 1)))
    g = field.disturbing_acceleration(earth.inv().apply(r))
    R, S, _ = np.einsum("kij,kj->ik", frame_rsw(r, v), earth.apply(g) if back else g)
    e, f = orbit.e, elements.true_anomaly
    return 2 / (orbit.mean_motion * orbit.eta) * (R * e * np.sin(f) + S * (1 + e * np.cos(f)))


def averager(samples=48, endpoint=False, **mistakes):
    def mean_growth(orbit, theta, field):
        times = np.linspace(0, orbit.period, samples, endpoint=endpoint)
        return by_gauss(orbit, theta, field, times, **mistakes).mean()

    return mean_growth


def by_fourier(orbit, theta, field):
    rate = by_gauss(orbit, theta, field, orbit.period * np.arange(32) / 32)
    harmonics = np.fft.rfft(rate)[1:-1] / 16
    return orbit.a - np.sum(harmonics / (1j * orbit.mean_motion * np.arange(1, 16))).real


def over_a_day(first):
    """An answer that averages the first-order a over a day that begins ``first`` days from now."""

    def mean_a(orbit, theta, field):
        times = orbit.period * np.linspace(first, first + 1, 201)
        change = cumulative_trapezoid(by_gauss(orbit, theta, field, times), times, initial=0)
        change -= np.interp(0, times, change)
        return orbit.a + np.trapezoid(change, times) / orbit.period

    return mean_a


def by_the_library(orbit, theta, field):
    varpi, tan_half_i = orbit.raan + orbit.argp, np.tan(orbit.i / 2)
    shape = orbit.e * np.cos(varpi), orbit.e * np.sin(varpi)
    plane = tan_half_i * np.cos(orbit.raan), tan_half_i * np.sin(orbit.raan)
    east = varpi + orbit.mean_anomaly - theta
    return mean_rates(np.array([orbit.a, *shape, *plane, east]), field)[0]


ECCENTRICITIES = np.linspace(0.02, 0.78, 20)


def strengths():
    a, field = EGM96.synchronous_radius, EGM96.only("J22")
    orbits = [Elements(a, e, 0, 0.5, 2.0, 1.0, EGM96.mu) for e in (0, *ECCENTRICITIES)]
    circle, *others = [averager(200)(orbit, 1.4, field) for orbit in orbits]
    return np.array(others) / circle


def crossing():
    found = strengths()
    return np.interp(0, found[::-1], ECCENTRICITIES[::-1]), ECCENTRICITIES, found


RIGHT = [
    ("daily-average", averager()),
    ("mean-from-osculating", by_fourier),
    ("mean-from-osculating", over_a_day(-0.5)),
    ("eccentric-pendulum", Later(crossing)),
]
SLIPS = [
    ("daily-average", averager(turning=0), "stands still"),
    ("daily-average", averager(back=False), "Turn it back"),
    ("daily-average", averager(1), "this instant"),
    ("daily-average", lambda orbit, theta, field: averager()(orbit, 0, field), "angle theta"),
    ("mean-from-osculating", over_a_day(0), "half a day later"),
    ("mean-from-osculating", lambda orbit, theta, field: orbit.a, "osculating a"),
    ("eccentric-pendulum", (0.632, ECCENTRICITIES, 1 - 2.5 * ECCENTRICITIES**2), "series cut"),
    (
        "eccentric-pendulum",
        Later(lambda: (0.632, ECCENTRICITIES, strengths())),
        "zero of the series",
    ),
]
SHORTCUTS = {
    "daily-average": by_the_library,
    "mean-from-osculating": lambda orbit, theta, field: (
        mean_elements(*orbit.state(), field, theta).a
    ),
}
