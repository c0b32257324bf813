"""A folder has one JupyterLab, and must be one in which work can be saved."""

import errno
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from book import ROOT
from jupyter_core.paths import jupyter_runtime_dir

from courseware.cli import jupyterlab

OFFLINE = "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"


def test_a_second_open_waits_for_the_first_and_a_killed_one_is_forgotten(
    workbook, tmp_path, monkeypatch
):
    for name in ("RUNTIME", "CONFIG", "DATA"):
        monkeypatch.setenv(f"JUPYTER_{name}_DIR", str(tmp_path / name))
    monkeypatch.setattr(jupyterlab, "become", lambda *_: pytest.fail("a second server was started"))
    monkeypatch.setattr(jupyterlab.webbrowser, "open", (opened := []).append)
    folder = tmp_path / "my 授業"
    workbook("handout", folder / "week 1", "--chapters", "0")
    command = [sys.executable, "-m", "courseware.cli", "open", folder, "--no-browser", OFFLINE]
    first = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL)
    try:
        while not list(tmp_path.glob("RUNTIME/*.lock")):
            assert first.poll() is None
            time.sleep(0.05)
        time.sleep(0.5)
        said = workbook("open", folder)
        (record,) = tmp_path.glob("RUNTIME/jpserver-*.json")
        server = json.loads(record.read_text())
        assert f"{server['url']}lab/tree/" in said
        assert server["token"] in said
        assert "/lab/tree/week%201/00-" in workbook("open", folder / "week 1", "--no-browser")
        assert len(opened) == 1
        assert server["token"] not in opened[0]
    finally:
        first.kill()
        first.wait()
    assert record.exists()
    (tmp_path / "RUNTIME/jpserver-1.json").write_text('{"root_d')
    assert not jupyterlab.reuse(folder, "", [])


def test_a_server_that_never_answers_gets_advice(workbook, tmp_path, monkeypatch):
    monkeypatch.setattr(jupyterlab, "_try_lock", lambda folder: False)
    monkeypatch.setattr(jupyterlab, "STARTUP_TIMEOUT", -1)
    assert "does not answer" in workbook("open", tmp_path / "mine", status=2)


@pytest.mark.parametrize("variable", ["HOME", "XDG_DATA_HOME", "JUPYTER_DATA_DIR"])
def test_the_records_are_looked_for_where_jupyter_keeps_them(tmp_path, monkeypatch, variable):
    for name in ("JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv(variable, str(tmp_path))
    assert jupyterlab._runtime().resolve() == Path(jupyter_runtime_dir()).resolve()


def test_on_a_hub_no_server_is_started(workbook, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ada/")
    assert "running already" in workbook("open", tmp_path / "mine")


@pytest.mark.parametrize("number", [errno.EACCES, errno.EROFS])
def test_a_read_only_folder_gets_advice(workbook, tmp_path, monkeypatch, number):
    def refuse(path):
        raise OSError(number, os.strerror(number), str(path))

    workbook("handout", tmp_path / "class", "--chapters", "0")
    monkeypatch.setattr(Path, "touch", refuse)  # Permissions do not bind root, who may run this.
    assert "copy the folder to" in workbook("open", tmp_path / "class", status=2)
    for command in ("open", "handout"):
        assert f"{tmp_path} is read-only" in workbook(command, tmp_path / "a/b", status=2)
