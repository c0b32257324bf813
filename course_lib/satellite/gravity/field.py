"""The Earth's gravity as a sum of spherical harmonics. Workbook (8.4); Matsushima (3-1)–(3-8)."""

import cmath
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import units, validation
from course_lib._support.arrays import Array, Real, dot, norm, plain, scaled, vector
from course_lib.orbit import MU_EARTH
from course_lib.satellite.gravity.solid_harmonics import gradient, legendre, solid_harmonics


def harmonic_sum(r: Real, latitude: Real, longitude: Real, field: "Field") -> Real:
    """The disturbing function R, as Workbook (8.4) writes it.

    ``Field.disturbing_potential`` computes the same sum faster, by recurrence.
    """
    total: Real = 0.0
    for harmonic in field.harmonics:
        degree, m = harmonic.degree, harmonic.order
        J_lm, longitude_lm = harmonic.J, harmonic.longitude
        P_lm = legendre(degree, m, latitude)
        total += J_lm * (field.radius / r) ** degree * P_lm * np.cos(m * (longitude - longitude_lm))
    return -field.mu / r * total


def normalisation(degree: int, order: int) -> float:
    """N_lm, the ratio of an unnormalised coefficient to the normalised one. Workbook (8.6)."""
    k = 1 if order == 0 else 2
    return math.sqrt(
        k * (2 * degree + 1) * math.factorial(degree - order) / math.factorial(degree + order)
    )


HIGHEST_DEGREE = 60  # Unnormalised Legendre functions overflow not far above this.
MOST_LISTED = 20  # A field with more harmonics prints a summary instead of a list.
MOST_TABULATED = 1_000_000  # solid harmonics in memory at once, which take 16 MB
SHORT_NAME = re.compile(r"[Jj](\d)(\d?)")
LONG_NAME = re.compile(r"[Jj](\d\d?), ?(\d\d?)")


@dataclass(frozen=True)
class Harmonic:
    """One spherical harmonic of a gravity field. Workbook (8.4).

    It adds (μ/r) (R₀/r)ˡ P_lm(sin φ) (C cos mλ + S sin mλ) to the potential.

    Parameters
    ----------
    degree, order : int
        l, from 2 to 60, and m, from 0 to l.
    C, S : float
        The unnormalised coefficients, which have no unit. S is 0 for a zonal harmonic (m = 0).
    """

    degree: int
    order: int
    C: float
    S: float = 0.0

    def __post_init__(self) -> None:
        degree_and_order((self.degree, self.order))
        for name in ("C", "S"):
            object.__setattr__(self, name, float(validation.finite(name, getattr(self, name))))
        advice = "but a zonal harmonic has no sine term; give 0"
        validation.require(self.order > 0 or self.S == 0, "S", self.S, advice)

    @classmethod
    def from_j(cls, degree: int, order: int, J: float, longitude: float = 0.0) -> Self:
        """From the J_lm and λ_lm of Workbook (8.4), with λ_lm in radians, east positive."""
        J = validation.number("J", J)
        longitude = validation.number("longitude", longitude, units.RADIAN)
        advice = "more than a turn; angles are in radians, try np.radians({value})"
        validation.require(abs(longitude) <= 2 * math.pi, "longitude", longitude, advice)
        C = -J * math.cos(order * longitude)
        S = -J * math.sin(order * longitude)
        return cls(degree, order, C, S)

    @classmethod
    def from_normalised(cls, degree: int, order: int, C: float, S: float = 0.0) -> Self:
        """From the fully normalised coefficients that modern models publish. Workbook (8.6)."""
        factor = normalisation(*degree_and_order((degree, order)))
        return cls(degree, order, C * factor, S * factor)

    @property
    def name(self) -> str:
        """Such as "J22". Above degree 9 it has a comma, so that "J22,0" differs from "J22"."""
        if self.degree > 9:
            return f"J{self.degree},{self.order}"
        return f"J{self.degree}{self.order or ''}"

    @property
    def J(self) -> float:
        """J_lm: −C for a zonal harmonic, and otherwise negative, as in Matsushima's Table 1."""
        return -math.hypot(self.C, self.S) if self.order else -self.C

    @property
    def longitude(self) -> float:
        """λ_lm, in radians, within π/m of Greenwich."""
        return cmath.phase(complex(self.C, self.S)) / self.order if self.order else 0.0

    @property
    def normalised(self) -> tuple[float, float]:
        """The fully normalised C and S of Workbook (8.7)."""
        factor = normalisation(self.degree, self.order)
        return self.C / factor, self.S / factor


