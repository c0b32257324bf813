"""A line that appears when a check is taking long, and gives way to the verdict."""

import contextvars
import os
import threading
from typing import Any, Self

from IPython.display import display

from course_lib._support.console import printable

PATIENCE = 1.0
"""Seconds of work before the line appears."""

TEXT = "Checking… this takes a while. To stop it, interrupt the kernel with ■ in the toolbar."


class Notice:
    """A context. Like a progress bar, it is turned off by the variable TQDM_DISABLE=1."""

    def __init__(self) -> None:
        self._handle: Any = None
        # The context tells the kernel to which cell the line belongs.
        self._timer = threading.Timer(PATIENCE, contextvars.copy_context().run, [self._appear])

    def __enter__(self) -> Self:
        if not os.environ.get("TQDM_DISABLE"):
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()

    def _appear(self) -> None:
        self._handle = display(_Line(TEXT), display_id=True)

    def replace_with(self, result: Any) -> None:
        if self._handle:
            self._handle.update(result)
        else:
            display(result)


class _Line(str):
    """Text that is shown without its quotes."""

    def __repr__(self) -> str:
        return printable(str(self))
