"""The exercises of chapter 07."""

import numpy as np

from course_lib import gauss, poisson
from course_lib.gauss import rates_rsw
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, frame_rsw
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


def sun_synchronous(a: float, power: int = 2) -> float:
    fastest = 1.5 * np.sqrt(MU_EARTH / a**3) * 1.08263e-3 * (EARTH_RADIUS / a) ** power
    sun = 2 * np.pi / (365.2422 * 86400)
    return np.degrees(np.arccos(-sun / fastest))


exercise(
    "sun-synchronous",
    lambda s: sun_synchronous(EARTH_RADIUS + 786),
    within=0.055,
    asked="to one decimal",
    mistakes={
        "The factor (R₀/a)² is missing: a higher orbit feels the bulge less.": (
            lambda s: sun_synchronous(EARTH_RADIUS + 786, power=0)
        ),
        "That node moves west. The Sun moves east, so cos i must be negative.": (
            lambda s: 180 - sun_synchronous(EARTH_RADIUS + 786)
        ),
        "That is the quoted inclination. Work out what (7.4) gives.": lambda s: 98.62,
        "786 km is the height. Add the equatorial radius to get a.": lambda s: sun_synchronous(786),
        "That is for 705 km. A higher orbit feels the bulge less.": (
            lambda s: sun_synchronous(EARTH_RADIUS + 705)
        ),
    },
)


def mean_stretch(s: Case) -> float:
    """Gauss's de/dt under a steady force along x, averaged over a revolution."""
    round_once = s.orbit.replace(i=0, raan=0, mean_anomaly=np.linspace(0, 2 * np.pi, 256, False))
    R, S, _ = s.g * frame_rsw(*round_once.state())[..., 0].T
    return float(np.mean(rates_rsw(round_once, R, S, 0).e))


exercise(
    "steady-wind",
    mean_stretch,
    arguments="a e argp n g",
    cases=lambda: [Case(**vars(s), g=s.T) for s in orbits()],
    without=(gauss, poisson),
    mistakes={
        "The body's mean position is 3ae/2 from the focus, beyond the ellipse's centre.": (
            lambda s: mean_stretch(s) / 1.5
        ),
        "de/dt needs the derivative by ω, which turns the cosine into a sine.": (
            lambda s: mean_stretch(s) / np.tan(s.argp)
        ),
    },
)


def with_partials() -> list[Case]:
    def wind(t: float, r: np.ndarray, v: np.ndarray) -> float:
        return r[0]

    found = [(s, partials(s.orbit, wind), partials(s.orbit, wind, sixth="tau")) for s in orbits()]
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


def pulsar_mass(e: float = 0.6171) -> float:
    n = 2 * np.pi / (7.752 * 3600)
    advance = np.radians(4.2266) / (365.25 * 86400)
    return (advance * (1 - e**2) * 299792.458**2 / (3 * n)) ** 1.5 / n / 1.32712e11


exercise(
    "pulsar-mass",
    lambda s: pulsar_mass(),
    tolerance=3e-3,
    asked="to three figures",
    mistakes={
        "The η² is missing, and on this orbit it matters.": lambda s: pulsar_mass(0),
        "You have η where (7.8) has η², which is 1 − e².": (
            lambda s: np.sqrt(pulsar_mass(0) * pulsar_mass())
        ),
        "The mean motion is 2π over the period, and you have left out the 2π.": (
            lambda s: (2 * np.pi) ** 2.5 * pulsar_mass()
        ),
        "Turn the advance from degrees into radians.": (
            lambda s: np.degrees(1) ** 1.5 * pulsar_mass()
        ),
        "That is μ. Divide by MU_SUN to get solar masses.": lambda s: 1.32712e11 * pulsar_mass(),
    },
    remark="Two neutron stars of about 1.4 solar masses, weighed with a clock.",
)
