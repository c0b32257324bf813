"""Which terms the solver carries.

A slow term in longitude, perigee or node moves the whole orbit, and so puts a sideband on every
other term. If those sidebands are missing, the equations see a false stiffness, which can cancel
the true one and imitate a resonance. So slow arguments are held back until the rest of the orbit
is known, and are then admitted together with their sidebands.
"""

import numpy as np

from course_lib._support.arrays import Array
from course_lib.moon.series.fourier import fits_grid, leads_positive, multiples_of
from course_lib.moon.solver.harmonic_balance import ONE_F, ONE_L, TrialOrbit
from course_lib.moon.solver.hill import variation_orbit
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters

SLOW = 0.045
"""An argument is slow below this fraction of the mean motion."""

SIDEBAND = 0.015
"""A slow argument of frequency ω gets sidebands on the terms larger than this times ω."""

NOISE = 1e-15
"""The rounding in a coefficient of the force."""

SMALLEST_DIVISOR = 1e-4
"""Estimates of size take no divisor or frequency to be nearer to zero than this."""

CANDIDATES = (21, 13, 17, 29)
"""How many multiples of l, l′, F and D are considered by their characteristics."""

ADMIT_2L_2F = 5e-6
"""2l − 2F is too large to hold back for long. A stage that goes below this has its sidebands."""


def first_guess(p: OrbitalParameters) -> TrialOrbit:
    """Hill's orbit, with an ellipse and a tilt on top."""
    hill = variation_orbit(p.m)
    e = p.longitude_amplitude_arcsec * ARCSEC / 2
    tilt = p.latitude_amplitude_arcsec * ARCSEC
    w_terms = {(0, 0, 0, k): hill.coefficient(k + 1) for k in (-4, -2, 0, 2, 4)}
    # To first order, an ellipse is w = 1 − e cos l + 2ie sin l.
    w_terms[1, 0, 0, 0] = e / 2
    w_terms[-1, 0, 0, 0] = -1.5 * e
    l_rate = hill.c / (1 + p.m)
    F_rate = hill.g / (1 + p.m)
    values = np.array([*w_terms.values(), tilt, l_rate, F_rate])
    return TrialOrbit(p, np.array(list(w_terms)), ONE_F, values)


def with_likely_terms(trial: TrialOrbit, smallest: float) -> TrialOrbit:
    """Add the terms whose characteristic is larger than this, apart from the slow ones."""
    keys = multiples_of(CANDIDATES).reshape(-1, 4)
    likely = _likely_size(keys, trial.parameters) > smallest
    odd_in_F = keys[:, 2] % 2 == 1

    # A term moves the longitude, the perigee or the node slowly if one of these is slow.
    slow_in_plane = _is_slow(keys, trial)
    slow_in_plane |= _is_slow(keys + ONE_L, trial) | _is_slow(keys - ONE_L, trial)
    slow_across = _is_slow(keys + ONE_F, trial) | _is_slow(keys - ONE_F, trial)
    if smallest < ADMIT_2L_2F:
        contains_lp = keys[:, 1] != 0
        slow_in_plane &= contains_lp
        slow_across &= contains_lp

    w_keys = keys[likely & ~odd_in_F & ~slow_in_plane]
    z_keys = keys[likely & odd_in_F & ~slow_across]
    return _extended(trial, [w_keys], [z_keys])


def _likely_size(keys: Array, p: OrbitalParameters) -> Array:
    """Workbook (13.2), with each small number made generous by a factor found by trial."""
    amplitudes = ARCSEC * np.array([p.longitude_amplitude_arcsec, p.latitude_amplitude_arcsec])
    e, gamma = np.maximum(0.75 * amplitudes, 0.02)
    powers = abs(keys[:, :3])
    characteristic = np.prod(np.array([e, 2 * p.sun_eccentricity, gamma]) ** powers, axis=1)
    parallactic = (5 * p.alpha1) ** (keys[:, 3] % 2)
    # Each 2D costs about m, except that two other angles pay for one.
    pairs_of_D = abs(keys[:, 3]) // 2
    unpaid = np.maximum(pairs_of_D - powers.sum(axis=1) / 2, 0)
    return characteristic * (parallactic * p.m**unpaid / 2**pairs_of_D)


