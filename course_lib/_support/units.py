"""The unit in which each argument is wanted, and turning what is given into plain numbers in it.

Parts III and IV use km and seconds. Parts I and II take any consistent units, so there the unit
wanted is that of the orbit: see ``Units``.
"""

import itertools
import math
import warnings
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.quantities import Quantity, is_plain, quantity, unmasked

LENGTHS = {"km": 1e3, "m": 1.0, "au": 149_597_870_700.0, "cm": 0.01}
"""In metres."""

TIMES = {"s": 1.0, "min": 60.0, "hr": 3600.0, "day": 86400.0, "yr": 31_557_600.0}
TIMES |= {"kyr": 1e3 * TIMES["yr"], "Myr": 1e6 * TIMES["yr"], "Gyr": 1e9 * TIMES["yr"]}
"""In seconds."""

CUSTOMARY = (("km", "s"), ("m", "s"), ("au", "day"), ("au", "yr"))

WELL_KNOWN_MU = {
    # In km³/s², to four figures, from JPL's DE440. A plain mu near one of these, in customary
    # units, shows which they are.
    "Earth": 3.986e5,
    "Earth and Moon": 4.035e5,
    "Sun": 1.327e11,
    "Moon": 4.903e3,
    "Mercury": 2.203e4,
    "Venus": 3.249e5,
    "Mars": 4.283e4,
    "Jupiter": 1.267e8,
    "Saturn": 3.794e7,
    "Uranus": 5.795e6,
    "Neptune": 6.837e6,
}
NEAR = 4e-3

SMALLEST_ORBIT = 1e6
"""Metres. A smaller one would be inside any of those bodies, so its mu is like theirs by chance."""

SAME = 1e-8
"""Libraries differ by this fraction in their astronomical unit."""


class Unit(NamedTuple):
    """``size`` is one of it in the SI unit ``si``."""

    name: str
    si: str
    size: float


PURE = Unit("", "m/m", 1.0)
RADIAN = Unit("rad", "rad", 1.0)
DEGREE = Unit("deg", "rad", math.pi / 180)
ARCSECOND = Unit("arcsec", "rad", math.pi / 648000)
RADIAN_PER_SECOND = Unit("rad/s", "rad/s", 1.0)
SECOND = Unit("s", "s", 1.0)
DAY = Unit("day", "s", 86400.0)
KM = Unit("km", "m", 1e3)
KM_PER_SECOND = Unit("km/s", "m/s", 1e3)
KM_PER_SECOND_SQUARED = Unit("km/s**2", "m/s**2", 1e3)
KM_CUBED_PER_SECOND_SQUARED = Unit("km**3/s**2", "m**3/s**2", 1e9)
SQUARE_METRES_PER_KG = Unit("m**2/kg", "m**2/kg", 1.0)


class Kind(NamedTuple):
    """A length to one power, times a time to another. ``form`` writes its unit."""

    length: int
    time: int
    form: str

    def unit(self, length: Unit, time: Unit) -> Unit:
        size = length.size**self.length * time.size**self.time
        return Unit(self.form.format(length.name, time.name), self.form.format("m", "s"), size)


LENGTH = Kind(1, 0, "{0}")
TIME = Kind(0, 1, "{1}")
SPEED = Kind(1, -1, "{0}/{1}")
ACCELERATION = Kind(1, -2, "{0}/{1}**2")
POTENTIAL = Kind(2, -2, "{0}**2/{1}**2")
MU = Kind(3, -2, "{0}**3/{1}**2")


class Units:
    """The units of length and time of one orbit, either of which may be unknown.

    They are those that its arguments carried, or else those in which its plain ``mu`` is the GM of
    the Sun, the Moon or a planet. Nothing is worked out until a value with a unit arrives.
    """

    def __init__(
        self, mu: Any = None, length: Unit | None = None, time: Unit | None = None
    ) -> None:
        self.mu = mu
        self._carried = length, time

    @cached_property
    def known(self) -> tuple[Unit | None, Unit | None]:
        return self._carried if any(self._carried) else _recognised(self.mu)

    def with_mu(self, mu: Any) -> Any:
        """The same units, with another mu. An orbit takes the result as its ``mu``."""
        return Units(mu, *self._carried)

    def for_same_lengths(self, mu: Any) -> Any:
        """A new mu for an orbit that keeps its a. One with a unit must suit that of a."""
        given = _first_quantity(mu)
        length, time = self.known
        if not given or not length:
            return mu
        size = _size(given, MU.unit(KM, SECOND).si)
        fitting = (one for one in map(_time, TIMES) if _same(size, MU.unit(length, one).size))
        return Units(mu, length, next(fitting, time))

    def of(self, *kinds: Kind) -> "InUnits":
        """What to ask ``_checks`` for: a value of any one of these kinds, in these units."""
        return InUnits(self, kinds)

    def unit(self, kind: Kind) -> Unit | None:
        length, time = self.known
        if (kind.length and not length) or (kind.time and not time):
            return None
        return kind.unit(length or KM, time or SECOND)


