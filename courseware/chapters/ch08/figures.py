"""The figures of chapter 08."""

import numpy as np
from matplotlib.figure import Figure

from course_lib._support.arrays import Array
from course_lib.satellite import EGM96
from courseware.chapters.ch08.geopotential import anomalous_field, degree_variances
from courseware.drawing.earth import (
    LONGITUDES,
    draw_map,
    east_degrees,
    field_heights,
    level_heights,
    longitude_axis,
    map_axes,
)
from courseware.drawing.labels import caption, label
from courseware.drawing.maps import coasts, colour_scale
from courseware.drawing.marks import angle, diagram, dot, line, polar, shade, side
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW, SIGNED
from courseware.explorers.figure import figure


@figure("lumpy-earth", (10, 3.7))
def lumpy_earth(sheet: Figure) -> None:
    """Two maps of a level surface with the flattening removed. At the ground it has many hills and
    hollows, the deepest south of India; at geostationary height just two of each remain."""
    geostationary = EGM96.synchronous_radius / EGM96.radius
    maps, scales = sheet.subplots(2, 2, height_ratios=(1, 0.06))
    views = (("at the ground", 1, 100), ("at 42,164 km", geostationary, 6))
    for axes, scale, (where, radii, limit) in zip(maps, scales, views, strict=True):
        map_axes(axes)
        draw_map(axes, field_heights(anomalous_field(), radii), limit)
        axes.set_title(where)
        colour_scale(scale, limit, "height (m)", upright=False)


@figure("distant-mass", (9, 3))
def distant_mass(sheet: Figure) -> None:
    """A piece of the Earth, a distance s from its centre, attracts a satellite at the distance r.
    The angle between their directions is γ and the distance between them is d."""
    axes = diagram(sheet.subplots(), (-1.3, 5), (-1.05, 1.05))
    shade(axes, CIRCLE * (1.08, 0.95), FORCE["S"], 0.2)
    piece = polar(0.8, 1.0)
    satellite = np.array([4.2, 0])
    side(axes, ORIGIN, piece, "$s$")
    side(axes, satellite, ORIGIN, "$r$")
    side(axes, piece, satellite, "$d$", NEW)
    angle(axes, ORIGIN, 0, 1.0, 0.3, r"$\gamma$")
    dot(axes, piece, "$dm$", (0.5, 1), NEW)
    dot(axes, ORIGIN, "centre", (0, -1), size=5)
    dot(axes, satellite, "satellite", (0, 1))


@figure("six-harmonics", (10, 3.7))
def six_harmonics(sheet: Figure) -> None:
    """Maps of the six harmonics. J2 and J3 are belts of latitude, J22 and J33 are sectors of
    longitude, and J31 and J32 are chequered."""
    grid = sheet.add_gridspec(2, 4, width_ratios=(1, 1, 1, 0.06))
    for k, name in enumerate(("J2", "J22", "J31", "J3", "J33", "J32")):
        h = EGM96[name]
        kind = "zonal" if not h.order else "sectorial" if h.order == h.degree else "tesseral"
        axes = sheet.add_subplot(grid[divmod(k, 3)])
        heights = level_heights([name])
        map_axes(axes)
        draw_map(axes, heights, np.abs(heights).max())
        axes.set(xticks=[], yticks=[], title=f"$J_{{{name[1:]}}}$, {kind}")
        axes.spines[:].set_visible(True)
    colour_scale(sheet.add_subplot(grid[:, 3]), 1, "height ÷ the map's largest")


@figure("geoid-map", (8.5, 3.7))
def geoid_map(sheet: Figure, longitudes: Array, latitudes: Array, heights: Array) -> None:
    """A contour map of the geoid, with the coasts. It is lowest south of India and highest over
    New Guinea, with another hill in the North Atlantic."""
    axes = sheet.subplots()
    map_axes(axes)
    levels = np.arange(-110, 111, 10)
    bands = axes.contourf(longitudes, latitudes, heights, levels, cmap=SIGNED, extend="both")
    axes.contour(bands, colors=GREY, linewidths=0.3, linestyles="solid")
    coasts(axes, color=INK, linewidth=0.8)
    sheet.colorbar(bands, label="height (m)", ticks=range(-100, 101, 50), shrink=0.9)


@figure("eastward-pull", (9, 4.2))
def eastward_pull(
    sheet: Figure,
    longitudes: Array,
    pulls: dict[str, Array],
    measured: tuple[Array, Array] | None = None,
) -> None:
    """The eastward force along the geostationary ring. The modern field has four zeros, and any
    measured points lie along it. The table of 1971 is near it once corrected; as printed, it has
    an extra pair of zeros."""
    axes = sheet.subplots()
    longitude_axis(axes)
    axes.set(ylabel="eastward force (nm/s²)", ylim=(-115, 150))
    line(axes, [(LONGITUDES[0], 0), (LONGITUDES[-1], 0)], FAINT, 1)
    styles = ((INK, "-", 0.02), (FORCE["N"], "--", 0.2), (FORCE["T"], ":", 0.48))
    for (name, predicted), (colour, style, x) in zip(pulls.items(), styles, strict=True):
        axes.plot(np.degrees(longitudes), 1e12 * predicted, style, color=colour, linewidth=1.5)
        caption(
            axes, (x, 0.96), {"-": "—", "--": "– –", ":": "···"}[style] + " " + name, colour=colour
        )
    if measured is not None:
        measured_longitudes, force = measured
        axes.plot(east_degrees(measured_longitudes), 1e12 * force, "o", color=NEW, markersize=3.5)
        caption(axes, (0.78, 0.96), "● measured", colour=NEW)


@figure("fading-with-height", (9, 4))
def fading_with_height(sheet: Figure) -> None:
    """The size of each degree of the field at four distances, by Kaula's rule and in EGM96, which
    follows it closely. At the height of the space station it falls slowly; at geostationary height
    it falls about tenfold a degree."""
    axes = sheet.subplots()
    degrees = np.arange(2, 37)
    axes.set(xlim=(1, 37), ylim=(1e-13, 2e-5), yscale="log", xticks=range(4, 37, 4))
    axes.set(xlabel="degree $l$", ylabel=r"typical size of $\mathcal{R}_l$ / $(\mu/r)$")
    actual = np.sqrt(degree_variances(anomalous_field())[degrees])
    for name, r, colour, k, towards in (
        ("the ground", EGM96.radius, GREY, 26, (0, 1)),
        ("the space station", EGM96.radius + 420, INK, 26, (-0.5, -1)),
        ("GPS", 26560.0, FORCE["N"], 6, (1, 0.5)),
        ("the ring", EGM96.synchronous_radius, NEW, 5, (-1, -0.5)),
    ):
        attenuation = (EGM96.radius / r) ** degrees
        size = np.sqrt(2 * degrees + 1) * 1e-5 / degrees**2 * attenuation
        axes.plot(degrees, size, color=colour, linewidth=1.4)
        dot(axes, np.transpose([degrees, actual * attenuation]), colour=colour, size=3.5)
        label(axes, (degrees[k], size[k]), name, towards, colour)
    caption(axes, (0.98, 0.07), "lines: Kaula's rule    dots: EGM96", "right", GREY)