@dataclass(frozen=True)
class Field:
    """The gravity field of a rotating planet. Workbook (8.4).

    Its methods take positions in km, of shape (..., 3), in axes fixed to the planet.

    Parameters
    ----------
    mu, radius, rotation_rate : float
        GM in km³/s², the reference radius R₀ in km, and the rotation rate ν in rad/s.
        ν is negative for a planet that spins backward, and may be zero.
    harmonics : sequence of Harmonic
        With none, the planet is a point mass. ``field["J22"]`` selects one by name.

    Examples
    --------
    >>> from course_lib.satellite import EGM96
    >>> round(EGM96.only("J2").disturbing_potential([7000, 0, 0]), 5)
    0.02559
    """

    mu: float
    radius: float
    rotation_rate: float
    harmonics: Sequence[Harmonic] = ()

    def __post_init__(self) -> None:
        for name, unit in [
            ("mu", units.KM_CUBED_PER_SECOND_SQUARED),
            ("radius", units.KM),
            ("rotation_rate", units.RADIAN_PER_SECOND),
        ]:
            check = validation.finite if name == "rotation_rate" else validation.positive
            value = check(name, getattr(self, name), unit=unit)
            object.__setattr__(self, name, float(value))
        object.__setattr__(self, "harmonics", tuple(self.harmonics))
        if not all(isinstance(harmonic, Harmonic) for harmonic in self.harmonics):
            raise ValueError(f"harmonics is {self.harmonics!r}; give Harmonic(degree, order, C, S)")
        if len({(h.degree, h.order) for h in self.harmonics}) < len(self.harmonics):
            raise ValueError("harmonics has the same degree and order twice; give each once")

    def __getitem__(self, name: Any) -> Harmonic:
        wanted = degree_and_order(name)
        for harmonic in self.harmonics:
            if (harmonic.degree, harmonic.order) == wanted:
                return harmonic
        names = ", ".join(harmonic.name for harmonic in self.harmonics) or "none"
        raise ValueError(f"this field has no harmonic {name!r}; it has {self._summary() or names}")

    def __repr__(self) -> str:
        harmonics = f"<{self._summary()}>" if self._summary() else repr(self.harmonics)
        constants = f"mu={self.mu}, radius={self.radius}, rotation_rate={self.rotation_rate}"
        return f"{type(self).__qualname__}({constants}, harmonics={harmonics})"

    def _summary(self) -> str:
        """A description of the harmonics if there are too many to list, and otherwise nothing."""
        count = len(self.harmonics)
        return f"{count} harmonics, up to degree {self.degree}" if count > MOST_LISTED else ""

    def only(self, *names: Any) -> Self:
        """The same planet with only these harmonics."""
        chosen = {self[name] for name in names}
        return replace(self, harmonics=[h for h in self.harmonics if h in chosen])

    def without(self, *names: Any) -> Self:
        """The same planet without these harmonics."""
        chosen = {self[name] for name in names}
        return replace(self, harmonics=[h for h in self.harmonics if h not in chosen])

    @cached_property
    def degree(self) -> int:
        """The highest degree of any harmonic."""
        return max((harmonic.degree for harmonic in self.harmonics), default=0)

    @property
    def synchronous_radius(self) -> float:
        """The radius, in km, at which an unperturbed orbit takes one rotation of the planet."""
        return (self.mu / self.rotation_rate**2) ** (1 / 3) if self.rotation_rate else math.inf

    def disturbing_potential(self, r: ArrayLike) -> Real:
        """The disturbing function R, in km²/s². Workbook (8.4); Matsushima (3-5)."""
        r = self._position(r)
        (total,) = self._in_blocks(self._sum, *np.moveaxis(r, -1, 0))
        zeros = np.zeros(r.shape[:-1])  # gives the shape, even if there are no harmonics
        return plain(self.mu / self.radius * total + zeros)

    def potential(self, r: ArrayLike) -> Real:
        """U = μ/r + R, in km²/s². It is positive. Workbook chapter 08; Matsushima (3-1)."""
        return plain(self.mu / norm(self._position(r)) + self.disturbing_potential(r))

    def disturbing_acceleration(self, r: ArrayLike) -> Array:
        """∇R, in km/s². It is the vector of Workbook (8.8), in Cartesian components."""
        r = self._position(r)
        g_xy, g_z = self._acceleration(*np.moveaxis(r, -1, 0))
        return vector(g_xy.real, g_xy.imag, g_z) + np.zeros(r.shape)

    def acceleration(self, r: ArrayLike) -> Array:
        """∇U, in km/s². It does not include the centrifugal term."""
        r = self._position(r)
        return scaled(-self.mu / norm(r) ** 3, r) + self.disturbing_acceleration(r)

    @cached_property
    def _units(self) -> Any:
        """km and seconds, unless mu is recognised as that of a well-known body in other units."""
        recognised = units.Units(self.mu)
        return recognised if all(recognised.known) else units.Units(self.mu, units.KM, units.SECOND)

    def _position(self, r: ArrayLike) -> Array:
        r = validation.vectors("r", r, self._units.of(units.LENGTH))
        validation.require(dot(r, r) > 0, "|r|", 0.0, "the planet's centre; give a point outside")
        return r

    def _acceleration(self, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
        """∇R as (x + iy, z), for floats or arrays, with no validation."""
        gradient_xy, gradient_z = self._in_blocks(self._gradient, x, y, z)
        scale = self.mu / self.radius**2
        return scale * gradient_xy, scale * gradient_z

    def _sum(self, x: Any, y: Any, z: Any) -> tuple[Any]:
        V = solid_harmonics(x, y, z, self.radius, self.degree)
        return (sum((K * V[m][degree]).real for degree, m, K in self._coefficients),)

    def _gradient(self, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
        return gradient(self._coefficients, solid_harmonics(x, y, z, self.radius, self.degree + 1))

    def _in_blocks(self, sums: Callable[..., Any], x: Any, y: Any, z: Any) -> Any:
        """``sums(x, y, z)``, in blocks of points, or a world map would need gigabytes of memory."""
        if isinstance(x, float) or not self.harmonics:
            return sums(x, y, z)
        per_point = (self.degree + 2) * (self.degree + 3) // 2
        count = math.ceil(np.size(x) * per_point / MOST_TABULATED)
        if count <= 1:
            return sums(x, y, z)
        points = np.array(np.broadcast_arrays(x, y, z))
        blocks = [sums(*block) for block in np.array_split(points.reshape(3, -1), count, axis=1)]
        return [np.concatenate(one).reshape(points.shape[1:]) for one in zip(*blocks, strict=True)]

    @cached_property
    def _coefficients(self) -> list[tuple[int, int, complex]]:
        return [(h.degree, h.order, complex(h.C, -h.S)) for h in self.harmonics]


def degree_and_order(harmonic: Any) -> tuple[int, int]:
    """(l, m) from a pair, a Harmonic, or a name such as "J2", "J22" or "J10,1"."""
    pair = (harmonic.degree, harmonic.order) if isinstance(harmonic, Harmonic) else harmonic
    if isinstance(pair, str) and (name := SHORT_NAME.fullmatch(pair) or LONG_NAME.fullmatch(pair)):
        pair = (int(name[1]), int(name[2] or 0))  # J2 is short for J20
    if isinstance(pair, tuple | list) and len(pair) == 2:
        degree, order = pair
        both_whole = all(isinstance(number, Integral) for number in pair)
        if both_whole and 2 <= degree <= HIGHEST_DEGREE and 0 <= order <= degree:
            return int(degree), int(order)
    raise ValueError(
        f'the harmonic is {harmonic!r}; give a name such as "J22" or "J10,0" (with a comma above '
        f"degree 9), or (degree, order) with 2 ≤ degree ≤ {HIGHEST_DEGREE} and 0 ≤ order ≤ degree"
    )


def j2(field: Field) -> float:
    """J2, or zero if the field has none."""
    return next((h.J for h in field.harmonics if (h.degree, h.order) == (2, 0)), 0.0)


def require_field(field: Any) -> None:
    if not isinstance(field, Field):
        raise ValueError(f'field is {field!r}; give a Field, such as EGM96 or EGM96.only("J2")')


def require_forward_spin(field: Any) -> None:
    require_field(field)
    advice = 'but this theory needs a planet that spins forward; use propagate(method="cowell")'
    validation.require(field.rotation_rate > 0, "rotation_rate", field.rotation_rate, advice)


def require_earth(field: Field) -> None:
    advice = (
        "not the Earth's, but a date gives the Earth's Sun, Moon and rotation; leave out start, "
        "and add other bodies with Forces(extra=force, sun=False, moon=False, radiation=False)"
    )
    validation.require(abs(field.mu / MU_EARTH - 1) < 1e-3, "the field's mu", field.mu, advice)
