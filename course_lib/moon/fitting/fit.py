"""Fit a series to what the solar terms leave unexplained.

Each round finds the peaks in the spectrum of the residual, names them, and refits all the terms by
least squares on a random subset of the dates. A peak too near an existing term to be resolved
from it gives that term one more power of T instead.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from scipy import fft, linalg
from tqdm import tqdm

from course_lib._support.arrays import Array
from course_lib.moon.almanac.arguments import Angles
from course_lib.moon.almanac.modern import Position
from course_lib.moon.fitting.identify_arguments import FITTED_NAMES, RATES, ArgumentFinder
from course_lib.moon.fitting.residuals import corrected_arguments, unexplained
from course_lib.moon.series import DELAUNAY, Series
from course_lib.moon.solver.parameters import ARCSEC

HIGHEST_POWER = 3
SEED = 1976

MOST_ROUNDS = 40
FEW_NEW_TERMS = 0.02
"""The fit ends when a round at full depth adds no more than this fraction."""

# Distances from the nearest term, in units of the resolution: one cycle in the whole span.
RESOLVED = 1
SAME_TERM = 1.5
SIDE_LOBES = 4

PADDING = 16
"""The spectrum is found at this many frequencies to each unit of the resolution."""

DATES_PER_UNKNOWN = 16
FEWEST_DATES = 20_000
DATES_AT_A_TIME = 4000

RIDGE = 1e-6
"""A slight penalty on size, which keeps close neighbours from growing large and cancelling."""


def fit_arguments(jd: Array, truth: Position, solar: Sequence[Series]) -> dict[str, list[float]]:
    """Cubics in T to add to L, l, l′, F and D, found through the derivatives of the solar terms."""
    names = ("L", *DELAUNAY)
    cubics = np.zeros((len(names), 4))
    for _ in range(3):
        angles = corrected_arguments(jd, dict(zip(names, cubics.tolist(), strict=True)))
        # One equation for the longitude on each date, and then one for the latitude.
        residual = unexplained(truth, solar, angles)[:2].ravel()
        slopes = [np.repeat([1.0, 0.0], len(jd))]  # L is simply added to the longitude.
        for name in DELAUNAY:
            derivatives = [series.derivative(**{name: 1}).evaluate(angles) for series in solar[:2]]
            slopes.append(ARCSEC * np.array(derivatives).ravel())
        T = np.tile(angles["T"], 2)
        design = np.transpose([slope * T**k for slope, k in product(slopes, range(4))])
        cubics += linalg.lstsq(design, residual)[0].reshape(cubics.shape)
    return dict(zip(names, cubics.round(5).tolist(), strict=True))


def fit_series(
    angles: Angles, target: Array, weight: Array, solar: Series, smallest: float, title: str
) -> Series:
    """The terms down to ``smallest`` arcseconds in ``target``, which is sampled daily.

    ``weight`` is 0 on dates that the fit must not see, and tapers towards them.
    """
    target = np.where(weight > 0, target, 0.0)
    rng = np.random.default_rng(SEED)
    finder = ArgumentFinder(solar)
    resolution = 1 / len(target)
    taper = weight * np.hanning(len(target))
    # The arguments found so far, and the highest power of T of each. The first is the constant.
    keys = [np.zeros(len(FITTED_NAMES), int)]
    degrees = [HIGHEST_POWER]

    def refit(thoroughness: int) -> Series:
        return _least_squares(
            angles, target, weight, np.array(keys), degrees, solar.trig, rng, thoroughness
        )

    floor = np.inf
    with tqdm(desc=title, unit="round") as bar:
        for _ in range(MOST_ROUNDS):
            residual = target - refit(thoroughness=1).evaluate(angles)
            frequencies, sizes = _peaks(residual * taper / taper.mean())
            bar.set_postfix_str(f"{len(keys)} arguments, {residual[weight > 0].std():.2g}″ rms")
            bar.update()
            floor = max(smallest, min(floor, sizes[0]) / 3)  # Each round goes three times deeper.
            added = _admit(frequencies[sizes > floor], resolution, finder, keys, degrees)
            if floor == smallest and added <= FEW_NEW_TERMS * len(keys):
                break
    return refit(thoroughness=3).sorted()


def _admit(
    frequencies: Array,
    resolution: float,
    finder: ArgumentFinder,
    keys: list[Array],
    degrees: list[int],
) -> int:
    """Give each peak a new argument in ``keys``, or a higher degree. Returns how many got one."""
    added = 0
    touched = set()
    for frequency in frequencies:
        taken = np.array(keys) @ RATES
        nearest = int(np.argmin(abs(taken - frequency)))
        distance = abs(taken[nearest] - frequency) / resolution
        if nearest in touched and distance < SIDE_LOBES:
            continue  # It may be a side lobe of a peak just dealt with.
        if distance < SAME_TERM and degrees[nearest] < HIGHEST_POWER:
            degrees[nearest] += 1
            touched.add(nearest)
            added += 1
        elif distance > RESOLVED:
            key = finder.find(frequency, resolution, taken)
            if key is not None:
                touched.add(len(keys))
                keys.append(key)
                degrees.append(0)
                added += 1
    return added


def _peaks(tapered: Array) -> tuple[Array, Array]:
    """Frequencies in cycles a day, and amplitudes, the largest first."""
    count = fft.next_fast_len(PADDING * len(tapered), real=True)
    size = 2 * abs(fft.rfft(tapered, count)) / len(tapered)
    is_top = (size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:])
    tops = 1 + np.flatnonzero(is_top)
    tops = tops[np.argsort(-size[tops], kind="stable")]
    return tops / count, size[tops]


def _least_squares(
    angles: Angles,
    target: Array,
    weight: Array,
    keys: Array,
    degrees: list[int],
    trig: str,
    rng: np.random.Generator,
    thoroughness: int,
) -> Series:
    """Each argument has a sine and a cosine, times each Legendre polynomial up to its degree."""
    T = np.asarray(angles["T"])
    pairs = [(k, d) for k, highest in enumerate(degrees) for d in range(highest + 1)]
    term, degree = np.array(pairs).T
    unknowns = 2 * len(pairs)
    basis = [Legendre.basis(d, (T[0], T[-1])) for d in range(HIGHEST_POWER + 1)]
    allowed = np.flatnonzero(weight > 0)
    count = min(len(allowed), thoroughness * max(FEWEST_DATES, DATES_PER_UNKNOWN * unknowns))
    sample = rng.choice(allowed, count, replace=False)

    normal = np.zeros((unknowns, unknowns))
    right = np.zeros(unknowns)
    for dates in np.array_split(sample, count // DATES_AT_A_TIME):
        phase = np.transpose([np.asarray(angles[name])[dates] for name in FITTED_NAMES]) @ keys.T
        slow = np.transpose([polynomial(T[dates]) for polynomial in basis])[:, degree]
        design = np.hstack([np.sin(phase)[:, term] * slow, np.cos(phase)[:, term] * slow])
        normal += design.T @ design
        right += design.T @ target[dates]
    normal[np.diag_indices_from(normal)] += RIDGE * count
    sine, cosine = np.split(linalg.cho_solve(linalg.cho_factor(normal), right), 2)

    # Amplitude × exp(i phase) of each term: first by Legendre polynomial, and then by power of T.
    by_legendre = sine + 1j * cosine
    if trig == "cos":
        by_legendre = by_legendre / 1j
    by_power = np.zeros((len(keys), HIGHEST_POWER + 1), complex)
    for d, polynomial in enumerate(basis):
        chosen = degree == d
        powers = np.array(polynomial.convert(kind=Polynomial).coef, float)
        by_power[term[chosen], : d + 1] += np.outer(by_legendre[chosen], powers)
    phasor = by_power[term, degree]
    phase_deg = np.degrees(np.angle(phasor)) % 360
    return Series(trig, FITTED_NAMES, keys[term], abs(phasor), phase_deg, degree)
