import tomllib

import yaml
from book import ROOT


def test_conda_and_pip_ask_for_the_same_things():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *packages, through_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert set(packages) == {"pip", f"python{project['requires-python']}", *project["dependencies"]}
    assert through_pip == {"pip": ["-e ."]}
