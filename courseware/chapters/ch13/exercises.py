"""The exercises of chapter 13, in the order of the notebook."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from course_lib._support.arrays import TURN, Array
from course_lib.moon import solar_terms
from course_lib.moon.series import DELAUNAY
from course_lib.moon.solver.parameters import ARCSEC, BROWNS_M
from course_lib.moon.solver.polynomials import CENTURY, POLYNOMIALS
from courseware.chapters.ch13 import planar_moon
from courseware.chapters.ch13.harmonic_balance import MAX_L, balance
from courseware.checks.derivation import derivation
from courseware.checks.exercise import Case, exercise
from courseware.checks.finding import Evidence, finding
from courseware.checks.verdict import Rejected

# Exercise 13.1: the period of the evection


def period(multiples: tuple[int, ...]) -> float:
    """The period in days of the argument with these multiples of l, l′, F and D."""
    return 1296000 * CENTURY / abs(np.dot(multiples, [POLYNOMIALS[name][1] for name in DELAUNAY]))


exercise(
    "evection-period",
    lambda s: period((-1, 0, 0, 2)),
    answer_unit="days",
    tolerance=0.002,
    mistakes={
        "Rates add and subtract; periods do not.": lambda s: (
            2 * period((0, 0, 0, 1)) - period((1, 0, 0, 0))
        ),
        "The rate of l is subtracted from that of 2D.": lambda s: period((1, 0, 0, 2)),
    },
)


# Exercise 13.2: the distance of the Sun, from the parallactic inequality


def sun_distance(mass_factor: float = 80.3 / 82.3) -> float:
    stored = solar_terms()
    return (
        384748
        * mass_factor
        * -stored.longitude.coefficient(D=1)
        / stored.parameters.alpha1
        / 124.986
    )


def alpha1_ratio() -> float:
    """The stored solution's α₁ divided by the true one."""
    return -solar_terms().longitude.coefficient(D=1) / 124.986


exercise(
    "sun-distance",
    lambda s: sun_distance(),
    answer_unit="km",
    mistake_tolerance=3e-4,
    within=7e4,
    asked="to four figures",
    mistakes={
        "α₁ has the factor of the masses as well.": lambda s: sun_distance(1),
        "That is the distance that Brown assumed. Scale α₁ to the observed term.": lambda s: (
            sun_distance() / alpha1_ratio()
        ),
        "The ratio is upside down: a smaller term means a more distant Sun.": lambda s: (
            sun_distance() / alpha1_ratio() ** 2
        ),
    },
    remark=f"A solar parallax of {6378.16 / 149.6e6 / ARCSEC:.2f}″, from the Moon alone.",
)


# Exercise 13.3: the evection in distance and in latitude


def evections(s: Case, latitude: float = 3 / 8, distance: float = -15 / 8) -> Array:
    in_latitude = latitude * s.i * np.sin(2 * s.D - s.F)
    in_distance = distance * s.a * s.e * np.cos(2 * s.D - s.l)
    return s.n_sun / s.n * np.array([in_distance, in_latitude])


derivation(
    "other-evections",
    evections,
    symbols="a e i n n_sun D F l",
    cases=[
        {"a": 1.7, "e": 0.06, "i": 0.09, "n": 2.3, "n_sun": 0.17, "D": 0.7, "F": 2.9, "l": 1.1},
        {"a": 3.1, "e": 0.11, "i": 0.04, "n": 0.8, "n_sun": 0.03, "D": 2.2, "F": 0.5, "l": 5.3},
        {"a": 0.6, "e": 0.02, "i": 0.13, "n": 5.9, "n_sun": 0.31, "D": 4.1, "F": 1.6, "l": 0.4},
    ],
    parts=("the term in distance", "the term in latitude"),
    mistakes={
        "In the distance, the Moon is nearer at perigee: r = a(1 − e cos l).": (
            lambda s: evections(s, distance=15 / 8)
        ),
        "The longitude has 2e sin l, but the distance has only e cos l.": (
            lambda s: evections(s, distance=-15 / 4)
        ),
        "The tilt has an oval of its own, rounder than the eccentricity's. Average (12.1) over a "
        "tilted circle to find what takes the place of B.": lambda s: evections(s, latitude=15 / 8),
        "Your term in latitude is twice too large. The latitude is i sin F, with no 2; and b is "
        "only half the difference of the oval's two semi-axes.": (
            lambda s: evections(s, latitude=3 / 4)
        ),
        "Your term in latitude has the wrong sign. The tilt is greatest when the node points at "
        "the Sun.": lambda s: evections(s, latitude=-3 / 8),
        "The latitude's term has F where the evection has l: the node replaces the perigee.": (
            lambda s: evections(Case(**vars(s) | {"F": s.l}))
        ),
        "Those are of second order in n′/n, like the force. The swing lasts for a time 1/n′, "
        "which takes one power away.": lambda s: evections(s) * s.n_sun / s.n,
        "Give only the new terms, without those of the fixed ellipse.": (
            lambda s: evections(s) + (s.a * (1 - s.e * np.cos(s.l)), s.i * np.sin(s.F))
        ),
    },
    remark="Try them on our Moon, beside solution.latitude.coefficient(D=2, F=-1).",
)


