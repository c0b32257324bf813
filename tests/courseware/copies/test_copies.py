"""`workbook open` and `workbook handout`. test_browser.py starts the real JupyterLab."""

import json
import re
import shutil

import nbformat
import pytest
from book import CHAPTERS, LAST, cells

from courseware.cli import jupyterlab, main
from courseware.copies import originals

FIRST = CHAPTERS[0].name


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "授業 2027" / "week one"


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def edit(path, change):
    notebook = originals.read(path)
    change(notebook)
    path.write_text(json.dumps(notebook), encoding="utf-8")


def broken_links(folder):
    pages = [*folder.glob("*.ipynb"), *folder.rglob("*.md")]
    return [
        target
        for page in pages
        for target in re.findall(r"\]\((?!http)([\w./-]+\.\w+)[#)]", page.read_text("utf-8"))
        if not (page.parent / target).exists()
    ]


def test_open_copies_every_chapter_whole(workbook, folder):
    workbook("open", folder, "--copy-only")
    for path in CHAPTERS:
        nbformat.validate(nbformat.read(folder / path.name, 4))
        assert [
            (k, t, s.replace("](library/", "](../"), o) for k, t, s, o in cells(folder / path.name)
        ] == cells(path)
    assert broken_links(folder) == []


def test_open_leaves_work_alone_and_replaces_what_is_missing(workbook, folder):
    workbook("open", folder, "--copy-only")
    edit(folder / FIRST, lambda notebook: notebook["cells"][0].update(source="my notes"))
    (folder / CHAPTERS[1].name).write_text("half a fi")
    (folder / "library/docs/errata.md").write_text("my own")
    before = snapshot(folder)
    (folder / CHAPTERS[2].name).unlink()
    said = workbook("open", folder, "--copy-only")
    assert snapshot(folder) == before
    assert "Copied 1 of" in said
    assert f"{CHAPTERS[1].name} cannot be read" in said
    assert "library/ differ" in said
    assert "newer" not in said


@pytest.mark.parametrize(
    ("stamp", "newer"),
    [
        ({"digest": "other", "revised": "2020-01-01T00:00:00+00:00"}, True),
        ({"digest": "other", "revised": "2999-01-01T00:00:00+00:00"}, False),
        (None, True),  # a copy from before chapters were dated
    ],
)
def test_open_says_when_its_chapter_is_newer(workbook, folder, stamp, newer):
    workbook("open", folder, "--copy-only")
    edit(folder / FIRST, lambda n: n.update(metadata={"workbook": stamp} if stamp else {}))
    before = snapshot(folder)
    said = workbook("open", folder, "--copy-only")
    assert (f"newer copy of:\n  {FIRST}\n" in said) == newer
    assert (f'workbook update "{folder}"' in said) == newer
    assert snapshot(folder) == before


def test_a_copy_made_by_hand_is_not_called_old(workbook, tmp_path):
    shutil.copy(CHAPTERS[0], tmp_path)
    assert "newer" not in workbook("open", tmp_path, "--copy-only")


def test_the_default_folder_and_the_options_for_jupyter(tmp_path, monkeypatch):
    monkeypatch.setattr(jupyterlab, "become", lambda python, arguments: arguments)
    for here in (tmp_path, tmp_path / "workbook"):
        monkeypatch.chdir(here)
        with pytest.raises(SystemExit) as started:
            main(["open", "--port", "9000", "--debug"])
        root = f"--ServerApp.root_dir={tmp_path.resolve() / 'workbook'}"
        assert {root, "--port=9000", "--debug", "--ServerApp.ip=127.0.0.1"} < {*started.value.code}


def test_a_handout_lacks_the_solutions_and_nothing_else(workbook, folder):
    workbook("handout", folder)
    for path in CHAPTERS:
        nbformat.validate(nbformat.read(folder / path.name, 4))
        kept = [(kind, tags, out) for kind, tags, _, out in cells(path) if tags != ["solution"]]
        assert [(kind, tags, out) for kind, tags, _, out in cells(folder / path.name)] == kept
    assert not any(b"Worked solution</summary>" in text for text in snapshot(folder).values())
    assert not list(folder.rglob("exercises"))
    assert broken_links(folder) == []


def test_a_handout_can_grow_week_by_week_but_is_never_overwritten(workbook, folder):
    workbook("handout", folder, "--chapters", "3-5,8", CHAPTERS[16].name)
    assert [p.name[:2] for p in sorted(folder.glob("*.ipynb"))] == ["03", "04", "05", "08", "16"]
    before = snapshot(folder)
    assert "already has 03-" in workbook("handout", folder, "--chapters", "2-3", status=2)
    assert "is a handout" in workbook("open", folder, "--copy-only")
    assert snapshot(folder) == before
    assert CHAPTERS[6].name in broken_links(folder)
    assert "--chapters 0 1 2 6" in workbook("handout", folder, "--chapters", "0-6", status=2)
    workbook("handout", folder, "--chapters", "06")
    assert f"]({CHAPTERS[6].name})" in (folder / CHAPTERS[5].name).read_text("utf-8")
    assert CHAPTERS[6].name not in broken_links(folder)
    assert before.items() < snapshot(folder).items()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["handout", "new", "--chapters", LAST + 1], f"from 0 to {LAST}"),
        (["handout", "new", "--chapters", "5-3"], "backward"),
        (["handout", "notes.txt"], "is a file"),
        (["handout", ""], "empty"),
        (["open", "notes.txt/inside"], "notes.txt"),
        (["book", "."], "other files"),
        (["book", "new", "--chapters", "5-3"], "backward"),
        (["handout", "new", "--notebooks", "absent.ipynb"], "no notebook absent"),
        (["handout", "new", "--notebooks", "notes.txt"], "cannot be read as a notebook"),
    ],
)
def test_bad_input_writes_nothing(workbook, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").touch()
    assert message in workbook(*arguments, status=2)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]
