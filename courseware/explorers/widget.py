"""An explorer in a notebook: its controls, Play, the pointer, and what is left with no kernel.

The picture and the controls are ordinary widgets. Only the pointer, and the arrow keys in
Notebook 7, need anywidget, which can fail to start on a busy machine.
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
from courseware.explorers.motion import Handle, Move, Turntable, grabbed
from courseware.explorers.painter import PAGE_DPI, Design, Painter

STATIC = Path(__file__).parent / "static"

TICK_MS = 33
LONGEST_TICK = 0.5
"""Seconds. After a longer pause, as when another cell runs, Play goes on from where it was."""

PATIENCE = 0.4
"""Seconds after which a setting says that it is being worked out."""

PLACES_IN_A_ROW = 3
PLACES_FOR_A_TOGGLE = 0.4  # Any other control takes one, and so do the buttons.
ROW_HEIGHT = 32  # pixels, as are the next two
ROUND_THE_NOTEBOOK = 160
SHORTEST_PICTURE = 220

WAKE = "A still picture. To wake it, run the chapter's cells from the top with Shift+Enter."

KMEANS_SETTLED = 1000
"""The palette is refined until fewer pixels than this change their colour."""


class PointerWidget(anywidget.AnyWidget):
    """Reports presses and drags on the picture beside it, one at a time. It has no geometry."""

    _esm = (STATIC / "hands.js").read_text(encoding="utf-8")
    alt = traitlets.Unicode().tag(sync=True)
    draggable = traitlets.Bool().tag(sync=True)


class Explorer:
    """``controls`` maps names to widgets, ``image`` is the picture and ``figure`` its source.

    ``message`` is what the picture says in place of an answer, or "".
    """

    def __init__(self, design: Design) -> None:
        self._design = design
        self._painter = Painter(design)
        self._painter.paint(design.start)
        self._holding = False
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
        self.image = ipywidgets.Image(value=self._jpeg(), format="jpeg", layout=self._fit())
        self._clock = ipywidgets.Play(min=0, max=10**9, interval=TICK_MS, show_repeat=False)
        self._clock.observe(self._tick, "value")
        self._status = ipywidgets.Label().add_class("explorer-status")
        self._box = self._laid_out()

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
        """Stop, and let go of the widgets, which the kernel would otherwise keep for ever."""
        if not self.closed:
            self.closed = True
            self._clock.playing = False
            _close(self._box)
            _close(self._clock)

    def _laid_out(self) -> ipywidgets.Widget:
        reset = ipywidgets.Button(description="Reset", icon="undo")
        reset.on_click(lambda _: self.reset())
        artists = [child for axes in self.figure.axes for child in axes.get_children()]
        draggable = any(isinstance(artist, Handle | Turntable) for artist in artists)
        hands = PointerWidget(alt=self._design.description, draggable=draggable)
        hands.on_msg(self._pointer)
        buttons = [self._clock, reset, hands] if self._design.play else [reset, hands]
        bar = ipywidgets.HBox(buttons).add_class("explorer-buttons")
        panel = ipywidgets.Box([*self.controls.values(), bar]).add_class("explorer-controls")
        rules = (STATIC / "explorer.css").read_text(encoding="utf-8")
        style = ipywidgets.HTML(f"<style>{rules}</style>", layout={"display": "none"})
        frame = ipywidgets.Box([self.image, self._status]).add_class("explorer-picture")
        box = ipywidgets.VBox([style, panel, frame], _view_count=0).add_class("explorer")
        box.observe(self._views_changed, "_view_count")
        return box

    def _fit(self) -> dict[str, str]:
        """As wide as it was drawn, or less if it and the controls would not fit the window."""
        width, height = self._design.size
        controls = self._design.controls.values()
        places = sum(PLACES_FOR_A_TOGGLE if isinstance(one, Toggle) else 1 for one in controls)
        rows = math.ceil((places + 1) / PLACES_IN_A_ROW)
        taken = ROUND_THE_NOTEBOOK + ROW_HEIGHT * rows
        room = f"max({SHORTEST_PICTURE}px, 100vh - {taken}px)"
        widest = f"min({PAGE_DPI * width:.0f}px, {room} * {width / height:.3f})"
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
        self._holding = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._holding = False
        if self._values() != before:
            self._update()

    def _update(self, _change: object = None) -> None:
        if not self._holding:
            with self._saying_if_slow():
                self._painter.paint(self._values())
            self.image.value = self._jpeg()

    @contextlib.contextmanager
    def _saying_if_slow(self) -> Iterator[None]:
        timer = threading.Timer(PATIENCE, setattr, (self._status, "value", "Working…"))
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            self._status.value = ""

    def _tick(self, change: Any) -> None:
        """The Play widget's value only says that time has passed. Its stop button sends 0."""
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

    def _pointer(
        self, hands: PointerWidget, event: dict[str, Any], _buffers: object = None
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
            hands.send({})  # The browser waits for this before it sends more.

    def _jpeg(self) -> bytes:
        """Without subsampling, which would blur the colour of thin lines."""
        stream = io.BytesIO()
        self._painter.picture().save(stream, "jpeg", quality=90, subsampling=0)
        return stream.getvalue()

    def _still(self) -> Picture:
        """With a palette, it is as small as a full-colour picture of a quarter of the pixels."""
        stream = io.BytesIO()
        pixels = self._painter.picture().convert("RGB")
        # The method keeps the colours of thin lines, and k-means then those of large pale areas.
        few = pixels.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=KMEANS_SETTLED)
        few.save(stream, "png")
        width = round(PAGE_DPI * self._design.size[0])
        return Picture(stream.getvalue(), self._design.description, width)

    def __repr__(self) -> str:
        return repr(self._still())

    def _ipython_display_(self) -> None:
        """The still picture, how to wake it, and the live widget, which hides the other two."""
        display(self._still())
        if getattr(get_ipython(), "kernel", None):
            rules = (STATIC / "asleep.css").read_text(encoding="utf-8")
            note = f'<style>{rules}</style><p class="{ASLEEP}"><i>{WAKE}</i></p>'
            display({"text/html": note}, raw=True)
            view = self._box._repr_mimebundle_()[WIDGET_VIEW]
            display({WIDGET_VIEW: view}, raw=True)


def _close(widget: ipywidgets.Widget) -> None:
    parts = (getattr(widget, name, None) for name in ("layout", "style"))
    for part in (*getattr(widget, "children", ()), *filter(None, parts)):
        _close(part)
    widget.close()
