"""An explorer in a notebook: its controls, Play, dragging, and the picture that is saved.

The picture and the controls are ordinary widgets. Only dragging, and the arrow keys in Notebook 7,
need anywidget, which can fail to start on a busy machine.
"""

import contextlib
import io
import math
import threading
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import numpy as np
import traitlets
from IPython import get_ipython
from IPython.display import display
from PIL import Image

from courseware.cli.server_extension import ASLEEP, WIDGET_VIEW
from courseware.explorers.controls import Toggle
from courseware.explorers.figure import Picture
from courseware.explorers.motion import Handle, Move, RotatableView, grabbed
from courseware.explorers.painter import PAGE_DPI, ExplorerDefinition, Painter

STATIC = Path(__file__).parent / "static"

TICK_MS = 33
LONGEST_TICK = 0.5
"""Seconds. After a longer pause, as when another cell runs, Play continues from where it was."""

NOTICE_DELAY = 0.4
"""Seconds before "Working…" appears over a picture that is slow to draw."""

CONTROLS_PER_ROW = 3
TOGGLE_WIDTH = 0.4  # Any other control has a width of 1, and so does the group of buttons.
ROW_HEIGHT = 32  # pixels, as are the next two
JUPYTER_BARS_HEIGHT = 160
MIN_PICTURE_HEIGHT = 220

RUN_NOTICE = "A still picture. To wake it, run the chapter's cells from the top with Shift+Enter."

KMEANS_THRESHOLD = 1000
"""The palette is refined until fewer pixels than this change their colour."""


class PointerWidget(anywidget.AnyWidget):
    """Sends presses and drags on the picture to the kernel, one at a time, as raw positions."""

    _esm = (STATIC / "pointer.js").read_text(encoding="utf-8")
    alt = traitlets.Unicode().tag(sync=True)
    draggable = traitlets.Bool().tag(sync=True)


