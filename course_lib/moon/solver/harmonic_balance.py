"""The equations of the main problem, as equations for Fourier coefficients.

Units: n = 1 and G(E + M) = 1. With L the mean longitude, w = (x + iy) exp(−iL) is a sum of
w_k exp(i k·θ) and z a sum of z_k sin(k·θ), where θ = (l, l′, F, D) and the coefficients are real.
A term of frequency ω must satisfy (1 + ω)² w_k + f_k = 0 or ω² z_k + f_k = 0, where f_k is the
same coefficient of the force. The force is found on a grid of the four angles, and transformed.

The rates of l and F are two more unknowns, and the two amplitudes are two more equations.
Workbook chapter 13, where Workbook (13.5) is the case of one angle; Inoue (2.1).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.series.fourier import grid_angles, synthesise, transform
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters
from course_lib.orbit import true_from_mean

SUN_OVER_EARTH_AND_MOON = 328900.5
SUN_OVER_ALL = 1 / (1 + 1 / SUN_OVER_EARTH_AND_MOON)
"""The Sun's share of the mass that fixes n′."""

ONE_L = np.array([[1, 0, 0, 0]])
ONE_F = np.array([[0, 0, 1, 0]])

SPARE_POINTS = (3, 3, 4, 5)
"""In each angle of the grid, so that it has room for the next terms to be chosen."""

ROWS_AT_A_TIME = 256
"""Of the Jacobian, to bound the memory that its indices take."""


def sun_on_ellipse(e: float, lp: Array) -> Array:
    """The Sun, as a complex number in units of a′, in axes that follow its mean longitude."""
    f = true_from_mean(lp, e)
    return (1 - e**2) / (1 + e * np.cos(f)) * np.exp(1j * (f - lp))


class _Line(NamedTuple):
    """From the Moon or the Earth to the Sun, in units of a′.

    ``share`` is that body's distance from the pair's centre of mass, over their distance apart.
    """

    share: float
    w: Array
    z: Array
    length: Array


