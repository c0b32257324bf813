"""The figures of chapter 13."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.moon import Series, solar_terms
from course_lib.moon.solver.parameters import ARCSEC
from courseware.chapters.ch13.harmonic_balance import balance
from courseware.chapters.ch13.remainders import remainders
from courseware.chapters.ch13.tidal_force import force_amplitudes
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar
from courseware.drawing.orbits import ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

SYNODIC_MONTH = 29.530589
SIDEREAL_MONTH = 27.321662
LONG_PERIOD = 60
"""All three are in days."""

SMALLEST_RELIABLE_ARCSEC = 1e-3
"""For a smaller term, rounding in the stored series hides the force that drives it."""


@figure("moon-inequalities", (10, 4))
def moon_inequalities(sheet: Figure) -> None:
    """The Moon's longitude in 2024, less uniform motion, swings by nearly eight degrees. With the
    ellipse removed, a ragged wave of two degrees remains, which three terms almost account for."""
    top, bottom = sheet.subplots(2, 1, sharex=True)
    residuals = remainders() / 3600
    top.plot(residuals[0], color=INK)
    bottom.plot(residuals[1], color=INK)
    bottom.plot(residuals[1] - residuals[4], color=NEW, linewidth=1.3)
    top.set(ylim=(-8.5, 12), ylabel="degrees")
    bottom.set(xlim=(0, 365), ylim=(-2.4, 3.4), xlabel="days from 1 January 2024", ylabel="degrees")
    caption(top, (0.01, 0.92), "the Moon, less uniform motion")
    caption(bottom, (0.01, 0.92), "less the ellipse too")
    caption(bottom, (0.99, 0.92), "evection + variation + annual equation", "right", NEW)


@figure("four-clocks", (9, 4.4))
def four_clocks(sheet: Figure) -> None:
    """Delaunay's arguments as angles at the Earth. The mean Moon is L from the equinox, F from its
    node, D from the mean Sun and l from its perigee. The mean Sun is l′ from its own perigee."""
    axes = diagram(sheet.subplots(), (-1.75, 1.85), (-0.2, 1.42))
    moon = np.radians(158)
    rays = (
        (0, "equinox", GREY, 0.3, "$L$"),
        (24, r"node, $\Omega$", FORCE["W"], 0.52, "$F$"),
        (84, "mean Sun, $L'$", FORCE["R"], 0.74, "$D$"),
        (118, r"perigee, $\varpi$", FORCE["N"], 0.96, "$l$"),
    )
    for degrees, name, colour, radius, symbol in rays:
        start = np.radians(degrees)
        line(axes, [ORIGIN, polar(1.2, start)], colour, 1.2)
        label(axes, polar(1.2, start), name, polar(1, start), colour)
        line(axes, polar(radius, np.linspace(start, moon - 0.02, 60)), colour, 2)
        tail = polar(radius, moon - 0.08 / radius)
        arrow(axes, tail, polar(radius, moon) - tail, colour, width=2)
        label(axes, polar(radius, np.radians(136)), symbol, (-1, 1), colour, 14)
    suns_perigee = np.radians(50)
    line(axes, [ORIGIN, polar(1.2, suns_perigee)], FORCE["R"], 1.2, "--")
    label(axes, polar(1.2, suns_perigee), r"Sun's perigee, $\varpi'$", (1, 0.6), FORCE["R"])
    angle(axes, ORIGIN, suns_perigee, np.radians(84), 0.96, "$l'$", FORCE["R"])
    line(axes, [ORIGIN, polar(1.2, moon)], NEW, 1.8)
    dot(axes, polar(1.2, moon), "mean Moon", (-1, 0.3), NEW)
    dot(axes, ORIGIN, "Earth", (0, -1), size=11)


@figure("two-angles", (9, 4.2))
def two_angles(sheet: Figure) -> None:
    """The coefficients of a flat, eccentric Moon, as discs on a grid of the multiples of D and l.
    The middle row is Hill's orbit. Each step away from it costs about a power of ten."""
    axes = sheet.subplots()
    parameters = solar_terms().parameters
    orbit = balance(parameters.m, ARCSEC * parameters.longitude_amplitude_arcsec)
    decades = 8
    named = {
        "Hill's orbit": (orbit.k == 0, FORCE["R"]),
        "the ellipse": ((orbit.j == 1) & (orbit.k != 0), FORCE["N"]),
        "the evection": ((orbit.j + 2 * orbit.k == 1) & (abs(orbit.k) == 1), NEW),
    }
    others = ~np.any([chosen for chosen, _ in named.values()], axis=0)

    def area(size: Array | float) -> Array:
        return 9 * np.maximum(decades + np.log10(size), 0) ** 2

    for chosen, colour in [(others, FAINT), *named.values()]:
        axes.scatter(orbit.j[chosen], orbit.k[chosen], area(abs(orbit.a[chosen])), colour)
    for row, (name, (_, colour)) in enumerate(named.items()):
        caption(axes, (0.82, 0.92 - 0.09 * row), name, colour=colour)
    for row, power in enumerate((0, -2, -4, -6)):
        place = (9.2, 0.5 - 1.6 * row)
        axes.scatter(*place, area(10.0**power), "none", edgecolors=GREY)
        label(axes, (place[0] + 0.4, place[1]), f"$10^{{{power}}}$" if power else "1", (1, 0), GREY)
    axes.set(xlim=(-8, 12), xticks=range(-7, 8, 2), xlabel="$j$, the multiple of $D$")
    axes.set(ylim=(-5.6, 5.6), yticks=range(-4, 5, 2), ylabel="$k$, the multiple of $l$")