class Explorer:
    """``controls`` maps names to widgets, ``image`` is the picture and ``figure`` its source.

    ``message`` is the error shown in the picture if the setting has no answer, or else "".
    """

    def __init__(self, design: ExplorerDefinition) -> None:
        self._design = design
        self._painter = Painter(design)
        self._painter.paint(design.start)
        self._updates_paused = False
        self._drag: Move | None = None
        self._phase = 0.0
        self._played_to: dict[str, Any] = {}
        self._last_tick = 0.0
        self.closed = False

        self.controls = {name: control.widget() for name, control in design.controls.items()}
        for name, widget in self.controls.items():
            widget.observe(self._update, "value")
            played = design.play is not None and name == design.play.control
            if design.slow and not played and widget.has_trait("continuous_update"):
                widget.continuous_update = False
        # The browser cannot make a view of an image that is created empty.
        self.image = ipywidgets.Image(
            value=self._jpeg(), format="jpeg", layout=self._image_layout()
        )
        self._clock = ipywidgets.Play(min=0, max=10**9, interval=TICK_MS, show_repeat=False)
        self._clock.observe(self._tick, "value")
        self._status = ipywidgets.Label().add_class("explorer-status")
        self._box = self._build_layout()

    @property
    def figure(self) -> Any:
        return self._painter.figure

    @property
    def message(self) -> str:
        return self._painter.message

    def reset(self) -> None:
        """Stop playing, and put every control back where it started."""
        self._clock.playing = False
        self._set(self._design.start)

    def close(self) -> None:
        """Stop playing and release the widgets, which the kernel would otherwise keep for ever."""
        if not self.closed:
            self.closed = True
            self._clock.playing = False
            _close(self._box)
            _close(self._clock)

    def _build_layout(self) -> ipywidgets.Widget:
        reset = ipywidgets.Button(description="Reset", icon="undo")
        reset.on_click(lambda _: self.reset())
        artists = [child for axes in self.figure.axes for child in axes.get_children()]
        draggable = any(isinstance(artist, Handle | RotatableView) for artist in artists)
        pointer = PointerWidget(alt=self._design.description, draggable=draggable)
        pointer.on_msg(self._on_pointer)
        buttons = [self._clock, reset, pointer] if self._design.play else [reset, pointer]
        bar = ipywidgets.HBox(buttons).add_class("explorer-buttons")
        panel = ipywidgets.Box([*self.controls.values(), bar]).add_class("explorer-controls")
        rules = (STATIC / "explorer.css").read_text(encoding="utf-8")
        style = ipywidgets.HTML(f"<style>{rules}</style>", layout={"display": "none"})
        frame = ipywidgets.Box([self.image, self._status]).add_class("explorer-picture")
        box = ipywidgets.VBox([style, panel, frame], _view_count=0).add_class("explorer")
        box.observe(self._views_changed, "_view_count")
        return box

    def _image_layout(self) -> dict[str, str]:
        """The full width, or less if the picture and the controls would not fit in the window."""
        width, height = self._design.size
        controls = self._design.controls.values()
        slots = sum(TOGGLE_WIDTH if isinstance(one, Toggle) else 1 for one in controls)
        rows = math.ceil((slots + 1) / CONTROLS_PER_ROW)
        taken = JUPYTER_BARS_HEIGHT + ROW_HEIGHT * rows
        available = f"max({MIN_PICTURE_HEIGHT}px, 100vh - {taken}px)"
        widest = f"min({PAGE_DPI * width:.0f}px, {available} * {width / height:.3f})"
        return {"width": widest, "max_width": "100%"}

    def _views_changed(self, change: Any) -> None:
        if change.new == 0:
            self._clock.playing = False

    def _values(self) -> dict[str, Any]:
        return {name: widget.value for name, widget in self.controls.items()}

    def _settings(self) -> dict[str, Any]:
        return self._design.settings(self._values())

    def _set(self, values: Mapping[str, Any]) -> None:
        """Move several controls, and then paint once."""
        before = self._values()
        self._updates_paused = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._updates_paused = False
        if self._values() != before:
            self._update()

    def _update(self, _change: object = None) -> None:
        if not self._updates_paused:
            with self._notice_if_slow():
                self._painter.paint(self._values())
            self.image.value = self._jpeg()

    @contextlib.contextmanager
    def _notice_if_slow(self) -> Iterator[None]:
        timer = threading.Timer(NOTICE_DELAY, setattr, (self._status, "value", "Working…"))
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            self._status.value = ""

    def _tick(self, change: Any) -> None:
        """The Play widget's value only signals that time has passed. Its stop button sends 0."""
        now = time.monotonic()
        seconds = now - self._last_tick
        self._last_tick = now
        if change.new > change.old:
            self._advance(seconds if seconds < LONGEST_TICK else TICK_MS / 1000)

    def _advance(self, seconds: float) -> None:
        """The exact phase is kept here, since a slider holds only multiples of its step."""
        play: Any = self._design.play
        slider: Any = self._design.controls[play.control]
        if self._values() != self._played_to:
            self._phase = play.phase(slider, self._values())
        self._phase = (self._phase + seconds / play.seconds) % 1
        self._set({play.control: slider.nearest(play.value(slider, self._values(), self._phase))})
        self._played_to = self._values()

    def _on_pointer(
        self, pointer: PointerWidget, event: dict[str, Any], _buffers: object = None
    ) -> None:
        """``x`` and ``y`` are fractions of the picture, from its lower left corner."""
        try:
            pixel = self.figure.bbox.size * np.array([event["x"], event["y"]], dtype=float)
            if event["type"] == "press":
                artists = [child for axes in self.figure.axes for child in axes.get_children()]
                self._drag = grabbed(artists, pixel, self._settings())
                if self._drag and self._design.play:
                    self._clock.playing = False
            elif self._drag:
                sliders: Any = self._design.controls
                moved = self._drag(pixel).items()
                self._set({name: sliders[name].showing(value) for name, value in moved})
        finally:
            pointer.send({})  # The browser waits for this before it sends more.

    def _jpeg(self) -> bytes:
        """Without subsampling, which would blur the colour of thin lines."""
        stream = io.BytesIO()
        self._painter.picture().save(stream, "jpeg", quality=90, subsampling=0)
        return stream.getvalue()

    def _static_picture(self) -> Picture:
        """The PNG to save in the notebook. A palette makes it about four times smaller."""
        stream = io.BytesIO()
        pixels = self._painter.picture().convert("RGB")
        # MAXCOVERAGE keeps the colours of thin lines, and k-means those of large pale areas.
        quantised = pixels.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=KMEANS_THRESHOLD)
        quantised.save(stream, "png")
        width = round(PAGE_DPI * self._design.size[0])
        return Picture(stream.getvalue(), self._design.description, width)

    def __repr__(self) -> str:
        return repr(self._static_picture())

    def _ipython_display_(self) -> None:
        """Display the static picture, a notice, and the live widget, which hides the other two."""
        display(self._static_picture())
        if getattr(get_ipython(), "kernel", None):
            rules = (STATIC / "asleep.css").read_text(encoding="utf-8")
            note = f'<style>{rules}</style><p class="{ASLEEP}"><i>{RUN_NOTICE}</i></p>'
            display({"text/html": note}, raw=True)
            view = self._box._repr_mimebundle_()[WIDGET_VIEW]
            display({WIDGET_VIEW: view}, raw=True)


def _close(widget: ipywidgets.Widget) -> None:
    parts = (getattr(widget, name, None) for name in ("layout", "style"))
    for part in (*getattr(widget, "children", ()), *filter(None, parts)):
        _close(part)
    widget.close()
