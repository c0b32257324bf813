"""tools/check_style.py finds what it is meant to. `python run.py lint` applies it to the book."""

import pytest
from book import CHAPTERS

from courseware.copies import originals
from tools import check_style


def first(cells, tag):
    return next(cell for cell in cells if originals.tagged(cell, tag))


def edit(cell, old, new):
    cell["source"] = originals.source(cell).replace(old, new)


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda cells: first(cells, "build")["metadata"]["tags"].append("derive"), "one of the"),
        (lambda cells: edit(first(cells, "solution"), "<details>", ""), "fold its hints"),
        (lambda cells: cells.extend(cells[:]), "exercises; set from 3 to 6"),
        (lambda cells: cells.remove(first(cells, "investigate")), "set an investigation"),
        (lambda cells: edit(first(cells, "predict"), "**Right.**", "Yes."), "one is right"),
        (lambda cells: edit(first(cells, "predict"), "<summary>", "<summary>$"), "LaTeX"),
        (lambda cells: cells[0].update(source="![a](attachment:a.png)"), "alt text"),
    ],
)
def test_a_spoilt_chapter(spoil, fault):
    notebook = originals.read(CHAPTERS[3])
    spoil(notebook["cells"])
    found = [
        *check_style.exercise_faults(3, notebook),
        *check_style.prediction_faults(notebook["cells"]),
        *check_style.picture_faults(notebook["cells"]),
    ]
    assert fault in " ".join(found)


@pytest.mark.parametrize(
    ("code", "faults"),
    [
        ('"""Workbook (14.7); Inoue (4.6)."""', 0),
        ('"""Not in the workbook; Inoue (8.1)."""', 0),
        ('"""Inoue (4.6); Workbook (14.7)."""', 1),
        ("y = 2 * (x > 0)", 1),
        ("y = (x > 0) & (x < 1)", 0),
    ],
)
def test_code(code, faults, tmp_path):
    (tmp_path / "module.py").write_text(code)
    assert len(list(check_style.code_faults(tmp_path / "module.py"))) == faults
