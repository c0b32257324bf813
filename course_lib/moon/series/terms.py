"""A sum of sines or cosines of the arguments. Workbook (13.1); Inoue (3.3) and (3.4)."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.text import read_text
from course_lib._support.units import ARCSECOND, DEGREE, PURE, RADIAN, plain_numbers
from course_lib.moon.series.summation import Summation, Terms
from course_lib.moon.series.text import format_terms, parse_terms

DELAUNAY = ("l", "lp", "F", "D")
NAMES = (*DELAUNAY, "Omega", "Q", "V", "E", "M", "J", "Sn", "tau", "U", "N")
_LETTERS = {"lp": "l′", "Omega": "Ω"}

HIGHEST_POWER = 100
MOST_DECIMALS = 100
LARGEST_FILE = 50_000_000  # bytes


def sum_of_sines(terms: Mapping[tuple[int, ...], float], angles: Sequence[float]) -> float:
    """Σ K sin(j₁l + j₂l′ + j₃F + j₄D), Workbook (13.1). ``terms`` maps each set of j to its K.

    ``Series.evaluate`` gives the same sum, and is much faster for many terms and dates.
    """
    return sum(K * np.sin(np.dot(j, angles)) for j, K in terms.items())


def characteristic(j: Any, e: float, sun_eccentricity: float, gamma: float, alpha1: float) -> Real:
    """The principal characteristic of the term with the multiples j. Workbook (13.2)."""
    j1, j2, j3, j4 = j
    return e ** abs(j1) * sun_eccentricity ** abs(j2) * gamma ** abs(j3) * alpha1 ** (j4 % 2)


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """Σ amplitude × T^power × sin or cos(multiples · arguments + phase). Workbook (13.1).

    Parameters
    ----------
    trig : {"sin", "cos"}
    names : sequence of str
        The arguments. Choose from Delaunay's l, lp (l′), F and D, the node Omega, the mean
        longitudes Q, V, E, M, J, Sn of Mercury to Saturn, and the slow angle tau.
    multiples : array_like of int
        One row for each term, and one column for each name.
    amplitude, phase_deg : array_like
        The amplitude of each term in arcseconds, and its phase in degrees.
    power : array_like of int
        Each term's power of T, the time in Julian centuries from 1900 January 0.5.

    Examples
    --------
    >>> from course_lib.moon import Series
    >>> Series("sin", ["l", "D"], [[1, 0], [-1, 2]], [22640, 4586]).coefficient(l=1, D=-2)
    -4586.0
    """

    trig: str
    names: Sequence[str]
    multiples: Any
    amplitude: Any
    phase_deg: Any = 0.0
    power: Any = 0

    def __post_init__(self) -> None:
        validation.one_of("trig", self.trig, ("sin", "cos"))
        _require_names(*self.names)
        if len(set(self.names)) < len(self.names):
            raise ValueError(f"names is {self.names}; give each argument once")
        amplitude = validation.finite("amplitude", self.amplitude, ARCSECOND).ravel()
        multiples = validation.finite("multiples", self.multiples)
        power = validation.finite("power", self.power)
        validation.require(multiples % 1 == 0, "a multiple", multiples, "not a whole number")
        validation.require((power % 1 == 0) & (power >= 0), "power", power, "not 0, 1, 2, …")
        advice = f"above {HIGHEST_POWER}; give a smaller power of T"
        validation.require(power <= HIGHEST_POWER, "power", power, advice)
        if multiples.size != len(amplitude) * len(self.names):
            raise ValueError(f"multiples has shape {multiples.shape}; give one row per amplitude")
        _, phase, power = validation.together(
            (), DEGREE, amplitude=amplitude, phase_deg=self.phase_deg, power=power
        )
        columns = {
            "multiples": multiples.reshape(len(amplitude), len(self.names)).astype(int),
            "amplitude": amplitude.copy(),
            "phase_deg": phase.copy(),
            "power": power.astype(int),
        }
        # The stored series are shared between callers, so their arrays are made read-only.
        object.__setattr__(self, "names", tuple(self.names))
        for name, value in columns.items():
            value.flags.writeable = False
            object.__setattr__(self, name, value)

    def __len__(self) -> int:
        return len(self.amplitude)

    def __repr__(self) -> str:
        return f"<{self.trig} series of {len(self)} terms in {', '.join(self.names)}>"

    def __getitem__(self, chosen: Any) -> Self:
        """Some of the terms, by slice, index or mask."""
        rows = np.atleast_1d(np.arange(len(self))[chosen])
        columns = self.multiples, self.amplitude, self.phase_deg, self.power
        return type(self)(self.trig, self.names, *(column[rows] for column in columns))

    def multiple(self, name: str) -> Array:
        """The multiple of one argument in every term."""
        _require_names(name)
        if name not in self.names:
            return np.zeros(len(self), int)
        return self.multiples[:, self.names.index(name)].copy()

    def argument(self, index: int) -> str:
        """The argument of one term, as text."""
        return describe(self.multiples[index], self.names)

    def coefficient(self, power: int = 0, trig: str | None = None, **multiples: int) -> float:
        """The coefficient, in arcseconds, of this sine or cosine; 0.0 if there is no such term.

        Arguments that are not named have the multiple 0. ``trig`` defaults to that of the series.
        """
        trig = self.trig if trig is None else trig
        validation.one_of("trig", trig, ("sin", "cos"))
        same, opposite = self._rows_with(multiples, power)
        # As a complex number, each term is (coefficient of sine) + i (coefficient of cosine).
        phasor = self.amplitude * np.exp(1j * np.radians(self.phase_deg))
        if self.trig == "cos":
            phasor = phasor * 1j
        if trig == "sin":  # Reversing the argument changes the sign of a sine, but not of a cosine.
            total = phasor.real[same].sum() - phasor.real[opposite].sum()
        else:
            total = phasor.imag[same | opposite].sum()
        return float(total) + 0.0  # never −0.0

    def with_term(self, arcsec: float, phase_deg: float | None = None, **multiples: int) -> Self:
        """A copy with one term replaced or added. By default the term keeps its old phase."""
        same, opposite = self._rows_with(multiples, power=0)
        arcsec = validation.number("arcsec", arcsec, ARCSECOND)
        if phase_deg is None:
            old_phases = [*self.phase_deg[same], *(-self.phase_deg[opposite])]
            phase_deg = float(old_phases[0]) if old_phases else 0.0
        phase_deg = validation.number("phase_deg", phase_deg, DEGREE)
        names = [name for name in NAMES if name in self.names or multiples.get(name)]
        term = from_terms(self.trig, [(multiples, arcsec, phase_deg)])
        return joined(self[~(same | opposite)], term, names)

    def sorted(self) -> Self:
        """A copy with the largest terms first."""
        return self[np.argsort(-abs(self.amplitude), kind="stable")]

    def truncated(self, smallest_arcsec: float) -> Self:
        """A copy without the terms whose amplitude is below this many arcseconds."""
        smallest = validation.finite("smallest_arcsec", smallest_arcsec, ARCSECOND)
        return self[abs(self.amplitude) >= smallest]

    def derivative(self, **rates: float) -> Self:
        """The derivative when the arguments move at these rates. Workbook (14.7); Inoue (4.5).

        Rates are in radians (for T, centuries) per unit of time. So ``derivative(l=1)`` is ∂/∂l.
        """
        rates = {name: validation.number(f"the rate of {name}", x) for name, x in rates.items()}
        T_rate = rates.pop("T", 0.0)
        frequency = sum(rate * self.multiple(name) for name, rate in rates.items())
        trig, sign = ("cos", 1) if self.trig == "sin" else ("sin", -1)
        # By the product rule, each term gives two: one from its argument, and one from T^power.
        # The second keeps the old function, which is the new one with its phase shifted by 90°.
        from_argument = replace(self, trig=trig, amplitude=sign * frequency * self.amplitude)
        from_power = replace(
            from_argument,
            amplitude=T_rate * self.power * self.amplitude,
            phase_deg=self.phase_deg - sign * 90,
            power=np.maximum(self.power - 1, 0),
        )
        both = joined(from_argument, from_power, self.names)
        return both[both.amplitude != 0]

    def scaled(
        self, e: float = 1.0, sun_eccentricity: float = 1.0, gamma: float = 1.0, alpha1: float = 1.0
    ) -> Self:
        """The series for new constants, each given as new/old. Workbook (14.5); Inoue (3.9).

        Each term is scaled by its principal characteristic, which is right only to lowest order.
        """
        ratios = validation.finite("a ratio", [e, sun_eccentricity, gamma, alpha1])
        factor = characteristic(multiples_in(self, DELAUNAY).T, *ratios)
        return replace(self, amplitude=self.amplitude * factor)

    def evaluate(
        self, arguments: Mapping[str, Real], sun_eccentricity: Real = 1.0, gamma: Real = 1.0
    ) -> Real:
        """The sum, in arcseconds, for arguments in radians (and "T", if a term contains it).

        The two ratios are those of ``scaled``, but may differ from date to date.
        Workbook (13.1) and (14.5); Inoue (3.18).
        """
        needed = (*self.names, "T") if self.power.any() else self.names
        if missing := [name for name in needed if name not in arguments]:
            raise ValueError(f"arguments has no {missing}; fundamental_arguments gives them all")
        angles = {name: plain_numbers(name, arguments[name], RADIAN) for name in self.names}
        T = arguments["T"] if self.power.any() else 0.0
        given = {"T": T, "sun_eccentricity": sun_eccentricity, "gamma": gamma, **angles}
        valid = dict(zip(given, validation.together((), PURE, **given), strict=True))
        return plain(self._summation(valid, valid["sun_eccentricity"], valid["gamma"])["sum"])

    def to_text(self, comment: str = "", decimals: int | None = None) -> str:
        """A table with comments, a heading, and one term per line. By default no digit is lost."""
        if decimals is not None:
            decimals = validation.whole("decimals", decimals, most=MOST_DECIMALS)
        return format_terms(self, comment, decimals)

    def write(self, path: str | os.PathLike[str], comment: str = "") -> None:
        """Save ``to_text`` in a new file. Raises FileExistsError rather than overwrite one."""
        with open(path, "x", encoding="utf-8", newline="\n") as file:
            file.write(self.to_text(comment))

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Self:
        """Load a table saved as UTF-8, or as UTF-16 with a byte-order mark."""
        return cls.from_text(read_text(path, LARGEST_FILE))

    @classmethod
    def from_text(cls, text: str) -> Self:
        """The inverse of ``to_text``. Columns are separated by spaces or tabs."""
        return cls(*parse_terms(text))

    @cached_property
    def _summation(self) -> Summation:
        return summation_of({"sum": self}, scaled=["sum"])

    def _rows_with(self, multiples: Mapping[str, int], power: int) -> tuple[Array, Array]:
        """Masks of the terms that have this power and this argument, or the opposite argument."""
        _require_names(*multiples)
        names = [*self.names, *(name for name in multiples if name not in self.names)]
        rows = multiples_in(self, names)
        wanted = np.array([multiples.get(name, 0) for name in names])
        has_power = self.power == power
        return has_power & (rows == wanted).all(axis=1), has_power & (rows == -wanted).all(axis=1)


def from_terms(trig: str, terms: Iterable[tuple[Mapping[str, int], float, float]]) -> Series:
    """A series from each term's multiples by name, arcseconds, and phase in degrees."""
    multiples, arcsec, phase_deg = zip(*terms, strict=True)
    rows = [[term.get(name, 0) for name in NAMES] for term in multiples]
    return Series(trig, NAMES, rows, arcsec, phase_deg)


