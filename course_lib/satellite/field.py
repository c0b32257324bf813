"""The Earth's gravity as a sum of spherical harmonics. (3-1)–(3-8).

U = (μ/r) [1 + Σ (R₀/r)ⁿ P_nm(sin φ) (C_nm cos mλ + S_nm sin mλ)], and the acceleration is +∇U.
P_nm is unnormalised and has no Condon–Shortley sign. The source writes the last factor as
−J_nm cos m(λ − λ_nm).
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from course_lib import _checks
from course_lib._arrays import Array, Real, dot, norm, plain, scaled, vector

HIGHEST_DEGREE = 60
"""Unnormalised functions overflow not far beyond this."""


def degree_and_order(harmonic: Any) -> tuple[int, int]:
    """(n, m) from a pair, a Harmonic, or a name such as "J2" or "J22"."""
    pair = (harmonic.degree, harmonic.order) if isinstance(harmonic, Harmonic) else harmonic
    if isinstance(pair, str) and pair[:1] in ("J", "j") and pair[1:].isdecimal():
        pair = tuple(map(int, pair[1:].ljust(2, "0")))
    whole = isinstance(pair, tuple | list) and all(isinstance(k, Integral) for k in pair)
    if not (
        whole and len(pair) == 2 and 2 <= pair[0] <= HIGHEST_DEGREE and 0 <= pair[1] <= pair[0]
    ):
        raise ValueError(
            f'the harmonic is {harmonic!r}; give a name such as "J22", or (degree, order) with '
            f"2 ≤ degree ≤ {HIGHEST_DEGREE} and 0 ≤ order ≤ degree"
        )
    return int(pair[0]), int(pair[1])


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
            object.__setattr__(self, name, float(_checks.finite(name, getattr(self, name))))
        advice = "but a zonal harmonic has no sine term; give 0"
        _checks.require(self.order > 0 or self.S == 0, "S", self.S, advice)

    @classmethod
    def from_j(cls, degree: int, order: int, J: float, longitude: float = 0.0) -> Self:
        """From the source's J_nm and λ_nm (radians, east positive)."""
        advice = "more than a turn; angles are in radians, try np.radians({value})"
        _checks.require(abs(longitude) <= 2 * math.pi, "longitude", longitude, advice)
        return cls(
            degree, order, -J * math.cos(order * longitude), -J * math.sin(order * longitude)
        )

    @classmethod
    def from_normalised(cls, degree: int, order: int, C: float, S: float = 0.0) -> Self:
        """From the fully normalised coefficients that modern models publish."""
        factor = normalisation(*degree_and_order((degree, order)))
        return cls(degree, order, C * factor, S * factor)

    @property
    def name(self) -> str:
        return f"J{self.degree}{',' if self.degree > 9 else ''}{self.order or ''}".rstrip(",")

    @property
    def J(self) -> float:
        """−C for a zonal harmonic. For the others it is negative, as in the source's Table 1."""
        return -math.hypot(self.C, self.S) if self.order else -self.C

    @property
    def longitude(self) -> float:
        """λ_nm, within π/m of Greenwich."""
        return cmath.phase(complex(self.C, self.S)) / self.order if self.order else 0.0

    @property
    def normalised(self) -> tuple[float, float]:
        factor = normalisation(self.degree, self.order)
        return self.C / factor, self.S / factor


