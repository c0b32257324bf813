"""Text that is quick to redraw, and that is placed where it does not cover anything.

Matplotlib lays out and rasterises a string every time it is drawn, which would take most of an
explorer's time. A label is rasterised once, and its bitmap is then copied to the canvas. Numbers
that change are assembled from a bitmap of each digit.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image, ImageFilter

from course_lib._support.arrays import Array
from courseware.drawing.style import FONT_SIZE, INK, styled

HALO = 2
HALO_DPI = 64
"""A white halo keeps text legible where it crosses a line. Its width in pixels is the resolution
divided by ``HALO_DPI``, and at least ``HALO``.
"""

_CANDIDATES = [(turn, gap) for gap in (5, 12, 24) for turn in (0, 35, -35, 70, -70, 110, -110, 180)]
"""Positions to try, as (degrees from the preferred direction, points from the anchor)."""


def label(
    axes: Axes,
    point: Any,
    text: str,
    towards: Any = (0, 1),
    colour: str = INK,
    size: float = FONT_SIZE,
) -> None:
    """Label a point, on the side ``towards`` if that is empty, or else on the emptiest side.

    A point outside the axes gets no label.
    """
    axes.add_artist(Label(point, text, colour, size, math.atan2(towards[1], towards[0])))


def caption(
    axes: Axes,
    place: Any,
    text: str,
    align: str = "left",
    colour: str = INK,
    size: float = 12,
    digits: bool = False,
) -> None:
    """Text at a fixed position, in fractions of the axes. Use ``digits`` for text that changes."""
    artist = Label(place, text, colour, size, None, digits)
    artist.set(transform=axes.transAxes, horizontalalignment=align, zorder=9)
    axes.add_artist(artist)


class Label(Text):
    def __init__(
        self,
        point: Any,
        text: str,
        colour: str,
        size: float,
        direction: float | None,
        digits: bool = False,
    ) -> None:
        super().__init__(point[0], point[1], text, color=colour, verticalalignment="center")
        self.set_fontsize(size)
        self.set_zorder(10)
        self.set_in_layout(False)
        self._appearance = (text, colour, size)
        self._direction = direction
        self._digits = digits
        self.placed: Bbox | None = None
        """Where it was last drawn, in pixels."""

    def draw(self, renderer: Any) -> None:
        if not self.get_visible():
            return
        if not isinstance(renderer, RendererAgg):
            super().draw(renderer)
            return
        text, colour, size = self._appearance
        if self._digits:
            bitmap = np.hstack([_digit_bitmap(c, colour, size, renderer.dpi) for c in text])
        else:
            bitmap = _text_bitmap(text, colour, size, renderer.dpi)
        height, width = bitmap.shape[:2]
        x, y = self.get_transform().transform(self.get_position())
        axes: Any = self.axes
        if self._direction is None:
            fraction = {"left": 0, "center": 0.5, "right": 1}[self.get_horizontalalignment()]
            left, bottom = round(x - fraction * width), round(y - height / 2)
        elif axes.bbox.padded(1).contains(x, y):
            left, bottom = self._best_position(renderer, x, y, width, height, self._direction)
        else:
            self.placed = None
            return
        self.placed = Bbox.from_bounds(left, bottom, width, height)
        context = renderer.new_gc()
        renderer.draw_image(context, left, bottom, bitmap)
        context.restore()

    def _best_position(
        self, renderer: RendererAgg, x: float, y: float, width: int, height: int, direction: float
    ) -> tuple[int, int]:
        """The position inside the axes that covers the fewest dark pixels, and no other label."""
        axes: Any = self.axes
        x0, y0, x1, y1 = axes.bbox.extents
        green = np.asarray(renderer.buffer_rgba())[::-1, :, 1]
        taken = [other.placed.extents for other in self._earlier() if other.placed]
        best = (math.inf, 0, 0)
        for turn, gap in _CANDIDATES:
            cost = abs(turn) / 25 + (gap - 5) * 0.7
            if cost >= best[0]:
                continue
            angle = direction + math.radians(turn)
            away = renderer.points_to_pixels(gap)
            c, s = math.cos(angle), math.sin(angle)
            # On a diagonal it is the label's corner that faces the anchor.
            dx, dy = max(-1, min(1.8 * c, 1)), max(-1, min(1.8 * s, 1))
            left = round(max(x0, min(x + away * c + (dx - 1) * width / 2, x1 - width)))
            bottom = round(max(y0, min(y + away * s + (dy - 1) * height / 2, y1 - height)))
            under = green[bottom : bottom + height, left : left + width]
            cost += np.count_nonzero(under < 185) * (72 / renderer.dpi) ** 2
            for a0, b0, a1, b1 in taken:
                if left < a1 and a0 < left + width and bottom < b1 and b0 < bottom + height:
                    cost += 1e4
            best = min(best, (cost, left, bottom))
        return best[1:]

    def _earlier(self) -> list["Label"]:
        """The labels of these axes that are drawn before this one."""
        axes: Any = self.axes
        labels = sorted((t for t in axes.texts if isinstance(t, Label)), key=Text.get_zorder)
        return labels[: labels.index(self)]


def _coverage(text: str, size: float, dpi: float, family: str) -> tuple[Array, Bbox]:
    """How much of each pixel the text covers, bottom row first, and the box of its layout."""
    with styled():
        lines = text.split("\n")
        inches = ((max(map(len, lines)) + 2) * size / 72, (len(lines) + 1) * 2 * size / 72)
        fig = Figure(inches, dpi=dpi, facecolor="none")
        canvas = FigureCanvasAgg(fig)
        start = size / 72 / inches[0] / 2
        artist = fig.text(start, 0.5, text, size=size, family=family, ma="center")
        artist.set_verticalalignment("center" if len(lines) > 1 else "baseline")
        canvas.draw()
        return np.array(canvas.buffer_rgba())[::-1, :, 3], artist.get_window_extent()


def _coloured(cover: Array, backing: Array, colour: str) -> Array:
    """Letters of the given colour on a white backing, as RGBA."""
    fraction = cover[..., None] / np.maximum(np.maximum(backing, cover), 1)[..., None]
    rgb = 255 * (1 - fraction + fraction * np.array(to_rgb(colour)))
    return np.dstack([rgb, np.maximum(backing, cover)]).round().astype(np.uint8)


@lru_cache(maxsize=2048)
def _text_bitmap(text: str, colour: str, size: float, dpi: float) -> Array:
    cover, _ = _coverage(text, size, dpi, "DejaVu Sans")
    rows, columns = np.nonzero(cover)
    margin = max(HALO, round(dpi / HALO_DPI))
    cover = np.pad(cover[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1], margin)
    halo = np.asarray(Image.fromarray(cover).filter(ImageFilter.MaxFilter(2 * margin + 1)))
    return _coloured(cover, 0.8 * halo, colour)


@lru_cache(maxsize=2048)
def _digit_bitmap(character: str, colour: str, size: float, dpi: float) -> Array:
    cover, box = _coverage(character, size, dpi, "DejaVu Sans Mono")
    em = size * dpi / 72
    baseline = len(cover) // 2
    left = round(box.x0)
    rows = slice(baseline - round(0.3 * em), baseline + round(0.95 * em))
    cell = cover[rows, left : left + math.ceil(0.6 * em)]
    return _coloured(cell, cell, colour)
