"""Exercises and figures of chapter 11 that only older copies of the notebook use."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.satellite import EGM96, longitude_acceleration
from course_lib.satellite.environment.sun_moon import DAY
from courseware.chapters.ch11.figures import METHOD_COLOURS
from courseware.checks.cases import orbits
from courseware.checks.exercise import Case, exercise
from courseware.drawing.labels import caption
from courseware.drawing.style import FAINT, INK
from courseware.explorers.figure import figure

exercise(
    "missing-term",
    lambda s: np.trapezoid(
        np.sqrt(s.mu / (s.a + s.rate * np.linspace(0, s.t, 9)) ** 3) - s.n, dx=s.t / 8
    ),
    arguments="a n rate t",
    cases=lambda: [Case(**vars(s), rate=s.dv, t=3.0) for s in orbits()],
    tolerance=1e-3,
    mistakes={
        "That is the final change of n times t. It grew from zero, so halve it.": (
            lambda s: -1.5 * s.n / s.a * s.rate * s.t**2
        ),
        "That is the change of n. Integrate it over the time to get the change of M.": (
            lambda s: -1.5 * s.n / s.a * s.rate * s.t
        ),
        "A higher orbit is slower: the satellite falls behind.": (
            lambda s: 0.75 * s.n / s.a * s.rate * s.t**2
        ),
    },
)


def j22_from_drift(i_deg: float = 33.0) -> float:
    """The J22 that, acting alone, gives the acceleration that Wagner measured."""
    known = longitude_acceleration(np.radians(-56), np.radians(i_deg), EGM96.only("J22"))
    return float(EGM96["J22"].J * np.radians(-1.27e-3) / DAY**2 / known)


exercise(
    "j22-from-drift",
    lambda s: j22_from_drift(),
    tolerance=4e-3,
    asked="to three figures",
    mistakes={
        "That lacks the factor sin 2(λ − λ₂₂), which is −0.99 here; or, if you have it, a third "
        "figure.": lambda s: j22_from_drift() * np.sin(np.radians(82)),
        "The factor sin 2(λ − λ₂₂) is missing, and it is negative here.": (
            lambda s: -j22_from_drift() * np.sin(np.radians(82))
        ),
        "That is for an equatorial orbit. Syncom II was inclined at 33°.": (
            lambda s: j22_from_drift(0.0)
        ),
        "That is EGM96's value. Work it out from the measured acceleration.": (
            lambda s: EGM96["J22"].J
        ),
        "Turn the measured acceleration from degrees into radians.": (
            lambda s: np.degrees(j22_from_drift())
        ),
        "The acceleration is per day², and n is per second. Use one unit of time.": (
            lambda s: j22_from_drift() * DAY**2
        ),
        "That is in millionths. Give the number itself, with its e-6.": (
            lambda s: 1e6 * j22_from_drift()
        ),
    },
)


@figure("long-libration", (9, 3.8))
def long_libration(sheet: Figure, years: Array, averaged: Array, closed_form: Array) -> None:
    """Ten years of Syncom II's libration by the averaged equations, between the observed limits of
    65°E and 86°E. The closed form follows it for some months and then leaves."""
    axes = sheet.subplots()
    axes.axhspan(65, 86, color=FAINT, alpha=0.35, linewidth=0)
    axes.plot(years, np.degrees(averaged), color=METHOD_COLOURS["averaged"])
    short = np.degrees(closed_form)
    axes.plot(years[: len(short)], short, "--", color=METHOD_COLOURS["closed-form"])
    axes.set(xlim=(0, years[-1]), ylim=(60, 93), xlabel="time (years)", ylabel="longitude (° east)")
    caption(axes, (0.99, 0.94), "grey: the observed range", "right", INK)
    caption(axes, (0.225, 0.84), "averaged", "center", METHOD_COLOURS["averaged"])
    caption(axes, (0.01, 0.08), "closed form (dashed)", colour=METHOD_COLOURS["closed-form"])
