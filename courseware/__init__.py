"""The functions that the chapters call, and tools for writing your own; see docs/writing.md.

``show``, ``explore`` and ``check`` find a figure, an explorer or an exercise by its name.
Students' copies of the chapters contain those names, so a name is never changed or removed.
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = [
    "EXPLORERS",
    "Choice",
    "Curve",
    "Evidence",
    "Play",
    "Slider",
    "Toggle",
    "Verdict",
    "assessed",
    "check",
    "coasts",
    "derivation",
    "exercise",
    "explore",
    "explorer",
    "figure",
    "finding",
    "grade",
    "handle",
    "observations",
    "progress",
    "show",
    "table",
    "trial",
    "turnable",
]

# Each name is imported when it is first used, so that the command starts without matplotlib, and
# run.py can use this package before anything is installed.
_MODULES = {
    "Choice": "explorers.controls",
    "Curve": "checks.curves",
    "EXPLORERS": "explorers.explorer",
    "Evidence": "checks.finding",
    "Play": "explorers.motion",
    "Slider": "explorers.controls",
    "Toggle": "explorers.controls",
    "Verdict": "checks.verdict",
    "assessed": "checks.progress",
    "check": "checks.progress",
    "coasts": "drawing.maps",
    "derivation": "checks.derivation",
    "exercise": "checks.exercise",
    "explore": "explorers.explorer",
    "explorer": "explorers.explorer",
    "figure": "explorers.figure",
    "finding": "checks.finding",
    "grade": "checks.exercise",
    "handle": "explorers.motion",
    "observations": "datasets",
    "progress": "checks.progress",
    "show": "explorers.figure",
    "table": "tables",
    "trial": "checks.exercise",
    "turnable": "explorers.motion",
}

if TYPE_CHECKING:
    from courseware.checks.curves import Curve
    from courseware.checks.derivation import derivation
    from courseware.checks.exercise import exercise, grade, trial
    from courseware.checks.finding import Evidence, finding
    from courseware.checks.progress import assessed, check, progress
    from courseware.checks.verdict import Verdict
    from courseware.datasets import observations
    from courseware.drawing.maps import coasts
    from courseware.explorers.controls import Choice, Slider, Toggle
    from courseware.explorers.explorer import EXPLORERS, explore, explorer
    from courseware.explorers.figure import figure, show
    from courseware.explorers.motion import Play, handle, turnable
    from courseware.tables import table
else:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return importlib.import_module("course_lib").__version__
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