# Exercise 13.4: the spectrum of the Moon's longitude

PEAKS = {"evection": 11.48, "variation": 24.74, "annual": 1.0, "l": 13.26, "2l": 26.51}
"""The approximate frequencies, in cycles a year."""

PEAK_WIDTH = 0.2
SAMPLES_A_YEAR = 400
PADDED_LENGTH = 2**18

FIRST_WEEKS = 0.04
"""In years."""

DIVERGES = (
    "Your Moon starts well, and then strays. Tighten both of the integrator's tolerances. If that "
    "changes nothing, look at the Sun: its ellipse must be exact, and not of first order in e′."
)


@cache
def spectrum(windowed: bool, padded: bool) -> tuple[Array, Array]:
    """Frequencies, and amplitudes in arcseconds. ``windowed`` applies a Hann window."""
    years = np.arange(planar_moon.YEARS * SAMPLES_A_YEAR + 1) / SAMPLES_A_YEAR
    lead = planar_moon.lead(years)
    window = np.hanning(len(years)) if windowed else np.ones(len(years))
    length = PADDED_LENGTH if padded else len(years)
    sizes = 2 * abs(np.fft.rfft(window * lead, length)) / window.sum()
    return np.fft.rfftfreq(length, 1 / SAMPLES_A_YEAR), sizes / ARCSEC


def peaks(
    evection: str = "evection",
    variation: str = "variation",
    windowed: bool = True,
    padded: bool = True,
) -> Array:
    frequencies, sizes = spectrum(windowed, padded)
    near = [abs(frequencies - PEAKS[name]) < PEAK_WIDTH for name in (evection, variation, "annual")]
    return np.array([sizes[chosen].max() for chosen in near])


def real_moon_amplitudes(_: Case) -> Array:
    K = solar_terms().longitude.coefficient
    return np.abs([K(D=2, l=-1), K(D=2), K(lp=1)])


class Integration(Evidence):
    """Evidence that names the two usual causes if an integration starts well but diverges."""

    def verify(self, x: Array, y: Array) -> None:
        try:
            super().verify(x, y)
        except Rejected as rejection:
            verdict = rejection.verdict
            early = x < FIRST_WEEKS
            starts_well = y.ndim == 1 and np.allclose(
                y[early], planar_moon.lead(x[early]), atol=2e-3
            )
            if verdict.advice in self.mistakes or not starts_well:
                raise
            raise Rejected(replace(verdict, advice=DIVERGES)) from None


