"""How the solver chooses which terms to include.

A long-period term in the longitude, perigee or node moves the whole orbit, and so adds sidebands to
every other term. If the sidebands are missing, the equations contain a false restoring force, which
can cancel the true one and look like a resonance. So slow arguments are left out until the rest of
the orbit is known, and are then included together with their sidebands.
"""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.series.fourier import fits_grid, leads_positive, multiples_of
from course_lib.moon.solver.harmonic_balance import ONE_F, ONE_L, TrialOrbit
from course_lib.moon.solver.hill import variation_orbit
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters

SLOW = 0.045  # An argument is slow if its frequency is below this fraction of the mean motion.
SIDEBAND = 0.015  # A slow argument of frequency ω adds sidebands to terms larger than this × ω.
NOISE = 1e-15  # the rounding error in a coefficient of the force
SMALLEST_DIVISOR = 1e-4  # the least divisor or frequency that an estimate of size may use
CANDIDATES = (21, 13, 17, 29)  # how many multiples of l, l′, F and D ``with_likely_terms`` tries
ADMIT_2L_2F = 5e-6  # The slow term in 2l − 2F is large, so stages finer than this include it.


def first_guess(p: OrbitalParameters) -> TrialOrbit:
    """Hill's orbit, plus the first-order terms of an eccentricity and an inclination."""
    hill = variation_orbit(p.m)
    e = p.longitude_amplitude_arcsec * ARCSEC / 2
    inclination = p.latitude_amplitude_arcsec * ARCSEC
    w_terms = {(0, 0, 0, k): hill.coefficient(k + 1) for k in (-4, -2, 0, 2, 4)}
    # To first order, an ellipse is w = 1 − e cos l + 2ie sin l.
    w_terms[1, 0, 0, 0] = e / 2
    w_terms[-1, 0, 0, 0] = -1.5 * e
    l_rate = hill.c / (1 + p.m)
    F_rate = hill.g / (1 + p.m)
    values = np.array([*w_terms.values(), inclination, l_rate, F_rate])
    return TrialOrbit(p, np.array(list(w_terms)), ONE_F, values)


def with_likely_terms(trial: TrialOrbit, smallest: float) -> TrialOrbit:
    """Add the terms whose characteristic is larger than this, apart from the slow ones."""
    keys = multiples_of(CANDIDATES).reshape(-1, 4)
    likely = _likely_size(keys, trial.parameters) > smallest
    odd_in_F = keys[:, 2] % 2 == 1

    # A term moves the longitude, the perigee or the node slowly if one of these is slow.
    slow_in_plane = _is_slow(keys, trial)
    slow_in_plane |= _is_slow(keys + ONE_L, trial) | _is_slow(keys - ONE_L, trial)
    slow_normal = _is_slow(keys + ONE_F, trial) | _is_slow(keys - ONE_F, trial)
    if smallest < ADMIT_2L_2F:
        contains_lp = keys[:, 1] != 0
        slow_in_plane &= contains_lp
        slow_normal &= contains_lp

    w_keys = keys[likely & ~odd_in_F & ~slow_in_plane]
    z_keys = keys[likely & odd_in_F & ~slow_normal]
    return _extended(trial, [w_keys], [z_keys])


def _likely_size(keys: Array, p: OrbitalParameters) -> Array:
    """Workbook (13.2), with each small parameter enlarged by a factor that was found by trial."""
    amplitudes = ARCSEC * np.array([p.longitude_amplitude_arcsec, p.latitude_amplitude_arcsec])
    e, gamma = np.maximum(0.75 * amplitudes, 0.02)
    powers = abs(keys[:, :3])
    characteristic = np.prod(np.array([e, 2 * p.sun_eccentricity, gamma]) ** powers, axis=1)
    parallactic = (5 * p.alpha1) ** (keys[:, 3] % 2)
    # Each 2D brings a factor of about m, but each pair of other angles removes one such factor.
    pairs_of_D = abs(keys[:, 3]) // 2
    power_of_m = np.maximum(pairs_of_D - powers.sum(axis=1) / 2, 0)
    return characteristic * (parallactic * p.m**power_of_m / 2**pairs_of_D)


