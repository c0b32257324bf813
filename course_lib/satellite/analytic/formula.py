"""Evaluating and displaying a formula of the first-order theory. Workbook (9.7) and (10.2).

The elements a, e, i, Ω and ω are held fixed. On a low orbit J2 changes Ω and ω by degrees a day, so
there a formula for another harmonic describes the real motion only for a short time.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, plain
from course_lib._support.units import RADIAN, TIME, require_same_length
from course_lib.orbit import Elements
from course_lib.orbit._domain import require_pericentre, sine_of_inclination
from course_lib.satellite.analytic.poisson_series import (
    KINDS,
    PoissonSeries,
    Term,
    near_synchronous,
)
from course_lib.satellite.analytic.typesetting import typeset
from course_lib.satellite.gravity.field import Field, Harmonic, require_forward_spin
from course_lib.satellite.gravity.models import EGM96


def integral_of_sine(start: float, t: Real, q: int, m: int, n: float, nu: float) -> Real:
    """∫ sin Θ dt, where Θ = jω + mχ + qM is ``start`` at t = 0. Workbook (10.2).

    A ``Formula`` uses ``Term.integral_after``, which is also accurate very close to resonance.
    """
    frequency = q * n - m * nu  # Workbook (9.7)
    Theta = start + frequency * t
    if frequency == 0:
        return t * np.sin(Theta)
    return -np.cos(Theta) / frequency


OTHER_METHODS = 'propagate with method="closed-form" or "averaged"'
SCALES = {(2, 2): "n^2 a^2", (1, 1): "n a", (1, 0): "n", (0, 1): "a", (0, 0): ""}  # powers of n, a


@dataclass(frozen=True)
class Recipe:
    """How to generate a formula's series for any orbit, given its n/ν as ``revolutions``.

    ``generate(*request, fastest)`` gives the terms. The formula keeps those of the given ``kinds``,
    and is their integral if ``integrated`` is true.
    """

    generate: Callable[..., PoissonSeries]
    request: tuple[Any, ...]
    fastest: int | None
    integrated: bool = False
    kinds: frozenset[str] = frozenset(KINDS)

    def candidates(self, revolutions: Real) -> PoissonSeries:
        """The terms that may be needed. Only near-synchronous orbits have a frequency limit."""
        limit = self.fastest if np.all(near_synchronous(revolutions)) else None
        return self.generate(*self.request, limit)

    def takes(self, term: Term, revolutions: Real) -> Any:
        """Whether the term belongs to the formula, on each orbit."""
        kind = term.kind_at(revolutions)
        wanted = np.isin(kind, list(self.kinds))
        if self.fastest is None:
            return wanted
        if_synchronous = abs(term.frequency) <= self.fastest
        otherwise = self.fastest > 0 or kind != "short-period"
        return wanted & np.where(near_synchronous(revolutions), if_synchronous, otherwise)

    def waves(self, revolutions: Real) -> PoissonSeries:
        """The terms that belong to the formula on any of the orbits, before integration."""
        return self.candidates(revolutions).where(lambda term: self.takes(term, revolutions).any())

    def series(self, revolutions: float) -> PoissonSeries:
        """The formula's series for one orbit."""
        terms = self.waves(revolutions)
        return terms.integrated(revolutions) if self.integrated else terms


