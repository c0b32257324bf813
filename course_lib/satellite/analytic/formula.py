"""A generated formula, on any orbit. Workbook (9.7) and (10.2).

M advances at the mean motion n, and χ falls back at the planet's rate ν, so the term in
jω + mχ + qM has the frequency qn − mν. Matsushima's printed formulas are the case ν = n.

This is first-order theory: a, e, i, Ω and ω are frozen, and so is n. On a low orbit J2 turns Ω and
ω by degrees a day, so there a formula for another harmonic describes the real Earth only briefly.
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
from course_lib.satellite.analytic.poisson_series import KINDS, PoissonSeries, Term, near_ring
from course_lib.satellite.analytic.typesetting import typeset
from course_lib.satellite.gravity.field import Field, Harmonic, require_field
from course_lib.satellite.gravity.models import EGM96

INSTEAD = 'propagate with method="closed-form" or "averaged"'
INSTEAD_OFF_THE_RING = 'propagate with method="cowell"'

SCALES = {(2, 2): "n^2 a^2", (1, 1): "n a", (1, 0): "n", (0, 1): "a", (0, 0): ""}
"""How the powers of n and of a are written."""


@dataclass(frozen=True)
class Recipe:
    """What goes into a formula, whatever the orbit.

    ``generate(*request, fastest)`` gives its waves, of which it takes these ``kinds``, and their
    integral if it is ``integrated``. An orbit is given by n/ν, its ``revolutions`` in a day.
    """

    generate: Callable[..., PoissonSeries]
    request: tuple[Any, ...]
    fastest: int | None
    integrated: bool = False
    kinds: frozenset[str] = frozenset(KINDS)

    def candidates(self, revolutions: Real) -> PoissonSeries:
        """Matsushima's cut in frequency is made for the ring. Elsewhere any term may matter."""
        cut = self.fastest if np.all(near_ring(revolutions)) else None
        return self.generate(*self.request, cut)

    def takes(self, term: Term, revolutions: Real) -> Any:
        """Whether the term belongs to the formula, on each orbit."""
        kind = term.kind_at(revolutions)
        wanted = np.isin(kind, list(self.kinds))
        if self.fastest is None:
            return wanted
        on_the_ring = abs(term.frequency) <= self.fastest
        elsewhere = self.fastest > 0 or kind != "short-period"
        return wanted & np.where(near_ring(revolutions), on_the_ring, elsewhere)

    def waves(self, revolutions: Real) -> PoissonSeries:
        """The terms that belong on any of the orbits, before they are integrated."""
        return self.candidates(revolutions).where(lambda term: self.takes(term, revolutions).any())

    def series(self, revolutions: float) -> PoissonSeries:
        waves = self.waves(revolutions)
        return waves.integrated(revolutions) if self.integrated else waves