finding(
    "moons-spectrum",
    lambda s: peaks(),
    parts=("the evection", "the variation", "the annual equation"),
    within=5,
    unit="″",
    asked="to 5″",
    mistakes={
        "Those are the real Moon's. Yours keeps to the ecliptic: measure it.": real_moon_amplitudes,
        "Your sizes are half what they should be. A sine is shared between two frequencies, +ν "
        "and −ν; and a window lowers a peak by its own mean. Try a sine of known size.": (
            lambda s: peaks() / 2
        ),
        "Your sizes are a quarter of what they should be. Multiply by 2, and divide by the sum of "
        "the window. Try a sine of known size.": lambda s: peaks() / 4,
        "Your peaks fall between the transform's frequencies, and so look too low. Pad the record "
        "with zeros.": lambda s: peaks(padded=False),
        "The ellipse's peak leaks into its neighbours, because your record stops abruptly. Fade it "
        "in and out with a window.": lambda s: peaks(windowed=False),
        "Your sizes are far too small. Give them in arcseconds.": lambda s: ARCSEC * peaks(),
        "The tallest peak is the ellipse's, in l. The evection is a little slower.": (
            lambda s: peaks(evection="l")
        ),
        "Your variation is the peak at 2l, the ellipse's overtone. 2D is a little slower.": (
            lambda s: peaks(variation="2l")
        ),
        "Give the size of the annual equation, without its sign.": lambda s: peaks() * (1, 1, -1),
    },
    evidence=Integration(
        x="the time (years)",
        y="the lead (rad)",
        measure=planar_moon.lead,
        allowed=(0, planar_moon.YEARS),
        covers=(0, planar_moon.YEARS - 0.01),
        least=1000,
        tried=400,
        within=5e-4,
        mistakes={
            "That is the longitude itself. Take away 84t.": (
                lambda t: planar_moon.lead(t) + planar_moon.MEAN_MOTION * t
            ),
            "Your lead jumps by whole turns. Use np.unwrap before you take away 84t.": (
                lambda t: (
                    np.angle(np.exp(1j * (planar_moon.lead(t) + planar_moon.MEAN_MOTION * t)))
                    - planar_moon.MEAN_MOTION * t
                )
            ),
            "Your Sun is on a circle, so there can be no annual equation.": (
                partial(planar_moon.lead, sun="circle")
            ),
            "Your tide's strength is fixed. It goes as the inverse cube of the Sun's distance.": (
                partial(planar_moon.lead, sun="fixed distance")
            ),
            "Your Sun goes round at a steady rate. Its direction is its true anomaly.": (
                partial(planar_moon.lead, sun="steady direction")
            ),
        },
    ),
    remark="Ptolemy's term and Tycho's, out of nothing but Newton's law.",
)


# Exercise 13.5: harmonic balance in two angles


def balance_results(s: Case, scale: float = 1, max_l: int = MAX_L) -> Array:
    """c, the evection and the variation. ``scale`` multiplies the equation of the centre."""
    orbit = balance(s.m, scale * s.centre, max_l)
    return np.array([orbit.c, orbit.in_longitude(2, -1), orbit.in_longitude(2, 0)])


def from_the_position(s: Case) -> Array:
    orbit = balance(s.m, s.centre, MAX_L)
    return np.array([orbit.c, orbit.in_position(3, -1), orbit.in_position(3, 0)])


def describe_solution(s: Case, values: Array) -> str:
    c, evection, variation = values
    years = s.m / (1 + s.m - c)
    return (
        f"For our Moon you have an evection of {evection / ARCSEC:.0f}″, a variation of "
        f"{variation / ARCSEC:.0f}″, and a perigee that goes round in {years:.2f} years."
    )


TOO_FEW = "Your series is too short for so eccentric an orbit. Take more multiples of l."

exercise(
    "two-angle-balance",
    balance_results,
    arguments="m centre",
    cases=[
        {"m": BROWNS_M, "centre": 0.10976},
        {"m": 0.05, "centre": 0.2},
        {"m": -0.06, "centre": 0.15},
    ],
    parts=("c", "the evection", "the variation"),
    within=1e-5,
    asked="to 10⁻⁵",
    mistakes={
        "The mean of sin² is ½, so the coefficient of a sine is twice the mean of the product.": (
            lambda s: balance_results(s, scale=2) / (1, 2, 2)
        ),
        "Your orbit is right, but your two terms are halved. The coefficient of a sine is twice "
        "the mean of the product.": lambda s: balance_results(s) / (1, 2, 2),
        "Give the evection and the variation in radians.": (
            lambda s: balance_results(s) / (1, ARCSEC, ARCSEC)
        ),
        "Those are coefficients of u. Find the longitude on the grid, and pick out its own.": (
            from_the_position
        ),
        "The evection is the coefficient of sin(2D − l), and not of sin(l − 2D).": (
            lambda s: balance_results(s) * (1, -1, 1)
        ),
        "Your first value is the rate of l over n. Wanted is c, its rate over that of D.": (
            lambda s: balance_results(s) / (1 + s.m, 1, 1)
        ),
        TOO_FEW: lambda s: balance_results(s, max_l=3),
        "Your series is far too short. Take more multiples of l.": lambda s: balance_results(
            s, max_l=2
        ),
    },
    remark=describe_solution,
)


