"""Helpers for the tests of the chapters, figures and explorers."""

import itertools
import json
import re
from pathlib import Path

from courseware.drawing.labels import Label

ROOT = Path(__file__).resolve().parents[1]
CHAPTERS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LAST = int(CHAPTERS[-1].name[:2])

# What each source numbers.
SOURCES = {
    "Notes": "(1), (5.201)–(5.206), (5.208)–(5.243), (5.247), (5.248)",
    "T. Inoue": "(1)–(78)",
    "Matsushima": "(3-1)–(3-30), (4-1)–(4-40), (5-1)–(5-44), (6-1)–(6-8), (A-1)–(A-18), Table 1",
    "K. Inoue": "(1.1)–(1.2), (2.1)–(2.5), (3.1)–(3.24), (4.1)–(4.11), (5.1)–(5.3), (6.1)–(6.2), "
    "(7.1)–(7.3), (8.1)–(8.6), TABLE 1–TABLE 10, Table in §1, Tables in §4.2, Table in §5.6, "
    "Tables in §5.7, Tables in §6, Tables in §8.1",
}


def listed(text):
    """Each label in a list such as "(3-1), (3-5)–(3-7)"."""
    for item in text.split(", "):
        first, _, last = item.partition("–")
        before, low, after = re.fullmatch(r"(.*?)(\d+)(\)?)", first).groups()
        high = (last or first).removeprefix(before).removesuffix(after)
        yield from (f"{before}{k}{after}" for k in range(int(low), int(high) + 1))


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
