"""Static figures: register one with ``@figure``, and display it with ``show``."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure
from PIL import Image

from course_lib._support import validation
from course_lib._support.console import printable
from courseware.drawing.style import new_figure, styled
from courseware.registry import Registry

SHARPNESS = 1.5
"""Stored pixels for each pixel on the page, for projectors and high-resolution screens."""

PAGE_DPI = 90
LARGEST_INCHES = 50


@dataclass(frozen=True)
class FigureSpec:
    paint: Callable[..., None]
    description: str
    size: tuple[float, float]

    def build(self, *data: Any, **options: Any) -> Figure:
        with styled():
            fig = new_figure(self.size, dpi=PAGE_DPI * SHARPNESS)
            self.paint(fig, *data, **options)
            fig.canvas.draw()
        return fig


FIGURES: Registry[FigureSpec] = Registry("figure", "figure")


def figure(name: str, size: tuple[float, float] = (9, 4.4)) -> Callable[[Callable[..., None]], Any]:
    """Return a decorator that registers ``paint(fig, ...)``, for ``show`` to display.

    ``fig`` is an empty matplotlib figure, and any further arguments are those given to ``show``.
    The docstring of ``paint`` is the figure's alternative text.

    Parameters
    ----------
    name : str
        The name that is given to ``show``.
    size : (float, float)
        The width and height, in inches.
    """
    FIGURES.require_free(name)
    require_size(size)

    def register(paint: Callable[..., None]) -> Callable[..., None]:
        FIGURES.add(name, FigureSpec(paint, describe(paint), size))
        return paint

    return register


def show(name: str, *data: Any, **options: Any) -> None:
    """Display a figure.

    Parameters
    ----------
    name : str
        The figure's name.
    *data, **options
        Passed to the function that draws it. Some figures plot data that the chapter has computed.
    """
    spec = FIGURES.named(name)
    fig = spec.build(*data, **options)
    display(Picture(compact_png(fig), spec.description, round(spec.size[0] * PAGE_DPI)))


def require_size(size: Any) -> None:
    inches = validation.finite("size", size)
    if inches.shape != (2,) or not (0 < inches.min() <= inches.max() <= LARGEST_INCHES):
        raise ValueError(f"size is {size!r}; give the width and height in inches, as in (9, 4.4)")


def describe(function: Callable[..., Any]) -> str:
    return " ".join((function.__doc__ or function.__name__).split())


def compact_png(fig: Figure) -> bytes:
    """What is on the canvas, as a PNG to store in a notebook."""
    stream = io.BytesIO()
    canvas: Any = fig.canvas
    pixels = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    pixels.convert("RGB").save(stream, "png")
    return stream.getvalue()


@dataclass(frozen=True, repr=False)
class Picture:
    """A PNG that is shown as an image in a notebook, and as its description in plain text."""

    png: bytes
    description: str
    width: int

    def __repr__(self) -> str:
        return printable(self.description)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": self.png, "text/plain": self.description}
        return data, {"image/png": {"alt": self.description, "width": self.width}}
