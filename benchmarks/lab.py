"""JupyterLab as `workbook open` starts it, and Chromium, for the benchmarks that need a browser."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def chromium(playwright: Any) -> Any:
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@contextlib.contextmanager
def jupyterlab() -> Iterator[tuple[subprocess.Popen[bytes], dict[str, str]]]:
    """The server, and its own record of its url, token and root_dir."""
    with tempfile.TemporaryDirectory() as home:
        folders = {f"JUPYTER_{n}_DIR": f"{home}/{n}" for n in ("RUNTIME", "CONFIG", "DATA")}
        offline = "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
        command = [sys.executable, "-m", "courseware.cli", "open", f"{home}/work", "--no-browser"]
        server = subprocess.Popen(
            [*command, offline], env=os.environ | folders, stderr=subprocess.DEVNULL
        )
        try:
            while not (records := list(Path(home).glob("RUNTIME/jpserver-*.json"))):
                if server.poll() is not None:
                    sys.exit("JupyterLab did not start; run `workbook open` to see why")
                time.sleep(0.5)
            time.sleep(2)
            yield server, json.loads(records[0].read_text())
        finally:
            server.terminate()
            server.wait()
