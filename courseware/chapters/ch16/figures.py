"""The figures of chapter 16."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from course_lib import satellite
from course_lib._support.arrays import Array
from course_lib.orbit import Elements
from course_lib.satellite import Run, keep_station
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from courseware.chapters.ch16.station import draw_eccentricity, draw_inclination, draw_longitude
from courseware.datasets import observations
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

DEGREE = float(np.radians(1))
SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


@figure("the-box", (9, 3.5))
def the_box(sheet: Figure) -> None:
    """Forty days of a satellite at 30°E, seen from the Earth's centre. Left alone, it spirals away
    to the east in growing daily loops. Under control it stays in a box 0.2° wide."""
    run = keep_station(30 * DEGREE, days=40, model="averaged")
    times = np.arange(0, 40 * DAY, 1200)
    for axes, burns, name in zip(
        sheet.subplots(2, 1, sharex=True), ((), run.burns), ("left alone", "kept"), strict=True
    ):
        east, north = np.degrees(run.estimates[0].forecast(times, burns))
        axes.plot(east, north, color=FORCE["N"] if burns else NEW, linewidth=0.7)
        line(axes, 0.1 * SQUARE, INK, 1.4, "--")
        axes.set(xlim=(-0.15, 1.55), ylim=(-0.15, 0.15), yticks=(-0.1, 0, 0.1), aspect="equal")
        axes.set_ylabel("north (°)")
        caption(axes, (0.16, 0.5 if burns else 0.9), f"{name} for 40 days")
    axes.set_xlabel("east of the station (°)")


@figure("seven-blocks", (9, 3.2))
def seven_blocks(sheet: Figure) -> None:
    """The loop of station keeping. The true motion and the geometry of Sun and Earth feed the
    sensors; orbit determination and control, which see only the readings, decide the burns."""
    axes = diagram(sheet.subplots(), (-1.3, 10.3), (-1.1, 2.9))
    shade(axes, [(-1.25, 1.25), (10.25, 1.25), (10.25, 2.85), (-1.25, 2.85)], FAINT, 0.35)
    blocks = {
        "2  burns": (0, 1.9),
        "1  disturbed\nmotion": (3, 1.9),
        "3  Sun, Earth\nand satellite": (6, 1.9),
        "5  sensors": (9, 1.9),
        "7  control": (0, -0.1),
        "6  orbit\ndetermination": (4.5, -0.1),
    }
    for name, centre in blocks.items():
        line(axes, centre + SQUARE * (1.1, 0.45), INK, 1.3)
        axes.text(*centre, name, ha="center", va="center")
    for x in (1.1, 4.1, 7.1):
        arrow(axes, (x, 1.9), (0.8, 0), GREY, width=1.6)
    line(axes, [(9, 1.45), (9, 0.1)], GREY, 1.6)
    arrow(axes, (9, 0.1), (-3.4, 0), GREY, width=1.6)
    arrow(axes, (3.4, -0.1), (-2.3, 0), GREY, width=1.6)
    arrow(axes, (0, 0.35), (0, 1.1), GREY, width=1.6)
    line(axes, (8.6, -0.65) + SQUARE * (1.6, 0.35), INK, 1.3)
    axes.text(8.6, -0.65, "4  clock and almanac", ha="center", va="center")
    arrow(axes, (7, -0.45), (-1.4, 0), GREY, width=1.6)
    for place, word in (((7.4, 0.1), "readings"), ((2.3, -0.1), "estimate")):
        label(axes, place, word, (0, 1), GREY)
    label(axes, (0, 0.75), "plan", (1, 0), GREY)
    axes.text(
        4.5, 2.6, "the truth, which the controller never sees", ha="center", va="center", color=GREY
    )


@figure("sun-and-station", (9, 4))
def sun_and_station(sheet: Figure) -> None:
    """Left: the ring from the north, with the station's angle α, the eccentricity vector pointing
    to the Sun, and the shadow. Right: a year of eclipses, in two seasons of up to 72 minutes."""
    left, right = sheet.subplots(1, 2, width_ratios=(1.1, 1))
    diagram(left, (-1.6, 1.75), (-1.15, 1.45))
    sun = np.radians(25)
    alpha = np.radians(125)
    along, across = polar(1, sun), polar(0.151, sun + np.pi / 2)
    shade(left, [across, across - 1.4 * along, -across - 1.4 * along, -across], GREY, 0.3)
    shade(left, 0.151 * CIRCLE, FORCE["S"], 1)
    line(left, CIRCLE, GREY, 1.3)
    arrow(left, ORIGIN, (1.4, 0), GREY, "$x$", 1.2)
    arrow(left, ORIGIN, 0.62 * along, NEW, r"$\mathbf{e}$")
    arrow(left, 1.1 * along, 0.35 * along, INK, "Sun")
    line(left, [ORIGIN, polar(1, alpha)], GREY, 1.2)
    angle(left, ORIGIN, 0, alpha, 0.3, r"$\alpha$")
    up, east = polar(0.42, alpha), polar(0.42, alpha + np.pi / 2)
    arrow(left, polar(1, alpha), up, FORCE["R"], r"$\hat{\mathbf{r}}$, up")
    arrow(left, polar(1, alpha), east, FORCE["T"], r"$\hat{\mathbf{t}}$, east")
    dot(left, polar(1, alpha), "station", (1, -0.3))
    label(left, -0.6 * along - across, "shadow", (1, -1), GREY)
    days = np.arange(365)
    right.fill_between(days, satellite.eclipse_duration(2461042 + days) / 60, color=GREY, alpha=0.5)
    right.set(xlim=(0, 365), ylim=(0, 80), ylabel="eclipse (minutes a day)", xlabel="2026")
    right.set_xticks([0, 90, 181, 273], ["1 Jan", "1 Apr", "1 Jul", "1 Oct"])


@figure("wandering-pole", (9, 4.8))
def wandering_pole(sheet: Figure, one_year: Elements, steady: float, centre: float) -> None:
    """The inclination vector of a satellite left alone. In a year it climbs nearly a degree, with
    half-yearly and fortnightly wobbles. In half a century it goes round a circle 15° across,
    along which the measured poles of dead satellites lie."""
    left, right = sheet.subplots(1, 2)
    path = np.degrees(polar(one_year.i, one_year.raan))
    left.set(xlim=(-0.45, 0.65), ylim=(-0.1, 1), title="one year, integrated")
    line(left, path, NEW, 1.5)
    line(left, 0.1 * CIRCLE, INK, 1.2, "--")
    label(left, (-0.1, 0), "the box", (-1, 0))
    dot(left, path[-1], "31 December", (1, 0), NEW, 5)
    radius = np.degrees(centre)
    turn = 2 * np.pi * centre / steady / YEAR
    right.set(xlim=(-2, 20), ylim=(-11, 11), yticks=range(-10, 11, 5))
    right.set(title=f"{turn:.0f} years, by pencil")
    line(right, (radius, 0) + radius * CIRCLE, NEW)
    seen = observations("poles")
    right.plot(seen["ix_deg"], seen["iy_deg"], ".", color=GREY, markersize=4, zorder=0)
    caption(right, (0.98, 0.04), "grey: dead satellites", "right", GREY, size=11)
    dot(right, (radius, 0), "Laplace plane", (0, 1), hollow=True)
    for years in range(0, 50, 10):
        out = polar(radius, np.pi - 2 * np.pi * years / turn)
        dot(
            right,
            (radius, 0) + out,
            f"{years} years" if years else "start",
            out if years else (1, 0),
            size=5,
        )
    for axes in (left, right):
        axes.set(aspect="equal", xlabel=r"$i\cos\Omega$ (°)", ylabel=r"$i\sin\Omega$ (°)")


@figure("readings", (9, 4.2))
def readings(sheet: Figure, t: Array, east: Array, north: Array) -> None:
    """Twelve days of hourly readings, less the motion that the forces cause. Through the noise,
    the longitude shows a slope, and the latitude a daily wave."""
    panels = sheet.subplots(2, 1, sharex=True)
    for axes, angles, name in zip(panels, (east, north), ("east", "north"), strict=True):
        axes.plot(t / DAY, np.degrees(angles), ".", color=INK, markersize=4)
        axes.set_ylabel(f"{name} (°)")
    axes.set_xlabel("$t$ (days)")


@figure("year-on-station", (10, 6))
def year_on_station(sheet: Figure, run: Run) -> None:
    """A year on station. The mean longitude makes one parabola after another between the walls,
    the inclination vector is put back across its circle, the eccentricity vector follows the Sun
    round, and the fuel is spent in steps."""
    panels = sheet.subplot_mosaic("aaa;bcd", width_ratios=(1, 1, 1.25), height_ratios=(1.2, 1))
    track, inclination_axes, eccentricity_axes, fuel = (panels[name] for name in "abcd")
    box = np.degrees(run.box)
    days = run.station.duration / DAY
    draw_longitude(track, run, DEGREE)
    track.set(xlim=(0, days), ylim=(-1.15 * box, 1.5 * box), xlabel="time (days)")
    track.set_ylabel("east of the station (°)")
    band_note = "" if run.station.inclined else "     grey: daily swing"
    caption(track, (0.01, 0.94), f"line: daily mean{band_note}", colour=GREY, size=11)
    caption(track, (0.99, 0.94), "dots: east–west burns", "right", FORCE["T"], size=11)
    draw_inclination(inclination_axes, run, DEGREE)
    limit = 1.1 * np.degrees(abs(run.inclination)).max(initial=box)
    inclination_axes.set(xlim=(-limit, limit), ylim=(-limit, limit), aspect="equal")
    inclination_axes.set(xlabel=r"$i\cos\Omega$ (°)", ylabel=r"$i\sin\Omega$ (°)")
    draw_eccentricity(eccentricity_axes, run, 1e-4)
    limit = 1.1e4 * abs(run.eccentricity).max(initial=3e-4)
    eccentricity_axes.set(xlim=(-limit, limit), ylim=(-limit, limit), aspect="equal")
    eccentricity_axes.set(xlabel=r"$10^4\,e\cos\varpi$", ylabel=r"$10^4\,e\sin\varpi$")
    for axis in (
        inclination_axes.xaxis,
        inclination_axes.yaxis,
        eccentricity_axes.xaxis,
        eccentricity_axes.yaxis,
    ):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], symmetric=True))
    when = [0, *(burn.time / DAY for burn in run.burns), run.times[-1] / DAY]
    for part, name, colour in (("normal", "north–south", "W"), ("tangential", "east–west", "T")):
        spent = 1e3 * np.cumsum([0, *(abs(getattr(burn, part)) for burn in run.planned), 0])
        fuel.step(when, spent, where="post", color=FORCE[colour])
        total = f"{name}, {spent[-1]:.1f} m/s"
        caption(fuel, (0.03, 0.94 if colour == "W" else 0.84), total, colour=FORCE[colour], size=11)
    fuel.set(xlim=(0, days), ylim=(0, 1.3 * fuel.get_ylim()[1]), xlabel="time (days)")
    fuel.set_ylabel(r"$\Delta v$ spent (m/s)")
