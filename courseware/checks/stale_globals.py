"""Finding variables that a student's function reads from the notebook instead of computing them.

A line copied from the chapter runs without error inside a function, because its ``eta`` or ``r``
still exists from an earlier cell. Constants and the student's helper functions are not reported.
"""

import dis
import inspect
import re
from collections.abc import Collection, Iterator
from functools import partial
from numbers import Real
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from course_lib.orbit import EARTH_RADIUS, MU_EARTH, Elements
from courseware.checks import formatting
from courseware.checks.parse_answer import is_sympy

SYMBOLS = re.compile(r"[A-Za-z]1?|eta|psi|xi|beta|argp|raan|omega|dv|da|(sin|cos|tan)_?\w{1,4}")
"""The book's names for quantities that differ from orbit to orbit."""

DEGREE = np.pi / 180
KNOWN_CONSTANTS = (
    *(np.pi, 2 * np.pi, 4 * np.pi**2, np.pi / 2, np.sqrt(2)),
    *(DEGREE, 1 / DEGREE, DEGREE / 3600, 3600 / DEGREE, 1296000),
    *(86400, 86164, 365.25, 365.25 * 86400, 36525, 2415020, 2451545),
    *(MU_EARTH, EARTH_RADIUS),
)
"""Constants of geometry, time and the Earth. These are accepted under any name."""

ROUND_FIGURES = 2
"""A number with at most this many significant figures is taken to be typed, not computed."""

STEP_NAMES = ("h", "s", "d")
LARGEST_STEP = 0.002
"""A small round number under one of these names is the step of a numerical derivative."""


def advice(function: Any, arguments: str, symbols: Collection[str], constants: str) -> str:
    """What to tell the student, if anything. ``symbols`` are those that differ between cases."""
    found = dict(_external_names(function, set()))
    names = sorted(
        name
        for name, value in found.items()
        if name not in constants.split() and _is_stale(name, value, symbols)
    )
    if not names:
        return ""
    them = "them" if len(names) > 1 else "it"
    return (
        f"Your function takes {formatting.listed(names)} from the notebook, "
        "where an earlier cell left "
        f"{them}, and not from its arguments ({', '.join(arguments.split())}). "
        f"Work {them} out inside the function."
    )


def _is_stale(name: str, value: Any, symbols: Collection[str]) -> bool:
    if isinstance(value, Elements) or is_sympy(value):
        return not callable(value) or hasattr(value, "free_symbols")
    if not _is_numeric(value):
        return False
    if name in STEP_NAMES and np.ndim(value) == 0 and 0 < value < LARGEST_STEP and _is_round(value):
        return False
    if name in symbols:
        return True
    if name.isupper() and len(name) > 1:
        return False
    if np.ndim(value):
        return True
    if np.isclose(value, KNOWN_CONSTANTS, rtol=1e-4, atol=0).any():
        return False
    if isinstance(value, int):
        return False  # usually a number of steps
    return bool(SYMBOLS.fullmatch(name)) or not _is_round(value)


def _is_round(value: float) -> bool:
    return float(f"{value:.{ROUND_FIGURES}g}") == value


def _is_numeric(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "iuf"
    if isinstance(value, tuple | list):
        return bool(value) and all(isinstance(item, Real) for item in value)
    return isinstance(value, Real) and not isinstance(value, bool)


def _external_names(function: Any, seen: set[int]) -> Iterator[tuple[str, Any]]:
    """Each outside variable read by the function, or by a helper from the same notebook."""
    function = _unwrapped(function)
    if not isinstance(function, FunctionType) or id(function) in seen:
        return
    seen.add(id(function))
    namespace = function.__globals__
    read = {name: namespace[name] for name in _global_names(function.__code__) if name in namespace}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        read[name] = _contents(cell)
    for name, parameter in inspect.signature(function).parameters.items():
        if not _is_typed_list(parameter.default, namespace):
            read[name] = parameter.default
    for name, value in read.items():
        yield name, value
        if getattr(_unwrapped(value), "__globals__", None) is namespace:
            yield from _external_names(value, seen)


def _is_typed_list(default: Any, namespace: dict[str, Any]) -> bool:
    """Whether a default was typed in the signature, as in ``weights=(1, 2, 2, 1)``."""
    return isinstance(default, tuple | list) and all(
        default is not value for value in namespace.values()
    )


def _unwrapped(function: Any) -> Any:
    """The function inside a partial, a method, np.vectorize or a decorator."""
    if isinstance(function, partial):
        return _unwrapped(function.func)
    if isinstance(function, np.vectorize):
        return _unwrapped(function.pyfunc)
    if inspect.ismethod(function):
        return _unwrapped(function.__func__)
    return inspect.unwrap(function) if inspect.isroutine(function) else function


def _contents(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # not yet assigned
        return None


def _global_names(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            yield step.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)
