"""A progress bar that appears only if the work is slow, and disappears when the work ends.

It is plain text, so a saved notebook stores no widget. The variable TQDM_DISABLE=1 turns it off.
"""

import sys
import time
from collections.abc import Collection, Iterator
from typing import Any, Self, TypeVar

Item = TypeVar("Item")

DELAY = 2.0  # seconds of work before the bar appears
BAR_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {remaining} to go"


class Progress:
    """A context manager. Call it with the amount of ``total`` that is done."""

    def __init__(self, title: str, total: float) -> None:
        self._title = title
        self._total = total
        self._due = time.monotonic() + DELAY
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __call__(self, done: float) -> None:
        if time.monotonic() < self._due:
            return
        done = min(done, self._total)
        if self._bar is None:
            from tqdm import tqdm

            # A notebook shows the standard error in red, as if something were wrong.
            stream = sys.stdout if "ipykernel" in type(sys.stdout).__module__ else sys.stderr
            self._bar = tqdm(
                desc=self._title,
                total=self._total,
                initial=done,
                file=stream,
                leave=False,
                bar_format=BAR_FORMAT,
            )
        elif done > self._bar.n:
            self._bar.update(done - self._bar.n)

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()


def tracked(items: Collection[Item], title: str) -> Iterator[Item]:
    """Yield the items, with a progress bar if the loop is slow."""
    with Progress(title, len(items)) as progress:
        for done, item in enumerate(items):
            progress(done)
            yield item
