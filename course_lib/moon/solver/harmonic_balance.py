"""Harmonic balance: the equations of motion, written as equations for Fourier coefficients.

``hill_imbalance`` is the case of one angle, Workbook (13.5). ``TrialOrbit`` applies the same method
to the main problem, which has four angles θ = (l, l′, F, D). Inoue (2.1).

There, the units make n = 1 and G(E + M) = 1. With L the mean longitude, w = (x + iy) exp(−iL) is a
sum of w_k exp(i k·θ), and z is a sum of z_k sin(k·θ). The coefficients are real. A term of
frequency ω must satisfy (1 + ω)² w_k + f_k = 0 or ω² z_k + f_k = 0, where f_k is the same Fourier
coefficient of the force. The rates of l and F are two more unknowns, and the observed amplitudes
of sin l and sin F give two more equations.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.series.fourier import grid_angles, synthesise, transform
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters
from course_lib.orbit import true_from_mean

SUN_OVER_EARTH_AND_MOON = 328900.5  # the ratio of their masses
SUN_OVER_ALL = 1 / (1 + 1 / SUN_OVER_EARTH_AND_MOON)  # the Sun's fraction of the total mass

ONE_L = np.array([[1, 0, 0, 0]])
ONE_F = np.array([[0, 0, 1, 0]])

SPARE_POINTS = (3, 3, 4, 5)  # Extra grid points in each angle show which terms to add next.
ROWS_AT_A_TIME = 256  # The Jacobian is filled in blocks of rows, to limit the memory used.


def hill_imbalance(a: Array, j: Array, m: float) -> Array:
    """The right side of Workbook (13.5) minus the left, for each term of u = Σ a_j exp(ijD)."""
    D = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    harmonics = np.exp(1j * np.outer(j, D))
    u = a @ harmonics
    force = -((1 + m) ** 2) * u / abs(u) ** 3 + 3 / 2 * m**2 * (u + u.conj())
    return (force * harmonics.conj()).mean(axis=1).real + (j**2 + 2 * m * j) * a


def sun_on_ellipse(e: float, lp: Array) -> Array:
    """The Sun, as a complex number in units of a′, in axes that follow its mean longitude."""
    f = true_from_mean(lp, e)
    return (1 - e**2) / (1 + e * np.cos(f)) * np.exp(1j * (f - lp))


class _Line(NamedTuple):
    """The vector from the Moon or the Earth to the Sun, in units of a′."""

    share: float  # the body's distance from the Earth–Moon barycentre, divided by r
    w: Array
    z: Array
    length: Array


@dataclass(frozen=True, eq=False)
class TrialOrbit:
    """A set of terms, with trial values: the w_k, then the z_k, then the rates of l and F."""

    parameters: OrbitalParameters
    w_keys: Array
    z_keys: Array
    values: Array

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The number of points in each angle of the grid."""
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
        """The rates of l, l′, F and D, in units of n."""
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
        """The sine coefficients of longitude and latitude, and the cosine ones of a/r, by key."""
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
        """The Sun's barycentric position, α = a/a′, and the vectors from the Moon and the Earth."""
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
        """The Fourier coefficients of the force. The solar part is exact, and accurate as α → 0.

        That part is the Sun's attraction on the Moon, at d₁, minus that on the Earth, at d₂:
        (1/d₁³ − 1/d₂³)/α × the Sun's position − (share₁/d₁³ + share₂/d₂³) × the Moon's position.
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
        """The error in each equation: those for w, then for z, then for the two amplitudes."""
        p = self.parameters
        f_w, f_z = self.force
        forces = np.concatenate([f_w[tuple(self.w_keys.T)], f_z[tuple(self.z_keys.T)]])
        imbalance = self._frequencies() ** 2 * self.values[:-2] + forces
        longitude, latitude, _ = self.coordinates
        excess_in_l = longitude[1, 0, 0, 0] - ARCSEC * p.longitude_amplitude_arcsec
        excess_in_F = latitude[0, 0, 1, 0] - ARCSEC * p.latitude_amplitude_arcsec
        return np.append(imbalance, [excess_in_l, excess_in_F])

    def jacobian(self) -> Array:
        """The derivatives of ``residual`` with respect to ``values``.

        The transform of a product is a convolution. So the entry in row k and column k′ contains
        the Fourier coefficients of the force's gradient at k − k′ and at k + k′.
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
        tilt = transform(z * w / (abs(w) * r**2)).imag
        _add_pairs(matrix[-2:-1, ws], ONE_L, kw, inverse, None)
        _add_pairs(matrix[-2:-1, ws], -ONE_L, kw, -inverse, None)
        _add_pairs(matrix[-1:, ws].T, kw, ONE_F, -tilt, tilt)
        _add_pairs(matrix[-1:, zs], ONE_F, kz, slope, -slope)

        # Differentiate frequency² × coefficient: first the coefficient, then the two rates.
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
        attractions = [(1.0, w, z, np.hypot(abs(w), z))]  # between the Earth and the Moon
        for line in (moon, earth):
            attractions.append((self._sun_strength * line.share, line.w, line.z, line.length))
        A, B, C, E = np.zeros((4, *self.shape), complex)
        for mass, dw, dz, d in attractions:
            direct = mass / (d * d * d)
            tide = 3 * mass / (d * d * d * d * d)
            A += tide * np.abs(dw) ** 2 / 2 - direct
            B += tide * dw * dw / 2
            C += tide * dw * dz
            E += tide * dz * dz - direct
        return transform(A).real, transform(B).real, transform(C).imag, transform(E).real

    def _frequencies(self) -> Array:
        """The frequency of each term in fixed axes: 1 + ω for w, and ω for z."""
        return np.concatenate([1 + self.w_keys @ self.rates, self.z_keys @ self.rates])


def _add_pairs(block: Array, rows: Array, columns: Array, minus: Array, plus: Array | None) -> None:
    """Add minus[k − k′] + plus[k + k′] for every row k and column k′, on the periodic grid."""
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
