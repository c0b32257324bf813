"""The figures of project 18."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from courseware.chapters.ch11.measured_librations import record
from courseware.chapters.ch11.pendulum import wrapped
from courseware.chapters.ch18.accelerations import MEASURED, all_arcs
from courseware.datasets import observations
from courseware.drawing.earth import longitude_axis, longitude_name
from courseware.drawing.labels import label
from courseware.drawing.marks import dot
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

SATELLITE_COLOURS = {"Telstar 401": NEW, "Skynet 1A": FORCE["N"], "ATS 3": FORCE["W"]}


@figure("three-records", (10, 3.6))
def three_records(sheet: Figure) -> None:
    """Three sets of measurements. Accelerations make a double wave round the ring. The longitude
    of Telstar 401 swings about 105°W. The poles of three orbits trace out most of one circle."""
    acceleration_axes, libration_axes, inclination_axes = sheet.subplots(
        1, 3, width_ratios=(1.35, 1.1, 1)
    )
    arcs = all_arcs()
    acceleration_axes.plot(
        wrapped(arcs["longitude_deg"]), 1e3 * arcs[MEASURED], ".", color=INK, markersize=4
    )
    longitude_axis(acceleration_axes)
    acceleration_axes.set(ylabel="acceleration (0.001°/day²)", title="What pushes them?")

    telstar = record("Telstar 401")
    libration_axes.plot(
        telstar.years, telstar.longitudes, "o-", color=NEW, linewidth=0.6, markersize=4
    )
    libration_axes.yaxis.set_major_formatter(lambda east, _: longitude_name(float(wrapped(east))))
    libration_axes.set(xlabel="year", title="How long is a swing?", xticks=(2018, 2021, 2024))

    _draw_inclination_vectors(inclination_axes, 3)
    inclination_axes.set_title("What do they circle?")


def _draw_inclination_vectors(axes: Axes, size: float) -> None:
    poles = observations("poles")
    for name, colour in SATELLITE_COLOURS.items():
        observed = poles[poles["object"] == name]
        axes.plot(observed["ix_deg"], observed["iy_deg"], "o", color=colour, markersize=size)
    axes.set(aspect="equal", xlabel=r"$i\,\cos\Omega$ (°)", ylabel=r"$i\,\sin\Omega$ (°)")


@figure("measured-poles", (8, 5))
def measured_poles(sheet: Figure) -> None:
    """The poles of three dead satellites, every second year from 2000 to 2024. All go clockwise
    round nearly the same circle, which passes through the origin and reaches an inclination of 15°.
    """
    axes = sheet.subplots()
    _draw_inclination_vectors(axes, 5)
    axes.set(xlim=(-7, 22), ylim=(-8.5, 10))
    axes.axhline(0, color=FAINT, linewidth=1, zorder=0)
    dot(axes, (0, 0), "equator", (1, 0.5), GREY, hollow=True)
    poles = observations("poles")
    for (name, colour), outward in zip(
        SATELLITE_COLOURS.items(), ((-1, 1), (1, -0.3), (1, -1)), strict=True
    ):
        observed = poles[poles["object"] == name]
        first, last = observed[0], observed[-1]
        label(axes, (first["ix_deg"], first["iy_deg"]), f"{name}\n2000", outward, colour, 11)
        inward = (1, 1) if last["ix_deg"] > 0.5 else (-1, 0)
        label(axes, (last["ix_deg"], last["iy_deg"]), "2024", inward, colour, 11)
