"""Starting JupyterLab. run.py uses this before anything is installed: standard library only."""

from __future__ import annotations

import errno
import hashlib
import http.client
import json
import os
import subprocess
import sys
import time
import urllib.request
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import quote

STARTUP_TIMEOUT = 60
"""Seconds to wait for a server that is starting."""

POLL_INTERVAL = 0.5
"""Seconds between checks on whether it has started."""

_locks: dict[Path, int] = {}
"""The folders that this process has locked, and the open files that hold the locks."""


def lab_arguments(folder: Path, first: str, options: list[str]) -> list[str]:
    """Python's arguments for opening one notebook. The user's options replace the defaults."""
    defaults = [
        ("127.0.0.1", "--ServerApp.ip", "--ip"),
        (str(folder), "--ServerApp.root_dir", "--notebook-dir"),
        ("courseware.cli.server_extension=True", "--ServerApp.jpserver_extensions"),
        (f"/lab/tree/{first}", "--LabApp.default_url"),
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        defaults.append(("True", "--ServerApp.allow_root", "--allow-root"))
    given = {option.split("=")[0] for option in options}
    ours = [f"{names[0]}={value}" for value, *names in defaults if given.isdisjoint(names)]
    return ["-m", "jupyterlab", *ours, *options]


def become(python: Path, arguments: list[str]) -> int:
    """Replace this process with that Python, which then handles Ctrl-C and the exit status."""
    os.environ["PATH"] = str(python.parent) + os.pathsep + os.environ.get("PATH", "")
    command = [str(python), *arguments]
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(python, command)
    process = subprocess.Popen(command)  # Windows has no exec.
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def reuse(folder: Path, first: str, options: list[str]) -> bool:
    """If a JupyterLab already serves the folder, show the user its address and return True.

    Otherwise lock the folder until this process ends. The lock survives ``become``.
    Raises TimeoutError if another process holds the lock and its server does not answer.
    """
    given = {option.split("=")[0] for option in options}
    if given & {"--ServerApp.root_dir", "--notebook-dir", "--help", "--version"}:
        return False
    folder = folder.resolve()
    deadline = time.monotonic() + STARTUP_TIMEOUT
    waiting = False
    while not (server := _serving(folder)):
        if _try_lock(folder):
            return False
        if time.monotonic() > deadline:
            raise TimeoutError(
                f"a JupyterLab was started on {folder} and does not answer; use its window, or "
                "stop it with Ctrl+C in its terminal and run this again"
            )
        if not waiting:
            print("Waiting for the JupyterLab that is starting on this folder.", flush=True)
        waiting = True
        time.sleep(POLL_INTERVAL)
    _show_address(server, folder / first, browser="--no-browser" not in given)
    return True


def _show_address(server: dict[str, Any], target: Path, browser: bool) -> None:
    root = Path(server["root_dir"]).resolve()
    address = f"{server['url']}lab/tree/{quote(target.relative_to(root).as_posix())}"
    token = f"?token={server['token']}" if server.get("token") else ""
    print(f"JupyterLab is already running on {root}, so no other is started. It is at")
    print(f"    {address}{token}", flush=True)
    if browser:
        # Jupyter's own page signs the browser in, and keeps the token off a command line.
        page = _runtime() / f"jpserver-{server.get('pid')}-open.html"
        webbrowser.open(page.resolve().as_uri() if page.exists() else address)


def _runtime() -> Path:
    """Where Jupyter records its running servers; as jupyter_core.paths.jupyter_runtime_dir."""
    if chosen := os.environ.get("JUPYTER_RUNTIME_DIR"):
        return Path(chosen)
    if chosen := os.environ.get("JUPYTER_DATA_DIR"):
        return Path(chosen, "runtime")
    if sys.platform == "darwin":
        return Path.home() / "Library/Jupyter/runtime"
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home(), "jupyter/runtime")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "jupyter/runtime")


def _serving(folder: Path) -> dict[str, Any] | None:
    """The record of a running server on the folder, or of a workbook server on a parent folder.

    Other servers on parent folders are ignored, because their Python may not have the workbook.
    """
    for record in _runtime().glob("jpserver-*.json"):
        try:
            server = json.loads(record.read_text(encoding="utf-8"))
            root = Path(server["root_dir"]).resolve()
            covers = root == folder or (root in folder.parents and _is_locked(root))
            if covers and _responds(server):
                return server
        except (OSError, ValueError, LookupError, TypeError, http.client.HTTPException):
            continue  # A server that was killed leaves its record behind.
    return None


def _responds(server: dict[str, Any]) -> bool:
    page = "api/status" if server.get("token") else "api"
    headers = {"Authorization": f"token {server.get('token', '')}"}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(
        urllib.request.Request(server["url"] + page, None, headers), timeout=5
    ) as reply:
        return bool({"started", "version"} & set(json.load(reply)))


def _is_locked(folder: Path) -> bool:
    if not _try_lock(folder):
        return True
    if folder in _locks:
        os.close(_locks.pop(folder))
    return False


def _try_lock(folder: Path) -> bool:
    """Try to lock a file that represents the folder. The lock ends when the process does."""
    if folder in _locks:
        return True
    name = hashlib.sha256(os.fsencode(os.path.normcase(folder))).hexdigest()[:16]
    try:
        _runtime().mkdir(mode=0o700, parents=True, exist_ok=True)
        file = os.open(_runtime() / f"workbook-{name}.lock", os.O_RDWR | os.O_CREAT, 0o600)
    except OSError:
        return True  # Without a lock, rely on Jupyter's own records.
    try:
        _lock(file)
    except OSError as error:
        os.close(file)
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    _locks[folder] = file
    return True


def _lock(file: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        os.set_inheritable(file, True)  # so that the lock survives os.execv
