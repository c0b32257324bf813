"""A theory with some of its numbers replaced from a TOML file. Inoue §5.5; see docs/command.md."""

import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from course_lib._support.arrays import Array
from course_lib._support.text import read_text
from course_lib.moon.almanac.theories import Replacement, Theory, add_polynomials, theory_named
from course_lib.moon.series import NAMES
from course_lib.moon.solver.parameters import TURN_ARCSEC

LARGEST_FILE = 1_000_000  # bytes
LARGEST_NUMBER = 1e12
LARGEST_MULTIPLE = 99
FORMAT = 1

MOST_KEY_PARTS = 32
"""The time that tomllib takes grows as the square of a key's parts, so we reject long keys."""

_KEY_PART = r"""[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'"""
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+(?:{_KEY_PART})[ \t]*+){{{MOST_KEY_PARTS}}}")

# The parameters that Workbook (14.5) can change. A new m or mass ratio needs solve_main_problem.
ADJUSTABLE = (
    "longitude_amplitude_arcsec", "latitude_amplitude_arcsec", "sun_eccentricity", "alpha1",
    "sine_parallax_arcsec",
)  # fmt: skip

# For each mean element: the signed sum of arguments that equals it, and the signs with which a
# change in it enters the arguments, as in Workbook (14.3).
ELEMENTS = {
    "L": ({"L": 1}, {"L": 1, "l": 1, "F": 1, "D": 1}),
    "perigee": ({"L": 1, "l": -1}, {"l": -1}),
    "Omega": ({"L": 1, "F": -1}, {"Omega": 1, "F": -1}),
    "sun": ({"L": 1, "D": -1}, {"lp": 1, "D": -1}),
    "sun_perigee": ({"L": 1, "D": -1, "lp": -1}, {"lp": -1}),
}


def element_polynomials(theory: Theory) -> dict[str, list[float]]:
    """The five geometric mean elements, in arcseconds, as cubics in T."""
    result = {}
    for name, (definition, _) in ELEMENTS.items():
        cubic = np.sum([sign * _cubic(theory.polynomials[x]) for x, sign in definition.items()], 0)
        cubic[0] %= TURN_ARCSEC
        result[name] = cubic.round(6).tolist()
    return result


def read_theory(path: str | os.PathLike[str], base: str | Theory = "modern") -> Theory:
    """A theory for ``ephemeris``, with constants, mean elements or terms replaced from a file.

    Parameters
    ----------
    path : path-like
        A TOML file, in the format and units that docs/command.md describes.
    base : str or Theory
        The theory that supplies everything else.
    """
    text = read_text(path, LARGEST_FILE)
    try:
        if deep := _DEEP_KEY.search(text):
            line = text.count("\n", 0, deep.start()) + 1
            raise ValueError(
                f"line {line} has a key of more than {MOST_KEY_PARTS} dotted parts; use at most "
                "two, as in parameters.alpha1"
            )
        return _applied(tomllib.loads(text), theory_named(base))
    except (ValueError, RecursionError) as fault:
        raise ValueError(f"{os.fspath(path)}: {fault}") from None


def _applied(document: dict[str, Any], theory: Theory) -> Theory:
    _table("the file", document, ("format", "parameters", "mean_elements", "terms"))
    if document.get("format", FORMAT) != FORMAT:
        raise ValueError(f"format is {document['format']!r}; this workbook reads format {FORMAT}")
    given = _table("[parameters]", document.get("parameters", {}), ADJUSTABLE)
    parameters = theory.parameters.replace(**{k: _number(k, x) for k, x in given.items()})
    polynomials = _with_elements(theory, document.get("mean_elements", {}))

    terms = document.get("terms", [])
    if not isinstance(terms, list):
        raise ValueError("terms is not a list; begin each term with the line [[terms]]")
    replacements = (*theory.replacements, *map(_replacement, terms))
    theory = replace(theory, name=f"{theory.name}*", parameters=parameters, polynomials=polynomials)
    theory = replace(theory, replacements=replacements)
    _ = theory.series  # Report an unknown series now, so that the message can name the file.
    return theory


def _with_elements(theory: Theory, table: Any) -> Mapping[str, tuple[float, ...]]:
    """The theory's arguments, changed so that the mean elements are those of the table."""
    polynomials = theory.polynomials
    old = element_polynomials(theory)
    for name, new in _table("[mean_elements]", table, ELEMENTS).items():
        if not (isinstance(new, list) and 2 <= len(new) <= 4):
            raise ValueError(f"{name} is {new!r}; give 2 to 4 coefficients, like {old[name]}")
        change = _cubic([_number(name, x) for x in new]) - old[name]
        _, signs = ELEMENTS[name]
        shifts = {argument: sign * change for argument, sign in signs.items()}
        polynomials = add_polynomials(polynomials, shifts)
    return polynomials


def _replacement(term: Any) -> Replacement:
    term = dict(_table("[[terms]]", term, ("series", "arcsec", "phase_deg", *NAMES)))
    if missing := [key for key in ("series", "arcsec") if key not in term]:
        raise ValueError(f"one of the [[terms]] has no {missing[0]}; give each a series and arcsec")
    series = term.pop("series")
    arcsec = _number("arcsec", term.pop("arcsec"))
    phase = _number("phase_deg", term.pop("phase_deg")) if "phase_deg" in term else None
    for name, multiple in term.items():
        if type(multiple) is not int or abs(multiple) > LARGEST_MULTIPLE:
            span = f"from −{LARGEST_MULTIPLE} to {LARGEST_MULTIPLE}"
            raise ValueError(f"{name} is {multiple!r}; a multiple is a whole number {span}")
    return Replacement(series, term, arcsec, phase)


def _table(title: str, table: Any, keys: Iterable[str]) -> Mapping[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"{title} is {table!r}; it must be a table of keys and values")
    for key in table:
        if key not in keys:
            raise ValueError(f"unknown key {key!r} in {title}; the keys are {', '.join(keys)}")
    return table


def _number(name: str, value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < LARGEST_NUMBER:  # NaN fails too
        raise ValueError(f"{name} is {value!r}; give a finite number, without quotes")
    return float(value)


def _cubic(coefficients: Any) -> Array:
    return np.pad(np.array(coefficients, float), (0, 4 - len(coefficients)))