class InUnits(NamedTuple):
    units: Units
    kinds: tuple[Kind, ...]


Wanted = Unit | InUnits | None
"""None stands for whatever unit the value has, where the result does not depend on it."""


def plain_numbers(name: str, value: Any, wanted: Wanted) -> Any:
    """The value in the unit wanted, with no unit and no mask. Lists are taken item by item."""
    if is_plain(value):
        return value
    value = unmasked(name, value)
    if given := quantity(value):
        return _in_unit(name, given, wanted)
    if isinstance(value, np.datetime64):  # Among numbers, numpy would count it from 1970.
        raise ValueError(f"{name} is {value!r}, a date; for a span of time, subtract the start")
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        return plain_numbers(name, array.tolist() if array.dtype.kind == "O" else array, wanted)
    if isinstance(value, str | bytes | memoryview) or not isinstance(value, Sequence):
        return value
    if wanted is None:
        wanted = _own_unit(_first_quantity(value))
    return [plain_numbers(name, item, wanted) for item in value]


def _in_unit(name: str, given: Quantity, wanted: Wanted) -> Any:
    numbers = unmasked(name, given.numbers)
    if wanted is None or given.unit in ("", "dimensionless"):
        return numbers
    if isinstance(wanted, InUnits):
        wanted = _unit_of_orbit(name, given, wanted)
    size = _size(given, wanted.si)
    if size is None:
        needed = f"in {wanted.name}" if wanted.name else "as a pure number"
        mend = given.mend.format(name=_as_code(name), unit=wanted.name)
        raise ValueError(
            f"{name} is in {given.unit}, but is wanted {needed}; check the order of the "
            f"arguments, and give a value for which {mend} works"
        )
    if math.isclose(size, wanted.size, rel_tol=SAME):
        return numbers
    return np.asarray(numbers, dtype=float) * (size / wanted.size)


def _size(given: Quantity, si: str) -> float | None:
    """The given unit in SI. A rate may have radians in it or not, but a hertz is a whole turn."""
    if "Hz" in given.unit or "hertz" in given.unit:
        return None
    spellings = [si]
    if "s" in si:
        spellings += [f"rad**{power}*{si}" for power in (-1, 1, 2)]
    return next(filter(None, map(given.size_in, spellings)), None)


def _unit_of_orbit(name: str, given: Quantity, wanted: InUnits) -> Unit:
    units = wanted.units
    fitting = [kind for kind in wanted.kinds if _size(given, kind.unit(KM, SECOND).si)]
    kind = (fitting or wanted.kinds)[0]
    usual = kind.unit(KM, SECOND)
    if not fitting:
        return usual  # It is then refused as being of the wrong kind.
    if unit := units.unit(kind):
        return unit

    # A value in the customary units for what we do know is probably right as it stands.
    length = units.known[0] or KM
    customary = (pair for pair in _customary() if _same(pair[0].size, length.size))
    for unit in (kind.unit(*pair) for pair in customary):
        if units.mu is not None and given.chosen and _same(_size(given, unit.si), unit.size):
            warnings.warn(
                f"{name} is in {given.unit}, and mu, which has no unit, is assumed to suit that; "
                "give mu its unit, or give plain numbers",
                stacklevel=5,
            )
            return unit
    raise ValueError(
        f"{name} has a unit, {given.unit}, but those of the orbit are not known. Give plain "
        f"numbers in the units of a and mu: for km and s, "
        f"{given.mend.format(name=_as_code(name), unit=usual.name)}"
    )


def units_of(mu: Any, length: Any, speed: Any = None) -> Units:
    """The units that mu shares with an orbit's a, or with its r and v.

    ``mu`` may be the ``Units`` of another orbit, and is None if the call has none.
    """
    if isinstance(mu, Units):
        if all(mu.known) or (is_plain(length) and (speed is None or is_plain(speed))):
            return mu
        mu = mu.mu
    if is_plain(length) and (mu is None or is_plain(mu)) and (speed is None or is_plain(speed)):
        return Units(mu)
    of_mu, of_length, of_speed = map(_first_quantity, (mu, length, speed))
    if not of_mu and _is_well_known(mu, length):
        return Units(mu)
    return Units(mu, *_agreed(of_mu, of_length, of_speed))


