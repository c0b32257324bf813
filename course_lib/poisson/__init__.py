"""Part II: Poisson brackets by the direct method, and Lagrange's equations (chapters 06, 07).

"Workbook (6.2)" cites an equation of the chapters. "Inoue (55)" cites their source, T. Inoue's
"Direct Calculation Method of the Poisson Parentheses for the Keplerian Elements".

The elements are in the order a, e, i, Ω, ω, M, and the bracket of two of them is
(c, d) = ∂c/∂r · ∂d/∂v − ∂c/∂v · ∂d/∂r. Arguments and results are in the orbit's units of
length and time, and angles are in radians.
"""

from course_lib.poisson.any_elements import brackets_of, delaunay, gradients_of
from course_lib.poisson.direct import (
    auxiliary_gradients,
    brackets,
    closed_form_brackets,
    frame_star,
    gradients,
)
from course_lib.poisson.lagrange import (
    integrate_canonical,
    integrate_lagrange,
    lagrange_rates,
    lagrange_rates_written_out,
    partials,
)
from course_lib.poisson.symbolic import symbolic_brackets, symbolic_gradients
from course_lib.poisson.traditional import lagrange_brackets

__all__ = [
    "auxiliary_gradients", "brackets", "brackets_of", "closed_form_brackets", "delaunay",
    "frame_star", "gradients", "gradients_of", "integrate_canonical", "integrate_lagrange",
    "lagrange_brackets", "lagrange_rates", "lagrange_rates_written_out", "partials",
    "symbolic_brackets", "symbolic_gradients",
]  # fmt: skip
