"""An Agg renderer that records what it draws, as marks that a browser's canvas can draw again.

Positions are in rendered pixels from the top left corner. A mark is one of

    ("path", style, outline)
    ("markers", style, outline of one marker, centres)
    ("images", style, left, top, the numbers of images that stand side by side)

An outline is a sequence of strokes. A stroke, like the centres, is x and y of its first point and
then the steps to each next one, as whole numbers: they are small, and compress well.
"""

import copy
import functools
import itertools
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, NoReturn

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from course_lib._support.arrays import Array
from courseware.drawing.labels import Label
from courseware.explorers.motion import Handle
from courseware.site.replay.images import Images

PATH_UNITS = 2
MARKER_UNITS = 16
"""Integer steps per pixel, in the outline of a path and in that of a marker."""

SIMPLIFY_THRESHOLD = 0.25
"""Pixels by which a curve may be moved, in order to have fewer points."""

FAR = 1e6
MARKER_MARGIN = 100
"""Distances outside the figure, in pixels, at which points are clipped and markers are dropped."""

OVERHANG = 1
"""Pixels by which Agg lets a marker or an image pass the right and bottom edges of its axes."""

UNSUPPORTED = {
    "draw_text": "ordinary text",
    "draw_tex": "ordinary text",
    "draw_gouraud_triangles": "smooth shading",
    "start_filter": "a filter",
}

Outline = tuple[tuple[int, ...], ...]


class Style(NamedTuple):
    fill: str | None = None
    stroke: str | None = None
    width: float = 0
    dashes: tuple[float, ...] = ()
    dash_offset: float = 0
    cap: str = "butt"
    join: str = "round"
    opacity: float = 1
    clips: tuple[Outline, ...] = ()


class Numbered(dict[Hashable, int]):
    """Gives each new thing the next number."""

    def __missing__(self, thing: Hashable) -> int:
        self[thing] = len(self)
        return self[thing]


