"""Third-body attraction by the Sun and Moon, and solar radiation pressure. Workbook chapter 16.

Matsushima's §1 lists these forces, and leaves them to later papers.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import Array, norm, scaled, vector
from course_lib.gauss.integrate import Force
from course_lib.satellite.environment import sun_moon
from course_lib.satellite.environment.shadow import visible_fraction
from course_lib.satellite.gravity.field import Field, require_field
from course_lib.satellite.gravity.models import EGM96

MU_SUN = 1.32712440041e11  # km³/s²
MU_MOON = 4902.800118  # km³/s²
AU = 149_597_870.7  # km
PRESSURE = 1361 / 299_792_458  # N/m² at 1 au: the solar constant divided by the speed of light
PENUMBRA_SPREAD = 0.01  # the shadow's radius grows by less than this, per km behind the Earth


def third_body_acceleration(r: Array, d: Array, mu: float) -> Array:
    """The exact form of Workbook (16.1), for a satellite at r and a body at d."""
    return mu * (scaled(norm(d - r) ** -3, d - r) - scaled(norm(d) ** -3, d))


def radiation_acceleration(reflectivity: float, area_to_mass: float) -> float:
    """Workbook (16.2): the acceleration at 1 au in km/s², for an area-to-mass ratio in m²/kg."""
    return 1e-3 * PRESSURE * reflectivity * area_to_mass


@dataclass(frozen=True)
class Forces:
    """The forces that act in addition to the Earth's gravity. Workbook (16.1) and (16.2).

    Parameters
    ----------
    sun, moon, radiation, shadow : bool
        Whether to include each body's attraction, radiation pressure, and the Earth's shadow.
    area_to_mass : float
        The area that faces the Sun divided by the mass, in m²/kg.
    reflectivity : float
        Multiplies the radiation pressure: 1 for a black body, 2 for a mirror that faces the Sun.
    extra : callable, optional
        Your own ``force(t, r, v)``, in km/s². It is given the seconds since the start, and one
        inertial position (km) and velocity (km/s), as in ``integrate_cartesian``.
    """

    sun: bool = True
    moon: bool = True
    radiation: bool = True
    shadow: bool = True
    area_to_mass: float = 0.02
    reflectivity: float = 1.3
    extra: Force | None = None

    def __post_init__(self) -> None:
        if not (self.extra is None or callable(self.extra)):
            raise ValueError(f"extra is {self.extra!r}; give a function force(t, r, v), in km/s²")
        for name in ("sun", "moon", "radiation", "shadow"):
            if getattr(self, name) not in (True, False):
                raise ValueError(f"{name} is {getattr(self, name)!r}; give True or False")
        unit_of = {"area_to_mass": units.SQUARE_METRES_PER_KG, "reflectivity": units.PURE}
        for name, unit in unit_of.items():
            value = validation.number(name, getattr(self, name), unit)
            validation.require(value >= 0, name, value, "negative; check its sign")
            object.__setattr__(self, name, value)

    @cached_property
    def push(self) -> float:
        """The acceleration due to radiation pressure at 1 au, in km/s². Workbook (16.2)."""
        if not self.radiation:
            return 0.0
        return radiation_acceleration(self.reflectivity, self.area_to_mass)

    def acceleration(self, r: ArrayLike, when: Any) -> Array:
        """The sum, in km/s² relative to the Earth, at inertial positions (..., 3) km and dates."""
        if self.extra is not None:
            raise ValueError(
                "extra needs a time and a velocity, which acceleration(r, when) is not given; use "
                "Forces without extra, and add extra(t, r, v) yourself"
            )
        r = validation.vectors("r", r, units.KM)
        sun, moon = sun_moon.sun_position(when), sun_moon.moon_position(when)
        validation.common_shape(r=r.shape[:-1], when=sun.shape[:-1])
        return self._sum(r, sun, moon, EGM96.radius)

    def _sum(self, r: Array, sun: Array, moon: Array, radius: float) -> Array:
        """The same, unchecked, given the Sun's and Moon's positions and the Earth's radius."""
        g = scaled(self.push * AU**2 / norm(r - sun) ** 3, r - sun)  # an inverse-square law
        if self.radiation and self.shadow:
            g = scaled(_fast_sunlight(np.moveaxis(r, -1, 0), np.moveaxis(sun, -1, 0), radius), g)
        if self.sun:
            g += third_body_acceleration(r, sun, MU_SUN)
        if self.moon:
            g += third_body_acceleration(r, moon, MU_MOON)
        return g


