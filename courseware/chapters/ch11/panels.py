"""Four views of one swing: the ring, the potential, the phase portrait and the graph in time.

Each class draws what is fixed when it is made, and ``draw`` adds the satellite at step ``now``.
"""

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, vector
from course_lib.satellite import EGM96
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from courseware.chapters.ch11.swing import LAST_YEAR, YEARS, Landscape, Swing, wrapped
from courseware.drawing.earth import EQUATOR, LONGITUDES, level_heights, longitude_name
from courseware.drawing.labels import caption
from courseware.drawing.marks import bearing, curve, diagram, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.motion import Move, handle

WHOLE_PATH = "#D5A3CD"
"""A pale ``NEW``, for where the satellite is yet to go."""

BULGE_EXAGGERATION = 30_000
HEIGHT_EXAGGERATION = 150
RING_REACH = 1.28  # radii of the ring
TAIL_STEPS = 40

SEAM = 162
"""The graphs cut the ring at its higher hill, so that a swing stays in one piece."""

GRAPHED = np.linspace(SEAM - 375, SEAM + 15, 781)
VALLEYS = (75, -105)
CLOSE_UP = 30
"""A swing that keeps within so many degrees of one of those gets a graph of just that range."""


def on_graph(longitude: Array) -> Array:
    """In the turn that ends at the ``SEAM``."""
    return SEAM - (SEAM - longitude) % 360


def east_of(point: Array) -> float:
    """The longitude of a point of a graph, as its slider counts it."""
    return float(wrapped(point[0]))


def valley_axis(axes: Axes) -> None:
    axes.set_xticks(VALLEYS, [longitude_name(east) for east in VALLEYS])
    axes.set_xlim(GRAPHED[0], GRAPHED[-1])


def both_sides(hilltops: Array) -> Array:
    """The higher hill is at both ends of a graph."""
    return np.append(hilltops, hilltops.max() - 360)


def broken_at_edges(longitude: Array, other: Array) -> Array:
    """Points (longitude, other), with a gap wherever the satellite crosses the seam."""
    east = on_graph(longitude)
    crossings = np.flatnonzero(abs(np.diff(east)) > 180) + 1
    return np.insert(vector(east, other), crossings, np.nan, axis=0)


def tail(now: int) -> slice:
    return slice(max(now - TAIL_STEPS, 0), now + 1)


def draw_equilibria(axes: Axes, valleys: Array, hilltops: Array) -> None:
    dot(axes, valleys, size=5)
    dot(axes, hilltops, size=6, hollow=True)


def draw_satellite(axes: Axes, point: Array) -> None:
    dot(axes, point, colour=NEW, size=9)


def draw_release(axes: Axes, point: Array, move: Move) -> None:
    """The place at which the swing began, which can be dragged."""
    dot(axes, point, colour=NEW, size=6, hollow=True)
    handle(axes, point, move, NEW)


class Ring:
    """From above the north pole, in axes that turn with the Earth, with the ring's radius as 1."""

    def __init__(self, axes: Axes) -> None:
        self.axes = diagram(axes, (-RING_REACH, RING_REACH), (-1.7, 1.7))
        bulge = level_heights(["J22"])[EQUATOR] / METRES_PER_KM
        radius = (EGM96.radius + BULGE_EXAGGERATION * bulge) / EGM96.synchronous_radius
        equator = polar(radius, np.radians(LONGITUDES))
        shade(axes, equator, FORCE["S"], 0.35)
        line(axes, equator, FORCE["S"], 1.2)
        line(axes, CIRCLE, GREY, 1)
        dot(axes, ORIGIN, size=2)
        caption(axes, (0.5, 0.98), "from the north, turning with Earth", "center")
        caption(axes, (0.5, 0.92), "● stable     ○ unstable", "center", size=11)
        notes = (
            f"the equator's bulge × {BULGE_EXAGGERATION:,}",
            f"height above the ring × {HEIGHT_EXAGGERATION}",
        )
        for y, note in zip((0.08, 0.025), notes, strict=True):
            caption(axes, (0.5, y), note, "center", GREY, 11)

    def draw(self, land: Landscape, motion: Swing, now: int) -> None:
        axes = self.axes
        turning = np.degrees(EGM96.rotation_rate) * DAY
        height = -2 / 3 * motion.drift / turning  # Δa/a, by Kepler's third law
        path = polar(1 + HEIGHT_EXAGGERATION * height, np.radians(motion.longitude))
        line(axes, path, WHOLE_PATH, 1.4)
        line(axes, path[tail(now)], NEW, 2.6)
        line(axes, [ORIGIN, path[now]], WHOLE_PATH, 0.8)
        valleys = polar(1.0, np.radians(land.valleys))
        draw_equilibria(axes, valleys, polar(1.0, np.radians(land.hilltops)))
        for east in (*land.valleys, *land.hilltops):
            place = axes.transLimits.transform(polar(0.66, np.radians(east)))
            caption(axes, place, longitude_name(east), "center", size=11)
        draw_release(axes, path[0], lambda to: {"release": np.degrees(bearing(to))})
        draw_satellite(axes, path[now])


