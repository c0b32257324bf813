"""In a class, no accident leads a student to a solution. Somebody alone still gets them."""

import json
import shutil
import sys
from pathlib import Path

import pytest
from book import CHAPTERS

from courseware.cli import book, main
from courseware.copies import class_mode, originals, strip_solutions
from courseware.site import frames, pages

FIRST = CHAPTERS[0].name


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teacher") / "out" / "class"
    assert main(["handout", str(folder), "--chapters", "0"]) == 0
    return folder


@pytest.fixture
def home(tmp_path, original, monkeypatch):
    """The student is in home/course, which holds the handout class/ and the folder notes/."""
    shutil.copytree(original, tmp_path / "home/course/class")
    (tmp_path / "home/course/notes").mkdir()
    monkeypatch.chdir(tmp_path / "home/course")
    return tmp_path / "home"


@pytest.fixture
def alone(tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path / "home")
    return tmp_path / "home"


def leaks(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    solved = [path for path in files if b"Worked solution</summary>" in path.read_bytes()]
    return solved + [path for path in files if path.stem == "teaching" or "chapters" in path.parts]


def without_metadata(path):
    notebook = originals.read(path) | {"metadata": {}}
    path.write_text(json.dumps(notebook), encoding="utf-8")


def moved_down(path):
    (path.parent / "done").mkdir()
    path.rename(path.parent / "done" / "mine.ipynb")


ACCIDENTS = {
    "renamed": lambda path: path.rename(path.with_name("宿題 1.IPYNB")),
    "renamed with no ending": lambda path: path.rename(path.with_name("homework")),
    "moved down": moved_down,
    "moved up": lambda path: path.rename(path.parents[1] / path.name),
    "deleted": Path.unlink,
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:9000]),
    "metadata dropped": without_metadata,
}


@pytest.mark.parametrize("marked", [True, False], ids=["marked", "as released"])
@pytest.mark.parametrize("accident", ACCIDENTS)
def test_the_folder_stays_a_handout_whatever_happens_to_the_notebook(
    workbook, home, accident, marked
):
    if not marked:
        Path("class", class_mode.HANDOUT_MARKER).unlink()
    ACCIDENTS[accident](home / "course/class" / FIRST)
    assert "is a handout" in workbook("open", "class", "--copy-only")
    assert leaks(home) == []


def test_a_whole_handout_of_the_first_edition_that_has_lost_every_notebook(workbook, alone):
    library = alone / "class/library"
    for part in class_mode.PARTS_OF_THE_LIBRARY:
        (library / "course_lib" / part).mkdir(parents=True)
    (library / "docs").mkdir()
    (library / "docs/lunar-tables.md").touch()
    (library / "docs/command.md").write_text("workbook open, handout, book and moon")
    assert "is a handout" in workbook("open", "class", "--copy-only")
    assert leaks(alone) == []
    assert "Copied" in workbook("open", "class", "--with-solutions", "--copy-only")


@pytest.mark.parametrize("change", [lambda path: None, without_metadata])
def test_one_downloaded_notebook_is_a_handout(workbook, alone, original, change):
    change(Path(shutil.copy(original / FIRST, alone / "week 1 (2).ipynb")))
    assert f"{alone} is a handout" in workbook("open", "--copy-only")
    assert leaks(alone) == []


@pytest.mark.parametrize("here", ["course/class", "course/class/library/docs", "course", "."])
def test_a_bare_open_inside_or_above_finds_the_handout(workbook, home, monkeypatch, here):
    monkeypatch.chdir(home / here)
    assert f"{home / 'course/class'} is a handout" in workbook("open", "--copy-only")
    assert len(list(home.rglob("*.ipynb"))) == 1


@pytest.mark.parametrize(
    ("here", "folder"),
    [
        ("course/notes", []),
        ("course", ["notes"]),
        ("course", ["{home}/course/mine/week 1"]),
        ("course/class", ["{home}/elsewhere"]),
        ("course/class", ["library"]),
        (".", ["homework"]),
    ],
)
def test_a_folder_near_a_handout_gets_no_solutions(workbook, home, monkeypatch, here, folder):
    monkeypatch.chdir(home / here)
    said = workbook("open", *(name.format(home=home) for name in folder), "--copy-only")
    assert f"handout in {home / 'course/class'}" in said
    assert len(list(home.rglob("*.ipynb"))) == 1 + len(CHAPTERS)
    assert leaks(home) == []


@pytest.mark.parametrize("typo", ["clas", "calss", "Class ", "class/class", "notes/class"])
def test_a_mistyped_folder_gets_a_suggestion(workbook, home, typo):
    said = workbook("open", typo, "--copy-only", status=2)
    assert f'did you mean: workbook open "{home / "course/class"}"' in said
    assert not Path(typo).exists()


def test_a_zip_that_is_still_packed(workbook, alone, original):
    shutil.make_archive("class", "zip", original.parent)
    Path("broken.zip").write_text("not one")
    assert "unpack" in workbook("open", "class", "--copy-only", status=2)
    workbook("open", "--copy-only")
    assert leaks(alone / "workbook") == []


