"""`workbook update`, on the released chapters with a student's work in them."""

import copy
import csv
import json
import lzma
import os
import re
import uuid
from pathlib import Path

import nbformat
import pytest
from book import CHAPTERS, ROOT

import courseware
from courseware.cli import main
from courseware.copies import class_mode, copying, originals, strip_solutions
from courseware.copies.updating import edition_records

RELEASED, SECOND_EDITION = (
    json.loads(lzma.decompress((ROOT / f"tests/release/{version}/notebooks.json.xz").read_bytes()))
    for version in ("0.1.0", "0.2.0")
)
THIRD = CHAPTERS[3].name


class Copy:
    """A notebook as a student has it, and what they might do to it in JupyterLab."""

    def __init__(self, notebook):
        self.notebook = notebook
        self.cells = notebook["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])
        self.sources = [cell["source"] for cell in self.cells]

    def index(self, text):
        (k,) = [k for k, cell in enumerate(self.cells) if text in cell["source"]]
        return k

    def cell(self, text):
        return self.cells[self.index(text)]

    def tagged(self, tag):
        return [cell for cell in self.cells if originals.tagged(cell, tag)]

    def insert(self, k, source, kind="code", tags=()):
        make = getattr(nbformat.v4, f"new_{kind}_cell")
        self.cells.insert(k, make(source, id=str(uuid.uuid4()), metadata={"tags": list(tags)}))

    def answer_all(self):
        for cell, solution in zip(self.tagged("exercise"), self.tagged("solution"), strict=True):
            code = re.findall(r"```python\n(.*?)```", solution["source"], re.S)
            check = cell["source"][cell["source"].rindex("check(") :]
            cell["source"] = "".join(code) + check
        return self

    def save(self, path, encoding="utf-8"):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(self.notebook), encoding=encoding)
        return path


def released(name=THIRD, solutions=True, assessed=False):
    return Copy(copying.copy_of(copy.deepcopy(RELEASED[name]), solutions, assessed))


def fresh(path=CHAPTERS[3], solutions=True, assessed=False):
    return Copy(copying.copy_of(originals.read(path), solutions, assessed))