class Wire:
    """A bead on the potential, under the level line of its energy."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        valley_axis(axes)
        axes.set(ylim=(-0.07, 0.08), yticks=(-0.05, 0, 0.05), ylabel="$V$ ((°/day)²)")
        axes.set_title("potential")

    def draw(self, land: Landscape, motion: Swing, now: int) -> None:
        axes = self.axes
        level = np.full_like(motion.longitude, motion.energy)
        line(axes, broken_at_edges(motion.longitude, level), WHOLE_PATH, 1.6)
        curve(axes, GRAPHED, land.height(GRAPHED), INK, 1.6)
        valleys = vector(land.valleys, land.height(land.valleys))
        tops = both_sides(land.hilltops)
        draw_equilibria(axes, valleys, vector(tops, land.height(tops)))
        ends = motion.longitude[[0, now]]
        start, bead = vector(on_graph(ends), land.height(ends))
        draw_release(axes, start, lambda to: {"release": east_of(to)})
        draw_satellite(axes, bead)


class Portrait:
    """Drift against longitude, with the separatrices."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        valley_axis(axes)
        axes.set(ylim=(-0.85, 0.85), yticks=(-0.5, 0, 0.5), ylabel="drift (°/day)")
        axes.set_title("phase portrait")

    def draw(self, land: Landscape, motion: Swing, now: int) -> None:
        axes = self.axes
        V = land.height(GRAPHED)
        for top in land.height(land.hilltops):
            depth = np.where(top >= V, top - V, np.nan)
            for sign in (1, -1):
                curve(axes, GRAPHED, sign * np.sqrt(2 * depth), FAINT, 1)
        recent = tail(now)
        line(axes, broken_at_edges(motion.longitude, motion.drift), WHOLE_PATH, 1.6)
        line(axes, broken_at_edges(motion.longitude[recent], motion.drift[recent]), NEW, 2.4)
        draw_equilibria(axes, vector(land.valleys, 0.0), vector(both_sides(land.hilltops), 0.0))
        ends = [0, now]
        start, point = vector(on_graph(motion.longitude[ends]), motion.drift[ends])
        draw_release(axes, start, lambda to: {"release": east_of(to), "drift": to[1]})
        draw_satellite(axes, point)


class History:
    """Longitude against time."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        axes.set(xlim=(-0.4, LAST_YEAR + 0.4), xlabel="time (years)", ylabel="longitude")
        axes.set_title(" ")  # room for a caption
        axes.yaxis.set_major_formatter(lambda east, _: longitude_name(east))
        self._close_up(min(VALLEYS))  # room for the widest numbers

    def _close_up(self, valley: float) -> None:
        self.axes.set_yticks(np.linspace(valley - CLOSE_UP, valley + CLOSE_UP, 5))
        self.axes.set_ylim(valley - CLOSE_UP, valley + CLOSE_UP)

    def draw(self, land: Landscape, motion: Swing, now: int) -> None:
        axes = self.axes
        axes.set_yticks([-180, -90, 0, 90, 180])
        axes.set_ylim(SEAM - 385, SEAM + 25)
        for valley in VALLEYS:
            if abs(motion.longitude - valley).max() < CLOSE_UP:
                self._close_up(valley)
        for longitudes, style in ((land.valleys, "-"), (both_sides(land.hilltops), ":")):
            for east in longitudes:
                line(axes, [(0, east), (LAST_YEAR, east)], FAINT, 1, style)
        past = slice(now + 1)
        line(axes, broken_at_edges(motion.longitude, YEARS)[:, ::-1], WHOLE_PATH, 1.6)
        line(axes, broken_at_edges(motion.longitude[past], YEARS[past])[:, ::-1], NEW, 2.4)
        point = vector(YEARS[now], on_graph(motion.longitude[now]))
        draw_satellite(axes, point)
        handle(axes, point, lambda to: {"time": to[0]}, NEW)
