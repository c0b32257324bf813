"""Reading the units and masks of values from other libraries, without importing them."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

_PLAIN = frozenset({float, int, bool, np.float64, np.int64})

_SKYFIELD = {
    # The attribute that holds the number, its unit, and that unit in SI.
    "Angle": ("radians", "rad", "rad", 1.0),
    "Distance": ("km", "km", "m", 1e3),
    "Velocity": ("km_per_s", "km/s", "m/s", 1e3),
}

_LABELS = {
    # The words in a unit that is only a text label, as in xarray: each SI unit, and the size in it.
    "rad radian radians": ("rad", 1.0),
    "deg degree degrees degrees_east degrees_north": ("rad", math.pi / 180),
    "arcsec arcsecond arcseconds": ("rad", math.pi / 648000),
    "s sec second seconds": ("s", 1.0),
    "min minute minutes": ("s", 60.0),
    "h hr hour hours": ("s", 3600.0),
    "d day days": ("s", 86400.0),
    "m meter meters metre metres": ("m", 1.0),
    "km kilometer kilometers kilometre kilometres": ("m", 1e3),
    "au": ("m", 149_597_870_700.0),
    "kg": ("kg", 1.0),
}
_WORDS = {word: meaning for words, meaning in _LABELS.items() for word in words.split()}

_NO_UNIT = ("", "-", "--", "---")
"""The tables of Horizons and VizieR have dashes over a column that has no unit."""

FINER_THAN_NANOSECONDS = ("ps", "fs", "as")
"""numpy overflows in comparing these steps of time with a second or a day."""


class Quantity(NamedTuple):
    """Numbers, and their unit as the user's library writes it.

    ``size_in("m/s")`` is the size of that unit in m/s, or None if it is not a speed. ``conversion``
    is the code that error messages suggest, with {name} and {unit} to fill in. ``chosen`` is false
    if the user did not choose the unit, as for a timedelta.
    """

    numbers: Any
    unit: str
    size_in: Callable[[str], float | None]
    conversion: str
    chosen: bool = True


def is_plain(value: Any) -> bool:
    """A fast test for ordinary numbers, arrays and lists. If false, the value may have a unit."""
    kind = type(value)
    if kind is np.ndarray:
        return value.dtype.kind not in "mO"
    if kind is list or kind is tuple:
        return _PLAIN.issuperset(map(type, value)) or all(map(is_plain, value))
    return kind in _PLAIN


def is_a(value: Any, library: str, name: str) -> bool:
    """isinstance, for a class of a library that need not be installed."""
    return any(
        kind.__name__ == name and kind.__module__.split(".")[0] == library
        for kind in type(value).__mro__
    )


def unmasked(name: str, value: Any) -> Any:
    """The value without its mask. Raises an error if any entry is masked."""
    mask = getattr(value, "mask", None)
    if not isinstance(mask, np.ndarray | np.bool_ | bool):
        return value
    if hidden := np.count_nonzero(mask):
        raise ValueError(
            f"{name} has masked entries ({hidden} of {np.size(mask)}), which cannot be used; "
            f"drop them, as in {name}[~{name}.mask], or fill them with {name}.filled(...)"
        )
    if isinstance(value, np.ma.MaskedArray) and getattr(value, "unit", None) is None:
        return value.data
    return getattr(value, "unmasked", value)


def quantity(value: Any) -> Quantity | None:
    """A value's numbers and unit, or None if it has no unit."""
    if isinstance(value, datetime.timedelta):
        return _seconds(value.total_seconds(), "{name}.total_seconds()")
    if is_a(value, "astropy", "TimeDelta"):
        return _seconds(value.sec, '{name}.to_value("{unit}")')
    kind_of_array = getattr(getattr(value, "dtype", None), "kind", None)
    if kind_of_array == "m":
        return _timedelta64(np.asarray(value))
    if kind_of_array == "M":  # pandas gives its dates a "unit", which is only their resolution
        return None
    if is_a(value, "ephem", "Angle"):
        return _fixed(float(value), "rad", "rad", 1.0, "float({name})")
    if is_a(value, "ephem", "Date"):
        return _fixed(float(value), "PyEphem's days from 1900", "", 1.0, "julian_date({name})")
    for kind, (attribute, unit, si, size) in _SKYFIELD.items():
        if is_a(value, "skyfield", kind):
            numbers = np.asarray(getattr(value, attribute))
            return _fixed(numbers, unit, si, size, f"{{name}}.{attribute}")._replace(chosen=False)
    if is_a(value, "xarray", "DataArray") or is_a(value, "xarray", "Variable"):
        return quantity(value.data) or _labelled(value.data, _label_in(value.attrs))
    if is_a(value, "pandas", "NDFrame"):  # Its attribute "unit" would be a row or a column.
        return _labelled(value.to_numpy(), _label_in(value.attrs))
    return _of_a_units_library(value)


