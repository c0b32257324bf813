"""Work that would never end is refused, long work shows progress, and any console will do."""

import os
import subprocess
import sys
from fractions import Fraction
from math import comb

import nbformat
import numpy as np
import pytest
from book import ROOT
from nbclient import NotebookClient

from course_lib import gauss, moon, poisson, satellite
from course_lib._support import progress
from course_lib.dates import calendar_date
from course_lib.orbit import Elements
from course_lib.satellite import Burn, propagate

DAY, YEAR = 86400.0, 31557600.0
RING = satellite.synchronous_state(1.0, 0.1, e=0.01)
ORBIT = Elements(1, 0.2, 0.5, 0, 0, 0, 1)
PUSH = gauss.force_tnw(1e-9)


@pytest.mark.parametrize(
    ("call", "argument"),
    [
        (lambda: satellite.hansen_series(3, 2, order=1000), "order"),
        (lambda: satellite.hansen_series(10**400, 2), "power"),
        (lambda: satellite.hansen_series(3, -(10**400)), "multiple"),
        (lambda: satellite.anomaly_series("f - M", 1000), "order"),
        (lambda: satellite.bessel_series(0, 10**6), "order"),
        (lambda: satellite.beta_series(1, 10**6), "order"),
        (lambda: satellite.disturbing_function("J22", 1000), "order"),
        (lambda: satellite.element_change("a", "J22", 1000), "order"),
        *(
            (lambda method=method: propagate(*RING, [0, -1e6 * YEAR], method), "times")
            for method in ("matsushima", "closed-form", "averaged", "cowell")
        ),
        (lambda: propagate(*RING, 1e6 * DAY, "cowell"), "times"),
        (lambda: propagate(*RING, 1e6 * DAY, "cowell", burns=[Burn(1e5 * DAY)]), "times"),
        (lambda: propagate(*RING, 200 * YEAR, start="2026-01-01"), "times"),
        (lambda: satellite.keep_station(0.5, days=1e6), "days"),
        (lambda: satellite.eclipse_seasons(10**9), "year"),
        (lambda: gauss.integrate_cartesian(ORBIT, PUSH, 1e9), "times"),
        (lambda: gauss.integrate_elements(ORBIT, PUSH, 1e9), "times"),
        (lambda: poisson.integrate_lagrange(ORBIT, lambda t, o: o.e, 1e9), "times"),
        (lambda: poisson.integrate_canonical(ORBIT, lambda t, o: o.e, 1e9), "times"),
        (lambda: moon.Series("sin", ["l"], [[1]], [1.0], power=10**9), "power"),
        (lambda: calendar_date(2451545.0, decimals=10**9), "decimals"),
        (lambda: moon.Series("sin", ["l"], [[1]], [1.0]).to_text(decimals=10**9), "decimals"),
    ],
)
def test_past_a_limit_the_argument_is_named(call, argument):
    with pytest.raises(ValueError, match=rf"^{argument} (\(at index \d\) )?is "):
        call()


@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", '"a"', " '' "])
def test_a_key_of_very_many_parts(tmp_path, form, part):
    (path := tmp_path / "deep.toml").write_text("\n" + form.format(".".join([part] * 190_000)))
    with pytest.raises(ValueError, match="deep.toml: line 2 has a key of more than 32"):
        moon.read_theory(path)


def test_a_series_table_has_a_limit(tmp_path):
    with open(path := tmp_path / "large.txt", "wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="larger than 50 MB"):
        moon.Series.read(path)


LONG_WORK = {
    "integrating": lambda: propagate(*RING, DAY, "cowell"),
    "short-period terms": lambda: propagate(*RING, DAY),
    "keeping station": lambda: satellite.keep_station(0.5, days=4, model="averaged"),
    "expanding": lambda: satellite.anomaly_series("f - M", 3),
    "the Moon": lambda: moon.ephemeris(2451545.0 + np.arange(3)),
    "the Sun": lambda: satellite.sun_position(2451545.0 + np.arange(3)),
}


def test_the_highest_degree_is_within_reach():
    """On a polar orbit, the factor of exp(ilψ) in P_l(sin ψ) is ±C(2l, l)/4ˡ."""
    F = satellite.inclination_function((60, 0), 60)
    assert F.terms[0, 0, 0] == Fraction(comb(120, 60), 4**60)


@pytest.mark.parametrize("title", LONG_WORK)
def test_progress_shows_once_work_is_long(title, monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", np.inf)
    LONG_WORK[title]()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "PATIENCE", 0.0)
    LONG_WORK[title]()
    out, err = capsys.readouterr()
    assert f"{title}:   0%" in err
    assert out == ""


def test_in_a_notebook_long_work_shows_progress_and_can_be_interrupted():
    cells = [
        "from course_lib.satellite import propagate, synchronous_state\n"
        "ring = synchronous_state(1.0)\n"
        "propagate(*ring, 1.0, 'cowell');",
        "propagate(*ring, 1e10, 'cowell')",
        "print(propagate(*ring, 1.0, 'cowell')[0].shape)",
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
