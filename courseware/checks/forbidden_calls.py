"""Noticing that a student's function has the library do the exercise."""

import inspect
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from types import CodeType, FrameType, ModuleType
from typing import Any

from courseware.checks.attempt import attempt
from courseware.files import OUR_PACKAGES

CHAPTERS = ("courseware.chapters.", "courseware.retired.")


def advice(name: str) -> str:
    return (
        f"The values are right, but {name} did the work. "
        "The point of this exercise is to build it yourself, without the library's own."
    )


@contextmanager
def watching(barred: Sequence[Any]) -> Iterator[list[str]]:
    """Within this context, list each call by which a student's function reaches what is barred."""
    used: list[str] = []
    if not barred:
        yield used
        return
    # on_call runs at every call, and the hash of a code object is slow to compute. Its id is not.
    codes = {id(code): code for item in barred for code in _codes(item)}
    modules = tuple(f"{item.__name__}." for item in barred if isinstance(item, ModuleType))

    def on_call(frame: FrameType, event: str, _: Any) -> None:
        if event != "call" or used:
            return
        in_module = modules and f"{_module(frame)}.".startswith(modules)
        if (in_module or id(frame.f_code) in codes) and (name := _name_as_called(frame)):
            used.append(name)

    before = sys.getprofile()
    sys.setprofile(on_call)
    try:
        yield used
    finally:
        sys.setprofile(before)


def _module(frame: FrameType) -> str:
    return frame.f_globals.get("__name__", "")


def _name_as_called(barred: FrameType) -> str:
    """The outermost library function on the way here, or "" if the check itself made the call."""
    name = _name(barred)
    frame: FrameType | None = barred
    while frame and frame.f_code is not attempt.__code__:
        if _module(frame).startswith(CHAPTERS):
            return ""  # as a force that the check handed in may do
        if _module(frame).partition(".")[0] in OUR_PACKAGES:
            name = _name(frame)
        frame = frame.f_back
    return name if frame else ""


def _name(frame: FrameType) -> str:
    """A class stands for its __init__, which a dataclass makes under another name."""
    if frame.f_code.co_name == "__init__":
        return type(frame.f_locals.get("self")).__name__
    return frame.f_code.co_qualname.split(".<")[0]


def _codes(item: Any) -> Iterator[CodeType]:
    if isinstance(item, ModuleType):
        return
    if isinstance(item, type):
        members = vars(item).values()
        kinds = (property, cached_property, classmethod, staticmethod)
        for member in members:
            if inspect.isfunction(member) or isinstance(member, kinds):
                yield from _codes(member)
        return
    for holder in ("fget", "func", "__func__"):
        item = getattr(item, holder, item)
    code = getattr(inspect.unwrap(item), "__code__", None)
    if code is None:
        raise ValueError(f"without has {item!r}; give Python functions, classes or modules")
    yield code