def joined(first: Series, second: Series, names: Sequence[str]) -> Any:
    """A series with the terms of both, and with these names as the columns of its multiples."""
    parts = [(multiples_in(s, names), s.amplitude, s.phase_deg, s.power) for s in (first, second)]
    return type(first)(first.trig, names, *map(np.concatenate, zip(*parts, strict=True)))


def multiples_in(series: Series, names: Sequence[str]) -> Array:
    """The multiples of these arguments, with one row for each term."""
    return np.array([series.multiple(name) for name in names]).reshape(len(names), len(series)).T


def summation_of(series: Mapping[str, Series], scaled: Collection[str] = ()) -> Summation:
    """Prepare to sum several series together. Those named in ``scaled`` vary with e′ and γ."""
    names = list(dict.fromkeys(name for one in series.values() for name in one.names))
    terms = {}
    for label, one in series.items():
        exponents = np.column_stack([one.power, abs(multiples_in(one, ("lp", "F")))])
        if label not in scaled:
            exponents[:, 1:] = 0
        offset = np.radians(one.phase_deg + 90 if one.trig == "cos" else one.phase_deg)
        multiples = multiples_in(one, names).astype(float)
        terms[label] = Terms(one.amplitude, exponents, multiples, offset)
    return Summation(terms, names)


def _require_names(*names: str) -> None:
    for name in names:
        validation.one_of("the argument's name", name, NAMES)


def describe(multiples: Any, names: Sequence[str] = DELAUNAY) -> str:
    """An argument as text, such as "2D − l", with its positive parts first.

    Parameters
    ----------
    multiples : sequence of int
    names : sequence of str
        The angle that each multiple belongs to.
    """
    added: list[str] = []
    subtracted: list[str] = []
    pairs = zip(multiples, names, strict=True)
    for multiple, name in sorted(pairs, key=lambda pair: pair[1] != "D"):  # D comes first.
        letter = _LETTERS.get(name, name)
        part = f"{abs(multiple)}{letter}" if abs(multiple) > 1 else letter
        if multiple > 0:
            added.append(part)
        elif multiple < 0:
            subtracted.append(part)
    return " − ".join([" + ".join(added), *subtracted]).strip() or "0"
