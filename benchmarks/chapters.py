"""Time and peak memory of a fresh kernel running each chapter, beside one that runs nothing.

Linux and macOS only.
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
BYTES = 1 if sys.platform == "darwin" else 1024


def measure(notebook: nbformat.NotebookNode) -> tuple[float, float]:
    """Seconds and megabytes."""
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    start = time.perf_counter()
    NotebookClient(notebook, kernel_name="python3").execute()
    return time.perf_counter() - start, int(notebook.cells[-1].outputs[0].text) * BYTES / 1e6


def main() -> None:
    seconds, bare = measure(nbformat.v4.new_notebook())
    print(f"{'chapter':34}{'s':>6}{'MB':>6}{'× bare':>8}")
    print(f"{'a bare kernel':34}{seconds:6.1f}{bare:6.0f}")
    for path in sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb")):
        seconds, peak = measure(nbformat.read(path, as_version=4))
        print(f"{path.stem:34}{seconds:6.1f}{peak:6.0f}{peak / bare:8.1f}", flush=True)


if __name__ == "__main__":
    main()