@dataclass(frozen=True)
class ExternalForces:
    """``Forces`` as functions of time, for the propagators. ``origin`` is added to every time."""

    forces: Forces
    bodies: sun_moon.SunAndMoon
    origin: float = 0.0

    @classmethod
    def between(cls, forces: Forces | None, epoch: float, first: float, last: float) -> Self:
        """For times from ``first`` to ``last``, in seconds after the Julian date ``epoch``."""
        return cls(require_forces(forces), sun_moon.sky_between(epoch, first, last))

    def acceleration(self, t: Any, xy: Any, z: Any, earth_radius: float) -> tuple[Any, Any]:
        """A fast form of ``Forces.acceleration``. Each vector is a pair (x + iy, z)."""
        g_xy, g_z = 0 * xy, 0 * z
        forces = self.forces
        positions = self.bodies(self.origin + t)
        sun, moon = positions[:3], positions[3:]
        for acts, mu, (X, Y, Z) in ((forces.sun, MU_SUN, sun), (forces.moon, MU_MOON, moon)):
            if acts:  # Workbook (16.1)
                XY = X + 1j * Y
                towards_xy, towards_z = XY - xy, Z - z
                on_satellite = mu * (abs(towards_xy) ** 2 + towards_z**2) ** -1.5
                on_earth = mu * (X * X + Y * Y + Z * Z) ** -1.5
                g_xy = g_xy + on_satellite * towards_xy - on_earth * XY
                g_z = g_z + on_satellite * towards_z - on_earth * Z
        if forces.radiation:
            X, Y, Z = sun
            away_xy, away_z = xy - (X + 1j * Y), z - Z
            factor = forces.push * AU**2 * (abs(away_xy) ** 2 + away_z**2) ** -1.5
            if forces.shadow:
                factor = factor * _fast_sunlight((xy.real, xy.imag, z), sun, earth_radius)
            g_xy = g_xy + factor * away_xy
            g_z = g_z + factor * away_z
        return g_xy, g_z

    @cached_property
    def without_shadow(self) -> "ExternalForces":
        return replace(self, forces=replace(self.forces, shadow=False))


def fast_perturbation(
    t: Any, xy: Any, z: Any, rotation: Any, field: Field, external: ExternalForces | None
) -> tuple[Any, Any]:
    """The harmonics plus the external forces, except the extra one, in inertial axes.

    Each vector is a pair (x + iy, z), so that one multiplication rotates it about z. ``rotation``
    is exp(iθ), where θ is the Earth's rotation angle.
    """
    earth_fixed = xy / rotation
    g_xy, g_z = field._acceleration(earth_fixed.real, earth_fixed.imag, z)
    if external is None:
        return g_xy * rotation, g_z
    external_xy, external_z = external.acceleration(t, xy, z, field.radius)
    return g_xy * rotation + external_xy, g_z + external_z


def _fast_sunlight(r: Any, sun: Any, radius: float) -> Any:
    """``visible_fraction``, computed only near the shadow. Each vector is three components."""
    (x, y, z), (X, Y, Z) = r, sun
    behind = -(x * X + y * Y + z * Z) * (X * X + Y * Y + Z * Z) ** -0.5
    off_axis_squared = x * x + y * y + z * z - behind**2
    near = (behind > 0) & (off_axis_squared < (radius + PENUMBRA_SPREAD * behind) ** 2)
    if near is False or not np.any(near):  # For floats, the first test avoids a slow numpy call.
        return 1.0
    return visible_fraction(vector(x, y, z), vector(X, Y, Z), radius)


def require_forces(forces: Any) -> Forces:
    if forces is None:
        return Forces()
    if not isinstance(forces, Forces):
        raise ValueError(f"forces is {forces!r}; give Forces(), or for example Forces(moon=False)")
    _require_not_overridden("forces", forces, Forces, "acceleration")
    return forces


def require_plain_field(field: Any) -> None:
    require_field(field)
    methods = ("acceleration", "disturbing_acceleration", "potential", "disturbing_potential")
    _require_not_overridden("field", field, Field, *methods)


def _require_not_overridden(name: str, given: Any, kind: type, *methods: str) -> None:
    """The propagators use fast forms of these methods, so they would ignore a subclass's own."""
    for method in methods:
        if getattr(getattr(given, method), "__func__", None) is not getattr(kind, method):
            raise ValueError(
                f"{name} is a {type(given).__name__} with its own {method}, which the propagators "
                "do not call; give your force as Forces(extra=force), with force(t, r, v) in km/s²"
            )
