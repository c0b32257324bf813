"""Exercises of chapter 08 that only older copies of the notebook use."""

import numpy as np

from course_lib.satellite import EGM96, Harmonic
from courseware.checks.exercise import exercise

exercise(
    "misprint-j33",
    lambda s: Harmonic.from_normalised(3, 3, -1.57e-6).C,
    tolerance=6e-3,
    as_given=lambda s: -1.57e-6,
    mistake_tolerance=2e-3,
    mistakes={
        "That is EGM96's value. Convert the one of 1971.": lambda s: EGM96["J33"].J,
        "That divides by the factor. The unnormalised coefficient is the smaller one.": (
            lambda s: Harmonic(3, 3, -1.57e-6).normalised[0]
        ),
        "That is in millionths. Give the number itself, with its e-6.": (
            lambda s: 1e6 * Harmonic.from_normalised(3, 3, -1.57e-6).C
        ),
        "For m > 0 there is a 2 under the root.": (
            lambda s: Harmonic.from_normalised(3, 3, -1.57e-6).C / np.sqrt(2)
        ),
    },
    remark="EGM96 has −2.21e-07.",
)


def axes_difference() -> float:
    """The long axis of the equator minus its short axis, in metres."""
    J22 = EGM96.only("J22")
    top = EGM96.radius * np.array([np.cos(J22["J22"].longitude), np.sin(J22["J22"].longitude), 0])
    return 2e3 * float(J22.disturbing_potential(top)) * EGM96.radius**2 / EGM96.mu


exercise(
    "equator-shape",
    lambda s: axes_difference(),
    answer_unit="m",
    within=0.48,
    asked="to a tenth of a metre",
    mistakes={
        "That is the rise at the long axis. The short axis is lowered by as much again.": (
            lambda s: axes_difference() / 2
        ),
        "The factor 3 of P₂₂ is missing.": lambda s: axes_difference() / 3,
    },
)
