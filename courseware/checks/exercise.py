"""Exercises: compare a student's answer with the right one, and say what went wrong."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from course_lib._support import validation
from course_lib._support.arrays import Array
from courseware.checks import answer_units, forbidden_calls, formatting, parse_answer, stale_globals
from courseware.checks.attempt import attempt
from courseware.checks.curves import Curve
from courseware.checks.diagnosis import Mismatch
from courseware.checks.tolerance import Tolerance
from courseware.checks.verdict import UNATTEMPTED, Rejected, Verdict, wrong
from courseware.registry import Registry

Case = SimpleNamespace
"""One set of values for an exercise's symbols, which are its attributes."""

Cases = Sequence[Case | Mapping[str, Any]]
Formula = Callable[[Case], Any]
Judge = Callable[[Callable[..., Any]], Verdict | bool]

ANGLES = frozenset(
    {"f", "f1", "u", "M", "i", "psi", "argp", "raan", "tilt", "longitude", "latitude", "obliquity"}
)
"""The names of the arguments that are angles."""

UNIT_IGNORED = "Your answer's unit was ignored: give plain numbers, in the unit that is asked for."


class Question(Protocol):
    @property
    def arguments(self) -> str: ...

    def grade(self, answer: Any) -> Verdict: ...


@dataclass(frozen=True)
class Exercise:
    """A question with one right answer. ``exercise`` explains the fields."""

    truth: Formula
    arguments: str = ""
    cases: Callable[[], Sequence[Case]] = lambda: [Case()]
    mistakes: Mapping[str, Formula] = field(default_factory=dict)
    parts: Sequence[str] = ()
    tolerance: float = 1e-7
    mistake_tolerance: float | None = None
    turns: bool = False
    as_given: Formula | None = None
    remark: str | Callable[[Case, Array], str] = ""
    within: ArrayLike | None = None
    unit: str = ""
    asked: str = ""
    without: Sequence[Any] = ()
    constants: str = ""
    curves: Sequence[Curve] = ()
    optional: int = 0
    answer_unit: answer_units.Names = None
    cache: dict[Formula, Array] | None = field(default=None, compare=False, repr=False)
    """The values of the formulas that have been evaluated, or None to evaluate them every time."""

    def __post_init__(self) -> None:
        for what, formula in {"truth": self.truth, **self.mistakes}.items():
            if not callable(formula):
                raise ValueError(
                    f"{what!r} has the formula {formula!r}; give a function of the case, "
                    f"as in lambda case: {formula!r}"
                )
        answer_units.require_known(self.answer_unit)
        validation.positive("tolerance", self.tolerance)
        if self.within is not None:
            validation.positive("within", self.within)

    def grade(self, answer: Any) -> Verdict:
        if answer is None or parse_answer.is_blank(answer):
            return UNATTEMPTED
        count = len(answer) if isinstance(answer, tuple | list) else getattr(answer, "size", 1)
        if self.optional and len(self.parts) - self.optional <= count < len(self.parts):
            return self._first_parts(count).grade(answer)
        cases = self.cases()
        try:
            with forbidden_calls.watching(self.without) as used:
                results = [self._result(answer, case) for case in cases]
            right = self._values(self.truth, cases)
            given = self._numbers(results, cases, right.shape[1:])
        except Rejected as rejection:
            return self._with_stale_variables(rejection.verdict, answer, cases)
        verdict = self._compare(answer, cases, given, right)
        if verdict and used:
            return Verdict("wrong", forbidden_calls.advice(used[0]))
        if verdict.status == "wrong" and self.units is None and answer_units.has_unit(results):
            return replace(verdict, advice=f"{UNIT_IGNORED} {verdict.advice}")
        return verdict

    @property
    def units(self) -> answer_units.Names:
        """The unit to which an answer that carries its own is converted, if that is known."""
        if self.answer_unit is not None:
            return self.answer_unit
        if self.turns:
            return "rad"
        return self.unit if self.unit and self.unit in answer_units.UNITS else None

    def _first_parts(self, count: int) -> "Exercise":
        """The same exercise, for an answer that leaves out some optional parts."""

        def first_parts(formula: Formula) -> Formula:
            return lambda case: np.squeeze(formula(case)[:count])

        return replace(
            self,
            truth=first_parts(self.truth),
            mistakes={advice: first_parts(formula) for advice, formula in self.mistakes.items()},
            parts=self.parts[:count] if count > 1 else (),
            optional=0,
            cache=None,
        )

    @property
    def _tolerance(self) -> Tolerance:
        return Tolerance(self.tolerance, self.within, self.turns)

    def _compare(self, answer: Any, cases: Sequence[Case], given: Array, right: Array) -> Verdict:
        agree = self._tolerance.agree
        if self.mistake_tolerance:
            strict = replace(self, tolerance=self.mistake_tolerance, within=None)
            if advice := next(strict._known_mistakes(cases, given), None):
                return Verdict("wrong", advice)
        if agree(given, right):
            remark = self.remark(cases[0], given[0]) if callable(self.remark) else self.remark
            return Verdict("correct", remark)
        if self.as_given and agree(given, self._values(self.as_given, cases)):
            return Verdict("unattempted", "The fault is still there. Mend it and run the cell.")
        mismatch = Mismatch(given, right, self._tolerance, self.parts, self.unit)
        k = mismatch.case
        panels = [curve.compare(cases[k], given[k], right[k]) for curve in self.curves]
        return Verdict("wrong", next(self._diagnoses(answer, cases, mismatch)), panels=panels)

    def _known_mistakes(self, cases: Sequence[Case], given: Array) -> Iterator[str]:
        for advice, formula in self.mistakes.items():
            if self._tolerance.agree(given, self._values(formula, cases)):
                yield advice

    def _diagnoses(self, answer: Any, cases: Sequence[Case], mismatch: Mismatch) -> Iterator[str]:
        """Explanations of a wrong answer, the most specific first."""
        yield from self._known_mistakes(cases, mismatch.given)
        yield from mismatch.swaps()
        if self._wants_degrees(answer, cases, mismatch.right):
            yield "Your function expects degrees. Its angles arrive in radians: do not convert."
        eta = [case.eta for case in cases] if all(hasattr(c, "eta") for c in cases) else None
        yield from mismatch.factors(eta)
        cause = self._stale_variables(answer, cases)
        yield f"{cause} {self._example(answer, cases, mismatch)}".strip()

    def _example(self, answer: Any, cases: Sequence[Case], mismatch: Mismatch) -> str:
        if not self.arguments:
            return mismatch.describe_value(self.asked)
        return mismatch.describe_case(formatting.call(self._inputs(cases[mismatch.case])))

    def _stale_variables(self, answer: Any, cases: Sequence[Case]) -> str:
        return stale_globals.advice(answer, self.arguments, vars(cases[0]), self.constants)

    def _with_stale_variables(
        self, verdict: Verdict, answer: Any, cases: Sequence[Case]
    ) -> Verdict:
        if verdict.status != "wrong" or not self.arguments:
            return verdict
        return Verdict("wrong", f"{self._stale_variables(answer, cases)} {verdict.advice}".strip())

    def _wants_degrees(self, answer: Any, cases: Sequence[Case], right: Array) -> bool:
        """Whether the student's function would be right if its angles were given in degrees."""
        angles = ANGLES.intersection(self.arguments.split())
        if not angles:
            return False
        converted = [
            Case(**vars(c) | {n: np.degrees(getattr(c, n)) for n in angles}) for c in cases
        ]
        try:
            results = [self._result(answer, case) for case in converted]
            given = self._numbers(results, converted, right.shape[1:])
        except Rejected:
            return False
        in_degrees_too = self._tolerance.agree(np.radians(given), right)
        return in_degrees_too or self._tolerance.agree(given, right)

    def _values(self, formula: Formula, cases: Sequence[Case]) -> Array:
        """A formula's values, with one row for each case."""
        if self.cache and formula in self.cache:
            return self.cache[formula].copy()
        values = np.array([formula(case) for case in cases], dtype=float)
        if self.cache is not None:
            self.cache[formula] = values.copy()
        return values

    def _inputs(self, case: Case) -> dict[str, Any]:
        return {name: getattr(case, name) for name in self.arguments.split()}

    def _result(self, answer: Any, case: Case) -> Any:
        """The student's answer, evaluated for one case."""
        if self.arguments and not callable(answer):
            raise wrong("Pass the function itself, with no brackets, to check.")
        if not self.arguments:
            return answer
        result = attempt(answer, self._inputs(case))
        if parse_answer.is_blank(result):
            raise Rejected(UNATTEMPTED)
        if result is None:
            raise wrong("The function returns nothing. Does it end with a return statement?")
        return result

    def _numbers(self, results: list[Any], cases: Sequence[Case], shape: tuple[int, ...]) -> Array:
        """The student's numbers, one row for each case."""
        rows = []
        for result, case in zip(results, cases, strict=True):
            inputs = self._inputs(case)
            subject = f"For {formatting.call(inputs)} the result" if inputs else "The answer"
            plain = answer_units.converted(result, self.units)
            rows.append(parse_answer.shaped(plain, shape, self.parts, subject))
        return np.array(rows)


