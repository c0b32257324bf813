"""Polynomials in the time T: the mean arguments, the obliquity and e′.

Workbook (14.1) and (14.2); Inoue §3.2. The numbers are quoted from Brown's Tables (1919),
Newcomb's Tables of the Sun (1895) and the Improved Lunar Ephemeris (1954), by way of secondary
transcriptions that were checked against TABLE 5.
"""

from course_lib._support.arrays import Real

EPOCH = 2415020.0  # the Julian date at which T = 0: noon on the last day of 1899
CENTURY = 36525.0  # days

POLYNOMIALS = {
    # Arcseconds, in powers of T, from the mean equinox of date. L is Inoue's *L.
    "L": (973562.99, 1732564379.31, -4.08, 0.0068),
    "Omega": (933059.79, -6962911.23, 7.48, 0.008),
    "l": (1065976.59, 1717915856.79, 33.09, 0.0518),
    "lp": (1290513.00, 129596579.10, -0.54, -0.012),
    "F": (40503.20, 1739527290.54, -11.56, -0.0012),
    "D": (1262654.95, 1602961611.18, -5.17, 0.0068),
    # From the equinox of 1850.0. The last digits of these rates were recovered from TABLE 5.
    "Q": (638932.15, 538101629.05),
    "V": (1231448.86, 210664137.13),
    "E": (356395.51, 129597742.38),
    "M": (1054978.83, 68905091.87),
    "J": (854468.35, 10925665.77),
    "Sn": (957130.23, 4399621.58),
    # 0.1° per century from 1850. Brown's slowly changing phases are whole multiples of this angle.
    "tau": (180.0, 360.0),
    # Brown has no Uranus or Neptune. These are from data/planets.toml, for the equinox of 1850.
    "U": (876576.1, 1542481.2),
    "N": (301564.2, 786550.3),
}

NEWCOMBS_OBLIQUITY = (84428.26, -46.845, -0.0059, 0.00181)  # arcseconds; Inoue §3.5
NEWCOMBS_ECCENTRICITY = (0.01675104, -0.0000418, -0.000000126)  # the Sun's e′


def sun_eccentricity_ratio(T: Real) -> Real:
    """e′ divided by its value in 1900, for Workbook (14.5). Inoue (3.12) omits the term in T²."""
    in_1900, linear, quadratic = NEWCOMBS_ECCENTRICITY
    return 1 + (linear * T + quadratic * T**2) / in_1900
