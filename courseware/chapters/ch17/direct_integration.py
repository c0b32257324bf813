"""Stages 5 and 6 of project 17: Newton's law with the quadrupole force of Workbook (17.3)."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from course_lib import gauss
from course_lib._support.arrays import TURN, Array
from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from courseware.chapters.ch17.kozai_cycles import TIMES, cycle
from courseware.chapters.ch17.rings import DAY
from courseware.checks.curves import Curve
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 17.5: direct numerical integration

STARTS = (
    (Elements(1.0, 0.3, 1.2, 0.5, 0.9, 0.4, 1.0), 0.09),
    (Elements(2.0, 0.15, 2.1, 4.0, 2.0, 3.0, 3.0), 0.07),
)
"""Each row has the initial elements, and the mean motion of the third body."""
REVOLUTIONS = 6


def _integrate(
    start: Elements,
    n3: float,
    end: float,
    rate_factor: float = 1,
    stretch: float = 3,
    compression: float = 1,
    default_tolerances: bool = False,
) -> Any:
    """The state as a function of time. The last four arguments reproduce students' mistakes."""
    mu = float(start.mu)

    def motion(t: float, state: Array) -> tuple[float, ...]:
        x, y, z, *velocity = state.tolist()
        cos, sin = math.cos(rate_factor * n3 * t), math.sin(rate_factor * n3 * t)
        inward = mu / math.hypot(x, y, z) ** 3 + compression * n3**2
        outward = stretch * n3**2 * (x * cos + y * sin)
        return *velocity, outward * cos - inward * x, outward * sin - inward * y, -inward * z

    first = np.concatenate(start.state())
    settings: dict[str, Any] = (
        {} if default_tolerances else {"method": "DOP853", "rtol": 1e-9, "atol": 1e-9}
    )
    return solve_ivp(motion, (0, end), first, dense_output=True, **settings).sol


def _osculating(trajectory: Any, times: Any, mu: Any) -> Elements:
    states = trajectory(times).T
    return Elements.from_state(states[..., :3], states[..., 3:], mu)


@cache
def _cases() -> list[Case]:
    return [
        Case(k=k, start=start, n3=n3, times=np.linspace(0, REVOLUTIONS * start.period, 121))
        for k, (start, n3) in enumerate(STARTS)
    ]


def _history(**faults: Any) -> Callable[[Case], Any]:
    @cache
    def of_case(k: int) -> Any:
        case = _cases()[k]
        trajectory = _integrate(case.start, case.n3, case.times[-1], **faults)
        return _osculating(trajectory, case.times, case.start.mu).e

    return lambda case: of_case(case.k)


exercise(
    "tide-by-newton",
    _history(),
    arguments="start n3 times",
    cases=_cases,
    within=2e-4,
    mistakes={
        "Your force is right, but solve_ivp's own tolerances are too loose. Tighten rtol and "
        "atol.": _history(default_tolerances=True),
        "Your third body stands still. Its direction turns at the rate n′.": _history(
            rate_factor=0
        ),
        "Your third body goes round backwards.": _history(rate_factor=-1),
        "You have the stretch but not the squeeze: the term in r² has a gradient too.": _history(
            compression=0
        ),
        "Your force is half of the tide. The gradient of a square brings down a 2.": _history(
            stretch=1.5, compression=0.5
        ),
        "Your tide has the wrong sign. The force is plus the gradient of a disturbing function.": (
            _history(stretch=-3, compression=-1)
        ),
    },
    without=(gauss,),
    curves=[Curve(lambda case, values: (case.times, values), "t", "e")],
    remark="Now run it for a hundred revolutions, and see whether the averaged theory survives.",
)


# Exercise 17.6: the time until a Moon at 90° to the ecliptic hits the Earth

YEAR = 365.25 * DAY
N_SUN = TURN / (365.25636 * DAY)
MU_MOON = 4902.8
MOON_RADIUS = 1737.4
CONTACT_DISTANCE = EARTH_RADIUS + MOON_RADIUS
MOON = Elements(384400, 0.0549, TURN / 4, 0, TURN / 4, 0, MU_EARTH + MU_MOON)
LAST_YEAR = 5.0


@cache
def _moon_trajectory() -> Any:
    return _integrate(MOON, N_SUN, LAST_YEAR * YEAR)


def _moon_e(years: float) -> Any:
    return _osculating(_moon_trajectory(), years * YEAR, MOON.mu).e


@cache
def _impact() -> float:
    """The time of the impact, in years.

    Near so low a perigee the integrator's steps are seconds or minutes apart, so they cannot
    miss it.
    """
    trajectory = _moon_trajectory()

    def clearance(t: Any) -> Any:
        return np.linalg.norm(trajectory(t)[:3], axis=0) - CONTACT_DISTANCE

    inside = np.argmax(clearance(trajectory.ts) < 0)
    return float(brentq(clearance, trajectory.ts[inside - 1], trajectory.ts[inside]) / YEAR)


@cache
def _first_low_perigee() -> float:
    """The time, in years, at which the osculating perigee is first below the contact distance."""
    times = _moon_trajectory().ts
    orbit = _osculating(_moon_trajectory(), times, MOON.mu)
    return float(times[np.argmax(orbit.a * (1 - orbit.e) < CONTACT_DISTANCE)] / YEAR)


def _averaged() -> tuple[Array, Array]:
    """Times in years, and e at each according to the averaged theory."""
    years = TIMES * MOON.mean_motion / N_SUN**2 / YEAR
    return np.asarray(years), cycle(float(MOON.e), float(MOON.i), float(MOON.argp)).e


def _averaged_impact() -> float:
    years, e = _averaged()
    rising = slice(np.argmax(e > 0.99) + 1)
    return float(np.interp(1 - CONTACT_DISTANCE / MOON.a, e[rising], years[rising]))


finding(
    "moon-on-end",
    lambda _: _impact(),
    within=0.02,
    unit="years",
    asked="to within 0.02 years",
    mistakes={
        "That is when the osculating perigee first dips too low. The Moon is elsewhere then: "
        "find when it really arrives.": lambda _: _first_low_perigee(),
        "That is the date by the averaged theory. What does Newton's law say?": (
            lambda _: _averaged_impact()
        ),
        "That is one revolution too late. The Moon is too close only for minutes, and your "
        "samples have stepped over the first time.": lambda _: _impact() + MOON.period / YEAR,
    },
    evidence=Evidence(
        x="the time (years)",
        y="the Moon's osculating e",
        measure=_moon_e,
        allowed=(0, LAST_YEAR),
        covers=(0.5, 3),
        least=20,
        within=0.005,
        mistakes={
            "Those come from the averaged theory. Integrate Newton's law, with the Sun moving.": (
                lambda years: np.interp(years, *_averaged())
            ),
        },
    ),
    remark="To the last, the orbit is as long as ever. It has only become too thin.",
)
