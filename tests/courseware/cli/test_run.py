"""run.py, with pip replaced by a recorder. tests/test_browser.py starts the real JupyterLab."""

import pytest

import run


@pytest.fixture
def pip(tmp_path, monkeypatch):
    class Pip:
        calls, status = [], 0

        def __call__(self, command, cwd):
            self.calls.append(command)
            if self.status is KeyboardInterrupt:
                raise KeyboardInterrupt
            return self.status

    (tmp_path / "pyproject.toml").write_text("one")
    (tmp_path / "pyvenv.cfg").touch()
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))
    monkeypatch.setattr(run, "runs", lambda *arguments: True)
    monkeypatch.setattr(run.subprocess, "call", recorder := Pip())
    return recorder


def test_it_installs_once_and_again_when_the_project_changes(pip):
    for extra in ("test", "", "test"):
        run.install(extra)
    assert [call[-1] for call in pip.calls] == [".[test]"]
    (run.ROOT / "pyproject.toml").write_text("two")
    run.install()
    assert len(pip.calls) == 2


@pytest.mark.parametrize("status", [KeyboardInterrupt, -9])
def test_an_interrupted_install_is_repaired(pip, status):
    pip.status = status
    with pytest.raises((KeyboardInterrupt, SystemExit)):
        run.install()
    pip.status = 0
    run.install()
    run.install()
    assert ["--ignore-installed" in call for call in pip.calls] == [False, True]


def test_a_failed_download_leaves_the_workbook_usable_offline(pip):
    run.install()
    pip.status = 1
    with pytest.raises(SystemExit, match="network"):
        run.install("test")
    run.install()
    assert len(pip.calls) == 2


def test_arguments_are_passed_on(pip, monkeypatch):
    monkeypatch.setattr(run, "hand_over", lambda arguments: arguments)
    assert run.main(["test", "-k", "kepler"]) == ["-m", "pytest", "-k", "kepler"]
    lab = run.main(["--port", "9999"])
    assert lab[-2:] == ["--port", "9999"]
    assert "--ServerApp.ip=127.0.0.1" in lab
    assert not any("token" in option for option in lab)
    assert "--ServerApp.ip=127.0.0.1" not in run.main(["--ip=::1"])


@pytest.mark.parametrize("user", [0, 1000])
def test_root_is_allowed_only_for_root(user, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: user, raising=False)
    assert ("--ServerApp.allow_root=True" in run.lab_command([])) == (user == 0)


def test_a_mistyped_task_is_named(pip):
    with pytest.raises(SystemExit, match="'tests' is neither"):
        run.main(["tests"])
    assert not pip.calls


@pytest.mark.parametrize(
    ("arguments", "root", "first", "last"),
    [
        ([], "workbook", "00-start-here.ipynb", None),
        (["notebooks/03.ipynb"], "workbook", "03.ipynb", "workbook/03.ipynb"),
        (["notebooks"], "workbook", "00-start-here.ipynb", "workbook"),
        (["pyproject.toml"], "", "pyproject.toml", "pyproject.toml"),
        (["edit"], "", "notebooks/00-start-here.ipynb", None),
        (["edit", "notebooks/03.ipynb"], "", "notebooks/03.ipynb", "notebooks/03.ipynb"),
    ],
)
def test_students_get_a_copy_and_authors_the_originals(
    pip, monkeypatch, arguments, root, first, last
):
    for name in ("notebooks", "workbook"):
        (run.ROOT / name).mkdir()
        (run.ROOT / name / "03.ipynb").touch()
    monkeypatch.setattr(run, "hand_over", lambda arguments: arguments)
    lab = run.main(arguments)
    assert f"--ServerApp.root_dir={run.ROOT / root}" in lab
    assert f"--LabApp.default_url=/lab/tree/{first}" in lab
    assert last is None or run.ROOT / lab[-1] == run.ROOT / last
    assert ("tools/make_own_copy.py" in pip.calls[-1]) == ("edit" not in arguments)
