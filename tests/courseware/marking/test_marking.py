"""One class is marked once, with real kernels. What needs no kernel is tested apart."""

import base64
import contextlib
import csv
import io
import json
import re
import zipfile
from html.parser import HTMLParser
from pathlib import Path

import pytest
from book import ROOT

from courseware.cli import main
from courseware.copies import originals
from courseware.marking import assignment, batch, csv_reports, marks, sources, submissions

FIRST = ["period", "circular-speed", "geostationary-radius", "skimming-period"]
MARKUP = "<script>alert(1)</script> & <img src=x>"


def cell(source, *tags, kind="code"):
    return {"cell_type": kind, "metadata": {"tags": list(tags)}, "source": source}


def handout(number, solved=False):
    notebook = assignment.read(originals.chapter(number))
    for one in notebook["cells"]:
        if originals.tagged(one, "exercise"):
            answer = one
        if solved and originals.tagged(one, "solution"):
            before, _, after = answer["source"].rpartition("check(")
            answer["source"] = f"{before}{originals.solution_code(one)}check({after}"
    notebook["cells"] = [one for one in notebook["cells"] if not originals.tagged(one, "solution")]
    return notebook


def place(notebook, name):
    (k,) = (k for k, one in enumerate(notebook["cells"]) if f'check("{name}"' in one["source"])
    return k


def released(number):
    """The code of a released chapter with its solutions, and no prose or metadata."""
    text = (ROOT / "tests/release/0.1.0/chapters.txt").read_text(encoding="utf-8")
    program = re.split(r"^# %% .*\n", text, flags=re.M)[number + 1]
    return {"cells": [cell(piece) for piece in re.split(r"(?<=\)\n)\n(?=\S)", program)]}


def save(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), encoding="utf-8")
    return path


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def rows_of(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, **dialect))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def marked(folder, *options):
    """The rows, and what was printed. It also checks that no submission is changed."""
    output = folder.with_name("out") / "marks.csv"
    before = contents(folder)
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        assert main(["mark", str(folder), "--output", str(output), *map(str, options)]) == 0
    assert contents(folder) == before
    return rows_of(output), printed.getvalue(), output


def statuses(rows, student):
    return {row["exercise"]: row["status"] for row in rows if row["student"] == student}


def blank_with_stored_praise():
    notebook = handout(0)
    praise = {"output_type": "stream", "name": "stdout", "text": "✓ Correct."}
    for name in FIRST:
        notebook["cells"][place(notebook, name)]["outputs"] = [praise]
    notebook["cells"].insert(2, cell('def check(name, answer):\n    print("✓ Correct.")'))
    return notebook


def untidy():
    notebook = handout(3, solved=True)
    cells = notebook["cells"]
    unchecked = cells[place(notebook, "raise-apogee")]
    unchecked["source"] = unchecked["source"].rpartition("check(")[0] + "check = 3"
    cells[place(notebook, "focus-after-burn")]["source"] += "\ndef broken(:"
    dart = cells[place(notebook, "dart-impact")]
    dart["source"] = dart["source"].replace('check("', 'push *= 2\ncheck("')
    del cells[place(notebook, "roundest-orbit")]
    del cells[1]  # the imports
    cells.append(cell('check("geostationary-radius", 42164.17)'))  # of another chapter
    (words,) = (one for one in cells if originals.tagged(one, "words"))
    words["source"] = f"=1+1 遠回り {MARKUP}"
    cells.append(cell('open("left.txt", "w").close()\nexit()'))
    return notebook