@dataclass(frozen=True)
class Trial:
    """A question with many right answers. ``judge`` tests the student's function."""

    judge: Judge
    arguments: str
    without: Sequence[Any] = ()

    def grade(self, answer: Any) -> Verdict:
        used: list[str] = []

        def checked_answer(*values: Any) -> Any:
            inputs = dict(zip(self.arguments.split(), values, strict=True))
            with forbidden_calls.watching(self.without) as calls:
                result = attempt(answer, inputs, case=False)
            used.extend(calls)
            if parse_answer.is_blank(result):
                raise Rejected(UNATTEMPTED)
            return result

        if answer is ... or answer is None:
            return UNATTEMPTED
        if not callable(answer):
            return Verdict("wrong", "Pass the function itself, with no brackets, to check.")
        try:
            verdict = _as_verdict(self.judge(checked_answer))
        except Rejected as rejection:
            return rejection.verdict
        if verdict and used:
            return Verdict("wrong", forbidden_calls.advice(used[0]))
        return verdict


def _as_verdict(outcome: Any) -> Verdict:
    if isinstance(outcome, bool | np.bool_):
        return Verdict("correct" if outcome else "wrong")
    if not isinstance(outcome, Verdict):
        raise ValueError(
            f"the judge returned {outcome!r}; it must return True, False or a Verdict, "
            'as in Verdict("wrong", "Too slow.")'
        )
    return outcome


