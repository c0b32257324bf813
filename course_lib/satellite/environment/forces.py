"""The forces beside the harmonics: the Sun, the Moon and sunlight. Workbook (16.1) and (16.2).

Matsushima's §1 lists them, and leaves them to later papers.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array, vector
from course_lib._support.units import KM, KM_PER_SECOND_SQUARED, PURE, SQUARE_METRES_PER_KG
from course_lib.gauss.integrate import Force, evaluate_force
from course_lib.satellite.environment.shadow import uncovered
from course_lib.satellite.environment.sun_moon import SunAndMoon, moon_position, sun_position
from course_lib.satellite.gravity.field import Field, require_field
from course_lib.satellite.gravity.models import EGM96

MU_SUN = 1.32712440041e11  # km³/s²
MU_MOON = 4902.800118  # km³/s²
AU = 149_597_870.7  # km
KM_PER_METRE = 1e-3

SOLAR_CONSTANT = 1361  # W/m², at 1 au
SPEED_OF_LIGHT = 299_792_458  # m/s
PRESSURE = SOLAR_CONSTANT / SPEED_OF_LIGHT
"""Of sunlight at 1 au, in N/m²."""

PENUMBRA_SPREAD = 0.01
"""The shadow's radius grows by less than this part of the distance behind the Earth."""