def _is_well_known(mu: Any, length: Any) -> bool:
    """Whether a plain mu shows its units. An asteroid's GM in km³/s² may be the Sun's in au³/d²."""
    recognised, _ = _recognised(mu)
    own = _own_unit(_first_quantity(length), "m")
    if not recognised or not own or _same(own.size, recognised.size):
        return recognised is not None
    try:
        lengths = np.asarray(plain_numbers("a", length, own), dtype=float)
    except (TypeError, ValueError):
        return True  # It is refused later, under its own name.
    return bool(own.size * abs(lengths).max(initial=0) >= SMALLEST_ORBIT)


def require_same_length(orbit: Units, field: Units) -> None:
    """An orbit keeps the units that it was given, and a planet's field has its own."""
    theirs, _ = orbit._carried
    ours = field.known[0] if theirs else None
    if theirs and ours and not _same(theirs.size, ours.size):
        raise ValueError(
            f"elements has its lengths in {theirs.name}, and the field in {ours.name}; make the "
            f'orbit again with a.to("{ours.name}") and the field\'s mu'
        )


def _agreed(
    mu: Quantity | None, length: Quantity | None, speed: Quantity | None
) -> tuple[Unit | None, Unit | None]:
    """The units of length and time in which mu, or else the speed, needs no conversion."""
    own_length = _own_unit(length, "m")
    name, given, kind = ("mu", mu, MU) if mu else ("v", speed, SPEED)
    size = _size(given, kind.unit(KM, SECOND).si) if given else None
    if not given or not size:
        return own_length, None
    lengths = [own_length] if own_length else [_length(unit) for unit in LENGTHS]
    for pair in itertools.product(lengths, map(_time, TIMES)):
        if _same(size, kind.unit(*pair).size):
            return pair
    of_speed = _size(speed, "m/s") if speed else None
    if mu and own_length and of_speed and _same(size, own_length.size * of_speed**2):
        seconds = own_length.size / of_speed  # an unusual unit of time, but all three agree on it
        return own_length, Unit(f"({seconds:g} s)", "s", seconds)
    unit = kind.unit(own_length or KM, SECOND).name
    beside = f"a length in {own_length.name}" if own_length else "plain lengths"
    raise ValueError(
        f"{name} is in {given.unit}, which does not go with {beside}; give every argument in one "
        f"set of units, as with {given.mend.format(name=name, unit=unit)}"
    )


def _recognised(mu: Any) -> tuple[Unit | None, Unit | None]:
    try:
        values = np.asarray(mu, dtype=float)
    except (TypeError, ValueError):
        return None, None
    in_si = np.array(list(WELL_KNOWN_MU.values())) * KM_CUBED_PER_SECOND_SQUARED.size
    for pair in _customary():
        ratios = values[..., None] * MU.unit(*pair).size / in_si
        if values.size and (abs(ratios - 1) < NEAR).any(axis=-1).all():
            return pair
    return None, None


def _first_quantity(value: Any) -> Quantity | None:
    """What a value carries or, for a list, what the first of its items to have a unit does."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        value = value.tolist()
    if isinstance(value, list | tuple):
        return next(filter(None, map(_first_quantity, value)), None)
    if isinstance(value, np.ma.MaskedArray) and getattr(value, "unit", None) is None:
        value = value.data
    given = quantity(value)
    return given if given and given.unit not in ("", "dimensionless") else None


def _own_unit(given: Quantity | None, *kinds: str) -> Unit | None:
    """The unit that a value has, if it is of one of these kinds, by default a length or a speed."""
    for si in kinds or ("m", "m/s"):
        if given and (size := _size(given, si)):
            return Unit(given.unit, si, size)
    return None


def _customary() -> list[tuple[Unit, Unit]]:
    return [(_length(length), _time(time)) for length, time in CUSTOMARY]


def _length(name: str) -> Unit:
    return Unit(name, "m", LENGTHS[name])


def _time(name: str) -> Unit:
    return Unit(name, "s", TIMES[name])


def _same(size: float | None, other: float) -> bool:
    return size is not None and math.isclose(size, other, rel_tol=SAME)


def _as_code(name: str) -> str:
    return name if name.isidentifier() else "value"