def opened(path):
    notebook = originals.read(path)
    assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"])
    nbformat.validate(notebook)
    return Copy(notebook)


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def passed(mine, monkeypatch):
    """Run the code from the top, without its pictures."""
    verdicts = {}

    def check(name, answer):
        verdicts[name] = courseware.grade(name, answer).status

    monkeypatch.setattr(courseware, "check", check)
    for name in ("show", "explore", "progress"):
        monkeypatch.setattr(courseware, name, lambda *_, **__: None)
    names = {}
    for cell in mine.cells:
        if cell["cell_type"] == "code":
            exec(cell["source"], names)
    return {name for name, status in verdicts.items() if status == "correct"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "授業 [2027]" / "mine"


@pytest.fixture
def update(folder, capsys):
    def run(*options, status=0):
        assert main(["update", str(folder), *options]) == status
        return " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.fixture
def updated(folder, update):
    def run(mine):
        path = mine.save(folder / "宿題 (2).ipynb")
        said = update()
        new = opened(path)
        new.said = said
        return new

    return run


@pytest.fixture
def correct(tmp_path, monkeypatch):
    """Install an edition after the present one, in which chapter 03 has been changed."""

    def install(change):
        chapter = Copy(originals.read(originals.chapter(3)))
        change(chapter)
        path = chapter.save(tmp_path / "installed" / THIRD)
        monkeypatch.setattr(originals, "chapters", lambda: [*CHAPTERS[:3], path, *CHAPTERS[4:]])

    return install


def retitle(chapter):
    chapter.cells[0]["source"] += "\n\nCorrected."


def test_every_edition_is_on_record():
    notebooks = [*RELEASED.items(), *SECOND_EDITION.items()]
    notebooks += [(path.name, originals.read(path)) for path in CHAPTERS]
    for name, notebook in notebooks:
        recorded = edition_records.editions(Path(name)).get(originals.digest(notebook))
        assert recorded == edition_records.edition(notebook["cells"]), (
            "run tools/record_editions.py"
        )


@pytest.mark.slow
def test_every_released_answer_is_carried_over_and_a_second_update_changes_nothing(folder, update):
    old = {name: released(name).answer_all() for name in RELEASED}
    before = {name: mine.save(folder / name).read_bytes() for name, mine in old.items()}
    update()
    for name, mine in old.items():
        new = opened(folder / name)
        answers = [cell["source"] for cell in mine.tagged("exercise")]
        assert [new.sources.count(answer) for answer in answers] == [1] * len(answers)
        assert (folder / "before-update" / name).read_bytes() == before[name]
    after = snapshot(folder)
    assert "up to date" in update()
    assert snapshot(folder) == after


@pytest.mark.parametrize("name", [CHAPTERS[n].name for n in (0, 1, 3, 4, 5)])
def test_the_answers_still_pass(updated, monkeypatch, name):
    mine = released(name).answer_all()
    assert passed(updated(mine), monkeypatch) == set(originals.exercises(mine.notebook))


@pytest.mark.parametrize("stamped", [True, False])
@pytest.mark.parametrize(("solutions", "assessed"), [(True, False), (False, False), (False, True)])
def test_an_untouched_copy_becomes_a_fresh_one_of_its_kind(
    folder, update, stamped, solutions, assessed
):
    for path in CHAPTERS[:6]:
        mine = released(path.name, solutions, assessed)
        mine.insert(len(mine.cells), "")
        if not stamped:
            del mine.notebook["metadata"]["workbook"]
        mine.save(folder / path.name)
    update()
    for path in CHAPTERS[:6]:
        assert opened(folder / path.name).notebook == fresh(path, solutions, assessed).notebook
    assert (folder / "library/docs/teaching.md").exists() == solutions


def test_an_editor_may_have_dropped_the_ids_and_tags(updated):
    mine = released()
    mine.cell("burn = ...")["source"] = 'burn = 1.65\ncheck("raise-apogee", burn)'
    mine.notebook |= {"metadata": {}, "nbformat_minor": 4}
    for cell in mine.cells:
        cell["metadata"] = {}
        del cell["id"]
    expected = [s.replace("burn = ...", "burn = 1.65") for s in fresh().sources]
    assert updated(mine).sources == expected


def test_a_removed_exercise_is_kept_only_if_it_was_attempted(updated):
    mine = released(solutions=False)
    mine.cell("yearly_dv = ...")["source"] = 'yearly_dv = 13.5\ncheck("station-reboost", yearly_dv)'
    new = updated(mine)
    k = new.index("yearly_dv = 13.5")
    assert new.sources[k - 1].startswith("#### Earlier exercise · Keeping the space station up")
    assert "Hint" in new.sources[k + 1]
    assert new.sources[: k - 2] + new.sources[k + 2 :] == fresh(solutions=False).sources
    assert "No longer in this chapter: station-reboost." in new.said


def test_added_cells_keep_their_places(updated):
    mine = released()
    mine.insert(0, "Ada's copy", "raw")
    mine.insert(mine.index("def drag(") + 1, "print('after drag')")
    mine.insert(mine.index("burn = ..."), "guess = 1.65")
    mine.cell("burn = ...")["source"] = "burn = guess\ncheck('raise-apogee', burn)"
    mine.insert(mine.index("burn = guess") + 1, "So small!", "markdown")
    mine.insert(len(mine.cells), "Ask about this.", "markdown")
    new = updated(mine)
    assert (new.sources[0], new.sources[-1]) == ("Ada's copy", "Ask about this.")
    assert new.index("after drag") == new.index("def drag(") + 1
    k = new.index("burn = guess")
    assert "35,686 km" in new.sources[k - 2]
    assert (new.sources[k - 1], new.sources[k + 1]) == ("guess = 1.65", "So small!")
    assert len(new.cells) == len(fresh().cells) + 5
    assert "with 1 answer and 5 other cells of yours" in new.said


CHECK = 'check("raise-apogee", burn)'


@pytest.mark.parametrize(
    ("cells", "tags"),
    [
        (["burn = 1.65", CHECK], ["exercise"]),  # split
        ([f"burn = 2\n{CHECK}", f"burn = 1.65\n{CHECK}"], ["exercise"]),  # tried twice
        ([f"burn = ...\n{CHECK}", f"burn = 1.65\n{CHECK}"], []),  # below the blank
        ([f"burn = 1.65\n{CHECK}"], []),  # typed afresh
        (["burn = 1.65"], ["exercise"]),
        ([f"%time burn = (1.65 \ud83d\n{CHECK}"], ["exercise"]),
        ([], []),
    ],
)
def test_what_became_of_an_answer_cell(updated, cells, tags):
    mine = released()
    k = mine.index(CHECK)
    del mine.cells[k]
    for source in reversed(cells):
        mine.insert(k, source, tags=tags)
    expected = fresh().sources
    k = fresh().index(CHECK)
    expected[k : k + 1] = cells or [expected[k]]
    new = updated(mine)
    assert new.sources == expected
    assert ("lost its last line" in new.said) == (cells == ["burn = 1.65"])


def test_an_answer_keeps_what_it_takes_from_a_cell_that_now_comes_later(updated, monkeypatch):
    mine = released().answer_all()
    first = mine.cell('check("empty-focus-angle"')
    first["source"] = f"step = 0.55\n\ndef thrice():\n    return 3 * step\n\n{first['source']}"
    mine.cell(CHECK)["source"] = f"burn = thrice()\n{CHECK}"
    new = updated(mine)
    assert "raise-apogee" in passed(new, monkeypatch)
    assert "Kept from your old copy, because your code uses them: step, thrice." in new.said


def test_an_answer_keeps_an_import_that_is_dropped_but_gets_a_correction(
    updated, correct, monkeypatch
):
    mine = fresh()
    mine.cell(CHECK)["source"] = f"burn = 1.65 + 0 * EARTH_RADIUS\nf = drag\n{CHECK}"

    def change(chapter):
        chapter.cell("def drag(")["source"] += " * 1.0"
        for cell in chapter.cells:
            cell["source"] = cell["source"].replace("import EARTH_RADIUS, ", "import ")
            cell["source"] = cell["source"].replace("EARTH_RADIUS", "6378.137")

    correct(change)
    new = updated(mine)
    assert "raise-apogee" in passed(new, monkeypatch)
    assert new.cell("def drag(")["source"].endswith(" * 1.0")
    assert "uses drag, which this edition changes" in new.said


def test_explanations_and_edits_survive_a_correction(updated, correct):
    mine = fresh()
    mine.tagged("words")[0]["source"] = "Far out, a small burn does much."
    mine.cell("def drag(")["source"] += "  # thin air"
    mine.cell("## Summary")["source"] += "\n\nLearn this."
    mine.cell("new_e = ...")["source"] += "  # to do"
    mine.notebook["metadata"]["authors"] = [{"name": "Ada"}]

    def change(chapter):
        retitle(chapter)
        chapter.cell("new_e = ...")["source"] += "  # in this order"
        chapter.cell(CHECK)["source"] += "  # m/s"

    correct(change)
    new = updated(mine)
    retitle(mine)
    mine.cell(CHECK)["source"] += "  # m/s"
    assert new.sources == [cell["source"] for cell in mine.cells]
    assert new.notebook["metadata"]["authors"] == [{"name": "Ada"}]
    assert "starting code of dart-impact has changed" in new.said


def test_a_cell_that_both_have_changed_is_there_twice(updated):
    mine = released()
    mine.cell("import numpy as np")["source"] += "\nimport math"
    mine.cell("## Summary")["source"] += "\n\nLearn this."
    new = updated(mine)
    assert new.index("import sympy as sp") == new.index("import math") + 1
    assert new.index("Learn this.") == new.index("**Read next.**") + 2
    assert new.said.count("both changed") == 2


def test_an_edited_copy_stays_assessed(updated, correct):
    mine = fresh(solutions=False, assessed=True)
    cell = mine.cell("assessed()")
    cell["source"] = cell["source"].replace("assessed()", "")
    correct(retitle)
    assert any("assessed()" in source for source in updated(mine).sources)


def test_a_later_update_disturbs_nothing_that_was_carried(updated, correct):
    mine = released().answer_all()
    mine.cell("import numpy as np")["source"] += "\nimport math"
    mine.insert(mine.index(CHECK), "Use perigee.", "markdown")
    once = updated(mine)
    correct(retitle)
    twice = updated(once)
    assert twice.sources == [once.sources[0] + "\n\nCorrected.", *once.sources[1:]]


def test_an_edition_that_is_not_on_record(updated):
    mine = fresh()
    mine.notebook["metadata"]["workbook"] = {"digest": "other", "revised": "2020"}
    mine.cell("## Summary")["source"] += " A misprint."
    mine.cell(CHECK)["source"] = f"burn = 1.65\n{CHECK}"
    new = updated(mine)
    assert new.sources == [s.replace("burn = ...", "burn = 1.65") for s in fresh().sources]
    assert "only in the old file" in new.said


def test_in_a_class_no_new_solution_appears(updated, monkeypatch):
    monkeypatch.setenv("WORKBOOK_CLASS", "1")
    (solution,) = updated(released()).tagged("solution")
    assert "1.65" in solution["source"]


def test_two_copies_are_updated_and_other_files_are_left(folder, update):
    released().answer_all().save(folder / "final.IPYNB", "utf-16")
    released(solutions=False).save(folder / THIRD, "utf-8-sig")
    Copy(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CHECK)])).save(
        folder / "rough.ipynb"
    )
    for name, stamp in {"later": {"digest": "x", "revised": "2999"}, "set": {"own": True}}.items():
        other = released()
        other.notebook["metadata"]["workbook"] = stamp
        other.save(folder / f"{name}.ipynb")
    (folder / "half.ipynb").write_text('{"cells": [')
    before = snapshot(folder)
    said = update()
    changed = {path.name for path in before if path.read_bytes() != before[path]}
    assert changed == {"final.IPYNB", THIRD}
    assert said.count("is left as it is") == 4
    assert opened(folder / "final.IPYNB").tagged("solution")
    assert not opened(folder / THIRD).tagged("solution")


