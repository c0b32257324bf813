"""The lunar theories, as data for the one program in ``steps``. Workbook chapters 14 and 15.

Our j0, j1 and j2 are reconstructions, and do not match the almanac's last digit. Their solar terms
are solved, and their planetary terms are derived, except for the seven in ``browns_terms``. Their
latitude is a plain sine series, not Workbook (14.6). They omit Brown's higher-order corrections
ut + vδγ + w. Inoue §§3, 4, 6, 7 and 9.1.
"""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from numpy.polynomial.polynomial import polyadd

from course_lib._support import validation
from course_lib._support.files import DATA
from course_lib._support.progress import tracked
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.moon.almanac import earth_figure
from course_lib.moon.almanac.arguments import ADDITIVE_ELEMENTS, additive_terms
from course_lib.moon.almanac.browns_terms import with_browns_terms
from course_lib.moon.almanac.light_time import BROWNS_ABERRATION, LIGHT_SPEED, Motion
from course_lib.moon.series.summation import Summation
from course_lib.moon.series.tables import COORDINATES, GROUPS, TABLES, stored_series
from course_lib.moon.series.terms import DELAUNAY, NAMES, Series, joined, summation_of
from course_lib.moon.solver.parameters import (
    ARCSEC,
    EARTH_RADIUS_1964,
    PARAMETERS,
    OrbitalParameters,
    ratios,
)
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS
from course_lib.moon.solver.solution import solar_terms

THEORIES = ("j0", "j1", "j2", "modern", "usno", "rgo", "j2-series", "j2-fitted", "derived")
HAYFORDS_RADIUS = 6378.388  # km: the Earth's radius to which the parallax of j0 refers
SMALLEST_MOTION = 2e-8  # arcseconds: the smallest term in the series for the light time

SMALLEST = {"longitude": 1e-4, "latitude": 1e-4, "sine-parallax": 4e-6}
"""The smallest solar terms that are used, in arcseconds. The almanac also stopped at 0.0001″."""


@cache
def built_in_theories() -> dict[str, "Theory"]:
    """Each theory by name, written as its differences from another."""
    # The terms for the Earth's figure: Brown's, and as each office scaled them in TABLE 8.
    large = earth_figure.TABLE_2_ADDITIVE
    brown = {number: term.arcsec for number, term in earth_figure.TABLE_2.items()}
    tokyo = earth_figure.FIGURE_TERMS_1964
    greenwich = brown | {number: tokyo[number] for number in large}
    washington = {number: round(x, 3 if number in large else 4) for number, x in tokyo.items()}
    washington[1173] = -0.0385  # Only half of this term is due to the figure, as the USNO knew.

    geometric = add_polynomials(POLYNOMIALS, BROWNS_ABERRATION)
    j2_fitted = Theory("j2-fitted", PARAMETERS["IAU 64"], geometric, tokyo)
    j2 = replace(j2_fitted, name="j2", browns_terms=True)
    j1 = replace(j2, name="j1", aberration="brown", arcsine=3)
    term_182 = Replacement("solar-longitude", {"l": 2, "F": -2}, -1.298)
    j0 = replace(j1, name="j0", parameters=PARAMETERS["ILE"], figure=brown)
    j0 = replace(j0, earth_radius=HAYFORDS_RADIUS, replacements=(term_182,))
    usno = replace(j2, name="usno", figure=washington, aberration="differences", arcsine=3)
    rgo = replace(j2, name="rgo", figure=greenwich, aberration="differences")
    j2_series = replace(j2, name="j2-series", figure=brown, groups=(*j2.groups, "table10"))
    stored = tomllib.loads((DATA / "derived.toml").read_text(encoding="utf-8"))
    polynomials = {name: tuple(x) for name, x in stored["mean_arguments"].items()}
    derived = derived_theory(OrbitalParameters(**stored["parameters"]), polynomials)
    modern = replace(derived, name="modern", groups=(*derived.groups, "correction"))
    theories = j0, j1, j2, usno, rgo, j2_series, j2_fitted, derived, modern
    return {theory.name: theory for theory in theories}


def derived_theory(parameters: OrbitalParameters, polynomials: Mapping[str, Any]) -> "Theory":
    """The theory in which every term is derived, for these constants and mean arguments."""
    groups = "solar", "planetary", "minor"
    return Theory("derived", parameters, polynomials, {}, groups, arcsine=None, modern_axes=True)


class Replacement(NamedTuple):
    """A new coefficient for one term of a series such as "solar-longitude" or "additive-L"."""

    series: str
    multiples: Mapping[str, int]
    arcsec: float
    phase_deg: float | None = None