@dataclass(frozen=True)
class Forces:
    """What acts beside the Earth's harmonics. ``Forces(moon=False)`` switches one off.

    Sunlight pushes straight away from the Sun, on ``area_to_mass`` m²/kg. ``reflectivity``
    multiplies the push: it is 1 for a black body and 2 for a mirror that faces the Sun.

    ``extra`` is a force of your own, ``force(t, r, v)`` in km/s², as for ``integrate_cartesian``:
    t is in seconds from the start, and r and v are one inertial position and velocity.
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
        for name, unit in (("area_to_mass", SQUARE_METRES_PER_KG), ("reflectivity", PURE)):
            value = validation.number(name, getattr(self, name), unit)
            validation.require(value >= 0, name, value, "negative; check its sign")
            object.__setattr__(self, name, value)

    @cached_property
    def push(self) -> float:
        """The acceleration by sunlight at 1 au, in km/s². Workbook (16.2)."""
        if not self.radiation:
            return 0.0
        return KM_PER_METRE * PRESSURE * self.reflectivity * self.area_to_mass

    def acceleration(self, r: ArrayLike, when: Any) -> Array:
        """Their sum at inertial positions (..., 3) and dates, in km/s², relative to the Earth."""
        if self.extra is not None:
            raise ValueError(
                "extra needs a time and a velocity, which acceleration(r, when) lacks; call this "
                "on Forces without it, and add extra(t, r, v) yourself"
            )
        r = validation.vectors("r", r, KM)
        bodies = np.concatenate([sun_position(when), moon_position(when)], axis=-1)
        validation.common_shape(r=r.shape[:-1], when=bodies.shape[:-1])
        x, y, z = np.moveaxis(r, -1, 0)
        g_xy, g_z = self._acceleration(x + 1j * y, z, np.moveaxis(bodies, -1, 0), EGM96.radius)
        return vector(g_xy.real, g_xy.imag, g_z)

    def _acceleration(self, xy: Any, z: Any, bodies: Any, radius: float) -> tuple[Any, Any]:
        """The same as (x + iy, z), unchecked, for floats or arrays.

        ``bodies`` holds X, Y and Z of the Sun and then of the Moon, as a Sky gives them.
        """
        sun = bodies[:3]
        moon = bodies[3:]
        g_xy = 0 * xy
        g_z = 0 * z

        # The tides, Workbook (16.1) in its exact form: the pull on the satellite less that on the
        # Earth. Each is μ/distance³ times the vector to the body.
        for acts, mu, (X, Y, Z) in ((self.sun, MU_SUN, sun), (self.moon, MU_MOON, moon)):
            if acts:
                XY = X + 1j * Y
                towards_xy = XY - xy
                towards_z = Z - z
                on_satellite = mu * (abs(towards_xy) ** 2 + towards_z**2) ** -1.5
                on_earth = mu * (X * X + Y * Y + Z * Z) ** -1.5
                g_xy = g_xy + on_satellite * towards_xy - on_earth * XY
                g_z = g_z + on_satellite * towards_z - on_earth * Z

        # Sunlight weakens as (1 au/distance)². A third power makes ``away`` a unit vector.
        if self.radiation:
            X, Y, Z = sun
            away_xy = xy - (X + 1j * Y)
            away_z = z - Z
            push = self.push * AU**2 * (abs(away_xy) ** 2 + away_z**2) ** -1.5
            if self.shadow:
                push = push * _light(xy.real, xy.imag, z, X, Y, Z, radius)
            g_xy = g_xy + push * away_xy
            g_z = g_z + push * away_z
        return g_xy, g_z


@dataclass(frozen=True)
class ExternalForces:
    """The forces from outside the Earth, on a clock whose zero is ``origin`` on the sky's.

    There is no sky if there is no date, and then only the extra force acts.
    """

    forces: Forces
    sky: SunAndMoon | None
    origin: float = 0.0

    def pull(self, t: Any, xy: Any, z: Any, field: Field) -> tuple[Any, Any]:
        """The acceleration at an inertial position. Both are written as (x + iy, z).

        It is that of the Sun and Moon, without the extra force.
        """
        if self.sky is None:
            return 0.0, 0.0
        return self.forces._acceleration(xy, z, self.sky(self.origin + t), field.radius)

    def extra(self, t: Any, r: Array, v: Array) -> Array:
        """The extra force, (..., 3). Its function is given one instant at a time."""
        force: Any = self.forces.extra
        times = np.broadcast_to(self.origin + t, r.shape[:-1])
        g = np.empty(r.shape)
        for k in np.ndindex(times.shape):
            g[k] = evaluate_force(force, float(times[k]), r[k], v[k], KM_PER_SECOND_SQUARED)
        return g

    @cached_property
    def unshaded(self) -> "ExternalForces":
        """The same, as if the Earth cast no shadow."""
        return replace(self, forces=replace(self.forces, shadow=False))

    def later(self, seconds: float) -> "ExternalForces":
        """The same forces, on a clock that starts this much later."""
        return ExternalForces(self.forces, self.sky, self.origin + seconds)


def require_forces(forces: Any) -> Forces:
    if not isinstance(forces, Forces | None):
        raise ValueError(f"forces is {forces!r}; give Forces(), or as in Forces(moon=False)")
    if forces is None:
        return Forces()
    require_not_overridden("forces", forces, Forces, "acceleration")
    return forces


def require_not_overridden(name: str, given: Any, kind: type, *methods: str) -> None:
    """The propagators use quicker forms of these methods, and would pass over anybody else's."""
    for method in methods:
        if getattr(getattr(given, method), "__func__", None) is not getattr(kind, method):
            raise ValueError(
                f"{name} is a {type(given).__name__} with its own {method}, which the propagators "
                "do not call; give your force as Forces(extra=force), with force(t, r, v) in km/s²"
            )


def require_plain_field(field: Any) -> None:
    require_field(field)
    methods = ("acceleration", "disturbing_acceleration", "potential", "disturbing_potential")
    require_not_overridden("field", field, Field, *methods)


def has_extra(external: ExternalForces | None) -> TypeGuard[ExternalForces]:
    return external is not None and external.forces.extra is not None


def _light(x: Any, y: Any, z: Any, X: Any, Y: Any, Z: Any, radius: float) -> Any:
    """The part of the Sun, at (X, Y, Z), that is seen from (x, y, z). Mostly it is plainly 1."""
    behind = -(x * X + y * Y + z * Z) * (X * X + Y * Y + Z * Z) ** -0.5
    off_axis_squared = x * x + y * y + z * z - behind**2
    shadow_radius = radius + PENUMBRA_SPREAD * behind
    near = (behind > 0) & (off_axis_squared < shadow_radius**2)
    if near is False or not np.any(near):  # the first test spares Cowell a call to numpy
        return 1.0
    return uncovered(vector(x, y, z), vector(X, Y, Z), radius)
