"""Exercises and figures of chapter 15 that only older copies of the notebook use."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.moon import PARAMETERS, solar_terms
from course_lib.moon.series import DELAUNAY
from course_lib.moon.solver.polynomials import POLYNOMIALS
from courseware.checks.exercise import Case, exercise
from courseware.drawing.labels import caption
from courseware.drawing.marks import dot
from courseware.drawing.style import FORCE, INK, NEW
from courseware.explorers.figure import figure

exercise(
    "error-in-seconds",
    lambda s: 0.23 / (POLYNOMIALS["L"][1] / 36525 / 86400),
    answer_unit="s",
    within=0.006,
    asked="to two figures",
    mistakes={
        "That uses the Earth's rotation. The clock is the Moon's own motion.": lambda s: (
            0.23 / 15.04
        ),
        "That uses the month of the phases. Longitude goes round in 27.32 days.": lambda s: (
            0.23 / (POLYNOMIALS["D"][1] / 36525 / 86400)
        ),
    },
)


def six_terms(first: int) -> Case:
    series = solar_terms().longitude[first : first + 6]
    grid = np.meshgrid(*[np.arange(9) * 2 * np.pi / 9] * 4)
    return Case(series=series, amplitudes=series.amplitude, grid=grid)


exercise(
    "dropped-terms",
    lambda s: np.std(s.series.evaluate(dict(zip(DELAUNAY, s.grid, strict=True)))),
    arguments="amplitudes",
    cases=lambda: [six_terms(first) for first in (3, 9)],
    tolerance=1e-4,
    mistakes={
        "That is the worst case, with every term at its crest at once.": lambda s: abs(
            s.amplitudes
        ).sum(),
        "That is the mean square. Take its root.": lambda s: np.sum(s.amplitudes**2) / 2,
        "The mean squares of the terms add. Sum them; do not average them.": lambda s: np.sqrt(
            np.mean(s.amplitudes**2) / 2
        ),
        "The mean square of a sine is a half.": lambda s: np.sqrt(np.sum(s.amplitudes**2)),
    },
)


def parallactic_change() -> float:
    """The coefficient of sin D in j = 1 minus that in j = 0, from the constants alone."""
    ratio = PARAMETERS["IAU 64"].alpha1 / PARAMETERS["ILE"].alpha1
    return solar_terms().longitude.coefficient(D=1) * (ratio - 1)


exercise(
    "name-the-wave",
    lambda s: parallactic_change(),
    answer_unit="″",
    within=0.002,
    asked="to three decimals",
    mistakes={
        "That is the wave in sin Ω, from the flattening. Take the quickest of the three.": (
            lambda s: -0.1886
        ),
        "That is term 182. Take the quickest of the three.": lambda s: -0.074,
        "That is its period, in days. Name the argument, and fit its coefficient.": lambda s: 29.53,
    },
    remark="You have found a change in the Sun's distance from two tables of the Moon.",
)


@figure("spectrum-of-difference", (9, 3.4))
def spectrum_of_difference(sheet: Figure, periods: Array, sizes: Array) -> None:
    """The size of each trial wave in a difference between two ephemerides, against its period. The
    tall peaks are labelled with their periods."""
    from scipy.signal import find_peaks

    axes = sheet.subplots()
    tallest = float(np.max(sizes)) or 1.0
    axes.semilogx(periods, sizes, color=FORCE["N"], linewidth=1.3)
    axes.set(xlabel="period (days)", ylabel="size (″)", xlim=(4, 3e4), ylim=(0, 1.25 * tallest))
    peaks = find_peaks(sizes, height=0.3 * tallest)[0]
    for k in peaks[np.argsort(-sizes[peaks])][:4]:
        days = periods[k]
        name = f"{days:.1f} days" if days < 730 else f"about {days / 365.25:.0f} years"
        dot(axes, (days, sizes[k]), name, (0, 1), NEW, 6)


@figure("two-offices", (9, 3.6))
def two_offices(sheet: Figure, years: Array, difference: Array, slow: Array) -> None:
    """The difference in longitude between two offices' programmes: a monthly wave of half a
    thousandth of an arcsecond, riding on a wave of 18.6 years."""
    axes = sheet.subplots()
    axes.plot(years, 1e3 * difference, color=FORCE["N"], linewidth=0.5)
    axes.plot(years, 1e3 * slow, color=INK)
    axes.set(xlabel="year", ylabel="Washington − Tokyo (0″.001)", ylim=(-1.2, 1.4))
    axes.set_xticks(range(1965, 1986, 5))
    caption(axes, (0.02, 0.94), r"black: the fitted wave in $\sin\Omega$")