@dataclass(frozen=True, repr=False)
class Formula:
    """J_lm (R₀/a)ˡ × powers of n and a × a ``series``. It displays typeset, and can be called.

    It can be called for any orbit. The display and ``series`` are for one orbit, whose n/ν is
    ``revolutions``. That is the synchronous orbit, as in Matsushima, unless ``on`` chooses another.
    """

    left: str
    harmonic: tuple[int, int]
    n_power: int
    a_power: int
    series: PoissonSeries
    recipe: Recipe | None = None
    revolutions: float = 1.0

    def __call__(
        self, elements: Elements, t: Real = 0.0, field: Field = EGM96, rotation_angle: Real = 0.0
    ) -> Real:
        """The value, in km, radians and seconds, at time t (s). It warns if e is too large.

        ``elements`` and the planet's ``rotation_angle`` (radians) are the values at t = 0.
        """
        revolutions = _revolutions(elements, field)
        t = validation.finite("t", t, field._units.of(TIME))
        t, theta = validation.together(elements.shape, RADIAN, t=t, rotation_angle=rotation_angle)
        size = self.size(elements, field)
        recipe = self._recipe
        terms = recipe.waves(revolutions)
        _require_defined(terms, elements, revolutions)
        for check in terms.checks:
            check.warn_if_inaccurate(elements.e)

        nt = elements.mean_motion * t
        chi = elements.raan - theta - field[self.harmonic].longitude
        total = np.zeros(t.shape)
        for term in terms:
            start = term.angle(elements.argp, chi, elements.mean_anomaly)
            evaluate = term.integral_after if recipe.integrated else term.wave_after
            value = term.coefficient(elements.e, elements.i) * evaluate(start, nt, revolutions)
            total += np.where(recipe.takes(term, revolutions), value, 0.0)
        return plain(size * total)

    def size(self, elements: Elements, field: Field) -> Real:
        """The factor in front of the series, in km and seconds."""
        harmonic = field[self.harmonic]
        strength = harmonic.J * (field.radius / elements.a) ** harmonic.degree
        return strength * elements.mean_motion**self.n_power * elements.a**self.a_power

    def part(self, kind: str) -> Self:
        """The "secular", "long-period" or "short-period" terms, for any orbit.

        Workbook chapter 09; Matsushima (3-24).
        """
        validation.one_of("kind", kind, KINDS)
        recipe = replace(self._recipe, kinds=self._recipe.kinds & {kind})
        return replace(self, recipe=recipe, series=recipe.series(self.revolutions))

    def on(self, elements: Elements, field: Field = EGM96) -> Self:
        """The same formula, written out for this orbit. For example, the resonant term of GPS:

        >>> from course_lib.orbit import Elements
        >>> from course_lib.satellite import EGM96, disturbing_function
        >>> gps = Elements(26562, 0, 0.96, 0, 0, 0, EGM96.mu)
        >>> resonant = disturbing_function("J32", order=0).on(gps).part("long-period")
        >>> [(term.argp, term.chi, term.mean_anomaly) for term in resonant.series]
        [(1, 2, 1)]
        """
        revolutions = _revolutions(elements, field)
        if np.ndim(revolutions):
            raise ValueError(f"elements has shape {elements.shape}; give one orbit, not an array")
        series = self._recipe.series(float(revolutions))
        return replace(self, recipe=self._recipe, series=series, revolutions=float(revolutions))

    @property
    def _recipe(self) -> Recipe:
        """A formula that was constructed directly has only its series."""
        return self.recipe or Recipe(lambda _: self.series, request=(), fastest=None)

    def _display(self, latex: bool) -> tuple[str, list[str], bool]:
        """The harmonic's name, the lines of the series, and whether they assume that ν = n."""
        degree, m = self.harmonic
        name = Harmonic(degree, m, 0.0).name
        if self._recipe.integrated and self.revolutions != 1:
            terms = self._recipe.waves(self.revolutions)
            return name, terms.lines_of_integral(self.revolutions, latex), False
        lines = self.series.latex_lines() if latex else [repr(self.series)]
        return name, lines, self._recipe.integrated and m > 0

    def __repr__(self) -> str:
        name, lines, synchronous = self._display(latex=False)
        left = self.left.replace("\\", "").replace("mathcal ", "")
        size = f"{SCALES[self.n_power, self.a_power]} {name} (R0/a)^{self.harmonic[0]}"
        body = "\n+ ".join(lines)
        condition = " if nu = n" if synchronous else ""
        return f"{left} = {size} [\n  {body}\n]{condition}"

    def _repr_latex_(self) -> str:
        name, lines, synchronous = self._display(latex=True)
        scale = SCALES[self.n_power, self.a_power]
        size = rf"{scale}\,J_{{{name[1:]}}}\left(\frac{{R_0}}{{a}}\right)^{{{self.harmonic[0]}}}"
        condition = r"\quad\text{if }\nu = n" if synchronous else ""
        return typeset(rf"{self.left} = {size}\Big[", lines, rf"\Big]{condition}")


def _revolutions(elements: Elements, field: Field) -> Real:
    """n/ν, by Kepler's third law, so that the orbit's unit of time does not matter."""
    if not isinstance(elements, Elements):
        raise ValueError(f"elements is {elements!r}; give Elements(a, e, i, raan, argp, M, mu)")
    require_forward_spin(field)
    require_same_length(elements._units, field._units)
    return (field.synchronous_radius / elements.a) ** 1.5


def _require_defined(terms: PoissonSeries, elements: Elements, revolutions: Real) -> None:
    """A formula that divides by e needs a pericentre, and one that divides by sin i a node."""
    synchronous = np.all(near_synchronous(revolutions))
    instead = OTHER_METHODS if synchronous else 'propagate with method="cowell"'
    powers = [powers for term in terms for powers in term.coefficient.terms]
    if any(of_e < 0 for of_e, _, _ in powers):
        require_pericentre(elements, instead)
    divides_by_sin_i = any(of_sin_i < 0 for _, _, of_sin_i in powers)
    sine_of_inclination(elements, instead, needed=divides_by_sin_i)
