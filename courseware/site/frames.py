"""Recording the explorers into the site's folder, in parallel, if they have changed.

The first line of a recording is a fingerprint of its sources, so the file is its own cache.
"""

import gc
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

HEADING = "// Recorded from "
MAX_WORKERS = 8

GC_THRESHOLD = 50_000
"""Allocations between garbage collections. At the default, 700, they take 8 % of the time."""


def record_all(names: list[str], folder: Path) -> None:
    from courseware.site.replay.fingerprint import fingerprints

    folder.mkdir(parents=True, exist_ok=True)
    for path in folder.glob("*.js"):
        if path.stem not in names and _first_line(path).startswith(HEADING):
            for suffix in (".js", ".html", ".png"):
                path.with_suffix(suffix).unlink(missing_ok=True)
    headings = {name: f"{HEADING}{digest}\n" for name, digest in fingerprints(names).items()}
    stale = [name for name in names if _first_line(folder / f"{name}.js") != headings[name]]
    print(f"Explorers: {len(stale)} to record, {len(names) - len(stale)} unchanged.", flush=True)
    if not stale:
        return
    workers = min(os.cpu_count() or 1, MAX_WORKERS, len(stale))
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _set_up_worker)
    try:
        jobs = [pool.submit(_record, name, headings[name], folder) for name in stale]
        for done, job in enumerate(as_completed(jobs), start=1):
            print(f"{done:4} of {len(stale)}  {job.result()}", flush=True)
    except BrokenProcessPool:
        raise ValueError("a recording was interrupted; run this again to continue") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _set_up_worker() -> None:
    """A worker shows no progress bar of its own, and no traceback after Ctrl+C."""
    gc.set_threshold(GC_THRESHOLD)
    os.environ["TQDM_DISABLE"] = "1"
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _record(name: str, heading: str, folder: Path) -> str:
    from courseware import EXPLORERS
    from courseware.site.replay import recording

    try:
        contents = recording.record(EXPLORERS[name])
    except ValueError as fault:
        raise ValueError(f"the explorer {name!r}: {fault}") from None
    text = heading + recording.script(name, contents)
    draft = folder / f"{name}.draft"  # A partial file must never be used as a recording.
    draft.write_text(text, encoding="utf-8", newline="\n")
    draft.replace(folder / f"{name}.js")
    return f"{name}: {len(contents['frames'])} frames, {len(text) // 1000} kB"


def _first_line(path: Path) -> str:
    if not path.exists():
        return ""
    with path.open(encoding="utf-8", errors="replace") as file:
        return file.readline()
