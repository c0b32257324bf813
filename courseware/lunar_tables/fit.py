"""The two uses of observation: eight constants, and a short table of corrections.

Both are linear least-squares fits. The residuals are the observed positions minus the computed
ones, in arcseconds: along the ecliptic, across it, and in the distance as a fraction of itself.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from tqdm import tqdm

from course_lib._support.arrays import TURN, Array, wrap_signed
from course_lib.moon.almanac.arguments import additions, mean_angles
from course_lib.moon.almanac.modern import Position
from course_lib.moon.almanac.steps import first_three_steps
from course_lib.moon.almanac.theories import Theory, add_polynomials
from course_lib.moon.perturbations.terms import series_of
from course_lib.moon.series.tables import ADDITIVE_ELEMENTS, COORDINATES
from course_lib.moon.series.terms import NAMES, Series, multiples_in
from course_lib.moon.solver.parameters import ARCSEC

MOST_ROWS = 200
ROWS_PER_ROUND = 10
CANDIDATES = 2000  # the largest terms of each coordinate

DEGREES = {"additive-L": 8, "additive-perigee": 3, "additive-Omega": 3, "sine-parallax": 1}
"""Of the polynomials in T, which stand for all the terms that are too slow to be told apart."""

# Frequencies in radians a century.
RESOLUTION = TURN / 8  # one cycle in the eight centuries of the fit
SLOW = TURN * 20  # A slower term in longitude is corrected in L, so that it has its sidebands.


def residuals(theory: Theory, jd: Array, observed: Position) -> Array:
    """One row for each of the three coordinates, and one column for each date."""
    computed = first_three_steps(jd, theory)
    along = wrap_signed(observed.longitude - computed.longitude)
    outward = observed.distance / computed.distance - 1
    return np.array([along, observed.latitude - computed.latitude, outward]) / ARCSEC


def adjust_constants(
    theory_for: Callable[[Mapping[str, float]], Theory],
    start: Mapping[str, float],
    jd: Array,
    observed: Position,
) -> dict[str, float]:
    """The constants that best fit the observed directions. The distances are not used.

    Each column of the fit is the effect of adding 1″ to one constant.
    """

    def on_the_sky(constants: Mapping[str, float]) -> Array:
        return residuals(theory_for(constants), jd, observed)[:2].ravel()

    left = on_the_sky(start)
    columns = [left - on_the_sky({**start, name: value + 1}) for name, value in start.items()]
    change = np.linalg.lstsq(np.transpose(columns), left)[0]
    return {name: float(start[name] + x) for name, x in zip(start, change, strict=True)}


class Row(NamedTuple):
    """One correction: a sine and a cosine of an argument, times a Legendre polynomial in T."""

    series: str
    key: tuple[int, ...]
    degree: int


def fit_corrections(theory: Theory, jd: Array, observed: Position) -> dict[str, Series]:
    """Corrections to the theory's own terms, by the name of the series that they correct.

    Each round adds the rows that would reduce the residuals most, and fits every row again.
    """
    angles = mean_angles(jd, theory.polynomials)
    theta, T = np.array([angles[name] for name in NAMES]), np.asarray(angles["T"])
    rates = ARCSEC * np.array([theory.polynomials[name][1] for name in NAMES])
    legendre = [Legendre.basis(degree, (T.min(), T.max())) for degree in range(9)]
    target = residuals(theory, jd, observed)
    effects = _effects(theory, jd, observed)
    candidates = _candidates(theory, rates)
    phasors = {name: np.exp(1j * keys @ theta).astype("c8") for name, keys in candidates.items()}

    def columns(row: Row) -> list[Array]:
        effect, phase = effects[row.series] * legendre[row.degree](T), row.key @ theta
        return [(effect * np.sin(phase)).ravel(), (effect * np.cos(phase)).ravel()]

    def best_rows(left: Array) -> list[Row]:
        scored = []
        for name, keys in candidates.items():
            for degree in (0, 1, 2):
                effect = effects[name] * legendre[degree](T)
                gains = abs(phasors[name] @ (effect * left).sum(0).astype("f4")) ** 2
                best = np.argsort(-gains)[: 4 * ROWS_PER_ROUND]
                scored += [(gains[k] / np.sum(effect**2), name, tuple(keys[k])) for k in best]
        # Two terms of nearly one frequency would explain the same residual. Take the better.
        chosen: dict[float, Row] = {}
        for _, name, key in sorted(scored, reverse=True):
            frequency = abs(key @ rates)
            if all(abs(frequency - other) > RESOLUTION for other in chosen):
                chosen[frequency] = Row(name, key, sum(row[:2] == (name, key) for row in rows))
        return list(chosen.values())[: min(ROWS_PER_ROUND, MOST_ROWS - len(rows))]

    constant = (0,) * len(NAMES)
    new = [Row(name, constant, k) for name, most in DEGREES.items() for k in range(most + 1)]
    rows: list[Row] = []
    design = np.empty((0, target.size))
    with tqdm(desc="corrections", total=MOST_ROWS, unit=" rows") as bar:
        while new:
            rows += new
            design = np.vstack([design, *map(columns, new)])
            solution = np.linalg.lstsq(design @ design.T, design @ target.ravel(), 1e-10)[0]
            bar.update(len(new))
            new = best_rows(target - (solution @ design).reshape(target.shape))

    # Each row's polynomial is spread over the powers of T, as amplitude × exp(i phase).
    tables: dict[str, dict[tuple[int, ...], complex]] = {name: {} for name in effects}
    for row, (sine, cosine) in zip(rows, solution.reshape(-1, 2), strict=True):
        for power, x in enumerate(legendre[row.degree].convert(kind=Polynomial).coef):
            table, key = tables[row.series], (*row.key, power)
            table[key] = table.get(key, 0) + float(x) * complex(sine, cosine)
    return {name: _as_series(name, table) for name, table in tables.items()}


def _effects(theory: Theory, jd: Array, observed: Position) -> dict[str, Array]:
    """How much 1″ added to each series moves the Moon."""
    along, across, outward = np.eye(3)[:, :, None] * np.ones(len(jd))
    sine_parallax = theory.earth_radius / observed.distance
    effects = {"longitude": along, "latitude": across, "sine-parallax": -outward / sine_parallax}
    before = residuals(theory, jd, observed)
    for element in ("L", "perigee", "Omega"):
        shifts = additions({x: int(x == element) for x in ADDITIVE_ELEMENTS})
        moved = replace(theory, polynomials=add_polynomials(theory.polynomials, shifts))
        effects[f"additive-{element}"] = before - residuals(moved, jd, observed)
    return effects


def _candidates(theory: Theory, rates: Array) -> dict[str, Array]:
    """The keys that each series may have corrected. All are arguments of the derived theory."""

    def keys_of(*several: Series) -> Array:
        keys = np.vstack([multiples_in(series, NAMES) for series in several])
        sizes = np.concatenate([abs(series.amplitude) for series in several])
        keys = keys[np.argsort(-sizes)[:CANDIDATES]]
        # The fit cannot separate close frequencies, so of those only the largest term is kept.
        frequency = abs(keys @ rates)
        near_a_larger = np.tril(abs(frequency[:, None] - frequency) < RESOLUTION, -1).any(axis=1)
        return keys[~near_a_larger & (frequency > 2 * RESOLUTION)]

    found = {name: keys_of(*theory.terms_in(name).values()) for name in COORDINATES}
    found |= {name: keys_of(theory.series[name]) for name in DEGREES if name not in COORDINATES}
    longitude = theory.terms_in("longitude").values()
    slow = [one[abs(multiples_in(one, NAMES) @ rates) < SLOW] for one in longitude]
    found["additive-L"] = keys_of(theory.series["additive-L"], *slow)
    found["longitude"] = found["longitude"][abs(found["longitude"] @ rates) >= SLOW]
    return found


def _as_series(name: str, table: dict[tuple[int, ...], complex]) -> Series:
    keys, values = np.reshape(list(table), (-1, len(NAMES) + 1)), np.array(list(table.values()))
    trig, values = ("cos", values / 1j) if name == "sine-parallax" else ("sin", values)
    phase_deg = np.angle(values, deg=True) % 360
    return series_of(trig, keys[:, :-1], abs(values), phase_deg, keys[:, -1])
