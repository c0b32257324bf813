import json

import pytest

from courseware.copies import originals, student_notebooks

THIRD = originals.chapter(3)


@pytest.mark.parametrize("kept", ["all", "no title", "no title or code"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_renamed_copy_is_known(tmp_path, kept, encoding):
    notebook = originals.read(THIRD)
    if kept != "all":
        del notebook["cells"][0]
    if kept == "no title or code":
        notebook["cells"] = [c for c in notebook["cells"] if c["cell_type"] != "code"]
    copy = tmp_path / "宿題 (2).ipynb"
    copy.write_text(json.dumps(notebook, ensure_ascii=False), encoding=encoding)
    assert student_notebooks.chapter_of(student_notebooks.read(copy)) == THIRD


def test_another_notebook_is_not_a_chapter():
    cells = [{"cell_type": "code", "metadata": {}, "source": 'check("my-own", 1)'}]
    assert student_notebooks.chapter_of({"cells": cells}) is None


def test_the_names_checked():
    source = "def f(:\n# check('old', 1)\ncheck( 'one', f); x = 1\ncheck(\n    \"two\", 2)"
    assert student_notebooks.names_checked({"cell_type": "code", "source": source}) == [
        "one",
        "two",
    ]


@pytest.mark.parametrize("text", ["", "[]", '{"cells": 3}', '{"cells": [{"source": 1}]}', "<html>"])
def test_a_file_that_is_not_a_notebook(tmp_path, text):
    (tmp_path / "x.ipynb").write_text(text)
    with pytest.raises(ValueError, match="cannot be read as a notebook"):
        student_notebooks.read(tmp_path / "x.ipynb")
