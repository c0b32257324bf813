"""A solution of the main problem, and the stored solution for our Moon."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from course_lib._support.files import DATA
from course_lib.moon.series import Series
from course_lib.moon.series.tables import COORDINATES, stored_series
from course_lib.moon.solver.parameters import OrbitalParameters


class Stage(NamedTuple):
    """One stage of the solver, and the largest change that it made to any term."""

    unknowns: int
    change_arcsec: float
    c: float
    g: float


@dataclass(frozen=True, eq=False)
class Solution:
    """The solar terms, in arcseconds. Workbook (13.1) and (12.9); Inoue (3.3) and (2.3).

    The terms in longitude are added to the mean longitude. ``c`` and ``g`` are the rates of l and F
    divided by that of D. Unlike Hill's values, they include the effects of e, γ, e′ and α₁.
    ``mean_inverse_distance`` is the constant term of a/r, with Kepler's a. ``stages`` records how
    the solver converged.
    """

    parameters: OrbitalParameters
    longitude: Series
    latitude: Series
    sine_parallax: Series
    c: float
    g: float
    mean_inverse_distance: float
    stages: tuple[Stage, ...] = field(default=(), repr=False)


@cache
def solar_terms() -> Solution:
    """The stored "fine" solution for the column "Table" of TABLE 1. Workbook (13.1).

    Returns
    -------
    Solution
        The series ``longitude``, ``latitude`` and ``sine_parallax`` in arcseconds, and c and g.

    Examples
    --------
    >>> from course_lib.moon import solar_terms
    >>> round(solar_terms().longitude.coefficient(D=2, l=-1), 1)  # the evection
    4586.4
    """
    constants = tomllib.loads((DATA / "solar.toml").read_text(encoding="utf-8"))
    longitude, latitude, parallax = (stored_series(f"solar-{name}") for name in COORDINATES)
    parameters = OrbitalParameters(**constants.pop("parameters"))
    return Solution(parameters, longitude, latitude, parallax, **constants)
