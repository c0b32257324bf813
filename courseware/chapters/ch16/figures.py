"""The figures of chapter 16."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from course_lib import satellite
from course_lib._support.arrays import Array
from course_lib.orbit import Elements
from course_lib.satellite import EGM96, Forces, Run, keep_station, propagate
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from courseware.chapters.ch16.station import draw_eccentricity, draw_longitude, draw_pole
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


@figure("sundial-fit", (9, 3.4))
def sundial_fit(sheet: Figure, times: Array, seen: Array, fitted: Array) -> None:
    """Twelve days of hourly readings of the longitude, scattered by the sensors' noise, and the
    curve of least squares through them: a daily wave on a parabola."""
    axes = sheet.subplots()
    axes.plot(times / DAY, np.degrees(seen), ".", color=GREY, markersize=4)
    axes.plot(times / DAY, np.degrees(fitted), color=NEW, linewidth=1.5)
    axes.set(xlabel="time (days)", ylabel="east of the station (°)")
    caption(axes, (0.02, 0.94), "readings", colour=GREY)
    caption(axes, (0.02, 0.85), "fit", colour=NEW)


@figure("year-on-station", (10, 6))
def year_on_station(sheet: Figure, run: Run) -> None:
    """A year on station. The mean longitude makes one parabola after another between the walls,
    the inclination vector is put back across its circle, the eccentricity vector follows the Sun
    round, and the fuel is spent in steps."""
    panels = sheet.subplot_mosaic("aaa;bcd", width_ratios=(1, 1, 1.25), height_ratios=(1.2, 1))
    track, pole, shape, fuel = (panels[name] for name in "abcd")
    box = np.degrees(run.box)
    days = run.station.duration / DAY
    draw_longitude(track, run, DEGREE)
    track.set(xlim=(0, days), ylim=(-1.15 * box, 1.5 * box), xlabel="time (days)")
    track.set_ylabel("east of the station (°)")
    swing = "" if run.station.inclined else "     grey: daily swing"
    caption(track, (0.01, 0.94), f"line: daily mean{swing}", colour=GREY, size=11)
    caption(track, (0.99, 0.94), "dots: east–west burns", "right", FORCE["T"], size=11)
    draw_pole(pole, run, DEGREE)
    reach = 1.1 * np.degrees(abs(run.inclination)).max(initial=box)
    pole.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    pole.set(xlabel=r"$i\cos\Omega$ (°)", ylabel=r"$i\sin\Omega$ (°)")
    draw_eccentricity(shape, run, 1e-4)
    reach = 1.1e4 * abs(run.eccentricity).max(initial=3e-4)
    shape.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    shape.set(xlabel=r"$10^4\,e\cos\varpi$", ylabel=r"$10^4\,e\sin\varpi$")
    for axis in (pole.xaxis, pole.yaxis, shape.xaxis, shape.yaxis):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], symmetric=True))
    when = [0, *(burn.time / DAY for burn in run.burns), run.times[-1] / DAY]
    for part, name, colour in (("normal", "north–south", "W"), ("tangential", "east–west", "T")):
        spent = 1e3 * np.cumsum([0, *(abs(getattr(burn, part)) for burn in run.planned), 0])
        fuel.step(when, spent, where="post", color=FORCE[colour])
        total = f"{name}, {spent[-1]:.1f} m/s"
        caption(fuel, (0.03, 0.94 if colour == "W" else 0.84), total, colour=FORCE[colour], size=11)
    fuel.set(xlim=(0, days), ylim=(0, 1.3 * fuel.get_ylim()[1]), xlabel="time (days)")
    fuel.set_ylabel(r"$\Delta v$ spent (m/s)")


@figure("box-trade", (9, 3.6))
def box_trade(sheet: Figure, runs: Mapping[float, list[Run]]) -> None:
    """The number of burns in a year and the east–west fuel, against the size of the box, for a good
    sensor and a poor one. A small box multiplies the burns, and noise adds to the fuel."""
    count, fuel = sheet.subplots(1, 2)
    for k, (noise, row) in enumerate(runs.items()):
        colour = (FORCE["N"], NEW, FORCE["W"])[k % 3]
        held = [run for run in row if run.held]
        boxes = [np.degrees(run.box) for run in held]
        count.plot(boxes, [len(run.burns) for run in held], "o-", color=colour)
        fuel.plot(boxes, [1e3 * run.east_west_dv for run in held], "o-", color=colour)
        lost = [np.degrees(run.box) for run in row if not run.held]
        for axes in (count, fuel):
            heights = np.full(len(lost), 0.05 + 0.06 * k)
            along_foot = axes.get_xaxis_transform()
            axes.plot(lost, heights, "x", color=colour, markeredgewidth=2, transform=along_foot)
        caption(count, (0.97, 0.94 - 0.1 * k), f"noise {noise}°", "right", colour)
    for axes, name in ((count, "burns in a year"), (fuel, "east–west fuel (m/s)")):
        axes.set(xlim=(0, None), ylim=(0, 1.08 * axes.get_ylim()[1]), ylabel=name)
        axes.set_xlabel("half-width of the box (°)")


@figure("syncom-misfit", (9, 3.8))
def syncom_misfit(sheet: Figure) -> None:
    """What each force alone does to Syncom II in 83 days. The Moon and sunlight each change the
    eccentricity by 0.00012, and the Moon and Sun change the inclination by 0.11° and 0.05°. The
    harmonics do next to nothing to either."""
    shape, tilt = sheet.subplots(1, 2)
    when = "1963-09-06"
    times = 2 * np.pi / EGM96.rotation_rate * np.arange(84)
    rotation = float(satellite.earth_rotation_angle(when))
    state = satellite.synchronous_state(
        -54.76 * DEGREE, 33 * DEGREE, e=2e-4, raan=-45 * DEGREE, rotation_angle=rotation
    )
    for name, colour in (
        ("harmonics", INK),
        ("Sun", FORCE["R"]),
        ("Moon", FORCE["N"]),
        ("sunlight", NEW),
    ):
        forces = Forces(name == "Sun", name == "Moon", name == "sunlight", area_to_mass=0.007)
        field = EGM96 if name == "harmonics" else EGM96.only()
        path = satellite.mean_elements(
            *propagate(*state, times, field=field, start=when, forces=forces),
            field,
            rotation + EGM96.rotation_rate * times,
        )
        e = np.asarray(path.ex + 1j * path.ey)
        i = np.degrees(path.classical().i)
        for axes, change in ((shape, 1e5 * abs(e - e[0])), (tilt, i - i[0])):
            axes.plot(times / DAY, change, color=colour, linewidth=1.6)
            # In the right-hand panel this line ends just under sunlight's.
            side = (1, -1) if axes is tilt and name == "harmonics" else (1, 0)
            label(axes, (times[-1] / DAY, change[-1]), name, side, colour)
    shape.set_ylabel(r"change of $\mathbf{e}$ (units of $10^{-5}$)")
    tilt.set(ylabel="change of $i$ (°)", ylim=(-0.115, 0.012))
    for axes in (shape, tilt):
        axes.set(xlim=(0, 112), xticks=range(0, 81, 20), xlabel="days from 6 September 1963")
