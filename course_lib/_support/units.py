"""Converting arguments that have units to plain numbers.

Parts III and IV use km and seconds. Parts I and II accept any consistent units, so there an
argument is converted to the units of the orbit: see ``Units``.
"""

import itertools
import math
import warnings
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from course_lib._support.quantities import Quantity, is_plain, quantity, unmasked

# The gravitational parameters of well-known bodies, in km³/s², from JPL's DE440.
WELL_KNOWN_MU = {
    "Sun": 1.327e11, "Earth": 3.986e5, "Moon": 4.903e3, "Earth and Moon": 4.035e5,
    "Mercury": 2.203e4, "Venus": 3.249e5, "Mars": 4.283e4,
    "Jupiter": 1.267e8, "Saturn": 3.794e7, "Uranus": 5.795e6, "Neptune": 6.837e6,
}  # fmt: skip

MU_TOLERANCE = 4e-3
"""If a plain mu is this close to one of those in some customary units, those units are assumed."""

SMALLEST_ORBIT = 1e6
"""In metres. A smaller orbit would be inside all those bodies, so a match of mu is by chance."""

UNIT_TOLERANCE = 1e-8
"""Units that differ by less are taken as equal. Libraries differ this much in the au."""


class Unit(NamedTuple):
    """A unit that equals ``size`` times the SI unit ``si``."""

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

YEAR = 31_557_600.0  # seconds
METRES_IN = {"km": 1e3, "m": 1.0, "au": 149_597_870_700.0, "cm": 0.01}
SECONDS_IN = {"s": 1.0, "min": 60.0, "hr": 3600.0, "day": 86400.0, "yr": YEAR}
SECONDS_IN |= {"kyr": 1e3 * YEAR, "Myr": 1e6 * YEAR, "Gyr": 1e9 * YEAR}
LENGTHS = {name: Unit(name, "m", size) for name, size in METRES_IN.items()}
TIMES = {name: Unit(name, "s", size) for name, size in SECONDS_IN.items()}
METRE, AU = LENGTHS["m"], LENGTHS["au"]
CUSTOMARY = [(KM, SECOND), (METRE, SECOND), (AU, DAY), (AU, TIMES["yr"])]


class Kind(NamedTuple):
    """A physical dimension: the powers of length and time, and a template for its unit's name."""

    length: int
    time: int
    form: str

    def unit(self, length: Unit, time: Unit) -> Unit:
        size = length.size**self.length * time.size**self.time
        return Unit(self.form.format(length.name, time.name), self.si, size)

    @property
    def si(self) -> str:
        return self.form.format("m", "s")


LENGTH = Kind(1, 0, "{0}")
TIME = Kind(0, 1, "{1}")
SPEED = Kind(1, -1, "{0}/{1}")
ACCELERATION = Kind(1, -2, "{0}/{1}**2")
POTENTIAL = Kind(2, -2, "{0}**2/{1}**2")
MU = Kind(3, -2, "{0}**3/{1}**2")


class Units:
    """The units of length and time of one orbit, either of which may be unknown.

    They are the units that its arguments had. If those were plain numbers, they are the units in
    which ``mu`` is the GM of the Sun, the Moon or a planet; these are found only when needed.
    """

    def __init__(
        self, mu: Any = None, length: Unit | None = None, time: Unit | None = None
    ) -> None:
        self.mu = mu
        self._carried = length, time

    @cached_property
    def known(self) -> tuple[Unit | None, Unit | None]:
        return self._carried if any(self._carried) else _units_implied_by(self.mu)

    def for_new_mu(self, mu: Any) -> "Units":
        """The units after mu is replaced. The orbit keeps its a, and so its unit of length."""
        given = _first_quantity(mu)
        length, time = self.known
        if not given or not length:
            return units_of(mu, None)
        size = _size_in_si(given, MU.si)
        fitting = (one for one in TIMES.values() if _same(size, MU.unit(length, one).size))
        return Units(mu, length, next(fitting, time))

    def of(self, *kinds: Kind) -> "InUnits":
        """The unit to pass to ``validation``, for a value of any one of these kinds."""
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
"""The unit to convert to. None keeps the value's own unit, for results that do not depend on it."""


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
    size = _size_in_si(given, wanted.si)
    if size is None:
        needed = f"in {wanted.name}" if wanted.name else "as a pure number"
        conversion = given.conversion.format(name=_as_code(name), unit=wanted.name)
        raise ValueError(
            f"{name} is in {given.unit}, but is needed {needed}; check the order of the "
            f"arguments, and give a value for which {conversion} works"
        )
    if math.isclose(size, wanted.size, rel_tol=UNIT_TOLERANCE):
        return numbers
    return np.asarray(numbers, dtype=float) * (size / wanted.size)


def _size_in_si(given: Quantity, si: str) -> float | None:
    """The size of the given unit in SI. Radians in a rate are ignored; hertz are not accepted."""
    if "Hz" in given.unit or "hertz" in given.unit:
        return None
    spellings = [si]
    if "s" in si:
        spellings += [f"rad**{power}*{si}" for power in (-1, 1, 2)]
    return next(filter(None, map(given.size_in, spellings)), None)