@dataclass(frozen=True, eq=False)
class TrialOrbit:
    """A choice of terms, and values for them: those of w, then of z, then the rates of l and F."""

    parameters: OrbitalParameters
    w_keys: Array
    z_keys: Array
    values: Array

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The number of points round each angle of the grid."""
        from scipy.fft import next_fast_len

        highest = np.abs(np.vstack([self.w_keys, self.z_keys])).max(axis=0)
        return tuple(next_fast_len(int(count)) for count in 2 * highest + SPARE_POINTS)

    @property
    def coefficients(self) -> tuple[Array, Array]:
        """The w_k and the z_k."""
        count = len(self.w_keys)
        return self.values[:count], self.values[count:-2]

    @property
    def rates(self) -> Array:
        """Of l, l′, F and D."""
        m = self.parameters.m
        l_rate, F_rate = self.values[-2:]
        return np.array([l_rate, m / (1 + m), F_rate, 1 / (1 + m)])

    @cached_property
    def position(self) -> tuple[Array, Array]:
        """w and z on the grid."""
        w_k, z_k = self.coefficients
        w = synthesise(self.w_keys, w_k, self.shape)
        z = synthesise(self.z_keys, z_k, self.shape).imag
        return w, z

    @cached_property
    def coordinates(self) -> tuple[Array, Array, Array]:
        """Sine coefficients of longitude and latitude, and cosine ones of a/r, as transforms."""
        w, z = self.position
        longitude = -2 * transform(np.angle(w)).imag
        latitude = -2 * transform(np.arctan2(z, abs(w))).imag
        inverse_distance = 2 * transform(1 / np.hypot(abs(w), z)).real
        return longitude, latitude, inverse_distance

    @property
    def _sun_strength(self) -> float:
        """The Sun's GM/a′³, which is very nearly n′²."""
        return SUN_OVER_ALL * self.rates[1] ** 2

    @cached_property
    def _geometry(self) -> tuple[Array, float, _Line, _Line]:
        """The Sun from the centre of mass; α = a/a′; and the lines from the Moon and the Earth."""
        p = self.parameters
        w, z = self.position
        _, lp, _, D = grid_angles(self.shape)
        sun = sun_on_ellipse(p.sun_eccentricity, lp) * np.exp(-1j * D)
        earth_mass = 1 / (1 + p.mass_ratio)
        moon_mass = p.mass_ratio / (1 + p.mass_ratio)
        alpha = p.alpha1 / (earth_mass - moon_mass)

        def line(share: float, arm: float) -> _Line:
            dw = sun - arm * w
            dz = -arm * z
            return _Line(share, dw, dz, np.sqrt(dw.real**2 + dw.imag**2 + dz**2))

        return sun, alpha, line(earth_mass, alpha * earth_mass), line(moon_mass, -alpha * moon_mass)

    @cached_property
    def force(self) -> tuple[Array, Array]:
        """The coefficients of the force. The Sun's part is exact, and does not cancel as α → 0.

        That part is its pull on the Moon, at the distance d₁, less its pull on the Earth, at d₂:
        (1/d₁³ − 1/d₂³)/α times the Sun's position, less (share₁/d₁³ + share₂/d₂³) times the Moon's.
        """
        w, z = self.position
        sun, alpha, moon, earth = self._geometry
        strength = self._sun_strength
        r2 = w.real**2 + w.imag**2 + z**2
        d1, d2 = moon.length, earth.length
        cube1 = d1 * d1 * d1
        cube2 = d2 * d2 * d2
        # Factorise d₂³ − d₁³, so that only (d₂² − d₁²)/α is needed, and that can be written out.
        squares = 2 * (sun.conj() * w).real + alpha * (earth.share - moon.share) * r2
        along_sun = squares * (d1 * d1 + d1 * d2 + d2 * d2) / ((d1 + d2) * cube1 * cube2)
        inward = 1 / (r2 * np.sqrt(r2)) + strength * (moon.share / cube1 + earth.share / cube2)
        f_w = strength * along_sun * sun - inward * w
        f_z = -inward * z
        return transform(f_w).real, -2 * transform(f_z).imag

    def residual(self) -> Array:
        """By how much each equation fails: those of w, then of z, then the two amplitudes."""
        p = self.parameters
        f_w, f_z = self.force
        forces = np.concatenate([f_w[tuple(self.w_keys.T)], f_z[tuple(self.z_keys.T)]])
        imbalance = self._frequencies() ** 2 * self.values[:-2] + forces
        longitude, latitude, _ = self.coordinates
        excess_in_l = longitude[1, 0, 0, 0] - ARCSEC * p.longitude_amplitude_arcsec
        excess_in_F = latitude[0, 0, 1, 0] - ARCSEC * p.latitude_amplitude_arcsec
        return np.append(imbalance, [excess_in_l, excess_in_F])

    def jacobian(self) -> Array:
        """The derivatives of ``residual`` by ``values``.

        Multiplying by a function shifts each key k′ by that function's keys. So the entries are
        coefficients of the force's gradient, at k − k′ and at k + k′.
        """
        kw, kz = self.w_keys, self.z_keys
        size = len(self.values)
        matrix = np.zeros((size, size))
        ws = slice(len(kw))
        zs = slice(len(kw), -2)

        A, B, C, E = self._force_gradient()
        _add_pairs(matrix[ws, ws], kw, kw, A, B)
        _add_pairs(matrix[ws, zs], kw, kz, C / 2, -C / 2)
        matrix[zs, ws] = 2 * matrix[ws, zs].T
        _add_pairs(matrix[zs, zs], kz, kz, E, -E)

        # The last two rows: δλ = Im(δw/w), and δβ = (|w| δz − z δ|w|)/r².
        w, z = self.position
        r = np.hypot(abs(w), z)
        inverse = transform(1 / w).real
        slope = transform(abs(w) / r**2).real
        lift = transform(z * w / (abs(w) * r**2)).imag
        _add_pairs(matrix[-2:-1, ws], ONE_L, kw, inverse, None)
        _add_pairs(matrix[-2:-1, ws], -ONE_L, kw, -inverse, None)
        _add_pairs(matrix[-1:, ws].T, kw, ONE_F, -lift, lift)
        _add_pairs(matrix[-1:, zs], ONE_F, kz, slope, -slope)

        # Frequency² × coefficient: by the coefficient, and then by the two rates.
        frequencies = self._frequencies()
        diagonal = np.arange(size - 2)
        matrix[diagonal, diagonal] += frequencies**2
        multiples_of_l_and_F = np.vstack([kw, kz])[:, [0, 2]]
        matrix[:-2, -2:] = (2 * frequencies * self.values[:-2])[:, None] * multiples_of_l_and_F
        return matrix

    def _force_gradient(self) -> tuple[Array, Array, Array, Array]:
        """The coefficients of A, B, C, E in δf_w = A δw + B δw̄ + C δz, δf_z = Re(C̄ δw) + E δz."""
        w, z = self.position
        _, _, moon, earth = self._geometry
        attractions = [(1.0, w, z, np.hypot(abs(w), z))]  # of the Earth and Moon for each other
        for line in (moon, earth):
            attractions.append((self._sun_strength * line.share, line.w, line.z, line.length))
        A, B, C, E = np.zeros((4, *self.shape), complex)
        for mass, dw, dz, d in attractions:
            near = mass / (d * d * d)
            tide = 3 * mass / (d * d * d * d * d)
            A += tide * np.abs(dw) ** 2 / 2 - near
            B += tide * dw * dw / 2
            C += tide * dw * dz
            E += tide * dz * dz - near
        return transform(A).real, transform(B).real, transform(C).imag, transform(E).real

    def _frequencies(self) -> Array:
        """Of each term in fixed axes: 1 + ω for those of w, and ω for those of z."""
        return np.concatenate([1 + self.w_keys @ self.rates, self.z_keys @ self.rates])


def _add_pairs(block: Array, rows: Array, columns: Array, minus: Array, plus: Array | None) -> None:
    """Add minus[k − k′] + plus[k + k′] for every row k and column k′, wrapping round the grid."""
    # Flatten the window of keys from −reach to +reach. Adding keys is then adding their indices.
    reach = np.abs(rows).max(axis=0) + np.abs(columns).max(axis=0)
    axes = [np.arange(-r, r + 1) % count for r, count in zip(reach, minus.shape, strict=True)]
    window = np.ix_(*axes)
    widths = 2 * reach + 1
    strides = [np.prod(widths[axis + 1 :]) for axis in range(len(widths))]
    row_index = (rows + reach) @ strides
    column_index = columns @ strides
    for table, sign in ((minus, -1), (plus, 1)):
        if table is None:
            continue
        flat = table[window].ravel()
        for first in range(0, len(rows), ROWS_AT_A_TIME):
            some = slice(first, first + ROWS_AT_A_TIME)
            block[some] += flat[row_index[some, None] + sign * column_index]
