"""The exercises of chapter 15, in the order of the notebook."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval
from scipy.integrate import quad

from course_lib._support.arrays import Array, vector
from course_lib.dates import julian_date
from course_lib.moon import (
    Series,
    apparent_sun,
    de440_sample,
    ephemeris,
    fundamental_arguments,
    solar_terms,
    stored_series,
)
from course_lib.moon.solver.parameters import ARCSEC, TURN_ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding
from courseware.checks.revised import also_accept
from courseware.datasets import observations

# Exercise 15.1: the recession of the Moon


def recession(acceleration: float = -25.8) -> float:
    """The Moon's recession in mm a year, from Kepler's third law at the two ends of a century."""
    n = POLYNOMIALS["L"][1]
    return 384748e6 * ((n / (n + acceleration)) ** (2 / 3) - 1) / 100


exercise(
    "moon-recedes",
    lambda s: recession(),
    answer_unit="mm a year",
    tolerance=0.015,
    mistakes={
        "Kepler's third law brings in a factor of 2/3.": lambda s: 1.5 * recession(),
        "The factor is 2/3, not 3/2: a goes as n to the power −2/3.": lambda s: 2.25 * recession(),
        "That is the distance in a century.": lambda s: 100 * recession(),
        "That is in centimetres.": lambda s: recession() / 10,
        "The coefficient of T² is only half of the rate of change of n.": lambda s: recession() / 2,
    },
    remark="Laser ranging gives 38.1 mm a year.",
)


# Exercise 15.2: the time of greatest eclipse

ECLIPSES = {"2017-08-21": 18, "2027-08-02": 10, "2028-07-22": 2}
"""The date of each eclipse, and the hour of TT in which it is greatest."""


@cache
def eclipse(day: str) -> tuple[float, float]:
    """Hours (TT) of the greatest eclipse, and of the conjunction in longitude."""
    hours = ECLIPSES[day] + np.linspace(-0.5, 1.5, 25)
    jd = julian_date(day) + hours / 24
    moon, sun = ephemeris(jd), apparent_sun(jd)
    r, r_sun = cartesian(moon), cartesian(sun)
    axis_distance = np.linalg.norm(np.cross(r, r_sun), axis=1) / np.linalg.norm(r_sun - r, axis=1)
    curvature, slope, _ = np.polyfit(hours, axis_distance**2, 2)
    conjunction = np.interp(0, moon.longitude - sun.longitude, hours)
    return -slope / (2 * curvature), float(conjunction)


def cartesian(body: Any) -> Array:
    across = body.distance * np.cos(body.latitude)
    up = body.distance * np.sin(body.latitude)
    return vector(across * np.cos(body.longitude), across * np.sin(body.longitude), up)


def greatest_eclipses() -> Array:
    return np.array([eclipse(day)[0] for day in ECLIPSES])


def as_clock_digits(hours: Array) -> Array:
    """Hours written wrongly as the digits of a clock: 18:26:40 becomes 18.2640."""
    whole, minutes = np.divmod(60 * hours, 60)
    minutes, seconds = np.divmod(60 * minutes, 60)
    return whole + minutes / 100 + seconds / 10000


exercise(
    "time-an-eclipse",
    lambda s: greatest_eclipses(),
    answer_unit="hours",
    parts=("the eclipse of 2017", "that of 2027", "that of 2028"),
    optional=2,
    within=8e-4,
    asked="to three decimals",
    mistakes={
        "That is the new moon, when the longitudes are equal. The path is inclined, so the closest "
        "approach comes at another time.": lambda s: [eclipse(day)[1] for day in ECLIPSES],
        "That is in UTC. Give TT, which is 69 s ahead.": lambda s: greatest_eclipses() - 69 / 3600,
        "Those are hours and minutes. Give decimal hours: half past six is 18.5.": (
            lambda s: as_clock_digits(greatest_eclipses())
        ),
    },
    remark="You have timed an eclipse from Newton's law and a table of sines.",
)


# Exercise 15.3: the truncation error and the number of terms


def error_and_factor(s: Case) -> Array:
    """The truncation error σ, and the factor on N that makes σ ten times smaller.

    The kth largest term is K (N/k)^(1/p). The squares of the omitted terms are summed by
    quadrature.
    """

    def error(kept: float) -> float:
        return float(np.sqrt(quad(lambda k: s.K**2 * (s.N / k) ** (2 / s.p), kept, np.inf)[0] / 2))

    decimals_for_tenfold = np.log10(error(s.N) / error(10 * s.N))
    return np.array([error(s.N), 10 ** (1 / decimals_for_tenfold)])


derivation(
    "price-of-a-decimal",
    error_and_factor,
    symbols="K N p",
    cases=[
        {"K": 3.0, "N": 7.0, "p": 0.7},
        {"K": 11.0, "N": 2.0, "p": 0.9},
        {"K": 5, "N": 3, "p": 0.6},
    ],
    parts=("σ", "the factor"),
    tolerance=1e-5,
    mistakes={
        "Your σ lacks the half in (15.1): the mean square of a sine.": (
            lambda s: error_and_factor(s) * (np.sqrt(2), 1)
        ),
        "That is σ². Take its root.": lambda s: error_and_factor(s) ** (2, 1),
        "The number of terms between K and K + dK is |dN/dK| dK, which brings a factor p.": (
            lambda s: error_and_factor(s) / (np.sqrt(s.p), 1)
        ),
        "Your factor makes the cut ten times smaller. But σ contains √N too, which grows.": (
            lambda s: (error_and_factor(s)[0], 10**s.p)
        ),
        "Your factor is upside down: a smaller error needs more terms.": (
            lambda s: error_and_factor(s) ** (1, -1)
        ),
    },
    remark="Now put in the counts from the explorer, and compare.",
)


# Exercise 15.4: the term that causes a steady difference in longitude

CANDIDATES = 40
STEADY_RANGE = 0.05
"""A term counts as steady if it varies by less than this over Inoue's dates, in arcseconds."""


