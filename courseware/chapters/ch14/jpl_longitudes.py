"""JPL's longitudes of the Moon, which chapter 14 uses as observations, a century at a time."""

from functools import cache
from typing import NamedTuple

import numpy as np

from course_lib._support.arrays import Array, wrap_signed
from course_lib.moon import de440_sample, fundamental_arguments, solar_terms
from course_lib.moon.almanac.modern import julian_date_of_year
from course_lib.moon.series import DELAUNAY
from course_lib.moon.solver.parameters import ARCSEC


class Sample(NamedTuple):
    """The Moon on a set of dates.

    ``delaunay`` has the columns l, l′, F and D. ``lead`` is λ − L, in arcseconds.
    """

    jd: Array
    L: Array
    delaunay: Array
    lead: Array

    @property
    def longitude(self) -> Array:
        return (self.L + ARCSEC * self.lead) % (2 * np.pi)

    def design_matrix(self, arguments: Array) -> Array:
        """A column of sines for each row of four multiples."""
        return np.sin(self.delaunay @ arguments.T)

    def first(self, count: int) -> "Sample":
        return Sample(*(column[:count] for column in self))


@cache
def century(start: int) -> Sample:
    """The randomly chosen dates of the DE440 sample in the hundred years from ``start``."""
    jd, jpl = de440_sample()
    within = (jd > julian_date_of_year(start)) & (jd < julian_date_of_year(start + 100))
    chosen = within & (jd % 1 != 0.5)
    angles = fundamental_arguments(jd[chosen])
    delaunay = np.column_stack([angles[name] for name in DELAUNAY])
    lead = wrap_signed(np.asarray(jpl.longitude)[chosen] - angles["L"]) / ARCSEC
    return Sample(jd[chosen], np.asarray(angles["L"]), delaunay, np.asarray(lead))


def solved_terms(count: int) -> tuple[Array, Array]:
    """The multiples and the coefficients of the largest solar terms in longitude."""
    largest = solar_terms().longitude[:count]
    return largest.multiples, largest.amplitude


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))
