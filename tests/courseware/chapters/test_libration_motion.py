"""The motion in chapter 11's explorer, against the averaged equations and the exact period."""

import re

import numpy as np
import pytest

from course_lib.satellite import (
    EGM96,
    libration_period,
    mean_elements,
    propagate,
    synchronous_state,
)
from course_lib.satellite.environment.sun_moon import DAY, YEAR
from courseware.chapters.ch11.pendulum import YEARS, describe_motion, integrate_motion, wrapped

DAYS = YEARS * YEAR / DAY


def stated_days(description):
    return int(re.search(r"(\d+) days", description)[1])


def days_at_zero(rising):
    """The days on which a quantity passes upward through zero."""
    steps = np.flatnonzero((rising[:-1] < 0) & (rising[1:] >= 0))
    return [np.interp(0, rising[k : k + 2], DAYS[k : k + 2]) for k in steps]


@pytest.mark.parametrize(
    ("release", "drift", "i_deg"), [(-95, 0, 0), (-55, 0, 33), (150, 0, 0), (-55, 0.5, 0)]
)
def test_it_follows_the_averaged_equations_for_twelve_years(release, drift, i_deg):
    i = np.radians(i_deg)
    times = YEAR * YEARS[::50]
    start = synchronous_state(np.radians(release), i, drift=np.radians(drift) / DAY)
    angle = EGM96.rotation_rate * times
    mean = mean_elements(*propagate(*start, times, "averaged"), rotation_angle=angle)
    shown = integrate_motion(release, drift, i).longitude[::50]
    error = wrapped(np.degrees(mean.mean_longitude - angle) - shown)
    assert abs(error).max() < 0.25


@pytest.mark.parametrize(
    ("release", "kind"), [(80, "one valley"), (-55, "one valley"), (160, "both valleys")]
)
def test_a_satellite_released_at_rest_returns_after_the_libration_period(release, kind):
    motion = integrate_motion(release, 0, 0.0)
    assert motion.drift[1] < 0, "it sets off westward"
    period = libration_period(np.radians(release)) / DAY
    assert days_at_zero(-motion.drift)[0] == pytest.approx(period, rel=1e-3)
    assert kind in describe_motion(release, 0, 0.0)


@pytest.mark.parametrize(("release", "drift"), [(75, 0.02), (-55, -0.2), (-11, 0.1), (75, 0.46)])
def test_the_stated_period_of_libration_is_the_one_shown(release, drift):
    drifts = integrate_motion(release, drift, 0.0).drift
    there_and_back = 2 * abs(days_at_zero(drifts)[0] - days_at_zero(-drifts)[0])
    assert stated_days(describe_motion(release, drift, 0.0)) == pytest.approx(
        there_and_back, rel=2e-3
    )


@pytest.mark.parametrize("i_deg", [0, 33, 60])
@pytest.mark.parametrize("release", [-12, -11, 161, 162, 163])
def test_a_satellite_released_at_rest_near_an_unstable_longitude_librates(release, i_deg):
    description = describe_motion(release, 0, np.radians(i_deg))
    assert description.startswith("swings")
    assert stated_days(description) > 1500


def test_the_stated_period_of_circulation_is_the_one_shown():
    description = describe_motion(-55, 0.5, 0.0)
    (period,) = days_at_zero(integrate_motion(-55, 0.5, 0.0).longitude - (360 - 55))
    assert "circles" in description
    assert stated_days(description) == pytest.approx(period, abs=1)