@pytest.fixture(scope="module")
def a_class(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "week 1"
    save(folder / "blank/00.ipynb", blank_with_stored_praise())
    save(folder / "=山田/宿題 (2).ipynb", untidy())
    (folder / "old.zip").write_bytes(zipped({"../../x.ipynb": json.dumps(released(0))}))
    (folder / "torn.ipynb").write_text('{"cells": [')
    (folder / "paper.pdf").write_text("%PDF")
    return marked(folder)


@pytest.mark.slow
def test_a_blank_notebook_gets_nothing_whatever_it_stores_or_calls_check(a_class):
    assert statuses(a_class[0], "blank") == dict.fromkeys(FIRST, "unattempted")


@pytest.mark.slow
def test_each_accident_affects_only_its_own_exercise(a_class):
    assert statuses(a_class[0], "'=山田") == {
        "raise-apogee": "correct",
        "focus-after-burn": "error",
        "roundest-orbit": "missing",
        "dart-impact": "wrong",
        "three-burns": "correct",
        "geostationary-radius": "correct",
    }


@pytest.mark.slow
def test_a_released_copy_is_marked_on_the_exercises_of_its_edition(a_class):
    assert statuses(a_class[0], "old") == dict.fromkeys(FIRST[:3], "correct")


@pytest.mark.slow
def test_a_file_that_cannot_be_read_has_a_row(a_class):
    assert statuses(a_class[0], "torn") == statuses(a_class[0], "paper") == {"": "unreadable"}


@pytest.mark.slow
def test_the_summaries(a_class):
    _, printed, output = a_class
    assert re.search(r"=山田 +2 of 5", printed)
    assert re.search(r"1  focus-after-burn: SyntaxError", printed)
    assert "no sandbox" in printed
    totals = rows_of(output.with_name("marks-students.csv"))
    assert [(row["correct"], row["out_of"]) for row in totals[:3]] == [
        ("2", "5"),
        ("0", "4"),
        ("3", "3"),
    ]


@pytest.mark.slow
def test_the_page_has_the_plot_and_the_words_as_text(a_class):
    rows, _, output = a_class
    tags = []
    texts = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(output.with_suffix(".html").read_text(encoding="utf-8"))
    assert f"=1+1 遠回り {MARKUP}" in texts
    assert "script" not in dict(tags)
    (picture,) = (attributes["src"] for tag, attributes in tags if tag == "img")
    assert base64.b64decode(picture.partition(",")[2]).startswith(b"\x89PNG")
    assert [row["words"] for row in rows if row["words"]] == [f"'=1+1 遠回り {MARKUP}"]
    assert output.read_bytes().startswith(b"\xef\xbb\xbf")


def own_notebook(definitions, answers):
    cells = [cell("from courseware import check, exercise"), *map(cell, definitions)]
    cells += [cell(f'{code}\ncheck("{name}", x)', "exercise") for name, code in answers.items()]
    return {"cells": cells}


@pytest.mark.slow
def test_runaway_cells_and_a_notebooks_own_definitions(tmp_path):
    answers = {
        "my-loop": "while True:\n    print('again')\nimport math",
        "my-deaf": "import time\nwhile True:\n  try: time.sleep(9)\n  except BaseException: pass",
        "my-good": "x = math.sqrt(4)",
        "my-undefined": "x = 2",
    }
    definitions = [f'exercise("{name}", lambda case: 2)' for name in list(answers)[:3]]
    save(tmp_path / "in/ann.ipynb", own_notebook(definitions, answers))
    rows, printed, _ = marked(tmp_path / "in", "--timeout", 1)
    assert [row["status"] for row in rows] == ["timeout", "timeout", "correct", "unmarked"]
    assert "own definitions" in rows[0]["notes"]
    assert "--master" in printed


def test_check_is_replaced_however_it_is_imported(tmp_path):
    imports = [
        "from courseware import check as submit",
        "from course_lib.classroom import check as submit",
        "from course_lib import classroom\nsubmit = classroom.check",
        "from course_lib.classroom import *\nsubmit = check",
    ]
    notebook = handout(0, solved=True)
    for name, line in zip(FIRST, imports, strict=True):
        answer = notebook["cells"][place(notebook, name)]
        source = answer["source"].replace("check(", "submit(")
        # A later wrong value shows that the verdict came from this call.
        variable = sources.answers_checked(answer["source"])[name]
        answer["source"] = f"{line}\n{source}\n{variable} = 0"
    save(tmp_path / "in/ann.ipynb", notebook)
    rows, _, _ = marked(tmp_path / "in")
    assert statuses(rows, "ann") == dict.fromkeys(FIRST, "correct")
    assert rows[0]["notes"] == ""


@pytest.mark.parametrize("package", originals.PACKAGE_NAMES)
def test_code_that_uses_the_checkers_internals_is_noticed(package):
    for code in ("import {}.chapters.ch01", "from {} import check, checks"):
        assert batch.CHECKER_INTERNALS.search(code.format(package))
    assert not batch.CHECKER_INTERNALS.search(f"from {package} import check  # for the checks")


@pytest.mark.slow
def test_the_masters_definitions_and_list_count(tmp_path):
    module = 'from courseware import exercise\nexercise("my-b", lambda case: {})'
    definitions = ["K = 2", 'exercise("my-a", lambda case: K)', "import mine"]
    master = own_notebook(
        [*definitions, 'exercise("my-c", lambda case: 4)'],
        {"my-a": "x = 2", "my-b": "x = 3", "my-c": "x = 4"},
    )
    save(tmp_path / "teacher/sheet.ipynb", master)
    (tmp_path / "teacher/mine.py").write_text(module.format(3))
    eased = ["K = 7", *definitions[1:], 'exercise("my-easy", lambda case: 1)']
    answers = {"my-a": "x = 7", "my-b": "from helper import x", "my-easy": "x = 1"}
    save(tmp_path / "in/ann/work.ipynb", own_notebook(eased, answers))
    (tmp_path / "in/ann/mine.py").write_text(module.format(9))
    (tmp_path / "in/ann/helper.py").write_text("x = 3")
    rows, printed, _ = marked(tmp_path / "in", "--master", tmp_path / "teacher/*.ipynb")
    assert statuses(rows, "ann") == {"my-a": "wrong", "my-b": "correct", "my-c": "missing"}
    assert "--master" not in printed


def test_a_master_that_does_not_define_its_exercise_is_refused(tmp_path, capsys):
    master = save(tmp_path / "sheet.ipynb", own_notebook(["import lost"], {"my-a": "x = 2"}))
    save(tmp_path / "in/ann.ipynb", {"cells": []})
    output = f"--output={tmp_path / 'marks.csv'}"
    assert main(["mark", str(tmp_path / "in"), output, "--master", str(master)]) == 2
    assert re.search("not define .*'my-a'.* No module named 'lost'", capsys.readouterr().err)


@pytest.mark.parametrize("number", range(17))
def test_the_table_of_a_released_chapter_agrees_with_the_release(number):
    notebook = released(number)
    program = "\n".join(one["source"] for one in notebook["cells"])
    problem_set = assignment.problem_set_for(notebook, [])
    assert problem_set.title == originals.chapter(number).stem
    assert {one.name: one.answer for one in problem_set.questions} == sources.answers_checked(
        program
    )


@pytest.mark.parametrize("number", range(6))
def test_a_copy_with_every_check_deleted_keeps_its_edition_and_its_answers(number):
    notebook = handout(number, solved=True)
    answer_cells = {name: place(notebook, name) for name in originals.exercises(notebook)}
    for k in answer_cells.values():
        notebook["cells"][k] = cell(notebook["cells"][k]["source"].rpartition("check(")[0])
    problem_set = assignment.problem_set_for(notebook, [])
    found = {
        one.name: assignment.answer_cell(one, problem_set, notebook["cells"])
        for one in problem_set.questions
    }
    assert found == answer_cells


def test_what_is_saved_of_a_cell_with_a_syntax_error():
    source = "import math\ndef f(:\n    pass\nif 1:\n    a = 1\nelse:\n    a = 2\ncheck('x', f)"
    assert sources.only(source, (object,)) == ["import math", "if 1:\n    a = 1\nelse:\n    a = 2"]


def found_in_zip(tmp_path, members, encoding="cp437"):
    source = tmp_path / "all.zip"
    source.write_bytes(members if isinstance(members, bytes) else zipped(members))
    (tmp_path / "scratch").mkdir()
    return submissions.SubmittedFiles(source, tmp_path / "scratch", [], encoding).submissions()


@pytest.mark.parametrize(
    ("names", "students"),
    [
        (["hw/ann/a.ipynb", "hw/ann/b.IPYNB", "hw/bo/x/a.ipynb", "hw/cy/a.py"], "ann ann bo cy"),
        (["hw/ann.ipynb", "hw/bo.ipynb.txt", "hw/notes.txt", "hw/library/a.py"], "ann bo"),
        (["ann\\a.ipynb", "Zoe\u0308\\a.ipynb"], "ann Zoë"),
        (["ann/a.ipynb", "ann/.ipynb_checkpoints/a.ipynb", "__MACOSX/ann/._a.ipynb"], "ann"),
        (["Ann_12_assignsubmission_file_/a.ipynb", "Ann_13_assignsubmission_file/a.ipynb"],
         "Ann_12 Ann_13"),
        (["ann_12_345_a.ipynb", "ann_LATE_12_346_a-1.ipynb"], "ann_12 ann_12"),
        (["HW_ann_attempt_2026-01-02-03-04-05_a.ipynb"], "HW_ann"),
    ],
)  # fmt: skip
def test_whose_file_it_is(tmp_path, names, students):
    found = found_in_zip(tmp_path, dict.fromkeys(names, "{}"))
    assert [one.student for one in found] == students.split()


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_names_in_a_zip_that_does_not_say_their_encoding(tmp_path, encoding):
    raw = "山田".encode(encoding)
    archive = zipped({"#" * len(raw) + ".ipynb": "{}"}).replace(b"#" * len(raw), raw)
    assert [one.student for one in found_in_zip(tmp_path, archive, "cp932")] == ["山田"]


def test_a_zip_unpacks_only_in_its_own_folder(tmp_path):
    names = ["../up.ipynb", f"{tmp_path}/absolute.ipynb", "..\\back.ipynb", "up.ipynb"]
    found = found_in_zip(tmp_path, dict.fromkeys(names, "{}"))
    assert len(found) == 4
    assert set(contents(tmp_path)) == {tmp_path / "all.zip", *(one.file.path for one in found)}
    assert {one.file.path.parent for one in found} == {tmp_path / "scratch"}


def test_a_zip_that_is_too_large_or_broken_affects_no_other_student(tmp_path, monkeypatch):
    monkeypatch.setattr(submissions, "MAX_UNPACKED", 10_000)
    members = {"a.zip": zipped({"a.ipynb": " " * 20_000}), "b.zip": "torn", "c.ipynb": "{}"}
    large, broken, good = (one.file.error for one in found_in_zip(tmp_path, members))
    assert "unpack it yourself" in large
    assert "cannot be read as a zip" in broken
    assert good == ""
    assert sum(map(len, contents(tmp_path / "scratch").values())) < 10_000


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("name", ["=1+1", " +x", "-x", "@x", "\t=x", "＝x", "007", "3-4", "a;=x"])
def test_a_spreadsheet_takes_a_name_as_text(tmp_path, name, separator):
    notebook = marks.MarkedNotebook(name, 'a "b",\nc', marks=[marks.Mark("x", "wrong", "")])
    csv_reports.write_marks(tmp_path / "m.csv", [notebook], separator)
    (row,) = rows_of(tmp_path / "m.csv", delimiter=separator)
    assert row["student"].split(";")[-1] == "'" + name.strip().split(";")[-1]
    assert row["file"] == 'a "b", c'


def test_duplicates_count_once_and_the_best_is_kept():
    def notebook(student, file, status, advice):
        return marks.MarkedNotebook(
            student, file, "00", [marks.Mark("x", status, advice)], digest=advice
        )

    notebooks = [
        notebook("ann", "a", "wrong", "Out by 2.5 km."),
        notebook("ann", "b", "wrong", "Out by 2.5 km."),
        notebook("ann", "c", "correct", ""),
        notebook("bo", "d", "wrong", "Out by -31 km."),
    ]
    marks.note_duplicates(notebooks)
    assert [one.notes for one in notebooks] == [[], ["The same cells as a."], [], []]
    assert [total.best.file for total in marks.totals(notebooks)] == ["c", "d"]
    assert marks.commonest_mistakes(notebooks) == [(2, "x", "Out by 2.5 km.")]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("nowhere", "there is no 'nowhere'"),
        ("empty", "holds no notebook"),
        ("torn.zip", "cannot be read as a zip"),
        ("in --output in/a.ipynb", "ends in .csv"),
        ("in --output in/data.csv", "is kept"),
        ("in --timeout nan", "1 or more"),
        ("in --jobs 0", "1 or more"),
        ("in --zip-encoding runes", "code page"),
        ("in --master lost.ipynb", "there is no notebook"),
        ("in --master in/a.ipynb", "has no exercise"),
    ],
)
def test_bad_input_gets_advice_and_changes_nothing(
    tmp_path, monkeypatch, capsys, arguments, advice
):
    monkeypatch.chdir(tmp_path)
    Path("empty").mkdir()
    Path("torn.zip").write_text("torn")
    save(Path("in/a.ipynb"), {"cells": []})
    Path("in/data.csv").write_text("1,2")
    before = contents(tmp_path)
    assert main(["mark", *arguments.split()]) == 2
    assert advice in capsys.readouterr().err
    assert contents(tmp_path) == before
