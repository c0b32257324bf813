import csv
import io
import json
import re
import signal
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from course_lib.moon import ephemeris, read_theory, working
from courseware.cli import main
from courseware.cli.moon_columns import sexagesimal
from courseware.cli.time_step import step_seconds

ARCSEC = np.pi / 648000
FILE = """# Δ
[parameters]
alpha1 = 0.0026
[[terms]]
series = "solar-longitude"
l = 2
F = -2
arcsec = -1.298
"""


@pytest.fixture
def moon(capsys):
    def run(*arguments, status=0):
        assert main(["moon", *map(str, arguments)]) == status
        captured = capsys.readouterr()
        return captured.err if status else captured.out

    return run


def test_the_almanac_table(moon):
    lines = moon("1974-01-08", "1974 January 9", "--theory", "j2").splitlines()
    assert "TT" in lines[0] and len(lines) == 5
    assert lines[3].split()[:5] == ["1974-01-08T12:00:00", "2442056.00000000", "j2", "107", "27"]


def test_csv_and_json_agree_with_the_library(moon):
    options = (
        "2024-01-01",
        "2024-01-02",
        "--step",
        0.1,
        "--more-digits",
        "--distance",
        "--nutation",
        "--aberration",
    )
    rows = list(csv.DictReader(moon(*options, "--format", "csv").splitlines()))
    records = json.loads(moon(*options, "--format", "json"))
    assert len(rows) == len(records) == 11
    assert float(rows[-1]["distance_km"]) == records[-1]["distance_km"]
    assert records[-1]["declination_deg"] == pytest.approx(
        np.degrees(ephemeris("2024-01-02").declination), abs=1e-8
    )


@pytest.mark.parametrize("form", ["table", "csv", "json"])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--working"], "additive_Omega_arcsec"),
        (["--rectangular", "mean-1950"], "z"),
        (["--constants"], "alpha1"),
    ],
)
def test_the_other_modes_side_by_side(moon, options, expected, form):
    text = moon("1974-01-08", "--compare", "usno", "--format", form, *options)
    assert expected in text and "usno" in text and "modern" in text


def test_seconds_never_print_as_60():
    assert sexagesimal(np.radians(30 - 1e-9), "circle", 2) == "30 00 00.00"
    assert sexagesimal(2 * np.pi - 1e-12, "hours", 3) == "0 00 00.000"
    assert sexagesimal(-59.999 * ARCSEC, "signed", 2) == "-0 01 00.00"
    assert sexagesimal(3659.99999 * ARCSEC, "arcmin", 4) == "61 00.0000"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_a_parameter_file_from_notepad(tmp_path, encoding):
    (path := tmp_path / "月.toml").write_bytes(FILE.replace("\n", "\r\n").encode(encoding))
    series = read_theory(path, "j2").series["solar-longitude"]
    assert series.coefficient(l=2, F=-2) == -1.298
    assert series.coefficient(D=1) == pytest.approx(-125.155 * 0.0026 / 0.00251273, abs=0.002)


def test_a_mean_element_moves_the_arguments_that_contain_it(tmp_path):
    (path := tmp_path / "a").write_text(
        "[mean_elements]\nOmega = [933069.79, -6962911.23, 7.48, 0.008]"
    )
    new, old = (working(2442056, theory) for theory in (read_theory(path, "j2"), "j2"))
    moved = [(new[f"mean_{name}"] - old[f"mean_{name}"]) / ARCSEC for name in ("Omega", "F", "l")]
    assert moved == pytest.approx([10, -10, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FILE.replace("alpha1", "alpha"), "unknown key 'alpha'"),
        (FILE.replace("0.0026", '"x"'), "alpha1 is 'x'"),
        (FILE.replace("0.0026", "-1"), "alpha1 is -1"),
        (FILE.replace("0.0026", "0,0026"), "line 3"),
        (FILE.replace("solar-", "sun-"), "sun-longitude"),
        (FILE.replace("l = 2", "l = 2.5"), "l is 2.5"),
        ("[mean_elements]\nL = 3", "L is 3"),
        ("format = 2", "format 1"),
        pytest.param("#" * 1_000_001, "1 MB", id="large"),
    ],
)
def test_a_bad_parameter_file(moon, tmp_path, text, cause):
    (path := tmp_path / "a.toml").write_text(text, encoding="utf-8")
    (line,) = moon("1974-01-08", "--parameters", path, status=2).splitlines()
    assert cause in line and "a.toml" in line


@pytest.mark.parametrize(
    "arguments",
    [
        ["03/04/1974"],
        [],
        ["1975-01-01", "1974-01-01"],
        ["1974-01-01", "--step", 0],
        ["1974-01-01", "--parameters", "absent"],
    ],
)
def test_bad_input_gets_one_line(moon, arguments):
    assert len(moon(*arguments, status=2).splitlines()) == 1


