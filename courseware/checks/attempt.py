"""Calling a student's function, so that an error in it gives advice instead of a traceback."""

import copy
import traceback
from collections.abc import Callable, Mapping
from inspect import signature
from typing import Any

import numpy as np

from courseware.checks import formatting
from courseware.checks.verdict import wrong


def attempt(function: Callable[..., Any], arguments: Mapping[str, Any], case: bool = True) -> Any:
    """Return the function's result. If it raises an error, reject the answer and say at which line.

    With ``case``, the advice also lists the arguments.
    """
    values = [copy.copy(v) if isinstance(v, np.ndarray | list) else v for v in arguments.values()]
    try:
        signature(function).bind(*values)
    except TypeError:
        raise wrong(f"The function must take ({', '.join(arguments)}), in that order.") from None
    except ValueError:
        pass  # a built-in, which has no signature to read
    try:
        with np.errstate(all="ignore"):
            return function(*values)
    except (Exception, SystemExit) as error:
        line = students_line(error, function)
        at = f" at “{line}”" if line else ""
        stopped = f"Your code stopped{at}: {type(error).__name__}: {str(error).rstrip('.')}."
        tried = f"It was tried on {formatting.call(arguments)}." if case else ""
        raise wrong(" ".join(filter(None, [stopped, _suggestion(error, line), tried]))) from None


def students_line(error: BaseException, function: Any) -> str:
    """The text of the last line that ran in the function's own notebook or module."""
    namespace = getattr(function, "__globals__", None)
    steps = traceback.walk_tb(error.__traceback__)
    own = [(frame, number) for frame, number in steps if frame.f_globals is namespace]
    if not own:
        return ""
    return traceback.StackSummary.extract(iter(own[-1:]))[0].line or ""


def _suggestion(error: BaseException, line: str) -> str:
    if isinstance(error, TypeError) and "^" in str(error) + line:
        return "In Python a power is **, not ^."
    if isinstance(error, NameError) and error.name:
        return f"Work {error.name} out inside the function, or import it."
    return ""
