"""The orbits on which a student's function is tested, with a value for every symbol of Part I."""

from functools import cache

import numpy as np

from course_lib.gauss import empty_focus
from course_lib.orbit import MU_EARTH, Elements
from courseware.checks.exercise import Case

# f, ψ and Ω each take values in all four quadrants, and neither a nor n is ever 1.
ORBITS = (
    (1.5, 0.4, 0.6, 0.8, 1.1, 1.0, 1.0),
    (2.3, 0.7, 2.2, 2.5, 0.3, 0.1, 3.0),
    (0.8, 0.15, 1.1, 4.0, 1.2, 4.0, 2.0),
    (3.1, 0.55, 0.3, 5.5, 4.4, 5.9, 0.7),
)


@cache
def orbits() -> list[Case]:
    return [_symbols(Elements(*row), k) for k, row in enumerate(ORBITS)]


def _symbols(orbit: Elements, k: int) -> Case:
    position, velocity = orbit.state()
    focus = empty_focus(orbit)
    f = orbit.true_anomaly
    return Case(
        orbit=orbit,
        a=orbit.a,
        e=orbit.e,
        i=orbit.i,
        raan=orbit.raan,
        argp=orbit.argp,
        M=orbit.mean_anomaly,
        mu=orbit.mu,
        n=orbit.mean_motion,
        eta=orbit.eta,
        p=orbit.semi_latus_rectum,
        h=float(np.linalg.norm(np.cross(position, velocity))),
        r=orbit.radius,
        v=orbit.speed,
        f=f,
        u=orbit.eccentric_anomaly,
        psi=(orbit.argp + f) % (2 * np.pi),
        r1=focus.r1,
        f1=focus.f1,
        position=position,
        velocity=velocity,
        R=0.3 - 0.25 * k,
        S=0.5 + 0.1 * k,
        W=0.7 - 0.4 * k,
        T=0.2 + 0.15 * k,
        N=0.9 - 0.35 * k,
        dv=1e-6 * (1 + k),
    )


def earth_orbit(a: float, e: float, f: float = 0.0) -> Elements:
    return Elements(a, e, 1.0, 0.0, 0.0, 0.0, MU_EARTH).at(f)
