"""Checks on arguments. Each error names the argument and its value, and says what to do.

Every number that a user gives passes through here. A value with a unit is converted to ``unit``,
or raises an error if it cannot be. A plain number is assumed to be in that unit already.
"""

import math
import reprlib
from numbers import Integral
from typing import Any

import numpy as np

from course_lib._support.arrays import ROUNDING, Array, cross, dot, norm
from course_lib._support.quantities import is_a, is_plain
from course_lib._support.units import LENGTH, MU, PURE, RADIAN, SPEED, Units, Wanted, plain_numbers


def require(ok: Any, name: str, value: Any, complaint: str) -> None:
    """Raise "<name> is <value>, <complaint>" for the first entry where ``ok`` is false.

    ``{value}`` in the complaint stands for that entry.
    """
    ok = np.asarray(ok)
    if np.count_nonzero(ok) == ok.size:  # for a few values, three times as fast as ok.all()
        return
    index = tuple(int(k) for k in np.argwhere(~ok)[0])
    bad_value = float(np.broadcast_to(value, ok.shape)[index])
    where = f" (at index {', '.join(map(str, index))})" if index else ""
    complaint = complaint.replace("{value}", str(bad_value))
    raise ValueError(f"{name}{where} is {bad_value}, {complaint}")


def finite(name: str, value: Any, unit: Wanted = PURE) -> Array:
    """The value as an array of floats, none of them NaN or infinite."""
    if type(value) is float and math.isfinite(value):
        return np.array(value)
    try:
        numbers = value if is_plain(value) else plain_numbers(name, value, unit)
    except RecursionError:
        numbers = "a list that holds itself"
    try:
        array = np.asarray(numbers)
        if array.dtype.kind not in "biufO" or value is None:
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        shown = reprlib.repr(value) if isinstance(value, list | tuple) else repr(value)
        raise ValueError(f"{name} is {shown}; give a real number or an array of them") from None
    is_finite = np.isfinite(array)
    if np.count_nonzero(is_finite) < array.size:
        require(is_finite, name, array, "not a finite number; check how it was computed")
    return array


def number(name: str, value: Any, unit: Wanted = PURE) -> float:
    """One finite number."""
    if type(value) is float and math.isfinite(value):
        return value
    array = finite(name, value, unit)
    if array.shape:
        raise ValueError(f"{name} has shape {array.shape}; give a single number")
    return float(array)


def whole(name: str, value: Any, least: int | None = 0, most: int | None = None) -> int:
    """The value as an int, if it is a whole number within the bounds."""
    is_whole = isinstance(value, Integral) and not isinstance(value, np.timedelta64)
    if not is_whole or (least is not None and int(value) < least):
        bound = "" if least is None else f", {least} or more"
        raise ValueError(f"{name} is {value!r}; give a whole number{bound}")
    if most is not None and abs(int(value)) > most:
        shown = reprlib.repr(value)
        raise ValueError(f"{name} is {shown}, past the limit of {most:,}; give a smaller number")
    return int(value)


def positive(name: str, value: Any, advice: str = "check its sign", unit: Wanted = PURE) -> Array:
    array = finite(name, value, unit)
    require(array > 0, name, array, f"not positive; {advice}")
    return array


def eccentricity(value: Any) -> Array:
    e = finite("eccentricity", value)
    advice = "outside [0, 1); only ellipses are handled, and an orbit with e ≥ 1 is unbound"
    require((e >= 0) & (e < 1), "eccentricity", e, advice)
    return e


def inclination(value: Any) -> Array:
    i = finite("inclination", value, RADIAN)
    require(i >= 0, "inclination", i, "outside [0, π]; make it positive and add π to both Ω and ω")
    advice = "outside [0, π]; angles are in radians, try np.radians({value})"
    require(i <= np.pi, "inclination", i, advice)
    return i


def semi_major_axis(value: Any, units: Units) -> Array:
    advice = "only bound orbits are handled, and they have a > 0"
    return positive("semi-major axis", value, advice, units.of(LENGTH))


def gravitational_parameter(units: Units) -> Array:
    advice = "give GM of the central body, in the units of the orbit"
    return positive("mu", units.mu, advice, units.of(MU))


def vectors(name: str, value: Any, unit: Wanted = PURE) -> Array:
    array = finite(name, value, unit)
    first_axis = array.ndim > 1 and len(array) == 3
    if first_axis and is_a(value, "skyfield", "Unit"):  # Skyfield's vectors are (3, ...).
        return np.moveaxis(array, 0, -1)
    if array.shape[-1:] != (3,):
        how = "by transposing it with .T" if first_axis else "as in (1, 2, 0)"
        raise ValueError(
            f"{name} has shape {array.shape}; give x, y and z along the last axis, {how}"
        )
    return array


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape to which the named arguments broadcast."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(
            f"these shapes do not broadcast: {listed}; give arrays of one length, or single values"
        ) from None


def together(shape: tuple[int, ...] = (), unit: Wanted = PURE, /, **values: Any) -> list[Array]:
    """Finite arrays, broadcast against each other and against orbits of the given shape."""
    arrays = {name: finite(name, value, unit) for name, value in values.items()}
    shape = common_shape(orbits=shape, **{name: array.shape for name, array in arrays.items()})
    return [a if a.shape == shape else np.broadcast_to(a, shape) for a in arrays.values()]


def r_and_v(r: Any, v: Any, units: Units | None, suffix: str = "") -> tuple[Array, Array]:
    """A position and a velocity, broadcast together. Without ``units``, they keep their own."""
    r = vectors(f"r{suffix}", r, units.of(LENGTH) if units else None)
    v = vectors(f"v{suffix}", v, units.of(SPEED) if units else None)
    common_shape(r=r.shape, v=v.shape)
    return np.broadcast_arrays(r, v)  # type: ignore[return-value]


def state(r: Any, v: Any, units: Units | None = None) -> tuple[Array, Array, Array]:
    """Position, velocity and r × v, for a state that defines an orbital plane."""
    r, v = r_and_v(r, v, units)
    require(dot(r, r) > 0, "|r|", 0.0, "so the body is at the centre; give a position outside it")
    h = cross(r, v)
    require(
        norm(h) > ROUNDING * norm(r) * norm(v),
        "the angular momentum |r × v|",
        norm(h),
        "so r is parallel to v (or v is zero) and the motion is a straight line with no orbital "
        "plane; give v a component perpendicular to r",
    )
    return r, v, h


def one_of(name: str, value: Any, choices: Any) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(map(repr, choices))}")
