"""The HTML for an explorer, both in its chapter and on a page of its own."""

import base64
import html
import re
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from courseware.copies import originals

FOLDER = "explorers"
"""Each explorer has its recording in this folder, as NAME.js, and its own page, as NAME.html."""

CALL = r"""\bexplore\(\s*["']([^"']+)["']\s*\)"""
SCRIPTS = ("explorer-picture.js", "explorer-settings.js", "explorer.js")

PLACE = Template("""\
<div class="explorer" id="explorer-$name" data-name="$name" data-frames="../$folder/$name.js">
<p class="explorer-note">
<span class="while-still">A still picture. With JavaScript, it moves.</span>
<span class="while-live">Sliders stop at their marks, which were recorded.
The notebook has all the rest, and dragging by hand.</span>
$link
</p>
</div>""")

ALONE = Template("""\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$name - Perturbation workbook</title>
<link rel="stylesheet" href="../_static/explorer.css">
$scripts
</head>
<body class="explorer-alone">
<div class="cell_output">$still</div>
$place
</body>
</html>
""")


@dataclass(frozen=True)
class Shown:
    """An explorer, and the cell of the chapter that displays it."""

    name: str
    chapter: Path
    cell: dict[str, Any]


def name_in(cell: dict[str, Any]) -> str | None:
    call = re.search(CALL, originals.source(cell))
    return call[1] if call and originals.tagged(cell, "explorer") else None


def shown(chapters: list[Path] | None = None) -> dict[str, Shown]:
    found: dict[str, Shown] = {}
    for path in chapters or originals.chapters():
        for cell in originals.read(path)["cells"]:
            if name := name_in(cell):
                found.setdefault(name, Shown(name, path, cell))
    return found


def place_in_chapter(name: str) -> str:
    """The HTML that follows the still picture. The player hides that picture once it has loaded."""
    return _place(name, f'<a href="../{FOLDER}/{name}.html">Open it alone</a>')


def write_alone(one: Shown, folder: Path) -> None:
    still = ""
    for output in one.cell["outputs"]:
        if png := output.get("data", {}).get("image/png"):
            (folder / f"{one.name}.png").write_bytes(base64.b64decode("".join(png)))
            alt = output["metadata"].get("image/png", {}).get("alt", one.name)
            still = f'<img src="{one.name}.png" alt="{html.escape(alt)}">'
    address = f"../notebooks/{one.chapter.stem}.html#explorer-{one.name}"
    link = f'<a href="{address}">Chapter {one.chapter.stem[:2]}</a>'
    scripts = "\n".join(f'<script defer src="../_static/{name}"></script>' for name in SCRIPTS)
    place = _place(one.name, link)
    page = ALONE.substitute(name=one.name, scripts=scripts, still=still, place=place)
    (folder / f"{one.name}.html").write_text(page, encoding="utf-8")


def _place(name: str, link: str) -> str:
    return PLACE.substitute(name=name, folder=FOLDER, link=link)
