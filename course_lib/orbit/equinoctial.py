"""Equinoctial elements, for which circular and equatorial orbits are ordinary.

After Broucke and Cefola (1972, Celest. Mech. 5, 303), whose k, h, q, p are ex, ey, ix, iy here.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING, Array, Real, wrap
from course_lib._support.units import RADIAN, units_of
from course_lib.orbit._record import ElementSet
from course_lib.orbit.anomalies import true_from_mean
from course_lib.orbit.elements import Elements


@dataclass(frozen=True, eq=False)
class Equinoctial(ElementSet):
    """With ϖ = ω + Ω: (ex, ey) = e (cos ϖ, sin ϖ), (ix, iy) = tan(i/2) (cos Ω, sin Ω), λ = M + ϖ.

    Workbook (1.11). That set fails at i = π alone. With ``retrograde`` true, ϖ = ω − Ω and
    cot(i/2) replaces tan(i/2), and the set fails at i = 0 alone.
    """

    a: Real
    ex: Real
    ey: Real
    ix: Real
    iy: Real
    mean_longitude: Real
    mu: Real
    retrograde: bool | Array = False

    def __post_init__(self) -> None:
        units = units_of(self.mu, self.a)
        self._freeze(
            units,
            a=validation.semi_major_axis(self.a, units),
            ex=validation.finite("ex", self.ex),
            ey=validation.finite("ey", self.ey),
            ix=validation.finite("ix", self.ix),
            iy=validation.finite("iy", self.iy),
            mean_longitude=validation.finite("mean_longitude", self.mean_longitude, RADIAN),
            mu=validation.gravitational_parameter(units),
            retrograde=np.asarray(self.retrograde, dtype=bool),
        )
        validation.eccentricity(np.hypot(self.ex, self.ey))

    @classmethod
    def from_classical(cls, elements: Elements, retrograde: bool | Array | None = None) -> Self:
        """Workbook (1.11). By default the retrograde set is taken where i > 90°."""
        backwards: Any = elements.i > np.pi / 2 if retrograde is None else retrograde
        tilt = np.where(backwards, np.pi - elements.i, elements.i)
        validation.require(
            tilt < np.pi - ROUNDING,
            "inclination",
            elements.i,
            "the one value at which this equinoctial set fails; leave out the argument retrograde",
        )
        node = np.where(backwards, -elements.raan, elements.raan)
        varpi = elements.argp + node
        tan_half_tilt = np.tan(tilt / 2)
        return cls(
            a=elements.a,
            ex=elements.e * np.cos(varpi),
            ey=elements.e * np.sin(varpi),
            ix=tan_half_tilt * np.cos(elements.raan),
            iy=tan_half_tilt * np.sin(elements.raan),
            mean_longitude=wrap(elements.mean_anomaly + varpi),
            mu=elements._units,
            retrograde=backwards,
        )

    @classmethod
    def from_state(
        cls, r: ArrayLike, v: ArrayLike, mu: Real, retrograde: bool | Array | None = None
    ) -> Self:
        """The osculating equinoctial elements of a position and a velocity."""
        return cls.from_classical(Elements.from_state(r, v, mu), retrograde)

    def classical(self) -> Elements:
        """The same orbit in classical elements: with no node Ω = 0, with no pericentre ω = 0."""
        tan_half_tilt = np.hypot(self.ix, self.iy)
        tilt = 2 * np.arctan(tan_half_tilt)
        i = np.where(self.retrograde, np.pi - tilt, tilt)
        raan = np.where(tan_half_tilt > 0, np.arctan2(self.iy, self.ix), 0.0)

        e = np.hypot(self.ex, self.ey)
        node = np.where(self.retrograde, -raan, raan)  # so that ϖ = ω + node in both sets
        varpi = np.where(e > 0, np.arctan2(self.ey, self.ex), node)
        M = self.mean_longitude - varpi
        return Elements(self.a, e, i, wrap(raan), wrap(varpi - node), wrap(M), self._units)

    def state(self) -> tuple[Array, Array]:
        """Position and velocity, each (..., 3)."""
        return self.classical().state()

    @property
    def true_longitude(self) -> Real:
        """L = ϖ + f, in [0, 2π)."""
        e = np.hypot(self.ex, self.ey)
        varpi = np.arctan2(self.ey, self.ex)
        f = true_from_mean(self.mean_longitude - varpi, e)
        return wrap(varpi + f)
