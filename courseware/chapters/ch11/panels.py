"""Four views of one motion: from the pole, in the potential, in phase space, and against time.

Each class draws the fixed parts when it is created. Its ``draw`` adds the satellite at the time
step ``now``.
"""

import numpy as np
from matplotlib.axes import Axes

from course_lib._support.arrays import Array, vector
from course_lib.satellite import EGM96
from course_lib.satellite.environment.sun_moon import DAY, METRES_PER_KM
from courseware.chapters.ch11.pendulum import LAST_YEAR, YEARS, Motion, Potential, wrapped
from courseware.drawing.earth import EQUATOR, LONGITUDES, level_heights, longitude_name
from courseware.drawing.labels import caption
from courseware.drawing.marks import bearing, curve, diagram, dot, line, polar, shade
from courseware.drawing.orbits import CIRCLE, ORIGIN
from courseware.drawing.style import FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.motion import Move, handle

WHOLE_PATH = "#D5A3CD"
"""A pale shade of ``NEW``, for the whole path of the satellite."""

EQUATOR_EXAGGERATION = 30_000
HEIGHT_EXAGGERATION = 150
POLAR_VIEW_LIMIT = 1.28  # in geostationary radii
TAIL_STEPS = 40

CUT_LONGITUDE = 162
"""The graphs end at the higher maximum of the potential, so that no libration is cut in two."""

GRAPHED = np.linspace(CUT_LONGITUDE - 375, CUT_LONGITUDE + 15, 781)
STABLE_LONGITUDES = (75, -105)
CLOSE_UP = 30
"""If a libration stays within this many degrees of a stable longitude, its graph zooms in."""


def on_graph(longitude: Array) -> Array:
    """The same longitude, in the 360° that end at ``CUT_LONGITUDE``."""
    return CUT_LONGITUDE - (CUT_LONGITUDE - longitude) % 360


def east_of(point: Array) -> float:
    """The longitude of a point on a graph, in the range of the slider."""
    return float(wrapped(point[0]))


def longitude_ticks(axes: Axes) -> None:
    axes.set_xticks(STABLE_LONGITUDES, [longitude_name(east) for east in STABLE_LONGITUDES])
    axes.set_xlim(GRAPHED[0], GRAPHED[-1])


def at_both_ends(unstable: Array) -> Array:
    """Repeat the higher maximum, which appears at both ends of a graph."""
    return np.append(unstable, unstable.max() - 360)


def broken_at_edges(longitude: Array, other: Array) -> Array:
    """Points (longitude, other), with a gap wherever the satellite crosses ``CUT_LONGITUDE``."""
    east = on_graph(longitude)
    crossings = np.flatnonzero(abs(np.diff(east)) > 180) + 1
    return np.insert(vector(east, other), crossings, np.nan, axis=0)


def tail(now: int) -> slice:
    return slice(max(now - TAIL_STEPS, 0), now + 1)


def draw_equilibria(axes: Axes, stable: Array, unstable: Array) -> None:
    dot(axes, stable, size=5)
    dot(axes, unstable, size=6, hollow=True)


def draw_satellite(axes: Axes, point: Array) -> None:
    dot(axes, point, colour=NEW, size=9)


def draw_release(axes: Axes, point: Array, move: Move) -> None:
    """Mark the point of release, which can be dragged."""
    dot(axes, point, colour=NEW, size=6, hollow=True)
    handle(axes, point, move, NEW)


class PolarView:
    """The view from above the north pole, in Earth-fixed axes. The geostationary radius is 1."""

    def __init__(self, axes: Axes) -> None:
        self.axes = diagram(axes, (-POLAR_VIEW_LIMIT, POLAR_VIEW_LIMIT), (-1.7, 1.7))
        geoid_height = level_heights(["J22"])[EQUATOR] / METRES_PER_KM
        radius = (EGM96.radius + EQUATOR_EXAGGERATION * geoid_height) / EGM96.synchronous_radius
        equator = polar(radius, np.radians(LONGITUDES))
        shade(axes, equator, FORCE["S"], 0.35)
        line(axes, equator, FORCE["S"], 1.2)
        line(axes, CIRCLE, GREY, 1)
        dot(axes, ORIGIN, size=2)
        caption(axes, (0.5, 0.98), "from the north, turning with Earth", "center")
        caption(axes, (0.5, 0.92), "● stable     ○ unstable", "center", size=11)
        notes = (
            f"the equator's bulge × {EQUATOR_EXAGGERATION:,}",
            f"height above the ring × {HEIGHT_EXAGGERATION}",
        )
        for y, note in zip((0.08, 0.025), notes, strict=True):
            caption(axes, (0.5, y), note, "center", GREY, 11)

    def draw(self, potential: Potential, motion: Motion, now: int) -> None:
        axes = self.axes
        earth_rate = np.degrees(EGM96.rotation_rate) * DAY
        height = -2 / 3 * motion.drift / earth_rate  # Δa/a, by Kepler's third law
        path = polar(1 + HEIGHT_EXAGGERATION * height, np.radians(motion.longitude))
        line(axes, path, WHOLE_PATH, 1.4)
        line(axes, path[tail(now)], NEW, 2.6)
        line(axes, [ORIGIN, path[now]], WHOLE_PATH, 0.8)
        stable = polar(1.0, np.radians(potential.stable))
        draw_equilibria(axes, stable, polar(1.0, np.radians(potential.unstable)))
        for east in (*potential.stable, *potential.unstable):
            place = axes.transLimits.transform(polar(0.66, np.radians(east)))
            caption(axes, place, longitude_name(east), "center", size=11)
        draw_release(axes, path[0], lambda to: {"release": np.degrees(bearing(to))})
        draw_satellite(axes, path[now])


