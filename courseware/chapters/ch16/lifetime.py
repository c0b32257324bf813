"""Stages 8 and 9 of project 16: the propellant lifetime, and the best year to launch."""

from functools import cache

import numpy as np

from course_lib._support.arrays import TURN, Array, vector
from course_lib.satellite import EGM96, Forces, longitude_acceleration
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM, YEAR
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding

# Exercise 16.8: the lifetime, from the rocket equation

SYNCHRONOUS_RADIUS = EGM96.synchronous_radius
SPEED = METRES_PER_KM * SYNCHRONOUS_RADIUS * EGM96.rotation_rate

FIRST_YEAR = 2026
FIRST_DATE = 2461041.5
STARTS = np.arange(FIRST_YEAR, 2045)
LATEST_START = 2050
YEARS = LATEST_START - FIRST_YEAR + 12
DATES_IN_A_YEAR = 100
POINTS_ON_ORBIT = 8
"""The number of points over which the daily mean is taken."""

SATELLITE = {"dry": 1500.0, "propellant": 240.0, "exhaust": 2900.0, "lift": 300.0}
LONGITUDE = np.radians(30)


def _graveyard_dv(lift: float) -> float:
    """The Δv of a Hohmann transfer to a graveyard orbit ``lift`` km higher, in m/s."""
    ratio = 1 + lift / SYNCHRONOUS_RADIUS
    first = np.sqrt(2 * ratio / (1 + ratio)) - 1
    second = (1 - np.sqrt(2 / (1 + ratio))) / np.sqrt(ratio)
    return float(SPEED * (first + second))


def _available_dv(case: Case) -> float:
    """The Δv that all the propellant gives, in m/s, by the rocket equation."""
    return float(case.exhaust * np.log(1 + case.propellant / case.dry))


def _years_until_spent(dv: float, costs: Array) -> float:
    spent = np.concatenate([[0], np.cumsum(costs)])
    return float(np.interp(dv, spent, np.arange(len(spent))))


def _lifetime(case: Case, reserve_factor: float = 1) -> float:
    return _years_until_spent(
        _available_dv(case) - reserve_factor * _graveyard_dv(case.lift), case.costs
    )


def _at_fixed_mass(case: Case, mass: float) -> float:
    dv = case.exhaust * case.propellant / mass
    return _years_until_spent(dv - _graveyard_dv(case.lift), case.costs)


exercise(
    "own-lifetime",
    _lifetime,
    arguments="dry propellant exhaust costs lift",
    cases=[
        {"dry": dry, "propellant": fuel, "exhaust": exhaust, "costs": costs, "lift": lift}
        for dry, fuel, exhaust, costs, lift in (
            (1200.0, 210.0, 3000.0, np.linspace(53, 39, 15), 300.0),
            (800.0, 150.0, 2200.0, np.linspace(40, 62, 12), 250.0),
            (2000.0, 20.0, 2900.0, np.linspace(1.5, 2.1, 20), 350.0),
        )
    ],
    within=0.05,
    unit="years",
    constants="a n v",
    mistakes={
        "That runs the tank dry on station. Keep enough to reach the graveyard.": (
            lambda case: _lifetime(case, 0)
        ),
        "You have paid for one burn to the graveyard. That raises only the apogee, and the perigee "
        "stays on the ring.": lambda case: _lifetime(case, 0.5),
        "You have paid for the graveyard twice. Each of the two burns raises a by half the lift.": (
            lambda case: _lifetime(case, 2)
        ),
        "You have kept the satellite at its full mass. It gets lighter: integrate (16.10).": (
            lambda case: _at_fixed_mass(case, case.dry + case.propellant)
        ),
        "You have used the dry mass throughout, but the propellant must be pushed too: integrate "
        "(16.10).": lambda case: _at_fixed_mass(case, case.dry),
        "You have used the mean of the costs. Spend them in order, a year at a time.": (
            lambda case: (_available_dv(case) - _graveyard_dv(case.lift)) / case.costs.mean()
        ),
        "That counts whole years. Add the part of the last one that the fuel will buy.": (
            lambda case: np.floor(_lifetime(case))
        ),
    },
    remark="The graveyard costs about three months on station.",
)


# Exercise 16.9: the best year to launch


@cache
def _yearly_costs() -> Array:
    """The Δv of station keeping in each year, in m/s, from the exact forces of the Sun and Moon.

    By Workbook (16.5), v times the rate of the inclination vector is W r̂.
    """
    years = (np.arange(YEARS * DATES_IN_A_YEAR) + 0.5) / DATES_IN_A_YEAR
    dates = FIRST_DATE + years[:, None] * YEAR / DAY
    alpha = TURN * np.arange(POINTS_ON_ORBIT) / POINTS_ON_ORBIT
    positions = SYNCHRONOUS_RADIUS * vector(np.cos(alpha), np.sin(alpha), np.zeros(POINTS_ON_ORBIT))
    W = Forces(radiation=False).acceleration(positions, dates)[..., 2]
    north_south = abs((W * np.exp(1j * alpha)).reshape(YEARS, -1).mean(axis=1))
    east_west = SYNCHRONOUS_RADIUS / 3 * abs(float(longitude_acceleration(LONGITUDE)))
    return np.asarray(METRES_PER_KM * YEAR * (north_south + east_west))


def _lifetime_from(year: float) -> float:
    starts = FIRST_YEAR + np.arange(YEARS)
    costs = np.interp(year + np.arange(12), starts, _yearly_costs())
    return _lifetime(Case(costs=costs, **SATELLITE))


def _extreme(sign: int) -> tuple[float, float]:
    """The launch year and lifetime of the longest life if ``sign`` is 1, or the shortest if −1."""
    best = max(map(int, STARTS), key=lambda year: sign * _lifetime_from(year))
    return best, _lifetime_from(best)


def _cheapest_first_year() -> tuple[float, float]:
    year = FIRST_YEAR + int(np.argmin(_yearly_costs()[: len(STARTS)]))
    return year, _lifetime_from(year)


finding(
    "best-launch-year",
    lambda _: _extreme(+1),
    parts=("the year", "the lifetime"),
    within=(1.0, 0.25),
    asked="the year to within one, and the lifetime to a quarter of a year",
    mistakes={
        "That is the shortest life, and not the longest.": lambda _: _extreme(-1),
        "That is the cheapest single year. It should come in the middle of the satellite's life.": (
            lambda _: _cheapest_first_year()
        ),
    },
    evidence=Evidence(
        x="the starting year",
        y="the lifetime (years)",
        measure=_lifetime_from,
        allowed=(FIRST_YEAR, LATEST_START),
        covers=(FIRST_YEAR + 1, STARTS[-1] - 2),
        least=9,
        within=0.25,
        mistakes={
            "You have charged every year at the price of the first. The Moon's orbit turns while "
            "the satellite lives.": lambda year: _lifetime(
                Case(costs=np.full(12, _yearly_costs()[round(year) - FIRST_YEAR]), **SATELLITE)
            ),
        },
    ),
    remark="The same satellite, with the same tank, works more than a year longer than at worst.",
    answer_unit="years",
)
