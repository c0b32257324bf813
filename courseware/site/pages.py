"""The sources from which Sphinx builds the site. They are laid out as the repository is."""

import base64
import importlib.util
import json
import re
import shutil
from pathlib import Path
from typing import Any

from courseware.cli.server_extension import is_asleep_note
from courseware.copies import originals, strip_solutions
from courseware.files import ROOT, located
from courseware.site import explorers
from courseware.site.reference import PACKAGES, reference_page

HERE = Path(__file__).parent
PARTS = {
    0: "",
    1: "I · Gauss's equations",
    6: "II · Poisson brackets",
    8: "III · The Earth's harmonics",
    12: "IV · The Moon",
    16: "Projects",
}
"""The chapter with which each part begins."""

FRONT = """# Perturbation workbook

How a small force changes an orbit: Gauss's and Lagrange's equations, a geostationary satellite, and
the Moon. It is for third-year students of physics or aerospace engineering, in class or alone.

Each chapter derives a result, tests it against something independent, and sets exercises. The
explorers move here: press Play, or move a slider. They replay settings that were recorded, so they
need no network, and each can be opened alone to fill a screen.

The notebooks have every other setting, bodies to drag and views to turn, and they check your
answers: [install the workbook](docs/command.md), and run `workbook open`.
"""

MATHJAX = "sphinx-mathjax-offline"
MATHJAX_USED = ("tex-chtml.js", "input/tex/extensions", "output/chtml/fonts/woff-v2")
"""The program, the extensions that it loads when a formula needs one, and its fonts."""


def write_sources(folder: Path, chapters: list[Path] | None = None, solutions: bool = True) -> None:
    chapters = chapters or originals.chapters()
    absent = {path.name for path in originals.chapters() if path not in chapters}

    def relinked(text: str) -> str:
        if not solutions:
            text = strip_solutions.guide_for_students(strip_solutions.unlinked(text))
        return strip_solutions.without_links(text, lambda target: Path(target).name in absent)

    shutil.copytree(HERE / "static", folder / "static")
    _write(folder / "conf.py", "from courseware.site.settings import *\n")
    linked = set()
    for path in chapters:
        notebook = originals.read(path)
        if not solutions:
            strip_solutions.drop_solutions(notebook)
        originals.edit_prose(notebook, relinked)
        linked |= originals.files_linked(notebook)
        _write_plots(notebook, folder / "notebooks", path.stem)
        _write(folder / "notebooks" / path.name, json.dumps(_for_reading(notebook)))
    guides = sorted(ROOT.glob("docs/*.md"))
    if not solutions:
        guides = [path for path in guides if path.name in strip_solutions.STUDENTS_GUIDES]
    for path in guides:
        _write(folder / "docs" / path.name, relinked(path.read_text(encoding="utf-8")))
    for name in linked - {f"docs/{path.name}" for path in guides}:
        _write(folder / f"{name}.md", _listing(name))
    for name in PACKAGES:
        _write(folder / f"reference/{name}.rst", reference_page(name))

    contents: dict[str, list[str]] = {}
    for path in chapters:
        first = max(number for number in PARTS if number <= originals.number(path))
        contents.setdefault(PARTS[first], []).append(f"notebooks/{path.stem}")
    contents["Guides"] = [f"docs/{path.stem}" for path in guides]
    contents["Reference"] = [f"reference/{name}" for name in PACKAGES]
    trees = (_contents(caption, names) for caption, names in contents.items())
    _write(folder / "index.md", "\n".join([FRONT, *trees]))


def copy_mathjax(folder: Path) -> None:
    """Copy the small part of MathJax that the site uses."""
    package: Any = importlib.util.find_spec(MATHJAX)
    whole = Path(package.origin).parent / "static" / "mathjax"
    for name in MATHJAX_USED:
        target = folder / "static" / "mathjax" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (whole / name).is_dir() else shutil.copyfile
        copy(whole / name, target)


def _write_plots(notebook: originals.Notebook, folder: Path, chapter: str) -> None:
    """Write the solutions' pictures as files, because Sphinx does not read attachments."""
    for k, cell in enumerate(notebook["cells"]):
        for name, data in cell.pop("attachments", {}).items():
            target = folder / f"{chapter}-{k}-{name}"
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(base64.b64decode(data["image/png"]))
            cell["source"] = originals.source(cell).replace(f"attachment:{name}", target.name)


def _for_reading(notebook: originals.Notebook) -> originals.Notebook:
    """The notebook without what needs a kernel: verdicts, answer spaces and the progress list."""
    originals.edit_prose(
        notebook, lambda text: re.sub(r"(\]\(\.\./(?!docs/)[^)]+)\)", r"\1.md)", text)
    )
    cells = []
    for cell in notebook["cells"]:
        if re.fullmatch(r"### Your progress|progress\(\d+\)", originals.source(cell)):
            continue
        if originals.tagged(cell, "words"):
            continue
        pictures = (out.get("metadata", {}).get("image/png") for out in cell.get("outputs", []))
        if alt := " ".join(picture["alt"] for picture in pictures if picture):
            cell["metadata"]["mystnb"] = {"image": {"alt": alt}}
        if originals.tagged(cell, "exercise"):
            cell["outputs"] = []
        if originals.tagged(cell, "predict"):
            cell["source"] = _as_choices(originals.source(cell))
        cells.append(cell)
        if name := explorers.name_in(cell):
            _keep_only_the_still(cell)
            place = {"cell_type": "markdown", "source": explorers.place_in_chapter(name)}
            cells.append(place | {"metadata": {}, "id": f"place-{len(cells)}"})
    return notebook | {"cells": cells}


def _keep_only_the_still(cell: dict[str, Any]) -> None:
    cell["outputs"] = [output for output in cell["outputs"] if not is_asleep_note(output)]
    if re.fullmatch(explorers.CALL, originals.source(cell).strip()):
        cell["metadata"]["tags"].append("remove-input")


def _as_choices(prediction: str) -> str:
    right = r"<details>(?=\s*<summary>.*</summary>\s*\*\*Right\b)"
    marked = re.sub(right, '<details class="right">', prediction)
    return f'<div class="predict">\n\n{marked}\n\n</div>'


def _listing(name: str) -> str:
    language = "python" if name.endswith(".py") else "text"
    text = located(name).read_text(encoding="utf-8")
    return f"---\norphan: true\nnosearch: true\n---\n# `{name}`\n\n````{language}\n{text}````\n"


def _contents(caption: str, names: list[str]) -> str:
    heading = [f':caption: "{caption}"'] if caption else []
    return "\n".join(["```{toctree}", ":maxdepth: 1", *heading, "", *names, "```", ""])


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
