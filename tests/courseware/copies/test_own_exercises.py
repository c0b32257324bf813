"""A teacher's own exercises, assessed work, and the list of progress in any edition."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from book import CHAPTERS, ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from courseware import check, exercise, grade, progress
from courseware.checks import progress as record
from courseware.copies import originals, strip_solutions, student_notebooks
from courseware.retired import first_edition

MODULE = """
from courseware import exercise
from planets import MARS

exercise("mars", lambda case: MARS)
"""


def code(source, *tags, **more):
    return new_code_cell(source, metadata={"tags": list(tags)}, **more)


def save(name, *cells):
    nbformat.write(new_notebook(cells=list(cells)), name)


@pytest.fixture(autouse=True)
def fresh(tmp_path, monkeypatch, forget_what_the_test_registers):
    monkeypatch.setattr(record, "_latest", {})
    monkeypatch.setattr(record, "_assessed", False)
    (tmp_path / "teacher").mkdir()
    monkeypatch.chdir(tmp_path / "teacher")


@pytest.fixture
def master():
    Path("week.py").write_text(MODULE)
    Path("planets.py").write_text("MARS = 1.524")
    Path("private.py").write_text("SECRET = 1")
    verdict = new_output("stream", text="Correct. SECRET")
    save(
        "20-planets.ipynb",
        code("import os, week as w\nfrom courseware import check, exercise, progress"),
        code('exercise("venus", lambda case: 0.723)'),
        new_markdown_cell("### Exercise 1: Mars"),
        code("a = ...\ncheck('mars', a)", "exercise", outputs=[verdict]),
        code("import private\na = 1.524  # SECRET", "Solution"),
        code("print(a)", outputs=[verdict]),
        code('b = ...\ncheck("venus", b)', "exercise"),
        code("progress(20)"),
    )
    return "20-planets.ipynb"


def test_a_teachers_notebook_runs_in_the_handout(workbook, master, monkeypatch):
    said = workbook("handout", "out", "--notebooks", "*.ipynb", "--assessed")
    assert "An exercise is defined in cell 2" in said
    assert "week.py goes with" in said
    files = [path for path in Path("out").glob("*.*") if not path.name.startswith(".")]
    assert {path.name for path in files} == {master, "week.py", "planets.py"}
    assert not any(b"SECRET" in path.read_bytes() for path in files)
    notebook = nbformat.read(Path("out", master), 4)
    nbformat.validate(notebook)

    program = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    program = program.replace("a = ...", "a = 1.524").replace("b = ...", "b = -0.723")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    command = [sys.executable, "-X", "utf8", "-c", program]
    printed = subprocess.check_output(command, cwd="out", encoding="utf-8")
    assert "Passed: 1 of 2\n✓ 1: Mars\n✗ venus" in printed
    assert "sign" not in printed
    assert "newer" not in workbook("open", "out", "--copy-only")


def test_a_module_is_shared_between_weeks_and_never_replaced(workbook, master):
    workbook("handout", "out", "--notebooks", master, "--chapters", "0")
    assert "already has" in workbook("handout", "out", "--notebooks", master, status=2)
    for name in ("second.ipynb", "third.ipynb"):
        save(name, code("from week import *"), code("check('mars', 1.524)", "exercise"))
    assert "own answer still there" in workbook("handout", "out", "--notebooks", "second.ipynb")
    Path("planets.py").write_text("MARS = 1.5")
    assert "another planets.py" in workbook(
        "handout", "out", "--notebooks", "third.ipynb", status=2
    )
    assert not Path("out/third.ipynb").exists()


@pytest.mark.parametrize(
    "cell",
    [
        new_markdown_cell("<details>\n<summary>Worked solution</summary>\n42</details>"),
        new_markdown_cell("<details><summary><b>Solution:</b></summary>42</details>"),
        code("### BEGIN SOLUTION\nx = 42\n### END SOLUTION", "exercise"),
    ],
)
def test_a_solution_without_its_tag_is_refused(workbook, cell):
    save("mine.ipynb", cell)
    assert "cell 1 of mine.ipynb" in workbook(
        "handout", "out", "--notebooks", "mine.ipynb", status=2
    )
    assert not Path("out").exists()


def test_an_edited_chapter_keeps_its_links_and_is_not_called_old(workbook):
    workbook("open", "mine", "--copy-only")
    workbook("handout", "out", "--notebooks", Path("mine", CHAPTERS[3].name))
    assert Path("out/library/course_lib/gauss/geometry.py").exists()
    assert "Worked solution" not in Path("out", CHAPTERS[3].name).read_text("utf-8")
    assert "newer" not in workbook("open", "out", "--copy-only")


def test_assessed_checks_give_no_values_and_grade_still_does(workbook, capsys):
    workbook("handout", "out", "--chapters", "1", "--assessed")
    notebook = originals.read(Path("out", CHAPTERS[1].name))
    assert notebook["metadata"]["workbook"].items() > {("handout", True), ("assessed", True)}
    assert not Path("out/library/course_lib").exists()
    exec(next(originals.source(c) for c in notebook["cells"] if c["cell_type"] == "code"), {})
    capsys.readouterr()
    check("period", lambda a, mu: a + mu)
    check("geostationary-radius", 42164)
    check("circular-speed", ...)
    printed = capsys.readouterr().out
    assert [line[0] for line in printed.splitlines()] == ["✗", "✓", "○"]
    assert not any(map(str.isdigit, printed))
    assert any(map(str.isdigit, grade("period", lambda a, mu: a + mu).advice))


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem[:2])
def test_no_check_of_an_assessed_chapter_comes_before_the_call(path):
    notebook = originals.read(path)
    strip_solutions.drop_advice(notebook)
    for cell in notebook["cells"]:
        assert not student_notebooks.names_checked(cell)
        if "assessed()" in originals.source(cell):
            break


@pytest.mark.parametrize("package", originals.PACKAGE_NAMES)
def test_the_call_goes_in_the_cell_that_imports_check_from_either_package(package):
    notebook = {"cells": [code("import math"), code(f"from {package} import check")]}
    strip_solutions.drop_advice(notebook)
    assert ["assessed()" in originals.source(cell) for cell in notebook["cells"]] == [False, True]


def listed(capsys, *chapter):
    capsys.readouterr()
    progress(*chapter)
    return capsys.readouterr().out.splitlines()


def test_a_released_copy_lists_its_own_exercises(capsys):
    check("empty-focus-angle", ...)
    check("raise-apogee", 1.65)
    assert listed(capsys, 3) == [
        "Passed: 1 of 4",
        "○ 3.1 · The angle at the empty focus",
        "○ 3.2 · Read the triangle",
        "✓ 3.3 · A hundred kilometres short",
        "○ 3.4 · Keeping the space station up",
    ]
    check("dart-impact", ...)
    assert listed(capsys, 3)[-2:] == [
        "○ 3.5 · Investigate: when three burns beat two",
        "○ Earlier edition: 3.1 · The angle at the empty focus",
    ]


def test_the_released_headings_are_those_of_the_record():
    text = (ROOT / "tests/release/0.1.0/chapters.txt").read_text("utf-8")
    checked = {
        int(chapter[:2]): list(dict.fromkeys(student_notebooks.CHECK.findall(chapter)))
        for chapter in text.split("# %% ")[1:]
    }
    listed = {number: [row[0] for row in rows] for number, rows in first_edition.EXERCISES.items()}
    assert listed == checked


def test_a_teachers_exercise_is_listed_beside_ours_or_alone(capsys):
    exercise("mine", lambda case: 2)
    check("mine", 2)
    check("geostationary-radius", 1)
    assert listed(capsys, 0)[-1] == "✓ mine"
    assert listed(capsys) == ["Passed: 1 of 2", "✓ mine", "✗ geostationary-radius"]
    assert listed(capsys, "since-renamed.ipynb") == listed(capsys)
