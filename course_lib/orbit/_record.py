"""What the sets of elements share: frozen, broadcast fields that can be indexed and compared."""

import dataclasses
from typing import Any, ClassVar, Self

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import TURN, Real, plain
from course_lib._support.units import Units


class ElementSet:
    __dataclass_fields__: ClassVar[dict[str, Any]]
    a: Real
    mu: Real
    _units: Any
    """The units of the orbit. Given to a new orbit in place of ``mu``, they bring mu with them."""

    def _freeze(self, units: Units, **checked: Any) -> None:
        """Store private read-only copies, all of one shape; for one orbit, plain numbers."""
        shape = validation.common_shape(**{name: value.shape for name, value in checked.items()})
        for name, value in checked.items():
            stored = np.broadcast_to(value.copy(), shape) if shape else value.item()
            object.__setattr__(self, name, stored)
        object.__setattr__(self, "_units", units.with_mu(self.mu))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An orbit that was pickled without its units has those of its mu."""
        vars(self).update({"_units": Units(state["mu"]), **state})

    def _values(self) -> list[Any]:
        """The fields in order: the six elements, then μ and any other constants."""
        return [getattr(self, name) for name in self.__dataclass_fields__]

    @property
    def shape(self) -> tuple[int, ...]:
        """() for one orbit; otherwise the shape of every field."""
        return np.shape(self.a)

    @property
    def mean_motion(self) -> Real:
        """n = √(μ/a³), Kepler's third law. Workbook chapter 01; Inoue (2) and (3)."""
        return plain(np.sqrt(self.mu / self.a) / self.a)

    @property
    def period(self) -> Real:
        return TURN / self.mean_motion

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        if "mu" in changes and "a" not in changes:
            changes["mu"] = self._units.for_same_lengths(changes["mu"])
        return dataclasses.replace(self, **{"mu": self._units, **changes})

    def __getitem__(self, index: Any) -> Self:
        """One orbit, or several, out of an array of them."""
        if not self.shape:
            raise TypeError("this is a single orbit and cannot be indexed; use .a, .mu and so on")
        chosen = {name: getattr(self, name)[index] for name in self.__dataclass_fields__}
        chosen["mu"] = self._units.with_mu(chosen["mu"])
        return type(self)(**chosen)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return all(map(np.array_equal, self._values(), other._values()))

    def __hash__(self) -> int:
        return hash(tuple(self._values()))
