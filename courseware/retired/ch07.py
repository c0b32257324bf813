"""Exercises that only older copies of chapter 07 use."""

import numpy as np

from course_lib import gauss, poisson
from course_lib.gauss import rates_rsw
from course_lib.orbit import frame_rsw
from course_lib.poisson import lagrange_rates, partials
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise

exercise(
    "lagrange-e",
    lambda s: lagrange_rates(s.orbit, [0, 0, 0, 0, s.R_argp, s.R_M]).e,
    arguments="a e n R_argp R_M",
    cases=lambda: [Case(**vars(s), R_argp=s.S, R_M=s.N) for s in orbits()],
    without=(poisson,),
    mistakes={
        "e has two neighbours in the chain. The term in ∂R/∂M is missing.": (
            lambda s: lagrange_rates(s.orbit, [0, 0, 0, 0, s.R_argp, 0]).e
        ),
        "The two terms have opposite signs, and it is the one in ∂R/∂ω that is negative.": (
            lambda s: lagrange_rates(s.orbit, [0, 0, 0, 0, -s.R_argp, s.R_M]).e
        ),
    },
)


def mean_e_rate(s: Case) -> float:
    """Gauss's de/dt under a constant force along x, averaged over a revolution."""
    samples = s.orbit.replace(i=0, raan=0, mean_anomaly=np.linspace(0, 2 * np.pi, 256, False))
    R, S, _ = s.g * frame_rsw(*samples.state())[..., 0].T
    return float(np.mean(rates_rsw(samples, R, S, 0).e))


exercise(
    "steady-wind",
    mean_e_rate,
    arguments="a e argp n g",
    cases=lambda: [Case(**vars(s), g=s.T) for s in orbits()],
    without=(gauss, poisson),
    mistakes={
        "The body's mean position is 3ae/2 from the focus, beyond the ellipse's centre.": (
            lambda s: mean_e_rate(s) / 1.5
        ),
        "de/dt needs the derivative by ω, which turns the cosine into a sine.": (
            lambda s: mean_e_rate(s) / np.tan(s.argp)
        ),
    },
)


def with_partials() -> list[Case]:
    def uniform_force_potential(t: float, r: np.ndarray, v: np.ndarray) -> float:
        return r[0]

    found = [
        (
            s,
            partials(s.orbit, uniform_force_potential),
            partials(s.orbit, uniform_force_potential, sixth="tau"),
        )
        for s in orbits()
    ]
    # At t = M/n the epoch is the pericentre, and holding σ′ = 0 fixed is holding τ = 0 fixed.
    return [
        Case(**vars(s), t=s.M / s.n, R_a=by[0], R_M=by[5], truth=tau[0]) for s, by, tau in found
    ]


exercise(
    "hidden-n",
    lambda s: s.truth,
    arguments="a n t R_a R_M",
    cases=with_partials,
    as_given=lambda s: s.R_a,
    mistakes={
        "n falls as a grows: dn/da = −3n/2a.": lambda s: 2 * s.R_a - s.truth,
        "M = nt + σ′, so ∂M/∂a has a factor t.": lambda s: s.R_a - 1.5 * s.n / s.a * s.R_M,
    },
)
