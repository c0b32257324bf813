"""The figures of project 19."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import TURN
from courseware.chapters.ch19.shadow import BABYLON, BABYLON_DAY, Scene
from courseware.drawing.labels import caption, label
from courseware.drawing.maps import coasts
from courseware.drawing.marks import angle, arrow, diagram, dot, line, polar, shade, side
from courseware.drawing.style import ALARM, FAINT, FORCE, GREY, INK, NEW
from courseware.explorers.figure import figure

SUN, EARTH = FORCE["R"], FORCE["N"]
CIRCLE = polar(1.0, np.linspace(0, TURN, 91))


@figure("babylon-missed", (10, 5.2))
def babylon_missed(sheet: Figure) -> None:
    """A map from the Atlantic to Persia. On an Earth that turns steadily, the Moon's shadow of
    15 April 136 BC crosses north-west Africa and Europe, some 48° to the west of Babylon."""
    axes = sheet.subplots()
    axes.set(xlim=(-35, 70), ylim=(15, 62), aspect="equal")
    axes.set(xlabel="east longitude (°)", ylabel="latitude (°)")
    axes.set_title("The Moon's shadow on 15 April 136 BC, every ten minutes")
    coasts(axes)
    scene = Scene.at(BABYLON_DAY + np.arange(8 * 60, 11 * 60) / 1440)
    scene = scene[scene.is_central()]
    track = np.degrees(scene.on_map(scene.centre(), 0)).T
    line(axes, track, NEW, 1.2)
    for minute in range(2, len(track), 10):
        now = scene[minute]
        shade(axes, np.degrees(now.on_map(now.outline(1), 0)).T, NEW, 0.6)
    town = np.degrees(BABYLON)
    dot(axes, town, "Babylon, where\nit was seen", (1, -0.5), ALARM)
    crossing = track[np.argmax(track[:, 1] > town[1])]
    line(axes, [(crossing[0], town[1]), town], ALARM, 1.2, "--")
    label(axes, (20, town[1]), "three hours of the Earth's turning", (0, -1), ALARM)
    label(axes, track[np.argmax(track[:, 1] > 45)], "if the Earth\nturned steadily", (-1, 1), NEW)


@figure("shadow-cones", (10, 6.2))
def shadow_cones(sheet: Figure) -> None:
    """Above: lines that touch the Sun and the Earth bound a narrowing umbra and a widening
    penumbra. Below: on the sky, the shadow moves along the ecliptic and the Moon along a path
    that leaves it at the node, at the angle i. Neither is to scale."""
    above, below = sheet.subplots(2, 1, height_ratios=(1.25, 1))
    _cones(diagram(above, (-8.6, 5.6), (-2.2, 2.4)))
    _near_the_node(diagram(below, (-1.2, 13), (-1.3, 2.3)))


def _cones(axes: Axes) -> None:
    sun_distance, sun_radius, earth_radius, moon_at, end = 7.0, 1.4, 0.8, 3.6, 5.2
    edges = {}
    for name, sign in (("umbra", 1), ("penumbra", -1)):
        slope = np.arcsin((sign * sun_radius - earth_radius) / sun_distance)
        normal = np.array([np.sin(slope), np.cos(slope)])
        start, touch = (-sun_distance, 0) + sign * sun_radius * normal, earth_radius * normal
        stop = touch + (end - touch[0]) * np.array([1, -np.tan(slope)])
        mirror = np.array([1, -1])
        line(axes, [start, stop], GREY, 1)
        line(axes, mirror * [start, stop], GREY, 1)
        shade(axes, [touch, stop, mirror * stop, mirror * touch], GREY, 0.3 + 0.15 * sign)
        edges[name] = np.array([moon_at, np.interp(moon_at, *np.transpose([touch, stop]))])
    shade(axes, (-sun_distance, 0) + sun_radius * CIRCLE, SUN, 0.5)
    shade(axes, earth_radius * CIRCLE, "white", 1)
    shade(axes, earth_radius * CIRCLE, EARTH, 0.4)
    line(axes, [(-sun_distance, 0), (end, 0)], GREY, 1, ":")
    line(axes, [(moon_at, -2), (moon_at, 2)], INK, 1, "--")
    line(axes, [edges["umbra"], (0, 0), edges["penumbra"]], NEW, 1.4)
    dot(axes, edges["umbra"], "$U$", (1, 1), NEW, 5)
    dot(axes, edges["penumbra"], "$P$", (-1, 1), NEW, 5)
    dot(axes, (0, 0), size=4)
    label(axes, (-sun_distance, -sun_radius), "Sun", (0, -1), SUN)
    label(axes, (-0.3, -earth_radius), "Earth", (0, -1), EARTH)
    caption(axes, (0.76, 0.42), "umbra", "center")
    label(axes, (2.4, -0.7), "penumbra", (0, -1))
    label(axes, (moon_at, -1.1), "the Moon's\ndistance", (1, 0), size=11)


def _near_the_node(axes: Axes) -> None:
    tilt, x = 0.2, 8.0
    shadow, full = np.array([x, 0]), np.array([x, x * np.tan(tilt)])
    line(axes, [(-1, 0), (12.5, 0)], FAINT, 1.5)
    line(axes, polar(np.array([-1, 11]), tilt), FAINT, 1.5)
    shade(axes, shadow + 1.1 * CIRCLE, GREY, 0.45)
    line(axes, full + 0.42 * CIRCLE, INK, 1.4)
    side(axes, shadow, (0, 0), "$x$", NEW)
    line(axes, [shadow, full], GREY, 1, "--")
    angle(axes, np.zeros(2), 0, tilt, 3, "$i$")
    dot(axes, (0, 0), "node", (0, 1))
    arrow(axes, full, polar(2.4, tilt), INK, width=1.6)
    arrow(axes, shadow, (0.7, 0), INK, width=1.6)
    label(axes, full - (0.45, -0.2), "full moon", (-1, 0.5))
    label(axes, shadow + (1, -0.7), "the shadow", (1, 0))
    label(axes, (11.8, 0), "ecliptic", (0, 1), GREY)
