"""The base class of the sets of elements, and how an orbit remembers its units.

The fields are plain numbers. An orbit also records the units that its arguments had, so that a
later argument with a unit, as in ``orbit.after(30 * u.day)``, can be converted to them.
"""

import dataclasses
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Array, Real, plain
from course_lib._support.quantities import is_plain
from course_lib._support.units import InUnits, Kind, Units, units_of

Orbit = TypeVar("Orbit", bound="ElementSet")


class ElementSet:
    __dataclass_fields__: ClassVar[dict[str, Any]]
    a: Real
    mu: Real
    _units: Any

    def _freeze(self, units: Units, **checked: Any) -> None:
        """Store read-only copies, broadcast to one shape. A single orbit stores plain floats."""
        shape = validation.common_shape(**{name: value.shape for name, value in checked.items()})
        for name, value in checked.items():
            stored = np.broadcast_to(value.copy(), shape) if shape else value.item()
            object.__setattr__(self, name, stored)
        self._remember(units)

    def _remember(self, units: Units) -> Self:
        """Record the units of an orbit that has just been made."""
        object.__setattr__(self, "_units", Units(self.mu, *units._carried))
        return self

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An orbit that was pickled without its units gets the units that its mu implies."""
        vars(self).update({"_units": Units(state["mu"]), **state})
        for value in self._values() if self.shape else ():
            value.flags.writeable = False  # numpy's copies are writable

    def _values(self) -> list[Any]:
        """The fields in order: the six elements, then μ and any other constants."""
        return [getattr(self, name) for name in self.__dataclass_fields__]

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one orbit; otherwise the shape of every field."""
        return np.shape(self.a)

    @property
    def mean_motion(self) -> Real:
        """n = √(μ/a³), in radians per unit of time. Workbook chapter 01; Inoue (2) and (3)."""
        return plain(np.sqrt(self.mu / self.a) / self.a)

    @property
    def period(self) -> Real:
        """2π/n, in the orbit's unit of time."""
        return TURN / self.mean_motion

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. Values with units are converted to the orbit's."""
        units = self._units
        a = changes.get("a", self.a)
        if "mu" in changes or not is_plain(a):
            if "a" not in changes:
                units = units.for_new_mu(changes["mu"])
            elif "mu" in changes or not all(units.known):
                units = units_of(changes.get("mu", self.mu), a)
            changes["a"] = validation.semi_major_axis(a, units)
            changes["mu"] = validation.gravitational_parameter(units)
        return dataclasses.replace(self, **changes)._remember(units)

    def __getitem__(self, index: Any) -> Self:
        """One orbit, or several, out of an array of them."""
        if not self.shape:
            raise TypeError("this is a single orbit and cannot be indexed; use .a, .mu and so on")
        chosen = {name: getattr(self, name)[index] for name in self.__dataclass_fields__}
        return inherit_units(type(self)(**chosen), self)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("this is a single orbit and has no length")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        """To numpy, an array of orbits is one object, although it has a length."""
        return np.fromiter([self], object).reshape(())

    def to_dict(self) -> dict[str, Array]:
        """The fields as columns, with a row for each orbit: ``pandas.DataFrame(it.to_dict())``."""
        return {name: np.array(getattr(self, name)).ravel() for name in self.__dataclass_fields__}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return all(map(np.array_equal, self._values(), other._values()))

    def __hash__(self) -> int:
        return hash(tuple(self._values()))


def inherit_units(new: Orbit, source: Any) -> Orbit:
    """Give a new orbit the units of the orbit, or gravity field, from which it was computed."""
    return new._remember(source._units)


def orbit_unit(orbit: ElementSet, *kinds: Kind) -> InUnits:
    """The orbit's unit for a value of any of these kinds, to pass to ``validation``."""
    return orbit._units.of(*kinds)


def in_orbit_units(orbit: ElementSet, *kinds: Kind, **values: Any) -> list[Array]:
    """The values as finite arrays in the orbit's units, broadcast against the orbit."""
    return validation.together(orbit.shape, orbit_unit(orbit, *kinds), **values)
