"""The Moon in the explorers of chapters 12 and 13, compared with JPL's and with theory."""

import numpy as np
import pytest

from course_lib._support.arrays import wrap_signed
from course_lib.moon import de440_sample, geometric_position
from courseware import EXPLORERS
from courseware.chapters.ch12 import month
from courseware.chapters.ch13 import inequalities
from courseware.chapters.ch13.inequalities import INEQUALITIES, START, angles_at
from courseware.explorers.motion import Handle
from courseware.explorers.painter import Painter

ALL = list(INEQUALITIES)


def errors_in_2024(chosen):
    """The rms of the drawn Moon minus JPL's, in degrees of longitude and in km."""
    jd, jpl = de440_sample()
    in_2024 = (jd >= START) & (jd < START + 366)
    angles = angles_at(jd[in_2024] - START)
    moon = inequalities.position(chosen, angles, 1) * np.exp(1j * (angles["L"] - angles["D"]))
    along = np.degrees(wrap_signed(np.angle(moon) - jpl.longitude[in_2024]))
    outward = inequalities.mean_distance() * abs(moon) - jpl.distance[in_2024]
    return np.sqrt(np.mean(along**2)), np.sqrt(np.mean(outward**2))


def test_the_four_terms_follow_jpl():
    """What is left out, chiefly the reduction to the ecliptic, comes to 0.12° and 350 km."""
    degrees, km = errors_in_2024(ALL)
    assert degrees < 0.14
    assert km < 400


@pytest.mark.parametrize("name", ALL)
def test_each_term_brings_the_moon_nearer_to_jpl(name):
    without, _ = errors_in_2024([other for other in ALL if other != name])
    assert without > 1.3 * errors_in_2024(ALL)[0]


def test_the_node_and_the_perigee_are_the_real_ones_for_a_whole_cycle():
    days = np.arange(0, 6794, 0.5)
    real = geometric_position(START + days)
    angles = angles_at(days)

    rising = np.flatnonzero((real.latitude[:-1] < 0) & (real.latitude[1:] > 0))
    node = angles["L"] - angles["F"]
    assert np.degrees(abs(wrap_signed(real.longitude - node)[rising])).max() < 10

    # With the variation taken out, the inverse distance over one month is 1 + e cos(λ − ϖ).
    e = inequalities.eccentricity_vector(ALL, angles["D"] - angles["l"])
    e = e * np.exp(1j * (angles["L"] - angles["D"]))
    inverse_distance = inequalities.mean_distance() / real.distance
    inverse_distance -= inequalities.coefficients("variation")[1] * np.cos(2 * angles["D"])
    demodulated = 2 * (inverse_distance - 1) * np.exp(1j * angles["L"])
    measured = np.convolve(demodulated, np.ones(55) / 55, "same")
    assert abs(measured - e)[55:-55].max() < 0.004  # The evection alone is 0.011.


def test_the_eccentricity_is_greatest_with_the_apsides_towards_the_sun():
    e = abs(inequalities.eccentricity_vector(ALL, np.radians([0, 90, 180])))
    assert e == pytest.approx([0.066, 0.044, 0.066], abs=0.0005)


def test_an_exaggerated_ellipse_is_an_ellipse():
    angles = angles_at(0.0)
    orbit = inequalities.instantaneous_orbit(["ellipse"], angles, 5)
    e = 5 * inequalities.eccentricity_vector(["ellipse"], angles["D"] - angles["l"])
    assert abs(orbit) + abs(orbit + 2 * e) == pytest.approx(2, abs=0.02)


def test_the_moon_is_late_in_april_and_early_in_october():
    lead, _ = inequalities.lead_and_distance(["annual"], angles_at(np.arange(366.0)))
    assert (lead.argmin(), lead.argmax()) == pytest.approx((94, 277), abs=1)


def test_the_variation_orbit_has_the_real_moons_term_in_2d():
    """The real term also has a part in e², which is about an eighth of it."""
    days = np.arange(0, 6794.0)
    real = geometric_position(START + days)
    angles = angles_at(days)
    lead, distance_change = month.inequalities(angles["D"] / month.D_RATE)
    for ours, theirs in (
        (lead, wrap_signed(real.longitude - angles["L"])),
        (distance_change, real.distance),
    ):
        ratio = np.polyfit(ours, theirs, 1)[0]
        assert 1 < ratio < 1.17


@pytest.mark.parametrize("name", ["hills-moon", "moon-term-by-term"])
@pytest.mark.parametrize("view", [0, 1], ids=["fixed", "turning"])
def test_a_dragged_moon_follows_the_pointer_for_more_than_a_turn(name, view):
    painter = Painter(EXPLORERS[name], 1)

    def moon_on(day):
        painter.compose(painter.design.start | {"day": day})
        return [one for one in painter.moving if isinstance(one, Handle)][view]

    move = moon_on(10).move
    for day in range(10, 60, 5):
        assert move(moon_on(day).point)["day"] == pytest.approx(day, abs=0.05)
