"""A sum of sines or cosines of the arguments. Workbook (13.1); Inoue (3.3) and (3.4)."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from course_lib._support import validation
from course_lib._support.arrays import Array, Real, plain
from course_lib._support.text import read_text
from course_lib._support.units import ARCSECOND, DEGREE, RADIAN, plain_numbers
from course_lib.moon.series.summation import RATIOS, Summation, Terms
from course_lib.moon.series.text import format_terms, parse_terms

DELAUNAY = ("l", "lp", "F", "D")
NAMES = (*DELAUNAY, "Omega", "Q", "V", "E", "M", "J", "Sn", "tau")
_LETTERS = {"lp": "l′", "Omega": "Ω"}

HIGHEST_POWER = 100
MOST_DECIMALS = 100
LARGEST_FILE = 50_000_000  # bytes


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """Σ amplitude × T^power × sin or cos(multiples · arguments + phase), in arcseconds.

    ``names`` heads the columns of ``multiples``. They are Delaunay's l, lp (l′), F and D, the node
    Omega, the mean longitudes Q, V, E, M, J, Sn of Mercury to Saturn, and the slow angle tau of
    ``fundamental_arguments``. T is in Julian centuries from 1900 January 0.5.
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
        validation.require(
            power <= HIGHEST_POWER, "power", power, f"above {HIGHEST_POWER}; check it"
        )
        if multiples.size != len(amplitude) * len(self.names):
            raise ValueError(
                f"multiples has shape {multiples.shape}; give a row for each amplitude"
            )
        _, phase, power = validation.together(
            (), DEGREE, amplitude=amplitude, phase_deg=self.phase_deg, power=power
        )
        columns = {
            "multiples": multiples.reshape(len(amplitude), len(self.names)).astype(int),
            "amplitude": amplitude.copy(),
            "phase_deg": phase.copy(),
            "power": power.astype(int),
        }
        # The class is frozen, and its arrays are made so too, since the stored series are shared.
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
        return type(self)(
            self.trig,
            self.names,
            self.multiples[rows],
            self.amplitude[rows],
            self.phase_deg[rows],
            self.power[rows],
        )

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

        Arguments that are not named have the multiple 0. ``trig`` is by default the series' own.
        """
        trig = self.trig if trig is None else trig
        validation.one_of("trig", trig, ("sin", "cos"))
        _require_names(*multiples)
        if any(value for name, value in multiples.items() if name not in self.names):
            return 0.0
        wanted = np.array([multiples.get(name, 0) for name in self.names])
        same = (self.multiples == wanted).all(axis=1) & (self.power == power)
        opposite = (self.multiples == -wanted).all(axis=1) & (self.power == power)
        # As a complex number, each term is (coefficient of sine) + i (coefficient of cosine).
        wave = self.amplitude * np.exp(1j * np.radians(self.phase_deg))
        if self.trig == "cos":
            wave = wave * 1j
        if trig == "sin":  # Reversing the argument changes the sign of a sine, but not of a cosine.
            total = wave.real[same].sum() - wave.real[opposite].sum()
        else:
            total = wave.imag[same | opposite].sum()
        return float(total) + 0.0  # never −0.0

    def with_term(self, arcsec: float, phase_deg: float | None = None, **multiples: int) -> Self:
        """A copy in which one term has this coefficient, and by default the phase that it had."""
        _require_names(*multiples)
        arcsec = validation.number("arcsec", arcsec, ARCSECOND)
        names = tuple(n for n in NAMES if n in self.names or multiples.get(n))
        rows = np.transpose([self.multiple(name) for name in names])
        wanted = np.array([multiples.get(name, 0) for name in names])
        same = (rows == wanted).all(axis=1) & (self.power == 0)
        opposite = (rows == -wanted).all(axis=1) & (self.power == 0)
        if phase_deg is None:
            old_phases = [*self.phase_deg[same], *(-self.phase_deg[opposite])]
            phase_deg = float(old_phases[0]) if old_phases else 0.0
        phase_deg = validation.number("phase_deg", phase_deg, DEGREE)
        kept = ~(same | opposite)
        return type(self)(
            self.trig,
            names,
            multiples=np.vstack([rows[kept], wanted]),
            amplitude=np.concatenate([self.amplitude[kept], [arcsec]]),
            phase_deg=np.concatenate([self.phase_deg[kept], [phase_deg]]),
            power=np.concatenate([self.power[kept], [0]]),
        )

    def sorted(self) -> Self:
        """The largest terms first."""
        return self[np.argsort(-abs(self.amplitude), kind="stable")]

    def truncated(self, smallest_arcsec: float) -> Self:
        """Without the terms whose amplitude is smaller than this."""
        smallest = validation.finite("smallest_arcsec", smallest_arcsec, ARCSECOND)
        return self[abs(self.amplitude) >= smallest]

    def derivative(self, **rates: float) -> Self:
        """The derivative when the arguments move at these rates: ``derivative(l=1)`` is ∂/∂l.

        The rate of T may be given too, for the terms that contain it.
        Workbook chapter 14; Inoue (4.5).
        """
        rates = {name: validation.number(f"the rate of {name}", x) for name, x in rates.items()}
        of_time = rates.pop("T", 0.0)
        speed = np.zeros(len(self))
        for name, rate in rates.items():
            speed = speed + rate * self.multiple(name)
        trig = "cos" if self.trig == "sin" else "sin"
        sign = 1 if self.trig == "sin" else -1
        # By the product rule each term gives two. In the second the wave is the old one, which is
        # the new function a quarter of a turn away.
        from_wave = sign * speed * self.amplitude
        from_power = of_time * self.power * self.amplitude
        both = type(self)(
            trig,
            self.names,
            multiples=np.vstack([self.multiples, self.multiples]),
            amplitude=np.concatenate([from_wave, from_power]),
            phase_deg=np.concatenate([self.phase_deg, self.phase_deg - sign * 90]),
            power=np.concatenate([self.power, np.maximum(self.power - 1, 0)]),
        )
        return both[both.amplitude != 0]

    def scaled(
        self, e: float = 1.0, sun_eccentricity: float = 1.0, gamma: float = 1.0, alpha1: float = 1.0
    ) -> Self:
        """The series for new constants, each given as new over old. Workbook (14.5); Inoue (3.9).

        Each term is taken to be proportional to its principal characteristic, which is right only
        to lowest order. α₁ enters the terms with an odd multiple of D.
        """
        ratios = validation.finite("a ratio", [e, sun_eccentricity, gamma, alpha1])
        return replace(self, amplitude=self.amplitude * np.prod(ratios**self._exponents, axis=1))

    def evaluate(
        self, arguments: Mapping[str, Real], sun_eccentricity: Real = 1.0, gamma: Real = 1.0
    ) -> Real:
        """The sum, in arcseconds, for arguments in radians (and "T", if a term contains it).

        The two ratios are those of ``scaled``, but may differ from date to date.
        Workbook (13.1) and (14.5); Inoue (3.18).
        """
        needed = (*self.names, "T") if self.power.any() else self.names
        if missing := [name for name in needed if name not in arguments]:
            raise ValueError(f"arguments lacks {missing}; see fundamental_arguments")
        angles = {name: plain_numbers(name, arguments[name], RADIAN) for name in self.names}
        T = arguments["T"] if self.power.any() else 0.0
        columns = validation.together(T=T, sun_eccentricity=sun_eccentricity, gamma=gamma, **angles)
        ratios, phases = np.split([column.ravel() for column in columns], [RATIOS])
        (total,) = self._summation(ratios, phases)
        return plain(total.reshape(columns[0].shape))

    @cached_property
    def _exponents(self) -> Array:
        """The powers of e, e′, γ and α₁ in each term's characteristic. Workbook (13.2)."""
        j1, j2, j3, j4 = map(self.multiple, DELAUNAY)
        return np.abs([j1, j2, j3, j4 % 2]).T

    @cached_property
    def _terms(self) -> Terms:
        phase_of_sine = self.phase_deg + 90 if self.trig == "cos" else self.phase_deg
        _, of_sun_eccentricity, of_gamma, _ = self._exponents.T
        exponents = np.column_stack([self.power, of_sun_eccentricity, of_gamma])
        return Terms(self.amplitude, exponents, self.multiples, np.radians(phase_of_sine))

    @cached_property
    def _summation(self) -> Summation:
        return Summation([self._terms], self.names)

    def to_text(self, comment: str = "", decimals: int | None = None) -> str:
        """A table: comments, a heading, and one term to a line. By default no digit is lost."""
        columns = self.multiples, self.amplitude, self.phase_deg, self.power
        if decimals is not None:
            decimals = validation.whole("decimals", decimals, most=MOST_DECIMALS)
        return format_terms(self.trig, self.names, *columns, comment=comment, decimals=decimals)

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


def _require_names(*names: str) -> None:
    for name in names:
        validation.one_of("the argument's name", name, NAMES)


def describe(multiples: Any, names: Sequence[str] = DELAUNAY) -> str:
    """An argument as it is usually written, with its positive parts first."""
    added: list[str] = []
    subtracted: list[str] = []
    pairs = zip(multiples, names, strict=True)
    for multiple, name in sorted(pairs, key=lambda pair: pair[1] != "D"):  # D leads, as in 2D − l.
        letter = _LETTERS.get(name, name)
        part = f"{abs(multiple)}{letter}" if abs(multiple) > 1 else letter
        if multiple > 0:
            added.append(part)
        elif multiple < 0:
            subtracted.append(part)
    return " − ".join([" + ".join(added), *subtracted]).strip() or "0"
