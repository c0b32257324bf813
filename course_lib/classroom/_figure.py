"""Still figures: register one with ``@figure``, display it with ``show``."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure
from PIL import Image

from course_lib import _checks
from course_lib.classroom.drawing.style import new_figure, styled

SHARPNESS = 1.5
"""Stored pixels for each pixel on the page, for projectors and dense screens."""

PAGE_DPI = 90


@dataclass(frozen=True)
class Still:
    paint: Callable[..., None]
    description: str
    size: tuple[float, float]

    def build(self, *data: Any, **options: Any) -> Figure:
        with styled():
            sheet = new_figure(self.size, dpi=PAGE_DPI * SHARPNESS)
            self.paint(sheet, *data, **options)
            sheet.canvas.draw()
        return sheet


FIGURES: dict[str, Still] = {}


def figure(name: str, size: tuple[float, float] = (9, 4.4)) -> Callable[[Callable[..., None]], Any]:
    """Register ``paint(sheet, ...)``. Its docstring is the figure's alternative text."""

    def register(paint: Callable[..., None]) -> Callable[..., None]:
        FIGURES[name] = Still(paint, describe(paint), size)
        return paint

    return register


def show(name: str, *data: Any, **options: Any) -> None:
    """Display the named figure. Some figures plot data that the chapter has computed."""
    _checks.one_of("the figure's name", name, FIGURES)
    still = FIGURES[name]
    sheet = still.build(*data, **options)
    display(Picture(compact_png(sheet), still.description, round(still.size[0] * PAGE_DPI)))


def describe(function: Callable[..., Any]) -> str:
    return " ".join((function.__doc__ or function.__name__).split())


def compact_png(sheet: Figure) -> bytes:
    """What is on the canvas, as a PNG to store in a notebook."""
    stream = io.BytesIO()
    canvas: Any = sheet.canvas
    pixels = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    pixels.convert("RGB").save(stream, "png")
    return stream.getvalue()


@dataclass(frozen=True, repr=False)
class Picture:
    """A PNG that stands for itself in a notebook, and as its description in plain text."""

    png: bytes
    description: str
    width: int

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": self.png, "text/plain": self.description}
        return data, {"image/png": {"alt": self.description, "width": self.width}}
