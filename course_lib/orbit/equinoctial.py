"""Equinoctial elements, for which circular and equatorial orbits are ordinary.

After Broucke and Cefola (1972, Celest. Mech. 5, 303), whose k, h, q, p are ex, ey, ix, iy here.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks
from course_lib._arrays import ROUNDING, Array, Real, plain, wrap
from course_lib.orbit._record import ElementSet
from course_lib.orbit.anomalies import true_from_mean
from course_lib.orbit.elements import Elements


@dataclass(frozen=True, eq=False)
class Equinoctial(ElementSet):
    """With ϖ = ω + Ω: (ex, ey) = e (cos ϖ, sin ϖ), (ix, iy) = tan(i/2) (cos Ω, sin Ω), λ = M + ϖ.

    That set fails at i = π alone. With ``retrograde`` true, ϖ = ω − Ω and cot(i/2) replaces
    tan(i/2), and the set fails at i = 0 alone.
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
        unbounded = ("ex", "ey", "ix", "iy", "mean_longitude")
        self._freeze(
            a=_checks.semi_major_axis(self.a),
            **{name: _checks.finite(name, getattr(self, name)) for name in unbounded},
            mu=_checks.gravitational_parameter(self.mu),
            retrograde=np.asarray(self.retrograde, dtype=bool),
        )
        _checks.eccentricity(np.hypot(self.ex, self.ey))

    @classmethod
    def from_classical(cls, elements: Elements, retrograde: bool | Array | None = None) -> Self:
        """Convert. By default the retrograde set is taken where i > 90°."""
        backwards: Any = elements.i > np.pi / 2 if retrograde is None else retrograde
        tilt = np.where(backwards, np.pi - elements.i, elements.i)
        _checks.require(
            tilt < np.pi - ROUNDING,
            "inclination",
            elements.i,
            "the one value at which this equinoctial set fails; leave out the argument retrograde",
        )
        varpi = elements.argp + np.where(backwards, -1, 1) * elements.raan
        e, t = elements.e, np.tan(tilt / 2)
        return cls(
            elements.a,
            e * np.cos(varpi),
            e * np.sin(varpi),
            t * np.cos(elements.raan),
            t * np.sin(elements.raan),
            wrap(elements.mean_anomaly + varpi),
            elements.mu,
            backwards,
        )

    @classmethod
    def from_state(
        cls, r: ArrayLike, v: ArrayLike, mu: Real, retrograde: bool | Array | None = None
    ) -> Self:
        """The osculating equinoctial elements of a position and a velocity."""
        return cls.from_classical(Elements.from_state(r, v, mu), retrograde)

    def classical(self) -> Elements:
        """The same orbit in classical elements: with no node Ω = 0, with no pericentre ω = 0."""
        e, t = np.hypot(self.ex, self.ey), np.hypot(self.ix, self.iy)
        i = np.where(self.retrograde, np.pi - 2 * np.arctan(t), 2 * np.arctan(t))
        raan = np.where(t > 0, np.arctan2(self.iy, self.ix), 0.0)
        node = np.where(self.retrograde, -raan, raan)
        varpi = np.where(e > 0, np.arctan2(self.ey, self.ex), node)
        M = self.mean_longitude - varpi
        return Elements(self.a, e, i, wrap(raan), wrap(varpi - node), wrap(M), self.mu)

    def state(self) -> tuple[Array, Array]:
        """Position and velocity, each (..., 3)."""
        return self.classical().state()

    @property
    def true_longitude(self) -> Real:
        """L = ϖ + f, in [0, 2π)."""
        e, varpi = np.hypot(self.ex, self.ey), np.arctan2(self.ey, self.ex)
        return plain(wrap(varpi + true_from_mean(self.mean_longitude - varpi, e)))
