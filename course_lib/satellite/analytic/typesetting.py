"""The generated formulas as plain text and as LaTeX."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

Powers = tuple[int, int, int]  # of e, cos i and sin i. Those of e and sin i may be negative.


def factored(terms: dict[Powers, Fraction]) -> str:
    """A polynomial in LaTeX, factorised if it depends on i."""
    if not any(of_cos or of_sin for _, of_cos, of_sin in terms):
        text = expanded(terms)
        return rf"\left({text}\right)" if len(terms) > 1 else text
    import sympy

    # Take out the lowest powers of e and sin i. What is left is a polynomial in e and c = cos i.
    e, c = sympy.symbols("e c")
    e_power = min(of_e for of_e, _, _ in terms)
    sin_power = min(of_sin for _, _, of_sin in terms)
    rest = sympy.Integer(0)
    for (of_e, of_cos, of_sin), coefficient in terms.items():
        sines = (1 - c**2) ** ((of_sin - sin_power) // 2)
        rest += sympy.Rational(coefficient) * e ** (of_e - e_power) * c**of_cos * sines
    number, factors = _factorised(rest, e, c)

    # Move the factor c, and each pair (1 + c)(1 − c) = sin²i, into the leading factor.
    cos_power = factors.pop(c, 0)
    while factors.get(1 + c) and factors.get(1 - c):
        factors[1 + c] -= 1
        factors[1 - c] -= 1
        sin_power += 2
    text = expanded({(e_power, cos_power, sin_power): number})

    # The factors in i alone come before those with e.
    for factor in sorted(factors, key=lambda factor: (factor.has(e), str(factor))):
        power = factors[factor]
        if power == 0:
            continue
        inside = {}
        for (of_e, of_cos), coefficient in reversed(sympy.Poly(factor, e, c).terms()):
            inside[of_e, of_cos, 0] = Fraction(str(coefficient))
        text = as_factor(text) + _raised(rf"\left({expanded(inside)}\right)", power, latex=True)
    return text


def _factorised(polynomial: Any, e: Any, c: Any) -> tuple[Fraction, dict[Any, int]]:
    """A sympy polynomial in e and c as a number times factors, each with its power.

    A factor in e alone is scaled to start with 1. The others start with a positive number.
    """
    import sympy

    number, found = sympy.factor_list(polynomial, e, c)
    factors = {}
    for factor, power in found:
        _, first_coefficient = sympy.Poly(factor, e, c).terms()[-1]  # sympy lists it last
        divisor = sympy.sign(first_coefficient) if factor.has(c) else first_coefficient
        factors[sympy.expand(factor / divisor)] = power
        number *= divisor**power
    return Fraction(str(number)), factors


def expanded(terms: dict[Powers, Fraction], latex: bool = True) -> str:
    """A polynomial, term by term."""
    return _signed_sum((c, _unsigned_term(abs(c), p, latex)) for p, c in terms.items()) or "0"


def linear_combination(multiples: Iterable[int], letters: Iterable[str]) -> str:
    """A sum of whole multiples of the letters, such as "2n - ν"."""
    pairs = zip(multiples, letters, strict=True)
    return _signed_sum((k, as_factor(str(abs(k))) + letter) for k, letter in pairs if k)


def _signed_sum(terms: Iterable[tuple[Any, str]]) -> str:
    """Join terms with + and -. Each is a number, which gives the sign, and its unsigned text."""
    text = ""
    for number, unsigned in terms:
        if text:
            text += " - " if number < 0 else " + "
        elif number < 0:
            text = "-"
        text += unsigned
    return text


def _unsigned_term(size: Fraction, powers: Powers, latex: bool) -> str:
    of_e, of_cos, of_sin = powers
    parts = []
    if latex and size.denominator > 1:
        parts.append(rf"\tfrac{{{size.numerator}}}{{{size.denominator}}}")
    elif size != 1 or not any(powers):
        parts.append(str(size))
    if of_e:
        parts.append(_raised("e", of_e, latex))
    if of_cos:
        parts.append(_raised(r"\cos" if latex else "cos", of_cos, latex) + " i")
    if of_sin:
        parts.append(_raised(r"\sin" if latex else "sin", of_sin, latex) + " i")
    return (r"\," if latex else " ").join(parts)


def _raised(base: str, power: int, latex: bool) -> str:
    if power == 1:
        return base
    return f"{base}^{{{power}}}" if latex else f"{base}^{power}"


def as_factor(text: str) -> str:
    """A coefficient written in front of a factor, where 1 is omitted."""
    return text[:-1] if text in ("1", "-1") else text


def typeset(opening: str, lines: list[str], closing: str) -> str:
    """Signed lines, aligned one under another, as a displayed formula."""
    body = r" \\ &".join([lines[0].removeprefix("+"), *lines[1:]])
    return rf"$\displaystyle\begin{{aligned}} {opening} &{body} {closing}\end{{aligned}}$"
