"""Formatting numbers, lists and calls for the advice."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

MOST_LISTED = 12
"""For a longer array, only the first and last values are shown."""


def listed(names: Iterable[str]) -> str:
    """As in "eta, p and r"."""
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def short(value: Any, digits: int = 6) -> str:
    text = ", ".join(f"{number:.{digits}g}" for number in np.ravel(value))
    return f"({text})" if np.ndim(value) else text


def exactly(value: Any) -> str:
    """The value with every digit, so that a student can repeat the same case."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if callable(value):
        return f"<{' '.join((value.__doc__ or 'a test function').split()).rstrip('.')}>"
    if isinstance(value, list | tuple) and len(value) > MOST_LISTED:
        return f"<{len(value)} values from {exactly(value[0])} to {exactly(value[-1])}>"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(exactly, value))}]"
    return " ".join(repr(value).split())


def place(index: Sequence[int]) -> str:
    """A position in an array, in words, counting from 0 as numpy does."""
    if len(index) == 2:
        return f"in row {index[0]} and column {index[1]}, counting from 0"
    return f"at index {', '.join(map(str, index))}"


def call(arguments: Mapping[str, Any]) -> str:
    """As in "a = 1.5, mu = 1.0"."""
    return ", ".join(f"{name} = {exactly(value)}" for name, value in arguments.items())
