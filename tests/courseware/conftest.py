import pytest

from courseware.cli import main
from courseware.copies import class_mode


@pytest.fixture(autouse=True)
def outside_any_class(tmp_path_factory, monkeypatch):
    for name in (class_mode.VARIABLE, "JUPYTERHUB_SERVICE_PREFIX"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path_factory.getbasetemp() / "runtime"))


@pytest.fixture
def workbook(capsys):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return "".join(capsys.readouterr())

    return run
