"""An explorer's frames, as one script for the site's player."""

import base64
import dataclasses
import json
import zlib
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from courseware.drawing.style import styled
from courseware.explorers.controls import Control
from courseware.explorers.motion import RotatableView, Values
from courseware.explorers.painter import ExplorerDefinition, Painter
from courseware.site.replay import plan
from courseware.site.replay.recording_renderer import MARKER_UNITS, PATH_UNITS, RecordingRenderer

TILE = 192
"""Pixels. Backgrounds are stored as square tiles, because a new axis range changes only a few."""

WHITE = 255

BYTES_ALLOWED = 650_000
"""The grid is made coarser if it would take a recording beyond about this size."""


class Tile(NamedTuple):
    left: int
    top: int
    image: int


class Recorder:
    """Collects frames, and draws each setting only once."""

    def __init__(self, design: ExplorerDefinition) -> None:
        self.design = design
        self.frames: dict[tuple[Any, ...], dict[str, Any]] = {}
        self._painter = Painter(design)
        self._renderer = RecordingRenderer(self._painter.figure)
        self._background_numbers: dict[tuple[Any, ...], int] = {}
        self._backgrounds: list[list[Tile]] = []
        self._tile_pixels: dict[int, Array] = {}

    def add(self, settings: list[Values]) -> None:
        with styled():
            for values in settings:
                self._add_frame(values)

    def _add_frame(self, values: Values) -> None:
        identity = plan.identity(values)
        if identity in self.frames:
            return
        self._painter.compose(values)
        background = self._paint_background()
        marks = self._renderer.draw(self._painter.moving)
        frame = {"values": identity, "background": background, "marks": marks}
        if message := self._painter.message:
            frame["message"] = message[0].upper() + message[1:]
        if play := self.design.play:
            slider: Any = self.design.controls[play.control]
            frame["phase"] = round(play.phase(slider, values), 5)
        self.frames[identity] = frame

    def camera(self) -> set[str]:
        """The sliders that only turn the view."""
        turntables = self._painter.figure.findobj(RotatableView)
        return {name for one in turntables for name in one.sliders}

    def contents(self) -> dict[str, Any]:
        design = self.design
        names = list(design.controls)
        places = {identity: k for k, identity in enumerate(self.frames)}
        play = design.play
        return {
            "description": design.description,
            "width": self._renderer.width,
            "height": self._renderer.height,
            "units": {"path": PATH_UNITS, "marker": MARKER_UNITS},
            "controls": [_described(*pair) for pair in design.controls.items()],
            "play": play and {"control": names.index(play.control), "seconds": play.seconds},
            "visits": [places[plan.identity(visit)] for visit in plan.visits(design)],
            "frames": list(self.frames.values()),
            "backgrounds": self._backgrounds,
            "styles": [style._asdict() for style in self._renderer.styles],  # type: ignore[attr-defined]
            "marks": list(self._renderer.marks),
            "images": self._renderer.images.stored,
        }

    def _paint_background(self) -> int:
        """Copy the background for the present axis ranges to the renderer. Returns its number."""
        ranges = self._painter.ranges()
        if ranges not in self._background_numbers:
            self._painter.restore_background()
            self._background_numbers[ranges] = len(self._backgrounds)
            self._backgrounds.append(self._tiles(np.asarray(self._painter.picture())))
        for axes in self._painter.figure.axes:
            axes.apply_aspect()
        number = self._background_numbers[ranges]
        self._renderer.pixels.fill(WHITE)
        for left, top, image in self._backgrounds[number]:
            self._renderer.pixels[top : top + TILE, left : left + TILE] = self._tile_pixels[image]
        return number

    def _tiles(self, pixels: Array) -> list[Tile]:
        """The squares that are not blank."""
        tiles = []
        for top in range(0, pixels.shape[0], TILE):
            for left in range(0, pixels.shape[1], TILE):
                square = pixels[top : top + TILE, left : left + TILE].copy()
                if square.min() < WHITE:
                    image = self._renderer.images.number(square)
                    self._tile_pixels.setdefault(image, square)
                    tiles.append(Tile(left, top, image))
        return tiles


def record(design: ExplorerDefinition) -> dict[str, Any]:
    """Record the essential settings, and then as fine a grid as the size limit allows."""
    recorder = Recorder(design)
    recorder.add(plan.essentials(design))
    allowed = plan.budget(design)
    done = len(recorder.frames)
    affordable = done * BYTES_ALLOWED // len(_packed(recorder.contents(), level=1))
    grid_frames = max(min(allowed.total, affordable) - done, allowed.smallest_grid)
    recorder.add(plan.grid(design, grid_frames, left_out=recorder.camera()))
    return recorder.contents()


def script(name: str, contents: dict[str, Any]) -> str:
    """The recording as a script, because a page opened from a file cannot fetch data."""
    return f'workbookRecording({json.dumps(name)}, "{_packed(contents, level=6)}");\n'


def unpacked(text: str) -> dict[str, Any]:
    """The inverse of ``script``."""
    return json.loads(zlib.decompress(base64.b64decode(text.split('"')[-2])))


def _packed(contents: dict[str, Any], level: int) -> str:
    text = json.dumps(contents, separators=(",", ":"), allow_nan=False, default=_plain)
    return base64.b64encode(zlib.compress(text.encode(), level)).decode()


def _plain(thing: Any) -> Any:
    """For numpy's numbers, and for options that are not a list."""
    return thing.item() if isinstance(thing, np.generic) else list(thing)


def _described(name: str, control: Control) -> dict[str, Any]:
    fields = {field.name: getattr(control, field.name) for field in dataclasses.fields(control)}
    return {"name": name, "kind": type(control).__name__.lower(), **fields}
