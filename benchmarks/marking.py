"""Time and peak memory of `workbook mark` on a class, beside plain nbclient on the same notebooks.

The notebooks are chapters 00 to 05 in turn, with their solutions as the answers. Memory is that of
the program and its kernels together. Usage: python benchmarks/marking.py [NOTEBOOKS] [--no-plain]
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from courseware.copies import originals

CHAPTERS = range(6)
JOBS = 2
POLL_INTERVAL = 0.2  # seconds between readings of the memory

PLAIN = """
import sys, nbclient, nbformat
for path in sys.argv[1:]:
    nbclient.execute(nbformat.read(path, as_version=4), kernel_name="python3")
"""


def solved(number: int) -> originals.Notebook:
    notebook = originals.read(originals.chapter(number))
    cells = notebook["cells"]
    answers = [cell for cell in cells if originals.tagged(cell, "exercise")]
    solutions = [cell for cell in cells if originals.tagged(cell, "solution")]
    for answer, solution in zip(answers, solutions, strict=True):
        before, _, after = originals.source(answer).rpartition("check(")
        answer["source"] = f"{before}{originals.solution_code(solution)}check({after}"
    notebook["cells"] = [cell for cell in cells if cell not in solutions]
    return notebook


def megabytes(process: psutil.Process) -> float:
    total = 0
    with suppress(psutil.Error):
        for one in [process, *process.children(recursive=True)]:
            total += one.memory_info().rss
    return total / 1e6


def measure(commands: list[list[str]]) -> tuple[float, float]:
    """Seconds and megabytes, for Pythons that run side by side."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
    start = time.perf_counter()
    running = [
        psutil.Popen([sys.executable, *command], env=environment, stdout=subprocess.DEVNULL)
        for command in commands
    ]
    peak = 0.0
    while any(process.poll() is None for process in running):
        peak = max(peak, sum(map(megabytes, running)))
        time.sleep(POLL_INTERVAL)
    assert not any(process.wait() for process in running)
    return time.perf_counter() - start, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="?", type=int, default=40)
    parser.add_argument("--no-plain", action="store_true", help="leave out plain nbclient")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        paths = [Path(name, f"student-{k}.ipynb") for k in range(options.notebooks)]
        for k, path in enumerate(sorted(paths)):
            notebook = solved(CHAPTERS[k // JOBS % len(CHAPTERS)])  # the same mix for each job
            path.write_text(json.dumps(notebook), encoding="utf-8")
        output = Path(name, "marks.csv")
        command = ["-m", "courseware.cli", "mark", name, f"--output={output}", f"--jobs={JOBS}"]
        results = {"workbook mark": measure([command])}
        with output.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        assert {row["status"] for row in rows} == {"correct"}
        assert len({row["file"] for row in rows}) == len(paths)
        if not options.no_plain:
            shares = [map(str, sorted(paths)[k::JOBS]) for k in range(JOBS)]
            results["plain nbclient"] = measure([["-c", PLAIN, *share] for share in shares])
    print(f"{len(paths)} notebooks, {JOBS} at a time")
    print(f"{'':16}{'s':>7}{'s each':>8}{'peak MB':>9}")
    for title, (seconds, peak) in results.items():
        print(f"{title:16}{seconds:7.0f}{seconds / len(paths):8.1f}{peak:9.0f}")


if __name__ == "__main__":
    main()
