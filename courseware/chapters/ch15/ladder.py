"""What the student derives, builds and investigates in chapter 15."""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval
from scipy.integrate import quad

from course_lib._support.arrays import Array
from course_lib.moon import (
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
from courseware.datasets import observations


def price(s: Case) -> Array:
    """By quadrature over the ranks of the dropped terms, of which the kth is K (N/k)^(1/p)."""

    def error(kept: float) -> float:
        return float(np.sqrt(quad(lambda k: s.K**2 * (s.N / k) ** (2 / s.p), kept, np.inf)[0] / 2))

    decimals_for_tenfold = np.log10(error(s.N) / error(10 * s.N))
    return np.array([error(s.N), 10 ** (1 / decimals_for_tenfold)])


derivation(
    "price-of-a-decimal",
    price,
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
            lambda s: price(s) * (np.sqrt(2), 1)
        ),
        "That is σ². Take its root.": lambda s: price(s) ** (2, 1),
        "The number of terms between K and K + dK is |dN/dK| dK, which brings a factor p.": (
            lambda s: price(s) / (np.sqrt(s.p), 1)
        ),
        "Your factor makes the cut ten times smaller. But σ contains √N too, which grows.": (
            lambda s: (price(s)[0], 10**s.p)
        ),
        "Your factor is upside down: a smaller error needs more terms.": (
            lambda s: price(s) ** (1, -1)
        ),
    },
    remark="Now put in the counts from the explorer, and compare.",
)

LARGEST_IN_LATITUDE = 18461
"""Arcseconds: the coefficient of sin F."""


@cache
def latitudes() -> list[Case]:
    """JPL's latitude less j2's, and then two moons whose F is wrong by a known polynomial."""
    jd, jpl = de440_sample()
    real = (jpl.latitude - ephemeris(jd, "j2", apparent=False).latitude) / ARCSEC
    cases = [Case(jd=jd, residual=real)]
    series = solar_terms().latitude[:30]
    for dates, fault in ((jd[::2], (2.0, -0.8, 0.3)), (jd[1::2], (-0.6, 1.7, 0.9))):
        angles = fundamental_arguments(dates)
        moved = angles | {"F": angles["F"] + ARCSEC * polyval(angles["T"], fault)}
        cases.append(Case(jd=dates, residual=series.evaluate(moved) - series.evaluate(angles)))
    return cases


def fitted_fault(s: Case, slope: Array | None = None, epoch: float = 0) -> Array:
    """``slope`` is ∂β/∂F, by default from the series. ``epoch`` is the T from which time runs."""
    angles = fundamental_arguments(s.jd)
    if slope is None:
        slope = ARCSEC * np.asarray(solar_terms().latitude[:30].derivative(F=1).evaluate(angles))
    powers = np.vander(np.asarray(angles["T"]) - epoch, 3, increasing=True)
    return np.linalg.lstsq(slope[:, None] * powers, s.residual)[0]


def main_slope(s: Case, wave: np.ufunc = np.cos) -> Array:
    return np.asarray(ARCSEC * LARGEST_IN_LATITUDE * wave(fundamental_arguments(s.jd)["F"]))


def plain_parabola(s: Case, values: Array) -> Array:
    return polyfit(np.asarray(fundamental_arguments(s.jd)["T"]), values, 2)


exercise(
    "mend-the-latitude",
    fitted_fault,
    arguments="jd residual",
    cases=latitudes,
    parts=("the constant", "the coefficient of T", "that of T²"),
    within=0.05,
    unit="″",
    mistakes={
        "The order is reversed. Give the constant first.": lambda s: fitted_fault(s)[::-1],
        "The latitude goes as sin F, so a change of F shows in it as cos F.": (
            lambda s: fitted_fault(s, main_slope(s, np.sin))
        ),
        "That is a parabola through the residuals, which average to nothing. "
        "It is the size of their monthly wave that follows a parabola.": (
            lambda s: plain_parabola(s, s.residual)
        ),
        "You have divided by cos F, so the dates on which it is near zero swamp the rest. "
        "Multiply each column of the fit by it, and leave the residuals alone.": (
            lambda s: plain_parabola(s, s.residual / main_slope(s))
        ),
        "Those are the changes in latitude. Divide by the inclination, in radians.": (
            lambda s: ARCSEC * LARGEST_IN_LATITUDE * fitted_fault(s)
        ),
        "T is counted from 1900, as in (14.1), and not from 2000.": (
            lambda s: fitted_fault(s, epoch=1)
        ),
    },
    remark=lambda s, fault: "For the real Moon you find δF = {:+.2f} {:+.2f} T {:+.2f} T².".format(
        *fault
    ),
)

SUSPECTS = 40
STEADY = 0.05
"""Arcseconds: the most by which a steady term varies over Inoue's dates."""


@cache
def line_up() -> Array:
    """A row for each suspect, with its value on each date of TABLE 6."""
    angles = fundamental_arguments(observations("inoue-table6")["jd_et"])
    fitted = stored_series("planetary-longitude")
    return np.array([fitted[k].evaluate(angles) for k in range(SUSPECTS)])


def values_of(row: float) -> Array:
    if row != round(row):
        raise ValueError(f"{row:.6g} is not the number of a row. Give 0, 1, 2 and so on.")
    return line_up()[round(row)]


def culprit(steady: float = STEADY) -> tuple[float, float]:
    """The period, in years, and the mean of the steady term that holds the Moon back most."""
    means = np.where(np.ptp(line_up(), axis=1) < steady, line_up().mean(axis=1), 0)
    term = stored_series("planetary-longitude")[np.argmin(means)]
    rate = term.multiples[0] @ [POLYNOMIALS[name][1] for name in term.names]
    return 100 * TURN_ARCSEC / abs(rate), means.min()


finding(
    "steady-miss",
    lambda s: culprit(),
    parts=("the period", "the mean"),
    within=(1, 0.006),
    asked="the period to a year, and the mean to 0″.01",
    mistakes={
        "That term has the lowest mean, but look at its range: it is far from steady.": (
            lambda s: culprit(np.inf)
        ),
        "That term is slow, but it changes by more than 0″.05 in the four years.": (
            lambda s: culprit(3 * STEADY)
        ),
        "Give the period in years, not days.": lambda s: np.multiply(culprit(), (365.25, 1)),
        "Give the period in years, not centuries.": lambda s: np.divide(culprit(), (100, 1)),
        "Give the mean with its sign.": lambda s: np.abs(culprit()),
    },
    evidence=Evidence(
        x="the row's number",
        y="the mean and the range (″)",
        measure=lambda row: (values_of(row).mean(), np.ptp(values_of(row))),
        allowed=(0, SUSPECTS - 1),
        covers=(0, SUSPECTS - 1),
        least=SUSPECTS,
        tried=SUSPECTS,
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
    remark="Brown has that term too, with a twelfth of the size.",
)
