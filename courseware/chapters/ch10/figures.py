"""The figures of chapter 10."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, propagate, synchronous_state
from course_lib.satellite.environment.sun_moon import DAY
from courseware.drawing.earth import east_degrees, longitude_axis
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import diagram, dot, line, polar, shade
from courseware.drawing.orbits import ORIGIN
from courseware.drawing.style import FAINT, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("syncom-growth", (9, 3.8))
def syncom_growth(sheet: Figure) -> None:
    """The growth of Syncom II's semi-major axis over 83 days. The line from the first-order theory
    lies inside the wedge allowed by the measured rate of growth."""
    axes = sheet.subplots()
    days = np.linspace(0, 83, 84)
    start = synchronous_state(np.radians(-54.76), np.radians(33), e=2e-4)
    a = np.asarray(Elements.from_state(*propagate(*start, DAY * days, "matsushima"), EGM96.mu).a)
    shade(axes, [(0, 0), (83, 83 * (0.0993 - 0.0042)), (83, 83 * (0.0993 + 0.0042))], FAINT, 0.8)
    axes.plot(days, a - a[0], color=NEW)
    axes.set(
        xlim=(0, 83), ylim=(0, 9), xlabel="days from 6 September 1963", ylabel="growth of $a$ (km)"
    )
    label(axes, (50, 5.2), "range of the measured rate (Wagner)", (-1, 1), GREY)
    label(axes, (50, 4.7), "first-order theory", (1, -1), NEW)


@figure("growth-round-the-ring", (9, 3.8))
def growth_round_the_ring(
    sheet: Figure, longitudes: Array, predicted: Array, places: Array, measured: Array
) -> None:
    """The growth of the semi-major axis against longitude, by first-order theory and as measured
    on real objects. All but a few points lie on the curve, which has two crests and two troughs."""
    axes = sheet.subplots()
    axes.axhline(0, color=FAINT, linewidth=1)
    axes.plot(longitudes, predicted, color=NEW)
    axes.plot(east_degrees(np.radians(places)), measured, "o", color=INK, markersize=3)
    longitude_axis(axes)
    axes.set(ylim=(-0.17, 0.21), ylabel="growth of $a$ (km a day)")
    caption(axes, (0.02, 0.94), "first-order theory", colour=NEW)
    caption(axes, (0.02, 0.85), "measured")


@figure("first-order-idea", (9, 2.9))
def first_order_idea(sheet: Figure) -> None:
    """Two small rates and their integrals. A rate that oscillates daily integrates to a ripple; a
    rate ten times smaller that does not oscillate integrates to a line that soon overtakes it."""
    left, right = sheet.subplots(1, 2)
    t = np.linspace(0, 6, 400)
    for axes, periodic, steady, name in (
        (left, np.sin(2 * np.pi * t), 0.1 + 0 * t, "rate"),
        (right, (1 - np.cos(2 * np.pi * t)) / (2 * np.pi), 0.1 * t, "change"),
    ):
        axes.plot(t, periodic, color=GREY, linewidth=1.4)
        axes.plot(t, steady, color=NEW, linewidth=2.5)
        axes.set(xlabel="time (days)", ylabel=f"{name} (any units)")
    caption(right, (0.03, 0.95), "long-period", colour=NEW)
    caption(right, (0.03, 0.82), "short-period", colour=GREY)


@figure("eccentricity-circle", (10, 3.9))
def eccentricity_circle(sheet: Figure) -> None:
    """A day of the eccentricity vector under J2, for two starting values of e. It really goes round
    the same small circle in both. The theory bends that circle in one and loses it in the other."""
    times = np.linspace(0, DAY, 400)
    j2_field = EGM96.only("J2")
    for axes, e, power in zip(sheet.subplots(1, 2), (1e-4, 1e-5), (4, 5), strict=True):
        diagram(axes, (-8, 12), (-7, 7))
        axes.set_axis_on()
        axes.set(xlabel=r"$e_x \times 10^5$", ylabel=r"$e_y \times 10^5$")
        axes.set(title=f"starting at $e = 10^{{-{power}}}$", xticks=range(-5, 11, 5))
        start = Elements(42166.0, e, 0.001, 0.0, 0.0, 0.0, EGM96.mu).state()
        for method, colour, width in (("cowell", GREY, 3), ("matsushima", NEW, 1.6)):
            orbit = Elements.from_state(*propagate(*start, times, method, j2_field), EGM96.mu)
            line(axes, polar(1e5 * orbit.e, orbit.raan + orbit.argp), colour, width)
        dot(axes, ORIGIN, "$e = 0$" if power == 4 else "", (-1, 0), size=6, hollow=True)
        dot(axes, (1e5 * e, 0), "start", (1, 0), size=6)
    caption(sheet.axes[0], (0.03, 0.94), "Cowell", colour=GREY)
    caption(sheet.axes[0], (0.03, 0.85), "first-order theory", colour=NEW)
