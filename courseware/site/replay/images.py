"""The pixels of a recording: labels, maps and pieces of background. Each is kept once."""

import base64
import hashlib
import io
from typing import Any

import numpy as np
from PIL import Image

from course_lib._support.arrays import Array

LARGE = 100_000
"""Pixels. In a larger image, repeated rows and columns are stored once. If it is still too large,
it is stored with lossy compression."""


class Images:
    """``stored`` is what the player gets: for each image, its WebP file in base 64.

    Where rows and columns were repeated, ``heights`` and ``widths`` say how often.
    """

    def __init__(self) -> None:
        self.stored: list[dict[str, Any]] = []
        self._numbers: dict[tuple[Any, ...], int] = {}

    def number(self, pixels: Array) -> int:
        """The index in ``stored`` of an RGBA image whose top row is first."""
        pixels = np.ascontiguousarray(pixels)
        key = (pixels.shape, hashlib.sha1(pixels.data, usedforsecurity=False).digest())
        if key not in self._numbers:
            self._numbers[key] = len(self.stored)
            self.stored.append(_packed(pixels))
        return self._numbers[key]


def _packed(pixels: Array) -> dict[str, Any]:
    colours = pixels.view(np.uint32)[..., 0]
    if colours.size > LARGE:
        rows = _first_of_each_run(colours)
        columns = _first_of_each_run(colours[rows].T)
        if len(rows) * len(columns) <= LARGE:
            return {
                "webp": _webp(pixels[rows][:, columns], lossless=True),
                "heights": np.diff(rows, append=colours.shape[0]).tolist(),
                "widths": np.diff(columns, append=colours.shape[1]).tolist(),
            }
    return {"webp": _webp(pixels, lossless=colours.size <= LARGE)}


def _first_of_each_run(rows: Array) -> Array:
    differs = (rows[1:] != rows[:-1]).any(axis=1)
    return np.flatnonzero(np.concatenate([[True], differs]))


def _webp(pixels: Array, lossless: bool) -> str:
    """In lossless mode, ``quality`` sets only the effort spent on compression."""
    stream = io.BytesIO()
    quality = 25 if lossless else 80
    Image.fromarray(pixels).save(stream, "webp", lossless=lossless, quality=quality, method=1)
    return base64.b64encode(stream.getvalue()).decode()
