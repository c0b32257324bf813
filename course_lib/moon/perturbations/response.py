"""The Moon's response to any small force f, by variation of parameters. Workbook chapter 15.

    dJ/dt = f·∂x/∂θ          dθ/dt = ω + (∂ω/∂J) δJ − f·∂x/∂J

These are Lagrange's equations in action–angle variables. A Fourier transform turns each right side
into a sum of periodic terms, and each term is integrated by dividing by its frequency. A change of
action changes the rates, so it is integrated a second time. That is why slow terms can be large.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.perturbations.planets import MOTION, dot
from course_lib.moon.perturbations.reference_orbit import N_SUN, RADIUS, SHAPE, ReferenceOrbit
from course_lib.moon.perturbations.terms import Terms, integrate, key_of
from course_lib.moon.series.fourier import fits_grid, multiples_of
from course_lib.moon.solver.parameters import ARCSEC

GRID = (-4, -3, -2, -1)
PRECESSION = 5028.796195 * ARCSEC
"""Of the equinox, in radians a century (IAU 2006)."""

SMALLEST = np.array([5e-6, 5e-6, 1e-7])
"""Arcseconds, in the three coordinates. Smaller terms are not returned."""


class Force(NamedTuple):
    """The real part of values × exp(i multiples·θ), where ``values`` is (epoch, 3, *grid).

    ``multiples`` are of angles beyond the grid's. A weak force may use every other l, F and D.
    """

    values: Array
    multiples: Mapping[str, int] = {}


class Response:
    """The response of an orbit whose mean rates have been changed by some ``steady`` forces."""

    def __init__(self, orbit: ReferenceOrbit, steady: Array) -> None:
        self.orbit = orbit
        self.rates = orbit.rates + secular_change(orbit, steady)[0][1]
        self._partials = np.concatenate([orbit.by_angle, orbit.by_action])

        # How the longitude, the latitude and the sine parallax change with each θ and each J.
        x, y, z = position = orbit.position
        dx, dy, dz = change = np.moveaxis(self._partials, 1, 0)
        r_squared = dot(position, position)
        stretch = dot(position[:, None], change) / r_squared  # δr/r
        longitude = (x * dy - y * dx) / (x**2 + y**2)
        latitude = (dz - z * stretch) / np.hypot(x, y)
        parallax = -RADIUS * stretch / np.sqrt(r_squared)
        self._coordinates = np.array([longitude, latitude, parallax]) / ARCSEC

    def terms(self, force: Force) -> Terms:
        """The periodic terms that a force causes. Their l′ is from the perihelion of J2000."""
        from scipy.fft import fftn, ifftn

        shape = force.values.shape[2:]
        keys = multiples_of(shape)
        is_resolved = fits_grid(keys, shape)
        frequency = self._frequencies(keys, force.multiples)

        products = np.einsum("ai...,ti...->ta...", thinned(self._partials, shape), force.values)
        by_angle, by_action = np.split(
            fftn(products, axes=GRID, norm="forward") * is_resolved, 2, 1
        )
        dJ = integrate(by_angle, frequency)
        d_rates = np.einsum("ab,tb...->ta...", self.orbit.rates_by_action, dJ)
        d_angles = integrate(d_rates - by_action, frequency)
        if not force.multiples:  # A steady force also changes the orbit's mean size.
            dJ[..., 0, 0, 0, 0] = secular_change(self.orbit, force.values)[1]

        change = ifftn(np.concatenate([d_angles, dJ], axis=1), axes=GRID, norm="forward")
        seen = np.einsum("ca...,ta...->tc...", thinned(self._coordinates, shape), change)
        amplitudes = np.moveaxis(fftn(seen, axes=GRID, norm="forward"), (0, 1), (-2, -1))
        kept = is_resolved & (abs(amplitudes) > SMALLEST).any(axis=(-2, -1))
        extra = key_of(force.multiples)
        return Terms(np.pad(keys[kept], ((0, 0), (0, len(extra) - 4))) + extra, amplitudes[kept])

    def _frequencies(self, keys: Array, multiples: Mapping[str, int]) -> Array:
        """Small divisors are sensitive to the rates, so these are the changed ones."""
        n, of_l, of_F = self.rates
        rate = {"l": of_l, "lp": N_SUN, "F": of_F, "D": n - N_SUN, "Omega": n - of_F + PRECESSION}
        extra = sum(count * (rate | MOTION)[name] for name, count in multiples.items())
        return keys @ list(rate.values())[:4] + extra


def secular_change(orbit: ReferenceOrbit, steady: Array) -> tuple[Array, Array]:
    """What a steady force adds to the rates of (L, l, F) at each epoch, and to the actions.

    The mean motion at J2000 is known from observation, and so already includes the force. The
    change of the actions is the change of the orbit's size that keeps it so.
    """
    rates = -np.einsum("ai...,ti...->ta...", orbit.by_action, steady).mean(axis=GRID).real
    actions_by_n = orbit.actions_by_constant[0]
    actions = -rates[1, 0] * actions_by_n / (orbit.rates_by_action @ actions_by_n)[0]
    return rates + orbit.rates_by_action @ actions, actions


def thinned(array: Array, shape: tuple[int, ...]) -> Array:
    """The points of the whole grid that are in a coarser one."""
    step = SHAPE[0] // shape[0]
    return array[..., ::step, :, ::step, ::step]
