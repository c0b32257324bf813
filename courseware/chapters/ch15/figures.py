"""The figures of chapter 15."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from courseware.chapters.ch15.errors import errors_against_jpl, sample_years
from courseware.drawing.labels import label
from courseware.drawing.marks import arrow, diagram, dot, line, shade, side
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("a-century-of-error", (9, 3.8))
def a_century_of_error(sheet: Figure) -> None:
    """The error in longitude against JPL from 1900 to 2100. That of the almanac's theory j2 follows
    a parabola of several arcseconds; the derived theory's is a flat line at zero."""
    axes = sheet.subplots()
    years = sample_years()
    for theory, colour in (("j2", FORCE["N"]), ("derived", NEW)):
        axes.plot(years, errors_against_jpl(theory)[0], ".", color=colour, markersize=3)
    label(axes, (1932, 1.6), "the almanac's theory, $j = 2$", (1, 0.5), FORCE["N"])
    label(axes, (1945, -0.05), "derived from gravity", (0, -1), NEW)
    axes.set(xlabel="year", ylabel="longitude, less JPL's (″)", xlim=(1900, 2100))


@figure("behind-the-almanac", (9, 3.2))
def behind_the_almanac(sheet: Figure, years: Array, gap: Array) -> None:
    """Our longitude less Inoue's on his 22 dates, which fall in three winters. Nearly every point
    is below zero, and each winter's are scattered about nearly the same level."""
    axes = sheet.subplots()
    axes.axhline(0, color=FAINT, linewidth=1)
    axes.axhline(float(np.mean(gap)), color=GREY, linewidth=1, linestyle="--")
    axes.plot(years, gap, "o", color=FORCE["N"])
    label(axes, (1975.1, 0), "perfect agreement", (0, 1), GREY)
    label(axes, (1975.1, np.mean(gap)), "the mean", (0, 1), GREY)
    axes.set(xlabel="year", ylabel="ours, less Inoue's (″)", xticks=range(1974, 1979))
    axes.set_ylim(min(np.min(gap), 0) - 0.05, max(np.max(gap), 0) + 0.1)


@figure("shadow-axis", (9, 2.8))
def shadow_axis(sheet: Figure) -> None:
    """The axis of the Moon's shadow runs from the Sun through the Moon, and passes the Earth's
    centre at the distance that is to be made least. It is not to scale."""
    axes = diagram(sheet.subplots(), (-9.2, 2.2), (-1.15, 1.6))
    sun, moon = np.array([-8.3, 0.65]), np.array([-3.2, 0.65])
    shade(axes, CIRCLE, FORCE["S"], 0.25)
    shade(axes, [moon + (0, -0.22), moon + (0, 0.22), (-0.5, 0.65)], FAINT, 0.9)
    line(axes, [sun, (2, 0.65)], GREY, 1.2)
    label(axes, (-5.6, 0.65), "the axis of the shadow", (0, 1), GREY)
    for place, name, radius, colour in ((sun, "Sun", 0.5, FORCE["R"]), (moon, "Moon", 0.22, INK)):
        shade(axes, radius * CIRCLE + place, colour, 0.6)
        label(axes, place + (0, radius), name, (0, 1), colour)
    arrow(axes, ORIGIN, moon, FORCE["N"], width=1.6)
    arrow(axes, ORIGIN, sun, FORCE["N"], width=1.6)
    label(axes, 0.25 * moon, r"$\mathbf{r}$", (0.6, 1), FORCE["N"])
    label(axes, 0.6 * sun, r"$\mathbf{r}'$", (0, -1), FORCE["N"])
    side(axes, (0, 0.65), ORIGIN, "$d$", NEW, 3)
    dot(axes, ORIGIN, "Earth", (0, -1), size=5)
