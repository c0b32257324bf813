"""Converting an answer that carries a unit to the unit that the question asks for."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from course_lib._support import quantities, units
from course_lib._support.units import Unit
from courseware.checks.verdict import wrong

DAY, DEGREE, ARCSECOND = units.DAY.size, units.DEGREE.size, units.ARCSECOND.size

UNITS = {
    "": units.PURE,
    "m": units.METRE,
    "km": units.KM,
    "s": units.SECOND,
    "minutes": units.TIMES["min"],
    "hours": units.TIMES["hr"],
    "days": units.DAY,
    "years": units.TIMES["yr"],
    "rad": units.RADIAN,
    "°": units.DEGREE,
    "″": units.ARCSECOND,
    "mm/s": Unit("mm/s", "m/s", 1e-3),
    "m/s": Unit("m/s", "m/s", 1.0),
    "km/s": units.KM_PER_SECOND,
    "mm a year": Unit("mm/yr", "m/s", 1e-3 / units.YEAR),
    "m a day": Unit("m/day", "m/s", 1 / DAY),
    "km a day": Unit("km/day", "m/s", 1e3 / DAY),
    "nm/s²": Unit("nm/s**2", "m/s**2", 1e-9),
    "km/s²": units.KM_PER_SECOND_SQUARED,
    "°/day²": Unit("deg/day**2", "rad/s**2", DEGREE / DAY**2),
    "″ a century": Unit("arcsec/century", "rad/s", ARCSECOND / (100 * units.YEAR)),
    "solar masses": Unit("solMass", "kg", 1.98841e30),
}

Names = str | Sequence[str] | None
"""One of ``UNITS``, or one for each part of an answer. None means that the unit is not known."""


def require_known(names: Names) -> None:
    for name in [names] if isinstance(names, str) else names or ():
        if name not in UNITS:
            raise ValueError(f"answer_unit has {name!r}; choose from {', '.join(map(repr, UNITS))}")


def in_label(label: str) -> str | None:
    """The unit at the end of a label such as "the boost (m/s)"."""
    found = re.search(r"\(([^()]+)\)$", label)
    return found[1] if found and found[1] in UNITS else None


def has_unit(value: Any) -> bool:
    if isinstance(value, tuple | list):
        return any(map(has_unit, value))
    return quantities.quantity(value) is not None


def converted(value: Any, names: Names) -> Any:
    """The value as plain numbers in the named units. Anything without a unit is left as it is."""
    if names is None or not has_unit(value):
        return value
    is_list = isinstance(value, tuple | list)
    if not isinstance(names, str):
        if not is_list and not np.ndim(value):
            return converted(value, names[0])
        # Surplus parts are kept, so that the student is told how many are wanted.
        parts = zip(value, [*names, *[None] * len(value)], strict=False)
        return [converted(part, name) for part, name in parts]
    if is_list:
        return [converted(item, names) for item in value]
    given: Any = quantities.quantity(value)
    try:
        return units.plain_numbers("the answer", value, UNITS[names])
    except ValueError:
        wanted = f"a value in {UNITS[names].name}" if names else "a pure number"
        raise wrong(f"The answer is in {given.unit}, but the question asks for {wanted}.") from None