@dataclass(frozen=True, repr=False)
class Formula:
    """J_lm (R₀/a)ˡ × powers of n and a × a ``series``. It displays typeset, and can be called.

    A call serves any orbit. What is displayed, and held in ``series``, is the formula for an orbit
    of so many ``revolutions`` a day: the synchronous one, unless ``on`` has chosen another.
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
        """The value a time t after the instant at which ``elements`` and ``rotation_angle`` hold.

        It warns if the orbit is too eccentric for the series.
        """
        revolutions = _revolutions(elements, field)
        t = validation.finite("t", t, field._units.of(TIME))
        t, theta = validation.together(elements.shape, RADIAN, t=t, rotation_angle=rotation_angle)
        size = self.size(elements, field)
        recipe = self._recipe
        waves = recipe.waves(revolutions)
        _require_defined(waves, elements, revolutions)
        for reach in waves.reaches:
            reach.warn_if_past(elements.e)

        nt = elements.mean_motion * t
        chi = elements.raan - theta - field[self.harmonic].longitude
        total = np.zeros(t.shape)
        for term in waves:
            start = term.angle(elements.argp, chi, elements.mean_anomaly)
            follow = term.integral_after if recipe.integrated else term.wave_after
            value = term.coefficient(elements.e, elements.i) * follow(start, nt, revolutions)
            total += np.where(recipe.takes(term, revolutions), value, 0.0)
        return plain(size * total)

    def size(self, elements: Elements, field: Field) -> Real:
        """The factor in front of the series."""
        harmonic = field[self.harmonic]
        strength = harmonic.J * (field.radius / elements.a) ** harmonic.degree
        return strength * elements.mean_motion**self.n_power * elements.a**self.a_power

    def part(self, kind: str) -> Self:
        """The "secular", "long-period" or "short-period" terms, on whatever orbit it is given.

        Workbook chapter 09; Matsushima (3-24).
        """
        validation.one_of("kind", kind, KINDS)
        recipe = replace(self._recipe, kinds=self._recipe.kinds & {kind})
        return replace(self, recipe=recipe, series=recipe.series(self.revolutions))

    def on(self, elements: Elements, field: Field = EGM96) -> Self:
        """The same formula, written out for this orbit. Here is the resonance of GPS:

        >>> from course_lib.satellite import disturbing_function
        >>> gps = Elements(26562, 0, 0.96, 0, 0, 0, EGM96.mu)
        >>> resonant = disturbing_function("J32", order=0).on(gps).part("long-period")
        >>> [(term.argp, term.chi, term.mean_anomaly) for term in resonant.series]
        [(1, 2, 1)]
        """
        revolutions = _revolutions(elements, field)
        if np.ndim(revolutions):
            raise ValueError("a formula is written out for one orbit; give single numbers")
        series = self._recipe.series(float(revolutions))
        return replace(self, recipe=self._recipe, series=series, revolutions=float(revolutions))

    @property
    def _recipe(self) -> Recipe:
        """A formula that was put together by hand has only its series."""
        return self.recipe or Recipe(lambda _: self.series, request=(), fastest=None)

    def _lines(self, latex: bool) -> list[str]:
        if self._recipe.integrated and self.revolutions != 1:
            waves = self._recipe.waves(self.revolutions)
            return waves.lines_of_integral(self.revolutions, latex)
        return self.series.latex_lines() if latex else [repr(self.series)]

    @property
    def _takes_equal_rates(self) -> bool:
        _, m = self.harmonic
        return self._recipe.integrated and self.revolutions == 1 and m > 0

    def __repr__(self) -> str:
        degree, m = self.harmonic
        name = Harmonic(degree, m, 0.0).name
        scale = SCALES[self.n_power, self.a_power]
        left = self.left.replace("\\", "").replace("mathcal ", "")
        body = "\n+ ".join(self._lines(latex=False))
        condition = " if nu = n" if self._takes_equal_rates else ""
        return f"{left} = {scale} {name} (R0/a)^{degree} [\n  {body}\n]{condition}"

    def _repr_latex_(self) -> str:
        degree, m = self.harmonic
        subscript = Harmonic(degree, m, 0.0).name.removeprefix("J")
        scale = SCALES[self.n_power, self.a_power]
        size = rf"{scale}\,J_{{{subscript}}}\left(\frac{{R_0}}{{a}}\right)^{{{degree}}}"
        condition = r"\quad\text{if }\nu = n" if self._takes_equal_rates else ""
        return typeset(rf"{self.left} = {size}\Big[", self._lines(latex=True), rf"\Big]{condition}")


def _revolutions(elements: Elements, field: Field) -> Real:
    """n/ν, by Kepler's third law, so that the orbit's unit of time does not matter."""
    if not isinstance(elements, Elements):
        raise ValueError(
            f"elements is {elements!r}; give Elements(a, e, i, raan, argp, mean_anomaly, mu)"
        )
    require_field(field)
    require_same_length(elements._units, field._units)
    return (field.synchronous_radius / elements.a) ** 1.5


def _require_defined(waves: PoissonSeries, elements: Elements, revolutions: Real) -> None:
    """A formula that divides by e needs a pericentre, and one that divides by sin i a node."""
    instead = INSTEAD if np.all(near_ring(revolutions)) else INSTEAD_OFF_THE_RING
    powers = [powers for term in waves for powers in term.coefficient.terms]
    if any(of_e < 0 for of_e, _, _ in powers):
        require_pericentre(elements, instead)
    divides_by_sin_i = any(of_sin_i < 0 for _, _, of_sin_i in powers)
    sine_of_inclination(elements, instead, needed=divides_by_sin_i)
