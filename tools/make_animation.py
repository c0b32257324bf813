"""Make docs/fly-it.gif: a pointer plays the first round of the explorer "fly-it".

Every frame is painted by the explorer itself. Only the pointer is added.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from course_lib._support.arrays import Array
from courseware import EXPLORERS
from courseware.explorers.motion import Handle, Values
from courseware.explorers.painter import Painter

STORED = Path(__file__).resolve().parents[1] / "docs/fly-it.gif"

FRAME_MS = 60
PAUSE_MS = 400
LAST_PAUSE_MS = 2200
COLOURS = 224

BODY, TIP = 0, 1
"""The first burn's handles, in the order in which they are drawn."""

POINTER = np.array([(0, 0), (0, 21), (5, 16), (9, 25), (13, 23), (9, 15), (16, 15)])
OFF_CENTRE = np.array([3, 3])
SMOOTHING = 4
"""The pointer is drawn so many times too large, and reduced."""


class Film:
    def __init__(self) -> None:
        self.painter = Painter(EXPLORERS["fly-it"], density=1)
        self.values: dict[str, Any] = self.painter.design.start
        self.painter.paint(self.values)
        self.pointer = self._ring(BODY) + np.array([90, 70])
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def reach(self, ring: int, frames: int) -> None:
        start, stop = self.pointer, self._ring(ring)
        for share in _eased(frames):
            self.pointer = start + share * (stop - start)
            self._shoot()

    def drag(self, ring: int, goal: Values, frames: int) -> None:
        start = dict(self.values)
        sliders: Any = self.painter.design.controls
        for share in _eased(frames):
            for name, value in goal.items():
                between = start[name] + share * (value - start[name])
                self.values[name] = sliders[name].nearest(between)
            self.painter.paint(self.values)
            self.pointer = self._ring(ring)
            self._shoot()
        self.durations[-1] = PAUSE_MS

    def save(self, path: Path) -> None:
        """With one palette for all the frames, only the pixels that change are stored."""
        samples = np.vstack([np.asarray(self.frames[k]) for k in (0, -8, -1)])
        palette = Image.fromarray(samples).quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=3)
        first, *rest = (
            frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in self.frames
        )
        durations = [*self.durations[:-1], LAST_PAUSE_MS]
        first.save(path, save_all=True, append_images=rest, duration=durations, loop=0)

    def _ring(self, index: int) -> Array:
        """In pixels, from the top left corner."""
        ring: Any = [one for one in self.painter.moving if isinstance(one, Handle)][index]
        x, y = ring.axes.transData.transform(ring.point)
        return np.array([x, self.painter.figure.bbox.height - y]) + OFF_CENTRE

    def _shoot(self) -> None:
        frame = self.painter.picture().convert("RGB")
        pointer = _pointer()
        x, y = self.pointer.round().astype(int)
        frame.paste(pointer, (x, y), pointer)
        self.frames.append(frame)
        self.durations.append(FRAME_MS)


def _eased(frames: int) -> Iterator[float]:
    """From 0 to 1, starting and stopping gently, as a hand does."""
    yield from (1 - np.cos(np.linspace(0, np.pi, frames))) / 2


def _pointer() -> Image.Image:
    width, height = SMOOTHING * (POINTER.max(axis=0) + 1)
    large = Image.new("RGBA", (width, height))
    corners = (SMOOTHING * POINTER).ravel().tolist()
    ImageDraw.Draw(large).polygon(corners, fill="white", outline="black", width=SMOOTHING + 1)
    return large.reduce(SMOOTHING)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=STORED)
    output = parser.parse_args().output

    route = EXPLORERS["fly-it"].visits[0]
    film = Film()
    film.reach(BODY, frames=8)
    film.drag(BODY, {"place1": route["place1"]}, frames=12)
    film.reach(TIP, frames=5)
    film.drag(TIP, {"T1": 1.6 * route["T1"]}, frames=14)
    film.drag(TIP, {"T1": route["T1"], "N1": route["N1"]}, frames=28)
    film.save(output)
    print(f"{output.name}: {len(film.frames)} frames, {output.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