def test_an_early_date_is_warned_of_once(capsys):
    assert main(["moon", "0700-02-29", "0701-02-28", "--calendar", "julian"]) == 0
    out, err = capsys.readouterr()
    assert "0700-02-29T00:00:00" in out and err.count("warning") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("interrupt", [True, False])
def test_a_long_table_streams_and_ends_quietly(interrupt):
    command = [
        sys.executable,
        "-m",
        "courseware.cli",
        "moon",
        "1900-01-01",
        "2100-01-01",
        "--step",
        "0.001",
    ]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"TT" in process.stdout.readline()
        if interrupt:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == (130 if interrupt else 0)


@pytest.mark.parametrize(
    ("stop", "rows", "warned"), [("2024-04-09", 1, True), ("2024-04-09T00:00Z", 2, False)]
)
def test_a_last_date_lost_between_time_scales_is_reported(capsys, stop, rows, warned):
    assert main(["moon", "2024-04-08T00:00Z", stop, "--step", "1", "--format", "csv"]) == 0
    captured = capsys.readouterr()
    assert len(captured.out.splitlines()) == 1 + rows
    assert ("69 s short" in captured.err) == warned


def test_an_unquoted_date_is_told_to_take_quotes(capsys):
    with pytest.raises(SystemExit):
        main(["moon", "1974", "January", "8.5"])
    assert "quotes" in capsys.readouterr().err


@pytest.mark.parametrize(
    "step",
    ["1h", "1 Hour", "60m", "3600s", "1/24", "1/24 d", "01:00", "1:00:00", "PT1H", "0.5h 30min"]
    + ["0.04166667", "0.04166666", "0.041666666666666664", "4.1666667e-2"],
)
def test_an_hour_as_people_write_it(capsys, step):
    assert main(["moon", "2024-01-01", "2024-01-11", "--step", step, "--format", "csv"]) == 0
    out, err = capsys.readouterr()
    dates = pd.to_datetime(pd.read_csv(io.StringIO(out))["date_tt"], format="%Y-%m-%dT%H:%M:%S")
    assert list(dates) == list(pd.date_range("2024-01-01", "2024-01-11", freq="h"))
    assert err == ""


@pytest.mark.parametrize(
    ("step", "seconds"),
    [("0.0005", "43.2"), ("29.53059", "2551442.976"), ("27.3217", "2360594.88"), ("0.33", "28512")]
    + [("0.501", "43286.4"), ("0.04170", "3602.88"), ("P1DT12H", "129600"), ("2w", "1209600")],
)
@pytest.mark.filterwarnings("error")
def test_any_other_step_is_taken_as_it_stands(step, seconds):
    assert step_seconds(step) == Fraction(seconds)


@pytest.mark.parametrize(("step", "seconds"), [("0.0417", 3600), ("0.333", 28800), ("6.94e-4", 60)])
def test_a_step_that_is_moved_noticeably_is_reported(step, seconds):
    with pytest.warns(UserWarning, match=f"exactly {seconds} s"):
        assert step_seconds(step) == seconds


@pytest.mark.parametrize(
    "step", ["1mo", "P1M", "1y", "1/0", "=-1", "nan", "inf", "1,5", "1 2", "1e-9", "", "9" * 999]
)
def test_a_bad_step(moon, step):
    flag = [f"--step{step}"] if step.startswith("=") else ["--step", step]
    (line,) = moon("2024-01-01", *flag, status=2).splitlines()
    assert "--step is" in line


@pytest.mark.parametrize(
    ("start", "step"), [("2024-01-01", "0.0005"), ("2024-01-01Z", "1m"), ("2024-01-01", "45s")]
)
def test_the_column_of_dates_has_one_format(moon, start, step):
    text = moon(start, "2024-01-01T01:00", "--step", step, "--format", "csv")
    dates = pd.read_csv(io.StringIO(text))["date_tt"]
    assert dates.str.len().nunique() == 1
    assert pd.to_datetime(dates).diff().nunique() == 1


def test_a_date_run_together_is_not_a_julian_date(moon):
    assert "ambiguous" in moon("740108", status=2)


def test_a_table_of_billions_says_how_long_before_it_starts():
    command = [sys.executable, "-m", "courseware.cli", "moon", "1900-01-01", "2100-01-01"]
    with subprocess.Popen(
        [*command, "--step", "1s"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        first = process.stdout.readline()
        process.stdout.close()
    assert re.match(rb"workbook: 6,311,433,601 dates will take about \d+ days", first)


@pytest.mark.parametrize(
    ("written", "seconds"),
    [
        ("1½h", 5400),
        ("1 1/2 hours", 5400),
        ("1½", 129600),
        ("1h30", 5400),
        ("10 min.", 600),
        ("1 day, 2:00:00", 93600),
        ("0 days 01:00:00", 3600),
    ],
)
def test_mixed_fractions_and_printed_timedeltas_as_steps(written, seconds):
    assert step_seconds(written) == seconds
