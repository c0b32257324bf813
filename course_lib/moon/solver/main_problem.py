"""The solar terms: the Moon disturbed by a Sun that moves on a fixed ellipse.

From a rough start, small divisors make Newton's method diverge or stop on a false solution. So the
solver climbs: it begins with Hill's orbit and a few dozen terms, and starts each larger set of
terms from the solution below it. It stops only when a further stage changes no term by more than
the resolution allows. Workbook chapter 13.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib.moon.series import DELAUNAY, Series, describe
from course_lib.moon.series.fourier import fits_grid, leads_positive, multiples_of
from course_lib.moon.solver.harmonic_balance import TrialOrbit
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters
from course_lib.moon.solver.solution import Solution, Stage
from course_lib.moon.solver.term_choice import first_guess, with_likely_terms, with_needed_terms


class Resolution(NamedTuple):
    digits: int
    """The last stage admits terms down to 10^−digits radians,"""
    allowed_change_arcsec: float
    """and changes none by more than this."""
    smallest_arcsec: float
    """Smaller terms are left out of the answer."""


RESOLUTIONS = {
    "coarse": Resolution(8, 0.5, 1e-3),
    "medium": Resolution(10, 1e-3, 1e-5),
    "fine": Resolution(11, 1e-4, 1e-6),
}

SPARE_STAGES = 4
"""Tried after those planned, if the solution has not settled."""

MOST_UNKNOWNS = 16_000
"""The Jacobian then takes 2 GB."""

FAINTEST_ARCSEC = 0.01
"""A smaller amplitude leaves c or g undetermined, so this one is used and the answer scaled."""

MOST_ITERATIONS = 60
MOST_JACOBIANS = 10

# Sizes of the largest change that a step of Newton's method makes to a coefficient.
DIVERGING_STEP = 0.2
LARGE_STEP = 1e-4  # The Jacobian is out of date afterwards.
NOISY_STEP = 1e-9  # A slow term can magnify the rounding in the residual to this.
FINAL_STEP = 1e-12

ROUNDING_IN_RESIDUAL = 2e-15


def solve_main_problem(
    parameters: OrbitalParameters, resolution: str = "medium", *, progress: bool = True
) -> Solution:
    """The solar terms in longitude, latitude and sine parallax.

    "coarse" takes seconds and is good to about 0″.05; "medium" to 0″.001; "fine" to 0″.0001.
    Raises ValueError, naming the argument at fault, for a moon too near a resonance.
    """
    from tqdm import tqdm

    validation.one_of("resolution", resolution, RESOLUTIONS)
    if not isinstance(parameters, OrbitalParameters):
        raise ValueError(
            f'parameters is {parameters!r}; give OrbitalParameters, or PARAMETERS["ILE"]'
        )
    goal = RESOLUTIONS[resolution]
    solvable = parameters.replace(
        longitude_amplitude_arcsec=max(parameters.longitude_amplitude_arcsec, FAINTEST_ARCSEC),
        latitude_amplitude_arcsec=max(parameters.latitude_amplitude_arcsec, FAINTEST_ARCSEC),
    )
    trial = first_guess(solvable)
    stages: list[Stage] = []
    ladder = _ladder(goal.digits)
    planned = len(ladder) - SPARE_STAGES
    with tqdm(
        desc=f"{resolution} solution", total=planned, unit="stage", disable=not progress
    ) as bar:
        for enlarge, digits in ladder:
            larger = enlarge(trial, 10.0**-digits)
            if len(larger.values) > MOST_UNKNOWNS:
                raise ValueError(
                    f"the series converge too slowly: {len(trial.values)} unknowns are not "
                    f"enough. {_blame(trial)}, or use a smaller amplitude or a coarser resolution"
                )
            larger = _newton(larger)
            change, culprit = _largest_change(trial, larger)
            trial = larger
            c, _, g, _ = trial.rates / trial.rates[3]
            stages.append(Stage(len(trial.values), change, float(c), float(g)))
            bar.total = max(planned, len(stages))
            bar.set_postfix_str(f"{len(trial.values)} unknowns, change {change:.1g}″", False)
            bar.update()
            if digits >= goal.digits and change <= goal.allowed_change_arcsec:
                return _solution(trial, parameters, goal.smallest_arcsec, tuple(stages))
    raise ValueError(
        f"the solution does not settle: the term in {describe(culprit)} still changes by "
        f"{change:.1g}″. {_blame(trial)}"
    )


def _ladder(last: int) -> list[tuple[Callable[[TrialOrbit, float], TrialOrbit], int]]:
    """For each stage: how it chooses its new terms, and down to how many digits."""
    by_characteristic = [4, 5, 6, 7]
    by_force = [6, *range(8, last + 1)] + [last + 1] * SPARE_STAGES
    first_stages = [(with_likely_terms, digits) for digits in by_characteristic]
    later_stages = [(with_needed_terms, digits) for digits in by_force]
    return [*first_stages, *later_stages]


def _newton(trial: TrialOrbit) -> TrialOrbit:
    """Newton's method. A Jacobian is kept for as long as it gives quick convergence."""
    from scipy.linalg import lu_factor, lu_solve

    start = trial
    factors = None
    jacobians = 0
    for _ in range(MOST_ITERATIONS):
        if factors is None:
            # The transpose is in Fortran order, so LAPACK can work in place.
            factors = lu_factor(trial.jacobian().T, overwrite_a=True, check_finite=False)
            jacobians += 1
            previous_size = np.inf
        step = lu_solve(factors, trial.residual(), trans=1, check_finite=False)
        size = abs(step[:-2]).max()
        if size > previous_size / 3 and size > NOISY_STEP:  # too slow: take a fresh Jacobian
            factors = None
            continue
        if np.isnan(size) or size >= DIVERGING_STEP or jacobians > MOST_JACOBIANS:
            break
        trial = replace(trial, values=trial.values - step)
        if size < FINAL_STEP:
            return trial
        if size < NOISY_STEP and abs(trial.residual()).max() < ROUNDING_IN_RESIDUAL:
            return trial
        if size > LARGE_STEP:
            factors = None
        previous_size = size
    raise ValueError(
        f"Newton's method does not converge with {len(trial.values)} unknowns. {_blame(start)}"
    )