def test_no_old_file_is_lost(folder, update):
    first = released().save(folder / THIRD).read_bytes()
    update()
    second = released().answer_all().save(folder / THIRD).read_bytes()
    (folder / "library/docs/errata.md").write_text("my own")
    update()
    assert set(snapshot(folder / "before-update").values()) == {first, second, b"my own"}
    assert class_mode.detect(folder) is None
    assert "my own" not in (folder / "library/docs/errata.md").read_text("utf-8")


@pytest.mark.parametrize("step", range(4))
@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (OSError, 2)])
def test_an_interrupted_update_is_finished_by_the_next(
    folder, update, monkeypatch, step, error, status
):
    paths = [released().answer_all().save(folder / name) for name in ("a.ipynb", "b.ipynb")]
    old = paths[0].read_bytes()
    steps = iter(range(9))

    def fsync(_):
        if next(steps) == step:
            raise error

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        update(status=status)
    between = {path.read_bytes() for path in paths}
    (folder / ".workbook-draft-killed").touch()
    update()
    (new,) = {path.read_bytes() for path in paths}
    assert between <= {old, new}
    assert list(snapshot(folder / "before-update").values()) == [old, old]
    assert not list(folder.glob(".*"))


def test_what_is_saved_meanwhile_is_not_replaced(folder, update, monkeypatch):
    path = released().save(folder / THIRD)
    monkeypatch.setattr(os, "fsync", lambda _: released().answer_all().save(path))
    assert "saved during the update" in update(status=2)
    assert "yearly_dv = ..." not in path.read_text()


