"""The explorers of chapter 06."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib._support.arrays import Array, Real, norm
from course_lib.orbit import frame_pqr
from course_lib.poisson import brackets, frame_star, gradients
from courseware.chapters.ch06.matrices import draw_matrix, matrix_axes
from courseware.drawing.labels import caption, label
from courseware.drawing.marks import arrow, bearing, diagram, dot, line, shade
from courseware.drawing.orbits import ORIGIN, flat_orbit, outline
from courseware.drawing.readout import Readout
from courseware.drawing.space import View
from courseware.drawing.style import FAINT, FORCE, GREY
from courseware.explorers.controls import Choice, Slider
from courseware.explorers.explorer import explorer
from courseware.explorers.motion import Play, camera, handle, turnable

ELEMENTS = ["a", "e", "i", "Ω", "ω", "M"]
ANOMALY = Slider("true anomaly f", "°", 0, 360, 1, 70)
ECCENTRICITY = Slider("eccentricity e", "", 0, 0.7, 0.02, 0.4)
NO_PERICENTRE = (
    "A circle has no pericentre, so e, ω and M have no gradients and no brackets there. "
    "Raise e a little."
)

INCLINATION = np.radians(60)
EVERY_DEGREE = np.radians(np.arange(360))
DEGREES_BETWEEN_ARROWS = 20
LONGEST_ARROW = 0.65  # in units of a
COLOURS = {"position": FORCE["R"], "velocity": FORCE["T"]}


def positions(e: float, f: Real) -> Array:
    """Points of the orbit, measured from its centre, about which the view rotates."""
    return flat_orbit(e, f).state()[0] + np.array([e, 0, 0])


def gradients_at(element: str, e: float, f: Real) -> Array:
    """The gradients with respect to position and to velocity, in the perifocal frame."""
    both = np.array(gradients(flat_orbit(e, f).replace(i=INCLINATION)))
    return both[..., ELEMENTS.index(element), :] @ frame_pqr(INCLINATION, 0.0, 0.0).T


@lru_cache(maxsize=16)
def gradients_round_orbit(element: str, e: float) -> tuple[Array, Array]:
    """The positions, and the gradients there, at every degree of true anomaly."""
    return positions(e, EVERY_DEGREE), gradients_at(element, e, EVERY_DEGREE)


def draw_field(view: View, path: Array, arrows: Array) -> None:
    """Draw the orbit, with a faint line for the gradient at some of its points."""
    shade(view.axes, view(path), FORCE["S"], 0.1)
    line(view.axes, view(np.vstack([path, path[0]])), GREY, 1.4)
    tails = view(path[::DEGREES_BETWEEN_ARROWS])
    tips = tails + view(arrows[::DEGREES_BETWEEN_ARROWS])
    gaps = np.full_like(tails, np.nan)
    line(view.axes, np.stack([tails, tips, gaps], axis=1).reshape(-1, 2), FAINT, 1.4)
    dot(view.axes, tips, colour=FAINT, size=2.5)


def draw_gradient(view: View, body: Array, step: Array, colour: str) -> None:
    """Draw the arrow at the body, with dotted lines for its components in and out of the plane."""
    foot = body + step * (1, 1, 0)
    line(view.axes, view([body, foot, body + step]), colour, 1, ":")
    arrow(view.axes, view(body), view(step), colour, width=3)
    dot(view.axes, view(body), size=7)


def drag_along_orbit(axes: Axes, body: Array, path: Array) -> None:
    """Let the body be dragged to the nearest point of the orbit as it appears on the screen."""
    handle(axes, body, lambda to: {"f": EVERY_DEGREE[np.argmin(norm(path - to))]})


@explorer(
    "gradient-arrows",
    (10, 5),
    element=Choice("element", ELEMENTS),
    f=ANOMALY,
    e=ECCENTRICITY,
    **camera(-90, 50),
    play=Play("f", 8, eccentricity="e"),
    visits=[
        {"element": ELEMENTS, "elevation": [0, 50]},
        {"element": "e", "e": 0.02},
    ],
)
def gradient_arrows(sheet: Figure) -> Callable[..., None]:
    """Explorer: the gradients of one element by position and by velocity, as arrows all round the
    orbit, with their radial, transverse and normal components at the body."""
    panels = sheet.subplot_mosaic([list(COLOURS), ["table", "table"]], height_ratios=(4, 1))
    for name, colour in COLOURS.items():
        diagram(panels[name], (-2.0, 2.0), (-1.5, 1.45))
        panels[name].set_title(f"gradient by {name}", color=colour)
        turnable(panels[name])
    columns = [rf"along $\hat{{\mathbf{{{axis}}}}}$" for axis in "RSW"]
    readout = Readout(panels["table"], [f"by {name}" for name in COLOURS], columns)
    caption(panels["table"], (0, 0.84), r"$a = n = 1$, $i = 60°$, $\omega = 0$", colour=GREY)

    def draw(element: str, f: float, e: float, azimuth: float, elevation: float) -> None:
        if e == 0 and element in "eωM":
            raise ValueError(NO_PERICENTRE)
        e = max(e, 1e-9)  # The other three gradients have limits on a circle.
        path, fields = gradients_round_orbit(element, e)
        body = positions(e, f)
        here = gradients_at(element, e, f)
        for name, field, gradient in zip(COLOURS, fields, here, strict=True):
            axes = panels[name]
            view = View(axes, azimuth, elevation)
            longest = norm(field).max()
            scale = LONGEST_ARROW / longest
            drag_along_orbit(axes, view(body), view(path))
            draw_field(view, path, scale * field)
            dot(axes, view([e, 0, 0]), size=11)
            draw_gradient(view, body, scale * gradient, COLOURS[name])
            note = f"longest arrow: {longest:.2f}"
            caption(axes, (0.5, 0.03), note, "center", GREY, 11, digits=True)
        readout.fill(*frame_star(flat_orbit(e, f)) @ here.T, number="+.3f")

    return draw


@explorer(
    "bracket-matrix",
    (10, 4.4),
    f=ANOMALY,
    argp=Slider("pericentre ω", "°", 0, 360, 5, 30),
    e=ECCENTRICITY,
    i=Slider("inclination i", "°", 10, 170, 5, 60),
    play=Play("f", 10, eccentricity="e"),
)
def bracket_matrix(sheet: Figure) -> Callable[..., None]:
    """Explorer: as a body moves round its orbit, the matrix of dot products of gradients changes,
    while the matrix of Poisson brackets made from it stays still."""
    plane, products, result = sheet.subplots(1, 3, width_ratios=(0.55, 1, 1))
    diagram(plane, (-1.9, 1.9), (-1.9, 1.9)).set_title("$a = n = 1$")
    dot(plane, ORIGIN, size=7)
    line(plane, [ORIGIN, (1.9, 0)], FAINT, 1)
    label(plane, (1.6, 0), "node", (0, -1), GREY, 11)
    by = r"\partial\,\mathrm{{{}}}/\partial\mathbf{{{}}}"
    matrix_axes(products, rf"${by.format('row', 'r')}\ \cdot\ {by.format('column', 'v')}$")
    matrix_axes(result, "that, minus its transpose: the brackets")

    def draw(f: float, argp: float, e: float, i: float) -> None:
        flat = flat_orbit(e, f).replace(argp=argp)
        body = flat.state()[0][:2]
        ellipse = outline(flat)[:, :2]
        pericentre = ellipse[0]
        handle(plane, body, lambda to: {"f": bearing(to) - argp}, FORCE["T"])
        handle(plane, pericentre, lambda to: {"argp": bearing(to)})
        line(plane, ellipse, width=1.4)
        line(plane, [ORIGIN, pericentre], GREY, 1)
        dot(plane, pericentre, colour=GREY, size=4)
        dot(plane, body, colour=FORCE["T"])
        if e == 0:
            raise ValueError(NO_PERICENTRE)
        orbit = flat.replace(i=i)
        by_position, by_velocity = gradients(orbit)
        draw_matrix(products, by_position @ by_velocity.T)
        draw_matrix(result, brackets(orbit))

    return draw