class RecordingRenderer:
    """It also draws on ``pixels``, because a label reads them to find an empty place."""

    def __init__(self, figure: Figure) -> None:
        self.images = Images()
        self.styles = Numbered()
        self.marks = Numbered()
        self.width, self.height = figure.canvas.get_width_height()
        self._from_top = Affine2D().scale(1, -1).translate(0, self.height).frozen()
        self._artist = Artist()
        self._recorded: list[int] = []

        self._renderer = renderer = RendererAgg(self.width, self.height, figure.dpi)
        self.pixels = np.asarray(renderer.buffer_rgba())
        self._intercept("draw_path", self._path)
        self._intercept("draw_markers", self._markers)
        self._intercept("draw_image", self._image)
        for name in ("draw_path_collection", "draw_quad_mesh"):  # These then go path by path.
            setattr(renderer, name, functools.partial(getattr(RendererBase, name), renderer))
        for name, what in UNSUPPORTED.items():
            setattr(renderer, name, functools.partial(self._refuse, what))

    def draw(self, artists: list[Artist]) -> list[int]:
        """Draw the artists, and return the numbers of their marks in order."""
        self._recorded = []
        for artist in artists:
            self._artist = artist
            artist.draw(self._renderer)
        return self._recorded

    def _intercept(self, name: str, record: Callable[..., None]) -> None:
        real = getattr(self._renderer, name)

        def both(*arguments: Any, **options: Any) -> None:
            if not isinstance(self._artist, Handle):  # Nothing can be dragged on the site.
                record(*arguments, **options)
            real(*arguments, **options)

        setattr(self._renderer, name, both)

    def _refuse(self, what: str, *_: Any, **__: Any) -> NoReturn:
        raise ValueError(
            f"{what} cannot be recorded, and {self._artist} has it; in draw, use only lines, "
            "markers, polygons, images, label and caption"
        )

    def _path(self, gc: Any, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        """Like Agg, clip a line to the figure, and snap a horizontal or vertical one to pixels."""
        is_line = rgbFace is None
        path = copy.copy(path)
        path.simplify_threshold = SIMPLIFY_THRESHOLD
        cleaned = path.cleaned(
            Affine2D(self._from_top.get_matrix() @ transform.get_matrix()),
            remove_nans=True,
            clip=(0, 0, self.width, self.height) if is_line else None,
            simplify=is_line and path.codes is None,
            snap=gc.get_snap(),
            stroke_width=self._line_width(gc),
        )
        if outline := _outline(cleaned, PATH_UNITS):
            self._record("path", self._style(gc, rgbFace), outline)

    def _markers(
        self,
        gc: Any,
        marker: Path,
        marker_transform: Transform,
        path: Path,
        transform: Transform,
        rgbFace: Any = None,
    ) -> None:
        """Like Agg, centre each marker on a whole pixel."""
        centres = self._from_top.transform(transform.transform(path.vertices))
        limits = np.array([self.width, self.height]) + MARKER_MARGIN
        centres = centres[((centres > -MARKER_MARGIN) & (centres < limits)).all(axis=1)]
        if len(centres):
            shape = marker.cleaned(marker_transform + Affine2D().scale(1, -1))
            steps = _steps(np.floor(centres + 0.5).astype(int))
            style = self._style(gc, rgbFace, OVERHANG)
            self._record("markers", style, _outline(shape, MARKER_UNITS), steps)

    def _image(self, gc: Any, left: float, bottom: float, image: Array) -> None:
        """A changing number is stored digit by digit, so that the same few images are reused."""
        artist = self._artist
        pieces = len(artist.get_text()) if isinstance(artist, Label) and artist._digits else 1
        numbers = tuple(map(self.images.number, np.hsplit(image[::-1], pieces)))
        style = Style(opacity=gc.get_alpha(), clips=self._clips(gc, OVERHANG))
        top = int(self.height - bottom - len(image))
        self._record("images", self.styles[style], int(left), top, numbers)

    def _record(self, *mark: Hashable) -> None:
        self._recorded.append(self.marks[mark])

    def _line_width(self, gc: Any) -> float:
        return self._in_pixels(gc.get_linewidth()) if gc.get_rgb()[3] else 0

    def _in_pixels(self, points: float) -> float:
        return round(float(points) * self._renderer.dpi / 72, 2)

    def _style(self, gc: Any, face: Any, overhang: int = 0) -> int:
        if gc.get_hatch():
            self._refuse("hatching")
        if gc.get_sketch_params():
            self._refuse("a sketched line")
        if face is not None and (gc.get_forced_alpha() or len(face) == 3):
            face = (*face[:3], gc.get_alpha())
        width = self._line_width(gc)
        offset, dashes = gc.get_dashes()
        style = Style(
            fill=None if face is None else _css(tuple(face)),
            stroke=_css(tuple(gc.get_rgb())) if width else None,
            width=width,
            dashes=() if dashes is None else tuple(map(self._in_pixels, dashes)),
            dash_offset=self._in_pixels(offset or 0),
            cap=gc.get_capstyle().replace("projecting", "square"),
            join=gc.get_joinstyle(),
            clips=self._clips(gc, overhang),
        )
        return self.styles[style]

    def _clips(self, gc: Any, overhang: int) -> tuple[Outline, ...]:
        clips = []
        if (box := gc.get_clip_rectangle()) is not None:
            (left, bottom), (right, top) = box.get_points().tolist()
            right += overhang
            bottom -= overhang
            clips.append(_rectangle(left, self.height - top, right, self.height - bottom))
        path, transform = gc.get_clip_path()
        if path is not None:
            clips.append(_outline(path.cleaned(transform + self._from_top), PATH_UNITS))
        return tuple(clips)


@functools.lru_cache(maxsize=4096)
def _css(colour: Any) -> str:
    return to_hex(colour, keep_alpha=True)


@functools.lru_cache(maxsize=256)
def _rectangle(left: float, top: float, right: float, bottom: float) -> Outline:
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
    return (_steps(PATH_UNITS * np.floor(corners + 0.5).astype(int)),)


def _outline(cleaned: Any, units: int) -> Outline:
    """A closed stroke ends where it began. The last vertex of a cleaned path is only a STOP."""
    codes = cleaned.codes[:-1]
    points = np.rint(units * cleaned.vertices[:-1].clip(-FAR, FAR)).astype(int)
    starts = np.flatnonzero(codes == Path.MOVETO).tolist()
    strokes = []
    for first, end in itertools.pairwise([*starts, len(codes)]):
        stroke = points[first:end]
        stroke[codes[first:end] == Path.CLOSEPOLY] = stroke[0]
        if len(stroke) > 1:
            strokes.append(_steps(stroke))
    return tuple(strokes)


def _steps(points: Array) -> tuple[int, ...]:
    steps = points.copy()
    steps[1:] -= points[:-1]
    return tuple(steps.ravel().tolist())
