"""The main problem: the Moon's motion, perturbed by a Sun that moves on a fixed ellipse.

From a poor first guess, small divisors make Newton's method diverge or find a false solution. So
the solver works in stages. It begins with Hill's orbit and a few dozen terms. Each stage adds more
terms, and starts from the previous solution. The solver stops when a stage changes no term by more
than the resolution allows. Workbook chapter 13.
"""

from dataclasses import replace

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array
from course_lib.moon.series import Series, describe
from course_lib.moon.series.fourier import (
    fits_grid,
    leads_positive,
    multiples_of,
    series_from_spectrum,
)
from course_lib.moon.solver.harmonic_balance import TrialOrbit
from course_lib.moon.solver.parameters import ARCSEC, OrbitalParameters
from course_lib.moon.solver.solution import Solution, Stage
from course_lib.moon.solver.term_choice import first_guess, with_likely_terms, with_needed_terms

# For each resolution: the last stage includes terms down to 10^−digits radians; the largest change
# that it may make to a term; and the smallest term in the result. The last two are in arcseconds.
RESOLUTIONS = {"coarse": (8, 0.5, 1e-3), "medium": (10, 1e-3, 1e-5), "fine": (11, 1e-4, 1e-6)}

SPARE_STAGES = 4  # extra stages, which are used if the planned ones have not converged
MOST_UNKNOWNS = 16_000  # The Jacobian then takes 2 GB.

LEAST_AMPLITUDE = 0.01
"""Arcseconds. A smaller one leaves c or g undetermined, so we solve with this one and rescale."""

MOST_ITERATIONS = 60
MOST_JACOBIANS = 10

# Thresholds for the largest change that one step of Newton's method makes to a coefficient.
DIVERGING_STEP = 0.2
LARGE_STEP = 1e-4  # The Jacobian is out of date afterwards.
NOISY_STEP = 1e-9  # A small divisor can magnify rounding errors to this size.
FINAL_STEP = 1e-12
ROUNDING_IN_RESIDUAL = 2e-15


def solve_main_problem(
    parameters: OrbitalParameters, resolution: str = "medium", *, progress: bool = True
) -> Solution:
    """The solar terms in longitude, latitude and sine parallax, Workbook (13.1), in arcseconds.

    For a moon too near a resonance, it raises a ValueError that names the resonant argument.

    Parameters
    ----------
    parameters : OrbitalParameters
        The constants of the orbit, such as ``PARAMETERS["ILE"]``.
    resolution : {"coarse", "medium", "fine"}
        These are good to about 0.05″, 0.001″ and 0.0001″. "coarse" takes a few seconds.
    progress : bool
        Whether to show a progress bar.
    """
    validation.one_of("resolution", resolution, RESOLUTIONS)
    if not isinstance(parameters, OrbitalParameters):
        advice = 'give OrbitalParameters, such as PARAMETERS["ILE"]'
        raise ValueError(f"parameters is {parameters!r}; {advice}")
    return solve_with_orbit(parameters, resolution, progress)[0]


def solve_with_orbit(
    parameters: OrbitalParameters, resolution: str, progress: bool = True
) -> tuple[Solution, TrialOrbit]:
    """The solution, and the Fourier coefficients of the position from which it came."""
    from tqdm import tqdm

    final_digits, allowed_change, smallest_arcsec = RESOLUTIONS[resolution]
    solvable = parameters.replace(
        longitude_amplitude_arcsec=max(parameters.longitude_amplitude_arcsec, LEAST_AMPLITUDE),
        latitude_amplitude_arcsec=max(parameters.latitude_amplitude_arcsec, LEAST_AMPLITUDE),
    )
    trial = first_guess(solvable)
    stages: list[Stage] = []
    # Each stage has a rule for choosing new terms, and includes them down to 10^−digits radians.
    by_force = [6, *range(8, final_digits + 1)] + [final_digits + 1] * SPARE_STAGES
    plan = [(with_likely_terms, digits) for digits in (4, 5, 6, 7)]
    plan += [(with_needed_terms, digits) for digits in by_force]
    planned = len(plan) - SPARE_STAGES
    title = f"{resolution} solution"
    with tqdm(desc=title, total=planned, unit="stage", disable=not progress) as bar:
        for enlarge, digits in plan:
            larger = enlarge(trial, 10.0**-digits)
            if len(larger.values) > MOST_UNKNOWNS:
                raise ValueError(
                    f"the series converge too slowly: {len(trial.values)} unknowns are not "
                    f"enough. {_advice(trial)}, or use a smaller amplitude or a coarser resolution"
                )
            larger = _newton(larger)
            change, worst_key = _largest_change(trial, larger)
            trial = larger
            c, _, g, _ = trial.rates / trial.rates[3]
            stages.append(Stage(len(trial.values), change, float(c), float(g)))
            bar.total = max(planned, len(stages))
            bar.set_postfix_str(f"{len(trial.values)} unknowns, change {change:.1g}″", False)
            bar.update()
            if digits >= final_digits and change <= allowed_change:
                return _solution(trial, parameters, smallest_arcsec, stages), trial
    raise ValueError(
        f"the solution does not converge: the term in {describe(worst_key)} still changes by "
        f"{change:.1g}″. {_advice(trial)}"
    )


def _newton(trial: TrialOrbit) -> TrialOrbit:
    """Newton's method. A Jacobian is reused for as long as it gives fast convergence."""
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
        if size > previous_size / 3 and size > NOISY_STEP:  # too slow: compute a new Jacobian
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
        f"Newton's method does not converge with {len(trial.values)} unknowns. {_advice(start)}"
    )


def _advice(trial: TrialOrbit) -> str:
    """The end of an error message, naming the term with the smallest divisor for its order."""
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
    """The largest change to a term in longitude or latitude, in arcseconds, and its key."""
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
    trial: TrialOrbit, parameters: OrbitalParameters, smallest_arcsec: float, stages: list[Stage]
) -> Solution:
    """The three series of Workbook (13.1), for the amplitudes that were asked for."""
    longitude, latitude, inverse_distance = trial.coordinates
    constant = inverse_distance[0, 0, 0, 0] / 2  # A spectrum holds twice the constant term.
    parallax = inverse_distance * parameters.sine_parallax_arcsec / constant
    e = parameters.longitude_amplitude_arcsec / trial.parameters.longitude_amplitude_arcsec
    gamma = parameters.latitude_amplitude_arcsec / trial.parameters.latitude_amplitude_arcsec

    def series(trig: str, values: Array, smallest: float) -> Series:
        whole = series_from_spectrum(trig, values)
        whole = whole[fits_grid(whole.multiples, trial.shape)]
        return whole.scaled(e=e, gamma=gamma).truncated(smallest).sorted()

    return Solution(
        parameters,
        longitude=series("sin", longitude / ARCSEC, smallest_arcsec),
        latitude=series("sin", latitude / ARCSEC, smallest_arcsec),
        # 1″ of parallax moves the Moon sixty times as far as 1″ of longitude does.
        sine_parallax=series("cos", parallax, smallest_arcsec / 100),
        c=stages[-1].c,
        g=stages[-1].g,
        mean_inverse_distance=float(constant),
        stages=tuple(stages),
    )
