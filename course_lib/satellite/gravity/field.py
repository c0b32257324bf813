"""The Earth's gravity as a sum of spherical harmonics. Workbook (8.4); Matsushima (3-1)–(3-8).

U = (μ/r) [1 + Σ (R₀/r)ˡ P_lm(sin φ) (C_lm cos mλ + S_lm sin mλ)], and the acceleration is +∇U.
P_lm is unnormalised and has no Condon–Shortley sign. Workbook (8.4) and the source write the last
factor as −J_lm cos m(λ − λ_lm). The P_lm and the gradient are found in ``solid_harmonics``.
"""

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

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, dot, norm, plain, scaled, vector
from course_lib._support.units import (
    KM,
    KM_CUBED_PER_SECOND_SQUARED,
    LENGTH,
    RADIAN,
    RADIAN_PER_SECOND,
    SECOND,
    Units,
)
from course_lib.satellite.gravity.solid_harmonics import Coefficient, gradient, solid_harmonics

HIGHEST_DEGREE = 60
"""Unnormalised functions overflow not far beyond this."""

MOST_LISTED = 20
"""A field with more harmonics than this is described, and not listed."""

MOST_TABULATED = 1_000_000
"""Solid harmonics held at once: 16 MB. A world map to degree 36 would otherwise take gigabytes."""

SHORT_NAME = re.compile(r"[Jj](\d)(\d?)")
LONG_NAME = re.compile(r"[Jj](\d\d?), ?(\d\d?)")


def degree_and_order(harmonic: Any) -> tuple[int, int]:
    """(l, m) from a pair, a Harmonic, or a name such as "J2", "J22" or, past degree 9, "J10,1"."""
    pair = harmonic
    if isinstance(harmonic, Harmonic):
        pair = (harmonic.degree, harmonic.order)
    elif isinstance(harmonic, str):
        name = SHORT_NAME.fullmatch(harmonic) or LONG_NAME.fullmatch(harmonic)
        if name:
            pair = (int(name[1]), int(name[2] or 0))  # J2 is short for J20
    if not _is_degree_and_order(pair):
        raise ValueError(
            f'the harmonic is {harmonic!r}; give a name such as "J22", or (degree, order) with '
            f"2 ≤ degree ≤ {HIGHEST_DEGREE} and 0 ≤ order ≤ degree. Past degree 9 a name needs a "
            'comma, as in "J10,0"'
        )
    return int(pair[0]), int(pair[1])


def _is_degree_and_order(pair: Any) -> bool:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        return False
    if not all(isinstance(number, Integral) for number in pair):
        return False
    degree, order = pair
    return 2 <= degree <= HIGHEST_DEGREE and 0 <= order <= degree


@dataclass(frozen=True)
class Harmonic:
    """One term of the field, with unnormalised coefficients."""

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
        longitude = validation.number("longitude", longitude, RADIAN)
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
        """Past degree 9 it has a comma, so that the zonal "J22,0" is not taken for "J22"."""
        if self.degree > 9:
            return f"J{self.degree},{self.order}"
        return f"J{self.degree}{self.order or ''}"

    @property
    def J(self) -> float:
        """−C for a zonal harmonic. For the others it is negative, as in the source's Table 1."""
        return -math.hypot(self.C, self.S) if self.order else -self.C

    @property
    def longitude(self) -> float:
        """λ_lm, within π/m of Greenwich."""
        return cmath.phase(complex(self.C, self.S)) / self.order if self.order else 0.0

    @property
    def normalised(self) -> tuple[float, float]:
        factor = normalisation(self.degree, self.order)
        return self.C / factor, self.S / factor


def normalisation(degree: int, order: int) -> float:
    """N_lm, an unnormalised coefficient over the fully normalised one. Workbook (8.6)."""
    k = 1 if order == 0 else 2
    return math.sqrt(
        k * (2 * degree + 1) * math.factorial(degree - order) / math.factorial(degree + order)
    )


