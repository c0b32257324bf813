"""Helpers for the tests of the chapters, figures and explorers."""

import itertools
import json
from pathlib import Path

from course_lib.classroom.drawing.labels import Label

ROOT = Path(__file__).resolve().parents[1]
CHAPTERS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def cells(path):
    """(kind, tags, source, outputs) for each cell."""
    return [
        (c["cell_type"], c["metadata"].get("tags", []), "".join(c["source"]), c.get("outputs", []))
        for c in json.loads(path.read_text(encoding="utf-8"))["cells"]
    ]


def label_faults(figure):
    """Labels that overlap each other or run off the sheet."""
    placed = [(t.get_text(), t.placed.padded(-2)) for t in figure.findobj(Label) if t.placed]
    sheet = figure.bbox
    faults = [
        f"{text!r} is cut off"
        for text, box in placed
        if not (sheet.contains(*box.min) and sheet.contains(*box.max))
    ]
    pairs = itertools.combinations(placed, 2)
    return faults + [f"{a!r} overlaps {b!r}" for (a, p), (b, q) in pairs if p.fully_overlaps(q)]