def _label_in(attributes: Mapping[str, Any]) -> Any:
    return attributes.get("units", attributes.get("unit"))


def _fixed(numbers: Any, unit: str, si: str, size: float, conversion: str) -> Quantity:
    return Quantity(numbers, unit, {si: size}.get, conversion)


def _seconds(numbers: Any, conversion: str) -> Quantity:
    return _fixed(numbers, "s", "s", 1.0, conversion)._replace(chosen=False)


def _timedelta64(spans: Any) -> Quantity:
    if spans.dtype.kind != "m":
        spans = spans.astype("m8[ns]")
    step, _ = np.datetime_data(spans.dtype)
    if step in ("Y", "M", "generic"):
        return _fixed(
            spans, f"{spans.dtype}, of no fixed length", "", 1.0, '{name}.astype("m8[s]")'
        )
    if step in FINER_THAN_NANOSECONDS:
        spans = spans.astype("m8[ns]")
    return _seconds(spans / np.timedelta64(1, "s"), '{name} / np.timedelta64(1, "s")')


def _labelled(numbers: Any, label: Any) -> Quantity | None:
    if label is None or str(label) in _NO_UNIT:
        return None
    powers, size = _parse_label(str(label))

    def size_in(si: str) -> float | None:
        return size if powers == _parse_label(si)[0] else None

    return Quantity(numbers, str(label), size_in, "np.asarray({name}), after converting it")


def _parse_label(label: str) -> tuple[Counter[str] | None, float]:
    """The powers of the SI units in "km/s**2", "km s-2" and the like, and the size in SI."""
    powers: Counter[str] = Counter()
    size = 1.0
    factors = re.sub(r"\*\*|\^", "", label).replace("*", " ").replace("/", " / ").split()
    for before, factor in zip(["", *factors], factors, strict=False):
        if factor in ("/", "1"):
            continue
        word, exponent = re.findall(r"(.+?)(-?\d)?$", factor)[0]
        word = word.lower() if len(word) > 1 else word  # "Degrees" is known, but "M" is not.
        if word not in _WORDS:
            return None, 1.0
        power = int(exponent or 1) * (-1 if before == "/" else 1)
        si, size_of_word = _WORDS[word]
        powers[si] += power
        size *= size_of_word**power
    return powers, size


def _of_a_units_library(value: Any) -> Quantity | None:
    """astropy, pint, unyt and quantities can convert. For any other library, read the label."""
    unit = getattr(value, "unit", None)
    if unit is None:
        unit = getattr(value, "units", None)
    if unit is None or callable(getattr(unit, "__func__", None)):
        return None
    if is_a(unit, "astropy", "UnrecognizedUnit"):
        return _labelled(value.value, unit)
    method = "rescale" if hasattr(value, "rescale") else "to"
    if not hasattr(value, method) and not hasattr(value, "magnitude"):
        return _labelled(getattr(value, "value", value), unit)
    attribute = "magnitude" if hasattr(value, "magnitude") else "value"
    conversion = f'{{name}}.{method}("{{unit}}").{attribute}'

    def size_in(si: str) -> float | None:
        try:
            one, two = (_numbers(getattr(x * unit, method)(si)) for x in (1.0, 2.0))
        except Exception:  # Each library has its own error for a unit of another kind.
            return None
        return float(one) if math.isclose(two, 2 * one) else None  # None if it is logarithmic

    return Quantity(_numbers(value), str(unit).removeprefix("1.0 "), size_in, conversion)


def _numbers(value: Any) -> Any:
    return value.magnitude if hasattr(value, "magnitude") else value.value