def test_with_a_handout_for_each_week_the_student_chooses(workbook, home):
    shutil.copytree("class", "week 2")
    assert "class, week 2; say which" in workbook("open", "--copy-only", status=2)
    assert "holds handouts" in workbook("open", ".", "--copy-only")
    assert len(list(home.rglob("*.ipynb"))) == 2


@pytest.mark.parametrize("by", ["variable", "file"])
def test_the_teachers_setting(workbook, alone, monkeypatch, tmp_path, by):
    if by == "variable":
        monkeypatch.setenv("WORKBOOK_CLASS", "1")
    else:
        monkeypatch.setattr(sys, "prefix", str(tmp_path))
        (tmp_path / "workbook-class").touch()
    assert "set up for a class" in workbook("open", "--copy-only")
    Path("workbook", FIRST).unlink()
    assert "Copied 1 of" in workbook("open", "--copy-only")
    workbook("open", "other", "--with-solutions", "--copy-only", status=2)
    workbook("open", CHAPTERS[0].parent, "--copy-only", status=2)
    assert leaks(alone) == []

    monkeypatch.setenv("WORKBOOK_CLASS", "0")
    workbook("open", "mine", "--with-solutions", "--copy-only")
    assert alone / "mine" / FIRST in leaks(alone)


def test_alone_or_as_the_teacher_one_gets_the_solutions(workbook, alone):
    Path("scratch.ipynb").write_text('{"cells": [{"source": "check(\'period\', 1)"}]}')
    workbook("open", "--copy-only")
    for path in Path("workbook").glob("*.ipynb"):
        path.unlink()
    workbook("open", "--copy-only")
    assert alone / "workbook" / FIRST in leaks(alone)
    workbook("handout", "class", "--chapters", "0")
    workbook("open", "mine", "--with-solutions", "--copy-only")
    assert alone / "mine" / FIRST in leaks(alone)
    workbook("open", "class", "--with-solutions", "--copy-only")
    assert leaks(alone / "class") == []
    Path("mine", FIRST).unlink()
    assert "take these out" in workbook("handout", "mine", "--chapters", "0")


def test_near_assessed_work_a_new_copy_is_assessed_too(workbook, home):
    workbook("handout", "class", "--chapters", "1", "--assessed")
    workbook("handout", "class", "--chapters", "2")
    workbook("open", "notes", "--copy-only")
    assert originals.read(Path("notes", FIRST))["metadata"]["workbook"]["assessed"]


@pytest.mark.parametrize("package", ["../courseware", "library/course_lib/classroom"])
def test_links_to_the_teachers_files_become_plain_text(package):
    text = f"[a](../docs/teaching.md#x) [b]({package}/chapters/ch01/exercises.py) "
    code = "[c](../course_lib/orbit/frames.py)"
    assert strip_solutions.unlinked(text + code) == f"a b {code}"
    assert strip_solutions.unlinked(text + code, assessed=True) == "a b c"


@pytest.mark.slow
def test_a_site_for_a_class_replaces_an_earlier_one(workbook, alone, monkeypatch):
    pytest.importorskip("myst_nb", reason="install the extra called book")
    monkeypatch.setattr(frames, "record_all", lambda names, folder: folder.mkdir(exist_ok=True))
    monkeypatch.setattr(pages, "PACKAGES", ["dates"])
    monkeypatch.setattr(strip_solutions, "STUDENTS_GUIDES", {"command.md"})
    site = alone / "site"
    old_pages = ["notebooks/05-old.html", "docs/teaching.html", "courseware/chapters/a.py.html"]
    for name in (book.MARK, *old_pages, "_images/solution.png"):
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_text("<summary>Worked solution</summary>")
    (site / book.MARK).write_text("")
    workbook("book", "site", "--no-solutions", "--chapters", "0-1")
    assert leaks(site) == []
    assert [page.stem for page in sorted(site.glob("notebooks/*"))] == [
        c.stem for c in CHAPTERS[:2]
    ]
    assert not list(site.rglob("*solution.png"))
    first = (site / "notebooks" / FIRST).with_suffix(".html").read_text("utf-8")
    assert f'href="{CHAPTERS[1].stem}.html"' in first
    assert CHAPTERS[2].stem not in first
    assert "<summary>Hint" in first


@pytest.mark.parametrize(
    ("arguments", "solutions"),
    [
        (["new"], False),
        (["new", "--with-solutions"], True),
        (["{far}/new"], True),
        (["{far}/built"], False),
    ],
)
def test_when_a_site_has_solutions(home, tmp_path, monkeypatch, arguments, solutions):
    def stop(folder, chapters, with_solutions):
        raise SystemExit(with_solutions)

    monkeypatch.setattr(pages, "write_sources", stop)
    monkeypatch.setattr(book, "NEEDED", ())
    (tmp_path / "far/built").mkdir(parents=True)
    for name in (book.MARK, book.WITHOUT_SOLUTIONS):
        (tmp_path / "far/built" / name).touch()
    with pytest.raises(SystemExit) as stopped:
        main(["book", *(word.format(far=tmp_path / "far") for word in arguments)])
    assert stopped.value.code is solutions