EXERCISES: Registry[Question] = Registry("exercise", "exercise", "trial", "derivation", "finding")


def exercise(
    name: str,
    truth: Formula,
    *,
    arguments: str = "",
    cases: Cases | Callable[[], Cases] = ({},),
    mistakes: Mapping[str, Formula] | None = None,
    parts: Sequence[str] = (),
    tolerance: float = 1e-7,
    mistake_tolerance: float | None = None,
    turns: bool = False,
    as_given: Formula | None = None,
    remark: str | Callable[[Case, Array], str] = "",
    within: ArrayLike | None = None,
    unit: str = "",
    asked: str = "",
    without: Sequence[Any] = (),
    constants: str = "",
    curves: Sequence[Curve] = (),
    optional: int = 0,
    answer_unit: answer_units.Names = None,
) -> None:
    """Register an exercise whose answer is numbers or, if it has ``arguments``, a function.

    A *formula* below is a function of one case, which reads values as ``case.a`` and ``case.mu``.

    Parameters
    ----------
    name : str
        The name that is given to ``check`` and ``grade``.
    truth : formula
        Computes the right answer.
    arguments : str
        The arguments of the student's function, as in "a mu".
    cases : list of dict, or a function that returns one
        The values on which the answer is tested.
    mistakes : dict of str to formula
        Each piece of advice, and the wrong formula for which it is given.
    parts : sequence of str
        The names of the values, if the answer has several.
    tolerance : float
        The relative error allowed. With ``turns`` it is the absolute error, in radians.
    mistake_tolerance : float, optional
        For mistakes that change the answer by less than the tolerance. An answer this close to one
        of ``mistakes`` is wrong.
    turns : bool
        Whether the answers are angles in radians, so that whole revolutions do not matter.
    as_given : formula, optional
        The faulty formula that the student is asked to correct. It counts as not attempted.
    remark : str or callable
        Text shown after a right answer, or ``remark(case, values)``, which returns the text.
    within : float or array_like, optional
        An absolute tolerance in the answer's units, or one for each column, used instead of
        ``tolerance``.
    unit : str
        The unit in which an error is reported. With ``turns`` it may be "°" or "″".
    asked : str
        The precision that the question asks for, as in "to three figures".
    without : sequence
        Functions, classes and modules that the student's function must not call.
    constants : str
        The names of the notebook's variables that the student's function may use.
    curves : sequence of Curve
        Plots that show a wrong answer beside the right one.
    optional : int
        How many of the last ``parts`` may be left out of an answer that is numbers.
    answer_unit : str or sequence of str, optional
        The unit that the question asks for, such as "km" or "°", or one for each of ``parts``. An
        answer with a unit, as from astropy or pint, is converted to it. The default is ``unit``.

    Examples
    --------
    >>> from courseware import exercise, grade
    >>> exercise(
    ...     "my-pericentre",
    ...     lambda case: case.a * (1 - case.e),
    ...     arguments="a e",
    ...     cases=[{"a": 2.0, "e": 0.6}, {"a": 7000.0, "e": 0.1}],
    ...     mistakes={"That is the apocentre.": lambda case: case.a * (1 + case.e)},
    ... )
    >>> grade("my-pericentre", lambda a, e: a + a * e).advice
    'That is the apocentre.'
    """
    EXERCISES.require_free(name)
    symbols = symbols_in(arguments)
    question = Exercise(
        truth=truth,
        arguments=" ".join(symbols),
        cases=checked_cases(cases, symbols),
        mistakes=mistakes or {},
        parts=parts,
        tolerance=tolerance,
        mistake_tolerance=mistake_tolerance,
        turns=turns,
        as_given=as_given,
        remark=remark,
        within=within,
        unit=unit,
        asked=asked,
        without=without,
        constants=constants,
        curves=curves,
        optional=optional,
        answer_unit=answer_unit,
        cache={} if is_fixed(name) else None,
    )
    EXERCISES.add(name, question)


