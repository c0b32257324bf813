"""Exercises whose answer is a sympy expression. Values are compared, so any form of it passes."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from courseware.checks import formatting, parse_answer
from courseware.checks.diagnosis import Mismatch
from courseware.checks.exercise import (
    EXERCISES,
    Case,
    Cases,
    Exercise,
    Formula,
    checked_cases,
    is_fixed,
    symbols_in,
)
from courseware.checks.verdict import wrong

SYNONYMS = {"omega": "argp", "Omega": "raan", "argp": "omega", "raan": "Omega"}
"""Symbols that have two names."""

TYPED_FIGURES = 7
"""A number with more significant figures than this is taken to be computed, not typed."""


@dataclass(frozen=True)
class Derivation(Exercise):
    symbols: Sequence[str] = ()

    def _result(self, answer: Any, case: Case) -> Any:
        values = [self._value(expression, case) for expression in self._expressions(answer)]
        return values if len(values) > 1 else values[0]

    def _expressions(self, answer: Any) -> list[Any]:
        import sympy

        several = isinstance(answer, tuple | list | sympy.MatrixBase | sympy.Tuple)
        items = list(answer) if several else [answer]
        if not items:
            raise wrong(f"The answer is empty; wanted: {self._wanted}.")
        return [self._expression(item) for item in items]

    @property
    def _wanted(self) -> str:
        return f"a sympy expression in {formatting.listed(self.symbols)}"

    def _expression(self, item: Any) -> Any:
        import sympy

        if isinstance(item, sympy.Equality):
            raise wrong("That is an equation. Give its right-hand side alone.")
        try:
            expression = sympy.sympify(item, strict=True)
        except sympy.SympifyError:
            expression = None
        if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
            what = "text" if isinstance(item, str) else f"of the type {type(item).__name__}"
            raise wrong(f"The answer is {what}; wanted: {self._wanted}.")
        if expression.has(sympy.Integral, sympy.Derivative, sympy.Sum, sympy.Limit):
            raise wrong("An integral, a derivative or a sum in it is not yet done. Work it out.")
        unknown = [s.name for s in expression.free_symbols if not self._our_name(s.name)]
        unknown += [str(f.func) for f in expression.atoms(sympy.core.function.AppliedUndef)]
        if unknown:
            has = formatting.listed(sorted(unknown))
            raise wrong(f"The answer has {has} in it; wanted: {self._wanted}.")
        return expression

    def _our_name(self, written: str) -> str:
        """Our name for a symbol, which the student may have written as "eta", "η" or "\\\\eta"."""
        name = written.removeprefix("\\")
        if len(name) == 1 and unicodedata.name(name, "").startswith("GREEK"):
            letter = unicodedata.name(name).split()[-1]
            name = letter.capitalize() if name.isupper() else letter.lower()
        elif name == "µ":
            name = "mu"
        return next((n for n in (name, SYNONYMS.get(name)) if n and n in self.symbols), "")

    def _value(self, expression: Any, case: Case) -> Any:
        import sympy

        numbers = {
            symbol: sympy.Float(float(getattr(case, self._our_name(symbol.name))), 30)
            for symbol in expression.free_symbols
        }
        try:
            value = complex(expression.xreplace(numbers).evalf(20))
        except (TypeError, ValueError, ArithmeticError):
            value = complex("nan")
        is_real = abs(value.imag) <= 1e-12 * abs(value.real) + 1e-25
        subject = f"For {self._call([expression], case)} the expression"
        return parse_answer.numbers(value.real if is_real else value, "a real number", subject)

    def _call(self, expressions: Sequence[Any], case: Case) -> str:
        used = {self._our_name(s.name) for item in expressions for s in item.free_symbols}
        names = [name for name in self.symbols if name in used] or self.symbols
        return _values(names, case)

    def _example(self, answer: Any, cases: Sequence[Case], mismatch: Mismatch) -> str:
        return mismatch.describe_case(_values(self.symbols, cases[mismatch.case]))

    def _stale_variables(self, answer: Any, cases: Sequence[Case]) -> str:
        import sympy

        for expression in self._expressions(answer):
            for number in sorted(map(float, expression.atoms(sympy.Float))):
                simple = float(sympy.Rational(number).limit_denominator(1000))
                is_typed = float(f"{number:.{TYPED_FIGURES}g}") == number
                if not is_typed and abs(number - simple) > 1e-12:
                    return (
                        f"The number {number:.6g} is in your expression. One of its letters may be "
                        "a number that an earlier cell left, and not a symbol."
                    )
        return ""


def _values(names: Sequence[str], case: Case) -> str:
    """As in "a = 1.5, e = 0.4", with enough figures to check by hand."""
    return ", ".join(f"{name} = {formatting.short(getattr(case, name))}" for name in names)


def derivation(
    name: str,
    truth: Formula,
    *,
    symbols: str,
    cases: Cases | Callable[[], Cases],
    mistakes: Mapping[str, Formula] | None = None,
    parts: Sequence[str] = (),
    tolerance: float = 1e-7,
    within: float | None = None,
    remark: str = "",
) -> None:
    """Register an exercise whose answer is a sympy expression, or one for each of ``parts``.

    Parameters
    ----------
    name, truth, mistakes, parts, tolerance, within, remark
        As for ``exercise``.
    symbols : str
        All the symbols that the answer may contain, as in "a e eta". They are matched by name.
    cases : list of dict, or a function that returns one
        Values for the symbols. They must satisfy any relations between them, such as η² = 1 − e².

    Examples
    --------
    >>> import sympy
    >>> from courseware import derivation, grade
    >>> cases = [{"a": 2.0, "e": 0.6}, {"a": 7.0, "e": 0.28}]
    >>> derivation("my-apocentre", lambda case: case.a * (1 + case.e), symbols="a e", cases=cases)
    >>> a, e = sympy.symbols("a e")
    >>> grade("my-apocentre", a * (1 - e**2) / (1 - e)).status
    'correct'
    """
    EXERCISES.require_free(name)
    names = symbols_in(symbols)
    if not names:
        raise ValueError('symbols is empty; name those that the answer may contain, as in "a e"')
    question = Derivation(
        truth=truth,
        symbols=names,
        cases=checked_cases(cases, names),
        mistakes=mistakes or {},
        parts=parts,
        tolerance=tolerance,
        within=within,
        remark=remark,
        cache={} if is_fixed(name) else None,
    )
    EXERCISES.add(name, question)