def normalisation(n: int, m: int) -> float:
    """An unnormalised coefficient over the fully normalised one."""
    return math.sqrt((2 if m else 1) * (2 * n + 1) * math.factorial(n - m) / math.factorial(n + m))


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
        for name in ("mu", "radius", "rotation_rate"):
            object.__setattr__(self, name, float(_checks.positive(name, getattr(self, name))))
        object.__setattr__(self, "harmonics", tuple(self.harmonics))
        if not all(isinstance(harmonic, Harmonic) for harmonic in self.harmonics):
            raise ValueError(f"harmonics is {self.harmonics!r}; give Harmonic(degree, order, C, S)")
        if len({(h.degree, h.order) for h in self.harmonics}) < len(self.harmonics):
            raise ValueError("harmonics holds the same degree and order twice; give each once")

    def __getitem__(self, name: Any) -> Harmonic:
        for harmonic in self.harmonics:
            if (harmonic.degree, harmonic.order) == degree_and_order(name):
                return harmonic
        held = ", ".join(harmonic.name for harmonic in self.harmonics) or "none"
        raise ValueError(f"this field has no harmonic {name!r}; it has {held}")

    def only(self, *names: Any) -> Self:
        """The same planet with just these harmonics switched on."""
        chosen = [self[name] for name in names]
        return replace(self, harmonics=[h for h in self.harmonics if h in chosen])

    def without(self, *names: Any) -> Self:
        """The same planet with these harmonics switched off."""
        chosen = [self[name] for name in names]
        return replace(self, harmonics=[h for h in self.harmonics if h not in chosen])

    @cached_property
    def degree(self) -> int:
        return max((harmonic.degree for harmonic in self.harmonics), default=0)

    @property
    def synchronous_radius(self) -> float:
        """Where a point mass would give a period of one rotation."""
        return (self.mu / self.rotation_rate**2) ** (1 / 3)

    def disturbing_potential(self, r: ArrayLike) -> Real:
        """R of (3-5), in km²/s²."""
        r = _off_centre(r)
        solid = self._solid_harmonics(*np.moveaxis(r, -1, 0))
        total = sum((complex(h.C, -h.S) * solid[h.order][h.degree]).real for h in self.harmonics)
        return plain(self.mu / self.radius * total + np.zeros(r.shape[:-1]))

    def potential(self, r: ArrayLike) -> Real:
        """U of (3-1), in km²/s². It is positive."""
        return plain(self.mu / norm(_off_centre(r)) + self.disturbing_potential(r))

    def disturbing_acceleration(self, r: ArrayLike) -> Array:
        """∇R, in km/s²."""
        r = _off_centre(r)
        across, up = self._pull(*np.moveaxis(r, -1, 0))
        return vector(across.real, across.imag, up) + np.zeros(r.shape)

    def acceleration(self, r: ArrayLike) -> Array:
        """∇U, in km/s². It does not include the centrifugal term."""
        r = _off_centre(r)
        return scaled(-self.mu / norm(r) ** 3, r) + self.disturbing_acceleration(r)

    def _pull(self, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
        """∇R as (x + iy, z), unchecked. The gradient of a harmonic is three of the next degree."""
        solid = self._solid_harmonics(x, y, z)
        across, up = 0j, 0.0
        for h in self.harmonics:
            n, m, K = h.degree, h.order, complex(h.C, -h.S)
            if m == 0:
                across = across - K * solid[1][n + 1]
            else:
                lower = (n - m + 2) * (n - m + 1) * (K * solid[m - 1][n + 1]).conjugate()
                across = across + (lower - K * solid[m + 1][n + 1]) / 2
            up = up - (n - m + 1) * (K * solid[m][n + 1]).real
        scale = self.mu / self.radius**2
        return scale * across, scale * up

    def _solid_harmonics(self, x: Any, y: Any, z: Any) -> list[list[Any]]:
        """(R₀/r)ⁿ⁺¹ P_nm exp(imλ) as [m][n], by the recurrences of Cunningham (1970).

        They hold at the poles too, and use only arithmetic, which is quick on Python floats.
        """
        k = self.radius / (x * x + y * y + z * z)
        equatorial, polar, square = k * (x + 1j * y), k * z, k * self.radius
        table, diagonal = [], square**0.5
        for m in range(self.degree + 2):
            column, below = [0.0] * m + [diagonal], 0.0
            for n in range(m + 1, self.degree + 2):
                above = ((2 * n - 1) * polar * column[-1] - (n + m - 1) * square * below) / (n - m)
                below = column[-1]
                column.append(above)
            table.append(column)
            diagonal = (2 * m + 1) * equatorial * diagonal
        return table


def require_field(field: Any) -> None:
    if not isinstance(field, Field):
        raise ValueError(f'field is {field!r}; give a Field, such as EGM96 or EGM96.only("J2")')


def _off_centre(r: ArrayLike) -> Array:
    r = _checks.vectors("r", r)
    _checks.require(dot(r, r) > 0, "|r|", 0.0, "the planet's centre; give a position outside it")
    return r
