"""Detecting that a student's function calls the library to do the exercise for it."""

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
def watching(forbidden: Sequence[Any]) -> Iterator[list[str]]:
    """Yield a list, and put in it the name of the first forbidden call that a student makes."""
    used: list[str] = []
    if not forbidden:
        yield used
        return
    # on_call runs at every call, and the hash of a code object is slow to compute. Its id is not.
    codes = {id(code): code for item in forbidden for code in _codes(item)}
    modules = tuple(f"{item.__name__}." for item in forbidden if isinstance(item, ModuleType))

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


def _name_as_called(innermost: FrameType) -> str:
    """The outermost library function on the stack, or "" if the check itself made the call."""
    name = _name(innermost)
    frame: FrameType | None = innermost
    while frame and frame.f_code is not attempt.__code__:
        if _module(frame).startswith(CHAPTERS):
            return ""  # for example, from a force that the check passed to the student
        if _module(frame).partition(".")[0] in OUR_PACKAGES:
            name = _name(frame)
        frame = frame.f_back
    return name if frame else ""


def _name(frame: FrameType) -> str:
    """The function's name, or for __init__ the name of its class."""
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