@pytest.mark.parametrize(("root", "refused"), [(".", True), ("..", True), ("../other", False)])
def test_a_running_jupyterlab(folder, update, tmp_path, monkeypatch, root, refused):
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))
    before = released().save(folder / THIRD).read_bytes()
    (tmp_path / "runtime").mkdir()
    server = {"pid": os.getpid(), "root_dir": str(folder / root)}
    (tmp_path / "runtime/jpserver-1.json").write_text(json.dumps(server))
    assert ("--anyway" in update(status=2 if refused else 0)) == refused
    assert ((folder / THIRD).read_bytes() == before) == refused
    update("--anyway")
    assert opened(folder / THIRD).sources == fresh().sources


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("typo", "there is no folder"),
        (f"week/{THIRD}", "the folder that it is in"),
        (".", "try: workbook update"),
        ("", "empty"),
        (str(CHAPTERS[0].parent), "the originals"),
    ],
)
def test_bad_input_writes_nothing(folder, tmp_path, capsys, name, message):
    released().save(tmp_path / "week" / THIRD)
    before = snapshot(tmp_path)
    assert main(["update", name]) == 2
    assert message in capsys.readouterr().err
    assert snapshot(tmp_path) == before


OLD_NO_ADVICE = """\
from course_lib.classroom import assessed

assessed()  # The checks say only right or wrong.

"""
each_kind = pytest.mark.parametrize(
    "kind", [(True, False), (False, False), (False, True)], ids=["copy", "handout", "assessed"]
)


def second_edition(name=THIRD, solutions=True, assessed=False, answered=False):
    """A copy as release 0.2.0 made it, when ``check`` came from course_lib.classroom."""
    original = Copy(copy.deepcopy(SECOND_EDITION[name]))
    mine = Copy(copying.copy_of(original.notebook, solutions, assessed))
    for cell in mine.cells:
        cell["source"] = cell["source"].replace(strip_solutions.NO_ADVICE, OLD_NO_ADVICE)
    if answered:
        for cell, solution in zip(
            mine.tagged("exercise"), original.tagged("solution"), strict=True
        ):
            before, _, after = cell["source"].rpartition("check(")
            cell["source"] = f"{before}{originals.solution_code(solution)}check({after}"
    return Copy(mine.notebook)


