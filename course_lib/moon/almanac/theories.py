"""The lunar theories, as data for the one calculation in ``steps``. Workbook chapters 14 and 15.

Our j0, j1 and j2 are reconstructions. The solar terms are solved, and the planetary terms fitted
but for the seven of ``browns_terms``; their latitude is a plain sine series, and not Workbook
(14.6), for which see ``browns_latitude``; and they lack his higher-order corrections ut + vδγ + w.
They do not match the almanac's last digit. Inoue §§3, 4, 6, 7 and 9.1.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from numpy.polynomial.polynomial import polyadd

from course_lib._support import validation
from course_lib._support.progress import tracked
from course_lib.moon.almanac.arguments import ADDITIVE_ELEMENTS, additive_series
from course_lib.moon.almanac.browns_terms import with_browns_terms, without_additive
from course_lib.moon.almanac.earth_figure import (
    EARTH_FIGURE,
    TABLE_2,
    TABLE_2_ADDITIVE,
    TABLE_10,
    small_terms,
)
from course_lib.moon.almanac.light_time import BROWNS_ABERRATION, Motion, motion_in_one_radius
from course_lib.moon.almanac.modern import argument_corrections
from course_lib.moon.series import Series
from course_lib.moon.series.tables import COORDINATES, stored_series
from course_lib.moon.solver.parameters import (
    EARTH_RADIUS_1964,
    PARAMETERS,
    OrbitalParameters,
    ratios,
)
from course_lib.moon.solver.polynomials import POLYNOMIALS
from course_lib.moon.solver.solution import solar_terms

THEORIES = ("j0", "j1", "j2", "modern", "usno", "rgo", "j2-series", "j2-fitted")

HAYFORDS_RADIUS = 6378.388
"""km: the Earth's radius to which the parallax of j0 refers."""

SMALLEST = {"longitude": 1e-4, "latitude": 1e-4, "sine-parallax": 4e-6}
"""Arcseconds. The almanac's cards also stopped at 0″.0001."""


class Replacement(NamedTuple):
    """One coefficient of a series such as "solar-longitude" or "additive-L"."""

    series: str
    multiples: Mapping[str, int]
    arcsec: float
    phase_deg: float | None = None


@dataclass(frozen=True, eq=False)
class Theory:
    """``polynomials`` are the geometric arguments. ``figure`` holds the coefficients of TABLE 2.

    ``aberration`` is "brown", "series" or "differences": see ``light_time``. ``arcsine`` is the
    highest power kept in turning the sine parallax into the parallax, or None for no series.
    With ``browns_terms``, seven of his planetary terms stand in place of the fitted ones.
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

    @cached_property
    def series(self) -> dict[str, Series]:
        """Every series that the theory sums, by names such as "solar-longitude"."""
        change = ratios(self.parameters, solar_terms().parameters)
        found = {f"additive-{name}": self._additive(name) for name in ADDITIVE_ELEMENTS}
        for name in COORDINATES:
            solar = stored_series(f"solar-{name}").truncated(SMALLEST[name])
            found[f"solar-{name}"] = solar.scaled(**change)
            for group in ("planetary", "correction"):
                if group in self.groups:
                    found[f"{group}-{name}"] = stored_series(f"{group}-{name}")
        if "planetary" in self.groups and "correction" not in self.groups:
            found["planetary-longitude"] = without_additive(found["planetary-longitude"])
        for name in ("longitude", "latitude"):
            if "planetary" in self.groups and self.browns_terms:
                found[f"planetary-{name}"] = with_browns_terms(found[f"planetary-{name}"], name)
            if "figure" in self.groups:
                found[f"figure-{name}"] = small_terms(name, self.figure)
            if "table10" in self.groups:
                found[f"table10-{name}"] = TABLE_10[name]
        for name, multiples, arcsec, phase_deg in tracked(self.replacements, "replacing terms"):
            validation.one_of("the series", name, sorted(found))
            found[name] = found[name].with_term(arcsec, phase_deg, **multiples)
        return found

    def terms_in(self, coordinate: str) -> dict[str, Series]:
        """The series of one coordinate, by group. Some groups have none in the parallax."""
        names = {group: f"{group}-{coordinate}" for group in self.groups}
        return {group: self.series[name] for group, name in names.items() if name in self.series}

    @cached_property
    def light_time_series(self) -> Motion:
        """What λ and β change by while light crosses one Earth radius: a constant, and TABLE 3."""
        longitude = self.series["solar-longitude"]
        latitude = self.series["solar-latitude"]
        return motion_in_one_radius(longitude, latitude, self.polynomials, self.earth_radius)

    def _additive(self, element: str) -> Series:
        """The additive terms of one element, with this theory's term for the Earth's figure."""
        series = additive_series(element)
        for number, term in TABLE_2.items():
            if term.added_to == element:
                series = series.with_term(self.figure[number], **term.multiples)
        return series


def added(
    polynomials: Mapping[str, Any], shifts: Mapping[str, Any]
) -> dict[str, tuple[float, ...]]:
    """The polynomials, with a number or another polynomial added to some of them."""
    result = dict(polynomials)
    for name, shift in shifts.items():
        result[name] = tuple(polyadd(polynomials[name], shift).tolist())
    return result


def theory_named(theory: "str | Theory") -> Theory:
    if isinstance(theory, Theory):
        return theory
    validation.one_of("theory", theory, THEORIES)
    return _theories()[theory]


@cache
def _theories() -> dict[str, Theory]:
    # The terms for the Earth's figure: Brown's, and as each office scaled them in TABLE 8.
    brown = {number: term.arcsec for number, term in TABLE_2.items()}
    tokyo = {number: EARTH_FIGURE * arcsec for number, arcsec in brown.items()}
    greenwich = brown | {number: tokyo[number] for number in TABLE_2_ADDITIVE}
    washington = {
        number: round(arcsec, 3 if number in TABLE_2_ADDITIVE else 4)
        for number, arcsec in tokyo.items()
    }
    washington[1173] = -0.0385  # Only half of this term is due to the figure, as the USNO knew.

    geometric = added(POLYNOMIALS, BROWNS_ABERRATION)
    j2_fitted = Theory("j2-fitted", PARAMETERS["IAU 64"], geometric, tokyo)
    j2 = replace(j2_fitted, name="j2", browns_terms=True)
    j1 = replace(j2, name="j1", aberration="brown", arcsine=3)
    term_182 = Replacement("solar-longitude", {"l": 2, "F": -2}, -1.298)
    j0 = replace(
        j1,
        name="j0",
        parameters=PARAMETERS["ILE"],
        figure=brown,
        earth_radius=HAYFORDS_RADIUS,
        replacements=(term_182,),
    )
    usno = replace(j2, name="usno", figure=washington, aberration="differences", arcsine=3)
    rgo = replace(j2, name="rgo", figure=greenwich, aberration="differences")
    j2_series = replace(j2, name="j2-series", figure=brown, groups=(*j2.groups, "table10"))
    modern = replace(
        j2_fitted,
        name="modern",
        polynomials=added(POLYNOMIALS, argument_corrections()),
        groups=("solar", "planetary", "correction"),
        arcsine=None,
        modern_axes=True,
    )
    theories = j0, j1, j2, usno, rgo, j2_series, j2_fitted, modern
    return {theory.name: theory for theory in theories}
