"""The solved main problem, and how it changes with its six constants of integration.

The constants are the angles θ = (L, l, F) at J2000 and their actions J. The unit of length is
Kepler's a for the Moon, so that G(E + M) = n². Everything is held on a grid of (l, l′, F, D).
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.perturbations.planets import ELEMENTS, KEPLER_A, MOTION, POINTS, dot
from course_lib.moon.series.fourier import fits_grid, grid_angles, synthesise
from course_lib.moon.solver.harmonic_balance import TrialOrbit
from course_lib.moon.solver.parameters import ARCSEC, EARTH_RADIUS_1964, OrbitalParameters

# Starting values of three constants that are later adjusted to the observations.
N = 1732559343.4 * ARCSEC  # the sidereal mean motion, in radians a century
AMPLITUDES_ARCSEC = np.array([22639.586, 18461.239])  # of sin l and sin F

N_SUN = MOTION["E"]
MOON_SHARE = 1 / (1 + 81.30056822)  # M/(E + M), from DE440
ALPHA = ((N_SUN / N) ** 2 / (1 + ELEMENTS["E"]["sun_over_mass"])) ** (1 / 3)  # a/a′
A_KM = 149_597_870.7 * KEPLER_A["E"] * ALPHA
RADIUS = EARTH_RADIUS_1964 / A_KM  # of the Earth, to which the sine parallax refers

SHAPE = (18, POINTS["E"], 12, 24)
STEP = 1e-5
"""The relative change of a constant, for finding derivatives by central differences."""


class ReferenceOrbit(NamedTuple):
    """Vectors have the shape (3, *SHAPE). The rates are those of (L, l, F).

    "By constant" means the derivatives by the logarithms of n and of the two amplitudes.
    """

    position: Array
    velocity: Array
    by_angle: Array  # ∂x/∂θ
    by_action: Array  # ∂x/∂J
    rates: Array  # ω
    rates_by_action: Array  # ∂ω/∂J, which is symmetric, since ω = ∂H/∂J
    actions_by_constant: Array


def lunar_parameters(change: Array | tuple[int, int, int] = (0, 0, 0)) -> OrbitalParameters:
    """Our Moon at J2000, with relative changes in n and in the two amplitudes."""
    n = N * (1 + change[0])
    of_l, of_F = AMPLITUDES_ARCSEC * np.add(1, change[1:])
    alpha1 = ALPHA * (N / n) ** (2 / 3) * (1 - 2 * MOON_SHARE)
    e, mass_ratio = ELEMENTS["E"]["eccentricity"][0], MOON_SHARE / (1 - MOON_SHARE)
    return OrbitalParameters(N_SUN / (n - N_SUN), of_l, of_F, e, alpha1, mass_ratio)


def reference_orbit(solved: TrialOrbit) -> ReferenceOrbit:
    """From the solver's result for ``lunar_parameters()``.

    Each neighbouring orbit is so close that one step of Newton's method finds it.
    """
    changes = STEP * np.vstack([np.eye(3), -np.eye(3)])
    starts = [replace(solved, parameters=lunar_parameters(change)) for change in changes]
    steps = np.linalg.solve(solved.jacobian(), np.transpose([one.residual() for one in starts])).T
    neighbours = [
        _on_grid(replace(start, values=solved.values - step), N * (1 + change[0]))
        for start, step, change in zip(starts, steps, changes, strict=True)
    ]
    position_by_constant, _, _, rates_by_constant, actions_by_constant = (
        np.subtract(part[:3], part[3:]) / (2 * STEP) for part in zip(*neighbours, strict=True)
    )
    constants_by_action = np.linalg.inv(actions_by_constant)
    by_action = np.tensordot(constants_by_action, position_by_constant, 1)
    rates_by_action = (constants_by_action @ rates_by_constant).T
    x, v, by_angle, rates, _ = _on_grid(solved, N)
    return ReferenceOrbit(x, v, by_angle, by_action, rates, rates_by_action, actions_by_constant)


def _on_grid(solved: TrialOrbit, n: float) -> tuple[Array, ...]:
    """The position, the velocity, ∂x/∂θ, the rates and the actions, for the mean motion n."""
    w_k, z_k = solved.coefficients
    w_keys, z_keys = solved.w_keys, solved.z_keys
    *_, D = grid_angles(SHAPE)

    def vector(w_factor: Array | int, z_factor: Array | int) -> Array:
        """The solver's series, with each term times a factor. Its x axis follows the Moon."""
        w, z = (
            synthesise(keys[fits_grid(keys, SHAPE)], values[fits_grid(keys, SHAPE)], SHAPE)
            for keys, values in ((w_keys, w_k * w_factor), (z_keys, z_k * z_factor))
        )
        w = w * np.exp(1j * D)
        return (N / n) ** (2 / 3) * np.array([w.real, w.imag, z.imag])

    # To differentiate a term by an angle, multiply it by i times that angle's multiple.
    by_L = vector(1j * (w_keys[:, 3] + 1), 1j * z_keys[:, 3])
    by_l, by_F = (vector(1j * w_keys[:, k], 1j * z_keys[:, k]) for k in (0, 2))
    velocity = n * vector(1j * (1 + w_keys @ solved.rates), 1j * (z_keys @ solved.rates))
    actions = np.array([dot(velocity, by).mean() for by in (by_L, by_l, by_F)])  # J = ⟨v·∂x/∂θ⟩
    rates = n * np.array([1, solved.rates[0], solved.rates[2]])
    return vector(1, 1), velocity, np.array([by_L, by_l, by_F]), rates, actions