# Exercise 13.6: the pericentre of Phoebe, a retrograde moon

PHOEBES_MONTH = 550.3
PHOEBES_ECCENTRICITY = 0.164
SATURNS_YEAR = 10759.2
YEAR = 365.25
"""The periods are sidereal, and in days."""

SMALLEST_M = 0.015
NEARLY_CIRCULAR = 0.005
"""An eccentricity that is too small to affect the rate of the pericentre."""


def pericentre_rate(m: float, e: float = PHOEBES_ECCENTRICITY, max_l: int = MAX_L) -> float:
    """The rate of the pericentre divided by the mean motion. Workbook (12.9)."""
    if abs(m) < SMALLEST_M:
        raise ValueError(
            f"Leave out m = {m:.3g}. With hardly any Sun, D and l keep step, and the balance "
            "cannot tell their waves apart."
        )
    return 1 - balance(m, 2 * e, max_l).c / (1 + m)


def pericentre_years(corrected: bool = True) -> Array:
    """The periods of the pericentre, in years, of Phoebe and of a prograde moon like it.

    If ``corrected`` is false, n′/n is wrongly used for m.
    """
    ratios = PHOEBES_MONTH / SATURNS_YEAR * np.array([-1, 1])
    values_of_m = ratios / (1 - ratios) if corrected else ratios
    return PHOEBES_MONTH / YEAR / np.array([pericentre_rate(float(m)) for m in values_of_m])


finding(
    "phoebe",
    lambda s: pericentre_years(),
    answer_unit="years",
    parts=("Phoebe's period", "her twin's period"),
    tolerance=0.01,
    asked="to 1 %",
    mistakes={
        "You have taken n′/n for m. By (12.2) it is n′/(n − n′), with n negative for Phoebe.": (
            lambda s: pericentre_years(corrected=False)
        ),
        "That is Newton's period, from the first term of (12.5). Use your own rates.": (
            lambda s: np.full(2, SATURNS_YEAR**2 / (0.75 * PHOEBES_MONTH * YEAR))
        ),
        "Those are in days. Give them in years of 365.25 days.": (
            lambda s: YEAR * pericentre_years()
        ),
        "Those are in Saturn's years. Give them in years of 365.25 days.": (
            lambda s: pericentre_years() * YEAR / SATURNS_YEAR
        ),
        "Give Phoebe's period as a positive number, whichever way her pericentre goes.": (
            lambda s: pericentre_years() * (-1, 1)
        ),
        "A rate over n is in turns a month. Multiply by the month, and not by 2π as well.": (
            lambda s: TURN * pericentre_years()
        ),
    },
    evidence=Evidence(
        x="m",
        y="the pericentre's rate over n",
        measure=pericentre_rate,
        allowed=(-0.07, 0.07),
        covers=(-0.06, 0.06),
        least=8,
        tried=6,
        within=5e-6,
        mistakes={
            "Those are the rates over n − n′. Divide by 1 + m, as in (12.9).": (
                lambda m: (1 + m) * pericentre_rate(m)
            ),
            "Those are the two terms of (12.5). The evidence must come from the balance.": (
                lambda m: 3 / 4 * (m / (1 + m)) ** 2 + 225 / 32 * (m / (1 + m)) ** 3
            ),
            TOO_FEW: partial(pericentre_rate, max_l=4),
            "Your orbit has half Phoebe's eccentricity. The coefficient of sin l is 2e.": (
                partial(pericentre_rate, e=PHOEBES_ECCENTRICITY / 2)
            ),
            "Those are the rates of a nearly circular orbit. Give it Phoebe's eccentricity.": (
                partial(pericentre_rate, e=NEARLY_CIRCULAR)
            ),
        },
    ),
    remark="JPL's mean elements of Phoebe give 1,271 years.",
)
