"""The corrections and auxiliary constants of Inoue's paper, in its §§7.2, 8 and 9.2."""

from dataclasses import replace
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Real, plain, wrap_signed
from course_lib.dates import julian_date
from course_lib.dates.calendars import SECONDS_IN_DAY
from course_lib.moon.almanac.arguments import fundamental_arguments
from course_lib.moon.almanac.earth_figure import FIGURE_1964, FIGURE_BROWN, TABLE_10
from course_lib.moon.almanac.steps import add_additive_terms, sum_periodic_terms
from course_lib.moon.almanac.theories import theory_named
from course_lib.moon.series import DELAUNAY, NAMES, Series
from course_lib.moon.series.fourier import grid_angles, series_from_grid
from course_lib.moon.solver.hill import variation_orbit
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.solution import solar_terms

GRID = (8, 4, 10, 10, 5)  # points in l, l′, F, D and Ω
SMALLEST_ARCSEC = 5e-5

# The Earth's orbit at J2000.0, in au and days, with the planets' effect on a as the paper gives it.
GAUSS_CONSTANT = 0.01720209895
EARTH_MEAN_MOTION = 0.01720212427
EARTH_SEMI_MAJOR_AXIS = 1.000000289011
EARTH_ECCENTRICITY = 0.016709114
LIGHT_SECONDS_IN_AU = 499.004782

# The constants of 1964.
EARTH_OVER_MOON = 81.30
MOON_DISTANCE_KM = 384_400
SUN_DISTANCE_KM = 149_600_000


def earth_figure_correction(way: str, *, brown: float = FIGURE_BROWN) -> tuple[Series, Series]:
    """The series, in arcseconds, that the flattening of 1964 adds to the longitude and latitude.

    The change is from Brown's flattening. Workbook chapter 15.

    Parameters
    ----------
    way : {"elements", "series"}
        "elements" multiplies TABLE 2 by Inoue (4.4), and expands the change in the ephemeris as a
        series. "series" uses TABLE 10, which is Hill's terms multiplied by Inoue (7.2).
    brown : float
        Brown's (3/2) J₂. Van Flandern's 0.0016724 gives Inoue (7.3), and adds TABLE 10's column V*.
    """
    validation.one_of("way", way, ("elements", "series"))
    brown = validation.number("brown", brown)
    advice = f"far from the Earth's (3/2) J₂; give a value near {FIGURE_BROWN}"
    validation.require(0.0012 < brown < 0.0022, "brown", brown, advice)
    if way == "elements":
        return _by_elements(brown)
    factor = (FIGURE_1964 - brown) / (FIGURE_1964 - FIGURE_BROWN)  # Inoue (7.3) over Inoue (7.2)
    longitude, latitude = (replace(s, amplitude=factor * s.amplitude) for s in TABLE_10.values())
    return longitude.sorted(), latitude.sorted()


def _by_elements(brown: float) -> tuple[Series, Series]:
    # In place of step 1: every combination of the five lunar angles, with the planets fixed.
    mean: dict[str, Any] = dict.fromkeys((*NAMES, "T"), 0.0)
    mean |= zip((*DELAUNAY, "Omega"), np.broadcast_arrays(*grid_angles(GRID)), strict=True)
    mean["L"] = mean["F"] + mean["Omega"]
    mean["E"] = mean["L"] - mean["D"] + np.pi

    old_figure = theory_named("j0").figure
    new_figure = {number: FIGURE_1964 / brown * arcsec for number, arcsec in old_figure.items()}
    old = replace(theory_named("j2"), groups=("solar", "figure"), figure=old_figure)
    new = replace(old, figure=new_figure)
    before = sum_periodic_terms(add_additive_terms(mean, old), old, precise=True)
    after = sum_periodic_terms(add_additive_terms(mean, new), new, precise=True)

    longitude = wrap_signed(after.position.longitude - before.position.longitude) / ARCSEC
    latitude = after.latitude_terms.total - before.latitude_terms.total
    in_longitude = series_from_grid("sin", np.asarray(longitude), SMALLEST_ARCSEC)
    return in_longitude, series_from_grid("sin", np.asarray(latitude), SMALLEST_ARCSEC)


def auxiliary_constants() -> dict[str, float]:
    """The constants of Inoue's §8 by name, each computed from its definition.

    A name that ends in _arcsec is in arcseconds, and the others are pure numbers. F2 is Hill's,
    from Workbook chapter 12. F3, alpha1 and the parallactic inequality, from Workbook chapter 13,
    use our solar terms and the constants of 1964: Inoue (8.5), (8.3) and (8.6). F1 and the constant
    of aberration are for J2000.0, and are not in the workbook: Inoue (8.1).
    """
    eta = (1 - EARTH_ECCENTRICITY**2) ** 0.5
    F1 = EARTH_MEAN_MOTION * EARTH_SEMI_MAJOR_AXIS / (GAUSS_CONSTANT * eta)
    aberration = F1 * GAUSS_CONSTANT * LIGHT_SECONDS_IN_AU / SECONDS_IN_DAY

    solution = solar_terms()
    F2 = variation_orbit(solution.parameters.m).scale_factor
    inequality_per_alpha1 = -solution.longitude.coefficient(D=1) / solution.parameters.alpha1
    mass_factor = (EARTH_OVER_MOON - 1) / (EARTH_OVER_MOON + 1)
    alpha1 = mass_factor * MOON_DISTANCE_KM / SUN_DISTANCE_KM / F2
    return {
        "F1": F1,
        "aberration_arcsec": aberration / ARCSEC,
        "F2": F2,
        "F3_arcsec": inequality_per_alpha1 / F2,
        "alpha1": alpha1,
        "parallactic_inequality_arcsec": inequality_per_alpha1 * alpha1,
    }


def latitude_correction_1972(when: Any) -> Real:
    """The radians to add to the latitudes printed for 1972: 0.034″ sin(F − 2D).

    It is the largest of ten terms, and the only one that Inoue prints (§9.2). Not in the workbook.

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads.
    """
    angles = fundamental_arguments(julian_date(when))
    return plain(0.034 * ARCSEC * np.sin(angles["F"] - 2 * angles["D"]))
