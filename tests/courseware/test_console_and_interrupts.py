"""Slow work can be interrupted in a notebook, and output is readable on any console."""

import os
import subprocess
import sys

import nbformat
import pytest
from book import ROOT
from nbclient import NotebookClient

pytestmark = pytest.mark.slow


def test_in_a_notebook_long_work_shows_progress_and_can_be_interrupted():
    cells = [
        "from course_lib.satellite import propagate, synchronous_state\n"
        "state = synchronous_state(1.0)\n"
        "propagate(*state, 1.0, 'cowell');",
        "propagate(*state, 1e10, 'cowell')",
        "print(propagate(*state, 1.0, 'cowell')[0].shape)",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(
        notebook,
        timeout_func=lambda cell: 8 if "1e10" in cell.source else 300,
        interrupt_on_timeout=True,
        allow_errors=True,
    ).execute()
    *bars, last = notebook.cells[1].outputs
    assert {bar.name for bar in bars} == {"stdout"}
    assert "integrating:" in bars[0].text
    assert last.ename == "KeyboardInterrupt"
    assert notebook.cells[2].outputs[0].text == "(3,)\n"


PRINTS = """
from course_lib import satellite
from courseware import check, grade, progress, show, table
check("raise-apogee", 1.65)
print(grade("node-and-inclination", lambda i, psi, tilt: 0.0))
progress(3)
show("empty-focus")
table({"Δω – ″": [1.0]}, ["η"])
print(satellite.keep_station(0.5, days=2, model="averaged"))
print(satellite.element_rate("a", "J22"))
"""


@pytest.mark.parametrize("encoding", ["cp1252", "cp932", "ascii"])
def test_a_console_that_lacks_our_characters(encoding, tmp_path):
    def python(*arguments, status=0):
        environment = os.environ | {"PYTHONIOENCODING": encoding}
        command = [sys.executable, *arguments]
        done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True)
        assert done.returncode == status, done.stderr
        return (done.stdout + done.stderr).decode(encoding)

    printed = python("-c", PRINTS)
    assert "[ok] Correct." in printed
    assert "north-south" in printed.replace("–", "-")
    assert "\\u" not in printed
    assert "Wrote 1" in python(
        "-m", "courseware.cli", "handout", tmp_path / "授業 é", "--chapters=0"
    )
    refusal = python("-m", "courseware.cli", "moon", "1900-01-01 UT", status=2)
    assert "DeltaT is needed" in refusal.replace("Δ", "Delta")
