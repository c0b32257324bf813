"""Rendering an explorer's picture, without any widgets.

The fixed parts are rendered once. For each setting, the moving parts are drawn over a copy of that
background. If ``draw`` gives an axis a new range or label, the background is rendered again.
"""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from PIL import Image

from courseware.drawing.style import ALARM, new_figure, styled
from courseware.explorers.controls import Control
from courseware.explorers.figure import describe
from courseware.explorers.motion import Play, Values

Scene = Callable[[Figure], Callable[..., None]]
"""Draws the fixed parts on a figure, and returns ``draw(**settings)`` for the moving ones."""

PAGE_DPI = 96
"""Pixels of the page in an inch of the figure."""

DENSITY = 2
"""Rendered pixels for each pixel of the page, for high-resolution screens and projectors."""

BACKGROUNDS_KEPT = 4


@dataclass(frozen=True)
class ExplorerDefinition:
    """The definition of an explorer. ``explorer`` explains the fields."""

    scene: Scene
    controls: Mapping[str, Control]
    size: tuple[float, float]
    play: Play | None = None
    visits: Sequence[Values] = ()
    slow: bool = False

    @property
    def description(self) -> str:
        return describe(self.scene)

    @property
    def start(self) -> dict[str, Any]:
        return {name: control.start for name, control in self.controls.items()}

    def settings(self, values: Values) -> dict[str, Any]:
        """What ``draw`` is given when the controls show these values."""
        return {name: control.convert(values[name]) for name, control in self.controls.items()}


class Painter:
    """Renders an explorer at one setting after another.

    After ``paint``, ``moving`` lists the artists that ``draw`` added, and ``message`` is the text
    of any ValueError that it raised.
    """

    def __init__(self, design: ExplorerDefinition, density: float = DENSITY) -> None:
        self.design = design
        with styled():
            self.figure = new_figure(design.size, PAGE_DPI * density)
            self.draw = design.scene(self.figure)
            if not callable(self.draw):
                raise ValueError(
                    f"the scene returned {self.draw!r}; end it with `return draw`, where draw is "
                    "a function of the controls that draws what moves"
                )
            self.figure.canvas.draw()
        self.figure.set_layout_engine("none")
        for axes in self.figure.axes:
            axes.set_autoscale_on(False)
        self._canvas = cast(Any, self.figure.canvas)
        self._backgrounds = {self.ranges(): self._canvas.copy_from_bbox(self.figure.bbox)}
        self._fixed = set(self._children())
        self._notices: list[Artist] = []
        self.moving: list[Artist] = []
        self.message = ""

    def paint(self, values: Values) -> None:
        self.compose(values)
        self.restore_background()
        with styled():
            for artist in [*self.moving, *self._notices]:
                self.figure.draw_artist(artist)

    def compose(self, values: Values) -> None:
        """Replace the moving artists by running ``draw``. Nothing is rendered yet."""
        for artist in [*self.moving, *self._notices]:
            artist.remove()
        self._notices = []
        self.message = ""
        with styled():
            self._reset_colour_cycle()
            try:
                self.draw(**self.design.settings(values))
            except ValueError as error:
                self.message = str(error) or "this setting has no answer"
                self._notices = [self._notice()]
            finally:
                added = (child for child in self._children() if child not in self._fixed)
                self.moving = sorted(added, key=Artist.get_zorder)

    def restore_background(self) -> None:
        """Leave only what is fixed on the canvas, with the axes as ``draw`` last set them."""
        ranges = self.ranges()
        background = self._backgrounds.pop(ranges, None) or self._new_background()
        self._backgrounds[ranges] = background  # The most recently used is discarded last.
        if len(self._backgrounds) > BACKGROUNDS_KEPT:
            del self._backgrounds[next(iter(self._backgrounds))]
        for axes in self.figure.axes:
            axes.apply_aspect()
        self._canvas.restore_region(background)

    def ranges(self) -> tuple[Any, ...]:
        """The limits and labels of the axes: all that ``draw`` may change in the background."""
        return tuple(
            (axes.get_xlim(), axes.get_ylim(), axes.get_xlabel(), axes.get_ylabel())
            for axes in self.figure.axes
        )

    def picture(self) -> Image.Image:
        """What is on the canvas. It shares the canvas's memory."""
        size = self._canvas.get_width_height()
        return Image.frombuffer("RGBX", size, self._canvas.buffer_rgba(), "raw", "RGBX", 0, 1)

    def _new_background(self) -> Any:
        shown = [artist for artist in [*self.moving, *self._notices] if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        try:
            with styled():
                self._canvas.draw()
        finally:
            for artist in shown:
                artist.set_visible(True)
        return self._canvas.copy_from_bbox(self.figure.bbox)

    def _children(self) -> list[Artist]:
        return [child for axes in self.figure.axes for child in axes.get_children()]

    def _reset_colour_cycle(self) -> None:
        """Without this, ``axes.plot`` would give a moving curve a new colour in every frame."""
        colours = matplotlib.rcParams["axes.prop_cycle"].by_key()["color"]
        for axes in self.figure.axes:
            used = len(axes.lines) % len(colours)
            axes.set_prop_cycle(color=colours[used:] + colours[:used])

    def _notice(self) -> Artist:
        text = textwrap.fill(self.message[0].upper() + self.message[1:], 64)
        box = {"boxstyle": "round,pad=0.7", "facecolor": "white", "edgecolor": ALARM, "lw": 2}
        return self.figure.text(0.5, 0.8, text, ha="center", va="center", size=13, bbox=box)
