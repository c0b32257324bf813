"""Equinoctial elements, which are not singular for circular or equatorial orbits.

After Broucke and Cefola (1972, Celest. Mech. 5, 303), whose k, h, q, p are ex, ey, ix, iy here.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import ROUNDING, Array, Real, wrap
from course_lib._support.units import RADIAN, units_of
from course_lib.orbit._element_set import ElementSet, inherit_units
from course_lib.orbit.anomalies import true_from_mean
from course_lib.orbit.elements import Elements


def equinoctial_elements(e: Real, i: Real, raan: Real, varpi: Real, M: Real) -> tuple[Real, ...]:
    """ex, ey, ix, iy and λ, where ϖ = ω + Ω is the longitude of pericentre. Workbook (1.11)."""
    ex, ey = e * np.cos(varpi), e * np.sin(varpi)
    ix, iy = np.tan(i / 2) * np.cos(raan), np.tan(i / 2) * np.sin(raan)
    return ex, ey, ix, iy, M + varpi


@dataclass(frozen=True, eq=False)
class Equinoctial(ElementSet):
    """The equinoctial elements of one elliptic orbit, or of an array of orbits. Workbook (1.11).

    Parameters
    ----------
    a, mu : array_like
        The semi-major axis, in any unit of length, and GM of the central body, in length³/time².
    ex, ey, ix, iy : array_like
        The eccentricity vector e (cos ϖ, sin ϖ) and the inclination vector tan(i/2) (cos Ω, sin Ω).
    mean_longitude : array_like
        λ = M + ϖ, in radians.
    retrograde : bool or array_like
        If true, ϖ = ω − Ω and cot(i/2) replaces tan(i/2). The singularity moves from i = π to 0.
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
        """Convert classical elements. By default, the retrograde set is used where i > 90°."""
        backwards: Any = elements.i > np.pi / 2 if retrograde is None else retrograde
        tilt = np.where(backwards, np.pi - elements.i, elements.i)
        advice = "where this equinoctial set is singular; leave out the argument retrograde"
        validation.require(tilt < np.pi - ROUNDING, "inclination", elements.i, advice)
        e, raan, M = elements.e, elements.raan, elements.mean_anomaly
        varpi = elements.argp + np.where(backwards, -raan, raan)
        ex, ey, ix, iy, longitude = equinoctial_elements(e, tilt, raan, varpi, M)
        converted = cls(elements.a, ex, ey, ix, iy, wrap(longitude), elements.mu, backwards)
        return inherit_units(converted, elements)

    @classmethod
    def from_state(
        cls, r: ArrayLike, v: ArrayLike, mu: Real, retrograde: bool | Array | None = None
    ) -> Self:
        """The osculating elements of a position and a velocity, in the units of mu."""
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
        converted = Elements(self.a, e, i, wrap(raan), wrap(varpi - node), wrap(M), self.mu)
        return inherit_units(converted, self)

    def state(self) -> tuple[Array, Array]:
        """Position and velocity, each (..., 3), in the orbit's units."""
        return self.classical().state()

    @property
    def true_longitude(self) -> Real:
        """L = ϖ + f, in radians, in [0, 2π)."""
        e = np.hypot(self.ex, self.ey)
        varpi = np.arctan2(self.ey, self.ex)
        f = true_from_mean(self.mean_longitude - varpi, e)
        return wrap(varpi + f)
