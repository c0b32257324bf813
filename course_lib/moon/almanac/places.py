"""The Moon's position, as the five steps give it, for any date that ``julian_date`` reads."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import erfa
import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, norm, plain, scaled, vector, wrap
from course_lib._support.progress import tracked
from course_lib.dates import julian_date, require_jd
from course_lib.moon.almanac import steps
from course_lib.moon.almanac.arguments import require_near_1900
from course_lib.moon.almanac.interpolation import interpolated
from course_lib.moon.almanac.modern import FITTED_YEARS, Position, julian_date_of_year
from course_lib.moon.almanac.table_5 import named_steps
from course_lib.moon.almanac.theories import Theory, theory_named
from course_lib.moon.solver.parameters import ARCSEC
from course_lib.moon.solver.polynomials import CENTURY

BLOCK = 4096  # dates that are computed at a time, to limit the memory used
FRAMES = ("mean-1950", "mean-of-date", "true-of-date", "apparent", "j2000")
B1950, J2000 = 2433282.42345905, 2451545  # the Julian dates of the epochs 1950.0 and 2000.0


@dataclass(frozen=True, eq=False)
class Ephemeris:
    """Geocentric positions, in radians and km, at the Julian dates ``jd_tt``.

    ``parallax`` is the equatorial horizontal parallax. It and the distance are always geometric.
    """

    jd_tt: Real
    longitude: Real
    latitude: Real
    parallax: Real
    right_ascension: Real
    declination: Real
    distance: Real

    def to_dict(self) -> dict[str, Array]:
        """The fields as columns, with a row for each date: ``pandas.DataFrame(it.to_dict())``."""
        return {name: np.ravel(values) for name, values in vars(self).items()}


def ephemeris(
    when: Any,
    theory: str | Theory = "modern",
    apparent: bool = True,
    *,
    calendar: str | None = None,
) -> Ephemeris:
    """The Moon's position, by the five steps of Workbook chapter 14. Warns outside 1600–2400.

    Parameters
    ----------
    when : date or array of dates
        Anything that ``julian_date`` reads. A date with no time zone is in TT.
    theory : str or Theory
        "derived", from gravity; "modern", which adds fitted corrections; "j0", "j1" or "j2", our
        reconstructions of the almanac; or a variant of j2: "usno" and "rgo" (two other offices),
        "j2-series" (TABLE 10) and "j2-fitted" (without Brown's own planetary terms).
    apparent : bool
        If false, the position is geometric, on the mean equinox of date.
    calendar : {"gregorian", "julian"}, optional
        As in ``julian_date``.

    Returns
    -------
    Ephemeris
        ``longitude``, ``latitude``, ``parallax``, ``right_ascension`` and ``declination`` in
        radians, ``distance`` in km, and ``jd_tt``.

    Examples
    --------
    >>> from course_lib.moon import ephemeris
    >>> round(ephemeris("2024-04-08T18:00").distance, -1)
    359780.0
    """
    jd = _dates(when, calendar)
    chosen = theory_named(theory)

    def place(dates: Array) -> dict[str, Real]:
        found = steps.five_steps(dates, chosen, apparent)
        return {**found.line._asdict(), "distance": found.geometric.position.distance}

    return Ephemeris(plain(jd), **_in_blocks(partial(interpolated, place), jd))


def geometric_position(jd: Real) -> Position:
    """The geometric longitude and latitude in radians, and distance in km, by the "modern" theory.

    Parameters
    ----------
    jd : array_like
        Julian dates in TT, from the years 1600 to 2400.
    """
    jd = require_jd(jd)
    advice = f"outside the years {FITTED_YEARS} in which the theory is tested; give a Julian date"
    validation.require(_is_fitted(jd), "jd", jd, advice)
    place = partial(steps.first_three_steps, theory=theory_named("modern"))
    return Position(**_in_blocks(partial(interpolated, lambda dates: place(dates)._asdict()), jd))


def working(
    when: Any, theory: str | Theory = "j2", apparent: bool = True, *, calendar: str | None = None
) -> dict[str, Real]:
    """Every intermediate value of TABLE 5 by name, in radians unless the name gives a unit.

    mean_X, additive_X_arcsec and argument_X are the table's three columns. Our L is its *L, our
    L_1919 is its L, and our E is its T. After them come the sum of each group of terms, the
    nutation, the aberration and the result.

    Parameters
    ----------
    when, theory, apparent, calendar
        As in ``ephemeris``.
    """
    jd = _dates(when, calendar)
    chosen = theory_named(theory)
    compute = partial(steps.five_steps, theory=chosen, apparent=apparent, precise=True)
    return _in_blocks(lambda dates: named_steps(compute(dates)), jd)


def rectangular(
    when: Any,
    frame: str = "mean-of-date",
    theory: str | Theory = "modern",
    *,
    calendar: str | None = None,
) -> Array:
    """The Moon's geocentric equatorial coordinates in km, with the shape (..., 3).

    Parameters
    ----------
    when, theory, calendar
        As in ``ephemeris``.
    frame : {"mean-1950", "mean-of-date", "true-of-date", "apparent", "j2000"}
        All are geometric but "apparent", which is the apparent direction at the geometric distance.
        "j2000" has the axes of the GCRS, as in JPL's ephemerides. The precession is IAU 2006.
    """
    validation.one_of("frame", frame, FRAMES)
    jd = _dates(when, calendar)
    chosen = theory_named(theory)

    def place(dates: Array) -> dict[str, Real]:
        found = steps.five_steps(dates, chosen, apparent=frame == "apparent")
        longitude, nutation = found.line.longitude, found.nutation
        if frame == "true-of-date":  # the nutation without the aberration
            mean = steps.mean_arguments(dates, chosen, apparent=True)
            nutation = steps.find_nutation(dates, mean, chosen)
            longitude = longitude + ARCSEC * nutation.longitude_arcsec
        obliquity = found.mean_obliquity + ARCSEC * nutation.obliquity_arcsec
        x, y, z = steps.equatorial(longitude, found.line.latitude, obliquity)
        distance = found.geometric.position.distance
        return {"x": distance * x, "y": distance * y, "z": distance * z}

    r = vector(*_in_blocks(partial(interpolated, place), jd).values())
    if frame in ("mean-1950", "j2000"):
        r = erfa.trxp(erfa.pmat06(jd, 0.0), r)  # Undo the precession from 2000 to the date.
        if frame == "mean-1950":
            r = erfa.rxp(erfa.pmat06(B1950, 0.0), r)
    return r


def apparent_sun(when: Any, *, calendar: str | None = None) -> Position:
    """The Sun's apparent longitude and latitude in radians, and its distance in km, from ERFA.

    Parameters
    ----------
    when, calendar
        As in ``ephemeris``, but only from 1900 to 2100.
    """
    jd = np.asarray(julian_date(when, calendar))
    advice = "outside 1900–2100, where ERFA's Earth orbit is valid; give a date in that range"
    validation.require(abs(jd - J2000) <= CENTURY, "the Julian date", jd, advice)
    return Position(*_in_blocks(_apparent_sun, jd, "the Sun").values())


def _apparent_sun(jd: Array) -> dict[str, Real]:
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
    firsts = range(0, max(len(flat), 1), BLOCK)  # With no dates, run once to get the names.
    for first in tracked(firsts, title):
        block = slice(first, first + BLOCK)
        for name, values in compute(flat[block]).items():
            if name not in columns:
                columns[name] = np.empty(len(flat))
            columns[name][block] = values
    return {name: plain(column.reshape(jd.shape)) for name, column in columns.items()}