@dataclass(frozen=True, eq=False)
class Theory:
    """The constants, terms and methods of one version of the lunar program.

    ``polynomials`` are the geometric mean arguments, and ``figure`` the coefficients of TABLE 2.
    ``aberration`` is "brown", "series" or "differences": see ``light_time``. ``arcsine`` is the
    highest power in the series that turns the sine parallax into the parallax, or None if that is
    exact. With ``browns_terms``, seven of Brown's planetary terms replace ours. A theory with the
    group "minor" has our additive terms, not his. ``tables`` gives a series by its name.
    """

    name: str
    parameters: OrbitalParameters
    polynomials: Mapping[str, tuple[float, ...]] = field(repr=False)
    figure: Mapping[int, float] = field(repr=False)
    groups: tuple[str, ...] = ("solar", "planetary", "figure")
    aberration: str = "series"
    arcsine: int | None = 5
    modern_axes: bool = False
    earth_radius: float = EARTH_RADIUS_1964
    replacements: tuple[Replacement, ...] = ()
    browns_terms: bool = False
    tables: Callable[[str], Series] = field(default=stored_series, repr=False)

    @cached_property
    def series(self) -> dict[str, Series]:
        """Every series that the theory sums, by names such as "solar-longitude"."""
        found = {f"additive-{name}": self._additive(name) for name in ADDITIVE_ELEMENTS}
        for name in COORDINATES:
            found[f"solar-{name}"] = self.solar_series(name)
            stored = (f"{group}-{name}" for group in GROUPS[1:] if group in self.groups)
            found |= {label: self.tables(label) for label in stored}
        for name in ("longitude", "latitude"):
            if "planetary" in self.groups and self.browns_terms:
                found[f"planetary-{name}"] = with_browns_terms(found[f"planetary-{name}"], name)
            if "figure" in self.groups:
                found[f"figure-{name}"] = earth_figure.small_terms(name, self.figure)
            if "table10" in self.groups:
                found[f"table10-{name}"] = earth_figure.TABLE_10[name]
        for name, multiples, arcsec, phase_deg in tracked(self.replacements, "replacing terms"):
            validation.one_of("the series", name, sorted(found))
            found[name] = found[name].with_term(arcsec, phase_deg, **multiples)
        return found

    def solar_series(self, coordinate: str) -> Series:
        """The stored solar terms, scaled to this theory's constants by Workbook (14.5)."""
        stored = self.tables(f"solar-{coordinate}").truncated(SMALLEST[coordinate])
        return stored.scaled(**ratios(self.parameters, solar_terms().parameters))

    def _additive(self, element: str) -> Series:
        if "minor" not in self.groups or f"additive-{element}" not in TABLES:
            return additive_terms(element, self.figure)
        series, correction = self.tables(f"additive-{element}"), f"correction-additive-{element}"
        is_corrected = "correction" in self.groups and correction in TABLES
        return joined(series, self.tables(correction), NAMES) if is_corrected else series

    def terms_in(self, coordinate: str) -> dict[str, Series]:
        """The series of one coordinate, by group. Some groups have none in the parallax."""
        names = {group: f"{group}-{coordinate}" for group in self.groups}
        return {group: self.series[name] for group, name in names.items() if name in self.series}

    @cached_property
    def additive_sums(self) -> Summation:
        """Sums the additive terms of every element, for step 2."""
        return summation_of({name: self.series[f"additive-{name}"] for name in ADDITIVE_ELEMENTS})

    @cached_property
    def periodic_sums(self) -> Summation:
        """Sums every group of periodic terms in every coordinate, for step 3."""
        series = {f"{k}-{name}": x for name in COORDINATES for k, x in self.terms_in(name).items()}
        return summation_of(series, scaled=[f"solar-{name}" for name in COORDINATES])

    @cached_property
    def light_time_series(self) -> Motion:
        """R₀/c₀ times the bracket of Workbook (14.7), in arcseconds. Inoue (4.5) and TABLE 3."""
        centuries = self.earth_radius / LIGHT_SPEED / SECONDS_IN_DAY / CENTURY
        advances = {name: ARCSEC * self.polynomials[name][1] * centuries for name in DELAUNAY}
        longitude, latitude = (
            self.series[name].derivative(**advances).truncated(SMALLEST_MOTION)
            for name in ("solar-longitude", "solar-latitude")
        )
        return Motion(self.polynomials["L"][1] * centuries, longitude, latitude)


def add_polynomials(polynomials: Mapping[str, Any], shifts: Mapping[str, Any]) -> dict[str, Any]:
    """The polynomials, with a number or another polynomial added to some of them."""
    sums = {name: tuple(polyadd(polynomials[name], x).tolist()) for name, x in shifts.items()}
    return {**polynomials, **sums}


def theory_named(theory: str | Theory) -> Theory:
    """One of the built-in theories. A ``Theory`` is returned unchanged."""
    if isinstance(theory, Theory):
        return theory
    validation.one_of("theory", theory, THEORIES)
    return built_in_theories()[theory]
