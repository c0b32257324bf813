"""Named gravity fields: EGM96, and Matsushima's Table 1. Workbook chapter 08."""

from dataclasses import replace
from functools import cache
from math import radians

import numpy as np

from course_lib._support import validation
from course_lib._support.files import DATA
from course_lib.satellite.gravity.field import Field, Harmonic, normalisation

ROTATION_RATE = 7.292115e-5  # ν, the Earth's sidereal rotation rate, in rad/s
TABULATED_DEGREE = 36  # the highest degree in data/egm96.txt

EGM96 = Field(
    mu=398600.4415,  # km³/s²
    radius=6378.1363,  # km
    rotation_rate=ROTATION_RATE,
    harmonics=[
        Harmonic.from_normalised(2, 0, -0.484165371736e-3),
        Harmonic.from_normalised(2, 2, 2.43914352398e-6, -1.40016683654e-6),
        Harmonic.from_normalised(3, 0, 0.957254173792e-6),
        Harmonic.from_normalised(3, 1, 2.02998882184e-6, 0.248513158716e-6),
        Harmonic.from_normalised(3, 2, 0.904627768605e-6, -0.619025944205e-6),
        Harmonic.from_normalised(3, 3, 0.721072657057e-6, 1.41435626958e-6),
    ],
)
"""EGM96 (Lemoine et al. 1998) to degree 3, without J21, which is negligible."""


def egm96(degree: int) -> Field:
    """The gravity field EGM96, with every harmonic up to a given degree. Workbook (8.7).

    ``egm96(3)`` is ``EGM96`` plus the very small J21. The computing time grows as the square of
    the degree. In geostationary orbit, degrees above 8 have no noticeable effect.

    Parameters
    ----------
    degree : int
        The highest degree, from 2 to 36.
    """
    degree = validation.whole("degree", degree, least=None)
    if not 2 <= degree <= TABULATED_DEGREE:
        raise ValueError(f"degree is {degree}; give a whole number from 2 to {TABULATED_DEGREE}")
    return _read_egm96(degree)


@cache
def _read_egm96(highest: int) -> Field:
    rows = np.loadtxt(DATA / "egm96.txt", encoding="utf-8")
    harmonics = [
        Harmonic.from_normalised(int(degree), int(order), C, S)
        for degree, order, C, S in rows
        if degree <= highest
    ]
    return replace(EGM96, harmonics=harmonics)


def _table_1(longitude_31_deg: float, longitude_32_deg: float, J33: float) -> Field:
    """Matsushima's Table 1. The arguments are the three entries that need correcting."""
    return Field(
        mu=1.43496468e9 / 60**2,  # from km³/min²; it is printed as 1.43496468e8 km²/min²
        radius=6378.155,
        rotation_rate=ROTATION_RATE,
        harmonics=[
            Harmonic.from_j(2, 0, 1082.628e-6),
            Harmonic.from_j(2, 2, -1.70e-6, radians(-19.0)),
            Harmonic.from_j(3, 0, -2.54e-6),
            Harmonic.from_j(3, 1, -1.90e-6, radians(longitude_31_deg)),
            Harmonic.from_j(3, 2, -0.104e-6, radians(longitude_32_deg)),
            Harmonic.from_j(3, 3, J33, radians(21.4)),
        ],
    )


TABLE_1_AS_PRINTED = _table_1(longitude_31_deg=-7.3, longitude_32_deg=20.9, J33=-1.57e-6)
"""Matsushima's Table 1 with only μ corrected, and east longitudes. It does not fit the Earth."""

TABLE_1 = _table_1(longitude_31_deg=7.3, longitude_32_deg=-20.9, J33=-1.57e-6 * normalisation(3, 3))
"""Matsushima's Table 1, with the corrections that we infer from EGM96.

λ31 and λ32 seem to be west positive, as its footnote says, and J33 to be a normalised value.
J32 is 3.6 times smaller than the modern value. No misprint explains that, so it is unchanged.
"""