@cache
def candidates(edition: str = "present") -> tuple[Series, Array]:
    """The terms, and a row for each with its value on each date of Inoue's TABLE 6."""
    if edition == "present":
        terms = stored_series("planetary-longitude")[:CANDIDATES]
    else:
        terms = Series.read(Path(__file__).with_name("fitted-terms.txt"))
    angles = fundamental_arguments(observations("inoue-table6")["jd_et"])
    return terms, np.array([terms[k].evaluate(angles) for k in range(CANDIDATES)])


def values_of(row: float, edition: str = "present") -> Array:
    if row != round(row):
        raise ValueError(f"{row:.6g} is not the number of a row. Give 0, 1, 2 and so on.")
    return candidates(edition)[1][round(row)]


def mean_and_range(row: float, edition: str = "present") -> tuple[float, float]:
    return values_of(row, edition).mean(), np.ptp(values_of(row, edition))


def responsible_term(steady: float = STEADY_RANGE, edition: str = "present") -> tuple[float, float]:
    """The period, in years, and the mean value of the steady term whose mean is most negative."""
    terms, values = candidates(edition)
    means = np.where(np.ptp(values, axis=1) < steady, values.mean(axis=1), 0)
    rate = terms.multiples[np.argmin(means)] @ [POLYNOMIALS[name][1] for name in terms.names]
    return 100 * TURN_ARCSEC / abs(rate), means.min()


finding(
    "steady-miss",
    lambda s: responsible_term(),
    answer_unit=("years", "″"),
    parts=("the period", "the mean"),
    within=(1, 0.006),
    asked="the period to a year, and the mean to 0″.01",
    mistakes={
        "That term has the lowest mean, but look at its range: it is far from steady.": (
            lambda s: responsible_term(np.inf)
        ),
        "That term is slow, but it changes by more than 0″.05 in the four years.": (
            lambda s: responsible_term(3 * STEADY_RANGE)
        ),
        "Give the period in years, not days.": lambda s: np.multiply(
            responsible_term(), (365.25, 1)
        ),
        "Give the period in years, not centuries.": lambda s: np.divide(
            responsible_term(), (100, 1)
        ),
        "Give the mean with its sign.": lambda s: np.abs(responsible_term()),
    },
    evidence=Evidence(
        x="the row's number",
        y="the mean and the range (″)",
        measure=mean_and_range,
        allowed=(0, CANDIDATES - 1),
        covers=(0, CANDIDATES - 1),
        least=CANDIDATES,
        tried=CANDIDATES,
        within=0.002,
        mistakes={
            "That is the standard deviation. The range is the greatest value less the least.": (
                lambda row: (values_of(row).mean(), values_of(row).std())
            ),
            "The columns are the wrong way round: the mean comes first.": (
                lambda row: (np.ptp(values_of(row)), values_of(row).mean())
            ),
        },
    ),
    remark="Brown has that term too, but at a tenth of the size.",
)
also_accept(
    "steady-miss",
    lambda s: responsible_term(edition="second"),
    lambda row: mean_and_range(row, edition="second"),
)


