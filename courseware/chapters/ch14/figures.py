"""The figures of chapter 14."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array, Real, vector, wrap_signed
from course_lib.moon.almanac.arguments import additive_series, fundamental_arguments
from course_lib.moon.almanac.steps import equatorial
from course_lib.moon.solver.parameters import ARCSEC
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar, shade, side
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure


@figure("programme", (10, 2.3))
def programme(sheet: Figure) -> None:
    """The programme as a chain of five steps: the date gives the mean arguments, which gain their
    additive terms, enter the series, are corrected for nutation and aberration, and are turned to
    the equator. Under each step is Inoue's result for 1974 January 8.5."""
    axes = diagram(sheet.subplots(), (-0.1, 10.1), (-0.95, 1.1))
    steps = (
        ("mean\narguments", "107° 29′ 24″.86"),
        ("additive\nterms", "+ 8″.09"),
        ("thousands of\nperiodic terms", "− 123″.74"),
        ("nutation and\naberration", "+ 17″.41"),
        ("the almanac's\nline", "107° 27′ 46″.62"),
    )
    for k, (name, result) in enumerate(steps):
        x = 1 + 2 * k
        colour = NEW if k == 4 else FORCE["N"]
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


@figure("additive-terms", (9, 3.4))
def additive_terms(sheet: Figure) -> None:
    """The sum of the additive terms of the mean longitude from 1700 to 2200: a wave of 7 arcseconds
    and 18.6 years from the Earth's bulge, riding on one of 14 arcseconds and 270 years from Venus.
    """
    axes = sheet.subplots()
    years = np.linspace(1700, 2200, 1501)
    jd = 2415020 + 365.25 * (years - 1900)
    mean = fundamental_arguments(jd, additive=False)
    total = wrap_signed(fundamental_arguments(jd)["L"] - mean["L"]) / ARCSEC
    axes.plot(years, total, color=FORCE["N"], linewidth=1.3)
    axes.plot(years, additive_series("L")[:1].evaluate(mean), color=INK)
    axes.set(xlabel="year", ylabel=r"$\delta L$ (″)", xlim=(1700, 2200), ylim=(-25, 33))
    caption(axes, (0.02, 0.95), "all the additive terms", colour=FORCE["N"])
    caption(axes, (0.98, 0.95), "Venus's great term alone", "right")
    dot(axes, (1974.02, 8.07), colour=NEW)
    line(axes, [(1974.02, 8.07), (1974.02, 24)], NEW, 1)
    label(axes, (1974.02, 24), "Inoue's date", (0, 1), NEW)


@figure("ecliptic-and-equator", (10, 4.8))
def ecliptic_and_equator(sheet: Figure) -> None:
    """On the sky, the Moon's longitude and latitude are measured from the ecliptic, and its right
    ascension and declination from the equator. Both start at the equinox, on the x axis. Seen from
    the equinox, the ecliptic's y and z axes are the equator's, turned through the obliquity."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.35, 1))
    diagram(left, (-1.45, 1.45), (-1.05, 1.1)).set_title("The sky (latitude exaggerated)")
    epsilon, azimuth, elevation = np.radians([23.44, 42, 14])
    across = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    up = np.array(
        [
            -np.sin(elevation) * np.cos(azimuth),
            -np.sin(elevation) * np.sin(azimuth),
            np.cos(elevation),
        ]
    )

    def project(along: Real, above: Real, obliquity: float) -> Array:
        along, above = np.broadcast_arrays(along, above)
        return vector(*equatorial(along, above, obliquity)) @ np.transpose([across, up])

    longitude, latitude = np.radians([58, 24])
    x, y, z = equatorial(longitude, latitude, epsilon)
    line(left, CIRCLE, FAINT, 1.2)
    half = np.linspace(-np.pi / 2, np.pi / 2, 90) + azimuth
    part = np.linspace(0, 1, 40)
    for name, obliquity, colour, along, above, symbols, way in (
        ("ecliptic", epsilon, FORCE["R"], longitude, latitude, (r"$\lambda$", r"$\beta$"), -1),
        ("equator", 0.0, FORCE["N"], np.arctan2(y, x), np.arcsin(z), (r"$\alpha$", r"$\delta$"), 1),
    ):
        line(left, project(half, 0, obliquity), colour, 1)
        line(left, project(along * part, 0, obliquity), colour, 3)
        line(left, project(along, above * part, obliquity), colour, 3)
        label(left, project(half[-1], 0, obliquity), name, (1, 0), colour)
        label(left, project(0.6 * along, 0, obliquity), symbols[0], (0, -way), colour, 14)
        height = (0.5 if obliquity else 0.2) * above
        label(left, project(along, height, obliquity), symbols[1], (1, 0), colour, 14)
    dot(left, project(0, 0, 0), "equinox", (-0.3, 1))
    dot(left, project(longitude, latitude, epsilon), "Moon", (0, 1), NEW, 10)

    diagram(right, (-0.85, 1.5), (-0.45, 1.35)).set_title("Seen from the equinox")
    for start, colour, mark in ((0.0, FORCE["N"], "q"), (epsilon, FORCE["R"], "c")):
        arrow(right, ORIGIN, polar(1, start), colour, f"$y_{mark}$")
        arrow(right, ORIGIN, polar(1, start + np.pi / 2), colour, f"$z_{mark}$")
    for start in (0, np.pi / 2):
        angle(right, ORIGIN, start, start + epsilon, 0.55, r"$\varepsilon$")
    dot(right, ORIGIN, "$x$, towards you", (0, -1), hollow=True)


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
    angle(axes, ORIGIN, 0, 0.171, 2.6, "0″.7, drawn × 50,000")