@dataclass(frozen=True)
class Field:
    """A planet: GM, reference radius, rate of rotation and any harmonics.

    Positions are in axes fixed to the planet, (..., 3). ``field["J22"]`` is one harmonic.
    """

    mu: float
    radius: float
    rotation_rate: float
    harmonics: Sequence[Harmonic] = ()

    def __post_init__(self) -> None:
        units = {
            "mu": KM_CUBED_PER_SECOND_SQUARED,
            "radius": KM,
            "rotation_rate": RADIAN_PER_SECOND,
        }
        for name, unit in units.items():
            value = validation.positive(name, getattr(self, name), unit=unit)
            object.__setattr__(self, name, float(value))
        object.__setattr__(self, "harmonics", tuple(self.harmonics))
        if not all(isinstance(harmonic, Harmonic) for harmonic in self.harmonics):
            raise ValueError(f"harmonics is {self.harmonics!r}; give Harmonic(degree, order, C, S)")
        if len({(h.degree, h.order) for h in self.harmonics}) < len(self.harmonics):
            raise ValueError("harmonics holds the same degree and order twice; give each once")

    def __getitem__(self, name: Any) -> Harmonic:
        wanted = degree_and_order(name)
        for harmonic in self.harmonics:
            if (harmonic.degree, harmonic.order) == wanted:
                return harmonic
        names = ", ".join(harmonic.name for harmonic in self.harmonics) or "none"
        raise ValueError(f"this field has no harmonic {name!r}; it has {self._described or names}")

    def __repr__(self) -> str:
        harmonics = f"<{self._described}>" if self._described else repr(self.harmonics)
        constants = f"mu={self.mu}, radius={self.radius}, rotation_rate={self.rotation_rate}"
        return f"{type(self).__qualname__}({constants}, harmonics={harmonics})"

    @property
    def _described(self) -> str:
        """Words in place of a list of harmonics that is too long to read; otherwise nothing."""
        count = len(self.harmonics)
        return f"{count} harmonics, up to degree {self.degree}" if count > MOST_LISTED else ""

    def only(self, *names: Any) -> Self:
        """The same planet with just these harmonics switched on."""
        chosen = {self[name] for name in names}
        return replace(self, harmonics=[h for h in self.harmonics if h in chosen])

    def without(self, *names: Any) -> Self:
        """The same planet with these harmonics switched off."""
        chosen = {self[name] for name in names}
        return replace(self, harmonics=[h for h in self.harmonics if h not in chosen])

    @cached_property
    def degree(self) -> int:
        return max((harmonic.degree for harmonic in self.harmonics), default=0)

    @property
    def synchronous_radius(self) -> float:
        """Where a point mass would give a period of one rotation."""
        return (self.mu / self.rotation_rate**2) ** (1 / 3)

    def disturbing_potential(self, r: ArrayLike) -> Real:
        """The disturbing function R, in km²/s². Workbook (8.4); Matsushima (3-5)."""
        r = self._off_centre(r)
        x, y, z = np.moveaxis(r, -1, 0)
        (total,) = self._in_blocks(self._sum, x, y, z)
        zeros = np.zeros(r.shape[:-1])  # gives the shape, even if there are no harmonics
        return plain(self.mu / self.radius * total + zeros)

    def potential(self, r: ArrayLike) -> Real:
        """U = μ/r + R, in km²/s². It is positive. Workbook chapter 08; Matsushima (3-1)."""
        return plain(self.mu / norm(self._off_centre(r)) + self.disturbing_potential(r))

    def disturbing_acceleration(self, r: ArrayLike) -> Array:
        """∇R, in km/s²."""
        r = self._off_centre(r)
        x, y, z = np.moveaxis(r, -1, 0)
        g_xy, g_z = self._acceleration(x, y, z)
        return vector(g_xy.real, g_xy.imag, g_z) + np.zeros(r.shape)

    def acceleration(self, r: ArrayLike) -> Array:
        """∇U, in km/s². It does not include the centrifugal term."""
        r = self._off_centre(r)
        return scaled(-self.mu / norm(r) ** 3, r) + self.disturbing_acceleration(r)

    @cached_property
    def _units(self) -> Any:
        """km and seconds, unless mu is plainly that of a well-known body in other units."""
        recognised = Units(self.mu)
        return recognised if all(recognised.known) else Units(self.mu, KM, SECOND)

    def _off_centre(self, r: ArrayLike) -> Array:
        r = validation.vectors("r", r, self._units.of(LENGTH))
        advice = "the planet's centre; give a position outside it"
        validation.require(dot(r, r) > 0, "|r|", 0.0, advice)
        return r

    def _acceleration(self, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
        """∇R as (x + iy, z), unchecked, for floats or arrays."""
        slope_xy, slope_z = self._in_blocks(self._slopes, x, y, z)
        scale = self.mu / self.radius**2
        return scale * slope_xy, scale * slope_z

    def _sum(self, x: Any, y: Any, z: Any) -> tuple[Any]:
        V = solid_harmonics(x, y, z, self.radius, self.degree)
        return (sum((K * V[m][degree]).real for degree, m, K in self._coefficients),)

    def _slopes(self, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
        V = solid_harmonics(x, y, z, self.radius, self.degree + 1)
        return gradient(self._coefficients, V)

    def _in_blocks(self, sums: Callable[..., Any], x: Any, y: Any, z: Any) -> Any:
        """``sums(x, y, z)``, taking only as many points at a time as there is room for."""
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
    def _coefficients(self) -> list[Coefficient]:
        return [(h.degree, h.order, complex(h.C, -h.S)) for h in self.harmonics]


def j2(field: Field) -> float:
    """J2, or zero if the field has none."""
    for harmonic in field.harmonics:
        if (harmonic.degree, harmonic.order) == (2, 0):
            return harmonic.J
    return 0.0


def require_field(field: Any) -> None:
    if not isinstance(field, Field):
        raise ValueError(f'field is {field!r}; give a Field, such as EGM96 or EGM96.only("J2")')