def with_needed_terms(trial: TrialOrbit, smallest: float) -> TrialOrbit:
    """Add the terms that the unbalanced force suggests are larger than this, with sidebands."""
    keys = multiples_of(trial.shape)
    w_size, z_size = _forced_sizes(trial, keys)
    w_keys = keys[w_size > smallest]
    z_keys = keys[z_size > smallest]

    ws, zs = [w_keys], [z_keys]
    # The arguments with which these terms move the longitude, the perigee and the node.
    motions = np.vstack([w_keys, w_keys + ONE_L, z_keys + ONE_F, z_keys - ONE_F])
    slow_motions = motions[_is_slow(motions, trial)]
    for k in _distinct(_forward(slow_motions)):
        least = SIDEBAND * max(abs(k @ trial.rates), SMALLEST_DIVISOR)
        big_w = keys[w_size > least]
        big_z = keys[z_size > least]
        ws += [big_w + k, big_w - k, k - big_w, -k - big_w]
        zs += [big_z + k, big_z - k]
    return _extended(trial, ws, zs)


def _forced_sizes(trial: TrialOrbit, keys: Array) -> tuple[Array, Array]:
    """For each key of the grid, the size of its term in w and in z: known, or force over divisor.

    A force in the plane is magnified where its frequency is near 0 or near that of l, and one
    across it where its frequency is near that of F.
    """
    l_rate, _, F_rate, _ = trial.rates
    omega = abs(keys @ trial.rates)
    in_plane = np.maximum(omega * abs(omega**2 - l_rate**2) / (3 + 3 * omega), SMALLEST_DIVISOR)
    across = np.maximum(abs(omega**2 - F_rate**2), SMALLEST_DIVISOR)

    f_w, f_z = map(abs, trial.force)
    at_minus_k = np.roll(np.flip(f_w), 1, axis=(0, 1, 2, 3))  # It drives the term at k too.
    odd_in_F = keys[..., 2] % 2 == 1
    inside = fits_grid(keys, trial.shape)
    w_size = np.where(inside & ~odd_in_F, (f_w + at_minus_k - NOISE) / in_plane, 0)
    z_size = np.where(inside & odd_in_F, (f_z - NOISE) / across, 0)

    w_known, z_known = trial.coefficients
    w_size[tuple(trial.w_keys.T)] = abs(w_known)
    z_size[tuple(trial.z_keys.T)] = abs(z_known)
    return w_size, z_size


def _is_slow(keys: Array, trial: TrialOrbit) -> Array:
    return (abs(keys @ trial.rates) < SLOW) & keys.any(axis=1)


def _extended(trial: TrialOrbit, ws: list[Array], zs: list[Array]) -> TrialOrbit:
    """The old terms keep their places and values, and the new ones start at zero."""
    w_keys = _distinct(np.vstack([trial.w_keys, *ws]))
    z_keys = _distinct(_forward(np.vstack([trial.z_keys, *zs])))
    old_w, old_z = trial.coefficients
    new_w = np.zeros(len(w_keys) - len(old_w))
    new_z = np.zeros(len(z_keys) - len(old_z))
    values = np.concatenate([old_w, new_w, old_z, new_z, trial.values[-2:]])
    return TrialOrbit(trial.parameters, w_keys, z_keys, values)


def _forward(keys: Array) -> Array:
    """Each key as k or −k, whichever leads with a positive multiple."""
    return np.where(leads_positive(keys)[:, None], keys, -keys)


def _distinct(keys: Array) -> Array:
    """Without repeats, in the order of first appearance."""
    _, first_places = np.unique(keys, axis=0, return_index=True)
    return keys[np.sort(first_places)]
