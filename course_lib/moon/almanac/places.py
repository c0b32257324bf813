"""Where the Moon is: the programme's results, for any date that ``julian_date`` reads."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, norm, plain, scaled, vector, wrap
from course_lib._support.progress import tracked
from course_lib.dates import julian_date, require_jd
from course_lib.moon.almanac.arguments import require_near_1900
from course_lib.moon.almanac.interpolation import densely
from course_lib.moon.almanac.modern import FITTED_YEARS, Position, julian_date_of_year
from course_lib.moon.almanac.quick import quick_steps
from course_lib.moon.almanac.steps import equatorial, find_nutation, five_steps, mean_arguments
from course_lib.moon.almanac.table_5 import named_steps
from course_lib.moon.almanac.theories import Theory, theory_named
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY

BLOCK = 4096
"""Dates at a time, to bound the memory."""

FRAMES = ("mean-1950", "mean-of-date", "true-of-date", "apparent")

B1950, J2000 = 2433282.42345905, 2451545
"""The Julian dates of the epochs 1950.0 and 2000.0."""


@dataclass(frozen=True, eq=False)
class Ephemeris:
    """Geocentric places, in radians and km, at the Julian dates ``jd_tt``.

    The parallax is the equatorial horizontal one. It and the distance are geometric.
    """

    jd_tt: Real
    longitude: Real
    latitude: Real
    parallax: Real
    right_ascension: Real
    declination: Real
    distance: Real


def ephemeris(
    when: Any,
    theory: str | Theory = "modern",
    apparent: bool = True,
    *,
    calendar: str | None = None,
) -> Ephemeris:
    """The Moon at a date, or an array of them. A date with no zone is in TT.

    ``theory`` is "modern"; "j0", "j1" or "j2", our reconstructions of the almanacs' ephemerides;
    or a variant of j2: "usno" and "rgo" for the two offices', "j2-series" for TABLE 10's, and
    "j2-fitted" for one with none of Brown's planetary terms.
    With ``apparent=False`` the place is geometric, on the mean equinox of date.
    Warns outside 1600–2400, where the accuracy is not known.
    """
    jd = _dates(when, calendar)
    chosen = theory_named(theory)

    def place(dates: Array) -> dict[str, Real]:
        steps = quick_steps(dates, chosen, apparent)
        return {**steps.line._asdict(), "distance": steps.geometric.position.distance}

    return Ephemeris(plain(jd), **_in_blocks(partial(densely, place), jd))


def geometric_position(jd: Real) -> Position:
    """The Moon at Julian dates in TT, as ``ephemeris(jd, "modern", apparent=False)`` gives it.

    Raises ValueError outside 1600–2400.
    """
    jd = require_jd(jd)
    advice = f"outside the years {FITTED_YEARS} to which the terms are fitted; give a Julian date"
    validation.require(_is_fitted(jd), "jd", jd, advice)
    modern = theory_named("modern")

    def place(dates: Array) -> dict[str, Real]:
        return quick_steps(dates, modern, apparent=False).geometric.position._asdict()

    return Position(**_in_blocks(partial(densely, place), jd))


def working(
    when: Any, theory: str | Theory = "j2", apparent: bool = True, *, calendar: str | None = None
) -> dict[str, Real]:
    """Every intermediate of TABLE 5, by name. Angles are radians unless the name gives a unit.

    mean_X, additive_X_arcsec and argument_X are its three columns. Our L is its *L, and our L_1919
    its L; our E is its T. Then come each group's sum, the nutation, the aberration and the result.
    """
    jd = _dates(when, calendar)
    chosen = theory_named(theory)
    return _in_blocks(lambda dates: named_steps(five_steps(dates, chosen, apparent)), jd)


def rectangular(
    when: Any,
    frame: str = "mean-of-date",
    theory: str | Theory = "modern",
    *,
    calendar: str | None = None,
) -> Array:
    """Equatorial coordinates in km, (..., 3).

    ``frame`` is "mean-1950", "mean-of-date" or "true-of-date" for the geometric position, or
    "apparent" for the apparent direction at the geometric distance. Precession to 1950.0 is the
    IAU's of 2006 for every theory.
    """
    validation.one_of("frame", frame, FRAMES)
    jd = _dates(when, calendar)
    chosen = theory_named(theory)

    def place(dates: Array) -> dict[str, Real]:
        steps = quick_steps(dates, chosen, apparent=frame == "apparent")
        longitude = steps.line.longitude
        nutation = steps.nutation
        if frame == "true-of-date":  # the nutation without the aberration
            nutation = find_nutation(dates, mean_arguments(dates, chosen, apparent=True), chosen)
            longitude = longitude + ARCSEC * nutation.longitude_arcsec
        obliquity = steps.mean_obliquity + ARCSEC * nutation.obliquity_arcsec
        x, y, z = equatorial(longitude, steps.line.latitude, obliquity)
        distance = steps.geometric.position.distance
        return {"x": distance * x, "y": distance * y, "z": distance * z}

    r = vector(*_in_blocks(partial(densely, place), jd).values())
    if frame == "mean-1950":
        import erfa

        # Each matrix precesses from 2000. Undo that of the date, and apply that of 1950.
        r = np.einsum("ij,...kj,...k->...i", erfa.pmat06(B1950, 0.0), erfa.pmat06(jd, 0.0), r)
    return r


def apparent_sun(when: Any, *, calendar: str | None = None) -> Position:
    """The Sun's apparent longitude and latitude, and its distance in km, from ERFA. 1900–2100."""
    jd = np.asarray(julian_date(when, calendar))
    advice = "outside 1900–2100, the span of ERFA's Earth; give a date within it"
    validation.require(abs(jd - J2000) <= CENTURY, "the Julian date", jd, advice)
    return Position(*_in_blocks(_sun_as_seen, jd, "the Sun").values())


def _sun_as_seen(jd: Array) -> dict[str, Real]:
    import erfa

    earth, _ = erfa.epv00(jd, 0.0)
    distance_au = norm(earth["p"])
    light_days = distance_au / erfa.DC
    seen = -earth["p"] + scaled(light_days, earth["v"])  # where it was when the light left
    to_ecliptic = erfa.ecm06(jd, 0.0)
    longitude, latitude = erfa.c2s(np.einsum("...ij,...j->...i", to_ecliptic, seen))
    nutation, _ = erfa.nut00b(jd, 0.0)
    distance_km = distance_au * erfa.DAU / 1e3
    return {"longitude": wrap(longitude + nutation), "latitude": latitude, "distance": distance_km}


def _dates(when: Any, calendar: str | None) -> Array:
    jd = require_near_1900(julian_date(when, calendar))
    if not _is_fitted(jd).all():
        warnings.warn("the Moon's accuracy is known only from 1600 to 2400", stacklevel=3)
    return jd


def _is_fitted(jd: Array) -> Array:
    first, last = map(julian_date_of_year, FITTED_YEARS)
    return (first <= jd) & (jd <= last)


def _in_blocks(
    compute: Callable[[Array], Mapping[str, Real]], jd: Array, title: str = "the Moon"
) -> dict[str, Real]:
    """The named results of ``compute``, each in the shape of ``jd``."""
    flat = jd.ravel()
    columns: dict[str, Array] = {}
    firsts = range(0, max(len(flat), 1), BLOCK)  # With no dates, once, to learn the names.
    for first in tracked(firsts, title):
        block = slice(first, first + BLOCK)
        for name, values in compute(flat[block]).items():
            if name not in columns:
                columns[name] = np.empty(len(flat))
            columns[name][block] = values
    return {name: plain(column.reshape(jd.shape)) for name, column in columns.items()}
