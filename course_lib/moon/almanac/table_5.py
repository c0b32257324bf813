"""The names under which ``working`` reports the steps, and the rows that only TABLE 5 needs.

Nothing here affects the Moon's position.
"""

import numpy as np

from course_lib._support.arrays import Real, wrap
from course_lib.moon.almanac.arguments import Angles, additions
from course_lib.moon.almanac.light_time import BROWNS_ABERRATION
from course_lib.moon.almanac.steps import Geometric, Steps
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import POLYNOMIALS

TO_THE_TABLES_OF_1919 = (8.72, 26.75, 11.22)
"""Arcseconds, in powers of T, to undo the 1952 correction. Workbook chapter 14; Inoue (3.1)."""


def named_steps(steps: Steps) -> dict[str, Real]:
    """Every intermediate value, in the table's order. In radians, unless the name gives a unit."""
    return {
        **_arguments(steps),
        **_sums(steps.geometric),
        "nutation_longitude_arcsec": steps.nutation.longitude_arcsec,
        "nutation_obliquity_arcsec": steps.nutation.obliquity_arcsec,
        "aberration_longitude_arcsec": steps.aberration.longitude_arcsec,
        "aberration_latitude_arcsec": steps.aberration.latitude_arcsec,
        "mean_obliquity": steps.mean_obliquity,
        **steps.line._asdict(),
    }


def _arguments(steps: Steps) -> dict[str, Real]:
    """The three columns of the table's upper half."""
    unshifted = _unshifted_rows(steps.mean)
    mean = _column(steps.mean) | unshifted
    final = _column(steps.arguments.angles) | unshifted
    final["L_1919"] = wrap(mean["L_1919"] - BROWNS_ABERRATION["L"] * ARCSEC)
    of_elements = steps.arguments.additive_arcsec
    additive = {**of_elements, **additions(of_elements)}
    return {
        **{f"mean_{name}": value for name, value in mean.items()},
        **{f"argument_{name}": value for name, value in final.items()},
        **{f"additive_{name}_arcsec": value for name, value in additive.items()},
    }


def _column(angles: Angles) -> dict[str, Real]:
    shown = {name: angle for name, angle in angles.items() if name not in ("T", "tau", "U", "N")}
    return shown | {"perigee": wrap(angles["L"] - angles["l"])}


def _unshifted_rows(mean: Angles) -> dict[str, Real]:
    """The rows that have no additive terms in the table."""
    T = mean["T"]
    sun = mean["L"] - mean["D"]

    # L0 is Brown's L from the equinox of 1850, with no powers of T above the first.
    _, _, D2, D3 = POLYNOMIALS["D"]
    unwanted_arcsec = D2 * T**2 + D3 * T**3 + BROWNS_ABERRATION["L"]
    L0 = mean["D"] + mean["E"] + np.pi - ARCSEC * unwanted_arcsec

    constant, linear, quadratic = TO_THE_TABLES_OF_1919
    L_1919 = mean["L"] + ARCSEC * (constant + linear * T + quadratic * T**2)
    rows = {"sun": sun, "sun_perigee": sun - mean["lp"], "L0": L0, "L_1919": L_1919}
    return {name: wrap(angle) for name, angle in rows.items()}


def _sums(geometric: Geometric) -> dict[str, Real]:
    sums = geometric.longitude_terms, geometric.latitude_terms, geometric.parallax_terms
    rows = {}
    for coordinate, terms in zip(("longitude", "latitude", "sine_parallax"), sums, strict=True):
        for group, arcsec in terms.groups.items():
            rows[f"{group}_{coordinate}_arcsec"] = arcsec
        rows[f"sum_{coordinate}_arcsec"] = terms.total
    rows["scaled_sine_parallax_arcsec"] = geometric.sine_parallax_arcsec
    rows["distance_km"] = geometric.position.distance
    rows["series_longitude"] = geometric.position.longitude
    return rows
