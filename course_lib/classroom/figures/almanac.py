"""Chapters 14 and 15."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._arrays import Array
from course_lib.classroom._figure import figure
from course_lib.classroom.drawing.almanac import errors_against_jpl, sample_years
from course_lib.classroom.drawing.labels import caption, label
from course_lib.classroom.drawing.marks import arrow, diagram, dot, line, shade, side
from course_lib.classroom.drawing.orbits import CIRCLE, ORIGIN
from course_lib.classroom.drawing.style import FAINT, FORCE, GREY, INK, NEW


@figure("programme", (10, 2.9))
def programme(sheet: Figure) -> None:
    """The programme as a chain of five steps: the date gives the mean arguments, which gain their
    additive terms, enter the series, are corrected for nutation and aberration, and are turned to
    the equator. Under each step is its result for 1974 January 8.5."""
    axes = diagram(sheet.subplots(), (-0.1, 10.1), (-1.35, 1.2))
    steps = (
        ("mean\narguments", "$L$ = 107° 29′ 25″"),
        ("additive\nterms", "+ 8″"),
        ("thousands of\nperiodic terms", "− 124″"),
        ("nutation and\naberration", "+ 17″"),
        ("the almanac's\nline", r"$\lambda$ = 107° 27′ 47″"),
    )
    for k, (name, result) in enumerate(steps):
        x, colour = 1 + 2 * k, NEW if k == 4 else FORCE["N"]
        shade(
            axes,
            np.array([(-0.8, -0.45), (0.8, -0.45), (0.8, 0.45), (-0.8, 0.45)]) + (x, 0),
            colour,
            0.15,
        )
        axes.text(x, 0, name, ha="center", va="center")
        label(axes, (x, -0.5), result, (0, -1), colour)
        if k:
            arrow(axes, (x - 1.18, 0), (0.36, 0), GREY, width=1.6)
    arrow(axes, (1, 0.95), (0, -0.45), GREY, width=1.6)
    label(axes, (1.05, 0.85), "1974 January 8.5", (1, 0))


@figure("light-time", (9, 2.6))
def light_time(sheet: Figure) -> None:
    """Light takes 1.3 seconds to come from the Moon, so it is seen where it was, about 0.7
    arcseconds behind where it is. The angle is drawn fifty thousand times too large."""
    axes = diagram(sheet.subplots(), (-1, 7.5), (-0.6, 1.4))
    seen, real = np.array([5, 0.0]), np.array([4.93, 0.85])
    side(axes, seen, ORIGIN, "the light's path: 1.3 s", FORCE["R"], 2)
    line(axes, [ORIGIN, real], GREY, 1.2, "--")
    arrow(axes, seen + (0, 0.12), 0.7 * (real - seen), GREY, width=1.4)
    dot(axes, ORIGIN, "Earth", (-1, 0), size=13)
    dot(axes, seen, "apparent: where it was", (1, 0), FORCE["R"], 11)
    dot(axes, real, "geometric: where it is", (1, 0), INK, 11, hollow=True)


@figure("a-century-of-error", (9, 3.8))
def a_century_of_error(sheet: Figure) -> None:
    """The error in longitude against JPL from 1900 to 2100. That of the almanac's theory j2 follows
    a parabola of several arcseconds; the modern theory's is a flat line at zero."""
    axes, years = sheet.subplots(), sample_years()
    for theory, colour, x in (("j2", FORCE["N"], 0.3), ("modern", NEW, 0.4)):
        axes.plot(years, errors_against_jpl(theory)[0], ".", color=colour, markersize=3)
        caption(axes, (x, 0.93), theory, colour=colour)
    axes.set(xlabel="year", ylabel="longitude, less JPL's (″)", xlim=(1900, 2100))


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


@figure("shadow-axis", (9, 2.8))
def shadow_axis(sheet: Figure) -> None:
    """The axis of the Moon's shadow runs from the Sun through the Moon, and passes the Earth's
    centre at the distance that is to be made least. It is not to scale."""
    axes = diagram(sheet.subplots(), (-8.5, 1.8), (-1.15, 1.35))
    shade(axes, CIRCLE, FORCE["S"], 0.25)
    shade(axes, [(-5, 0.3), (-5, 0.8), (-0.8, 0.55)], FAINT, 0.9)
    arrow(axes, (1.5, 0.55), (-8.7, 0), GREY, "to the Sun", 1.2)
    shade(axes, 0.25 * CIRCLE + (-5, 0.55), INK, 1)
    label(axes, (-5, 0.8), "Moon")
    arrow(axes, ORIGIN, (-4.75, 0.52), FORCE["N"], width=1.6)
    label(axes, (-2.8, 0.25), r"$\mathbf{r}$", (0, -1), FORCE["N"])
    side(axes, (0, 0.55), ORIGIN, "$d$", NEW, 3)
    dot(axes, ORIGIN, "Earth", (0, -1), size=5)
