"""Answers as students write them, in a module for each chapter.

RIGHT holds correct answers that use a different method from the worked solution. SLIPS holds wrong
answers, each with part of the advice that it should get. SHORTCUTS has, for each exercise that
takes a function, an answer that only calls the library, or None if the library cannot do the task.
"""

import importlib
import pkgutil


class Later:
    """An answer that is slow to compute, so it is computed only when its test runs."""

    def __init__(self, make):
        self.make = make


def now(answer):
    return answer.make() if isinstance(answer, Later) else answer


_MODULES = [importlib.import_module(f"answers.{m.name}") for m in pkgutil.iter_modules(__path__)]
RIGHT = [row for module in _MODULES for row in getattr(module, "RIGHT", ())]
SLIPS = [row for module in _MODULES for row in getattr(module, "SLIPS", ())]
SHORTCUTS = {k: v for module in _MODULES for k, v in getattr(module, "SHORTCUTS", {}).items()}
