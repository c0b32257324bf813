"""The direct method in sympy, from the same formulas that give the numerical results.

The symbols are named a, e, i, omega, f, n, eta and M, with no assumptions, so that
``sympy.symbols("a e")`` gives the same ones. They are related by η² = 1 − e².
"""

from itertools import combinations
from typing import Any

from course_lib._support import validation
from course_lib.poisson import formulas
from course_lib.poisson.direct import SIXTH


def symbolic_gradients(sixth: str = "mean_anomaly") -> tuple[Any, Any]:
    """The gradients with respect to r and to v, as 6 × 3 sympy matrices along R, S and W.

    These are the two tables of Workbook chapter 06; Inoue (55)–(66).

    Parameters
    ----------
    sixth : {"mean_anomaly", "tau"}
        The sixth element: M, or the time of pericentre passage τ = t − M/n.
    """
    import sympy

    validation.one_of("sixth", sixth, SIXTH)
    a, e, i, argp, f, n, eta, M = sympy.symbols("a e i omega f n eta M")
    xi = 1 + e * sympy.cos(f)
    table = formulas.element_gradients(a, e, i, argp, f, n, eta, xi, sympy)
    by_position = sympy.Matrix([position_parts for position_parts, _ in table.values()])
    by_velocity = sympy.Matrix([velocity_parts for _, velocity_parts in table.values()])
    if sixth == "tau":
        for rows in (by_position, by_velocity):
            rows[5, :] = formulas.tau_gradient(rows[0, :], rows[5, :], a, n, M)
    return by_position, by_velocity


def symbolic_brackets(sixth: str = "mean_anomaly") -> Any:
    """The Poisson brackets, as a simplified 6 × 6 sympy matrix. Workbook (6.2); Inoue (31).

    Parameters
    ----------
    sixth : {"mean_anomaly", "tau"}
        The sixth element: M, or the time of pericentre passage τ = t − M/n.
    """
    import sympy

    by_position, by_velocity = symbolic_gradients(sixth)
    products = by_position * by_velocity.T
    result = sympy.zeros(6)
    for c, d in combinations(range(6), 2):
        result[c, d] = _reduce(products[c, d] - products[d, c])
    return result - result.T


def _reduce(expression: Any) -> Any:
    """Simplify by polynomial division, using sin² + cos² = 1 and η² + e² = 1 and nothing else."""
    import sympy

    e, eta, f, argp = sympy.symbols("e eta f omega")
    numerator, denominator = sympy.fraction(sympy.together(sympy.expand_trig(expression)))
    numerator = sympy.expand(numerator)
    # Where x² + y² = 1, the remainder on dividing by x² + y² − 1 has 1 − y² in place of each x².
    for x, y in ((sympy.sin(f), sympy.cos(f)), (sympy.sin(argp), sympy.cos(argp)), (eta, e)):
        numerator = sympy.rem(numerator, x**2 + y**2 - 1, x)
    # Write each remaining factor 1 − e² as η².
    while numerator != 0 and sympy.rem(numerator, 1 - e**2, e) == 0:
        numerator = sympy.quo(numerator, 1 - e**2, e) * eta**2
    return sympy.factor(numerator / denominator)