class PotentialView:
    """The satellite on the curve of the potential, under a horizontal line at its energy."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        longitude_ticks(axes)
        axes.set(ylim=(-0.07, 0.08), yticks=(-0.05, 0, 0.05), ylabel="$V$ ((°/day)²)")
        axes.set_title("potential")

    def draw(self, potential: Potential, motion: Motion, now: int) -> None:
        axes = self.axes
        level = np.full_like(motion.longitude, motion.energy)
        line(axes, broken_at_edges(motion.longitude, level), WHOLE_PATH, 1.6)
        curve(axes, GRAPHED, potential.at(GRAPHED), INK, 1.6)
        stable = vector(potential.stable, potential.at(potential.stable))
        maxima = at_both_ends(potential.unstable)
        draw_equilibria(axes, stable, vector(maxima, potential.at(maxima)))
        ends = motion.longitude[[0, now]]
        start, current = vector(on_graph(ends), potential.at(ends))
        draw_release(axes, start, lambda to: {"release": east_of(to)})
        draw_satellite(axes, current)


class PhasePortrait:
    """Drift rate against longitude, with the separatrices."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        longitude_ticks(axes)
        axes.set(ylim=(-0.85, 0.85), yticks=(-0.5, 0, 0.5), ylabel="drift (°/day)")
        axes.set_title("phase portrait")

    def draw(self, potential: Potential, motion: Motion, now: int) -> None:
        axes = self.axes
        V = potential.at(GRAPHED)
        for maximum in potential.at(potential.unstable):
            depth = np.where(maximum >= V, maximum - V, np.nan)
            for sign in (1, -1):
                curve(axes, GRAPHED, sign * np.sqrt(2 * depth), FAINT, 1)
        recent = tail(now)
        line(axes, broken_at_edges(motion.longitude, motion.drift), WHOLE_PATH, 1.6)
        line(axes, broken_at_edges(motion.longitude[recent], motion.drift[recent]), NEW, 2.4)
        draw_equilibria(
            axes, vector(potential.stable, 0.0), vector(at_both_ends(potential.unstable), 0.0)
        )
        ends = [0, now]
        start, point = vector(on_graph(motion.longitude[ends]), motion.drift[ends])
        draw_release(axes, start, lambda to: {"release": east_of(to), "drift": to[1]})
        draw_satellite(axes, point)


class TimeHistory:
    """Longitude against time."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        axes.set(xlim=(-0.4, LAST_YEAR + 0.4), xlabel="time (years)", ylabel="longitude")
        axes.set_title(" ")  # leaves space for a caption
        axes.yaxis.set_major_formatter(lambda east, _: longitude_name(east))
        self._close_up(min(STABLE_LONGITUDES))  # leaves space for the widest tick labels

    def _close_up(self, centre: float) -> None:
        self.axes.set_yticks(np.linspace(centre - CLOSE_UP, centre + CLOSE_UP, 5))
        self.axes.set_ylim(centre - CLOSE_UP, centre + CLOSE_UP)

    def draw(self, potential: Potential, motion: Motion, now: int) -> None:
        axes = self.axes
        axes.set_yticks([-180, -90, 0, 90, 180])
        axes.set_ylim(CUT_LONGITUDE - 385, CUT_LONGITUDE + 25)
        for centre in STABLE_LONGITUDES:
            if abs(motion.longitude - centre).max() < CLOSE_UP:
                self._close_up(centre)
        for longitudes, style in ((potential.stable, "-"), (at_both_ends(potential.unstable), ":")):
            for east in longitudes:
                line(axes, [(0, east), (LAST_YEAR, east)], FAINT, 1, style)
        past = slice(now + 1)
        line(axes, broken_at_edges(motion.longitude, YEARS)[:, ::-1], WHOLE_PATH, 1.6)
        line(axes, broken_at_edges(motion.longitude[past], YEARS[past])[:, ::-1], NEW, 2.4)
        point = vector(YEARS[now], on_graph(motion.longitude[now]))
        draw_satellite(axes, point)
        handle(axes, point, lambda to: {"time": to[0]}, NEW)
