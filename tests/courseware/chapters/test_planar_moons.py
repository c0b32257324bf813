"""The reference values of chapter 13's checks and figures, each tested by an independent method."""

import numpy as np
import pytest

from course_lib import moon
from course_lib.moon.solver.parameters import ARCSEC
from courseware.chapters.ch13 import exercises
from courseware.chapters.ch13.harmonic_balance import balance
from courseware.chapters.ch13.tidal_force import force_amplitudes
from courseware.checks.exercise import Case

BROWN = moon.PARAMETERS["Table"]


def test_the_balance_solves_the_planar_main_problem_with_a_circular_sun():
    planar = BROWN.replace(latitude_amplitude_arcsec=0, sun_eccentricity=0, alpha1=0)
    solution = moon.solve_main_problem(planar, "coarse", progress=False)
    orbit = balance(planar.m, ARCSEC * planar.longitude_amplitude_arcsec)
    assert orbit.c == pytest.approx(solution.c, abs=1e-7)
    for j, k in ((2, -1), (2, 0), (0, 2), (2, -2)):
        expected = solution.longitude.coefficient(D=j, l=k)
        assert orbit.in_longitude(j, k) / ARCSEC == pytest.approx(expected, abs=0.05)


@pytest.mark.slow
def test_the_integrated_moon_has_the_terms_of_the_solved_one():
    planar = BROWN.replace(latitude_amplitude_arcsec=0, sun_eccentricity=0.0167, alpha1=0)
    K = moon.solve_main_problem(planar, "coarse", progress=False).longitude.coefficient
    assert exercises.peaks() == pytest.approx([K(D=2, l=-1), K(D=2), -K(lp=1)], abs=1.5)


def test_the_derived_evections_are_those_of_a_moon_with_a_small_m():
    solution = moon.solve_main_problem(
        BROWN.replace(m=0.01, sun_eccentricity=0, alpha1=0), "coarse", progress=False
    )
    parallax = solution.sine_parallax.coefficient
    ours = Case(a=1, e=0.0549, i=0.0898, n=1.01, n_sun=0.01, D=0, l=0, F=-np.pi / 2)
    solved = -parallax(D=2, l=-1) / parallax(), ARCSEC * solution.latitude.coefficient(D=2, F=-1)
    assert exercises.evections(ours) == pytest.approx(solved, rel=0.05)


def test_the_period_of_phoebes_pericentre_agrees_with_jpl():
    """The periods of ω and of the node are from SAT441. The two turn in opposite directions."""
    assert exercises.pericentre_years()[0] == pytest.approx(
        1 / (1 / 468.321 - 1 / 741.483), rel=0.02
    )


def test_the_tidal_force_has_the_amplitudes_derived_by_hand():
    """For the variation, 3/2 outward and 3/2 eastward. For the annual equation, 3e′/2 outward."""
    strength = (BROWN.m / (1 + BROWN.m)) ** 2
    expected = strength * np.array([1.5 * np.sqrt(2), 1.5 * BROWN.sun_eccentricity])
    assert force_amplitudes(np.array([[0, 0, 0, 2], [0, 1, 0, 0]])) == pytest.approx(
        expected, rel=0.1
    )