def _unit_of_orbit(name: str, given: Quantity, wanted: InUnits) -> Unit:
    units = wanted.units
    fitting = [kind for kind in wanted.kinds if _size_in_si(given, kind.si)]
    kind = (fitting or wanted.kinds)[0]
    usual = kind.unit(KM, SECOND)
    if not fitting:
        return usual  # The caller then reports that the dimension is wrong.
    if unit := units.unit(kind):
        return unit

    # The orbit's units are not fully known. A value in customary units is probably right as it is.
    length = units.known[0] or KM
    customary = (pair for pair in CUSTOMARY if _same(pair[0].size, length.size))
    for unit in (kind.unit(*pair) for pair in customary):
        if units.mu is not None and given.chosen and _same(_size_in_si(given, unit.si), unit.size):
            warnings.warn(
                f"{name} is in {given.unit}, and mu, which has no unit, is assumed to match it; "
                "give mu its unit, or give plain numbers",
                stacklevel=5,
            )
            return unit
    raise ValueError(
        f"{name} has a unit, {given.unit}, but those of the orbit are not known. Give plain "
        f"numbers in the units of a and mu: for km and s, "
        f"{given.conversion.format(name=_as_code(name), unit=usual.name)}"
    )


def units_of(mu: Any, length: Any, speed: Any = None) -> Units:
    """The units of an orbit, from mu and a, or from mu, r and v. ``mu`` may be None."""
    if all(value is None or is_plain(value) for value in (mu, length, speed)):
        return Units(mu)
    of_mu, of_length, of_speed = map(_first_quantity, (mu, length, speed))
    if not of_mu and _mu_implies_units(mu, length):
        return Units(mu)
    return Units(mu, *_consistent_units(of_mu, of_length, of_speed))


def _mu_implies_units(mu: Any, length: Any) -> bool:
    """Whether a plain mu implies units. An asteroid's GM in km³/s² can be the Sun's in au³/d²."""
    recognised, _ = _units_implied_by(mu)
    own = _own_unit(_first_quantity(length), "m")
    if not recognised or not own or _same(own.size, recognised.size):
        return recognised is not None
    try:
        lengths = np.asarray(plain_numbers("a", length, own), dtype=float)
    except (TypeError, ValueError):
        return True  # Validation reports the bad length later, with the argument's name.
    return bool(own.size * abs(lengths).max(initial=0) >= SMALLEST_ORBIT)


def require_same_length(orbit: Units, field: Units) -> None:
    """Raise an error if an orbit was given in a different unit of length from a gravity field's."""
    of_orbit, _ = orbit._carried
    of_field = field.known[0] if of_orbit else None
    if of_orbit and of_field and not _same(of_orbit.size, of_field.size):
        raise ValueError(
            f"elements has its lengths in {of_orbit.name}, and the field in {of_field.name}; "
            f'make the orbit again with a.to("{of_field.name}") and the field\'s mu'
        )


def _consistent_units(
    mu: Quantity | None, length: Quantity | None, speed: Quantity | None
) -> tuple[Unit | None, Unit | None]:
    """The units of length and time in which mu, or else the speed, needs no conversion."""
    own_length = _own_unit(length, "m")
    name, given, kind = ("mu", mu, MU) if mu else ("v", speed, SPEED)
    size = _size_in_si(given, kind.si) if given else None
    if not given or not size:
        return own_length, None
    lengths = [own_length] if own_length else list(LENGTHS.values())
    for pair in itertools.product(lengths, TIMES.values()):
        if _same(size, kind.unit(*pair).size):
            return pair
    of_speed = _size_in_si(speed, "m/s") if speed else None
    if mu and own_length and of_speed and _same(size, own_length.size * of_speed**2):
        seconds = own_length.size / of_speed  # an unusual unit of time, but all three agree on it
        return own_length, Unit(f"({seconds:g} s)", "s", seconds)
    unit = kind.unit(own_length or KM, SECOND).name
    beside = f"a length in {own_length.name}" if own_length else "plain lengths"
    raise ValueError(
        f"{name} is in {given.unit}, which does not match {beside}; give every argument in one "
        f"set of units, as with {given.conversion.format(name=name, unit=unit)}"
    )


def _units_implied_by(mu: Any) -> tuple[Unit | None, Unit | None]:
    try:
        values = np.asarray(mu, dtype=float)
    except (TypeError, ValueError):
        return None, None
    in_si = np.array(list(WELL_KNOWN_MU.values())) * KM_CUBED_PER_SECOND_SQUARED.size
    for pair in CUSTOMARY:
        ratios = values[..., None] * MU.unit(*pair).size / in_si
        if values.size and (abs(ratios - 1) < MU_TOLERANCE).any(axis=-1).all():
            return pair
    return None, None


def _first_quantity(value: Any) -> Quantity | None:
    """The value as a Quantity, or None. For a list, the first item that has a unit."""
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
        if given and (size := _size_in_si(given, si)):
            return Unit(given.unit, si, size)
    return None


def _same(size: float | None, other: float) -> bool:
    return size is not None and math.isclose(size, other, rel_tol=UNIT_TOLERANCE)


def _as_code(name: str) -> str:
    return name if name.isidentifier() else "value"
