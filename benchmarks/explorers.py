"""Time an explorer's response to a control, and compare it with rebuilding the whole figure.

The rebuild does what ipywidgets' ``interact`` does, at the same resolution. It makes a pyplot
figure, draws the same scene with matplotlib's own text in place of our cached labels, and encodes
it as the inline backend does. It shares our cached trajectories, which is to its advantage.
Each time is a median over moves of every control to values that have not yet been shown.
"""

import statistics
import sys
import time
from typing import Any
from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
from IPython.core.pylabtools import print_figure
from matplotlib.text import Text

from courseware import EXPLORERS
from courseware.drawing.labels import Label
from courseware.drawing.style import styled
from courseware.explorers.explorer import ExplorerSpec
from courseware.explorers.painter import DENSITY, PAGE_DPI

TARGET = 10
"""The ratio of the two times that the median explorer should reach."""


def rebuild(spec: ExplorerSpec, settings: dict[str, Any]) -> None:
    with styled(), patch.object(Label, "draw", Text.draw):
        figure = plt.figure(figsize=spec.size, dpi=PAGE_DPI * DENSITY, layout="constrained")
        spec.scene(figure)(**settings)
        print_figure(figure, "png", bbox_inches="tight")
        plt.close(figure)


def new_values(widget: Any) -> list[Any]:
    if isinstance(widget.value, bool):
        return [not widget.value]
    if hasattr(widget, "options"):
        return [option for option in widget.options if option != widget.value]
    steps = np.linspace(0, (widget.max - widget.min) / widget.step, 6)[1:-1].round()
    return [value for value in widget.min + widget.step * np.unique(steps) if value != widget.value]


def measure(spec: ExplorerSpec) -> tuple[float, float]:
    explorer, ours, theirs = spec(), [], []
    for widget in explorer.controls.values():
        for value in new_values(widget):
            start = time.perf_counter()
            widget.value = value
            middle = time.perf_counter()
            if not explorer.message:
                rebuild(spec, explorer._settings())
                ours.append(middle - start)
                theirs.append(time.perf_counter() - middle)
        explorer.reset()
    return 1e3 * statistics.median(ours), 1e3 * statistics.median(theirs)


def main(names: list[str]) -> None:
    plt.switch_backend("agg")
    print(f"{'explorer':24}{'move, ms':>10}{'rebuild, ms':>13}{'ratio':>7}")
    ratios = []
    for name in names or EXPLORERS:
        ours, theirs = measure(EXPLORERS[name])
        ratios.append(theirs / ours)
        print(f"{name:24}{ours:10.0f}{theirs:13.0f}{theirs / ours:7.1f}", flush=True)
    print(f"the median ratio is {statistics.median(ratios):.1f}, and the target {TARGET}")


if __name__ == "__main__":
    main(sys.argv[1:])