def trial(name: str, judge: Judge, arguments: str, *, without: Sequence[Any] = ()) -> None:
    """Register an exercise with many right answers, each of which is a function.

    Parameters
    ----------
    name, arguments, without
        As for ``exercise``.
    judge : callable
        ``judge(function)`` tests the student's function, and returns a ``Verdict``, True or False.
        It need not catch errors in that function: they are reported to the student.
    """
    EXERCISES.require_free(name)
    if not callable(judge):
        raise ValueError(f"judge is {judge!r}; give a function that tests the student's function")
    EXERCISES.add(name, Trial(judge, " ".join(symbols_in(arguments)), without))


def grade(name: str, answer: Any) -> Verdict:
    """Return the ``Verdict`` that ``check`` would display, without displaying or recording it.

    Parameters
    ----------
    name : str
        The exercise's name.
    answer : object
        What the exercise asks for: numbers, a function, a sympy expression, or ``(found, x, y)``.

    Examples
    --------
    >>> from courseware import grade
    >>> [grade("geostationary-radius", answer).status for answer in (42164, 35786, ...)]
    ['correct', 'wrong', 'unattempted']
    """
    return EXERCISES.named(name).grade(answer)


def is_fixed(name: str) -> bool:
    """Whether an exercise's right and wrong answers never change, and so can be cached.

    This is true of the workbook's exercises. A teacher's formulas may use random cases, or a
    notebook's variables.
    """
    return name in EXERCISES.defined_in


def symbols_in(arguments: str) -> list[str]:
    if not isinstance(arguments, str):
        raise ValueError(f'arguments is {arguments!r}; give the names in one string, as in "a mu"')
    return arguments.replace(",", " ").split()


def checked_cases(
    cases: Cases | Callable[[], Cases], symbols: Sequence[str]
) -> Callable[[], list[Case]]:
    """Return a function that gives the validated cases.

    A list is validated now. A function may be slow, so it is called only when an answer is checked.
    """
    if callable(cases):
        return lambda: _as_cases(cases(), symbols)
    checked = _as_cases(cases, symbols)
    return lambda: checked


def _as_cases(given: Cases, symbols: Sequence[str]) -> list[Case]:
    example = ", ".join(f'"{symbol}": 2.0' for symbol in symbols)
    advice = f"give the values on which to test the answer, as in cases=[{{{example}}}]"
    cases = [Case(**one) if isinstance(one, Mapping) else one for one in given]
    if not cases or isinstance(given, Mapping):
        raise ValueError(f"cases is {given!r}; {advice}")
    for symbol in symbols:
        if not all(hasattr(case, symbol) for case in cases):
            raise ValueError(f"a case has no value for the argument {symbol}; {advice}")
    return cases
