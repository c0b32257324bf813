"""The Moon in the J2000 frame, and the dates that it is given."""

import erfa
import numpy as np
import pytest

from course_lib.moon import ephemeris, geometric_position, rectangular


def test_against_erfas_own_moon():
    jd = np.linspace(2433283, 2469807, 40)  # In these years, ERFA's Moon is good to 32 km.
    right = erfa.moon98(jd, 0.0)["p"] * erfa.DAU / 1e3
    assert np.linalg.norm(rectangular(jd, "j2000") - right, axis=1).max() < 32


def test_at_the_epoch_it_differs_from_the_mean_frame_only_by_the_bias():
    bias, _, _ = erfa.bp06(2451545.0, 0.0)
    assert bias @ rectangular(2451545.0, "j2000") == pytest.approx(rectangular(2451545.0), abs=1e-6)


@pytest.mark.parametrize("function", [ephemeris, rectangular, geometric_position])
def test_single_precision_dates_give_a_warning(function):
    with pytest.warns(UserWarning, match="six hours"):
        function(np.array([2460000.3, 2460001.3], np.float32))