@each_kind
@pytest.mark.parametrize(
    "names",
    [[THIRD], pytest.param(list(SECOND_EDITION), marks=pytest.mark.slow)],
    ids=["one", "all"],
)
def test_answers_in_the_second_edition_are_carried_over_and_nothing_is_added(
    folder, update, names, kind
):
    old = {name: second_edition(name, *kind, answered=True) for name in names}
    for name, mine in old.items():
        mine.save(folder / name)
    said = update()
    assert f"Updated {len(names)}." in said
    assert " - " not in said  # There are no notes.
    for name, mine in old.items():
        expected = fresh(originals.chapter(name), *kind)
        for cell, answer in zip(expected.tagged("exercise"), mine.tagged("exercise"), strict=True):
            cell["source"] = answer["source"]
        new = opened(folder / name)
        assert new.sources == [cell["source"] for cell in expected.cells]
        assert new.notebook["metadata"] == expected.notebook["metadata"]


@each_kind
def test_an_edited_cell_is_not_repeated_because_the_package_has_a_new_name(updated, correct, kind):
    mine = second_edition(THIRD, *kind)
    mine.cell("import numpy as np")["source"] += "\nimport math"

    def rename_the_package_only(chapter):
        chapter.cells[:] = Copy(copy.deepcopy(SECOND_EDITION[THIRD])).cells
        for cell in chapter.cells:
            cell["source"] = re.sub(  # and sort the imports
                r"from course_lib\.classroom( import .*\n)((?:from course_lib.*\n)+)",
                r"\2from courseware\1",
                cell["source"],
            )
        assert chapter.cell("from courseware import check")

    correct(rename_the_package_only)
    new = updated(mine)
    assert new.sources == [cell["source"] for cell in mine.cells]
    assert "both changed" not in new.said


def test_the_old_call_keeps_a_copy_assessed_when_its_stamp_is_lost(updated):
    mine = second_edition(solutions=False, assessed=True)
    assert mine.cell("assessed()")["source"].startswith(OLD_NO_ADVICE)
    mine.notebook["metadata"] = {}
    assert updated(mine).sources == fresh(solutions=False, assessed=True).sources


@pytest.mark.slow
def test_the_second_edition_gets_the_same_marks_before_and_after_an_update(folder, update):
    kinds = {"copy": (True, False), "handout": (False, False), "assessed": (False, True)}
    for name, kind in kinds.items():
        mine = second_edition(CHAPTERS[0].name, *kind, answered=True)
        mine.tagged("exercise")[0]["source"] = 'check("period", lambda a, mu: a)'
        mine.save(folder / f"{name}.ipynb")
    update()
    assert main(["mark", str(folder), "--output", "marks.csv"]) == 0
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len({row["file"] for row in rows}) == 2 * len(kinds)  # with those in before-update/
    expected = ["wrong", "correct", "correct", "correct"]
    assert [row["status"] for row in rows] == expected * 2 * len(kinds)
    assert {row["notes"] for row in rows} == {""}


def broken_library_links(folder):
    text = "\n".join(path.read_text("utf-8") for path in folder.glob("*.ipynb"))
    links = re.findall(r"\]\((library/[^)#]+)", text)
    assert links
    return {link for link in links if not (folder / link).is_file()}


@pytest.mark.parametrize("solutions", [True, False])
@pytest.mark.parametrize("edition", [RELEASED, SECOND_EDITION], ids=["0.1.0", "0.2.0"])
def test_an_old_chapter_gets_the_files_it_links_to_although_they_have_moved(
    folder, workbook, edition, solutions
):
    for name, notebook in edition.items():
        Copy(copying.copy_of(copy.deepcopy(notebook), solutions)).save(folder / name)
    workbook("open", folder, "--copy-only")
    assert broken_library_links(folder) == set()
    supplied = folder / "library/course_lib/satellite/field.py"
    installed = ROOT / "course_lib/satellite/gravity/field.py"
    assert supplied.read_text("utf-8") == installed.read_text("utf-8")


def test_a_file_that_has_moved_is_kept_and_never_reported(folder, workbook, update):
    name = CHAPTERS[8].name
    second_edition(name, solutions=False).save(folder / name)
    moved = folder / "library/course_lib/satellite/field.py"
    for path in (moved, folder / "library/docs/errata.md"):
        path.parent.mkdir(parents=True)
        path.write_text("as released")
    said = workbook("open", folder, "--copy-only")
    assert "workbook update" in said
    assert "rename that folder" not in said
    update()
    said = workbook("open", folder, "--copy-only")
    assert said == f"{folder} is a handout, so no chapters are added to it.\n"
    assert broken_library_links(folder) == set()
    assert moved.read_text() == "as released"
