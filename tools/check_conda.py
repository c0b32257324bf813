"""Build environment.yml with micromamba, and run the notebooks as tests in it.

Needs a network. Does nothing if micromamba is not installed. Usage: python tools/check_conda.py
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(*command: str | Path) -> None:
    print("+", *command, flush=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(command, cwd=ROOT, env=environment, check=True)


def main() -> None:
    if not shutil.which("micromamba"):
        print("micromamba is not installed, so environment.yml was not tried.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "environment")
        run("micromamba", "create", "--quiet", "--yes", "--prefix", prefix, "-f", "environment.yml")
        run("micromamba", "run", "--prefix", prefix, "pytest", "-q", "notebooks")
    print("environment.yml builds, and runs the notebooks as tests.")


if __name__ == "__main__":
    main()