def with_needed_terms(trial: TrialOrbit, smallest: float) -> TrialOrbit:
    """Add the terms that the residual force shows to be larger than this, with their sidebands."""
    keys = multiples_of(trial.shape)
    w_size, z_size = _forced_sizes(trial, keys)
    w_keys = keys[w_size > smallest]
    z_keys = keys[z_size > smallest]

    ws, zs = [w_keys], [z_keys]
    # The arguments with which these terms move the longitude, the perigee and the node.
    motions = np.vstack([w_keys, w_keys + ONE_L, z_keys + ONE_F, z_keys - ONE_F])
    slow_motions = motions[_is_slow(motions, trial)]
    for k in _distinct(_positive(slow_motions)):
        least = SIDEBAND * max(abs(k @ trial.rates), SMALLEST_DIVISOR)
        big_w = keys[w_size > least]
        big_z = keys[z_size > least]
        ws += [big_w + k, big_w - k, k - big_w, -k - big_w]
        zs += [big_z + k, big_z - k]
    return _extended(trial, ws, zs)


def _forced_sizes(trial: TrialOrbit, keys: Array) -> tuple[Array, Array]:
    """The size of each key's term in w and in z: its known value, or else force/divisor.

    A force in the plane is magnified if its frequency is near 0 or near that of l. A force normal
    to the plane is magnified if its frequency is near that of F.
    """
    l_rate, _, F_rate, _ = trial.rates
    omega = abs(keys @ trial.rates)
    in_plane = np.maximum(omega * abs(omega**2 - l_rate**2) / (3 + 3 * omega), SMALLEST_DIVISOR)
    normal = np.maximum(abs(omega**2 - F_rate**2), SMALLEST_DIVISOR)

    f_w, f_z = map(abs, trial.force)
    at_minus_k = np.roll(np.flip(f_w), 1, axis=(0, 1, 2, 3))  # It drives the term at k too.
    odd_in_F = keys[..., 2] % 2 == 1
    inside = fits_grid(keys, trial.shape)
    w_size = np.where(inside & ~odd_in_F, (f_w + at_minus_k - NOISE) / in_plane, 0)
    z_size = np.where(inside & odd_in_F, (f_z - NOISE) / normal, 0)

    w_known, z_known = trial.coefficients
    w_size[tuple(trial.w_keys.T)] = abs(w_known)
    z_size[tuple(trial.z_keys.T)] = abs(z_known)
    return w_size, z_size


def _is_slow(keys: Array, trial: TrialOrbit) -> Array:
    return (abs(keys @ trial.rates) < SLOW) & keys.any(axis=1)


def _extended(trial: TrialOrbit, ws: list[Array], zs: list[Array]) -> TrialOrbit:
    """The orbit with more terms. The old terms keep their values, and the new ones start at 0."""
    w_keys = _distinct(np.vstack([trial.w_keys, *ws]))
    z_keys = _distinct(_positive(np.vstack([trial.z_keys, *zs])))
    old_w, old_z = trial.coefficients
    new_w = np.zeros(len(w_keys) - len(old_w))
    new_z = np.zeros(len(z_keys) - len(old_z))
    values = np.concatenate([old_w, new_w, old_z, new_z, trial.values[-2:]])
    return TrialOrbit(trial.parameters, w_keys, z_keys, values)


def _positive(keys: Array) -> Array:
    """Each key as k or −k, whichever ``leads_positive`` selects."""
    return np.where(leads_positive(keys)[:, None], keys, -keys)


def _distinct(keys: Array) -> Array:
    """The distinct keys, in the order of their first appearance."""
    _, first_places = np.unique(keys, axis=0, return_index=True)
    return keys[np.sort(first_places)]
