"""`python run.py` in a real clone, as far as the start of JupyterLab."""

import json
import shlex
import shutil
import subprocess

import pytest
from book import CHAPTERS, ROOT

from courseware.cli import main
from courseware.copies import originals, student_notebooks
from tools import make_own_copy

FIRST = CHAPTERS[0].name
BLANK = "radius = ..."
ANSWER = "radius = 42164"

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def git(folder, *arguments, check=True):
    who = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    command = ["git", *who, "-c", "pull.rebase=false", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=check)


def write(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A workbook of two chapters, as it comes out of a zip."""
    source = tmp_path / "source"
    (source / "notebooks").mkdir(parents=True)
    for path in CHAPTERS[:2]:
        shutil.copy(path, source / "notebooks")
    shutil.copy(ROOT / ".gitignore", source)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))
    return source


@pytest.fixture
def clone(source, tmp_path):
    """A clone, whose origin has since corrected the line of the first chapter's last answer."""
    git(source, "init")
    git(source, "add", ".")
    git(source, "commit", "-m", "First")
    git(tmp_path, "clone", source, "my clone")
    path = source / "notebooks" / FIRST
    write(path, BLANK, f"{BLANK}  # km")
    write(path, "# 00 ", "# 00  ")
    notebook = originals.read(path)
    write(path, notebook["metadata"]["workbook"]["digest"], originals.digest(notebook))
    git(source, "commit", "-am", "Correct")
    return tmp_path / "my clone"


@pytest.fixture
def start(monkeypatch, capsys):
    def run(root):
        monkeypatch.setattr(originals, "ROOT", root)
        assert make_own_copy.main(root / "workbook") == 0
        return capsys.readouterr().out

    yield run
    student_notebooks._signs.cache_clear()


def names(root):
    return sorted(path.name for path in (root / "workbook").glob("*.ipynb"))


@needs_git
def test_saving_does_not_stop_a_pull(clone, start):
    assert "git pull" not in start(clone)
    write(clone / "workbook" / FIRST, BLANK, ANSWER)
    assert git(clone, "status", "--porcelain").stdout == ""
    git(clone, "pull")
    assert "python run.py update" in start(clone)


@needs_git
@pytest.mark.parametrize(
    "tried",
    [
        [],
        ["stash -u", "pull"],
        ["stash", "pull", "stash pop"],
        ["commit -am Mine"],
        ["commit -am Mine", "pull"],
        ["commit -am Mine", "pull --rebase"],
    ],
    ids=", ".join,
)
def test_earlier_work_is_found_and_the_advice_works(clone, start, tried):
    write(clone / "notebooks" / FIRST, BLANK, ANSWER)
    (clone / "notebooks/mine.py").write_text("x = 1")
    for command in tried:
        git(clone, *command.split(), check=False)
    for _ in range(2):
        said = start(clone)
        assert ANSWER in (clone / "workbook" / FIRST).read_text("utf-8")
        for line in said.splitlines():
            if line.startswith("    git "):
                git(clone, *shlex.split(line)[1:])
    assert git(clone, "diff", "@{upstream}").stdout == ""
    assert "git pull" not in start(clone)
    assert main(["update", str(clone / "workbook")]) == 0
    mine = (clone / "workbook" / FIRST).read_text("utf-8")
    assert (mine.count(ANSWER), mine.count("# 00 "), mine.count("# 00  ")) == (1, 1, 1)
    assert (clone / "workbook/mine.py").read_text() == "x = 1"
    assert names(clone) == [path.name for path in CHAPTERS[:2]]


@needs_git
def test_a_chapter_that_was_only_run_stops_a_pull_too(clone, start):
    write(clone / "notebooks" / FIRST, '"execution_count": 1,', '"execution_count": 9,')
    said = start(clone)
    assert "git stash" in said
    assert "Your work in" not in said
    git(clone, "commit", "-am", "Ran it")
    assert "git branch" in start(clone)


def test_work_in_a_zip_is_copied_once_and_replaces_nothing(source, start, capsys):
    original = source / "notebooks" / FIRST
    write(original, BLANK, ANSWER)
    (source / "Untitled.ipynb").write_text(json.dumps({"cells": [], "metadata": {}}))
    before = original.read_bytes()
    said = start(source)
    assert "newer copy" not in said
    assert "git" not in said.replace(str(source), "")
    write(source / "workbook" / FIRST, ANSWER, "radius = 42164.2")
    assert "Your work in" not in start(source)
    assert original.read_bytes() == before

    write(original, ANSWER, "radius = 42000")
    start(source)
    assert "42164.2" in (source / "workbook" / FIRST).read_text("utf-8")
    assert names(source) == ["00-start-here (2).ipynb", FIRST, CHAPTERS[1].name, "Untitled.ipynb"]
    assert main(["update", str(source / "workbook")]) == 2
    assert "has your work in it" in capsys.readouterr().err


def test_an_original_whose_answer_was_split_or_damaged(source, start):
    write(source / "notebooks" / FIRST, 'check(\\"geostationary-radius\\", radius)', "radius")
    shutil.copy(source / "notebooks" / FIRST, source / "notebooks/mine.ipynb")
    start(source)
    assert names(source) == [FIRST, CHAPTERS[1].name, "mine.ipynb"]
    (source / "notebooks" / FIRST).write_text("half a fi")
    start(source)
    assert (source / f"workbook/{FIRST}.damaged").read_text() == "half a fi"
