"""Converting a student's answer to an array of numbers, or explaining why that is not possible."""

import reprlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from courseware.checks import formatting
from courseware.checks.verdict import UNATTEMPTED, Rejected, wrong

NAN = "A nan comes from 0/0, the root of a negative number, or an arcsin or arccos of more than 1."
INFINITY = "That comes from a division by zero, or an overflow."
RESULT_FIELDS = ("root", "x", "y", "slope")
"""The attributes in which scipy's result objects keep their numbers."""


def is_blank(value: Any) -> bool:
    """Whether the value still contains the ... that the student should replace."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, tuple | list):
        return any(is_blank(item) for item in value)
    return value is ...


def is_sympy(value: Any) -> bool:
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def numbers(value: Any, wanted: str, subject: str = "The answer") -> Array:
    """The value as finite floats. The advice begins with ``subject`` and ends with ``wanted``."""
    if is_blank(value):
        raise Rejected(UNATTEMPTED)
    verb = "holds" if isinstance(value, tuple | list) else "is"
    for item in _items(value):
        if found := _fault(item):
            what, remedy = found
            raise wrong(f"{subject} {verb} {what}; wanted: {wanted}. {remedy}".strip())
    try:
        return validation.finite("the answer", value, None).squeeze()
    except ValueError:
        raise wrong(_not_finite(value, wanted, subject)) from None


def shaped(
    value: Any, shape: tuple[int, ...], parts: Sequence[str] = (), subject: str = "The answer"
) -> Array:
    """The value as finite floats, of this shape."""
    wanted = _wanted(shape, parts)
    found = numbers(value, wanted, subject)
    if found.shape != tuple(size for size in shape if size != 1):
        has = f"shape {found.shape}" if found.ndim > 1 else f"{found.size} value(s)"
        hint = " Transpose it." if found.ndim > 1 and found.shape[::-1] == shape else ""
        raise wrong(f"{subject} has {has}; wanted: {wanted}.{hint}")
    return found.reshape(shape)


def _wanted(shape: tuple[int, ...], parts: Sequence[str]) -> str:
    if not shape:
        return "a single number"
    if len(shape) == 1:
        return ", ".join(parts) or f"{shape[0]} numbers"
    of_parts = f", of {', '.join(parts)}" if parts else ""
    return f"an array of shape {shape}{of_parts}"


def _items(value: Any) -> Iterator[Any]:
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, tuple | list):
        for item in value:
            yield from _items(item)
    else:
        yield value


def _fault(item: Any) -> tuple[str, str] | None:
    """What the item is, if it cannot be real numbers, and what to do about it."""
    kind = type(item).__name__
    if item is None:
        return "None", "A function gives None when it has no return statement."
    if isinstance(item, str | bytes):
        return f"the text {reprlib.repr(item)}", "Give numbers alone, with no quotes or units."
    if isinstance(item, bool | np.bool_):
        return str(item), "Is there a comparison, such as ==, where a formula should be?"
    if is_sympy(item):
        return _sympy_fault(item)
    if isinstance(item, complex | np.ndarray | np.generic) and np.iscomplexobj(item):
        remedy = "A power of a negative number is complex in Python: check the sign under the root."
        return f"the complex number {np.ravel(item)[0]:.6g}", remedy
    if type(item).__module__.startswith("scipy."):
        field = next((name for name in RESULT_FIELDS if hasattr(item, name)), None)
        remedy = f"Take the number out of it, as in result.{field}." if field else ""
        return f"scipy's {kind} object", remedy
    if isinstance(item, Mapping | set | frozenset):
        return f"a {kind}", "Give the values alone, in order, in round brackets."
    if isinstance(item, Iterator):
        return f"a {kind}", "Put list(...) round it."
    if callable(item):
        return "a function", "Call it, and give what it returns."
    return None


def _sympy_fault(item: Any) -> tuple[str, str] | None:
    names = sorted(map(str, getattr(item, "free_symbols", ())))
    if names:
        remedy = f"Put numbers in for {formatting.listed(names)}."
        return f"the sympy expression {reprlib.repr(str(item))[1:-1]}", remedy
    if getattr(item, "is_real", True) is False:
        return f"the sympy number {item}, which is not a finite real one", ""
    return None


def _not_finite(value: Any, wanted: str, subject: str) -> str:
    if np.ma.is_masked(value):
        return f"{subject} has masked values; wanted: {wanted}."
    try:
        found = np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        if isinstance(value, tuple | list):
            return f"{subject} is {reprlib.repr(value)}, which makes no array; wanted: {wanted}."
        return f"{subject} is of the type {type(value).__name__}; wanted: {wanted}."
    verb = "holds" if found.ndim else "is"
    if np.isnan(found).any():
        return f"{subject} {verb} nan. {NAN}"
    if np.isinf(found).any():
        return f"{subject} {verb} inf. {INFINITY}"
    return f"{subject} is of the type {type(value).__name__}; wanted: {wanted}."
