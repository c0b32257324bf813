"""A 6 × 6 matrix of brackets, as a grid of shaded numbers."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from course_lib._support.arrays import Array
from courseware.drawing.labels import caption
from courseware.drawing.style import FAINT, GREY, INK, SIGNED

ELEMENT_NAMES = ["$a$", "$e$", "$i$", r"$\Omega$", r"$\omega$", "$M$"]
_CELLS = np.array([(k, h) for h, k in np.ndindex(6, 6)])[:, None] + np.array(
    [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
)


def matrix_axes(axes: Axes, title: str) -> None:
    axes.set(xlim=(-0.5, 5.5), ylim=(5.5, -0.5), aspect="equal", title=title)
    axes.set_xticks(range(6), ELEMENT_NAMES, size=13)
    axes.set_yticks(range(6), ELEMENT_NAMES, size=13)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)


def draw_matrix(axes: Axes, values: Array) -> None:
    colours = SIGNED(0.5 + 0.5 * np.tanh(values.ravel() / 3))
    axes.add_collection(PolyCollection(list(_CELLS), facecolors=colours, edgecolors=FAINT), False)
    for (h, k), value in np.ndenumerate(values):
        zero = abs(value) < 1e-9
        decimals = 2 if abs(value) < 9.99 else 1 if abs(value) < 99.9 else 0
        text = "0" if zero else f"{value:.{decimals}f}".replace("-", "−")
        place = ((k + 0.5) / 6, 1 - (h + 0.5) / 6)
        caption(axes, place, text, "center", GREY if zero else INK, 11, digits=True)