# Exercise 15.5: correcting the argument of latitude

LARGEST_IN_LATITUDE = 18461
"""The coefficient of sin F, in arcseconds."""


@cache
def latitude_cases() -> list[Case]:
    """JPL's latitude minus that of j2, and two cases in which F is wrong by a known polynomial."""
    jd, jpl = de440_sample()
    real = (jpl.latitude - ephemeris(jd, "j2", apparent=False).latitude) / ARCSEC
    cases = [Case(jd=jd, residual=real)]
    series = solar_terms().latitude[:30]
    for dates, correction in ((jd[::2], (2.0, -0.8, 0.3)), (jd[1::2], (-0.6, 1.7, 0.9))):
        angles = fundamental_arguments(dates)
        moved = angles | {"F": angles["F"] + ARCSEC * polyval(angles["T"], correction)}
        cases.append(Case(jd=dates, residual=series.evaluate(moved) - series.evaluate(angles)))
    return cases


def fitted_correction(s: Case, partial: Array | None = None, epoch: float = 0) -> Array:
    """The coefficients of 1, T and T² in the correction to F, by least squares.

    ``partial`` is ∂β/∂F, which by default comes from the series. Time is counted from T =
    ``epoch``.
    """
    angles = fundamental_arguments(s.jd)
    if partial is None:
        partial = ARCSEC * np.asarray(solar_terms().latitude[:30].derivative(F=1).evaluate(angles))
    powers = np.vander(np.asarray(angles["T"]) - epoch, 3, increasing=True)
    return np.linalg.lstsq(partial[:, None] * powers, s.residual)[0]


def main_partial(s: Case, trig: np.ufunc = np.cos) -> Array:
    return np.asarray(ARCSEC * LARGEST_IN_LATITUDE * trig(fundamental_arguments(s.jd)["F"]))


def fitted_parabola(s: Case, values: Array) -> Array:
    return polyfit(np.asarray(fundamental_arguments(s.jd)["T"]), values, 2)


exercise(
    "mend-the-latitude",
    fitted_correction,
    arguments="jd residual",
    cases=latitude_cases,
    parts=("the constant", "the coefficient of T", "that of T²"),
    within=0.05,
    unit="″",
    mistakes={
        "The order is reversed. Give the constant first.": lambda s: fitted_correction(s)[::-1],
        "The latitude goes as sin F, so a change of F shows in it as cos F.": (
            lambda s: fitted_correction(s, main_partial(s, np.sin))
        ),
        "That is a parabola through the residuals, which average to nothing. "
        "It is the size of their monthly wave that follows a parabola.": (
            lambda s: fitted_parabola(s, s.residual)
        ),
        "You have divided by cos F, so the dates on which it is near zero swamp the rest. "
        "Multiply each column of the fit by it, and leave the residuals alone.": (
            lambda s: fitted_parabola(s, s.residual / main_partial(s))
        ),
        "Those are the changes in latitude. Divide by the inclination, in radians.": (
            lambda s: ARCSEC * LARGEST_IN_LATITUDE * fitted_correction(s)
        ),
        "T is counted from 1900, as in (14.1), and not from 2000.": (
            lambda s: fitted_correction(s, epoch=1)
        ),
    },
    remark=lambda s, correction: (
        "For the real Moon you find δF = {:+.2f} {:+.2f} T {:+.2f} T².".format(*correction)
    ),
)