def _periods(series: Series) -> Array:
    """The period of each term, in days."""
    solution = solar_terms()
    rates = [solution.c, solution.parameters.m, solution.g, 1]
    return SYNODIC_MONTH / abs(series.multiples @ rates)


def _plot_terms(axes: Axes, series: Series, values: Array, named: dict[tuple, tuple]) -> None:
    """Plot a dot for each term. ``named`` maps a term's multiples to the direction of its label."""
    days = _periods(series)
    axes.loglog(days, values, ".", color=FORCE["N"], markersize=3 if len(days) > 100 else 6)
    axes.set_xlabel("period (days)")
    for key, side in named.items():
        k = int(np.flatnonzero((series.multiples == key).all(axis=1))[0])
        name = f"${series.argument(k)}$".replace("′", "'").replace("−", "-")
        dot(axes, (days[k], values[k]), name, side, NEW, 6)


@figure("small-divisors", (10.5, 4.2))
def small_divisors(sheet: Figure) -> None:
    """Left: each solar term in longitude as a dot at its period and size. Most periods are below
    two months; a thin tail reaches to two thousand years. Right: the slow terms, each divided by
    the force that drives it, rise along a line in proportion to their periods."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.5, 1))
    series = solar_terms().longitude
    slow_ones = {(0, 1, 0, 0): (0, 1), (-1, 1, 0, 1): (1, 0.6)}
    slowest = {(-1, 3, -2, 3): (0, -1), (-6, -1, 6, 0): (-0.3, 1)}
    _plot_terms(left, series, abs(series.amplitude), {(1, 0, 0, 0): (1, 1)} | slow_ones | slowest)
    left.set(xlim=(1, 1e7), ylim=(5e-7, 1e6), ylabel="size (″)")

    slow = series[
        (_periods(series) > LONG_PERIOD) & (abs(series.amplitude) > SMALLEST_RELIABLE_ARCSEC)
    ]
    gain = ARCSEC * abs(slow.amplitude) / force_amplitudes(slow.multiples)
    ends = np.array([LONG_PERIOD, 6000])
    right.plot(ends, 2 * ends / SIDEREAL_MONTH, color=GREY, linewidth=1.2)
    sides = {(0, 1, 0, 0): (1, -1), (-2, 0, 2, 0): (-1, 1), (-1, 1, 0, 1): (0, -1)}
    _plot_terms(right, slow, gain, sides)
    right.set(xlim=(50, 2e4), ylim=(1, 1000), ylabel="size (rad) ÷ force ($n^2a$)")
    label(right, (ends[1], 2 * ends[1] / SIDEREAL_MONTH), r"$2n/\nu$", (1, 0), GREY)
