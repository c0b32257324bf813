"""The exercises of chapter 08."""

import numpy as np

from course_lib.satellite import EGM96, Field, Harmonic, longitude_acceleration
from courseware.checks.exercise import Case, exercise


def coefficients() -> list[Case]:
    return [Case(h=h, m=h.order, J=h.J, longitude=h.longitude) for h in EGM96.harmonics if h.order]


exercise(
    "c-and-s",
    lambda s: (s.h.C, s.h.S),
    arguments="m J longitude",
    cases=coefficients,
    parts=("C", "S"),
    without=(Harmonic.from_j,),
    mistakes={
        "The angle is m times the longitude.": (
            lambda s: (-s.J * np.cos(s.longitude), -s.J * np.sin(s.longitude))
        ),
        "J enters the potential with a minus sign, and C and S with a plus.": (
            lambda s: (-s.h.C, -s.h.S)
        ),
    },
)


def eastward(s: Case) -> float:
    up = np.array([np.cos(s.longitude), np.sin(s.longitude), 0])
    return float(EGM96.only("J22").disturbing_acceleration(s.r * up) @ np.cross([0, 0, 1], up))


exercise(
    "eastward-force",
    eastward,
    arguments="r longitude",
    cases=lambda: [Case(r=r, longitude=x) for r, x in ((42164.0, 0.5), (7000.0, 2.0), (2e4, -1.2))],
    tolerance=2e-3,
    without=(Field.disturbing_acceleration, Field.acceleration, longitude_acceleration),
    unit="km/s²",
    mistakes={
        "That is ∂R/∂λ. A step east is r dλ, so divide by r.": lambda s: s.r * eastward(s),
        "The factor 3 of P₂₂ is missing.": lambda s: eastward(s) / 3,
        "The longitude is counted from λ₂₂, not from Greenwich.": (
            lambda s: eastward(Case(r=s.r, longitude=s.longitude + EGM96["J22"].longitude))
        ),
        "Check the sign: J22 is negative, (8.2) has a minus, and so has the cosine's slope.": (
            lambda s: -eastward(s)
        ),
    },
)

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
    J22 = EGM96.only("J22")
    top = EGM96.radius * np.array([np.cos(J22["J22"].longitude), np.sin(J22["J22"].longitude), 0])
    return 2e3 * float(J22.disturbing_potential(top)) * EGM96.radius**2 / EGM96.mu


exercise(
    "equator-shape",
    lambda s: axes_difference(),
    within=0.48,
    asked="to a tenth of a metre",
    mistakes={
        "That is the rise at the long axis. The short axis is lowered by as much again.": (
            lambda s: axes_difference() / 2
        ),
        "The factor 3 of P₂₂ is missing.": lambda s: axes_difference() / 3,
    },
)