def _blame(trial: TrialOrbit) -> str:
    """Names the term with the smallest divisor for its order."""
    keys = trial.w_keys[leads_positive(trial.w_keys)]
    frequency = abs(keys @ trial.rates)
    order = np.abs(keys[:, :3]).sum(axis=1)
    k = int(np.argmin(frequency * 2.0**order))
    months = 1 / max(frequency[k], 1e-12)
    return (
        f"The argument {describe(keys[k])} is nearest to resonance, with a period of "
        f"{months:.0f} months; change m a little"
    )


def _largest_change(old: TrialOrbit, new: TrialOrbit) -> tuple[float, Array]:
    """In arcseconds, of any term in longitude or latitude; and that term's key."""
    keys = multiples_of(new.shape)
    on_old_grid = fits_grid(keys, old.shape)
    old_index = tuple(np.moveaxis(keys % old.shape, -1, 0))
    change = np.zeros(new.shape)
    for before, after in zip(old.coordinates[:2], new.coordinates[:2], strict=True):
        before = np.where(on_old_grid, before[old_index], 0)
        change = np.maximum(change, abs(after - before))
    worst = np.unravel_index(change.argmax(), change.shape)
    return float(change[worst] / ARCSEC), keys[worst]


def _solution(
    trial: TrialOrbit,
    parameters: OrbitalParameters,
    smallest_arcsec: float,
    stages: tuple[Stage, ...],
) -> Solution:
    """The three series of Workbook (13.1), for the amplitudes that were asked for."""
    longitude, latitude, inverse_distance = trial.coordinates
    # A transform holds each wave twice, at k and at −k, but the constant term only once.
    constant = inverse_distance[0, 0, 0, 0] / 2
    parallax = inverse_distance * parameters.sine_parallax_arcsec / constant
    parallax[0, 0, 0, 0] /= 2
    keys = multiples_of(trial.shape)
    is_constant = ~keys.any(axis=-1)
    half = (leads_positive(keys) | is_constant) & fits_grid(keys, trial.shape)
    e = parameters.longitude_amplitude_arcsec / trial.parameters.longitude_amplitude_arcsec
    gamma = parameters.latitude_amplitude_arcsec / trial.parameters.latitude_amplitude_arcsec

    def series(trig: str, values: Array, smallest: float) -> Series:
        whole = Series(trig, DELAUNAY, keys[half], values[half])
        return whole.scaled(e=e, gamma=gamma).truncated(smallest).sorted()

    return Solution(
        parameters,
        longitude=series("sin", longitude / ARCSEC, smallest_arcsec),
        latitude=series("sin", latitude / ARCSEC, smallest_arcsec),
        # An arcsecond of parallax is sixty times as many kilometres as one of longitude.
        sine_parallax=series("cos", parallax, smallest_arcsec / 100),
        c=stages[-1].c,
        g=stages[-1].g,
        mean_inverse_distance=float(constant),
        stages=stages,
    )
