"""A notice that appears during a slow check, and is then replaced by the verdict."""

import contextvars
import os
import threading
from typing import Any, Self

from IPython.display import display

from course_lib._support.console import printable

DELAY = 1.0
"""Seconds before the notice appears."""

TEXT = "Checking… this takes a while. To stop it, interrupt the kernel with ■ in the toolbar."


class Notice:
    """A context manager. Like a progress bar, it is turned off by setting TQDM_DISABLE=1."""

    def __init__(self) -> None:
        self._handle: Any = None
        # The copied context tells the kernel which cell the notice belongs to.
        self._timer = threading.Timer(DELAY, contextvars.copy_context().run, [self._appear])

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
